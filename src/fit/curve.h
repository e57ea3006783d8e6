/* A measured test, and how far a material is from it. */
#ifndef OVOID_FIT_CURVE_H
#define OVOID_FIT_CURVE_H

#include "driver/driver.h"
#include "records/prepare.h"

typedef enum {
    MEASURE_STRESS,
    MEASURE_STRAIN,
    MEASURE_COUNT
} Measure;

/* What the user says of a test, besides its rows. All zeros will do. */
typedef struct {
    const char *name; /* borrowed */
    Conditions conditions;
    double young; /* with which plastic strains were made total ones; or 0 */
    Gauge gauge;
    const Unlogged *unlogged; /* borrowed */
    long unlogged_count;
} CurveSetting;

typedef struct {
    const char *name;
    Conditions conditions;
    double young;
    Gauge gauge;
    const Unlogged *unlogged;
    long unlogged_count;
    Waypoint *row;
    long count;
    double *travel; /* the strain from the row before to this one; 0 across unlogged cycles */
    double total_travel;
    /* Each row's share of the strain travelled, and with times half that and half its share of the
     * time, so that holds count. It is 0 if the row measures nothing. */
    double *weight;
} Curve;

/* Takes the allocated rows, even if it fails. Refuses a test that measures nothing. */
Status curve_init(Curve *curve, CurveSetting setting, Waypoint *row, long count, Error *error);
void curve_free(Curve *curve);

/* The cycles that come just before a row, or NULL. */
const Unlogged *curve_unlogged(const Curve *curve, long r);

/* Whether it holds stabilised loops. */
bool curve_is_stable(const Curve *curve);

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

/* The only component that the row loads, if it gives both its stress and its strain. Else -1. */
int curve_lone_component(const Waypoint *row);

/* Whether it has times, or a rate above zero. */
bool curve_is_timed(const Curve *curve);

/* Of a row; NaN if the test has none. */
double curve_temperature(const Curve *curve, long r);

enum {
    GAP_ROWS = 4
};

/* Where a uniaxial test flows a long way from the row before `r` to `r`, a model could be anywhere
 * in between. Gives rows on the straight line across such a gap, and the weight of each: 0 if
 * there is no gap. */
double curve_gap(const Curve *curve, long r, Waypoint row[GAP_ROWS]);

typedef struct {
    bool measured;
    double rms;      /* of the difference, weighted by strain travelled */
    double data_rms; /* likewise, of the measurements */
    double largest;  /* of one component, unweighted */
} Misfit;

typedef struct {
    Misfit of[MEASURE_COUNT];
    Misfit gaps; /* of the stress, from the straight lines of curve_gap */
} Misfits;

/* Replays every row with the driver's own steps, as `ovoid compare` does. The observer may be
 * NULL, and does not see unlogged cycles. */
Status curve_replay(const Curve *curve, const OvoidConstants *constants, Misfits *misfits,
                    DriverObserver *observer, void *context, Error *error);

#endif
