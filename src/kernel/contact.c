/* Whether a step yields, and where its elastic ray leaves the surface. */
#include "return_map.h"

/* Fractions of the size k. A converged step ends well within the first of the surface. */
#define ADMISSIBLE 1e-10
#define ON_SURFACE 1e-9
#define CONTACT_TOLERANCE 1e-14
/* A start this near the surface is taken to define it, or a grazing ray could miss it. */
#define NEAR_SURFACE 1e-6
/* A ray that dips in at a smaller cosine comes out again before the normal has changed. */
#define GRAZING 1e-8
/* Newton halves its error at a grazing contact, and is far faster at any other. */
#define CONTACT_ITERATIONS 80

static void evaluate_on_ray(const Step *step, double reach, SurfacePoint *point)
{
    Deviator xi = add_scaled(step->xi, reach, step->ray);
    ovoid_surface_evaluate(step->model, &xi, &step->distortion, point);
}

OVOID_API int ovoid_contact_stays(const Step *step, const Deviator *ray)
{
    double outwards = dot(step->contact.n, *ray);
    return outwards >= 0 || outwards * outwards <= GRAZING * GRAZING * square(*ray);
}

/* The gauge is convex along the ray, so Newton's method from the trial point moves back steadily
 * onto the last crossing of `level`. Returns 0 if there is none. */
static int search_ray(Step *step, double level)
{
    SurfacePoint *point = &step->contact;
    double ray_length = sqrt(square(step->ray));
    step->reach = 1;
    for (int i = 0; i < CONTACT_ITERATIONS; i++) {
        double excess = surface_gauge(point) - level, rate = surface_gauge_rate(point, step->ray);
        if (rate <= 0)
            return 0;
        if (excess <= CONTACT_TOLERANCE * (level + step->reach * ray_length))
            break;
        if (excess > rate * step->reach + ON_SURFACE * level)
            return 0;
        double before = step->reach;
        step->reach = excess < rate * before ? before - excess / rate : 0;
        evaluate_on_ray(step, step->reach, point);
        if (step->reach == 0 || step->reach == before)
            break;
    }
    return 1;
}

OVOID_API int ovoid_contact_find(Step *step)
{
    double admissible = step->size * (1 + ADMISSIBLE), on_surface = step->size * (1 - ON_SURFACE);
    SurfacePoint *point = &step->contact, start;
    step->weight = step->order == 1 ? 0 : 0.5;
    step->reach = 0;

    /* Most plastic steps start on the surface and load it. Convexity then puts the trial point
     * outside, with no need to look. Most elastic steps need the trial point alone. */
    double start_gauge = -1;
    if (dot(step->xi, step->ray) > 0) {
        evaluate_on_ray(step, 0, point);
        start_gauge = surface_gauge(point);
        double rate = surface_gauge_rate(point, step->ray);
        if (start_gauge >= on_surface && rate >= 0 && start_gauge + rate > admissible)
            return 1;
    }
    evaluate_on_ray(step, 1, point);
    if (surface_gauge(point) <= admissible)
        return 0;

    if (start_gauge < 0 || start_gauge >= on_surface) {
        start = *point;
        evaluate_on_ray(step, 0, point);
        start_gauge = surface_gauge(point);
        if (start_gauge >= on_surface && ovoid_contact_stays(step, &step->ray))
            return 1;
        *point = start;
    }
    int near = start_gauge > step->size && start_gauge < step->size * (1 + NEAR_SURFACE);
    if (!search_ray(step, near ? start_gauge : step->size)) {
        step->weight = 0;
        step->reach = 1;
        evaluate_on_ray(step, 1, point);
    }
    return 1;
}
