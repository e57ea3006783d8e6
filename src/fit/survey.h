/* The magnitudes in a set of tests, from which a search takes its scales and its first guesses. */
#ifndef OVOID_FIT_SURVEY_H
#define OVOID_FIT_SURVEY_H

#include "fit/curve.h"

enum {
    MAX_LEVELS = 32
};

/* Values that are well apart, in rising order. */
typedef struct {
    int count;
    double value[MAX_LEVELS];
} Levels;

/* Temperatures that differ by less are one. */
#define SAME_TEMPERATURE 10.0

typedef struct {
    double unit;         /* the largest stress: the search works in multiples of it */
    double stress;       /* the RMS stress, in that unit */
    double young;        /* the steepest slope, in that unit */
    double strain_reach; /* the largest strain */
    double travel;       /* the most strain that one test travels */
    bool has_strain[COMPONENT_COUNT];
    bool sees_poisson; /* whether more than one strain component is given */
    bool turns;        /* the loading of some test reverses, or changes direction */
    bool is_stable;    /* every test is a stabilised loop */
    Levels temperatures, rates;
    bool temperature_changes; /* within a test, by more than deformation or a draught explains */
} Survey;

Status survey_curves(Survey *survey, const Curve *curve, int count, Error *error);

/* A stress in the search's unit. It is cut to 24 bits, which hides the rounding of the division:
 * so tests in Pa and in MPa give the search the same bits, and it takes the same course. */
double survey_scaled(const Survey *survey, double stress);

/* The temperature of each level in turn, and 0 for tests that have none. Returns false after the
 * last. */
bool survey_temperature(const Survey *survey, int level, double *temperature);

/* To so many significant digits. */
double rounded(double value, int digits);

#endif
