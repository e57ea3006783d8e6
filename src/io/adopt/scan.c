/* The one pass over the deck. It keeps the mesh's types and sets, and the blocks that a later stage
 * may change or has to mention. */
#include <stdlib.h>
#include <string.h>

#include "io/adopt/job.h"
#include "io/adopt/mesh_reader.h"
#include "io/decks/deck_keywords.h"

static const char kept_with_data[] =
    "SOLIDSECTION SHELLSECTION SHELLGENERALSECTION MEMBRANESECTION BEAMSECTION EULERIANSECTION "
    "REBARLAYER HOURGLASSSTIFFNESS TRANSVERSESHEARSTIFFNESS ELEMENTOUTPUT ELPRINT ELFILE "
    "NODALTHICKNESS DISTRIBUTION " WATCHERS;

static const char kept_alone[] =
    "PART STEP ENDSTEP STATIC DYNAMIC DYNAMICTEMPERATURE-DISPLACEMENT ANNEAL VISCO "
    "COUPLEDTEMPERATURE-DISPLACEMENT OUTPUT RESTART IMPORT MAPSOLUTION ORIENTATION "
    "SECTIONCONTROLS INITIALCONDITIONS TEMPERATURE CHANGEMATERIAL BEAMADDEDINERTIA "
    "BEAMFLUIDINERTIA BEAMSECTIONOFFSET USERELEMENT DIRECTCYCLIC FILTER "
    "CONTOURINTEGRAL " PERTURBATION_STEPS;

typedef struct {
    Job *job;
    MeshReader mesh;
    enum {
        SKIPPING,
        KEEPING,
        DEFINING /* parameters */
    } data;
    enum {
        ELSEWHERE,
        IN_MATERIAL,
        AFTER_MATERIAL
    } place;
    int step;
    bool kept_last_keyword;
} Scanner;

static Span current_span(const Job *job, const DeckLine *line)
{
    return (Span){job->deck.source[job->deck.depth], line->line, job->deck.last_line};
}

static Block *last_block(const Job *job)
{
    return (Block *)(job->blocks.data + job->blocks.length) - 1;
}

static Status keep_line(Job *job, const DeckLine *line, Span span, Error *error)
{
    TRY(buffer_append(&job->spans, &span, sizeof span, error));
    TRY(buffer_reserve(&job->lines, sizeof *line, error));
    DeckLine kept = *line;
    kept.text = strdup(line->text);
    if (!kept.text)
        return OUT_OF_MEMORY(error);
    last_block(job)->count++;
    return buffer_append(&job->lines, &kept, sizeof kept, error);
}

/* ---- Other files ---- */

static Status take_input(Scanner *scanner, const DeckLine *line, bool is_read, Error *error)
{
    Job *job = scanner->job;
    TRY(buffer_reserve(&job->inclusions, sizeof(Inclusion), error));
    Inclusion inclusion = {*line, current_span(job, line), 0};
    bool found = false;
    if (is_read)
        TRY(deck_lines_follow(&job->deck, line, &found, error));
    if (found)
        inclusion.source = job->deck.include_count;
    inclusion.line.text = strdup(line->text);
    if (!inclusion.line.text)
        return OUT_OF_MEMORY(error);
    TRY(buffer_append(&job->inclusions, &inclusion, sizeof inclusion, error));
    if (found || !is_read)
        return STATUS_OK;
    job->missing_count++;
    job_caution(job, line,
                "'%s' is %s, so it was not read. If it has plastic materials, sections or output "
                "requests, they are not adopted.",
                written_value(line, "INPUT").text,
                line_has(line, "PASSWORD") ? "encrypted" : "not found");
    return scanner->place == IN_MATERIAL ? keep_line(job, line, inclusion.span, error) : STATUS_OK;
}

/* ---- Keywords ---- */

static bool has_initial_state(Job *job, const char *keyword, const DeckLine *line)
{
    return strcmp(keyword, "INITIALCONDITIONS") == 0 &&
           (job_has_value(job, line, "TYPE", "HARDENING") ||
            job_has_value(job, line, "TYPE", "SOLUTION"));
}

/* Whether it may name a material, a subroutine or another job's results. */
static bool refers_to_something(const DeckLine *line)
{
    return line_has(line, "MATERIAL") || line_calls_routine(line) || line_has(line, "FILE");
}

static Status start_block(Scanner *scanner, Word keyword, const DeckLine *line, Error *error)
{
    Job *job = scanner->job;
    const char *name = keyword.text;
    bool is_material = strcmp(name, "MATERIAL") == 0;
    scanner->step += strcmp(name, "STEP") == 0;
    bool keeps_data =
        is_material || is_listed(name, kept_with_data) || has_initial_state(job, name, line);
    scanner->data = keeps_data ? KEEPING : SKIPPING;
    Block block = {.keyword = keyword,
                   .scope = scanner->mesh.scope,
                   .step = scanner->step,
                   .is_adjacent = scanner->kept_last_keyword};
    scanner->kept_last_keyword =
        scanner->data != SKIPPING || is_listed(name, kept_alone) || refers_to_something(line);
    if (!scanner->kept_last_keyword)
        return STATUS_OK;
    TRY(buffer_append(&job->blocks, &block, sizeof block, error));
    return keep_line(job, line, current_span(job, line), error);
}

static void track_material(Scanner *scanner, const char *keyword, const DeckLine *line)
{
    if (strcmp(keyword, "MATERIAL") == 0)
        scanner->place = IN_MATERIAL;
    else if (is_listed(keyword, "STEP GASKETBEHAVIOR FLUIDBEHAVIOR"))
        scanner->place = ELSEWHERE; /* these have options that are named like a material's */
    else if (scanner->place == IN_MATERIAL)
        scanner->place = AFTER_MATERIAL;
    else if (scanner->place == AFTER_MATERIAL && keyword_needs_material(keyword))
        job_obstacle(scanner->job, line,
                     "%s belongs to no material, since another keyword has ended the last one. "
                     "Move it up to its *MATERIAL.",
                     option_name(line).text);
}

/* Abaqus/CAE writes *Transverse Shear below a section, where it is no material option. */
static Word complete(const Scanner *scanner, const DeckLine *line)
{
    Word keyword = deck_keyword(line);
    if (is_listed(keyword.text, "NSET EQUATION ELSET ELEMENT NODE BOUNDARY SURFACE MPC"))
        return keyword; /* spares the search, for those that come by the million */
    keyword = keyword_in_full(line);
    Word longer =
        word_complete(keyword.text, "TRANSVERSESHEARSTIFFNESS HOURGLASSSTIFFNESS "
                                    "INITIALCONDITIONS NODALTHICKNESS EULERIANSECTION " WATCHERS);
    bool is_option = scanner->place == IN_MATERIAL && strcmp(keyword.text, "TRANSVERSESHEAR") == 0;
    return *longer.text && !is_option ? longer : keyword;
}

static Status take_keyword(Scanner *scanner, const DeckLine *line, Error *error)
{
    Job *job = scanner->job;
    Word keyword = complete(scanner, line);
    if (strcmp(keyword.text, "INCLUDE") == 0) {
        int missing_count = job->missing_count;
        TRY(take_input(scanner, line, true, error));
        if (job->missing_count > missing_count && !scanner->mesh.has_data)
            mesh_read_gap(&scanner->mesh);
        return STATUS_OK;
    }
    DeckLine expanded = *line; /* with the parameters that are known so far */
    job_expand(job, &expanded);
    TRY(mesh_read_keyword(&scanner->mesh, keyword.text, &expanded, error));
    if (strcmp(keyword.text, "PARAMETER") == 0) { /* which ends no material */
        scanner->data = DEFINING;
    } else if (scanner->place == IN_MATERIAL && keyword_role(keyword.text) != KEYWORD_OUTSIDE) {
        scanner->data = KEEPING;
        TRY(keep_line(job, line, current_span(job, line), error));
    } else {
        track_material(scanner, keyword.text, line);
        TRY(start_block(scanner, keyword, line, error));
    }
    Parameter input;
    if (!deck_find_parameter(line, "INPUT", &input) || input.written_length == 0)
        return STATUS_OK;
    int missing_count = job->missing_count;
    bool is_read = scanner->mesh.reading != READING_NOTHING ||
                   (scanner->data != SKIPPING && scanner->place != IN_MATERIAL);
    TRY(take_input(scanner, line, is_read, error));
    if (job->missing_count > missing_count)
        mesh_read_gap(&scanner->mesh);
    return STATUS_OK;
}

/* ---- Data ---- */

/* One of axes has more than one number, and may have millions of lines. */
static bool is_other_distribution(Job *job, const DeckLine *line)
{
    if (!block_is(last_block(job), "DISTRIBUTION"))
        return false;
    Fields fields;
    job_fields(job, line, &fields);
    return fields.count != 2;
}

static Status take_data(Scanner *scanner, DeckLine *line, Error *error)
{
    Job *job = scanner->job;
    switch (scanner->data) {
    case KEEPING:
        if (is_other_distribution(job, line))
            return STATUS_OK;
        return keep_line(job, line, current_span(job, line), error);
    case DEFINING:
        return deck_parameters_define(&job->parameters, line, error);
    case SKIPPING:
        break;
    }
    if (scanner->mesh.reading == READING_NOTHING)
        return STATUS_OK;
    if (!job_expand(job, line))
        mesh_read_gap(&scanner->mesh);
    return mesh_read_data(&scanner->mesh, line->text, error);
}

Status job_scan(Job *job, Error *error)
{
    Scanner scanner = {.job = job, .mesh.mesh = &job->mesh};
    job->deck.shows_includes = true;
    for (;;) {
        DeckLine line;
        TRY(deck_lines_next(&job->deck, &line, error));
        if (!line.text)
            break;
        TRY(*line.text == '*' ? take_keyword(&scanner, &line, error)
                              : take_data(&scanner, &line, error));
    }
    const DeckLine *line = (const DeckLine *)job->lines.data;
    foreach (Block, block, job->blocks) {
        block->line = line;
        line += block->count;
    }
    return job->status;
}
