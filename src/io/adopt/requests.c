/* PEEQ, PE and ALPHA belong to built-in materials, so output requests get the state variables that
 * take their place. Nothing is taken out: other materials may still have those. */
#include <string.h>

#include "driver/model.h"
#include "io/adopt/variables.h"

enum {
    COMPONENTS = 6,
    COLUMNS = 6 /* of the nine that a printed table has */
};

typedef struct {
    bool wanted[OVOID_MAX_STATE];
    bool has_plastic, has_stress, has_state;
} Request;

static void read_variable(Request *request, const Audience *audience, const char *name)
{
    Counterpart counterpart = counterpart_of(audience, name);
    for (int i = 0; i < OVOID_MAX_STATE; i++)
        request->wanted[i] |= counterpart.wanted[i];
    request->wanted[OVOID_STATE_P] |= strcmp(name, "PE") == 0; /* which brings PEEQ with it */
    request->has_plastic |= counterpart.is_gone;
    request->has_stress |= is_listed(name, "S MISES");
    request->has_state |= strcmp(name, "SDV") == 0;
}

static Request read_request(Job *job, const Block *block, const Audience *audience)
{
    Request request = {0};
    bool has[OVOID_MAX_STATE] = {0};
    for (int i = 1; i < block->count; i++) {
        Fields fields;
        job_fields(job, block->line + i, &fields);
        for (int j = 0; j < fields.count; j++) {
            Word name = field_name(&fields, j);
            read_variable(&request, audience, name.text);
            int number = state_variable_number(name.text);
            if (number >= 1 && number <= OVOID_MAX_STATE)
                has[number - 1] = true;
        }
    }
    for (int i = 0; i < OVOID_MAX_STATE; i++)
        request.wanted[i] &= !has[i];
    return request;
}

static void add_lines(Job *job, const Block *block, const char *lines, const char *what)
{
    job_edit(job, &block->line[block->count - 1], EDIT_AFTER, lines);
    job_change(job, block->line, "%s also asks for %s.", option_name(block->line).text, what);
}

static void add_single_variables(Job *job, const Block *block, const Request *request)
{
    Buffer text = {0};
    NameList names = {""};
    int count = 0;
    for (int i = 0; i < OVOID_MAX_STATE; i++) {
        if (!request->wanted[i])
            continue;
        bool starts_line = count % COLUMNS == 0 || i == OVOID_STATE_PLASTIC_STRAIN;
        job_print(job, &text, "%sSDV%d", !text.data ? "" : starts_line ? "\n" : ", ", i + 1);
        count = starts_line ? 1 : count + 1;
        name_list_add(&names, "SDV%d", i + 1);
    }
    if (text.data) {
        job_print(job, &text, "\n");
        add_lines(job, block, text.data, names.text);
    }
    buffer_free(&text);
}

/* Whether one of the requests below an *OUTPUT has all the state variables of the whole model. */
static bool group_has_state(Job *job, const Block *output)
{
    const Block *end = (const Block *)(job->blocks.data + job->blocks.length);
    for (const Block *next = output + 1; next < end && !block_is(next, "OUTPUT ENDSTEP"); next++)
        if (block_is(next, "ELEMENTOUTPUT") && !line_has(next->line, "ELSET") &&
            read_request(job, next, &(Audience){0}).has_state)
            return true;
    return job_has_value(job, output->line, "VARIABLE", "ALL");
}

/* Plots get all the variables. Histories and printed tables get only those that stand for what they
 * had, but CalculiX prints all or none. Returns whether the request had a plastic variable. */
static bool extend(Job *job, const Block *block, bool is_field, bool has_state)
{
    Audience audience = audience_of(job, block->line);
    Request request = read_request(job, block, &audience);
    bool is_calculix = job->solver == SOLVER_CALCULIX;
    bool is_plot = block_is(block, "ELEMENTOUTPUT") ? is_field || is_calculix
                                                    : block_is(block, "ELFILE") && is_calculix;
    if (is_plot && job_has_value(job, block->line, "VARIABLE", "PRESELECT"))
        request.has_plastic = true;
    if (!audience.has_ovoid)
        return false;
    if (has_state || request.has_state || !(request.has_plastic || (is_plot && request.has_stress)))
        return request.has_plastic;
    if (is_plot || is_calculix || block_is(block, "ELFILE"))
        add_lines(job, block, "SDV\n", "SDV");
    else
        add_single_variables(job, block, &request);
    return request.has_plastic;
}

/* In an explicit step, CalculiX 2.20 keeps the stress that a UMAT starts from up to date only if it
 * computes energies, which have to be asked for in the first step. */
static void ask_for_energy(Job *job)
{
    const Block *end = job_first_block(job, "ENDSTEP", NULL);
    if (!end || !job_first_block(job, "DYNAMIC", "EXPLICIT"))
        return;
    foreach (const Use, use, job->uses) {
        if (!use_has_ovoid(use))
            continue;
        Buffer text = {0};
        job_print(job, &text, "*EL PRINT, ELSET=%s, TOTALS=ONLY\nELSE\n",
                  job_value(job, use->section->line, "ELSET").text);
        job_edit(job, end->line, EDIT_BEFORE, text.data);
        buffer_free(&text);
        job_change(job, end->line,
                   "the step prints an energy. Keep that: without one, CalculiX's explicit steps "
                   "give a UMAT the wrong stress.");
        return;
    }
}

static void name_backstresses(Job *job, const JobMaterial *material)
{
    const OvoidConstants *constants = &material->ovoid->constants;
    int count = backstress_total(constants);
    if (count > 0)
        job_caution(job, material->block->line, "%s has its backstress%s in SDV%d to SDV%d%s.",
                    material->label.text, count > 1 ? "es" : "", OVOID_STATE_BACKSTRESS + 1,
                    OVOID_STATE_BACKSTRESS + COMPONENTS * count,
                    constants->key_count > 0 ? ", and its degree of distortion in SDV_ALPHA (SDV2)"
                                             : "");
}

static void name_state_variables(Job *job)
{
    if (job->solver == SOLVER_CALCULIX) {
        job_caution(job, NULL, "PEEQ may be absent where Ovoid acts. It is the first of SDV.");
        return;
    }
    job_caution(job, NULL,
                "PEEQ, PE and ALPHA are zero or absent where Ovoid acts. Plot SDV_PEEQ (SDV1), and "
                "SDV_PE11 to SDV_PE23 (SDV3 to SDV8).");
    foreach (const JobMaterial, material, job->materials)
        if (material->ovoid)
            name_backstresses(job, material);
}

void job_extend_output(Job *job)
{
    if (job->solver == SOLVER_CALCULIX)
        ask_for_energy(job);
    const Block *output = NULL;
    bool is_field = false, has_state = false, steers = false, had_plastic = false;
    foreach (const Block, block, job->blocks) {
        if (block_is(block, "OUTPUT")) {
            output = block;
            is_field = line_has(block->line, "FIELD");
            has_state = group_has_state(job, block);
            steers = output_steers(job, block); /* and so is left to watchers.c */
            had_plastic |= steers;
            if (is_field && !has_state && !steers &&
                job_has_value(job, block->line, "VARIABLE", "PRESELECT")) {
                add_lines(job, block, "*ELEMENT OUTPUT\nSDV\n", "SDV");
                had_plastic = has_state = true;
            }
        } else if (block_is(block, "ELEMENTOUTPUT")) {
            had_plastic |= !steers && extend(job, block, is_field, has_state);
        } else if (block_is(block, "ELPRINT ELFILE")) {
            had_plastic |= extend(job, block, is_field, false);
        } else if (block_is(block, "ENDSTEP") && block->step == 1 && !output &&
                   job->solver != SOLVER_CALCULIX && job->missing_count == 0) {
            job_edit(job, block->line, EDIT_BEFORE,
                     "*OUTPUT, FIELD, VARIABLE=PRESELECT\n*ELEMENT OUTPUT\nSDV\n"
                     "*OUTPUT, HISTORY, VARIABLE=PRESELECT\n");
            job_change(job, block->line, "the step asks for Abaqus's default output, and for SDV.");
            had_plastic = true;
        }
    }
    if (had_plastic)
        name_state_variables(job);
}
