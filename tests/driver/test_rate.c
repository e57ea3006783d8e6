/* Time and temperature at a material point, against closed forms. */
#include "run_text.h"
#include "support/suite.h"

#include <math.h>

#define PERFECT ELASTIC "yield_stress: 200\n"
#define NORTON PERFECT "rate: {law: norton, K: 400, n: 5}\n"

static const char *const LAWS[] = {
    PERFECT "rate: {law: power, D: 2, n: 4}\n",
    PERFECT "rate: {law: johnson-cook, C: 0.02, reference: 0.001}\n",
    PERFECT "rate: {law: ratio, table: [[1, 0], [1.2, 0.1], [1.5, 10]]}\n", NORTON};

static double steady_stress(int law, double rate)
{
    double ratio = rate < 0.1 ? 1 + 2 * rate : 1.2 + 0.3 * (fmin(rate, 10) - 0.1) / 9.9;
    double stresses[] = {200 * (1 + pow(rate / 2, 0.25)),
                         200 * (1 + 0.02 * log(fmax(rate / 0.001, 1))), 200 * ratio,
                         200 + 400 * pow(rate, 0.2)};
    return stresses[law];
}

/* ---- Time ---- */

START_TEST(steady_flow_obeys_each_law_after_each_change_of_rate)
{
    static const double rates[] = {1e-2, 1e-5, 50, 1};
    char path[256] = "e11,time\n";
    double time = 0;
    for (int i = 0; i < COUNT(rates); i++) {
        time += 0.1 / rates[i];
        snprintf(path + strlen(path), sizeof path - strlen(path), "%g,%.17g\n", 0.1 * (i + 1),
                 time);
        for (int steps = 0; steps <= 20; steps += 20)
            ck_assert_double_eq_tol(last_number(run_text(LAWS[_i], path, steps, NULL), "s11"),
                                    steady_stress(_i, rates[i]), 1e-3);
    }
}
END_TEST

START_TEST(a_given_rate_is_that_of_the_equivalent_strain)
{
    const char *tension = run_text(LAWS[_i], "e11\n0.1\n", 0, "--rate=0.5");
    ck_assert_double_eq_tol(last_number(tension, "s11"), steady_stress(_i, 0.5), 1e-3);
    ck_assert_double_eq_tol(last_number(tension, "time"), 0.2, 1e-10);
    const char *torsion = run_text(LAWS[_i], "g12\n0.1\n", 20, "--rate=0.5");
    ck_assert_double_eq_tol(sqrt(3) * last_number(torsion, "s12"), steady_stress(_i, 0.5), 1e-3);
    const char *biaxial = run_text(LAWS[_i], "e11,e22\n0.1,0.1\n", 20, "--rate=0.5");
    ck_assert_double_eq_tol(last_number(biaxial, "time"), 0.4, 1e-10);
}
END_TEST

/* With hardening H, the plastic share of a steady strain rate is E / (E + H). */
START_TEST(a_stress_is_reached_at_a_given_strain_rate)
{
    const char *curve = run_text(NORTON "isotropic: [{H: 2000}]\n", "s11\n500\n", 0, "--rate=0.01");
    double p = (500 - steady_stress(3, 0.01 / 1.01)) / 2000;
    ck_assert_double_eq_tol(last_number(curve, "p"), p, 1e-6);
    ck_assert_double_eq_tol(last_number(curve, "time"), last_number(curve, "e11") / 0.01, 1e-8);
    const char *messages = try_text(NORTON, "s11\n500\n", 0, "--rate=0.01").messages;
    ASSERT_CONTAINS(messages, "cannot carry s11 = 500. It reached s11 = 359.24");
    ck_assert_ptr_null(strstr(messages, "jumps"));
    ASSERT_CONTAINS(try_text(NORTON, "s11\n1500\n", 0, "--rate=1").messages,
                    "cannot carry s11 = 1500. It reached s11 = 600");
}
END_TEST

START_TEST(a_rate_of_zero_is_the_material_without_its_law)
{
    const char *path = "e11,g12\n0.01,0\n0.01,0.01\n";
    ck_assert_str_eq(run_text(LAWS[_i], path, 0, "--rate=0"), run_text(PERFECT, path, 0, NULL));
}
END_TEST

/* The first row takes no time. Then the overstress v obeys dv/dt = -E (v / K)^5. */
START_TEST(relaxation_follows_its_closed_form_over_twelve_decades)
{
    Numbers curve = numbers_parse(run_text(NORTON, "e11,time\n0.003,0\n0.003,1e9\n", 0, NULL));
    ck_assert_double_eq_tol(numbers_at(&curve, 0, "s11"), 600, 1e-8);
    for (int i = 1; i < curve.rows; i++) {
        double time = numbers_at(&curve, i, "time");
        ck_assert_double_eq_tol(numbers_at(&curve, i, "s11"),
                                200 + 400 * pow(1 + 4 * 2e5 / 400 * time, -0.25), 2e-3 * 200);
    }
    ck_assert_double_eq(numbers_at(&curve, -1, "time"), 1e9);
    ck_assert_int_lt(curve.rows, 3000);
    numbers_free(&curve);
}
END_TEST

START_TEST(creep_is_steady_without_hardening)
{
    const char *curve = run_text(NORTON, "s11,time\n240,0\n240,3600\n", _i, NULL);
    ck_assert_double_eq_tol(last_number(curve, "p"), 1e-5 * 3600, 1e-9);
    Outcome outcome = try_text(NORTON, "s11,time\n400,0\n400,3600\n", 0, NULL);
    ASSERT_STATUS(outcome, 1);
    ASSERT_CONTAINS(outcome.messages, "cannot carry s11 = 400 for so long");
}
END_TEST

/* On the plateau, 1 + C ln(rate / reference) = 202 / 200. A load that comes slowly has to wait
 * there for at least the reference rate. */
START_TEST(a_plateau_is_crossed_at_johnson_cooks_rate)
{
    const char *material =
        ELASTIC "yield_stress: {table: [[200, 0], [200, 0.01], [190, 0.015], [300, 0.1]]}\n"
                "rate: {law: johnson-cook, C: 0.01, reference: 0.001}\n";
    const char *held = run_text(material, "s11,time\n202,0\n202,3\n", _i, NULL);
    ck_assert_double_eq_tol(last_number(held, "p"), 3e-3 * exp(1), 1e-8);
    const char *slow = run_text(material, "s11,time\n199.999,1\n200.001,11\n", 0, NULL);
    ck_assert_double_eq_tol(last_number(slow, "p"), 5e-3, 1e-5);
    const char *through = run_text(material, "s11,time\n245,1e5\n", _i, NULL);
    ck_assert_double_eq_tol(last_number(through, "p"), 0.0575, 1e-8);
}
END_TEST

/* The overstress is gone after a tenth of the row, which a step's end and middle do not show. */
START_TEST(own_steps_find_the_creep_at_the_start_of_an_unloading)
{
    const char *curve = run_text(NORTON, "s11,time\n240,0\n-160,6000\n", 0, NULL);
    ck_assert_double_eq_tol(last_number(curve, "p"), 1e-5 * 600 / 6, 5e-3 * 1e-3);
}
END_TEST

/* ---- Temperature ---- */

#define WARM "elastic: {E: {temperature: [0, 500], value: [200000, 100000]}, nu: 0.3}\n"

START_TEST(elasticity_is_in_total_form)
{
    const char *material = WARM "yield_stress: 1000\n";
    ck_assert_double_eq_tol(
        last_number(run_text(material, "e11,temperature\n0.001,0\n0.001,250\n", _i, NULL), "s11"),
        150, 1e-8);
    ck_assert_double_eq_tol(
        last_number(run_text(material, "s11,temperature\n100,0\n100,900\n", _i, NULL), "e11"), 1e-3,
        1e-13);
    const char *constant = run_text(material, "e11\n0.001\n", _i, "--temperature=250");
    ck_assert_double_eq_tol(last_number(constant, "s11"), 150, 1e-8);
    ck_assert_double_eq(last_number(constant, "temperature"), 250);
}
END_TEST

START_TEST(own_steps_find_a_narrow_dip_in_strength)
{
    const char *material = ELASTIC
        "yield_stress: {temperature: [0, 100, 110, 120, 900], value: [400, 400, 150, 400, 400]}\n";
    const char *path =
        _i ? "e11,temperature\n0.0015,800\n0.0015,0\n" : "e11,temperature\n0.0015,0\n0.0015,800\n";
    ck_assert_double_eq_tol(last_number(run_text(material, path, 0, NULL), "s11"), 150, 1e-6);
}
END_TEST

#define ANNEALING PERFECT "isotropic: [{H: 1000}]\nkinematic: [{C: 9000, gamma: 0}]\nanneal: 700\n"

START_TEST(annealing_takes_the_hardening_away_until_it_cools)
{
    Outcome outcome = try_text(
        ANNEALING, "e11,temperature\n0.022,20\n0.022,700\n0.03,750\n0.03,20\n0.051,20\n", _i, NULL);
    ASSERT_STATUS(outcome, 0);
    ck_assert_str_eq(outcome.messages, "");
    Numbers curve = numbers_parse(outcome.output);
    for (int i = 0; i < curve.rows; i++) {
        if (numbers_at(&curve, i, "temperature") <= 700)
            continue;
        ck_assert_double_eq(numbers_at(&curve, i, "p"), 0);
        ck_assert_double_eq_tol(numbers_at(&curve, i, "s11"), 200, 1e-6);
    }
    ck_assert_double_eq_tol(numbers_at(&curve, -1, "s11"), 400, 1e-6);
    ck_assert_double_eq_tol(numbers_at(&curve, -1, "p"), 0.02, 1e-10);
    numbers_free(&curve);
}
END_TEST

START_TEST(heating_under_load_ends_where_the_strength_does)
{
    const char *path = "s11,temperature\n250,0\n250,2000\n";
    Outcome outcome = try_text(ANNEALING, path, _i, NULL);
    ASSERT_STATUS(outcome, 1);
    ck_assert_double_eq_tol(last_number(outcome.output, "temperature"), 700, 0.01);
    outcome = try_text(ELASTIC "yield_stress: 1000\nmelting: {from: 0, at: 1000, m: 2}\n", path, _i,
                       NULL);
    ASSERT_STATUS(outcome, 1);
    ASSERT_CONTAINS(outcome.messages, "at temperature 866.02");
    outcome = try_text(
        ELASTIC
        "yield_stress: {table: [[200, 0], [201, 1e-5], [202, 2e-5], [300, 0.1]]}\nanneal: 700\n",
        path, _i, NULL);
    ASSERT_CONTAINS(outcome.messages, "cannot carry");
}
END_TEST

/* ---- Columns and options ---- */

#define BOTH WARM "yield_stress: 200\nrate: {law: norton, K: 400, n: 5}\n"

START_TEST(a_missing_column_is_refused_with_its_option)
{
    Outcome outcome = try_text(BOTH, "e11,temperature\n0.01,20\n", 0, NULL);
    ASSERT_STATUS(outcome, 2);
    ASSERT_CONTAINS(outcome.messages, "--rate");
    ck_assert_str_eq(outcome.output, "");
    outcome = try_text(BOTH, "e11,time\n0.01,20\n", 0, NULL);
    ASSERT_STATUS(outcome, 2);
    ASSERT_CONTAINS(outcome.messages, "--temperature");
    ASSERT_CONTAINS(try_text(BOTH, "e11\n0.01\n", 0, NULL).messages, "or --rate, too");
    ASSERT_STATUS(try_text(BOTH, "e11,temperature\n0.01,20\n", 0, "--rate=-1"), 2);
    ASSERT_STATUS(try_text(BOTH, "e11,time,temperature\n0.01,2,20\n0.02,1,20\n", 0, NULL), 2);
}
END_TEST

START_TEST(only_a_material_that_needs_a_column_has_it)
{
    const char *path = "temperature,e11,time\n20,0.01,5\n";
    ASSERT_CONTAINS(run_text(PERFECT, path, 1, NULL), ",p,alpha\n");
    ASSERT_CONTAINS(run_text(NORTON, path, 1, NULL), ",p,alpha,time\n");
    ASSERT_CONTAINS(run_text(ANNEALING, path, 1, NULL), ",p,alpha,temperature\n");
    ASSERT_CONTAINS(run_text(BOTH, path, 1, NULL), ",p,alpha,time,temperature\n");

    Outcome outcome = try_text(BOTH, path, 1, "--rate=1");
    ASSERT_CONTAINS(outcome.messages, "--rate has no effect");
    ck_assert_double_eq(last_number(outcome.output, "time"), 5);
    ck_assert_double_eq(last_number(run_text(BOTH, path, 1, "--repeat=3"), "time"), 15);
}
END_TEST

START_TEST(a_row_that_had_no_time_to_flow_is_pointed_out)
{
    ASSERT_CONTAINS(try_text(NORTON, "e11,time\n0.002,1\n0.004,1\n", 0, NULL).messages,
                    "path.csv:3: row 2 takes no time");
    ASSERT_CONTAINS(try_text(BOTH, "e11,temperature\n0.01,400\n0.01,20\n", 0, "--rate=1").messages,
                    "row 2 takes no time");
    ck_assert_str_eq(
        try_text(NORTON, "e11,time\n0.0005,0\n0.004,1\n0.004,1\n0.003,1\n", 0, NULL).messages, "");
}
END_TEST

START_TEST(the_output_replays_as_a_curve)
{
    scratch_write(
        "curve.csv",
        run_text(BOTH, "e11,time,temperature\n0.01,1,20\n0.01,50,400\n0,60,100\n", 0, NULL));
    ASSERT_STATUS(OVOID("compare", "material.yaml", "curve.csv", "--steps=1", "--tol=1e-7"), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, steady_flow_obeys_each_law_after_each_change_of_rate, 0,
                        COUNT(LAWS));
    tcase_add_loop_test(tests, a_given_rate_is_that_of_the_equivalent_strain, 0, COUNT(LAWS));
    tcase_add_test(tests, a_stress_is_reached_at_a_given_strain_rate);
    tcase_add_loop_test(tests, a_rate_of_zero_is_the_material_without_its_law, 0, COUNT(LAWS));
    tcase_add_test(tests, relaxation_follows_its_closed_form_over_twelve_decades);
    tcase_add_loop_test(tests, creep_is_steady_without_hardening, 0, 2);
    tcase_add_loop_test(tests, a_plateau_is_crossed_at_johnson_cooks_rate, 0, 2);
    tcase_add_test(tests, own_steps_find_the_creep_at_the_start_of_an_unloading);
    tcase_add_loop_test(tests, elasticity_is_in_total_form, 0, 2);
    tcase_add_loop_test(tests, own_steps_find_a_narrow_dip_in_strength, 0, 2);
    tcase_add_loop_test(tests, annealing_takes_the_hardening_away_until_it_cools, 0, 2);
    tcase_add_loop_test(tests, heating_under_load_ends_where_the_strength_does, 0, 2);
    tcase_add_test(tests, a_missing_column_is_refused_with_its_option);
    tcase_add_test(tests, only_a_material_that_needs_a_column_has_it);
    tcase_add_test(tests, a_row_that_had_no_time_to_flow_is_pointed_out);
    tcase_add_test(tests, the_output_replays_as_a_curve);
}
