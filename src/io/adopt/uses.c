/* Which materials are to be replaced, where they are used, and in which form each place needs them.
 */
#include <stdlib.h>
#include <string.h>

#include "io/adopt/job.h"

/* ---- Materials ---- */

static int compare_materials(const void *left, const void *right)
{
    const JobMaterial *a = left, *b = right;
    int order = strcmp(a->name.text, b->name.text);
    return order ? order : (a->block > b->block) - (a->block < b->block);
}

static void list_materials(Job *job)
{
    foreach (const Block, block, job->blocks) {
        if (!block_is(block, "MATERIAL"))
            continue;
        JobMaterial material = {.block = block,
                                .name = job_value(job, block->line, "NAME"),
                                .label = written_value(block->line, "NAME"),
                                .kind = deck_material_kind(block->line, block->count)};
        job_check(job, buffer_append(&job->materials, &material, sizeof material, job->error));
    }
    if (job->materials.data)
        qsort(job->materials.data, job->materials.length / sizeof(JobMaterial), sizeof(JobMaterial),
              compare_materials);
}

static void refuse_choice(Job *job, const char *name)
{
    NameList names = {""};
    foreach (const JobMaterial, material, job->materials)
        name_list_add(&names, "%s", material->label.text);
    if (!*names.text)
        job_obstacle(job, NULL,
                     "there is no *MATERIAL. A job that imports or restarts takes its materials "
                     "from the job before: adopt that one's deck.");
    else if (name)
        job_obstacle(job, NULL, "there is no material '%s'. Give --material one of these: %s.",
                     excerpt(name).text, names.text);
    else
        job_obstacle(job, NULL,
                     "no material has *PLASTIC. To put another in the place of one, give --with, "
                     "and --material with one of these: %s.",
                     names.text);
}

void job_choose_materials(Job *job)
{
    const AdoptRequest *request = job->request;
    list_materials(job);
    for (int i = 0; i < request->name_count; i++) {
        const char *name = request->names[i];
        JobMaterial *material = job_material(job, deck_word(name, strlen(name)));
        if (material)
            material->is_chosen = material->is_named = true;
        else
            refuse_choice(job, name);
    }
    bool has_any = request->name_count > 0;
    JobMaterial *last = NULL;
    foreach (JobMaterial, material, job->materials) {
        if (request->name_count == 0)
            material->is_chosen =
                material->kind == DECK_MATERIAL_PLASTIC || material->kind == DECK_MATERIAL_OVOID;
        has_any |= material->is_chosen;
        if (last && strcmp(last->name.text, material->name.text) == 0 &&
            (last->is_chosen || material->is_chosen))
            job_obstacle(job, material->block->line,
                         "material %s is defined again; it is also at %.400s:%ld. Keep one.",
                         material->label.text, last->block->line->file, last->block->line->line);
        last = material;
    }
    if (!has_any)
        refuse_choice(job, NULL);
}

/* ---- Forms ---- */

static Form keep_built_in(Job *job, const Use *use, const char *reason)
{
    if (use->material->kind == DECK_MATERIAL_OVOID || use->material->kind == DECK_MATERIAL_FOREIGN)
        job_obstacle(job, use->line, "%s cannot have the user material %s: %s. Give it another.",
                     option_name(use->section->line).text, use->material->label.text, reason);
    else
        job_caution(job, use->line, "%s keeps the built-in form of %s, without Ovoid: %s.",
                    option_name(use->section->line).text, use->material->label.text, reason);
    return FORM_BUILT_IN;
}

/* The kind of section tells, where its elements are not known. */
static unsigned traits_of_section(const Block *section)
{
    return block_is(section, "SHELLSECTION")       ? ELEMENT_PLANE_STRESS | ELEMENT_TRANSVERSE_SHEAR
           : block_is(section, "MEMBRANESECTION")  ? ELEMENT_PLANE_STRESS
           : block_is(section, "BEAMSECTION")      ? ELEMENT_SLENDER | ELEMENT_TRANSVERSE_SHEAR
           : block_is(section, "REBAR REBARLAYER") ? ELEMENT_SLENDER
                                                   : 0;
}

static void tell_of_unknown_elements(Job *job, const Block *section, const Survey *survey)
{
    Excerpt set = written_value(section->line, "ELSET");
    Error cause;
    if (*survey->unknown.text)
        error_write(&cause, NULL, 0, "the set %s is missing or could not be read",
                    survey->unknown.text);
    else
        error_write(&cause, NULL, 0, "none of the set %s is defined", set.text);
    if (job->solver == SOLVER_EXPLICIT && !traits_of_section(section))
        job_obstacle(job, section->line,
                     "the elements of this section are not known, since %s. Explicit's card has "
                     "to say whether they are in plane stress. Supply the mesh.",
                     cause.message);
    else if (job->solver == SOLVER_STANDARD && !block_is(section, "BEAMSECTION"))
        job_caution(job, section->line,
                    "the elements of this section are not known, since %s. If Abaqus asks for "
                    "their hourglass stiffness, adopt the deck where its whole mesh is.",
                    cause.message);
}

static Form form_in_explicit(Job *job, Use *use, const Survey *survey)
{
    unsigned kinds = use->traits & (ELEMENT_SOLID | ELEMENT_PLANE_STRESS | ELEMENT_SLENDER);
    if (kinds == ELEMENT_SLENDER)
        return keep_built_in(job, use, "the VUMAT has no beams, trusses or rebar");
    use->is_split = kinds == (ELEMENT_SOLID | ELEMENT_PLANE_STRESS) && use->field < 0 &&
                    block_is(use->section, "SOLIDSECTION");
    use->material->has_form[FORM_PLANE_STRESS] |= use->is_split;
    if (!use->is_split && (kinds & (kinds - 1)))
        job_obstacle(job, use->line,
                     "this section has the elements %s, which need different cards in Explicit. "
                     "Give each type a section of its own.",
                     survey->types);
    return kinds == ELEMENT_PLANE_STRESS ? FORM_PLANE_STRESS : FORM_GENERAL;
}

static Form choose_form(Job *job, Use *use, bool is_first_of_section)
{
    const Block *section = use->section;
    if (job->solver == SOLVER_CALCULIX)
        return FORM_GENERAL;
    if (block_is(section, "SHELLGENERALSECTION BEAMGENERALSECTION"))
        return keep_built_in(job, use, "a general section takes only the elasticity");
    use->traits = traits_of_section(section);
    if (!use->traits && !block_is(section, "SOLIDSECTION"))
        return keep_built_in(job, use, "adopt does not know what this keyword needs");

    Survey survey = {0};
    if (!block_is(section, "REBAR REBARLAYER")) {
        survey = job_survey(job, section->scope, job_value(job, section->line, "ELSET").text);
        bool is_whole = survey.traits && !*survey.unknown.text;
        if (!is_whole && is_first_of_section)
            tell_of_unknown_elements(job, section, &survey);
        use->is_empty = survey.count == 0 && !*survey.unknown.text && job->missing_count == 0;
        use->traits = survey.traits | (is_whole ? 0 : use->traits);
    }
    if (use->traits == ELEMENT_NO_STRESS)
        return keep_built_in(job, use, "its elements call no user material");
    if (use->traits & (ELEMENT_UNKNOWN | ELEMENT_NO_STRESS))
        job_obstacle(job, use->line,
                     "adopt does not know what a user material needs with the elements %s. Name "
                     "the other materials with --material, or write this one with `ovoid card`.",
                     survey.types);
    return job->solver == SOLVER_EXPLICIT ? form_in_explicit(job, use, &survey) : FORM_GENERAL;
}

/* ---- Uses ---- */

static void add_use(Job *job, Use use, Word name, bool *has_chosen)
{
    use.material = job_material(job, name);
    if (!use.material)
        return;
    use.material->is_used = true;
    if (use.material->is_chosen) {
        use.form = choose_form(job, &use, !*has_chosen);
        use.material->has_form[use.form] = true;
        use.material->traits |= use.form == FORM_BUILT_IN ? 0 : use.traits;
        *has_chosen = true;
    }
    job_check(job, buffer_append(&job->uses, &use, sizeof use, job->error));
}

/* The field of a data line that names a material, or -1. */
static int material_field(const Block *block)
{
    if (block_is(block, "SOLIDSECTION SHELLSECTION SHELLGENERALSECTION"))
        return line_has(block->line, "COMPOSITE") ? 2 : -1;
    return block_is(block, "REBARLAYER") ? 4 : block_is(block, "EULERIANSECTION") ? 0 : -1;
}

void job_find_uses(Job *job)
{
    foreach (const Block, block, job->blocks) {
        bool has_chosen = false;
        int field = material_field(block);
        if (field < 0 && line_has(block->line, "MATERIAL"))
            add_use(job, (Use){.section = block, .line = block->line, .field = -1},
                    job_value(job, block->line, "MATERIAL"), &has_chosen);
        for (int i = 1; field >= 0 && i < block->count; i++) {
            Fields fields;
            job_fields(job, &block->line[i], &fields);
            add_use(job, (Use){.section = block, .line = &block->line[i], .field = field},
                    field_name(&fields, field), &has_chosen);
        }
    }
}
