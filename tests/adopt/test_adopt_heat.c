/* Heat and rate in an adopted job. The new deck is run by the driver. */
#include <math.h>
#include <stdlib.h>

#include "adopt/adopted.h"

#define HEAT "*Inelastic Heat Fraction\n0.9\n*Specific Heat\n4.6e8\n"
#define BAR "*Material, name=Steel\n*Density\n7.8e-9\n*Elastic\n208000, 0.3\n"
#define MELTING BAR "*Plastic, hardening=johnson cook\n800, 0, 0, 1, 1500, 20\n"
#define ADIABATIC(output) "*Step\n*Dynamic, Explicit, adiabatic\n, 0.01\n" output "*End Step\n"
#define HISTORY "*Output, history\n*Element Output, elset=E\nTEMP\n"

/* A column's value at the end of a pull to this strain. The options end with NULL. */
static double pulled(const char *column, const char *strain, const char *one, const char *two,
                     const char *three)
{
    char path[64];
    snprintf(path, sizeof path, "e11\n%s\n", strain);
    scratch_write("pull.csv", path);
    Outcome outcome = OVOID("run", "new.inp", "pull.csv", one, two, three);
    ASSERT_STATUS(outcome, 0);
    const char *title = strstr(outcome.output, column),
               *cell = outcome.output + strlen(outcome.output) - 1;
    ck_assert_ptr_nonnull(title);
    while (cell[-1] != '\n')
        cell--;
    for (const char *c = outcome.output; c < title; c++)
        cell = *c == ',' ? strchr(cell, ',') + 1 : cell;
    return strtod(cell, NULL);
}

/* With no hardening and m = 1, the stress falls as exp(-k p). */
START_TEST(an_adiabatic_step_softens_the_metal)
{
    const char *const decks[] = {SOLID MELTING HEAT ADIABATIC(""),
                                 SOLID MELTING HEAT "*Step\n*Static, adiabatic\n*End Step\n"};
    if (_i < 2)
        ADOPT(decks[_i]);
    else
        ADOPT(decks[_i - 2], "--like", "sheet-steel");
    double p = pulled("p,", "1", "--temperature", "20", NULL);
    double left = exp(-0.9 * 800 / (7.8e-9 * 4.6e8 * 1480) * p);
    ck_assert_double_eq_tol(pulled("s11", "1", "--temperature", "20", NULL), 800 * left, 0.1);
    ck_assert_double_eq_tol(pulled("temperature", "1", "--temperature", "20", NULL),
                            1500 - 1480 * left, 0.2);
    ck_assert_double_eq_tol(pulled("s11", "1", "--temperature", "20", "--isothermal"), 800, 0.01);
}

START_TEST(the_temperature_s_output_follows_it)
{
    Adopted new = ADOPT(SOLID MELTING HEAT "*Expansion\n1e-5\n" ADIABATIC(
        "*Output, field\n*Element Output\nTEMP\n" HISTORY
        "*Extreme Element Value, elset=E, max\nTEMP, 900\n"));
    ASSERT_CONTAINS(new.deck, "14, TEMP\n15, LAG\n");
    ASSERT_CONTAINS(new.deck, "TEMP\nSDV\n" HISTORY
                              "SDV14\n*Extreme Element Value, elset=E, max\nSDV14, 900\n");
    ASSERT_CONTAINS(new.report, "Plot SDV_TEMP (SDV14)");
    ASSERT_CONTAINS(new.warnings, "*EXPANSION of Steel no longer sees its heating");
    ASSERT_CONTAINS(ADOPT(SOLID MELTING ADIABATIC(HISTORY)).deck, HISTORY "*End Step");
    ck_assert(card_of("Steel").density == 0);
}

START_TEST(a_replacement_takes_the_deck_s_heat)
{
    scratch_write("m.yaml", "name: Steel\nelastic: {E: 208000, nu: 0.3}\nyield_stress: 800\n");
    ADOPT(SOLID MELTING HEAT ADIABATIC(""), "--with", "m.yaml");
    OvoidConstants card = card_of("Steel");
    ck_assert(card.heat_fraction == 0.9 && card.density == 7.8e-9 && card.specific_heat == 4.6e8);
    scratch_write("again.inp", scratch_read("new.inp", NULL));
    ASSERT_STATUS(OVOID("adopt", "again.inp", "-o", "new.inp"), 0);
    ck_assert(card_of("Steel").specific_heat == 4.6e8);
}

START_TEST(the_specific_heat_may_depend_on_temperature)
{
    ADOPT(
        SOLID BAR
        "*Plastic\n800\n*Inelastic Heat Fraction\n1\n*Specific Heat\n4e8, 0\n8e8, 400\n" ADIABATIC(
            ""));
    double heat = 800 * pulled("p,", "1", "--temperature", "0", NULL) / 7.8e-9;
    ck_assert_double_eq_tol(pulled("temperature", "1", "--temperature", "0", NULL),
                            (sqrt(4e8 * 4e8 + 2e6 * heat) - 4e8) / 1e6, 0.5);
}

static const struct {
    const char *deck, *cause;
} refused[] = {
    {SOLID MELTING HEAT EXPLICIT_STEP ADIABATIC(""), "old.inp:15: this step is not ADIABATIC"},
    {SOLID MELTING HEAT ADIABATIC("*Temperature\n1, 300\n"), "would not see the temperatures"},
    {SOLID MELTING HEAT ADIABATIC(
         "") "*Step\n*Dynamic Temperature-displacement, Explicit\n*End Step\n",
     "would not see the temperatures"},
    {SOLID MELTING "*Inelastic Heat Fraction\n" ADIABATIC(""), "needs a positive *SPECIFIC HEAT"},
};

START_TEST(steps_that_want_another_temperature_are_refused)
{
    ASSERT_CONTAINS(REFUSAL(refused[_i].deck), refused[_i].cause);
}

START_TEST(a_perturbation_may_follow)
{
    ADOPT(SOLID MELTING HEAT
          "*Step\n*Static, adiabatic\n*End Step\n*Step\n*Frequency\n*End Step\n");
    ck_assert(card_of("Steel").density > 0);
}

#define RATIOS(parameter)                                                                          \
    SOLID "*Material, name=Steel" parameter                                                        \
          "\n*Density\n7.8e-9\n*Elastic\n208000, 0.3\n*Plastic\n300\n"                             \
          "*Rate Dependent, type=yield ratio\n1, 0\n1.1, 1\n1.4, 1000\n"

START_TEST(explicit_interpolates_ratios_in_the_logarithm)
{
    const double linear = 300 * (1.1 + 0.3 * 99 / 999);
    ADOPT(RATIOS("") EXPLICIT_STEP);
    ck_assert_double_eq_tol(pulled("s11", "0.2", "--rate", "100", NULL), 390, 0.01);
    ck_assert_double_eq_tol(pulled("s11", "0.2", "--rate", "0.5", NULL), 315, 0.01);
    ADOPT(RATIOS(", strain rate interpolation=linear") EXPLICIT_STEP);
    ck_assert_double_eq_tol(pulled("s11", "0.2", "--rate", "100", NULL), linear, 0.01);
    Adopted new = ADOPT(RATIOS("") "*Step\n*Visco, cetol=1e-4\n*End Step\n");
    ck_assert_double_eq_tol(pulled("s11", "0.2", "--rate", "100", NULL), linear, 0.01);
    ASSERT_CONTAINS(new.warnings, "first order, and CETOL does not limit");
    ASSERT_LACKS(new.report, "second order");
}

START_TEST(two_rows_stay_a_table)
{
    ADOPT(SOLID BAR "*Plastic\n300, 0\n900, 1\n" STATIC_STEP);
    ck_assert_double_eq_tol(pulled("s11", "2", NULL, NULL, NULL), 900, 1e-6);
}

START_TEST(hardening_or_norton_s_law_may_give_all_the_size)
{
    ADOPT(SOLID BAR "*Plastic, hardening=johnson cook\n0, 600, 0.25, 0, 0, 0\n" STATIC_STEP);
    ck_assert_double_eq_tol(pulled("s11", "0.1", NULL, NULL, NULL),
                            600 * pow(pulled("p,", "0.1", NULL, NULL, NULL), 0.25), 0.01);
    scratch_write(
        "m.yaml",
        "name: Steel\nelastic: {E: 208000, nu: 0.3}\nyield_stress: 0\n"
        "rate: {law: norton, K: 200, n: 4}\ndistortion: {C: {temperature: [20, "
        "900], value: [3000, 0]}, gamma: 30, keys: [{alpha: 1, sharpness: 0.3, flatness: 0.5}]}\n");
    ADOPT(SOLID STEEL STATIC_STEP, "--with", "m.yaml");
    ck_assert_double_eq_tol(pulled("s11", "0.1", "--rate=16", "--temperature", "900"), 400, 0.05);
    scratch_write("m.yaml", "elastic: {E: 208000, nu: 0.3}\nyield_stress: 0\n");
    ASSERT_CONTAINS(REFUSAL(SOLID STEEL STATIC_STEP, "--with", "m.yaml"), "yield");
}

START_TEST(a_run_warns_that_its_strains_leave_out_expansion)
{
    scratch_write("bar.inp", "*Material, name=A\n*Elastic\n2e5, 0.3\n*Expansion\n1.2e-5\n*Plastic\n"
                             "300., 0., 20.\n200., 0., 400.\n");
    scratch_write("held.csv", "e11,temperature\n0,20\n0,100\n");
    scratch_write("free.csv", "s11,temperature\n0,20\n0,100\n");
    ASSERT_CONTAINS(OVOID("run", "bar.inp", "held.csv").messages,
                    "ovoid: warning: held.csv:3: the temperature changes");
    ck_assert_ptr_null(strstr(OVOID("run", "bar.inp", "free.csv").messages, "warning"));
}
END_TEST

/* The tests are the manual's, whose source has K = 480 and C = 0.022. */
START_TEST(a_fit_lets_an_adiabatic_start_heat_itself)
{
    ASSERT_STATUS(OVOID("adopt", EXAMPLES "impact/job.inp", "-o", "new.inp"), 0);
    Outcome fit = OVOID("fit", "--start=new.inp", "--temperature=20", "--rate-law=johnson-cook",
                        "--hold=rate_reference,yield_stress=520,n1=0.35", "--test",
                        EXAMPLES "impact/press.csv", "--rate=0.001", "--isothermal", "--test",
                        EXAMPLES "impact/bar.csv", "--rate=2000");
    ASSERT_STATUS(fit, 0);
    ck_assert_double_eq_tol(strtod(strstr(fit.output, "{K: ") + 4, NULL), 480, 2);
    ck_assert_double_eq_tol(strtod(strstr(fit.output, " C: ") + 4, NULL), 0.022, 2e-4);
}
END_TEST

START_TEST(a_built_in_copy_keeps_its_way_of_interpolating)
{
    Adopted new = ADOPT(
        "*Element, type=T3D2, elset=T\n2, 1, 2\n*Solid Section, elset=T, "
        "material=Steel\n1.\n" RATIOS(", strain rate interpolation=linear,\n srate factor=0.5")
            EXPLICIT_STEP);
    ASSERT_CONTAINS(
        new.deck,
        "*MATERIAL, NAME=STEEL_BUILT_IN, strain rate interpolation=linear, srate factor=0.5\n");
}
END_TEST

START_TEST(the_specific_heat_of_a_replacement_comes_first)
{
    scratch_write("other.inp", MELTING "*Specific Heat\n5e8\n");
    ASSERT_STATUS(OVOID("card", "other.inp", "--yaml", "-o", "m.yaml"), 0);
    Adopted new = ADOPT(SOLID MELTING HEAT ADIABATIC(""), "--with", "m.yaml");
    ck_assert(card_of("Steel").specific_heat == 5e8);
    ASSERT_LACKS(new.deck, "4.6e8");
}
END_TEST

START_TEST(a_stop_on_temperature_never_lands_on_a_backstress)
{
    Adopted new = ADOPT(
        SOLID MELTING HEAT ADIABATIC("*Extreme Element Value, elset=E, max\nTEMP, 900\nPEEQ, 1\n"));
    ASSERT_CONTAINS(ADOPT(new.deck).deck, "SDV14, 900\nSDV1, 1\n");
    const char *refusal = REFUSAL(new.deck, "--like", "sheet-steel");
    ASSERT_CONTAINS(refusal, "by SDV14, which the new card uses for something else");
    ASSERT_LACKS(refusal, "by SDV1,");
}
END_TEST

START_TEST(explicit_tells_that_stored_work_is_left_out)
{
    ASSERT_CONTAINS(
        ADOPT(SOLID BAR "*Plastic, hardening=kinematic\n300, 0\n400, 0.1\n" HEAT EXPLICIT_STEP)
            .report,
        "ALLPD");
    ASSERT_LACKS(ADOPT(SOLID MELTING HEAT EXPLICIT_STEP, "--like", "sheet-steel").report, "ALLPD");
}
END_TEST

START_TEST(a_parameter_of_the_heating_is_told_of)
{
#define VARIED                                                                                     \
    "*Parameter\nc = 4e8\n" SOLID MELTING "*Inelastic Heat Fraction\n*Specific Heat\n<c>\n"
    ASSERT_CONTAINS(ADOPT(VARIED ADIABATIC("")).report, "the card will not follow *PARAMETER");
    ck_assert(card_of("Steel").specific_heat == 4e8);
    ASSERT_LACKS(ADOPT(VARIED EXPLICIT_STEP).report, "*PARAMETER");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_run_warns_that_its_strains_leave_out_expansion);
    tcase_add_test(tests, a_fit_lets_an_adiabatic_start_heat_itself);
    tcase_add_loop_test(tests, an_adiabatic_step_softens_the_metal, 0, 4);
    tcase_add_test(tests, the_temperature_s_output_follows_it);
    tcase_add_test(tests, a_replacement_takes_the_deck_s_heat);
    tcase_add_test(tests, the_specific_heat_may_depend_on_temperature);
    tcase_add_loop_test(tests, steps_that_want_another_temperature_are_refused, 0, COUNT(refused));
    tcase_add_test(tests, a_perturbation_may_follow);
    tcase_add_test(tests, explicit_interpolates_ratios_in_the_logarithm);
    tcase_add_test(tests, two_rows_stay_a_table);
    tcase_add_test(tests, hardening_or_norton_s_law_may_give_all_the_size);
    tcase_add_test(tests, a_built_in_copy_keeps_its_way_of_interpolating);
    tcase_add_test(tests, the_specific_heat_of_a_replacement_comes_first);
    tcase_add_test(tests, a_stop_on_temperature_never_lands_on_a_backstress);
    tcase_add_test(tests, explicit_tells_that_stored_work_is_left_out);
    tcase_add_test(tests, a_parameter_of_the_heating_is_told_of);
}
