#include "kernel/math/roots.h"

#define ROOT_ITERATIONS 200   /* bisection alone needs about 60 */
#define ROOT_RESOLUTION 4e-16 /* of an unknown, relative to its bracket's larger end */

OVOID_API double ovoid_find_root(RootFunction *residual, void *search, double a, double at_a,
                                 double b, double at_b)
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
