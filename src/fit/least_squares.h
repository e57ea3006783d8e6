/* Nonlinear least squares (cminpack), and how sharp its minimum is (LAPACK). The unknowns must be
 * scaled so that a change of 1 is large in each. */
#ifndef OVOID_FIT_LEAST_SQUARES_H
#define OVOID_FIT_LEAST_SQUARES_H

#include "support/error.h"

typedef void Residuals(const double *unknown, double *residual, void *context);

typedef struct {
    int unknown_count, residual_count; /* at least as many residuals as unknowns */
    Residuals *residuals;              /* always finite */
    void *context;
    double difference; /* the step for derivatives: well above the noise of the residuals */
} LeastSquares;

typedef struct {
    int evaluations;  /* at most; those for derivatives do not count */
    double tolerance; /* stop once the sum of squares falls by less than this fraction */
} Effort;

/* Improves `unknown`, and gives the sum of squares there. Only memory can fail it. */
Status least_squares_solve(const LeastSquares *problem, Effort effort, double *unknown, double *sum,
                           Error *error);

/* With J the Jacobian at `unknown`: the diagonal of the inverse of J'J, and ln det J'J. Unless it
 * is NULL, `root` gets a square matrix whose rows' outer products add up to that inverse. */
Status least_squares_spread(const LeastSquares *problem, const double *unknown, double *variance,
                            double *root, double *log_determinant, Error *error);

double sum_of_squares(const double *value, int count);

#endif
