/* The cycle that lies next to a row of a trace. */
#ifndef OVOID_RECORDS_LOOP_H
#define OVOID_RECORDS_LOOP_H

#include "records/trace.h"

typedef struct {
    long from, back, end; /* the row, where the way back to it starts, and the last that was read */
    long tip[2];          /* the extremes of strain; the walk heads for the first */
    double range;         /* of strain */
    double halves; /* the half cycles that were read: about 2, or fewer if the rows ran out */
    double ahead;  /* the share of a half cycle from the row to the first tip */
} Loop;

/* Walks from a row, forwards if `step` is 1 and backwards if it is -1, for one cycle, but not
 * across a row that resumes. */
Loop loop_beside(const Trace *trace, long from, long step);

/* Whether two have the same tips, in strain or in stress. */
bool loops_agree(const Trace *trace, const Loop *one, const Loop *other);

/* Whether the rows from this one on come back through it, as no loading from rest does, and end
 * with a cycle of the same height. */
bool loop_starts_at(const Trace *trace, long first);

#endif
