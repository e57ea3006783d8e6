/* Where a material softens, and what that means for each kind of control.
 *
 * The plastic modulus h is the slope of stress along the normal over p. A step has one solution
 * for every loading while h + (the stiffness that the control opposes to plastic flow) > 0. */
#ifndef OVOID_DRIVER_STABILITY_H
#define OVOID_DRIVER_STABILITY_H

#include "ovoid.h"

#include <stdbool.h>

typedef struct {
    double modulus;
    double theta, alpha, p; /* where; theta in degrees */
} WorstModulus;

/* h in one state, with each other backstress that saturates at C / gamma along the normal. No
 * state that a virgin material can reach is softer. The constants must have passed their check. */
double stability_modulus(const OvoidConstants *constants, double theta, double alpha, double p);

/* The least h over theta, alpha and p in [0, p_limit]. */
WorstModulus stability_worst_modulus(const OvoidConstants *constants, double p_limit);

/* The least stiffness that a layout (Abaqus's NDI and NSHR) opposes to plastic flow. */
double stability_stiffness(const OvoidConstants *constants, int direct_count, int shear_count);

/* Whether a strain-controlled step in this layout is unique, given the worst modulus. */
bool stability_is_unique(const OvoidConstants *constants, double modulus, int direct_count,
                         int shear_count);

#endif
