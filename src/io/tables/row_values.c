#include "io/tables/row_values.h"

#include <stdlib.h>
#include <string.h>

#include "io/input_limits.h"
#include "io/number.h"
#include "io/text.h"
#include "io/words.h"

static Status read_lines(Text *text, double *values, long count, double least, Error *error)
{
    long found = 0;
    for (;;) {
        char *line;
        TRY(text_next(text, &line, error));
        if (!line)
            break;
        double value;
        line = trim(line);
        if (!*line)
            continue;
        if (!number_read_plain(line, &value))
            return REFUSE(
                error, text_name(text), text_line(text),
                "'%s' is not a finite number. Give one number a line, with a decimal point.",
                excerpt(line).text);
        if (value < least)
            return REFUSE(error, text_name(text), text_line(text),
                          "%g is too low. Give %g or more.", value, least);
        if (found++ < count)
            values[found - 1] = value;
    }
    if (found != count)
        return REFUSE(
            error, text_name(text), 0,
            "there are %ld values, but the path has %ld row%s. Give one value for each row.", found,
            count, count == 1 ? "" : "s");
    return STATUS_OK;
}

Status row_values_read(double **values, const char *file, long count, double least, Error *error)
{
    *values = calloc((size_t)count, sizeof **values);
    if (!*values)
        return OUT_OF_MEMORY(error);
    Text *text;
    TRY(text_open(&text, file, NULL, MAX_TABLE_MEBIBYTES, error));
    Status status = read_lines(text, *values, count, least, error);
    text_close(text);
    return status;
}
