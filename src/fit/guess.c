#include "fit/guess.h"

#include <math.h>

/* How the RMS stress is shared out. */
static const double YIELD_SHARE[] = {0.4, 0.8};
static const double VOCE_SHARE[] = {-0.1, 0.3};
static const double POWER_SHARE[] = {0.2, 0.8};
static const double BACKSTRESS_SHARE[] = {0.2, 0.6};
static const double VISCOUS_SHARE[] = {0.05, 0.45};

/* The fastest rate worth trying saturates within this many elastic strains. */
static const double FASTEST_SATURATION = 0.7;

/* A saturation that takes the whole of a test is this much faster than the slowest worth trying. */
static const double SLOWEST_FRACTION = 0.2;

static const double POWER_N[] = {0.1, 0.6}, POWER_OFFSET[] = {0.001, 0.02};
static const double DROP[] = {0.05, 0.25}, DROP_B[] = {10, 110};
static const double RATE_N[] = {2, 10}, JOHNSON_COOK_C[] = {0.005, 0.045};

static const double SHARPNESS[] = {-0.6, 0.8}, FLATNESS[] = {0.1, 0.9};
static const double PLAIN_WAVES[OUTLINE_PLAIN_WAVES][2] = {{-0.5, 0.5}, {0, 1.2}};

typedef struct {
    const Unknowns *unknowns;
    const Survey *survey;
    double fraction; /* the place in the plausible range */
} Guess;

static double between(const double range[2], double fraction)
{
    return range[0] + (range[1] - range[0]) * fraction;
}

static double share(const Guess *guess, const double range[2], int terms)
{
    return guess->survey->stress * between(range, guess->fraction) / terms;
}

/* Of a constant that comes later in the list, and so has been guessed. */
static double partner(const Guess *guess, OvoidConstant which, int term)
{
    return constant_scaled_value(unknowns_find(guess->unknowns, which, term), guess->survey);
}

/* Term `index` of `count` takes its own band of the rates that the tests could show. */
static double saturation_rate(const Guess *guess, double strain, int index, int count)
{
    double fastest = guess->survey->young / (FASTEST_SATURATION * guess->survey->stress);
    double slowest = fmin(SLOWEST_FRACTION / strain, fastest);
    return slowest * pow(fastest / slowest, (index + guess->fraction) / count);
}

/* How much of the yield stress the held Voce terms take away. */
static double held_softening(const Guess *guess)
{
    double sum = 0;
    for (int j = 0; j < guess->unknowns->count; j++) {
        const Constant *constant = &guess->unknowns->constant[j];
        if (constant_is(constant, OVOID_VOCE_Q) && constant->held)
            sum += fmax(-constant_scaled_value(constant, guess->survey), 0);
    }
    return sum;
}

static double backstress_modulus(const Guess *guess, double gamma)
{
    return fmax(gamma, SLOWEST_FRACTION / guess->survey->strain_reach) *
           share(guess, BACKSTRESS_SHARE, backstress_total(&guess->unknowns->plan->frame));
}

/* In the survey's unit. */
static double plausible(const Guess *guess, OvoidConstant which, int term)
{
    const Survey *survey = guess->survey;
    const OvoidConstants *frame = &guess->unknowns->plan->frame;
    double fraction = guess->fraction;
    double fastest = survey->rates.value[survey->rates.count > 0 ? survey->rates.count - 1 : 0];
    switch (which) {
    case OVOID_YOUNG:
        return survey->young;
    case OVOID_POISSON:
        return USUAL_POISSON;
    case OVOID_YIELD_STRESS:
        return share(guess, YIELD_SHARE, 1) + held_softening(guess);
    case OVOID_VOCE_Q:
        return share(guess, VOCE_SHARE, frame->voce_count);
    case OVOID_VOCE_B:
        return saturation_rate(guess, survey->travel, term, frame->voce_count);
    case OVOID_LINEAR_MODULUS:
        return share(guess, POWER_SHARE, 1) / survey->travel;
    case OVOID_BACKSTRESS_C:
        return backstress_modulus(guess, partner(guess, OVOID_BACKSTRESS_GAMMA, term));
    case OVOID_DISTORTION_C:
        return backstress_modulus(guess, partner(guess, OVOID_DISTORTION_GAMMA, 0));
    case OVOID_BACKSTRESS_GAMMA:
    case OVOID_DISTORTION_GAMMA:
        term = which == OVOID_DISTORTION_GAMMA ? frame->backstress_count : term;
        return saturation_rate(guess, survey->strain_reach, term, backstress_total(frame));
    case OVOID_POWER_K:
        return share(guess, POWER_SHARE, frame->power_count) /
               pow(survey->travel, partner(guess, OVOID_POWER_N, term));
    case OVOID_POWER_N:
        return between(POWER_N, (term + fraction) / frame->power_count);
    case OVOID_POWER_OFFSET:
        return between(POWER_OFFSET, fraction);
    case OVOID_DROP:
        return between(DROP, fraction);
    case OVOID_DROP_B:
        return between(DROP_B, fraction);
    case OVOID_RATE_POWER_D:
        return fastest /
               pow(between(VISCOUS_SHARE, fraction), partner(guess, OVOID_RATE_POWER_N, 0));
    case OVOID_RATE_NORTON_K:
        return share(guess, VISCOUS_SHARE, 1) /
               pow(fastest, 1 / partner(guess, OVOID_RATE_NORTON_N, 0));
    case OVOID_RATE_POWER_N:
    case OVOID_RATE_NORTON_N:
        return between(RATE_N, fraction);
    case OVOID_RATE_JOHNSON_COOK_C:
        return between(JOHNSON_COOK_C, fraction);
    case OVOID_RATE_JOHNSON_COOK_REFERENCE:
        return survey->rates.value[0];
    case OVOID_RATIO_11:
    case OVOID_RATIO_22:
    case OVOID_RATIO_33:
    case OVOID_RATIO_12:
    case OVOID_RATIO_13:
    case OVOID_RATIO_23:
    case OVOID_MELTING_M:
        return 1;
    case OVOID_MELTING_FROM: /* only a start has these */
    case OVOID_MELTING_AT:
    case OVOID_ANNEAL_TEMPERATURE:
    case OVOID_HEAT_FRACTION:
    case OVOID_DENSITY:
    case OVOID_SPECIFIC_HEAT:
    case OVOID_CONSTANT_COUNT:
        break;
    }
    return 0;
}

/* A shape is expected to be round. */
static double plausible_value(const Guess *guess, const Constant *constant)
{
    if (constant->kind == KIND_KERNEL)
        return plausible(guess, constant->which, constant->term);
    if (constant->kind == KIND_RATIO)
        return 1 + between(VISCOUS_SHARE, guess->fraction) * (constant->term + 1) /
                       guess->survey->rates.count;
    return 0;
}

void guess_first(Unknowns *unknowns, const Survey *survey)
{
    Guess guess = {unknowns, survey, 0.5};
    for (int j = unknowns->count - 1; j >= 0; j--) {
        Constant *constant = &unknowns->constant[j];
        double value = isnan(constant->given) ? plausible_value(&guess, constant)
                                              : constant_scale(constant, constant->given, survey);
        if (!constant->held)
            constant->x = constant->expected = constant_x(constant, value);
        else if (isnan(constant->given)) /* never a stress */
            constant->given = value;
    }
}

/* Makes each key more of an egg than the one before. */
static void scatter_shape(Unknowns *unknowns, Random *random)
{
    double fraction[OUTLINE_PLAIN_WAVES] = {random_unit(random), 0};
    fraction[1] = random_unit(random);
    for (int j = 0; j < unknowns->count; j++) {
        Constant *constant = &unknowns->constant[j];
        int key = constant->kind == KIND_WAVE ? constant->term / KEY_WAVES : constant->term;
        int wave = constant->term % KEY_WAVES;
        double growth = (key + 1.0) / unknowns->plan->frame.key_count;
        if (constant->kind == KIND_SHARPNESS)
            constant->x = growth * between(SHARPNESS, fraction[0]);
        else if (constant->kind == KIND_FLATNESS)
            constant->x = growth * between(FLATNESS, fraction[1]);
        else if (constant->kind == KIND_WAVE && wave < OUTLINE_PLAIN_WAVES)
            constant->x = growth * between(PLAIN_WAVES[wave], fraction[wave]);
    }
}

/* A start's E may be far from the tests', and so is guessed too. The points of a curve move as
 * one. */
void guess_again(Unknowns *unknowns, const Survey *survey, Random *random)
{
    Guess guess = {unknowns, survey, 0.5};
    for (int j = unknowns->count - 1; j >= 0; j--) {
        Constant *constant = &unknowns->constant[j];
        Role role = constant_role(constant);
        if (constant->held || constant->is_like || role == ROLE_SHAPE ||
            constant_is(constant, OVOID_POISSON))
            continue;
        if (role != ROLE_ELASTIC &&
            (j + 1 == unknowns->count || !constants_are_same(constant, constant + 1)))
            guess.fraction = random_unit(random);
        constant->x = constant_x(constant, plausible_value(&guess, constant));
    }
    if (unknowns->shape != SHAPE_KEPT && !unknowns->plan->like)
        scatter_shape(unknowns, random);
}
