/* One step with all six strains given. From the trial stress s_trial it solves
 *
 *     s   = s_trial - 3G dp N            N = w n0 + (1 - w) n
 *     X_i = e_i X_i_old + h_i N          e_i = exp(-gamma_i dp),  h_i = (C_i/gamma_i)(1 - e_i)
 *     |s - sum X_i| = K k(p_old + dp)    w = 1.5 / (3 + 3G dp / k_old)
 *
 * where n is the normal at the end, and n0 the one where the elastic ray leaves the surface. */
#ifndef OVOID_KERNEL_RETURN_MAP_H
#define OVOID_KERNEL_RETURN_MAP_H

#include "point.h"
#include "surface.h"

/* An element that holds a stress at zero lets the strain follow the flow along one direction. That
 * adds gain dp (direction . N) direction to the trial stress. */
typedef struct {
    Deviator direction;
    double gain;
} Relief;

/* What stays fixed while a step is solved. */
typedef struct {
    const Model *model;
    const Point *start;
    Deviator xi, distortion;                /* at the start */
    double size, size_slope;                /* k and dk/dp at the start */
    double voce_left[OVOID_MAX_VOCE_TERMS]; /* Q exp(-b p) at the start */
    int order;

    Deviator ray;         /* s_trial - s_old */
    SurfacePoint contact; /* where the ray leaves the surface; the trial point if it does not */
    double reach;         /* the fraction of the ray up to there */
    double weight;        /* w at dp = 0: a half, or 0 for a first-order step */
} Step;

/* What depends on dp alone, and its derivatives by dp (_p). */
typedef struct {
    double dp;
    double w, w_p;
    double size, size_p;
    double stiffness, stiffness_p; /* B = 3G dp + sum h_i */
    Deviator faded, faded_p;       /* sum (1 - e_i) X_i_old */
    double e_d, h_d;               /* of the distorting backstress; 1 and 0 without it */
    double e[MOST_BACKSTRESSES], h[MOST_BACKSTRESSES];
} Hardening;

/* How n and the distance from the surface answer a change, with n's own effect on both included. */
typedef struct {
    Deviator n;
    double distance;
} Response;

/* The equations linearised at an iterate. */
typedef struct {
    SurfacePoint surface;
    Hardening hardening;
    double turn_factor, tilt_factor; /* 1 over the stiffness of n in and out of the plane */
    double turn_push;                /* the distance gained as n turns */
    Response by_dp;
    Deviator flow_p; /* d(dp N)/d(dp) at fixed n */
} Linearisation;

typedef struct {
    Deviator xi;
    Deviator flow_direction; /* N */
    double dp;
    Linearisation last; /* one negligible correction before the solution */
} Solution;

OVOID_INLINE void hardening_evaluate(const Step *step, double dp, Hardening *hardening)
{
    const Model *model = step->model;
    const OvoidConstants *constants = &model->constants;
    double three_g = 3 * model->shear, share = 1 / (3 * step->size + three_g * dp);
    hardening->dp = dp;
    hardening->w = 3 * step->weight * step->size * share;
    hardening->w_p = -hardening->w * three_g * share;

    double size = step->size + constants->linear_modulus * dp, size_p = constants->linear_modulus;
    for (int j = 0; j < constants->voce_count; j++) {
        double b = constants->voce[j].b;
        double gain = (step->voce_left[j] * b * dp) * exp_quotient(-b * dp);
        size += gain;
        size_p += b * (step->voce_left[j] - gain);
    }
    hardening->size = size;
    hardening->size_p = size_p;

    double stiffness = three_g * dp, stiffness_p = three_g;
    Deviator faded = zero_deviator(), faded_p = zero_deviator();
    for (int i = 0; i < model->backstress_count; i++) {
        OvoidBackstress back = model->backstress[i];
        double quotient = exp_quotient(-back.gamma * dp), fade = (back.gamma * dp) * quotient;
        double e = hardening->e[i] = 1 - fade, h = hardening->h[i] = (back.c * dp) * quotient;
        stiffness += h;
        stiffness_p += back.c * e;
        faded = add_scaled(faded, fade, step->start->back[i]);
        faded_p = add_scaled(faded_p, back.gamma * e, step->start->back[i]);
    }
    hardening->stiffness = stiffness;
    hardening->stiffness_p = stiffness_p;
    hardening->faded = faded;
    hardening->faded_p = faded_p;
    hardening->e_d = constants->key_count ? hardening->e[0] : 1;
    hardening->h_d = constants->key_count ? hardening->h[0] : 0;
}

/* The response to pushing xi by `xi` and X_d by `back`, each given with its part in the plane. */
OVOID_INLINE Response respond_in_plane(const Linearisation *at, Deviator xi, Planar xi_plane,
                                       Deviator back, Planar back_plane)
{
    const SurfacePoint *surface = &at->surface;
    double turn = at->turn_factor * (planar_dot(surface->turn_xi, xi_plane) +
                                     planar_dot(surface->turn_back, back_plane));
    double a = at->tilt_factor * surface->tilt_xi, b = at->tilt_factor * surface->tilt_back;
    /* Tilt by the whole push, then replace the part in the plane by the turn. */
    Planar in_plane =
        planar_mix(turn, planar_turn(surface->normal), -1, planar_mix(a, xi_plane, b, back_plane));
    Response response;
    response.n = add(mix(a, xi, b, back), out_of_plane(surface, in_plane));
    response.distance = planar_dot(surface->normal, xi_plane) +
                        planar_dot(surface->push_back, back_plane) + at->turn_push * turn;
    return response;
}

OVOID_INLINE Response respond(const Linearisation *at, Deviator xi, Deviator back)
{
    return respond_in_plane(at, xi, into_plane(&at->surface, xi), back,
                            into_plane(&at->surface, back));
}

/* Sets the step's contact. Returns 0 if the step is elastic. */
OVOID_API int ovoid_contact_find(Step *step);

/* Whether a step that left the surface at its very start would do so along this ray too. */
OVOID_API int ovoid_contact_stays(const Step *step, const Deviator *ray);

/* Each returns 0 if it fails. `relief` may be NULL. */
OVOID_API int ovoid_newton_solve(const Step *step, const Relief *relief, Solution *solution);
OVOID_API int ovoid_bracket_solve(const Step *step, Solution *solution);

/* Newton's method from the surface point and dp that `solution` holds. */
OVOID_API int ovoid_newton_polish(const Step *step, Solution *solution);

/* Both are 6 by 6, in column-major order. */
OVOID_API void ovoid_tangent_elastic(const Model *model, double tangent[36]);
OVOID_API void ovoid_tangent_plastic(const Step *step, const Solution *solution,
                                     double tangent[36]);

#endif
