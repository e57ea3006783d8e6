#include "kernel/laws/rate.h"

#define LARGEST_LOG 120      /* of a power of the rate, so that its products stay finite */
#define LARGEST_LOG_STEP 140 /* from any dp to LEAST_FLOW */

static double bounded_power(double base, double exponent)
{
    return exp(lesser(greater(exponent * log(base), -5 * LARGEST_LOG), LARGEST_LOG));
}

/* A segment that starts at a rate of 0 has no logarithm, and stays linear. */
static Sloped logarithmic_ratio(const Lookup *table, const Segment *segment, double r)
{
    Sloped ratio = {segment->value + segment->slope * (r - segment->low), segment->slope};
    if (segment->low == 0 || segment->slope == 0)
        return ratio;
    double end = segment->rows[table->width * segment->next + COLUMN_ARGUMENT];
    double per_log = segment->slope * (end - segment->low) / log(end / segment->low);
    ratio.value = segment->value + per_log * log(r / segment->low);
    ratio.slope = per_log / r;
    return ratio;
}

static TableValue ratio_at(RateLaw *rate, double r)
{
    Lookup *table = &rate->ratio;
    TableValue at = lookup_at(table, r);
    if (!rate->is_logarithmic)
        return at;
    Sloped below = logarithmic_ratio(table, &table->segment[0], r);
    Sloped above = table->blends ? logarithmic_ratio(table, &table->segment[1], r) : below;
    double share = table->blends ? table->share : 0;
    at.value = below.value + share * (above.value - below.value);
    at.slope = below.slope + share * (above.slope - below.slope);
    at.dvalue_dt = table->blends ? table->dshare_dt * (above.value - below.value) : 0;
    return at;
}

OVOID_INLINE Dynamic dynamic_at(RateLaw *rate, double r)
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
        TableValue ratio = ratio_at(rate, r);
        at.factor = ratio.value;
        at.dfactor_dr = ratio.slope;
        at.low = ratio.low;
        at.high = ratio.high;
        at.exponent = rate->is_logarithmic && ratio.low > 0 ? 0 : 1;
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

OVOID_API double ovoid_constants_dynamic_size(const OvoidConstants *constants, double size,
                                              double rate)
{
    if (rate < 1e-200)
        return size;
    SizeForm form;
    Values values;
    RateLaw law;
    ovoid_size_prepare(&form, &values, constants);
    rate_begin(&law, constants, &values, constants->temperature);
    Dynamic dynamic = dynamic_at(&law, rate);
    return dynamic.factor * size + dynamic.term;
}

OVOID_INLINE Sloped rate_share(const RateLaw *rate, double dp)
{
    const Sloped none = {0, 0};
    return rate->shared ? size_share(rate->shared, dp) : none;
}

OVOID_API void ovoid_rate_apply(RateLaw *rate, double dp, Size *size)
{
    Dynamic dynamic = rate->dynamic = dynamic_at(rate, dp * rate->per_duration);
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
    size->steep.slope = dynamic.factor * size->steep.slope + slope;
    size->steep.bend = dynamic.factor * size->steep.bend + (1 - dynamic.exponent) * slope;
}

OVOID_API double ovoid_rate_invert(const RateLaw *rate, double size, double over, Steepness *steep)
{
    const double *constant = rate->constant;
    double curve = size + (rate->shared ? rate->shared->share * rate->shared->softening.value : 0);
    double r, exponent = 0, growth = constant[0] * curve; /* r times the size's slope in r */
    if (rate->law == OVOID_RATE_RATIO || (rate->law == OVOID_RATE_JOHNSON_COOK && growth <= 0))
        return 0;
    if (rate->law == OVOID_RATE_JOHNSON_COOK) {
        r = constant[1] * exp(lesser(over / growth, LARGEST_LOG));
    } else {
        r = rate->law == OVOID_RATE_POWER ? constant[0] * bounded_power(over / curve, constant[1])
                                          : bounded_power(over / constant[0], constant[1]);
        exponent = 1 / constant[1];
        growth = exponent * over;
    }
    double dp = greater(r / rate->per_duration, LEAST_FLOW);
    steep->slope = growth / dp;
    steep->bend = (1 - exponent) * steep->slope;
    return dp;
}

OVOID_API double ovoid_rate_far_dp(double dp, Steepness steep, double distance, double stiffness,
                                   double shear)
{
    double change = distance / stiffness, power = greater(1 - steep.bend / stiffness, 1e-3);
    double log_step = log(greater(1 + power * change / dp, 1e-3)) / power;
    double next = dp * exp(greater(lesser(log_step, LARGEST_LOG_STEP), -LARGEST_LOG_STEP));
    /* The steep part only grows, so the rest of the stiffness bounds the step. */
    double rest = greater(stiffness - steep.slope, 0.3 * shear);
    return greater(lesser(next, dp + greater(distance / rest, change)), LEAST_FLOW);
}

/* Of factor `size` + term, where `slope` holds the derivatives of the two constants. */
static double law_by_temperature(RateLaw *rate, const double slope[2], double size, double r)
{
    const Dynamic *at = &rate->dynamic;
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
        return size * ratio_at(rate, r).dvalue_dt;
    case OVOID_RATE_NORTON:
        return slope[0] * bounded_power(r, at->exponent) -
               slope[1] * at->dterm_dr * r * at->exponent * log(r);
    }
    return 0;
}

OVOID_API double ovoid_rate_by_temperature(RateLaw *rate, const Values *slopes, double dsize_dt,
                                           double dp)
{
    double dshare_dt = rate->shared ? ovoid_share_by_temperature(rate->shared, slopes, dp) : 0;
    return rate->dynamic.factor * (dsize_dt + dshare_dt) - dshare_dt +
           law_by_temperature(rate, slopes->rate, rate->static_size + rate_share(rate, dp).value,
                              dp * rate->per_duration);
}
