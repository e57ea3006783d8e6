#include "numbers.h"

#include <check.h>
#include <stdlib.h>
#include <string.h>

Numbers numbers_parse(const char *text)
{
    Numbers numbers = {.rows = -1, .columns = 1, .header = text};
    for (const char *at = text; *at; at++) {
        numbers.columns += numbers.rows < 0 && *at == ',';
        numbers.rows += *at == '\n';
    }
    ck_assert_int_ge(numbers.rows, 0);
    numbers.cells = calloc((size_t)numbers.rows * (size_t)numbers.columns + 1, sizeof(double));
    ck_assert_ptr_nonnull(numbers.cells);
    const char *at = text + strcspn(text, "\n") + 1;
    for (int i = 0; i < numbers.rows * numbers.columns; i++) {
        char *end;
        numbers.cells[i] = strtod(at, &end);
        if (end == at || *end != ((i + 1) % numbers.columns ? ',' : '\n'))
            ck_abort_msg("not a row of numbers: %.80s", at);
        at = end + 1;
    }
    return numbers;
}

void numbers_free(Numbers *numbers)
{
    free(numbers->cells);
    numbers->cells = NULL;
}

double numbers_at(const Numbers *numbers, int row, const char *column)
{
    row += row < 0 ? numbers->rows : 0;
    const char *name = numbers->header;
    for (int i = 0; i < numbers->columns && row >= 0 && row < numbers->rows; i++) {
        size_t length = strcspn(name, ",\n");
        if (length == strlen(column) && strncmp(name, column, length) == 0)
            return numbers->cells[row * numbers->columns + i];
        name += length + 1;
    }
    ck_abort_msg("no cell in row %d of column %s", row, column);
    return 0;
}

double last_number(const char *text, const char *column)
{
    Numbers numbers = numbers_parse(text);
    double value = numbers_at(&numbers, -1, column);
    numbers_free(&numbers);
    return value;
}
