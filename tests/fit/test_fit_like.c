/* fit --like, on synthetic tests of metals that have the shape of sheet-steel, or nearly. */
#include "laboratory.h"
#include "results.h"
#include "support/suite.h"

#include <math.h>

#define REVERSAL CORNERS({0.05, 0, 0}, {-0.03, 0, 0}, {0.02, 0, 0})
#define CHABOCHE                                                                                   \
    "isotropic: [{Q: 150, b: 15}]\nkinematic: [{C: 50000, gamma: 400}, {C: 4000, gamma: 40}]\n"

/* Writes true.yaml. */
static const OvoidConstants *make_truth(const char *metal)
{
    scratch_write("metal.yaml", metal);
    ASSERT_STATUS(OVOID("card", "metal.yaml", "--like", "sheet-steel", "--yaml", "-o", "true.yaml"),
                  0);
    return read_constants("true.yaml");
}

static double turn_error(const char *material)
{
    write_experiment("turn.csv", (Experiment){"true.yaml", CORNERS({0.04, 0, 0}, {0.04, 0, 0.05})});
    const char *line = line_with(OVOID("compare", material, "turn.csv").output, "stress,");
    return word_at(line, ',', 3) / word_at(line, ',', 4);
}

START_TEST(one_reversal_and_a_held_shape_predict_a_turn)
{
    const OvoidConstants *truth =
        make_truth("elastic: {E: 200000, nu: 0.3}\nyield_stress: 250\n" CHABOCHE);
    write_experiment("reversal.csv", (Experiment){"true.yaml", REVERSAL, .noise = 1});
    Outcome fit = OVOID("fit", "reversal.csv", "--like", "sheet-steel", "-o", "like.yaml",
                        _i ? "--distortion" : NULL);
    ASSERT_STATUS(fit, 0);
    const OvoidConstants *found = read_constants("like.yaml");
    ck_assert_int_eq(found->backstress_count, 2);
    /* One reversal hardly shows C_d, so a pulled one may move by the spread of the pull. */
    ck_assert_double_eq_tol(found->distortion.c, truth->distortion.c,
                            (_i ? 0.25 : 0.01) * truth->distortion.c);
    ck_assert(_i || (found->distortion.gamma == 12.4 && found->key[0].alpha == 0.25 &&
                     found->key[1].normal[1] == 9.3));
    ck_assert_double_le(turn_error("like.yaml"), 0.015);
    ASSERT_CONTAINS(fit.messages, "three sheet steels");
    ck_assert_ptr_null(strstr(fit.messages, "warning"));
}
END_TEST

START_TEST(without_a_shape_the_reloadings_are_open)
{
    make_truth("elastic: {E: 200000, nu: 0.3}\nyield_stress: 250\n" CHABOCHE);
    write_experiment("reversal.csv", (Experiment){"true.yaml", REVERSAL, .noise = 1});
    Outcome fit = OVOID("fit", "reversal.csv", "-o", "round.yaml");
    ASSERT_CONTAINS(line_with(fit.messages, "  reversal  "), "settled");
    ASSERT_CONTAINS(fit.messages, "add these tests: reload at 45 degrees, reload at 90 degrees.");
    ASSERT_CONTAINS(fit.messages, "--like sheet-steel");
    ck_assert_double_ge(turn_error("round.yaml"), 0.03);
}
END_TEST

START_TEST(a_tensile_test_takes_the_backstresses_too)
{
    make_truth("elastic: {E: 200000, nu: 0.3}\nyield_stress: 300\nisotropic: [{Q: 300, b: 20}]\n");
    write_experiment("pull.csv", (Experiment){"true.yaml", CORNERS({0.1, 0, 0}), .noise = 0.5});
    Outcome fit =
        OVOID("fit", "pull.csv", "--like", "sheet-steel", "-o", "like.yaml", _i ? "--table" : NULL);
    ASSERT_STATUS(fit, 0);
    ASSERT_CONTAINS(fit.messages, "takes 2 backstresses and the distortion");
    ck_assert_double_le(turn_error("like.yaml"), 0.005);
}
END_TEST

START_TEST(the_held_distortion_follows_a_hot_curve_with_rate_and_anisotropy)
{
    const OvoidConstants *truth = make_truth(
        "elastic: {E: 200000, nu: 0.3}\nanisotropy: {r0: 1.8, r45: 1.3, r90: 2.1}\nyield_stress: "
        "{table: [[300, 0, 20], [500, 0.1, 20], [150, 0, 600], [250, 0.1, 600]]}\n"
        "rate: {law: power, D: 40, n: 5}\n");
    write_experiment("reversal.csv",
                     (Experiment){"true.yaml", CORNERS({0.05, 1, 0}, {-0.03, 2, 0}, {0.02, 3, 0}),
                                  .temperature = 20, .noise = 0.5});
    ASSERT_STATUS(OVOID("fit", "reversal.csv", "--start", "metal.yaml", "--like", "sheet-steel",
                        "-o", "like.yaml"),
                  0);
    const OvoidConstants *found = read_constants("like.yaml");
    const OvoidCurve *curve = ovoid_constants_curve(found, OVOID_DISTORTION_C, 0);
    ck_assert(curve && curve->count == 2 && found->tensile_curve);
    ck_assert_double_eq_tol(curve->value[0], 216, 1e-3);
    ck_assert_double_eq_tol(curve->value[1], 108, 1e-3);
    ck_assert_double_eq_tol(fmax(found->backstress[0].c, found->backstress[1].c),
                            truth->backstress[0].c, 0.05 * truth->backstress[0].c);
}
END_TEST

#define HOT_TABLE                                                                                  \
    "elastic: {E: 200000, nu: 0.3}\nyield_stress: {table: [[475, 0, -50], [725, 0.5, -50], "       \
    "[380, 0, 20], [580, 0.5, 20], [190, 0, 400], [290, 0.5, 400], [38, 0, 700], [58, 0.5, "       \
    "700]]}\n"

/* The flow stresses at p = 0.05 are 500, 400, 200 and 40. The tests are at 20, or at 20 and 210. */
START_TEST(new_backstresses_follow_the_flow_stress_where_no_test_was)
{
    bool is_like = _i & 1, has_two = _i & 2;
    make_truth(HOT_TABLE);
    write_experiment("cold.csv", (Experiment){"true.yaml", REVERSAL, .temperature = 20});
    write_experiment("warm.csv",
                     (Experiment){"true.yaml", REVERSAL, .temperature = has_two ? 210 : 20});
    Outcome fit = OVOID("fit", "cold.csv", "warm.csv", "--start", "metal.yaml", "-o", "fit.yaml",
                        is_like ? "--like" : NULL, "sheet-steel");
    ASSERT_STATUS(fit, 0);
    ASSERT_CONTAINS(fit.messages, "scaled with the start's flow stress");
    ck_assert_ptr_null(strstr(fit.messages, "warning"));
    const OvoidConstants *found = read_constants("fit.yaml");
    for (int i = 0; i < 2; i++) {
        const OvoidCurve *c = ovoid_constants_curve(found, OVOID_BACKSTRESS_C, i);
        ck_assert(c && c->count == 4 + has_two);
        const double *last_tested = &c->value[1 + has_two], flow = has_two ? 300 : 400;
        ck_assert_double_eq_tol(c->value[0] / c->value[1], 500.0 / 400, 1e-5);
        ck_assert_double_eq_tol(last_tested[1] / last_tested[0], 200 / flow, 1e-5);
        ck_assert_double_eq_tol(last_tested[2] / last_tested[0], 40 / flow, 1e-5);
    }
    write_experiment("hot.csv", (Experiment){"true.yaml", REVERSAL, .temperature = 700});
    const char *line = line_with(OVOID("compare", "fit.yaml", "hot.csv").output, "stress,");
    ck_assert_double_le(word_at(line, ',', 3) / word_at(line, ',', 4), 0.02);
}
END_TEST

START_TEST(a_start_that_should_heat_itself_is_warned_of)
{
    Outcome fit = OVOID(
        "fit", SOURCE_DIR "/docs/examples/impact/bar.csv", "--rate", "2000", "--temperature", "20",
        "--start", SOURCE_DIR "/docs/examples/impact/job.inp", "--hold", "all", "-o", "fit.yaml");
    ASSERT_CONTAINS(fit.messages, "warning: the deck has an adiabatic step");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, one_reversal_and_a_held_shape_predict_a_turn, 0, 2);
    tcase_add_test(tests, without_a_shape_the_reloadings_are_open);
    tcase_add_loop_test(tests, a_tensile_test_takes_the_backstresses_too, 0, 2);
    tcase_add_test(tests, the_held_distortion_follows_a_hot_curve_with_rate_and_anisotropy);
    tcase_add_loop_test(tests, new_backstresses_follow_the_flow_stress_where_no_test_was, 0, 4);
    tcase_add_test(tests, a_start_that_should_heat_itself_is_warned_of);
}
