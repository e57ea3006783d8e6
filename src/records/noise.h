/* Telling a reading's noise from its course. */
#ifndef OVOID_RECORDS_NOISE_H
#define OVOID_RECORDS_NOISE_H

#include <stdbool.h>

/* The standard deviation of the first values' noise; 0 if they are few, or smooth. */
double noise_of(const double *value, long count);

/* How many rows on either side a mean needs, to bring the noise down to what is allowed. */
long noise_reach(double noise, double allowed);

/* The mean of the values within `reach` of row i, and as many on either side. */
double noise_mean(const double *value, long count, long i, long reach);

/* Replaces the values by the nearest that never move against `sign`, in the sense of least
 * squares. Those that already do not are left as they are. `pool` has room for `count`. */
void noise_make_monotonic(double *value, long count, double sign, long *pool);

#endif
