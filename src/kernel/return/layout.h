/* Which of the six components an element has, and which it holds at zero stress. */
#ifndef OVOID_KERNEL_LAYOUT_H
#define OVOID_KERNEL_LAYOUT_H

#include "kernel/return/load.h"

typedef struct {
    int direct_count, shear_count;
    int count, component[6];
    int free_count, free[5];
} Layout;

/* NULL if there is no such layout. */
OVOID_API const Layout *ovoid_layout_find(int direct_count, int shear_count);

/* Sets the free strains, of a layout that has some, to those of an elastic step. */
OVOID_INLINE void layout_guess(const Layout *layout, double nu, double strain[6])
{
    strain[3] = layout->shear_count ? strain[3] : 0;
    strain[4] = strain[5] = 0;
    if (layout->direct_count == 2)
        strain[2] = -nu / (1 - nu) * (strain[0] + strain[1]);
    else
        strain[1] = strain[2] = -nu * strain[0];
}

/* An element that holds a stress at zero lets the strain follow the flow along one direction q.
 * That adds f q to the trial stress, with f = gain dp (q . N) (16). */
typedef struct {
    Deviator direction;
    double gain; /* 0 for a solid */
} FreeStrain;

/* Along q the stiffness against flow is not 3G, but E / (2 (1 - nu)) in plane stress and E in a
 * beam. */
OVOID_INLINE FreeStrain layout_free_strain(const Layout *layout, double shear, double nu)
{
    int plane = layout->direct_count == 2;
    double stiffness = shear * (1 + nu) * (plane ? 1 / (1 - nu) : 2);
    FreeStrain free_strain = {
        deviator_of(plane ? -0.5 : -1, plane ? -OVOID_ROOT_3 / 2 : 0, 0, 0, 0),
        layout->free_count ? 3 * shear - stiffness : 0};
    return free_strain;
}

/* Eliminates the free components from the derivatives. Returns 0 if they have no stiffness. */
OVOID_API int ovoid_layout_condense(const Layout *layout, const Model *model, Results *results);

OVOID_API void ovoid_layout_elastic_tangent(const Layout *layout, const Model *model,
                                            double tangent[36]);

#endif
