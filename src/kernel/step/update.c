/* From the host's arrays to a Point and back. Stress and state are written only on success. */
#include "kernel/step/update.h"

#include "kernel/cache/cache.h"
#include "kernel/fault.h"
#include "kernel/return/load.h"
#include "kernel/step/integrate.h"
#include "kernel/step/state.h"

static const double no_rotation[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
static const double no_frame[FRAME_VALUES] = {0, 0, 0, 0, 0};

/* By the bits, which is quick and safe with a NaN. A negative zero just takes the long way. */
OVOID_INLINE int same_bits(const double *a, const double *b, int count)
{
    uint64_t difference = 0;
    OVOID_UNROLL
    for (int i = 0; i < count; i++)
        difference |= bits_of(a + i) ^ bits_of(b + i);
    return difference == 0;
}

OVOID_INLINE int is_zero(const double *values, int count)
{
    for (int i = 0; i < count; i++)
        if (values[i] != 0)
            return 0;
    return 1;
}

/* A state comes from a converged increment or from the user, so no cutback can mend it. */
static OvoidStatus refuse_state(const Model *model, const double *state, OvoidFault *fault)
{
    for (int i = 0; i < model->state_count; i++)
        if (i != OVOID_STATE_ALPHA && !all_moderate(state + i, 1))
            return OVOID_FAULT(OVOID_BAD_STATE, fault,
                               "STATEV(%d) is %g, where a finite number below 1e30 was expected. "
                               "Check the initial conditions: zeros are the virgin state.",
                               i + 1, state[i]);
    return OVOID_FAULT(OVOID_BAD_STATE, fault,
                       "STATEV(1), the equivalent plastic strain, is %g. It cannot be negative: "
                       "check the initial conditions.",
                       state[OVOID_STATE_P]);
}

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
        return refuse_state(model, state, fault);
    if (OVOID_RARELY(!(all_moderate(strain, 6) & all_moderate(stress, 6))))
        return OVOID_FAULT(OVOID_NOT_FINITE, fault,
                           "the strain increment or the stress is not finite, or above 1e30. Try a "
                           "smaller increment.");
    return OVOID_OK;
}

OVOID_INLINE void write_state(const Model *model, const Point *point, double *state)
{
    state[OVOID_STATE_ALPHA] = point->alpha;
    if (!point->has_flowed)
        return;
    state[OVOID_STATE_P] = point->p;
    double *plastic_strain = state + OVOID_STATE_PLASTIC_STRAIN;
    six_write(six_add_scaled(six_read(plastic_strain), 1, strain_of(point->flow)), plastic_strain);
    for (int i = 0; i < model->backstress_count; i++)
        six_write(stress_of(point->back[i]), state + OVOID_STATE_BACKSTRESS + 6 * i);
}

/* Piece by piece, as one memset of this length becomes a slow string instruction. */
OVOID_INLINE void clear_thermal(OvoidThermal *thermal)
{
    thermal->heat = thermal->dheat_dtemperature = 0;
    six_write(mean_of(0), thermal->dheat_dstrain);
    six_write(mean_of(0), thermal->dstress_dtemperature);
}

OVOID_INLINE OvoidStatus fast_increment(const Model *model, const Layout *layout,
                                        OvoidIncrement *increment, double strain[6], Point *point,
                                        OvoidFault *fault)
{
    if (OVOID_RARELY(
            !ovoid_integrate(model, layout, METHOD_FASTEST, strain, point, increment->tangent)))
        return OVOID_NO_RETURN(fault);
    /* A host asks for the elastic stiffness with a zero increment, whatever the stress. */
    if (OVOID_RARELY(point->has_flowed && is_zero(increment->strain, 6)) && increment->tangent)
        ovoid_layout_elastic_tangent(layout, model, increment->tangent);
    increment->elastic_energy = point_energy(point, model->shear, model->bulk);
    if (increment->thermal)
        clear_thermal(increment->thermal);
    return OVOID_OK;
}

/* The increment holds all six components, whatever the layout. A failure spoils its tangent. */
static OvoidStatus update_six(const Model *model, const Layout *layout, OvoidIncrement *increment,
                              double *dissipated, OvoidFault *fault)
{
    const double *state = increment->state, *rotation = increment->rotation;
    OVOID_TRY(check_values(model, increment->strain, increment->stress, state, fault));
    size_t state_bytes = (size_t)model->state_count * sizeof *state;
    double aligned[OVOID_MAX_STATE];
    if (rotation && same_bits(rotation, no_rotation, 9))
        rotation = NULL;
    if (rotation || !same_bits(state + OVOID_STATE_FRAME, no_frame, FRAME_VALUES)) {
        if (!all_moderate(state + OVOID_STATE_FRAME, FRAME_VALUES))
            return refuse_state(model, state, fault);
        memcpy(aligned, state, state_bytes);
        OVOID_TRY(ovoid_state_align(&model->constants, layout, aligned, increment->stress, rotation,
                                    fault));
        state = aligned;
    }

    Point point;
    point_read(model, increment->stress, state, &point);
    Deviator old_stress = point.stress;
    double strain[6];
    memcpy(strain, increment->strain, sizeof strain);
    Remainder remainder = {{0, 0}, 0, 0};
    if (model->is_general)
        OVOID_TRY(ovoid_general_increment(model, layout, increment, state, strain, &point,
                                          &remainder, fault));
    else
        OVOID_TRY(fast_increment(model, layout, increment, strain, &point, fault));
    if (increment->full_strain)
        memcpy(increment->full_strain, strain, sizeof strain);
    if (state == aligned)
        memcpy(increment->state, aligned, state_bytes);
    write_state(model, &point, increment->state);
    deviator_to_stress(point.stress, point.mean_stress, increment->stress);
    for (int i = model->temperature_at; i > 0 && i < model->state_count; i++)
        increment->state[i] = remainder.temperature[i - model->temperature_at];
    increment->plastic_work =
        0.5 * dot(add(old_stress, point.stress), point.flow) + remainder.released;
    if (dissipated)
        *dissipated = remainder.dissipated;
    return OVOID_OK;
}

static void gather_tangent(const Layout *layout, const double full[36], double *tangent)
{
    for (int j = 0; tangent && j < layout->count; j++)
        for (int i = 0; i < layout->count; i++)
            *tangent++ = full[layout->component[i] + 6 * layout->component[j]];
}

/* Spreads an element's components over six, and gathers the results. */
static OvoidStatus update_fewer(const Model *model, const Layout *layout, OvoidIncrement *increment,
                                double *dissipated, OvoidFault *fault)
{
    double strain[6] = {0, 0, 0, 0, 0, 0}, stress[6] = {0, 0, 0, 0, 0, 0}, tangent[36];
    for (int i = 0; i < layout->count; i++) {
        strain[layout->component[i]] = increment->strain[i];
        stress[layout->component[i]] = increment->stress[i];
    }
    OvoidIncrement six = *increment;
    six.strain = strain;
    six.stress = stress;
    six.tangent = increment->tangent ? tangent : NULL;
    OVOID_TRY(update_six(model, layout, &six, dissipated, fault));
    for (int i = 0; i < layout->count; i++)
        increment->stress[i] = stress[layout->component[i]];
    gather_tangent(layout, tangent, increment->tangent);
    increment->elastic_energy = six.elastic_energy;
    increment->plastic_work = six.plastic_work;
    return OVOID_OK;
}

OVOID_API OvoidStatus ovoid_update_model(const Model *model, const Layout *layout,
                                         OvoidIncrement *increment, double *dissipated,
                                         OvoidFault *fault)
{
    if (OVOID_RARELY(increment->state_count < model->state_count))
        return OVOID_FAULT(OVOID_BAD_STATE, fault,
                           "NSTATV is %d, but this material needs %d. Set *DEPVAR to %d.",
                           increment->state_count, model->state_count, model->state_count);
    OvoidStatus status = layout->count == 6
                             ? update_six(model, layout, increment, dissipated, fault)
                             : update_fewer(model, layout, increment, dissipated, fault);
    /* A host may assemble its matrix before it looks for a cutback. */
    if (OVOID_RARELY(status != OVOID_OK)) {
        double tangent[36];
        ovoid_layout_elastic_tangent(layout, model, tangent);
        gather_tangent(layout, tangent, increment->tangent);
    }
    return status;
}

OVOID_API OvoidStatus ovoid_update(const double *props, int props_count, OvoidIncrement *increment,
                                   OvoidFault *fault)
{
    const Layout *layout = ovoid_layout_find(increment->direct_count, increment->shear_count);
    if (OVOID_RARELY(!layout))
        return OVOID_FAULT(OVOID_BAD_LAYOUT, fault,
                           "the element has NDI = %d and NSHR = %d. Use a solid, plane, shell, "
                           "beam or truss element: 3 3, 3 1, 2 1, 2 0, 1 1 or 1 0.",
                           increment->direct_count, increment->shear_count);
    Lease lease;
    OVOID_TRY(ovoid_cache_lease(props, props_count, &lease, fault));
    return lease_end(&lease, ovoid_update_model(lease.model, layout, increment, NULL, fault),
                     fault);
}
