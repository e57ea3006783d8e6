/* Functions of one number. Each series is exact to rounding in its range. The remainders are there
 * for their digits, and the others for their speed: docs/developing.md has what each one saves. */
#ifndef OVOID_KERNEL_SCALAR_H
#define OVOID_KERNEL_SCALAR_H

#include "kernel/math/pair.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#define OVOID_PI 3.14159265358979323846
#define OVOID_DEGREE (OVOID_PI / 180)

OVOID_INLINE double lesser(double a, double b)
{
    return a < b ? a : b;
}

OVOID_INLINE double greater(double a, double b)
{
    return a > b ? a : b;
}

/* 1 / sqrt(x). The root and the division run side by side. */
OVOID_INLINE double inverse_sqrt(double x)
{
    return sqrt(x) * (1 / x);
}

OVOID_INLINE uint64_t bits_of(const double *value)
{
    uint64_t bits;
    memcpy(&bits, value, sizeof bits);
    return bits;
}

/* Whether every value is finite and below 2^100, about 1e30, so that no product of a few of them
 * overflows. It reads the bits, because comparing a NaN fires a host's floating-point trap. */
OVOID_INLINE int all_moderate(const double *values, int count)
{
    const uint64_t sign = (uint64_t)1 << 63, limit = (uint64_t)(1023 + 100) << 52;
    uint64_t carry = 0;
    for (int i = 0; i < count; i++)
        carry |= (bits_of(values + i) & ~sign) + (sign - limit);
    return !(carry & sign);
}

/* c0 + c1 x + c2 x^2 + c3 x^3, grouped so that the two halves are computed side by side. */
OVOID_INLINE double cubic(double x, double c0, double c1, double c2, double c3)
{
    return (c0 + c1 * x) + (x * x) * (c2 + c3 * x);
}

/* (exp(x) - 1) / x */
OVOID_INLINE double exp_quotient(double x)
{
    if (OVOID_RARELY(x * x > 0.11 * 0.11))
        return expm1(x) / x;
    double x4 = (x * x) * (x * x);
    return cubic(x, 1, 1. / 2, 1. / 6, 1. / 24) +
           x4 * (cubic(x, 1. / 120, 1. / 720, 1. / 5040, 1. / 40320) + x4 * (1. / 362880));
}

typedef struct {
    double cosine, sine;
} Angle;

OVOID_INLINE Angle angle_of(double x)
{
    /* cos x and sin(x) / x, in powers of x^2 */
    static const Pair terms[] = {{1, 1},
                                 {-1. / 2, -1. / 6},
                                 {1. / 24, 1. / 120},
                                 {-1. / 720, -1. / 5040},
                                 {1. / 40320, 1. / 362880},
                                 {-1. / 3628800, -1. / 39916800},
                                 {1. / 479001600, 1. / 6227020800.},
                                 {-1. / 87178291200., -1. / 1307674368000.}};
    Angle angle;
    double y = x * x;
    if (OVOID_RARELY(y > 0.75 * 0.75)) {
        angle.cosine = cos(x);
        angle.sine = sin(x);
        return angle;
    }
    Pair sums = pair_polynomial(terms, 8, y);
    angle.cosine = PAIR_FIRST(sums);
    angle.sine = x * PAIR_SECOND(sums);
    return angle;
}

/* (tan(x) - x) / x^3 */
OVOID_INLINE double tan_remainder(double x)
{
    static const Pair terms[] = {
        {1. / 3, 2. / 15}, {17. / 315, 62. / 2835}, {1382. / 155925, 21844. / 6081075}};
    return OVOID_RARELY(x * x > 0.006) ? (tan(x) - x) / (x * x * x) : polynomial(terms, 3, x * x);
}

/* (atanh(x) - x) / x^3 */
OVOID_INLINE double atanh_remainder(double x)
{
    static const Pair terms[] = {{1. / 3, 1. / 5}, {1. / 7, 1. / 9}, {1. / 11, 1. / 13}};
    return OVOID_RARELY(x * x > 0.004) ? (atanh(x) - x) / (x * x * x) : polynomial(terms, 3, x * x);
}

#endif
