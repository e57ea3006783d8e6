/* Adds to a section what Abaqus no longer derives once its material is a user's. What the deck
 * already states is left alone. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/adopt/job.h"
#include "io/adopt/stiffness.h"
#include "io/adopt/thickness.h"
#include "io/decks/deck_keywords.h"
#include "io/number.h"

typedef struct {
    Job *job;
    Thicknesses *thicknesses;
    const Block *block;
    const Use *use; /* one for each layer whose material is defined */
    int use_count;
    const Use *first_ovoid;
    const Block *shear, *hourglass; /* its own options, or NULL */
} Section;

static NumberText rounded(double value)
{
    NumberText number;
    snprintf(number.text, sizeof number.text, "%.7g", value);
    return number;
}

static void find_options(Section *section)
{
    const Buffer *blocks = &section->job->blocks;
    const Block *end = (const Block *)(blocks->data + blocks->length);
    for (const Block *next = section->block + 1; next < end && next->is_adjacent; next++) {
        if (block_is(next, "TRANSVERSESHEARSTIFFNESS"))
            section->shear = next;
        else if (block_is(next, "HOURGLASSSTIFFNESS"))
            section->hourglass = next;
        else if (!block_is(next, "REBARLAYER BEAMADDEDINERTIA BEAMFLUIDINERTIA BEAMSECTIONOFFSET"))
            break;
    }
}

/* Whether the deck gives this field of an option a value other than 0, which means the default. */
static bool states(Job *job, const Block *option, int field)
{
    if (!option || option->count < 2)
        return false;
    Fields fields;
    job_fields(job, option->line + 1, &fields);
    double value;
    return *fields.text[field] && (!number_read_plain(fields.text[field], &value) || value != 0);
}

/* Fills the fields of an option that are not NULL, or adds the option. */
static void set_option(const Section *section, const Block *option, const char *keyword,
                       const char *const values[3], const char *reason)
{
    Job *job = section->job;
    char data[4 * sizeof(NumberText)], text[2 * sizeof data];
    snprintf(data, sizeof data, "%s%s%s%s%s", values[0] ? values[0] : "",
             values[1] || values[2] ? ", " : "", values[1] ? values[1] : "", values[2] ? ", " : "",
             values[2] ? values[2] : "");
    snprintf(text, sizeof text, "%s%s%s\n", option ? "" : keyword, option ? "" : "\n", data);
    const Block *above = option ? option : section->block;
    if (!option || option->count == 1)
        job_edit(job, &above->line[above->count - 1], option ? EDIT_BELOW : EDIT_AFTER, text);
    for (int i = 0; option && option->count > 1 && i < 3; i++)
        if (values[i])
            job_set_field(job, option->line + 1, i, values[i]);
    job_change(job, above->line, "%s gets %s %s: %s.",
               written_value(section->block->line, "ELSET").text, keyword, data, reason);
}

/* ---- Shells, membranes and solids ---- */

/* One stiffness has to serve the whole section, so a thickness that varies gives its mean. */
static double mean_thickness(const Section *section, Word distribution)
{
    return thickness_of_section(section->thicknesses, section->block, distribution);
}

static double read_thickness(const Section *section, const DeckLine *line)
{
    Fields fields;
    job_fields(section->job, line, &fields);
    double thickness;
    if (number_read_plain(fields.text[0], &thickness))
        return thickness;
    return *fields.text[0] ? mean_thickness(section, field_name(&fields, 0)) : 0;
}

/* Returns what is wrong, or NULL. */
static const char *read_layers(const Section *section, Layer *layers, int *count)
{
    const Block *block = section->block;
    bool is_composite = section->use->field >= 0;
    if (is_composite && section->use_count != block->count - 1)
        return "a layer's material is not defined";
    for (*count = 0; *count < section->use_count; ++*count) {
        const Use *use = &section->use[*count];
        double elastic[2];
        if (use_has_ovoid(use)) {
            elastic[0] = use->material->ovoid->constants.young;
            elastic[1] = use->material->ovoid->constants.poisson;
        } else if (!job_read_elastic(section->job, use->material, elastic)) {
            return "a layer has no isotropic *ELASTIC";
        }
        layers[*count] = (Layer){is_composite ? read_thickness(section, use->line) : 1,
                                 ovoid_elasticity(elastic[0], elastic[1])};
        if (!(layers[*count].thickness > 0))
            return "a layer's thickness is not a positive number";
    }
    for (int i = *count - 1; is_composite && line_has(block->line, "SYMMETRIC") && i >= 0; i--)
        layers[(*count)++] = layers[i];
    return NULL;
}

static double whole_thickness(const Section *section, double of_layers)
{
    const DeckLine *line = section->block->line;
    if (line_has(line, "NODALTHICKNESS"))
        return mean_thickness(section, (Word){""});
    if (line_has(line, "SHELLTHICKNESS"))
        return mean_thickness(section, job_value(section->job, line, "SHELLTHICKNESS"));
    if (section->use->field >= 0)
        return of_layers;
    return section->block->count > 1 ? read_thickness(section, line + 1) : 0;
}

static bool needs_shear(const Section *section)
{
    Job *job = section->job;
    const Use *use = section->first_ovoid;
    if (!(use->traits & ELEMENT_TRANSVERSE_SHEAR) ||
        (!section->shear && material_option(use->material, "TRANSVERSESHEAR")))
        return false;
    if (!states(job, section->shear, 0) && !states(job, section->shear, 1))
        return true;
    Fields fields;
    job_fields(job, section->shear->line + 1, &fields);
    return strcmp(field_name(&fields, 2).text, "SCF") == 0; /* which needs *ELASTIC */
}

static bool needs_hourglass(const Section *section, int field)
{
    Job *job = section->job;
    const DeckLine *line = section->block->line;
    if (job->solver != SOLVER_STANDARD || !(section->first_ovoid->traits & ELEMENT_HOURGLASS) ||
        states(job, section->hourglass, field))
        return false;
    return !job_has_enhanced_control(job, line);
}

bool job_has_enhanced_control(Job *job, const DeckLine *section)
{
    Word name = job_value(job, section, "CONTROLS");
    const Block *controls = job_named_block(job, "SECTIONCONTROLS", name, MODEL_SCOPE);
    return controls &&
           *word_complete(job_value(job, controls->line, "HOURGLASS").text, "ENHANCED").text;
}

static void add_shell_shear(const Section *section, const Layer *layers, int count, double shear)
{
    double of_layers = 0;
    for (int i = 0; i < count; i++)
        of_layers += layers[i].thickness;
    double thickness = whole_thickness(section, of_layers);
    if (!(thickness > 0) || !(shear / of_layers * thickness < HUGE_VAL)) {
        job_obstacle(section->job, section->block->line,
                     "the thickness t of this shell is not known. Below the section, add "
                     "*TRANSVERSE SHEAR STIFFNESS with the line K, K, 0, where K = %s t.",
                     rounded(shear / of_layers).text);
        return;
    }
    NumberText value = rounded(shear / of_layers * thickness);
    set_option(section, section->shear, "*TRANSVERSE SHEAR STIFFNESS",
               (const char *[]){value.text, value.text, "0"},
               count == 1 ? "5/6 G t" : "from the equilibrium of its layers in bending");
    if (section->first_ovoid->traits & ELEMENT_CONTINUUM_SHELL)
        job_caution(section->job, section->block->line,
                    "the transverse shear stiffness is for the section's thickness of %g. Correct "
                    "it if the nodes of these continuum shells give another.",
                    thickness);
}

static void set_parameter(const Section *section, const char *name, double value,
                          const char *reason)
{
    const DeckLine *line = section->block->line;
    job_set_parameter(section->job, line, name, rounded(value).text);
    job_change(section->job, line, "%s gets %s=%s: %s.", written_value(line, "ELSET").text, name,
               rounded(value).text, reason);
}

static void complete_layered(const Section *section, Layer *layers)
{
    Job *job = section->job;
    const DeckLine *line = section->block->line;
    bool is_shell = block_is(section->block, "SHELLSECTION");
    bool membrane = needs_hourglass(section, 0), bending = is_shell && needs_hourglass(section, 2);
    bool shear = needs_shear(section);
    bool modulus = (section->first_ovoid->traits & ELEMENT_CONTINUUM_SHELL) &&
                   !line_has(line, "THICKNESSMODULUS");
    bool poisson = *word_complete(job_value(job, line, "POISSON").text, "ELASTIC").text;
    if (job->solver == SOLVER_STANDARD &&
        *word_complete(job_value(job, line, "POISSON").text, "MATERIAL").text)
        job_caution(job, line,
                    "a UMAT returns no thickness strain for POISSON=MATERIAL. Give a number, such "
                    "as 0.5 for plastic thinning.");
    if (!membrane && !bending && !shear && !modulus && !poisson)
        return;
    int count;
    const char *fault = read_layers(section, layers, &count);
    if (fault) {
        job_obstacle(job, line, "%s, so adopt cannot derive what this section needs. Add:%s%s%s%s",
                     fault, shear ? " *TRANSVERSE SHEAR STIFFNESS." : "",
                     membrane || bending ? " *HOURGLASS STIFFNESS." : "",
                     modulus ? " THICKNESS MODULUS=." : "",
                     poisson ? " A number for POISSON." : "");
        return;
    }
    Stiffness stiffness = stiffness_of_layers(layers, count);
    if (shear)
        add_shell_shear(section, layers, count, stiffness.transverse_shear);
    NumberText first = rounded(stiffness.hourglass), third = rounded(stiffness.bending_hourglass);
    if (membrane || bending)
        set_option(
            section, section->hourglass, "*HOURGLASS STIFFNESS",
            (const char *[]){membrane ? first.text : NULL, NULL, bending ? third.text : NULL},
            is_shell ? "0.005 G, and 0.00375 G in bending" : "0.005 G");
    if (modulus)
        set_parameter(section, "THICKNESS MODULUS", stiffness.thickness_modulus, "2 G");
    if (modulus && job->solver == SOLVER_STANDARD && !line_has(line, "POISSON"))
        set_parameter(section, "POISSON", 0.5, "the default, which has to go with the modulus");
    if (poisson)
        set_parameter(section, "POISSON", stiffness.poisson, "what ELASTIC stood for");
}

/* ---- Beams ---- */

/* The first line has a count, two points and a thickness, and each other a point and a thickness.
 */
static double arbitrary_area(const Section *section, const double first[MAX_BEAM_DIMENSIONS])
{
    double x = first[3], y = first[4], area = hypot(x - first[1], y - first[2]) * first[5];
    for (int i = 2; i <= first[0]; i++) {
        double next[3];
        if (i >= section->block->count ||
            !job_numbers(section->job, section->block->line + i, 0, 3, next))
            return 0;
        area += hypot(next[0] - x, next[1] - y) * next[2];
        x = next[0];
        y = next[1];
    }
    return area;
}

static void complete_beam(const Section *section)
{
    Job *job = section->job;
    const Block *block = section->block;
    double dimensions[MAX_BEAM_DIMENSIONS] = {0};
    if (!needs_shear(section) ||
        (block->count > 1 &&
         !job_numbers(job, block->line + 1, 0, MAX_BEAM_DIMENSIONS, dimensions)))
        return;
    const OvoidConstants *constants = &section->first_ovoid->material->ovoid->constants;
    double shear = ovoid_elasticity(constants->young, constants->poisson).shear;
    Word shape = job_value(job, block->line, "SECTION");
    double area = *word_complete(shape.text, "ARBITRARY").text
                      ? arbitrary_area(section, dimensions)
                      : beam_shear_area(shape.text, dimensions);
    if (!(area > 0) || !(shear * area < HUGE_VAL)) {
        job_obstacle(
            job, block->line,
            "the area A and the shear factor k of SECTION=%s are not known. Below the "
            "section, add *TRANSVERSE SHEAR STIFFNESS with the line K, K, where K = %s k A.",
            shape.text, rounded(shear).text);
        return;
    }
    NumberText value = rounded(shear * area);
    bool had_label = states(job, section->shear, 2), has_factor = false;
    if (had_label) {
        Fields fields;
        job_fields(job, section->shear->line + 1, &fields);
        has_factor = !is_letter(*fields.text[2]);
    }
    if (had_label && !has_factor)
        job_caution(job, section->shear->line,
                    "the label SCF needs *ELASTIC, so the slenderness compensation is now the "
                    "default, 0.25.");
    set_option(section, section->shear, "*TRANSVERSE SHEAR STIFFNESS",
               (const char *[]){value.text, value.text, has_factor ? NULL : "0.25"},
               "k G A, with the shear factor k of its shape");
}

/* ---- Axes ---- */

/* Abaqus passes stress and strain in the axes of an *ORIENTATION, so it needs no change. */
static void check_axes(const Section *section)
{
    Job *job = section->job;
    const DeckLine *line = section->block->line;
    bool is_anisotropic = false;
    for (const Use *use = section->use; use < section->use + section->use_count; use++)
        is_anisotropic |= use_has_ovoid(use) && use->material->ovoid->constants.ratios[0] != 0;
    if (!is_anisotropic)
        return;
    Word name = job_value(job, line, "ORIENTATION");
    Excerpt set = written_value(line, "ELSET"), axes = written_value(line, "ORIENTATION");
    if (*name.text && !job_named_block(job, "ORIENTATION", name, MODEL_SCOPE) &&
        job->missing_count == 0)
        job_obstacle(job, line,
                     "the anisotropy needs the *ORIENTATION %s, which is not defined. "
                     "Add it.",
                     axes.text);
    else if (*name.text)
        job_change(job, line,
                   "%s keeps the *ORIENTATION %s, whose axis 1 is the rolling direction.", set.text,
                   axes.text);
    else if (block_is(section->block, "SOLIDSECTION SHELLSECTION MEMBRANESECTION"))
        job_caution(job, line,
                    "%s is anisotropic and has no ORIENTATION, so its rolling direction is %s at "
                    "the start. If it is another, add an *ORIENTATION and name it here.",
                    set.text,
                    block_is(section->block, "SOLIDSECTION")
                        ? "the global X axis"
                        : "the global X axis projected on the surface, or that of a layer,");
}

/* ---- The stage ---- */

static void complete(Section *section)
{
    Job *job = section->job;
    check_axes(section);
    if (job->solver == SOLVER_CALCULIX)
        return;
    find_options(section);
    if (section->first_ovoid->material->with &&
        (states(job, section->shear, 0) || states(job, section->hourglass, 0)))
        job_caution(job, section->block->line,
                    "the stiffnesses below this section stay. If they were for another modulus, "
                    "remove them and adopt again.");
    for (int i = 1; needs_shear(section) && i < section->block->count; i++)
        if (job_freeze_parameters(job, section->block->line + i, "the transverse shear stiffness"))
            break;
    if (block_is(section->block, "BEAMSECTION")) {
        complete_beam(section);
    } else if (block_is(section->block, "SOLIDSECTION SHELLSECTION MEMBRANESECTION")) {
        Layer *layers = calloc(2 * (size_t)section->use_count, sizeof *layers);
        if (layers)
            complete_layered(section, layers);
        else
            job_check(job, OUT_OF_MEMORY(job->error));
        free(layers);
    }
}

void job_complete_sections(Job *job)
{
    Thicknesses thicknesses = {.job = job};
    for (const Use *first = NULL; (first = job_next_section(job, first));) {
        const Use *ovoid = first;
        while (!use_has_ovoid(ovoid))
            ovoid++;
        complete(&(Section){job, &thicknesses, first->section, first, job_layer_count(job, first),
                            ovoid, NULL, NULL});
    }
    thicknesses_free(&thicknesses);
}
