/* The shape at a cost that does not grow with the number of angles.
 *
 * Alpha is cut into bands and theta into cells, with every key and node on a border. A cell knows
 * the lag exactly, and K at its anchor as a polynomial in alpha; the closed form covers the few
 * degrees from there. A cell fits its polynomial when first used. If the fit misses the closed
 * form, as it can near a corner, the cell is served by the closed form alone. */
#ifndef OVOID_KERNEL_TABLE_H
#define OVOID_KERNEL_TABLE_H

#include "shape.h"

#include <stddef.h>

#define CELL_TERMS 10

typedef enum {
    CELL_EMPTY,
    CELL_FITTED,
    CELL_UNFIT
} CellState;

typedef struct {
    double low, high; /* its borders, as pseudo-angles */
    Angle anchor;     /* the low border; in the last cell pi, so that x/sin(theta) is exact there */
    Lag lag;          /* at the anchor, in the middle of the band */
    double radius[CELL_TERMS]; /* in powers of alpha, scaled to [-1, 1] over the band */
    CellState state;
} Cell;

typedef struct {
    double low, high; /* its borders, or far outside [0, 1] at the ends */
    double middle, scale;
    double bucket_scale;
    Cell *cells;
    int *buckets; /* at even steps of the pseudo-angle, the first cell that can hold it */
} Band;

OVOID_API size_t ovoid_table_size(const OvoidConstants *constants);

/* `memory` has ovoid_table_size bytes. Returns the first band. */
OVOID_API Band *ovoid_table_build(const OvoidConstants *constants, void *memory);

OVOID_API void ovoid_table_fit_cell(const OvoidConstants *constants, const Band *band, Cell *cell);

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

OVOID_INLINE ShapePoint shape_in_cell(const Band *band, const Cell *cell, Angle theta, double alpha)
{
    ShapePoint point;
    double width =
        small_arcsine(theta.sine * cell->anchor.cosine - theta.cosine * cell->anchor.sine);
    point.lag = lag_along_theta(lag_along_alpha(cell->lag, alpha - band->middle), width);
    point.lag_angle = angle_of(point.lag.x);
    LogGrowth growth = log_growth(point.lag, point.lag_angle, width);

    const double *c = cell->radius;
    double a = (alpha - band->middle) * band->scale, a4 = (a * a) * (a * a);
    double radius = cubic(a, c[0], c[1], c[2], c[3]) +
                    a4 * (cubic(a, c[4], c[5], c[6], c[7]) + a4 * (c[8] + a * c[9]));
    double rate = cubic(a, c[1], 2 * c[2], 3 * c[3], 4 * c[4]) +
                  a4 * (cubic(a, 5 * c[5], 6 * c[6], 7 * c[7], 8 * c[8]) + a4 * (9 * c[9]));
    point.radius = radius + (radius * growth.value) * exp_quotient(growth.value);
    point.log_radius_alpha = rate * band->scale / radius + growth.alpha;
    return point;
}

/* `bands` is NULL for a material that has no table. */
OVOID_INLINE ShapePoint shape_at(const OvoidConstants *constants, const Band *bands, Angle theta,
                                 double alpha)
{
    if (!bands)
        return shape_by_sum(constants, theta, alpha);
    const Band *band = bands;
    while (alpha > band->high)
        band++;
    double place = pseudo_angle(theta);
    Cell *cell = band->cells + band->buckets[(int)(place * band->bucket_scale)];
    while (place > cell->high)
        cell++;
    if (cell->state != CELL_FITTED) {
        if (cell->state == CELL_EMPTY)
            ovoid_table_fit_cell(constants, band, cell);
        if (cell->state == CELL_UNFIT)
            return shape_by_sum(constants, theta, alpha);
    }
    ShapePoint point = shape_in_cell(band, cell, theta, alpha);
    point.room = lesser(0.7 * lesser(place - cell->low, cell->high - place),
                        lesser(alpha - band->low, band->high - alpha));
    return point;
}

#endif
