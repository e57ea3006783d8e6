/* A material point under mixed stress and strain control. It reaches the model only through the
 * UMAT, in the layout of a solid element. Nothing here prints, and only driver_model_init uses the
 * heap. Threads may share a model, each with its own points. */
#ifndef OVOID_DRIVER_DRIVER_H
#define OVOID_DRIVER_DRIVER_H

#include "driver/model.h"
#include "driver/waypoint.h"

/* Copy it by assignment. Its tensors are in the axes of the last row. */
typedef struct {
    const DriverModel *model;
    double strain[COMPONENT_COUNT], stress[COMPONENT_COUNT];
    double angle;
    double time, temperature; /* they stay 0 for a material that does not need them */
    double flow;              /* p, as it would be without annealing */
    bool begun;
    bool heats_itself; /* from its first temperature on */
    bool overloaded;   /* the last row failed because the material flows without limit */
    long umat_calls;   /* since the start, rejected attempts included */
    double state[OVOID_MAX_STATE]; /* STATEV */
} Driver;

/* At rest and virgin. The model has to outlive the point. */
void driver_start(Driver *driver, const DriverModel *model);

/* The constants at the point's temperature. They may lie in `storage`. */
const OvoidConstants *driver_constants(const Driver *driver, OvoidConstants *storage);

typedef struct {
    const Waypoint *waypoint; /* the row that it leads to */
    double progress;          /* along that row: exactly 1 in its last increment */
    double jump; /* the plastic strain through which the material ran away, or 0 if it did not */
} DriverIncrement;

/* Sees the point after each increment. Any other status than STATUS_OK ends the row with it. */
typedef Status DriverObserver(const Driver *driver, const DriverIncrement *increment, void *context,
                              Error *error);

/* All zeros will do. */
typedef struct {
    /* Equal increments in a row, which is the cheap way, and smooth in the constants. At 0 the
     * driver picks them, for a converged and smooth curve. */
    int steps;
    const char *place;        /* the path's file, for messages; or NULL */
    DriverObserver *observer; /* or NULL */
    void *context;
    Conditions conditions;
} DriverOptions;

/* Gives a point at rest the temperature and the angle of its first row, or refuses as
 * driver_advance would. That does this by itself, so call it only to see the point at rest. */
Status driver_begin(Driver *driver, const Waypoint *first, const DriverOptions *options,
                    Error *error);

/* Ramps from the present state to the waypoint. STATUS_FAILED means that the material cannot get
 * there, and leaves the point at the last increment it reached. STATUS_BAD_INPUT means that the
 * angle changed under stress, that time ran backwards, or that the material needs a time or a
 * temperature which neither the row nor the conditions give. A row that takes no time is elastic.
 */
Status driver_advance(Driver *driver, const Waypoint *waypoint, const DriverOptions *options,
                      Error *error);

#endif
