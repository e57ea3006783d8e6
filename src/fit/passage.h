/* Takes a material point through cycles that were not logged. */
#ifndef OVOID_FIT_PASSAGE_H
#define OVOID_FIT_PASSAGE_H

#include "fit/curve.h"

enum {
    PASSAGE_TIPS = 4
};

typedef struct {
    const Curve *curve;
    const Unlogged *unlogged;
    Waypoint tip[PASSAGE_TIPS]; /* the two at its start, and the two at its end */
    double age;                 /* the cycles before it */
    /* After every three cycles, the state is carried over this share of all the cycles so far. */
    double stride;
} Passage;

Passage passage_of(const Curve *curve, const Unlogged *unlogged, double stride);

/* Leaves the point at the last tip before the row that follows. */
Status passage_run(const Passage *passage, Driver *driver, Error *error);

#endif
