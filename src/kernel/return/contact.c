/* Whether a step yields, and where its elastic ray leaves the surface. */
#include "kernel/return/contact.h"

/* Fractions of the size k. A converged step ends well within the first of the surface. */
#define ADMISSIBLE 1e-10
#define CONTACT_TOLERANCE 1e-14
/* A start this near the surface is taken to define it, or a grazing ray could miss it. */
#define NEAR_SURFACE 1e-6
/* A ray that dips in at a smaller cosine comes out again before the normal has changed. */
#define GRAZING 1e-8
/* Newton halves its error at a grazing contact, and is far faster at any other. */
#define CONTACT_ITERATIONS 80

/* The gauge at a point of the ray, and its slope along the ray. */
typedef struct {
    double value, slope;
} Gauge;

OVOID_INLINE Gauge contact_at(Step *step, double reach)
{
    Contact *contact = &step->contact;
    const SurfacePoint *surface = &contact->surface;
    Deviator xi = add_scaled(step->xi, reach, step->ray);
    contact->reach = reach;
    contact->n = surface_normal_at(step->model, step->model->constants.key_count, xi,
                                   step->old_distortion, &contact->plane, &contact->surface);
    Gauge gauge = {surface_gauge(surface),
                   dot(contact->n, step->ray) / (surface->radius * surface->lag.cosine)};
    return gauge;
}

/* One copy for the rarer calls, so that only the usual one is inlined. */
static Gauge move_contact(Step *step, double reach)
{
    return contact_at(step, reach);
}

/* Whether the ray points out of the surface at the contact, or along it. */
static int contact_loads(const Step *step)
{
    double outwards = dot(step->contact.n, step->ray);
    return outwards >= 0 || outwards * outwards <= GRAZING * GRAZING * square(step->ray);
}

/* The gauge is convex along the ray, so Newton's method from beyond the last crossing of `level`
 * moves back steadily onto it. Returns 0 if there is none. */
static int search_ray(Step *step, double level, double reach)
{
    double ray_length = sqrt(square(step->ray));
    for (int i = 0; i < CONTACT_ITERATIONS; i++) {
        Gauge gauge = move_contact(step, reach);
        double excess = gauge.value - level;
        if (reach == 0 || excess <= CONTACT_TOLERANCE * (level + reach * ray_length))
            break;
        if (gauge.slope <= 0 || excess > gauge.slope * reach + ON_SURFACE * level)
            return 0;
        reach = excess < gauge.slope * reach ? reach - excess / gauge.slope : 0;
        if (reach == step->contact.reach)
            break;
    }
    return 1;
}

OVOID_API int ovoid_contact_find(Step *step)
{
    Contact *contact = &step->contact;
    double admissible = step->size * (1 + ADMISSIBLE), on_surface = step->size * (1 - ON_SURFACE);
    contact->weight = step->order == 1 ? 0 : 0.5;

    /* Most plastic steps start on the surface and load it. Convexity then puts the trial point
     * outside, with no need to look. Most elastic steps need only the trial point's gauge. */
    Gauge start = {0, 0};
    int start_first = step->p > 0 && dot(step->xi, step->ray) > 0;
    if (start_first) {
        start = contact_at(step, 0);
        if (start.value >= on_surface && start.slope >= 0 && start.value + start.slope > admissible)
            return 1;
    }
    Deviator trial = add(step->xi, step->ray);
    if (surface_gauge_at(step->model, trial, step->old_distortion, &contact->surface.alpha) <=
        admissible)
        return 0;

    if (!start_first)
        start = move_contact(step, 0);
    if (start.value >= on_surface && contact_loads(step))
        return 1;
    int is_near = start.value > step->size && start.value < step->size * (1 + NEAR_SURFACE);
    /* From inside, the tangent at the start reaches the surface no sooner than the gauge does. */
    double gap = step->size - start.value,
           reach = gap > 0 && gap < start.slope ? gap / start.slope : 1;
    if (!search_ray(step, is_near ? start.value : step->size, reach)) {
        contact->weight = 0;
        move_contact(step, 1);
    }
    return 1;
}

OVOID_API void ovoid_contact_place(Step *step)
{
    Contact *contact = &step->contact;
    int may_relax = step->model->is_thermal || step->rate;
    int starts_on = contact_at(step, 0).value >= step->size * (1 - ON_SURFACE);
    contact->weight = step->order == 1 ? 0 : 0.5;
    contact->stays = 0;
    /* The surface is convex, so a ray that points inwards by less than this cannot meet it. */
    if (may_relax)
        step->clearance =
            greater(surface_distance(&contact->surface, step->size * (1 + 2 * NEAR_SURFACE)), 0);
    /* Without rate or temperature, a ray that passes the surface by gives a first-order step. With
     * them, the point relaxes, or its surface shrinks onto it. */
    if (!(starts_on && dot(contact->n, step->ray) >= -step->clearance) &&
        !(ovoid_contact_find(step) && (contact->weight > 0 || !may_relax))) {
        contact->weight = step->order == 1 ? 0 : 0.5;
        contact->stays = !starts_on;
        move_contact(step, starts_on ? 0 : 1);
    }
    /* A large step can carry the stress round to the far side, where n0 is no guide. */
    if ((contact->reach == 0 || contact->stays) && dot(contact->n, step->trial_xi) < 0)
        contact->weight = 0;
}
