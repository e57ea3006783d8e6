/* The layout of STATEV: see docs/formats.md. */
#include "state.h"

#include "fault.h"
#include "surface.h"

#define ORTHOGONAL 1e-4 /* loose enough for a host in single precision */

/* The FRAME values: a unit quaternion, then stress . sum X in the state's own axes. */
#define FRAME_WITNESS 4

static int backstresses_of(const OvoidConstants *constants)
{
    return constants->backstress_count + (constants->key_count > 0);
}

OVOID_API int ovoid_state_count(const OvoidConstants *constants)
{
    return OVOID_STATE_BACKSTRESS + 6 * backstresses_of(constants);
}

/* `shear` is 2 for a tensor that is stored with engineering shear, else 1. */
static void rotate_tensor(double v[6], double shear, const double r[9])
{
    static const int row[6] = {0, 1, 2, 0, 0, 1}, column[6] = {0, 1, 2, 1, 2, 2};
    double t[3][3], r_t[3][3];
    for (int k = 0; k < 6; k++)
        t[row[k]][column[k]] = t[column[k]][row[k]] = k < 3 ? v[k] : v[k] / shear;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            r_t[i][j] = r[i] * t[0][j] + r[i + 3] * t[1][j] + r[i + 6] * t[2][j];
    for (int k = 0; k < 6; k++) {
        const double *left = r_t[row[k]], *right = r + column[k];
        v[k] = (k < 3 ? 1 : shear) * (left[0] * right[0] + left[1] * right[3] + left[2] * right[6]);
    }
}

OVOID_API void ovoid_state_rotate(const OvoidConstants *constants, double *state,
                                  const double rotation[9])
{
    rotate_tensor(state + OVOID_STATE_PLASTIC_STRAIN, 2, rotation);
    for (int i = 0; i < backstresses_of(constants); i++)
        rotate_tensor(state + OVOID_STATE_BACKSTRESS + 6 * i, 1, rotation);
}

static void sum_backstresses(const OvoidConstants *constants, const double *state, double sum[6])
{
    memset(sum, 0, 6 * sizeof *sum);
    for (int i = 0; i < backstresses_of(constants); i++)
        for (int k = 0; k < 6; k++)
            sum[k] += state[OVOID_STATE_BACKSTRESS + 6 * i + k];
}

/* Row i of `products` is 4 q_i q. The one with the largest q_i gives q accurately. */
static void quaternion_of(const double r[9], double q[4])
{
    const double products[4][4] = {
        {1 + r[0] + r[4] + r[8], r[5] - r[7], r[6] - r[2], r[1] - r[3]},
        {r[5] - r[7], 1 + r[0] - r[4] - r[8], r[1] + r[3], r[6] + r[2]},
        {r[6] - r[2], r[1] + r[3], 1 - r[0] + r[4] - r[8], r[5] + r[7]},
        {r[1] - r[3], r[6] + r[2], r[5] + r[7], 1 - r[0] - r[4] + r[8]},
    };
    int best = 0;
    for (int i = 1; i < 4; i++)
        if (products[i][i] > products[best][best])
            best = i;
    double factor = 0.5 / sqrt(products[best][best]);
    for (int i = 0; i < 4; i++)
        q[i] = factor * products[best][i];
}

static void rotation_of(const double q[4], double norm_square, double r[9])
{
    double w = q[0], x = q[1], y = q[2], z = q[3], f = 2 / norm_square;
    const double columns[9] = {
        1 - f * (y * y + z * z), f * (x * y + w * z),     f * (x * z - w * y),
        f * (x * y - w * z),     1 - f * (x * x + z * z), f * (y * z + w * x),
        f * (x * z + w * y),     f * (y * z - w * x),     1 - f * (x * x + y * y),
    };
    memcpy(r, columns, sizeof columns);
}

OVOID_API void ovoid_state_mark_frame(const OvoidConstants *constants, double *state,
                                      const double stress[6], const double rotation[9])
{
    double *frame = state + OVOID_STATE_FRAME, centre[6];
    quaternion_of(rotation, frame);
    sum_backstresses(constants, state, centre);
    Deviator s = deviator_of_stress(stress), x = deviator_of_stress(centre);
    frame[FRAME_WITNESS] = dot(s, x) / constants->yield_stress;
}

/* Solids import their stress in global axes; shells and oriented elements keep turning theirs.
 * Only the right reading keeps stress . sum X. If both do, global axes are assumed. */
static int arrived_in_global_axes(const OvoidConstants *constants, const double *state,
                                  const double stress[6], const double frame[9], const double *host)
{
    const double rounding = 1e-6; /* of a hand-over through single precision */
    double as_is[6], turned[6];
    sum_backstresses(constants, state, as_is);
    memcpy(turned, as_is, sizeof turned);
    rotate_tensor(turned, 1, frame);
    if (host) {
        rotate_tensor(as_is, 1, host);
        rotate_tensor(turned, 1, host);
    }
    Deviator s = deviator_of_stress(stress), x = deviator_of_stress(as_is);
    double witness = state[OVOID_STATE_FRAME + FRAME_WITNESS] * constants->yield_stress;
    return fabs(dot(s, deviator_of_stress(turned)) - witness) <=
           fabs(dot(s, x) - witness) + rounding * sqrt(square(s) * square(x));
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

OVOID_API OvoidStatus ovoid_state_align(const OvoidConstants *constants, double *state,
                                        const double stress[6], const double *rotation,
                                        OvoidFault *fault)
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
    if (!all_moderate(q, FRAME_VALUES))
        return OVOID_FAULT(OVOID_NOT_FINITE, fault,
                           "the frame in STATEV is not finite. Check the initial conditions.");
    double norm_square = q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3];
    if (norm_square != 0 || q[FRAME_WITNESS] != 0) {
        if (fabs(norm_square - 1) > 100 * ORTHOGONAL)
            return OVOID_FAULT(OVOID_BAD_STATE, fault,
                               "STATEV(%d) to STATEV(%d) hold neither zeros nor a frame from the "
                               "VUMAT. In initial conditions leave them at zero; the backstresses "
                               "start at STATEV(%d).",
                               OVOID_STATE_FRAME + 1, OVOID_STATE_BACKSTRESS,
                               OVOID_STATE_BACKSTRESS + 1);
        double frame[9];
        rotation_of(q, norm_square, frame);
        if (arrived_in_global_axes(constants, state, stress, frame, rotation ? host : NULL))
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
    Plane plane = plane_of(xi, back);

    OvoidPosition position;
    position.ratio = surface_gauge_at(&model, xi, back, &position.alpha) /
                     ovoid_constants_size(constants, point.p, NULL);
    position.theta =
        (position.alpha > 0 ? atan2(plane.second.y, plane.second.x) : 0) / OVOID_DEGREE;

    deviator_to_stress(centre, 0, position.centre);
    return position;
}
