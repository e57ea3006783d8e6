/* A seeded sequence that is the same on every platform (SplitMix64). */
#ifndef OVOID_SUPPORT_RANDOM_H
#define OVOID_SUPPORT_RANDOM_H

#include <math.h>
#include <stdint.h>

typedef struct {
    uint64_t state; /* the seed */
} Random;

/* In (0, 1). */
static inline double random_unit(Random *random)
{
    uint64_t z = random->state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return ((double)((z ^ (z >> 31)) >> 12) + 0.5) * 0x1p-52;
}

static inline double random_between(Random *random, double low, double high)
{
    return low + (high - low) * random_unit(random);
}

static inline double random_log_between(Random *random, double low, double high)
{
    return low * pow(high / low, random_unit(random));
}

/* In [0, count). */
static inline int random_below(Random *random, int count)
{
    return (int)(random_unit(random) * count);
}

static inline double random_normal(Random *random)
{
    double length = sqrt(-2 * log(random_unit(random)));
    return length * cos(6.283185307179586 * random_unit(random));
}

#endif
