/* Fits a material to tests. The same input gives the same bits, in any unit of stress. */
#ifndef OVOID_FIT_CALIBRATE_H
#define OVOID_FIT_CALIBRATE_H

#include "fit/doubts.h"
#include "fit/like.h"
#include "fit/search.h"
#include "fit/tabulate.h"

/* Large: keep it on the heap, and do not copy it. */
typedef struct {
    Survey survey;
    TensileTable table; /* if the form asks for one */
    Plan plan;
    Unknowns unknowns;
    Assembly assembly; /* in the user's units, and checked */
    Likeness likeness; /* if the plan adds one; the assembly then has its constants */
    Doubts doubts;
    double softness;   /* as objective_softness: below 1, unless held constants prevent it */
    bool weighs_proof; /* the proof stress was missed, and so was made to count */
    double plain_error, free_error; /* RMS and relative, of the forms of a SHAPE_CHOSEN */
} Calibration;

/* `progress` may be NULL. */
Status calibrate(Calibration *result, const Form *form, const Curve *curve, int count,
                 SearchProgress *progress, Error *error);

#endif
