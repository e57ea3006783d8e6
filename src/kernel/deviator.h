/* A deviator as a five-vector whose length is the von Mises stress:
 *
 *     s = (s11 - (s22 + s33)/2,  sqrt(3)/2 (s22 - s33),  sqrt(3) s12,  sqrt(3) s13,  sqrt(3) s23)
 *
 * Strains are the work-conjugate vectors, so that s = 3G e. */
#ifndef OVOID_KERNEL_DEVIATOR_H
#define OVOID_KERNEL_DEVIATOR_H

#include "portable.h"

#define OVOID_ROOT_3 1.73205080756887729353

/* Where the compiler has vector types, a part holds two components and the sixth is zero. */
#if defined(__GNUC__) && (defined(__SSE2__) || defined(__aarch64__)) && !defined(OVOID_NO_VECTORS)
typedef double DeviatorPart __attribute__((vector_size(16)));
#define DEVIATOR_PARTS 3
#define DEVIATOR_OF(a, b, c, d, e)                                                                 \
    {                                                                                              \
        {                                                                                          \
            {a, b}, {c, d},                                                                        \
            {                                                                                      \
                e, 0                                                                               \
            }                                                                                      \
        }                                                                                          \
    }
#define DEVIATOR_AT(v, i) ((v).part[(i) / 2][(i) % 2])
#define DEVIATOR_PART_SUM(part) ((part)[0] + (part)[1])
#else
typedef double DeviatorPart;
#define DEVIATOR_PARTS 5
#define DEVIATOR_OF(a, b, c, d, e)                                                                 \
    {                                                                                              \
        {                                                                                          \
            a, b, c, d, e                                                                          \
        }                                                                                          \
    }
#define DEVIATOR_AT(v, i) ((v).part[i])
#define DEVIATOR_PART_SUM(part) (part)
#endif

typedef struct {
    DeviatorPart part[DEVIATOR_PARTS];
} Deviator;

OVOID_INLINE Deviator deviator(double a, double b, double c, double d, double e)
{
    Deviator v = DEVIATOR_OF(a, b, c, d, e);
    return v;
}

OVOID_INLINE Deviator zero_deviator(void)
{
    return deviator(0, 0, 0, 0, 0);
}

OVOID_INLINE Deviator add(Deviator a, Deviator b)
{
    OVOID_UNROLL
    for (int i = 0; i < DEVIATOR_PARTS; i++)
        a.part[i] += b.part[i];
    return a;
}

OVOID_INLINE Deviator sub(Deviator a, Deviator b)
{
    OVOID_UNROLL
    for (int i = 0; i < DEVIATOR_PARTS; i++)
        a.part[i] -= b.part[i];
    return a;
}

OVOID_INLINE Deviator scale(double factor, Deviator a)
{
    OVOID_UNROLL
    for (int i = 0; i < DEVIATOR_PARTS; i++)
        a.part[i] *= factor;
    return a;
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

OVOID_INLINE double dot(Deviator a, Deviator b)
{
    DeviatorPart sum = a.part[0] * b.part[0];
    OVOID_UNROLL
    for (int i = 1; i < DEVIATOR_PARTS; i++)
        sum += a.part[i] * b.part[i];
    return DEVIATOR_PART_SUM(sum);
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
    return deviator(s[0] - 0.5 * (s[1] + s[2]), OVOID_ROOT_3 / 2 * (s[1] - s[2]),
                    OVOID_ROOT_3 * s[3], OVOID_ROOT_3 * s[4], OVOID_ROOT_3 * s[5]);
}

OVOID_INLINE Deviator deviator_of_strain(const double e[6])
{
    const double f = 1 / OVOID_ROOT_3;
    return deviator(2. / 3 * (e[0] - 0.5 * (e[1] + e[2])), f * (e[1] - e[2]), f * e[3], f * e[4],
                    f * e[5]);
}

OVOID_INLINE void deviator_to_stress(Deviator v, double mean, double s[6])
{
    double third = 1. / 3 * DEVIATOR_AT(v, 0);
    v = scale(1 / OVOID_ROOT_3, v);
    s[0] = mean + 2 * third;
    s[1] = mean - third + DEVIATOR_AT(v, 1);
    s[2] = mean - third - DEVIATOR_AT(v, 1);
    s[3] = DEVIATOR_AT(v, 2);
    s[4] = DEVIATOR_AT(v, 3);
    s[5] = DEVIATOR_AT(v, 4);
}

OVOID_INLINE void deviator_add_to_strain(Deviator v, double e[6])
{
    double first = DEVIATOR_AT(v, 0);
    v = scale(OVOID_ROOT_3, v);
    e[0] += first;
    e[1] += 0.5 * (DEVIATOR_AT(v, 1) - first);
    e[2] -= 0.5 * (DEVIATOR_AT(v, 1) + first);
    e[3] += DEVIATOR_AT(v, 2);
    e[4] += DEVIATOR_AT(v, 3);
    e[5] += DEVIATOR_AT(v, 4);
}

/* ---- The plane of the distortion: d lies along its backstress, and t across ---- */

typedef struct {
    double d, t;
} Planar;

OVOID_INLINE Planar planar(double d, double t)
{
    Planar v = {d, t};
    return v;
}

OVOID_INLINE double planar_dot(Planar a, Planar b)
{
    return a.d * b.d + a.t * b.t;
}

OVOID_INLINE Planar planar_mix(double x, Planar a, double y, Planar b)
{
    return planar(x * a.d + y * b.d, x * a.t + y * b.t);
}

/* A quarter turn from d towards t. */
OVOID_INLINE Planar planar_turn(Planar a)
{
    return planar(-a.t, a.d);
}

#endif
