/* Writes a deck again, with Ovoid in place of its plastic materials. docs/abaqus.md lists what
 * changes. The deck is read once, keeping only what matters, and then copied with its edits. */
#ifndef OVOID_IO_ADOPT_H
#define OVOID_IO_ADOPT_H

#include "io/buffer.h"
#include "io/materials/material.h"

typedef enum {
    SOLVER_UNSTATED,
    SOLVER_STANDARD,
    SOLVER_EXPLICIT,
    SOLVER_CALCULIX
} Solver;

typedef struct {
    const char *deck, *new_deck;
    const char *const *names; /* of the materials to replace; none for every plastic one */
    int name_count;
    const Material *with; /* to take the place of the metals of the same names, or one for all */
    int with_count;
    const Material *like; /* whose backstresses and shape each metal takes; or NULL */
    Solver solver;        /* the steps tell, if it is unstated */
} AdoptRequest;

/* The texts have one item a line, which starts with its place in the old deck. */
typedef struct {
    Solver solver;
    Buffer changes;
    Buffer cautions;  /* what will act differently */
    Buffer warnings;  /* those of the cautions that put a result in doubt */
    Buffer obstacles; /* with any, the status is STATUS_BAD_INPUT, and nothing is written */
    int obstacle_count;
} AdoptReport;

/* Fills a report of all zeros, which the caller frees, also after a failure. */
Status adopt(const AdoptRequest *request, AdoptReport *report, Error *error);

void adopt_report_free(AdoptReport *report);

#endif
