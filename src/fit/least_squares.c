#include "fit/least_squares.h"

#include <cminpack.h>
#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double FIRST_STEP = 0.5; /* the radius of the first trust region */
static const double STEP_TOLERANCE = 1e-9;

enum {
    OWN_SCALES = 2, /* lmder's mode */
    WANTS_JACOBIAN = 2
};

/* cminpack sizes its first step by the length of the unknowns, which means nothing here. So it is
 * given the change from the start. */
typedef struct {
    const LeastSquares *problem;
    const double *start;
    double *unknown;
} Shifted;

double sum_of_squares(const double *value, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += value[i] * value[i];
    return sum;
}

/* Forward differences, into columns. */
static void differentiate(const LeastSquares *problem, double *unknown, const double *residual,
                          double *jacobian)
{
    for (int j = 0; j < problem->unknown_count; j++) {
        double *column = jacobian + (size_t)j * (size_t)problem->residual_count;
        double kept = unknown[j];
        unknown[j] += problem->difference;
        problem->residuals(unknown, column, problem->context);
        unknown[j] = kept;
        for (int i = 0; i < problem->residual_count; i++)
            column[i] = (column[i] - residual[i]) / problem->difference;
    }
}

static int evaluate(void *context, int rows, int columns, const double *change, double *residual,
                    double *jacobian, int stride, int wanted)
{
    (void)rows;
    (void)stride;
    Shifted *shifted = context;
    for (int j = 0; j < columns; j++)
        shifted->unknown[j] = shifted->start[j] + change[j];
    if (wanted == WANTS_JACOBIAN)
        differentiate(shifted->problem, shifted->unknown, residual, jacobian);
    else
        shifted->problem->residuals(shifted->unknown, residual, shifted->problem->context);
    return 0;
}

Status least_squares_solve(const LeastSquares *problem, Effort effort, double *unknown, double *sum,
                           Error *error)
{
    size_t rows = (size_t)problem->residual_count, columns = (size_t)problem->unknown_count;
    double *residual = calloc(rows * (columns + 2) + 7 * columns, sizeof *residual);
    int *pivot = calloc(columns + 1, sizeof *pivot);
    if (!residual || !pivot) {
        free(residual);
        free(pivot);
        return OUT_OF_MEMORY(error);
    }
    double *jacobian = residual + rows, *change = jacobian + rows * columns;
    double *scale = change + columns, *trial = scale + columns, *work = trial + columns;
    for (size_t j = 0; j < columns; j++)
        scale[j] = 1;

    Shifted shifted = {problem, unknown, trial};
    int evaluations = 0, jacobians = 0;
    if (columns == 0)
        problem->residuals(unknown, residual, problem->context);
    else /* Every outcome leaves the best point that was found. */
        lmder(evaluate, &shifted, (int)rows, (int)columns, change, residual, jacobian, (int)rows,
              effort.tolerance, STEP_TOLERANCE, 0, effort.evaluations, scale, OWN_SCALES,
              FIRST_STEP, 0, &evaluations, &jacobians, pivot, work, work + columns,
              work + 2 * columns, work + 3 * columns, work + 4 * columns);
    for (size_t j = 0; j < columns; j++)
        unknown[j] += change[j];
    *sum = sum_of_squares(residual, problem->residual_count);
    free(residual);
    free(pivot);
    return STATUS_OK;
}

/* J = U S V', so the inverse of J'J is V S^-2 V'. */
Status least_squares_spread(const LeastSquares *problem, const double *unknown, double *variance,
                            double *root, double *log_determinant, Error *error)
{
    size_t rows = (size_t)problem->residual_count, columns = (size_t)problem->unknown_count;
    *log_determinant = 0;
    if (columns == 0)
        return STATUS_OK;
    double *residual = calloc(rows * (columns + 1) + columns * (columns + 3), sizeof *residual);
    if (!residual)
        return OUT_OF_MEMORY(error);
    double *jacobian = residual + rows, *axes = jacobian + rows * columns;
    double *singular = axes + columns * columns, *trial = singular + columns;
    memcpy(trial, unknown, columns * sizeof *trial);
    problem->residuals(trial, residual, problem->context);
    differentiate(problem, trial, residual, jacobian);

    int failure = LAPACKE_dgesvd(LAPACK_COL_MAJOR, 'N', 'A', (int)rows, (int)columns, jacobian,
                                 (int)rows, singular, NULL, 1, axes, (int)columns, trial + columns);
    memset(variance, 0, columns * sizeof *variance);
    for (size_t k = 0; k < columns; k++) {
        double value = fmax(singular[k], DBL_EPSILON * singular[0] + DBL_MIN);
        *log_determinant += 2 * log(value);
        for (size_t j = 0; j < columns; j++) {
            variance[j] += pow(axes[k + j * columns] / value, 2);
            if (root)
                root[k * columns + j] = axes[k + j * columns] / value;
        }
    }
    free(residual);
    if (failure != 0)
        return FAIL(error, NULL, 0, "LAPACK's dgesvd failed with code %d.", failure);
    return STATUS_OK;
}
