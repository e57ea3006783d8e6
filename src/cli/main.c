#include "cli/commands.h"
#include "cli/options.h"
#include "io/warnings.h"
#include "ovoid.h"
#include "support/system.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char *name;
    Command *run;
    const char *summary;
} Entry;

/* In the order of the help. */
static const Entry commands[] = {
    {"adopt", command_adopt, "write a deck again, with Ovoid in place of its plastic materials"},
    {"run", command_run, "drive a material point along a path"},
    {"compare", command_compare, "replay a curve and report how far the model is from it"},
    {"check", command_check, "validate a material; report its saturation and its softening"},
    {"probe", command_probe, "trace the yield surface after each row of a path"},
    {"card", command_card, "write a material's *MATERIAL block for a deck"},
    {"export", command_export, "write a material and its PROPS as JSON"},
    {"convert", command_convert, "write a test machine's export as a plain path"},
    {"shape", command_shape, "fit key surfaces to yield points"},
    {"fit", command_fit, "fit a material to test curves"},
    {NULL, NULL, NULL},
};

void command_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("ovoid: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

static void print_usage(FILE *stream)
{
    fputs("Usage: ovoid COMMAND [ARGUMENT]...\n\n"
          "Tools for a metal plasticity model whose yield surface distorts.\n\n"
          "Commands:\n",
          stream);
    for (const Entry *entry = commands; entry->name; entry++)
        fprintf(stream, "  %-9s%s\n", entry->name, entry->summary);
    fputs("\n'ovoid COMMAND --help' describes a command, and 'ovoid --version' gives the version.\n"
          "Exit status: 0 done, 1 the computation failed or a tolerance was missed,\n"
          "2 bad input or usage.\n",
          stream);
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
}

static Status run_command(int argc, char **argv, Error *error)
{
    for (const Entry *entry = commands; entry->name; entry++)
        if (strcmp(argv[0], entry->name) == 0)
            return entry->run(argc, argv, error);
    return REFUSE(error, NULL, 0, "'%.200s' is not a command. See 'ovoid --help'.", argv[0]);
}

static Status dispatch(int argc, char **argv, Error *error)
{
    if (argc < 2) {
        print_usage(stderr);
        return REFUSE(error, NULL, 0, "no command was given. Choose one from the list above.");
    }
    if (asks_for_help(argv[1]) && argc > 2)
        return run_command(2, (char *[]){argv[2], (char[]){"--help"}, NULL}, error);
    if (asks_for_help(argv[1]))
        print_usage(stdout);
    else if (strcmp(argv[1], "--version") == 0)
        puts("ovoid " OVOID_VERSION);
    else
        TRY(run_command(argc - 1, argv + 1, error));
    return flush_standard_output(error);
}

int main(int argc, char **argv)
{
    system_start();
    Error error = {""};
    Status status = dispatch(argc, argv, &error);
    warnings_print();
    if (status != STATUS_OK && error.message[0])
        command_note("%s", error.message);
    return (int)status;
}
