#include "kernel/shape/shape.h"

static const double disc_angles[2] = {0, 180};

OVOID_API SegmentWalk ovoid_walk_begin(const OvoidConstants *constants, int upper)
{
    const OvoidKey disc = {0, 2, disc_angles, disc_angles};
    SegmentWalk walk;
    memset(&walk, 0, sizeof walk);
    walk.keys[0] = upper > 0 ? constants->key[upper - 1] : disc;
    walk.keys[1] = constants->key[upper];
    return walk;
}

OVOID_API int ovoid_walk_next(SegmentWalk *walk)
{
    if (walk->end == 180)
        return 0;
    walk->start = walk->end;
    walk->end = 180;
    double x[2], slope[2];
    for (int side = 0; side < 2; side++) {
        const OvoidKey *key = &walk->keys[side];
        if (ovoid_key_theta(key, walk->node[side]) == walk->start)
            walk->node[side]++;
        int j = walk->node[side];
        double from = ovoid_key_theta(key, j - 1), to = ovoid_key_theta(key, j);
        double x_from = from - key->normal[j - 1], x_to = to - key->normal[j];
        slope[side] = (x_to - x_from) / (to - from);
        x[side] = OVOID_DEGREE * (x_from + slope[side] * (walk->start - from));
        walk->end = lesser(walk->end, to);
    }
    double per_alpha = 1 / (walk->keys[1].alpha - walk->keys[0].alpha);
    walk->lag.x = x[0];
    walk->lag.slope = slope[0];
    walk->lag.x_alpha = (x[1] - x[0]) * per_alpha;
    walk->lag.slope_alpha = (slope[1] - slope[0]) * per_alpha;
    return 1;
}

/* The ends of theta and of alpha are no kinks. */
static double kink_distance_in_segment(const SegmentWalk *walk, double theta, double alpha)
{
    double distance = 1;
    if (walk->start > 0)
        distance = theta - OVOID_DEGREE * walk->start;
    if (walk->end < 180)
        distance = lesser(distance, OVOID_DEGREE * walk->end - theta);
    if (walk->keys[0].alpha > 0)
        distance = lesser(distance, alpha - walk->keys[0].alpha);
    if (walk->keys[1].alpha < 1)
        distance = lesser(distance, walk->keys[1].alpha - alpha);
    return distance;
}

OVOID_API ShapePoint ovoid_shape_sum(const OvoidConstants *constants, double theta, double rest,
                                     double alpha)
{
    int upper = 0;
    while (upper < constants->key_count - 1 && constants->key[upper].alpha < alpha)
        upper++;
    SegmentWalk walk = ovoid_walk_begin(constants, upper);
    ShapePoint point;
    memset(&point, 0, sizeof point);
    double log_radius = 0;
    for (int reached = 0; !reached && ovoid_walk_next(&walk);) {
        double end = OVOID_DEGREE * walk.end;
        reached = theta < end || walk.end == 180;
        double width = lesser(theta, end) - OVOID_DEGREE * walk.start;
        Lag start = lag_along_alpha(walk.lag, alpha - walk.keys[0].alpha);
        point.lag = lag_along_theta(start, width);
        if (walk.end == 180 && rest < width) {
            point.lag.x = -rest * point.lag.slope;
            point.lag.x_alpha = -rest * point.lag.slope_alpha;
        }
        LogGrowth growth = log_growth(start, width);
        log_radius += growth.value;
        point.log_radius_alpha += growth.alpha;
    }
    point.lag_angle = angle_of(point.lag.x);
    point.radius = exp(log_radius);
    point.kink_distance = kink_distance_in_segment(&walk, theta, alpha);
    return point;
}

OVOID_API OvoidShape ovoid_constants_shape(const OvoidConstants *constants, double theta,
                                           double alpha)
{
    OvoidShape shape = {1, theta, 1, 0, 0};
    if (constants->key_count == 0)
        return shape;
    double wrapped = remainder(theta, 360), side = wrapped < 0 ? -1 : 1;
    ShapePoint point =
        ovoid_shape_sum(constants, OVOID_DEGREE * fabs(wrapped),
                        OVOID_DEGREE * (180 - fabs(wrapped)), lesser(greater(alpha, 0), 1));
    shape.radius = point.radius;
    shape.normal = theta - side * point.lag.x / OVOID_DEGREE;
    shape.normal_theta = 1 - point.lag.slope;
    shape.normal_alpha = -side * point.lag.x_alpha / OVOID_DEGREE;
    shape.log_radius_alpha = point.log_radius_alpha;
    return shape;
}
