/* The size, the moduli and the backstresses' constants at a temperature, written from the manual in
 * long double. It calls nothing in the kernel. */
#ifndef OVOID_TESTS_ORACLE_LAWS_H
#define OVOID_TESTS_ORACLE_LAWS_H

#include "ovoid.h"

typedef long double Real;

/* `plain` is the constant's own field. */
Real oracle_constant(const OvoidConstants *constants, OvoidConstant constant, int term,
                     double plain, Real temperature);

/* Of backstress i, where the one that distorts comes first. */
Real oracle_c(const OvoidConstants *constants, int i, Real temperature);
int oracle_is_in_curve(const OvoidConstants *constants, int i);
Real oracle_gamma(const OvoidConstants *constants, int i, Real temperature);

Real oracle_young(const OvoidConstants *constants, Real p, Real temperature);
Real oracle_size(const OvoidConstants *constants, Real p, Real rate, Real temperature);

#endif
