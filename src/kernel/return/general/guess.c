/* Where the general return map starts. Near one of its points, the surface is taken for a sphere:
 *
 *     xi = (k / gauge) (radius n - offset)
 *
 * With elasticity diagonal, that gives n for any dp, and |n| = 1 is one equation in dp. */
#include "kernel/return/fast/guess.h"
#include "kernel/return/general/problem.h"

#define GUESS_ITERATIONS 60
#define GUESS_TOLERANCE 1e-3   /* of the size */
#define GUESS_LAST_CHANGE 0.03 /* of dp, after which n is not found again */
#define NEAR_CONTACT 0.7       /* the largest overshoot, in lengths of xi, to use the contact for */

typedef struct {
    double radius;   /* over the gauge, as is */
    Deviator offset; /* that of the sphere's centre, reversed */
    Deviator ddistance_dback, back;
} Sphere;

static Sphere sphere_at(const Plane *plane, const SurfacePoint *surface, Deviator back)
{
    Planar offset = planar_scale(surface->radius, planar(surface->normal.x - 1, surface->normal.y));
    Sphere sphere = {surface->radius, out_of_plane(plane, offset),
                     out_of_plane(plane, surface->ddistance_dback), back};
    return sphere;
}

/* The layout's free direct strains, taken as equal: they are `gain` 3G dp (strain . N). */
typedef struct {
    Deviator strain;
    double gain;
} Following;

static Following following_of(const Problem *problem)
{
    Following following = {zero_deviator(), 0};
    double volume = 0;
    for (int k = 0; k < problem->free_count; k++) {
        following.strain =
            add_scaled(following.strain, problem->free[k].volume, problem->free[k].strain);
        volume += problem->free[k].volume;
    }
    if (volume > 0)
        following.gain =
            1 / (volume * volume * problem->step.bulk +
                 3 * problem->step.shear *
                     dot(following.strain, times(inverse_of(problem->mu), following.strain)));
    return following;
}

typedef struct {
    Deviator n;
    double distance, stiffness;
} Radial;

OVOID_INLINE Radial radial_at(const Problem *problem, const Flow *flow, const Sphere *sphere,
                              const Following *following)
{
    Deviator n0 = problem->step.contact.n, free_strain = following->strain;
    double size = flow->size.value, relaxed = flow->three_g * flow->dp, rest = 1 - flow->w;
    double follows = following->gain * flow->three_g * relaxed;
    Deviator b = offset_scaled(flow->h_sum, relaxed, problem->mu);
    Deviator a = sub(mix(flow->modulus.value, problem->step.trial, size, sphere->offset),
                     add_scaled(flow->faded, flow->w, times(b, n0)));
    Deviator diagonal = inverse_of(offset_scaled(size * sphere->radius, rest, b));
    if (follows != 0)
        a = add_scaled(a, follows * flow->w * dot(free_strain, n0), free_strain);
    Deviator n = times(diagonal, a);
    if (follows != 0) {
        Deviator along = times(diagonal, free_strain);
        n = add_scaled(n,
                       rest * follows * dot(free_strain, n) /
                           (1 - rest * follows * dot(free_strain, along)),
                       along);
    }
    double length_square = square(n) + NEGLIGIBLE_SQUARE, per_length = inverse_sqrt(length_square);
    Radial radial;
    radial.n = n = scale(per_length, n);
    double across = dot(free_strain, n);
    double lever = size * sphere->radius + rest * (dot(n, times(b, n)) - follows * across * across);
    radial.distance = (length_square * per_length - 1) * lever;
    radial.stiffness =
        flow->three_g *
            (dot(n, times(problem->mu, n)) - following->gain * flow->three_g * across * across) +
        flow->dh_sum_dp + dot(n, flow->dfaded_dp) -
        flow->modulus.slope / flow->modulus.value * dot(n, stress_at(problem, flow, n));
    if (problem->step.distorts) {
        Deviator back = distortion_at(&problem->step, problem->step.distorts, flow,
                                      flow_direction(&problem->step, flow, n));
        radial.distance += dot(sphere->ddistance_dback, sub(back, sphere->back));
        radial.stiffness -=
            dot(sphere->ddistance_dback, distortion_by_dp(&problem->step, 1, flow, n));
    }
    radial.stiffness = greater(radial.stiffness,
                               0.1 * flow->three_g * greater(dot(n, times(problem->mu, n)), 1e-4));
    return radial;
}

/* The first dp, from the rates at dp = 0, or 0 if the sphere holds the trial stress. */
OVOID_INLINE double first_dp(const Problem *problem, const Flow *flow, const Sphere *sphere,
                             const Following *following)
{
    Radial radial = radial_at(problem, flow, sphere, following);
    double slope = problem->step.first_size.slope * sphere->radius;
    return greater(radial.distance, 0) / greater(radial.stiffness + slope, 0.5 * radial.stiffness);
}

/* A distorted surface does not curve as the sphere does. Its derivatives at the contact give a
 * better n for the sphere's xi, unless the two differ much. */
OVOID_INLINE Deviator bend_normal(const Problem *problem, const Flow *flow, const Sphere *sphere,
                                  Deviator n)
{
    const Contact *contact = &problem->step.contact;
    Deviator xi = scale(surface_gauge(&contact->surface),
                        add_scaled(scale(-1, sphere->offset), sphere->radius, n));
    Deviator back = distortion_at(&problem->step, problem->step.distorts, flow,
                                  flow_direction(&problem->step, flow, n));
    Deviator bent = add(
        contact->n,
        contact_normal_change(contact, add_scaled(xi, -contact->plane.first, contact->plane.x_axis),
                              sub(back, sphere->back)));
    Deviator misfit = sub(scale(inverse_sqrt(square(bent)), bent), n);
    double b = (1 - flow->w) * (flow->h_sum + flow->three_g * flow->dp);
    if (square(misfit) > 0.01)
        return n;
    return add_scaled(n, 1 / (1 + b * fabs(contact->surface.dn_dxi)), misfit);
}

OVOID_API int ovoid_general_guess(Problem *problem, Linearised *at)
{
    const Step *step = &problem->step;
    const Contact *contact = &step->contact;
    Flow *flow = &at->flow;
    flow_harden(step, 0, flow);
    flow->w = 0;
    flow->modulus = modulus_after(step, 0);
    flow->three_g = 3 * step->shear;
    flow->size.value = step->first_size.value;
    Deviator trial = step->trial_xi, back = step->distortion, overshoot = overshoot_of(step);
    double reach = NEAR_CONTACT * contact->plane.first, dp = 0;
    Following following = following_of(problem);
    Sphere sphere = sphere_at(&contact->plane, &contact->surface, back);
    if (square(overshoot) < reach * reach && !problem->is_annealed)
        dp = first_dp(problem, flow, &sphere, &following);
    int is_near = dp > 0;
    if (!is_near) {
        surface_normal_at(problem->step.model, problem->step.distorts, trial, back, &at->plane,
                          &at->surface);
        sphere = sphere_at(&at->plane, &at->surface, back);
        sphere.ddistance_dback = zero_deviator();
        /* Far out, X_d follows the flow and theta goes to zero: that is a sphere about the origin.
         */
        if (surface_gauge(&at->surface) > 3 * flow->size.value * greater(1, 1 / sphere.radius)) {
            sphere.radius = 1;
            sphere.offset = zero_deviator();
        }
        dp = greater(first_dp(problem, flow, &sphere, &following), LEAST_FLOW);
    }

    double low = 0, high = NO_KINK, last_dp = 0;
    Radial radial = {zero_deviator(), 0, 0};
    for (int i = 0, is_close = 0;; i++) {
        if (!ovoid_general_flow(&problem->step, dp, flow))
            return 0;
        if (is_close && flow->size.low < last_dp && last_dp < flow->size.high)
            break; /* n has hardly changed */
        radial = radial_at(problem, flow, &sphere, &following);
        double slope = flow->size.slope * (sphere.radius - dot(sphere.offset, radial.n));
        double stiffness = greater(radial.stiffness + slope, 0.5 * radial.stiffness);
        double allowed = GUESS_TOLERANCE * lesser(flow->size.value, 100 * stiffness * dp);
        if (fabs(radial.distance) <= allowed || i == GUESS_ITERATIONS ||
            (dp <= LEAST_FLOW && radial.distance < 0))
            break;
        *(radial.distance > 0 ? &low : &high) = dp;
        last_dp = dp;
        dp = next_dp(dp, flow->size.steep, radial.distance, stiffness, flow->three_g / 3);
        is_close = is_near && fabs(dp - last_dp) < GUESS_LAST_CHANGE * dp;
        if (dp <= low || dp >= high)
            dp = sqrt(greater(low, LEAST_FLOW) * high);
        if (dp > MOST_FLOW)
            return 0;
    }

    at->n = is_near && problem->step.distorts ? bend_normal(problem, flow, &sphere, radial.n)
                                              : radial.n;
    Deviator direction = flow_direction(&problem->step, flow, at->n);
    for (int k = 0; k < problem->free_count; k++)
        problem->strain[problem->free[k].component] += problem->free[k].volume * following.gain *
                                                       flow->three_g * dp *
                                                       dot(following.strain, direction);
    if (problem->free_count)
        problem_set_trial(problem);
    at->xi = xi_of(flow, stress_at(problem, flow, direction), direction);
    Deviator on_sphere =
        scale(flow->size.value, add_scaled(scale(-1, sphere.offset), sphere.radius, radial.n));
    if (square(sub(at->xi, on_sphere)) > 0.25 * square(on_sphere))
        at->xi = on_sphere;
    return 1;
}
