/* What depends on dp alone, and how dp is corrected. */
#include "kernel/return/general/problem.h"

#define LARGEST_LOG_STEP 140 /* from any dp to LEAST_FLOW */

static void size_with_rate(Problem *problem, double dp, Flow *flow)
{
    double slope = ovoid_rate_apply(&problem->rate, dp, &flow->size);
    Dynamic dynamic = flow->dynamic = problem->rate.dynamic;
    flow->steep_slope = dynamic.factor * flow->steep_slope + slope;
    flow->bend = dynamic.factor * flow->bend + (1 - dynamic.exponent) * slope;
}

OVOID_API int ovoid_general_size(Problem *problem, double dp, Flow *flow)
{
    flow->dp = dp;
    flow->size = size_at(&problem->size, problem->is_annealed ? 0 : dp);
    flow->static_size = flow->size.value;
    flow->steep_slope = flow->bend = 0;
    if (problem->is_annealed) {
        Size level = {flow->size.value, 0, -NO_KINK, NO_KINK, NO_KINK};
        flow->size = level;
    } else if (flow->size.base < 100 * dp && flow->size.slope > 0) {
        /* Near its origin a power term makes up the slope, and the lowest power most of all. */
        double least = NO_KINK;
        for (int j = 0; j < problem->model->size.power_count; j++)
            least = lesser(least, problem->values->power[j].n);
        flow->bend = (1 - lesser(least, 1)) * (dp / flow->size.base) * flow->size.slope;
        flow->steep_slope = flow->size.slope;
    }
    if (problem->rate.law != OVOID_RATE_NONE)
        size_with_rate(problem, dp, flow);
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

/* Newton's method in the power of dp in which the distance is most nearly linear. That is exact
 * where a law of rate or a power term is all of the stiffness, and dp may then be 1e-30. */
OVOID_API double ovoid_general_next_dp(const Flow *flow, double distance, double stiffness)
{
    double dp = flow->dp, change = distance / stiffness;
    if (flow->bend == 0)
        return greater(dp + change, greater(0.01 * dp, LEAST_FLOW));
    double power = greater(1 - flow->bend / stiffness, 1e-3), relative = change / dp;
    if (fabs(relative) < 0.02)
        return dp + change * (1 + 0.5 * (1 - power) * relative);
    double log_step = log(greater(1 + power * relative, 1e-3)) / power;
    double next = dp * exp(greater(lesser(log_step, LARGEST_LOG_STEP), -LARGEST_LOG_STEP));
    /* The steep part only grows, so the rest of the stiffness bounds the step. */
    double rest = greater(stiffness - flow->steep_slope, 0.1 * flow->three_g);
    return greater(lesser(next, dp + greater(distance / rest, change)), LEAST_FLOW);
}
