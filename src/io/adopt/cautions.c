/* What will act differently in the new deck, though no line of it changes. */
#include <string.h>

#include "driver/model.h"
#include "driver/stability.h"
#include "io/adopt/job.h"
#include "io/decks/deck_carried.h"
#include "io/decks/deck_keywords.h"
#include "io/number.h"

/* What any of the new materials has. */
typedef struct {
    bool table, rate, temperature, heat, stored_work, second_order;
} Features;

/* CalculiX passes six components for every element. */
static void check_uniqueness(Job *job, const JobMaterial *material)
{
    unsigned traits = job->solver == SOLVER_CALCULIX ? ELEMENT_SOLID : material->traits;
    unsigned layouts = (traits & ELEMENT_SOLID ? LAYOUTS_SOLID : 0) |
                       (traits & ELEMENT_PLANE_STRESS ? LAYOUTS_PLANE_STRESS : 0) |
                       (traits & ELEMENT_SLENDER ? LAYOUTS_SLENDER : 0);
    Error doubt;
    if (stability_is_doubtful(&material->ovoid->constants, material->label.text,
                              layouts ? layouts : LAYOUTS_ALL, &doubt))
        job_warning(job, material->block->line, "%s", doubt.message);
}

static void check_material(Job *job, const JobMaterial *material)
{
    const DeckLine *line = material->block->line;
    check_uniqueness(job, material);
    if (!material->is_used)
        job_caution(job, line, "no section with %s was found.", material->label.text);
    else if (job->solver == SOLVER_EXPLICIT && !material_option(material, "DENSITY") &&
             material->ovoid->density == 0 && !deck_carries(material->ovoid->carried, "DENSITY"))
        job_obstacle(job, line, "Abaqus/Explicit needs a density, and %s has none. Add *DENSITY.",
                     material->label.text);
    const DeckLine *damping = material_option(material, "DAMPING");
    const char *const kinds[] = {"BETA", "STRUCTURAL"};
    for (int i = 0; damping && job->solver != SOLVER_CALCULIX && i < LENGTH(kinds); i++) {
        Word factor = job_value(job, damping, kinds[i]);
        double value;
        if (*factor.text && (!number_read_plain(factor.text, &value) || value != 0))
            job_caution(job, damping,
                        "*DAMPING, %s may no longer act on %s, since Abaqus takes it from the "
                        "elasticity of a built-in material. ALPHA still acts.",
                        kinds[i], material->label.text);
    }
}

static Features check_materials(Job *job)
{
    Features features = {0};
    foreach (const JobMaterial, material, job->materials) {
        if (material->kind == DECK_MATERIAL_FOREIGN && material->is_used && !material->ovoid)
            job_caution(job, material->block->line,
                        "%s belongs to another subroutine, and Ovoid's stops at it. Join the two "
                        "with the Fortran wrapper, and branch on CMNAME: see building.md.",
                        material->label.text);
        if (!material->ovoid)
            continue;
        check_material(job, material);
        const OvoidConstants *constants = &material->ovoid->constants;
        features.rate |= constants->rate.law != OVOID_RATE_NONE;
        features.temperature |= ovoid_constants_need_temperature(constants);
        features.second_order |= constants->order != 1 && constants->rate.law == OVOID_RATE_NONE &&
                                 material->kind == DECK_MATERIAL_PLASTIC;
        features.table |= constants->yield_table.count > 0 && !material->with;
        features.heat |= constants->heat_fraction > 0;
        features.stored_work |= constants->heat_fraction > 0 &&
                                backstress_total(constants) > ovoid_constants_in_curve(constants);
    }
    return features;
}

/* ---- Steps ---- */

static const Block *first_nonlinear_step(Job *job)
{
    foreach (const Block, block, job->blocks)
        if (block_is(block, "STEP") &&
            (line_has(block->line, "NLGEOM") || job->solver == SOLVER_EXPLICIT) &&
            strcmp(job_value(job, block->line, "NLGEOM").text, "NO") != 0)
            return block;
    return NULL;
}

static bool has_initial_temperature(Job *job)
{
    foreach (const Block, block, job->blocks)
        if (block_is(block, "INITIALCONDITIONS") &&
            starts_with(job_value(job, block->line, "TYPE").text, "TE"))
            return true;
    return false;
}

/* A forming job's sections are imported with it, and can then get no *HOURGLASS STIFFNESS. */
static bool lacks_enhanced_control(Job *job)
{
    foreach (const Use, use, job->uses)
        if (use_has_ovoid(use) && (use->traits & ELEMENT_HOURGLASS) &&
            !job_has_enhanced_control(job, use->section->line))
            return true;
    return false;
}

static void tell(Job *job, const Block *block, const char *text)
{
    if (block)
        job_caution(job, block->line, "%s", text);
}

static void check_explicit(Job *job, Features features)
{
    if (features.table)
        job_caution(job, NULL,
                    "Explicit resamples a built-in table, to within 3 %% by default. Ovoid follows "
                    "the rows as they are.");
    if (features.rate)
        job_caution(job, NULL,
                    "Explicit filters a built-in material's strain rate, by SRATE FACTOR. Ovoid "
                    "takes that of each increment, so its stress may be noisier.");
    if (features.stored_work)
        job_caution(job, NULL,
                    "with a heat fraction, ALLPD and PENER leave out the work on the backstresses, "
                    "which gives no heat.");
    tell(job, first_nonlinear_step(job),
         "a VUMAT's stress turns with the Green-Naghdi rate, and that of built-in solids with "
         "Jaumann's. They differ at shear strains above about 0.5.");
    tell(job, lacks_enhanced_control(job) ? job_first_block(job, "RESTART", "WRITE") : NULL,
         "if Standard is to import this job, as for springback, give its sections *SECTION "
         "CONTROLS with HOURGLASS=ENHANCED now. An import cannot add hourglass stiffness.");
}

/* CETOL watches creep, of which Abaqus knows nothing in a UMAT. */
static void check_increments(Job *job)
{
    const Block *step = job_first_block(job, "VISCO COUPLEDTEMPERATURE-DISPLACEMENT", "CETOL");
    (step ? job_warning : job_caution)(
        job, step ? step->line : NULL,
        "a law of rate is integrated to first order, and CETOL does not limit the increments. "
        "Where "
        "stress relaxes or creeps, give the step a largest increment of a hundredth of its time, "
        "and halve that until the result settles.");
}

static void check_implicit(Job *job, Features features)
{
    if (features.rate)
        check_increments(job);
    if (features.second_order && job->solver == SOLVER_STANDARD)
        job_caution(job, NULL,
                    "Ovoid integrates to second order, with the unsymmetric solver. So results "
                    "differ by Abaqus's own step error, and an iteration costs more.");
    tell(job, job_first_block(job, "STATIC VISCO DYNAMIC", "DIRECT"),
         "with DIRECT, the job ends if Ovoid asks for a smaller increment.");
    const Block *perturbation = job_first_block(job, "STEP", "PERTURBATION");
    if (job->solver == SOLVER_CALCULIX)
        tell(job, perturbation,
             "the results of this step are WRONG if the material has yielded before it: CalculiX "
             "then takes a plastic stiffness from a UMAT. Run such a step with the old deck.");
    else
        tell(job, perturbation ? perturbation : job_first_block(job, PERTURBATION_STEPS, NULL),
             "a perturbation step takes its stiffness from the UMAT, which should give the elastic "
             "one: see building.md, and compare it once with the old deck's.");
    tell(job, features.rate ? job_first_block(job, "STATIC", "RIKS") : NULL,
         "a Riks step has no time, so Ovoid's law of rate takes the arc length for it.");
    tell(job, job_first_block(job, "DIRECTCYCLIC", NULL),
         "a direct cyclic step is untried with Ovoid. Compare it once with the old deck's.");
    foreach (const Block, block, job->blocks) {
        Word type =
            block_is(block, "CONTOURINTEGRAL") ? job_value(job, block->line, "TYPE") : (Word){""};
        if (*word_complete(type.text, "KFACTORS T-STRESS").text)
            tell(job, block, "K factors and T-stress need *ELASTIC at the crack. Ask for J there.");
    }
}

static void check_calculix(Job *job, Features features)
{
    tell(job, job_first_block(job, "PART", NULL),
         "CalculiX has no parts or instances. Write the deck without them.");
    tell(job, first_nonlinear_step(job),
         "with NLGEOM, CalculiX measures a UMAT's strain otherwise than its own plasticity's. The "
         "results part as strains and rotations grow.");
    tell(job, features.heat ? job_first_block(job, "COUPLEDTEMPERATURE-DISPLACEMENT", NULL) : NULL,
         "CalculiX takes no heat from a UMAT.");
}

static void check_routines(Job *job)
{
    foreach (const DeckLine, line, job->lines) {
        if (*line->text != '*' || !(is_listed(deck_keyword(line).text,
                                              "USERELEMENT USEROUTPUTVARIABLES HEATGENERATION") ||
                                    line_calls_routine(line)))
            continue;
        job_caution(job, line,
                    "%s calls a subroutine of yours, and a job takes only one file. Join it to "
                    "Ovoid's: see building.md. If it reads PEEQ, PE or ALPHA with GETVRM, have it "
                    "read SDV.",
                    option_name(line).text);
        return;
    }
}

static void check_references(Job *job)
{
    foreach (const Block, block, job->blocks) {
        const DeckLine *line = block->line;
        if (block_is(block, "IMPORT MAPSOLUTION") ||
            (block_is(block, "RESTART") && line_has(line, "READ")))
            job_caution(job, line,
                        "%s takes the state of an earlier job, which has to be adopted and run "
                        "first. Ovoid cannot take over a built-in material's hardening.",
                        option_name(line).text);
    }
}

static bool changes_any_element(const Job *job)
{
    foreach (const Use, use, job->uses)
        if (use_has_ovoid(use) && !use->is_empty)
            return true;
    return false;
}

void job_list_cautions(Job *job)
{
    if (!changes_any_element(job))
        job_warning(
            job, NULL,
            "no element%s gets Ovoid, so the job gives what it gave. Check the MATERIAL and "
            "the ELSET of its sections.",
            job->missing_count ? " of the files that could be read" : "");
    Features features = check_materials(job);
    if (job->solver == SOLVER_EXPLICIT)
        check_explicit(job, features);
    else
        check_implicit(job, features);
    if (job->solver == SOLVER_CALCULIX)
        check_calculix(job, features);
    if (features.temperature && !has_initial_temperature(job))
        job_caution(job, NULL,
                    "the material depends on temperature, which starts at 0. If it should not, add "
                    "*INITIAL CONDITIONS, TYPE=TEMPERATURE.");
    check_references(job);
    check_routines(job);
}
