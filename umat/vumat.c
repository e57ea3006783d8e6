/* The VUMAT: a block of Abaqus/Explicit's points, one at a time through ovoid_update. */
#include "host.h"
#include "ovoid.h"
#include "ovoid_vumat.h"

#ifdef __cplusplus
extern "C" {
#endif
HOST_ROUTINE HostMessage HOST_NAME(xplb_abqerr, XPLB_ABQERR);
HOST_ROUTINE HostExit HOST_NAME(xplb_exit, XPLB_EXIT);
#ifdef __cplusplus
}
#endif

enum {
    BLOCK_THICKNESS = 2 /* the column of component 33 */
};

/* The kernel's components, and the column of Abaqus's arrays that holds each. */
typedef struct {
    int direct_count, shear_count;
    int column[6];
} BlockLayout;

static const BlockLayout block_solid = {3, 3, {0, 1, 2, 3, 5, 4}};
static const BlockLayout block_plane_strain = {3, 1, {0, 1, 2, 3}};
static const BlockLayout block_plane_stress = {2, 1, {0, 1, 3}};

/* The arguments that matter. An array has a column of `count` points for each component. */
typedef struct {
    size_t count;
    int direct_count, shear_count, state_count, props_count;
    const char *name;
    const double *props, *density, *stretch, *gradient;
    const double *old_stress, *old_state, *old_internal, *old_inelastic;
    double *strain, *stress, *state, *internal, *inelastic;
    /* From the card: */
    const BlockLayout *layout;
    OvoidConstants *constants;
    int used_state_count;
} Block;

#define BLOCK_AT(block, array, point, column)                                                      \
    (block)->array[(point) + (block)->count * (size_t)(column)]

static void block_report(const Block *block, const char *cause)
{
    host_report(HOST_FIND(xplb_abqerr, XPLB_ABQERR), HOST_FIND(xplb_exit, XPLB_EXIT), block->name,
                "", cause);
}

/* Hands back the stress, the state and the energies that came in, as reals of the given size. */
static void block_keep(const Block *block, size_t real_size)
{
    size_t column = block->count * real_size;
    memmove(block->stress, block->old_stress,
            column * (size_t)(block->direct_count + block->shear_count));
    memmove(block->state, block->old_state, column * (size_t)block->state_count);
    memmove(block->internal, block->old_internal, column);
    memmove(block->inelastic, block->old_inelastic, column);
}

/* The size of the job's reals, told by the marker that opens PROPS, or 0 if there is no marker. */
static size_t block_real_size(const Block *block)
{
    if (block->props_count < 2)
        return 0;
    float single;
    memcpy(&single, block->props, sizeof single);
    if (single == (float)OVOID_PROPS_MARKER)
        return sizeof single;
    return block->props[0] == OVOID_PROPS_MARKER ? sizeof *block->props : 0;
}

/* Returns what is wrong, or NULL. */
static const char *block_choose_layout(Block *block)
{
    OvoidPlane plane = block->constants->explicit_plane;
    if (block->direct_count != 3 || (block->shear_count != 3 && block->shear_count != 1))
        return "the VUMAT serves solids, shells and membranes (NDIR 3 with NSHR 3 or 1). Give "
               "beams and trusses another material.";
    if (block->shear_count == 3)
        block->layout = &block_solid;
    else if (plane == OVOID_PLANE_STRAIN)
        block->layout = &block_plane_strain;
    else if (plane == OVOID_PLANE_STRESS)
        block->layout = &block_plane_stress;
    else
        return "the card does not say whether these elements are in plane stress. Write it with "
               "`ovoid card --explicit`, and add --plane-stress for shells, membranes and plane "
               "stress elements.";
    return NULL;
}

/* Reads the card, once for the whole block. Returns what is wrong, or NULL. */
static const char *block_prepare(Block *block, OvoidFault *fault)
{
    if (ovoid_props_decode(block->props, block->props_count, block->constants, fault) != OVOID_OK)
        return fault->message;
    block->used_state_count = ovoid_state_count(block->constants);
    if (block->state_count >= block->used_state_count)
        return block_choose_layout(block);
    snprintf(fault->message, sizeof fault->message,
             "NSTATEV is %d, but this material needs %d. Set *DEPVAR to %d.", block->state_count,
             block->used_state_count, block->used_state_count);
    return fault->message;
}

/* Abaqus finds the wave speed from the answer to invented strains, which must be Hooke's law. */
static void block_answer_elastically(const Block *block)
{
    double poisson = block->constants->poisson;
    double twice_shear = block->constants->young / (1 + poisson);
    double lame = twice_shear * poisson / (1 - 2 * poisson);
    const BlockLayout *layout = block->layout;
    for (size_t point = 0; point < block->count; point++) {
        double area = BLOCK_AT(block, strain, point, 0) + BLOCK_AT(block, strain, point, 1);
        double *thickness = &BLOCK_AT(block, strain, point, BLOCK_THICKNESS);
        if (layout == &block_plane_stress)
            *thickness = -poisson / (1 - poisson) * area;
        for (int i = 0; i < layout->direct_count + layout->shear_count; i++)
            BLOCK_AT(block, stress, point, layout->column[i]) +=
                twice_shear * BLOCK_AT(block, strain, point, layout->column[i]) +
                (i < layout->direct_count ? lame * (area + *thickness) : 0);
    }
}

static void block_anneal(const Block *block)
{
    size_t column = block->count * sizeof(double);
    memset(block->stress, 0, column * (size_t)(block->direct_count + block->shear_count));
    memset(block->state, 0, column * (size_t)block->used_state_count);
}

/* R = F U^-1, in column-major order. False if the host gave no stretch. F comes in the order
 * 11 22 33 12 23 31 21 32 13, or 11 22 33 12 21 in a plane, whose thickness plays no part. */
static int block_rotation(const Block *block, size_t point, double rotation[9])
{
    static const int solid_column[9] = {0, 6, 5, 3, 1, 7, 8, 4, 2};
    double f[9] = {0, 0, 0, 0, 0, 0, 0, 0, 1};
    double u11 = BLOCK_AT(block, stretch, point, 0), u22 = BLOCK_AT(block, stretch, point, 1);
    double u12 = BLOCK_AT(block, stretch, point, 3), u33 = 1, u23 = 0, u13 = 0;
    if (block->shear_count == 3) {
        u33 = BLOCK_AT(block, stretch, point, 2);
        u23 = BLOCK_AT(block, stretch, point, 4);
        u13 = BLOCK_AT(block, stretch, point, 5);
        for (int i = 0; i < 9; i++)
            f[i] = BLOCK_AT(block, gradient, point, solid_column[i]);
    } else {
        f[0] = BLOCK_AT(block, gradient, point, 0);
        f[1] = BLOCK_AT(block, gradient, point, 4);
        f[3] = BLOCK_AT(block, gradient, point, 3);
        f[4] = BLOCK_AT(block, gradient, point, 1);
    }
    /* The cofactors of U. */
    double c11 = u22 * u33 - u23 * u23, c22 = u11 * u33 - u13 * u13, c33 = u11 * u22 - u12 * u12;
    double c12 = u13 * u23 - u12 * u33, c13 = u12 * u23 - u13 * u22, c23 = u12 * u13 - u11 * u23;
    double determinant = u11 * c11 + u12 * c12 + u13 * c13;
    if (!(determinant > 0))
        return 0;
    double inverse = 1 / determinant;
    for (int i = 0; i < 3; i++) {
        rotation[i] = (f[i] * c11 + f[i + 3] * c12 + f[i + 6] * c13) * inverse;
        rotation[i + 3] = (f[i] * c12 + f[i + 3] * c22 + f[i + 6] * c23) * inverse;
        rotation[i + 6] = (f[i] * c13 + f[i + 3] * c23 + f[i + 6] * c33) * inverse;
    }
    return 1;
}

/* Any increment may be the last before an import, so each leaves its axes for the UMAT to find. */
static void block_mark_frame(const Block *block, size_t point, double *state)
{
    double rotation[9], stress[6] = {0};
    if (!block_rotation(block, point, rotation))
        return;
    for (int i = 0; i < block->direct_count + block->shear_count; i++)
        stress[i] = BLOCK_AT(block, stress, point, block_solid.column[i]);
    ovoid_state_mark_frame(block->constants, state, stress, rotation);
}

/* Writes nothing unless it succeeds. */
static OvoidStatus block_update_point(const Block *block, size_t point, OvoidFault *fault)
{
    const BlockLayout *layout = block->layout;
    int count = layout->direct_count + layout->shear_count;
    double strain[6], stress[6], full_strain[6], state[OVOID_MAX_STATE];
    for (int i = 0; i < count; i++) {
        double engineering = i < layout->direct_count ? 1 : 2;
        strain[i] = engineering * BLOCK_AT(block, strain, point, layout->column[i]);
        stress[i] = BLOCK_AT(block, stress, point, layout->column[i]);
    }
    for (int i = 0; i < block->used_state_count; i++)
        state[i] = BLOCK_AT(block, state, point, i);
    for (int i = OVOID_STATE_FRAME; i < OVOID_STATE_BACKSTRESS; i++)
        state[i] = 0;

    OvoidIncrement increment;
    memset(&increment, 0, sizeof increment);
    increment.direct_count = layout->direct_count;
    increment.shear_count = layout->shear_count;
    increment.strain = strain;
    increment.stress = stress;
    increment.state = state;
    increment.state_count = block->used_state_count;
    increment.full_strain = layout == &block_plane_stress ? full_strain : NULL;
    OvoidStatus status = ovoid_update(block->props, block->props_count, &increment, fault);
    if (status != OVOID_OK)
        return status;

    double work = 0; /* by the trapezoidal rule */
    for (int i = 0; i < count; i++) {
        double *kept = &BLOCK_AT(block, stress, point, layout->column[i]);
        work += (*kept + stress[i]) / 2 * strain[i];
        *kept = stress[i];
    }
    if (increment.full_strain) {
        BLOCK_AT(block, strain, point, BLOCK_THICKNESS) = full_strain[BLOCK_THICKNESS];
        BLOCK_AT(block, stress, point, BLOCK_THICKNESS) = 0;
    }
    block_mark_frame(block, point, state);
    for (int i = 0; i < block->used_state_count; i++)
        BLOCK_AT(block, state, point, i) = state[i];
    double volume = 1 / block->density[point]; /* Explicit's energies are per unit mass */
    block->internal[point] += work * volume;
    block->inelastic[point] += increment.plastic_work * volume;
    return OVOID_OK;
}

HOST_RARELY static void block_report_point(const Block *block, OvoidStatus status,
                                           const OvoidFault *fault)
{
    char cause[sizeof fault->message];
    snprintf(cause, sizeof cause,
             "a point failed (%.80s), and an explicit job cannot cut back. Look for a crushed "
             "element or too long a time increment, and run `ovoid check` on the material.",
             ovoid_status_text(status));
    block_report(block, ovoid_status_is_recoverable(status) ? cause : fault->message);
}

static void block_run(Block *block, int anneal, const double *step_time, const double *total_time)
{
    /* In single precision, increments of 1e-8 would vanish from a plastic strain of 0.5. */
    size_t real_size = block_real_size(block);
    block_keep(block, real_size);
    if (real_size == sizeof(float)) {
        block_report(block, "the job is in single precision, which loses small increments. Run it "
                            "with double=both.");
        return;
    }
    OvoidFault fault;
    const char *cause = block_prepare(block, &fault);
    if (cause) {
        block_report(block, cause);
    } else if (anneal) {
        block_anneal(block);
    } else if (*step_time == 0 && *total_time == 0) {
        block_answer_elastically(block);
    } else {
        for (size_t point = 0; point < block->count; point++) {
            OvoidStatus status = block_update_point(block, point, &fault);
            if (status != OVOID_OK)
                block_report_point(block, status, &fault);
        }
    }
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
    (void)nfieldv, (void)dt, (void)coord_mp, (void)char_length, (void)rel_spin_inc;
    (void)temp_old, (void)stretch_old, (void)defgrad_old, (void)field_old, (void)temp_new;
    (void)field_new, (void)cmname_length;

    OvoidConstants constants;
    Block block;
    block.count = (size_t)*nblock;
    block.direct_count = *ndir;
    block.shear_count = *nshr;
    block.state_count = *nstatev;
    block.props_count = *nprops;
    block.name = cmname;
    block.props = props;
    block.density = density;
    block.stretch = stretch_new;
    block.gradient = defgrad_new;
    block.old_stress = stress_old;
    block.old_state = state_old;
    block.old_internal = ener_intern_old;
    block.old_inelastic = ener_inelas_old;
    block.strain = strain_inc;
    block.stress = stress_new;
    block.state = state_new;
    block.internal = ener_intern_new;
    block.inelastic = ener_inelas_new;
    block.constants = &constants;
    block_run(&block, *lanneal, step_time, total_time);
}
