/* The fast path: Newton's method on the return map. Its two residuals are the distance of xi from
 * the surface, and the angle from the surface's normal to n. */
#include "return_map.h"

/* A last correction is applied without a new evaluation. It leaves its square as the error of the
 * stress, and itself as that of the tangent. Across a kink it leaves itself in both. */
#define LAST_CORRECTION 2e-7
#define LAST_CORRECTION_AT_KINK 1e-10
#define SMALL_ALPHA 1e-5  /* below it the direction of X_d need not be resolved in full */
#define LONGEST_TRIAL 1e6 /* in distances of the surface from its centre: more loses the digits */

#define NEWTON_ITERATIONS 24 /* then the bracket is the quicker way */
#define EASY_ITERATIONS 3
#define LARGEST_MOVE 0.5 /* of xi, as a fraction of its length */
#define LARGE_STEP 1.0   /* an overshoot, in lengths of xi, that makes the contact a poor guide */
#define RADIAL_ITERATIONS 8
#define RADIAL_TOLERANCE 0.1 /* of k */

#define SINGULAR 1e-12            /* a stiffness, over its elastic value, that counts as none */
#define LEAST_TURN_STIFFNESS 1e-7 /* keeps the correction of a rounding error negligible */

typedef struct {
    double dp, turn, relief;
    Planar a, xi, back; /* what follows from them, in the plane */
} Correction;

/* A flat nose turns freely with X_d, which leaves n no stiffness. Any turn is then a solution. */
OVOID_INLINE double compliance(double stiffness)
{
    if (OVOID_RARELY(fabs(stiffness) < LEAST_TURN_STIFFNESS))
        return 1 / LEAST_TURN_STIFFNESS;
    return 1 / stiffness;
}

/* The changes of xi and X_d with dp, at a fixed n. */
OVOID_INLINE Planar xi_by_dp(const Iterate *at)
{
    return planar_add_scaled(at->a_p, -at->hardening.b_p, at->n);
}

OVOID_INLINE Planar back_by_dp(const Iterate *at)
{
    return planar_add_scaled(at->d_p, at->hardening.h_p, at->n);
}

OVOID_INLINE void linearise(Iterate *at)
{
    const SurfacePoint *surface = &at->surface;
    const Hardening *hardening = &at->hardening;
    double b = hardening->b, h = hardening->h;
    at->turn_factor = compliance(1 + b * planar_cross(at->n, surface->turn_xi) -
                                 h * planar_cross(at->n, surface->turn_back));
    at->turn_push =
        h * planar_cross(at->n, surface->push_back) - b * planar_cross(at->n, surface->normal);
    double tilt_factor = compliance(1 + b * surface->tilt_xi - h * surface->tilt_back);
    at->tilt_a = tilt_factor * surface->tilt_xi;
    at->tilt_d = tilt_factor * surface->tilt_back;
    at->a_p = into_plane(&at->plane, hardening->a_p);
    at->d_p = into_plane(&at->plane, hardening->d_p);
    at->by_dp = respond(at, xi_by_dp(at), back_by_dp(at));
    at->by_dp.distance -= surface->lag.cosine * surface->radius * hardening->size_p;
}

/* Without distortion n lies along A, and all of the above is a radial return. */
OVOID_INLINE void linearise_radial(Iterate *at, Deviator a)
{
    const Hardening *hardening = &at->hardening;
    at->n = planar(1, 0);
    surface_of_disc(at->plane.first - hardening->b, &at->surface);
    at->turn_factor = at->turn_push = at->tilt_d = at->by_dp.turn = 0;
    at->tilt_a = at->plane.per_first;
    at->a_p = planar(dot(a, hardening->a_p) * at->plane.per_first, 0);
    at->d_p = planar(0, 0);
    at->by_dp.distance = at->a_p.x - hardening->b_p - hardening->size_p;
}

/* The change of the relief is `rest` plus `by_dp` times that of dp. */
typedef struct {
    double rest, by_dp;
    Planar direction;
    Response response; /* to a unit of relief */
} ReliefChange;

/* Linearises relief = gain dp (q . N). `turn` is that of n at fixed dp and relief. */
OVOID_INLINE int eliminate_relief(const Step *step, const Relief *relief, const Iterate *at,
                                  double present, double turn, ReliefChange *change)
{
    const Hardening *hardening = &at->hardening;
    Deviator q = relief->direction;
    Planar in_plane = change->direction = into_plane(&at->plane, q);
    change->response = respond(at, in_plane, planar(0, 0));

    /* q . n, and its derivatives by the turn, the relief and dp */
    double along = planar_dot(in_plane, at->n), by_turn = planar_cross(at->n, in_plane);
    double by_relief =
        by_turn * change->response.turn + at->tilt_a * (1 - planar_dot(in_plane, in_plane));
    double by_dp = by_turn * at->by_dp.turn +
                   at->tilt_a * (dot(q, hardening->a_p) - planar_dot(in_plane, at->a_p)) +
                   at->tilt_d * (dot(q, hardening->d_p) - planar_dot(in_plane, at->d_p));

    double swing = dot(q, step->contact.n) - along, flow = along + hardening->w * swing;
    double gain = relief->gain * hardening->dp, late = gain * (1 - hardening->w);
    double stiffness = 1 - late * by_relief;
    if (stiffness < SINGULAR)
        return 0;
    change->rest = (gain * flow - present + late * by_turn * turn) / stiffness;
    change->by_dp =
        (relief->gain * flow + gain * hardening->w_p * swing + late * by_dp) / stiffness;
    return 1;
}

/* Returns 0 where more flow does not bring the stress nearer to the surface. */
OVOID_INLINE int correct(const Step *step, const Relief *relief, const Iterate *at, double present,
                         Correction *out)
{
    /* The sine of the angle stands in for it, continued past a quarter turn. */
    double angle = planar_cross(at->n, at->surface.normal);
    if (planar_dot(at->n, at->surface.normal) < 0)
        angle = copysign(2, angle) - angle;
    Response rest, by_dp = at->by_dp;
    rest.turn = at->turn_factor * angle;
    rest.distance = surface_distance(&at->surface, at->hardening.size) + at->turn_push * rest.turn;

    ReliefChange change = {0, 0, {0, 0}, {0, 0}};
    if (relief) {
        if (!eliminate_relief(step, relief, at, present, rest.turn, &change))
            return 0;
        rest.turn += change.rest * change.response.turn;
        rest.distance += change.rest * change.response.distance;
        by_dp.turn += change.by_dp * change.response.turn;
        by_dp.distance += change.by_dp * change.response.distance;
    }
    if (by_dp.distance > -SINGULAR * step->model->shear)
        return 0;
    out->dp = -rest.distance / by_dp.distance;
    out->turn = rest.turn + out->dp * by_dp.turn;

    Planar n = planar_scale(out->turn, planar_turn(at->n));
    out->a = planar_scale(out->dp, at->a_p);
    out->xi = planar_add_scaled(planar_scale(out->dp, xi_by_dp(at)), -at->hardening.b, n);
    out->back = planar_add_scaled(planar_scale(out->dp, back_by_dp(at)), at->hardening.h, n);
    out->relief = 0;
    if (relief) {
        out->relief = change.rest + change.by_dp * out->dp;
        out->a = planar_add_scaled(out->a, out->relief, change.direction);
        out->xi = planar_add_scaled(out->xi, out->relief, change.direction);
    }
    return 1;
}

/* Whether xi moves by no more than this fraction of its length. */
OVOID_INLINE int moves_within(const Iterate *at, const Correction *correction, double fraction)
{
    double reach = fraction * at->surface.length;
    return planar_dot(correction->xi, correction->xi) <= reach * reach;
}

/* Every change is measured against the scale on which the equations bend. */
OVOID_INLINE int is_last(const Step *step, const Iterate *at, const Correction *correction)
{
    const Model *model = step->model;
    const SurfacePoint *surface = &at->surface;
    double allowed = LAST_CORRECTION * surface->lag.cosine;
    if (!moves_within(at, correction, allowed) || fabs(correction->turn) > allowed ||
        fabs(correction->relief) > allowed * surface->length ||
        fabs(correction->dp) * (3 * model->shear + model->fastest_rate * step->size) >
            allowed * step->size)
        return 0;
    double alpha_move = model->alpha_scale * (fabs(correction->back.x) + fabs(correction->back.y));
    if (alpha_move > allowed * lesser(greater(surface->alpha, SMALL_ALPHA), model->key_spacing))
        return 0;
    double at_kink = LAST_CORRECTION_AT_KINK * surface->lag.cosine;
    return surface->room > 2 * allowed ||
           (moves_within(at, correction, at_kink) && alpha_move <= at_kink * model->key_spacing);
}

/* Returns 0 if the tilt of the plane, which the correction does not show, is still too large. */
OVOID_INLINE int finish(const Step *step, const Relief *relief, const Correction *correction,
                        Solution *solution)
{
    const Iterate *at = &solution->last;
    const Hardening *hardening = &at->hardening;
    Deviator a = scale(correction->dp, hardening->a_p);
    if (relief)
        a = add_scaled(a, correction->relief, relief->direction);
    Deviator change = normal_change(at, correction->turn, a, scale(correction->dp, hardening->d_p));
    Deviator n = add(out_of_plane(&at->plane, at->n), change);
    double w = hardening->w + hardening->w_p * correction->dp, change_square = square(change);
    solution->flow_direction = mix(w, step->contact.n, (1 - w) * (1 - 0.5 * change_square), n);
    solution->dp = hardening->dp + correction->dp;
    double allowed = 2 * LAST_CORRECTION * at->surface.length;
    double lever = greater(hardening->b, at->surface.length);
    return change_square * lever * lever <= allowed * allowed;
}

/* Applies as much of a correction as the linearisation can be trusted for. */
OVOID_INLINE void move_on(const Iterate *at, int distorts, const Correction *correction,
                          Unknowns *unknowns)
{
    /* psi is measured from A, which turns too. */
    double turn = distorts ? correction->turn - correction->a.y * at->plane.per_first : 0;
    double dp = correction->dp, relief = correction->relief;
    if (OVOID_RARELY(distorts &&
                     (fabs(turn) > LARGEST_MOVE || !moves_within(at, correction, LARGEST_MOVE)))) {
        double move = root(planar_dot(correction->xi, correction->xi)) / at->surface.length;
        double fraction = LARGEST_MOVE / greater(move, fabs(turn));
        turn *= fraction;
        relief *= fraction;
        dp *= fraction;
    }
    if (OVOID_RARELY(dp < -0.9 * unknowns->dp))
        dp = -0.9 * unknowns->dp;
    unknowns->dp += dp;
    unknowns->relief += relief;
    double factor = 1 / (1 + 0.25 * turn * turn);
    unknowns->n = planar_rotate(at->n, 2 * factor - 1, factor * turn);
}

/* A = xi + b n, so xi's offset to the side of n is A's too. */
OVOID_INLINE Planar first_normal(const Plane *plane, double offset)
{
    double rest = plane->products.first - offset * offset;
    return rest > 0 ? planar_scale(plane->per_first, planar(root(rest), offset)) : planar(1, 0);
}

/* `offset`, if not zero, sets the first n. */
OVOID_INLINE int iterate(const Step *step, int distorts, const Relief *relief, Unknowns unknowns,
                         double offset, Solution *solution)
{
    Iterate *at = &solution->last;
    for (int i = 0; i < NEWTON_ITERATIONS; i++) {
        hardening_evaluate(step, distorts, unknowns.dp, &at->hardening);
        Deviator a = at->hardening.a;
        if (relief)
            a = add_scaled(a, unknowns.relief, relief->direction);
        at->plane = distorts ? plane_of(a, at->hardening.d) : plane_of_one(a);
        if (at->plane.first < SINGULAR * step->size)
            return 0;
        if (distorts) {
            at->n = i == 0 && offset != 0 ? first_normal(&at->plane, offset) : unknowns.n;
            if (OVOID_RARELY(at->plane.second.y == 0))
                at->n = planar(1, 0); /* by symmetry, and as there is no y axis */
            iterate_meet_surface(step->model, at);
            linearise(at);
        } else {
            linearise_radial(at, a);
        }
        Correction correction;
        if (at->surface.length < SINGULAR * step->size ||
            !correct(step, relief, at, unknowns.relief, &correction))
            return 0;

        solution->was_hard = i >= EASY_ITERATIONS;
        if (is_last(step, at, &correction) && finish(step, relief, &correction, solution))
            return solution->dp >= 0 &&
                   at->plane.first < LONGEST_TRIAL * at->surface.length * at->surface.lag.cosine;
        move_on(at, distorts, &correction, &unknowns);
    }
    return 0;
}

/* Each case has its own copy of the loop, with what it does not need left out. */
OVOID_INLINE int iterate_as_needed(const Step *step, const Relief *relief, Unknowns unknowns,
                                   double offset, Solution *solution)
{
    if (!step->model->constants.key_count)
        return relief ? iterate(step, 0, relief, unknowns, 0, solution)
                      : iterate(step, 0, NULL, unknowns, 0, solution);
    return relief ? iterate(step, 1, relief, unknowns, offset, solution)
                  : iterate(step, 1, NULL, unknowns, offset, solution);
}

/* By the rate equations at the contact, and the distance that a step sideways gains as the surface
 * curves away from it. */
OVOID_INLINE Unknowns guess_small_step(const Step *step, const Relief *relief, Deviator overshoot)
{
    const Model *model = step->model;
    const Contact *contact = &step->contact;
    const SurfacePoint *surface = &contact->surface;
    OvoidBackstress law = model->constants.distortion;
    double modulus = surface->lag.cosine * surface->radius * step->size_slope -
                     law.c * planar_dot(surface->push_back, surface->normal) +
                     law.gamma * planar_dot(surface->push_back, contact->plane.second);
    Deviator recovery = zero_deviator();
    for (int i = 0; i < model->backstress_count; i++) {
        modulus += model->backstress[i].c;
        recovery = add_scaled(recovery, model->backstress[i].gamma, step->start->back[i]);
    }
    modulus -= dot(contact->n, recovery);
    double along = relief ? dot(relief->direction, contact->n) : 0;
    double relief_p = relief ? relief->gain * along : 0;
    double stiffness = 3 * model->shear - relief_p * along;
    double outwards = greater(dot(contact->n, overshoot), 0);
    double diameter = 2 * surface->length;
    double dp = (diameter * outwards + square(overshoot)) /
                ((diameter + outwards) * greater(stiffness + modulus, 0.5 * stiffness));
    Unknowns unknowns = {dp, {1, 0}, relief_p * dp};
    return unknowns;
}

/* A large step flows nearly along its trial stress, and X_d follows: start from a radial return. */
OVOID_INLINE Unknowns guess_large_step(const Step *step, const Relief *relief, Hardening *hardening)
{
    double three_g = 3 * step->model->shear;
    Deviator trial = add(step->xi, step->ray), added = zero_deviator();
    Unknowns unknowns = {0, {1, 0}, 0};
    if (relief) {
        /* All of the trial stress but the part that stays on the surface is relieved by flow. */
        double ratio = relief->gain / (three_g - relief->gain);
        double along = dot(relief->direction, trial);
        double length = root(square(add_scaled(trial, ratio * along, relief->direction)));
        unknowns.relief = ratio * along * greater(1 - step->size / greater(length, step->size), 0);
        added = scale(unknowns.relief, relief->direction);
    }
    unknowns.dp = greater(root(square(add(trial, added))) - step->size, 0) / three_g;
    for (int i = 0; i < RADIAL_ITERATIONS; i++) {
        hardening_evaluate(step, 0, unknowns.dp, hardening);
        Plane plane = plane_of_one(add(hardening->a, added));
        double excess = plane.first - hardening->b - hardening->size;
        double stiffness = hardening->b_p + hardening->size_p - dot(plane.x_axis, hardening->a_p);
        unknowns.dp =
            greater(unknowns.dp + excess / greater(stiffness, 0.5 * three_g), 0.1 * unknowns.dp);
        if (fabs(excess) < RADIAL_TOLERANCE * step->size)
            break;
    }
    return unknowns;
}

OVOID_API int ovoid_newton_solve(const Step *step, const Relief *relief, const Unknowns *start,
                                 Solution *solution)
{
    const SurfacePoint *contact = &step->contact.surface;
    Deviator overshoot = scale(1 - step->contact.reach, step->ray);
    double limit = LARGE_STEP * contact->length, offset = 0;
    Unknowns unknowns;
    if (start) {
        unknowns = *start;
    } else if (square(overshoot) > limit * limit) {
        unknowns = guess_large_step(step, relief, &solution->last.hardening);
    } else {
        unknowns = guess_small_step(step, relief, overshoot);
        offset = contact->length * contact->lag.sine;
    }
    return iterate_as_needed(step, relief, unknowns, offset, solution);
}
