/* The general return map's sure path. With a scalar mu and all strains given, n lies in a plane,
 * and searches within brackets find it and dp. So a sweep takes the middle of mu's range, and
 * leaves the rest of mu and the free strains at the last sweep's plastic strain. Each sweep shrinks
 * the error of that by a factor such as (m_max - m_min) / (m_max + m_min). */
#include "kernel/math/roots.h"
#include "kernel/return/general/problem.h"

#define FIRST_WIDTH 0.05 /* of the bracket of ln dp */
#define WIDENINGS 64

typedef struct {
    const Model *model;
    const Plane *plane;
    double b, h;
    Planar n; /* of the latest evaluation */
    SurfacePoint surface;
} NormalSearch;

/* psi - angle(xi) + theta - Y, with signed angles. It changes sign over psi = -pi/2 to pi/2. */
static double normal_residual(void *context, double psi)
{
    NormalSearch *at = (NormalSearch *)context;
    at->n = planar(cos(psi), sin(psi));
    Planar xi = planar_add_scaled(planar(at->plane->first, 0), -at->b, at->n);
    Planar back = planar_add_scaled(at->plane->second, at->h, at->n);
    surface_evaluate(at->model, xi, back, planar_products(xi, back), &at->surface);
    Planar normal = at->surface.normal;
    return psi - atan2(xi.y, xi.x) + atan2(planar_cross(normal, xi), planar_dot(normal, xi));
}

/* In the plane of A and D, finds the n that is the normal at xi = A - b n and X_d = D + h n (7).
 * Returns |xi| / K there. Once b reaches |A| there is no such n, and it returns |A| - b. */
static double find_normal(const Model *model, const Plane *plane, double b, double h, Planar *n)
{
    *n = planar(1, 0);
    if (b >= plane->first)
        return plane->first - b;
    NormalSearch search;
    search.model = model;
    search.plane = plane;
    search.b = b;
    search.h = h;
    double at_zero = normal_residual(&search, 0);
    if (fabs(at_zero) > ROOT_TOLERANCE) {
        double end = at_zero > 0 ? -OVOID_PI / 2 : OVOID_PI / 2;
        ovoid_find_root(normal_residual, &search, 0, at_zero, end, normal_residual(&search, end));
    }
    *n = search.n;
    return surface_gauge(&search.surface);
}

typedef struct {
    Problem *problem;
    Flow *flow;
    double mu;
    Deviator trial; /* less what is left at the last sweep's plastic strain */
    Deviator xi, n;
    int has_size;
} Sweep;

/* |xi| / (K k) - 1 once n is the normal, against ln dp. */
static double sweep_residual(void *context, double log_dp)
{
    Sweep *sweep = (Sweep *)context;
    const Problem *problem = sweep->problem;
    const Flow *flow = sweep->flow;
    if (!ovoid_general_flow(&sweep->problem->step, exp(log_dp), sweep->flow)) {
        sweep->has_size = 0;
        return -1;
    }
    double b = flow->three_g * flow->dp * sweep->mu + flow->h_sum, rest = 1 - flow->w;
    Deviator early = scale(flow->w, problem->step.contact.n);
    Deviator a = add_scaled(sub(scale(flow->modulus.value, sweep->trial), flow->faded), -b, early);
    Plane plane = plane_of(a, distortion_at(&problem->step, problem->step.distorts, flow, early));
    Planar n;
    double gauge =
        find_normal(problem->step.model, &plane, rest * b,
                    rest * distortion_gain(&problem->step, problem->step.distorts, flow), &n);
    sweep->n = out_of_plane(&plane, n);
    sweep->xi = add_scaled(a, -rest * b, sweep->n);
    return gauge / flow->size.value - 1;
}

/* Widens a bracket from the flow's dp, and finds the root in it. */
static int search_dp(Sweep *sweep)
{
    const double least = log(LEAST_FLOW), most = log(MOST_FLOW);
    double width = FIRST_WIDTH, from = log(sweep->flow->dp), at_from = sweep_residual(sweep, from);
    for (int i = 0; i < WIDENINGS && sweep->has_size && from < most; i++) {
        if (at_from <= 0 && from <= least)
            return 1;
        double to = at_from > 0 ? lesser(from + width, most) : greater(from - width, least);
        double at_to = sweep_residual(sweep, to);
        if ((at_to > 0) != (at_from > 0)) {
            ovoid_find_root(sweep_residual, sweep, from, at_from, to, at_to);
            return sweep->has_size;
        }
        from = to;
        at_from = at_to;
        width *= 2;
    }
    return 0;
}

/* Frees each of the free components of its stress, in turn, at a given plastic strain. */
static void relax_free_strains(Problem *problem, const Flow *flow, Deviator direction)
{
    for (int round = 0; round < 2 * problem->free_count * problem->free_count; round++) {
        const Direction *free_strain = &problem->free[round % problem->free_count];
        Deviator row = times(inverse_of(problem->mu), free_strain->strain);
        double fraction = free_strain->volume * flow->modulus.value;
        problem->strain[free_strain->component] -=
            (fraction * problem->step.mean + dot(row, stress_at(problem, flow, direction))) /
            (fraction * problem->step.bulk + flow->three_g * dot(row, free_strain->strain));
        problem_set_trial(problem);
    }
}

OVOID_API int ovoid_general_sweep(Problem *problem, Linearised *at)
{
    Flow *flow = &at->flow;
    double low = NO_KINK, high = 0;
    for (int i = 0; i < 5; i++) {
        low = lesser(low, component(problem->mu, i));
        high = greater(high, component(problem->mu, i));
    }
    Deviator direction = flow_direction(&problem->step, flow, at->n);
    relax_free_strains(problem, flow, direction);
    follow_contact(problem);
    Sweep sweep;
    sweep.problem = problem;
    sweep.flow = flow;
    sweep.mu = 0.5 * (low + high);
    sweep.trial = add_scaled(problem->step.trial, -3 * problem->step.shear * flow->dp,
                             times(offset_scaled(-sweep.mu, 1, problem->mu), direction));
    sweep.has_size = 1;
    if (!search_dp(&sweep))
        return 0;
    at->n = sweep.n;
    at->xi = sweep.xi;
    return square(at->xi) > 0;
}
