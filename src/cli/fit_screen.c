#include "cli/fit_screen.h"

#include "cli/commands.h"

#include <math.h>
#include <stddef.h>

/* Another unit of stress changes strength and stiffness alike. One alone may differ for a good
 * reason: a test may stay elastic, or have too few rows to show its elastic slope. */
static const double FAR_APART = 30;      /* psi and MPa are 145 apart */
static const double SLOPES_APART = 4;    /* ksi and MPa are 6.9 apart */
static const double PEAKS_APART = 2;     /* what is left of that if one test goes much further */
static const double LEAST_STRAIN = 1e-6; /* peak stress over E; and it is never more than 1 */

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
    TRY(compare_units(input, cannot_match, error));
    double peak = magnitude_of(NULL, input->curve, input->count).stress;
    for (int j = 0; j < input->unknowns->count; j++) {
        const Constant *constant = &input->unknowns->constant[j];
        double young = constant->given;
        if (constant->kind == KIND_YOUNG && constant->held && young > 0 &&
            (peak > young || peak < LEAST_STRAIN * young))
            return REFUSE(error, "--hold", 0,
                          "E is %.3g, but the tests have a peak stress of %.3g. Give both in one "
                          "unit.",
                          young, peak);
    }
    return STATUS_OK;
}

void screen_warn(const FitInput *input)
{
    Error doubt;
    if (compare_units(input, may_not_match, &doubt) != STATUS_OK)
        command_note("%s", doubt.message);
    for (int t = 0; t < input->count; t++) {
        const Waypoint *neck = curve_neck(&input->curve[t]);
        if (neck)
            command_note("%s:%ld: the stress peaks here, and then falls while the strain goes on. "
                         "If the specimen necked or broke, the rest is not the material's curve "
                         "and spoils the fit: end the test with --last-line %ld, or sooner, at the "
                         "highest force.",
                         input->curve[t].name, neck->line, neck->line);
    }
}
