/* From the host's arrays to a Point and back. Nothing is written until the increment succeeds. */
#include "cache.h"
#include "fault.h"
#include "integrate.h"
#include "state.h"

/* By the bits, which is quick and safe with a NaN. A negative zero just takes the long way. */
OVOID_INLINE int same_bits(const double *a, const double *b, int count)
{
    uint64_t difference = 0;
    OVOID_UNROLL
    for (int i = 0; i < count; i++) {
        uint64_t x, y;
        memcpy(&x, a + i, sizeof x);
        memcpy(&y, b + i, sizeof y);
        difference |= x ^ y;
    }
    return difference == 0;
}

static const double no_rotation[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
static const double no_values[6] = {0, 0, 0, 0, 0, 0};

OVOID_INLINE void spread(const Layout *layout, const double *values, double six[6])
{
    if (layout->count == 6) {
        memcpy(six, values, 6 * sizeof *six);
        return;
    }
    memset(six, 0, 6 * sizeof *six);
    for (int i = 0; i < layout->count; i++)
        six[layout->component[i]] = values[i];
}

OVOID_INLINE OvoidStatus check_state(const OvoidIncrement *increment, int needed, OvoidFault *fault)
{
    const double *state = increment->state;
    if (increment->state_count < needed)
        return OVOID_FAULT(OVOID_BAD_STATE, fault,
                           "NSTATV is %d, but this material needs %d. Set *DEPVAR to %d.",
                           increment->state_count, needed, needed);
    if (!all_moderate(state + OVOID_STATE_P, 1) ||
        !all_moderate(state + OVOID_STATE_PLASTIC_STRAIN, needed - OVOID_STATE_PLASTIC_STRAIN))
        return OVOID_FAULT(OVOID_NOT_FINITE, fault,
                           "a state variable is not finite, or above 1e30. Check the initial "
                           "conditions.");
    if (state[OVOID_STATE_P] < 0)
        return OVOID_FAULT(
            OVOID_BAD_STATE, fault,
            "STATEV(1), the equivalent plastic strain, is %g. It cannot be negative: "
            "check the initial conditions.",
            state[OVOID_STATE_P]);
    return OVOID_OK;
}

OVOID_INLINE void write_state(const Model *model, const Point *point, double *state)
{
    state[OVOID_STATE_ALPHA] = point->alpha;
    if (square(point->flow) == 0)
        return;
    state[OVOID_STATE_P] = point->p;
    deviator_add_to_strain(point->flow, state + OVOID_STATE_PLASTIC_STRAIN);
    for (int i = 0; i < model->backstress_count; i++)
        deviator_to_stress(point->back[i], 0, state + OVOID_STATE_BACKSTRESS + 6 * i);
}

OVOID_INLINE void write_stress(const Layout *layout, const Point *point, double *stress)
{
    double six[6];
    deviator_to_stress(point->stress, point->mean_stress, layout->count == 6 ? stress : six);
    for (int i = 0; layout->count < 6 && i < layout->count; i++)
        stress[i] = six[layout->component[i]];
}

OVOID_INLINE void gather_tangent(const Layout *layout, const double full[36], double *tangent)
{
    if (layout->count == 6) {
        memcpy(tangent, full, 36 * sizeof *full);
        return;
    }
    for (int j = 0; j < layout->count; j++)
        for (int i = 0; i < layout->count; i++)
            tangent[i + layout->count * j] = full[layout->component[i] + 6 * layout->component[j]];
}

OVOID_INLINE int is_zero(const double *values, int count)
{
    for (int i = 0; i < count; i++)
        if (values[i] != 0)
            return 0;
    return 1;
}

static OvoidStatus update_with(const Model *model, const Layout *layout, OvoidIncrement *increment,
                               OvoidFault *fault)
{
    int needed = OVOID_STATE_BACKSTRESS + 6 * model->backstress_count;
    OVOID_TRY(check_state(increment, needed, fault));
    double strain[6], stress[6];
    spread(layout, increment->strain, strain);
    spread(layout, increment->stress, stress);
    if (!all_moderate(strain, 6) || !all_moderate(stress, 6))
        return OVOID_FAULT(OVOID_NOT_FINITE, fault,
                           "the strain increment or the stress is not finite, or above 1e30. Try a "
                           "smaller increment.");

    const double *state = increment->state, *rotation = increment->rotation;
    if (rotation && same_bits(rotation, no_rotation, 9))
        rotation = NULL;
    double aligned[MOST_STATE];
    if (rotation || !same_bits(state + OVOID_STATE_FRAME, no_values, FRAME_VALUES)) {
        memcpy(aligned, state, (size_t)needed * sizeof *state);
        OVOID_TRY(ovoid_state_align(&model->constants, aligned, stress, rotation, fault));
        state = aligned;
    }

    Point point;
    point_read(model, stress, state, &point);
    Deviator old_stress = point.stress;
    double tangent[36];
    if (!ovoid_integrate(model, layout, METHOD_FASTEST, strain, &point,
                         increment->tangent ? tangent : NULL))
        return OVOID_FAULT(OVOID_NOT_CONVERGED, fault,
                           "the stress could not be returned to the yield surface. Try a smaller "
                           "increment, and see whether `ovoid check` calls this element unique.");

    /* A host asks for the elastic stiffness with a zero increment, whatever the stress. */
    if (increment->tangent && is_zero(increment->strain, layout->count)) {
        ovoid_tangent_elastic(model, tangent);
        ovoid_layout_condense(layout, model, tangent, NULL, NULL);
    }
    if (increment->tangent)
        gather_tangent(layout, tangent, increment->tangent);
    if (increment->full_strain)
        memcpy(increment->full_strain, strain, sizeof strain);
    if (state == aligned)
        memcpy(increment->state, aligned, (size_t)needed * sizeof *state);
    write_state(model, &point, increment->state);
    write_stress(layout, &point, increment->stress);
    increment->elastic_energy = square(point.stress) / (6 * model->shear) +
                                point.mean_stress * point.mean_stress / (2 * model->bulk);
    increment->plastic_work = 0.5 * dot(add(old_stress, point.stress), point.flow);
    return OVOID_OK;
}

OVOID_API OvoidStatus ovoid_update(const double *props, int props_count, OvoidIncrement *increment,
                                   OvoidFault *fault)
{
    const Layout *layout = ovoid_layout_find(increment->direct_count, increment->shear_count);
    if (!layout)
        return OVOID_FAULT(OVOID_BAD_LAYOUT, fault,
                           "the element has NDI = %d and NSHR = %d. Use a solid, plane, shell, "
                           "beam or truss element: 3 3, 3 1, 2 1, 2 0, 1 1 or 1 0.",
                           increment->direct_count, increment->shear_count);
    Shelf *shelf = ovoid_shelf_take();
    const Model *model = NULL;
    OvoidStatus status = ovoid_shelf_find(shelf, props, props_count, &model, fault);
    if (status == OVOID_OK)
        status = update_with(model, layout, increment, fault);
    ovoid_shelf_return(shelf);
    return status;
}
