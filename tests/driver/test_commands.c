/* The command line, and what run, compare and check write. */
#include "numbers.h"
#include "ovoid.h"
#include "support/command.h"
#include "support/suite.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define ELASTIC "elastic: {E: 200000, nu: 0.3}\nyield_stress: 250\n"

static const char STEEL[] = CASES "steel.yaml";
static const char *const COMMANDS[] = {"run", "compare", "check", "probe"};

/* ---- The command line ---- */

START_TEST(help_and_version_go_to_standard_output)
{
    Outcome overview = OVOID("--help"), help = OVOID(COMMANDS[_i], "--help");
    ASSERT_STATUS(overview, 0);
    ASSERT_STATUS(help, 0);
    ASSERT_CONTAINS(overview.output, COMMANDS[_i]);
    ASSERT_CONTAINS(help.output, "--plot FILE");
    ck_assert_str_eq(help.messages, "");
    ck_assert(strcmp(OVOID("help", COMMANDS[_i]).output, help.output) == 0);
    ck_assert_str_eq(OVOID("--version").output, "ovoid " OVOID_VERSION "\n");
    ASSERT_STATUS(OVOID_WITH((Setting){.output = "/dev/full"}, COMMANDS[_i], "--help"), 1);
}
END_TEST

static const struct {
    const char *message, *words[8];
} MISUSES[] = {
    {"no command", {NULL}},
    {"'walk' is not a command", {"walk"}},
    {"run needs MATERIAL PATH", {"run", STEEL}},
    {"'more' is one too many", {"run", STEEL, "path.csv", "more"}},
    {"'--speed' is not one of its options", {"run", STEEL, "path.csv", "--speed"}},
    {"'-x' is not one of its options", {"run", "-x", STEEL, "path.csv"}},
    {"'--steps' needs a value", {"run", STEEL, "path.csv", "--steps"}},
    {"takes no value", {"run", STEEL, "path.csv", "--help=me"}},
    {"--steps is '0'", {"run", STEEL, "path.csv", "--steps", "0"}},
    {"--steps is '1.5'", {"run", STEEL, "path.csv", "--steps=1.5"}},
    {"--steps is '99999999999'", {"run", STEEL, "path.csv", "--steps", "99999999999"}},
    {"--tol is 'nan'", {"compare", STEEL, "path.csv", "--tol", "nan"}},
    {"--output is empty", {"run", STEEL, "path.csv", "-o", ""}},
    {"would be replaced", {"run", STEEL, "path.csv", "-o", "./path.csv"}},
    {"the same file", {"run", STEEL, "path.csv", "-o", "a.svg", "--plot", "./a.svg"}},
    {"absent.yaml", {"check", "absent.yaml", "-o", "old.csv"}},
    {"absent.csv", {"run", STEEL, "absent.csv", "-o", "old.csv"}},
    {"nothing to compare", {"compare", STEEL, "path.csv", "-o", "old.csv"}},
    {"turn.csv:3: row 2: the angle changes", {"run", STEEL, "turn.csv", "-o", "old.csv"}},
};

START_TEST(misuse_gives_status_2_and_changes_no_file)
{
    scratch_write("path.csv", "e11\n0.01\n");
    scratch_write("turn.csv", "angle,e11\n0,0.01\n45,0.01\n");
    scratch_write("old.csv", "old");
    Outcome outcome = command_execute((Setting){0}, MISUSES[_i].words);
    ASSERT_STATUS(outcome, 2);
    ASSERT_CONTAINS(outcome.messages, MISUSES[_i].message);
    ck_assert_str_eq(outcome.output, "");
    ck_assert_str_eq(scratch_read("old.csv", NULL), "old");
    ck_assert_str_eq(scratch_read("path.csv", NULL), "e11\n0.01\n");
    ck_assert_int_eq(scratch_count(), 3);
}
END_TEST

START_TEST(a_failed_write_is_a_failure)
{
    scratch_write("path.csv", "e11,s11\n0.01,400\n");
    const char *path = strcmp(COMMANDS[_i], "check") == 0 ? NULL : "path.csv";
    ASSERT_STATUS(OVOID_WITH((Setting){.output = "/dev/full"}, COMMANDS[_i], STEEL, path), 1);
    ASSERT_STATUS(OVOID_WITH((Setting){.closed_pipe = true}, COMMANDS[_i], STEEL, path), 1);
    scratch_write("old.csv", "old");
    Setting small = {.file_size_limit = 50};
    ASSERT_STATUS(OVOID_WITH(small, COMMANDS[_i], "-o", "old.csv", STEEL, path), 1);
    ck_assert_str_eq(scratch_read("old.csv", NULL), "old");
}
END_TEST

/* Would take days, if it went on. */
START_TEST(a_closed_pipe_ends_a_long_run)
{
    scratch_write("path.csv", "e11\n0.01\n-0.01\n");
    Setting closed = {.closed_pipe = true};
    ASSERT_STATUS(OVOID_WITH(closed, "run", STEEL, "path.csv", "--repeat", "1000000000"), 1);
}
END_TEST

/* ---- run ---- */

START_TEST(run_writes_a_line_for_each_increment)
{
    scratch_write("-path.csv", "e11,s11\n0.001,\n,100\n");
    Outcome outcome = OVOID("run", "--steps", "2", "--", STEEL, "-path.csv");
    ASSERT_STATUS(outcome, 0);
    ck_assert_str_eq(outcome.messages, "");
    ck_assert_str_eq(outcome.output, "row,e11,e22,e33,g12,g13,g23,s11,s22,s33,s12,s13,s23,p,alpha\n"
                                     "1,0.0005,-0.00015,-0.00015,0,0,0,100,0,0,0,0,0,0,0\n"
                                     "1,0.001,-0.0003,-0.0003,0,0,0,200,0,0,0,0,0,0,0\n"
                                     "2,0.00075,-0.000225,-0.000225,0,0,0,150,0,0,0,0,0,0,0\n"
                                     "2,0.0005,-0.00015,-0.00015,0,0,0,100,0,0,0,0,0,0,0\n");
}
END_TEST

START_TEST(repeat_keeps_the_state_and_the_row_numbers)
{
    scratch_write("material.yaml", ELASTIC);
    scratch_write("path.csv", "e11\n0.01\n-0.01\n");
    Setting piped = {.input = "path.csv"};
    Numbers curve = numbers_parse(
        OVOID_WITH(piped, "run", "material.yaml", "-", "--steps", "1", "--repeat", "3").output);
    ck_assert_int_eq(curve.rows, 6);
    ck_assert_double_eq(numbers_at(&curve, 4, "row"), 1);
    ck_assert_double_eq_tol(numbers_at(&curve, 5, "p"), 11 * (0.01 - 250 / 2e5), 1e-11);
    numbers_free(&curve);
}
END_TEST

START_TEST(memory_does_not_grow_with_increments_or_repeats)
{
    scratch_write("path.csv", "e11\n0.01\n-0.01\n");
    Setting quiet = {.output = "/dev/null"};
    Outcome brief = OVOID_WITH(quiet, "run", STEEL, "path.csv", "--steps", "1");
    Outcome lengthy =
        OVOID_WITH(quiet, "run", STEEL, "path.csv", "--steps", "5", "--repeat", "10000");
    ASSERT_STATUS(lengthy, 0);
    ck_assert_int_lt(lengthy.peak_kilobytes, brief.peak_kilobytes + 3000);
}
END_TEST

START_TEST(an_unreachable_stress_keeps_the_results_so_far)
{
    scratch_write("path.csv", "s11\n300\n800\n0\n");
    Outcome outcome = OVOID("run", STEEL, "path.csv", "-o", "curve.csv", "--plot", "curve.png");
    ASSERT_STATUS(outcome, 1);
    ASSERT_CONTAINS(outcome.messages, "path.csv:3: row 2: the material cannot carry s11 = 800.");
    ASSERT_CONTAINS(outcome.messages, "It reached s11 = 710.");
    ck_assert_double_eq_tol(last_number(scratch_read("curve.csv", NULL), "s11"), 710, 1e-2);
    ck_assert_ptr_nonnull(scratch_read("curve.png", NULL));
}
END_TEST

/* Linear hardening would carry it, at a strain of two million. */
START_TEST(a_stress_in_the_wrong_units_is_out_of_reach)
{
    scratch_write("path.csv", "s11\n3e8\n");
    Outcome outcome = OVOID("run", CASES "aluminium.yaml", "path.csv");
    ASSERT_STATUS(outcome, 1);
    ASSERT_CONTAINS(outcome.messages, "cannot carry s11 = 3e+08");
    ck_assert_double_lt(last_number(outcome.output, "p"), 100);
}
END_TEST

START_TEST(a_jump_is_passed_and_told)
{
    scratch_write("material.yaml", ELASTIC "isotropic: [{Q: -50, b: 1000}, {H: 2000}]\n");
    scratch_write("path.csv", "s11\n200\n300\n");
    Outcome outcome = OVOID("run", "material.yaml", "path.csv");
    ASSERT_STATUS(outcome, 0);
    ASSERT_CONTAINS(outcome.messages, "path.csv:3: row 2: the material softens");
    ASSERT_CONTAINS(outcome.messages, "p rises by 0.025 ");
    ck_assert_double_eq_tol(last_number(outcome.output, "p"), 0.05, 1e-9);
}
END_TEST

START_TEST(the_output_of_run_is_a_curve_for_compare)
{
    scratch_write("path.csv", "angle,e11,s11\n0,0.02,\n0,,0\n45,0.02,\n");
    ASSERT_STATUS(OVOID("run", STEEL, "path.csv", "-o", "curve.csv"), 0);
    ck_assert_double_eq(last_number(scratch_read("curve.csv", NULL), "angle"), 45);
    ASSERT_STATUS(OVOID("compare", STEEL, "curve.csv", "--steps", "1", "--tol", "1e-8"), 0);
}
END_TEST

/* ---- compare ---- */

/* The model gives s11 = 100, 200 and e22 = -1.5e-4. */
START_TEST(compare_reports_and_judges_each_kind)
{
    scratch_write("curve.csv", "e11,s11\n0.0005,103\n0.0007,\n0.001,196\n");
    Outcome outcome = OVOID("compare", STEEL, "curve.csv");
    ASSERT_STATUS(outcome, 0);
    ck_assert_str_eq(outcome.output, "quantity,count,largest,rms,peak,relative,row\n"
                                     "stress,2,4,3.53553,196,0.0204082,3\n"
                                     "s11,2,4,3.53553,196,0.0204082,3\n");
    ASSERT_STATUS(OVOID("compare", STEEL, "curve.csv", "--tol", "0.0205"), 0);
    outcome = OVOID("compare", STEEL, "curve.csv", "--tol", "0.0204");
    ASSERT_STATUS(outcome, 1);
    ASSERT_CONTAINS(outcome.messages, "curve.csv:4: row 3: s11 differs by 4,");
    ASSERT_CONTAINS(outcome.output, "stress,2,4,");

    scratch_write("curve.csv", "e11,e22,s11\n0.0005,-0.0002,100\n");
    outcome = OVOID("compare", STEEL, "curve.csv", "--control", "e11", "--tol", "0.2");
    ASSERT_STATUS(outcome, 1);
    ASSERT_CONTAINS(outcome.messages, "e22 differs by 5e-05, which is 0.25 of the peak strain");
}
END_TEST

START_TEST(measurements_of_zero_are_judged_by_the_model)
{
    scratch_write("curve.csv", "s11,s22,g12\n300,1e-12,0\n");
    ASSERT_STATUS(OVOID("compare", STEEL, "curve.csv", "--control", "s11", "--tol", "1e-9"), 0);
    scratch_write("curve.csv", "e11,s11\n0.001,0\n");
    ASSERT_STATUS(OVOID("compare", STEEL, "curve.csv", "--tol", "0.9"), 1);
}
END_TEST

/* ---- check ---- */

static const char *after(const char *report, const char *label)
{
    const char *at = strstr(report, label);
    ck_assert_msg(at != NULL, "no \"%s\" in: %s", label, report);
    return at + strlen(label);
}

static void assert_line(const char *report, const char *label, double value, const char *rest)
{
    char *end;
    ck_assert_double_eq_tol(strtod(after(report, label), &end), value, 1e-5 * fabs(value) + 1e-9);
    end += strspn(end, " ");
    ck_assert_msg(strncmp(end, rest, strlen(rest)) == 0, "after %s: %.60s", label, end);
}

START_TEST(check_reports_the_saturated_stresses)
{
    Outcome outcome = OVOID("check", CASES "chaboche.yaml");
    ASSERT_STATUS(outcome, 0);
    assert_line(outcome.output, "size of the surface", 350, "\n");
    assert_line(outcome.output, "flow in tension", 610, "\n");
    assert_line(outcome.output, "flow in shear", 610 / sqrt(3), "\n");
    assert_line(outcome.output, "from that tension", -90, "\n");
    assert_line(outcome.output, "  any path", 0, "no jumps");
    assert_line(outcome.output, "on any path", 1000 * exp(-10), "at p 1\n");
    assert_line(OVOID("check", CASES "chaboche.yaml", "--max-p", "0.1").output, "on any path",
                1000 * exp(-1), "at p 0.1\n");
    ASSERT_CONTAINS(OVOID("check", CASES "aluminium.yaml").output, "adds 150 p");
}
END_TEST

/* h = Q b = -170000 lies between the bounds of plane stress and of a beam. */
START_TEST(check_judges_each_layout)
{
    scratch_write("material.yaml", ELASTIC "isotropic: [{Q: -100, b: 1700}]\n");
    Outcome outcome = OVOID("check", "material.yaml");
    ASSERT_STATUS(outcome, 0);
    assert_line(outcome.output, "on any path", -170000, "at p 0\n");
    assert_line(outcome.output, "  any path", 0, "may jump");
    assert_line(outcome.output, "solids", -3e5 / 1.3, "unique");
    assert_line(outcome.output, "plane strain, axisymmetric", -3e5 / 1.3, "unique");
    assert_line(outcome.output, "membranes", -1e5 / 0.7, "NOT UNIQUE");
    assert_line(outcome.output, "axisymmetric shells", -1e5 / 0.7, "NOT UNIQUE");
    assert_line(outcome.output, "beams in space", -2e5, "unique");
    assert_line(outcome.output, "plane beams", -2e5, "unique");
}
END_TEST

START_TEST(check_refuses_an_invalid_material)
{
    scratch_write("material.yaml", ELASTIC "isotropic: [{Q: -300, b: 10}]\n");
    Outcome outcome = OVOID("check", "material.yaml");
    ASSERT_STATUS(outcome, 2);
    ASSERT_CONTAINS(outcome.messages, "material.yaml:3:");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, help_and_version_go_to_standard_output, 0, COUNT(COMMANDS));
    tcase_add_loop_test(tests, misuse_gives_status_2_and_changes_no_file, 0, COUNT(MISUSES));
    tcase_add_loop_test(tests, a_failed_write_is_a_failure, 0, COUNT(COMMANDS));
    tcase_add_test(tests, a_closed_pipe_ends_a_long_run);
    tcase_add_test(tests, run_writes_a_line_for_each_increment);
    tcase_add_test(tests, repeat_keeps_the_state_and_the_row_numbers);
    tcase_add_test(tests, memory_does_not_grow_with_increments_or_repeats);
    tcase_add_test(tests, an_unreachable_stress_keeps_the_results_so_far);
    tcase_add_test(tests, a_stress_in_the_wrong_units_is_out_of_reach);
    tcase_add_test(tests, a_jump_is_passed_and_told);
    tcase_add_test(tests, the_output_of_run_is_a_curve_for_compare);
    tcase_add_test(tests, compare_reports_and_judges_each_kind);
    tcase_add_test(tests, measurements_of_zero_are_judged_by_the_model);
    tcase_add_test(tests, check_reports_the_saturated_stresses);
    tcase_add_test(tests, check_judges_each_layout);
    tcase_add_test(tests, check_refuses_an_invalid_material);
}
