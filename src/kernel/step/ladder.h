/* A step by the cheapest method that serves, and the two last resorts. */
#ifndef OVOID_KERNEL_LADDER_H
#define OVOID_KERNEL_LADDER_H

#include "kernel/laws/point.h"
#include "kernel/return/layout.h"

/* Advances `point`, and fills in the load's free strains. Returns 0 if it fails. */
typedef int StepMethod(const Model *model, const Layout *layout, Load *load, Point *point,
                       Results *results);

/* The whole ladder. A failure spoils the point and the strains. */
OVOID_API StepMethod ovoid_ladder_climb;

/* Finds the free strains round a solid's steps, which `method` takes. It gives no derivatives. A
 * failure spoils the free strains. */
OVOID_API int ovoid_step_as_solid(StepMethod *method, const Model *model, const Layout *layout,
                                  Load *load, Point *point, Results *results);

/* Takes a step in parts. `method` has to leave the point alone if it fails. */
OVOID_API int ovoid_split_step(StepMethod *method, const Model *model, const Layout *layout,
                               Load *load, Point *point, Results *results);

#endif
