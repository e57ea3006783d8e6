#include "records/gauge.h"

#include <math.h>

/* In MPa. Magnesium has 45,000, and only a few refractory metals and beryllium are above. */
static const double LEAST_MODULUS = 40e3, MOST_MODULUS = 250e3;
static const double STEEL_MODULUS = 185e3; /* the least, which leaves little room for a machine */

/* The elastic strain up to the proof stress. A metal that is below the least modulus, as lead or
 * hot steel is, is also weak. */
static const double SHORT_RANGE = 0.003, LEAST_HOT_MODULUS = 5e3;
static const double LONG_RANGE = 0.005;    /* which most steels and alloys stay below */
static const double LONGEST_RANGE = 0.013; /* titanium has 0.01 */

/* The chord of unloading over the first slope. In metals it falls to about 0.75. */
static const double STIFFEST_UNLOADING = 1.1, SOFTEST_UNLOADING = 0.65;

static const double MOST_BEND = 0.04, MOST_ERROR = 0.03; /* of the slope */

bool gauge_allows(const Gauge *gauge, double slope)
{
    double modulus = slope * gauge->megapascals;
    return modulus == 0 || (modulus > LEAST_MODULUS && modulus < MOST_MODULUS);
}

static SlopeDoubt doubt_size(const Gauge *gauge, Slopes slopes)
{
    double modulus = slopes.slope * gauge->megapascals, range = slopes.proof / slopes.slope;
    if (gauge->is_crosshead || gauge->has_better_rival)
        return SLOPE_OF_MACHINE;
    if (modulus > MOST_MODULUS)
        return SLOPE_TOO_HIGH;
    if (modulus > 0 && modulus < LEAST_MODULUS &&
        (gauge->may_be_crosshead || range > SHORT_RANGE || modulus < LEAST_HOT_MODULUS))
        return SLOPE_TOO_LOW;
    if (range > (gauge->may_be_crosshead ? LONG_RANGE : LONGEST_RANGE))
        return SLOPE_LONG_RANGE;
    return gauge->may_be_crosshead && modulus > 0 && modulus < STEEL_MODULUS ? SLOPE_UNKNOWN_SENSOR
                                                                             : SLOPE_SOUND;
}

SlopeDoubt gauge_doubt(const Gauge *gauge, Slopes slopes)
{
    if (gauge->is_corrected)
        return SLOPE_SOUND;
    SlopeDoubt doubt = doubt_size(gauge, slopes);
    double ratio = slopes.unloading / slopes.slope, error = slopes.error / slopes.slope;
    if (doubt)
        return doubt;
    if (ratio > STIFFEST_UNLOADING + 2 * error || ratio < SOFTEST_UNLOADING)
        return SLOPE_UNLIKE_UNLOADING;
    if (slopes.bend > MOST_BEND * slopes.slope)
        return SLOPE_BENT;
    return error > MOST_ERROR ? SLOPE_ROUGH : SLOPE_SOUND;
}
