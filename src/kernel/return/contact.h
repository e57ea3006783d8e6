/* n0, and how it moves with the strain. */
#ifndef OVOID_KERNEL_CONTACT_H
#define OVOID_KERNEL_CONTACT_H

#include "kernel/return/step.h"

/* Sets the step's contact. Returns 0 if the step is elastic, and then sets only its alpha. */
OVOID_API int ovoid_contact_find(Step *step);

/* Sets it for any step. Rate and temperature can make one flow whose ray stays inside. */
OVOID_API void ovoid_contact_place(Step *step);

/* Whether n0 stays as it is when a free strain adds this much to n0 . s_trial. */
OVOID_INLINE int contact_is_settled(const Step *step, double added)
{
    const Contact *contact = &step->contact;
    double outwards = dot(contact->n, step->ray) + step->clearance;
    return step->order == 1 || (contact->reach == 0 && contact->weight > 0 &&
                                outwards * step->shear + added * step->old_shear >= 0 &&
                                dot(contact->n, step->trial_xi) + added >= 0);
}

/* The change of the normal at the contact, or at any other point, by (9) and (11). */
OVOID_INLINE Deviator contact_normal_change(const Contact *contact, Deviator dxi, Deviator dback)
{
    const SurfacePoint *surface = &contact->surface;
    Planar xi_part = into_plane(&contact->plane, dxi),
           back_part = into_plane(&contact->plane, dback);
    double dangle =
        planar_dot(surface->dangle_dxi, xi_part) + planar_dot(surface->dangle_dback, back_part);
    Planar in_plane = planar_add_scaled(planar_scale(dangle, planar_turn(surface->normal)),
                                        -surface->dn_dxi, xi_part);
    return add(
        mix(surface->dn_dxi, dxi, surface->dn_dback, dback),
        out_of_plane(&contact->plane, planar_add_scaled(in_plane, -surface->dn_dback, back_part)));
}

OVOID_INLINE int contact_moves(const Step *step)
{
    const Contact *contact = &step->contact;
    return contact->weight > 0 && contact->reach > 0 &&
           (contact->stays || dot(contact->n, step->ray) > 0);
}

/* The change of n0 with the strain, where it moves. It slides along the surface by (19). */
OVOID_INLINE Deviator contact_change(const Step *step, Deviator strain)
{
    const Contact *contact = &step->contact;
    double along_ray = contact->stays ? 0 : dot(contact->n, strain) / dot(contact->n, step->ray);
    Deviator dxi =
        scale(3 * step->old_shear * contact->reach, add_scaled(strain, -along_ray, step->ray));
    return contact_normal_change(contact, dxi, zero_deviator());
}

#endif
