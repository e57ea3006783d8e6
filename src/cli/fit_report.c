#include "cli/fit_report.h"

#include "cli/fit_constants.h"
#include "cli/fit_doubts.h"
#include "cli/fit_turns.h"
#include "io/warnings.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const double FAR_BEYOND = 1.5; /* a factor */

void fit_report_free(FitReport *report)
{
    free(report->test);
    free(report->comparison);
}

typedef struct {
    Drawing *drawing;
    Coverage *coverage; /* NULL for a prediction, with the rest */
    Comparison *comparison;
    Misses *misses;
} Watch;

static Status observe(const Driver *driver, const DriverIncrement *increment, void *context,
                      Error *error)
{
    (void)error;
    Watch *watch = context;
    drawing_add(watch->drawing, driver, increment);
    if (watch->coverage) {
        coverage_add(watch->coverage, driver, increment->waypoint);
        comparison_add(watch->comparison, driver, increment);
        misses_add(watch->misses, driver, increment);
    }
    return STATUS_OK;
}

Status fit_report_replay(FitReport *report, const PreparedTest *prepared, Error *error)
{
    const OvoidConstants *constants = &report->calibration->assembly.constants;
    report->test = calloc((size_t)report->count, sizeof *report->test);
    report->comparison = calloc((size_t)report->count, sizeof *report->comparison);
    if (!report->test || !report->comparison)
        return OUT_OF_MEMORY(error);
    for (int t = 0; t < report->count; t++) {
        TestReport *test = &report->test[t];
        drawing_init(&test->drawing, report->plot, &report->curve[t], &prepared[t]);
        drawing_start_model(&test->drawing, false);
        coverage_start(&report->coverage);
        TRY(comparison_init(&report->comparison[t], &report->curve[t], constants, error));
        misses_start(&test->misses, &report->comparison[t], report->calibration->survey.turns);
        Watch watch = {&test->drawing, &report->coverage, &report->comparison[t], &test->misses};
        TRY(curve_replay(&report->curve[t], constants, &test->fitted, observe, &watch, error));
    }
    draw_covered_shape(report->plot, constants, &report->coverage);
    return STATUS_OK;
}

void fit_report_predict(FitReport *report, int test, const OvoidConstants *constants)
{
    Misfits *predicted = &report->test[test].predicted;
    Watch watch = {&report->test[test].drawing, NULL, NULL, NULL};
    drawing_start_model(watch.drawing, true);
    Error error;
    if (curve_replay(&report->curve[test], constants, predicted, observe, &watch, &error)) {
        warning(NULL, 0, "a fit cannot follow the test that it left out: %s", error.message);
        *predicted = (Misfits){0};
    }
}

/* Prints the columns of one test, or of all, up to the name. */
static void print_misfit(const FitReport *report, const char *what, Misfit fitted, Misfit predicted)
{
    fprintf(stderr, "%-8s %10.4g ", what, fitted.rms);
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
        const char *what = measure == MEASURE_STRESS ? "stress" : "strain";
        Misfit fitted = {0}, predicted = {0};
        int count = 0;
        for (int t = 0; t < report->count; t++) {
            const TestReport *test = &report->test[t];
            if (!test->fitted.of[measure].measured)
                continue;
            print_misfit(report, what, test->fitted.of[measure], test->predicted.of[measure]);
            fprintf(stderr, " %s\n", report->curve[t].name);
            pool(&fitted, test->fitted.of[measure], ++count);
            pool(&predicted, test->predicted.of[measure], count);
        }
        if (count > 1) {
            print_misfit(report, what, fitted, predicted);
            fprintf(stderr, " all\n");
        }
    }
    for (int t = 0; t < report->count; t++)
        if (report->test[t].fitted.gaps.measured) {
            print_misfit(report, "between", report->test[t].fitted.gaps,
                         report->test[t].predicted.gaps);
            fprintf(stderr, " %s: the stress, from straight lines between its few rows\n",
                    report->curve[t].name);
        }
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
                report->calibration->unknowns.shape != SHAPE_KEPT && !report->request->form.like
                    ? ": the shape there is a guess"
                    : "");
    fprintf(stderr, "The largest distortion that they reach is alpha = %.2f%s.\n",
            report->coverage.alpha,
            coverage_is_saturated(&report->coverage) ? "" : ": the shape beyond is extrapolated");
}

static void warn_of_short_table(const FitReport *report)
{
    const OvoidConstants *constants = &report->calibration->assembly.constants;
    const OvoidTable *table = &constants->yield_table;
    if (table->count > 0 && !table->extrapolates &&
        ovoid_constants_next_kink(constants, report->coverage.p / FAR_BEYOND) == HUGE_VAL)
        warning(NULL, 0,
                "the tests add up to a plastic strain of %.3g, well beyond the table's last "
                "row, where it stops hardening. Extend the table, or fit without one.",
                report->coverage.p);
}

void fit_report_print(const FitReport *report)
{
    print_errors(report);
    const OvoidConstants *constants = &report->calibration->assembly.constants;
    comparisons_print(report->comparison, report->count);
    print_fitted_constants(report->calibration, &report->request->form, report->curve);
    if (report->calibration->plan.frame.key_count > 0)
        print_coverage(report);
    else if (report->calibration->survey.turns)
        fprintf(stderr, "The surface does not distort. Its shape shows only in tests that change "
                        "direction: fit those with --distortion.\n");
    print_open_turns(report->calibration, report->curve, report->count);
    comparisons_explain(report->comparison, report->count, constants);
    bool is_explained = false;
    for (int t = 0; t < report->count; t++)
        is_explained |= misses_warn(&report->test[t].misses, &report->request->test[t]);
    if (!is_explained)
        warn_of_landmarks(report->comparison, report->request, report->calibration);
    warn_of_short_table(report);
    if (report->calibration->softness >= 1)
        warning(NULL, 0,
                "what was held makes this material soften so much that a strain-controlled "
                "step may not be unique. See ovoid check, and hold less.");
}
