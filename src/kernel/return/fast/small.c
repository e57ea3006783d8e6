/* A small step that needs no tangent, as in Abaqus/Explicit, for any material. It solves the
 * equations of step.h, usually with one evaluation of the surface.
 *
 * The rate equations at the contact give dp and n. There the surface and the hardening are
 * evaluated, and the residuals (8) are removed on their linearisation. That needs no matrix: a turn
 * of n moves the normal by only b / |xi| times as much, so a sweep or two settle it. */
#include "kernel/return/fast/guess.h"

#define SMALL_STEP 0.04 /* the overshoot, in lengths of xi */
#define SMALL_PASSES 5  /* evaluations. A law of rate that sets in may need them */
#define SMALL_SWEEPS 6
#define SMALL_MISFIT 3e-4 /* of n, whose square the sweeps leave out */
#define SMALL_ERROR 5e-11 /* an estimate of what is left in the stress, as a fraction of xi . n */

/* A point's normal turns by this, to first order. Von Mises's needs no plane. */
OVOID_INLINE Deviator turn_of(const Contact *at, int distorts, Deviator dxi, Deviator dback)
{
    return distorts ? contact_normal_change(at, dxi, dback)
                    : scale(at->surface.dn_dxi, add_scaled(dxi, -dot(dxi, at->n), at->n));
}

/* n after a small turn, with its length put back to 1. */
OVOID_INLINE Deviator turned(Deviator n, Deviator turn)
{
    n = add(n, turn);
    return scale(1.5 - 0.5 * square(n), n);
}

/* The contact's ray, once the free strain has followed the flow. */
OVOID_INLINE Deviator free_ray(const Step *step, double dp, Deviator direction)
{
    return add_scaled(step->ray, dp * free_gain(step, direction) * step->old_shear / step->shear,
                      step->free_strain.direction);
}

/* Moves the contact to where that ray leaves the surface. Returns the change of n0. */
static double follow_ray(Step *step, Deviator ray, double level, double *along)
{
    Contact *contact = &step->contact;
    Deviator before = contact->n;
    double outwards = dot(before, ray);
    if (outwards < SMALL_STEP * sqrt(square(ray)) || *along >= outwards)
        return NO_KINK;
    contact->reach = *along / outwards;
    contact->n =
        surface_normal_at(step->model, step->distorts, add_scaled(step->xi, contact->reach, ray),
                          step->old_distortion, &contact->plane, &contact->surface);
    double back = surface_distance(&contact->surface, level) / outwards;
    contact->n =
        add(contact->n, turn_of(contact, step->distorts, scale(-back, ray), zero_deviator()));
    *along = (contact->reach - back) * dot(contact->n, ray);
    return sqrt(square(sub(contact->n, before)));
}

/* What the stress lacks because the ray has changed since n0 last `moved`. */
static double contact_error(const Step *step, double b, Deviator ray, Deviator new_ray,
                            double moved)
{
    const Contact *contact = &step->contact;
    double shift = contact->reach * sqrt(square(sub(new_ray, ray))) * contact->plane.per_first;
    double curvature = fabs(contact->surface.dangle_dxi.y) * contact->plane.first + 1;
    return b * curvature * (shift + moved * moved) * sqrt(square(ray)) / dot(contact->n, ray);
}

/* The equations at one dp and n. */
typedef struct {
    const Flow *flow;
    Deviator direction; /* N */
    double b;
    Contact point;  /* where xi meets its surface */
    double allowed; /* as an error of the stress */
} Evaluation;

/* The smallest steps need no more than the surface's normal, and the contact's stiffness. That has
 * changed with n, with recovery and with the size's slope. Nothing says by how much beyond a key.
 */
OVOID_INLINE int correct_at_once(const Step *step, int distorts, double stiffness,
                                 const Evaluation *at, double *dp, Deviator *n)
{
    const SurfacePoint *contact = &step->contact.surface;
    const Size *size = &at->flow->size;
    if (step->rate || 4 * at->b * at->b * square(sub(at->point.n, *n)) > at->allowed * at->allowed)
        return 0;
    double recovery = step->model->fastest_rate * *dp * (3 * step->shear + at->flow->dh_sum_dp);
    if (distorts &&
        4 * step->backstress[0].gamma * *dp >= lesser(contact->alpha, contact->kink_distance))
        return 0;
    if (distorts)
        recovery /= lesser(contact->alpha, step->model->key_spacing);
    double change = surface_distance(&at->point.surface, size->value) / stiffness;
    double stale = stiffness * sqrt(square(sub(at->point.n, step->contact.n))) + recovery +
                   fabs(size->slope - step->first_size.slope);
    if (2 * fabs(change) * stale > at->allowed || fabs(change) > 0.1 * *dp ||
        *dp + change <= size->low || *dp + change > size->high)
        return 0;
    *dp += change;
    *n = at->point.n;
    return 1;
}

/* Whether the hardening keeps to its tangent over this change of dp, within `allowed`. */
OVOID_INLINE int hardening_is_linear(const Step *step, const Flow *flow, double change,
                                     double stiffness, double allowed)
{
    const Size *size = &flow->size;
    double dp = flow->dp, bend = step->model->fastest_rate;
    if (step->model->size.power_count)
        bend += 1 / (step->p + dp);
    /* next_dp has taken the steep part's square and cube into account, but not that it hardens. */
    double steep = size->steep.slope, relative = size->steep.bend != 0 ? change / dp : 0;
    double second = greater(8 * step->shear, stiffness - steep) * bend;
    if (steep != 0)
        second += steep * (fabs(size->slope - steep) + flow->dh_sum_dp) / size->value;
    return fabs(relative) < 0.1 && dp + change > greater(size->low, 0) &&
           dp + change <= size->high &&
           second * change * change + fabs(size->steep.bend * relative * relative * change) <=
               allowed;
}

/* Corrects dp and n. Returns whether the error that is left in the stress is allowed. */
OVOID_INLINE int correct_by_sweeps(const Step *step, int distorts, int coupled,
                                   const Evaluation *at, double *dp, Deviator *n)
{
    const Flow *flow = at->flow;
    const Contact *point = &at->point;
    const SurfacePoint *surface = &point->surface;
    Deviator dflow_dp = add_scaled(at->direction, *dp * flow->dw_dp, sub(step->contact.n, *n));
    Deviator dxi_dp = relaxation(step, coupled, dflow_dp);
    const Sloped steady = {1, 0}, modulus = coupled ? modulus_after(step, *dp) : steady;
    if (OVOID_RARELY(modulus.slope != 0))
        dxi_dp = mix(modulus.value + *dp * modulus.slope, dxi_dp, modulus.slope, step->trial);
    if (distorts || step->backstress_count)
        dxi_dp = add_scaled(sub(dxi_dp, flow->dfaded_dp), -flow->dh_sum_dp, dflow_dp);
    Deviator dback_dp = distortion_by_dp(step, distorts, flow, dflow_dp);
    Deviator ddistance_dback = out_of_plane(&point->plane, surface->ddistance_dback);
    double rest = 1 - flow->w, h = rest * distortion_gain(step, distorts, flow);
    double per_size = surface->lag.cosine * surface->radius, allowed = at->allowed;
    double by_shape = distorts ? dot(ddistance_dback, dback_dp) : 0;
    double stiffness = per_size * flow->size.slope - dot(point->n, dxi_dp) - by_shape;
    stiffness = greater(stiffness, 0.05 * step->shear);
    double distance = surface_distance(surface, flow->size.value);
    double per_stiffness = 1 / stiffness, first = distance * per_stiffness;
    if (flow->size.steep.bend != 0)
        first =
            next_dp(*dp, flow->size.steep, distance / per_size, stiffness / per_size, step->shear) -
            *dp;

    /* The squares of the lever from a turn of n to the stress, and of a bound on the factor by
     * which a sweep shrinks the error of that turn. */
    double lever = (coupled && step->model->axes_at ? 4 : 1) * at->b * at->b, change = first;
    double curvature = greater(fabs(surface->dangle_dxi.y), fabs(surface->dn_dxi));
    double shrinks = 16 * lever * curvature * curvature, error = NO_KINK;
    if (distorts)
        shrinks += 16 * h * h *
                   (planar_dot(surface->dangle_dback, surface->dangle_dback) +
                    surface->dn_dback * surface->dn_dback);
    Deviator misfit = sub(point->n, *n), turn = misfit, dxi = misfit, dback = misfit;
    for (int sweeps = 0; error > allowed * allowed && sweeps < SMALL_SWEEPS; sweeps++) {
        Deviator push = coupled ? mix(rest * *dp * modulus.value, relaxation(step, 1, turn),
                                      -rest * flow->h_sum, turn)
                                : scale(-at->b, turn);
        double by_turn = distorts ? h * dot(ddistance_dback, turn) : 0, growth = 1 + change / *dp;
        change = first + growth * (dot(point->n, push) + by_turn) * per_stiffness;
        error *= sweeps ? shrinks : 1;
        if (error <= allowed * allowed)
            break;
        dxi = mix(growth, push, change, dxi_dp);
        dback = mix(growth * h, turn, change, dback_dp);
        Deviator rest_of_turn = sub(add(misfit, turn_of(point, distorts, dxi, dback)), turn);
        turn = add_scaled(turn, 1 - at->b * surface->dn_dxi, rest_of_turn); /* as for von Mises */
        error = 2 * lever * square(rest_of_turn);
        if (OVOID_RARELY(error > lever)) { /* the sweeps run away, as they can near a corner */
            *dp = 0;
            return 0;
        }
    }
    int is_settled = stiffness > 0.05 * step->shear && error <= allowed * allowed &&
                     square(misfit) < SMALL_MISFIT * SMALL_MISFIT;
    double along = dot(dxi, point->plane.x_axis);
    double across = square(dxi) - along * along; /* the part of dxi that turns the normal */
    *dp += change + 0.5 * curvature * across * per_stiffness;
    *n = turned(*n, turn);

    /* What the linearisation leaves out is of second order in the moves of xi and X_d. Beyond a
     * kink it is of first order. */
    if (distorts) {
        double length = surface->length, scale_of = step->model->alpha_scale * length;
        double by_alpha = scale_of * scale_of * square(dback),
               kink = length * surface->kink_distance;
        is_settled &= across + by_alpha < kink * kink
                          ? by_alpha <= allowed * length * surface->alpha
                          : by_alpha + lever * square(sub(turn, misfit)) <= allowed * allowed;
    }
    return is_settled && curvature * across <= allowed &&
           hardening_is_linear(step, flow, change, stiffness, allowed);
}

OVOID_INLINE int solve_small(Step *step, int distorts, int coupled, Flow *flow, Solution *solution)
{
    const Contact *contact = &step->contact;
    double length = contact->surface.length;
    Deviator overshoot = overshoot_of(step), n = contact->n, direction = n;
    int is_free = coupled && step->layout->free_count, may_move = is_free && step->order != 1;
    if (square(overshoot) > SMALL_STEP * SMALL_STEP * length * length ||
        (may_move && (contact->weight == 0 || contact->stays)))
        return 0;
    Rates rates = rates_at_contact(step, distorts, coupled);
    if (rates.is_soft || rates.stiffness < 0.1 * step->shear)
        return 0;
    double dp = guess_dp(step, overshoot, rates.stiffness);
    const OvoidBackstress *law = step->backstress;
    Deviator dback = distorts ? mix(dp * law->c, n, -dp * law->gamma, step->distortion) : n;
    n = turned(n, turn_of(contact, distorts, add_scaled(overshoot, dp, rates.dxi_dp), dback));
    int follows = may_move && contact->reach > 0;
    double level = follows ? surface_gauge(&contact->surface) : 0;
    double along = follows ? contact->reach * dot(contact->n, step->ray) : 0;

    Evaluation at;
    at.flow = solution->flow = flow;
    at.allowed = SMALL_ERROR * length * contact->surface.lag.cosine;
    for (int pass = 0;
         pass < SMALL_PASSES && dp > LEAST_FLOW && step->shear * dp < SMALL_STEP * length; pass++) {
        Deviator ray = follows ? free_ray(step, dp, direction) : overshoot;
        double moved = OVOID_RARELY(follows) ? follow_ray(step, ray, level, &along) : 0;
        if (moved > SMALL_STEP)
            return 0;
        flow_evaluate(step, dp, flow);
        at.b = (1 - flow->w) * (3 * step->shear * dp + flow->h_sum);
        at.direction = flow_direction(step, flow, n);
        Deviator stress = add_scaled(step->trial, dp, relaxation(step, coupled, at.direction));
        if (OVOID_RARELY(coupled && step->dmodulus_dp != 0))
            stress = scale(modulus_after(step, dp).value, stress);
        at.point.n = surface_normal_at(step->model, distorts, xi_of(flow, stress, at.direction),
                                       distortion_at(step, distorts, flow, at.direction),
                                       &at.point.plane, &at.point.surface);
        int is_solved = correct_at_once(step, distorts, rates.stiffness, &at, &dp, &n);
        if (!is_solved && (flow->size.value <= 0 || dot(at.point.n, n) < 1 - SMALL_STEP))
            return 0;
        is_solved = is_solved || correct_by_sweeps(step, distorts, coupled, &at, &dp, &n);
        double w = flow->w + flow->dw_dp * (dp - flow->dp);
        direction = mix(w, contact->n, 1 - w, n);
        if (OVOID_RARELY(follows))
            is_solved &=
                contact_error(step, at.b, ray, free_ray(step, dp, direction), moved) <= at.allowed;
        if (!is_solved)
            continue;
        solution->dp = dp;
        solution->direction = direction;
        return !is_free || ((follows || keeps_contact(step, solution)) &&
                            frees_stresses(step, solution, length));
    }
    return 0;
}

/* Each case has its own copy, with what it does not need left out. */
OVOID_API int ovoid_small_solve(Step *step, Flow *flow, Solution *solution)
{
    if (step->distorts)
        return step->is_coupled ? solve_small(step, 1, 1, flow, solution)
                                : solve_small(step, 1, 0, flow, solution);
    return step->is_coupled ? solve_small(step, 0, 1, flow, solution)
                            : solve_small(step, 0, 0, flow, solution);
}
