/* A model's proof stress, to set beside a test's. */
#ifndef OVOID_FIT_FIRST_YIELD_H
#define OVOID_FIT_FIRST_YIELD_H

#include "fit/landmarks.h"

bool shows_first_yield(const Landmarks *landmarks);

/* At the test's offset, angle, rate and temperature, and in the model's unit. NaN if the test shows
 * none, or the model cannot get there. */
double first_yield_of(const DriverModel *model, const Curve *curve, const Landmarks *landmarks);

#endif
