/* The loop behind Python's Points.update, so that Python pays for one call and not for each point.
 * ovoid/points.py has the same structure. */
#include <stdbool.h>
#include <string.h>

#include "ovoid.h"

/* Each array has a row for each point. */
typedef struct {
    size_t count;
    int props_count, direct_count, shear_count, state_count;
    const double *props, *strain, *old_stress, *old_state;
    const double *duration, *temperature, *rotation; /* each may be NULL */
    double *stress, *state, *tangent, *full_strain, *elastic_energy, *plastic_work;
    OvoidThermal *thermal; /* or NULL */
    bool *has_failed;
    OvoidFault fault; /* of the first point that failed */
} Batch;

typedef enum {
    BATCH_DONE,
    BATCH_NEEDS_CUTBACK,
    BATCH_BAD_INPUT
} BatchResult;

BatchResult ovoid_update_batch(Batch *batch);

BatchResult ovoid_update_batch(Batch *batch)
{
    size_t width = (size_t)batch->direct_count + (size_t)batch->shear_count;
    size_t state_width = (size_t)batch->state_count;
    OvoidIncrement increment = {.direct_count = batch->direct_count,
                                .shear_count = batch->shear_count,
                                .state_count = batch->state_count};
    BatchResult result = BATCH_DONE;
    for (size_t i = 0; i < batch->count; i++) {
        increment.strain = batch->strain + i * width;
        increment.stress = batch->stress + i * width;
        increment.state = batch->state + i * state_width;
        increment.tangent = batch->tangent + i * width * width;
        increment.full_strain = batch->full_strain + i * 6;
        increment.rotation = batch->rotation ? batch->rotation + i * 9 : NULL;
        increment.thermal = batch->thermal ? batch->thermal + i : NULL;
        increment.duration = batch->duration ? batch->duration[i] : 0;
        /* At the end of the increment: the state holds the one at its start. */
        increment.temperature = batch->temperature ? batch->temperature[i] : 0;
        memcpy(increment.stress, batch->old_stress + i * width, width * sizeof(double));
        memcpy(increment.state, batch->old_state + i * state_width, state_width * sizeof(double));
        OvoidStatus status = ovoid_update(batch->props, batch->props_count, &increment,
                                          result == BATCH_DONE ? &batch->fault : NULL);
        batch->elastic_energy[i] = increment.elastic_energy;
        batch->plastic_work[i] = increment.plastic_work;
        batch->has_failed[i] = status != OVOID_OK;
        if (status != OVOID_OK && result == BATCH_DONE)
            result = ovoid_status_is_recoverable(status) ? BATCH_NEEDS_CUTBACK : BATCH_BAD_INPUT;
    }
    return result;
}
