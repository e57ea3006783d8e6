/* Fits to other people's measurements of two steels. */
#include "results.h"
#include "support/suite.h"

#include <math.h>
#include <stdio.h>

#define S355 DATA_DIR "/s355/"
#define DP780 DATA_DIR "/dp780/"

static const char *const CYCLIC[] = {S355 "example_1.csv", S355 "example_2.csv"};
static const char *const SHEET[] = {DP780 "reload_45.csv", DP780 "reload_90.csv",
                                    DP780 "reversal_large.csv", DP780 "reversal_small.csv"};

enum {
    RMS = 1,
    RELATIVE = 2,
    LEFT_OUT = 5
};

static double reported(Outcome fit, const char *test, int column)
{
    ASSERT_STATUS(fit, 0);
    return word_at(line_with(strstr(fit.messages, "error in"), test), ' ', column);
}

/* The published constants have phi = 6.42 % on the first test, and 6.72 % on both. */
START_TEST(the_relative_error_is_the_published_measure)
{
    Outcome held = OVOID("fit", CYCLIC[0], CYCLIC[1], "--hold",
                         "E=185115,yield_stress=255.416,Q1=91.727,b1=9.595", "--hold",
                         "C1=1761.991,gamma1=3.549,C2=17430.519,gamma2=157.279");
    ck_assert_double_eq(reported(held, "example_1", RELATIVE), 6.42);
    ck_assert_double_eq(reported(held, " all\n", RELATIVE), 6.72);
}
END_TEST

START_TEST(s355_is_fitted_at_least_as_well_as_published)
{
    Outcome fit = OVOID("fit", CYCLIC[0], CYCLIC[1], "--backstresses", "2");
    ck_assert_double_le(reported(fit, " all\n", RELATIVE), 6.72);
    /* The first slopes are about 220000 and 200000. */
    ck_assert_double_eq_tol(word_at(line_with(fit.messages, "from the elastic line"), ' ', 1),
                            210000, 15000);
    ck_assert_double_le(reported(fit, " all\n", RELATIVE), 5.5);
    const char *landmarks = strstr(fit.messages, "model  test");
    for (int t = 0; t < COUNT(CYCLIC); t++) {
        const char *line = line_with(landmarks, CYCLIC[t]);
        ck_assert_double_eq_tol(word_at(line, ' ', 3), word_at(line, ' ', 2),
                                0.05 * word_at(line, ' ', 2));
    }
    ck_assert_ptr_null(strstr(fit.messages, "warning"));
}
END_TEST

/* Over the rows as they are, by `compare`. */
static double plain_rms(const char *material)
{
    double sum = 0;
    for (int t = 0; t < COUNT(SHEET); t++) {
        const char *line = line_with(OVOID("compare", material, SHEET[t]).output, "stress,");
        sum += pow(word_at(line, ',', 3), 2);
    }
    return sqrt(sum / COUNT(SHEET));
}

START_TEST(distortion_cuts_the_error_of_dp780)
{
    Outcome round = OVOID("fit", SHEET[0], SHEET[1], SHEET[2], SHEET[3], "--backstresses", "3",
                          "-o", "round.yaml");
    Outcome shaped = OVOID("fit", SHEET[0], SHEET[1], SHEET[2], SHEET[3], "--backstresses", "3",
                           "--distortion", "--leave-one-out", "-o", "shaped.yaml");
    printf("%s", strstr(shaped.messages, "error in"));
    ck_assert_double_le(reported(shaped, " all\n", RMS), 39);
    ck_assert_double_le(reported(shaped, " all\n", LEFT_OUT), 66);
    ck_assert_double_le(reported(shaped, " all\n", RMS), 0.7 * reported(round, " all\n", RMS));
    ck_assert_double_le(plain_rms("shaped.yaml"), 0.7 * plain_rms("round.yaml"));
    ck_assert_ptr_null(strstr(OVOID("check", "shaped.yaml").output, "NOT UNIQUE"));
}
END_TEST

/* A shape that is left free misses this test by a fifth of its stress. */
START_TEST(the_shape_stays_sane_without_the_45_degree_test)
{
    Outcome fit = OVOID("fit", SHEET[1], SHEET[2], SHEET[3], "--backstresses", "3", "--distortion",
                        "-o", "shaped.yaml");
    ASSERT_STATUS(fit, 0);
    ASSERT_CONTAINS(fit.messages, "add these tests: reload at 45 degrees.");
    ASSERT_CONTAINS(fit.messages, "ovoid: warning: sharpness ends on its bound of -1");
    const char *line = line_with(OVOID("compare", "shaped.yaml", SHEET[0]).output, "stress,");
    ck_assert_double_le(word_at(line, ',', 3), 0.08 * word_at(line, ',', 4));
}
END_TEST

START_TEST(reversals_and_a_held_shape_predict_the_reloadings)
{
    Outcome fit = OVOID("fit", SHEET[2], SHEET[3], "--like", "sheet-steel", "-o", "like.yaml");
    ASSERT_STATUS(fit, 0);
    const double allowed[] = {40, 80};
    for (int t = 0; t < 2; t++) {
        const char *line = line_with(OVOID("compare", "like.yaml", SHEET[t]).output, "stress,");
        printf("%s, from the reversals: %.1f\n", SHEET[t], word_at(line, ',', 3));
        ck_assert_double_le(word_at(line, ',', 3), allowed[t]);
    }
}
END_TEST

START_TEST(with_like_each_test_is_predicted_better_than_by_von_mises)
{
    Outcome round = OVOID("fit", SHEET[0], SHEET[1], SHEET[2], SHEET[3], "--backstresses", "3",
                          "--leave-one-out");
    Outcome like = OVOID("fit", SHEET[0], SHEET[1], SHEET[2], SHEET[3], "--leave-one-out", "--like",
                         "sheet-steel", _i ? "--distortion" : NULL);
    printf("%s", strstr(like.messages, "error in"));
    for (int t = 0; t < COUNT(SHEET); t++)
        ck_assert_double_lt(reported(like, SHEET[t], LEFT_OUT),
                            reported(round, SHEET[t], LEFT_OUT));
}
END_TEST

void add_tests(TCase *tests)
{
    skip_without_data("s355");
    skip_without_data("dp780");
    tcase_add_test(tests, the_relative_error_is_the_published_measure);
    tcase_add_test(tests, s355_is_fitted_at_least_as_well_as_published);
    tcase_add_test(tests, distortion_cuts_the_error_of_dp780);
    tcase_add_test(tests, the_shape_stays_sane_without_the_45_degree_test);
    tcase_add_test(tests, reversals_and_a_held_shape_predict_the_reloadings);
    tcase_add_loop_test(tests, with_like_each_test_is_predicted_better_than_by_von_mises, 0, 2);
}
