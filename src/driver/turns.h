/* Three paths that tell hardening models apart. Each pulls along axis 1 to TURN_STRAIN. Then it
 * pushes back as far, or unloads and pulls as far a specimen that is cut at 45 or 90 degrees. */
#ifndef OVOID_DRIVER_TURNS_H
#define OVOID_DRIVER_TURNS_H

#include "driver/driver.h"

#define TURN_STRAIN 0.05

typedef enum {
    TURN_REVERSAL,
    TURN_45,
    TURN_90,
    TURN_COUNT
} Turn;

const char *turn_name(Turn turn);

/* A point after the turn, in the direction of the last loading. */
typedef struct {
    double strain, stress;
    double plastic_strain; /* since the turn */
} TurnPoint;

typedef void TurnObserver(TurnPoint point, void *context);

/* Statically, and at one temperature. The observer sees the start of the last loading, and then
 * each increment of it. `steps` is as in DriverOptions. */
Status turn_follow(const DriverModel *model, double temperature, Turn turn, int steps,
                   TurnObserver *observer, void *context, Error *error);

/* The same for isotropic hardening with this material's tensile curve, in closed form. */
void turn_follow_isotropic(const OvoidConstants *material, double temperature, Turn turn,
                           TurnObserver *observer, void *context);

/* What an engineer reads off such a curve. */
typedef struct {
    double yield_stress; /* at 0.2 % of plastic strain; NaN if it does not get there */
    double fall;         /* the largest, from an earlier stress */
    double sign, peak;
    TurnPoint last;
} TurnReading;

TurnReading turn_reading_start(Turn turn);
TurnObserver turn_reading_add;

#endif
