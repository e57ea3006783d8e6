/* What `ovoid fit` tells and shows. Its errors come from every row, at the driver's own steps. */
#ifndef OVOID_CLI_FIT_REPORT_H
#define OVOID_CLI_FIT_REPORT_H

#include "cli/fit_plot.h"
#include "fit/calibrate.h"
#include "fit/coverage.h"

typedef struct {
    Misfit fitted[MEASURE_COUNT];
    Misfit predicted[MEASURE_COUNT]; /* by a fit without this test; not `measured` if it failed */
    Drawing drawing;
} TestReport;

typedef struct {
    const Calibration *calibration;
    const Curve *curve;
    int count;
    Plot *plot;
    TestReport *test;
    bool has_predictions;
    Coverage coverage;
} FitReport;

/* Borrows its arguments. After a failure there is nothing to free. */
Status fit_report_init(FitReport *report, const Calibration *calibration, const Curve *curve,
                       int count, Plot *plot, Error *error);
void fit_report_free(FitReport *report);

/* Replays and draws every test with the fitted material. */
Status fit_report_replay(FitReport *report, Error *error);

/* Replays and draws one test with a material that was fitted without it. */
void fit_report_predict(FitReport *report, int test, const OvoidConstants *constants);

/* To standard error. */
void fit_report_print(const FitReport *report);

#endif
