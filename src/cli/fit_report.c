#include "cli/fit_report.h"

#include "cli/commands.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double POOR_FIT = 0.2;          /* relative error */
static const double NOTABLE_SOFTNESS = 1e-9; /* less is rounding */

Status fit_report_init(FitReport *report, const Calibration *calibration, const Curve *curve,
                       int count, Plot *plot, Error *error)
{
    *report = (FitReport){.calibration = calibration, .curve = curve, .count = count, .plot = plot};
    report->test = calloc((size_t)count, sizeof *report->test);
    return report->test ? STATUS_OK : OUT_OF_MEMORY(error);
}

void fit_report_free(FitReport *report)
{
    free(report->test);
}

typedef struct {
    Drawing *drawing;
    Coverage *coverage; /* or NULL */
    const OvoidConstants *constants;
    const Waypoint *neck; /* or NULL. What follows it covers nothing. */
} Watch;

static Status observe(const Driver *driver, const DriverIncrement *increment, void *context,
                      Error *error)
{
    (void)error;
    Watch *watch = context;
    drawing_add(watch->drawing, driver);
    if (watch->coverage && !(watch->neck && increment->waypoint->line > watch->neck->line))
        coverage_add(watch->coverage, watch->constants, driver, increment->waypoint);
    return STATUS_OK;
}

Status fit_report_replay(FitReport *report, Error *error)
{
    const OvoidConstants *constants = &report->calibration->assembly.constants;
    for (int t = 0; t < report->count; t++) {
        TestReport *test = &report->test[t];
        drawing_init(&test->drawing, report->plot, &report->curve[t]);
        drawing_start_model(&test->drawing, false);
        coverage_start(&report->coverage);
        Watch watch = {&test->drawing, &report->coverage, constants, curve_neck(&report->curve[t])};
        TRY(curve_replay(&report->curve[t], constants, test->fitted, observe, &watch, error));
    }
    draw_covered_shape(report->plot, constants, &report->coverage);
    return STATUS_OK;
}

void fit_report_predict(FitReport *report, int test, const OvoidConstants *constants)
{
    Misfit *predicted = report->test[test].predicted;
    Watch watch = {&report->test[test].drawing, NULL, constants, NULL};
    drawing_start_model(watch.drawing, true);
    report->has_predictions = true;
    Error error;
    if (curve_replay(&report->curve[test], constants, predicted, observe, &watch, &error)) {
        command_note("that fit cannot follow the test: %s", error.message);
        memset(predicted, 0, MEASURE_COUNT * sizeof *predicted);
    }
}

/* Prints the columns of one test, or of all, up to the name. */
static void print_misfit(const FitReport *report, Measure measure, Misfit fitted, Misfit predicted)
{
    fprintf(stderr, "%-8s %10.4g ", measure == MEASURE_STRESS ? "stress" : "strain", fitted.rms);
    if (fitted.data_rms > 0)
        fprintf(stderr, "%7.2f %% ", 100 * fitted.rms / fitted.data_rms);
    else
        fprintf(stderr, "%9s ", "-");
    fprintf(stderr, "%10.4g ", fitted.largest);
    if (predicted.measured)
        fprintf(stderr, "%10.4g ", predicted.rms);
    else if (report->has_predictions)
        fprintf(stderr, "%10s ", "failed");
}

/* Makes `all` the quadratic mean of the `count` tests so far. */
static void pool(Misfit *all, Misfit one, int count)
{
    double old = sqrt((count - 1.0) / count), new = sqrt(1.0 / count);
    all->measured = one.measured && (count == 1 || all->measured);
    all->rms = hypot(old * all->rms, new *one.rms);
    all->data_rms = hypot(old * all->data_rms, new *one.data_rms);
    all->largest = fmax(all->largest, one.largest);
}

static void print_errors(const FitReport *report)
{
    fprintf(stderr, "\n%-8s %10s %9s %10s %s test\n", "error in", "RMS", "relative", "largest",
            report->has_predictions ? "  left out " : "");
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++) {
        Misfit fitted = {0}, predicted = {0};
        int count = 0;
        for (int t = 0; t < report->count; t++) {
            const TestReport *test = &report->test[t];
            if (!test->fitted[measure].measured)
                continue;
            print_misfit(report, measure, test->fitted[measure], test->predicted[measure]);
            fprintf(stderr, " %s\n", report->curve[t].name);
            pool(&fitted, test->fitted[measure], ++count);
            pool(&predicted, test->predicted[measure], count);
        }
        if (count > 1) {
            print_misfit(report, measure, fitted, predicted);
            fprintf(stderr, " all\n");
        }
    }
}

static double two_digits(double value)
{
    double unit = pow(10, floor(log10(value)) - 1);
    return value > 0 ? unit * round(value / unit) : 0;
}

/* Flow in one direction cannot tell a Voce term from a backstress. They could trade places, which
 * the uncertainty near one fit does not see. */
static bool split_is_open(const FitReport *report)
{
    const Unknowns *unknowns = &report->calibration->unknowns;
    bool isotropic = false, kinematic = false;
    for (int j = 0; j < unknowns->count; j++) {
        const Constant *constant = &unknowns->constant[j];
        isotropic |= constant->kind == KIND_Q && !constant->held;
        kinematic |= constant->kind == KIND_C && !constant->held;
    }
    return isotropic && kinematic && !report->coverage.turned;
}

static void print_constants(const FitReport *report)
{
    const Calibration *calibration = report->calibration;
    bool open = split_is_open(report);
    const Unknowns *unknowns = &calibration->unknowns;
    bool any_undetermined = false;
    fprintf(stderr, "\n%-12s %12s  %s\n", "constant", "value", "uncertainty");
    for (int j = 0; j < unknowns->count; j++) {
        const Constant *constant = &unknowns->constant[j];
        double value = constant_value(constant, &calibration->survey);
        if (constant->kind == KIND_WAVE || (constant->kind == KIND_H && value == 0))
            continue;
        bool undetermined =
            !constant->held && (calibration->undetermined[j] ||
                                (open && constant->kind >= KIND_Q && constant->kind <= KIND_GAMMA));
        char name[CONSTANT_NAME_SIZE];
        constant_name(unknowns, constant, name);
        fprintf(stderr, "%-12s %12.6g  ", name, value);
        if (constant->kind == KIND_POISSON && !calibration->survey.sees_poisson)
            fprintf(stderr, "held: these tests do not show it\n");
        else if (constant->held)
            fprintf(stderr, "held\n");
        else if (undetermined)
            fprintf(stderr, "undetermined\n");
        else
            fprintf(stderr, "%g\n", two_digits(calibration->deviation[j]));
        any_undetermined |= undetermined;
    }
    fprintf(stderr, "\n");
    if (!report->coverage.turned)
        fprintf(stderr, "No test reverses or turns the plastic flow, so none tells isotropic "
                        "hardening from kinematic.\n");
    if (any_undetermined)
        fprintf(stderr, "Quite other values of the undetermined constants would fit as well. Hold "
                        "them, use fewer terms, or add tests.\n");
}

static void print_coverage(const FitReport *report)
{
    char reached[COVERAGE_TEXT_SIZE], missed[COVERAGE_TEXT_SIZE];
    coverage_text(&report->coverage, true, reached);
    coverage_text(&report->coverage, false, missed);
    if (reached[0])
        fprintf(stderr, "The tests cover theta = %s degrees from the distortion's axis.\n",
                reached);
    if (missed[0])
        fprintf(stderr, "No test covers theta = %s degrees%s.\n", missed,
                report->calibration->unknowns.fits_shape
                    ? ": the shape there is undetermined, and held near a plain one"
                    : "");
    fprintf(stderr, "The largest distortion that they reach is alpha = %.2f%s.\n",
            report->coverage.alpha,
            coverage_is_saturated(&report->coverage) ? "" : ": the shape beyond is extrapolated");
}

static void warn_of_poor_fits(const FitReport *report)
{
    for (int t = 0; t < report->count; t++) {
        Misfit stress = report->test[t].fitted[MEASURE_STRESS];
        if (stress.rms > POOR_FIT * stress.data_rms && stress.data_rms > 0)
            command_note(
                "%s is fitted poorly. Look at the --plot, and check its columns, signs and units.",
                report->curve[t].name);
    }
}

void fit_report_print(const FitReport *report)
{
    print_errors(report);
    print_constants(report);
    if (report->calibration->unknowns.key_count > 0)
        print_coverage(report);
    else
        fprintf(stderr, "The surface is von Mises. Its shape shows only in tests that change "
                        "direction: fit those with --distortion.\n");
    double softness = report->calibration->softness;
    if (softness > NOTABLE_SOFTNESS && softness < 1)
        fprintf(stderr,
                "The material softens for a while on some paths, so stress control may jump. "
                "Strain control is unique.\n");
    warn_of_poor_fits(report);
    if (softness >= 1)
        command_note("what was held makes this material soften so much that a strain-controlled "
                     "step may not be unique. See ovoid check, and hold less.");
}
