#include "fit/search.h"

#include "fit/guess.h"

#include <math.h>
#include <stdlib.h>

static const Thinning COARSE = {
    .rows = 60, .straying = 0.05, .step = 1, .timed_steps = 60, .stride = 1, .follow_strain = true};
static const Thinning FINE = {
    .rows = 1000, .straying = 0.005, .step = 0.1, .timed_steps = 1000, .stride = 0.1};

enum {
    MOST_TRIALS = 24
};

static const struct {
    int trials;
    Effort effort;
} ROUNDS[] = {{MOST_TRIALS, {8, 1e-3}}, {8, {20, 1e-4}}, {3, {50, 1e-5}}};

static const double FIRST_UNCERTAINTY = 0.01; /* of a fair fit, until there is one to measure */
static const Effort FINISH = {30, 1e-5};

static const double STRENGTHENING = 0.05, WEAKENING = 0.3; /* in x */

enum {
    SEED = 1,
    ROUND_COUNT = sizeof ROUNDS / sizeof *ROUNDS,
    FINISH_PASSES = 2, /* the second has the uncertainty that the first found */
    MAX_REPAIRS = 60
};

typedef struct {
    Unknowns *unknowns;
    double cost;
} Trial;

Status search_init(Search *search, const Curve *curve, const Landmarks *landmarks, int count,
                   const Survey *survey, bool skips_unloading, Error *error)
{
    *search = (Search){.curve = curve, .count = count, .survey = survey};
    Thinning coarse = COARSE, fine = FINE;
    coarse.skips_unloading = fine.skips_unloading = skips_unloading;
    TRY(objective_init(&search->coarse, curve, landmarks, count, survey, coarse, error));
    return objective_init(&search->fine, curve, landmarks, count, survey, fine, error);
}

void search_free(Search *search)
{
    objective_free(&search->coarse);
    objective_free(&search->fine);
}

static int by_cost(const void *left, const void *right)
{
    const Trial *a = left, *b = right;
    if (a->cost != b->cost)
        return a->cost < b->cost ? -1 : 1;
    return (a->unknowns > b->unknowns) - (a->unknowns < b->unknowns);
}

static void shift_backstresses(Unknowns *unknowns, double shift)
{
    for (int j = 0; j < unknowns->count; j++) {
        Constant *constant = &unknowns->constant[j];
        if (constant_role(constant) == ROLE_BACKSTRESS && constant_is_stress(constant))
            constant->x += shift;
    }
}

/* The first trials are the first guess itself, with each backstress that may distort. Guessed
 * backstresses may have to shrink, to fit under a tensile curve. */
static void scatter(Search *search, Unknowns *unknowns, int number, Random *random)
{
    if (number >= (unknowns->may_swap ? backstress_total(&unknowns->plan->frame) : 1))
        guess_again(unknowns, search->survey, random);
    unknowns_choose_distortion(unknowns, number);
    for (int repair = 0; repair < MAX_REPAIRS && ovoid_constants_in_curve(&unknowns->plan->frame) &&
                         !objective_is_valid(&search->coarse, unknowns);
         repair++)
        shift_backstresses(unknowns, -WEAKENING);
}

/* The search's own messages would speak in its unit of stress. So where it fails, the tests are
 * replayed in the user's, to say why. */
static Status measure(Search *search, Objective *objective, Unknowns *unknowns, Error *error)
{
    if (objective_measure(objective, unknowns, &search->relative_error, error) == STATUS_OK)
        return STATUS_OK;
    TRY(assemble_result(objective->assembly, unknowns, search->survey, error));
    Misfits misfits;
    for (int t = 0; t < search->count; t++)
        TRY(curve_replay(&search->curve[t], &objective->assembly->constants, &misfits, NULL, NULL,
                         error));
    return FAIL(error, NULL, 0,
                "no material was found that follows every test. Fit fewer tests, to find which.");
}

static void report(const Search *search, int round, int trials)
{
    if (search->progress)
        search->progress(round + 1, ROUND_COUNT + FINISH_PASSES, trials, search->relative_error);
}

static Status race(Search *search, Trial *trial, Error *error)
{
    /* A first guess may fail a test, but bad input is refused now. */
    if (measure(search, &search->coarse, trial->unknowns, error) == STATUS_BAD_INPUT)
        return STATUS_BAD_INPUT;
    search->coarse.uncertainty = FIRST_UNCERTAINTY;
    for (int round = 0; round < ROUND_COUNT; round++) {
        int trials = ROUNDS[round].trials;
        for (int i = 0; i < trials; i++)
            TRY(objective_improve(&search->coarse, trial[i].unknowns, ROUNDS[round].effort,
                                  &trial[i].cost, error));
        qsort(trial, (size_t)trials, sizeof *trial, by_cost);
        TRY(measure(search, &search->coarse, trial->unknowns, error));
        report(search, round, trials);
    }
    return STATUS_OK;
}

Status search_race(Search *search, Unknowns *unknowns, Error *error)
{
    if (unknowns_get(unknowns, NULL) == 0)
        return STATUS_OK;
    Unknowns *runner = malloc(MOST_TRIALS * sizeof *runner);
    if (!runner)
        return OUT_OF_MEMORY(error);
    Trial trial[MOST_TRIALS];
    Random random = {SEED};
    for (int i = 0; i < MOST_TRIALS; i++) {
        runner[i] = *unknowns;
        trial[i] = (Trial){&runner[i], 0};
        scatter(search, &runner[i], i, &random);
    }
    Status status = race(search, trial, error);
    *unknowns = *trial->unknowns;
    free(runner);
    return status;
}

/* The race followed measured strains. Its winner may fall just short of a controlling stress, and
 * a search needs a start that gets there. */
static Status reach_stresses(Search *search, Unknowns *unknowns, Error *error)
{
    for (int repair = 0; repair < MAX_REPAIRS; repair++) {
        if (objective_measure(&search->fine, unknowns, &search->relative_error, error) == STATUS_OK)
            return STATUS_OK;
        shift_backstresses(unknowns, STRENGTHENING);
        for (int j = 0; j < unknowns->count; j++)
            if (constant_is(&unknowns->constant[j], OVOID_YIELD_STRESS))
                unknowns->constant[j].x += STRENGTHENING;
    }
    return measure(search, &search->fine, unknowns, error);
}

Status search_finish(Search *search, Unknowns *unknowns, Error *error)
{
    TRY(reach_stresses(search, unknowns, error));
    for (int pass = 0; pass < FINISH_PASSES; pass++) {
        double cost = 0;
        TRY(objective_improve(&search->fine, unknowns, FINISH, &cost, error));
        TRY(measure(search, &search->fine, unknowns, error));
        report(search, ROUND_COUNT + pass, 1);
    }
    return STATUS_OK;
}
