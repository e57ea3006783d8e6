#include "surface.h"

#define NEGLIGIBLE_ALPHA 1e-25   /* below it the surface is the disc, to rounding */
#define ALPHA_ROUNDING 1e-13     /* by which a saturated alpha may pass 1 */
#define NEGLIGIBLE_SQUARE 1e-150 /* of a stress that has no direction */
#define NEAR_AXIS 1e-6           /* sin^2 theta below which rounding tilts t towards d */
#define ON_AXIS 1e-30            /* sin^2 theta below which t is nothing but rounding */

OVOID_INLINE void evaluate_disc(Deviator xi, double length, double alpha, SurfacePoint *point)
{
    double per_length = length * length > NEGLIGIBLE_SQUARE ? 1 / length : 0;
    point->n = point->d = scale(per_length, xi);
    point->t = zero_deviator();
    point->normal = planar(1, 0);
    point->radius = point->lag_cosine = point->room = 1;
    point->alpha = alpha;
    point->turn_xi = point->turn_back = point->push_back = planar(0, 0);
    point->tilt_xi = per_length;
    point->tilt_back = 0;
}

OVOID_API void ovoid_surface_evaluate(const Model *model, const Deviator *xi, const Deviator *back,
                                      SurfacePoint *point)
{
    Deviator v = *xi, x = *back;
    point->xi = v;
    point->back = x;
    double xi_square = square(v), back_square = square(x);
    double length = point->length = sqrt(xi_square), back_length = sqrt(back_square);
    double alpha = back_length * model->alpha_scale;
    if (alpha < NEGLIGIBLE_ALPHA || xi_square <= NEGLIGIBLE_SQUARE) {
        evaluate_disc(v, length, lesser(alpha, 1), point);
        return;
    }

    double per_length = 1 / length, per_back = 1 / back_length, product = dot(v, x);
    Deviator across = add_scaled(v, -product / back_square, x);
    double across_square = square(across);
    if (across_square < NEAR_AXIS * xi_square) {
        across = add_scaled(across, -dot(across, x) / back_square, x);
        across_square = square(across);
    }
    int on_axis = across_square < ON_AXIS * xi_square;
    double across_length = on_axis ? 0 : sqrt(across_square);
    double per_across = on_axis ? 0 : 1 / across_length;
    Angle theta = {product * per_back * per_length, across_length * per_length};

    /* Only an initial condition, or an iterate, can pass saturation. The shape stays there. */
    double excess = alpha - 1, alpha_rate = excess < ALPHA_ROUNDING ? model->alpha_scale : 0;
    point->alpha = alpha = lesser(alpha, 1);
    ShapePoint shape = shape_at(&model->constants, model->bands, theta, alpha);
    Angle lag = shape.lag_angle;
    point->radius = shape.radius;
    point->lag_cosine = lag.cosine;
    point->room = excess < ALPHA_ROUNDING ? shape.room : lesser(shape.room, excess);

    /* Y = theta - x */
    Planar normal = planar(theta.cosine * lag.cosine + theta.sine * lag.sine,
                           theta.sine * lag.cosine - theta.cosine * lag.sine);
    point->normal = normal;
    point->d = scale(per_back, x);
    point->t = scale(per_across, across);
    point->n = out_of_plane(point, normal);

    /* Turning X by an angle turns n with it, and takes that angle off theta. */
    double curvature = (1 - shape.lag.slope) * per_length;
    point->turn_xi = planar(-theta.sine * curvature, theta.cosine * curvature);
    point->turn_back = planar(-shape.lag.x_alpha * alpha_rate, shape.lag.slope * per_back);
    point->push_back = planar(-length * lag.cosine * alpha_rate * shape.log_radius_alpha,
                              length * lag.sine * per_back);

    /* n = (sin Y xi/|xi| + sin x d) / sin theta, whose quotients tend to slopes on the axis. */
    point->tilt_xi = on_axis ? curvature : normal.t * per_across;
    point->tilt_back = on_axis ? theta.cosine * shape.lag.slope * per_back
                               : lag.sine * length * per_across * per_back;
}
