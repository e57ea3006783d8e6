/* A test as the search replays it: thinned, in the survey's unit of stress, and with a fixed number
 * of steps a row, so that its residuals are cheap and smooth in the constants. */
#ifndef OVOID_FIT_SAMPLE_H
#define OVOID_FIT_SAMPLE_H

#include "fit/few_cycles.h"
#include "fit/passage.h"
#include "fit/survey.h"

/* Lengths are in stresses over the RMS stress, and in elastic strains of that stress. */
typedef struct {
    int rows;        /* about how many to keep, besides those that the path's corners need */
    double straying; /* how far the thinned path may lie from the true one */
    double step;     /* the longest step where the loading is not proportional */
    int timed_steps; /* the fewest in a test with a rate, whose steps are only of first order */
    double stride;   /* through unlogged cycles, as in a Passage */
    /* Follow the measured strain where a stress controls. Any material can follow a strain, and
     * its error then grows gently with that of the constants. */
    bool follow_strain;
    /* Give unloading no weight. A model that can only unload along E would make up for the data's
     * longer way back by a higher curve. */
    bool skips_unloading;
} Thinning;

typedef struct {
    Waypoint waypoint;
    int steps;
    double weight;          /* its own, and a share of that of the rows that were left out */
    double slack;           /* a difference up to this fraction of the cell is no error */
    const Passage *passage; /* that comes before it; or NULL */
} SampleRow;

typedef struct {
    const Curve *curve;
    FewCycles few; /* which is the curve, if the test has many */
    Passage *passage;
    SampleRow *row;
    long count;
    int residual_count;
    double scale[MEASURE_COUNT]; /* makes the sum of the squared residuals a relative error */
} Sample;

Status sample_init(Sample *sample, const Curve *curve, const Survey *survey, Thinning thinning,
                   Error *error);
void sample_free(Sample *sample);

/* If a row cannot be reached, the residuals from there on are large and the driver's status is
 * returned. */
Status sample_residuals(const Sample *sample, const DriverModel *model, double *residual,
                        Error *error);

/* How much error there is in the residuals for the constants to be blamed for: the variance of a
 * mean of them. Noise averages out over the rows, and a misfit of the model does not. */
double sample_uncertainty(const Sample *sample, const double *residual);

#endif
