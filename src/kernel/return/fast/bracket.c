/* The sure path: a search for psi inside a search for dp, each within a bracket. */
#include "kernel/math/roots.h"
#include "kernel/return/return_map.h"

#define BRACKET_DOUBLINGS 200

typedef struct {
    const Step *step;
    Iterate *at; /* the latest evaluation */
} Search;

/* |xi| / (K k) - 1 once n is the normal. It is positive at dp = 0, and dp is too large once b
 * reaches |A|. */
static double yield_residual(void *context, double dp)
{
    const Search *search = (const Search *)context;
    Iterate *at = search->at;
    const Hardening *hardening = &at->hardening;
    hardening_evaluate(search->step, search->step->model->constants.key_count, VALUES_ONLY, dp,
                       &at->hardening);
    at->plane = plane_of(hardening->a, hardening->d);
    return ovoid_find_normal(search->step->model, &at->plane, hardening->b, hardening->h, &at->n) /
               hardening->size.value -
           1;
}

OVOID_API int ovoid_bracket_solve(const Step *step, Solution *solution)
{
    Search search = {step, &solution->last};

    /* Approach from below, so that of several roots an early one is taken. */
    double low = 0, at_low = yield_residual(&search, 0);
    if (at_low <= 0)
        return 0;
    double high = 0.25 * at_low * step->size / (3 * step->model->shear);
    double at_high = yield_residual(&search, high);
    for (int i = 0; at_high > 0; i++) {
        if (i == BRACKET_DOUBLINGS)
            return 0;
        low = high;
        at_low = at_high;
        high *= 2;
        at_high = yield_residual(&search, high);
    }
    double dp = ovoid_find_root(yield_residual, &search, low, at_low, high, at_high);
    const Guess found = {{dp, search.at->n, 0}, 1, zero_deviator(), 0};
    return ovoid_newton_solve(step, NULL, &found, solution);
}
