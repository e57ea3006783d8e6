/* The state of a material point during an update. */
#ifndef OVOID_KERNEL_POINT_H
#define OVOID_KERNEL_POINT_H

#include "kernel/laws/model.h"
#include "kernel/math/deviator.h"

typedef struct {
    Deviator stress;
    Deviator plastic; /* the plastic strain since the start of the increment */
    int has_flowed;
    double mean_stress, p, alpha;
    Deviator back[MOST_BACKSTRESSES];
} Point;

/* All but the backstresses. */
OVOID_INLINE void point_begin(const double stress[6], double p, Point *point)
{
    point->stress = deviator_of_stress(stress);
    point->plastic = zero_deviator();
    point->has_flowed = 0;
    point->mean_stress = 1. / 3 * trace_of(stress);
    point->p = p;
}

OVOID_INLINE void point_read(const Model *model, const double stress[6], const double *state,
                             Point *point)
{
    point_begin(stress, state[OVOID_STATE_P], point);
    for (int i = 0; i < model->backstress_count; i++)
        point->back[i] = deviator_of_stress(state + OVOID_STATE_BACKSTRESS + 6 * i);
}

OVOID_INLINE Deviator point_centre(const Model *model, const Point *point)
{
    Deviator centre = zero_deviator();
    for (int i = 0; i < model->backstress_count; i++)
        centre = add(centre, point->back[i]);
    return centre;
}

OVOID_INLINE double point_energy(const Point *point, double shear, double bulk)
{
    return square(point->stress) / (6 * shear) +
           point->mean_stress * point->mean_stress / (2 * bulk);
}

/* X_d, or zero without distortion. */
OVOID_INLINE Deviator point_distortion(const Model *model, const Point *point)
{
    return model->constants.key_count ? point->back[0] : zero_deviator();
}

#endif
