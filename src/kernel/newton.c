/* The fast path: Newton's method on the return map.
 *
 * The iterate is xi, X_d and dp, so that the shape and the hardening are evaluated side by side,
 * and a large step does not magnify the error of n. Each correction reduces to two unknowns,
 * whatever the number of backstresses: dp, and the turn of n in the plane. */
#include "return_map.h"

/* A last correction is applied without a new evaluation. It leaves its square as the error of the
 * stress, and itself as that of the tangent. Across a kink it leaves itself in both. */
#define LAST_CORRECTION 5e-7
#define LAST_CORRECTION_AT_KINK 1e-10
#define NEWTON_ITERATIONS 20 /* then the bracket is the quicker way */
#define LARGEST_MOVE 0.5     /* of xi, as a fraction of its length, and of alpha */
#define LARGE_STEP 1.5 /* overshoot, in lengths of xi, past which the contact is a poor start */
#define SINGULAR 1e-12 /* a stiffness, relative to its elastic value, that counts as none */
#define LEAST_TURN_STIFFNESS 1e-7 /* keeps a correction of rounding errors negligible */
#define SMALL_ALPHA 1e-5          /* below it the direction of X_d need not be resolved in full */

typedef struct {
    Deviator xi, back, n;
    double dp;
} Correction;

/* A flat nose turns freely with X_d, which leaves n no stiffness. Any turn is then a solution. */
OVOID_INLINE void set_stiffness_of_normal(Linearisation *at)
{
    const SurfacePoint *surface = &at->surface;
    const Hardening *hardening = &at->hardening;
    double b = (1 - hardening->w) * hardening->stiffness, h = (1 - hardening->w) * hardening->h_d;
    Planar along = planar_turn(surface->normal);
    double turn =
        1 + b * planar_dot(surface->turn_xi, along) - h * planar_dot(surface->turn_back, along);
    double tilt = 1 + b * surface->tilt_xi - h * surface->tilt_back;
    at->turn_factor = 1 / (fabs(turn) > LEAST_TURN_STIFFNESS ? turn : LEAST_TURN_STIFFNESS);
    at->tilt_factor = 1 / (fabs(tilt) > LEAST_TURN_STIFFNESS ? tilt : LEAST_TURN_STIFFNESS);
    at->turn_push = h * planar_dot(surface->push_back, along);
}

/* Linearises at the surface point and hardening that `at` holds, and solves for the correction.
 * Returns 0 where more flow does not bring the stress nearer to the surface. */
OVOID_INLINE int correct(const Step *step, const Relief *relief, Linearisation *at, Correction *out)
{
    const SurfacePoint *surface = &at->surface;
    const Hardening *hardening = &at->hardening;
    set_stiffness_of_normal(at);
    double dp = hardening->dp, w = hardening->w, h_d = hardening->h_d;
    Deviator swing = sub(step->contact.n, surface->n), flow = add_scaled(surface->n, w, swing);
    at->flow_p = add_scaled(flow, dp * hardening->w_p, swing);

    /* The residuals of xi and X_d, and their derivatives by dp at fixed n. */
    Deviator xi = add(add(sub(step->xi, surface->xi), step->ray),
                      add_scaled(hardening->faded, -hardening->stiffness, flow));
    Deviator xi_p = sub(hardening->faded_p, mix(hardening->stiffness_p, flow,
                                                hardening->stiffness * hardening->w_p, swing));
    Deviator back = sub(mix(hardening->e_d, step->distortion, h_d, flow), surface->back);
    OvoidBackstress law = step->model->constants.distortion;
    Deviator back_p =
        add_scaled(mix(hardening->e_d * law.c, flow, -hardening->e_d * law.gamma, step->distortion),
                   h_d * hardening->w_p, swing);
    if (relief)
        xi = add_scaled(xi, relief->gain * dp * dot(relief->direction, flow), relief->direction);

    Response rest = respond(at, xi, back), by_dp = respond(at, xi_p, back_p);
    rest.distance += surface->lag_cosine * (surface->length - surface->radius * hardening->size);
    by_dp.distance -= surface->lag_cosine * surface->radius * hardening->size_p;
    at->by_dp = by_dp;

    if (relief) {
        /* Eliminate the change of the relief, which is `given` + `given_p` times that of dp. */
        Deviator q = relief->direction;
        Response by_relief = respond(at, q, zero_deviator());
        double gain_n = relief->gain * dp * (1 - w), stiffness = 1 - gain_n * dot(q, by_relief.n);
        if (stiffness < SINGULAR)
            return 0;
        double given = gain_n * dot(q, rest.n) / stiffness;
        double given_p = dot(q, mix(relief->gain, at->flow_p, gain_n, by_dp.n)) / stiffness;
        xi = add_scaled(xi, given, q);
        rest.n = add_scaled(rest.n, given, by_relief.n);
        rest.distance += given * by_relief.distance;
        xi_p = add_scaled(xi_p, given_p, q);
        by_dp.n = add_scaled(by_dp.n, given_p, by_relief.n);
        by_dp.distance += given_p * by_relief.distance;
    }

    if (by_dp.distance > -SINGULAR * step->model->shear)
        return 0;
    out->dp = -rest.distance / by_dp.distance;
    out->n = add_scaled(rest.n, out->dp, by_dp.n);
    out->xi = add(xi, mix(out->dp, xi_p, -(1 - w) * hardening->stiffness, out->n));
    out->back = add(back, mix(out->dp, back_p, (1 - w) * h_d, out->n));
    return 1;
}

/* Every change is measured against the scale on which the equations bend. */
OVOID_INLINE int is_last(const Step *step, const Linearisation *at, const Correction *correction)
{
    const Model *model = step->model;
    const SurfacePoint *surface = &at->surface;
    double xi_square = square(correction->xi) / (surface->length * surface->length);
    if (xi_square > LAST_CORRECTION * LAST_CORRECTION)
        return 0;
    double alpha = lesser(greater(surface->alpha, SMALL_ALPHA), model->key_spacing);
    double per_back = model->alpha_scale / alpha;
    double back_square = square(correction->back) * per_back * per_back;
    double flow = correction->dp * (3 * model->shear / step->size + model->fastest_rate);
    double size =
        sqrt(greater(greater(xi_square, back_square), greater(square(correction->n), flow * flow)));
    if (size > LAST_CORRECTION * surface->lag_cosine)
        return 0;
    double move = sqrt(xi_square) + sqrt(back_square);
    double slip = sqrt(xi_square) + sqrt(back_square) * alpha / model->key_spacing;
    return move < surface->room || slip < LAST_CORRECTION_AT_KINK * surface->lag_cosine;
}

OVOID_INLINE int finish(const Step *step, const Correction *correction, Solution *solution)
{
    const Linearisation *at = &solution->last;
    Deviator n = add(at->surface.n, correction->n);
    n = scale(1.5 - 0.5 * square(n), n);
    double w = at->hardening.w + at->hardening.w_p * correction->dp;
    solution->flow_direction = mix(w, step->contact.n, 1 - w, n);
    solution->xi = add(at->surface.xi, correction->xi);
    solution->dp = at->hardening.dp + correction->dp;
    return solution->dp >= 0;
}

/* The part of a correction that keeps the iterate where the linearisation means something. */
OVOID_INLINE double damping(const Step *step, const Linearisation *at, const Correction *correction)
{
    double fraction = 1, reach = LARGEST_MOVE * at->surface.length;
    double xi_square = square(correction->xi), per_back = step->model->alpha_scale;
    double alpha_square = square(correction->back) * per_back * per_back;
    if (xi_square > reach * reach)
        fraction = reach / sqrt(xi_square);
    if (alpha_square > 4 * LARGEST_MOVE * LARGEST_MOVE)
        fraction = lesser(fraction, 2 * LARGEST_MOVE / sqrt(alpha_square));
    return fraction;
}

/* Iterates from the surface point that `solution` holds. */
static int iterate(const Step *step, const Relief *relief, double dp, Solution *solution)
{
    Linearisation *at = &solution->last;
    for (int i = 0; i < NEWTON_ITERATIONS; i++) {
        hardening_evaluate(step, dp, &at->hardening);
        Correction correction;
        if (!correct(step, relief, at, &correction))
            return 0;
        if (is_last(step, at, &correction))
            return finish(step, &correction, solution);
        double fraction = damping(step, at, &correction);
        if (fraction < SINGULAR)
            return 0;
        if (fraction < 1) {
            correction.xi = scale(fraction, correction.xi);
            correction.back = scale(fraction, correction.back);
            correction.dp *= fraction;
        }
        Deviator xi = add(at->surface.xi, correction.xi);
        Deviator back = add(at->surface.back, correction.back);
        dp = greater(dp + correction.dp, 0.1 * dp);
        ovoid_surface_evaluate(step->model, &xi, &back, &at->surface);
    }
    return 0;
}

OVOID_API int ovoid_newton_polish(const Step *step, Solution *solution)
{
    return iterate(step, NULL, solution->dp, solution);
}

/* dp by the rate equations at the contact, with no credit for softening. */
static double guess_small_step(const Step *step, const Relief *relief, Deviator overshoot)
{
    const Model *model = step->model;
    const SurfacePoint *contact = &step->contact;
    double modulus = contact->lag_cosine * contact->radius * step->size_slope;
    for (int i = 0; i < model->backstress_count; i++)
        modulus += model->backstress[i].c -
                   model->backstress[i].gamma * dot(contact->n, step->start->back[i]);
    double stiffness = 3 * model->shear;
    if (relief) {
        double along = dot(relief->direction, contact->n);
        stiffness -= relief->gain * along * along;
    }
    double distance = contact->lag_cosine * (contact->length - contact->radius * step->size);
    return greater(dot(contact->n, overshoot) + distance, 0) / (stiffness + greater(modulus, 0));
}

/* A large step flows nearly along its trial stress: start from a radial return in that direction.
 */
static double guess_large_step(const Step *step, const Relief *relief, Linearisation *at)
{
    const int radial_iterations = 2;
    Hardening *hardening = &at->hardening;
    double three_g = 3 * step->model->shear;
    Deviator trial = add(step->xi, step->ray);
    if (relief)
        trial = add_scaled(trial,
                           relief->gain / (three_g - relief->gain) * dot(relief->direction, trial),
                           relief->direction);
    double dp = greater(sqrt(square(trial)) - step->size, 0) / three_g;
    Deviator n = step->contact.n;
    for (int i = 0; i < radial_iterations; i++) {
        hardening_evaluate(step, dp, hardening);
        Deviator a = add_scaled(add(trial, hardening->faded), -hardening->w * hardening->stiffness,
                                step->contact.n);
        double length = sqrt(square(a));
        if (length > SINGULAR * step->size)
            n = scale(1 / length, a);
        double excess = length - (1 - hardening->w) * hardening->stiffness - hardening->size;
        dp = greater(dp + excess / (hardening->stiffness_p + greater(hardening->size_p, 0)),
                     0.1 * dp);
    }
    Deviator xi = scale(hardening->size, n);
    Deviator back = mix(hardening->e_d, step->distortion, hardening->h_d,
                        mix(hardening->w, step->contact.n, 1 - hardening->w, n));
    ovoid_surface_evaluate(step->model, &xi, &back, &at->surface);
    return dp;
}

OVOID_API int ovoid_newton_solve(const Step *step, const Relief *relief, Solution *solution)
{
    Deviator overshoot = scale(1 - step->reach, step->ray);
    double limit = LARGE_STEP * step->contact.length;
    if (square(overshoot) > limit * limit)
        return iterate(step, relief, guess_large_step(step, relief, &solution->last), solution);
    solution->last.surface = step->contact;
    return iterate(step, relief, guess_small_step(step, relief, overshoot), solution);
}
