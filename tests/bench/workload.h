/* The calls that the benchmark times: the last cycle of a reference circle, one step a row. */
#ifndef OVOID_BENCH_WORKLOAD_H
#define OVOID_BENCH_WORKLOAD_H

#include "support/specimen.h"

enum {
    CIRCLE_ROWS = 220,
    CYCLE_ROWS = 100,
    CYCLE_STATE = 25, /* enough for each material that is timed */
    MOST_MATERIALS = 8
};

typedef struct {
    double strain[CIRCLE_ROWS][6]; /* increments */
    double stress[CIRCLE_ROWS][6];
} Circle;

/* One call's arguments, as a host would fetch them from its own arrays. */
typedef struct {
    const double *props;
    double strain[6], stress[6], state[CYCLE_STATE];
} Call;

/* Aligned, so that two threads' workloads share no cache line. */
typedef struct __attribute__((aligned(128))) {
    UmatFunction *umat;
    HostPoint point;
    Call calls[CYCLE_ROWS];
} Workload;

void circle_read(Circle *circle);

/* A routine from a shared library in the build folder. Each of these exits if it fails. */
void *routine_load(const char *library, const char *name);

/* Walks each material round the circle, from `virgin` with its PROPS, and keeps the calls of the
 * last cycle, taking the materials in turn. Every call flows; or, if `elastic`, none does. */
void workload_record(Workload *workload, UmatFunction *umat, const Circle *circle, HostPoint virgin,
                     const double *const *props, int material_count, int elastic);

/* Makes each elastic call start where it ended, and go half of the way back towards the surface. */
void workload_turn_outwards(Workload *workload);

/* Makes every call once. */
void workload_run(void *workload);

#endif
