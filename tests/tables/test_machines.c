/* Real exports of test machines. Every row is compared with what scanf reads from the same file,
 * by a format that was written for that file alone. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "support/command.h"
#include "support/suite.h"

#define MACHINES DATA_DIR "/machines/"

typedef struct {
    const char *file;
    const char *options[8];
    int title_lines, rows;
    const char *format; /* reads two numbers from a row */
    bool stress_first, engineering;
    double strain_factor, stress_factor;
} Export;

/* The Instron file does not give its specimen's size, so those two numbers are made up. */
static const Export exports[] = {
    {MACHINES "zwick_en_mDB1pct.TRA",
     {"--area", "6.3812", "--gauge", "20"},
     12,
     3415,
     "%*f,%*f,%lf,%lf",
     true,
     true,
     1 / 20.0,
     1 / 6.3812},
    {MACHINES "instron8852_AWA_3_03.csv",
     {"--area", "20", "--gauge", "25", "--column", "extension=Clip-Gauge"},
     2,
     712,
     "%*f %lf %lf",
     true,
     true,
     1 / 25.0,
     1000 / 20.0},
    {MACHINES "sample_data_2_1-3c.csv",
     {NULL},
     1,
     4162,
     "%*f,%*f,%*f,%*f,%*f,%*f,%*f,%*f,%lf,,%lf",
     false,
     true, /* its force over its stress is 19.635 in every row, as for a bar of 5 mm */
     0.01,
     1},
    {MACHINES "EDDQ_EXP_3P.csv",
     {"--column", "e11=1", "--column", "s11=2", "--engineering"},
     0,
     2801,
     "%lf,%lf",
     false,
     true,
     1,
     1},
};

static const char *next_line(const char *text)
{
    text += strcspn(text, "\r\n");
    return text + strspn(text, "\r\n");
}

static void scan(const char *text, const char *format, double *first, double *second)
{
    char line[400];
    snprintf(line, sizeof line, "%.*s", (int)strcspn(text, "\r\n"), text);
    ck_assert_msg(sscanf(line, format, first, second) == 2, "%s", line);
}

START_TEST(reads_every_row)
{
    const Export *export = &exports[_i];
    const char *arguments[11] = {"convert", export->file};
    memcpy(arguments + 2, export->options, sizeof export->options);
    Outcome outcome = command_execute((Setting){0}, arguments);
    ASSERT_STATUS(outcome, 0);

    const char *raw = scratch_read(export->file, NULL), *read = next_line(outcome.output);
    for (int i = 0; i < export->title_lines; i++)
        raw = next_line(raw);
    int rows = 0;
    for (; *raw; raw = next_line(raw), read = next_line(read), rows++) {
        double pair[2], e11, s11;
        scan(raw, export->format, &pair[0], &pair[1]);
        double strain = pair[export->stress_first] * export->strain_factor;
        double stress = pair[!export->stress_first] * export->stress_factor;
        scan(read, "%lf,%lf", &e11, &s11);
        ck_assert_double_eq_tol(e11, export->engineering ? log(1 + strain) : strain, 1e-15);
        ck_assert_double_eq_tol(s11, export->engineering ? stress * (1 + strain) : stress, 1e-11);
    }
    ck_assert_int_eq(rows, export->rows);
    ck_assert_str_eq(read, "");
}

START_TEST(without_options_names_those_that_are_needed)
{
    Outcome outcome = OVOID("convert", exports[0].file);
    ASSERT_STATUS(outcome, 2);
    ASSERT_CONTAINS(outcome.messages, "3 'Standard force'");
    ASSERT_CONTAINS(outcome.messages, "--area");
}

START_TEST(converts_a_deck_that_abaqus_ran)
{
    Outcome outcome = OVOID("card", DATA_DIR "/abaqus/test_01_aba.inp");
    ASSERT_CONTAINS(outcome.output, "*MATERIAL, NAME=MY_MATERIAL\n");
    ASSERT_CONTAINS(outcome.output, "731, 1, 18, 1, 2, 210000, 0.3, 2\n"
                                    "1, 400, 3, 2, 400, 25, 5, 2\n5000, 10\n");
    outcome = OVOID("card", DATA_DIR "/abaqus/test_15_aba.inp");
    ASSERT_STATUS(outcome, 2);
    ASSERT_CONTAINS(outcome.messages, "another subroutine");
}

void add_tests(TCase *tests)
{
    skip_without_data("machines");
    skip_without_data("abaqus");
    tcase_add_loop_test(tests, reads_every_row, 0, COUNT(exports));
    tcase_add_test(tests, without_options_names_those_that_are_needed);
    tcase_add_test(tests, converts_a_deck_that_abaqus_ran);
}
