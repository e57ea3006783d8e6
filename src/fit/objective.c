#include "fit/objective.h"

#include "driver/stability.h"

#include <math.h>
#include <stdlib.h>

static const double DIFFERENCE = 1e-4;
static const double LEAST_UNCERTAINTY = 1e-4; /* the error of the fixed steps is about this */

static const double SOFTEST = 0.8;      /* of what a unique step allows */
static const double LEAST_SIZE = 0.02;  /* of the largest stress, for k at its smallest */
static const double LEAST_RANGE = 1.05; /* of the stress, for the elastic range 2 k */
static const double LEAST_SLOPE = 0.002, SLOPE_WEIGHT = 0.3; /* of k, within the tests */
static const double LEAST_KEY_GAP = 0.01;                    /* in alpha */
static const double PROOF_WEIGHT = 0.5; /* of its relative error, beside that of the whole test */
static const double INVALID = 100;      /* each residual of constants that are refused */

enum {
    WALL_SOFTNESS,
    WALL_SIZE,
    WALL_UNLOADING,
    WALL_HARDENING,
    WALL_KEY_ORDER,
    WALL_COUNT
};

Status objective_init(Objective *objective, const Curve *curve, const Landmarks *landmarks,
                      int count, const Survey *survey, Thinning thinning, Error *error)
{
    *objective = (Objective){.survey = survey,
                             .curve = curve,
                             .landmarks = landmarks,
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
    free(objective->table);
    *objective = (Objective){0};
}

double objective_softness(const OvoidConstants *constants)
{
    return stability_assess(constants, USUAL_P_LIMIT, 0).softness;
}

/* At plastic strains from well before the tests' first to well beyond any. */
static void find_size_walls(const Objective *objective, double temperature, double wall[WALL_COUNT])
{
    static const double FIRST_P = 1e-4, P_FACTOR = 1.7;
    static const int PLACES = 26;
    OvoidConstants there;
    ovoid_constants_at(&objective->assembly->constants, temperature, &there);
    there.melting = (OvoidMelting){0}; /* which may well take the size to nothing */
    for (int i = 0; i < PLACES; i++) {
        double p = FIRST_P * (pow(P_FACTOR, i) - 1), slope = 0;
        double size = ovoid_constants_size(&there, p, &slope);
        double least_slope = p < objective->survey->strain_reach ? LEAST_SLOPE : 0;
        if (objective->unknowns->guards_hardening)
            wall[WALL_HARDENING] = fmax(wall[WALL_HARDENING], SLOPE_WEIGHT * (least_slope - slope));
        wall[WALL_SIZE] = fmax(wall[WALL_SIZE], 1 - size / LEAST_SIZE);
        if (objective->unknowns->guards_unloading && p < USUAL_P_LIMIT)
            wall[WALL_UNLOADING] = fmax(
                wall[WALL_UNLOADING], LEAST_RANGE * ovoid_constants_tension(&there, p) - 2 * size);
    }
}

static void find_walls(const Objective *objective, double wall[WALL_COUNT])
{
    const OvoidConstants *constants = &objective->assembly->constants;
    double temperature = 0;
    wall[WALL_SIZE] = wall[WALL_UNLOADING] = wall[WALL_HARDENING] = 0;
    for (int level = 0; survey_temperature(objective->survey, level, &temperature); level++)
        find_size_walls(objective, temperature, wall);
    wall[WALL_SOFTNESS] = fmax(objective_softness(constants) - SOFTEST, 0);
    wall[WALL_KEY_ORDER] = 0;
    for (int i = 0; i < constants->key_count; i++) {
        double gap = constants->key[i].alpha - (i > 0 ? constants->key[i - 1].alpha : 0);
        wall[WALL_KEY_ORDER] += fmax(LEAST_KEY_GAP - gap, 0);
    }
}

static Status scale_table(Objective *objective, OvoidConstants *constants, Error *error)
{
    OvoidTable *table = &constants->yield_table;
    size_t width = table->has_temperature ? 3 : 2, count = width * (size_t)table->count;
    if (objective->table_source != table->rows) {
        free(objective->table);
        objective->table = malloc(count * sizeof *objective->table);
        objective->table_source = objective->table ? table->rows : NULL;
        if (!objective->table)
            return OUT_OF_MEMORY(error);
        for (size_t i = 0; i < count; i++)
            objective->table[i] =
                i % width ? table->rows[i] : survey_scaled(objective->survey, table->rows[i]);
    }
    table->rows = objective->table;
    constants->yield_stress = table->rows[0];
    return STATUS_OK;
}

static Status assemble_scaled(Objective *objective, Error *error)
{
    OvoidConstants *constants = &objective->assembly->constants;
    TRY(assemble(objective->assembly, objective->unknowns, objective->survey, constant_scaled_value,
                 error));
    return constants->yield_table.count > 0 ? scale_table(objective, constants, error) : STATUS_OK;
}

bool objective_is_valid(Objective *objective, Unknowns *unknowns)
{
    Error ignored;
    objective->unknowns = unknowns;
    return assemble_scaled(objective, &ignored) == STATUS_OK &&
           ovoid_constants_check(&objective->assembly->constants, NULL) == OVOID_OK;
}

/* Every test is replayed, whichever fails. STATUS_BAD_INPUT leaves the residuals unset. */
static Status replay(Objective *objective, double *residual, Error *error)
{
    if (assemble_scaled(objective, error) != STATUS_OK)
        return STATUS_BAD_INPUT;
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

/* Of the assembled constants. Gives the sum of their squares; `residual` may be NULL. */
static double proof_errors(const Objective *objective, double *residual, int *count)
{
    DriverModel model;
    Error ignored;
    bool is_valid =
        driver_model_init(&model, &objective->assembly->constants, &ignored) == STATUS_OK;
    double squares = 0;
    for (int t = 0; t < objective->sample_count; t++) {
        const Landmarks *data = &objective->landmarks[t];
        double proof = is_valid ? first_yield_of(&model, &objective->curve[t], data) : NAN;
        double miss = isnan(proof) ? 0 : proof / survey_scaled(objective->survey, data->proof) - 1;
        *count += !isnan(proof);
        squares += miss * miss;
        if (residual)
            residual[t] = PROOF_WEIGHT * miss / sqrt(objective->sample_count);
    }
    driver_model_free(&model);
    return squares;
}

double objective_proof_error(Objective *objective, Unknowns *unknowns)
{
    int count = 0;
    double squares =
        objective_is_valid(objective, unknowns) ? proof_errors(objective, NULL, &count) : 0;
    return count > 0 ? sqrt(squares / count) : 0;
}

static int proof_count(const Objective *objective)
{
    return objective->weighs_proof ? objective->sample_count : 0;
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
        find_walls(objective, residual);

    residual += WALL_COUNT;
    if (objective->weighs_proof)
        proof_errors(objective, residual, &(int){0});
    residual += proof_count(objective);
    for (int j = 0; j < unknowns->count; j++) {
        const Constant *constant = &unknowns->constant[j];
        if (!constant->held)
            *residual++ = objective->uncertainty * (constant->x - constant->expected) /
                          constant_spread(constant);
    }
}

static LeastSquares pose(Objective *objective, Unknowns *unknowns, double *x)
{
    int count = unknowns_get(unknowns, x);
    objective->unknowns = unknowns;
    return (LeastSquares){count,
                          objective->data_count + WALL_COUNT + proof_count(objective) + count,
                          residuals, objective, DIFFERENCE};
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
                            double *root, Error *error)
{
    double x[MAX_CONSTANTS], variance[MAX_CONSTANTS], log_determinant = 0;
    LeastSquares problem = pose(objective, unknowns, x);
    Status status = least_squares_spread(&problem, x, variance, root, &log_determinant, error);
    unknowns_set(unknowns, x);
    for (int i = 0; i < problem.unknown_count * problem.unknown_count; i++)
        root[i] *= objective->uncertainty;
    for (int j = 0, free_count = 0; j < unknowns->count && status == STATUS_OK; j++)
        deviation[j] =
            unknowns->constant[j].held ? 0 : objective->uncertainty * sqrt(variance[free_count++]);
    return status;
}
