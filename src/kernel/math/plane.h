/* The plane of two deviators. The normal always lies in that of xi and X_d, so the surface and the
 * return map are two-dimensional problems. */
#ifndef OVOID_KERNEL_PLANE_H
#define OVOID_KERNEL_PLANE_H

#include "kernel/math/deviator.h"
#include "kernel/math/scalar.h"

/* The square of a stress that has no direction. Added to a square, it spares a division by zero. */
#define NEGLIGIBLE_SQUARE 1e-120

/* Squared sines. Below the first, dot products lose too many digits of the angle. Below the second,
 * the angle is nothing but rounding. */
#define NEARLY_PARALLEL 1e-3
#define PARALLEL 1e-30

typedef struct {
    double x, y;
} Planar;

OVOID_INLINE Planar planar(double x, double y)
{
    Planar v = {x, y};
    return v;
}

OVOID_INLINE double planar_dot(Planar a, Planar b)
{
    return a.x * b.x + a.y * b.y;
}

/* |a| |b| sin(angle from a to b) */
OVOID_INLINE double planar_cross(Planar a, Planar b)
{
    return a.x * b.y - a.y * b.x;
}

OVOID_INLINE Planar planar_scale(double factor, Planar a)
{
    return planar(factor * a.x, factor * a.y);
}

/* a + factor b */
OVOID_INLINE Planar planar_add_scaled(Planar a, double factor, Planar b)
{
    return planar(a.x + factor * b.x, a.y + factor * b.y);
}

/* A quarter turn from x towards y. */
OVOID_INLINE Planar planar_turn(Planar a)
{
    return planar(-a.y, a.x);
}

/* `along` times a, plus `across` times its quarter turn. */
OVOID_INLINE Planar planar_rotate(Planar a, double along, double across)
{
    return planar(along * a.x - across * a.y, along * a.y + across * a.x);
}

/* Of two vectors: the squares of their lengths, and the lengths times the cosine and the sine of
 * the angle from the first to the second. */
typedef struct {
    double first, second, dot, cross;
} Products;

OVOID_INLINE Products planar_products(Planar first, Planar second)
{
    Products products = {planar_dot(first, first), planar_dot(second, second),
                         planar_dot(first, second), planar_cross(first, second)};
    return products;
}

/* If the two are parallel there is no y axis, and it is zero: every direction across is alike. */
typedef struct {
    Deviator x_axis, y_axis;
    double first, per_first; /* lies along x: its length, and 1 over that */
    Planar second;           /* has y >= 0 */
    Products products;
} Plane;

OVOID_INLINE Plane plane_of_one(Deviator first)
{
    Plane plane;
    Products products = {square(first) + NEGLIGIBLE_SQUARE, 0, 0, 0};
    plane.products = products;
    plane.first = sqrt(products.first);
    plane.per_first = inverse_sqrt(products.first);
    plane.x_axis = scale(plane.per_first, first);
    plane.y_axis = zero_deviator();
    plane.second = planar(0, 0);
    return plane;
}

OVOID_INLINE Plane plane_of(Deviator first, Deviator second)
{
    Plane plane = plane_of_one(first);
    Products *products = &plane.products;
    products->second = square(second);
    products->dot = dot(first, second);
    plane.second.x = products->dot * plane.per_first;

    double per_square = 1 / products->first, squares = products->first * products->second;
    double cross_square = squares - products->dot * products->dot;
    Deviator rest = add_scaled(second, -products->dot * per_square, first);
    if (cross_square <= NEARLY_PARALLEL * squares + NEGLIGIBLE_SQUARE) {
        rest = add_scaled(rest, -dot(rest, first) * per_square, first);
        cross_square = square(rest) * products->first;
        if (cross_square <= PARALLEL * squares + NEGLIGIBLE_SQUARE * NEGLIGIBLE_SQUARE)
            return plane;
    }
    products->cross = sqrt(cross_square);
    plane.second.y = products->cross * plane.per_first;
    plane.y_axis = scale(inverse_sqrt(cross_square) * plane.first, rest);
    return plane;
}

OVOID_INLINE Planar into_plane(const Plane *plane, Deviator v)
{
    return planar(dot(plane->x_axis, v), dot(plane->y_axis, v));
}

OVOID_INLINE Deviator out_of_plane(const Plane *plane, Planar v)
{
    return mix(v.x, plane->x_axis, v.y, plane->y_axis);
}

#endif
