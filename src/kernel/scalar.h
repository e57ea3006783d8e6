/* Functions of one number. Each series is exact to rounding in its range, and takes a fraction of
 * the time of the libm call that serves outside it. */
#ifndef OVOID_KERNEL_SCALAR_H
#define OVOID_KERNEL_SCALAR_H

#include "portable.h"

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

/* Whether every value is finite and below 2^100, about 1e30, so that no product of a few of them
 * overflows. It reads the bits, because comparing a NaN fires a host's floating-point trap. */
OVOID_INLINE int all_moderate(const double *values, int count)
{
    const uint64_t sign = (uint64_t)1 << 63, limit = (uint64_t)(1023 + 100) << 52;
    uint64_t carry = 0;
    for (int i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, values + i, sizeof bits);
        carry |= (bits & ~sign) + (sign - limit);
    }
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
    if (fabs(x) > 0.125)
        return expm1(x) / x;
    double x4 = (x * x) * (x * x);
    return cubic(x, 1, 1. / 2, 1. / 6, 1. / 24) +
           x4 * cubic(x, 1. / 120, 1. / 720, 1. / 5040, 1. / 40320) +
           (x4 * x4) * (1. / 362880 + x * (1. / 3628800));
}

typedef struct {
    double cosine, sine;
} Angle;

OVOID_INLINE Angle angle_of(double x)
{
    Angle angle;
    if (fabs(x) > 0.75) {
        angle.cosine = cos(x);
        angle.sine = sin(x);
        return angle;
    }
    double y = x * x, y4 = (y * y) * (y * y);
    angle.cosine = cubic(y, 1, -1. / 2, 1. / 24, -1. / 720) +
                   y4 * cubic(y, 1. / 40320, -1. / 3628800, 1. / 479001600, -1. / 87178291200.);
    angle.sine =
        x * cubic(y, 1, -1. / 6, 1. / 120, -1. / 5040) +
        (x * y4) * cubic(y, 1. / 362880, -1. / 39916800, 1. / 6227020800., -1. / 1307674368000.);
    return angle;
}

/* asin(x), only for |x| up to sin(7.5 degrees) */
OVOID_INLINE double small_arcsine(double x)
{
    double y = x * x, y4 = (y * y) * (y * y);
    return x * cubic(y, 1, 1. / 6, 3. / 40, 5. / 112) +
           (x * y4) * cubic(y, 35. / 1152, 63. / 2816, 231. / 13312, 143. / 10240);
}

/* (tan(x) - x) / x^3 */
OVOID_INLINE double tan_remainder(double x)
{
    double y = x * x;
    if (y > 0.006)
        return (tan(x) - x) / (x * y);
    return cubic(y, 1. / 3, 2. / 15, 17. / 315, 62. / 2835) +
           (y * y) * (y * y) * (1382. / 155925 + y * (21844. / 6081075));
}

/* (atanh(x) - x) / x^3 */
OVOID_INLINE double atanh_remainder(double x)
{
    double y = x * x;
    if (y > 0.004)
        return (atanh(x) - x) / (x * y);
    return cubic(y, 1. / 3, 1. / 5, 1. / 7, 1. / 9) + (y * y) * (y * y) * (1. / 11 + y * (1. / 13));
}

#endif
