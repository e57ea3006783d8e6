/* What `ovoid fit` tells and shows. Its errors come from every row, at the driver's own steps. */
#ifndef OVOID_CLI_FIT_REPORT_H
#define OVOID_CLI_FIT_REPORT_H

#include "cli/fit_landmarks.h"
#include "cli/fit_misses.h"
#include "cli/fit_plot.h"
#include "fit/calibrate.h"
#include "fit/coverage.h"

typedef struct {
    Misfits fitted;
    Misfits predicted; /* by a fit without this test; not `measured` if it failed */
    Misses misses;
    Drawing drawing;
} TestReport;

/* Fill in the first five fields, which are borrowed. */
typedef struct {
    const FitRequest *request;
    const Calibration *calibration;
    const Curve *curve;
    int count;
    Plot *plot;
    TestReport *test;
    Comparison *comparison;
    bool has_predictions;
    Coverage coverage;
} FitReport;

/* Replays and draws every test with the fitted material, and the rows that were cut from it. */
Status fit_report_replay(FitReport *report, const PreparedTest *prepared, Error *error);
void fit_report_free(FitReport *report);

/* Replays and draws one test with a material that was fitted without it. */
void fit_report_predict(FitReport *report, int test, const OvoidConstants *constants);

/* To standard error. */
void fit_report_print(const FitReport *report);

#endif
