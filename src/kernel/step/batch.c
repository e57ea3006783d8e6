/* Points go in groups that share their cache lines, straight from the columns to a Point and back.
 */
#include "kernel/step/batch.h"

#include "kernel/step/increment.h"
#include "kernel/step/state.h"

#define GROUP 8
#define THICKNESS 2 /* the column of component 33 */

OVOID_INLINE int is_given(const Batch *batch, int columns, int i)
{
    return i < columns && !(i == THICKNESS && columns == 4 && batch->layout->free_count);
}

OVOID_INLINE void read_stress(const Batch *batch, int columns, size_t k, double stress[6])
{
    OVOID_UNROLL
    for (int i = 0; i < 6; i++)
        stress[i] = is_given(batch, columns, i) ? BATCH_AT(batch, stress, k, batch_column[i]) : 0;
}

/* As the kernel has it: six components, with engineering shear. */
OVOID_INLINE void read_strain(const Batch *batch, int columns, size_t k, double strain[6])
{
    OVOID_UNROLL
    for (int i = 0; i < 6; i++)
        strain[i] = is_given(batch, columns, i)
                        ? (i < 3 ? 1 : 2) * BATCH_AT(batch, strain, k, batch_column[i])
                        : 0;
}

/* ---- The frame ---- */

/* Any increment may be the last before an import, so each leaves its axes, R = F U^-1, for the UMAT
 * to find. F has the columns 11 22 33 12 23 31 21 32 13, or 11 22 33 12 21 in a plane, whose
 * thickness plays no part. A host that gives no stretch gets no frame. */
OVOID_INLINE void write_frame(const Batch *batch, int columns, size_t k)
{
    static const int column[9] = {0, 6, 5, 3, 1, 7, 8, 4, 2};
    double u11 = BATCH_AT(batch, stretch, k, 0), u22 = BATCH_AT(batch, stretch, k, 1);
    double u12 = BATCH_AT(batch, stretch, k, 3), determinant = u11 * u22 - u12 * u12;
    double r[9] = {0, 0, 0, 0, 0, 0, 0, 0, determinant}, q[4] = {0, 0, 0, 0};
    if (columns == 6) {
        double u33 = BATCH_AT(batch, stretch, k, 2), u23 = BATCH_AT(batch, stretch, k, 4);
        double u13 = BATCH_AT(batch, stretch, k, 5), c33 = determinant; /* the cofactors of U: */
        double c11 = u22 * u33 - u23 * u23, c22 = u11 * u33 - u13 * u13;
        double c12 = u13 * u23 - u12 * u33, c13 = u12 * u23 - u13 * u22,
               c23 = u12 * u13 - u11 * u23;
        determinant = u11 * c11 + u12 * c12 + u13 * c13;
        OVOID_UNROLL
        for (int i = 0; i < 3; i++) {
            double f1 = BATCH_AT(batch, gradient, k, column[i]),
                   f2 = BATCH_AT(batch, gradient, k, column[i + 3]);
            double f3 = BATCH_AT(batch, gradient, k, column[i + 6]);
            r[i] = f1 * c11 + f2 * c12 + f3 * c13;
            r[i + 3] = f1 * c12 + f2 * c22 + f3 * c23;
            r[i + 6] = f1 * c13 + f2 * c23 + f3 * c33;
        }
    } else {
        r[0] = r[4] = BATCH_AT(batch, gradient, k, 0) * u22 - BATCH_AT(batch, gradient, k, 3) * u12;
        r[1] = BATCH_AT(batch, gradient, k, 4) * u22 - BATCH_AT(batch, gradient, k, 1) * u12;
        r[3] = -r[1];
    }
    if (determinant > 0)
        quaternion_of(r, determinant, q);
    else
        BATCH_AT(batch, state, k, OVOID_STATE_FRAME + FRAME_WITNESS) = 0;
    OVOID_UNROLL
    for (int i = 0; i < 4; i++)
        BATCH_AT(batch, state, k, OVOID_STATE_FRAME + i) = q[i];
}

/* ---- A point ---- */

typedef struct {
    Point point;
    Load load;
    Deviator old_stress;
    double old_mean_stress;
    OvoidStatus status;

    /* Of a general material. */
    double axes[4], kept[2], dissipated, released;
} Member;

static OvoidStatus check_member(const Model *model, const Batch *batch, size_t k, OvoidFault *fault)
{
    double strain[6], stress[6], state[OVOID_MAX_STATE] = {0};
    read_strain(batch, batch->tensor_columns, k, strain);
    read_stress(batch, batch->tensor_columns, k, stress);
    for (int i = 0; i < model->state_count; i++)
        if (i < OVOID_STATE_FRAME || i >= OVOID_STATE_BACKSTRESS)
            state[i] = BATCH_AT(batch, state, k, i);
    return check_values(model, strain, stress, state, fault);
}

OVOID_INLINE void read_member(const Model *model, const Batch *batch, int columns, size_t k,
                              Member *member)
{
    double six[6];
    Point *point = &member->point;
    Load *load = &member->load;
    read_strain(batch, columns, k, load->strain);
    load_begin(load, METHOD_SMALL);
    read_stress(batch, columns, k, six);
    point_begin(six, BATCH_AT(batch, state, k, OVOID_STATE_P), point);
    member->old_stress = point->stress;
    member->old_mean_stress = point->mean_stress;
    const double *column = &BATCH_AT(batch, state, k, OVOID_STATE_BACKSTRESS);
    for (int i = 0; i < model->backstress_count; i++) {
        OVOID_UNROLL
        for (int j = 0; j < 6; j++)
            six[j] = column[batch->count * (size_t)(6 * i + j)];
        point->back[i] = deviator_of_stress(six);
    }
}

static OvoidStatus advance_generally(const Model *model, const Batch *batch, size_t k,
                                     Member *member, OvoidFault *fault)
{
    Conditions conditions = {batch->duration, 0, 0, member->kept};
    if (model->is_thermal) {
        conditions.temperature = batch->old_temperature[k];
        conditions.temperature_change = batch->temperature[k] - batch->old_temperature[k];
        for (int i = model->temperature_at; i < model->state_count; i++)
            member->kept[i - model->temperature_at] = BATCH_AT(batch, state, k, i);
    }
    for (int i = 0; model->axes_at && i < 4; i++)
        member->axes[i] = BATCH_AT(batch, state, k, model->axes_at + i);
    member->load.axes = model->axes_at ? member->axes : NULL;
    Results results;
    results.tangent = NULL;
    OVOID_TRY(ovoid_general_increment(model, batch->layout, &conditions, &member->load,
                                      &member->point, &results, &member->released, fault));
    member->dissipated = results.dissipated;
    return OVOID_OK;
}

OVOID_INLINE OvoidStatus advance_member(const Model *model, const Batch *batch, size_t k,
                                        Member *member, OvoidFault *fault)
{
    if (model->is_general)
        return advance_generally(model, batch, k, member, fault);
    Results results;
    results.tangent = NULL;
    member->released = 0;
    return ovoid_ladder_climb(model, batch->layout, &member->load, &member->point, &results)
               ? OVOID_OK
               : OVOID_NO_RETURN(fault);
}

OVOID_INLINE void write_flow(const Model *model, const Batch *batch, size_t k, const Point *point)
{
    BATCH_AT(batch, state, k, OVOID_STATE_P) = point->p;
    Six six = strain_of(point->plastic);
    OVOID_UNROLL
    for (int j = 0; j < 6; j++)
        BATCH_AT(batch, state, k, OVOID_STATE_PLASTIC_STRAIN + j) += six_at(six, j);
    for (int i = 0; i < model->backstress_count; i++) {
        six = stress_of(point->back[i]);
        OVOID_UNROLL
        for (int j = 0; j < 6; j++)
            BATCH_AT(batch, state, k, OVOID_STATE_BACKSTRESS + 6 * i + j) = six_at(six, j);
    }
}

OVOID_INLINE void write_member(const Model *model, const Batch *batch, int columns, size_t k,
                               const Member *member)
{
    const Point *point = &member->point;
    Six stress = six_add_scaled(stress_of(point->stress), 1, mean_of(point->mean_stress));
    OVOID_UNROLL
    for (int i = 0; i < columns; i++)
        BATCH_AT(batch, stress, k, batch_column[i]) = six_at(stress, i);
    if (columns == 4 && batch->layout->free_count) {
        BATCH_AT(batch, strain, k, THICKNESS) = member->load.strain[THICKNESS];
        BATCH_AT(batch, stress, k, THICKNESS) = 0;
    }
    BATCH_AT(batch, state, k, OVOID_STATE_ALPHA) = point->alpha;
    BATCH_AT(batch, state, k, OVOID_STATE_FRAME + FRAME_WITNESS) =
        dot(point->stress,
            witness_tensor(&model->constants, point_centre(model, point), member->load.axes));
    for (int i = model->temperature_at; i > 0 && i < model->state_count; i++)
        BATCH_AT(batch, state, k, i) = member->kept[i - model->temperature_at];

    /* By the trapezoidal rule. A coupled step takes its heat from the inelastic energy. */
    Deviator stress_sum = add(member->old_stress, point->stress);
    double per_mass = 1 / batch->density[k];
    batch->internal[k] +=
        0.5 * per_mass *
        (dot(stress_sum, deviator_of_strain(member->load.strain)) +
         (member->old_mean_stress + point->mean_stress) * trace_of(member->load.strain));
    if (point->has_flowed) {
        batch->inelastic[k] +=
            per_mass * (model->heat_fraction != 0
                            ? member->dissipated
                            : 0.5 * dot(stress_sum, point->plastic) + member->released);
        write_flow(model, batch, k, point);
    }
}

/* ---- All points ---- */

OVOID_INLINE OvoidStatus update_groups(const Model *model, const Batch *given, int columns,
                                       int is_moderate, OvoidFault *fault)
{
    const Batch copy = *given, *batch = &copy; /* which no store through a pointer can change */
    Member members[GROUP];
    OvoidStatus status = OVOID_OK;
    for (size_t first = 0; first < batch->count; first += GROUP) {
        size_t count = batch->count - first < GROUP ? batch->count - first : GROUP;
        for (size_t i = 0; i < count; i++) {
            members[i].status = OVOID_OK;
            if (OVOID_RARELY(!is_moderate || BATCH_AT(batch, state, first + i, OVOID_STATE_P) < 0))
                members[i].status = check_member(model, given, first + i, status ? NULL : fault);
            status = status ? status : members[i].status;
            if (members[i].status == OVOID_OK)
                read_member(model, batch, columns, first + i, &members[i]);
        }
        for (size_t i = 0; i < count; i++) {
            if (members[i].status == OVOID_OK)
                members[i].status =
                    advance_member(model, given, first + i, &members[i], status ? NULL : fault);
            status = status ? status : members[i].status;
        }
        for (size_t i = 0; i < count; i++)
            if (members[i].status == OVOID_OK)
                write_member(model, batch, columns, first + i, &members[i]);
        for (size_t i = 0; i < count; i++)
            if (members[i].status == OVOID_OK)
                write_frame(batch, columns, first + i);
    }
    return status;
}

static int batch_is_moderate(const Model *model, const Batch *batch)
{
    int count = (int)batch->count;
    const double *back = &BATCH_AT(batch, state, 0, OVOID_STATE_BACKSTRESS);
    return all_moderate(batch->strain, count * batch->tensor_columns) &&
           all_moderate(batch->stress, count * batch->tensor_columns) &&
           all_moderate(batch->state, count * OVOID_STATE_FRAME) &&
           all_moderate(back, count * (model->state_count - OVOID_STATE_BACKSTRESS));
}

OVOID_API OvoidStatus ovoid_batch_update(const Model *model, const Batch *batch, OvoidFault *fault)
{
    int is_moderate = batch_is_moderate(model, batch);
    return batch->tensor_columns == 6 ? update_groups(model, batch, 6, is_moderate, fault)
                                      : update_groups(model, batch, 4, is_moderate, fault);
}

/* ---- The calls that are no increment ---- */

static OvoidElasticity elasticity_at(const Model *model, const Batch *batch, size_t k)
{
    const OvoidCurve *young = ovoid_constants_curve(&model->constants, OVOID_YOUNG, 0);
    const OvoidCurve *poisson = ovoid_constants_curve(&model->constants, OVOID_POISSON, 0);
    double temperature = young || poisson ? batch->old_temperature[k] : 0;
    return ovoid_elasticity(young ? curve_at(young, temperature).value : model->values.young,
                            poisson ? curve_at(poisson, temperature).value : model->values.poisson);
}

OVOID_API void ovoid_batch_update_elastically(const Model *model, const Batch *batch)
{
    const Layout *layout = batch->layout;
    for (size_t k = 0; k < batch->count; k++) {
        OvoidElasticity elasticity = elasticity_at(model, batch, k);
        double strain[6], stress[6];
        read_strain(batch, batch->tensor_columns, k, strain);
        if (layout->free_count) {
            layout_guess(layout, elasticity.poisson, strain);
            BATCH_AT(batch, strain, k, THICKNESS) = strain[THICKNESS];
        }
        ovoid_elastic_stress(&elasticity, strain, stress);
        for (int i = 0; i < layout->count; i++)
            BATCH_AT(batch, stress, k, batch_column[layout->component[i]]) +=
                stress[layout->component[i]];
    }
}

OVOID_API void ovoid_batch_anneal(const Model *model, const Batch *batch)
{
    size_t column = batch->count * sizeof(double);
    memset(batch->stress, 0, column * (size_t)batch->tensor_columns);
    for (int i = 0; i < model->state_count; i++)
        if (!model->axes_at || i < model->axes_at || i >= model->axes_at + 4)
            memset(&BATCH_AT(batch, state, 0, i), 0, column);
}
