#include "fit/objective.h"

#include "driver/stability.h"

#include <math.h>
#include <stdlib.h>

static const double DIFFERENCE = 1e-4;
static const double LEAST_UNCERTAINTY = 1e-4; /* the error of the fixed steps is about this */

/* Wide enough to do no more than break ties. */
static const double HARDENING_SPREAD = 5;
static const double POISSON_SPREAD = 0.5;

static const double P_LIMIT = 1;          /* as far as `ovoid check` looks by default */
static const double SOFTEST = 0.8;        /* of what a unique step allows */
static const double LEAST_SIZE = 0.02;    /* of the largest stress, for k at its smallest */
static const double LEAST_KEY_GAP = 0.01; /* in alpha */
static const double INVALID = 100;        /* each residual of constants that are refused */

enum {
    WALL_SOFTNESS,
    WALL_SIZE,
    WALL_KEY_ORDER,
    WALL_COUNT
};

Status objective_init(Objective *objective, const Curve *curve, int count, const Survey *survey,
                      Thinning thinning, Error *error)
{
    *objective = (Objective){.survey = survey,
                             .sample = calloc((size_t)count, sizeof *objective->sample),
                             .assembly = malloc(sizeof *objective->assembly),
                             .uncertainty = LEAST_UNCERTAINTY};
    if (!objective->sample || !objective->assembly)
        return OUT_OF_MEMORY(error);
    objective->sample_count = count;
    for (int t = 0; t < count; t++) {
        TRY(sample_init(&objective->sample[t], &curve[t], survey, thinning, error));
        objective->data_count += objective->sample[t].residual_count;
    }
    objective->residual = calloc((size_t)objective->data_count + 1, sizeof *objective->residual);
    return objective->residual ? STATUS_OK : OUT_OF_MEMORY(error);
}

void objective_free(Objective *objective)
{
    for (int t = 0; t < objective->sample_count; t++)
        sample_free(&objective->sample[t]);
    free(objective->sample);
    free(objective->residual);
    free(objective->assembly);
    *objective = (Objective){0};
}

double objective_spread(const Constant *constant)
{
    if (constant->kind == KIND_WAVE)
        return outline_wave_spread(constant->index % KEY_WAVES);
    return constant->kind == KIND_POISSON ? POISSON_SPREAD : HARDENING_SPREAD;
}

double objective_softness(const OvoidConstants *constants)
{
    double stiffness = INFINITY;
    for (int direct_count = 1; direct_count <= DIRECT_COUNT; direct_count++)
        stiffness = fmin(stiffness, stability_stiffness(constants, direct_count, 1));
    return -stability_worst_modulus(constants, P_LIMIT).modulus / stiffness;
}

static void find_walls(const OvoidConstants *constants, double wall[WALL_COUNT])
{
    double size = constants->yield_stress;
    for (int i = 0; i < constants->voce_count; i++)
        size += fmin(constants->voce[i].q, 0);
    wall[WALL_SIZE] = fmax(1 - size / LEAST_SIZE, 0);
    wall[WALL_SOFTNESS] = fmax(objective_softness(constants) - SOFTEST, 0);
    wall[WALL_KEY_ORDER] = 0;
    for (int i = 0; i < constants->key_count; i++) {
        double gap = constants->key[i].alpha - (i > 0 ? constants->key[i - 1].alpha : 0);
        wall[WALL_KEY_ORDER] += fmax(LEAST_KEY_GAP - gap, 0);
    }
}

/* Every test is replayed, whichever fails. STATUS_BAD_INPUT leaves the residuals unset. */
static Status replay(Objective *objective, double *residual, Error *error)
{
    unknowns_assemble(objective->unknowns, objective->survey, constant_scaled_value,
                      objective->assembly);
    DriverModel model;
    if (driver_model_init(&model, &objective->assembly->constants, error) != STATUS_OK)
        return STATUS_BAD_INPUT;
    Status status = STATUS_OK;
    for (int t = 0; t < objective->sample_count; t++) {
        if (sample_residuals(&objective->sample[t], &model, residual, error) != STATUS_OK)
            status = STATUS_FAILED;
        residual += objective->sample[t].residual_count;
    }
    driver_model_free(&model);
    return status;
}

static void residuals(const double *x, double *residual, void *context)
{
    Objective *objective = context;
    Unknowns *unknowns = objective->unknowns;
    unknowns_set(unknowns, x);
    Error ignored;
    bool valid = replay(objective, residual, &ignored) != STATUS_BAD_INPUT;
    for (int i = 0; i < objective->data_count; i++)
        residual[i] = valid ? residual[i] / sqrt(objective->sample_count) : INVALID;

    residual += objective->data_count;
    for (int i = 0; i < WALL_COUNT; i++)
        residual[i] = INVALID;
    if (valid)
        find_walls(&objective->assembly->constants, residual);

    residual += WALL_COUNT;
    for (int j = 0; j < unknowns->count; j++) {
        const Constant *constant = &unknowns->constant[j];
        if (!constant->held)
            *residual++ = objective->uncertainty * (constant->x - constant->expected) /
                          objective_spread(constant);
    }
}

static LeastSquares pose(Objective *objective, Unknowns *unknowns, double *x)
{
    int count = unknowns_get(unknowns, x);
    objective->unknowns = unknowns;
    return (LeastSquares){count, objective->data_count + WALL_COUNT + count, residuals, objective,
                          DIFFERENCE};
}

Status objective_improve(Objective *objective, Unknowns *unknowns, Effort effort, double *cost,
                         Error *error)
{
    double x[MAX_CONSTANTS];
    LeastSquares problem = pose(objective, unknowns, x);
    Status status = least_squares_solve(&problem, effort, x, cost, error);
    unknowns_set(unknowns, x);
    return status;
}

Status objective_measure(Objective *objective, Unknowns *unknowns, double *relative_error,
                         Error *error)
{
    objective->unknowns = unknowns;
    const double *residual = objective->residual;
    TRY(replay(objective, objective->residual, error));
    *relative_error =
        sqrt(sum_of_squares(residual, objective->data_count) / objective->sample_count);
    double variance = 0;
    for (int t = 0; t < objective->sample_count; t++) {
        variance += sample_uncertainty(&objective->sample[t], residual);
        residual += objective->sample[t].residual_count;
    }
    objective->uncertainty = fmax(sqrt(variance) / objective->sample_count, LEAST_UNCERTAINTY);
    return STATUS_OK;
}

Status objective_deviations(Objective *objective, Unknowns *unknowns, double *deviation,
                            Error *error)
{
    double x[MAX_CONSTANTS], variance[MAX_CONSTANTS], log_determinant = 0;
    LeastSquares problem = pose(objective, unknowns, x);
    Status status = least_squares_spread(&problem, x, variance, &log_determinant, error);
    unknowns_set(unknowns, x);
    for (int j = 0, free_count = 0; j < unknowns->count && status == STATUS_OK; j++)
        deviation[j] =
            unknowns->constant[j].held ? 0 : objective->uncertainty * sqrt(variance[free_count++]);
    return status;
}
