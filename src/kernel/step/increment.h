/* What the UMAT's point and the VUMAT's batch share: an increment between a Point and the ladder.
 */
#ifndef OVOID_KERNEL_INCREMENT_H
#define OVOID_KERNEL_INCREMENT_H

#include "kernel/fault.h"
#include "kernel/step/ladder.h"

/* What the host says of an increment besides its strain. Only a general material reads it. */
typedef struct {
    double duration, temperature, temperature_change;
    double *kept; /* STATEV from the model's temperature_at on, which a success writes */
} Conditions;

/* Names the state variable that is not finite, too large to work with, or a negative p. */
OVOID_API OvoidStatus ovoid_refuse_state(const Model *model, const double *state,
                                         OvoidFault *fault);

OVOID_INLINE OvoidStatus check_values(const Model *model, const double strain[6],
                                      const double stress[6], const double *state,
                                      OvoidFault *fault)
{
    int i = OVOID_STATE_BACKSTRESS, moderate = all_moderate(state + OVOID_STATE_P, 1) &
                                               all_moderate(state + OVOID_STATE_PLASTIC_STRAIN, 6);
    for (; i + 6 <= model->state_count; i += 6)
        moderate &= all_moderate(state + i, 6);
    for (; i < model->state_count; i++)
        moderate &= all_moderate(state + i, 1);
    if (OVOID_RARELY(!moderate || state[OVOID_STATE_P] < 0))
        return ovoid_refuse_state(model, state, fault);
    if (OVOID_RARELY(!(all_moderate(strain, 6) & all_moderate(stress, 6))))
        return OVOID_FAULT(OVOID_NOT_FINITE, fault,
                           "the strain increment or the stress is not finite, or above 1e30. Try a "
                           "smaller increment.");
    return OVOID_OK;
}

OVOID_INLINE int is_no_strain(const double strain[6])
{
    for (int i = 0; i < 6; i++)
        if (strain[i] != 0)
            return 0;
    return 1;
}

/* A general material's increment. `load` comes with its strain, axes and first method. `released`
 * gets the elastic energy that a change of the moduli has set free. */
OVOID_API OvoidStatus ovoid_general_increment(const Model *model, const Layout *layout,
                                              const Conditions *conditions, Load *load,
                                              Point *point, Results *results, double *released,
                                              OvoidFault *fault);

#endif
