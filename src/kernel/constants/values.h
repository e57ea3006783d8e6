/* The constants that may depend on temperature, as they stand at one temperature. */
#ifndef OVOID_KERNEL_VALUES_H
#define OVOID_KERNEL_VALUES_H

#include "kernel/portable.h"
#include "ovoid.h"

#define MOST_BACKSTRESSES (OVOID_MAX_BACKSTRESSES + 1)

/* Nothing but doubles, so that an index names any of them. */
typedef struct {
    double young, poisson, drop, drop_b;
    double yield_stress, linear_modulus, specific_heat;
    double rate[2];                                /* as in the law's block of PROPS */
    OvoidBackstress backstress[MOST_BACKSTRESSES]; /* the one that distorts comes first */
    OvoidVoceTerm voce[OVOID_MAX_VOCE_TERMS];
    OvoidPowerTerm power[OVOID_MAX_POWER_TERMS];
} Values;

OVOID_INLINE double *values_place(Values *values, int index)
{
    return (double *)(void *)values + index;
}

/* Where Values keeps a term of a constant that may vary. */
OVOID_API int ovoid_values_index(const OvoidConstants *constants, OvoidConstant constant, int term);

typedef struct {
    double value, slope;
} Sloped;

/* The straight piece of a curve from `low` up to `high`. It has its `value` at `origin`. */
typedef struct {
    double low, high, origin, value, slope;
} CurvePiece;

/* At one of the curve's own temperatures, it is the piece above. */
OVOID_INLINE CurvePiece curve_piece(const OvoidCurve *curve, double temperature)
{
    const double *grid = curve->temperature, *value = curve->value;
    int i = 0, last = curve->count - 1;
    if (!(temperature >= grid[0] && temperature < grid[last])) {
        int is_above = temperature >= grid[last];
        CurvePiece level = {is_above ? grid[last] : -1e100, is_above ? 1e100 : grid[0], 0,
                            value[is_above ? last : 0], 0};
        return level;
    }
    while (i + 1 < last && grid[i + 1] <= temperature)
        i++;
    CurvePiece piece = {grid[i], grid[i + 1], grid[i], value[i],
                        (value[i + 1] - value[i]) / (grid[i + 1] - grid[i])};
    return piece;
}

OVOID_INLINE double piece_at(const CurvePiece *piece, double temperature)
{
    return piece->value + piece->slope * (temperature - piece->origin);
}

OVOID_INLINE Sloped curve_at(const OvoidCurve *curve, double temperature)
{
    CurvePiece piece = curve_piece(curve, temperature);
    Sloped at = {piece_at(&piece, temperature), piece.slope};
    return at;
}

#endif
