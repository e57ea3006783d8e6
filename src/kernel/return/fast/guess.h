/* Where the small-step method and Newton's method start. A good guess leaves the first of them one
 * evaluation, and the second two. */
#ifndef OVOID_KERNEL_GUESS_H
#define OVOID_KERNEL_GUESS_H

#include "kernel/return/fast/fast.h"

/* From the contact to the trial point. */
OVOID_INLINE Deviator overshoot_of(const Step *step)
{
    return add_scaled(step->trial_xi, -step->contact.surface.length, step->contact.plane.x_axis);
}

/* The rate equations at the contact: the derivatives by dp of a step that has not yet flowed. */
typedef struct {
    Deviator dxi_dp;
    double stiffness; /* -dr/ddp; but if it `is_soft`, half of the elastic one */
    int is_soft;
} Rates;

OVOID_INLINE Rates rates_at_contact(const Step *step, int distorts, int coupled)
{
    const Contact *contact = &step->contact;
    const SurfacePoint *surface = &contact->surface;
    const OvoidBackstress *law = step->backstress;
    Deviator n = contact->n, dxi_dp = relaxation(step, coupled, n);
    double elastic = coupled ? -dot(n, dxi_dp) : 3 * step->shear, hardening = 0;
    if (OVOID_RARELY(coupled && step->dmodulus_dp != 0))
        dxi_dp = add_scaled(dxi_dp, step->dmodulus_dp, step->trial);
    for (int i = 0; i < step->backstress_count; i++) {
        hardening += law[i].c;
        dxi_dp = add_scaled(dxi_dp, law[i].gamma, step->back[i]);
    }
    double stiffness =
        hardening + surface->lag.cosine * surface->radius * step->first_size.slope - dot(n, dxi_dp);
    if (distorts)
        stiffness +=
            law->gamma * planar_dot(surface->ddistance_dback, contact->plane.second) -
            step->alpha_factor * law->c * planar_dot(surface->ddistance_dback, surface->normal);
    Rates rates = {add_scaled(dxi_dp, -hardening, n), greater(stiffness, 0.5 * elastic),
                   stiffness < 0.5 * elastic};
    return rates;
}

/* The dp that removes the trial point's distance from the new surface, at that stiffness. A step
 * sideways gains distance as the surface curves away. With a law of rate, the overstress at the
 * start tells the last step's rate, and from there one correction needs no evaluation. */
OVOID_INLINE double guess_dp(const Step *step, Deviator overshoot, double stiffness)
{
    const SurfacePoint *surface = &step->contact.surface;
    double outwards = dot(step->contact.n, overshoot), size = step->first_size.value;
    double distance =
        outwards + surface_distance(surface, size) +
        (square(overshoot) - outwards * outwards) / (2 * surface->length + fabs(outwards));
    double most = distance / stiffness;
    if (!step->rate || most <= 0)
        return most;
    double per_size = 1 / (surface->lag.cosine * surface->radius);
    double over = surface_gauge(surface) - size;
    if (over < 1e-6 * step->size)
        over = distance * per_size;
    Steepness steep;
    double dp = ovoid_rate_invert(step->rate, size, over, &steep);
    if (!(dp > LEAST_FLOW && dp < most))
        return most;
    return next_dp(dp, steep, (distance - stiffness * dp) * per_size - over,
                   stiffness * per_size + steep.slope, step->shear);
}

#endif
