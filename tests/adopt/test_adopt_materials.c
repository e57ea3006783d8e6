/* Which materials are replaced, by which card, and what the user is told. */
#include "adopted.h"

#define SECOND "*Material, name=Alu\n*Elastic\n70000, 0.33\n*Plastic\n100, 0\n200, 0.2\n"
#define SECOND_SOLID                                                                               \
    "*Element, type=C3D8, elset=F\n" BRICK("2") "*Solid Section, elset=F, material=ALU\n"
#define SHELL                                                                                      \
    "*Element, type=S4R, elset=S\n" QUAD("3") "*Shell Section, elset=S, material=Steel\n1\n"
#define DAMAGE "*Damage Initiation, criterion=DUCTILE\n1, 0, 0\n"

START_TEST(only_the_mechanical_options_go)
{
    Adopted new = ADOPT(SOLID "*Material, name=Steel\n** mill sheet 12\n*Conductivity\n 45.,\n"
                              "*Elastic\n208000., 0.3\n*Expansion,  zero=20.\n 1.2e-5,\n"
                              "*Plastic\n300., 0.\n** necking\n400., 0.1\n" RUBBER STATIC_STEP);
    ASSERT_CONTAINS(new.deck, "name=Steel\n** mill sheet 12\n*Conductivity\n 45.,\n** Ovoid");
    ASSERT_CONTAINS(new.deck, "\n*Expansion,  zero=20.\n 1.2e-5,\n** necking\n" RUBBER STATIC_STEP);
    ASSERT_LACKS(new.deck, "*Plastic");
    OvoidConstants card = card_of("steel");
    ck_assert(card.young == 208000 && card.yield_stress == 300 && card.yield_table.count == 2);
    ASSERT_CONTAINS(new.report, "old.inp:4: Steel has Ovoid's card in place of *ELASTIC, *PLASTIC");
    ASSERT_CONTAINS(new.report, "    abaqus job=new user=");
    ASSERT_CONTAINS(new.report, "ovoid_umat.c interactive\n");
}
END_TEST

START_TEST(every_plastic_material_or_the_named_one)
{
    const char *deck = SOLID SECOND_SOLID STEEL SECOND STATIC_STEP;
    ck_assert_int_eq(occurrences(ADOPT(deck).deck, "*USER MATERIAL"), 2);
    ASSERT_CONTAINS(ADOPT(deck, "--material", "alu").deck, STEEL);
    ck_assert(card_of("Alu").young == 70000);
    ASSERT_CONTAINS(REFUSAL(deck, "--material", "Iron"), "one of these: Alu, Steel");
    ASSERT_CONTAINS(REFUSAL(SOLID RUBBER STATIC_STEP), "no material has *PLASTIC");
    ASSERT_CONTAINS(REFUSAL(SOLID STEEL STEEL STATIC_STEP), "defined again");
}
END_TEST

START_TEST(all_obstacles_are_listed_at_once)
{
    const char *message =
        REFUSAL(SOLID SECOND_SOLID STEEL DAMAGE SECOND
                "*Creep\n1, 2, 3\n*Elset, elset=X\n1\n*Plastic\n1, 0\n" STATIC_STEP);
    ASSERT_CONTAINS(message, "old.inp:16: *DAMAGE INITIATION");
    ASSERT_CONTAINS(message, "old.inp:24: *CREEP");
    ASSERT_CONTAINS(message, "old.inp:28: *PLASTIC belongs to no material");
}
END_TEST

START_TEST(an_unused_material_is_no_obstacle)
{
    Adopted new = ADOPT(SOLID STEEL SECOND DAMAGE STATIC_STEP);
    ASSERT_CONTAINS(new.deck, SECOND DAMAGE);
    ASSERT_CONTAINS(new.report, "Alu stays as it is");
}
END_TEST

START_TEST(another_material_takes_the_place)
{
    scratch_write("in_pascal.yaml", "elastic: {E: 2.6e11, nu: 0.3}\nyield_stress: 2e8\n"
                                    "kinematic: [{C: 1e10, gamma: 50}]\ndensity: 7800\n");
    Adopted new = ADOPT(SHELL "*Material, name=Steel\n*Density\n7.8e-9\n*Elastic\n208000, 0.3\n"
                              "*Plastic, hardening=USER\n" STATIC_STEP,
                        "--with", "in_pascal.yaml");
    ck_assert(card_of("Steel").backstress[0].c == 1e10);
    ASSERT_CONTAINS(new.deck, "*HOURGLASS STIFFNESS\n5e+08, , 3.75e+08\n");
    ASSERT_CONTAINS(new.deck, "*DENSITY\n7800\n*Step");
    ASSERT_CONTAINS(new.report, "E of Steel was 208000 and is now 2.6e+11");
    ASSERT_CONTAINS(new.report, "was 7.8e-09 and is now 7800");
    ASSERT_CONTAINS(REFUSAL(SOLID STEEL DAMAGE STATIC_STEP, "--with", "in_pascal.yaml"),
                    "cannot stand beside");
}
END_TEST

START_TEST(parameters_that_become_numbers_are_told_of)
{
    Adopted new = ADOPT("*Parameter\nt = 1.2\nE = 2.08e5\n*Element, type=S4, elset=S\n" QUAD(
        "1") "*Shell Section, elset=S, material=Steel\n<t>\n*Material, name=Steel\n*Elastic\n<E>, "
             "0.3\n"
             "*Plastic\n300\n*Initial Conditions, type=hardening\nS, <t>\n" STATIC_STEP);
    ASSERT_CONTAINS(new.report,
                    "old.inp:7: the transverse shear stiffness will not follow *PARAMETER");
    ASSERT_CONTAINS(new.report, "old.inp:10: the card will not follow");
    ASSERT_CONTAINS(new.report, "old.inp:14: the initial state will not follow");
    ASSERT_CONTAINS(REFUSAL(""), "there is no *MATERIAL");
}
END_TEST

START_TEST(adopting_again_changes_nothing)
{
    const char *decks[] = {SOLID SHELL STEEL "*Step\n*Static\n*El Print\nPEEQ, PE\n*End Step\n",
                           SOLID SHELL STEEL EXPLICIT_STEP};
    const char *once = ADOPT(decks[_i]).deck;
    ck_assert_str_eq(ADOPT(once).deck, once);
}
END_TEST

START_TEST(explicit_gets_a_card_for_each_kind_of_element)
{
    Adopted new =
        ADOPT("*Element, type=CPE4R, elset=E\n" QUAD("1") "*Element, type=CPS4R, elset=P\n" QUAD(
            "2") "*Element, type=T2D2, elset=T\n4, 1, 2\n"
                 "*Solid Section, elset=E, material=Steel\n*Solid Section, elset=P, mat=steel\n"
                 "*Solid Section, material = Steel , elset=T\n2.\n" STEEL EXPLICIT_STEP);
    ck_assert_int_eq(card_of("Steel").explicit_plane, OVOID_PLANE_STRAIN);
    ck_assert_int_eq(card_of("STEEL_PLANE_STRESS").explicit_plane, OVOID_PLANE_STRESS);
    ASSERT_CONTAINS(new.deck, "elset=E, material=Steel\n*Solid Section, elset=P, "
                              "mat=STEEL_PLANE_STRESS\n*Solid Section, material = STEEL_BUILT_IN , "
                              "elset=T\n2.\n*Material");
    ASSERT_CONTAINS(new.deck, "NAME=STEEL_BUILT_IN\n*Density\n7.8e-9,\n" STEEL_OPTIONS);
    ck_assert_int_eq(occurrences(new.deck, "*Density"), 3);
    ASSERT_LACKS(new.deck, "HOURGLASS");
    ASSERT_LACKS(new.deck, "UNSYMM");
    ASSERT_CONTAINS(new.report, "keeps the built-in form of Steel");
    ASSERT_CONTAINS(new.report, "ovoid_vumat.c double=both interactive\n");

    ck_assert_int_eq(occurrences(ADOPT(SHELL STEEL EXPLICIT_STEP).deck, "*USER MATERIAL"), 1);
    ck_assert_int_eq(card_of("Steel").explicit_plane, OVOID_PLANE_STRESS);
}
END_TEST

START_TEST(a_copy_takes_no_name_that_is_in_use)
{
    Adopted new = ADOPT(SOLID SHELL STEEL "*Material, name=Steel_Plane_Stress\n" EXPLICIT_STEP);
    ASSERT_CONTAINS(new.deck, "elset=S, material=STEEL_PLANE_STRESS_1\n");
    ck_assert_int_eq(card_of("STEEL_PLANE_STRESS_1").explicit_plane, OVOID_PLANE_STRESS);
}
END_TEST

#define SECTION "*Solid Section, elset=E, material=Steel\n" STEEL
#define PLANE_STRAIN "*Element, type=CPE4R, elset=E\n" QUAD("1") QUAD("2") QUAD("4")

START_TEST(a_section_with_both_kinds_becomes_two)
{
    Adopted new =
        ADOPT(PLANE_STRAIN
              "*Element, type=CPS3, elset=E\n3, 1, 2, 3\n"
              "*Solid Section, elset=E, controls=C, material=Steel\n2.5,\n" STEEL EXPLICIT_STEP);
    ASSERT_CONTAINS(
        new.deck,
        "*ELSET, ELSET=OVOID_PLANE_STRAIN_1, GENERATE\n1, 2, 1\n4, 4, 1\n"
        "*ELSET, ELSET=OVOID_PLANE_STRESS_1, GENERATE\n3, 3, 1\n"
        "*Solid Section, elset=OVOID_PLANE_STRAIN_1, controls=C, material=Steel\n2.5,\n"
        "*Solid Section, elset=OVOID_PLANE_STRESS_1, controls=C, material=STEEL_PLANE_STRESS\n"
        "2.5,\n*Material");
    ck_assert_int_eq(card_of("STEEL_PLANE_STRESS").explicit_plane, OVOID_PLANE_STRESS);
    ASSERT_CONTAINS(
        REFUSAL(PLANE_STRAIN "*Element, type=T2D2, elset=E\n3, 1, 2\n" SECTION EXPLICIT_STEP),
        "CPE4R, T2D2, which need different cards");
}
END_TEST

START_TEST(explicit_never_guesses_plane_stress)
{
    ASSERT_CONTAINS(REFUSAL("*Include, input=gone.inp\n" SECTION EXPLICIT_STEP),
                    "the set E is missing");
    ASSERT_CONTAINS(REFUSAL("*Element, type=XY9, elset=E\n" QUAD("1") SECTION STATIC_STEP), "XY9");
    ASSERT_CONTAINS(REFUSAL(SOLID STEEL), "--standard or --explicit");
    ASSERT_CONTAINS(ADOPT(SOLID STEEL, "--explicit").report, "Abaqus/Explicit");
    ASSERT_CONTAINS(REFUSAL(SOLID STEEL STATIC_STEP, "--explicit"), "Drop --explicit");
    ASSERT_CONTAINS(REFUSAL(SOLID "*Material, name=Steel\n" STEEL_OPTIONS EXPLICIT_STEP),
                    "needs a density");
}
END_TEST

START_TEST(heat_is_made_by_the_card_in_standard_and_by_abaqus_in_explicit)
{
#define HOT SOLID STEEL "*Inelastic Heat Fraction\n0.8\n*Specific Heat\n4.5e8\n"
    ASSERT_CONTAINS(ADOPT(HOT EXPLICIT_STEP).deck, "*Inelastic Heat Fraction\n0.8\n");
    ASSERT_LACKS(ADOPT(HOT STATIC_STEP).deck, "*Inelastic");
    ck_assert(card_of("Steel").heat_fraction == 0.8);
}
END_TEST

START_TEST(calculix_gets_its_name_and_no_stiffnesses)
{
    Adopted new =
        ADOPT(SHELL STEEL "*Step\n*Static\n*El Print, elset=S\nS, PEEQ\n*End Step\n", "--calculix");
    ASSERT_CONTAINS(new.deck, "material=ABAQUS_STEEL\n1\n*Material, name=ABAQUS_STEEL\n");
    ASSERT_CONTAINS(new.deck, "S, PEEQ\nSDV\n*End Step\n");
    ASSERT_CONTAINS(new.report, "    ccx -i new\n");
    ASSERT_CONTAINS(ADOPT("*Material, name=ABAQUSNL1\n" STEEL_OPTIONS, "--calculix").deck,
                    "name=ABAQUS_ABAQUSNL1\n");
    ASSERT_CONTAINS(ADOPT(SOLID STEEL EXPLICIT_STEP, "--calculix").deck, "TOTALS=ONLY\nELSE\n*End");
}
END_TEST

static const struct {
    const char *lines, *caution;
} cautions[] = {
    {"*Damping, alpha=1., beta=1e-6\n" STATIC_STEP, "old.inp:13: *DAMPING, BETA"},
    {"*Step\n*Static, direct\n*End Step\n", "old.inp:14: with DIRECT"},
    {"*Step, perturbation\n*Frequency\n*End Step\n", "old.inp:13: a perturbation step"},
    {"*Rate Dependent\n40, 5\n*Step\n*Static, riks\n*End Step\n", "a Riks step has no time"},
    {"*Anneal Temperature\n900\n" STATIC_STEP, "temperature, which starts at 0"},
    {"*Amplitude, name=A, definition=USER\n" STATIC_STEP, "calls a subroutine of yours"},
    {"*User Output Variables\n2\n" STATIC_STEP, "calls a subroutine of yours"},
    {"*Damping, structural=0.01\n" STATIC_STEP, "*DAMPING, STRUCTURAL"},
    {"*Step\n*Steady State Dynamics, direct\n*End Step\n", "old.inp:14: a perturbation step"},
    {"*Step\n*Direct Cyclic\n*End Step\n", "direct cyclic step is untried"},
    {"*Step\n*Static\n*Contour Integral, type=K FACTORS\n*End Step\n", "need *ELASTIC"},
    {EXPLICIT_STEP, "resamples a built-in table"},
    {"*Rate Dependent\n40, 5\n" EXPLICIT_STEP, "filters a built-in material's strain rate"},
    {"*Import, update=no\nA\n" STATIC_STEP, "state of an earlier job"},
    {"*Solid Section, elset=X, material=U\n*Material, name=U\n*User Material, "
     "constants=1\n1.\n" STATIC_STEP,
     "U belongs to another subroutine"},
    {"*Shell General Section, elset=X, material=Steel\n1\n" STATIC_STEP, "only the elasticity"},
    {"*Cohesive Section, elset=X, material=Steel\n" STATIC_STEP, "does not know what this keyword"},
};

START_TEST(what_acts_differently_is_listed)
{
    char deck[1024];
    snprintf(deck, sizeof deck, SOLID STEEL "%s", cautions[_i].lines);
    ASSERT_CONTAINS(ADOPT(deck).report, cautions[_i].caution);
    ASSERT_LACKS(ADOPT(SOLID STEEL "*Damping, alpha=1., beta=0.\n" STATIC_STEP).report, "DAMPING");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, only_the_mechanical_options_go);
    tcase_add_test(tests, every_plastic_material_or_the_named_one);
    tcase_add_test(tests, all_obstacles_are_listed_at_once);
    tcase_add_test(tests, an_unused_material_is_no_obstacle);
    tcase_add_test(tests, another_material_takes_the_place);
    tcase_add_test(tests, parameters_that_become_numbers_are_told_of);
    tcase_add_loop_test(tests, adopting_again_changes_nothing, 0, 2);
    tcase_add_test(tests, explicit_gets_a_card_for_each_kind_of_element);
    tcase_add_test(tests, a_copy_takes_no_name_that_is_in_use);
    tcase_add_test(tests, a_section_with_both_kinds_becomes_two);
    tcase_add_test(tests, explicit_never_guesses_plane_stress);
    tcase_add_test(tests, heat_is_made_by_the_card_in_standard_and_by_abaqus_in_explicit);
    tcase_add_test(tests, calculix_gets_its_name_and_no_stiffnesses);
    tcase_add_loop_test(tests, what_acts_differently_is_listed, 0, COUNT(cautions));
}
