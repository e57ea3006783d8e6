#include "kernel/step/integrate.h"

#include "kernel/return/load.h"

/* Stress-free components, as fractions of xi . n. The first is the aim, and the second is accepted
 * where rounding or a kink stops progress. */
#define FREE_STRESS_AIM 1e-12
#define FREE_STRESS_LIMIT 1e-9
#define FREE_ITERATIONS 60
#define OFF_SURFACE_LIMIT 2e-9 /* of k */

/* A step solved for one set of six strains, and not yet applied to the point. */
typedef struct {
    int plastic;
    Solution solution;
    Deviator stress;
    double mean_stress;
} Outcome;

/* X_i at the solution, with e_i and h_i carried over the last correction of dp. */
OVOID_INLINE Deviator new_backstress(const Step *step, const Solution *solution, int i)
{
    const Hardening *hardening = &solution->last.hardening;
    OvoidBackstress law = step->model->values.backstress[i];
    double change = hardening->back[i].e * (solution->dp - hardening->dp);
    return mix(hardening->back[i].e - law.gamma * change, step->start->back[i],
               hardening->back[i].h + law.c * change, solution->flow_direction);
}

OVOID_INLINE Deviator ray_of(const Model *model, const double strain[6])
{
    return scale(3 * model->shear, deviator_of_strain(strain));
}

OVOID_INLINE void set_stress(const Step *step, const double strain[6], Outcome *outcome)
{
    const Model *model = step->model;
    outcome->mean_stress = step->start->mean_stress + model->bulk * trace_of(strain);
    outcome->stress = add(step->start->stress, step->ray);
    if (outcome->plastic)
        outcome->stress = add_scaled(outcome->stress, -3 * model->shear * outcome->solution.dp,
                                     outcome->solution.flow_direction);
}

OVOID_INLINE int solve_quickly(const Step *step, Method method, const FreeStrain *free_strain,
                               Solution *solution)
{
    return (method == METHOD_CHORD && ovoid_chord_solve(step, free_strain, solution)) ||
           (method != METHOD_BRACKET && ovoid_newton_solve(step, free_strain, NULL, solution));
}

OVOID_INLINE int solve_six(Step *step, Method method, const double strain[6], Outcome *outcome)
{
    step->ray = ray_of(step->model, strain);
    outcome->plastic = ovoid_contact_find(step);
    if (outcome->plastic && !solve_quickly(step, method, NULL, &outcome->solution) &&
        !ovoid_bracket_solve(step, &outcome->solution))
        return 0;
    set_stress(step, strain, outcome);
    return 1;
}

OVOID_INLINE void write_tangent(const Step *step, const Outcome *outcome, double tangent[36])
{
    if (outcome->plastic)
        ovoid_tangent_plastic(step, &outcome->solution, tangent);
    else
        ovoid_tangent_elastic(step->model, tangent);
}

/* The largest stress that should be zero, as a fraction of xi . n. */
static double free_stress_error(const Layout *layout, const Step *step, const Outcome *outcome,
                                double stress[6])
{
    deviator_to_stress(outcome->stress, outcome->mean_stress, stress);
    double error = 0;
    for (int k = 0; k < layout->free_count; k++)
        error = greater(error, fabs(stress[layout->free[k]]));

    return error / (outcome->plastic ? outcome->solution.depth : step->size);
}

/* Finds the free direct strain inside the return map's own Newton loop, holding n0. That is the
 * answer unless n0 moves with that strain, or the state is not symmetric about the element's plane
 * or axis. Otherwise it leaves a good guess, and returns 0. */
static int solve_with_free_strain(const Layout *layout, Step *step, Method method, double strain[6],
                                  Outcome *outcome)
{
    const Model *model = step->model;
    step->ray = ray_of(model, strain);
    outcome->plastic = ovoid_contact_find(step);
    if (!outcome->plastic) {
        set_stress(step, strain, outcome);
        return 1;
    }
    FreeStrain free_strain =
        ovoid_layout_free_strain(layout, model->shear, model->constants.poisson);
    if (!solve_quickly(step, method, &free_strain, &outcome->solution))
        return 0;
    Deviator flow = scale(outcome->solution.dp, outcome->solution.flow_direction);
    ovoid_layout_follow_flow(layout, model->shear, &free_strain, &flow, strain);
    step->ray = ray_of(model, strain);
    set_stress(step, strain, outcome);
    double stress[6];
    return (step->order == 1 || (step->contact.reach == 0 && ovoid_contact_loads(step))) &&
           free_stress_error(layout, step, outcome, stress) <= 10 * FREE_STRESS_AIM;
}

/* Newton's method on all the free strains, round the return map, halving a change that fails. */
static int solve_free_strains(const Layout *layout, Step *step, Method method, double strain[6],
                              Outcome *outcome)
{
    double best = -1, change[6] = {0, 0, 0, 0, 0, 0};
    for (int i = 0; i < FREE_ITERATIONS; i++) {
        double stress[6], tangent[36];
        int solved = solve_six(step, method, strain, outcome);
        double error = solved ? free_stress_error(layout, step, outcome, stress) : 0;
        int stalled = best >= 0 && error > 0.5 * best;
        if (solved && error <= (stalled ? FREE_STRESS_LIMIT : FREE_STRESS_AIM))
            return 1;
        double sign = 1;
        if (solved && (best < 0 || error < best)) {
            best = error;
            write_tangent(step, outcome, tangent);
            if (!ovoid_layout_release(layout, step->model, tangent, stress, change))
                return 0;
        } else if (best >= 0) {
            sign = -1;
            for (int j = 0; j < 6; j++)
                change[j] *= 0.5;
        } else {
            return 0;
        }
        for (int j = 0; j < 6; j++)
            strain[j] += sign * change[j];
        if (!all_moderate(strain, 6))
            return 0;
    }
    return 0;
}

OVOID_INLINE int solve_layout(const Layout *layout, Step *step, Method method, double strain[6],
                              Outcome *outcome)
{
    if (layout->free_count == 0)
        return solve_six(step, method, strain, outcome);
    for (int k = 0; k < layout->free_count; k++)
        strain[layout->free[k]] = 0;
    ovoid_layout_guess(layout, step->model, strain);
    return (method != METHOD_BRACKET &&
            solve_with_free_strain(layout, step, method, strain, outcome)) ||
           solve_free_strains(layout, step, method == METHOD_CHORD ? METHOD_FASTEST : method,
                              strain, outcome);
}

OVOID_INLINE void apply_outcome(const Step *step, const Outcome *outcome, Point *point)
{
    const Model *model = step->model;
    point->stress = outcome->stress;
    point->mean_stress = outcome->mean_stress;
    point->alpha = step->contact.surface.alpha;
    if (!outcome->plastic)
        return;
    const Solution *solution = &outcome->solution;
    for (int i = 0; i < model->backstress_count; i++)
        point->back[i] = new_backstress(step, solution, i);
    point->flow = add_scaled(point->flow, solution->dp, solution->flow_direction);
    point->has_flowed = 1;
    point->p += solution->dp;
    point->alpha = lesser(model->alpha_scale * root(square(point_distortion(model, point))), 1);
}

/* As an initial stress may. Then w jumps where the ray begins to miss the surface, so a
 * second-order step may have no solution, however small it is. */
static int starts_outside(const Step *step)
{
    double alpha;
    return surface_gauge_at(step->model, step->xi, step->distortion, &alpha) >
           (1 + OFF_SURFACE_LIMIT) * step->size;
}

/* Whether to solve a step again at the other order. Averaging two normals across a sharp corner can
 * make the dissipation negative, which the first-order step never does. That step, in turn, forgets
 * the old X_d once dp is large; a flat nose then fits any n, and only n0 tells the right one. */
OVOID_INLINE int needs_other_order(const Step *step, int solved, const Outcome *outcome)
{
    if (!solved)
        return step->order == 1 || starts_outside(step);
    return outcome->plastic &&
           (step->order == 1 ? outcome->solution.is_undetermined : !outcome->solution.dissipates);
}

/* One step. It leaves the point alone if it fails. */
static int advance(const Model *model, const Layout *layout, Method method, double strain[6],
                   Point *point, double *tangent)
{
    Step step;
    Outcome outcome;
    SizeLaw size_law;
    step_begin(model, point, &size_law, &step);
    if (OVOID_RARELY(step.size <= 0))
        return 0;
    for (;;) {
        int solved = solve_layout(layout, &step, method, strain, &outcome);
        int is_in_doubt = needs_other_order(&step, solved, &outcome);
        if (solved && !is_in_doubt)
            break;
        if (!is_in_doubt || step.order != model->constants.order)
            return 0;
        step.order = 3 - step.order;
    }

    if (OVOID_RARELY(size_law.table.damaged))
        return 0;
    if (tangent) {
        write_tangent(&step, &outcome, tangent);
        if (layout->free_count && !ovoid_layout_condense(layout, model, tangent))
            return 0;
    }
    apply_outcome(&step, &outcome, point);
    return 1;
}

OVOID_API int ovoid_advance(const Model *model, const Layout *layout, double strain[6],
                            Point *point)
{
    return advance(model, layout, METHOD_FASTEST, strain, point, NULL);
}

OVOID_API int ovoid_integrate(const Model *model, const Layout *layout, Method method,
                              double strain[6], Point *point, double *tangent)
{
    return (method != METHOD_SPLIT && advance(model, layout, method, strain, point, tangent)) ||
           ovoid_fall_back(model, layout, method == METHOD_SPLIT, strain, point, tangent);
}
