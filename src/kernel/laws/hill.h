/* Hill's anisotropy. His stress squared is s' P s, for the five-vector s of deviator.h. With
 * P = Q diag(mu) Q', the vector v = diag(sqrt(mu)) Q' s has that length. In it every equation but
 * elasticity is isotropic, and elasticity is diagonal: flow along axis i relaxes v_i by 3G mu_i dp.
 */
#ifndef OVOID_KERNEL_HILL_H
#define OVOID_KERNEL_HILL_H

#include "kernel/math/deviator.h"
#include "kernel/math/scalar.h"
#include "ovoid.h"

/* A linear map of five-vectors, by its columns. */
typedef struct {
    Deviator column[5];
    int is_turned; /* if not, it mixes only the two direct components */
} Map;

/* From a deviator in the host's axes to v, and back. */
typedef struct {
    Map to_model, to_host;
} HillMaps;

/* The shears are eigenvectors already, so Q only turns the two direct components. */
typedef struct {
    Angle turn;
    Deviator stiffness; /* mu, with 1 in the padding */
    Deviator stretch;   /* sqrt(mu) */
    HillMaps unturned;
} Hill;

/* Ratios of zero give von Mises. If the form is not positive, neither is one of the mu. */
OVOID_API void ovoid_hill_prepare(Hill *hill, const double ratios[6]);

/* `axes` is the quaternion in STATEV, which need not be of unit length, or NULL. */
OVOID_API void ovoid_hill_maps(const Hill *hill, const double *axes, HillMaps *maps);

OVOID_INLINE int axes_are_turned(const double *axes)
{
    return axes && axes[1] * axes[1] + axes[2] * axes[2] + axes[3] * axes[3] > 1e-60;
}

OVOID_INLINE Deviator map_apply(const Map *map, Deviator v)
{
    const Deviator *column = map->column;
    if (!map->is_turned)
        return deviator_of_pairs(
            mix(component(v, 0), column[0], component(v, 1), column[1]).direct,
            pair_multiply(v.s12, column[2].s12),
            pair_multiply(v.s13_s23, pair_add(column[3].s13_s23, column[4].s13_s23)));
    return add(add(mix(component(v, 0), column[0], component(v, 1), column[1]),
                   mix(component(v, 2), column[2], component(v, 3), column[3])),
               scale(component(v, 4), column[4]));
}

/* `hill` is NULL for an isotropic material. */
OVOID_INLINE Deviator to_model(const HillMaps *hill, Deviator v)
{
    return hill ? map_apply(&hill->to_model, v) : v;
}

OVOID_INLINE Deviator to_host(const HillMaps *hill, Deviator v)
{
    return hill ? map_apply(&hill->to_host, v) : v;
}

OVOID_INLINE Deviator map_apply_transposed(const Map *map, Deviator v)
{
    const Deviator *column = map->column;
    return deviator_of(dot(column[0], v), dot(column[1], v), dot(column[2], v), dot(column[3], v),
                       dot(column[4], v));
}

#endif
