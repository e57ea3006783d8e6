/* A deviator as a five-vector whose length is the von Mises stress:
 *
 *     s = (s11 - (s22 + s33)/2,  sqrt(3)/2 (s22 - s33),  sqrt(3) s12,  sqrt(3) s13,  sqrt(3) s23)
 *
 * Strains are the work-conjugate vectors, so that s = 3G e. */
#ifndef OVOID_KERNEL_DEVIATOR_H
#define OVOID_KERNEL_DEVIATOR_H

#include "kernel/math/pair.h"

#include <string.h>

#define OVOID_ROOT_3 1.73205080756887729353

/* A zero pads it before the shears, so that they pair up as in a host's six components. */
typedef struct {
    Pair direct, s12, s13_s23;
} Deviator;

OVOID_INLINE Deviator deviator_of_pairs(Pair direct, Pair s12, Pair s13_s23)
{
    Deviator v = {direct, s12, s13_s23};
    return v;
}

OVOID_INLINE double component(Deviator v, int i)
{
    return i < 2    ? (i == 0 ? PAIR_FIRST(v.direct) : PAIR_SECOND(v.direct))
           : i == 2 ? PAIR_SECOND(v.s12)
                    : (i == 3 ? PAIR_FIRST(v.s13_s23) : PAIR_SECOND(v.s13_s23));
}

OVOID_INLINE Deviator deviator_of(double a, double b, double c, double d, double e)
{
    return deviator_of_pairs(pair_of(a, b), pair_of(0, c), pair_of(d, e));
}

OVOID_INLINE Deviator zero_deviator(void)
{
    return deviator_of(0, 0, 0, 0, 0);
}

OVOID_INLINE Deviator add(Deviator a, Deviator b)
{
    return deviator_of_pairs(pair_add(a.direct, b.direct), pair_add(a.s12, b.s12),
                             pair_add(a.s13_s23, b.s13_s23));
}

OVOID_INLINE Deviator sub(Deviator a, Deviator b)
{
    return deviator_of_pairs(pair_sub(a.direct, b.direct), pair_sub(a.s12, b.s12),
                             pair_sub(a.s13_s23, b.s13_s23));
}

OVOID_INLINE Deviator scale(double factor, Deviator a)
{
    return deviator_of_pairs(pair_scale(factor, a.direct), pair_scale(factor, a.s12),
                             pair_scale(factor, a.s13_s23));
}

/* a + factor b */
OVOID_INLINE Deviator add_scaled(Deviator a, double factor, Deviator b)
{
    return add(a, scale(factor, b));
}

/* x a + y b */
OVOID_INLINE Deviator mix(double x, Deviator a, double y, Deviator b)
{
    return add(scale(x, a), scale(y, b));
}

/* Component by component. */
OVOID_INLINE Deviator times(Deviator a, Deviator b)
{
    return deviator_of_pairs(pair_multiply(a.direct, b.direct), pair_multiply(a.s12, b.s12),
                             pair_multiply(a.s13_s23, b.s13_s23));
}

/* value + factor a, in every component */
OVOID_INLINE Deviator offset_scaled(double value, double factor, Deviator a)
{
    Pair all = pair_of(value, value);
    return add_scaled(deviator_of_pairs(all, all, all), factor, a);
}

OVOID_INLINE Deviator inverse_of(Deviator a)
{
    Pair one = pair_of(1, 1);
    return deviator_of_pairs(PAIR_OPERATION(one, /, a.direct), PAIR_OPERATION(one, /, a.s12),
                             PAIR_OPERATION(one, /, a.s13_s23));
}

OVOID_INLINE double dot(Deviator a, Deviator b)
{
    Pair sum = pair_add(pair_add(pair_multiply(a.direct, b.direct), pair_multiply(a.s12, b.s12)),
                        pair_multiply(a.s13_s23, b.s13_s23));
    return PAIR_FIRST(sum) + PAIR_SECOND(sum);
}

OVOID_INLINE double square(Deviator a)
{
    return dot(a, a);
}

/* ---- To and from the six components 11 22 33 12 13 23 ---- */

OVOID_INLINE double trace_of(const double t[6])
{
    return t[0] + t[1] + t[2];
}

OVOID_INLINE Deviator deviator_of_stress(const double s[6])
{
    return deviator_of_pairs(pair_of(s[0] - 0.5 * (s[1] + s[2]), OVOID_ROOT_3 / 2 * (s[1] - s[2])),
                             pair_of(0, OVOID_ROOT_3 * s[3]),
                             pair_scale(OVOID_ROOT_3, pair_of(s[4], s[5])));
}

OVOID_INLINE Deviator deviator_of_strain(const double e[6])
{
    const double f = 1 / OVOID_ROOT_3;
    return deviator_of_pairs(pair_of(2. / 3 * (e[0] - 0.5 * (e[1] + e[2])), f * (e[1] - e[2])),
                             pair_of(0, f * e[3]), pair_scale(f, pair_of(e[4], e[5])));
}

OVOID_INLINE Deviator unit_strain(int component)
{
    double strain[6] = {0, 0, 0, 0, 0, 0};
    strain[component] = 1;
    return deviator_of_strain(strain);
}

/* Six components: 11 22, 33 12, 13 23. */
typedef struct {
    Pair pair[3];
} Six;

/* `along` and `across` weigh the two direct parts in component 22. */
OVOID_INLINE Six six_of(Deviator v, double along, double across, double shear)
{
    double first = along * PAIR_FIRST(v.direct), second = across * PAIR_SECOND(v.direct);
    Six six = {{pair_of(-2 * first, first + second),
                pair_of(first - second, shear * PAIR_SECOND(v.s12)), pair_scale(shear, v.s13_s23)}};
    return six;
}

OVOID_INLINE Six stress_of(Deviator v)
{
    return six_of(v, -1. / 3, 1 / OVOID_ROOT_3, 1 / OVOID_ROOT_3);
}

OVOID_INLINE Six strain_of(Deviator v)
{
    return six_of(v, -0.5, OVOID_ROOT_3 / 2, OVOID_ROOT_3);
}

/* A hydrostatic stress. */
OVOID_INLINE Six mean_of(double mean)
{
    Six six = {{pair_of(mean, mean), pair_of(mean, 0), pair_of(0, 0)}};
    return six;
}

OVOID_INLINE Six six_add_scaled(Six a, double factor, Six b)
{
    OVOID_UNROLL
    for (int i = 0; i < 3; i++)
        a.pair[i] = pair_add(a.pair[i], pair_scale(factor, b.pair[i]));
    return a;
}

OVOID_INLINE double six_at(Six six, int i)
{
    return i % 2 ? PAIR_SECOND(six.pair[i / 2]) : PAIR_FIRST(six.pair[i / 2]);
}

OVOID_INLINE Six six_read(const double values[6])
{
    Six six = {{pair_of(values[0], values[1]), pair_of(values[2], values[3]),
                pair_of(values[4], values[5])}};
    return six;
}

OVOID_INLINE void six_write(Six six, double values[6])
{
    OVOID_UNROLL
    for (int i = 0; i < 3; i++)
        memcpy(values + 2 * i, &six.pair[i], sizeof(Pair));
}

OVOID_INLINE void deviator_to_stress(Deviator v, double mean, double s[6])
{
    six_write(six_add_scaled(stress_of(v), 1, mean_of(mean)), s);
}

#endif
