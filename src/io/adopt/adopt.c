#include "io/adopt/adopt.h"

#include <stdlib.h>
#include <string.h>

#include "io/adopt/job.h"
#include "io/output.h"

static bool is_explicit_step(const Block *block)
{
    return block_is(block, "ANNEAL DYNAMICTEMPERATURE-DISPLACEMENT") ||
           (block_is(block, "DYNAMIC") && line_has(block->line, "EXPLICIT"));
}

/* A job is one or the other as a whole. */
static Status settle_solver(Job *job, Error *error)
{
    const Block *step = NULL, *explicit = NULL;
    foreach (const Block, block, job->blocks) {
        if (!step && block_is(block, "ENDSTEP STATIC DYNAMIC"))
            step = block;
        if (!explicit && is_explicit_step(block))
            step = explicit = block;
    }
    Solver stated = job->request->solver, seen = explicit ? SOLVER_EXPLICIT : SOLVER_STANDARD;
    job->report->solver = job->solver = stated == SOLVER_UNSTATED ? seen : stated;
    if (stated == SOLVER_UNSTATED && !step && job_first_block(job, "MATERIAL", NULL))
        return REFUSE(error, text_name(job->deck.open[0]), 0,
                      "no step%s tells whether this job is for Standard or Explicit. Add "
                      "--standard or --explicit. For a material alone, use `ovoid card`.",
                      job->missing_count ? " in the files that could be read" : "");
    if (step && job->solver != seen && job->solver != SOLVER_CALCULIX && job->missing_count == 0)
        return REFUSE_LINE(error, step->line, "this step is for Abaqus/%s. Drop --%s.",
                           explicit ? "Explicit" : "Standard", explicit ? "standard" : "explicit");
    return STATUS_OK;
}

typedef struct {
    Runs *covered;
    int use;
} Cover;

static Status cover(Run run, void *context, Error *error)
{
    const Cover *section = context;
    run.value = section->use;
    return runs_add(section->covered, run, error);
}

static void find_covered_elements(Job *job)
{
    for (const Use *first = NULL; (first = job_next_section(job, first));) {
        const Block *block = first->section;
        Cover section = {&job->covered, (int)(first - (const Use *)job->uses.data)};
        Word unknown;
        job_check(job,
                  mesh_visit(&job->mesh, block->scope, job_value(job, block->line, "ELSET").text,
                             cover, &section, &unknown, job->error));
    }
}

static Status write_deck(Job *job, Error *error)
{
    Output output;
    TRY(output_open(&output, job->request->new_deck, error));
    Status status = edits_write(&job->edits, &job->deck, output.stream, error);
    if (status == STATUS_OK)
        return output_commit(&output, error);
    output_discard(&output);
    return status;
}

static Status run(Job *job, Error *error)
{
    static void (*const stages[])(Job *) = {
        job_index_names,         job_choose_materials,  job_assign_replacements,
        job_convert_materials,   job_find_uses,         job_replace_materials,
        job_split_sections,      job_complete_sections, find_covered_elements,
        job_carry_initial_state, job_check_heating,     job_extend_output,
        job_carry_watchers,      job_list_cautions,     job_settle_inclusions};
    TRY(job_scan(job, error));
    TRY(settle_solver(job, error));
    for (int i = 0; i < LENGTH(stages) && job->status == STATUS_OK; i++)
        stages[i](job);
    TRY(job->status);
    int count = job->report->obstacle_count;
    if (count > 0)
        return REFUSE(error, text_name(job->deck.open[0]), 0,
                      "nothing was written, because of the %s above.",
                      count > 1 ? "obstacles" : "obstacle");
    return write_deck(job, error);
}

static void free_job(Job *job)
{
    foreach (JobMaterial, material, job->materials) {
        material_drop_ovoid(material);
        buffer_free(&material->notes);
    }
    foreach (DeckLine, line, job->lines)
        free((char *)line->text);
    foreach (Inclusion, inclusion, job->inclusions)
        free((char *)inclusion->line.text);
    buffer_free(&job->lines);
    buffer_free(&job->spans);
    buffer_free(&job->blocks);
    buffer_free(&job->inclusions);
    buffer_free(&job->named);
    buffer_free(&job->materials);
    buffer_free(&job->uses);
    buffer_free(&job->expanded);
    runs_free(&job->covered);
    edits_free(&job->edits);
    mesh_free(&job->mesh);
    deck_parameters_free(&job->parameters);
    deck_lines_close(&job->deck);
    free(job);
}

Status adopt(const AdoptRequest *request, AdoptReport *report, Error *error)
{
    Text *text;
    TRY(text_open(&text, request->deck, NULL, MAX_DECK_MEBIBYTES, error));
    Job *job = calloc(1, sizeof *job);
    if (!job) {
        text_close(text);
        return OUT_OF_MEMORY(error);
    }
    job->request = request;
    job->report = report;
    job->error = error;
    deck_lines_open(&job->deck, text);
    Status status = run(job, error);
    free_job(job);
    text_close(text);
    return status;
}

void adopt_report_free(AdoptReport *report)
{
    buffer_free(&report->changes);
    buffer_free(&report->cautions);
    buffer_free(&report->warnings);
    buffer_free(&report->obstacles);
}
