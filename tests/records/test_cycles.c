/* Stabilised loops, and fatigue tests that log only some cycles. */
#include <stdio.h>
#include <stdlib.h>

#include "fit/keys.h"
#include "fit/laboratory.h"
#include "fit/results.h"
#include "generator.h"

/* Illustrative. It hardens over hundreds of cycles. */
static const Metal STEEL = {
    .young = 200000, .yield = 200, .q = {90}, .b = {0.5}, .c = {60000, 4000}, .gamma = {500, 40}};

static Fatigue cycling(double amplitude, long cycles, double spacing)
{
    return (Fatigue){.low = -amplitude,
                     .high = amplitude,
                     .period = 4,
                     .rows = 80,
                     .first_row = 21,
                     .cycles = cycles,
                     .spacing = spacing,
                     .first_cycle = 1};
}

static void write_loop(const char *file, double amplitude, int first_row)
{
    Fatigue fatigue = cycling(amplitude, 2000, 1);
    fatigue.first_cycle = fatigue.cycles;
    fatigue.first_row = first_row;
    write_fatigue(file, STEEL, fatigue);
}

static const OvoidConstants *fitted(Outcome fit)
{
    ASSERT_STATUS(fit, 0);
    ck_assert_msg(!strstr(fit.messages, "ovoid: warning:"), "%s",
                  strstr(fit.messages, "ovoid: warning:"));
    scratch_write("fit.yaml", fit.output);
    return read_constants("fit.yaml");
}

static double relative_error(Outcome fit, const char *test)
{
    return word_at(line_with(strstr(fit.messages, "error in"), test), ' ', 2) / 100;
}

static void assert_is_steel(const OvoidConstants *found, double fraction)
{
    ASSERT_NEAR(found->young, STEEL.young, 0.005);
    ASSERT_NEAR(found->yield_stress, STEEL.yield, fraction);
    ASSERT_NEAR(found->voce[0].q, STEEL.q[0], fraction);
    ASSERT_NEAR(found->voce[0].b, STEEL.b[0], fraction);
    ASSERT_NEAR(found->backstress[1].c, STEEL.c[0], fraction);
}

/* At a tip, part of the way down, near zero stress, at zero strain, and just before a tip. */
static const int STARTS[] = {20, 23, 27, 40, 57};

START_TEST(a_loop_gives_the_saturated_metal_wherever_it_starts)
{
    write_loop("a.csv", 0.01, STARTS[_i]);
    Outcome fit = OVOID("fit", "a.csv");
    const OvoidConstants *found = fitted(fit);
    ASSERT_CONTAINS(fit.messages, "Stabilised loops cannot determine");
    ck_assert_int_eq(found->voce_count, 0);
    ASSERT_NEAR(found->young, STEEL.young, 0.005);
    ASSERT_NEAR(found->yield_stress, STEEL.yield + STEEL.q[0], 0.01);
    ASSERT_NEAR(found->backstress[1].gamma, STEEL.gamma[0], 0.03);
}
END_TEST

/* The advice is followed, with the true material. */
START_TEST(compare_warns_of_cycles_that_it_does_not_run)
{
    Fatigue log = cycling(0.004, 200, 2);
    log.has_cycle = true;
    if (_i)
        write_fatigue("a.csv", STEEL, log);
    else
        write_loop("a.csv", 0.01, 20);
    char text[400];
    snprintf(text, sizeof text,
             "elastic: {E: %g, nu: 0.3}\nyield_stress: %g\nisotropic: [{Q: %g, b: %g}]\n"
             "kinematic: [{C: %g, gamma: %g}, {C: %g, gamma: %g}]\n",
             STEEL.young, STEEL.yield, STEEL.q[0], STEEL.b[0], STEEL.c[0], STEEL.gamma[0],
             STEEL.c[1], STEEL.gamma[1]);
    scratch_write("true.yaml", text);
    Outcome compare = OVOID("compare", "true.yaml", "a.csv");
    ASSERT_STATUS(compare, 0);
    ASSERT_CONTAINS(compare.messages, "ovoid: warning: a.csv:");
    ASSERT_CONTAINS(compare.messages, "--hold all");
    Outcome fit = OVOID("fit", "a.csv", "--start", "true.yaml", "--hold", "all");
    ck_assert_double_eq(fitted(fit)->yield_stress, STEEL.yield);
    ck_assert_double_lt(relative_error(fit, "a.csv"), 0.002);
    ASSERT_STATUS(OVOID("fit", "a.csv", "--start", EXAMPLES "strip_job.inp", "--hold", "all"), 0);
    ck_assert_ptr_null(
        strstr(OVOID("compare", CASES "steel.yaml", CASES "steel_cycles.csv").messages, "warning"));
}
END_TEST

START_TEST(loops_of_several_amplitudes_fit_beside_a_tensile_test)
{
    write_loop("a.csv", 0.005, 0);
    write_loop("b.csv", 0.012, 0);
    char text[12000];
    snprintf(text, sizeof text, "%s%s", scratch_read("a.csv", NULL),
             strchr(scratch_read("b.csv", NULL), '\n') + 1);
    scratch_write("both.csv", text);
    Outcome both = OVOID("fit", "both.csv");
    ASSERT_CONTAINS(both.messages, "2 stabilised loops");
    ASSERT_NEAR(fitted(both)->backstress[0].gamma, STEEL.gamma[1], 0.03);

    FILE *file = fopen("pull.csv", "w");
    Metal metal = STEEL;
    fputs("e11,s11\n", file);
    for (int i = 0; i <= 100; i++)
        fprintf(file, "%.9g,%.9g\n", 2e-5 * i * i, metal_strain(&metal, 2e-5 * i * i));
    fclose(file);
    Outcome fit = OVOID("fit", "a.csv", "b.csv", "pull.csv", "--leave-one-out");
    assert_is_steel(fitted(fit), 0.03);
    ck_assert_ptr_null(strstr(fit.messages, "cannot determine"));
    ck_assert_double_lt(word_at(line_with(strstr(fit.messages, "error in"), "a.csv"), ' ', 5), 3);
}
END_TEST

/* Of a file's lines, the header and those from `first` to `last`, which count from 1. */
static void append_lines(FILE *file, const char *name, int first, int last)
{
    const char *line = scratch_read(name, NULL);
    for (int number = 1; *line; number++, line = strchr(line, '\n') + 1)
        if (number == 1 ? ftell(file) == 0 : number >= first && number <= last)
            fwrite(line, 1, strcspn(line, "\n") + 1, file);
}

static void keep_lines(const char *name, int first, int last)
{
    FILE *file = fopen("part.csv", "w");
    append_lines(file, name, first, last);
    fclose(file);
}

static const char *notes_on(const char *name, const char *option)
{
    Outcome convert = OVOID("convert", name, "--prepare", option);
    ASSERT_STATUS(convert, 0);
    return convert.messages;
}

START_TEST(a_small_loop_may_follow_a_large_one)
{
    write_loop("a.csv", 0.005, 20);
    write_loop("b.csv", 0.003, 20);
    FILE *file = fopen("both.csv", "w");
    append_lines(file, "a.csv", 2, 81);
    append_lines(file, "b.csv", 2, 81);
    fclose(file);
    ASSERT_CONTAINS(notes_on("both.csv", NULL), "2 stabilised loops");
}
END_TEST

/* One branch, and a loop that stops short. */
START_TEST(part_of_a_loop_is_doubted)
{
    write_loop("a.csv", 0.008, 20);
    keep_lines("a.csv", 2, _i ? 42 : 72);
    ASSERT_CONTAINS(notes_on("part.csv", NULL), "warning: part.csv:2: the test starts under load");
    ck_assert_ptr_null(strstr(notes_on("part.csv", "--zero=0"), "warning"));
}
END_TEST

START_TEST(a_log_that_starts_at_its_first_tip_keeps_its_zero)
{
    Fatigue log = cycling(0.005, 1000, 2);
    log.has_cycle = true;
    log.strain_noise = 5e-6;
    write_fatigue("a.csv", STEEL, log);
    keep_lines("a.csv", 22, 9999);
    assert_is_steel(fitted(OVOID("fit", "part.csv")), 0.03);
}
END_TEST

START_TEST(a_log_without_its_first_cycles_or_their_numbers_is_doubted)
{
    Fatigue log = cycling(0.005, 1000, 2);
    log.first_row = 0;
    log.strain_noise = 5e-6;
    write_fatigue("a.csv", STEEL, log);
    keep_lines("a.csv", 82, 9999);
    ASSERT_CONTAINS(notes_on("part.csv", NULL), "warning: part.csv:2: the test starts under load");
}
END_TEST

START_TEST(gaps_without_a_clock_are_doubted)
{
    Fatigue log = cycling(0.005, 1000, 2);
    log.has_cycle = true;
    log.stress_noise = 0.5;
    write_fatigue("a.csv", STEEL, log);
    FILE *file = fopen("a.csv", "r+");
    fputs("Index", file); /* over "Cycle" */
    fclose(file);
    ASSERT_CONTAINS(strstr(notes_on("a.csv", NULL), "warning"), "--column cycle=TITLE");
    assert_is_steel(fitted(OVOID("fit", "a.csv", "--column=cycle=Index")), 0.03);
    log.spacing = 1;
    log.cycles = 100;
    write_fatigue("a.csv", STEEL, log);
    ck_assert_ptr_null(strstr(notes_on("a.csv", "--ignore=Cycle"), "warning"));
}
END_TEST

/* Over the last fifth of the test, the stresses in tension fall by a quarter. */
START_TEST(a_crack_is_doubted_and_the_advice_cures_it)
{
    scratch_write("a.csv", "Cycle,e11,s11\n");
    FILE *file = fopen("a.csv", "a");
    Metal metal = STEEL;
    for (int row = 0; row < 80 * 1000; row++) {
        int cycle = row / 80 + 1;
        double strain = 0.005 * asin(sin(M_PI * row / 40)) / M_PI_2,
               stress = metal_strain(&metal, strain);
        if (cycle < 3 || cycle % 100 == 0)
            fprintf(file, "%d,%.9g,%.9g\n", cycle, strain,
                    stress - fmax(stress, 0) * fmax(cycle - 800, 0) / 800);
    }
    fclose(file);
    const char *advice = strstr(notes_on("a.csv", NULL), "when a crack grows");
    ck_assert_ptr_nonnull(advice);
    char end[40];
    snprintf(end, sizeof end, "--end=%ld",
             strtol(strstr(advice, "--end") + strlen("--end"), NULL, 10));
    assert_is_steel(fitted(OVOID("fit", "a.csv", end)), 0.03);
}
END_TEST

/* The cycles are small beside the first loading, as where the stress stays tensile. */
START_TEST(small_cycles_after_a_long_pull_are_counted)
{
    Fatigue log = cycling(0.001, 8, 2);
    log.low += 0.04;
    log.high += 0.04;
    log.first_row = 0;
    log.has_cycle = true;
    write_fatigue("a.csv", STEEL, log);
    ASSERT_CONTAINS(notes_on("a.csv", NULL), "4 cycles were not logged");
}
END_TEST

START_TEST(a_log_of_peaks_shows_no_modulus)
{
    scratch_write("a.csv", "Cycle,e11,s11\n");
    FILE *file = fopen("a.csv", "a");
    Metal metal = STEEL;
    for (int tip = 0; tip < 1024; tip++) {
        int cycle = tip / 2 + 1;
        double strain = tip % 2 ? -0.005 : 0.005, stress = metal_strain(&metal, strain);
        if ((cycle & (cycle - 1)) == 0)
            fprintf(file, "%d,%g,%.9g\n", cycle, strain, stress);
    }
    fclose(file);
    ASSERT_CONTAINS(strstr(OVOID("fit", "a.csv").messages, "warning"), "--hold E=");
    const OvoidConstants *found = fitted(OVOID("fit", "a.csv", "--hold=E=200000"));
    ASSERT_NEAR(found->voce[0].q, STEEL.q[0], 0.03);
    ASSERT_NEAR(found->voce[0].b, STEEL.b[0], 0.03);
}
END_TEST

START_TEST(a_loop_that_runs_backwards_is_not_blamed_on_the_gauge)
{
    write_loop("a.csv", 0.008, 0);
    FILE *file = fopen("back.csv", "w");
    for (int line = 81; line > 1; line--)
        append_lines(file, "a.csv", line, line);
    fclose(file);
    ASSERT_CONTAINS(strstr(OVOID("fit", "back.csv", "--backstresses=1").messages, "warning"),
                    "clockwise");
}
END_TEST

static const struct {
    bool has_cycle, is_sine;
    long cycles, first_cycle;
    double spacing;
} LOGS[] = {{true, false, 10000, 1, 2},   {false, false, 10000, 1, 2}, {false, true, 10000, 1, 3},
            {true, false, 2000, 1, 1.02}, {true, false, 600, 1, 1},    {true, false, 3000, 5, 2}};

START_TEST(the_cycles_between_the_logged_ones_count)
{
    Fatigue fatigue = cycling(0.004, LOGS[_i].cycles, LOGS[_i].spacing);
    fatigue.has_cycle = LOGS[_i].has_cycle;
    fatigue.has_time = !fatigue.has_cycle;
    fatigue.is_sine = LOGS[_i].is_sine;
    fatigue.first_cycle = LOGS[_i].first_cycle;
    write_fatigue("a.csv", STEEL, fatigue);
    Outcome fit = OVOID("fit", "a.csv");
    assert_is_steel(fitted(fit), 0.03);
    ck_assert_double_lt(relative_error(fit, "a.csv"), 0.002);
}
END_TEST

/* A cycle in 8 s from the mean strain, at the times and with the number that are given. */
static void append_cycle(FILE *file, double start, double pace, int cycle, double scale, int rows)
{
    static const double strain[] = {0, 0.004, 0.008, 0.004, 0, -0.004, -0.008, -0.004};
    static const double stress[] = {300, 350, 380, -200, -300, -350, -380, 200};
    for (int i = 0; i < rows; i++)
        fprintf(file, "%g,%d,%g,%g\n", start + pace * i, cycle, scale * strain[i],
                scale * stress[i]);
}

static const struct {
    double start, pace, scale; /* of the second cycle */
    int first_rows;
    const char *ignored, *said;
} UNCOUNTED[] = {{28, 1, 1, 8, "cycle", "no whole number"},
                 {80, 2, 1, 8, "cycle", "the period differs"},
                 {80, 1, 3, 8, "cycle", "two unlike cycles"},
                 {80, 1, 1, 1, "time", "no whole cycle"}};

START_TEST(a_gap_that_cannot_be_counted_is_refused)
{
    scratch_write("old.yaml", "kept");
    FILE *file = fopen("a.csv", "w");
    fputs("time,cycle,e11,s11\n", file);
    append_cycle(file, 0, 1, 1, 1, UNCOUNTED[_i].first_rows);
    append_cycle(file, UNCOUNTED[_i].start, UNCOUNTED[_i].pace, 11, UNCOUNTED[_i].scale, 8);
    fclose(file);
    Outcome fit = OVOID("fit", "a.csv", "--zero=0", "--end=last", "--ignore", UNCOUNTED[_i].ignored,
                        "-o", "old.yaml");
    ASSERT_STATUS(fit, 2);
    ASSERT_CONTAINS(fit.messages, UNCOUNTED[_i].said);
    ck_assert_str_eq(scratch_read("old.yaml", NULL), "kept");
    ASSERT_CONTAINS(fit.messages, "give --ignore");
    ASSERT_STATUS(OVOID("convert", "a.csv", "--zero=0", "--ignore=time", "--ignore=cycle"), 0);
}
END_TEST

START_TEST(a_hold_is_no_gap_and_convert_warns_of_one)
{
    scratch_write(
        "a.csv",
        "time,e11,s11\n0,0,0\n1,0.001,200\n2,0.01,400\n602,0.01,340\n603,0,-320\n604,-0.01,-400\n"
        "605,0,320\n606,0.01,400\n1206,0.01,340\n1207,0,-320\n1208,-0.01,-400\n1209,0,320\n1210,0."
        "01,400\n");
    Outcome held = OVOID("convert", "a.csv", "--prepare");
    ASSERT_STATUS(held, 0);
    ck_assert_ptr_null(strstr(held.messages, "logged"));
    ASSERT_CONTAINS(OVOID("convert", SOURCE_DIR "/tests/records/faults/logged_cycles.csv",
                          "--area=50", "--prepare")
                        .messages,
                    "warning: " SOURCE_DIR
                    "/tests/records/faults/logged_cycles.csv: the result joins");
}
END_TEST

/* Keeps the cycles of a computed test whose numbers are powers of 3, or only the last. */
static void thin_out(const char *name, bool is_loop)
{
    const char *line = scratch_read(name, NULL);
    FILE *file = fopen(name, "w");
    for (long row = -1; *line; row++, line = strchr(line, '\n') + 1) {
        long cycle = row < 40 ? 1 : (row - 40) / 80 + 1;
        if (row < 0 || (is_loop ? cycle == 27 : 27 % cycle == 0))
            fwrite(line, 1, strcspn(line, "\n") + 1, file);
    }
    fclose(file);
}

static const struct {
    const char *more, *options[4];
    double temperature, angle;
} FEATURES[] = {
    {"rate: {law: power, D: 10, n: 4}\n", {"--start=true.yaml"}, 0, 0},
    {"anisotropy: {r0: 1.9, r45: 1.2, r90: 2.3}\n",
     {"--r-values=1.9,1.2,2.3", "--angle=45", "--hold=nu"},
     0,
     45},
    {"", {"--like=sheet-steel"}, 400, 0},
};

START_TEST(loops_and_gaps_go_with_the_other_features)
{
    char material[400];
    snprintf(material, sizeof material,
             "elastic: {E: 200000, nu: 0.3}\nyield_stress: 200\nisotropic: [{Q: 80, b: 10}]\n"
             "kinematic: [{C: 40000, gamma: 300}]\n%s",
             FEATURES[_i].more);
    scratch_write("true.yaml", material);
    Corner corner[55];
    for (int k = 0; k < COUNT(corner); k++)
        corner[k] = (Corner){k % 2 ? -0.008 : 0.008, 4 + 8.0 * k, 0};
    const char *const *options = FEATURES[_i].options;
    for (int is_loop = 0; is_loop < 2; is_loop++) {
        const char *name = is_loop ? "loop.csv" : "log.csv";
        write_experiment(name, (Experiment){"true.yaml", corner, COUNT(corner), FEATURES[_i].angle,
                                            FEATURES[_i].temperature, 0, NULL});
        thin_out(name, is_loop);
    }
    Outcome fit = OVOID("fit", "log.csv", "loop.csv", options[0], options[1], options[2]);
    ASSERT_STATUS(fit, 0);
    ASSERT_CONTAINS(fit.messages, "23 cycles were not logged");
    ASSERT_CONTAINS(fit.messages, "1 stabilised loop");
    ck_assert_double_lt(relative_error(fit, " all\n"), 0.02);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, compare_warns_of_cycles_that_it_does_not_run, 0, 2);
    tcase_add_loop_test(tests, a_loop_gives_the_saturated_metal_wherever_it_starts, 0,
                        COUNT(STARTS));
    tcase_add_test(tests, loops_of_several_amplitudes_fit_beside_a_tensile_test);
    tcase_add_loop_test(tests, the_cycles_between_the_logged_ones_count, 0, COUNT(LOGS));
    tcase_add_loop_test(tests, a_gap_that_cannot_be_counted_is_refused, 0, COUNT(UNCOUNTED));
    tcase_add_test(tests, a_small_loop_may_follow_a_large_one);
    tcase_add_loop_test(tests, part_of_a_loop_is_doubted, 0, 2);
    tcase_add_test(tests, a_log_that_starts_at_its_first_tip_keeps_its_zero);
    tcase_add_test(tests, a_log_without_its_first_cycles_or_their_numbers_is_doubted);
    tcase_add_test(tests, gaps_without_a_clock_are_doubted);
    tcase_add_test(tests, small_cycles_after_a_long_pull_are_counted);
    tcase_add_test(tests, a_crack_is_doubted_and_the_advice_cures_it);
    tcase_add_test(tests, a_log_of_peaks_shows_no_modulus);
    tcase_add_test(tests, a_loop_that_runs_backwards_is_not_blamed_on_the_gauge);
    tcase_add_test(tests, a_hold_is_no_gap_and_convert_warns_of_one);
    tcase_add_loop_test(tests, loops_and_gaps_go_with_the_other_features, 0, COUNT(FEATURES));
}
