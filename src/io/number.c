#include "io/number.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/words.h"

enum {
    MAX_NUMBER_LENGTH = 400 /* %f of the largest double */
};

/* A number on its way from the user's spelling to C's. */
typedef struct {
    const char *from;
    char plain[MAX_NUMBER_LENGTH + 2]; /* an exponent may gain its letter */
    int length;
} Spelling;

static bool skip(Spelling *spelling, const char *text)
{
    if (*spelling->from != *text || !starts_with(spelling->from, text))
        return false;
    spelling->from += strlen(text);
    return true;
}

static bool copy_sign(Spelling *spelling)
{
    if (skip(spelling, "-") || skip(spelling, "\u2212") || skip(spelling, "\u2013")) {
        spelling->plain[spelling->length++] = '-';
        return true;
    }
    return skip(spelling, "+");
}

static int copy_digits(Spelling *spelling)
{
    int count = 0;
    for (; is_digit(*spelling->from); count++)
        spelling->plain[spelling->length++] = *spelling->from++;
    return count;
}

static bool is_group(const char *text)
{
    return is_digit(text[0]) && is_digit(text[1]) && is_digit(text[2]) && !is_digit(text[3]);
}

/* Which mark is the decimal one: the later of two kinds, and never one that comes twice. */
static char find_decimal_mark(const char *text)
{
    const char *point = strrchr(text, '.'), *comma = strrchr(text, ',');
    if (!comma)
        return point && point != strchr(text, '.') ? ',' : '.';
    if (point)
        return point > comma ? '.' : ',';
    return comma != strchr(text, ',') ? '.' : ',';
}

/* A plain space groups only where decimals follow, since "100 200" may be two numbers. */
static bool copy_groups(Spelling *spelling, char decimal)
{
    const char *separators[] = {
        decimal == '.' ? "," : ".", "'", "\u2019", "\u00a0", "\u202f", "\u2009", " "};
    for (int i = 0; i < LENGTH(separators); i++) {
        if (*spelling->from != *separators[i] ||
            (*separators[i] == ' ' && !strchr(spelling->from, decimal)))
            continue;
        const char *start = spelling->from;
        while (starts_with(spelling->from, separators[i]) &&
               is_group(spelling->from + strlen(separators[i]))) {
            skip(spelling, separators[i]);
            copy_digits(spelling);
        }
        if (spelling->from != start)
            return true;
    }
    return false;
}

/* Fortran writes D or Q for E, and drops the letter before three digits: 0.15-100. */
static bool copy_exponent(Spelling *spelling, bool has_decimals)
{
    char next = *spelling->from;
    if (next && strchr("eEdDqQ", next))
        spelling->from++;
    else if (!has_decimals || (next != '+' && next != '-') || !is_group(spelling->from + 1))
        return true;
    spelling->plain[spelling->length++] = 'e';
    copy_sign(spelling);
    return copy_digits(spelling) > 0;
}

static bool read_number(const char *text, char decimal, bool groups, Number *number)
{
    if (strnlen(text, MAX_NUMBER_LENGTH + 1) > MAX_NUMBER_LENGTH)
        return false;
    char mark = decimal;
    if (!mark)
        mark = find_decimal_mark(text);
    *number = (Number){0};
    Spelling spelling;
    spelling.from = text;
    spelling.length = 0;

    copy_sign(&spelling);
    bool leading_zero = *spelling.from == '0';
    int whole = copy_digits(&spelling), decimals = 0;
    bool could_group = whole >= 1 && whole <= 3 && !leading_zero;
    bool grouped = groups && could_group && copy_groups(&spelling, mark);
    if (*spelling.from == mark) {
        number->mark = *spelling.from++;
        spelling.plain[spelling.length++] = '.';
        decimals = copy_digits(&spelling);
    }
    const char *exponent = spelling.from;
    if (whole + decimals == 0 || !copy_exponent(&spelling, decimals > 0))
        return false;
    number->doubtful =
        !decimal && could_group && !grouped && decimals == 3 && spelling.from == exponent;
    number->percent = skip(&spelling, "%") || skip(&spelling, " %") || skip(&spelling, "\u00a0%");
    if (*spelling.from)
        return false;
    spelling.plain[spelling.length] = '\0';
    number->value = strtod(spelling.plain, NULL);
    return isfinite(number->value);
}

bool number_read(const char *text, char decimal, Number *number)
{
    return read_number(text, decimal, true, number);
}

bool number_read_plain(const char *text, double *value)
{
    Number number;
    if (!read_number(text, '.', false, &number) || number.percent)
        return false;
    *value = number.value;
    return true;
}

NumberText number_exact(double value)
{
    NumberText result;
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(result.text, sizeof result.text, "%.*g", digits, value);
        if (strtod(result.text, NULL) == value)
            break;
    }
    return result;
}

/* -0.00125 as -125e-5, which spends no character on a point or on zeros. */
static NumberText without_point(double value, int digits)
{
    NumberText result;
    snprintf(result.text, sizeof result.text, "%.*e", digits - 1, value);
    char *point = strchr(result.text, '.'), *letter = strchr(result.text, 'e');
    if (!point || !letter)
        return result;
    long exponent = strtol(letter + 1, NULL, 10) - (digits - 1);
    memmove(point, point + 1, (size_t)(letter - point));
    snprintf(letter, sizeof result.text - (size_t)(letter - result.text), "%ld", exponent);
    return result;
}

NumberText number_within(double value, int width)
{
    NumberText result = number_exact(value);
    for (int digits = DBL_DECIMAL_DIG; digits > 0 && (int)strlen(result.text) > width; digits--) {
        snprintf(result.text, sizeof result.text, "%.*g", digits, value);
        if ((int)strlen(result.text) > width)
            result = without_point(value, digits);
    }
    return result;
}
