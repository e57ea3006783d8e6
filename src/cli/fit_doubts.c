#include "cli/fit_doubts.h"

#include "io/warnings.h"

#include <math.h>
#include <stdio.h>

/* Of the model's against the data's. */
static const double SLOPES_APART = 0.1, PROOFS_APART = 0.05;

typedef struct {
    char text[600];
} Sentence;

static Sentence slope_cause(const Comparison *c)
{
    const Landmarks *data = &c->data;
    double slope = rounded(data->slope, 3), gigapascals = slope * c->curve->gauge.megapascals / 1e3;
    Sentence cause = {""};
    const size_t size = sizeof cause.text;
    switch (data->doubt) {
    case SLOPE_SOUND:
        break;
    case SLOPE_OF_MACHINE:
        snprintf(cause.text, size,
                 "the strain %s the crosshead's, which includes the machine's stretch. So its "
                 "slope, %.6g, may be far below E",
                 c->curve->gauge.is_crosshead ? "is" : "seems to be", slope);
        break;
    case SLOPE_TOO_LOW:
        snprintf(cause.text, size,
                 "the elastic slope is %.3g GPa, less than any structural metal has unless it is "
                 "very hot. That happens where strain comes from the crosshead",
                 gigapascals);
        break;
    case SLOPE_TOO_HIGH:
        snprintf(cause.text, size,
                 "the elastic slope is %.4g GPa, which only a few metals such as tungsten reach. "
                 "Check the specimen's size, the units, and whether the gauge slipped",
                 gigapascals);
        break;
    case SLOPE_LONG_RANGE:
        snprintf(cause.text, size,
                 "it is elastic up to a strain of %.2g, which few metals are. If the strain comes "
                 "from the crosshead, E is too low",
                 data->proof / data->slope);
        break;
    case SLOPE_UNKNOWN_SENSOR:
        snprintf(cause.text, size,
                 "the title does not say that an extensometer measured the extension. If it is the "
                 "crosshead's, the slope of %.3g GPa may be far below E",
                 gigapascals);
        break;
    case SLOPE_UNLIKE_UNLOADING:
        snprintf(cause.text, size,
                 "the first slope, %.6g, is far from the slope of unloading, %.6g. That happens "
                 "where the specimen straightens or settles, or strain comes from the crosshead",
                 slope, rounded(data->unloading, 3));
        break;
    case SLOPE_BENT:
        snprintf(cause.text, size,
                 "the elastic line is not straight: its slope, %.6g, changes by %.0f %% along it",
                 slope, 100 * data->bend / data->slope);
        break;
    case SLOPE_ROUGH:
        snprintf(
            cause.text, size,
            "the elastic line is too noisy or too short: its slope, %.6g, is uncertain by %.0f %%",
            slope, 100 * data->slope_error / data->slope);
        break;
    }
    return cause;
}

/* A machine's stretch spoils every strain, so holding E does not cure it. Any other fault of the
 * line spoils only E, and does no harm if that is given, or other tests agree with it. */
static void warn_of_slope(const Comparison *c, const Constant *young)
{
    const Gauge *gauge = &c->curve->gauge;
    SlopeDoubt doubt = c->data.doubt;
    bool is_stretch = doubt == SLOPE_OF_MACHINE || doubt == SLOPE_TOO_LOW ||
                      doubt == SLOPE_LONG_RANGE || doubt == SLOPE_UNKNOWN_SENSOR;
    bool is_given = young->held != HELD_MEASURED && young->held != HELD_NOT;
    bool is_apart = fabs(c->young / c->data.slope - 1) > SLOPES_APART;
    if (!doubt && is_apart)
        warning(c->curve->name, 0,
                "its elastic slope is %.6g, but the material's E is %.6g. Check how its strain was "
                "measured.",
                rounded(c->data.slope, 3), rounded(c->young, 3));
    bool is_confirmed = is_given && !is_apart && doubt != SLOPE_OF_MACHINE;
    if (!doubt || is_confirmed ||
        (!is_stretch && doubt != SLOPE_TOO_HIGH && !young->is_doubted && (is_given || !is_apart)))
        return;
    const char *cure =
        is_stretch && gauge->can_be_corrected
            ? " If you know E, give --modulus E, which takes the machine's stretch out."
        : is_given           ? ""
        : !young->is_doubted ? " E is taken from the other tests."
                             : " If you know E, give --hold E=VALUE.";
    warning(c->curve->name, 0, "%s.%s%s%s%s", slope_cause(c).text,
            *gauge->rivals ? " The strain could instead be " : "", gauge->rivals,
            *gauge->rivals ? "." : "", cure);
}

static const char *proof_cure(const Form *form, const Calibration *calibration, int count)
{
    bool has_rate = form->rate_law || (form->start && form->start->rate.law);
    if (calibration->plan.keeps_curve)
        return "The tensile curve that is kept is not this test's";
    if (count == 1 && !calibration->survey.turns && !has_rate && !form->start &&
        form->voce_count == COUNT_UNSTATED && form->power_count == COUNT_UNSTATED &&
        form->hold_count == 0)
        return "To follow the curve exactly, use --table";
    if (form->start || form->voce_count != COUNT_UNSTATED || form->power_count != COUNT_UNSTATED ||
        form->hold_count > 0)
        return "The fit follows first yield only where it may choose the isotropic terms and their "
               "values";
    return count > 1 ? "Check whether the tests are of one material, by fitting each alone"
                     : "The model cannot follow both first yield and the rest of this test";
}

/* The point of its curve that is nearest to the test's temperature. */
static const Constant *young_of(const Unknowns *unknowns, const Curve *curve)
{
    const Constant *young = unknowns_find(unknowns, OVOID_YOUNG, 0);
    while (constant_is(young + 1, OVOID_YOUNG) &&
           curve_temperature(curve, 0) > (young->at + young[1].at) / 2)
        young++;
    return young;
}

void warn_of_landmarks(const Comparison *comparison, const FitRequest *request,
                       const Calibration *calibration)
{
    for (const Comparison *c = comparison; c < comparison + request->test_count; c++) {
        if (!comparison_is_shown(c))
            continue;
        warn_of_slope(c, young_of(&calibration->unknowns, c->curve));
        if (fabs(c->proof / c->data.proof - 1) > PROOFS_APART)
            warning(c->curve->name, 0,
                    "the model's proof stress is %.4g, but the test's is %.4g. %s.", c->proof,
                    c->data.proof, proof_cure(&request->form, calibration, request->test_count));
    }
}
