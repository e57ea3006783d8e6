#include "adopted.h"

#include <stdarg.h>

#include "io/materials/material_file.h"

static Outcome run(const char *deck, va_list options)
{
    const char *arguments[16] = {"adopt", "old.inp", "-o", "new.inp"};
    for (int i = 4; i + 1 < COUNT(arguments); i++)
        if (!(arguments[i] = va_arg(options, const char *)))
            break;
    scratch_write("old.inp", deck);
    Outcome outcome = command_execute((Setting){0}, arguments);
    ck_assert_str_eq(scratch_read("old.inp", NULL), deck);
    return outcome;
}

Adopted adopt_each(const char *deck, ...)
{
    va_list options;
    va_start(options, deck);
    Outcome outcome = run(deck, options);
    va_end(options);
    ASSERT_STATUS(outcome, 0);
    return (Adopted){scratch_read("new.inp", NULL), outcome.output, outcome.messages};
}

const char *refuse_each(const char *deck, ...)
{
    scratch_write("new.inp", "earlier");
    va_list options;
    va_start(options, deck);
    Outcome outcome = run(deck, options);
    va_end(options);
    ASSERT_STATUS(outcome, 2);
    ck_assert_str_eq(scratch_read("new.inp", NULL), "earlier");
    return outcome.messages;
}

OvoidConstants card_of(const char *name)
{
    Material material;
    Error error;
    ck_assert_msg(material_read(&material, "new.inp", name, &error) == STATUS_OK, "%s",
                  error.message);
    OvoidConstants constants = material.constants;
    material_free(&material);
    return constants;
}

int occurrences(const char *text, const char *part)
{
    int count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}
