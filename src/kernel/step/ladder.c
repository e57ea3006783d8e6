/* Every method, from the cheapest to the last resort. A step takes the first that succeeds.
 *
 *     method     applies to
 *     elastic    a trial stress within the surface
 *     small      any material in Explicit, if the step is below 4 % of the yield strain
 *     fast       an isotropic material with a steady modulus, unless a free strain moves n0.
 *                With rate, temperature or heat, only up to a yield strain
 *     general    any step; by Newton's method, then within a bracket, then at the other order
 *     split      what is left, in parts. A part may find its free strains round a solid's step
 *     cutback    what is left then: the caller reports OVOID_NOT_CONVERGED
 */
#include "kernel/step/ladder.h"

#include "kernel/return/fast/plain.h"
#include "kernel/return/general/problem.h"

OVOID_INLINE int solve_fast(Step *step, Method first, Iterate *at, Solution *solution)
{
    return (first == METHOD_SMALL && ovoid_small_solve(step, &at->flow, solution)) ||
           (first <= METHOD_FAST && ovoid_fast_solve(step, at, solution));
}

/* A plain material needs none of the general map's preparation for the first three. */
OVOID_INLINE int step_plainly(const Model *model, const Layout *layout, Load *load, Point *point,
                              Results *results)
{
    Step step;
    SizeLaw size_law;
    Iterate at;
    Solution solution;
    solution.flow = NULL;
    if (!plain_begin(model, layout, load, point, &size_law, &step))
        return 0;
    if (ovoid_contact_find(&step)) {
        step_couple(&step, NULL, model->values.poisson);
        if (!solve_fast(&step, load->first, &at, &solution))
            return 0;
    }
    return plain_end(&step, &at, &solution, load, point, results);
}

OVOID_NEVER_INLINE static int step_generally(const Model *model, const Layout *layout, Load *load,
                                             Point *point, Results *results)
{
    Problem problem;
    Iterate at;
    Solution solution;
    solution.flow = NULL;
    return ovoid_general_begin(model, layout, load, point, results->tangent != NULL, &problem) &&
           (!problem.yields || solve_fast(&problem.step, problem.first, &at, &solution) ||
            ovoid_general_solve(&problem, &solution)) &&
           ovoid_general_end(&problem, &at, &solution, load, point, results);
}

static int step_part(const Model *model, const Layout *layout, Load *load, Point *point,
                     Results *results)
{
    load->first = METHOD_FAST;
    return step_generally(model, layout, load, point, results) ||
           (layout->free_count &&
            ovoid_step_as_solid(step_generally, model, layout, load, point, results));
}

OVOID_NEVER_INLINE static int step_or_split(const Model *model, const Layout *layout, Load *load,
                                            Point *point, Results *results)
{
    return (load->first < METHOD_SPLIT && step_generally(model, layout, load, point, results)) ||
           ovoid_split_step(step_part, model, layout, load, point, results);
}

/* The last call gives up this function's stack, so that a host's thread needs less. */
OVOID_API int ovoid_ladder_climb(const Model *model, const Layout *layout, Load *load, Point *point,
                                 Results *results)
{
    if (!model->is_general && load->first <= METHOD_FAST &&
        step_plainly(model, layout, load, point, results))
        return 1;
    return step_or_split(model, layout, load, point, results);
}
