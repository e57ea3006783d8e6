/* --with: which metal gets which material, and what that changes in it. */
#include <math.h>
#include <string.h>

#include "driver/direction.h"
#include "driver/model.h"
#include "io/adopt/job.h"
#include "io/number.h"

static const double NOTABLE = 0.01; /* a relative change */

/* ---- Which ---- */

static JobMaterial *chosen_material(const Job *job, const char *prefix, const char *stem,
                                    const char *suffix)
{
    char name[MATERIAL_NAME_SIZE + 32];
    snprintf(name, sizeof name, "%s%s%s", prefix, stem, suffix);
    JobMaterial *material = job_material(job, deck_word(name, strlen(name)));
    return material && material->is_chosen ? material : NULL;
}

/* A deck that was adopted for CalculiX has a prefix on its names. */
static JobMaterial *namesake(const Job *job, const Material *with)
{
    JobMaterial *material = chosen_material(job, "", with->name, "");
    return material ? material : chosen_material(job, "ABAQUS_", with->name, "");
}

/* One that was adopted for Explicit may have a second card of the same metal. */
static JobMaterial *second_card(const Job *job, const Material *with)
{
    JobMaterial *material = chosen_material(job, "", with->name, PLANE_STRESS_SUFFIX);
    return material && material->kind == DECK_MATERIAL_OVOID && namesake(job, with) ? material
                                                                                    : NULL;
}

static void refuse_replacement(Job *job, const Material *with, const char *cause)
{
    NameList names = {""};
    foreach (const JobMaterial, material, job->materials)
        if (material->is_chosen)
            name_list_add(&names, "%s", material->label.text);
    job_obstacle(job, NULL,
                 "--with has a material named %s, %s. Give each file the `name:` of its metal: %s.",
                 excerpt(with->name).text, cause, names.text);
}

void job_assign_replacements(Job *job)
{
    const AdoptRequest *request = job->request;
    const Material *for_all = NULL;
    for (int i = 0; i < request->with_count; i++) {
        const Material *with = &request->with[i];
        JobMaterial *material = namesake(job, with);
        if (material && material->with) {
            refuse_replacement(job, with, "and so has another --with");
        } else if (material) {
            material->with = with;
            material->is_named = true;
        } else if (request->with_count > 1) {
            refuse_replacement(job, with, "which is none of the deck's metals");
        } else {
            for_all = with;
        }
    }
    for (int i = 0; i < request->with_count; i++) {
        JobMaterial *material = second_card(job, &request->with[i]);
        if (material && !material->with) {
            material->with = &request->with[i];
            material->is_named = true;
        }
    }
    foreach (JobMaterial, material, job->materials) {
        if (for_all && material->is_chosen) {
            material->with = for_all;
        } else if (material->is_chosen && !material->is_named && request->with_count > 0 &&
                   !request->like) {
            material->is_chosen = false;
            job_change(job, material->block->line,
                       "%s stays as it is, since no --with has its name.", material->label.text);
        }
    }
}

/* ---- What changes ---- */

/* A test in tension, and its stress before and after. */
typedef struct {
    double p, rate, angle, temperature;
    double old, now;
} Pull;

static double pull_stress(const OvoidConstants *material, const Pull *pull)
{
    OvoidConstants storage;
    const OvoidConstants *at = constants_at(material, pull->temperature, &storage);
    double p = is_annealed(material, pull->temperature) ? 0 : pull->p;
    double curve = ovoid_constants_size(at, p, NULL);
    for (int i = 0; i < ovoid_constants_in_curve(at); i++)
        curve += backstress_in_tension(ovoid_constants_backstress(at, i), p);
    double stress = ovoid_constants_tension(at, p) +
                    ovoid_constants_dynamic_size(at, curve, pull->rate) - curve;
    return stress * direction_at(at, pull->angle).yield_stress / ovoid_constants_size(at, 0, NULL);
}

static double next_of_both(const OvoidConstants *one, const OvoidConstants *other, double from)
{
    return next_knot(one, from, next_knot(other, from, HUGE_VAL));
}

static double change_of(double old, double now)
{
    return fabs(now - old) / fmax(old, now);
}

static void find_largest_change(const OvoidConstants *old, const OvoidConstants *now, Pull pull,
                                Pull *largest)
{
    static const double strains[] = {0, 0.002, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1};
    Knots knots[2] = {knots_of(old), knots_of(now)};
    pull.temperature = knots[0].count + knots[1].count > 0 ? next_of_both(old, now, -HUGE_VAL) : 0;
    for (; pull.temperature < HUGE_VAL; pull.temperature = next_of_both(old, now, pull.temperature))
        for (int i = 0; i < LENGTH(strains); i++) {
            pull.p = strains[i];
            pull.old = pull_stress(old, &pull);
            pull.now = pull_stress(now, &pull);
            if (change_of(pull.old, pull.now) > change_of(largest->old, largest->now) + NOTABLE)
                *largest = pull;
        }
}

static void add_pull(NameList *changes, const char *lead, Pull pull, bool is_thermal)
{
    NameList where = {""};
    name_list_add(&where, "p = %g", pull.p);
    if (pull.rate > 0)
        name_list_add(&where, "rate %g", pull.rate);
    if (pull.angle > 0)
        name_list_add(&where, "%g degrees from axis 1", pull.angle);
    if (is_thermal)
        name_list_add(&where, "temperature %g", pull.temperature);
    name_list_add(changes, "%s from %.4g to %.4g (at %s)", lead, pull.old, pull.now, where.text);
}

/* In the plainest kind of test that shows a change, and in the one that shows the largest. */
static void compare_curves(const OvoidConstants *old, const OvoidConstants *now, NameList *changes)
{
    static const Pull kinds[] = {
        {.rate = 0}, {.rate = 1}, {.rate = 1000}, {.angle = 45}, {.angle = 90}};
    Pull largest = {.old = 1, .now = 1}, plainest = largest;
    for (int i = 0; i < LENGTH(kinds); i++) {
        find_largest_change(old, now, kinds[i], &largest);
        if (plainest.old == plainest.now)
            plainest = largest;
    }
    bool is_thermal =
        ovoid_constants_need_temperature(old) || ovoid_constants_need_temperature(now);
    if (plainest.old != plainest.now)
        add_pull(changes, "its tensile curve", plainest, is_thermal);
    if (largest.rate != plainest.rate || largest.angle != plainest.angle)
        add_pull(changes, "and", largest, is_thermal);
}

/* A file that was fitted to slow tests in one direction has none of these. */
static void list_losses(const OvoidConstants *old, const OvoidConstants *now, NameList *losses)
{
    if (old->rate.law != OVOID_RATE_NONE && now->rate.law == OVOID_RATE_NONE)
        name_list_add(losses, "rate");
    if (ovoid_constants_need_temperature(old) && !ovoid_constants_need_temperature(now))
        name_list_add(losses, "temperature");
    if (ovoid_constants_terms(old, OVOID_TAG_ANISOTROPY) >
        ovoid_constants_terms(now, OVOID_TAG_ANISOTROPY))
        name_list_add(losses, "direction");
}

static void compare_elasticity(const double old[2], const double now[2], NameList *changes)
{
    if (change_of(old[0], now[0]) > NOTABLE)
        name_list_add(changes, "E from %g to %g", old[0], now[0]);
    if (fabs(old[1] - now[1]) > NOTABLE)
        name_list_add(changes, "nu from %g to %g", old[1], now[1]);
}

/* At the first temperature at which it differs. */
static void compare_elasticities(const OvoidConstants *old, const OvoidConstants *now,
                                 NameList *changes)
{
    for (double temperature = -HUGE_VAL; temperature < HUGE_VAL && !*changes->text;
         temperature = next_of_both(old, now, temperature)) {
        OvoidConstants storage[2];
        const OvoidConstants *a = constants_at(old, temperature, &storage[0]);
        const OvoidConstants *b = constants_at(now, temperature, &storage[1]);
        compare_elasticity((double[]){a->young, a->poisson}, (double[]){b->young, b->poisson},
                           changes);
    }
}

/* Of a metal that cannot be converted, only the elasticity is known. */
static void list_changes(Job *job, const JobMaterial *material, NameList *changes, NameList *losses)
{
    const OvoidConstants *now = &material->with->constants;
    Material old = {.deck.is_explicit = job->solver == SOLVER_EXPLICIT};
    Buffer notes = {0};
    Error ignored;
    double elastic[2];
    if (deck_convert(&old, material->block->line, material->block->count, &job->parameters, &notes,
                     &ignored) == STATUS_OK) {
        compare_elasticities(&old.constants, now, changes);
        compare_curves(&old.constants, now, changes);
        list_losses(&old.constants, now, losses);
    } else if (job_read_elastic(job, material, elastic)) {
        compare_elasticity(elastic, (double[]){now->young, now->poisson}, changes);
    }
    buffer_free(&notes);
    material_free(&old);
}

static void compare_host_options(Job *job, const JobMaterial *material)
{
    const DeckLine *line = material->block->line;
    const Material *with = material->with;
    double elastic[2];
    if (job_read_elastic(job, material, elastic) &&
        fabs(log10(with->constants.young / elastic[0])) > 1)
        job_warning(job, line,
                    "E of %s was %g and is now %g. Check that the new material is in the deck's "
                    "units.",
                    material->label.text, elastic[0], with->constants.young);
    const DeckLine *density = material_option(material, "DENSITY");
    if (with->density > 0 && density && density + 1 < line + material->block->count) {
        Fields fields;
        job_fields(job, density + 1, &fields);
        double old;
        if (number_read_plain(fields.text[0], &old) && old != with->density)
            job_caution(job, density, "the density of %s was %g and is now %g.",
                        material->label.text, old, with->density);
    }
    if (with->constants.rate.law != OVOID_RATE_NONE)
        job_caution(job, line,
                    "the new material depends on the rate, so each step's time has to be the real "
                    "one.");
}

void job_compare_replacement(Job *job, const JobMaterial *material)
{
    const DeckLine *line = material->block->line;
    const char *label = material->label.text;
    Excerpt name = excerpt(material->with->name);
    NameList changes = {""}, losses = {""};
    list_changes(job, material, &changes, &losses);
    if (*changes.text && namesake(job, material->with))
        job_caution(job, line, "--with changes %s: %s.", label, changes.text);
    else if (*changes.text)
        job_warning(job, line,
                    "--with makes %s into %s, which changes %s. If that is not meant, use --like, "
                    "which keeps each metal's own, or give the file the `name:` of its metal.",
                    label, name.text, changes.text);
    if (*losses.text)
        job_warning(job, line,
                    "with %s, %s no longer depends on %s. To keep that, fit with this deck as the "
                    "--start, or use --like.",
                    name.text, label, losses.text);
    compare_host_options(job, material);
}
