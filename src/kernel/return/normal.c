#include "kernel/math/roots.h"
#include "kernel/return/return_map.h"

typedef struct {
    const Model *model;
    const Plane *plane;
    double b, h;
    Planar n; /* of the latest evaluation */
    SurfacePoint surface;
} NormalSearch;

/* psi - angle(xi) + theta - Y, with signed angles. It changes sign over psi = -pi/2 to pi/2. */
static double normal_residual(void *context, double psi)
{
    NormalSearch *at = (NormalSearch *)context;
    at->n = planar(cos(psi), sin(psi));
    Planar xi = planar_add_scaled(planar(at->plane->first, 0), -at->b, at->n);
    Planar back = planar_add_scaled(at->plane->second, at->h, at->n);
    surface_evaluate(at->model, xi, back, planar_products(xi, back), &at->surface);
    Planar normal = at->surface.normal;
    return psi - atan2(xi.y, xi.x) + atan2(planar_cross(normal, xi), planar_dot(normal, xi));
}

OVOID_API double ovoid_find_normal(const Model *model, const Plane *plane, double b, double h,
                                   Planar *n)
{
    *n = planar(1, 0);
    if (b >= plane->first)
        return plane->first - b;
    NormalSearch search;
    search.model = model;
    search.plane = plane;
    search.b = b;
    search.h = h;
    double at_zero = normal_residual(&search, 0);
    if (fabs(at_zero) > ROOT_TOLERANCE) {
        double end = at_zero > 0 ? -OVOID_PI / 2 : OVOID_PI / 2;
        ovoid_find_root(normal_residual, &search, 0, at_zero, end, normal_residual(&search, end));
    }
    *n = search.n;
    return surface_gauge(&search.surface);
}
