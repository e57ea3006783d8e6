#include "io/adopt/adopt.h"
#include "cli/commands.h"
#include "cli/material_input.h"
#include "io/input_limits.h"
#include "io/materials/material_file.h"
#include "io/materials/material_like.h"
#include "io/text.h"
#include "io/warnings.h"
#include "io/words.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_NAMES = 256
};

typedef struct {
    const char *name[MAX_NAMES];
    int count;
} Names;

static Status add_name(const Option *option, const char *text, Error *error)
{
    Names *names = option->target;
    if (names->count == MAX_NAMES)
        return REFUSE(error, NULL, 0, "--%s is given more than %d times. Give fewer.", option->name,
                      MAX_NAMES);
    Option single = *option;
    single.target = (void *)&names->name[names->count++];
    return option_text(&single, text, error);
}

static Status choose_solver(const Option *option, const char *text, Error *error)
{
    (void)text;
    Solver *solver = option->target;
    Solver chosen = strcmp(option->name, "calculix") == 0   ? SOLVER_CALCULIX
                    : strcmp(option->name, "explicit") == 0 ? SOLVER_EXPLICIT
                                                            : SOLVER_STANDARD;
    if (*solver != SOLVER_UNSTATED && *solver != chosen)
        return REFUSE(error, NULL, 0, "give only one of --calculix, --standard and --explicit.");
    *solver = chosen;
    return STATUS_OK;
}

/* ---- The command that runs the job ---- */

static bool is_plain(const char *text, size_t length, const char *marks)
{
    for (size_t i = 0; i < length; i++)
        if (!is_letter(text[i]) && !is_digit(text[i]) && !strchr(marks, text[i]))
            return false;
    return true;
}

/* As one word of a shell's command. */
static void print_word(FILE *stream, const char *before, const char *text, size_t length)
{
    bool plain = is_plain(text, length, "_-+./:");
    const char *quote = plain ? "" : SYSTEM_IS_WINDOWS ? "\"" : "'";
    fprintf(stream, "%s%s", before, quote);
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '\'' && !SYSTEM_IS_WINDOWS)
            fputs("'\\''", stream);
        else
            fputc(text[i] == '/' && SYSTEM_IS_WINDOWS ? '\\' : text[i], stream);
    }
    fputs(quote, stream);
}

static void print_installed(FILE *stream, const char *before, const char *name)
{
    char relative[64], path[PATH_MAX];
    snprintf(relative, sizeof relative, "abaqus/%s", name);
    const char *found = system_find_installed(relative, path) ? path : name;
    print_word(stream, before, found, strlen(found));
}

/* Whether a file of Abaqus's settings has had ours added to it. One that cannot be read has not. */
static bool mentions_ovoid(const char *file)
{
    Text *text;
    Error ignored;
    if (text_open(&text, file, NULL, MAX_MATERIAL_MEBIBYTES, &ignored) != STATUS_OK)
        return false;
    char *line = NULL;
    bool found = false;
    while (!found && text_next(text, &line, &ignored) == STATUS_OK && line)
        found = strstr(line, "Ovoid") || strstr(line, "ovoid");
    text_close(text);
    return found;
}

static void print_abaqus_command(FILE *stream, const char *file, size_t stem, Solver solver)
{
    const char *name = file + system_folder_length(file);
    char settings[PATH_MAX];
    snprintf(settings, sizeof settings, "%.*sabaqus_v6.env", system_folder_length(file), file);
    struct stat status;
    if (stat(settings, &status) != 0) {
        print_installed(stream, SYSTEM_IS_WINDOWS ? "    copy " : "    cp ", "abaqus_v6.env");
        fputs(" .\n", stream);
    } else if (!mentions_ovoid(settings)) {
        /* A last line without its end must not join our first. */
        fputs(SYSTEM_IS_WINDOWS ? "    echo.>> abaqus_v6.env\n" : "    echo >> abaqus_v6.env\n",
              stream);
        print_installed(stream, SYSTEM_IS_WINDOWS ? "    type " : "    cat ", "abaqus_v6.env");
        fputs(" >> abaqus_v6.env\n", stream);
    }
    /* Abaqus takes fewer characters in a job's name than in a file's. */
    fputs("    abaqus job=", stream);
    for (size_t i = 0; i < stem; i++)
        fputc(is_plain(name + i, 1, i ? "_-" : "") ? name[i] : '_', stream);
    if (!is_plain(name, stem, "_-") || *name == '-' || strcmp(name + stem, ".inp") != 0)
        print_word(stream, " input=", name, strlen(name));
    print_installed(stream, " user=", solver == SOLVER_EXPLICIT ? "ovoid_vumat.c" : "ovoid_umat.c");
    fprintf(stream, "%s interactive\n", solver == SOLVER_EXPLICIT ? " double=both" : "");
}

static void print_command(FILE *stream, const char *file, Solver solver)
{
    size_t folder = (size_t)system_folder_length(file);
    const char *name = file + folder, *ending = strrchr(name, '.');
    size_t stem = ending && ending > name ? (size_t)(ending - name) : strlen(name);
    if (strcmp(name + stem, ".inp") != 0)
        command_note("a solver expects the name of a deck to end in .inp. Rename %s.",
                     excerpt(name).text);
    if (solver == SOLVER_CALCULIX) {
        print_installed(stream, "\nRun it with a CalculiX that has ", "ovoid_umat.o");
        fputs(" linked in (see other_hosts.md).\nA stock ccx runs another material, and says "
              "nothing.\n",
              stream);
    } else {
        fputs("\nRun it with:\n", stream);
    }
    if (folder > 0) {
        print_word(stream,
                   SYSTEM_IS_WINDOWS ? "    cd /d "
                   : *file == '-'    ? "    cd ./"
                                     : "    cd ",
                   file, folder);
        fputc('\n', stream);
    }
    if (solver != SOLVER_CALCULIX) {
        print_abaqus_command(stream, file, stem, solver);
        return;
    }
    print_word(stream, "    ccx -i ", name, stem);
    fputc('\n', stream);
}

/* ---- The report ---- */

static void print_report(const AdoptReport *report, const char *file)
{
    bool is_piped = is_listed(file, "- /dev/stdout");
    FILE *stream = is_piped ? stderr : stdout;
    fprintf(stream, "Wrote %s for %s, with these changes:\n", is_piped ? "the deck" : file,
            report->solver == SOLVER_CALCULIX   ? "CalculiX"
            : report->solver == SOLVER_EXPLICIT ? "Abaqus/Explicit"
                                                : "Abaqus/Standard");
    print_lines(stream, "  ", report->changes.data);
    if (report->cautions.data)
        fputs("\nWhat will act differently:\n", stream);
    print_lines(stream, "  ", report->cautions.data);
    print_command(stream, is_piped ? "new.inp" : file, report->solver);
    for (const char *item = report->warnings.data; item && *item; item += strcspn(item, "\n") + 1)
        warning(NULL, 0, "%.*s", (int)strcspn(item, "\n"), item);
}

/* ---- The command ---- */

static Status adopt_and_report(const AdoptRequest *request, Error *error)
{
    AdoptReport report = {0};
    Status status = adopt(request, &report, error);
    if (status == STATUS_OK)
        print_report(&report, request->new_deck);
    else
        print_lines(stderr, "ovoid: ", report.obstacles.data);
    adopt_report_free(&report);
    return status;
}

/* `materials` has room for those of --with, and then for that of --like. */
static Status read_materials(AdoptRequest *request, const Names *with, const char *like,
                             Material *materials, Error *error)
{
    for (int i = 0; i < with->count; i++)
        TRY(material_read_only(&materials[i], with->name[i], error));
    request->with = materials;
    request->with_count = with->count;
    request->like = like ? &materials[with->count] : NULL;
    return like ? like_read(&materials[with->count], like, error) : STATUS_OK;
}

Status command_adopt(int argc, char **argv, Error *error)
{
    AdoptRequest request = {0};
    Names names = {0}, with = {0};
    const char *like = NULL;
    Options options = {
        .command = "adopt",
        .operands = "DECK -o NEW",
        .least = 1,
        .most = 1,
        .about = "Writes a deck again, with Ovoid in place of its plastic materials and with what "
                 "their sections and output then need. It lists each change and what will act "
                 "differently, and prints the command that runs the job. The old deck and its "
                 "includes are not touched.",
        .example = "ovoid adopt job.inp --like sheet-steel -o new.inp"};
    options_add_output(&options, &request.new_deck);
    options.option[options.option_count - 1].help = "write the new deck here; required";
    options_add_like(&options, &like);
    options_add(&options,
                (Option){"material", "NAME", "replace only this material; may be repeated",
                         add_name, &names});
    options_add(
        &options,
        (Option){"with", "MATERIAL",
                 "put this file's material in the place of the metal that has its name; may be "
                 "repeated. If no metal has that name, it replaces them all",
                 add_name, &with});
    options_add(&options, (Option){"calculix", NULL, "for CalculiX, and not Abaqus", choose_solver,
                                   &request.solver});
    options_add(&options, (Option){"standard", NULL, "for Abaqus/Standard, if the deck has no step",
                                   choose_solver, &request.solver});
    options_add(&options, (Option){"explicit", NULL, "the same for Abaqus/Explicit", choose_solver,
                                   &request.solver});
    TRY(options_parse(&options, argc, argv, error));
    if (!request.new_deck)
        return REFUSE(error, NULL, 0, "adopt needs a name for the new deck. Add -o new.inp, say.");
    request.deck = options.operand[0];
    request.names = names.name;
    request.name_count = names.count;

    Material *materials = calloc((size_t)with.count + 1, sizeof *materials);
    if (!materials)
        return OUT_OF_MEMORY(error);
    Status status = read_materials(&request, &with, like, materials, error);
    if (status == STATUS_OK)
        status = adopt_and_report(&request, error);
    for (int i = 0; i <= with.count; i++)
        material_free(&materials[i]);
    free(materials);
    return status;
}
