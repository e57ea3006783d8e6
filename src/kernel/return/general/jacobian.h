/* The general return map's equations, linearised. At a fixed dp and fixed strains,
 *
 *     dxi = (partial of xi) - b dn          b = (1 - w) (3G dp mu + sum h_i)
 *     dX  = (partial of X_d) + h dn         h = (1 - w) h_d
 *     dn  = (residual of n) + J_xi dxi + J_X dX                                           (22)
 *
 * Across the plane of xi and X_d, J_xi and J_X are scalars. So the matrix of dn is a diagonal plus
 * a part of rank two, which leaves a 2 by 2 system (23). */
#ifndef OVOID_KERNEL_JACOBIAN_H
#define OVOID_KERNEL_JACOBIAN_H

#include "kernel/return/general/problem.h"

/* The changes that one cause makes at a fixed n. */
typedef struct {
    Deviator stress, xi, back, direction;
    double mean, size, dp;
    double in_curve; /* along N, of the backstresses in the curve, at a fixed dp and N */
} Partial;

/* What they lead to once n is the normal again. */
typedef struct {
    Deviator n, xi, stress;
    double mean, distance;
} Change;

OVOID_INLINE Partial no_partial(void)
{
    Deviator zero = zero_deviator();
    Partial partial = {zero, zero, zero, zero, 0, 0, 0, 0};
    return partial;
}

OVOID_INLINE Change change_add_scaled(Change a, double factor, const Change *b)
{
    Change sum = {add_scaled(a.n, factor, b->n), add_scaled(a.xi, factor, b->xi),
                  add_scaled(a.stress, factor, b->stress), a.mean + factor * b->mean,
                  a.distance + factor * b->distance};
    return sum;
}

/* Lambda of (23). */
OVOID_INLINE Deviator diagonal_of(const Linearised *at)
{
    double across = 1 - at->h * at->surface.dn_dback;
    Deviator diagonal = offset_scaled(across, at->surface.dn_dxi, at->b);
    if (OVOID_RARELY(across < 0.1 || at->surface.dn_dxi < 0)) {
        double d[5];
        for (int i = 0; i < 5; i++)
            d[i] = not_below(component(diagonal, i), LEAST_NORMAL_STIFFNESS);
        diagonal = deviator_of_pairs(pair_of(d[0], d[1]), pair_of(1, d[2]), pair_of(d[3], d[4]));
    }
    return inverse_of(diagonal);
}

/* A row of the 2 by 2 system, without its 1. */
OVOID_INLINE Planar system_row(Planar by_xi, Planar by_back, const Planar of_xi[2],
                               const Planar of_back[2])
{
    return planar(planar_dot(by_xi, of_xi[0]) - planar_dot(by_back, of_back[0]),
                  planar_dot(by_xi, of_xi[1]) - planar_dot(by_back, of_back[1]));
}

/* Needs the flow, the plane and the surface. */
OVOID_INLINE void factorise(const Problem *problem, Linearised *at)
{
    const Flow *flow = &at->flow;
    const SurfacePoint *surface = &at->surface;
    Deviator x = at->plane.x_axis, y = at->plane.y_axis;
    double rest = 1 - flow->w;
    at->b = offset_scaled(rest * flow->h_sum, rest * flow->three_g * flow->dp, problem->mu);
    at->h = rest * distortion_gain(&problem->step, problem->step.distorts, flow);
    at->diagonal = diagonal_of(at);
    at->x = times(at->diagonal, x);
    at->y = times(at->diagonal, y);
    at->bx = times(at->b, at->x);
    at->by = times(at->b, at->y);

    /* In the plane, n turns instead of moving as it does across it. */
    Planar turn = planar_turn(surface->normal);
    at->dx_dxi = planar_add_scaled(planar(-surface->dn_dxi, 0), turn.x, surface->dangle_dxi);
    at->dy_dxi = planar_add_scaled(planar(0, -surface->dn_dxi), turn.y, surface->dangle_dxi);
    at->dx_dback = planar_add_scaled(planar(-surface->dn_dback, 0), turn.x, surface->dangle_dback);
    at->dy_dback = planar_add_scaled(planar(0, -surface->dn_dback), turn.y, surface->dangle_dback);

    double mixed = dot(x, at->y), b_mixed = dot(x, at->by);
    const Planar of_xi[2] = {{dot(x, at->bx), b_mixed}, {b_mixed, dot(y, at->by)}};
    const Planar of_back[2] = {{at->h * dot(x, at->x), at->h * mixed},
                               {at->h * mixed, at->h * dot(y, at->y)}};
    Planar first = system_row(at->dx_dxi, at->dx_dback, of_xi, of_back);
    Planar second = system_row(at->dy_dxi, at->dy_dback, of_xi, of_back);
    first.x += 1;
    second.y += 1;
    /* The determinant is that of the whole matrix over that of its diagonal. */
    double unit = dot(x, at->x);
    double per_determinant =
        1 / not_below(planar_cross(first, second), LEAST_NORMAL_STIFFNESS * lesser(unit * unit, 1));
    at->inverse[0] = planar_scale(per_determinant, planar(second.y, -first.y));
    at->inverse[1] = planar_scale(per_determinant, planar(-second.x, first.x));
}

/* The terms of sigma in (23): the part of dn that the plane adds, from the changes in it of xi and
 * X_d without that part. */
OVOID_INLINE Deviator normal_by_plane(const Linearised *at, Planar xi, Planar back)
{
    Planar side = planar(planar_dot(at->dx_dxi, xi) + planar_dot(at->dx_dback, back),
                         planar_dot(at->dy_dxi, xi) + planar_dot(at->dy_dback, back));
    return mix(planar_dot(at->inverse[0], side), at->x, planar_dot(at->inverse[1], side), at->y);
}

/* Solves (22). `misfit` is the surface's normal less n, for a residual. */
OVOID_INLINE Change general_respond(const Problem *problem, const Linearised *at,
                                    const Partial *partial, Deviator misfit)
{
    const SurfacePoint *surface = &at->surface;
    const Plane *plane = &at->plane;
    Deviator n =
        times(at->diagonal,
              add(misfit, mix(surface->dn_dxi, partial->xi, surface->dn_dback, partial->back)));
    n = add(n, normal_by_plane(at, into_plane(plane, sub(partial->xi, times(at->b, n))),
                               into_plane(plane, add_scaled(partial->back, at->h, n))));
    Change change;
    change.n = n;
    change.xi = sub(partial->xi, times(at->b, n));
    change.stress = add_scaled(partial->stress, -(1 - at->flow.w) * at->flow.three_g * at->flow.dp,
                               times(problem->mu, n));
    change.mean = partial->mean;
    change.distance =
        dot(out_of_plane(plane, surface->normal), change.xi) +
        dot(out_of_plane(plane, surface->ddistance_dback), add_scaled(partial->back, at->h, n)) -
        surface->lag.cosine * surface->radius * partial->size;
    return change;
}

/* Adds a change of N that is not n's. */
OVOID_INLINE void partial_turn(const Problem *problem, const Flow *flow, Deviator direction,
                               Partial *partial)
{
    Deviator stress = scale(-flow->three_g * flow->dp, times(problem->mu, direction));
    partial->direction = direction;
    partial->stress = add(partial->stress, stress);
    partial->xi = add(partial->xi, add_scaled(stress, -flow->h_sum, direction));
    partial->back = add_scaled(
        partial->back, distortion_gain(&problem->step, problem->step.distorts, flow), direction);
}

OVOID_INLINE Partial partial_by_dp(const Problem *problem, const Linearised *at)
{
    const Flow *flow = &at->flow;
    Partial partial = no_partial();
    partial.dp = 1;
    partial.size = flow->size.slope;
    partial.mean = flow->modulus.slope * problem->step.mean;
    partial.stress = mix(flow->modulus.slope / flow->modulus.value, at->stress, -flow->three_g,
                         times(problem->mu, at->direction));
    partial.xi = add_scaled(sub(partial.stress, flow->dfaded_dp), -flow->dh_sum_dp, at->direction);
    partial.back = distortion_by_dp(&problem->step, problem->step.distorts, flow, at->direction);
    partial_turn(problem, flow, scale(flow->dw_dp, sub(problem->step.contact.n, at->n)), &partial);
    return partial;
}

OVOID_INLINE Partial partial_by_strain(const Problem *problem, const Flow *flow,
                                       const Direction *direction)
{
    Partial partial = no_partial();
    partial.stress = partial.xi = scale(flow->three_g, direction->strain);
    partial.mean = flow->modulus.value * problem->step.bulk * direction->volume;
    if (contact_moves(&problem->step))
        partial_turn(problem, flow,
                     scale(flow->w, contact_change(&problem->step, direction->strain)), &partial);
    return partial;
}

#endif
