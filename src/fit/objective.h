/* What a search makes small: the mean over the tests of the squared relative error, a pull on each
 * constant towards what is expected of it, and walls around materials that are not usable. */
#ifndef OVOID_FIT_OBJECTIVE_H
#define OVOID_FIT_OBJECTIVE_H

#include "fit/assembly.h"
#include "fit/first_yield.h"
#include "fit/least_squares.h"
#include "fit/sample.h"

typedef struct {
    const Survey *survey;
    const Curve *curve;
    const Landmarks *landmarks; /* of each test */
    bool weighs_proof;          /* the relative error of each proof stress counts too */
    Sample *sample;
    int sample_count;
    int data_count; /* residuals of all the samples */
    double *residual;
    Assembly *assembly;
    double *table; /* the rows of the yield table, in the survey's unit */
    const double *table_source;
    /* The standard deviation of a mean residual. It sets the pulls, so they fade as the fit gets
     * better, and do not keep exact data from giving exact constants. */
    double uncertainty;
    Unknowns *unknowns; /* those being evaluated */
} Objective;

/* After a failure it still has to be freed. */
Status objective_init(Objective *objective, const Curve *curve, const Landmarks *landmarks,
                      int count, const Survey *survey, Thinning thinning, Error *error);
void objective_free(Objective *objective);

Status objective_improve(Objective *objective, Unknowns *unknowns, Effort effort, double *cost,
                         Error *error);

/* Gives the RMS relative error, and renews the uncertainty. Fails if the constants are not valid,
 * or if a test cannot be followed. */
Status objective_measure(Objective *objective, Unknowns *unknowns, double *relative_error,
                         Error *error);

/* The RMS relative error of the tests' proof stresses; 0 if they show none. */
double objective_proof_error(Objective *objective, Unknowns *unknowns);

/* The standard deviation of each constant's x, or 0 if it is held. `root` has a row for each free
 * constant, of as many changes of x: each row is one standard deviation, independent of the others.
 */
Status objective_deviations(Objective *objective, Unknowns *unknowns, double *deviation,
                            double *root, Error *error);

/* Whether the kernel takes these constants. It leaves them in the objective's assembly. */
bool objective_is_valid(Objective *objective, Unknowns *unknowns);

/* The worst plastic modulus over the least stiffness of any layout, with its sign turned: below 1,
 * every strain-controlled step is unique. */
double objective_softness(const OvoidConstants *constants);

#endif
