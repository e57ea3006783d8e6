#include "cli/fit_turns.h"

#include "cli/panels.h"
#include "io/materials/material_like.h"
#include "io/words.h"

/* A standard deviation above this share of the stress leaves a turn open. */
static const double OPEN = 0.04;

/* The covariance knows only the fitted constants, so it does not see what was assumed. */
static const char *assumption(const Calibration *calibration, Turn turn, bool changes_direction)
{
    const Plan *plan = &calibration->plan;
    bool is_tested = turn == TURN_REVERSAL ? calibration->survey.turns : changes_direction;
    if (plan->adds_like)
        return "taken from --like";
    if (is_tested || (turn != TURN_REVERSAL && calibration->unknowns.shape != SHAPE_KEPT))
        return NULL;
    if (turn == TURN_REVERSAL || plan->frame.key_count == 0)
        return "open: no test shows it";
    return plan->like ? "rests on the shape of --like" : "rests on the start's shape";
}

void print_open_turns(const Calibration *calibration, const Curve *curve, int count)
{
    bool changes_direction = false;
    for (int t = 0; t < count; t++)
        changes_direction |= !curve_is_proportional(&curve[t]);
    fprintf(stderr, "\nWhat the tests say of the stress after a pull to %g %%:\n",
            PERCENT * TURN_STRAIN);
    NameList open = {""};
    for (Turn turn = TURN_REVERSAL; turn < TURN_COUNT; turn++) {
        const char *assumed = assumption(calibration, turn, changes_direction);
        double deviation = calibration->doubts.turn_deviation[turn];
        double share = deviation / calibration->doubts.turn_stress[turn];
        bool is_open = assumed ? starts_with(assumed, "open") : !(share <= OPEN);
        fprintf(stderr, "  %-22s", turn_name(turn));
        if (assumed)
            fprintf(stderr, "%s\n", assumed);
        else if (share < 1)
            fprintf(stderr, "%s: it is uncertain by %g, or %.1f %%\n", is_open ? "open" : "settled",
                    rounded(deviation, 2), PERCENT * share);
        else
            fputs("open: it could be anything\n", stderr);
        if (is_open)
            name_list_add(&open, "%s", turn_name(turn));
    }
    if (!*open.text)
        return;
    if (changes_direction && calibration->plan.frame.key_count == 0)
        fputs("A round surface may not follow tests that turn. Add --distortion.\n", stderr);
    else
        fprintf(stderr, "To settle what is open, add these tests: %s.\n", open.text);
    if (!calibration->plan.like)
        fputs("Or use --like with a calibrated metal of this kind, or --like " SHEET_STEEL
              ".\n" SHEET_STEEL_ORIGIN ".\n",
              stderr);
}
