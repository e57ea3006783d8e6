/* Puts a card in the place of each chosen material's mechanical options. The other options stay as
 * they are. A material that is needed in a second form gets a copy below it. */
#include <stdlib.h>
#include <string.h>

#include "driver/model.h"
#include "io/adopt/job.h"
#include "io/decks/deck_carried.h"
#include "io/decks/deck_keywords.h"
#include "io/materials/card.h"
#include "io/number.h"

enum {
    CALCULIX_ROWS = 200 /* it resamples a longer table to this many */
};

/* ---- Constants ---- */

static void suit_calculix(Job *job, const JobMaterial *material)
{
    OvoidConstants *constants = &material->ovoid->constants;
    const DeckLine *plastic = material_option(material, "PLASTIC");
    if (!plastic || material->with)
        return;
    if (*word_complete(job_value(job, plastic, "HARDENING").text, "KINEMATIC").text)
        job_caution(job, plastic,
                    "HARDENING=KINEMATIC is taken in Abaqus's sense: linear, with no end. "
                    "CalculiX's own law differs.");
    /* CalculiX has only a symmetric solver, and this is its own integrator. */
    if (backstress_total(constants) == 0)
        constants->order = 1;
    if (constants->yield_table.count > CALCULIX_ROWS)
        job_caution(job, material->block->line,
                    "Ovoid follows all %d rows of the table. CalculiX resamples one of more than "
                    "%d rows at a temperature.",
                    constants->yield_table.count, CALCULIX_ROWS);
}

/* Drops `ovoid` where every section needs the built-in form. */
static void finish_constants(Job *job, JobMaterial *material)
{
    material->has_form[FORM_GENERAL] |= !material->is_used;
    if (!material->has_form[FORM_GENERAL] && !material->has_form[FORM_PLANE_STRESS]) {
        material_drop_ovoid(material);
        return;
    }
    if (!material->is_used && job->missing_count > 0 && job->solver == SOLVER_EXPLICIT)
        job_obstacle(job, material->block->line,
                     "no section with %s was found, so its card cannot say whether it is for plane "
                     "stress. Supply the missing file, or name other materials with --material.",
                     material->label.text);
    if (material->notes.data)
        job_check(job,
                  buffer_append_text(&job->report->cautions, material->notes.data, job->error));
    if (material->with)
        job_compare_replacement(job, material);
    if (job->request->like)
        job_add_likeness(job, material);
    if (job->solver == SOLVER_CALCULIX)
        suit_calculix(job, material);
}

/* With its first cause, but without advice that would change the job. */
static void tell_why_it_stays(Job *job, const JobMaterial *material)
{
    const char *cause = material->notes.data, *cure = strstr(cause, DECK_REMOVAL_CURE);
    const char *end = cause + strcspn(cause, "\n");
    if (!material->is_used && job->missing_count == 0)
        job_caution(job, material->block->line,
                    "%s stays as it is: no section has it, and it cannot be converted.",
                    material->label.text);
    else
        job_warning(job, material->block->line, "%s stays built in, without Ovoid. %.*s",
                    material->label.text, (int)((cure && cure < end ? cure : end) - cause), cause);
}

/* ---- Names ---- */

/* In ASCII, so that it suits the deck's encoding. A number keeps it apart where it could clash. */
static Word make_name(const Job *job, const JobMaterial *material, const char *prefix,
                      const char *suffix)
{
    enum {
        LONGEST_STEM = 50
    };
    char stem[LONGEST_STEM + 1];
    snprintf(stem, sizeof stem, "%.*s", LONGEST_STEM, material->name.text);
    for (char *c = stem; *c; c++)
        if (!is_letter(*c) && (c == stem || (!is_digit(*c) && *c != '-' && *c != '_')))
            *c = 'X';
    Word name;
    snprintf(name.text, sizeof name.text, "%s%s%s", prefix, stem, suffix);
    int count = (int)(job->materials.length / sizeof *material);
    int number = (int)(material - (const JobMaterial *)job->materials.data) + 1;
    for (bool clashes = strcmp(stem, material->name.text) != 0; clashes || job_material(job, name);
         clashes = false, number += count)
        snprintf(name.text, sizeof name.text, "%s%s%s_%d", prefix, stem, suffix, number);
    return name;
}

static Form first_form(const JobMaterial *material)
{
    return material->has_form[FORM_GENERAL] ? FORM_GENERAL : FORM_PLANE_STRESS;
}

/* CalculiX calls the UMAT for a name that starts with ABAQUS, but one of other arguments for
 * ABAQUSNL. */
static void choose_names(Job *job, JobMaterial *material)
{
    static const char *const suffixes[FORM_COUNT] = {"", PLANE_STRESS_SUFFIX, "_BUILT_IN"};
    for (Form form = first_form(material) + 1; form < FORM_COUNT; form++)
        if (material->has_form[form])
            material->new_name[form] = make_name(job, material, "", suffixes[form]);
    const char *name = material->name.text;
    if (job->solver != SOLVER_CALCULIX ||
        (starts_with(name, "ABAQUS") && !starts_with(name, "ABAQUSNL")))
        return;
    material->new_name[FORM_GENERAL] = make_name(job, material, "ABAQUS_", "");
    job_set_parameter(job, material->block->line, "NAME", material->new_name[FORM_GENERAL].text);
    job_change(job, material->block->line, "%s is now called %s, which makes CalculiX call a UMAT.",
               material->label.text, material->new_name[FORM_GENERAL].text);
}

static void rename_use(Job *job, const Use *use)
{
    const char *name = use->material->new_name[use->form].text;
    if (!*name)
        return;
    if (use->field < 0)
        job_set_parameter(job, use->line, "MATERIAL", name);
    else
        job_set_field(job, use->line, use->field, name);
    job_change(job, use->line, "%s now names the material %s.",
               option_name(use->section->line).text, name);
}

/* ---- Options ---- */

/* In Explicit, Abaqus makes the heat, and so needs the keyword. */
static bool writes_heat_fraction(const Job *job, const JobMaterial *material)
{
    return job->solver == SOLVER_EXPLICIT && material->ovoid->constants.heat_fraction > 0 &&
           (material->with || !material_option(material, "INELASTICHEATFRACTION"));
}

/* What --with states takes the place of the deck's. */
static bool option_goes(const Job *job, const JobMaterial *material, const char *keyword)
{
    const Material *with = material->with;
    if (with && deck_carries(with->carried, keyword))
        return true;
    if (strcmp(keyword, "DENSITY") == 0)
        return with && with->density > 0;
    if (strcmp(keyword, "INELASTICHEATFRACTION") == 0 && job->solver == SOLVER_EXPLICIT)
        return writes_heat_fraction(job, material);
    return keyword_role(keyword) == KEYWORD_CONVERTED;
}

static void write_card(Job *job, const JobMaterial *material, Form form, Buffer *text)
{
    CardOptions options = {.is_explicit = job->solver == SOLVER_EXPLICIT,
                           .plane_stress = form == FORM_PLANE_STRESS,
                           .only_behaviour = true,
                           .is_calculix = job->solver == SOLVER_CALCULIX};
    FILE *stream = system_scratch_stream();
    if (stream)
        job_check(job, card_write(material->ovoid, &options, stream, job->error));
    if (!stream || fflush(stream) != 0 || ferror(stream) || fseek(stream, 0, SEEK_SET) != 0) {
        job_check(job, FAIL(job->error, NULL, 0,
                            "a scratch file cannot be written. Set TMPDIR to a folder with room."));
    } else {
        char bytes[BUFSIZ];
        for (size_t count; (count = fread(bytes, 1, sizeof bytes, stream)) > 0;)
            job_check(job, buffer_append(text, bytes, count, job->error));
    }
    if (stream)
        fclose(stream);

    const Material *with = material->with;
    if (writes_heat_fraction(job, material))
        job_print(job, text, "*INELASTIC HEAT FRACTION\n%s\n",
                  number_within(material->ovoid->constants.heat_fraction, DECK_FIELD_WIDTH).text);
    if (with && with->density > 0)
        job_print(job, text, "*DENSITY\n%s\n", number_within(with->density, DECK_FIELD_WIDTH).text);
    if (with && with->carried)
        job_check(job, buffer_append_text(text, with->carried, job->error));
}

/* An earlier card's comments would describe constants that have gone. */
static void remove_old_comments(Job *job, const DeckLine *line)
{
    Span above = job_span(job, line - 1), span = job_span(job, line);
    span = (Span){span.source, above.source == span.source ? above.last + 1 : 1, span.first - 1};
    Edit edit = {.span = span, .kind = EDIT_CUT_FROM, .text = "** Ovoid "};
    if (span.first <= span.last && above.source == span.source)
        job_check(job, edits_add(&job->edits, edit, job->error));
}

static void replace_options(Job *job, const JobMaterial *material)
{
    const Block *block = material->block;
    Buffer card = {0};
    write_card(job, material, first_form(material), &card);
    NameList gone = {""};
    bool goes = false, is_in_card = false, is_told = false;
    for (const DeckLine *line = block->line + 1; line < block->line + block->count; line++) {
        Word keyword = keyword_in_full(line);
        if (*keyword.text) {
            goes = option_goes(job, material, keyword.text);
            is_in_card =
                goes || (material->ovoid->constants.density > 0 &&
                         is_listed(keyword.text, "DENSITY SPECIFICHEAT INELASTICHEATFRACTION"));
        }
        if (goes)
            job_edit(job, line, EDIT_REPLACE, *gone.text ? "" : card.data);
        if (is_in_card && !is_told)
            is_told = job_freeze_parameters(job, line, "the card");
        if (goes && *keyword.text)
            name_list_add(&gone, "%s", option_name(line).text);
        if (material->kind == DECK_MATERIAL_OVOID && strcmp(keyword.text, "USERMATERIAL") == 0)
            remove_old_comments(job, line);
    }
    if (!*gone.text)
        job_edit(job, block->line, EDIT_AFTER, card.data);
    buffer_free(&card);
    job_change(job, block->line, "%s has Ovoid's card%s%s%s%s%s.", material->label.text,
               material->with ? " of " : "",
               material->with ? excerpt(material->with->name).text : "",
               first_form(material) == FORM_PLANE_STRESS ? " for plane stress" : "",
               *gone.text ? " in place of " : "", gone.text);
}

static void add_copy(Job *job, const JobMaterial *material, Form form)
{
    const Block *block = material->block;
    const char *name = material->new_name[form].text;
    Buffer text = {0};
    job_print(job, &text, "*MATERIAL, NAME=%s", name);
    Parameter parameter; /* the others say how Explicit treats rates and tables */
    for (const char *at = block->line->text; deck_next_parameter(&at, &parameter);)
        if (!starts_with("NAME", parameter.name.text))
            job_print(job, &text, ", %.*s", (int)strcspn(at, ","), at);
    job_print(job, &text, "\n");
    if (form != FORM_BUILT_IN)
        write_card(job, material, form, &text);
    bool goes = false;
    for (const DeckLine *line = block->line + 1; line < block->line + block->count; line++) {
        if (*line->text == '*')
            goes = form != FORM_BUILT_IN && option_goes(job, material, keyword_in_full(line).text);
        if (!goes)
            job_print(job, &text, "%s\n", line->text);
    }
    job_edit(job, &block->line[block->count - 1], EDIT_AFTER, text.data);
    buffer_free(&text);
    job_change(job, block->line, "%s is added, as a copy of %s %s.", name, material->label.text,
               form == FORM_BUILT_IN ? "as it was" : "for its elements in plane stress");
}

/* ---- The stage ---- */

void job_replace_materials(Job *job)
{
    bool has_any = false;
    foreach (JobMaterial, material, job->materials) {
        if (material->ovoid)
            finish_constants(job, material);
        if (!material->ovoid)
            continue;
        has_any = true;
        choose_names(job, material);
        replace_options(job, material);
        for (Form form = first_form(material) + 1; form < FORM_COUNT; form++)
            if (material->has_form[form])
                add_copy(job, material, form);
    }
    foreach (const Use, use, job->uses)
        rename_use(job, use);
    bool is_refused = !has_any && job->report->obstacle_count == 0;
    if (is_refused && job->report->cautions.data) /* which say why */
        job_list_obstacles(job, job->report->cautions.data);
    foreach (const JobMaterial, material, job->materials) {
        if (material->is_chosen || !material->notes.data)
            continue;
        if (has_any)
            tell_why_it_stays(job, material);
        else
            job_list_obstacles(job, material->notes.data);
    }
    if (is_refused)
        job_obstacle(job, NULL, "that leaves no material for Ovoid to replace.");
}
