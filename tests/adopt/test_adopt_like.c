/* adopt with --like, and with --with in a deck of several metals. */
#include "adopted.h"

#define ALUMINIUM "*Material, name=Alu\n*Elastic\n70000., 0.33\n*Plastic\n150., 0.\n200., 0.1\n"
#define TWO_METALS                                                                                 \
    SOLID "*Element, type=C3D8, elset=F\n" BRICK(                                                  \
        "2") "*Solid Section, elset=F, material=Alu\n" STEEL ALUMINIUM STATIC_STEP
#define STEEL_FILE                                                                                 \
    "elastic: {E: 208000, nu: 0.3}\nyield_stress: {table: [[300, 0], [400, 0.1], [450, 0.3]]}\n"   \
    "tensile_curve: true\nkinematic: [{C: 9000, gamma: 90}]\n"

START_TEST(each_metal_keeps_its_own_and_takes_the_sources)
{
    Adopted adopted = ADOPT(TWO_METALS, "--like", "sheet-steel");
    OvoidConstants steel = card_of("steel"), aluminium = card_of("alu");
    ck_assert(steel.young == 208000 && aluminium.young == 70000);
    ck_assert(steel.distortion.c == 189 && aluminium.distortion.c == 94.5);
    ASSERT_CONTAINS(adopted.report, "Steel takes 2 backstresses and the distortion of sheet-steel");
    ck_assert_int_eq(occurrences(adopted.warnings, "ovoid: warning:"), 1);
    ASSERT_CONTAINS(adopted.warnings, "Alu has E = 70000, far from steel's");
}
END_TEST

START_TEST(with_goes_only_to_the_metal_of_its_name)
{
    scratch_write("steel.yaml", STEEL_FILE);
    Adopted adopted = ADOPT(TWO_METALS, "--with", "steel.yaml");
    ASSERT_CONTAINS(adopted.deck, ALUMINIUM);
    ck_assert(card_of("steel").backstress[0].c == 9000);
    ASSERT_LACKS(adopted.warnings, "warning");

    scratch_write("other.yaml", "name: ALU\nelastic: {E: 69000, nu: 0.33}\nyield_stress: 140\n");
    adopted = ADOPT(TWO_METALS, "--with", "other.yaml", "--with", "steel.yaml");
    ck_assert(card_of("steel").young == 208000 && card_of("alu").young == 69000);
    ASSERT_CONTAINS(adopted.report, "--with changes Alu: E from 70000 to 69000");
    ASSERT_LACKS(adopted.warnings, "warning");

    ADOPT(TWO_METALS, "--with", "other.yaml", "--like", "sheet-steel");
    ck_assert(card_of("alu").young == 69000 && card_of("alu").key_count == 2);
    ck_assert(card_of("steel").key_count == 2);
}
END_TEST

START_TEST(with_of_another_name_replaces_all_and_warns_of_each_change)
{
    scratch_write("fitted.yaml", STEEL_FILE);
    Adopted adopted = ADOPT(TWO_METALS, "--with", "fitted.yaml");
    ck_assert(card_of("alu").young == 208000);
    ck_assert_int_eq(occurrences(adopted.warnings, "ovoid: warning:"), 1);
    ASSERT_CONTAINS(adopted.warnings,
                    "makes Alu into fitted, which changes E from 70000 to 208000");
    ASSERT_CONTAINS(adopted.warnings, "its tensile curve from 200 to 450 (at p = 0.5)");

    scratch_write("fast.yaml", STEEL_FILE "rate: {law: power, D: 16, n: 4}\n");
    ASSERT_CONTAINS(ADOPT(SOLID STEEL STATIC_STEP, "--with", "fast.yaml").warnings,
                    "from 300 to 450 (at p = 0, rate 1)");

    scratch_write("steel.yaml", STEEL_FILE);
    ASSERT_CONTAINS(REFUSAL(TWO_METALS, "--with", "steel.yaml", "--with", "fitted.yaml"),
                    "none of the deck's metals");
    ASSERT_CONTAINS(REFUSAL(TWO_METALS, "--with", "steel.yaml", "--with", "steel.yaml"),
                    "so has another --with");
}
END_TEST

START_TEST(with_names_the_largest_change_and_what_is_lost)
{
    scratch_write("steel.yaml", "elastic: {E: 208000, nu: 0.3}\nyield_stress: 300\n");
    Adopted adopted =
        ADOPT(SOLID "*Material, name=Steel\n*Elastic\n208000, 0.3\n*Plastic\n310, 0\n"
                    "*Potential\n1, 1.2, 1, 1, 1, 1\n*Rate Dependent\n1000, 1\n" STATIC_STEP,
              "--with", "steel.yaml");
    ASSERT_CONTAINS(adopted.report,
                    "from 310 to 300 (at p = 0), and from 620 to 300 (at p = 0, rate 1000)");
    ASSERT_CONTAINS(adopted.warnings, "Steel no longer depends on rate, direction.");
}
END_TEST

/* The table falls by 160000 from p = 0.2 on: more than a shell's 148571, and less than 3G. */
START_TEST(steps_that_are_not_unique_are_warned_of_with_their_strain)
{
#define FALLING                                                                                    \
    "*Material, name=Steel\n*Elastic\n208000, 0.3\n*Plastic\n400, 0\n500, 0.2\n340, 0.201\n"
    const char *expected = "from a plastic strain of 0.2 on, the steps of Steel are not unique in";
    ASSERT_LACKS(ADOPT(SOLID FALLING STATIC_STEP).warnings, "warning");
    ASSERT_CONTAINS(
        ADOPT("*Element, type=S4, elset=E\n" QUAD("1") "*Shell Section, elset=E, "
                                                       "material=Steel\n1.\n" FALLING STATIC_STEP)
            .warnings,
        expected);
    ASSERT_CONTAINS(OVOID("card", "old.inp").messages, expected);
}
END_TEST

/* The distorting backstress comes first in STATEV, and starts at 0. */
START_TEST(initial_backstresses_move_behind_the_new_one)
{
    Adopted adopted =
        ADOPT(SOLID "*Material, name=Steel\n*Elastic\n208000, 0.3\n*Plastic, hardening=combined, "
                    "datatype=parameters\n300, 9000, 90\n*Initial Conditions, type=hardening\n"
                    "E, 0.1, 20, -10, -10\n" STATIC_STEP,
              "--like", "sheet-steel");
    ASSERT_CONTAINS(adopted.deck, "E, 0.1, 0, 0, 0, 0, 0, 0\n0, 0, 0, 0, 0, 0, 0, 0\n"
                                  "0, 0, 0, 0, 20, -10, -10, 0\n0, 0\n");
    ASSERT_CONTAINS(adopted.warnings, "backstresses start at 0");
}
END_TEST

START_TEST(like_for_the_other_metals_leaves_a_fitted_shape)
{
    scratch_write("steel.yaml", STEEL_FILE
                  "distortion: {C: 500, gamma: 20, keys: [{alpha: 1, flatness: 0.5}]}\n");
    ADOPT(TWO_METALS, "--with", "steel.yaml", "--like", "sheet-steel");
    ck_assert(card_of("steel").distortion.c == 500 && card_of("alu").key_count == 2);
    ADOPT(SOLID STEEL STATIC_STEP, "--with", "steel.yaml", "--like", "sheet-steel");
    ck_assert(card_of("steel").distortion.c == 189);
}
END_TEST

START_TEST(with_reaches_both_cards_of_a_metal_that_was_split)
{
    scratch_write("steel.yaml", STEEL_FILE);
    Adopted split = ADOPT(SOLID "*Element, type=S4R, elset=S\n" QUAD(
        "2") "*Shell Section, elset=S, material=Steel\n1.\n" STEEL EXPLICIT_STEP);
    ADOPT(split.deck, "--with", "steel.yaml");
    OvoidConstants shell = card_of("steel_plane_stress");
    ck_assert(shell.backstress[0].c == 9000 && shell.explicit_plane == OVOID_PLANE_STRESS);
    ck_assert(card_of("steel").backstress[0].c == 9000);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_metal_keeps_its_own_and_takes_the_sources);
    tcase_add_test(tests, with_names_the_largest_change_and_what_is_lost);
    tcase_add_test(tests, with_goes_only_to_the_metal_of_its_name);
    tcase_add_test(tests, with_of_another_name_replaces_all_and_warns_of_each_change);
    tcase_add_test(tests, steps_that_are_not_unique_are_warned_of_with_their_strain);
    tcase_add_test(tests, initial_backstresses_move_behind_the_new_one);
    tcase_add_test(tests, like_for_the_other_metals_leaves_a_fitted_shape);
    tcase_add_test(tests, with_reaches_both_cards_of_a_metal_that_was_split);
}
