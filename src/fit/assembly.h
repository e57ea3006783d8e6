/* From the list of a search to the constants of the kernel. */
#ifndef OVOID_FIT_ASSEMBLY_H
#define OVOID_FIT_ASSEMBLY_H

#include "fit/unknowns.h"

/* Constants, with the arrays that they point to. Large: do not copy it. */
typedef struct {
    OvoidConstants constants;
    double sharpness[OVOID_MAX_KEYS], flatness[OVOID_MAX_KEYS]; /* of plain keys */
    double normal[OVOID_MAX_KEYS][OUTLINE_MAX_NODES];
    double temperature[MAX_CONSTANTS], value[MAX_CONSTANTS]; /* of the curves */
    int count;          /* of those: one for each unknown, and then the points of extended curves */
    bool follows_start; /* new stresses were scaled to temperatures that no test has */
    double ratio[MAX_LEVELS + 1][2];
} Assembly;

/* `value` is constant_value or constant_scaled_value; the yield table stays in the user's unit
 * either way. The result is not checked. A refusal has no place. */
Status assemble(Assembly *assembly, const Unknowns *unknowns, const Survey *survey,
                ConstantValue *value, Error *error);

/* In the user's units, and checked. */
Status assemble_result(Assembly *assembly, const Unknowns *unknowns, const Survey *survey,
                       Error *error);

#endif
