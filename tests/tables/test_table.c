/* Tables as people save them, through `ovoid convert`, and paths. */
#include <iconv.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "io/tables/path.h"
#include "support/command.h"
#include "support/suite.h"

typedef struct {
    const char *file;
    const char *expected; /* part of the messages; or NULL */
    const char *options[9];
} Case;

static Outcome convert(const Case *test)
{
    scratch_write("t.csv", test->file);
    const char *arguments[12] = {"convert", "t.csv"};
    memcpy(arguments + 2, test->options, sizeof test->options);
    Outcome outcome = command_execute((Setting){0}, arguments);
    if (test->expected)
        ASSERT_CONTAINS(outcome.messages, test->expected);
    return outcome;
}

static const char plain[] = "e11,s11\n0.0025,200.5\n-0.0125,-1250\n";

/* Each holds the table above. */
static const Case forms[] = {
    {plain},
    {"\xef\xbb\xbf"
     "e11,s11\r\n0.0025,200.5\r\n-0.0125,-1250"},
    {"e11,s11\r0.0025,200.5\r-0.0125,-1250\r\x1a"},
    {"E11 , S11 ,\n\n 0.0025 , 200.5 ,\n,,\n-0.0125,-1250,,\n,,\n", "rows of empty cells"},
    {"sep=;\ne11;s11\n0,0025;200,5\n-0,0125;-1.250,0\n", "t.csv:2: the table starts here"},
    {"e11\ts11\n2,5E-3\t200,5\n-0,0125\t-1250\n"},
    {"\"e11\",\"s11\"\n\"0,0025\",\"200,5\"\n\"-0,0125\",\"-1250\"\n"},
    {"   e11      s11\n  2.5D-03  0.2005d+03\n -1.25D-02 -1.25E3\n"},
    {"# e11 s11\n0,0025 200,5\n# 0.5 1\n-0,0125 -1250\n", "t.csv:3: skipping comments"},
    {"! time [s]  true strain [-]  true stress [MPa]\n1 0.0025 200.5\n2 -0.0125 -1250\n",
     "not used: 'time [s]'"},
    {"| e11 | s11 |\n|---|---|\n| 0.0025 | 200.5 |\n| -0.0125 | -1250 |\n"},
    {"Stress strain\nAngle,45\n7\nstrain,stress\n0.0025, 200.5\n-0.0125, -1250\n"},
    {"e11,s11\n# strain\n# stress and strain\n0.0025,200.5\n-0.0125,-1250\n"},
    {"#,e11,s11\n1,0.0025,200.5\n2,-0.0125,-1250\n"},
    {",e_true,Sigma_true\n0,0.0025,200.5\n1,-0.0125,-1250\n", "not used: column 1"},
    {"Stress (MPa),Strain (%)\n200.5,0.25\n-1250,-1.25\n", "e11 = 'Strain (%)' x 0.01"},
    {"Strain （%）,σ₁₁\n0.25,200.5\n-1.25,-1250\n"},
    {"e11,s11 [ksi]\n0.0025,200.5\n-0.0125,-1250\n", "stresses stay in ksi"},
    {"strain_pct,stress_MPa\n0.25,200.5\n-1.25,-1250\n"},
    {"Dehnung;Spannung\n\xb5m/m;N/mm\xb2\n2500;200,5\n-12500;-1250\n"},
    {"Dehnung in %;Spannung in MPa\n0,25;200,5\n-1,25;-1250\n"},
    {"t,strain,stress\ns,1,MPa\n0,0.0025,200.5\n1,-0.0125,-1250\n"},
    {"strain,stress\n# %,MPa\n0.25,200.5\n-1.25,-1250\n"},
    {"\"Strain\n[%]\",stress,note\n0.25,200.5,\"two\nlines\"\n-1.25,-1250,1/2\" bar\n"},
    {"strain,stress\n0.25%,200.5\n-1.25 %,-1250\n"},
    {"strain [%],stress\n0.25%,200.5\n-1.25%,-1250\n"},
    {"e11,s11,Totals,Nome\n0.0025,200.5,1,a\n-0.0125,-1250,2,b\n", "used: 'Totals', 'Nome'"},
    {"strain,stress\n0.25,200.5\n-1.25,-1250\n", NULL, {"--percent"}},
    {"strain [%],stress\n0.25,200.5\n-1.25,-1250\n", NULL, {"--percent"}},
    {"strain [%],stress\n0.25,200.5\n-1.25,-1250\n", NULL, {"--scale", "e11=0.01"}},
    {"e11,s11\n-,daN/mm2\n0.0025,20.05\n-0.0125,-125\n", NULL, {"--scale", "s11=10"}},
    {"e11;s11\n0.0025;200.5\n-0.0125;-1,250\n", NULL, {"--decimal", "point"}},
    {"200.5,0.0025\n-1250,-0.0125\n", NULL, {"--column", "e11=2", "--column", "s11=1"}},
    {"0,0025 200,5\n-0,0125 -1250\n", NULL, {"--column", "e11=1", "--column", "s11=2"}},
    {"A;B\n%;MPa\n0,25;200,5\n-1,25;-1250\n", NULL, {"--column", "e11=1", "--column", "s11=2"}},
    {"Clip (%),strain,stress\n0.25,9,200.5\n-1.25,9,-1250\n",
     "not used: 'strain'",
     {"--column", "E11=clip"}},
    {"e11,s11,angle\n0.0025,200.5,1\n-0.0125,-1250,2\n", NULL, {"--ignore", "angle"}},
    {"Run,Stress\n1,5\ne11,s11\n0.0025,200.5\n-0.0125,-1250\nPeak,1250\n",
     NULL,
     {"--first-line", "3", "--last-line", "5"}},
    {"\xe4\xe5\xf4;s11\n0,0025;200,5\n-0,0125;-1250\n",
     NULL,
     {"--encoding", "CP1251", "--column", "e11=деф"}},
    {"strain [%],stress\n-0.125,200.5\n0.625,-1250\n", NULL, {"--scale", "e11=-0.02"}},
    {"Tensile strain (Strain 1),Tensile stress\n(%),(MPa)\n0.25,200.5\n-1.25,-1250\n",
     "--as-is leaves them so",
     {"--as-is"}},
    {"Elongation (%),stress\n0.25,200.5\n-1.25,-1250\n", NULL, {"--as-is"}},
    {"%\tstrain\tstress\n%\t%\tMPa\n0.25\t200.5\n-1.25\t-1250\n"},
    {"#\te11\ts11\n0.0025\t200.5\n-0.0125\t-1250\n"},
    {"% Strain (%) Run #2,Stress (MPa) Run #2\n0.25,200.5\n-1.25,-1250\n"},
    {"Load [kN],Extension [mm]\n0.802,0.125\n-5,-0.625\n",
     NULL,
     {"--area", "4", "--gauge", "50", "--as-is"}},
};

START_TEST(reads_each_form)
{
    Outcome outcome = convert(&forms[_i]);
    ASSERT_STATUS(outcome, 0);
    ck_assert_str_eq(outcome.output, plain);
}

static const Case refusals[] = {
    {"", "t.csv: holds no table"},
    {"e11,s11\n", "t.csv:1: the header has no rows"},
    {"e11\nabc\n0.1\n", "t.csv:2: 'abc' under 'e11'"},
    {"e11\n0.0o1\n0.1\n", "t.csv:2: '0.0o1'", {"--scale", "e11=1"}},
    {"e11,s11\n1,-\n0.1,2\n", "t.csv:2: '-'"},
    {"t e11 s11\n# % MPa\n0 0.5 2\n", "t.csv:2: there are 2 units for 3 columns"},
    {"e11,s11\n0.1,1\n0.2,NaN\n", "t.csv:3: 'NaN'"},
    {"e11,s11\n0.1,1\n#N/A,2\n", "t.csv:3: '#N/A'"},
    {"e11,s11\n0.1,1\n#DIV/0!,2\n", "t.csv:3: '#DIV/0!'"},
    {"e11,s11\n0.1,1\ne11,s11\n0.1,1\n", "--last-line"},
    {"e11,s11\n0,1,200,5\n", "decimal commas"},
    {"e11,s11\n0.1,1\n0.2", "--short-rows"},
    {"e11 e22 s11\n0.1 0.1 1\n0.1     1\n", "t.csv:3:"},
    {"e11\t\ts11\n0.1\t\t1\n0.2\t2\t\n", "t.csv:3: '2' stands in column 2"},
    {"e11,s11\n0.1,\"1\n0.2,2\n", "t.csv:2: a quote opens"},
    {"s11;s12\n1,250;0\n", "--decimal"},
    {"s11;s12\n1.250;0,5\n", "--decimal"},
    {"s11;s12\n1,250;0.5\n", "--decimal"},
    {"s11\n0.5\n", "does not fit --decimal", {"--decimal", "comma"}},
    {"0,001\n0,002\n", "one number or two", {"--column", "e11=1"}},
    {"0.1,200\n", "--column e11=1"},
    {"x,y\n0.1,200\n", "1 'x', 2 'y'"},
    {"e11,Strain\n0.1,0.1\n", "--column e11=1 or --column e11=2"},
    {"e11,e12\n0.1,0.1\n", "--scale g12=2"},
    {"strain,stress\n0.5,1\n2.5,2\n", "t.csv:3: 'strain' reaches 2.5"},
    {"strain (x10^-3)\nmm/mm\n0.5\n", "not a known unit"},
    {"strain (furlongs)\n0.5\n", "not a known unit"},
    {"e11,e12 (%)\n0.1,0.25\n", "Give --scale g12=0.02", {"--column", "g12=2", "--scale", "g12=2"}},
    {"strain\n0.5\n", "Give --scale e11=-0.01", {"--percent", "--scale", "e11=-1"}},
    {"strain\n0.5%\n", "Give --scale e11=-0.01", {"--scale", "e11=-1"}},
    {"e11,Load\n-,kN\n0.1,5\n", "Give --scale force=-1000", {"--area", "1", "--scale", "force=-1"}},
    {"Extension (um)\n10\n100\n", "t.csv:3: the extension is 4 times", {"--gauge", "25"}},
    {"Time,Load,Extension\n0,1,2\n", "with --area A.\nAlso, there is an extension, 'Extension'"},
    {"A,B\n1,2\n",
     "force=TITLE or its number.\nAlso, --gauge is given",
     {"--area", "1", "--gauge", "1"}},
    {"Load,Force,B\n1,2,3\n", "force=2.\nAlso, --gauge is given", {"--area", "1", "--gauge", "1"}},
    {"Time,Load,Extension\n0,1,2\n", "'Load', but no strain or stress. Give the specimen's size"},
    {"e11,s11,s12\n0.1,1,1\n", "uniaxial curve", {"--plastic", "1000"}},
    {"e11,s11\n0.1,\n", "t.csv:2: the elastic strain cannot", {"--plastic", "1000"}},
    {"strain [mm],stress\n0.5,1\n", "not a known unit"},
    {"strain [%]\nmm/m\n0.5\n", "both in % and in mm/m"},
    {"strain [mm/mm]\n0.5\n", "--percent is given", {"--percent"}},
    {"s11 [MPa],s12 [ksi]\n1,1\n", "s11 is in MPa, but s12 is in ksi"},
    {"s11\n5%\n", "'5%'"},
    {"e11\n0.1\n", "no column '3'", {"--column", "s11=3"}},
    {"F,F\n1,2\n", "both called 'F'", {"--column", "s11=F"}},
    {"a,b\n1,2\n", "both e11 and s11", {"--column", "s11=1", "--column", "e11=1"}},
    {"e11\n0.1\n", "no column is read as that", {"--scale", "s11=2"}},
    {"e11\n0.1\n", "NAME is one of", {"--column", "e99=1"}},
    {"e11,F\n0.1,1\n", "Give --area", {"--column", "force=F"}},
    {"e11,F\n0.1,1\n", "--column force=", {"--area", "2"}},
    {"s11\n1\n", "without the strain", {"--engineering"}},
    {"e11,s11\n,1\n", "t.csv:2: the stress cannot be made true", {"--engineering"}},
    {"e11,g12\n0.1,0.1\n", "uniaxial", {"--engineering"}},
    {"e11\n-1\n", "leaves no length", {"--engineering"}},
    {"s11\n1e300\n", "overflows", {"--scale", "s11=1e300"}},
    {"e11\n0.1\n", "not available", {"--encoding", "none"}},
    {"PK\3\4", "workbook"},
};

START_TEST(refuses_with_the_cause)
{
    Outcome outcome = convert(&refusals[_i]);
    ASSERT_STATUS(outcome, 2);
    ck_assert_str_eq(outcome.output, "");
}

static const char *const encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32"};

/* Long enough that characters, and CR LF pairs, are cut by the reader's chunks. */
START_TEST(reads_wide_encodings)
{
    enum {
        ROWS = 9000
    };
    static char text[ROWS * 24], wide[4 * sizeof text];
    size_t length = (size_t)sprintf(text, "ε₁₁ [%%],note\r\n");
    for (int i = 1; i <= ROWS; i++)
        length += (size_t)sprintf(text + length, "%d,𝛔é\r\n", i);
    char *in = text, *out = wide;
    size_t room = sizeof wide;
    iconv_t encoder = iconv_open(encodings[_i], "UTF-8");
    ck_assert_uint_eq(iconv(encoder, &in, &length, &out, &room), 0);
    iconv_close(encoder);
    scratch_write_bytes("t.csv", wide, sizeof wide - room);

    Waypoint *rows;
    long count;
    Error error;
    ck_assert_int_eq(path_read_all("t.csv", NULL, &rows, &count, &error), STATUS_OK);
    ck_assert_int_eq(count, ROWS);
    for (int i = 0; i < ROWS; i++)
        ck_assert(rows[i].strain[0] == (i + 1) / 100.0 && rows[i].line == i + 2);
    free(rows);

    scratch_write_bytes("cut.csv", wide, sizeof wide - room - 1);
    ck_assert_int_eq(path_read_all("cut.csv", NULL, &rows, &count, &error), STATUS_BAD_INPUT);
    ASSERT_CONTAINS(error.message, "cut short");
}

static const Case engineering[] = {
    {"e11,s11\n0.25,400\n", NULL, {"--engineering"}},
    {"Engineering strain,Stress\n0.25,400\n"},
    {"Strain (%),Stress (nominal)\n25,400\n"},
    {"Force,Extension\nkN,mm\n2,5\n", NULL, {"--area", "5", "--gauge", "20"}},
    {"Force,True strain\n2000,0.22314355131420976\n", NULL, {"--area", "5"}},
    {"eng_strain,true_stress\n0.25,500\n"},
};

START_TEST(makes_engineering_measures_true)
{
    Outcome outcome = convert(&engineering[_i]);
    ASSERT_CONTAINS(outcome.messages, "converting engineering");
    char *end;
    ck_assert_double_eq_tol(strtod(outcome.output + strlen("e11,s11\n"), &end), log(1.25), 1e-15);
    ck_assert_double_eq_tol(strtod(end + 1, NULL), 500, 1e-12);
}

START_TEST(gaps_are_empty_when_an_option_says_so)
{
    Case gaps = {"e11,s11\nNaN,5\n0.1\n", NULL, {"--missing", "NaN", "--short-rows"}};
    ck_assert_str_eq(convert(&gaps).output, "e11,s11\n,5\n0.1,\n");
}

START_TEST(a_plastic_strain_gets_its_elastic_part)
{
    Case table = {"Stress,Plastic strain\n250,0\n500,0.5\n", "give --plastic"};
    ck_assert_str_eq(convert(&table).output, "s11\n250\n500\n");
    table = (Case){table.file, "adding s11 / 4000", {"--plastic", "4000"}};
    ck_assert_str_eq(convert(&table).output, "e11,s11\n0.0625,250\n0.625,500\n");
}

START_TEST(one_column_may_have_decimal_commas)
{
    Case column = {"e11\n0\n0,001\n"};
    ck_assert_str_eq(convert(&column).output, "e11\n0\n0.001\n");
}

START_TEST(filled_cells_control)
{
    scratch_write("t.csv", "e11,s11,s12,angle\n0.01,300,,\n\n,0,20,45\n0.02,,,\n");
    Waypoint *rows;
    long count;
    Error error;
    ck_assert_int_eq(path_read_all("t.csv", &(PathOptions){.repeat = 2}, &rows, &count, &error), 0);
    ck_assert_int_eq(count, 6);
    for (const Waypoint *row = rows; row < rows + count; row += 3) {
        ck_assert(row[0].control[0] == CONTROL_STRAIN && row[0].control[3] == CONTROL_FREE);
        ck_assert(waypoint_measures_stress(&row[0], 0) && row[0].stress[0] == 300);
        ck_assert(row[1].control[0] == CONTROL_STRESS && row[1].control[3] == CONTROL_STRESS);
        ck_assert(row[1].row == 2 && row[1].line == 4 && row[1].stress[3] == 20);
        ck_assert(row[0].angle == 0 && row[1].angle == 45 && row[2].angle == 45);
    }
    free(rows);
}

START_TEST(named_columns_control)
{
    scratch_write("t.csv", "e11,e22,g12,s11\n0.01,0.02,0.03,300\n0.01,,0.03,310\n");
    Waypoint *rows;
    long count;
    Error error;
    ck_assert_int_eq(
        path_read_all("t.csv", &(PathOptions){.control = "S11, g12"}, &rows, &count, &error), 0);
    const Control expected[] = {CONTROL_STRESS, 0, 0, CONTROL_STRAIN, 0, 0};
    ck_assert_mem_eq(rows[0].control, expected, sizeof expected);
    ck_assert(waypoint_measures_strain(&rows[0], 0) && waypoint_measures_strain(&rows[0], 1));
    free(rows);

    const char *const wrong[][2] = {{"e22", "t.csv:3: e22 is empty"},
                                    {"s12", "no column"},
                                    {"e11,s11", "twice"},
                                    {"angle", "no strain or stress"},
                                    {",", "names no column"}};
    for (int i = 0; i < COUNT(wrong); i++) {
        PathOptions options = {.control = wrong[i][0]};
        ck_assert_int_eq(path_read_all("t.csv", &options, &rows, &count, &error), STATUS_BAD_INPUT);
        ASSERT_CONTAINS(error.message, wrong[i][1]);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, reads_each_form, 0, COUNT(forms));
    tcase_add_loop_test(tests, refuses_with_the_cause, 0, COUNT(refusals));
    tcase_add_loop_test(tests, reads_wide_encodings, 0, COUNT(encodings));
    tcase_add_loop_test(tests, makes_engineering_measures_true, 0, COUNT(engineering));
    tcase_add_test(tests, gaps_are_empty_when_an_option_says_so);
    tcase_add_test(tests, one_column_may_have_decimal_commas);
    tcase_add_test(tests, a_plastic_strain_gets_its_elastic_part);
    tcase_add_test(tests, filled_cells_control);
    tcase_add_test(tests, named_columns_control);
}
