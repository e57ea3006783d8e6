/* Whether a test's elastic slope can be the metal's. */
#ifndef OVOID_RECORDS_GAUGE_H
#define OVOID_RECORDS_GAUGE_H

#include "records/elastic_line.h"

/* What a file tells of how the strain was measured. All zeros is nothing. */
typedef struct {
    double megapascals; /* in one unit of its stress; 0 if that is not known */
    ElasticLine line;   /* as it was before the strains were smoothed; zeros if they were not */
    bool is_crosshead, may_be_crosshead; /* by its title */
    bool is_corrected, can_be_corrected; /* by --modulus */
    bool has_better_rival; /* another column shows the same flow, with a steeper elastic line */
    char rivals[400];      /* the other columns that could be the strain, for a message */
} Gauge;

/* Of a uniaxial test. Each is NaN if the test does not show it. */
typedef struct {
    double slope, error, bend; /* as in an ElasticLine */
    double proof;
    double unloading; /* the slope of the chord to zero stress */
} Slopes;

typedef enum {
    SLOPE_SOUND,
    SLOPE_OF_MACHINE, /* it includes the machine's stretch, by its title or by a rival */
    SLOPE_TOO_LOW,
    SLOPE_TOO_HIGH,
    SLOPE_LONG_RANGE,     /* the elastic strain is too large */
    SLOPE_UNKNOWN_SENSOR, /* the title leaves it open, and a stiffer metal would look the same */
    SLOPE_UNLIKE_UNLOADING,
    SLOPE_BENT,
    SLOPE_ROUGH
} SlopeDoubt;

SlopeDoubt gauge_doubt(const Gauge *gauge, Slopes slopes);

/* Whether any common metal has this modulus, as far as the unit is known. */
bool gauge_allows(const Gauge *gauge, double slope);

#endif
