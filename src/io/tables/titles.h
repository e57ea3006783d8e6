/* What the title of a column means, and its unit. */
#ifndef OVOID_IO_TITLES_H
#define OVOID_IO_TITLES_H

#include "io/tables/units.h"

typedef enum {
    MEASURE_UNSTATED = 0,
    MEASURE_TRUE,
    MEASURE_ENGINEERING
} Measure;

typedef enum {
    SENSOR_UNSTATED = 0,
    SENSOR_GAUGE, /* an extensometer on the specimen */
    SENSOR_CROSSHEAD
} Sensor;

typedef struct {
    char name[TITLE_SIZE]; /* without its unit, in lower case, without spaces and punctuation */
    char unit[TITLE_SIZE]; /* as written, without brackets; or "" */
    char any_unit[32];     /* that one if it is known, or else the one in the row below */
    Quantity quantity;     /* QUANTITY_COUNT if the name is not a usual one */
    Measure measure;
    Sensor sensor;
    int rank;            /* among the titles of one quantity, the highest is read */
    bool is_own;         /* such as e11 */
    bool has_unit;       /* a known one */
    bool is_length;      /* an extension that is called a strain */
    bool is_compressive; /* so that a machine counts compression as positive */
    bool plastic;        /* a plastic strain */
    bool unclear_shear;  /* as e12, which some write for g12 and others for half of it */
} Title;

/* `unit` is from a row of units, or "". It tells a "Force" in MPa from one in N. */
Title title_read(const char *text, const char *unit);

/* Whether the text of a --column or --ignore option, which may leave the unit out, is this title.
 */
bool title_is(const char *title, const char *wanted);

/* The column that such a text gives by number, from 0; or -1. */
int column_numbered(const char *wanted);

#endif
