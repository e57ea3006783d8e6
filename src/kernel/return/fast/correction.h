/* The Jacobian of the return map, and one correction of Newton's method. The two residuals (8) are
 * the distance of xi from the surface, and the angle from n to the surface's normal. */
#ifndef OVOID_KERNEL_CORRECTION_H
#define OVOID_KERNEL_CORRECTION_H

#include "kernel/return/fast/fast.h"

#define SINGULAR 1e-12 /* a stiffness, over its elastic value, that counts as none */

typedef struct {
    double dp, psi, f;
    Planar a, xi, back; /* what follows from them, in the plane */
} Correction;

OVOID_INLINE double compliance(double stiffness)
{
    return 1 / not_below(stiffness, LEAST_NORMAL_STIFFNESS);
}

/* The changes of xi and X_d with dp, at a fixed n. */
OVOID_INLINE Planar dxi_dp(const Iterate *at)
{
    return planar_add_scaled(at->da_dp, -at->hardening.db_dp, at->n);
}

OVOID_INLINE Planar dback_dp(const Iterate *at)
{
    return planar_add_scaled(at->dd_dp, at->hardening.dh_dp, at->n);
}

/* The Jacobian (12), the factors of (15), and the sensitivity to dp. */
OVOID_INLINE void linearise(Iterate *at)
{
    const SurfacePoint *surface = &at->surface;
    const Hardening *hardening = &at->hardening;
    double b = hardening->b, h = hardening->h;
    at->dpsi_dangle = compliance(1 + b * planar_cross(at->n, surface->dangle_dxi) -
                                 h * planar_cross(at->n, surface->dangle_dback));
    at->ddistance_dpsi = h * planar_cross(at->n, surface->ddistance_dback) -
                         b * planar_cross(at->n, surface->normal);
    at->across = compliance(1 + b * surface->dn_dxi - h * surface->dn_dback);
    at->dn_da = at->across * surface->dn_dxi;
    at->dn_dd = at->across * surface->dn_dback;
    at->da_dp = into_plane(&at->plane, hardening->da_dp);
    at->dd_dp = into_plane(&at->plane, hardening->dd_dp);
    at->by_dp = sensitivity_to(at, dxi_dp(at), dback_dp(at));
    at->by_dp.distance -= surface->lag.cosine * surface->radius * at->flow.size.slope;
}

/* Without distortion n lies along A, and all of the above is a radial return. */
OVOID_INLINE void linearise_radial(Iterate *at, Deviator a)
{
    const Hardening *hardening = &at->hardening;
    at->n = planar(1, 0);
    surface_of_disc(at->plane.first - hardening->b, &at->surface);
    at->across = at->dpsi_dangle = at->ddistance_dpsi = at->dn_dd = at->by_dp.psi = 0;
    at->dn_da = at->plane.per_first;
    at->da_dp = planar(dot(a, hardening->da_dp) * at->plane.per_first, 0);
    at->dd_dp = planar(0, 0);
    at->by_dp.distance = at->da_dp.x - hardening->db_dp - at->flow.size.slope;
}

/* The change of f is `constant` plus `df_dp` times that of dp. */
typedef struct {
    double constant, df_dp;
    Planar direction;
    Sensitivity by_f;
} FreeStrainChange;

/* Linearises f = gain dp (q . N) (16). `dpsi` is the correction of psi at fixed dp and f. */
OVOID_INLINE int eliminate_free_strain(const Step *step, const Iterate *at, double f, double dpsi,
                                       FreeStrainChange *change)
{
    const Hardening *hardening = &at->hardening;
    Deviator q = step->free_strain.direction;
    double gain = step->free_strain.gain, w = at->flow.w;
    Planar in_plane = change->direction = into_plane(&at->plane, q);
    change->by_f = sensitivity_to(at, in_plane, planar(0, 0));

    /* qn = q . n, and its derivatives by (15) */
    double qn = planar_dot(in_plane, at->n), dqn_dpsi = planar_cross(at->n, in_plane);
    double dqn_df = dqn_dpsi * change->by_f.psi + at->dn_da * (1 - planar_dot(in_plane, in_plane));
    double dqn_dp = dqn_dpsi * at->by_dp.psi +
                    at->dn_da * (dot(q, hardening->da_dp) - planar_dot(in_plane, at->da_dp)) +
                    at->dn_dd * (dot(q, hardening->dd_dp) - planar_dot(in_plane, at->dd_dp));

    /* flow = q . N */
    double dflow_dw = dot(q, step->contact.n) - qn, flow = qn + w * dflow_dw;
    double df_dflow = gain * at->flow.dp, df_dqn = df_dflow * (1 - w);
    double stiffness = 1 - df_dqn * dqn_df;
    if (stiffness < SINGULAR)
        return 0;
    change->constant = (df_dflow * flow - f + df_dqn * dqn_dpsi * dpsi) / stiffness;
    change->df_dp =
        (gain * flow + df_dflow * at->flow.dw_dp * dflow_dw + df_dqn * dqn_dp) / stiffness;
    return 1;
}

/* Equation (14). Returns 0 where more flow does not bring the stress nearer to the surface. */
OVOID_INLINE int correct(const Step *step, int is_free, const Iterate *at, double f,
                         Correction *out)
{
    /* The sine of the angle stands in for it, continued past a quarter turn. */
    double angle = planar_cross(at->n, at->surface.normal);
    if (planar_dot(at->n, at->surface.normal) < 0)
        angle = copysign(2, angle) - angle;
    Sensitivity at_fixed_dp, by_dp = at->by_dp;
    at_fixed_dp.psi = at->dpsi_dangle * angle;
    at_fixed_dp.distance =
        surface_distance(&at->surface, at->flow.size.value) + at->ddistance_dpsi * at_fixed_dp.psi;

    FreeStrainChange change = {0, 0, {0, 0}, {0, 0}};
    if (is_free) {
        if (!eliminate_free_strain(step, at, f, at_fixed_dp.psi, &change))
            return 0;
        at_fixed_dp.psi += change.constant * change.by_f.psi;
        at_fixed_dp.distance += change.constant * change.by_f.distance;
        by_dp.psi += change.df_dp * change.by_f.psi;
        by_dp.distance += change.df_dp * change.by_f.distance;
    }
    if (by_dp.distance > -SINGULAR * step->shear)
        return 0;
    out->dp = -at_fixed_dp.distance / by_dp.distance;
    out->psi = at_fixed_dp.psi + out->dp * by_dp.psi;

    Planar dn = planar_scale(out->psi, planar_turn(at->n));
    out->a = planar_scale(out->dp, at->da_dp);
    out->xi = planar_add_scaled(planar_scale(out->dp, dxi_dp(at)), -at->hardening.b, dn);
    out->back = planar_add_scaled(planar_scale(out->dp, dback_dp(at)), at->hardening.h, dn);
    out->f = 0;
    if (is_free) {
        out->f = change.constant + change.df_dp * out->dp;
        out->a = planar_add_scaled(out->a, out->f, change.direction);
        out->xi = planar_add_scaled(out->xi, out->f, change.direction);
    }
    return 1;
}

#endif
