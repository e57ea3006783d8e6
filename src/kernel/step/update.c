/* From the host's arrays to a Point and back. Stress and state are written only on success. */
#include "kernel/cache/cache.h"
#include "kernel/step/increment.h"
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

OVOID_INLINE void write_state(const Model *model, const Point *point, double *state)
{
    state[OVOID_STATE_ALPHA] = point->alpha;
    if (!point->has_flowed)
        return;
    state[OVOID_STATE_P] = point->p;
    double *plastic_strain = state + OVOID_STATE_PLASTIC_STRAIN;
    six_write(six_add_scaled(six_read(plastic_strain), 1, strain_of(point->plastic)),
              plastic_strain);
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

static void write_thermal(const Model *model, const Layout *layout, const Load *load,
                          const Results *results, OvoidThermal *thermal)
{
    double share = load->duration > 0 ? model->heat_fraction / load->duration : 0;
    thermal->heat = share * results->dissipated;
    thermal->dheat_dtemperature = share * results->ddissipated[BY_TEMPERATURE];
    OVOID_UNROLL
    for (int i = 0; i < 6; i++) {
        int j = layout->component[i], is_used = i < layout->count;
        thermal->dheat_dstrain[i] = is_used ? share * results->ddissipated[j] : 0;
        thermal->dstress_dtemperature[i] = is_used ? results->dstress_dt[j] : 0;
    }
}

/* A host asks for the elastic stiffness with a zero increment, whatever the stress. */
OVOID_INLINE OvoidStatus take_plain(const Model *model, const Layout *layout,
                                    OvoidIncrement *increment, Load *load, Point *point,
                                    OvoidFault *fault)
{
    Results results;
    results.tangent = increment->tangent;
    if (OVOID_RARELY(!ovoid_ladder_climb(model, layout, load, point, &results)))
        return OVOID_NO_RETURN(fault);
    if (OVOID_RARELY(point->has_flowed && is_no_strain(increment->strain)) && increment->tangent)
        ovoid_layout_elastic_tangent(layout, model, increment->tangent);
    increment->elastic_energy = point_energy(point, model->shear, model->bulk);
    if (increment->thermal)
        clear_thermal(increment->thermal);
    return OVOID_OK;
}

/* It writes the temperature into the state, so nothing may fail after it. */
OVOID_NEVER_INLINE static OvoidStatus take_general(const Model *model, const Layout *layout,
                                                   OvoidIncrement *increment, double *state,
                                                   Load *load, Point *point, double *released,
                                                   OvoidFault *fault)
{
    Conditions conditions = {increment->duration, increment->temperature,
                             increment->temperature_change, state + model->temperature_at};
    Results results;
    double unwanted[36]; /* DDSDDT comes only with a tangent */
    results.tangent = increment->tangent || !increment->thermal ? increment->tangent : unwanted;
    load->axes = model->axes_at ? state + model->axes_at : NULL;
    OVOID_TRY(ovoid_general_increment(model, layout, &conditions, load, point, &results, released,
                                      fault));
    increment->elastic_energy = point_energy(point, results.shear, results.bulk);
    if (increment->thermal)
        write_thermal(model, layout, load, &results, increment->thermal);
    return OVOID_OK;
}

/* The increment holds all six components, whatever the layout. A failure spoils its tangent. */
static OvoidStatus update_six(const Model *model, const Layout *layout, OvoidIncrement *increment,
                              OvoidFault *fault)
{
    double *state = increment->state;
    const double *rotation = increment->rotation;
    OVOID_TRY(check_values(model, increment->strain, increment->stress, state, fault));
    size_t state_bytes = (size_t)model->state_count * sizeof *state;
    double aligned[OVOID_MAX_STATE];
    if (rotation && same_bits(rotation, no_rotation, 9))
        rotation = NULL;
    if (rotation || !same_bits(state + OVOID_STATE_FRAME, no_frame, FRAME_VALUES)) {
        if (!all_moderate(state + OVOID_STATE_FRAME, FRAME_VALUES))
            return ovoid_refuse_state(model, state, fault);
        memcpy(aligned, state, state_bytes);
        OVOID_TRY(ovoid_state_align(&model->constants, layout, aligned, increment->stress, rotation,
                                    fault));
        state = aligned;
    }

    Point point;
    point_read(model, increment->stress, state, &point);
    Deviator old_stress = point.stress;
    Load load;
    load_begin(&load, METHOD_FAST);
    memcpy(load.strain, increment->strain, sizeof load.strain);
    double released = 0;
    OVOID_TRY(model->is_general
                  ? take_general(model, layout, increment, state, &load, &point, &released, fault)
                  : take_plain(model, layout, increment, &load, &point, fault));
    if (increment->full_strain)
        memcpy(increment->full_strain, load.strain, sizeof load.strain);
    if (state == aligned)
        memcpy(increment->state, aligned, state_bytes);
    write_state(model, &point, increment->state);
    deviator_to_stress(point.stress, point.mean_stress, increment->stress);
    increment->plastic_work = 0.5 * dot(add(old_stress, point.stress), point.plastic) + released;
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
                                OvoidFault *fault)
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
    OVOID_TRY(update_six(model, layout, &six, fault));
    for (int i = 0; i < layout->count; i++)
        increment->stress[i] = stress[layout->component[i]];
    gather_tangent(layout, tangent, increment->tangent);
    increment->elastic_energy = six.elastic_energy;
    increment->plastic_work = six.plastic_work;
    return OVOID_OK;
}

static OvoidStatus update_model(const Model *model, const Layout *layout, OvoidIncrement *increment,
                                OvoidFault *fault)
{
    if (OVOID_RARELY(increment->state_count < model->state_count))
        return OVOID_FAULT(OVOID_BAD_STATE, fault,
                           "NSTATV is %d, but this material needs %d. Set *DEPVAR to %d.",
                           increment->state_count, model->state_count, model->state_count);
    OvoidStatus status = layout->count == 6 ? update_six(model, layout, increment, fault)
                                            : update_fewer(model, layout, increment, fault);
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
    return lease_end(&lease, update_model(lease.model, layout, increment, fault), fault);
}
