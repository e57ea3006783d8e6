#include "fit/first_yield.h"

#include <math.h>

enum {
    ROUNDS = 4, /* each leaves the tangent modulus over E of the error before */
    TIMED_STEPS = 20
};

bool shows_first_yield(const Landmarks *landmarks)
{
    return landmarks->component >= 0 && landmarks->component < DIRECT_COUNT && landmarks->proof > 0;
}

/* Over the last half of the plastic strain. */
static double rate_at_proof(const Curve *curve, const Landmarks *landmarks)
{
    int i = landmarks->component;
    const Waypoint *last = &curve->row[landmarks->proof_row], *first = last - 1;
    while (first > curve->row && fabs(last->strain[i] - first->strain[i]) < landmarks->offset / 2)
        first--;
    return fabs(last->strain[i] - first->strain[i]) / (last->time - first->time);
}

/* Pulls from rest to the strain e = offset + s / E, and repeats that with the stress s that it
 * finds. */
double first_yield_of(const DriverModel *model, const Curve *curve, const Landmarks *landmarks)
{
    if (!shows_first_yield(landmarks))
        return NAN;
    int i = landmarks->component;
    const Waypoint *row = &curve->row[landmarks->proof_row];
    Waypoint pull = {.angle = row->angle,
                     .has_temperature = row->has_temperature,
                     .temperature = row->temperature};
    pull.control[i] = CONTROL_STRAIN;
    DriverOptions options = {.steps = model->needs_time ? TIMED_STEPS : 1,
                             .conditions = curve->conditions};
    if (row->has_time) {
        options.conditions.has_rate = true;
        options.conditions.rate = rate_at_proof(curve, landmarks);
    }
    double elastic = landmarks->proof / landmarks->slope, stress = NAN;
    for (int round = 0; round < ROUNDS && isfinite(options.conditions.rate); round++) {
        Driver driver;
        Error ignored;
        OvoidConstants storage;
        driver_start(&driver, model);
        pull.strain[i] = landmarks->offset + elastic;
        if (driver_advance(&driver, &pull, &options, &ignored) != STATUS_OK)
            return NAN;
        stress = driver.stress[i];
        elastic = stress / driver_constants(&driver, &storage)->young;
    }
    return stress;
}
