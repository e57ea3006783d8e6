/* Where a reading turns back, as the strain does at the tips of a loop. */
#ifndef OVOID_RECORDS_TURNING_H
#define OVOID_RECORDS_TURNING_H

#include <math.h>

/* From the least to the largest value of the rows `from` to `last`, in either order. */
static inline double range_of(const double *value, long from, long last)
{
    double low = value[from], high = low;
    for (long i = from < last ? from : last; i <= (from < last ? last : from); i++) {
        low = fmin(low, value[i]);
        high = fmax(high, value[i]);
    }
    return high - low;
}

/* The row from which the values, read from `from` towards `last` in either order, first go back by
 * more than `band`; or the farthest row, if they never do. */
static inline long turning_point(const double *value, long from, long last, double band)
{
    long step = last < from ? -1 : 1, farthest = from;
    double sign = 0;
    for (long i = from; i != last + step; i += step) {
        double move = value[i] - value[farthest];
        if (sign == 0 && fabs(move) > band)
            sign = copysign(1, move);
        if (sign != 0 && sign * move >= 0)
            farthest = i;
        else if (sign * move < -band)
            break;
    }
    return sign == 0 ? last : farthest;
}

#endif
