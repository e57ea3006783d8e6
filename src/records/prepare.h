/* Makes a test machine's record of a uniaxial test into a curve (docs/tables.md): finds the
 * strain's zero, the last row that tells of the material, and the cycles that it lacks. A clean
 * path comes through bit for bit. */
#ifndef OVOID_RECORDS_PREPARE_H
#define OVOID_RECORDS_PREPARE_H

#include <stdio.h>

#include "driver/waypoint.h"
#include "records/gauge.h"
#include "records/measures.h"

enum {
    END_AT_LAST_ROW = -1,
    END_AT_PEAK = -2
};

/* All zeros finds both the zero and the end. */
typedef struct {
    bool off;
    bool has_zero;
    double zero;    /* the strain that the gauge shows at no load */
    int end;        /* a line of the file, or one of the two above */
    double modulus; /* the specimen's, if the strain includes the machine's stretch; or 0 */
} PrepareOptions;

/* A column that counts cycles or time. */
typedef struct {
    const double *value; /* for each row, or NULL */
    int number;          /* of the column, from 1 */
} Clock;

/* What is known of a test besides its rows. */
typedef struct {
    const char *name;
    Measures measures;
    bool is_repeated, is_plastic;            /* by --repeat, and by --plastic */
    const char *strain_column[DIRECT_COUNT]; /* as --column takes them */
    Clock cycle, time;
    void (*note)(FILE *stream, const char *place, long line, const char *format, ...)
        __attribute__((format(printf, 4, 5)));
    FILE *notes;
    void (*warning)(const char *place, long line, const char *format, ...)
        __attribute__((format(printf, 3, 4)));
} Record;

/* Cycles that the specimen went through before a row, and that the record lacks. They go back and
 * forth between two tips, which drift from those of the cycle before to those of the cycle after.
 */
typedef struct {
    long row;
    bool is_run_in;      /* as many as make the loop stable; else they were counted */
    long turns;          /* how many tips they pass */
    double halves;       /* how many half cycles they last, from the row before */
    long from[2], to[2]; /* the rows of the tips; the first is the one that is reached first */
    double half_time, entry_time; /* of half a cycle, and from the last tip to the row */
} Unlogged;

typedef struct {
    Waypoint *row; /* at least one */
    long count;
    Waypoint *left_out; /* in the file's order, with the same zero; a strain may be missing */
    long left_out_count;
    Unlogged *unlogged; /* in the order of their rows */
    long unlogged_count;
    Gauge gauge;
} PreparedTest;

/* The test comes with the rows as they were recorded. Refuses a strain whose sign is opposite to
 * the stress's. Free the test even after a failure. */
Status record_prepare(const Record *record, const PrepareOptions *options, PreparedTest *test,
                      Error *error);

void prepared_test_free(PreparedTest *test);

#endif
