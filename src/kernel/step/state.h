/* Bringing STATEV into the axes that the host's stress is in. */
#ifndef OVOID_KERNEL_STATE_H
#define OVOID_KERNEL_STATE_H

#include "kernel/laws/point.h"
#include "kernel/math/rotation.h"
#include "kernel/return/layout.h"

/* The FRAME values: a unit quaternion, then a product by which the stress's axes are known. */
#define FRAME_VALUES (OVOID_STATE_BACKSTRESS - OVOID_STATE_FRAME)
#define FRAME_WITNESS 4

/* The witness is the stress times this tensor, which turns with the state: sum X / yield stress. As
 * the axes of anisotropy matter also where there is no backstress, they add a tensor of their own,
 * which has no symmetry to speak of. `axes` is NULL for an isotropic material. */
OVOID_INLINE Deviator witness_tensor(const OvoidConstants *constants, Deviator centre,
                                     const double *axes)
{
    double own[6] = {0.9, -0.2, -0.7, 0.37, 0.53, 0.29}, rotation[9];
    if (axes_are_turned(axes)) {
        rotation_of(axes, rotation);
        rotate_tensor(own, 1, rotation);
    }
    centre = scale(1 / constants->yield_stress, centre);
    return axes ? add(centre, deviator_of_stress(own)) : centre;
}

/* Applies a frame that the VUMAT left, then the host's rotation unless that is NULL. */
OVOID_API OvoidStatus ovoid_state_align(const OvoidConstants *constants, const Layout *layout,
                                        double *state, const double stress[6],
                                        const double *rotation, OvoidFault *fault);

#endif
