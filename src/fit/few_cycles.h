/* A long test at one amplitude changes ever more slowly, so a search needs few of its cycles. */
#ifndef OVOID_FIT_FEW_CYCLES_H
#define OVOID_FIT_FEW_CYCLES_H

#include "fit/curve.h"

typedef struct {
    Curve curve; /* in which the other cycles are unlogged */
    Unlogged *unlogged;
} FewCycles;

/* Takes all zeros, and leaves them if the test has few cycles as it is. Free it even after a
 * failure. */
Status few_cycles_init(FewCycles *few, const Curve *curve, Error *error);
void few_cycles_free(FewCycles *few);

#endif
