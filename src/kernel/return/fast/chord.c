/* A tiny step that needs no tangent, as in Abaqus/Explicit. The equations are Newton's, but the
 * Jacobian is that of the contact, where the guess has found it. So an iteration needs only the
 * residuals (8): n becomes the surface's normal, and dp grows to remove the distance. */
#include "kernel/return/fast/guess.h"

#define CHORD_ITERATIONS 3 /* more would cost as much as Newton's method */
#define CHORD_ERROR 2e-11  /* of the stress, as a fraction of xi . n */

/* An estimate of how much dr/ddp has changed since the contact, as a fraction of itself. */
OVOID_INLINE double jacobian_change(const Step *step, int distorts, const Rates *rates,
                                    const Hardening *hardening, Deviator normal)
{
    const Model *model = step->model;
    double recovery = model->fastest_rate * hardening->dp * rates->dtotal_dp;
    if (distorts)
        recovery /= lesser(step->contact.surface.alpha, model->key_spacing);
    return root(square(sub(normal, step->contact.n))) +
           (recovery + fabs(hardening->size.slope - step->size_slope)) / rates->stiffness;
}

OVOID_INLINE int iterate_on_chord(const Step *step, int distorts, const FreeStrain *free_strain,
                                  Solution *solution)
{
    const Contact *contact = &step->contact;
    double depth = contact->surface.length * contact->surface.lag.cosine;
    Rates rates = rates_at_contact(step, distorts, free_strain);
    double dp = guess_small_dp(step, &rates, step->ray), per_stiffness = 1 / rates.stiffness;
    double alpha_move = 4 * step->backstress[0].gamma * dp;
    if (rates.is_soft ||
        (distorts && alpha_move >= lesser(contact->surface.alpha, contact->surface.kink_distance)))
        return 0;
    Deviator n = guess_tiny_normal(step, distorts, &rates, step->ray, dp);
    n = scale(1.5 - 0.5 * square(n), n);

    Hardening *hardening = &solution->last.hardening;
    for (int i = 0; i < CHORD_ITERATIONS && dp > 0; i++) {
        hardening_evaluate(step, distorts, VALUES_ONLY, dp, hardening);
        Deviator xi = add_scaled(hardening->a, -hardening->b, n);
        if (free_strain) {
            Deviator q = free_strain->direction;
            double flow = dot(q, mix(hardening->w, contact->n, 1 - hardening->w, n));
            xi = add_scaled(xi, free_strain->gain * dp * flow, q);
        }
        Plane plane;
        SurfacePoint surface;
        Deviator normal = surface_normal_at(
            step->model, distorts, xi, add_scaled(hardening->d, hardening->h, n), &plane, &surface);
        double distance = surface_distance(&surface, hardening->size.value);
        double error = fabs(distance) * jacobian_change(step, distorts, &rates, hardening, normal) +
                       hardening->b * root(square(sub(normal, n)));
        double change = distance * per_stiffness;
        n = normal;
        if (error <= CHORD_ERROR * depth && dp + change >= greater(hardening->size.low, 0) &&
            dp + change <= hardening->size.high) {
            solution->dp = dp + change;
            solution->flow_direction = mix(hardening->w, contact->n, 1 - hardening->w, n);
            solution->depth = depth;
            solution->dissipates = dot(xi, solution->flow_direction) >= 0;
            solution->is_undetermined = 0;
            return 1;
        }
        dp += change;
    }
    return 0;
}

OVOID_API int ovoid_chord_solve(const Step *step, const FreeStrain *free_strain, Solution *solution)
{
    if (step->contact.reach != 0 || !is_tiny(step, step->ray))
        return 0;
    if (!step->model->constants.key_count)
        return free_strain ? iterate_on_chord(step, 0, free_strain, solution)
                           : iterate_on_chord(step, 0, NULL, solution);
    return free_strain ? iterate_on_chord(step, 1, free_strain, solution)
                       : iterate_on_chord(step, 1, NULL, solution);
}
