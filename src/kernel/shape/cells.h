/* The shape at a cost that does not grow with the number of angles.
 *
 * Alpha is cut into bands and theta into cells, with every key and node on a border, so that the
 * shape is smooth within each. A cell knows the lag exactly, and K as a polynomial, which it fits
 * when first used. If the fit misses the closed form, as it can near a corner, the closed form
 * serves that cell. */
#ifndef OVOID_KERNEL_CELLS_H
#define OVOID_KERNEL_CELLS_H

#include "kernel/lock.h"
#include "kernel/shape/shape.h"

#include <stddef.h>

/* K is a polynomial in u and v, which run from -1 to 1 along theta and alpha. Row i holds the
 * factors of u^2i and u^(2i+1), in powers of v. The higher rows are small, and need fewer. */
#define CELL_ROWS 4
#define CELL_ROW_TERMS(row) (10 - 2 * (row))
#define CELL_ROW_START(row) ((row) * (11 - (row)))

typedef enum {
    CELL_EMPTY,
    CELL_FITTED,
    CELL_UNFIT
} CellState;

typedef struct {
    double low, high; /* its borders, as pseudo-angles */
    Angle anchor;     /* the low border; in the last cell pi, so that x/sin(theta) is exact there */
    Lag lag;          /* at the anchor, in the middle of the band */
    double scale;     /* u = scale sin(theta - anchor) - 1 */
    Shared state, lock; /* a CellState, and who may change it */
    Pair radius[CELL_ROW_START(CELL_ROWS)];
} Cell;

typedef struct {
    double low, high;     /* its borders, or far outside [0, 1] at the ends */
    double middle, scale; /* v = scale (alpha - middle) */
    double bucket_scale;
    Cell *cells;
    long cell_count;

    int *buckets; /* at even steps of the pseudo-angle, the first cell that can hold it */
} Band;

OVOID_API size_t ovoid_cells_size(const OvoidConstants *constants);

/* `memory` has ovoid_cells_size bytes, aligned for a Pair. Returns the first band. */
OVOID_API Band *ovoid_cells_build(const OvoidConstants *constants, void *memory);

/* Fits the cell's polynomial, unless some thread has. Returns whether it serves. */
OVOID_API int ovoid_cell_fit(const OvoidConstants *constants, const Band *band, Cell *cell);

/* Also notes the cell's index in `recent`. Returns NULL if the closed form has to serve. */
OVOID_API const Cell *ovoid_cells_find(const OvoidConstants *constants, const Band *band,
                                       double place, Shared *recent);

/* The cell that this thread used last is tried first, which spares the wait for a search. Threads
 * seldom share a place here, and never a cache line otherwise. */
OVOID_INLINE Shared *recent_cell(void)
{
    static Shared places[1 << 12][64 / sizeof(Shared)];
    return places[thread_mark() >> 20];
}

#define THETA_PER_PSEUDO_ANGLE 0.7 /* at least */

/* Rises from 0 to 4 as theta goes from 0 to pi, with a slope from 1 to sqrt(2). */
OVOID_INLINE double pseudo_angle(Angle theta)
{
    return theta.cosine >= 0 ? 1 - theta.cosine + theta.sine : 3 - theta.cosine - theta.sine;
}

OVOID_INLINE ShapePoint shape_by_sum(const OvoidConstants *constants, Angle theta, double alpha)
{
    return ovoid_shape_sum(constants, atan2(theta.sine, theta.cosine),
                           atan2(theta.sine, -theta.cosine), alpha);
}

/* K and dK/dv, by Horner's rule in v and then in u^2. */
OVOID_INLINE Pair cell_radius(const Cell *cell, double u, double v)
{
    Pair value = pair_of(0, 0), rate = value;
    OVOID_UNROLL
    for (int row = CELL_ROWS - 1; row >= 0; row--) {
        const Pair *terms = cell->radius + CELL_ROW_START(row);
        Pair slope = terms[CELL_ROW_TERMS(row) - 1];
        Pair sum = pair_add(pair_scale(v, slope), terms[CELL_ROW_TERMS(row) - 2]);
        OVOID_UNROLL
        for (int j = CELL_ROW_TERMS(row) - 3; j >= 0; j--) {
            slope = pair_add(pair_scale(v, slope), sum);
            sum = pair_add(pair_scale(v, sum), terms[j]);
        }
        value = row == CELL_ROWS - 1 ? sum : pair_add(pair_scale(u * u, value), sum);
        rate = row == CELL_ROWS - 1 ? slope : pair_add(pair_scale(u * u, rate), slope);
    }
    return pair_of(PAIR_FIRST(value) + u * PAIR_SECOND(value),
                   PAIR_FIRST(rate) + u * PAIR_SECOND(rate));
}

OVOID_INLINE ShapePoint shape_in_cell(const Band *band, const Cell *cell, Angle theta, double alpha)
{
    ShapePoint point;
    double sine = theta.sine * cell->anchor.cosine - theta.cosine * cell->anchor.sine;
    point.lag = lag_along_theta(lag_along_alpha(cell->lag, alpha - band->middle), asin(sine));
    point.lag_angle = angle_of(point.lag.x);
    Pair radius = cell_radius(cell, sine * cell->scale - 1, (alpha - band->middle) * band->scale);
    point.radius = PAIR_FIRST(radius);
    point.log_radius_alpha = PAIR_SECOND(radius) * (band->scale / point.radius);
    return point;
}

/* `bands` is NULL for a material that has no cells. */
OVOID_INLINE ShapePoint shape_at(const OvoidConstants *constants, const Band *bands, Angle theta,
                                 double alpha)
{
    if (OVOID_RARELY(!bands))
        return shape_by_sum(constants, theta, alpha);
    const Band *band = bands;
    while (alpha > band->high)
        band++;
    double place = pseudo_angle(theta);
    Shared *recent = recent_cell();
    long guess = shared_read(recent);
    const Cell *cell = band->cells + (guess < band->cell_count ? guess : 0);
    if (OVOID_RARELY(place <= cell->low || place > cell->high ||
                     shared_read(&cell->state) != CELL_FITTED)) {
        cell = ovoid_cells_find(constants, band, place, recent);
        if (!cell)
            return shape_by_sum(constants, theta, alpha);
    }
    ShapePoint point = shape_in_cell(band, cell, theta, alpha);
    point.kink_distance =
        lesser(THETA_PER_PSEUDO_ANGLE * lesser(place - cell->low, cell->high - place),
               lesser(alpha - band->low, band->high - alpha));
    return point;
}

/* One copy of that, for the calls that need all of the point. A second, inlined, would cost more in
 * the processor's instruction cache than the call does. */
OVOID_API ShapePoint ovoid_shape_at(const OvoidConstants *constants, const Band *bands, Angle theta,
                                    double alpha);

#endif
