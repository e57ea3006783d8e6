#include "support/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_write(Error *error, const char *place, long line, const char *format, ...)
{
    /* Built aside, so that an argument may be the message that this one replaces. */
    Error written = {""};
    if (place && line > 0)
        snprintf(written.message, sizeof written.message, "%.1000s:%ld: ", place, line);
    else if (place)
        snprintf(written.message, sizeof written.message, "%.1000s: ", place);

    size_t used = strlen(written.message);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(written.message + used, sizeof written.message - used, format, arguments);
    va_end(arguments);
    *error = written;
}
