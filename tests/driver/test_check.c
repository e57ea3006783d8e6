/* The verdicts of ovoid check on tables, rate, temperature and a falling modulus, and the plots of
 * such materials. */
#include "run_text.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>

static const char *check_text(const char *material, const char *option)
{
    scratch_write("material.yaml", material);
    Outcome outcome = OVOID("check", "material.yaml", option);
    ASSERT_STATUS(outcome, 0);
    return outcome.output;
}

static const char *after(const char *report, const char *label)
{
    const char *at = strstr(report, label);
    ck_assert_msg(at, "\"%s\" is not in: %.1500s", label, report);
    return at + strlen(label);
}

static void assert_value(const char *report, const char *label, double expected)
{
    ck_assert_double_eq_tol(strtod(after(report, label), NULL), expected,
                            1e-5 * fabs(expected) + 1e-9);
}

static bool is_unique(const char *report, const char *elements)
{
    char *verdict;
    (void)strtod(after(report, elements), &verdict);
    return strncmp(verdict, "  unique", 8) == 0;
}

START_TEST(one_steep_fall_in_a_long_table_is_found)
{
    static char material[200000] = ELASTIC "yield_stress:\n  table:\n";
    size_t used = strlen(material);
    for (int i = 0; i < 3000; i++)
        used += (size_t)snprintf(material + used, sizeof material - used, "  - [%g, %g]\n",
                                 300 + 0.125 * i - (i > 1777 ? 16.125 : 0), i * 1e-4);
    const char *report = check_text(material, NULL);
    assert_value(report, "on any path", -160000);
    ASSERT_CONTAINS(report, "falls from p = 0.1777 to 0.1778");
    ck_assert(is_unique(report, "solids"));
    ck_assert(!is_unique(report, "membranes"));
}
END_TEST

START_TEST(a_plateau_may_jump_but_a_level_end_is_a_limit_load)
{
    ASSERT_CONTAINS(
        check_text(ELASTIC "yield_stress: {table: [[300, 0], [300, 0.01], [400, 0.1]]}\n", NULL),
        "may jump");
    const char *report =
        check_text(ELASTIC "yield_stress: {table: [[300, 0], [400, 0.1]]}\n", NULL);
    ck_assert_ptr_null(strstr(report, "may jump"));
    assert_value(report, "flow in tension", 400);
}
END_TEST

/* The size falls faster than E at first, but never while the backstresses are saturated. */
START_TEST(a_tensile_curve_is_as_stable_as_it_looks)
{
    const char *report =
        check_text(ELASTIC "yield_stress: 400\nisotropic: [{H: 1000}]\ntensile_curve: true\n"
                           "kinematic: [{C: 300000, gamma: 3000}]\n",
                   NULL);
    assert_value(report, "on any path", 1000);
    assert_value(report, "flow in tension", 1400);
    report = check_text(
        ELASTIC "yield_stress: 400\nisotropic: [{H: 1000}]\ntensile_curve: true\n"
                "distortion: {C: 300000, gamma: 3000, keys: [{alpha: 1, normal: [0, 180]}]}\n",
        NULL);
    assert_value(report, "on any path", 1000);
}
END_TEST

START_TEST(a_power_law_is_softest_at_the_end_of_the_range)
{
    const char *report =
        check_text(ELASTIC "yield_stress: 200\nisotropic: [{K: 500, n: 0.25}]\n", "--max-p=0.0625");
    assert_value(report, "on any path", 125 * 8);
    assert_value(report, "flow in tension", 450);
}
END_TEST

/* h is -90000 when cold and -60000 when hot, where E is less than that. */
START_TEST(each_temperature_is_judged_by_its_own_stiffness)
{
#define SOFTENING                                                                                  \
    "yield_stress: 300\nisotropic: [{Q: -100, b: {temperature: [20, 800], value: [900, 600]}}]\n"
    const char *report = check_text(
        "elastic: {E: {temperature: [20, 800], value: [2e5, 1e5]}, nu: 0.3}\n" SOFTENING, NULL);
    assert_value(report, "on any path", -90000);
    ck_assert_ptr_null(strstr(report, "NOT UNIQUE"));
    report = check_text(
        "elastic: {E: {temperature: [20, 500, 800], value: [2e5, 6e4, 1e5]}, nu: 0.3}\n" SOFTENING,
        "--temperature=800");
    ASSERT_CONTAINS(after(report, "plane beams"), "NOT UNIQUE (softest at temperature 500)");
    assert_value(report, "Young's modulus", 1e5);
}
END_TEST

/* Saturated at 200 when cold, the backstress shrinks towards 50 when hot. */
START_TEST(a_backstress_softens_where_its_gamma_has_risen)
{
    assert_value(
        check_text(ELASTIC
                   "yield_stress: 300\n"
                   "kinematic: [{C: 10000, gamma: {temperature: [0, 600], value: [50, 200]}}]\n",
                   NULL),
        "on any path", 10000 - 200 * 200);
}
END_TEST

START_TEST(the_dynamic_size_softens_faster)
{
#define FALLING ELASTIC "yield_stress: 300\nisotropic: [{Q: -100, b: 10}]\n"
    assert_value(check_text(FALLING "rate: {law: power, D: 1, n: 2}\n", NULL), "on any path",
                 -1000);
    assert_value(check_text(FALLING "rate: {law: power, D: 1, n: 2}\n", "--rate=4"), "on any path",
                 -3000);
    assert_value(check_text(FALLING "rate: {law: norton, K: 100, n: 2}\n", "--rate=4"),
                 "on any path", -1000);
    assert_value(check_text(FALLING "rate: {law: ratio, table: [[1, 0], [1.5, 9]]}\n", NULL),
                 "on any path", -1500);
}
END_TEST

START_TEST(a_fallen_modulus_and_a_ratio_move_the_bounds)
{
    const char *report =
        check_text("elastic: {E: 200000, nu: 0.3, drop: 0.25, b: 60}\nyield_stress: 300\n"
                   "anisotropy: {ratios: [1.25, 1, 1, 1, 1, 1]}\n",
                   NULL);
    assert_value(report, "plane beams", -150000 / (1.25 * 1.25));
    assert_value(report, "flow in tension", 375);
}
END_TEST

START_TEST(time_temperature_and_direction_get_their_panels)
{
    ASSERT_STATUS(OVOID("run", CASES "creeping.yaml", CASES "creeping_load.csv", "--control",
                        "s11,g12", "--steps", "2", "--plot", "run.svg"),
                  0);
    ASSERT_CONTAINS(scratch_read("run.svg", NULL), ">time<");
    ASSERT_CONTAINS(scratch_read("run.svg", NULL), ">temperature<");
    ASSERT_STATUS(OVOID("compare", CASES "viscous.yaml", CASES "viscous_holds.csv", "--control",
                        "e11,g12", "--steps", "2", "--plot", "compare.svg"),
                  0);
    ASSERT_CONTAINS(scratch_read("compare.svg", NULL), ">time<");
    ASSERT_STATUS(OVOID("check", CASES "creeping.yaml", "--plot", "check.svg"), 0);
    ASSERT_CONTAINS(scratch_read("check.svg", NULL), "r-value by direction");
    ASSERT_CONTAINS(scratch_read("check.svg", NULL), "Yield stress by direction");
    ASSERT_CONTAINS(scratch_read("check.svg", NULL), ">temperature<");
}
END_TEST

/* The yield stress and the fall of the material, and then of isotropic hardening. */
static void read_turn(const char *report, const char *turn, double numbers[4])
{
    char *text = (char *)after(report, turn);
    for (int i = 0; i < 4; i++)
        numbers[i] = strtod(text, &text);
}

/* The pull ends at p = 0.0485 / 1.01. After it the centre lies at 2000 p, and the size is 300. */
START_TEST(linear_kinematic_hardening_turns_as_by_hand)
{
    const char *report =
        check_text(ELASTIC "yield_stress: 300\nkinematic: [{C: 2000, gamma: 0}]\n", NULL);
    double centre = 2000 * 0.0485 / 1.01, found[4];
    read_turn(report, "  reversal", found);
    ck_assert_double_eq_tol(found[0], centre - 304, 0.06);
    ck_assert_double_eq_tol(found[2], -centre - 304, 0.06);
    ck_assert(found[1] == 0 && found[3] == 0);
    ASSERT_CONTAINS(report, "The stress never falls");
    ck_assert(strstr(report, "  reversal") < strstr(report, "Worst plastic modulus"));
}
END_TEST

START_TEST(an_isotropic_material_turns_as_isotropic_hardening_does)
{
    const char *report = check_text(
        "elastic: {E: 200000, nu: 0.3, drop: 0.2, b: 50}\nanisotropy: {r0: 2, r45: 1, r90: 1.5}\n"
        "yield_stress: {table: [[300, 0], [500, 0.06], [470, 0.07], [520, 0.2]]}\n"
        "melting: {from: 0, at: 1000, m: 1}\nrate: {law: power, D: 1, n: 3}\n",
        "--temperature=500");
    const char *const turns[] = {"  reversal", "  reload at 45 degrees", "  reload at 90 degrees"};
    for (int i = 0; i < COUNT(turns); i++) {
        double found[4];
        read_turn(report, turns[i], found);
        ck_assert_double_eq_tol(found[0], found[2], 0.11);
        ck_assert_double_eq_tol(found[1], found[3], 0.3);
        if (i == 0)
            ck_assert_double_eq_tol(found[1], 15, 0.3);
    }
    ASSERT_CONTAINS(report, "Where the stress falls");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, linear_kinematic_hardening_turns_as_by_hand);
    tcase_add_test(tests, an_isotropic_material_turns_as_isotropic_hardening_does);
    tcase_add_test(tests, time_temperature_and_direction_get_their_panels);
    tcase_add_test(tests, one_steep_fall_in_a_long_table_is_found);
    tcase_add_test(tests, a_plateau_may_jump_but_a_level_end_is_a_limit_load);
    tcase_add_test(tests, a_tensile_curve_is_as_stable_as_it_looks);
    tcase_add_test(tests, a_power_law_is_softest_at_the_end_of_the_range);
    tcase_add_test(tests, each_temperature_is_judged_by_its_own_stiffness);
    tcase_add_test(tests, a_backstress_softens_where_its_gamma_has_risen);
    tcase_add_test(tests, the_dynamic_size_softens_faster);
    tcase_add_test(tests, a_fallen_modulus_and_a_ratio_move_the_bounds);
}
