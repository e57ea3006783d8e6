/* The paper's shape in closed form. Inside the kernel angles are radians, and a shape is described
 * by its lag x = theta - Y, which is zero on the disc and linear between nodes and between keys:
 *
 *     d ln K / d theta = tan x,    K(0) = 1 */
#ifndef OVOID_KERNEL_SHAPE_H
#define OVOID_KERNEL_SHAPE_H

#include "kernel/math/scalar.h"
#include "ovoid.h"

/* x and dx/dtheta at one point, and how fast each changes with alpha. */
typedef struct {
    double x, slope;
    double x_alpha, slope_alpha;
} Lag;

typedef struct {
    double radius, log_radius_alpha;
    Lag lag;
    Angle lag_angle;
    double kink_distance; /* theta and alpha can move this far without meeting a kink */
} ShapePoint;

OVOID_INLINE Lag lag_along_theta(Lag lag, double width)
{
    lag.x += width * lag.slope;
    lag.x_alpha += width * lag.slope_alpha;
    return lag;
}

OVOID_INLINE Lag lag_along_alpha(Lag lag, double change)
{
    lag.x += change * lag.x_alpha;
    lag.slope += change * lag.slope_alpha;
    return lag;
}

typedef struct {
    double value, alpha;
} LogGrowth;

/* The growth of ln K and of d ln K/d alpha over `width` of one segment, from a point with lag
 * `start`. With x running from m - u to m + u, the paper's -(1/k) ln(cos / cos) equals
 *
 *     width atanh(tan m tan u) / u
 *
 * which is written with remainders, so that nothing cancels as its k = 2u / width goes to zero. */
OVOID_INLINE LogGrowth log_growth(Lag start, double width)
{
    double u = width * (0.5 * start.slope), tan_m = tan(start.x + u);
    double tan_rest = tan_remainder(u), tan_ratio = 1 + u * u * tan_rest, tan_u = u * tan_ratio;
    double z = tan_m * tan_u, atanh_rest = atanh_remainder(z);

    /* The mean of 1/cos^2 x, and its first moment about the middle over half the width. */
    double mean = tan_ratio * (1 + tan_m * tan_m) / (1 - z * z);
    double moment =
        tan_m * (tan_u * mean - u * tan_rest - tan_ratio * tan_ratio * tan_m * z * atanh_rest);
    double half_change = 0.5 * width * start.slope_alpha;

    LogGrowth growth;
    double leading = width * tan_ratio * tan_m;
    growth.value = leading + (leading * z * z) * atanh_rest;
    growth.alpha = width * ((start.x_alpha + half_change) * mean + half_change * moment);
    return growth;
}

/* Steps through the union of the grids of key `upper` and the key, or the disc, below it. */
typedef struct {
    OvoidKey keys[2];
    int node[2];       /* in each key, the node that ends the present segment */
    double start, end; /* of the present segment, in degrees */
    Lag lag;           /* at its start, on the lower key */
} SegmentWalk;

OVOID_API SegmentWalk ovoid_walk_begin(const OvoidConstants *constants, int upper);

/* Moves on to the next segment, the first one included. Returns 0 after the last. */
OVOID_API int ovoid_walk_next(SegmentWalk *walk);

/* `rest` is pi - theta. It is passed too because, near the back, it is known to more digits. */
OVOID_API ShapePoint ovoid_shape_sum(const OvoidConstants *constants, double theta, double rest,
                                     double alpha);

#endif
