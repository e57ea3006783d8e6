#include "io/adopt/variables.h"

#include <string.h>

#include "driver/model.h"

enum {
    COMPONENTS = 6
};

/* ---- Who is asked ---- */

typedef struct {
    const Job *job;
    Audience audience;
    bool has_unheated;
} Census;

static void count_material(Census *census, const JobMaterial *material)
{
    Audience *audience = &census->audience;
    const OvoidConstants *constants = &material->ovoid->constants;
    int count = backstress_total(constants);
    if (count > audience->most_backstresses)
        audience->most_backstresses = count;
    audience->has_ovoid = true;
    bool *seen = constants->density > 0
                     ? &audience->has_temperature_at[ovoid_state_temperature(constants)]
                     : &census->has_unheated;
    audience->temperature_places += !*seen;
    audience->heats_itself |= constants->density > 0;
    audience->moves_variables |= material->moves_variables;
    *seen = true;
}

static Status count_section(Run run, void *context, Error *error)
{
    (void)error;
    Census *census = context;
    const Use *use = (const Use *)census->job->uses.data + run.value;
    for (int count = job_layer_count(census->job, use); count > 0; count--, use++) {
        if (use_has_ovoid(use))
            count_material(census, use->material);
        else
            census->audience.has_others = true;
    }
    return STATUS_OK;
}

Audience audience_of(Job *job, const DeckLine *request)
{
    Census census = {.job = job};
    Word set = job_value(job, request, "ELSET");
    Survey survey = *set.text ? job_survey(job, MODEL_SCOPE, set.text) : (Survey){0};
    if (survey.count > 0 && !*survey.unknown.text && job->missing_count == 0) {
        long long covered = job_visit_covered(job, MODEL_SCOPE, set.text, count_section, &census);
        census.audience.has_others |= covered < survey.count;
        return census.audience;
    }
    census.audience.has_others = job->missing_count > 0;
    foreach (const JobMaterial, material, job->materials) {
        if (material->ovoid)
            count_material(&census, material);
        census.audience.has_others |=
            material->is_used && (!material->ovoid || material->has_form[FORM_BUILT_IN]);
    }
    return census.audience;
}

/* ---- What is asked for ---- */

static int place_of(const char *component)
{
    static const char *const names[COMPONENTS] = {"11", "22", "33", "12", "13", "23"};
    for (int i = 0; i < COMPONENTS; i++)
        if (strcmp(component, names[i]) == 0)
            return i;
    return -1;
}

/* All of each tensor, unless the name ends in a component. Returns whether the name is just the
 * stem, with or without that. */
static bool want_tensors(Counterpart *counterpart, int first, int count, const char *name,
                         const char *stem)
{
    size_t length = strlen(name);
    int place = length > 2 ? place_of(name + length - 2) : -1;
    for (int i = 0; i < COMPONENTS * count; i++)
        counterpart->wanted[first + i] = place < 0 || i % COMPONENTS == place;
    return length == strlen(stem) + (place < 0 ? 0 : 2);
}

Counterpart counterpart_of(const Audience *audience, const char *variable)
{
    Counterpart counterpart = {.is_gone = audience->has_ovoid};
    if (!audience->has_ovoid)
        return counterpart;
    if (starts_with(variable, "PEEQ") || is_listed(variable, "PEMAG PEQC ACYIELD YIELDS SSPEEQ")) {
        counterpart.wanted[OVOID_STATE_P] = true;
        counterpart.is_exact = strcmp(variable, "PEEQ") == 0;
    } else if (is_listed(variable, "PE PEVAVG") || starts_with(variable, "PEP") ||
               (starts_with(variable, "PE") && is_digit(variable[2]))) {
        counterpart.is_exact =
            want_tensors(&counterpart, OVOID_STATE_PLASTIC_STRAIN, 1, variable, "PE");
    } else if (starts_with(variable, "ALPHA")) {
        /* Abaqus's backstress need not be a deviator, and Ovoid's is. */
        want_tensors(&counterpart, OVOID_STATE_BACKSTRESS, audience->most_backstresses, variable,
                     "ALPHA");
    } else if (is_listed(variable, "TEMP TEMPMAVG") && audience->heats_itself) {
        memcpy(counterpart.wanted, audience->has_temperature_at, sizeof counterpart.wanted);
        counterpart.is_exact = audience->temperature_places == 1 && strcmp(variable, "TEMP") == 0;
    } else {
        counterpart.is_gone = false;
    }
    return counterpart;
}

int state_variable_number(const char *variable)
{
    int number = 0;
    return starts_with(variable, "SDV") && mesh_read_number(variable + 3, &number) ? number : 0;
}

bool output_steers(Job *job, const Block *output)
{
    const Block *filter =
        job_named_block(job, "FILTER", job_value(job, output->line, "FILTER"), MODEL_SCOPE);
    return line_has(output->line, "SENSOR") || (filter && line_has(filter->line, "HALT"));
}
