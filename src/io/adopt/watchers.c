/* What steers a job by PEEQ, PE, ALPHA or an adiabatic TEMP would go dead. Each such variable is
 * carried over to the state variables that hold its very values, and to no others, or is refused.
 */
#include <string.h>

#include "io/adopt/variables.h"

typedef struct {
    Job *job;
    const Block *block;
    Audience audience;
    bool takes_state;   /* the keyword can name a state variable */
    bool takes_one;     /* as a sensor does */
    bool has_invariant; /* of a tensor, which single state variables do not give */
} Watcher;

static bool has_foreign_variables(const Job *job)
{
    foreach (const JobMaterial, material, job->materials)
        if (material->is_used && !material->ovoid && material_option(material, "DEPVAR"))
            return true;
    return false;
}

/* The state variables to watch for this variable; "" if there is no need, or after an obstacle. */
static NameList translate(const Watcher *watcher, const DeckLine *line, const char *variable)
{
    Job *job = watcher->job;
    const Audience *audience = &watcher->audience;
    Excerpt keyword = option_name(watcher->block->line);
    Counterpart counterpart = counterpart_of(audience, variable);
    NameList names = {""};
    int count = 0;
    for (int i = 0; i < OVOID_MAX_STATE && counterpart.is_exact; i++)
        if (counterpart.wanted[i]) {
            name_list_add(&names, "SDV%d", i + 1);
            count++;
        }
    bool watches_all = audience->has_ovoid && strcmp(variable, "SDV") == 0;
    bool has_moved =
        audience->moves_variables && state_variable_number(variable) > OVOID_STATE_BACKSTRESS;
    if (!watches_all && !has_moved && !counterpart.is_gone)
        return names;
    if (has_moved)
        job_obstacle(job, line,
                     "this %s steers the job by %s, which the new card uses for something else. "
                     "Adopt the deck that this one was made from, or write TEMP if that is meant.",
                     keyword.text, excerpt(variable).text);
    else if (watcher->takes_state && strcmp(variable, "TEMP") == 0 && count == 0)
        job_obstacle(job, line,
                     "this %s steers the job by TEMP, which is not the same state variable in all "
                     "of these materials. Give each material's elements a request of their own.",
                     keyword.text);
    else if (watches_all)
        job_obstacle(job, line,
                     "this %s steers the job by all state variables, and Ovoid's would set it off "
                     "at once. Name single ones, such as SDV1 for PEEQ.",
                     keyword.text);
    else if (!watcher->takes_state || count == 0 ||
             (count > 1 && (watcher->takes_one || watcher->has_invariant)))
        job_obstacle(job, line,
                     "this %s steers the job by %s, which Abaqus no longer has where Ovoid acts. "
                     "Use another variable%s, or leave it out.",
                     keyword.text, excerpt(variable).text,
                     watcher->takes_state ? ", such as PEEQ" : "");
    else if (audience->has_others && (watcher->takes_one || has_foreign_variables(job)))
        job_obstacle(job, line,
                     "this %s steers the job by %s, which is %s only where Ovoid acts. Give each "
                     "material's elements a request of their own.",
                     keyword.text, variable, names.text);
    else
        return names;
    return (NameList){""};
}

static void tell(const Watcher *watcher, const DeckLine *line, const char *variable,
                 const char *names)
{
    job_change(watcher->job, line, "%s now watches %s for %s.",
               option_name(watcher->block->line).text, names, variable);
}

/* ---- Output requests: any field is a variable ---- */

static void add_variables(const Watcher *watcher, const DeckLine *line, const char *variable)
{
    NameList names = translate(watcher, line, variable);
    if (!*names.text)
        return;
    Buffer text = {0};
    job_print(watcher->job, &text, "%s%s\n",
              block_is(watcher->block, "OUTPUT") ? "*ELEMENT OUTPUT\n" : "", names.text);
    job_edit(watcher->job, &watcher->block->line[watcher->block->count - 1], EDIT_AFTER, text.data);
    buffer_free(&text);
    tell(watcher, line, variable, names.text);
}

static void carry_request(const Watcher *watcher)
{
    Job *job = watcher->job;
    const Block *block = watcher->block;
    if (job_has_value(job, block->line, "VARIABLE", "ALL"))
        translate(watcher, block->line, "SDV");
    for (int i = 1; i < block->count; i++) {
        const DeckLine *line = block->line + i;
        Fields fields;
        job_fields(job, line, &fields);
        for (int j = 0; j < fields.count; j++) {
            Word variable = field_name(&fields, j);
            if (!watcher->takes_one) {
                add_variables(watcher, line, variable.text);
                continue;
            }
            NameList names = translate(watcher, line, variable.text);
            if (*names.text) {
                job_set_field(job, line, j, names.text);
                tell(watcher, line, variable.text, names.text);
            }
        }
    }
}

static void carry_output(Job *job, const Block *output)
{
    const Block *filter =
        job_named_block(job, "FILTER", job_value(job, output->line, "FILTER"), MODEL_SCOPE);
    const Block *end = (const Block *)(job->blocks.data + job->blocks.length);
    for (const Block *block = output;
         block == output || (block < end && !block_is(block, "OUTPUT ENDSTEP")); block++) {
        if (!block_is(block, "OUTPUT ELEMENTOUTPUT"))
            continue;
        Watcher watcher = {job,
                           block,
                           audience_of(job, block->line),
                           true,
                           line_has(output->line, "SENSOR"),
                           filter && line_has(filter->line, "INVARIANT")};
        if (line_has(output->line, "FIELD") &&
            job_has_value(job, block->line, "VARIABLE", "PRESELECT")) {
            add_variables(&watcher, block->line, "PEEQ");
            add_variables(&watcher, block->line, "PE");
        }
        carry_request(&watcher);
    }
}

/* ---- Others: a line starts with a variable ---- */

/* The old line stays for the other materials. */
static void carry_limit(const Watcher *watcher, const DeckLine *line, const char *variable)
{
    Job *job = watcher->job;
    NameList names = translate(watcher, line, variable);
    if (!*names.text)
        return;
    const char *rest = line->text + strcspn(line->text, ",");
    Buffer text = {0};
    for (const char *name = names.text; *name; name += strspn(name, ", ")) {
        int length = (int)strcspn(name, ",");
        job_print(job, &text, "%.*s%s\n", length, name, rest);
        name += length;
    }
    job_edit(job, line, watcher->audience.has_others ? EDIT_BELOW : EDIT_REPLACE, text.data);
    buffer_free(&text);
    tell(watcher, line, variable, names.text);
}

static void carry_lines(Job *job, const Block *block)
{
    Watcher watcher = {job, block, audience_of(job, block->line),
                       .takes_state = block_is(block, "EXTREMEELEMENTVALUE")};
    for (int i = 1; i < block->count; i++) {
        Fields fields;
        job_fields(job, block->line + i, &fields);
        /* A region's line starts with a name. */
        for (int j = block_is(block, "CO-SIMULATIONREGION"); j < fields.count; j++)
            carry_limit(&watcher, block->line + i, field_name(&fields, j).text);
    }
}

void job_carry_watchers(Job *job)
{
    foreach (const Block, block, job->blocks) {
        if (block_is(block, "OUTPUT") && output_steers(job, block))
            carry_output(job, block);
        else if (block_is(block, WATCHERS))
            carry_lines(job, block);
    }
}
