/* The elastic moduli, and their fall with plastic strain. */
#ifndef OVOID_KERNEL_ELASTICITY_H
#define OVOID_KERNEL_ELASTICITY_H

#include "kernel/constants/values.h"
#include "kernel/math/scalar.h"

OVOID_INLINE OvoidElasticity elasticity_of(double young, double poisson)
{
    OvoidElasticity elasticity = {young, poisson, young / (2 * (1 + poisson)),
                                  young / (3 * (1 - 2 * poisson))};
    return elasticity;
}

/* E(p) / E = 1 - drop (1 - exp(-b p)), and its slope in p. */
OVOID_INLINE Sloped modulus_fraction(double drop, double b, double p)
{
    double left = drop == 0 ? 0 : drop * exp(-b * p);
    Sloped fraction = {1 - drop + left, -b * left};
    return fraction;
}

#endif
