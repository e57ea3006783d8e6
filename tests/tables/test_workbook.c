/* Workbooks, put together from their parts as ECMA-376 describes them. */
#include <stdio.h>
#include <zip.h>

#include "support/command.h"
#include "support/suite.h"

#define ROW(n, cells) "<row r='" #n "'>" cells "</row>"
#define NUMBER(place, value) "<c r='" #place "'><v>" #value "</v></c>"
#define SHARED(place, index) "<c r='" #place "' t='s'><v>" #index "</v></c>"
#define TEXT(place, text) "<c r='" #place "' t='inlineStr'><is><t>" text "</t></is></c>"
#define STYLED(place, style, value) "<c r='" #place "' s='" #style "'><v>" #value "</v></c>"
#define HEADER ROW(1, SHARED(A1, 0) SHARED(B1, 1))
#define DATA                                                                                       \
    HEADER ROW(2, NUMBER(A2, 0.25) NUMBER(B2, 200.5)) ROW(3, NUMBER(A3, -1.25) NUMBER(B3, -1250))

/* The text is read when the archive is closed. */
static void add_part(zip_t *archive, const char *name, const char *text)
{
    zip_source_t *source = zip_source_buffer(archive, text, strlen(text), 0);
    ck_assert(zip_file_add(archive, name, source, 0) >= 0);
}

/* The third sheet is hidden. */
static void write_book(const char *first, const char *second, const char *third)
{
    scratch_write("t.xlsx", "");
    zip_t *archive = zip_open("t.xlsx", ZIP_CREATE | ZIP_TRUNCATE, NULL);
    add_part(archive, "_rels/.rels",
             "<Relationships><Relationship Id='a' Type='x/officeDocument' "
             "Target='xl/workbook.xml'/></Relationships>");
    add_part(archive, "xl/workbook.xml",
             "<workbook xmlns:r='r'><sheets><sheet name='Results' r:id='b'/><sheet name='Probe "
             "&amp; 1' r:id='a'/>"
             "<sheet name='Old' state='hidden' r:id='c'/></sheets></workbook>");
    add_part(
        archive, "xl/_rels/workbook.xml.rels",
        "<Relationships><Relationship Id='a' Type='x/worksheet' Target='/xl/worksheets/1.xml'/>"
        "<Relationship Id='b' Type='x/worksheet' Target='./worksheets/0.xml'/>"
        "<Relationship Id='c' Type='x/worksheet' Target='worksheets/2.xml'/>"
        "<Relationship Id='d' Type='x/sharedStrings' Target='../xl/a/../strings.xml'/>"
        "<Relationship Id='e' Type='x/styles' Target='styles.xml'/></Relationships>");
    add_part(archive, "xl/strings.xml",
             "<sst><si><r><t>Strain</t></r><r><t>\n[%]</t></r></si><si><t>stress</t><rPh><t>hint</"
             "t></rPh></si></sst>");
    add_part(
        archive, "xl/styles.xml",
        "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='0.0%'/>"
        "<numFmt numFmtId='165' formatCode='0.0\"%\"'/></numFmts><cellStyleXfs><xf "
        "numFmtId='9'/></cellStyleXfs>"
        "<cellXfs><xf numFmtId='0'/><xf numFmtId='10'/><xf numFmtId='164'/><xf numFmtId='165'/>"
        "<xf numFmtId='21'/></cellXfs></styleSheet>");
    const char *rows[] = {first, second, third};
    char texts[COUNT(rows)][2000];
    for (int i = 0; i < COUNT(rows); i++) {
        char name[32], *text = texts[i];
        snprintf(name, sizeof name, "xl/worksheets/%d.xml", i);
        snprintf(text, sizeof *texts,
                 "<x:worksheet xmlns:x='x'><x:sheetData>%s</x:sheetData></x:worksheet>", rows[i]);
        add_part(archive, name, text);
    }
    ck_assert_int_eq(zip_close(archive), 0);
}

static const char plain[] = "e11,s11\n0.0025,200.5\n-0.0125,-1250\n";

static const char *const forms[] = {
    DATA,
    ROW(2, TEXT(B2, "Tensile test, 1/2\" bar")) ROW(4, SHARED(B4, 0) SHARED(D4, 1) TEXT(E4, "Note"))
        ROW(5, NUMBER(B5, 0.25) NUMBER(D5, 200.5) TEXT(E5, "\"a"))
            ROW(7, NUMBER(B7, -1.25) NUMBER(D7, -1250) "<c r='F7'/>"),
    HEADER "<row><c><f>1/4</f><v>0.25</v></c><c><v>200.5</v></c></row>" ROW(
        3, TEXT(A3, "-1,25") NUMBER(B3, -1.25E3)),
    HEADER ROW(2, STYLED(A2, 1, 2.5E-3) NUMBER(B2, 200.5))
        ROW(3, STYLED(A3, 2, -0.0125) NUMBER(B3, -1250)),
    HEADER ROW(2, STYLED(A2, 3, 0.25) NUMBER(B2, 200.5))
        ROW(3, STYLED(A3, 0, -1.25) NUMBER(B3, -1250)),
    ROW(1, TEXT(A1, "_x03B5__x2081__x2081__x000D_[%]") TEXT(B1, "_x0073_11"))
        ROW(2, NUMBER(A2, 0.25) NUMBER(B2, 200.5)) ROW(3, NUMBER(A3, -1.25) NUMBER(B3, -1250)),
    ROW(1, TEXT(A1, "e11;s11")) ROW(2, TEXT(A2, "0,0025;200,5")) ROW(3, TEXT(A3, "-0,0125;-1250")),
};

START_TEST(finds_the_sheet_and_reads_each_form)
{
    write_book(ROW(1, TEXT(A1, "Force") TEXT(B1, "Strain")) ROW(2, NUMBER(A2, 1) NUMBER(B2, 1)),
               forms[_i], DATA);
    Outcome outcome = OVOID("convert", "t.xlsx");
    ASSERT_STATUS(outcome, 0);
    ck_assert_str_eq(outcome.output, plain);
    ASSERT_CONTAINS(outcome.messages, "t.xlsx[Probe & 1]");
}

START_TEST(names_the_sheets_to_choose_from)
{
    write_book(DATA, DATA, DATA);
    Outcome outcome = OVOID("convert", "t.xlsx");
    ASSERT_STATUS(outcome, 2);
    ASSERT_CONTAINS(outcome.messages,
                    "1 'Results' (2 rows), 2 'Probe & 1' (2 rows). Pick one with --sheet");
    ASSERT_CONTAINS(OVOID("convert", "t.xlsx", "--sheet", "4").messages, "3 'Old'");
    write_book("", "", DATA);
    ASSERT_CONTAINS(OVOID("convert", "t.xlsx").messages, "no visible sheet");
    ck_assert_str_eq(OVOID("convert", "t.xlsx", "--sheet", "old").output, plain);
    ck_assert_str_eq(
        OVOID_WITH((Setting){.input = "t.xlsx"}, "convert", "-", "--sheet", "3").output, plain);
}

START_TEST(reads_a_time_as_it_is_shown)
{
    write_book(
        "", ROW(1, TEXT(A1, "e11") TEXT(B1, "time")) ROW(2, NUMBER(A2, 0.1) STYLED(B2, 4, 0.125)),
        "");
    ck_assert_str_eq(OVOID("convert", "t.xlsx", "--keep", "time").output, "e11,time\n0.1,10800\n");
}

static const char *const refusals[][2] = {
    {DATA ROW(9, "<c r='A9' t='e'><v>#DIV/0!</v></c>" NUMBER(B9, 1)), "[Probe & 1]:9: '#DIV/0!'"},
    {DATA ROW(4, NUMBER(A4, 1) "<c r='B4'><f>A4*2</f></c>"), ":4: 'a formula with no saved value'"},
    {DATA ROW(4, SHARED(A4, 2)), "is damaged"},
    {DATA ROW(2, NUMBER(A2, 1)), "is damaged"},
    {DATA ROW(4, NUMBER(A4, 1) NUMBER(AMK4, 1)),
     ":4: there are more than the limit of 1024 columns"},
    {ROW(1, TEXT(A1, "a_x005F_x000D_") TEXT(B1, "b")) ROW(2, NUMBER(A2, 1) NUMBER(B2, 1)),
     "'a_x000D_'"},
    {DATA "<row>", "is damaged"},
};

START_TEST(refuses_with_the_cause)
{
    write_book("", refusals[_i][0], "");
    Outcome outcome = OVOID("convert", "t.xlsx");
    ASSERT_STATUS(outcome, 2);
    ASSERT_CONTAINS(outcome.messages, refusals[_i][1]);
}

START_TEST(refuses_an_old_or_a_cut_workbook)
{
    scratch_write("t.xls", "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1");
    ASSERT_CONTAINS(OVOID("convert", "t.xls").messages, "Save it as .xlsx");
    write_book("", DATA, "");
    size_t size;
    const char *bytes = scratch_read("t.xlsx", &size);
    scratch_write_bytes("cut.xlsx", bytes, size / 2);
    ASSERT_CONTAINS(OVOID("convert", "cut.xlsx").messages, "is damaged");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, finds_the_sheet_and_reads_each_form, 0, COUNT(forms));
    tcase_add_test(tests, names_the_sheets_to_choose_from);
    tcase_add_test(tests, reads_a_time_as_it_is_shown);
    tcase_add_loop_test(tests, refuses_with_the_cause, 0, COUNT(refusals));
    tcase_add_test(tests, refuses_an_old_or_a_cut_workbook);
}
