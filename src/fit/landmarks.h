/* What an engineer reads off a test without any model: the elastic slope, the proof stress, and the
 * slope of unloading. */
#ifndef OVOID_FIT_LANDMARKS_H
#define OVOID_FIT_LANDMARKS_H

#include "fit/curve.h"

#define PROOF_STRAIN 0.002

/* Each number is NaN if the test does not show it. */
typedef struct {
    int component; /* which carries the first loading; -1 if no one does, with both cells filled */
    double sign;   /* of that loading */
    double slope, slope_error; /* of unloading, if the test does not start from rest */
    double bend;               /* as in an ElasticLine */
    SlopeDoubt doubt;
    double zero;         /* the strain at which the elastic line has no stress */
    double strain_noise; /* about that line */
    long line_end;       /* the last row on it */
    double poisson, poisson_error;
    /* The size of the stress at a plastic strain of `offset`. That is PROOF_STRAIN, or the most
     * that the first flow reaches before it reverses. */
    double proof, offset;
    long proof_row;
    bool softens;     /* the first loading ends well below its highest stress */
    long turn;        /* the row from which it first unloads; or else the last of the loading */
    double unloading; /* the slope of the chord from there to zero stress */
    long end;         /* the row before which that stress is the only one, and has not reversed */
} Landmarks;

Status landmarks_find(Landmarks *landmarks, const Curve *curve, Error *error);

#endif
