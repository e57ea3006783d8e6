/* What makes key surfaces valid. */
#include "kernel/props/validate.h"

/* Below these, slopes between nodes overflow. */
#define SMALLEST_ANGLE 1e-6
#define SMALLEST_ALPHA_STEP 1e-9

OVOID_API double ovoid_key_theta(const OvoidKey *key, int index)
{
    return key->theta ? key->theta[index] : 180.0 * index / (key->count - 1);
}

static OvoidStatus check_key_grid(const OvoidKey *key, int index, OvoidFault *fault)
{
    if (key->count < 2 || key->count > OVOID_MAX_ANGLES || !key->normal)
        return OVOID_BAD_FIELD(fault, OVOID_FIELD_KEY_THETA, index,
                               "key at alpha %g has %d angles. Give it from 2 to %d.", key->alpha,
                               key->normal ? key->count : 0, OVOID_MAX_ANGLES);
    if (!key->theta)
        return OVOID_OK;
    if (!all_moderate(key->theta, key->count) || key->theta[0] != 0 ||
        key->theta[key->count - 1] != 180)
        return OVOID_BAD_FIELD(fault, OVOID_FIELD_KEY_THETA, index,
                               "key at alpha %g has theta from %.10g to %.10g. It must run from 0 "
                               "to 180 degrees, through finite numbers.",
                               key->alpha, key->theta[0], key->theta[key->count - 1]);
    for (int j = 1; j < key->count; j++)
        if (key->theta[j] - key->theta[j - 1] < 0.5 * SMALLEST_ANGLE)
            return OVOID_BAD_FIELD(fault, OVOID_FIELD_KEY_THETA, index,
                                   "key at alpha %g has theta %.10g after %.10g. It must increase, "
                                   "by at least %g degrees.",
                                   key->alpha, key->theta[j], key->theta[j - 1], SMALLEST_ANGLE);
    return OVOID_OK;
}

/* Conditions III, IV and I. V and VI hold by construction, and interpolation keeps all five. */
static OvoidStatus check_key_normals(const OvoidKey *key, int index, OvoidFault *fault)
{
    const double *normal = key->normal;
    if (!all_moderate(normal, key->count) || normal[0] != 0 || normal[key->count - 1] != 180)
        return OVOID_BAD_FIELD(
            fault, OVOID_FIELD_KEY_NORMAL, index,
            "key at alpha %g has normal from %.10g to %.10g. To be smooth on its "
            "axis it must run from 0 to 180 degrees, through finite numbers.",
            key->alpha, normal[0], normal[key->count - 1]);
    for (int j = 1; j < key->count; j++) {
        double theta = ovoid_key_theta(key, j);
        if (normal[j] < normal[j - 1])
            return OVOID_BAD_FIELD(fault, OVOID_FIELD_KEY_NORMAL, index,
                                   "key at alpha %g is not convex: normal falls from %.10g to "
                                   "%.10g degrees at theta %g. It must not decrease.",
                                   key->alpha, normal[j - 1], normal[j], theta);
        if (fabs(normal[j] - theta) > 90 - SMALLEST_ANGLE)
            return OVOID_BAD_FIELD(fault, OVOID_FIELD_KEY_NORMAL, index,
                                   "key at alpha %g does not enclose its origin: normal is %g "
                                   "degrees at theta %g. They must differ by less than 90.",
                                   key->alpha, normal[j], theta);
    }
    return OVOID_OK;
}

OVOID_API OvoidStatus ovoid_check_keys(const OvoidConstants *constants, OvoidFault *fault)
{
    if (constants->key_count == 0)
        return OVOID_OK;
    double before = 0;
    for (int i = 0; i < constants->key_count; i++) {
        const OvoidKey *key = &constants->key[i];
        if (!in_range(key->alpha, before + SMALLEST_ALPHA_STEP, 1))
            return OVOID_BAD_FIELD(fault, OVOID_FIELD_KEY_ALPHA, i,
                                   "key %d has alpha %.10g. It must be above %.10g and at most 1: "
                                   "keys come in rising order, and the disc at 0 is implied.",
                                   i + 1, key->alpha, before);
        OVOID_TRY(check_key_grid(key, i, fault));
        OVOID_TRY(check_key_normals(key, i, fault));
        before = key->alpha;
    }
    if (before != 1)
        return OVOID_BAD_FIELD(fault, OVOID_FIELD_KEY_ALPHA, constants->key_count - 1,
                               "the last key has alpha %.10g. It must be 1: to hold the shape from "
                               "there on, repeat the key at alpha 1.",
                               before);
    return OVOID_OK;
}
