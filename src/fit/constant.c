#include "fit/constant.h"

#include "fit/outline.h"
#include "fit/plain_key.h"

#include <math.h>

enum {
    DIGITS = 6
};

/* A bound from here on is only a guard, and shapes no scale. */
static const double FAR_BOUND = 100;

/* A stress of either sign is on a linear scale, where this much of the largest is a large change.
 */
static const double SIGNED_STEP = 0.25;

static const double WIDE = 5; /* a spread that does no more than break ties */

/* Metals of one kind are taken to differ by about this much in the x of their distortion. */
static const double LIKE_SPREAD = 0.25;

static const double NEAR_BOUND = 1e-3; /* of the range, or of the bound if the range is wide */

typedef struct {
    Role role;
    double spread;
} Traits;

static Traits kernel_traits(OvoidConstant which)
{
    switch (which) {
    case OVOID_YOUNG:
        return (Traits){ROLE_ELASTIC, WIDE};
    case OVOID_POISSON:
        return (Traits){ROLE_ELASTIC, 0.5};
    case OVOID_YIELD_STRESS:
    case OVOID_VOCE_Q:
    case OVOID_VOCE_B:
    case OVOID_LINEAR_MODULUS:
    case OVOID_POWER_K:
    case OVOID_POWER_N:
    case OVOID_POWER_OFFSET:
    case OVOID_MELTING_M:
        return (Traits){ROLE_SIZE, WIDE};
    case OVOID_BACKSTRESS_C:
    case OVOID_BACKSTRESS_GAMMA:
    case OVOID_DISTORTION_C:
    case OVOID_DISTORTION_GAMMA:
        return (Traits){ROLE_BACKSTRESS, WIDE};
    case OVOID_RATE_POWER_D: /* it goes with the overstress to the power of n */
        return (Traits){ROLE_ON_REQUEST, 4 * WIDE};
    case OVOID_DROP:
    case OVOID_DROP_B:
    case OVOID_RATE_POWER_N:
    case OVOID_RATE_JOHNSON_COOK_C:
    case OVOID_RATE_JOHNSON_COOK_REFERENCE:
    case OVOID_RATE_NORTON_K:
    case OVOID_RATE_NORTON_N:
        return (Traits){ROLE_ON_REQUEST, WIDE};
    case OVOID_RATIO_22:
    case OVOID_RATIO_33:
    case OVOID_RATIO_12:
    case OVOID_RATIO_13:
    case OVOID_RATIO_23:
        return (Traits){ROLE_ON_REQUEST, 0.2};
    case OVOID_RATIO_11: /* it would only trade against the size */
    case OVOID_MELTING_FROM:
    case OVOID_MELTING_AT:
    case OVOID_ANNEAL_TEMPERATURE:
    case OVOID_HEAT_FRACTION:
    case OVOID_DENSITY:
    case OVOID_SPECIFIC_HEAT:
    case OVOID_CONSTANT_COUNT:
        break;
    }
    return (Traits){ROLE_FIXED, WIDE};
}

static Traits traits_of(const Constant *constant)
{
    switch (constant->kind) {
    case KIND_KERNEL:
        return kernel_traits(constant->which);
    case KIND_RATIO:
        return (Traits){ROLE_ON_REQUEST, WIDE};
    case KIND_ALPHA:
        return (Traits){ROLE_SHAPE, WIDE};
    case KIND_SHARPNESS:
    case KIND_FLATNESS:
        return (Traits){ROLE_SHAPE, 1};
    case KIND_WAVE:
        break;
    }
    return (Traits){ROLE_SHAPE, outline_wave_spread(constant->term % KEY_WAVES)};
}

Role constant_role(const Constant *constant)
{
    return traits_of(constant).role;
}

double constant_spread(const Constant *constant)
{
    return fmin(traits_of(constant).spread, constant->is_like ? LIKE_SPREAD : HUGE_VAL);
}

bool constant_is(const Constant *constant, OvoidConstant which)
{
    return constant->kind == KIND_KERNEL && constant->which == which;
}

bool constant_is_stress(const Constant *constant)
{
    if (constant->kind != KIND_KERNEL)
        return false;
    OvoidUnit unit = ovoid_constant_info(constant->which)->unit;
    return unit == OVOID_UNIT_STRESS || unit == OVOID_UNIT_VISCOUS || unit == OVOID_UNIT_DENSITY;
}

bool constants_are_same(const Constant *a, const Constant *b)
{
    return a->kind == b->kind && a->which == b->which && a->term == b->term;
}

/* Logarithmic above `low`, or a logit if `high` is near; or linear, and cut off at both. */
typedef struct {
    double low, high;
    double step; /* of a linear scale; else 0 */
} Scale;

static Scale scale_of(const Constant *constant)
{
    const OvoidConstantInfo *info = ovoid_constant_info(constant->which);
    switch (constant->kind) {
    case KIND_KERNEL:
        return (Scale){info->low, info->high, info->low < -FAR_BOUND ? SIGNED_STEP : 0};
    case KIND_RATIO:
        return (Scale){1, FAR_BOUND, 0};
    case KIND_ALPHA:
        return (Scale){0, 1, 0};
    case KIND_SHARPNESS:
        return (Scale){PLAIN_KEY_MIN_SHARPNESS, PLAIN_KEY_MAX_SHARPNESS, 1};
    case KIND_FLATNESS:
        return (Scale){0, PLAIN_KEY_MAX_FLATNESS, 1};
    case KIND_WAVE:
        break;
    }
    return (Scale){-FAR_BOUND, FAR_BOUND, 1};
}

static double value_on(Scale scale, double x)
{
    if (scale.step > 0)
        return fmax(scale.low, fmin(x * scale.step, scale.high));
    if (scale.high < FAR_BOUND)
        return scale.low + (scale.high - scale.low) / (1 + exp(-x));
    return fmin(scale.low + exp(x), scale.high);
}

double constant_bound(const Constant *constant)
{
    Scale scale = scale_of(constant);
    if (constant->held || constant_is_stress(constant) || constant->kind == KIND_RATIO)
        return NAN;
    double value = value_on(scale, constant->x);
    bool is_narrow = scale.high < FAR_BOUND;
    for (int end = 0; end < 2; end++) {
        double bound = end ? scale.high : scale.low;
        if (fabs(value - bound) < NEAR_BOUND * (is_narrow ? scale.high - scale.low : fabs(bound)))
            return bound;
    }
    return NAN;
}

double constant_inside(const Constant *constant, double step)
{
    Scale scale = scale_of(constant);
    if (scale.step > 0)
        return fmax(scale.low / scale.step + step,
                    fmin(constant->x, scale.high / scale.step - step));
    return scale.high < FAR_BOUND ? constant->x
                                  : fmin(constant->x, log(scale.high - scale.low) - step);
}

double constant_x(const Constant *constant, double value)
{
    Scale scale = scale_of(constant);
    if (scale.step > 0)
        return value / scale.step;
    return log(value - scale.low) - (scale.high < FAR_BOUND ? log(scale.high - value) : 0);
}

double constant_scale(const Constant *constant, double value, const Survey *survey)
{
    return constant_is_stress(constant) ? survey_scaled(survey, value) : value;
}

double constant_scaled_value(const Constant *constant, const Survey *survey)
{
    if (constant->held)
        return constant_scale(constant, constant->given, survey);
    return value_on(scale_of(constant), constant->x);
}

double constant_value(const Constant *constant, const Survey *survey)
{
    if (constant->held && constant->held != HELD_MEASURED)
        return constant->given;
    double unit = constant_is_stress(constant) ? survey->unit : 1;
    return rounded(constant_scaled_value(constant, survey) * unit, DIGITS);
}
