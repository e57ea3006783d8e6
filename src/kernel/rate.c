#include "rate.h"

#define LARGEST_LOG 120 /* of a power of the rate, so that its products stay finite */

static double bounded_power(double base, double exponent)
{
    return exp(lesser(greater(exponent * log(base), -5 * LARGEST_LOG), LARGEST_LOG));
}

OVOID_API Dynamic ovoid_rate_at(RateLaw *rate, double r)
{
    const double *constant = rate->constant;
    Dynamic at = {1, 0, 0, 0, 0, NO_KINK, 1};
    switch (rate->law) {
    case OVOID_RATE_NONE:
        break;
    case OVOID_RATE_POWER: {
        at.exponent = 1 / constant[1];
        double power = bounded_power(r / constant[0], at.exponent);
        at.factor += power;
        at.dfactor_dr = power * (at.exponent / r);
        break;
    }
    case OVOID_RATE_JOHNSON_COOK:
        if (r < constant[1]) {
            at.high = constant[1];
            break;
        }
        at.low = constant[1];
        at.factor += constant[0] * log(r / constant[1]);
        at.dfactor_dr = constant[0] / r;
        at.exponent = 0;
        break;
    case OVOID_RATE_RATIO: {
        TableValue ratio = lookup_at(&rate->ratio, r);
        at.factor = ratio.value;
        at.dfactor_dr = ratio.slope;
        at.low = ratio.low;
        at.high = ratio.high;
        break;
    }
    case OVOID_RATE_NORTON:
        at.exponent = 1 / constant[1];
        at.term = constant[0] * bounded_power(r, at.exponent);
        at.dterm_dr = at.term * (at.exponent / r);
        break;
    }
    return at;
}

OVOID_INLINE Sloped rate_share(const RateLaw *rate, double dp)
{
    const Sloped none = {0, 0};
    return rate->shared ? size_share(rate->shared, dp) : none;
}

OVOID_API double ovoid_rate_apply(RateLaw *rate, double dp, Size *size)
{
    Dynamic dynamic = rate->dynamic = ovoid_rate_at(rate, dp * rate->per_duration);
    Sloped share = rate_share(rate, dp);
    double slope =
        (dynamic.dfactor_dr * (size->value + share.value) + dynamic.dterm_dr) * rate->per_duration;
    double duration = 1 / rate->per_duration;
    rate->static_size = size->value;
    size->value = dynamic.factor * size->value + (dynamic.factor - 1) * share.value + dynamic.term;
    size->slope = dynamic.factor * size->slope + (dynamic.factor - 1) * share.slope + slope;
    size->low = greater(size->low, dynamic.low * duration);
    size->high = lesser(size->high, dynamic.high * duration);
    if (dynamic.exponent != 1)
        size->base = lesser(size->base, dp);
    return slope;
}

/* Of factor `size` + term, where `slope` holds the derivatives of the two constants. */
static double law_by_temperature(RateLaw *rate, const Dynamic *at, const double slope[2],
                                 double size, double r)
{
    const double *constant = rate->constant;
    switch (rate->law) {
    case OVOID_RATE_NONE:
        break;
    case OVOID_RATE_POWER:
        return -size * at->dfactor_dr * r *
               (slope[0] / constant[0] + slope[1] * at->exponent * log(r / constant[0]));
    case OVOID_RATE_JOHNSON_COOK:
        if (r >= constant[1])
            return size * (slope[0] * log(r / constant[1]) - constant[0] * slope[1] / constant[1]);
        break;
    case OVOID_RATE_RATIO:
        return size * lookup_at(&rate->ratio, r).dvalue_dt;
    case OVOID_RATE_NORTON:
        return slope[0] * bounded_power(r, at->exponent) -
               slope[1] * at->dterm_dr * r * at->exponent * log(r);
    }
    return 0;
}

OVOID_API double ovoid_rate_by_temperature(RateLaw *rate, const Dynamic *at, const Values *slopes,
                                           Sloped size, double dp)
{
    double dshare_dt = rate->shared ? ovoid_share_by_temperature(rate->shared, slopes, dp) : 0;
    return at->factor * size.slope + (at->factor - 1) * dshare_dt +
           law_by_temperature(rate, at, slopes->rate, size.value + rate_share(rate, dp).value,
                              dp * rate->per_duration);
}
