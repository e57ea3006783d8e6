/* Newton's method on the general return map, which removes the residuals (21) together. Where it
 * fails, sweeps within brackets bring it nearer. */
#include "kernel/return/general/jacobian.h"

/* As in the fast map, a last correction is applied without a new evaluation. */
#define GENERAL_LAST 2e-7
#define GENERAL_LAST_IF_SLOW 2e-9 /* the equations then bend on a finer scale */
#define GENERAL_LAST_AT_KINK 1e-10
#define GENERAL_SMALL_ALPHA 1e-5
#define DISTANCE_ROUNDING 2e-15 /* of the stresses that the distance is a difference of */
#define LONGEST_RETURN 4e6      /* in distances of the surface from its centre */

#define SETTLED 1e-12 /* residuals, of xi or n, that need no correction */

#define GENERAL_ITERATIONS 16 /* from the guess */
#define LATER_ITERATIONS 15   /* from a sweep */
#define MOST_SWEEPS 64
#define LARGEST_CHANGE 0.5 /* of xi and of n, as a fraction of their lengths */

#define UNDETERMINED 1e4 /* a compliance of n against turning */

typedef enum {
    RETURN_FAILED,
    RETURN_ELASTIC,
    RETURN_PLASTIC
} ReturnKind;

/* A change, with the free strains that go with it. */
typedef struct {
    Change change;
    double strain[5];
} Move;

static void move_add_scaled(const Problem *problem, Move *move, double factor, const Move *other)
{
    move->change = change_add_scaled(move->change, factor, &other->change);
    for (int k = 0; k < problem->free_count; k++)
        move->strain[k] += factor * other->strain[k];
}

static double free_stress(const Problem *problem, int k, const Change *change)
{
    const Direction *free_strain = &problem->free[k];
    return free_strain->volume * change->mean +
           dot(times(inverse_of(problem->mu), free_strain->strain), change->stress);
}

/* Adds to both moves the free strains that leave no free stress. */
static int hold_free_stresses(const Problem *problem, const Linearised *at, Move *residual,
                              Move *by_dp)
{
    Move columns[5];
    int count = problem->free_count;
    for (int k = 0; k < count; k++) {
        Partial partial = partial_by_strain(problem, &at->flow, &problem->free[k]);
        columns[k].change = general_respond(problem, at, &partial, zero_deviator());
        for (int l = 0; l < count; l++)
            columns[k].strain[l] = k == l;
        residual->strain[k] = by_dp->strain[k] = 0;
    }
    for (int k = 0; k < count; k++) {
        double pivot = free_stress(problem, k, &columns[k].change);
        if (fabs(pivot) < 1e-14 * at->flow.three_g)
            return 0;
        for (int l = k + 1; l < count + 2; l++) {
            Move *move = l < count ? &columns[l] : l == count ? residual : by_dp;
            move_add_scaled(problem, move, -free_stress(problem, k, &move->change) / pivot,
                            &columns[k]);
        }
    }
    return 1;
}

/* The move that removes the residuals at a fixed dp, with the distance that is then left, and the
 * move for a unit of dp. `is_settled` says whether those of xi and n are no more than rounding. */
OVOID_INLINE int linearise_general(const Problem *problem, Linearised *at, Move *residual,
                                   Move *by_dp, int *is_settled)
{
    const Flow *flow = &at->flow;
    at->direction = mix(flow->w, problem->start.contact.n, 1 - flow->w, at->n);
    at->stress = stress_at(problem, flow, at->direction);
    Deviator normal =
        surface_normal_at(problem->model, problem->distorts, at->xi,
                          distortion_at(problem, flow, at->direction), &at->plane, &at->surface);
    factorise(problem, at);

    Partial partial = no_partial();
    partial.xi = sub(add_scaled(sub(at->stress, flow->faded), -flow->h_sum, at->direction), at->xi);
    partial.stress = at->stress;
    partial.mean = flow->bulk * problem->volume;
    residual->change = general_respond(problem, at, &partial, sub(normal, at->n));
    residual->change.distance += surface_distance(&at->surface, flow->size.value);
    *is_settled =
        square(sub(normal, at->n)) < SETTLED * SETTLED &&
        square(partial.xi) < SETTLED * SETTLED * (at->plane.products.first + 1e-5 * square(at->b));
    partial = partial_by_dp(problem, at);
    by_dp->change = general_respond(problem, at, &partial, zero_deviator());
    return problem->free_count == 0 || hold_free_stresses(problem, at, residual, by_dp);
}

/* The square of a change, as a fraction of xi or of n. */
OVOID_INLINE double size_of_change(const Linearised *at, const Change *change)
{
    return greater(square(change->xi) / at->plane.products.first, square(change->n));
}

/* Every change is measured against the scale on which the equations bend. */
OVOID_INLINE int is_negligible(const Problem *problem, const Linearised *at, const Move *move,
                               double dp, double tolerance)
{
    const Model *model = problem->model;
    const SurfacePoint *surface = &at->surface;
    const Flow *flow = &at->flow;
    /* Bringing n back to unit length moves xi too, by b times as much. */
    double stretch = fabs(square(add(at->n, move->change.n)) - 1) - 1e-15;
    if (stretch * component(at->b, 0) >
        2 * GENERAL_LAST_AT_KINK * surface->length * surface->lag.cosine)
        return 0;
    double allowed = tolerance * surface->lag.cosine, moved = size_of_change(at, &move->change);
    double fastest = problem->values->drop_b;
    if (moved > allowed * allowed)
        return 0;
    for (int i = 0; i < problem->backstress_count; i++)
        fastest = greater(fastest, problem->back[i].gamma);
    for (int j = 0; j < problem->size.decay_count; j++)
        fastest = greater(fastest, problem->size.decay[j].b);
    if (fabs(dp) * (flow->three_g + fastest * flow->size.value) > allowed * flow->size.value ||
        (dp != 0 && !size_is_linear_over(&flow->size, flow->dp, dp, allowed, 0)))
        return 0;
    for (int k = 0; k < problem->free_count && contact_moves(problem); k++)
        if (fabs(move->strain[k]) * flow->three_g > GENERAL_LAST_AT_KINK * surface->length)
            return 0;
    if (!problem->distorts)
        return 1;
    double alpha_move = model->alpha_scale * (at->h * root(square(move->change.n)) +
                                              2 * problem->alpha_factor * problem->back[0].c *
                                                  flow->back[0].e * fabs(dp));
    if (alpha_move >
        allowed * lesser(greater(surface->alpha, GENERAL_SMALL_ALPHA), model->key_spacing))
        return 0;
    double at_kink = GENERAL_LAST_AT_KINK * surface->lag.cosine;
    return surface->kink_distance > 2 * allowed ||
           (moved <= at_kink * at_kink && alpha_move <= at_kink * model->key_spacing);
}

OVOID_INLINE void apply_move(Problem *problem, const Move *move, double fraction, Deviator *xi,
                             Deviator *n)
{
    *xi = add_scaled(*xi, fraction, move->change.xi);
    *n = add_scaled(*n, fraction, move->change.n);
    *n = scale(inverse_root(square(*n) + NEGLIGIBLE_SQUARE), *n);
    for (int k = 0; k < problem->free_count; k++)
        problem->strain[problem->free[k].component] += fraction * move->strain[k];
    if (problem->free_count)
        problem_set_trial(problem);
}

/* Where n is free to turn, as on a saturated flat nose, a correction is only magnified rounding. */
static int needs_no_move(const Problem *problem, const Linearised *at)
{
    Change now;
    now.stress = at->stress;
    now.mean = at->flow.bulk * problem->volume;
    double error = fabs(surface_distance(&at->surface, at->flow.size.value));
    for (int k = 0; k < problem->free_count; k++)
        error = greater(error, fabs(free_stress(problem, k, &now)));
    return error < 100 * SETTLED * at->surface.length * at->surface.lag.cosine;
}

/* It starts from the flow, xi and n that `at` holds. */
OVOID_INLINE ReturnKind general_newton(Problem *problem, Linearised *at, int iterations, double *dp,
                                       Deviator *direction)
{
    Flow *flow = &at->flow;
    double next = flow->dp;
    for (int i = 0; i < iterations; i++) {
        follow_contact(problem);
        if ((i > 0 || problem->free_count) && !ovoid_general_flow(problem, next, flow))
            return RETURN_FAILED;
        Move move, by_dp;
        int is_settled;
        if (!linearise_general(problem, at, &move, &by_dp, &is_settled))
            return RETURN_FAILED;
        double distance = move.change.distance, stiffness = -by_dp.change.distance;
        double trial = flow->three_g * flow->dp + flow->h_sum + at->surface.length;
        if (flow->dp <= 2 * LEAST_FLOW && distance <= 0 &&
            size_of_change(at, &move.change) < SETTLED)
            return RETURN_ELASTIC;
        int is_stiff = stiffness > SETTLED * flow->three_g;
        next = is_stiff && fabs(distance) > DISTANCE_ROUNDING * trial
                   ? flow_next_dp(flow, distance, stiffness)
                   : flow->dp;
        move_add_scaled(problem, &move, next - flow->dp, &by_dp);
        double tolerance =
            iterations == LATER_ITERATIONS || i >= 4 ? GENERAL_LAST_IF_SLOW : GENERAL_LAST;
        /* A correction of dp that was held back may be small and still leave a distance. */
        double depth = at->surface.length * at->surface.lag.cosine;
        int closes_gap = fabs(move.change.distance) <= SETTLED * depth + DISTANCE_ROUNDING * trial;
        int is_last = is_stiff && closes_gap && next > LEAST_FLOW &&
                      is_negligible(problem, at, &move, next - flow->dp, tolerance);
        if (is_last || (is_settled && needs_no_move(problem, at))) {
            Deviator xi = at->xi, n = at->n;
            *dp = is_last ? next : flow->dp;
            if (is_last)
                apply_move(problem, &move, 1, &xi, &n);
            double w = flow->w + flow->dw_dp * (*dp - flow->dp);
            *direction = mix(w, problem->start.contact.n, 1 - w, n);
            return trial < LONGEST_RETURN * depth ? RETURN_PLASTIC : RETURN_FAILED;
        }
        /* Where dp was held back, xi stays near the surface and the rest goes into its residual. */
        if (move.change.distance < -LARGEST_CHANGE * depth && flow->steep.bend * 10 < stiffness)
            move.change.xi = add_scaled(move.change.xi, -move.change.distance / depth, at->xi);
        double size = size_of_change(at, &move.change), fraction = 1;
        if (size > LARGEST_CHANGE * LARGEST_CHANGE) {
            fraction = LARGEST_CHANGE / root(size);
            next = flow->dp + fraction * (next - flow->dp);
        }
        apply_move(problem, &move, fraction, &at->xi, &at->n);
        if (!is_stiff || next > MOST_FLOW || square(problem->trial) > MOST_FLOW * MOST_FLOW ||
            square(at->xi) < 1e-20 * flow->size.value * flow->size.value)
            return RETURN_FAILED;
    }
    return RETURN_FAILED;
}

/* The unknowns, without what follows from them. */
typedef struct {
    double dp, strain[6];
    Deviator xi, n;
} Estimate;

OVOID_INLINE Estimate estimate_of(const Problem *problem, const Linearised *at)
{
    Estimate estimate;
    estimate.dp = at->flow.dp;
    memcpy(estimate.strain, problem->strain, sizeof estimate.strain);
    estimate.xi = at->xi;
    estimate.n = at->n;
    return estimate;
}

/* Goes back to an estimate, and sweeps on from there. */
static int sweep_from(const Estimate *estimate, int sweeps, Problem *problem, Linearised *at)
{
    memcpy(problem->strain, estimate->strain, sizeof estimate->strain);
    problem_set_trial(problem);
    follow_contact(problem);
    at->xi = estimate->xi;
    at->n = estimate->n;
    int swept = ovoid_general_flow(problem, estimate->dp, &at->flow);
    for (int i = 0; swept && i < sweeps; i++)
        swept = ovoid_general_sweep(problem, at);
    return swept;
}

/* Leaves `at` one negligible correction before the solution, which is `dp` and `direction`. */
static ReturnKind newton_with_sweeps(Problem *problem, Linearised *at, double *dp,
                                     Deviator *direction)
{
    int one_sweep_solves = !problem->hill && !problem->free_count;
    int iterations = problem->takes_sure_path ? 0 : GENERAL_ITERATIONS;
    for (int sweeps = 1;; sweeps *= 2) {
        Estimate estimate = estimate_of(problem, at);
        ReturnKind kind = general_newton(problem, at, iterations, dp, direction);
        if (kind != RETURN_FAILED)
            return kind;
        if (sweeps > (one_sweep_solves ? 1 : MOST_SWEEPS) ||
            !sweep_from(&estimate, sweeps, problem, at))
            return RETURN_FAILED;
        iterations = LATER_ITERATIONS;
    }
}

/* Whether to solve a step again at the other order. Averaging two normals can leave xi . N
 * negative, across a sharp corner. And w jumps where a ray from outside begins to miss the surface,
 * so a step of second order may have no solution. A first-order step has neither fault, but it
 * forgets the old X_d once dp is large: a flat nose then fits any n, and only n0 tells the right
 * one. */
static int wants_other_order(const Problem *problem, const Linearised *at, ReturnKind kind,
                             Deviator direction)
{
    if (kind != RETURN_PLASTIC)
        return kind == RETURN_FAILED &&
               (problem->start.order == 1 || problem->starts_outside || problem->model->is_thermal);
    if (problem->start.order == 2)
        return dot(at->xi, direction) < 0;
    return component(at->diagonal, 0) > UNDETERMINED;
}

OVOID_API int ovoid_general_newton(GeneralStep *step, Results *results)
{
    Problem *problem = &step->problem;
    Linearised *at = &step->at;
    double strain[6], dp = 0;
    memcpy(strain, problem->strain, sizeof strain);
    Size size = at->flow.size;
    /* The last try, at first order, stands whatever it is like. */
    for (int tries_left = problem->start.order == 1 ? 2 : 1;; tries_left--) {
        ReturnKind kind = ovoid_general_guess(problem, at)
                              ? newton_with_sweeps(problem, at, &dp, &step->direction)
                              : RETURN_FAILED;
        int stands = tries_left == 0 || !wants_other_order(problem, at, kind, step->direction);
        if (kind == RETURN_PLASTIC && stands)
            break;
        memcpy(problem->strain, strain, sizeof strain);
        problem_set_trial(problem);
        if (stands)
            return kind == RETURN_ELASTIC && ovoid_general_elastic(step, results);
        problem->start.order = 3 - problem->start.order;
        ovoid_general_contact(problem);
        flow_begin(problem, &at->flow);
        at->flow.w = 0;
        at->flow.size = size;
    }
    if (results->tangent && !ovoid_general_plastic_tangent(problem, at, results))
        return 0;
    if (dp != at->flow.dp)
        flow_harden(problem, dp, &at->flow);
    return 1;
}
