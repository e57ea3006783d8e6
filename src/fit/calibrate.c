/* The cost has several valleys, so many trials start from scattered guesses on thinned tests. After
 * each round the better ones go on. The winner is then finished on nearly all the rows. */
#include "fit/calibrate.h"

#include "fit/guess.h"
#include "fit/objective.h"

#include <math.h>
#include <stdlib.h>

static const Thinning COARSE = {.rows = 60, .straying = 0.05, .step = 1, .follow_strain = true};
static const Thinning FINE = {.rows = 1000, .straying = 0.005, .step = 0.1};

static const struct {
    int trials;
    Effort effort;
} ROUNDS[] = {{24, {8, 1e-3}}, {8, {20, 1e-4}}, {3, {50, 1e-5}}};

static const double FIRST_UNCERTAINTY = 0.01; /* of a fair fit, until there is one to measure */
static const Effort FINISH = {30, 1e-5};

/* A constant is undetermined if one standard deviation of its x is more than this: a factor of 1.6
 * for most. */
static const double UNDETERMINED = 0.5;

/* ...or if the tests have not halved the spread that was expected without them. */
static const double UNINFORMED = 0.5;

static const double STRENGTHENING = 0.05; /* in x */
static const double ROUNDING = 0.9;       /* what remains of the waves after each try */

enum {
    SEED = 1,
    ROUND_COUNT = sizeof ROUNDS / sizeof *ROUNDS,
    FINISH_PASSES = 2, /* the second has the uncertainty that the first found */
    MAX_REPAIRS = 60
};

typedef struct {
    Unknowns unknowns;
    double cost;
    int number;
} Trial;

typedef struct {
    Calibration *result;
    const Curve *curve;
    int count;
    CalibrationProgress *progress;
    Objective objective;
    Trial *trial;
} Search;

static int by_cost(const void *left, const void *right)
{
    const Trial *a = left, *b = right;
    return a->cost != b->cost ? (a->cost > b->cost) - (a->cost < b->cost) : a->number - b->number;
}

/* The first trials are the first guess itself, with each backstress that may distort. */
static void scatter(Search *search)
{
    const Calibration *result = search->result;
    int unchanged = result->unknowns.may_swap ? result->unknowns.backstress_count : 1;
    Random random = {SEED};
    for (int i = 0; i < ROUNDS[0].trials; i++) {
        Trial *trial = &search->trial[i];
        *trial = (Trial){result->unknowns, 0, i};
        if (i >= unchanged)
            guess_hardening(&trial->unknowns, &result->survey, &random);
        if (i >= unchanged && result->unknowns.fits_shape)
            guess_shape(&trial->unknowns, &random);
        unknowns_choose_distortion(&trial->unknowns, i);
    }
}

/* Only a held value can make the constants invalid: the search never moves to such. */
static Status assemble(Calibration *result, const Unknowns *unknowns, Error *error)
{
    unknowns_assemble(unknowns, &result->survey, constant_value, &result->assembly);
    OvoidFault fault;
    if (ovoid_constants_check(&result->assembly.constants, &fault) != OVOID_OK)
        return REFUSE(error, "--hold", 0, "%s", fault.message);
    result->softness = objective_softness(&result->assembly.constants);
    return STATUS_OK;
}

/* The search's own messages would speak in its unit of stress. So where it fails, the tests are
 * replayed in the user's, to say why. */
static Status measure(Search *search, Unknowns *unknowns, double *relative_error, Error *error)
{
    if (objective_measure(&search->objective, unknowns, relative_error, error) == STATUS_OK)
        return STATUS_OK;
    TRY(assemble(search->result, unknowns, error));
    Misfit misfit[MEASURE_COUNT];
    for (int t = 0; t < search->count; t++)
        TRY(curve_replay(&search->curve[t], &search->result->assembly.constants, misfit, NULL, NULL,
                         error));
    return FAIL(error, NULL, 0,
                "no material was found that follows every test. Fit fewer tests, to find which.");
}

static Status report(Search *search, Unknowns *unknowns, int round, int trials, Error *error)
{
    double relative_error = 0;
    TRY(measure(search, unknowns, &relative_error, error));
    if (search->progress)
        search->progress(round + 1, ROUND_COUNT + FINISH_PASSES, trials, relative_error);
    return STATUS_OK;
}

static Status race(Search *search, Error *error)
{
    Trial *trial = search->trial;
    scatter(search);
    double first_error = 0; /* A first guess may fail a test, but bad input is refused now. */
    if (measure(search, &trial->unknowns, &first_error, error) == STATUS_BAD_INPUT)
        return STATUS_BAD_INPUT;
    search->objective.uncertainty = FIRST_UNCERTAINTY;
    for (int round = 0; round < ROUND_COUNT; round++) {
        int trials = ROUNDS[round].trials;
        for (int i = 0; i < trials; i++)
            TRY(objective_improve(&search->objective, &trial[i].unknowns, ROUNDS[round].effort,
                                  &trial[i].cost, error));
        qsort(trial, (size_t)trials, sizeof *trial, by_cost);
        TRY(report(search, &trial->unknowns, round, trials, error));
    }
    search->result->unknowns = trial->unknowns;
    return STATUS_OK;
}

/* The race followed measured strains. Its winner may fall just short of a controlling stress, and
 * a search needs a start that gets there. */
static Status reach_stresses(Search *search, Error *error)
{
    Unknowns *unknowns = &search->result->unknowns;
    double relative_error = 0;
    for (int repair = 0; repair < MAX_REPAIRS; repair++) {
        if (objective_measure(&search->objective, unknowns, &relative_error, error) == STATUS_OK)
            return STATUS_OK;
        for (int j = 0; j < unknowns->count; j++) {
            Kind kind = unknowns->constant[j].kind;
            if (kind == KIND_YIELD_STRESS || kind == KIND_C)
                unknowns->constant[j].x += STRENGTHENING;
        }
    }
    return measure(search, unknowns, &relative_error, error);
}

static Status finish(Search *search, Error *error)
{
    Unknowns *unknowns = &search->result->unknowns;
    TRY(reach_stresses(search, error));
    for (int pass = 0; pass < FINISH_PASSES; pass++) {
        double cost = 0;
        TRY(objective_improve(&search->objective, unknowns, FINISH, &cost, error));
        TRY(report(search, unknowns, ROUND_COUNT + pass, 1, error));
    }
    return STATUS_OK;
}

/* The wall against softening gives way a little. Should that ever matter, round off the shape. */
static Status make_unique(Calibration *result, Error *error)
{
    Unknowns *unknowns = &result->unknowns;
    TRY(assemble(result, unknowns, error));
    for (int repair = 0; repair < MAX_REPAIRS && result->softness >= 1 && unknowns->fits_shape;
         repair++) {
        for (int j = 0; j < unknowns->count; j++)
            if (unknowns->constant[j].kind == KIND_WAVE)
                unknowns->constant[j].x *= ROUNDING;
        TRY(assemble(result, unknowns, error));
    }
    return STATUS_OK;
}

static Status judge(Search *search, Error *error)
{
    static const double NUDGE = 0.01; /* in x, and well above the rounding of a value */
    Calibration *result = search->result;
    TRY(objective_deviations(&search->objective, &result->unknowns, result->deviation, error));
    for (int j = 0; j < result->unknowns.count; j++) {
        Constant nudged = result->unknowns.constant[j];
        result->undetermined[j] =
            result->deviation[j] > fmin(UNDETERMINED, UNINFORMED * objective_spread(&nudged));
        double value = constant_value(&nudged, &result->survey);
        nudged.x += NUDGE;
        result->deviation[j] *= fabs(constant_value(&nudged, &result->survey) - value) / NUDGE;
    }
    return STATUS_OK;
}

static Status run(Search *search, Error *error)
{
    const Curve *curve = search->curve;
    int count = search->count;
    Calibration *result = search->result;
    TRY(objective_init(&search->objective, curve, count, &result->survey, COARSE, error));
    TRY(race(search, error));
    objective_free(&search->objective);
    TRY(objective_init(&search->objective, curve, count, &result->survey, FINE, error));
    TRY(finish(search, error));
    unknowns_sort(&result->unknowns);
    TRY(make_unique(result, error));
    return judge(search, error);
}

Status calibrate(Calibration *result, const Unknowns *unknowns, const Curve *curve, int count,
                 CalibrationProgress *progress, Error *error)
{
    TRY(survey_curves(&result->survey, curve, count, error));
    result->unknowns = *unknowns;
    guess_first(&result->unknowns, &result->survey);

    Search search = {.result = result, .curve = curve, .count = count, .progress = progress};
    search.trial = malloc((size_t)ROUNDS[0].trials * sizeof *search.trial);
    if (!search.trial)
        return OUT_OF_MEMORY(error);
    Status status = run(&search, error);
    objective_free(&search.objective);
    free(search.trial);
    return status;
}
