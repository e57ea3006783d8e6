/* Engineering measures and true ones. */
#ifndef OVOID_RECORDS_MEASURES_H
#define OVOID_RECORDS_MEASURES_H

#include <stdbool.h>

#include "support/error.h"

/* What e11 and s11 are in the file. */
typedef struct {
    bool engineering_strain, engineering_stress; /* and are to be made true */
    bool pending;                                /* which is left to the caller */
    bool stress_is_force;                        /* as it is delivered: over the first area */
    bool are_assumed;                            /* to be true, as neither title nor option tells */
    bool are_compressive; /* by a title or the area, and no --scale has set their sign */
    bool is_crosshead, may_be_crosshead; /* the strain, by its title */
} Measures;

/* False if the strain leaves no length. */
bool measures_make_true(Measures measures, double *strain, double *stress);
Status refuse_no_length(const char *file, long line, double strain, Error *error);

#endif
