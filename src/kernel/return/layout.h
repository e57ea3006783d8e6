/* Which of the six components an element has, and which it holds at zero stress. */
#ifndef OVOID_KERNEL_LAYOUT_H
#define OVOID_KERNEL_LAYOUT_H

#include "kernel/return/return_map.h"

typedef struct {
    int direct_count, shear_count;
    int count, component[6];
    int free_count, free[5];
} Layout;

/* NULL if there is no such layout. */
OVOID_API const Layout *ovoid_layout_find(int direct_count, int shear_count);

/* Sets the free strains, of a layout that has some, to those of an elastic step. */
OVOID_INLINE void layout_guess(const Layout *layout, const Model *model, double strain[6])
{
    double nu = model->constants.poisson;
    strain[3] = layout->shear_count ? strain[3] : 0;
    strain[4] = strain[5] = 0;
    if (layout->direct_count == 2)
        strain[2] = -nu / (1 - nu) * (strain[0] + strain[1]);
    else
        strain[1] = strain[2] = -nu * strain[0];
}

/* The direction is that of the free direct strains. Along it the stiffness against flow is not 3G,
 * but E / (2 (1 - nu)) in plane stress and E in a beam. */
OVOID_INLINE FreeStrain layout_free_strain(const Layout *layout, double shear, double poisson)
{
    double young = 2 * shear * (1 + poisson);
    int plane = layout->direct_count == 2;
    FreeStrain free_strain;
    free_strain.direction =
        plane ? direct_deviator(-0.5, -OVOID_ROOT_3 / 2) : direct_deviator(-1, 0);
    free_strain.gain = 3 * shear - (plane ? young / (2 * (1 - poisson)) : young);
    return free_strain;
}

/* Adds the free strain that goes with a plastic strain, by (16) of docs/theory.md. */
OVOID_INLINE void layout_follow_flow(const Layout *layout, double shear,
                                     const FreeStrain *free_strain, const Deviator *flow,
                                     double strain[6])
{
    double extra = free_strain->gain * dot(free_strain->direction, *flow) / (2 * shear);
    for (int i = layout->direct_count; i < 3; i++)
        strain[i] += extra;
}

OVOID_API void ovoid_layout_elastic_tangent(const Layout *layout, const Model *model,
                                            double tangent[36]);

/* Eliminates the free components from a tangent, in place. Returns 0 if they have no stiffness. */
OVOID_API int ovoid_layout_condense(const Layout *layout, const Model *model, double tangent[36]);

/* The same, and the change of the free strains that takes the free stresses to zero. */
OVOID_API int ovoid_layout_release(const Layout *layout, const Model *model, double tangent[36],
                                   const double stress[6], double change[6]);

#endif
