/* The root of a function of one number, within a bracket. */
#ifndef OVOID_KERNEL_ROOTS_H
#define OVOID_KERNEL_ROOTS_H

#include "kernel/math/scalar.h"
#include "ovoid.h"

#define ROOT_TOLERANCE 1e-12 /* of a residual: Newton's method then adds the last digits */

typedef double RootFunction(void *search, double unknown);

/* Chandrupatla's method: inverse quadratic interpolation where that is safe, else bisection. The
 * residuals at `a` and `b` differ in sign. The last evaluation is at the root that is returned. */
OVOID_API double ovoid_find_root(RootFunction *residual, void *search, double a, double at_a,
                                 double b, double at_b);

#endif
