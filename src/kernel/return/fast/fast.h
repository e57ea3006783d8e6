/* The fast return map, for an isotropic material with a steady modulus. With B = 3G dp + sum h_i,
 *
 *     xi  = A - b n         A = s_trial - sum e_i c_i X_i_old - w B n0    b = (1 - w) B        (6)
 *     X_d = D + h n         D = e_d c_d X_d_old + w h_d n0                h = (1 - w) h_d      (7)
 *
 * As n lies in the plane of A and D, there are two unknowns whatever the number of backstresses:
 * dp, and the angle psi from A to n. A free strain adds f q to A, and f as a third (16). */
#ifndef OVOID_KERNEL_FAST_H
#define OVOID_KERNEL_FAST_H

#include "kernel/return/solution.h"

/* The terms of (6) and (7), with their derivatives. */
typedef struct {
    double b, db_dp, h, dh_dp;
    Deviator a, da_dp, d, dd_dp;
} Hardening;

/* The changes of n's angle and of the distance from the surface, with n kept the normal (13). */
typedef struct {
    double psi, distance;
} Sensitivity;

/* The equations at one value of the unknowns, and their derivatives. */
typedef struct {
    Flow flow;
    Hardening hardening;
    Plane plane; /* of A and D */
    Planar n;    /* (cos psi, sin psi) */
    SurfacePoint surface;

    double dpsi_dangle;    /* 1 / kappa (12) */
    double ddistance_dpsi; /* (12) */
    double across;         /* 1 over the divisor of (15) */
    double dn_da, dn_dd;   /* across the plane, dn = dn_da dA + dn_dd dD (15) */
    Planar da_dp, dd_dp;
    Sensitivity by_dp;
} Iterate;

/* Sets its flow and hardening. Without `distorts`, D and h are zero. */
OVOID_INLINE void iterate_harden(const Step *step, int distorts, double dp, Iterate *at)
{
    const Flow *flow = &at->flow;
    Hardening *terms = &at->hardening;
    flow_evaluate(step, dp, &at->flow);
    Deviator n0 = step->contact.n;
    double w = flow->w, total = 3 * step->shear * dp + flow->h_sum;
    double dtotal_dp = 3 * step->shear + flow->dh_sum_dp;
    double dwb_dp = flow->dw_dp * total + w * dtotal_dp;
    terms->a = add_scaled(sub(step->trial, flow->faded), -w * total, n0);
    terms->da_dp = sub(scale(-dwb_dp, n0), flow->dfaded_dp);
    terms->b = (1 - w) * total;
    terms->db_dp = dtotal_dp - dwb_dp;

    const OvoidBackstress *law = step->backstress;
    double e = distorts ? flow->back[0].e : 0, h = distortion_gain(step, distorts, flow);
    double dh_dp = distorts ? step->alpha_factor * law->c * e : 0;
    double dwh_dp = flow->dw_dp * h + w * dh_dp;
    terms->d = distorts ? mix(e, step->distortion, w * h, n0) : zero_deviator();
    terms->dd_dp = distorts ? mix(-law->gamma * e, step->distortion, dwh_dp, n0) : zero_deviator();
    terms->h = distorts ? (1 - w) * h : 0;
    terms->dh_dp = distorts ? dh_dp - dwh_dp : 0;
}

/* To changes of xi and X_d within the plane, made at a fixed n (13). */
OVOID_INLINE Sensitivity sensitivity_to(const Iterate *at, Planar dxi, Planar dback)
{
    const SurfacePoint *surface = &at->surface;
    Sensitivity change;
    change.psi = at->dpsi_dangle *
                 (planar_dot(surface->dangle_dxi, dxi) + planar_dot(surface->dangle_dback, dback));
    change.distance = planar_dot(surface->normal, dxi) +
                      planar_dot(surface->ddistance_dback, dback) + at->ddistance_dpsi * change.psi;
    return change;
}

/* The change of n as it turns by dpsi in the plane, while A and D change by da and dd (15). */
OVOID_INLINE Deviator normal_change(const Iterate *at, double dpsi, Deviator da, Deviator dd)
{
    Deviator across = mix(at->dn_da, da, at->dn_dd, dd);
    Planar in_plane = planar_add_scaled(planar_scale(dpsi, planar_turn(at->n)), -1,
                                        into_plane(&at->plane, across));
    return add(across, out_of_plane(&at->plane, in_plane));
}

/* The change of dp N in (17) that changes of A, D and k cause, through n and dp. */
OVOID_INLINE Deviator flow_change(const Iterate *at, Deviator dflow_ddistance, Deviator da,
                                  Deviator dd, double dsize)
{
    Sensitivity change = sensitivity_to(at, into_plane(&at->plane, da), into_plane(&at->plane, dd));
    return mix(change.distance - at->surface.lag.cosine * at->surface.radius * dsize,
               dflow_ddistance, at->flow.dp * (1 - at->flow.w),
               normal_change(at, change.psi, da, dd));
}

/* These two return 0 if the step is not for them. The first takes any material, but leaves nothing
 * for a tangent. It moves the contact with a free strain, also if it then fails. */
OVOID_API int ovoid_small_solve(Step *step, Flow *flow, Solution *solution);
OVOID_API int ovoid_fast_solve(const Step *step, Iterate *at, Solution *solution);

/* 6 by 6, in column-major order. Returns the change of dp N for a unit of distance (18). */
OVOID_API Deviator ovoid_fast_tangent(const Step *step, const Iterate *at, const Solution *solution,
                                      double tangent[36]);

#endif
