#include "records/noise.h"

#include <math.h>
#include <stdlib.h>

enum {
    LEAST_NOISE_ROWS = 24,
    MOST_NOISE_ROWS = 200,
    MOST_REACH = 50
};

static int by_size(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* From the median second difference. That of noise changes its sign from most rows to the next, and
 * that of a smooth curve does not. */
double noise_of(const double *value, long count)
{
    static const double MEDIAN = 1.652; /* of its size, in standard deviations: 0.6745 sqrt(6) */
    double size[MOST_NOISE_ROWS], before = 0;
    size_t rows = 0, changes = 0;
    for (long i = 2; i < count && rows < MOST_NOISE_ROWS; i++) {
        double difference = value[i] - 2 * value[i - 1] + value[i - 2];
        changes += difference * before < 0;
        size[rows++] = fabs(difference);
        before = difference;
    }
    if (rows < LEAST_NOISE_ROWS || 2 * changes < rows)
        return 0;
    qsort(size, rows, sizeof *size, by_size);
    return size[rows / 2] / MEDIAN;
}

long noise_reach(double noise, double allowed)
{
    return noise > allowed ? (long)fmin(pow(noise / allowed, 2) / 2, MOST_REACH) : 0;
}

double noise_mean(const double *value, long count, long i, long reach)
{
    reach = reach < i ? reach : i;
    reach = reach < count - 1 - i ? reach : count - 1 - i;
    double sum = 0;
    for (long k = i - reach; k <= i + reach; k++)
        sum += value[k];
    return sum / (double)(2 * reach + 1);
}

/* Neighbours that are out of order are pooled. A pool's mean is kept in its first row. */
void noise_make_monotonic(double *value, long count, double sign, long *pool)
{
    long pools = 0;
    for (long i = 0; i < count; i++) {
        for (pool[pools++] = i; pools > 1; pools--) {
            long low = pool[pools - 2], high = pool[pools - 1];
            if (sign * (value[high] - value[low]) >= 0)
                break;
            value[low] +=
                (value[high] - value[low]) * (double)(i + 1 - high) / (double)(i + 1 - low);
        }
    }
    for (long i = count - 1; i >= 0; i--) {
        pools -= i < pool[pools - 1];
        value[i] = value[pool[pools - 1]];
    }
}
