/* An increment with all that the host says of it, and what a return map gives back. */
#ifndef OVOID_KERNEL_LOAD_H
#define OVOID_KERNEL_LOAD_H

#include "kernel/laws/model.h"

/* The rungs of step/ladder.c. */
typedef enum {
    METHOD_SMALL,
    METHOD_FAST,
    METHOD_GENERAL,
    METHOD_BRACKET,
    METHOD_SPLIT
} Method;

typedef struct {
    double strain[6]; /* a step fills in the free components */
    double duration;
    double old_temperature, temperature;
    const double *axes; /* of anisotropy, as in STATEV; or NULL */
    Method first;       /* to try. Tests start higher, to reach the rare ones */
} Load;

/* All but the strain, with no time, temperature or axes. */
OVOID_INLINE void load_begin(Load *load, Method first)
{
    load->duration = load->old_temperature = load->temperature = 0;
    load->axes = NULL;
    load->first = first;
}

#define BY_TEMPERATURE 6 /* the place of that derivative, after those by the six strains */

/* The derivatives are by the strain and by the temperature at the end, with the free stresses held
 * at zero. They have all six components. A plain material's step may set only the tangent. */
typedef struct {
    double *tangent;    /* or NULL for no derivatives */
    double dissipated;  /* the work of the stress, less the backstresses outside a tensile curve */
    double shear, bulk; /* the moduli at the end */
    double old_shear, old_bulk;
    double ddissipated[BY_TEMPERATURE + 1], dstress_dt[6];
} Results;

#endif
