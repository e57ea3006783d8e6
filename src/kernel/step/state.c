/* The layout of STATEV: see docs/formats.md. */
#include "kernel/step/state.h"

#include "kernel/fault.h"
#include "kernel/laws/surface.h"

#define ORTHOGONAL 1e-4 /* loose enough for a host in single precision */

static void rotate_axes(double q[4], const double r[9])
{
    double axes[9], turned[9];
    const double unturned[4] = {1, 0, 0, 0};
    rotation_of(quaternion_square(q) > 0 ? q : unturned, axes);
    for (int j = 0; j < 9; j += 3)
        for (int i = 0; i < 3; i++)
            turned[i + j] = r[i] * axes[j] + r[i + 3] * axes[j + 1] + r[i + 6] * axes[j + 2];
    quaternion_of(turned, 1, q);
}

OVOID_API void ovoid_state_rotate(const OvoidConstants *constants, double *state,
                                  const double rotation[9])
{
    rotate_tensor(state + OVOID_STATE_PLASTIC_STRAIN, 2, rotation);
    for (int i = 0; i < backstresses_of(constants); i++)
        rotate_tensor(state + OVOID_STATE_BACKSTRESS + 6 * i, 1, rotation);
    if (ovoid_state_axes(constants))
        rotate_axes(state + ovoid_state_axes(constants), rotation);
}

static Deviator witness_of_state(const OvoidConstants *constants, const double *state)
{
    Deviator sum = zero_deviator();
    for (int i = 0; i < backstresses_of(constants); i++)
        sum = add(sum, deviator_of_stress(state + OVOID_STATE_BACKSTRESS + 6 * i));
    int axes_at = ovoid_state_axes(constants);
    return witness_tensor(constants, sum, axes_at ? state + axes_at : NULL);
}

OVOID_API void ovoid_state_mark_frame(const OvoidConstants *constants, double *state,
                                      const double stress[6], const double rotation[9])
{
    double *frame = state + OVOID_STATE_FRAME;
    quaternion_of(rotation, 1, frame);
    frame[FRAME_WITNESS] = dot(deviator_of_stress(stress), witness_of_state(constants, state));
}

/* Solids import their stress in global axes; shells and oriented elements keep turning theirs.
 * Only the right reading keeps the witness. Both do if the turn leaves the stress as it is, as it
 * does one that is zero or equibiaxial. Then an element that may be a shell keeps its axes, unless
 * the host turns it, which it never does to a shell. */
static int arrived_in_global_axes(const OvoidConstants *constants, const Layout *layout,
                                  const double *state, const double stress[6],
                                  const double frame[9], const double *host)
{
    const double rounding = 1e-6; /* of a hand-over through single precision */
    double as_is[6], turned[6];
    Deviator s = deviator_of_stress(stress), tensor = witness_of_state(constants, state);
    deviator_to_stress(tensor, 0, as_is);
    memcpy(turned, as_is, sizeof turned);
    rotate_tensor(turned, 1, frame);
    if (host) {
        rotate_tensor(as_is, 1, host);
        rotate_tensor(turned, 1, host);
    }
    double witness = state[OVOID_STATE_FRAME + FRAME_WITNESS];
    double lead = fabs(dot(s, deviator_of_stress(as_is)) - witness) -
                  fabs(dot(s, deviator_of_stress(turned)) - witness);
    double size = sqrt(square(s)) + fabs(trace_of(stress));
    if (fabs(lead) > rounding * size * sqrt(square(tensor)))
        return lead > 0;
    return layout->direct_count == 3 || (host && host[0] + host[4] + host[8] < 3 - 1e-12);
}

static int is_rotation(const double r[9])
{
    for (int i = 0; i < 9; i += 3)
        for (int j = 0; j <= i; j += 3)
            if (fabs(r[i] * r[j] + r[i + 1] * r[j + 1] + r[i + 2] * r[j + 2] - (i == j)) >
                ORTHOGONAL)
                return 0;
    return 1;
}

/* Hosts that have no rotation, or none about some axis, may leave that part of DROT at zero. */
static void complete_rotation(const double given[9], double r[9])
{
    memcpy(r, given, 9 * sizeof *r);
    for (int j = 0; j < 3; j++)
        if (r[3 * j] == 0 && r[3 * j + 1] == 0 && r[3 * j + 2] == 0)
            r[4 * j] = 1;
}

OVOID_API OvoidStatus ovoid_state_align(const OvoidConstants *constants, const Layout *layout,
                                        double *state, const double stress[6],
                                        const double *rotation, OvoidFault *fault)
{
    double host[9];
    if (rotation) {
        if (!all_moderate(rotation, 9))
            return OVOID_FAULT(OVOID_NOT_FINITE, fault,
                               "DROT is not finite. Try a smaller increment.");
        complete_rotation(rotation, host);
        if (!is_rotation(host))
            return OVOID_FAULT(OVOID_BAD_LAYOUT, fault,
                               "DROT is not a rotation. Pass an orthogonal 3 by 3 matrix: the "
                               "identity, if the material does not turn.");
    }
    double *q = state + OVOID_STATE_FRAME;

    double norm_square = quaternion_square(q);
    if (norm_square != 0 || q[FRAME_WITNESS] != 0) {
        if (fabs(norm_square - 1) > 100 * ORTHOGONAL)
            return OVOID_FAULT(OVOID_BAD_STATE, fault,
                               "STATEV(%d) to STATEV(%d) hold neither zeros nor a frame from the "
                               "VUMAT. In initial conditions leave them at zero; the backstresses "
                               "start at STATEV(%d).",
                               OVOID_STATE_FRAME + 1, OVOID_STATE_BACKSTRESS,
                               OVOID_STATE_BACKSTRESS + 1);
        double frame[9];
        rotation_of(q, frame);
        if (arrived_in_global_axes(constants, layout, state, stress, frame, rotation ? host : NULL))
            ovoid_state_rotate(constants, state, frame);
    }
    memset(q, 0, FRAME_VALUES * sizeof *q);
    if (rotation)
        ovoid_state_rotate(constants, state, host);
    return OVOID_OK;
}

OVOID_API OvoidPosition ovoid_state_locate(const OvoidConstants *constants, const double *state,
                                           const double stress[6])
{
    Model model;
    Point point;

    ovoid_model_prepare(&model, constants);
    point_read(&model, stress, state, &point);
    Deviator centre = point_centre(&model, &point), xi = sub(point.stress, centre);
    Deviator back = point_distortion(&model, &point);
    if (constants->key_count) /* which may have melted */
        back = scale(constants->distortion.c / ovoid_constants_backstress(constants, 0).c, back);
    if (model.axes_at) {
        HillMaps maps;
        ovoid_hill_maps(&model.hill, state + model.axes_at, &maps);
        xi = map_apply(&maps.to_model, xi);
        back = map_apply(&maps.to_model, back);
    }
    Plane plane = plane_of(xi, back);

    OvoidPosition position;
    position.ratio = surface_gauge_at(&model, xi, back, &position.alpha) /
                     ovoid_constants_size(constants, point.p, NULL);
    position.theta =
        (position.alpha > 0 ? atan2(plane.second.y, plane.second.x) : 0) / OVOID_DEGREE;

    deviator_to_stress(centre, 0, position.centre);
    return position;
}
