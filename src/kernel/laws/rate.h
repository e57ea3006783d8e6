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

typedef struct {
    OvoidRateLaw law;
    OvoidTable ratio;
    int is_logarithmic;
} RateForm;

OVOID_INLINE RateForm rate_form_of(const OvoidConstants *constants)
{
    RateForm form = {constants->rate.law, constants->rate.ratio, constants->logarithmic_ratio};
    return form;
}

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

OVOID_INLINE void rate_begin(RateLaw *rate, const RateForm *form, const Values *values,
                             double temperature)
{
    rate->law = form->law;
    rate->is_logarithmic = form->is_logarithmic;
    rate->constant = values->rate;
    rate->shared = NULL;
    if (form->law == OVOID_RATE_RATIO)
        lookup_begin(&rate->ratio, &form->ratio, temperature);
}

/* r > 0 */
OVOID_API Dynamic ovoid_rate_at(RateLaw *rate, double r);

/* Makes the static size at dp > 0 into the dynamic one. Returns the part of its slope that is due
 * to the rate. */
OVOID_API double ovoid_rate_apply(RateLaw *rate, double dp, Size *size);

/* d k_dynamic / dT at a fixed dp. `size` is k with its slope in T, and `slopes` holds those of the
 * constants. */
OVOID_API double ovoid_rate_by_temperature(RateLaw *rate, const Dynamic *at, const Values *slopes,
                                           Sloped size, double dp);

#endif
