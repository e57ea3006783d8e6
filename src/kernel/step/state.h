/* Bringing STATEV into the axes that the host's stress is in. */
#ifndef OVOID_KERNEL_STATE_H
#define OVOID_KERNEL_STATE_H

#include "kernel/math/rotation.h"
#include "kernel/return/layout.h"

/* The FRAME values: a unit quaternion, then a product by which the stress's axes are known. */
#define FRAME_VALUES (OVOID_STATE_BACKSTRESS - OVOID_STATE_FRAME)
#define FRAME_WITNESS 4

/* The last of the FRAME values, for a stress in the state's own axes. */
OVOID_API double ovoid_state_witness(const OvoidConstants *constants, const double *state,
                                     const double stress[6]);

/* Applies a frame that the VUMAT left, then the host's rotation unless that is NULL. */
OVOID_API OvoidStatus ovoid_state_align(const OvoidConstants *constants, const Layout *layout,
                                        double *state, const double stress[6],
                                        const double *rotation, OvoidFault *fault);

#endif
