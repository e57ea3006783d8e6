/* The general return map: one step with rate, temperature, anisotropy and a falling modulus, in any
 * layout. In the five-vectors of hill.h, with a product of two vectors taken component by
 * component, it solves
 *
 *     s   = 3G (e_trial - dp mu N)        N = w n0 + (1 - w) n
 *     X_i = e_i c_i X_i_old + h_i N      c_i = C_i / C_i_old
 *     xi  = s - sum X_i
 *     n   = normal(xi, X_d)
 *     |xi| = K k_dynamic(p_old + dp, dp / dt)
 *
 * and no stress in the free components. e_trial is the old elastic strain plus the increment, and G
 * is that of the new p and temperature. w, e_i and h_i are as in return_map.h, with the mean of the
 * two gammas. n0 and w come from the constants at the start, so they do not move with the new
 * temperature. As mu is no scalar, n leaves the plane of the fast map, and the unknowns are xi, n,
 * dp and the free strains. These are (20) and (21) of docs/theory.md, whose equations the numbers
 * in brackets name. */
#ifndef OVOID_KERNEL_PROBLEM_H
#define OVOID_KERNEL_PROBLEM_H

#include "kernel/laws/rate.h"
#include "kernel/return/load.h"

#define MOST_FLOW 1e12

/* One backstress over the step. */
typedef struct {
    Deviator old;
    double c, dc_dt, gamma;
    double scale, dscale_dt; /* c_i */
} BackstressLaw;

/* A strain that the layout leaves free, or one that the host gives. */
typedef struct {
    int component;
    double volume;   /* 1 for a direct strain */
    Deviator strain; /* its e_trial; over mu, it picks the component's stress out of s */
} Direction;

typedef struct {
    const Model *model;
    const HillMaps *hill;          /* NULL for an isotropic material */
    const Values *values, *slopes; /* at the end, and by temperature; or no slopes */
    Deviator mu;
    int distorts, is_annealed, takes_sure_path, backstress_count;
    double three_g, bulk; /* at p = 0 */
    double drop_left;     /* drop exp(-b p) at the start */
    double alpha_factor;  /* times X_d gives the vector that has its alpha in the model's units */
    SizeLaw size;
    RateLaw rate;

    Deviator old_elastic; /* strain */
    double old_volume, old_three_g, old_bulk;
    double strain[6];
    Deviator trial;        /* e_trial */
    double volume;         /* the elastic change of it */
    double first_three_g;  /* at dp = 0, as is */
    Deviator first_centre; /* sum c_i X_i_old */

    Step start;         /* with the old constants, for its contact */
    int starts_outside; /* the static surface */
    int contact_stays;  /* at the end of the ray, rather than on the surface */
    double clearance;   /* how far the ray may point inwards, and n0 stay at the start */

    int free_count; /* of those that are not zero by symmetry */
    Direction free[5];
    BackstressLaw back[MOST_BACKSTRESSES];
} Problem;

/* All that depends on dp alone. */
typedef struct {
    double dp, w, dw_dp;
    double three_g, bulk, dlog_modulus_dp;
    double h_sum, dh_sum_dp;
    Deviator faded, dfaded_dp; /* sum e_i c_i X_i_old */
    Size size;                 /* the dynamic one */
    Steepness steep;
    double static_size;
    Dynamic dynamic;
    struct {
        double e, spent; /* h_i / C_i */
    } back[MOST_BACKSTRESSES];
} Flow;

/* The unknowns, what follows from them, and the factors of the Jacobian. */
typedef struct {
    Flow flow;
    Deviator xi, n;
    Deviator direction, stress; /* N and s */
    Plane plane;                /* of xi and X_d */
    SurfacePoint surface;

    Deviator b, diagonal; /* -dxi/dn, and 1 over the diagonal part of the Jacobian in n */
    double h;             /* dX_d/dn */
    Deviator x, y;        /* the plane's axes times that diagonal */
    Deviator bx, by;      /* and times b */
    Planar dx_dxi, dy_dxi, dx_dback, dy_dback; /* the rest of dn, by pushes in the plane */
    Planar inverse[2];                         /* rows of the 2 by 2 system that is left */
} Linearised;

OVOID_INLINE Deviator to_model(const Problem *problem, Deviator v)
{
    return problem->hill ? map_apply(&problem->hill->to_model, v) : v;
}

OVOID_INLINE Deviator to_host(const Problem *problem, Deviator v)
{
    return problem->hill ? map_apply(&problem->hill->to_host, v) : v;
}

OVOID_INLINE Direction direction_of(const Problem *problem, int component)
{
    double unit[6] = {0, 0, 0, 0, 0, 0};
    unit[component] = 1;
    Direction direction = {component, component < 3 ? 1.0 : 0.0,
                           to_model(problem, deviator_of_strain(unit))};
    return direction;
}

/* Call it after a change of the strains. */
OVOID_INLINE void problem_set_trial(Problem *problem)
{
    Deviator strain = to_model(problem, deviator_of_strain(problem->strain));
    problem->trial = add(problem->old_elastic, strain);
    problem->volume = problem->old_volume + trace_of(problem->strain);
    problem->start.ray = scale(problem->old_three_g, strain);
}

OVOID_INLINE Deviator trial_xi(const Problem *problem)
{
    return sub(scale(problem->first_three_g, problem->trial), problem->first_centre);
}

/* The moduli and the backstresses' factors. Unless it `flows`, dp is 0. */
OVOID_INLINE void flow_set(const Problem *problem, int flows, double dp, Flow *flow)
{
    double drop_b = problem->values->drop_b, left = problem->drop_left;
    if (flows && left != 0 && !problem->is_annealed)
        left -= left * drop_b * saturation(drop_b, dp);
    double fraction = 1 - problem->values->drop + left;
    flow->dp = dp;
    flow->three_g = problem->three_g * fraction;
    flow->bulk = problem->bulk * fraction;
    flow->dlog_modulus_dp = left == 0 || problem->is_annealed ? 0 : -drop_b * left / fraction;

    double h_sum = 0, dh_sum_dp = 0;
    Deviator faded = zero_deviator(), dfaded_dp = faded;
    for (int i = 0; i < problem->backstress_count; i++) {
        const BackstressLaw *law = &problem->back[i];
        double spent = flow->back[i].spent = flows ? saturation(law->gamma, dp) : 0;
        double e = flow->back[i].e = flows ? 1 - law->gamma * spent : 1;
        h_sum += law->c * spent;
        dh_sum_dp += law->c * e;
        faded = add_scaled(faded, e * law->scale, law->old);
        dfaded_dp = add_scaled(dfaded_dp, -law->gamma * e * law->scale, law->old);
    }
    flow->h_sum = h_sum;
    flow->dh_sum_dp = dh_sum_dp;
    flow->faded = faded;
    flow->dfaded_dp = dfaded_dp;
}

OVOID_INLINE void flow_begin(const Problem *problem, Flow *flow)
{
    flow->back[0].e = flow->back[0].spent = 0; /* for a material that has none */
    flow_set(problem, 0, 0, flow);
}

OVOID_INLINE void flow_harden(const Problem *problem, double dp, Flow *flow)
{
    flow_set(problem, 1, dp, flow);
}

/* X_i of (20). */
OVOID_INLINE Deviator backstress_at(const Problem *problem, const Flow *flow, int i,
                                    Deviator direction)
{
    const BackstressLaw *law = &problem->back[i];
    return mix(flow->back[i].e * law->scale, law->old, law->c * flow->back[i].spent, direction);
}

/* How many backstresses heat the material as the size would in their place: those in the curve. */
OVOID_INLINE int in_curve_count(const Problem *problem)
{
    return problem->is_annealed ? 0 : problem->model->size.subtracted_count;
}

/* The change with N of X_d as the surface takes it. */
OVOID_INLINE double distortion_gain(const Problem *problem, const Flow *flow)
{
    return problem->distorts ? problem->alpha_factor * problem->back[0].c * flow->back[0].spent : 0;
}

/* X_d as the surface takes it. */
OVOID_INLINE Deviator distortion_at(const Problem *problem, const Flow *flow, Deviator direction)
{
    if (!problem->distorts)
        return zero_deviator();
    return scale(problem->alpha_factor, backstress_at(problem, flow, 0, direction));
}

/* s of (20). */
OVOID_INLINE Deviator stress_at(const Problem *problem, const Flow *flow, Deviator direction)
{
    return scale(flow->three_g,
                 add_scaled(problem->trial, -flow->dp, times(problem->mu, direction)));
}

/* Sets n0 and its weight for the present strains. */
OVOID_API void ovoid_general_contact(Problem *problem);

/* The contact follows the free strains, unless it is the start and stays that. */
OVOID_INLINE int contact_is_settled(const Problem *problem)
{
    const Step *start = &problem->start;
    return start->order == 1 || (start->contact.reach == 0 && start->contact.weight > 0 &&
                                 dot(start->contact.n, start->ray) >= -problem->clearance &&
                                 dot(start->contact.n, trial_xi(problem)) >= 0);
}

OVOID_INLINE void follow_contact(Problem *problem)
{
    if (problem->free_count && !contact_is_settled(problem))
        ovoid_general_contact(problem);
}

/* A problem in the terms of the fast return map, and its solution. */
typedef struct {
    Step step;
    Solution solution;
    Point scaled; /* only p, and the backstresses c_i X_i_old */
    OvoidBackstress backstress[MOST_BACKSTRESSES];
} IsotropicStep;

/* Sets the flow, xi and n from which Newton's method starts, and adds to the free strains.
 * `at` comes with the flow at dp = 0. Returns 0 if it fails. */
OVOID_API int ovoid_general_guess(Problem *problem, Linearised *at);

/* Only the flow's dp and what concerns its size. Returns 0 where that is not positive. */
OVOID_API int ovoid_general_size(Problem *problem, double dp, Flow *flow);

/* All of the flow. Returns 0 where the size is not positive. */
OVOID_API int ovoid_general_flow(Problem *problem, double dp, Flow *flow);

OVOID_INLINE double flow_next_dp(const Flow *flow, double distance, double stiffness)
{
    return next_dp(flow->dp, flow->steep, distance, stiffness, flow->three_g / 3);
}

/* Moves the flow, xi, n and the free strains nearer to the solution. Returns 0 if it fails. */
OVOID_API int ovoid_general_sweep(Problem *problem, Linearised *at);

/* Each returns 0 if the free components have no stiffness. */
OVOID_API int ovoid_general_elastic_tangent(const Problem *problem, const Flow *flow,
                                            Results *results);
OVOID_API int ovoid_general_plastic_tangent(Problem *problem, const Linearised *at,
                                            Results *results);

/* `flow` comes hardened to the solution's dp. */
OVOID_API int ovoid_general_isotropic_tangent(Problem *problem, const IsotropicStep *isotropic,
                                              Flow *flow, Results *results);

/* ---- A step from its beginning to its end, for the ladder ---- */

typedef struct {
    Problem problem;
    Linearised at;      /* its flow ends as the solution's */
    Deviator direction; /* N */
    int yields;
    Values old, values, slopes; /* these four are what the problem borrows */
    HillMaps hill;
} GeneralStep;

/* Each returns 0 if it fails. Only the last writes the point and the load's free strains. */
OVOID_API int ovoid_general_begin(const Model *model, const Layout *layout, const Load *load,
                                  const Point *point, int has_tangent, GeneralStep *step);
OVOID_API int ovoid_general_elastic(GeneralStep *step, Results *results);
OVOID_API int ovoid_general_small(GeneralStep *step, const Layout *layout);
OVOID_API int ovoid_general_isotropic(GeneralStep *step, const Layout *layout, Results *results);
OVOID_API int ovoid_general_newton(GeneralStep *step, Results *results);
OVOID_API int ovoid_general_end(const GeneralStep *step, Load *load, Point *point,
                                Results *results);

#endif
