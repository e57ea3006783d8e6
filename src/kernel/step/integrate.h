/* An increment in an element's layout: the return map, the strains of its stress-free components,
 * and the fallbacks. */
#ifndef OVOID_KERNEL_INTEGRATE_H
#define OVOID_KERNEL_INTEGRATE_H

#include "kernel/return/layout.h"

/* The last two force a rare path, so that tests reach it. */
typedef enum {
    METHOD_FASTEST,
    METHOD_CHORD, /* first, for a tiny step. It gives no tangent */
    METHOD_BRACKET,
    METHOD_SPLIT
} Method;

/* Advances `point`, fills in the free components of `strain`, and writes the condensed 6 by 6
 * tangent unless that is NULL. Returns 0, with all three spoilt, if it fails. */
OVOID_API int ovoid_integrate(const Model *model, const Layout *layout, Method method,
                              double strain[6], Point *point, double *tangent);

/* One step by the fast return map alone, with no tangent. It leaves the point alone if it fails. */
OVOID_API int ovoid_advance(const Model *model, const Layout *layout, double strain[6],
                            Point *point);

#endif
