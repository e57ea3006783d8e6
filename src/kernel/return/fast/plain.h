/* The beginning and the end of a plain material's step. A plain material has no rate, temperature,
 * anisotropy, heat or falling modulus. Each returns 0 if it fails, and may write free strains. */
#ifndef OVOID_KERNEL_PLAIN_H
#define OVOID_KERNEL_PLAIN_H

#include "kernel/return/fast/fast.h"

OVOID_INLINE int plain_begin(const Model *model, const Layout *layout, Load *load,
                             const Point *point, SizeLaw *size_law, Step *step)
{
    size_begin(size_law, &model->size, &model->values, point->p, 0);
    step_begin(model, layout, point, size_law, step);
    step_begin_size(step);
    if (layout->free_count)
        layout_guess(layout, model->values.poisson, load->strain);
    step->ray = scale(3 * model->shear, deviator_of_strain(load->strain));
    step->trial = add(point->stress, step->ray);
    step->trial_xi = add(step->xi, step->ray);
    step->mean = point->mean_stress + model->bulk * trace_of(load->strain);
    return step->size > 0;
}

OVOID_INLINE int plain_end(const Step *step, const Iterate *at, const Solution *solution,
                           Load *load, Point *point, Results *results)
{
    if (OVOID_RARELY(step->size_law->table.damaged))
        return 0;
    if (results->tangent) {
        if (solution->flow)
            ovoid_fast_tangent(step, at, solution, results->tangent);
        else
            elastic_tangent(step->bulk, step->shear, results->tangent);
        if (step->layout->free_count && !ovoid_layout_condense(step->layout, step->model, results))
            return 0;
    }
    Stress stress = solution_stress(step, solution, load->strain);
    point->stress = stress.deviator;
    point->mean_stress = stress.mean;
    point->alpha = step->contact.surface.alpha;
    if (solution->flow) {
        solution_harden(step, solution, point);
        point->plastic = add_scaled(point->plastic, solution->dp, solution->direction);
    }
    return 1;
}

#endif
