/* Where Newton's method starts. A good guess leaves it two iterations. */
#ifndef OVOID_KERNEL_GUESS_H
#define OVOID_KERNEL_GUESS_H

#include "kernel/return/return_map.h"

#define LARGE_STEP 1.0 /* an overshoot, in lengths of xi, that makes the contact a poor guide */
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

/* A large step flows nearly along its trial stress, and X_d follows: start from a radial return. */
OVOID_INLINE Guess guess_large_step(const Step *step, const FreeStrain *free_strain,
                                    Hardening *hardening)
{
    double three_g = 3 * step->shear;
    Deviator trial = add(step->xi, step->ray), added = zero_deviator();
    Guess guess = {0, 0, 0};
    if (free_strain) {
        /* All of the trial stress but the part that stays on the surface is removed by flow. */
        double ratio = free_strain->gain / (three_g - free_strain->gain);
        double along = dot(free_strain->direction, trial);
        double length = root(square(add_scaled(trial, ratio * along, free_strain->direction)));
        guess.f = ratio * along * greater(1 - step->size / greater(length, step->size), 0);
        added = scale(guess.f, free_strain->direction);
    }
    guess.dp = greater(root(square(add(trial, added))) - step->size, 0) / three_g;
    for (int i = 0; i < RADIAL_ITERATIONS; i++) {
        hardening_evaluate(step, 0, WITH_DERIVATIVES, guess.dp, hardening);
        Plane plane = plane_of_one(add(hardening->a, added));
        double excess = plane.first - hardening->b - hardening->size.value;
        double stiffness =
            hardening->db_dp + hardening->size.slope - dot(plane.x_axis, hardening->da_dp);
        guess.dp = greater(guess.dp + excess / greater(stiffness, 0.5 * three_g), 0.1 * guess.dp);
        if (fabs(excess) < RADIAL_TOLERANCE * step->size)
            break;
    }
    return guess;
}

/* The rate equations would overshoot n, so this keeps xi's place on the surface. */
OVOID_INLINE Guess guess_step(const Step *step, int distorts, const FreeStrain *free_strain,
                              Hardening *scratch)
{
    const SurfacePoint *contact = &step->contact.surface;
    Deviator overshoot = scale(1 - step->contact.reach, step->ray);
    double limit = LARGE_STEP * contact->length;
    if (square(overshoot) > limit * limit)
        return guess_large_step(step, free_strain, scratch);
    Rates rates = rates_at_contact(step, distorts, free_strain);
    double dp = guess_small_dp(step, &rates, overshoot);
    Guess guess = {dp, rates.df_dp * dp, contact->length * contact->lag.sine};
    return guess;
}

OVOID_INLINE Planar guess_normal(const Guess *guess, const Plane *plane)
{
    double sine = guess->offset * plane->per_first;
    return sine * sine < 1 ? planar(root(1 - sine * sine), sine) : planar(1, 0);
}

#endif
