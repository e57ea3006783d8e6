/* Newton's method on the general return map, which removes the residuals (21) together. Where it
 * fails, sweeps within brackets bring it nearer. */
#include "kernel/return/general/jacobian.h"

#define LAST_CORRECTION_IF_SLOW 2e-9 /* the equations then bend on a finer scale */
#define DISTANCE_ROUNDING 2e-15      /* of the stresses that the distance is a difference of */
#define LONGEST_RETURN 4e6           /* in distances of the surface from its centre */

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
    at->direction = flow_direction(&problem->step, flow, at->n);
    at->stress = stress_at(problem, flow, at->direction);
    Deviator normal = surface_normal_at(
        problem->step.model, problem->step.distorts, at->xi,
        distortion_at(&problem->step, problem->step.distorts, flow, at->direction), &at->plane,
        &at->surface);
    factorise(problem, at);

    Partial partial = no_partial();
    partial.xi = sub(xi_of(flow, at->stress, at->direction), at->xi);
    partial.stress = at->stress;
    partial.mean = flow->modulus.value * problem->step.mean;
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
    const Step *step = &problem->step;
    const SurfacePoint *surface = &at->surface;
    const Flow *flow = &at->flow;
    /* Bringing n back to unit length moves xi too, by b times as much. */
    double stretch = fabs(square(add(at->n, move->change.n)) - 1) - 1e-15;
    if (stretch * component(at->b, 0) >
        2 * LAST_CORRECTION_AT_KINK * surface->length * surface->lag.cosine)
        return 0;
    double allowed = tolerance * surface->lag.cosine, moved = size_of_change(at, &move->change);
    if (moved > allowed * allowed ||
        fabs(dp) * (flow->three_g + step->model->fastest_rate * flow->size.value) >
            allowed * flow->size.value ||
        (dp != 0 && !size_is_linear_over(&flow->size, flow->dp, dp, allowed, 0)))
        return 0;
    for (int k = 0; k < problem->free_count && contact_moves(step); k++)
        if (fabs(move->strain[k]) * flow->three_g > LAST_CORRECTION_AT_KINK * surface->length)
            return 0;
    if (!step->distorts)
        return 1;
    double back = at->h * sqrt(square(move->change.n)) +
                  2 * step->alpha_factor * step->backstress[0].c * flow->back[0].e * fabs(dp);
    return shape_is_linear_over(step->model, surface, moved, back, allowed);
}

OVOID_INLINE void apply_move(Problem *problem, const Move *move, double fraction, Deviator *xi,
                             Deviator *n)
{
    *xi = add_scaled(*xi, fraction, move->change.xi);
    *n = add_scaled(*n, fraction, move->change.n);
    *n = scale(inverse_sqrt(square(*n) + NEGLIGIBLE_SQUARE), *n);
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
    now.mean = at->flow.modulus.value * problem->step.mean;
    double error = fabs(surface_distance(&at->surface, at->flow.size.value));
    for (int k = 0; k < problem->free_count; k++)
        error = greater(error, fabs(free_stress(problem, k, &now)));
    return error < 100 * SETTLED * at->surface.length * at->surface.lag.cosine;
}

/* It starts from the flow, xi and n that `at` holds. */
OVOID_INLINE ReturnKind general_newton(Problem *problem, Linearised *at, int iterations,
                                       Solution *solution)
{
    Flow *flow = &at->flow;
    double next = flow->dp;
    for (int i = 0; i < iterations; i++) {
        follow_contact(problem);
        if ((i > 0 || problem->free_count) && !ovoid_general_flow(&problem->step, next, flow))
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
                   ? next_dp(flow->dp, flow->size.steep, distance, stiffness, flow->three_g / 3)
                   : flow->dp;
        move_add_scaled(problem, &move, next - flow->dp, &by_dp);
        double tolerance =
            iterations == LATER_ITERATIONS || i >= 4 ? LAST_CORRECTION_IF_SLOW : LAST_CORRECTION;
        /* A correction of dp that was held back may be small and still leave a distance. */
        double depth = at->surface.length * at->surface.lag.cosine;
        int closes_gap = fabs(move.change.distance) <= SETTLED * depth + DISTANCE_ROUNDING * trial;
        int is_last = is_stiff && closes_gap && next > LEAST_FLOW &&
                      is_negligible(problem, at, &move, next - flow->dp, tolerance);
        if (is_last || (is_settled && needs_no_move(problem, at))) {
            Deviator xi = at->xi, n = at->n;
            solution->dp = is_last ? next : flow->dp;
            if (is_last)
                apply_move(problem, &move, 1, &xi, &n);
            double w = flow->w + flow->dw_dp * (solution->dp - flow->dp);
            solution->direction = mix(w, problem->step.contact.n, 1 - w, n);
            return trial < LONGEST_RETURN * depth ? RETURN_PLASTIC : RETURN_FAILED;
        }
        /* Where dp was held back, xi stays near the surface and the rest goes into its residual. */
        if (move.change.distance < -LARGEST_CHANGE * depth &&
            flow->size.steep.bend * 10 < stiffness)
            move.change.xi = add_scaled(move.change.xi, -move.change.distance / depth, at->xi);
        double size = size_of_change(at, &move.change), fraction = 1;
        if (size > LARGEST_CHANGE * LARGEST_CHANGE) {
            fraction = LARGEST_CHANGE / sqrt(size);
            next = flow->dp + fraction * (next - flow->dp);
        }
        apply_move(problem, &move, fraction, &at->xi, &at->n);
        if (!is_stiff || next > MOST_FLOW ||
            square(problem->step.trial) >
                9 * problem->step.shear * problem->step.shear * MOST_FLOW * MOST_FLOW ||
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
    int swept = ovoid_general_flow(&problem->step, estimate->dp, &at->flow);
    for (int i = 0; swept && i < sweeps; i++)
        swept = ovoid_general_sweep(problem, at);
    return swept;
}

/* Leaves `at` one negligible correction before the solution. */
static ReturnKind newton_with_sweeps(Problem *problem, Linearised *at, Solution *solution)
{
    int one_sweep_solves = !problem->hill && !problem->free_count;
    int iterations = problem->first == METHOD_BRACKET ? 0 : GENERAL_ITERATIONS;
    for (int sweeps = 1;; sweeps *= 2) {
        Estimate estimate = estimate_of(problem, at);
        ReturnKind kind = general_newton(problem, at, iterations, solution);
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
static int wants_other_order(const Step *step, const Linearised *at, ReturnKind kind,
                             const Solution *solution)
{
    double alpha;
    if (kind != RETURN_PLASTIC)
        return kind == RETURN_FAILED &&
               (step->order == 1 || step->model->is_thermal ||
                surface_gauge_at(step->model, step->xi, step->old_distortion, &alpha) >
                    step->size * (1 + 2 * ON_SURFACE));
    if (step->order != 1)
        return dot(at->xi, solution->direction) < 0;
    return component(at->diagonal, 0) > UNDETERMINED;
}

/* A point that is symmetric about the plane of a shell shears only in that. */
static void set_free_strains(Problem *problem)
{
    Step *step = &problem->step;
    double across =
        problem->is_tilted + fabs(component(step->xi, 3)) + fabs(component(step->xi, 4));
    for (int i = 0; step->layout->free_count && i < step->backstress_count; i++)
        across += fabs(component(step->back[i], 3)) + fabs(component(step->back[i], 4));
    problem->free_count = 0;
    for (int k = 0; k < step->layout->free_count; k++)
        if (step->layout->free[k] < 4 || across != 0)
            problem->free[problem->free_count++] = direction_of(problem, step->layout->free[k]);
    step->free_strain.gain = 0;
}

OVOID_API int ovoid_general_solve(Problem *problem, Solution *solution)
{
    Step *step = &problem->step;
    Linearised *at = &problem->at;
    problem->mu = step->model->hill.stiffness;
    set_free_strains(problem);
    double strain[6];
    memcpy(strain, problem->strain, sizeof strain);
    /* The last try, at first order, stands whatever it is like. */
    for (int tries_left = step->order == 1 ? 2 : 1;; tries_left--) {
        ReturnKind kind = ovoid_general_guess(problem, at)
                              ? newton_with_sweeps(problem, at, solution)
                              : RETURN_FAILED;
        int stands = tries_left == 0 || !wants_other_order(step, at, kind, solution);
        solution->flow = kind == RETURN_PLASTIC ? &at->flow : NULL;
        if (stands && solution->flow)
            return 1;
        memcpy(problem->strain, strain, sizeof strain);
        problem_set_trial(problem);
        if (stands)
            return kind == RETURN_ELASTIC;
        step->order = step->order == 1 ? 2 : 1;
        ovoid_contact_place(step);
    }
}
