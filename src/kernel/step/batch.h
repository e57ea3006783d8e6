/* One increment of a batch of points, laid out as Abaqus/Explicit does. */
#ifndef OVOID_KERNEL_BATCH_H
#define OVOID_KERNEL_BATCH_H

#include "kernel/return/layout.h"

/* An array has a column of `count` points for each component. Tensors have the columns
 * 11 22 33 12 23 31, or only the first four, and strains have tensor shear. */
typedef struct {
    size_t count;
    int tensor_columns;
    const Layout *layout;
    double duration;
    const double *old_temperature, *temperature;
    const double *density, *stretch, *gradient;
    double *strain; /* the increment. In plane stress its column 33 is written */
    double *stress, *state, *internal, *inelastic; /* in and out; the energies are per unit mass */
} Batch;

#define BATCH_AT(batch, array, point, column)                                                      \
    (batch)->array[(point) + (batch)->count * (size_t)(column)]

/* The column of each of the kernel's six components. */
static const int batch_column[6] = {0, 1, 2, 3, 5, 4};

/* A point that fails keeps its values, and the others go on. Returns the first failure. */
OVOID_API OvoidStatus ovoid_batch_update(const Model *model, const Batch *batch, OvoidFault *fault);

/* Adds Hooke's stress, with each point's elasticity at p = 0, and leaves the rest. From that answer
 * to invented strains Abaqus finds the wave speed. */
OVOID_API void ovoid_batch_update_elastically(const Model *model, const Batch *batch);

/* Leaves no stress and a virgin state, but keeps the axes of anisotropy. */
OVOID_API void ovoid_batch_anneal(const Model *model, const Batch *batch);

#endif
