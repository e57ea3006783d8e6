/* Abaqus/Explicit's VUMAT over the kernel's batch update. */
#include "host.h"
#include "kernel/cache/cache.h"
#include "kernel/fault.h"
#include "kernel/step/batch.h"
#include "ovoid_vumat.h"

#ifdef __cplusplus
extern "C" {
#endif
HOST_ROUTINE HostMessage HOST_NAME(xplb_abqerr, XPLB_ABQERR);
HOST_ROUTINE HostExit HOST_NAME(xplb_exit, XPLB_EXIT);
#ifdef __cplusplus
}
#endif

/* The arguments that matter, beside the batch's. */
typedef struct {
    int direct_count, shear_count, state_count, props_count, anneals;

    const double *props, *step_time, *total_time, *duration;
    const double *old_stress, *old_state, *old_internal, *old_inelastic;
} VumatCall;

/* Whether an array starts with a positive float of ordinary size. A double's first half seldom is
 * one. */
static int starts_with_float(const void *array)
{
    uint32_t bits;
    memcpy(&bits, array, sizeof bits);
    return bits >> 23 > 127 - 80 && bits >> 23 < 127 + 40;
}

/* The marker that opens PROPS tells. For a foreign card, three values that are always positive. */
static int is_single_precision(const VumatCall *call, const Batch *batch)
{
    const float single = OVOID_PROPS_MARKER;
    const double marker = OVOID_PROPS_MARKER;
    if (call->props_count >= 2) {
        uint32_t first, expected;
        memcpy(&first, call->props, sizeof first);
        memcpy(&expected, &single, sizeof expected);
        if (first == expected || bits_of(call->props) == bits_of(&marker))
            return first == expected;
    }
    return starts_with_float(batch->density) && starts_with_float(batch->stretch) &&
           starts_with_float(batch->gradient);
}

/* Hands back the stress, the state and the energies that came in, as reals of the given size. */
static void keep_old_values(const VumatCall *call, const Batch *batch, size_t real_size)
{
    size_t column = batch->count * real_size;
    memmove(batch->stress, call->old_stress, column * (size_t)batch->tensor_columns);
    memmove(batch->state, call->old_state, column * (size_t)call->state_count);
    memmove(batch->internal, call->old_internal, column);
    memmove(batch->inelastic, call->old_inelastic, column);
}

static OvoidStatus choose_layout(const VumatCall *call, OvoidPlane plane, Batch *batch,
                                 OvoidFault *fault)
{
    if (call->direct_count != 3 || (call->shear_count != 3 && call->shear_count != 1))
        return OVOID_FAULT(OVOID_BAD_LAYOUT, fault,
                           "the VUMAT serves solids, shells and membranes (NDIR 3 with NSHR 3 or "
                           "1). Give beams and trusses another material.");
    if (call->shear_count == 1 && plane == OVOID_PLANE_UNSTATED)
        return OVOID_FAULT(OVOID_BAD_LAYOUT, fault,
                           "the card does not say whether these elements are in plane stress. "
                           "Write it with `ovoid card --explicit`, and add --plane-stress for "
                           "shells, membranes and plane stress elements.");
    int is_plane_stress = call->shear_count == 1 && plane == OVOID_PLANE_STRESS;
    batch->layout = ovoid_layout_find(is_plane_stress ? 2 : 3, call->shear_count);
    return OVOID_OK;
}

static OvoidStatus run_batch(const VumatCall *call, const Model *model, Batch *batch,
                             OvoidFault *fault)
{
    if (call->state_count < model->state_count)
        return OVOID_FAULT(OVOID_BAD_STATE, fault,
                           "NSTATEV is %d, but this material needs %d. Set *DEPVAR to %d.",
                           call->state_count, model->state_count, model->state_count);
    OVOID_TRY(choose_layout(call, model->constants.explicit_plane, batch, fault));
    batch->duration = model->is_general ? *call->duration : 0;
    if (call->anneals)
        ovoid_batch_anneal(model, batch);
    else if (*call->step_time == 0 && *call->total_time == 0)
        ovoid_batch_update_elastically(model, batch);
    else
        return ovoid_batch_update(model, batch, fault);
    return OVOID_OK;
}

static OvoidStatus answer_call(const VumatCall *call, Batch *batch, OvoidFault *fault)
{
    /* In single precision, increments of 1e-8 would vanish from a plastic strain of 0.5. */
    int is_single = is_single_precision(call, batch);
    keep_old_values(call, batch, is_single ? sizeof(float) : sizeof(double));
    if (is_single)
        return OVOID_FAULT(OVOID_BAD_LAYOUT, fault,
                           "the job is in single precision, which loses small increments. Run it "
                           "with double=both.");
    Lease lease;
    OVOID_TRY(ovoid_cache_lease(call->props, call->props_count, &lease, fault));
    return lease_end(&lease, run_batch(call, lease.model, batch, fault), fault);
}

HOST_RARELY static void vumat_report(const char *material, OvoidStatus status, OvoidFault *fault)
{
    if (ovoid_status_is_recoverable(status))
        snprintf(fault->message, sizeof fault->message,
                 "a point failed (%.80s), and an explicit job cannot cut back. Look for a crushed "
                 "element or too long a time increment, and run `ovoid check` on the material.",
                 ovoid_status_text(status));
    host_report(HOST_FIND(xplb_abqerr, XPLB_ABQERR), HOST_FIND(xplb_exit, XPLB_EXIT), material, "",
                fault->message);
}

/* Abaqus searches the file for the routine's name, so each spelling is written out. */
/* clang-format off */
#if defined(OVOID_WRAPPED)
HOST_WRAPPED void FOR_NAME(ovoid_vumat, OVOID_VUMAT)(
#elif defined(__cplusplus)
extern "C" void FOR_NAME(vumat, VUMAT)(
#else
void FOR_NAME(vumat, VUMAT)(
#endif
    const int *nblock, const int *ndir, const int *nshr, const int *nstatev, const int *nfieldv,
    const int *nprops, const int *lanneal, const double *step_time, const double *total_time,
    const double *dt, const char *cmname, const double *coord_mp, const double *char_length,
    const double *props, const double *density, double *strain_inc, const double *rel_spin_inc,
    const double *temp_old, const double *stretch_old, const double *defgrad_old,
    const double *field_old, const double *stress_old, const double *state_old,
    const double *ener_intern_old, const double *ener_inelas_old, const double *temp_new,
    const double *stretch_new, const double *defgrad_new, const double *field_new,
    double *stress_new, double *state_new, double *ener_intern_new, double *ener_inelas_new,
    size_t cmname_length)
/* clang-format on */
{
    (void)nfieldv, (void)coord_mp, (void)char_length, (void)rel_spin_inc, (void)stretch_old;
    (void)defgrad_old, (void)field_old, (void)field_new, (void)cmname_length;

    const VumatCall call = {*ndir,     *nshr,           *nstatev,       *nprops, *lanneal,
                            props,     step_time,       total_time,     dt,      stress_old,
                            state_old, ener_intern_old, ener_inelas_old};
    Batch batch;
    batch.count = (size_t)*nblock;
    batch.tensor_columns = *ndir + *nshr;
    batch.old_temperature = temp_old;
    batch.temperature = temp_new;
    batch.density = density;
    batch.stretch = stretch_new;
    batch.gradient = defgrad_new;
    batch.strain = strain_inc;
    batch.stress = stress_new;
    batch.state = state_new;
    batch.internal = ener_intern_new;
    batch.inelastic = ener_inelas_new;
    OvoidFault fault;
    OvoidStatus status = answer_call(&call, &batch, &fault);
    if (status != OVOID_OK)
        vumat_report(cmname, status, &fault);
}

#ifdef HOST_ALIAS_OF
extern "C" void vumat(OVOID_VUMAT_PARAMETERS) HOST_ALIAS_OF(vumat);
#endif
