/* The way past a peak of the load. Private to the driver. */
#ifndef OVOID_DRIVER_JUMP_H
#define OVOID_DRIVER_JUMP_H

#include "driver/increment.h"

/* A material that does not carry a stress within this much of p is taken never to. */
static const double MAX_FLOW = 10;

typedef enum {
    JUMP_NONE,      /* the material reached the target without softening */
    JUMP_LANDED,    /* it ran away, and then hardened enough to carry the target */
    JUMP_UNBOUNDED, /* it never carries the target */
    JUMP_DIVERGED
} JumpResult;

/* Holds the target while the material flows as if it were slightly viscous. Adds its calls to the
 * count in `start`. */
JumpResult jump_to(Driver *start, const Target *target, Driver *end);

#endif
