/* The text of a command's --help. */
#include "cli/options.h"

#include <stdio.h>
#include <string.h>

enum {
    PAGE_WIDTH = 80,
    HELP_COLUMN = 26
};

/* Continues a line that has reached `indent`, and ends it. */
static void print_wrapped(const char *text, int indent)
{
    int column = indent;
    while (*text) {
        int length = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + length > PAGE_WIDTH)
            column = printf("\n%*s", indent, "") - 1;
        column += printf("%s%.*s", column > indent ? " " : "", length, text);
        text += length;
        if (*text == '\n')
            column = printf("\n%*s", indent, "") - 1;
        if (*text)
            text++;
    }
    putchar('\n');
}

static void print_option(const Option *option)
{
    const char *letter = strcmp(option->name, "output") == 0 ? "-o, " : "";
    int column = printf("  %s--%s", letter, option->name);
    if (option->value)
        column += printf(" %s", option->value);
    if (column + 2 > HELP_COLUMN) {
        putchar('\n');
        column = 0;
    }
    printf("%*s", HELP_COLUMN - column, "");
    print_wrapped(option->help, HELP_COLUMN);
}

void options_print_help(const Options *options)
{
    printf("Usage: ovoid %s %s [OPTION]...\n\n", options->command, options->operands);
    print_wrapped(options->about, 0);
    printf("\nOptions:\n%-*s%s\n", HELP_COLUMN, "  -h, --help", "show this help");
    for (int i = 0; i < options->option_count; i++) {
        const Option *option = &options->option[i];
        if (option->name)
            print_option(option);
        else
            printf("\n%s%s\n", option->help, strchr(option->help, ':') ? "" : ":");
    }
    if (options->example)
        printf("\nExample:\n  %s\n", options->example);
}
