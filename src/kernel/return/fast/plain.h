/* A step of a plain material by the fast return map, from its beginning to its end. A plain
 * material has no rate, temperature, anisotropy, heat or falling modulus. */
#ifndef OVOID_KERNEL_PLAIN_H
#define OVOID_KERNEL_PLAIN_H

#include "kernel/return/load.h"

#define FREE_STRESS 1e-11 /* that may be left, as a fraction of xi . n */

typedef struct {
    Step step;
    SizeLaw size_law;
    int yields;
    Coupling coupling; /* set only for a layout with free components */
    Solution solution;
} PlainStep;

OVOID_INLINE Deviator ray_of(const Model *model, const double strain[6])
{
    return scale(3 * model->shear, deviator_of_strain(strain));
}

/* Each of these returns 0 if it fails. They write the free strains, but only the last writes the
 * point. */
OVOID_INLINE int plain_begin(const Model *model, const Layout *layout, Load *load,
                             const Point *point, PlainStep *plain)
{
    Step *step = &plain->step;
    step_begin(model, point, &plain->size_law, step);
    if (OVOID_RARELY(step->size <= 0))
        return 0;
    if (layout->free_count)
        layout_guess(layout, model, load->strain);
    step->ray = ray_of(model, load->strain);
    plain->yields = ovoid_contact_find(step);
    if (plain->yields && layout->free_count)
        plain->coupling.free_strain =
            layout_free_strain(layout, model->shear, model->constants.poisson);
    return 1;
}

OVOID_INLINE int plain_small(const Layout *layout, PlainStep *plain)
{
    Coupling *coupling = layout->free_count ? &plain->coupling : NULL;
    if (coupling) {
        coupling->is_anisotropic = 0;
        coupling->dlog_modulus_dp = coupling->clearance = 0;
        coupling->origin = &plain->step;
    }
    return ovoid_small_solve(&plain->step, coupling, &plain->solution);
}

/* It holds n0, so it does not serve where n0 moves with a free strain. Nor does it change the
 * order, where the step would not dissipate or n is undetermined. */
OVOID_INLINE int plain_newton(const Layout *layout, PlainStep *plain)
{
    const Step *step = &plain->step;
    const Solution *solution = &plain->solution;
    const FreeStrain *free_strain = layout->free_count ? &plain->coupling.free_strain : NULL;
    int may_move = free_strain && step->order != 1;
    if ((may_move && step->contact.reach != 0) ||
        !ovoid_newton_solve(step, free_strain, NULL, &plain->solution) ||
        (step->order == 1 ? solution->is_undetermined : !solution->dissipates))
        return 0;
    return !may_move || free_ray_outwards(free_strain, step->contact.n, step->ray, solution) >= 0;
}

/* X_i at the solution, with e_i and h_i carried over the last correction of dp. */
OVOID_INLINE Deviator new_backstress(const Step *step, const Solution *solution, int i)
{
    const Hardening *hardening = &solution->last.hardening;
    OvoidBackstress law = step->model->values.backstress[i];
    double change = hardening->back[i].e * (solution->dp - hardening->dp);
    return mix(hardening->back[i].e - law.gamma * change, step->start->back[i],
               hardening->back[i].h + law.c * change, solution->flow_direction);
}

/* Only one direct strain follows the flow. That frees all the free stresses if the state is
 * symmetric about the element's plane or axis. */
OVOID_INLINE int is_symmetric_flow(const Layout *layout, Deviator flow, double allowed)
{
    double across = fabs(component(flow, 3)) + fabs(component(flow, 4));
    across += layout->shear_count ? 0 : fabs(component(flow, 2));
    return across + (layout->direct_count == 1 ? fabs(component(flow, 1)) : 0) <= allowed;
}

OVOID_INLINE int plain_end(const Layout *layout, PlainStep *plain, Load *load, Point *point,
                           double *tangent)
{
    Step *step = &plain->step;
    const Model *model = step->model;
    const Solution *solution = &plain->solution;
    Deviator flow = plain->yields ? scale(solution->dp, solution->flow_direction) : zero_deviator();
    if (plain->yields && layout->free_count) {
        layout_follow_flow(layout, model->shear, &plain->coupling.free_strain, &flow, load->strain);
        step->ray = ray_of(model, load->strain);
    }
    Deviator stress = add_scaled(add(point->stress, step->ray), -3 * model->shear, flow);
    double mean = point->mean_stress + model->bulk * trace_of(load->strain);
    if (OVOID_RARELY(plain->size_law.table.damaged) ||
        (plain->yields && layout->free_count &&
         !is_symmetric_flow(layout, scale(3 * model->shear, flow), FREE_STRESS * solution->depth)))
        return 0;
    if (tangent) {
        if (plain->yields)
            ovoid_tangent_plastic(step, solution, tangent);
        else
            elastic_tangent(model->bulk, model->shear, tangent);
        if (layout->free_count && !ovoid_layout_condense(layout, model, tangent))
            return 0;
    }
    point->stress = stress;
    point->mean_stress = mean;
    point->alpha = step->contact.surface.alpha;
    if (!plain->yields)
        return 1;
    for (int i = 0; i < model->backstress_count; i++)
        point->back[i] = new_backstress(step, solution, i);
    point->flow = add(point->flow, flow);
    point->has_flowed = 1;
    point->p += solution->dp;
    point->alpha = lesser(model->alpha_scale * root(square(point_distortion(model, point))), 1);
    return 1;
}

#endif
