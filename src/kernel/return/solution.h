/* What a return map finds, and the point that follows from it. */
#ifndef OVOID_KERNEL_SOLUTION_H
#define OVOID_KERNEL_SOLUTION_H

#include "kernel/return/contact.h"

#define FREE_STRESS 1e-11 /* that may be left, as a fraction of xi . n */

/* A flat nose turns freely with X_d, which leaves n no stiffness. Any turn is then a solution, and
 * this floor keeps the correction of a rounding error negligible. */
#define LEAST_NORMAL_STIFFNESS 1e-7

OVOID_INLINE double not_below(double stiffness, double least)
{
    return OVOID_RARELY(fabs(stiffness) < least) ? least : stiffness;
}

/* Newton's method applies its last correction without a new evaluation. That leaves its square as
 * the error of the stress, and itself as that of the tangent. Across a kink it leaves itself in
 * both. */
#define LAST_CORRECTION 2e-7
#define LAST_CORRECTION_AT_KINK 1e-10
#define SMALL_ALPHA 1e-5 /* below it the direction of X_d need not be resolved in full */

/* Whether the shape is straight enough for a last correction, which moves X_d by `back`, and xi by
 * a fraction of its length whose square is `moved`. */
OVOID_INLINE int shape_is_linear_over(const Model *model, const SurfacePoint *surface, double moved,
                                      double back, double allowed)
{
    double alpha = model->alpha_scale * back,
           at_kink = LAST_CORRECTION_AT_KINK * surface->lag.cosine;
    return alpha <= allowed * lesser(greater(surface->alpha, SMALL_ALPHA), model->key_spacing) &&
           (surface->kink_distance > 2 * allowed ||
            (moved <= at_kink * at_kink && alpha <= at_kink * model->key_spacing));
}

typedef struct {
    const Flow *flow; /* one negligible correction before dp; NULL for an elastic step */
    double dp;
    Deviator direction; /* N */
} Solution;

/* Whether the free strain of L frees all of an element's stresses. It does if the flow is symmetric
 * about the element's plane or axis. `depth` is xi . n, the scale of the step's errors. */
OVOID_INLINE int frees_stresses(const Step *step, const Solution *solution, double depth)
{
    Deviator n = solution->direction;
    double across = fabs(component(n, 3)) + fabs(component(n, 4));
    across += step->layout->shear_count ? 0 : fabs(component(n, 2));
    across += step->layout->direct_count == 1 ? fabs(component(n, 1)) : 0;
    return 3 * step->shear * solution->dp * across <= FREE_STRESS * depth;
}

/* Whether n0 has stayed, although that free strain has followed the flow. */
OVOID_INLINE int keeps_contact(const Step *step, const Solution *solution)
{
    return contact_is_settled(step, solution->dp * free_gain(step, solution->direction) *
                                        dot(step->free_strain.direction, step->contact.n));
}

/* The stress at the end. The free strains, which come as the step has them, follow the flow. */
typedef struct {
    Deviator deviator;
    double mean, modulus; /* m */
} Stress;

OVOID_INLINE Stress solution_stress(const Step *step, const Solution *solution, double strain[6])
{
    Stress stress = {step->trial, step->mean, 1};
    if (!solution->flow)
        return stress;
    stress.deviator = add_scaled(step->trial, solution->dp,
                                 relaxation(step, step->is_coupled, solution->direction));
    if (!step->is_coupled)
        return stress;
    double extra = solution->dp * free_gain(step, solution->direction) / (2 * step->shear);
    for (int i = step->layout->direct_count; i < 3; i++) {
        strain[i] += extra;
        stress.mean += step->bulk * extra;
    }
    stress.modulus = modulus_after(step, solution->dp).value;
    stress.deviator = scale(stress.modulus, stress.deviator);
    stress.mean *= stress.modulus;
    return stress;
}

/* Moves p, alpha and the backstresses of a point whose backstresses the step may be borrowing. */
OVOID_INLINE void solution_harden(const Step *step, const Solution *solution, Point *point)
{
    for (int i = 0; i < step->backstress_count; i++)
        point->back[i] = backstress_at(step, solution->flow, i, solution->dp - solution->flow->dp,
                                       solution->direction);
    double back = step->distorts ? step->alpha_factor * sqrt(square(point->back[0])) : 0;
    point->alpha = lesser(step->model->alpha_scale * back, 1);
    point->p = step->p + solution->dp;
    point->has_flowed = 1;
}

#endif
