/* A small step that needs no tangent, as in Abaqus/Explicit, for any material. It solves the
 * equations of the other return maps, usually with one evaluation of the surface.
 *
 * The rate equations at the contact give dp and n. There the surface and the hardening are
 * evaluated, and the residuals (8) are removed on their linearisation. That needs no matrix: a turn
 * of n moves the normal by only b / |xi| times as much, so a sweep or two settle it. */
#include "kernel/return/fast/guess.h"

#define SMALL_STEP 0.04 /* the overshoot, in lengths of xi */
#define SMALL_PASSES 5  /* evaluations. A law of rate that sets in may need them */
#define SMALL_SWEEPS 6
#define SMALL_ERROR 5e-11 /* a bound on what is left in the stress, as a fraction of xi . n */

OVOID_INLINE Deviator couple(const Coupling *coupling, Deviator n)
{
    Deviator q = coupling->free_strain.direction;
    Deviator sum = scale(coupling->free_strain.gain * dot(q, n), q);
    return coupling->is_anisotropic ? sub(sum, times(coupling->anisotropy, n)) : sum;
}

/* The contact's ray, once the free strain has followed the flow. */
OVOID_INLINE Deviator free_ray(const Coupling *coupling, double dp, Deviator direction)
{
    Deviator q = coupling->free_strain.direction;
    return add_scaled(coupling->origin->ray, coupling->free_strain.gain * dp * dot(q, direction),
                      q);
}

/* The first dp of a law of rate. The overstress at the start tells the last step's rate, and from
 * there one correction needs no evaluation. `reach` is the trial point's distance. */
OVOID_INLINE double guess_viscous(const Step *step, double reach, double stiffness)
{
    const SurfacePoint *surface = &step->contact.surface;
    double per_size = surface->lag.cosine * surface->radius, most = reach / stiffness;
    double over = surface_gauge(surface) - step->first_size.value;
    if (over < 1e-6 * step->size)
        over = reach / per_size;
    Steepness steep;
    double dp = ovoid_rate_invert(step->rate, step->first_size.value, over, &steep);
    if (!(dp > LEAST_FLOW && dp < most))
        return most;
    double distance = reach - per_size * over - stiffness * dp;
    return next_dp(dp, steep, distance / per_size, stiffness / per_size + steep.slope, step->shear);
}

/* n by the rate equations. It is of unit length to first order. */
OVOID_INLINE Deviator normal_by_rates(const Step *step, int distorts, const Rates *rates,
                                      Deviator overshoot, double dp)
{
    const Contact *contact = &step->contact;
    Deviator dxi = add_scaled(overshoot, dp, rates->dxi_dp);
    if (!distorts)
        return add_scaled(contact->n, contact->surface.dn_dxi,
                          add_scaled(dxi, -dot(dxi, contact->n), contact->n));
    OvoidBackstress law = step->backstress[0];
    Deviator dback = mix(dp * law.c, contact->n, -dp * law.gamma, step->distortion);
    return add(contact->n, contact_normal_change(contact, dxi, dback));
}

/* Returns dp, or 0 if the step is not for this method. */
OVOID_INLINE double guess_small(const Step *step, int distorts, const Coupling *coupling,
                                Deviator overshoot, Rates *rates, Deviator *n)
{
    const Contact *contact = &step->contact;
    const SurfacePoint *surface = &contact->surface;
    *rates = rates_at_contact(step, distorts, NULL);
    if (coupling) {
        Deviator by_dp = couple(coupling, contact->n);
        if (OVOID_RARELY(coupling->dlog_modulus_dp != 0))
            by_dp = add_scaled(by_dp, coupling->dlog_modulus_dp, coupling->trial_stress);
        rates->dxi_dp = add(rates->dxi_dp, by_dp);
        rates->stiffness -= dot(by_dp, contact->n);
    }
    double outwards = dot(contact->n, overshoot);
    double reach = outwards + surface_distance(surface, step->first_size.value) +
                   (square(overshoot) - outwards * outwards) * (0.5 * contact->plane.per_first);
    if (rates->is_soft || reach <= 0 || rates->stiffness < 0.1 * step->shear)
        return 0;
    double dp =
        step->rate ? guess_viscous(step, reach, rates->stiffness) : reach / rates->stiffness;
    *n = normal_by_rates(step, distorts, rates, overshoot, dp);
    *n = scale(1.5 - 0.5 * square(*n), *n);
    return dp;
}

/* Moves the contact to where the ray, with the free strain's part, leaves the surface. Returns the
 * change of n0. */
static double follow_ray(Step *step, const Coupling *coupling, Deviator ray, double level,
                         double *along)
{
    Contact *contact = &step->contact;
    Deviator before = contact->n;
    double outwards = dot(before, ray);
    if (outwards < SMALL_STEP * root(square(ray)) || *along >= outwards)
        return NO_KINK;
    contact->reach = *along / outwards;
    contact->n = surface_normal_at(
        step->model, step->model->constants.key_count, add_scaled(step->xi, contact->reach, ray),
        coupling->origin->distortion, &contact->plane, &contact->surface);
    double back = surface_distance(&contact->surface, level) / outwards;
    contact->n =
        add(contact->n, contact_normal_change(contact, scale(-back, ray), zero_deviator()));
    *along = (contact->reach - back) * dot(contact->n, ray);
    return root(square(sub(contact->n, before)));
}

/* What the stress lacks because the ray has changed since n0 last `moved`. */
static double contact_error(const Step *step, double b, Deviator ray, Deviator new_ray,
                            double moved)
{
    const Contact *contact = &step->contact;
    double shift = contact->reach * root(square(sub(new_ray, ray))) * contact->plane.per_first;
    double curvature = fabs(contact->surface.dangle_dxi.y) * contact->plane.first + 1;
    return b * curvature * (shift + moved * moved) * root(square(ray)) / dot(contact->n, ray);
}

/* The stress with the modulus of the start. */
OVOID_INLINE Deviator unfallen_stress(const Step *step, const Coupling *coupling, double dp,
                                      Deviator direction)
{
    return add_scaled(coupling->trial_stress, dp,
                      add_scaled(couple(coupling, direction), -3 * step->shear, direction));
}

/* Meets the surface at one dp and n, whose flow is along `direction`. */
OVOID_INLINE void evaluate(const Step *step, int distorts, const Coupling *coupling,
                           const Hardening *hardening, Deviator n, Deviator direction, Contact *at)
{
    double dp = hardening->dp;
    Deviator xi = add_scaled(hardening->a, -hardening->b, n);
    if (coupling)
        xi = add_scaled(xi, dp, couple(coupling, direction));
    if (OVOID_RARELY(coupling && coupling->dlog_modulus_dp != 0))
        xi = add_scaled(xi, coupling->dlog_modulus_dp * saturation(coupling->drop_b, dp),
                        unfallen_stress(step, coupling, dp, direction));
    at->n = surface_normal_at(step->model, distorts, xi, add_scaled(hardening->d, hardening->h, n),
                              &at->plane, &at->surface);
}

/* The change of xi with dp at a fixed n, where that of dp N is `direction`. */
OVOID_INLINE Deviator xi_by_dp(const Step *step, const Coupling *coupling,
                               const Hardening *hardening, Deviator direction)
{
    double total = 3 * step->shear, dp = hardening->dp;
    Deviator sum = coupling ? couple(coupling, direction) : zero_deviator();
    if (OVOID_RARELY(coupling && coupling->dlog_modulus_dp != 0)) {
        double fall = coupling->dlog_modulus_dp * saturation(coupling->drop_b, dp);
        total *= 1 + fall;
        sum = mix(1 + fall, sum, coupling->dlog_modulus_dp - coupling->drop_b * fall,
                  unfallen_stress(step, coupling, dp, direction));
    }
    for (int i = 0; i < step->model->backstress_count; i++) {
        total += step->backstress[i].c * hardening->back[i].e;
        sum =
            add_scaled(sum, step->backstress[i].gamma * hardening->back[i].e, step->start->back[i]);
    }
    return add_scaled(sum, -total, direction);
}

/* The smallest steps need no more than the surface's normal, and the contact's stiffness. That has
 * changed with n, with recovery and with the size's slope. Nothing says by how much beyond a key.
 */
OVOID_INLINE int correct_at_once(const Step *step, int distorts, const Rates *rates,
                                 const Hardening *hardening, const Contact *at, double allowed,
                                 double *dp, Deviator *n)
{
    const SurfacePoint *contact = &step->contact.surface;
    double misfit = hardening->b * hardening->b * square(sub(at->n, *n));
    if (step->rate || 4 * misfit > allowed * allowed)
        return 0;
    double recovery = step->model->fastest_rate * *dp * rates->dtotal_dp;
    if (distorts &&
        4 * step->backstress[0].gamma * *dp >= lesser(contact->alpha, contact->kink_distance))
        return 0;
    if (distorts)
        recovery /= lesser(contact->alpha, step->model->key_spacing);
    double change = surface_distance(&at->surface, hardening->size.value) / rates->stiffness;
    double stale = rates->stiffness * root(square(sub(at->n, step->contact.n))) + recovery +
                   fabs(hardening->size.slope - step->first_size.slope);
    if (2 * fabs(change) * stale > allowed || *dp + change <= greater(hardening->size.low, 0) ||
        *dp + change > hardening->size.high)
        return 0;
    *dp += change;
    *n = at->n;
    return 1;
}

/* Whether the hardening keeps to its tangent over this change of dp, within `allowed`. */
OVOID_INLINE int hardening_is_linear(const Step *step, const Hardening *hardening, double change,
                                     double stiffness, double allowed)
{
    const Size *size = &hardening->size;
    double dp = hardening->dp, bend = step->model->fastest_rate;
    if (step->model->size.power_count)
        bend += 1 / (step->start->p + dp);
    /* next_dp has taken a law of rate's square and cube into account. */
    double relative = step->rate ? change / dp : 0;
    double by_rate = step->rate ? step->rate->steepness.bend * relative * relative : 0;
    return fabs(relative) < 0.1 && dp + change > greater(size->low, 0) &&
           dp + change <= size->high &&
           greater(8 * step->shear, stiffness) * bend * change * change + fabs(by_rate * change) <=
               allowed;
}

/* The square of the part of dxi that turns the normal. */
OVOID_INLINE double square_across(const Contact *at, Deviator dxi)
{
    double along = dot(dxi, at->plane.x_axis);
    return square(dxi) - along * along;
}

/* Corrects dp and n. Returns whether the error that is left in the stress is within `allowed`. */
OVOID_INLINE int correct_by_sweeps(const Step *step, int distorts, const Coupling *coupling,
                                   const Hardening *hardening, const Contact *at,
                                   Deviator direction, double allowed, double *dp, Deviator *n)
{
    const SurfacePoint *surface = &at->surface;
    Deviator dxi_dp = xi_by_dp(step, coupling, hardening, direction), dback_dp = zero_deviator();
    if (distorts)
        dback_dp = mix(hardening->back[0].e * step->alpha_factor * step->backstress[0].c, direction,
                       -hardening->back[0].e * step->backstress[0].gamma, step->distortion);
    Deviator ddistance_dback = out_of_plane(&at->plane, surface->ddistance_dback);
    double b = hardening->b, h = hardening->h, per_size = surface->lag.cosine * surface->radius;
    double by_shape = distorts ? dot(ddistance_dback, dback_dp) : 0;
    double stiffness = per_size * hardening->size.slope - dot(at->n, dxi_dp) - by_shape;
    stiffness = greater(stiffness, 0.05 * step->shear);
    double distance = surface_distance(surface, hardening->size.value);
    double per_stiffness = 1 / stiffness, first = distance * per_stiffness;
    if (step->rate)
        first = next_dp(*dp, step->rate->steepness, distance / per_size, stiffness / per_size,
                        step->shear) -
                *dp;

    /* The squares of the levers from a turn of n to the stress, and from xi and X_d to n. */
    double lever = coupling && coupling->is_anisotropic ? 4 * b * b : b * b, change = first;
    double curvature = greater(fabs(surface->dangle_dxi.y), fabs(surface->dn_dxi));
    double of_back = planar_dot(surface->dangle_dback, surface->dangle_dback) +
                     surface->dn_dback * surface->dn_dback;
    Deviator misfit = sub(at->n, *n), turn = misfit, dxi = zero_deviator(), dback = dxi;
    double per_dp = 1 / *dp;
    int is_settled = 0;
    for (int sweeps = 0; !is_settled && sweeps < SMALL_SWEEPS; sweeps++) {
        Deviator last_xi = dxi, last_back = dback;
        Deviator flow = coupling ? scale(1 + change * per_dp, turn) : turn; /* as dp has grown */
        dxi = scale(-b, flow);
        if (coupling)
            dxi = add_scaled(dxi, (1 - hardening->w) * *dp, couple(coupling, flow));
        double by_turn = distorts ? h * dot(ddistance_dback, flow) : 0;
        change = first + (dot(at->n, dxi) + by_turn) * per_stiffness;
        dxi = add_scaled(dxi, change, dxi_dp);
        double moved = curvature * curvature * square_across(at, sub(dxi, last_xi));
        if (distorts) {
            dback = mix(h, flow, change, dback_dp);
            moved += of_back * square(sub(dback, last_back));
        }
        is_settled = 2 * lever * moved <= allowed * allowed;
        turn = add(misfit, distorts ? contact_normal_change(at, dxi, dback)
                                    : scale(curvature, add_scaled(dxi, -dot(dxi, at->n), at->n)));
    }
    double across = square_across(at, dxi);
    *dp += change + 0.5 * curvature * across * per_stiffness;
    *n = add(*n, turn);
    *n = scale(1.5 - 0.5 * square(*n), *n);

    /* What the linearisation leaves out is of second order in the moves of xi and X_d. Beyond a
     * kink it is of first order. */
    if (distorts) {
        double length = surface->length, scale_of = step->model->alpha_scale * length;
        double by_alpha = scale_of * scale_of * square(dback),
               kink = length * surface->kink_distance;
        is_settled &= across + by_alpha < kink * kink
                          ? by_alpha <= allowed * length * surface->alpha
                          : by_alpha + lever * square(sub(turn, misfit)) <= allowed * allowed;
    }
    return is_settled && curvature * across <= allowed &&
           hardening_is_linear(step, hardening, change,
                               step->rate ? stiffness - step->rate->steepness.slope : stiffness,
                               allowed);
}

OVOID_INLINE int solve_small(Step *step, int distorts, const Coupling *coupling, Solution *solution)
{
    const Contact *contact = &step->contact;
    double length = contact->surface.length;
    Deviator n = contact->n, direction = n, overshoot = step->ray;
    if (OVOID_RARELY(contact->reach > 0))
        overshoot = add_scaled(add(step->xi, step->ray), -length, contact->plane.x_axis);
    int is_free = coupling && coupling->free_strain.gain != 0 && step->order != 1;
    if (square(overshoot) > SMALL_STEP * SMALL_STEP * length * length ||
        (is_free && contact->weight == 0))
        return 0;
    double allowed = SMALL_ERROR * length * contact->surface.lag.cosine;
    Rates rates;
    double dp = guess_small(step, distorts, coupling, overshoot, &rates, &n);
    int follows = is_free && contact->reach > 0;
    double level = follows ? surface_gauge(&contact->surface) : 0;
    double along = follows ? contact->reach * dot(contact->n, coupling->origin->ray) : 0;

    Hardening *hardening = &solution->last.hardening;
    for (int pass = 0;
         pass < SMALL_PASSES && dp > LEAST_FLOW && step->shear * dp < SMALL_STEP * length; pass++) {
        Deviator ray = follows ? free_ray(coupling, dp, direction) : overshoot;
        double moved = OVOID_RARELY(follows) ? follow_ray(step, coupling, ray, level, &along) : 0;
        if (moved > SMALL_STEP)
            return 0;
        Contact at;
        hardening_evaluate(step, distorts, VALUES_ONLY, dp, hardening);
        double w = hardening->w;
        direction = mix(w, contact->n, 1 - w, n);
        evaluate(step, distorts, coupling, hardening, n, direction, &at);
        int is_solved = correct_at_once(step, distorts, &rates, hardening, &at, allowed, &dp, &n);
        if (!is_solved) {
            if (hardening->size.value <= 0 || dot(at.n, n) < 1 - SMALL_STEP)
                return 0;
            double dw_dp = -w * step->shear / (step->size + step->shear * dp);
            Deviator dflow_dp = add_scaled(direction, dp * dw_dp, sub(contact->n, n));
            is_solved = correct_by_sweeps(step, distorts, coupling, hardening, &at, dflow_dp,
                                          allowed, &dp, &n);
            w += dw_dp * (dp - hardening->dp);
        }
        direction = mix(w, contact->n, 1 - w, n);
        if (OVOID_RARELY(follows))
            is_solved &= contact_error(step, hardening->b, ray, free_ray(coupling, dp, direction),
                                       moved) <= allowed;
        if (!is_solved)
            continue;
        solution->dp = dp;
        solution->flow_direction = direction;
        solution->depth = length;
        return !is_free || follows ||
               free_ray_outwards(&coupling->free_strain, contact->n, coupling->origin->ray,
                                 solution) >= -coupling->clearance;
    }
    return 0;
}

/* Each case has its own copy, with what it does not need left out. */
OVOID_API int ovoid_small_solve(Step *step, const Coupling *coupling, Solution *solution)
{
    if (!step->model->constants.key_count)
        return coupling ? solve_small(step, 0, coupling, solution)
                        : solve_small(step, 0, NULL, solution);
    return coupling ? solve_small(step, 1, coupling, solution)
                    : solve_small(step, 1, NULL, solution);
}
