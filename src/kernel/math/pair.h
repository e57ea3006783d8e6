/* Two doubles that are computed together, in one instruction where the compiler has vector types.
 */
#ifndef OVOID_KERNEL_PAIR_H
#define OVOID_KERNEL_PAIR_H

#include "kernel/portable.h"

#if defined(__GNUC__) && (defined(__SSE2__) || defined(__aarch64__)) && !defined(OVOID_NO_VECTORS)

typedef double Pair __attribute__((vector_size(16)));
#define PAIR_FIRST(pair) ((pair)[0])
#define PAIR_SECOND(pair) ((pair)[1])
#define PAIR_OPERATION(a, operation, b) a operation b

#else

typedef struct {
    double first, second;
} Pair;
#define PAIR_FIRST(pair) ((pair).first)
#define PAIR_SECOND(pair) ((pair).second)
#define PAIR_OPERATION(a, operation, b)                                                            \
    pair_of((a).first operation(b).first, (a).second operation(b).second)

#endif

OVOID_INLINE Pair pair_of(double first, double second)
{
    Pair pair = {first, second};
    return pair;
}

OVOID_INLINE Pair pair_add(Pair a, Pair b)
{
    return PAIR_OPERATION(a, +, b);
}

OVOID_INLINE Pair pair_sub(Pair a, Pair b)
{
    return PAIR_OPERATION(a, -, b);
}

OVOID_INLINE Pair pair_multiply(Pair a, Pair b)
{
    return PAIR_OPERATION(a, *, b);
}

OVOID_INLINE Pair pair_scale(double factor, Pair a)
{
    return pair_multiply(pair_of(factor, factor), a);
}

/* Two polynomials in x at once. Terms are taken two by two, which halves the chain of operations.
 */
OVOID_INLINE Pair pair_polynomial(const Pair *terms, int count, double x)
{
    Pair x_1 = pair_of(x, x), x_2 = pair_multiply(x_1, x_1), sum = terms[count - 1];
    if (count % 2 == 0)
        sum = pair_add(terms[count - 2], pair_multiply(x_1, sum));
    OVOID_UNROLL
    for (int i = (count - 1) / 2 * 2 - 2; i >= 0; i -= 2)
        sum =
            pair_add(pair_add(terms[i], pair_multiply(x_1, terms[i + 1])), pair_multiply(x_2, sum));
    return sum;
}

/* One polynomial, whose coefficients are listed two by two: its even and odd parts go together. */
OVOID_INLINE double polynomial(const Pair *terms, int count, double x)
{
    Pair parts = pair_polynomial(terms, count, x * x);
    return PAIR_FIRST(parts) + x * PAIR_SECOND(parts);
}

#endif
