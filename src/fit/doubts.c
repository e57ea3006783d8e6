#include "fit/doubts.h"

#include <math.h>
#include <stdlib.h>

/* A constant is undetermined if one standard deviation of its x is more than this: a factor of 1.6
 * for most. */
static const double UNDETERMINED = 0.5;

/* ...or if the tests have not halved the spread that was expected without them. */
static const double UNINFORMED = 0.5;

static const double NUDGE = 0.01;      /* in x, and well above the rounding of a value */
static const double TURN_NUDGE = 1e-3; /* in x, for the slope of a turn's stresses */

enum {
    TURN_STEPS = 50
};

static void judge_constants(Doubts *doubts, const Unknowns *unknowns, const Survey *survey)
{
    for (int j = 0; j < unknowns->count; j++) {
        Constant up = unknowns->constant[j], down = up;
        doubts->undetermined[j] =
            doubts->deviation[j] > fmin(UNDETERMINED, UNINFORMED * constant_spread(&up));
        up.x += NUDGE;
        down.x -= NUDGE;
        doubts->deviation[j] *=
            fabs(constant_value(&up, survey) - constant_value(&down, survey)) / (2 * NUDGE);
    }
}

typedef struct {
    double stress[TURN_STEPS + 1];
    int count;
} Samples;

static void add_sample(TurnPoint point, void *context)
{
    Samples *samples = context;
    if (samples->count <= TURN_STEPS)
        samples->stress[samples->count++] = point.stress;
}

static bool sample_turn(Objective *objective, Unknowns *unknowns, Turn turn, Samples *samples)
{
    DriverModel model;
    Error ignored;
    double temperature = 0;
    survey_temperature(objective->survey, 0, &temperature);
    *samples = (Samples){0};
    if (!objective_is_valid(objective, unknowns) ||
        driver_model_init(&model, &objective->assembly->constants, &ignored) != STATUS_OK)
        return false;
    Status status =
        turn_follow(&model, temperature, turn, TURN_STEPS, add_sample, samples, &ignored);
    driver_model_free(&model);
    return status == STATUS_OK;
}

/* Each row of `root` moves the stresses independently, so their variances add up. */
static void judge_turn(Doubts *doubts, Objective *objective, Unknowns *unknowns, const double *root,
                       Turn turn)
{
    double x[MAX_CONSTANTS], moved[MAX_CONSTANTS], variance = 0;
    int count = unknowns_get(unknowns, x);
    Samples middle, side;
    bool follows = sample_turn(objective, unknowns, turn, &middle);
    for (const double *row = root; follows && row < root + count * count; row += count) {
        double step = TURN_NUDGE / sqrt(sum_of_squares(row, count));
        follows = false;
        for (int sign = 1; !follows && sign >= -1; sign -= 2) {
            for (int j = 0; j < count; j++)
                moved[j] = x[j] + sign * step * row[j];
            unknowns_set(unknowns, moved);
            follows = sample_turn(objective, unknowns, turn, &side);
        }
        for (int i = 0; i <= TURN_STEPS; i++)
            variance += pow((side.stress[i] - middle.stress[i]) / step, 2);
    }
    unknowns_set(unknowns, x);
    double unit = objective->survey->unit / sqrt(TURN_STEPS + 1);
    doubts->turn_deviation[turn] = follows ? unit * sqrt(variance) : HUGE_VAL;
    doubts->turn_stress[turn] = unit * sqrt(sum_of_squares(middle.stress, TURN_STEPS + 1));
}

static Status judge(Doubts *doubts, Objective *objective, Unknowns *unknowns, double *root,
                    Error *error)
{
    unknowns->guards_hardening = false; /* a wall is no evidence, and nor is a bound */
    for (int j = 0; j < unknowns->count; j++)
        unknowns->constant[j].x = constant_inside(&unknowns->constant[j], NUDGE);
    TRY(objective_deviations(objective, unknowns, doubts->deviation, root, error));
    judge_constants(doubts, unknowns, objective->survey);
    for (Turn turn = TURN_REVERSAL; turn < TURN_COUNT; turn++)
        judge_turn(doubts, objective, unknowns, root, turn);
    return STATUS_OK;
}

Status doubts_find(Doubts *doubts, Objective *objective, const Unknowns *unknowns, Error *error)
{
    size_t count = (size_t)unknowns_get(unknowns, NULL);
    Unknowns *copy = malloc(sizeof *copy);
    double *root = calloc(count * count + 1, sizeof *root);
    Status status = copy && root ? STATUS_OK : OUT_OF_MEMORY(error);
    if (status == STATUS_OK) {
        *copy = *unknowns;
        status = judge(doubts, objective, copy, root, error);
    }
    objective->unknowns = NULL;
    free(copy);
    free(root);
    return status;
}
