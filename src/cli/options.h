/* The command line of one command, and its --help.
 *
 *     Options options = {.command = "run", .operands = "MATERIAL PATH", .least = 2, .most = 2,
 *                        .about = "Drives a material point along a path."};
 *     options_add(&options, (Option){"steps", "N", "increments a row", option_count, &steps});
 *     options_add_output(&options, &output_file);
 *     TRY(options_parse(&options, argc, argv, error));
 */
#ifndef OVOID_CLI_OPTIONS_H
#define OVOID_CLI_OPTIONS_H

#include "support/error.h"

typedef struct Option Option;

/* Stores `text`, which is NULL for a flag, in the option's target, or refuses it. It is called
 * each time that the option is given. */
typedef Status OptionReader(const Option *option, const char *text, Error *error);

struct Option {
    const char *name;  /* without the dashes */
    const char *value; /* what the help calls its value; NULL for a flag */
    const char *help;  /* wrapped when it is printed */
    OptionReader *read;
    void *target;
};

OptionReader option_flag;     /* bool */
OptionReader option_text;     /* const char *; not empty */
OptionReader option_count;    /* int, 1 or more */
OptionReader option_whole;    /* int, 0 or more */
OptionReader option_number;   /* double, finite */
OptionReader option_positive; /* double, finite and above 0 */
OptionReader option_size;     /* double, finite and 0 or more */

enum {
    MAX_OPTIONS = 80,
    ANY_NUMBER = -1
};

typedef struct {
    const char *command;
    const char *operands; /* as the usage line shows them */
    int least, most;      /* how many operands; `most` may be ANY_NUMBER */
    const char *about;    /* wrapped when it is printed; may hold line breaks */
    const char *example;  /* a whole command line, or NULL */

    /* Filled by the functions below. */
    Option option[MAX_OPTIONS];
    int option_count;
    const char **output_file, **plot_file;
    char **operand;
    int operand_count; /* while an option is read, how many operands came before it */
} Options;

void options_add(Options *options, Option option);

/* Starts a group of options in the help. */
void options_add_heading(Options *options, const char *heading);

/* The options that commands share. A target is left alone unless its option is given. */
void options_add_output(Options *options, const char **file);                 /* -o, --output */
void options_add_plot(Options *options, const char **file, const char *help); /* --plot */

/* argv[0] is the command's name. --help and --version print and end the process. An output or a
 * plot that would replace an operand, or each other, is refused. */
Status options_parse(Options *options, int argc, char **argv, Error *error);

/* The text of --help. */
void options_print_help(const Options *options);

/* Fails if what was printed to standard output did not arrive. */
Status flush_standard_output(Error *error);

#endif
