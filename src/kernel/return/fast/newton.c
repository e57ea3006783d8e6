/* Newton's method on the fast return map. */
#include "kernel/return/fast/correction.h"
#include "kernel/return/fast/guess.h"

#define LARGE_STEP 1.0 /* an overshoot, in lengths of xi, that makes the contact a poor guide */
#define RADIAL_ITERATIONS 8  /* of a radial return, which usually needs two */
#define RADIAL_TOLERANCE 0.1 /* of k */

#define LONGEST_TRIAL 1e6 /* in distances of the surface from its centre: more loses the digits */
#define NEWTON_ITERATIONS 24 /* then the general map is the quicker way */
#define LARGEST_MOVE 0.5     /* of xi, as a fraction of its length */

/* The unknowns other than psi, which is in the iterate. */
typedef struct {
    double dp, f;
} Unknowns;

/* A large step flows nearly along its trial stress, and X_d follows: start from a radial return. */
OVOID_INLINE Unknowns guess_large_step(const Step *step, int is_free, Iterate *at)
{
    const Hardening *hardening = &at->hardening;
    double three_g = 3 * step->shear, size = step->size;
    Deviator trial = step->trial_xi, added = zero_deviator();
    Unknowns guess = {0, 0};
    if (is_free) {
        /* All of the trial stress but the part that stays on the surface is removed by flow. */
        double f = free_gain(step, trial) / (three_g - step->free_strain.gain);
        double length = sqrt(square(add_scaled(trial, f, step->free_strain.direction)));
        guess.f = f * greater(1 - size / greater(length, size), 0);
        added = scale(guess.f, step->free_strain.direction);
    }
    guess.dp = greater(sqrt(square(add(trial, added))) - size, 0) / three_g;
    for (int i = 0; i < RADIAL_ITERATIONS; i++) {
        iterate_harden(step, 0, guess.dp, at);
        Plane plane = plane_of_one(add(hardening->a, added));
        double excess = plane.first - hardening->b - at->flow.size.value;
        double stiffness =
            hardening->db_dp + at->flow.size.slope - dot(plane.x_axis, hardening->da_dp);
        guess.dp = greater(guess.dp + excess / greater(stiffness, 0.5 * three_g), 0.1 * guess.dp);
        if (fabs(excess) < RADIAL_TOLERANCE * size)
            break;
    }
    return guess;
}

/* The square of the fraction of its length by which xi moves. */
OVOID_INLINE double move_of_xi(const Iterate *at, const Correction *correction)
{
    return planar_dot(correction->xi, correction->xi) / (at->surface.length * at->surface.length);
}

/* Every change is measured against the scale on which the equations bend. */
OVOID_INLINE int is_last(const Step *step, int distorts, const Iterate *at,
                         const Correction *correction)
{
    const SurfacePoint *surface = &at->surface;
    const Flow *flow = &at->flow;
    double allowed = LAST_CORRECTION * surface->lag.cosine, moved = move_of_xi(at, correction);
    double size = lesser(step->size, step->first_size.value);
    double stiffness = 3 * step->shear + step->model->fastest_rate * size + flow->size.steep.slope;
    return moved <= allowed * allowed && fabs(correction->psi) <= allowed &&
           fabs(correction->f) <= allowed * surface->length &&
           fabs(correction->dp) * stiffness <= allowed * size &&
           ((step->size_law->is_plain && !step->rate) ||
            size_is_linear_over(&flow->size, flow->dp, correction->dp, allowed,
                                step->rate ? 0 : step->p + flow->dp + size / step->shear)) &&
           (!distorts ||
            shape_is_linear_over(step->model, surface, moved,
                                 fabs(correction->back.x) + fabs(correction->back.y), allowed));
}

/* Returns 0 if n's change across the plane, which the correction does not show, is too large. */
OVOID_INLINE int finish(const Step *step, int is_free, const Iterate *at,
                        const Correction *correction, Solution *solution)
{
    const Hardening *hardening = &at->hardening;
    Deviator a = scale(correction->dp, hardening->da_dp);
    if (is_free)
        a = add_scaled(a, correction->f, step->free_strain.direction);
    Deviator change =
        normal_change(at, correction->psi, a, scale(correction->dp, hardening->dd_dp));
    Deviator n = add(out_of_plane(&at->plane, at->n), change);
    double w = at->flow.w + at->flow.dw_dp * correction->dp, change_square = square(change);
    solution->flow = &at->flow;
    solution->direction = mix(w, step->contact.n, (1 - w) * (1 - 0.5 * change_square), n);
    solution->dp = at->flow.dp + correction->dp;
    double allowed = 2 * LAST_CORRECTION * at->surface.length;
    double lever = greater(hardening->b, at->surface.length);
    return change_square * lever * lever <= allowed * allowed;
}

OVOID_INLINE Planar iterate_xi(const Iterate *at)
{
    return planar(at->plane.first - at->hardening.b * at->n.x, -at->hardening.b * at->n.y);
}

/* This map holds n0 and the order. The general one changes the order where xi . N < 0, as the step
 * might then not dissipate, and where other n solve a first-order step too. */
OVOID_INLINE int stands(const Step *step, int is_free, const Iterate *at, const Solution *solution)
{
    double depth = at->surface.length * at->surface.lag.cosine;
    return solution->dp >= 0 && at->plane.first < LONGEST_TRIAL * depth &&
           static_size(step, &at->flow) > 0 &&
           (step->order == 1
                ? fabs(at->across) <= 0.1 / LEAST_NORMAL_STIFFNESS
                : dot(out_of_plane(&at->plane, iterate_xi(at)), solution->direction) >= 0) &&
           (!is_free || (keeps_contact(step, solution) && frees_stresses(step, solution, depth)));
}

/* Applies as much of a correction as the linearisation can be trusted for. */
OVOID_INLINE void move_on(const Step *step, int distorts, const Correction *correction, Iterate *at,
                          Unknowns *unknowns)
{
    /* psi is measured from A, which turns too. */
    double psi = distorts ? correction->psi - correction->a.y * at->plane.per_first : 0;
    double dp = correction->dp, f = correction->f, moved = move_of_xi(at, correction);
    if (OVOID_RARELY(distorts && greater(moved, psi * psi) > LARGEST_MOVE * LARGEST_MOVE)) {
        double fraction = LARGEST_MOVE / greater(sqrt(moved), fabs(psi));
        psi *= fraction;
        f *= fraction;
        dp *= fraction;
    }
    double stiffness = fabs(at->by_dp.distance) + SINGULAR * step->shear;
    unknowns->dp =
        OVOID_RARELY(at->flow.size.steep.bend != 0)
            ? next_dp(unknowns->dp, at->flow.size.steep, dp * stiffness, stiffness, step->shear)
            : greater(unknowns->dp + dp, 0.1 * unknowns->dp);
    unknowns->f += f;
    double factor = 1 / (1 + 0.25 * psi * psi);
    at->n = planar_rotate(at->n, 2 * factor - 1, factor * psi);
}

OVOID_INLINE int iterate(const Step *step, int distorts, int is_free, Iterate *at,
                         Solution *solution)
{
    /* The rate equations would overshoot n, so the guess keeps xi's `offset` to the side of it. */
    const SurfacePoint *contact = &step->contact.surface;
    Deviator overshoot = overshoot_of(step);
    double limit = LARGE_STEP * contact->length, offset = 0;
    Unknowns unknowns;
    if (square(overshoot) > limit * limit) {
        if (step->model->is_general)
            return 0;
        unknowns = guess_large_step(step, is_free, at);
    } else {
        double stiffness = rates_at_contact(step, distorts, is_free).stiffness;
        unknowns.dp = greater(guess_dp(step, overshoot, stiffness), LEAST_FLOW);
        unknowns.f = is_free ? unknowns.dp * free_gain(step, step->contact.n) : 0;
        offset = contact->lag.sine *
                 (step->rate ? contact->length : contact->radius * step->first_size.value);
    }
    for (int i = 0; i < NEWTON_ITERATIONS; i++) {
        iterate_harden(step, distorts, unknowns.dp, at);
        Deviator a = at->hardening.a;
        if (is_free)
            a = add_scaled(a, unknowns.f, step->free_strain.direction);
        at->plane = distorts ? plane_of(a, at->hardening.d) : plane_of_one(a);
        if (at->plane.first < SINGULAR * step->size)
            return 0;
        if (distorts) {
            double sine = offset * at->plane.per_first;
            if (i == 0)
                at->n = sine * sine < 1 ? planar(sqrt(1 - sine * sine), sine) : planar(1, 0);
            if (OVOID_RARELY(at->plane.second.y == 0))
                at->n = planar(1, 0); /* by symmetry, and as there is no y axis */
            Planar back = planar_add_scaled(at->plane.second, at->hardening.h, at->n);
            Planar xi = iterate_xi(at);
            surface_evaluate(step->model, xi, back, planar_products(xi, back), &at->surface);
            linearise(at);
        } else {
            linearise_radial(at, a);
        }
        Correction correction;
        if (at->surface.length < SINGULAR * step->size ||
            !correct(step, is_free, at, unknowns.f, &correction))
            return 0;
        if (is_last(step, distorts, at, &correction) &&
            finish(step, is_free, at, &correction, solution))
            return stands(step, is_free, at, solution);
        move_on(step, distorts, &correction, at, &unknowns);
    }
    return 0;
}

/* Each case has its own copy of the loop, with what it does not need left out. */
OVOID_API int ovoid_fast_solve(const Step *step, Iterate *at, Solution *solution)
{
    if (!step->is_coupled)
        return step->distorts ? iterate(step, 1, 0, at, solution)
                              : iterate(step, 0, 0, at, solution);
    if (step->model->axes_at || step->dmodulus_dp != 0 ||
        (step->order != 1 && step->contact.reach != 0))
        return 0;
    return step->distorts ? iterate(step, 1, 1, at, solution) : iterate(step, 0, 1, at, solution);
}
