#include "fit/guess.h"

#include <math.h>

static const double USUAL_POISSON = 0.3;

/* How the RMS stress is shared out. */
static const double YIELD_SHARE[] = {0.4, 0.8};
static const double VOCE_SHARE[] = {-0.1, 0.3};
static const double BACKSTRESS_SHARE[] = {0.2, 0.6};

/* The fastest rate worth trying saturates within this many elastic strains. */
static const double FASTEST_SATURATION = 0.7;

/* A saturation that takes the whole of a test is this much faster than the slowest worth trying. */
static const double SLOWEST_FRACTION = 0.2;

static const double EGG_WAVE[] = {0, 1.2};
static const double WIDTH_WAVE[] = {-0.5, 0.5};

static double between(const double range[2], double fraction)
{
    return range[0] + (range[1] - range[0]) * fraction;
}

/* Term `index` of `count` takes its own band of the rates that the tests could show. */
static double rate(const Survey *survey, double strain, int index, int count, double fraction)
{
    double fastest = survey->young / (FASTEST_SATURATION * survey->stress);
    double slowest = fmin(SLOWEST_FRACTION / strain, fastest);
    return slowest * pow(fastest / slowest, (index + fraction) / count);
}

/* How much of the yield stress the held Voce terms take away. */
static double held_softening(const Unknowns *unknowns, const Survey *survey)
{
    double sum = 0;
    for (int j = 0; j < unknowns->count; j++)
        if (unknowns->constant[j].kind == KIND_Q && unknowns->constant[j].held)
            sum += fmax(-constant_scaled_value(&unknowns->constant[j], survey), 0);
    return sum;
}

/* In the survey's unit. `fraction` is the place in the plausible range. A C needs its gamma, which
 * comes next in the list. */
static double plausible(const Unknowns *unknowns, const Constant *constant, const Survey *survey,
                        double fraction)
{
    switch (constant->kind) {
    case KIND_YOUNG:
        return survey->young;
    case KIND_POISSON:
        return USUAL_POISSON;
    case KIND_YIELD_STRESS:
        return survey->stress * between(YIELD_SHARE, fraction) + held_softening(unknowns, survey);
    case KIND_Q:
        return survey->stress * between(VOCE_SHARE, fraction) / unknowns->voce_count;
    case KIND_B:
        return rate(survey, survey->travel, constant->index, unknowns->voce_count, fraction);
    case KIND_GAMMA:
        return rate(survey, survey->strain_reach, constant->index, unknowns->backstress_count,
                    fraction);
    default: {
        double gamma = fmax(constant_scaled_value(constant + 1, survey),
                            SLOWEST_FRACTION / survey->strain_reach);
        return gamma * survey->stress * between(BACKSTRESS_SHARE, fraction) /
               unknowns->backstress_count;
    }
    }
}

void guess_first(Unknowns *unknowns, const Survey *survey)
{
    for (int j = unknowns->count - 1; j >= 0; j--) {
        Constant *constant = &unknowns->constant[j];
        if (constant->kind == KIND_POISSON && !survey->sees_poisson) {
            constant->held = true;
            constant->given = isnan(constant->given) ? USUAL_POISSON : constant->given;
        }
        if (constant->held)
            continue;
        double value = isnan(constant->given)
                           ? plausible(unknowns, constant, survey, 0.5)
                           : constant_scale(constant->kind, constant->given, survey);
        constant->x = constant->expected = constant_x(constant->kind, value);
    }
}

void guess_hardening(Unknowns *unknowns, const Survey *survey, Random *random)
{
    for (int j = unknowns->count - 1; j >= 0; j--) {
        Constant *constant = &unknowns->constant[j];
        Kind kind = constant->kind;
        if (!constant->held && kind == KIND_YOUNG) /* a start's may be far from the tests' */
            constant->x = constant_x(kind, survey->young);
        if (!constant->held && kind >= KIND_YIELD_STRESS && kind <= KIND_GAMMA && kind != KIND_H)
            constant->x =
                constant_x(kind, plausible(unknowns, constant, survey, random_unit(random)));
    }
}

void guess_shape(Unknowns *unknowns, Random *random)
{
    double plain[OUTLINE_PLAIN_WAVES] = {between(WIDTH_WAVE, random_unit(random)), 0};
    plain[1] = between(EGG_WAVE, random_unit(random));
    for (int j = 0; j < unknowns->count; j++) {
        Constant *constant = &unknowns->constant[j];
        int key = constant->index / KEY_WAVES, wave = constant->index % KEY_WAVES;
        if (constant->kind == KIND_WAVE)
            constant->x =
                wave < OUTLINE_PLAIN_WAVES ? plain[wave] * (key + 1) / unknowns->key_count : 0;
    }
}
