/* The dynamic size, which takes the place of the static size k at a plastic strain rate r. Every
 * law has the form
 *
 *     k_dynamic = factor(r) (k + S) - S + term(r)
 *
 * S is the share of the backstresses that are in the tensile curve, so the law scales that curve.
 */
#ifndef OVOID_KERNEL_RATE_H
#define OVOID_KERNEL_RATE_H

#include "kernel/laws/size.h"

/* A step that would flow less is elastic. A law of rate with a high exponent can ask for that. */
#define LEAST_FLOW 1e-60

typedef struct {
    double factor, term;
    double dfactor_dr, dterm_dr;
    double low, high; /* the kinks on either side, in r */
    double exponent;  /* between them it grows as r to this power; 0 stands for ln r */
} Dynamic;

typedef struct {
    OvoidRateLaw law;
    const double *constant; /* its two, as in PROPS */
    const SizeLaw *shared;  /* which gives S; NULL if that is zero */
    Lookup ratio;
    int is_logarithmic;
    double per_duration; /* of the step; 0 if it takes no time */
    Dynamic dynamic;     /* these two are of the last ovoid_rate_apply */
    double static_size;
} RateLaw;

OVOID_INLINE void rate_begin(RateLaw *rate, const OvoidConstants *constants, const Values *values,
                             double temperature)
{
    rate->law = constants->rate.law;
    rate->is_logarithmic = constants->logarithmic_ratio;
    rate->constant = values->rate;
    if (constants->rate.law == OVOID_RATE_RATIO)
        lookup_begin(&rate->ratio, &constants->rate.ratio, temperature);
}

/* Makes the static size at dp > 0 into the dynamic one. */
OVOID_API void ovoid_rate_apply(RateLaw *rate, double dp, Size *size);

/* The dp whose rate adds `over` > 0 to the static size at dp = 0. It is 0 for a table of ratios. */
OVOID_API double ovoid_rate_invert(const RateLaw *rate, double size, double over, Steepness *steep);

OVOID_API double ovoid_rate_far_dp(double dp, Steepness steep, double distance, double stiffness,
                                   double shear);

/* The dp that removes a distance from the surface, whose slope in dp is -`stiffness`. This is
 * Newton's method in the power of dp in which the distance is most nearly linear. That is exact
 * where a law of rate or a power term is all of the stiffness, and dp may then be 1e-30. */
OVOID_INLINE double next_dp(double dp, Steepness steep, double distance, double stiffness,
                            double shear)
{
    double per_stiffness = 1 / stiffness, change = distance * per_stiffness;
    if (steep.bend == 0)
        return greater(dp + change, greater(0.01 * dp, LEAST_FLOW));
    if (fabs(change) >= 0.1 * dp)
        return ovoid_rate_far_dp(dp, steep, distance, stiffness, shear);
    double bend = lesser(steep.bend * per_stiffness, 1), relative = change / dp;
    return dp + change * (1 + bend * relative * (0.5 + (2 * bend - 1) * (1. / 6) * relative));
}

/* d k_dynamic / dT at the dp of the last ovoid_rate_apply, from dk/dT and the constants' `slopes`.
 */
OVOID_API double ovoid_rate_by_temperature(RateLaw *rate, const Values *slopes, double dsize_dt,
                                           double dp);

#endif
