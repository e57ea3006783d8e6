/* One step with all six strains given. From the trial stress s_trial it solves
 *
 *     s   = s_trial - 3G dp N            N = w n0 + (1 - w) n
 *     X_i = e_i X_i_old + h_i N          e_i = exp(-gamma_i dp),  h_i = (C_i/gamma_i)(1 - e_i)
 *     |s - sum X_i| = K k(p_old + dp)    w = 1.5 / (3 + 3G dp / k_old)
 *
 * where n is the normal at the end, and n0 the one where the elastic ray leaves the surface. As n
 * lies in the plane of A and D (hardening.h), there are two unknowns whatever the number of
 * backstresses: dp, and the angle psi from A to n. */
#ifndef OVOID_KERNEL_RETURN_MAP_H
#define OVOID_KERNEL_RETURN_MAP_H

#include "hardening.h"

/* An element that holds a stress at zero lets the strain follow the flow along one direction. That
 * adds gain dp (direction . N) direction to the trial stress: a third unknown. */
typedef struct {
    Deviator direction;
    double gain;
} Relief;

typedef struct {
    double dp;
    Planar n;      /* (cos psi, sin psi) */
    double relief; /* what is added to the trial stress, along the relief's direction */
} Unknowns;

/* How n's angle and the distance from the surface answer a change, once n is the normal again. */
typedef struct {
    double turn, distance;
} Response;

/* The equations at one value of the unknowns, and their derivatives. */
typedef struct {
    Hardening hardening;
    Plane plane; /* of A and D */
    Planar n;
    SurfacePoint surface;

    double turn_factor;    /* 1 over the stiffness of n in the plane */
    double turn_push;      /* the distance gained as n turns */
    double tilt_a, tilt_d; /* out of the plane, dn = tilt_a dA + tilt_d dD */
    Planar a_p, d_p;
    Response by_dp;
} Iterate;

typedef struct {
    double dp;
    Deviator flow_direction; /* N */
    int was_hard;            /* Newton's method was slow, or needed the bracket */
    Iterate last;            /* one negligible correction before the solution */
} Solution;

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

/* The response to pushing xi and X_d within the plane. */
OVOID_INLINE Response respond(const Iterate *at, Planar xi, Planar back)
{
    const SurfacePoint *surface = &at->surface;
    Response response;
    response.turn =
        at->turn_factor * (planar_dot(surface->turn_xi, xi) + planar_dot(surface->turn_back, back));
    response.distance = planar_dot(surface->normal, xi) + planar_dot(surface->push_back, back) +
                        at->turn_push * response.turn;
    return response;
}

/* The change of n as it turns in the plane, while A and D change and so tilt the plane. */
OVOID_INLINE Deviator normal_change(const Iterate *at, double turn, Deviator a, Deviator d)
{
    Deviator tilt = mix(at->tilt_a, a, at->tilt_d, d);
    Planar in_plane =
        planar_add_scaled(planar_scale(turn, planar_turn(at->n)), -1, into_plane(&at->plane, tilt));
    return add(tilt, out_of_plane(&at->plane, in_plane));
}

/* Sets the step's contact. Returns 0 if the step is elastic, and then sets only its alpha. */
OVOID_API int ovoid_contact_find(Step *step);

/* Whether the step's ray points out of the surface at the contact, or along it. */
OVOID_API int ovoid_contact_loads(const Step *step);

/* Each returns 0 if it fails. `relief` may be NULL, and so may `start`, for a guess. */
OVOID_API int ovoid_newton_solve(const Step *step, const Relief *relief, const Unknowns *start,
                                 Solution *solution);
OVOID_API int ovoid_bracket_solve(const Step *step, Solution *solution);

/* Both are 6 by 6, in column-major order. */
OVOID_API void ovoid_tangent_elastic(const Model *model, double tangent[36]);
OVOID_API void ovoid_tangent_plastic(const Step *step, const Solution *solution,
                                     double tangent[36]);

#endif
