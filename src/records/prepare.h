/* Makes a test machine's record of a uniaxial test into a curve (docs/tables.md): finds the
 * strain's zero, and the last row that tells of the material. A clean path comes through bit for
 * bit. */
#ifndef OVOID_RECORDS_PREPARE_H
#define OVOID_RECORDS_PREPARE_H

#include <stdio.h>

#include "driver/waypoint.h"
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

/* What is known of a test besides its rows. */
typedef struct {
    const char *name;
    Measures measures;
    bool is_repeated, is_plastic;            /* by --repeat, and by --plastic */
    const char *strain_column[DIRECT_COUNT]; /* as --column takes them */
    void (*note)(FILE *stream, const char *place, long line, const char *format, ...)
        __attribute__((format(printf, 4, 5)));
    FILE *notes;
} Record;

typedef struct {
    Waypoint *row; /* at least one */
    long count;
    Waypoint *left_out; /* in the file's order, with the same zero; a strain may be missing */
    long left_out_count;
    bool may_be_crosshead; /* the strain, and no modulus was given to correct it */
} PreparedTest;

/* The test comes with the rows as they were recorded. Refuses a strain whose sign is opposite to
 * the stress's. Free the test even after a failure. */
Status record_prepare(const Record *record, const PrepareOptions *options, PreparedTest *test,
                      Error *error);

void prepared_test_free(PreparedTest *test);

#endif
