/* The constants that each chosen metal gets. One that Ovoid cannot take stays built in, unless the
 * user has named it. */
#include <stdlib.h>
#include <string.h>

#include "io/adopt/job.h"
#include "io/decks/deck_keywords.h"
#include "io/materials/material_like.h"

/* With --with, the options that go need not be understood. Those that would stay have to be. */
static Status check_staying_options(Job *job, const JobMaterial *material, Error *cause)
{
    Obstacles obstacles = {0};
    for (int i = 1; i < material->block->count; i++) {
        const DeckLine *line = &material->block->line[i];
        KeywordRole role = keyword_role(deck_keyword(line).text);
        bool is_thermal = strcmp(job_value(job, line, "TYPE").text, "THERMAL") == 0;
        if (*line->text == '*' &&
            (is_thermal || (role != KEYWORD_CONVERTED && role != KEYWORD_CARRIED)))
            obstacles_pass(&obstacles,
                           REFUSE_LINE(cause, line,
                                       "%s cannot stand beside Ovoid's card, as far as adopt "
                                       "knows." DECK_REMOVAL_CURE,
                                       excerpt(line->text).text),
                           cause);
    }
    return obstacles_report(&obstacles, cause);
}

static Status check_calculix_law(Job *job, const JobMaterial *material, Error *cause)
{
    const DeckLine *plastic = material_option(material, "PLASTIC");
    if (plastic && *word_complete(job_value(job, plastic, "HARDENING").text, "COMBINED").text &&
        !line_has(plastic, "DATATYPE"))
        return REFUSE_LINE(cause, plastic,
                           "HARDENING=COMBINED means one law in CalculiX and another in Abaqus. "
                           "Write the material as a file, and give it with --with. Or add Abaqus's "
                           "DATATYPE.");
    return STATUS_OK;
}

static Status take_replacement(Job *job, JobMaterial *material, Error *cause)
{
    TRY(check_staying_options(job, material, cause));
    TRY(deck_check_state_variables(material->block->line, material->block->count, cause));
    return material_copy(material->ovoid, material->with, cause);
}

static Status take_own_options(Job *job, JobMaterial *material, Error *cause)
{
    if (job->solver == SOLVER_CALCULIX)
        TRY(check_calculix_law(job, material, cause));
    material->ovoid->deck.is_explicit = job->solver == SOLVER_EXPLICIT;
    material->ovoid->deck.is_standard = job->solver != SOLVER_EXPLICIT;
    TRY(deck_convert(material->ovoid, material->block->line, material->block->count,
                     &job->parameters, &material->notes, cause));
    material->own_backstresses = material->ovoid->constants.backstress_count;
    return STATUS_OK;
}

/* The lines that --with carries take the place of the deck's, and so are looked at first. */
static Status add_heat(Job *job, JobMaterial *material, Error *cause)
{
    const Block *block = material->block;
    char *carried =
        strdup(material->with && material->with->carried ? material->with->carried : "");
    DeckLine *lines =
        carried ? calloc(strlen(carried) + (size_t)block->count, sizeof *lines) : NULL;
    Status status = lines ? STATUS_OK : OUT_OF_MEMORY(cause);
    if (lines) {
        int count = 0;
        lines[count++] = *block->line;
        for (char *text = carried, *end; (end = strchr(text, '\n')); text = end + 1) {
            *end = '\0';
            lines[count++] = (DeckLine){text, "deck_lines of --with", 0};
        }
        for (int i = 1; i < block->count; i++)
            lines[count++] = block->line[i];
        status =
            deck_add_heat(material->ovoid, lines, count, &job->parameters, &material->notes, cause);
    }
    free(lines);
    free(carried);
    return status;
}

static Status convert(Job *job, JobMaterial *material, bool is_adiabatic, Error *cause)
{
    material->ovoid = calloc(1, sizeof *material->ovoid);
    if (!material->ovoid)
        return OUT_OF_MEMORY(cause);
    TRY(material->with ? take_replacement(job, material, cause)
                       : take_own_options(job, material, cause));
    material->ovoid->deck.is_adiabatic = is_adiabatic;
    return add_heat(job, material, cause);
}

static void leave_built_in(Job *job, JobMaterial *material, const char *causes)
{
    material_drop_ovoid(material);
    material->is_chosen = false;
    buffer_free(&material->notes);
    if (material->is_named || material->kind == DECK_MATERIAL_OVOID)
        job_list_obstacles(job, causes);
    else
        job_print(job, &material->notes, "%s", causes);
}

/* Keywords elsewhere in the deck that rule a metal out. */
static void check_references(Job *job)
{
    foreach (const Block, block, job->blocks) {
        bool is_eulerian = block_is(block, "EULERIANSECTION");
        if (!is_eulerian && !block_is(block, "CHANGEMATERIAL"))
            continue;
        for (int i = is_eulerian; i < (is_eulerian ? block->count : 1); i++) {
            const DeckLine *line = block->line + i;
            Fields fields;
            job_fields(job, line, &fields);
            JobMaterial *material = job_material(job, is_eulerian ? field_name(&fields, 0)
                                                                  : job_value(job, line, "NAME"));
            if (!material || !material->is_chosen)
                continue;
            Error cause;
            error_write(&cause, line->file, line->line,
                        is_eulerian ? "%s fills Eulerian elements, where Ovoid is untried."
                                    : "*CHANGE MATERIAL cannot change a card, as %s would have.",
                        material->label.text);
            leave_built_in(job, material, cause.message);
        }
    }
}

void job_convert_materials(Job *job)
{
    check_references(job);
    bool is_adiabatic = job_first_block(job, "STATIC DYNAMIC", "ADIABATIC") != NULL;
    foreach (JobMaterial, material, job->materials) {
        Error cause;
        Status status =
            material->is_chosen ? convert(job, material, is_adiabatic, &cause) : STATUS_OK;
        if (status == STATUS_BAD_INPUT)
            leave_built_in(job, material, cause.message);
        else if (status != STATUS_OK)
            job_check(job, FAIL(job->error, NULL, 0, "%s", cause.message));
    }
}

static bool has_metal_without_file(const Job *job)
{
    foreach (const JobMaterial, material, job->materials)
        if (!material->with && material->is_chosen)
            return true;
    return false;
}

void job_add_likeness(Job *job, JobMaterial *material)
{
    const DeckLine *line = material->block->line;
    const char *label = material->label.text;
    if (material->with && material->with->constants.key_count > 0 && has_metal_without_file(job)) {
        job_change(job, line,
                   "%s keeps the shape of its --with, and --like is for the other metals.", label);
        return;
    }
    LikeReport report;
    Error cause;
    Status status = material_take_like(material->ovoid, label, job->request->like, &report, &cause);
    if (status == STATUS_BAD_INPUT)
        job_obstacle(job, line, "%s", cause.message);
    else if (status != STATUS_OK)
        job_check(job, FAIL(job->error, NULL, 0, "%s", cause.message));
    if (status != STATUS_OK)
        return;
    if (report.has_changed) {
        job_change(job, line, "%s", report.summary.message);
        job_caution(job, line,
                    "%s now acts differently where the load reverses or turns. `ovoid check` with "
                    "the same --like shows by how much.",
                    label);
    }
    for (int i = 0; i < report.doubt_count; i++)
        job_warning(job, line, "%s", report.doubt[i].message);
}
