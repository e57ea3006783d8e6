#include "io/warnings.h"

#include <stdarg.h>

#include "io/buffer.h"
#include "io/words.h"

static const char PREFIX[] = "ovoid: warning: ";

static Buffer waiting;

void warning(const char *place, long line, const char *format, ...)
{
    Error text, ignored;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text.message, sizeof text.message, format, arguments);
    va_end(arguments);
    error_write(&text, place, line, "%.1000s\n", text.message);
    if (buffer_append_text(&waiting, text.message, &ignored) != STATUS_OK)
        print_lines(stderr, PREFIX, text.message);
}

void warnings_print(void)
{
    print_lines(stderr, PREFIX, waiting.data);
    buffer_free(&waiting);
}
