/* Where a material softens, and what that means for each kind of control.
 *
 * A small step has one solution for every loading while the plastic modulus h, plus the stiffness
 * that the control opposes to plastic flow, is positive. */
#ifndef OVOID_DRIVER_STABILITY_H
#define OVOID_DRIVER_STABILITY_H

#include "driver/modulus.h"
#include "support/error.h"

enum {
    LAYOUT_COUNT = 6
};

/* Of a strain-controlled step, at the temperature where it is softest. */
typedef struct {
    int direct_count, shear_count; /* Abaqus's NDI and NSHR */
    bool unique;
    double bound;    /* which h has to exceed */
    double softness; /* the share of the stiffness that softening takes: unique below 1 */
    double temperature;
} Verdict;

typedef struct {
    WorstModulus any, axial;
    Verdict layout[LAYOUT_COUNT]; /* 3 3, 3 1, 2 1, 2 0, 1 1, 1 0 */
    double softness;              /* the largest of theirs */
} Stability;

/* For p up to `p_limit`, all temperatures, and plastic strain rates up to `rate` or to the end of a
 * table of rates. Viscosity only steadies a step, and is left out. The constants must have passed
 * their check. */
Stability stability_assess(const OvoidConstants *constants, double p_limit, double rate);

/* The elements of a layout, for a message. */
const char *layout_name(int layout);

/* Sets of layouts, with a bit for each. */
enum {
    LAYOUTS_SOLID = 1 | 2,
    LAYOUTS_PLANE_STRESS = 4 | 8,
    LAYOUTS_SLENDER = 16 | 32,
    LAYOUTS_ALL = (1 << LAYOUT_COUNT) - 1
};

/* As far as `ovoid check` looks by default. */
#define USUAL_P_LIMIT 1.0

/* Whether a step in one of these layouts stops being unique by USUAL_P_LIMIT. If so, it words the
 * doubt, with the p from which that holds. It looks at no more than 17 temperatures. */
bool stability_is_doubtful(const OvoidConstants *constants, const char *label, unsigned layouts,
                           Error *doubt);

/* The least stiffness that a layout opposes to plastic flow, for constants at one temperature. */
double stability_layout_stiffness(const OvoidConstants *constants, double p, int direct_count,
                                  int shear_count);

#endif
