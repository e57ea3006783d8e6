/* Bringing STATEV into the axes that the host's stress is in. */
#ifndef OVOID_KERNEL_STATE_H
#define OVOID_KERNEL_STATE_H

#include "point.h"

#define FRAME_VALUES (OVOID_STATE_BACKSTRESS - OVOID_STATE_FRAME)

/* Applies a frame that the VUMAT left, then the host's rotation unless that is NULL. */
OVOID_API OvoidStatus ovoid_state_align(const OvoidConstants *constants, double *state,
                                        const double stress[6], const double *rotation,
                                        OvoidFault *fault);

#endif
