/* Small synthetic records, each with one flaw or with none. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "io/tables/prepared.h"
#include "support/command.h"
#include "support/suite.h"

#define FAULTS SOURCE_DIR "/tests/tables/faults/"
#define SIZE "--area", "10", "--gauge", "25"

typedef struct {
    const char *arguments[10];
    int rows;
    double strain, stress; /* of the last */
    const char *said;
} Case;

static void check(const Case *test)
{
    const char *arguments[12] = {"convert"};
    memcpy(arguments + 1, test->arguments, sizeof test->arguments);
    Outcome outcome = command_execute((Setting){0}, arguments);
    ASSERT_STATUS(outcome, 0);
    ASSERT_CONTAINS(outcome.messages, test->said);
    int rows = 0;
    const char *last = outcome.output;
    for (; strchr(last, '\n')[1]; rows++)
        last = strchr(last, '\n') + 1;
    ck_assert_int_eq(rows, test->rows);
    char *end;
    ck_assert_double_eq_tol(strtod(last, &end), test->strain, 5e-5);
    ck_assert_double_eq_tol(strtod(end + 1, NULL), test->stress, 0.05);
}

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): a folder and a name make one argument */
static const Case faults[] = {
    {{FAULTS "offset.csv", "--prepare"}, 94, 0.03213, 425.58, "counted from 0.0006"},
    {{FAULTS "offset.csv", "--zero", "0"}, 94, 0.03273, 425.58, "true ones"},
    {{FAULTS "offset.csv", "--zero", "0.1%"}, 94, 0.03173, 425.58, "counted from 0.001"},
    {{FAULTS "offset.csv"}, 94, 0.03273, 425.58, "true ones"},
    {{FAULTS "preload.csv", "--prepare"}, 90, 0.03213, 425.58, "preload, of about 70"},
    {{FAULTS "necking.csv", "--prepare"},
     81,
     0.14431,
     554.26,
     ":82: the test ends here, at the highest force"},
    {{FAULTS "necking.csv", "--end", "peak"}, 81, 0.14431, 554.26, ":82: the test ends here"},
    {{FAULTS "necking.csv", "--end", "3"}, 2, 0.0000875, 17.5, "as --end asks"},
    {{FAULTS "necking.csv", "--end", "last"}, 121, 0.27402, 404.86, "engineering"},
    {{FAULTS "loaded_along_y.csv", "--prepare", "--column", "e11=eyy"},
     46,
     0.03213,
     425.58,
     "true"},
    {{FAULTS "extensometer_removed.csv", "--area", "10"},
     46,
     0.03213,
     425.58,
     ":48: there is no strain"},
    {{FAULTS "extensometer_removed.csv", "--area", "10", "--prepare"},
     46,
     0.03213,
     425.58,
     ":47: the test ends"},
    {{FAULTS "tensile_titles.csv"}, 74, 0.2029, 577.3, "converting engineering"},
    {{FAULTS "two_blocks.txt", SIZE, "--column", "force=Axial force", "--column",
      "extension=Gauge A"},
     46,
     0.03162,
     439.25,
     "2 on line 51"},
    {{FAULTS "numeric_titles.txt", SIZE, "--column", "force=Ch 1 Force", "--column",
      "extension=1234 B"},
     2,
     0.001,
     200.2,
     "'1234 B' / 25"},
    {{FAULTS "force_in_metadata.TRA", SIZE, "--column", "force=2", "--column", "extension=3"},
     3,
     0.004,
     210.84,
     ":4: the table starts here"},
};

/* NOLINTEND(bugprone-suspicious-missing-comma) */

START_TEST(mends_each_fault)
{
    check(&faults[_i]);
}

#define ELASTIC "0,0\n0.0005,100\n0.001,200\n0.0015,300\n"
#define LOOP "0.004,340\n0.01,380\n0.008,-20\n0.006,-260\n0,-350\n-0.01,-400\n-0.008,0\n0,350\n"

static const struct {
    const char *file;
    Case expected;
} records[] = {
    /* The slack does not count in the stretch that makes the stress true. */
    {"Tensile strain,Tensile "
     "stress\n0,0\n0.05,0\n0.1,0\n0.1005,100\n0.101,200\n0.1015,300\n0.35,400\n",
     {{0}, 5, 0.22314, 500, "slack in the grips"}},
    {"Force,Extension\n0,-755\n1000,-754.9875\n2000,-754.975\n3000,-754.9625\n4000,-748.75\n",
     {{SIZE}, 5, 0.22314, 500, "not zeroed"}},
    {"strain,stress\n0.002,0\n0.012,380\n0.022,400\n", {{0}, 3, 0.02, 400, "counted from 0.002"}},
    {"strain,stress\n0,-100\n-0.0005,-200\n-0.001,-300\n-0.0015,-400\n-0.0195,-500\n",
     {{0}, 5, -0.02, -500, "preload"}},
    {"g12,s12\n0.001,0\n0.002,80\n0.003,160\n0.021,200\n",
     {{0}, 4, 0.02, 200, "counted from 0.001"}},
    {"strain,stress\n0,350\n0.01,380\n0.02,400\n0.03,420\n", {{0}, 4, 0.03, 420, "--plastic"}},
    {"strain,stress\n" ELASTIC LOOP "0.01,410\n0,415\n0,420\n",
     {{0}, 13, 0.01, 410, "the strain jumps"}},
    {"strain,stress\n" ELASTIC LOOP "0.01,410\n0.05,500\n0.1,540\n0.15,545\n0.2,520\n0.22,450\n",
     {{"--as-is"}, 15, 0.1, 540, "highest force"}},
    /* Plain titles on a record that necks: ln 1.1, and 540 x 1.1. */
    {"strain,stress\n" ELASTIC "0.01,410\n0.05,500\n0.1,540\n0.15,535\n0.2,510\n0.22,450\n",
     {{0}, 7, 0.09531, 594, "engineering ones after all"}},
    /* The crosshead is called the extension; or it is named, and the gauge has an unusual title. */
    {"Load,Extension,Strain\nN,mm,%\n0,0,0\n4000,9,25\n", {{SIZE}, 2, 0.22314, 500, "'Strain'"}},
    {"Load,Extension,Tensile strain (Axial Strain 1)\nN,mm,%\n0,0,0\n4000,9,25\n",
     {{SIZE}, 2, 0.22314, 500, "--gauge is not"}},
    {"load_N,disp_mm,ext_mm\n0,0,0\n4000,9,6.25\n", {{SIZE}, 2, 0.22314, 500, "'ext_mm'"}},
    {"Load,Stroke,DIC strain [-]\n0,0,0\n4000,9,0.25\n",
     {{SIZE}, 2, 0.22314, 500, "--gauge is not"}},
    {"Load,Stroke,Strain gauge [%]\n0,0,0\n4000,9,25\n",
     {{SIZE}, 2, 0.22314, 500, "--gauge is not"}},
    {"Load,Crosshead,Extension,Strain\nN,mm,mm,%\n0,0,0,0\n4000,9,6.25,36\n",
     {{SIZE}, 2, 0.22314, 500, "'Extension' / 25"}},
    {"Standard force,Standard travel,Nominal strain\nN,mm,%\n0,0,0\n4000,6.25,36\n",
     {{SIZE}, 2, 0.22314, 500, "travel' / 25"}},
    /* Force over stress is an area of 10, of 10 / 1.25, and in compression of 10 / 0.8. */
    {"Force,Strain,Stress\n0,0,0\n2000,0.001,200\n3000,0.1,300\n4000,0.25,400\n",
     {{0}, 4, 0.22314, 500, "an engineering one"}},
    {"Force,Strain,Stress [MPa]\n0,0,0\n2000,0.001,200.2\n3000,0.1,330\n4000,0.25,500\n",
     {{0}, 4, 0.22314, 500, "a true one"}},
    {"Force,Strain,Stress\n0,0,0\n2000,0.001,199.8\n4000,0.1,360\n5000,0.2,400\n",
     {{0}, 4, -0.22314, -400, "made negative"}},
    {"Force,True strain,True stress\n0,0,0\n2000,0.001,200\n3000,0.1,300\n4000,0.25,400\n",
     {{0}, 4, 0.25, 400, "warning: t.csv: force over stress"}},
    /* The specimen warms itself. */
    {"Estrain,Estress,Temperature\n0,0,20\n0.001,200,20\n0.1,380,45\n0.25,400,90\n0.3,380,120\n0."
     "35,300,200\n",
     {{"--keep", "temperature"}, 4, 0.22314, 500, "highest force"}},
    /* Compression, in either sign: ln 0.8, and 500 x 0.8. */
    {"Compressive strain,Compressive stress\n0,0\n0.2,500\n",
     {{0}, 2, -0.22314, -400, "made negative"}},
    {"Compressive strain,Compressive stress\n0,0\n-0.2,-500\n",
     {{0}, 2, -0.22314, -400, "to true"}},
    /* The machine stretches by 400 / 50000 - 400 / 200000. */
    {"strain,stress\n0,0\n0.002,100\n0.004,200\n0.006,300\n0.05,400\n",
     {{"--modulus", "200000"}, 5, 0.044, 400, "machine's stretch"}},
    {"strain,stress\n" ELASTIC
     "0.002,301\n0.0021,302\n0.0022,303\n0.05,304\n0.0024,305\n0.0025,306\n0.0026,307\n",
     {{0}, 10, 0.0026, 307, ":9: leaving out 1 lone row"}},
    /* The gauge is taken off: while the load is down, and by a hand that pulls it open. */
    {"strain,stress\n" ELASTIC "0.01,380\n0.02,400\n0.018,0\n0,0\n0,200\n0.0001,410\n0,430\n",
     {{0}, 6, 0.02, 400, "jumps"}},
    {"strain,stress\n" ELASTIC
     "0.01,380\n0.0101,381\n0.0102,382\n0.0103,383\n0.0104,384\n0.0105,385\n"
     "0.0106,386\n0.0107,387\n0.0108,388\n0.0109,389\n0.03,389\n0.06,389\n0.08,389\n0.08,400\n0.08,"
     "420\n",
     {{0}, 14, 0.0109, 389, "jumps"}},
    {"Estrain,Estress\n" ELASTIC "0.25,400\n-----,410\n", {{0}, 5, 0.22314, 500, "last strain"}},
    {"Estrain,Estress\n" ELASTIC "NaN,350\n0.25,400\n",
     {{0}, 5, 0.22314, 500, ":6: leaving out 1 row without"}},
};

START_TEST(prepares_each_record)
{
    scratch_write("t.csv", records[_i].file);
    Case test = records[_i].expected;
    memmove(test.arguments + 2, test.arguments, 4 * sizeof *test.arguments);
    test.arguments[0] = "t.csv";
    test.arguments[1] = "--prepare";
    check(&test);
}

/* Each is what some material does, or what some user means. */
static const char *const clean[] = {
    "e11,s11\n" ELASTIC LOOP "0.01,410\n",
    "e11,s11\n0.002,350\n0.01,380\n0.02,400\n0.03,420\n",           /* starts after yield */
    "e11,s11\n" ELASTIC "0.05,300\n0.1,300\n0.3,300\n",             /* its force peaks at yield */
    "e11,s11\n" ELASTIC "0.01,270\n0.02,255\n0.04,245\n0.08,241\n", /* softens */
    "e11,s11\n" ELASTIC "0.02,400\n,0\n",                           /* unloads */
    "e11,s11\n0.06,\n,0\n0.058,100\n0.0585,200\n0.059,300\n0.07,400\n", /* after a prestrain */
    "e11,s11,time\n"
    "0,0,0\n0.001,200,1\n0.01,400,2\n0.02,420,3\n0.03,430,4\n0.031,380,100\n0.035,375,500\n",
    "e11,s11,temperature\n0,0,500\n0,100,400\n0,200,300\n0,300,200\n0,320,100\n0,340,20\n",
    /* Its force falls because it is cooled, and because it is slowed down. Neither is a neck. */
    "e11,s11,temperature\n0,0,500\n0.001,200,500\n0.002,400,500\n0.02,420,500\n0.04,420,450\n"
    "0.06,400,300\n0.08,300,100\n",
    "e11,s11,time\n0,0,0\n0.001,200,1\n0.002,400,2\n0.02,420,20\n0.04,440,40\n0.05,435,400\n"
    "0.06,380,4000\n",
    "e11,g12,s11\n0,0,0\n0.001,0,200\n0.01,0,400\n0.011,0.02,200\n0.015,0.05,100\n",
};

static void check_unchanged(const char *file)
{
    PathOptions options = {.table = {.wants_time = true, .wants_temperature = true}};
    Waypoint *rows;
    long count;
    PreparedTest test;
    Error error;
    options.table.notes = fopen("notes", "w");
    ck_assert_int_eq(path_read_all(file, &options, &rows, &count, &error), STATUS_OK);
    ck_assert_msg(prepared_test_read(&test, file, &options, &error) == STATUS_OK, "%s",
                  error.message);
    fclose(options.table.notes);
    ck_assert_msg(test.count == count && test.left_out_count == 0, "%s",
                  scratch_read("notes", NULL));
    for (long r = 0; r < count; r++)
        for (int i = 0; i < COMPONENT_COUNT; i++)
            ck_assert_msg(test.row[r].strain[i] == rows[r].strain[i] &&
                              test.row[r].stress[i] == rows[r].stress[i],
                          "%s", scratch_read("notes", NULL));
    free(rows);
    prepared_test_free(&test);
}

START_TEST(leaves_a_clean_path_alone)
{
    scratch_write("t.csv", clean[_i]);
    check_unchanged("t.csv");
}

static const char *const references[] = {
    CASES "steel_cycles.csv",          CASES "steel_ratchet.csv",
    CASES "steel_square.csv",          CASES "hot_cycles.csv",
    CASES "viscous_holds.csv",         CASES "creeping_load.csv",
    CASES "aluminium_plane_stress.csv"};

START_TEST(leaves_the_reference_curves_alone)
{
    scratch_write("notes", "");
    check_unchanged(references[_i]);
}

/* Poisson's ratio is 0.3, and the two gauges start at 0.002 and 0.005. */
START_TEST(zeroes_a_lateral_strain_with_the_axial_one)
{
    scratch_write("t.csv", "e11,e22,s11\n0.002,0.005,0\n0.0025,0.00485,100\n0.003,0.0047,200\n"
                           "0.0035,0.00455,300\n0.012,0.0004,400\n");
    PreparedTest test;
    Error error;
    PathOptions options = {.control = "e11"};
    ck_assert_int_eq(prepared_test_read(&test, "t.csv", &options, &error), STATUS_OK);
    ck_assert_double_eq_tol(test.row[2].strain[0], 0.001, 1e-9);
    ck_assert_double_eq_tol(test.row[2].strain[1], -0.0003, 1e-9);
    prepared_test_free(&test);
}

START_TEST(refuses_what_it_cannot_mend)
{
    Outcome outcome = OVOID("convert", FAULTS "loaded_along_y.csv", "--prepare");
    ASSERT_STATUS(outcome, 2);
    ASSERT_CONTAINS(outcome.messages, "opposite signs");
    ASSERT_CONTAINS(outcome.messages, "--column e11=eyy");
    const char *const cases[][4] = {
        {"e11,s11\n0,0\n-0.001,200\n-0.01,300\n", "--end", "last", "negative factor"},
        {"e11,s11\n0,0\n0,200\n0,300\n", "--end", "last", "as if no gauge"},
        {"e11,s11\n" ELASTIC, "--end", "1", "leaves no row"},
        {"e11,s11\n" ELASTIC, "--end", "soon", "--end takes"},
        {"e11,s11\n" ELASTIC, "--modulus", "200", "unit of the stresses"},
        {"Compressive strain,Compressive stress\n0.001,400\n", "--table-number", "1",
         "as if in tension"},
        {"e11,g12\n0.1,0.1\n", "--zero", "0.1", "uniaxial"}};
    for (int i = 0; i < COUNT(cases); i++) {
        scratch_write("t.csv", cases[i][0]);
        outcome = OVOID("convert", "t.csv", cases[i][1], cases[i][2]);
        ASSERT_STATUS(outcome, 2);
        ASSERT_CONTAINS(outcome.messages, cases[i][3]);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, mends_each_fault, 0, COUNT(faults));
    tcase_add_loop_test(tests, prepares_each_record, 0, COUNT(records));
    tcase_add_loop_test(tests, leaves_a_clean_path_alone, 0, COUNT(clean));
    tcase_add_loop_test(tests, leaves_the_reference_curves_alone, 0, COUNT(references));
    tcase_add_test(tests, zeroes_a_lateral_strain_with_the_axial_one);
    tcase_add_test(tests, refuses_what_it_cannot_mend);
}
