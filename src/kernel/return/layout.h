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

/* Sets the free strains to those of an elastic step. */
OVOID_API void ovoid_layout_guess(const Layout *layout, const Model *model, double strain[6]);

OVOID_API FreeStrain ovoid_layout_free_strain(const Layout *layout, double shear, double poisson);

/* Adds the free strain that goes with a plastic strain, by (16) of docs/theory.md. */
OVOID_API void ovoid_layout_follow_flow(const Layout *layout, double shear,
                                        const FreeStrain *free_strain, const Deviator *flow,
                                        double strain[6]);

OVOID_API void ovoid_layout_elastic_tangent(const Layout *layout, const Model *model,
                                            double tangent[36]);

/* Eliminates the free components from a tangent, in place. Returns 0 if they have no stiffness. */
OVOID_API int ovoid_layout_condense(const Layout *layout, const Model *model, double tangent[36]);

/* The same, and the change of the free strains that takes the free stresses to zero. */
OVOID_API int ovoid_layout_release(const Layout *layout, const Model *model, double tangent[36],
                                   const double stress[6], double change[6]);

#endif
