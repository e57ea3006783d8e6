#include "cli/fit_screen.h"

#include "fit/survey.h"
#include "io/warnings.h"

#include <math.h>
#include <stddef.h>

/* Another unit of stress changes strength and stiffness alike. One alone may differ for a good
 * reason: a test may stay elastic, or have too few rows to show its elastic slope. */
static const double FAR_APART = 30;   /* psi and MPa are 145 apart */
static const double SLOPES_APART = 4; /* ksi and MPa are 6.9 apart */
static const double PEAKS_APART = 2;  /* what is left of that if one test goes much further */

typedef struct {
    const char *name;
    double stress, slope; /* NaN if there is no stress, which then compares with nothing */
} Magnitude;

static Magnitude magnitude_of(const char *name, const Curve *curve, int count)
{
    Survey survey;
    Error ignored;
    if (survey_curves(&survey, curve, count, &ignored) != STATUS_OK)
        return (Magnitude){name, NAN, NAN};
    return (Magnitude){name, survey.unit, survey.unit * survey.young};
}

static bool exceeds(Magnitude a, Magnitude b, double stress_factor, double slope_factor)
{
    return a.stress > stress_factor * b.stress && a.slope > slope_factor * b.slope;
}

static bool differ(Magnitude a, Magnitude b, double stress_factor, double slope_factor)
{
    return exceeds(a, b, stress_factor, slope_factor) || exceeds(b, a, stress_factor, slope_factor);
}

static bool cannot_match(Magnitude a, Magnitude b)
{
    return differ(a, b, FAR_APART, FAR_APART);
}

static bool may_not_match(Magnitude a, Magnitude b)
{
    return differ(a, b, PEAKS_APART, SLOPES_APART) || differ(a, b, FAR_APART, 0) ||
           differ(a, b, 0, FAR_APART);
}

typedef bool Mismatch(Magnitude a, Magnitude b);

/* Describes the first mismatch: of a test with the first one, or of the start with them all. */
static Status compare_units(const FitInput *input, Mismatch *mismatch, Error *error)
{
    Magnitude first = magnitude_of(input->curve[0].name, input->curve, 1);
    for (int t = 1; t < input->count; t++) {
        Magnitude test = magnitude_of(input->curve[t].name, &input->curve[t], 1);
        if (mismatch(test, first))
            return REFUSE(error, test.name, 0,
                          "its peak stress is %.3g and its steepest slope %.3g, but %s has %.3g "
                          "and %.3g, so their units seem to differ. Convert one, as in --test FILE "
                          "--scale s11=FACTOR, or --test FILE --percent.",
                          test.stress, test.slope, first.name, first.stress, first.slope);
    }
    if (!input->start)
        return STATUS_OK;
    Magnitude tests = magnitude_of(NULL, input->curve, input->count);
    Magnitude start = {input->start_file, input->start->yield_stress, input->start->young};
    if (mismatch(start, tests))
        return REFUSE(error, start.name, 0,
                      "its yield stress is %.3g and its E %.3g, but the tests have a peak stress "
                      "of %.3g and a slope of %.3g, so their units seem to differ. Convert the "
                      "tests with --scale s11=FACTOR or --percent, or leave out --start.",
                      start.stress, start.slope, tests.stress, tests.slope);
    return STATUS_OK;
}

Status screen_refuse(const FitInput *input, Error *error)
{
    return compare_units(input, cannot_match, error);
}

/* Preparation ends a machine's record at its highest force, but leaves a written path alone. Gives
 * the peak of the last loading, if the stress then falls well below it while the strain goes on. */
static const Waypoint *find_neck(const Curve *curve, int i)
{
    static const double NECKED = 0.9, LEAST_STRAIN = 1e-3;
    const Waypoint *end = &curve->row[curve->count - 1], *peak = end, *farthest = end;
    double sign = copysign(1, end->stress[i] != 0 ? end->stress[i] : end->strain[i]);
    for (long r = curve->count - 1; r >= 0; r--) {
        const Waypoint *row = &curve->row[r];
        if (curve_lone_component(row) != i || row->angle != end->angle || sign * row->stress[i] < 0)
            break;
        peak = sign * row->stress[i] > sign * peak->stress[i] ? row : peak;
        farthest = sign * row->strain[i] > sign * farthest->strain[i] ? row : farthest;
    }
    bool necks = farthest > peak && farthest->stress[i] / peak->stress[i] < NECKED &&
                 sign * (farthest->strain[i] - peak->strain[i]) > LEAST_STRAIN;
    return necks ? peak : NULL;
}

void screen_warn(const FitInput *input)
{
    Error doubt;
    if (compare_units(input, may_not_match, &doubt) != STATUS_OK)
        warning(NULL, 0, "%s", doubt.message);
    for (const Curve *curve = input->curve; curve < input->curve + input->count; curve++) {
        int i = curve_lone_component(&curve->row[curve->count - 1]);
        const Waypoint *neck = i >= 0 && !curve_is_timed(curve) ? find_neck(curve, i) : NULL;
        if (neck)
            warning(curve->name, neck->line,
                    "the stress peaks here, and then falls while the strain goes on. "
                    "If the specimen necked or broke, the rest spoils the fit: end the test "
                    "with --last-line %ld, or sooner, at the highest force.",
                    neck->line);
    }
}
