/* Whether a fit's error on a test is large, or comes from a few rows. */
#ifndef OVOID_CLI_FIT_MISSES_H
#define OVOID_CLI_FIT_MISSES_H

#include "cli/fit_landmarks.h"
#include "cli/fit_request.h"

enum {
    FEW_ROWS = 5
};

typedef struct {
    long row;
    double square; /* of its error in stress, times its weight */
} Miss;

typedef struct {
    const Comparison *comparison;
    long count; /* of the rows that are judged */
    double squares, data_squares;
    Miss worst[FEW_ROWS]; /* the largest first */
    /* The first row from which gauge and force do not make sense together; or 0. */
    long senseless;
} Misses;

/* Unless a test `turns`, the model only unloads along E, and is not judged there. */
void misses_start(Misses *misses, const Comparison *comparison, bool turns);

/* Call it after each increment of the test's replay. */
void misses_add(Misses *misses, const Driver *driver, const DriverIncrement *increment);

/* Returns whether it blames rows of the record, which then explain the other doubts too. */
bool misses_warn(const Misses *misses, const TestRequest *test);

#endif
