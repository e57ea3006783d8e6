/* A material as the driver takes it. */
#ifndef OVOID_DRIVER_MODEL_H
#define OVOID_DRIVER_MODEL_H

#include "ovoid.h"
#include "support/error.h"

#include <stdbool.h>

typedef struct {
    double *values;
    int count;
} Props;

/* It keeps no pointer to the constants that it was made from. */
typedef struct {
    Props props[2][2]; /* by whether the law of rate is left out, and whether self-heating is */
    int state_count;
    bool needs_time, needs_temperature;
    bool heats_itself;        /* so only its first temperature is given */
    double fastest_rate;      /* the largest gamma or b, and at least 1 */
    OvoidConstants constants; /* its arrays lie in `props` */
} DriverModel;

/* Checks the constants. After a failure there is nothing to free, though freeing does no harm. */
Status driver_model_init(DriverModel *model, const OvoidConstants *constants, Error *error);
void driver_model_free(DriverModel *model);

/* The constants at a temperature: those given if they depend on none, else `storage`. */
const OvoidConstants *constants_at(const OvoidConstants *constants, double temperature,
                                   OvoidConstants *storage);

/* The least and the largest value that a constant has at any temperature. */
typedef struct {
    double low, high;
} Interval;

Interval constant_range(const OvoidConstants *constants, OvoidConstant constant, int term);

/* Counting the one that distorts. */
static inline int backstress_total(const OvoidConstants *constants)
{
    return constants->backstress_count + (constants->key_count > 0);
}

/* Of a backstress, counted as in STATEV, at any temperature. */
double least_gamma(const OvoidConstants *constants, int index);

/* Its length after monotonic tension up to p. */
double backstress_in_tension(OvoidBackstress law, double p);

/* A knot is a temperature at which a constant has a kink, or the material anneals. This is the
 * nearest beyond `from` on the way to `to`, or else `to`. Both may be infinite. */
double next_knot(const OvoidConstants *constants, double from, double to);

typedef struct {
    int count;
    double low, high; /* 0 if there are none */
} Knots;

Knots knots_of(const OvoidConstants *constants);

static inline bool is_annealed(const OvoidConstants *constants, double temperature)
{
    return constants->anneals && temperature >= constants->anneal_temperature;
}

#endif
