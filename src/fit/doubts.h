/* How well the tests fix each constant, and the three turns that no test may have covered. */
#ifndef OVOID_FIT_DOUBTS_H
#define OVOID_FIT_DOUBTS_H

#include "driver/turns.h"
#include "fit/objective.h"

typedef struct {
    /* The standard deviation of each constant, in its own units, judged from the misfit. */
    double deviation[MAX_CONSTANTS];
    bool undetermined[MAX_CONSTANTS];
    /* That of the stress after each turn, as the covariance carries over to it. Both are root mean
     * squares, in the user's unit. The first is infinite if the material cannot follow the turn. */
    double turn_deviation[TURN_COUNT], turn_stress[TURN_COUNT];
} Doubts;

/* Leaves the unknowns as they are. */
Status doubts_find(Doubts *doubts, Objective *objective, const Unknowns *unknowns, Error *error);

#endif
