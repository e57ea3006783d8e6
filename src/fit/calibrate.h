/* Fits a material to tests. The same input gives the same bits, in any unit of stress. */
#ifndef OVOID_FIT_CALIBRATE_H
#define OVOID_FIT_CALIBRATE_H

#include "fit/unknowns.h"

/* Told the best RMS relative error after each round of the search. */
typedef void CalibrationProgress(int round, int rounds, int trials, double relative_error);

/* Large: keep it on the heap, and do not copy it. */
typedef struct {
    Survey survey;
    Unknowns unknowns;
    Assembly assembly; /* in the user's units, and checked */
    /* The standard deviation of each constant, in its own units, judged from the misfit. */
    double deviation[MAX_CONSTANTS];
    bool undetermined[MAX_CONSTANTS];
    double softness; /* as objective_softness: below 1, unless held constants prevent it */
} Calibration;

/* `progress` may be NULL. */
Status calibrate(Calibration *result, const Unknowns *unknowns, const Curve *curve, int count,
                 CalibrationProgress *progress, Error *error);

#endif
