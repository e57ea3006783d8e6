/* One step with all six strains given. From the trial stress s_trial it solves
 *
 *     s   = s_trial - 3G dp N            N = w n0 + (1 - w) n
 *     X_i = e_i X_i_old + h_i N          e_i = exp(-gamma_i dp),  h_i = (C_i/gamma_i)(1 - e_i)
 *     |s - sum X_i| = K k(p_old + dp)    w = 1.5 / (3 + 3G dp / k_old)
 *
 * where n is the normal at the end, and n0 the one where the elastic ray leaves the surface. As n
 * lies in the plane of A and D (hardening.h), there are two unknowns whatever the number of
 * backstresses: dp, and the angle psi from A to n. Numbers in brackets are equations of
 * docs/theory.md. */
#ifndef OVOID_KERNEL_RETURN_MAP_H
#define OVOID_KERNEL_RETURN_MAP_H

#include "kernel/return/hardening.h"

/* A flat nose turns freely with X_d, which leaves n no stiffness. Any turn is then a solution, and
 * this floor keeps the correction of a rounding error negligible. */
#define LEAST_NORMAL_STIFFNESS 1e-7

OVOID_INLINE double not_below(double stiffness, double least)
{
    return OVOID_RARELY(fabs(stiffness) < least) ? least : stiffness;
}

/* An element that holds a stress at zero lets the strain follow the flow along one direction. That
 * adds f direction to the trial stress, with f = gain dp (direction . N): a third unknown (16). */
typedef struct {
    Deviator direction;
    double gain;
} FreeStrain;

typedef struct {
    double dp;
    Planar n; /* (cos psi, sin psi) */
    double f; /* 0 without a free strain */
} Unknowns;

/* Where Newton's method starts, before the plane is known. */
typedef struct {
    double dp, f;
    double offset; /* of xi to the side of n. As A = xi + b n, that is A's too */
} Guess;

/* The changes of n's angle and of the distance from the surface, once n is the normal again (13).
 */
typedef struct {
    double psi, distance;
} Sensitivity;

/* The equations at one value of the unknowns, and their derivatives. */
typedef struct {
    Hardening hardening;
    Plane plane; /* of A and D */
    Planar n;
    SurfacePoint surface;

    double dpsi_dangle;    /* 1 / kappa (12) */
    double ddistance_dpsi; /* (12) */
    double across;         /* 1 over the divisor of (15) */
    double dn_da, dn_dd;   /* across the plane, dn = dn_da dA + dn_dd dD (15) */
    Planar da_dp, dd_dp;
    Sensitivity by_dp;
} Iterate;

typedef struct {
    double dp;
    Deviator flow_direction; /* N */
    double depth;            /* xi . n: the scale of the step's errors */
    int dissipates;      /* xi . N >= 0, which is enough for the step's dissipation inequality */
    int is_undetermined; /* other n solve the equations too, to rounding */
    Iterate last;        /* one negligible correction before the solution */
} Solution;

/* How far a ray points along n0, once the free strain has followed the flow (16). */
OVOID_INLINE double free_ray_outwards(const FreeStrain *free_strain, Deviator n0, Deviator ray,
                                      const Solution *solution)
{
    Deviator q = free_strain->direction;
    return dot(n0, ray) +
           free_strain->gain * solution->dp * dot(q, n0) * dot(q, solution->flow_direction);
}

OVOID_INLINE Planar iterate_xi(const Iterate *at)
{
    return planar(at->plane.first - at->hardening.b * at->n.x, -at->hardening.b * at->n.y);
}

/* The surface at the iterate's n. */
OVOID_INLINE void iterate_meet_surface(const Model *model, Iterate *at)
{
    Planar back = planar_add_scaled(at->plane.second, at->hardening.h, at->n);
    Planar xi = iterate_xi(at);
    surface_evaluate(model, xi, back, planar_products(xi, back), &at->surface);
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

/* The change of the normal at the contact, or at any other point, by (9) and (11). */
OVOID_INLINE Deviator contact_normal_change(const Contact *contact, Deviator dxi, Deviator dback)
{
    const SurfacePoint *surface = &contact->surface;
    Planar xi_part = into_plane(&contact->plane, dxi),
           back_part = into_plane(&contact->plane, dback);
    double dangle =
        planar_dot(surface->dangle_dxi, xi_part) + planar_dot(surface->dangle_dback, back_part);
    Planar in_plane = planar_add_scaled(planar_scale(dangle, planar_turn(surface->normal)),
                                        -surface->dn_dxi, xi_part);
    return add(
        mix(surface->dn_dxi, dxi, surface->dn_dback, dback),
        out_of_plane(&contact->plane, planar_add_scaled(in_plane, -surface->dn_dback, back_part)));
}

/* The change of n0 with the ray. The contact `slides` along the surface (19), or else is the ray's
 * end. */
OVOID_INLINE Deviator contact_change(const Step *step, int slides, Deviator dray)
{
    const Contact *contact = &step->contact;
    double along_ray = slides ? dot(contact->n, dray) / dot(contact->n, step->ray) : 0;
    Deviator dxi = scale(contact->reach, add_scaled(dray, -along_ray, step->ray));
    return contact_normal_change(contact, dxi, zero_deviator());
}

/* Sets the step's contact. Returns 0 if the step is elastic, and then sets only its alpha. */
OVOID_API int ovoid_contact_find(Step *step);

/* Each returns 0 if it fails. `free_strain` may be NULL, and so may `start`, for a guess. */
OVOID_API int ovoid_newton_solve(const Step *step, const FreeStrain *free_strain,
                                 const Guess *start, Solution *solution);

/* What a small step's flow does to xi beyond -3G dp N. It adds dp L(N), with
 *
 *     L(N) = gain (q . N) q - 3G (mu - 1) N
 *
 * and, as the modulus falls, its share of the stress. */
typedef struct {
    FreeStrain free_strain; /* with a gain of 0 if there is none */
    int is_anisotropic;
    Deviator anisotropy; /* 3G (mu - 1) */
    double dlog_modulus_dp, drop_b;
    Deviator trial_stress;
    const Step *origin; /* the step whose ray and surface gave the contact */
    double clearance;   /* how far that ray may point inwards, and n0 stay */
} Coupling;

/* `coupling` may be NULL. Of `last`, this sets only the hardening, so there is no tangent. It moves
 * the contact with a free strain, also if it then fails. */
OVOID_API int ovoid_small_solve(Step *step, const Coupling *coupling, Solution *solution);

/* 6 by 6, in column-major order. */
OVOID_API void ovoid_tangent_plastic(const Step *step, const Solution *solution,
                                     double tangent[36]);

/* How the plastic strain dp N answers changes of A, D and k that are made at a fixed dp. */
OVOID_API Deviator ovoid_tangent_flow_change(const Step *step, const Solution *solution,
                                             Deviator da, Deviator dd, double dsize);

#endif
