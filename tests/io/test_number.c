#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "io/number.h"
#include "support/random.h"
#include "support/suite.h"

static const struct {
    const char *text;
    double value;
    char decimal;
    bool doubtful;
} spellings[] = {
    {"0.25", 0.25},
    {"0,25", 0.25},
    {"+.5", 0.5},
    {"400.", 400},
    {"-1.5D-3", -1.5e-3},
    {"1,5e+3", 1500},
    {"2q2", 200},
    {"0.15-100", 0.15e-100},
    {"\u22120.5", -0.5},
    {"1,234.5", 1234.5},
    {"1.234,5", 1234.5},
    {"1,234,567", 1234567},
    {"1.234.567", 1234567},
    {"1'234.5", 1234.5},
    {"1\u00a0234", 1234},
    {"1 234,5", 1234.5},
    {"1,234", 1.234, 0, true},
    {"-210.000", -210, 0, true},
    {"0,125", 0.125},
    {"1234,567", 1234.567},
    {"1,234E3", 1234},
    {"1,234", 1234, '.'},
    {"1,234", 1.234, ','},
    {"1.234", 1234, ','},
    {"010", 10},
};

START_TEST(reads_each_spelling)
{
    Number number;
    ck_assert_msg(number_read(spellings[_i].text, spellings[_i].decimal, &number), "%s",
                  spellings[_i].text);
    ck_assert_double_eq(number.value, spellings[_i].value);
    ck_assert_int_eq(number.doubtful, spellings[_i].doubtful);
}

static const char *const no_numbers[] = {"",        "-",          ".",       "nan",     "inf",
                                         "1e999",   "0x10",       "1e",      "e5",      "1-2",
                                         "1.2.3",   "1,23,4",     "100 200", "0.4-",    "(0.4)",
                                         "0,123.4", "2024-03-01", "5 MPa",   "2024-123"};

START_TEST(refuses_what_is_no_number)
{
    Number number;
    ck_assert_msg(!number_read(no_numbers[_i], 0, &number), "%s", no_numbers[_i]);
}

START_TEST(plain_numbers_have_no_commas_or_percent)
{
    double value;
    ck_assert(!number_read_plain("0,3", &value));
    ck_assert(!number_read_plain("200,000", &value));
    ck_assert(!number_read_plain("5%", &value));
    ck_assert(number_read_plain("2.1D5", &value));
    ck_assert_double_eq(value, 210000);
}

START_TEST(writes_short_numbers_shortly)
{
    ck_assert_str_eq(number_exact(0.3).text, "0.3");
    ck_assert_str_eq(number_within(2e11, 20).text, "200000000000");
    ck_assert_str_eq(number_within(0.0012345678901234567, 20).text, "0.001234567890123457");
}

START_TEST(written_numbers_read_back)
{
    Random random = {1};
    for (int i = 0; i < 5000; i++) {
        double value = random_log_between(&random, 1e-30, 1e30) * (i % 2 ? 1 : -1);
        ck_assert_double_eq(strtod(number_exact(value).text, NULL), value);
        NumberText narrow = number_within(value, 20);
        ck_assert_uint_le(strlen(narrow.text), 20);
        double error = fabs(strtod(narrow.text, NULL) / value - 1);
        ck_assert_double_le(error, value > 0.01 && value < 1e15 ? 0 : 5e-15 + DBL_EPSILON);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, reads_each_spelling, 0, COUNT(spellings));
    tcase_add_loop_test(tests, refuses_what_is_no_number, 0, COUNT(no_numbers));
    tcase_add_test(tests, plain_numbers_have_no_commas_or_percent);
    tcase_add_test(tests, writes_short_numbers_shortly);
    tcase_add_test(tests, written_numbers_read_back);
}
