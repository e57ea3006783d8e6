/* The yield surface at an effective stress xi and a distorting backstress X, in their plane:
 *
 *     alpha = |X| gamma_d / C_d,   theta = angle from X to xi,   Y = angle from X to the normal
 *
 * The point is on the surface when |xi| = K k. Numbers in brackets are equations of
 * docs/theory.md. */
#ifndef OVOID_KERNEL_SURFACE_H
#define OVOID_KERNEL_SURFACE_H

#include "kernel/laws/model.h"
#include "kernel/math/plane.h"

#define NEGLIGIBLE_ALPHA 1e-25 /* below it the surface is the disc, to rounding */
#define ALPHA_ROUNDING 1e-13   /* by which a saturated alpha may pass 1 */
#define ON_AXIS 1e-15          /* sin theta */

typedef struct {
    Planar normal;
    double length, radius; /* |xi| and K */
    Angle lag;             /* theta - Y, for theta in [0, pi] */
    double alpha;
    double kink_distance; /* theta and alpha can move this far without meeting a kink */

    /* In the plane, the normal turns by dangle_dxi . dxi + dangle_dback . dX (9). */
    Planar dangle_dxi, dangle_dback;
    /* Across the plane, it moves by dn_dxi dxi + dn_dback dX (11). */
    double dn_dxi, dn_dback;
    /* The distance from the surface grows by normal . dxi + ddistance_dback . dX (10). */
    Planar ddistance_dback;
} SurfacePoint;

/* Von Mises, at xi = (x, 0) with x >= 0. */
OVOID_INLINE void surface_of_disc(double x, SurfacePoint *point)
{
    point->normal = planar(1, 0);
    point->length = x;
    point->radius = point->lag.cosine = point->kink_distance = 1;
    point->lag.sine = point->alpha = point->dn_dback = 0;
    point->dn_dxi = x * x > NEGLIGIBLE_SQUARE ? 1 / x : 0;
    point->dangle_dxi = planar(0, point->dn_dxi);
    point->dangle_dback = point->ddistance_dback = planar(0, 0);
}

/* The lengths of xi and X, 1 over their product, and the angle between them. Neither is zero. */
typedef struct {
    double xi, back, per_both;
    Angle theta;
} Bearing;

OVOID_INLINE Bearing bearing_of(Products products)
{
    Bearing bearing;
    bearing.xi = sqrt(products.first);
    bearing.back = sqrt(products.second);
    bearing.per_both = (bearing.xi * (1 / (products.first * products.second))) * bearing.back;
    bearing.theta.cosine = products.dot * bearing.per_both;
    bearing.theta.sine = fabs(products.cross) * bearing.per_both;
    return bearing;
}

/* `products` are those of xi and X, which a caller may know sooner than the vectors. */
OVOID_INLINE void surface_evaluate(const Model *model, Planar xi, Planar back, Products products,
                                   SurfacePoint *point)
{
    double length = sqrt(products.first), alpha = sqrt(products.second) * model->alpha_scale;
    if (OVOID_RARELY(alpha < NEGLIGIBLE_ALPHA || products.first <= 2 * NEGLIGIBLE_SQUARE)) {
        surface_of_disc(length, point);
        point->alpha = lesser(alpha, 1);
        point->normal = planar_scale(point->dn_dxi, xi);
        point->dangle_dxi = planar_rotate(point->normal, 0, point->dn_dxi);
        return;
    }
    Bearing bearing = bearing_of(products);
    Angle theta = bearing.theta;
    ShapePoint shape = ovoid_shape_at(&model->constants, model->bands, theta, lesser(alpha, 1));
    double per_length = bearing.per_both * bearing.back, per_back = bearing.per_both * length;
    double side = -copysign(1, products.cross);
    Planar radial = planar_scale(per_length, xi), d = planar_scale(per_back, back);
    Angle lag = shape.lag_angle;
    point->length = length;
    point->radius = shape.radius;
    point->lag = lag;
    point->alpha = lesser(alpha, 1);
    point->kink_distance = shape.kink_distance;
    point->normal = planar_rotate(radial, lag.cosine, -side * lag.sine);

    /* Only an initial condition, or an iterate, can pass saturation. The shape stays there. */
    double dalpha_dback = model->alpha_scale;
    if (OVOID_RARELY(alpha > 1 + ALPHA_ROUNDING)) {
        dalpha_dback = 0;
        point->kink_distance = lesser(shape.kink_distance, alpha - 1);
    }

    /* Turning X by an angle turns the normal with it, and takes that angle off theta. */
    point->dangle_dxi = planar_scale((1 - shape.lag.slope) * per_length, planar_turn(radial));
    point->dangle_dback =
        planar_rotate(d, -side * shape.lag.x_alpha * dalpha_dback, shape.lag.slope * per_back);
    point->ddistance_dback =
        planar_rotate(d, -length * dalpha_dback * lag.cosine * shape.log_radius_alpha,
                      length * per_back * side * lag.sine);

    /* n = (sin Y xi/|xi| + sin x d) / sin theta. On the axis, sin x / sin theta is a slope. */
    double ratio = theta.sine > ON_AXIS ? lag.sine / theta.sine : theta.cosine * shape.lag.slope;
    point->dn_dxi = (lag.cosine - theta.cosine * ratio) * per_length;
    point->dn_dback = ratio * per_back;
}

/* The surface in the plane of xi and X, which has xi along x. Returns the normal. */
OVOID_INLINE Deviator surface_normal_at(const Model *model, int distorts, Deviator xi,
                                        Deviator back, Plane *plane, SurfacePoint *point)
{
    if (!distorts) {
        *plane = plane_of_one(xi);
        surface_of_disc(plane->first, point);
        return plane->x_axis;
    }
    *plane = plane_of(xi, back);
    surface_evaluate(model, planar(plane->first, 0), plane->second, plane->products, point);
    return out_of_plane(plane, point->normal);
}

/* |xi| / K: the size k of the surface through xi. It is convex in xi. */
OVOID_INLINE double surface_gauge(const SurfacePoint *point)
{
    return point->length / point->radius;
}

/* The same and alpha, with none of the rest. */
OVOID_INLINE double surface_gauge_at(const Model *model, Deviator xi, Deviator back, double *alpha)
{
    Products products = plane_of(xi, back).products;
    *alpha = lesser(sqrt(products.second) * model->alpha_scale, 1);
    if (*alpha < NEGLIGIBLE_ALPHA || products.first <= 2 * NEGLIGIBLE_SQUARE)
        return sqrt(products.first);
    Bearing bearing = bearing_of(products);
    return bearing.xi / shape_at(&model->constants, model->bands, bearing.theta, *alpha).radius;
}

/* How far xi lies outside the surface of this size, along the normal. */
OVOID_INLINE double surface_distance(const SurfacePoint *point, double size)
{
    return point->lag.cosine * (point->length - point->radius * size);
}

#endif
