/* Where a material softens, and what that means for each kind of control.
 *
 * The plastic modulus h is the slope of stress along the normal over p. A step has one solution
 * for every loading while h + (the stiffness that the control opposes to plastic flow) > 0. */
#ifndef OVOID_DRIVER_STABILITY_H
#define OVOID_DRIVER_STABILITY_H

#include "ovoid.h"

#include <stdbool.h>

/* Moduli that differ by less than this fraction of E are equal. */
#define STABILITY_ROUNDING 1e-12

typedef struct {
    double modulus;
    double theta, alpha, p; /* where; theta in degrees */
} WorstModulus;

/* h at one place on the surface. Each other backstress adds C - gamma n.X to it, and |X| stays
 * within C / gamma, so the softest state has them saturated along the normal. That is assumed:
 * only the linear ones add their C. The constants must have passed their check. */
double stability_modulus(const OvoidConstants *constants, double theta, double alpha, double p);

/* The least h over theta, alpha and p in [0, p_limit], taken as independent. */
WorstModulus stability_worst_modulus(const OvoidConstants *constants, double p_limit);

/* The same on the axis of the distortion (theta 0 or 180), which uniaxial stress never leaves. */
WorstModulus stability_worst_axial_modulus(const OvoidConstants *constants, double p_limit);

/* The least stiffness that a layout (Abaqus's NDI and NSHR) opposes to plastic flow. */
double stability_stiffness(const OvoidConstants *constants, int direct_count, int shear_count);

/* Whether a strain-controlled step in this layout is unique, given the worst modulus. For a truss
 * (1, 0) the axial one will do. */
bool stability_is_unique(const OvoidConstants *constants, double modulus, int direct_count,
                         int shear_count);

#endif
