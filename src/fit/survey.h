/* The magnitudes in a set of tests, from which a search takes its scales and its first guesses. */
#ifndef OVOID_FIT_SURVEY_H
#define OVOID_FIT_SURVEY_H

#include "fit/curve.h"

typedef struct {
    double unit;         /* the largest stress: the search works in multiples of it */
    double stress;       /* the RMS stress, in that unit */
    double young;        /* the steepest slope, in that unit */
    double strain_reach; /* the largest strain */
    double travel;       /* the most strain that one test travels */
    bool sees_poisson;   /* whether more than one strain component is given */
} Survey;

Status survey_curves(Survey *survey, const Curve *curve, int count, Error *error);

/* A stress in the search's unit. It is cut to 24 bits, which hides the rounding of the division:
 * so tests in Pa and in MPa give the search the same bits, and it takes the same course. */
double survey_scaled(const Survey *survey, double stress);

#endif
