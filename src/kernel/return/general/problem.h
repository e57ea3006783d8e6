/* The general return map: the step of step.h with rate, temperature, anisotropy and a falling
 * modulus, in any layout. As mu is no scalar, n leaves the plane of the fast map. The unknowns are
 * xi, n, dp and the free strains, which go into s_trial and not into L. The residuals are (21). */
#ifndef OVOID_KERNEL_PROBLEM_H
#define OVOID_KERNEL_PROBLEM_H

#include "kernel/return/fast/fast.h"

#define MOST_FLOW 1e12

/* A strain that the layout leaves free, or one that the host gives. */
typedef struct {
    int component;
    double volume;   /* 1 for a direct strain */
    Deviator strain; /* over mu, it picks the component's stress out of s */
} Direction;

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

typedef struct {
    Step step;
    const Point *start;
    const HillMaps *hill;               /* NULL for an isotropic material */
    const Values *values, *slopes;      /* at the end, and by temperature; or no slopes */
    Method first;                       /* that may serve */
    int is_annealed, is_tilted, yields; /* tilted: the axes of anisotropy leave the 1-2 plane */
    double strain[6], old_bulk;
    Deviator carried, centre; /* the old stress with the new moduli, and sum c_i X_i_old */
    double carried_mean;

    /* Only Newton's method sets these. */
    Deviator mu;
    int free_count; /* of those that are not zero by symmetry */
    Direction free[5];
    Linearised at;

    /* What the above borrow. */
    SizeLaw size;
    RateLaw rate;
    Point mapped;
    OvoidBackstress backstress[MOST_BACKSTRESSES];
    double per_old_c[MOST_BACKSTRESSES];
    Values old, now, by_temperature;
    HillMaps turned;
} Problem;

OVOID_INLINE Direction direction_of(const Problem *problem, int component)
{
    Direction direction = {component, component < 3 ? 1.0 : 0.0,
                           to_model(problem->hill, unit_strain(component))};
    return direction;
}

/* Call it after a change of the strains. */
OVOID_INLINE void problem_set_trial(Problem *problem)
{
    Step *step = &problem->step;
    Deviator strain = to_model(problem->hill, deviator_of_strain(problem->strain));
    step->ray = scale(3 * step->old_shear, strain);
    step->trial = add_scaled(problem->carried, 3 * step->shear, strain);
    step->trial_xi = sub(step->trial, problem->centre);
    step->mean = problem->carried_mean + step->bulk * trace_of(problem->strain);
}

/* The contact follows the free strains, unless it is the start and stays that. */
OVOID_INLINE void follow_contact(Problem *problem)
{
    if (problem->free_count && !contact_is_settled(&problem->step, 0))
        ovoid_contact_place(&problem->step);
}

/* How many backstresses heat the material as the size would in their place: those in the curve. */
OVOID_INLINE int in_curve_count(const Problem *problem)
{
    return problem->is_annealed ? 0 : problem->step.model->size.subtracted_count;
}

/* s of (20). */
OVOID_INLINE Deviator stress_at(const Problem *problem, const Flow *flow, Deviator direction)
{
    return mix(flow->modulus.value, problem->step.trial, -flow->three_g * flow->dp,
               times(problem->mu, direction));
}

/* All of the flow. Returns 0 where the size is not positive. */
OVOID_API int ovoid_general_flow(const Step *step, double dp, Flow *flow);

/* Sets the flow, xi and n from which Newton's method starts, and adds to the free strains. */
OVOID_API int ovoid_general_guess(Problem *problem, Linearised *at);

/* Moves the flow, xi, n and the free strains nearer to the solution. */
OVOID_API int ovoid_general_sweep(Problem *problem, Linearised *at);

/* With all six strains given. `fast` is read only for a solution of the fast map. */
OVOID_API int ovoid_general_tangent(Problem *problem, const Iterate *fast, const Solution *solution,
                                    const Stress *stress, Results *results);

/* The ladder's stages. All return 0 if they fail, and only the last writes the point. */
OVOID_API int ovoid_general_begin(const Model *model, const Layout *layout, const Load *load,
                                  const Point *point, int has_tangent, Problem *problem);
OVOID_API int ovoid_general_solve(Problem *problem, Solution *solution);
OVOID_API int ovoid_general_end(Problem *problem, const Iterate *fast, const Solution *solution,
                                Load *load, Point *point, Results *results);

#endif
