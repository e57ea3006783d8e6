/* Where Newton's method starts. A good guess leaves it two iterations, and a tiny step one. */
#ifndef OVOID_KERNEL_GUESS_H
#define OVOID_KERNEL_GUESS_H

#include "kernel/return/return_map.h"

#define TINY_STEP 0.005      /* an overshoot, in lengths of xi, for which one iteration may do */
#define LARGE_STEP 1.0       /* one that makes the contact a poor guide */
#define RADIAL_ITERATIONS 8  /* of a radial return, which usually needs two */
#define RADIAL_TOLERANCE 0.1 /* of k */

/* The rate equations at the contact: the derivatives by dp of a step that has not yet flowed. */
typedef struct {
    double dtotal_dp, df_dp; /* of B, and of f */
    Deviator dxi_dp;
    double stiffness; /* -dr/ddp; but if it `is_soft`, half of the elastic one */
    int is_soft;
} Rates;

OVOID_INLINE Rates rates_at_contact(const Step *step, int distorts, const FreeStrain *free_strain)
{
    const Model *model = step->model;
    const Contact *contact = &step->contact;
    const SurfacePoint *surface = &contact->surface;
    const OvoidBackstress *law = step->backstress;
    Deviator n = contact->n, recovery = zero_deviator();
    double elastic = 3 * step->shear;
    Rates rates;
    rates.dtotal_dp = elastic;
    for (int i = 0; i < model->backstress_count; i++) {
        rates.dtotal_dp += law[i].c;
        recovery = add_scaled(recovery, law[i].gamma, step->start->back[i]);
    }
    rates.dxi_dp = add_scaled(recovery, -rates.dtotal_dp, n);
    double stiffness =
        rates.dtotal_dp + surface->lag.cosine * surface->radius * step->first_size.slope;
    if (distorts)
        stiffness +=
            law->gamma * planar_dot(surface->ddistance_dback, contact->plane.second) -
            step->alpha_factor * law->c * planar_dot(surface->ddistance_dback, surface->normal);
    stiffness -= dot(n, recovery);
    rates.df_dp = 0;
    if (free_strain) {
        double along = dot(free_strain->direction, n);
        rates.df_dp = free_strain->gain * along;
        rates.dxi_dp = add_scaled(rates.dxi_dp, rates.df_dp, free_strain->direction);
        stiffness -= rates.df_dp * along;
        elastic -= rates.df_dp * along;
    }
    rates.is_soft = stiffness < 0.5 * elastic;
    rates.stiffness = greater(stiffness, 0.5 * elastic);
    return rates;
}

/* By those, and the distance that a step sideways gains as the surface curves away from it. */
OVOID_INLINE double guess_small_dp(const Step *step, const Rates *rates, Deviator overshoot)
{
    double outwards = greater(dot(step->contact.n, overshoot), 0);
    double diameter = 2 * step->contact.surface.length;
    return (diameter * outwards + square(overshoot)) / ((diameter + outwards) * rates->stiffness);
}

OVOID_INLINE int is_tiny(const Step *step, Deviator overshoot)
{
    double limit = TINY_STEP * step->contact.surface.length;
    return square(overshoot) < limit * limit;
}

/* n by the rate equations. It is of unit length to first order. */
OVOID_INLINE Deviator guess_tiny_normal(const Step *step, int distorts, const Rates *rates,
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

/* A large step flows nearly along its trial stress, and X_d follows: start from a radial return. */
OVOID_INLINE Unknowns guess_large_step(const Step *step, const FreeStrain *free_strain,
                                       Hardening *hardening)
{
    double three_g = 3 * step->shear;
    Deviator trial = add(step->xi, step->ray), added = zero_deviator();
    Unknowns unknowns = {0, {1, 0}, 0};
    if (free_strain) {
        /* All of the trial stress but the part that stays on the surface is removed by flow. */
        double ratio = free_strain->gain / (three_g - free_strain->gain);
        double along = dot(free_strain->direction, trial);
        double length = root(square(add_scaled(trial, ratio * along, free_strain->direction)));
        unknowns.f = ratio * along * greater(1 - step->size / greater(length, step->size), 0);
        added = scale(unknowns.f, free_strain->direction);
    }
    unknowns.dp = greater(root(square(add(trial, added))) - step->size, 0) / three_g;
    for (int i = 0; i < RADIAL_ITERATIONS; i++) {
        hardening_evaluate(step, 0, WITH_DERIVATIVES, unknowns.dp, hardening);
        Plane plane = plane_of_one(add(hardening->a, added));
        double excess = plane.first - hardening->b - hardening->size.value;
        double stiffness =
            hardening->db_dp + hardening->size.slope - dot(plane.x_axis, hardening->da_dp);
        unknowns.dp =
            greater(unknowns.dp + excess / greater(stiffness, 0.5 * three_g), 0.1 * unknowns.dp);
        if (fabs(excess) < RADIAL_TOLERANCE * step->size)
            break;
    }
    return unknowns;
}

OVOID_INLINE Guess guess_of(double dp, double f, double offset)
{
    Guess guess = {{dp, {1, 0}, f}, zero_deviator(), offset};
    return guess;
}

/* In a tiny step n moves as the rate equations say. In a longer one they overshoot, and it is
 * better to keep xi's place on the surface. */
OVOID_INLINE Guess guess_step(const Step *step, int distorts, const FreeStrain *free_strain,
                              Hardening *scratch)
{
    const SurfacePoint *contact = &step->contact.surface;
    Deviator overshoot = scale(1 - step->contact.reach, step->ray);
    double limit = LARGE_STEP * contact->length;
    if (square(overshoot) > limit * limit) {
        Unknowns unknowns = guess_large_step(step, free_strain, scratch);
        return guess_of(unknowns.dp, unknowns.f, 0);
    }
    Rates rates = rates_at_contact(step, distorts, free_strain);
    double dp = guess_small_dp(step, &rates, overshoot);
    Guess guess = guess_of(dp, rates.df_dp * dp, 0);
    if (distorts && is_tiny(step, overshoot))
        guess.normal = guess_tiny_normal(step, 1, &rates, overshoot, dp);
    else
        guess.offset = contact->length * contact->lag.sine;
    return guess;
}

OVOID_INLINE Planar guess_normal(const Guess *guess, const Plane *plane)
{
    double sine =
        guess->offset != 0 ? guess->offset * plane->per_first : dot(plane->y_axis, guess->normal);
    return sine * sine < 1 ? planar(root(1 - sine * sine), sine) : planar(1, 0);
}

#endif
