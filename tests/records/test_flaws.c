/* Synthetic records that imitate laboratories' faults. Each comes out right, or its warning has
 * advice that makes it so. The right values are those that the records were made from. */
#include <stdio.h>

#include "fit/keys.h"
#include "fit/results.h"
#include "generator.h"

#define FAULTS SOURCE_DIR "/tests/records/faults/"
#define WARNING "ovoid: warning: "

static const OvoidConstants *fitted(Outcome fit)
{
    ASSERT_STATUS(fit, 0);
    scratch_write("fit.yaml", fit.output);
    return read_constants("fit.yaml");
}

static void assert_no_warning(Outcome fit)
{
    ck_assert_msg(!strstr(fit.messages, WARNING), "%s", strstr(fit.messages, WARNING));
}

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): a folder and a name make one argument */
static const struct {
    const char *arguments[3], *said;
    double young;     /* or 0 */
    double p, stress; /* of the tensile curve, or 0 */
} MENDED[] = {
    {{FAULTS "first_yield.csv"}, "where its first flow ends", 0, 0.002, 500},
    {{FAULTS "plateau.csv"}, "missed the proof stress", 0, 0.002, 360},
    {{FAULTS "gauge_off.csv"}, ":801: the test ends here", 0, 0, 0},
    {{FAULTS "last_row.csv", "--area=50", "--gauge=25"}, "leaving out the 1 row below", 0, 0, 0},
    {{FAULTS "noisy_strain.csv", "--area=20", "--gauge=25"}, "smoothed", 0, 0.002, 510},
    {{FAULTS "hot_compression.csv", "--table"}, "is a true one", 0, 0.8, 90},
    {{FAULTS "jump_in_neck.csv"}, "engineering ones after all", 0, 0.362, 896},
    {{FAULTS "stable_loop.csv"}, "1 stabilised loop", 190000, 0, 0},
    {{FAULTS "stable_loop_mean.csv"}, "1 stabilised loop", 70000, 0, 0},
};
/* NOLINTEND(bugprone-suspicious-missing-comma) */

START_TEST(each_fault_is_mended_without_a_warning)
{
    const char *const *word = MENDED[_i].arguments;
    Outcome fit = OVOID("fit", word[0], word[1], word[2]);
    const OvoidConstants *found = fitted(fit);
    assert_no_warning(fit);
    ASSERT_CONTAINS(fit.messages, MENDED[_i].said);
    ck_assert_double_lt(word_at(line_with(strstr(fit.messages, "error in"), ".csv"), ' ', 2), 2);
    if (MENDED[_i].stress > 0)
        ASSERT_NEAR(ovoid_constants_tension(found, MENDED[_i].p), MENDED[_i].stress, 0.01);
    if (MENDED[_i].young == 0)
        return;
    ASSERT_NEAR(found->young, MENDED[_i].young, 0.002);
    const char *line =
        line_with(OVOID("compare", "fit.yaml", word[0], "--repeat=300").output, "stress,");
    ck_assert_double_lt(word_at(line, ',', 3), 0.02 * word_at(line, ',', 4));
}
END_TEST

START_TEST(logged_cycles_give_the_hardening)
{
    Outcome fit =
        OVOID("fit", FAULTS "logged_cycles.csv", "--area=50", _i ? "--ignore=Cycle" : NULL);
    assert_no_warning(fit);
    ASSERT_CONTAINS(fit.messages, "191 cycles were not logged");
    ASSERT_NEAR(fitted(fit)->voce[0].q, 110, 0.01);
    ASSERT_NEAR(fitted(fit)->voce[0].b, 8, 0.01);
}
END_TEST

START_TEST(a_gauge_that_sticks_is_left_out)
{
    const OvoidConstants *found = fitted(OVOID("fit", FAULTS "sticking.csv"));
    ASSERT_NEAR(found->young, 100000, 0.03);
    ASSERT_NEAR(ovoid_constants_tension(found, 0.002), 404, 0.02);
}
END_TEST

/* The word after `option` in a warning. Warnings have to be the last lines. */
static const char *advised(Outcome fit, const char *option)
{
    static char word[100];
    ASSERT_CONTAINS(fit.messages, WARNING);
    const char *warnings = strstr(fit.messages, WARNING);
    for (const char *line = warnings; *line; line = strchr(line, '\n') + 1)
        ck_assert_int_eq(strncmp(line, WARNING, strlen(WARNING)), 0);
    ASSERT_CONTAINS(warnings, option);
    const char *start = strstr(warnings, option) + strlen(option) + 1;
    snprintf(word, sizeof word, "%.*s", (int)strcspn(start, " ,.)\n"), start);
    return word;
}

START_TEST(a_bowed_line_is_doubted_until_the_modulus_is_given)
{
    Outcome fit = OVOID("fit", FAULTS "bowed.csv");
    ck_assert_str_eq(advised(fit, "--hold"), "E=VALUE");
    ASSERT_CONTAINS(fit.messages, "not straight");
    const char *line = line_with(fit.messages, "from the elastic line");
    ck_assert_double_lt(69000 - word_at(line, ' ', 1), 2 * word_at(line, ' ', 2));
    assert_no_warning(OVOID("fit", FAULTS "bowed.csv", "--hold=E=69000"));
}
END_TEST

START_TEST(the_travel_of_a_machine_is_doubted_and_both_cures_work)
{
#define TRAVEL "fit", FAULTS "travel.csv", "--area=20", "--gauge=25"
    Outcome fit = OVOID(TRAVEL);
    ASSERT_CONTAINS(strstr(fit.messages, WARNING), "'Clip [mm]'");
    ck_assert_str_eq(advised(fit, "--modulus"), "E");
    Outcome cured[] = {OVOID(TRAVEL, "--column", advised(fit, "--column")),
                       OVOID(TRAVEL, "--modulus=200000")};
    for (int i = 0; i < COUNT(cured); i++) {
        assert_no_warning(cured[i]);
        ASSERT_NEAR(fitted(cured[i])->young, 200000, 0.01);
    }
    ASSERT_CONTAINS(OVOID(TRAVEL, "--ignore=Clip").messages, "less than any structural metal");
    ck_assert_ptr_null(strstr(OVOID(TRAVEL, "--no-prepare").messages, "--modulus"));
    ck_assert_ptr_null(strstr(OVOID(TRAVEL, "--hold=E=200000").messages, "--hold"));
    ASSERT_CONTAINS(OVOID(TRAVEL, "--area=8", "--column=extension=Clip").messages, "tungsten");
}
END_TEST

static const int HIDDEN[] = {4664, 814, 3500}; /* seeds of the generator */

START_TEST(a_bow_that_hides_in_the_noise_is_doubted)
{
    Truth truth = generate_record((uint64_t)HIDDEN[_i]);
    Outcome fit = OVOID("fit", "record.csv", "--area=20", "--gauge=25", "--table");
    ck_assert_double_lt(fitted(fit)->young, 0.95 * truth.young);
    ck_assert_str_eq(advised(fit, "--hold"), "E=VALUE");
}
END_TEST

/* The first strain is two standard deviations high, and the gauge was zeroed. */
START_TEST(a_noisy_first_row_does_not_move_the_zero)
{
    generate_record(2750);
    Outcome fit = OVOID("fit", "record.csv", "--area=20", "--gauge=25", "--table");
    ASSERT_CONTAINS(fit.messages, "smoothed");
    ck_assert_ptr_null(strstr(fit.messages, "not zeroed"));
}
END_TEST

/* A steel of 200 GPa in a machine that makes it look like aluminium. */
static void write_soft_machine(const char *titles, const char *more)
{
    scratch_write("a.csv", "");
    FILE *file = fopen("a.csv", "w");
    fprintf(file, "%s\n", titles);
    for (int i = -10; i < 50; i++) {
        double p = 0.001 * fmax(i, 0), stress = 250 + 25 * fmin(i, 0) - 200 * expm1(-10 * p);
        fprintf(file, "%.8g,%.8g%s\n", p + stress / 70000, stress, more);
    }
    fclose(file);
}

START_TEST(an_extension_that_may_be_the_crossheads_is_doubted)
{
#define SOFT "fit", "a.csv", "--area=1", "--gauge=1", "--as-is", "--isotropic=1"
    write_soft_machine("Extension (mm),Load (N)", "");
    ck_assert_str_eq(advised(OVOID(SOFT), "--modulus"), "E");
    Outcome steel = OVOID(SOFT, "--modulus=200000");
    assert_no_warning(steel);
    ASSERT_NEAR(fitted(steel)->voce[0].q, 200, 0.01);
    assert_no_warning(OVOID(SOFT, "--modulus=70000"));
    write_soft_machine("Extension (mm),Load (N),Crosshead (mm)", ",0");
    assert_no_warning(OVOID(SOFT));
}
END_TEST

START_TEST(a_gauge_that_comes_off_is_found_after_the_fit_too)
{
    const char *given = _i ? "--end=last" : "--no-prepare";
    Outcome fit = OVOID("fit", FAULTS "gauge_off.csv", given, "--isotropic=1");
    ck_assert_str_eq(advised(fit, "--last-line"), "801");
    ck_assert_ptr_null(strstr(strstr(fit.messages, WARNING), "crosshead"));
    assert_no_warning(
        OVOID("fit", FAULTS "gauge_off.csv", given, "--isotropic=1", "--last-line=801"));
}
END_TEST

/* Engineering measures of 300 + 400 (1 - exp(-8 p)), up to just before the highest force. Four rows
 * from `bad` on show a third of the stress. */
static void write_pull(const char *titles, int bad)
{
    scratch_write("a.csv", "");
    FILE *file = fopen("a.csv", "w");
    fprintf(file, "%s\n", titles);
    for (int i = -10; i < 200; i++) {
        double p = 0.001 * fmax(i, 0), stress = 300 + 30 * fmin(i, 0) - 400 * expm1(-8 * p);
        double strain = expm1(p + stress / 200000);
        fprintf(file, "%.8g,%.8g\n", strain,
                stress / (1 + strain) / (i >= bad && i < bad + 4 ? 3 : 1));
    }
    fclose(file);
}

START_TEST(a_few_rows_that_carry_the_error_are_named)
{
    write_pull("Engineering strain,Engineering stress", 150);
    Outcome fit = OVOID("fit", "a.csv", "--isotropic=1");
    ASSERT_CONTAINS(fit.messages, "a few rows");
    Outcome cured = OVOID("fit", "a.csv", "--isotropic=1", "--end", advised(fit, "--end"));
    assert_no_warning(cured);
    ASSERT_NEAR(fitted(cured)->voce[0].q, 400, 0.01);
}
END_TEST

START_TEST(plain_titles_on_an_engineering_curve_are_doubted)
{
    write_pull("Strain,Stress", 999);
    advised(OVOID("fit", "a.csv"), "--engineering");
    Outcome cured = OVOID("fit", "a.csv", "--engineering");
    assert_no_warning(cured);
    ASSERT_NEAR(fitted(cured)->voce[0].q, 400, 0.01);
}
END_TEST

START_TEST(a_missed_proof_stress_is_warned_of)
{
    Outcome fit = OVOID("fit", FAULTS "first_yield.csv", "--isotropic=1");
    ASSERT_CONTAINS(fit.messages, WARNING FAULTS "first_yield.csv: the model's proof stress is");
    ASSERT_CONTAINS(fit.messages, "but the test's is 50");
    ck_assert_ptr_null(strstr(strstr(fit.messages, WARNING), "--isotropic"));
}
END_TEST

START_TEST(a_table_is_advised_for_a_long_upper_yield_point)
{
    scratch_write(
        "a.csv",
        "e11,s11\n0,0\n0.0005,100\n0.001,200\n0.0015,300\n0.00225,450\n0.005,450\n0.008,330\n"
        "0.012,330\n0.02,335\n0.03,380\n0.04,420\n0.06,470\n0.08,500\n0.1,520\n");
    advised(OVOID("fit", "a.csv"), "--table");
    Outcome cured = OVOID("fit", "a.csv", "--table");
    assert_no_warning(cured);
    ASSERT_NEAR(ovoid_constants_tension(fitted(cured), 0.002), 450, 0.005);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_fault_is_mended_without_a_warning, 0, COUNT(MENDED));
    tcase_add_loop_test(tests, logged_cycles_give_the_hardening, 0, 2);
    tcase_add_test(tests, a_gauge_that_sticks_is_left_out);
    tcase_add_test(tests, a_bowed_line_is_doubted_until_the_modulus_is_given);
    tcase_add_test(tests, the_travel_of_a_machine_is_doubted_and_both_cures_work);
    tcase_add_loop_test(tests, a_gauge_that_comes_off_is_found_after_the_fit_too, 0, 2);
    tcase_add_loop_test(tests, a_bow_that_hides_in_the_noise_is_doubted, 0, COUNT(HIDDEN));
    tcase_add_test(tests, an_extension_that_may_be_the_crossheads_is_doubted);
    tcase_add_test(tests, a_noisy_first_row_does_not_move_the_zero);
    tcase_add_test(tests, a_few_rows_that_carry_the_error_are_named);
    tcase_add_test(tests, plain_titles_on_an_engineering_curve_are_doubted);
    tcase_add_test(tests, a_table_is_advised_for_a_long_upper_yield_point);
    tcase_add_test(tests, a_missed_proof_stress_is_warned_of);
}
