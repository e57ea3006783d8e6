/* Warnings of a fit's modulus and proof stress, each with a cure that has not been tried. */
#ifndef OVOID_CLI_FIT_DOUBTS_H
#define OVOID_CLI_FIT_DOUBTS_H

#include "cli/fit_landmarks.h"
#include "cli/fit_request.h"
#include "fit/calibrate.h"

/* There is a comparison for each of the request's tests. */
void warn_of_landmarks(const Comparison *comparison, const FitRequest *request,
                       const Calibration *calibration);

#endif
