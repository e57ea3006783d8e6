/* The yield surface at one effective stress xi and distorting backstress X:
 *
 *     alpha = |X| gamma_d / C_d,   theta = angle(xi, X),   n = cos Y d + sin Y t
 *
 * with d along X and t across it towards xi. The point is on the surface when |xi| = K k. */
#ifndef OVOID_KERNEL_SURFACE_H
#define OVOID_KERNEL_SURFACE_H

#include "deviator.h"
#include "model.h"

typedef struct {
    Deviator xi, back;
    Deviator d, t; /* t is zero on the axis, where every direction across it is alike */
    Deviator n;
    Planar normal; /* n again, as (cos Y, sin Y) */
    double length, radius, lag_cosine, alpha, room;

    /* In the plane, n turns by turn_xi . dxi + turn_back . dX. */
    Planar turn_xi, turn_back;
    /* Out of the plane, dn = tilt_xi dxi + tilt_back dX. */
    double tilt_xi, tilt_back;
    /* The distance from the surface grows by n . dxi + push_back . dX. */
    Planar push_back;
} SurfacePoint;

OVOID_API void ovoid_surface_evaluate(const Model *model, const Deviator *xi, const Deviator *back,
                                      SurfacePoint *point);

/* |xi| / K: the size k of the surface through the point. It is convex in xi. */
OVOID_INLINE double surface_gauge(const SurfacePoint *point)
{
    return point->length / point->radius;
}

/* How fast the gauge grows as xi moves along v. */
OVOID_INLINE double surface_gauge_rate(const SurfacePoint *point, Deviator v)
{
    return dot(point->n, v) / (point->radius * point->lag_cosine);
}

OVOID_INLINE Planar into_plane(const SurfacePoint *point, Deviator v)
{
    return planar(dot(point->d, v), dot(point->t, v));
}

OVOID_INLINE Deviator out_of_plane(const SurfacePoint *point, Planar v)
{
    return mix(v.d, point->d, v.t, point->t);
}

#endif
