/* *INITIAL CONDITIONS, TYPE=HARDENING does not reach a user material, so its plastic strain and
 * backstresses become initial state variables, TYPE=SOLUTION. */
#include <math.h>
#include <string.h>

#include "driver/model.h"
#include "io/adopt/job.h"
#include "io/decks/deck_keywords.h"
#include "io/number.h"

enum {
    COMPONENTS = 6,
    MOST_BACKSTRESSES = 10 /* in Abaqus */
};

typedef struct {
    Job *job;
    const Block *block;
    int backstress_count;  /* lines of one record */
    int state_count;       /* the largest in the model, which is what Abaqus reads */
    bool lacks_backstress; /* one that the deck does not have starts at zero in a hardened point */
} Hardening;

/* The material that some elements have. */
typedef struct {
    const Job *job;
    const JobMaterial *material;
    bool has_several, has_built_in_layer, has_added_backstress;
} Target;

static int declared_state_count(Job *job, const JobMaterial *material)
{
    const DeckLine *depvar = material_option(material, "DEPVAR");
    double count = 0;
    if (depvar && depvar + 1 < material->block->line + material->block->count)
        job_numbers(job, depvar + 1, 0, 1, &count);
    return (int)fmin(fmax(count, 0), 10000);
}

static int added_backstresses(const JobMaterial *material)
{
    return backstress_total(&material->ovoid->constants) - material->own_backstresses;
}

static Status see_material(Run run, void *context, Error *error)
{
    (void)error;
    Target *target = context;
    const Use *use = (const Use *)target->job->uses.data + run.value;
    for (int count = job_layer_count(target->job, use); count > 0; count--, use++) {
        target->has_built_in_layer |= !use_has_ovoid(use);
        target->has_several |= target->material && target->material != use->material;
        target->has_added_backstress |= use_has_ovoid(use) && added_backstresses(use->material) > 0;
        target->material = use->material;
    }
    return STATUS_OK;
}

/* Returns why the deck's backstresses are not the card's, or NULL. */
static const char *check_backstresses(const Hardening *hardening, const Target *target,
                                      const char *components)
{
    Job *job = hardening->job;
    const DeckLine *plastic = material_option(target->material, "PLASTIC");
    int count = target->material->own_backstresses;
    if (target->material->with || !plastic)
        return "belong to the material that is replaced";
    if (target->has_several || !*components)
        return "are for several materials or kinds of element at once";
    bool is_fitted = !*word_complete(job_value(job, plastic, "DATATYPE").text, "PARAMETERS").text;
    if (count != hardening->backstress_count || (count > 1 && is_fitted))
        return "do not pair off with those of the card";
    return NULL;
}

/* Only the deviator of Abaqus's backstress acts, and that is what Ovoid keeps. */
static bool place_backstress(const double *given, const char *components, double *state)
{
    int count = (int)strlen(components);
    for (int i = 0; i < COMPONENTS; i++) {
        if (i < count)
            state[components[i] - '0'] = given[i];
        else if (given[i] != 0)
            return false;
    }
    double mean = (state[0] + state[1] + state[2]) / 3;
    for (int i = 0; i < 3; i++)
        state[i] -= mean;
    return true;
}

static bool read_state(const Hardening *hardening, const DeckLine *line, const Target *target,
                       const char *components, double state[OVOID_MAX_STATE])
{
    Job *job = hardening->job;
    double given[MOST_BACKSTRESSES][COMPONENTS];
    bool has_backstress = false;
    if (!job_numbers(job, line, 1, 1, &state[OVOID_STATE_P]))
        return false;
    for (int i = 0; i < hardening->backstress_count; i++) {
        if (!job_numbers(job, line + i, i == 0 ? 2 : 0, COMPONENTS, given[i]))
            return false;
        for (int j = 0; j < COMPONENTS; j++)
            has_backstress |= given[i][j] != 0;
    }
    bool ignores_them =
        !target->material->with && !target->has_several && target->material->own_backstresses == 0;
    if (!has_backstress || ignores_them)
        return true;
    const char *fault = check_backstresses(hardening, target, components);
    int first = added_backstresses(target->material);
    for (int i = 0; !fault && i < hardening->backstress_count; i++)
        if (!place_backstress(given[i], components,
                              state + OVOID_STATE_BACKSTRESS + COMPONENTS * (first + i)))
            fault = "have more components than adopt can place for these elements";
    if (fault)
        job_obstacle(job, line,
                     "these initial backstresses %s. Remove the line, adopt the deck, and give "
                     "them with TYPE=SOLUTION.",
                     fault);
    return !fault;
}

/* Seven values follow the label, and eight stand on each other line. */
static void write_state(const Hardening *hardening, const DeckLine *line, const double *state)
{
    Job *job = hardening->job;
    Buffer text = {0};
    for (int i = 0; i < hardening->state_count; i++) {
        bool is_zero = i >= OVOID_MAX_STATE || state[i] == 0;
        job_print(job, &text, "%s%s", (i + 1) % NUMBERS_A_LINE == 0 ? "\n" : ", ",
                  is_zero ? "0" : number_within(state[i], DECK_FIELD_WIDTH).text);
    }
    job_print(job, &text, "\n");
    job_edit(job, line, EDIT_TAIL, text.data);
    for (int i = 1; i < hardening->backstress_count; i++)
        job_edit(job, line + i, EDIT_REPLACE, "");
    buffer_free(&text);
}

/* Returns whether the record is for Ovoid's elements. */
static bool carry_record(Hardening *hardening, const DeckLine *line)
{
    Job *job = hardening->job;
    const Block *block = hardening->block;
    Fields fields;
    job_fields(job, line, &fields);
    Excerpt label = excerpt(fields.text[0]);
    Target target = {.job = job};
    Survey survey = job_survey(job, block->scope, fields.text[0]);
    long long covered = job_visit_covered(job, block->scope, fields.text[0], see_material, &target);
    double state[OVOID_MAX_STATE] = {0};
    if (survey.count == 0 || *survey.unknown.text)
        job_obstacle(job, line,
                     "the elements of '%s' are not known, so their initial hardening cannot be "
                     "carried over. Supply the mesh, or correct the name.",
                     label.text);
    else if (covered == 0)
        return false;
    else if (covered < survey.count || target.has_built_in_layer)
        job_obstacle(job, line,
                     "only a part of '%s' gets Ovoid. Give the initial hardening of each material "
                     "on a line of its own.",
                     label.text);
    else if (line_has(block->line, "SECTIONPOINTS") || line_has(block->line, "FULLTENSOR"))
        job_obstacle(job, line,
                     "initial hardening with SECTION POINTS or FULL TENSOR cannot be carried over. "
                     "Remove it, and set the state variables in the subroutine SDVINI.");
    else if (read_state(hardening, line, &target, survey.components, state))
        write_state(hardening, line, state);
    hardening->lacks_backstress |= state[OVOID_STATE_P] > 0 && target.has_added_backstress;
    return true;
}

/* The keyword line is written again wherever the records change between Ovoid's and the others. */
static void carry_block(Hardening *hardening)
{
    Job *job = hardening->job;
    const Block *block = hardening->block;
    double count = 1;
    Word stated = job_value(job, block->line, "NUMBERBACKSTRESSES");
    if (line_has(block->line, "USER") || line_has(block->line, "REBAR") || block->count == 1 ||
        job->solver == SOLVER_CALCULIX) {
        job_obstacle(job, block->line,
                     "initial hardening is carried over only from data lines for elements, and "
                     "only for Abaqus. Remove it, and give the state with TYPE=SOLUTION.");
        return;
    }
    if ((*stated.text && !number_read_plain(stated.text, &count)) || count < 1 ||
        count > MOST_BACKSTRESSES || (block->count - 1) % (int)count != 0) {
        job_obstacle(job, block->line,
                     "the lines below do not come in groups of NUMBER BACKSTRESSES. Correct it, or "
                     "write a 0 on each blank line.");
        return;
    }
    hardening->backstress_count = (int)count;
    char old_keyword[128];
    snprintf(old_keyword, sizeof old_keyword,
             "*INITIAL CONDITIONS, TYPE=HARDENING, NUMBER BACKSTRESSES=%d\n", (int)count);
    int carried = 0, obstacle_count = job->report->obstacle_count;
    bool was_carried = false, is_told = false;
    for (int i = 1; i < block->count && job->report->obstacle_count == obstacle_count;
         i += (int)count) {
        bool is_carried = carry_record(hardening, block->line + i);
        if (i == 1 && is_carried)
            job_edit(job, block->line, EDIT_REPLACE, "*INITIAL CONDITIONS, TYPE=SOLUTION\n");
        else if (is_carried != was_carried)
            job_edit(job, block->line + i, EDIT_BEFORE,
                     is_carried ? "*INITIAL CONDITIONS, TYPE=SOLUTION\n" : old_keyword);
        for (int j = i; is_carried && !is_told && j < i + (int)count; j++)
            is_told = job_freeze_parameters(job, block->line + j, "the initial state");
        carried += is_carried;
        was_carried = is_carried;
    }
    if (hardening->lacks_backstress)
        job_warning(job, block->line,
                    "the new material's backstresses start at 0, since the direction of the "
                    "earlier strain is not known. So these elements yield BELOW its tensile curve, "
                    "by up to the sum of C/gamma. Simulate the earlier strain, or put the "
                    "backstresses into SDV14 and on.");
    if (carried > 0)
        job_change(
            job, block->line,
            "the initial hardening of %d element%s or set%s is now given as state variables.",
            carried, carried > 1 ? "s" : "", carried > 1 ? "s" : "");
}

/* A record has a label and `count` values, at 8 fields a line. */
static bool is_all_zeros(Job *job, const Block *block, int count)
{
    for (int i = 1; i < block->count; i++) {
        Fields fields;
        job_fields(job, block->line + i, &fields);
        for (int j = (i - 1) % (count / NUMBERS_A_LINE + 1) == 0; j < fields.count; j++) {
            double value;
            if (*fields.text[j] && (!number_read_plain(fields.text[j], &value) || value != 0))
                return false;
        }
    }
    return block->count > 1 && !line_has(block->line, "USER");
}

/* Their records are as long as the largest *DEPVAR, so they cannot stay as they are. */
static void settle_old_variables(Job *job, const Block *block, int old_count, int new_count)
{
    if (!is_all_zeros(job, block, old_count)) {
        job_obstacle(job, block->line,
                     "these initial state variables are not those of the new card. Remove them, "
                     "adopt the deck, and give them again, %d for each element.",
                     new_count);
        return;
    }
    for (int i = 0; i < block->count; i++)
        job_edit(job, block->line + i, EDIT_REPLACE, "");
    job_change(job, block->line, "initial state variables of 0 are removed: that is the default.");
}

void job_carry_initial_state(Job *job)
{
    int state_count = 0, old_count = 0;
    bool has_new_variables = false;
    foreach (JobMaterial, material, job->materials) {
        int declared = declared_state_count(job, material);
        int count = material->ovoid ? ovoid_state_count(&material->ovoid->constants) : declared;
        state_count = count > state_count ? count : state_count;
        old_count = declared > old_count ? declared : old_count;
        material->moves_variables = material->kind == DECK_MATERIAL_OVOID && count != declared;
        has_new_variables |=
            material->moves_variables || (material->ovoid && material->kind != DECK_MATERIAL_OVOID);
    }
    foreach (const Block, block, job->blocks) {
        if (!block_is(block, "INITIALCONDITIONS"))
            continue;
        Word type = word_complete(job_value(job, block->line, "TYPE").text,
                                  "HARDENING SOLUTION PLASTICSTRAIN");
        if (strcmp(type.text, "HARDENING") == 0)
            carry_block(&(Hardening){job, block, 1, state_count, false});
        else if (strcmp(type.text, "SOLUTION") == 0 && has_new_variables)
            settle_old_variables(job, block, old_count, state_count);
        else if (strcmp(type.text, "PLASTICSTRAIN") == 0 && job->solver != SOLVER_CALCULIX)
            job_caution(job, block->line,
                        "initial plastic strains do not reach Ovoid. They harden nothing, but its "
                        "output of plastic strain starts from 0.");
    }
}
