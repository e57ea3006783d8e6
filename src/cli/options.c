#include "cli/options.h"

#include "io/files.h"
#include "ovoid.h"

#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* What getopt_long returns. */
enum {
    CODE_OPERAND = 1,
    CODE_HELP = 'h',
    CODE_VERSION = 256,
    CODE_FIRST_OPTION
};

/* ---- Values ---- */

Status option_flag(const Option *option, const char *text, Error *error)
{
    (void)text;
    (void)error;
    *(bool *)option->target = true;
    return STATUS_OK;
}

Status option_text(const Option *option, const char *text, Error *error)
{
    if (!*text)
        return REFUSE(error, NULL, 0, "--%s is empty. Give its %s, or leave the option out.",
                      option->name, option->value);
    *(const char **)option->target = text;
    return STATUS_OK;
}

static Status read_integer(const Option *option, const char *text, int least, Error *error)
{
    char *end;
    long long value = strtoll(text, &end, 10);
    if (end == text || *end || value < least || value > INT_MAX)
        return REFUSE(error, NULL, 0, "--%s is '%.200s'. Give a whole number from %d to %d.",
                      option->name, text, least, INT_MAX);
    *(int *)option->target = (int)value;
    return STATUS_OK;
}

Status option_count(const Option *option, const char *text, Error *error)
{
    return read_integer(option, text, 1, error);
}

Status option_whole(const Option *option, const char *text, Error *error)
{
    return read_integer(option, text, 0, error);
}

static Status read_real(const Option *option, const char *text, double least, const char *range,
                        Error *error)
{
    char *end;
    double value = strtod(text, &end);
    if (end == text || *end || !isfinite(value) || value < least)
        return REFUSE(error, NULL, 0, "--%s is '%.200s'. Give a number%s, such as 0.5 or 1e-3.",
                      option->name, text, range);
    *(double *)option->target = value;
    return STATUS_OK;
}

Status option_number(const Option *option, const char *text, Error *error)
{
    return read_real(option, text, -INFINITY, "", error);
}

Status option_positive(const Option *option, const char *text, Error *error)
{
    return read_real(option, text, nextafter(0, 1), " above 0", error);
}

Status option_size(const Option *option, const char *text, Error *error)
{
    return read_real(option, text, 0, " of 0 or more", error);
}

/* ---- Declaring ---- */

void options_add(Options *options, Option option)
{
    bool is_taken = false;
    for (const Option *other = options->option; other < options->option + options->option_count;
         other++)
        is_taken |= option.name && other->name && strcmp(option.name, other->name) == 0;
    if (is_taken || options->option_count == MAX_OPTIONS)
        abort(); /* a mistake in the command's code, which any use of the command would show */
    options->option[options->option_count++] = option;
}

void options_add_heading(Options *options, const char *heading)
{
    options_add(options, (Option){.help = heading});
}

void options_add_output(Options *options, const char **file)
{
    options->output_file = file;
    options_add(options,
                (Option){"output", "FILE", "write the results here, not to standard output",
                         option_text, file});
}

void options_add_plot(Options *options, const char **file, const char *help)
{
    options->plot_file = file;
    options_add(options, (Option){"plot", "FILE", help, option_text, file});
}

/* ---- Parsing ---- */

Status flush_standard_output(Error *error)
{
    if (fflush(stdout) != 0 || ferror(stdout))
        return FAIL(error, "standard output", 0, "cannot write: %s.", strerror(errno));
    return STATUS_OK;
}

static bool stat_folder_of(const char *file, struct stat *folder)
{
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%.*s.", system_folder_length(file), file);
    return stat(name, folder) == 0;
}

/* Whether two names lead to one regular file, or would once it exists. */
static bool same_file(const char *first, const char *second)
{
    if (!first || !second || strcmp(first, "-") == 0 || strcmp(second, "-") == 0)
        return false;
    struct stat a, b;
    if (stat(first, &a) == 0 && stat(second, &b) == 0)
        return S_ISREG(a.st_mode) && file_is_same(&a, &b);
    return strcmp(first + system_folder_length(first), second + system_folder_length(second)) ==
               0 &&
           stat_folder_of(first, &a) && stat_folder_of(second, &b) && file_is_same(&a, &b);
}

static Status check_destinations(const Options *options, Error *error)
{
    const char *output = options->output_file ? *options->output_file : NULL;
    const char *plot = options->plot_file ? *options->plot_file : NULL;
    if (same_file(output, plot))
        return REFUSE(error, plot, 0, "-o and --plot name the same file. Give each its own.");
    for (int i = 0; i < options->operand_count; i++) {
        const char *input = options->operand[i];
        if (same_file(input, output) || same_file(input, plot))
            return REFUSE(error, input, 0,
                          "this input would be replaced by the results. Give %s another name.",
                          same_file(input, output) ? "-o" : "--plot");
    }
    return STATUS_OK;
}

static Status check_operands(const Options *options, Error *error)
{
    if (options->operand_count < options->least)
        return REFUSE(error, NULL, 0, "%s needs %s. See 'ovoid %s --help'.", options->command,
                      options->operands, options->command);
    if (options->most != ANY_NUMBER && options->operand_count > options->most)
        return REFUSE(
            error, NULL, 0, "'%.200s' is one too many: %s takes %s. See 'ovoid %s --help'.",
            options->operand[options->most], options->command, options->operands, options->command);
    return STATUS_OK;
}

/* Fills getopt_long's table, and returns the index of --output, or -1. */
static int fill_table(const Options *options, struct option *table)
{
    int output = -1;
    for (int i = 0; i < options->option_count; i++) {
        const Option *option = &options->option[i];
        if (!option->name)
            continue;
        if (strcmp(option->name, "output") == 0)
            output = i;
        *table++ = (struct option){option->name, option->value ? required_argument : no_argument,
                                   NULL, CODE_FIRST_OPTION + i};
    }
    table[0] = (struct option){"help", no_argument, NULL, CODE_HELP};
    table[1] = (struct option){"version", no_argument, NULL, CODE_VERSION};
    table[2] = (struct option){0};
    return output;
}

static Status refuse_option(const Options *options, int code, const char *given, Error *error)
{
    const char *cause = "is not one of its options";
    if (code == ':')
        cause = "needs a value";
    else if (optopt >= CODE_VERSION || (optopt == CODE_HELP && given[1] == '-'))
        cause = "takes no value";
    return REFUSE(error, options->command, 0, "'%.200s' %s. See 'ovoid %s --help'.", given, cause,
                  options->command);
}

static Status answer_and_exit(const Options *options, int code, Error *error)
{
    if (code == CODE_HELP)
        options_print_help(options);
    else
        puts("ovoid " OVOID_VERSION);
    TRY(flush_standard_output(error));
    exit(STATUS_OK);
}

Status options_parse(Options *options, int argc, char **argv, Error *error)
{
    struct option table[MAX_OPTIONS + 3];
    int output = fill_table(options, table);
    /* "-" delivers the operands in their places, and ":" tells a missing value from a wrong name.
     */
    const char *letters = output >= 0 ? "-:ho:" : "-:h";

    /* The operands move to the front of argv, over words that have been read. */
    options->operand = argv + 1;
    options->operand_count = 0;
    opterr = 0;
    optind = 1;
    while (optind < argc) {
        const char *given = argv[optind];
        if (strcmp(given, "-") == 0) { /* at which musl's getopt_long would stop */
            options->operand[options->operand_count++] = argv[optind++];
            continue;
        }
        int code = getopt_long(argc, argv, letters, table, NULL);
        if (code == -1)
            break;
        if (code == CODE_HELP || code == CODE_VERSION)
            return answer_and_exit(options, code, error);
        if (code == '?' || code == ':')
            return refuse_option(options, code, given, error);
        if (code == CODE_OPERAND) {
            options->operand[options->operand_count++] = optarg;
            continue;
        }
        const Option *option = &options->option[code == 'o' ? output : code - CODE_FIRST_OPTION];
        TRY(option->read(option, option->value ? optarg : NULL, error));
    }
    while (optind < argc) /* after "--" */
        options->operand[options->operand_count++] = argv[optind++];

    TRY(check_operands(options, error));
    return check_destinations(options, error);
}
