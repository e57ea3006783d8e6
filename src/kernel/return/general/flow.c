/* What depends on dp alone in (20), and the dynamic size. */
#include "kernel/return/general/problem.h"

static void size_with_rate(RateLaw *rate, double dp, Flow *flow)
{
    ovoid_rate_apply(rate, dp, &flow->size);
    flow->dynamic = rate->dynamic;
    flow->steep.slope = rate->dynamic.factor * flow->steep.slope + rate->steepness.slope;
    flow->steep.bend = rate->dynamic.factor * flow->steep.bend + rate->steepness.bend;
}

OVOID_API int ovoid_general_size(Problem *problem, double dp, Flow *flow)
{
    flow->dp = dp;
    flow->size = size_at(&problem->size, problem->is_annealed ? 0 : dp);
    flow->static_size = flow->size.value;
    flow->steep.slope = flow->steep.bend = 0;
    if (problem->is_annealed) {
        Size level = {flow->size.value, 0, -NO_KINK, NO_KINK, NO_KINK};
        flow->size = level;
    } else if (flow->size.base < 100 * dp && flow->size.slope > 0) {
        /* Near its origin a power term makes up the slope, and the lowest power most of all. */
        double least = NO_KINK;
        for (int j = 0; j < problem->model->size.power_count; j++)
            least = lesser(least, problem->values->power[j].n);
        flow->steep.bend = (1 - lesser(least, 1)) * (dp / flow->size.base) * flow->size.slope;
        flow->steep.slope = flow->size.slope;
    }
    if (problem->rate.law != OVOID_RATE_NONE)
        size_with_rate(&problem->rate, dp, flow);
    return flow->static_size > 0;
}

OVOID_API int ovoid_general_flow(Problem *problem, double dp, Flow *flow)
{
    flow_harden(problem, dp, flow);
    double size = 3 * problem->start.size, share = 1 / (size + problem->old_three_g * dp);
    flow->w = problem->start.contact.weight * size * share;
    flow->dw_dp = -flow->w * problem->old_three_g * share;
    return ovoid_general_size(problem, dp, flow);
}
