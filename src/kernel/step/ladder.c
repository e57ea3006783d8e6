/* Every method, from the cheapest to the last resort. A step takes the first that succeeds.
 *
 *     method     applies to
 *     elastic    a trial stress within the surface
 *     small      any material in Explicit, if the step is below 4 % of the yield strain
 *     fast       an isotropic material with a steady modulus, unless a free strain moves n0
 *     general    any step; by Newton's method, then within a bracket, then at the other order
 *     split      what is left, in parts. A part may find its free strains round a solid's step
 *     cutback    what is left then: the caller reports OVOID_NOT_CONVERGED
 */
#include "kernel/step/ladder.h"

#include "kernel/return/fast/plain.h"
#include "kernel/return/general/problem.h"

/* A plain material needs none of the general map's preparation for the first three. */
OVOID_INLINE int step_plainly(const Model *model, const Layout *layout, Load *load, Point *point,
                              double *tangent)
{
    PlainStep step;
    return plain_begin(model, layout, load, point, &step) &&
           (!step.yields || (load->first == METHOD_SMALL && plain_small(layout, &step)) ||
            plain_newton(layout, &step)) &&
           plain_end(layout, &step, load, point, tangent);
}

OVOID_NEVER_INLINE static int step_generally(const Model *model, const Layout *layout, Load *load,
                                             Point *point, Results *results)
{
    GeneralStep step;
    if (!ovoid_general_begin(model, layout, load, point, results->tangent != NULL, &step))
        return 0;
    Method first = model->is_general ? load->first : METHOD_GENERAL;
    int solved = !step.yields ? ovoid_general_elastic(&step, results)
                              : (first == METHOD_SMALL && ovoid_general_small(&step, layout)) ||
                                    (first <= METHOD_FAST &&
                                     ovoid_general_isotropic(&step, layout, results)) ||
                                    ovoid_general_newton(&step, results);
    return solved && ovoid_general_end(&step, load, point, results);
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
        step_plainly(model, layout, load, point, results->tangent))
        return 1;
    return step_or_split(model, layout, load, point, results);
}
