/* The fast path: Newton's method on the return map. */
#include "kernel/return/fast/correction.h"
#include "kernel/return/fast/guess.h"

/* A last correction is applied without a new evaluation. It leaves its square as the error of the
 * stress, and itself as that of the tangent. Across a kink it leaves itself in both. */
#define LAST_CORRECTION 2e-7
#define LAST_CORRECTION_AT_KINK 1e-10
#define SMALL_ALPHA 1e-5  /* below it the direction of X_d need not be resolved in full */
#define LONGEST_TRIAL 1e6 /* in distances of the surface from its centre: more loses the digits */

#define NEWTON_ITERATIONS 24 /* then the general map is the quicker way */
#define LARGEST_MOVE 0.5     /* of xi, as a fraction of its length */

/* Whether xi moves by no more than this fraction of its length. */
OVOID_INLINE int moves_within(const Iterate *at, const Correction *correction, double fraction)
{
    double reach = fraction * at->surface.length;
    return planar_dot(correction->xi, correction->xi) <= reach * reach;
}

/* Every change is measured against the scale on which the equations bend. */
OVOID_INLINE int is_last(const Step *step, const Iterate *at, const Correction *correction)
{
    const Model *model = step->model;
    const SurfacePoint *surface = &at->surface;
    double allowed = LAST_CORRECTION * surface->lag.cosine;
    if (!moves_within(at, correction, allowed) || fabs(correction->psi) > allowed ||
        fabs(correction->f) > allowed * surface->length ||
        fabs(correction->dp) * (3 * step->shear + model->fastest_rate * step->size) >
            allowed * step->size)
        return 0;
    const Hardening *hardening = &at->hardening;
    if ((!step->size_law->is_plain || step->rate) &&
        !size_is_linear_over(&hardening->size, hardening->dp, correction->dp, allowed,
                             step->start->p + hardening->dp + step->size / step->shear))
        return 0;
    double alpha_move = model->alpha_scale * (fabs(correction->back.x) + fabs(correction->back.y));
    if (alpha_move > allowed * lesser(greater(surface->alpha, SMALL_ALPHA), model->key_spacing))
        return 0;
    double at_kink = LAST_CORRECTION_AT_KINK * surface->lag.cosine;
    return surface->kink_distance > 2 * allowed ||
           (moves_within(at, correction, at_kink) && alpha_move <= at_kink * model->key_spacing);
}

/* Returns 0 if n's change across the plane, which the correction does not show, is too large. */
OVOID_INLINE int finish(const Step *step, const FreeStrain *free_strain,
                        const Correction *correction, Solution *solution)
{
    const Iterate *at = &solution->last;
    const Hardening *hardening = &at->hardening;
    Deviator a = scale(correction->dp, hardening->da_dp);
    if (free_strain)
        a = add_scaled(a, correction->f, free_strain->direction);
    Deviator change =
        normal_change(at, correction->psi, a, scale(correction->dp, hardening->dd_dp));
    Deviator n = add(out_of_plane(&at->plane, at->n), change);
    double w = hardening->w + hardening->dw_dp * correction->dp, change_square = square(change);
    solution->flow_direction = mix(w, step->contact.n, (1 - w) * (1 - 0.5 * change_square), n);
    solution->dp = hardening->dp + correction->dp;
    solution->depth = at->surface.length * at->surface.lag.cosine;
    solution->is_undetermined = fabs(at->across) > 0.1 / LEAST_NORMAL_STIFFNESS;
    solution->dissipates =
        dot(out_of_plane(&at->plane, iterate_xi(at)), solution->flow_direction) >= 0;
    double allowed = 2 * LAST_CORRECTION * at->surface.length;
    double lever = greater(hardening->b, at->surface.length);
    return change_square * lever * lever <= allowed * allowed;
}

/* Applies as much of a correction as the linearisation can be trusted for. */
OVOID_INLINE void move_on(const Iterate *at, int distorts, const Correction *correction,
                          Unknowns *unknowns)
{
    /* psi is measured from A, which turns too. */
    double psi = distorts ? correction->psi - correction->a.y * at->plane.per_first : 0;
    double dp = correction->dp, f = correction->f;
    if (OVOID_RARELY(distorts &&
                     (fabs(psi) > LARGEST_MOVE || !moves_within(at, correction, LARGEST_MOVE)))) {
        double move = root(planar_dot(correction->xi, correction->xi)) / at->surface.length;
        double fraction = LARGEST_MOVE / greater(move, fabs(psi));
        psi *= fraction;
        f *= fraction;
        dp *= fraction;
    }
    if (OVOID_RARELY(dp < -0.9 * unknowns->dp))
        dp = -0.9 * unknowns->dp;
    unknowns->dp += dp;
    unknowns->f += f;
    double factor = 1 / (1 + 0.25 * psi * psi);
    unknowns->n = planar_rotate(at->n, 2 * factor - 1, factor * psi);
}

OVOID_INLINE int iterate(const Step *step, int distorts, const FreeStrain *free_strain,
                         const Guess *start, Solution *solution)
{
    Iterate *at = &solution->last;
    const Guess guess = start ? *start : guess_step(step, distorts, free_strain, &at->hardening);
    Unknowns unknowns = {guess.dp, {1, 0}, guess.f};
    for (int i = 0; i < NEWTON_ITERATIONS; i++) {
        hardening_evaluate(step, distorts, WITH_DERIVATIVES, unknowns.dp, &at->hardening);
        Deviator a = at->hardening.a;
        if (free_strain)
            a = add_scaled(a, unknowns.f, free_strain->direction);
        at->plane = distorts ? plane_of(a, at->hardening.d) : plane_of_one(a);
        if (at->plane.first < SINGULAR * step->size)
            return 0;
        if (distorts) {
            at->n = i == 0 ? guess_normal(&guess, &at->plane) : unknowns.n;
            if (OVOID_RARELY(at->plane.second.y == 0))
                at->n = planar(1, 0); /* by symmetry, and as there is no y axis */
            iterate_meet_surface(step->model, at);
            linearise(at);
        } else {
            linearise_radial(at, a);
        }
        Correction correction;
        if (at->surface.length < SINGULAR * step->size ||
            !correct(step, free_strain, at, unknowns.f, &correction))
            return 0;

        if (is_last(step, at, &correction) && finish(step, free_strain, &correction, solution))
            return solution->dp >= 0 && at->plane.first < LONGEST_TRIAL * solution->depth;
        move_on(at, distorts, &correction, &unknowns);
    }
    return 0;
}

/* Each case has its own copy of the loop, with what it does not need left out. */
OVOID_API int ovoid_newton_solve(const Step *step, const FreeStrain *free_strain,
                                 const Guess *start, Solution *solution)
{
    if (!step->model->constants.key_count)
        return free_strain ? iterate(step, 0, free_strain, start, solution)
                           : iterate(step, 0, NULL, start, solution);
    return free_strain ? iterate(step, 1, free_strain, start, solution)
                       : iterate(step, 1, NULL, start, solution);
}
