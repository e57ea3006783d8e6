/* Hooke's law, its moduli, and their fall with plastic strain. */
#ifndef OVOID_KERNEL_ELASTICITY_H
#define OVOID_KERNEL_ELASTICITY_H

#include "kernel/constants/values.h"
#include "kernel/math/deviator.h"
#include "kernel/math/scalar.h"

OVOID_INLINE OvoidElasticity elasticity_of(double young, double poisson)
{
    OvoidElasticity elasticity = {young, poisson, young / (2 * (1 + poisson)),
                                  young / (3 * (1 - 2 * poisson))};
    return elasticity;
}

/* Column j of K 1 x 1 + 2 `shear` dev. */
OVOID_INLINE Six isotropic_column(double bulk, double shear, int j)
{
    double side = j < 3 ? bulk - 2. / 3 * shear : 0, diagonal = j < 3 ? side + 2 * shear : shear;
    Six column = {{pair_of(j == 0 ? diagonal : side, j == 1 ? diagonal : side),
                   pair_of(j == 2 ? diagonal : side, j == 3 ? diagonal : 0),
                   pair_of(j == 4 ? diagonal : 0, j == 5 ? diagonal : 0)}};
    return column;
}

/* 6 by 6, in column-major order. */
OVOID_INLINE void elastic_tangent(double bulk, double shear, double tangent[36])
{
    OVOID_UNROLL
    for (int j = 0; j < 6; j++)
        six_write(isotropic_column(bulk, shear, j), tangent + 6 * j);
}

/* E(p) / E = 1 - drop (1 - exp(-b p)), and its slope in p. */
OVOID_INLINE Sloped modulus_fraction(double drop, double b, double p)
{
    double left = drop == 0 ? 0 : drop * exp(-b * p);
    Sloped fraction = {1 - drop + left, -b * left};
    return fraction;
}

#endif
