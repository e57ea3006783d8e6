/* A measured test, and how far a material is from it. */
#ifndef OVOID_FIT_CURVE_H
#define OVOID_FIT_CURVE_H

#include "driver/driver.h"

typedef enum {
    MEASURE_STRESS,
    MEASURE_STRAIN,
    MEASURE_COUNT
} Measure;

typedef struct {
    const char *name; /* borrowed */
    Waypoint *row;
    long count;
    double *travel; /* the strain from the row before to this one */
    double *weight; /* each row's share of the strain travelled; 0 if it measures nothing */
} Curve;

/* Takes the allocated rows, even if it fails. Refuses a test that measures nothing. */
Status curve_init(Curve *curve, const char *name, Waypoint *row, long count, Error *error);
void curve_free(Curve *curve);

/* Shear counts as in the paper's plane: sqrt(3) s12, and g12 / sqrt(3). */
double measure_factor(Measure measure, int component);

bool cell_is_filled(const Waypoint *row, Measure measure, int component);
double cell_value(const Waypoint *row, Measure measure, int component);

/* Whether the cell is a measurement that a material can influence. */
bool cell_is_measured(const Waypoint *row, Measure measure, int component);
bool row_is_measured(const Waypoint *row);

/* The model less the cell. */
double cell_difference(const Driver *driver, const Waypoint *row, Measure measure, int component);

/* The weighted mean square of the filled cells. */
double curve_mean_square(const Curve *curve, Measure measure);

/* Whether only one component is ever loaded, in fixed axes. */
bool curve_is_proportional(const Curve *curve);

/* The row of the last peak of a uniaxial stress, if the stress then falls well below it while the
 * strain goes on, as it does in a specimen that necks or breaks. Otherwise NULL. */
const Waypoint *curve_neck(const Curve *curve);

typedef struct {
    bool measured;
    double rms;      /* of the difference, weighted by strain travelled */
    double data_rms; /* likewise, of the measurements */
    double largest;  /* of one component, unweighted */
} Misfit;

/* Replays every row with the driver's own steps, as `ovoid compare` does. The observer may be
 * NULL. */
Status curve_replay(const Curve *curve, const OvoidConstants *constants,
                    Misfit misfit[MEASURE_COUNT], DriverObserver *observer, void *context,
                    Error *error);

#endif
