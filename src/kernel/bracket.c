/* The sure path: two nested searches, each inside a bracket. With B = 3G dp + sum h_i,
 *
 *     xi  = A - (1 - w) B n         A = s_trial - sum e_i X_i_old - w B n0
 *     X_d = D + (1 - w) h_d n       D = e_d X_d_old + w h_d n0
 *
 * A and D depend on dp alone, and n lies in their plane, at an angle psi from A. */
#include "return_map.h"

#define ROOT_ITERATIONS 200   /* bisection alone needs about 60 */
#define ROOT_TOLERANCE 1e-12  /* of a residual: Newton's method then adds the last digits */
#define ROOT_RESOLUTION 4e-16 /* of an unknown, relative to its bracket's larger end */
#define BRACKET_DOUBLINGS 200

typedef struct {
    const Step *step;
    Hardening *hardening;
    SurfacePoint *surface;  /* of the latest evaluation, in the coordinates of the plane */
    Deviator along, across; /* the plane: A's direction, and the rest of D's */
    double a, b, h;         /* |A|, (1 - w) B and (1 - w) h_d */
    Planar d;
} Search;

typedef double Residual(Search *search, double unknown);

/* Chandrupatla's method: inverse quadratic interpolation where that is safe, else bisection. The
 * residuals at `a` and `b` differ in sign. The last evaluation is at the root that is returned. */
static double find_root(Residual *residual, Search *search, double a, double at_a, double b,
                        double at_b)
{
    double fraction = 0.5;
    for (int i = 0; i < ROOT_ITERATIONS; i++) {
        double x = a + fraction * (b - a), at_x = residual(search, x), c = a, at_c = at_a;
        if ((at_x > 0) != (at_a > 0)) {
            c = b;
            at_c = at_b;
            b = a;
            at_b = at_a;
        }
        a = x;
        at_a = at_x;
        double resolution = ROOT_RESOLUTION * greater(fabs(a), fabs(b));
        if (fabs(at_a) <= ROOT_TOLERANCE || fabs(b - a) <= 2 * resolution)
            break;
        double place = (a - b) / (c - b), rise = (at_a - at_b) / (at_c - at_b);
        fraction = 0.5;
        if (rise * rise < place && (1 - rise) * (1 - rise) < 1 - place)
            fraction = at_a / (at_b - at_a) * at_c / (at_b - at_c) +
                       (c - a) / (b - a) * at_a / (at_c - at_a) * at_b / (at_c - at_b);
        double margin = resolution / fabs(b - a);
        fraction = lesser(greater(fraction, margin), 1 - margin);
    }
    return a;
}

/* psi - angle(xi) + theta - Y, with signed angles. It changes sign over psi = -pi/2 to pi/2. */
static double normal_residual(Search *search, double psi)
{
    Planar n = planar(cos(psi), sin(psi)),
           xi = planar(search->a - search->b * n.d, -search->b * n.t);
    Planar back = planar_mix(1, search->d, search->h, n);
    Deviator xi_five = deviator(xi.d, xi.t, 0, 0, 0), back_five = deviator(back.d, back.t, 0, 0, 0);
    ovoid_surface_evaluate(search->step->model, &xi_five, &back_five, search->surface);
    Planar normal = planar(DEVIATOR_AT(search->surface->n, 0), DEVIATOR_AT(search->surface->n, 1));
    double lag = atan2(planar_dot(planar_turn(normal), xi), planar_dot(normal, xi));
    return psi - atan2(xi.t, xi.d) + lag;
}

/* Returns 0 if dp is too large: if (1 - w) B reaches |A|. */
static int set_plane(Search *search, double dp)
{
    const Step *step = search->step;
    const Hardening *hardening = search->hardening;
    hardening_evaluate(step, dp, search->hardening);
    Deviator n0 = step->contact.n;
    Deviator a = add_scaled(add(add(step->xi, step->ray), hardening->faded),
                            -hardening->w * hardening->stiffness, n0);
    Deviator d = mix(hardening->e_d, step->distortion, hardening->w * hardening->h_d, n0);
    search->a = sqrt(square(a));
    search->b = (1 - hardening->w) * hardening->stiffness;
    search->h = (1 - hardening->w) * hardening->h_d;
    if (search->b >= search->a)
        return 0;
    search->along = scale(1 / search->a, a);
    search->d.d = dot(d, search->along);
    Deviator rest = add_scaled(d, -search->d.d, search->along);
    rest = add_scaled(rest, -dot(rest, search->along), search->along);
    search->d.t = sqrt(square(rest));
    if (search->d.t <= ROOT_RESOLUTION * fabs(search->d.d))
        search->d.t = 0;
    search->across = scale(search->d.t > 0 ? 1 / search->d.t : 0, rest);
    return 1;
}

/* |xi| / (K k) - 1 once n agrees with the surface. It is positive at dp = 0. */
static double yield_residual(Search *search, double dp)
{
    if (!set_plane(search, dp))
        return -1 - (search->b - search->a) / search->hardening->size;
    double at_zero = normal_residual(search, 0);
    if (fabs(at_zero) > ROOT_TOLERANCE) {
        double end = at_zero > 0 ? -OVOID_PI / 2 : OVOID_PI / 2;
        find_root(normal_residual, search, 0, at_zero, end, normal_residual(search, end));
    }
    return surface_gauge(search->surface) / search->hardening->size - 1;
}

OVOID_API int ovoid_bracket_solve(const Step *step, Solution *solution)
{
    Search search;
    memset(&search, 0, sizeof search);
    search.step = step;
    search.hardening = &solution->last.hardening;
    search.surface = &solution->last.surface;

    /* Approach from below, so that of several roots an early one is taken. */
    double low = 0, at_low = yield_residual(&search, 0);
    if (at_low <= 0)
        return 0;
    double high = 0.25 * at_low * step->size * search.surface->radius / (3 * step->model->shear);
    double at_high = yield_residual(&search, high);
    for (int i = 0; at_high > 0; i++) {
        if (i == BRACKET_DOUBLINGS)
            return 0;
        low = high;
        at_low = at_high;
        high *= 2;
        at_high = yield_residual(&search, high);
    }
    solution->dp = find_root(yield_residual, &search, low, at_low, high, at_high);
    if (search.b >= search.a)
        return 0;

    SurfacePoint *end = search.surface;
    Deviator xi =
        mix(DEVIATOR_AT(end->xi, 0), search.along, DEVIATOR_AT(end->xi, 1), search.across);
    Deviator back =
        mix(DEVIATOR_AT(end->back, 0), search.along, DEVIATOR_AT(end->back, 1), search.across);
    ovoid_surface_evaluate(step->model, &xi, &back, end);
    return ovoid_newton_polish(step, solution);
}
