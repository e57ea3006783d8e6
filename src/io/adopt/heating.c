/* A material that heats itself does so in every step, and ignores the host's temperature after its
 * first increment. So the job must not want anything else of it. */
#include "io/adopt/job.h"
#include "io/decks/deck_carried.h"

static bool heats_itself(const JobMaterial *material)
{
    return material->ovoid && material->ovoid->constants.density > 0;
}

/* The first general step that is not ADIABATIC, or NULL. */
static const Block *first_other_step(const Job *job)
{
    const Block *step = NULL;
    foreach (const Block, block, job->blocks) {
        if (block_is(block, "STEP"))
            step = line_has(block->line, "PERTURBATION") ? NULL : block;
        else if (block_is(block, "ANNEAL " PERTURBATION_STEPS) ||
                 line_has(block->line, "ADIABATIC"))
            step = NULL;
        else if (step && block_is(block, "ENDSTEP"))
            break;
    }
    return step;
}

static void check_steps(Job *job, const JobMaterial *material)
{
    const char *label = material->label.text;
    const Block *other = first_other_step(job);
    const Block *heated = job_first_block(
        job, "TEMPERATURE COUPLEDTEMPERATURE-DISPLACEMENT DYNAMICTEMPERATURE-DISPLACEMENT", NULL);
    if (heated)
        job_obstacle(job, heated->line,
                     "%s heats itself, and would not see the temperatures of %s. Run that in a job "
                     "of its own, or use a coupled step in place of adiabatic heating.",
                     label, option_name(heated->line).text);
    else if (other && material->ovoid->deck.is_adiabatic)
        job_obstacle(job, other->line,
                     "this step is not ADIABATIC, and another is. %s would heat itself in both. "
                     "Make all steps adiabatic, or none.",
                     label);
    else if (other)
        job_warning(job, other->line,
                    "this step is not ADIABATIC, but %s heats itself in every step. If it should "
                    "not, take `adiabatic` out of its file.",
                    label);
}

static bool has_option(const JobMaterial *material, const char *keyword)
{
    return material_option(material, keyword) || deck_carries(material->ovoid->carried, keyword);
}

void job_check_heating(Job *job)
{
    bool is_first = true;
    foreach (const JobMaterial, material, job->materials) {
        if (!heats_itself(material))
            continue;
        const DeckLine *line = material->block->line;
        const char *label = material->label.text;
        if (is_first)
            check_steps(job, material);
        is_first = false;
        job_caution(job, line,
                    "%s heats itself from its initial temperature. Plot SDV_TEMP (SDV%d) for TEMP, "
                    "which no longer tells its temperature.",
                    label, ovoid_state_temperature(&material->ovoid->constants) + 1);
        if (has_option(material, "EXPANSION"))
            job_warning(job, line,
                        "the *EXPANSION of %s no longer sees its heating. If thermal stress "
                        "matters, use a coupled step with a small conductivity.",
                        label);
        if (has_option(material, "LATENTHEAT"))
            job_warning(job, line,
                        "the heating of %s leaves out its *LATENT HEAT. Add that to *SPECIFIC HEAT "
                        "over its range of temperature.",
                        label);
    }
}
