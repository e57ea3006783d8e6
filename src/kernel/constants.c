/* What makes a set of constants valid. */
#include "fault.h"
#include "scalar.h"

/* Below these, products of constants underflow and slopes between nodes overflow. */
#define SMALLEST_CONSTANT 1e-20
#define LARGEST_CONSTANT 1e20
#define SMALLEST_ANGLE 1e-6
#define SMALLEST_ALPHA_STEP 1e-9

static int in_range(double value, double low, double high)
{
    return all_moderate(&value, 1) && value >= low && value <= high;
}

static int is_positive(double value)
{
    return in_range(value, SMALLEST_CONSTANT, LARGEST_CONSTANT);
}

static int is_not_negative(double value)
{
    return in_range(value, 0, LARGEST_CONSTANT);
}

OVOID_API double ovoid_key_theta(const OvoidKey *key, int index)
{
    return key->theta ? key->theta[index] : 180.0 * index / (key->count - 1);
}

OVOID_API double ovoid_constants_size(const OvoidConstants *constants, double p, double *slope)
{
    double size = constants->yield_stress + constants->linear_modulus * p;
    double rate = constants->linear_modulus;
    for (int j = 0; j < constants->voce_count; j++) {
        OvoidVoceTerm term = constants->voce[j];
        double left = term.q * exp(-term.b * p);
        size += term.q - left;
        rate += term.b * left;
    }
    if (slope)
        *slope = rate;
    return size;
}

/* Walks along p in steps over which k cannot reach zero: from any p on, k falls no faster than its
 * softening terms do there, and by no more than they have left. */
static OvoidStatus check_size_stays_positive(const OvoidConstants *constants, OvoidFault *fault)
{
    const int most_steps = 100000;
    const double least_size = 1e-6 * constants->yield_stress;
    double p = 0, size = constants->yield_stress;
    int softest = 0;
    for (int step = 0; step < most_steps && size > least_size; step++) {
        double left = 0, fall = 0;
        for (int j = 0; j < constants->voce_count; j++) {
            OvoidVoceTerm term = constants->voce[j];
            if (term.q >= 0 || term.b < SMALLEST_CONSTANT)
                continue;
            double part = -term.q * exp(-term.b * p);
            left += part;
            fall += term.b * part;
            if (term.q < constants->voce[softest].q)
                softest = j;
        }
        if (size - left > least_size || fall == 0)
            return OVOID_OK;
        p += size / fall;
        size = ovoid_constants_size(constants, p, NULL);
    }
    return OVOID_BAD_FIELD(
        fault, OVOID_FIELD_VOCE, softest,
        "softening shrinks the yield surface to nothing near p = %.3g. The yield "
        "stress plus its isotropic terms must stay positive: make Q less negative.",
        p);
}

static OvoidStatus check_elasticity(const OvoidConstants *constants, OvoidFault *fault)
{
    if (!is_positive(constants->young))
        return OVOID_BAD_FIELD(fault, OVOID_FIELD_YOUNG, 0,
                               "E is %g. It must be positive, from 1e-20 to 1e20.",
                               constants->young);
    if (!in_range(constants->poisson, -1 + 1e-9, 0.5 - 1e-9))
        return OVOID_BAD_FIELD(fault, OVOID_FIELD_POISSON, 0,
                               "nu is %g. It must lie above -1 and below 0.5.", constants->poisson);
    return OVOID_OK;
}

static OvoidStatus check_count(int count, int most, const char *what, OvoidField field,
                               OvoidFault *fault)
{
    if (count < 0 || count > most)
        return OVOID_BAD_FIELD(fault, field, 0, "there are %d %s. Use at most %d.", count, what,
                               most);
    return OVOID_OK;
}

static OvoidStatus check_isotropic(const OvoidConstants *constants, OvoidFault *fault)
{
    if (!is_positive(constants->yield_stress))
        return OVOID_BAD_FIELD(fault, OVOID_FIELD_YIELD_STRESS, 0,
                               "the yield stress is %g. It must be positive, from 1e-20 to 1e20.",
                               constants->yield_stress);
    if (!is_not_negative(constants->linear_modulus))
        return OVOID_BAD_FIELD(fault, OVOID_FIELD_LINEAR_MODULUS, 0,
                               "H is %g. It must be from 0 to 1e20: for softening, use a term with "
                               "a negative Q.",
                               constants->linear_modulus);
    OVOID_TRY(check_count(constants->voce_count, OVOID_MAX_VOCE_TERMS, "isotropic terms",
                          OVOID_FIELD_VOCE, fault));
    for (int j = 0; j < constants->voce_count; j++) {
        OvoidVoceTerm term = constants->voce[j];
        if (!in_range(term.q, -LARGEST_CONSTANT, LARGEST_CONSTANT) || !is_not_negative(term.b))
            return OVOID_BAD_FIELD(fault, OVOID_FIELD_VOCE, j,
                                   "isotropic term %d has Q = %g and b = %g. b must not be "
                                   "negative, and neither may exceed 1e20 in size.",
                                   j + 1, term.q, term.b);
    }
    return check_size_stays_positive(constants, fault);
}

static OvoidStatus check_kinematic(const OvoidConstants *constants, OvoidFault *fault)
{
    OVOID_TRY(check_count(constants->backstress_count, OVOID_MAX_BACKSTRESSES, "backstresses",
                          OVOID_FIELD_BACKSTRESS, fault));
    for (int i = 0; i < constants->backstress_count; i++) {
        OvoidBackstress back = constants->backstress[i];
        if (!is_not_negative(back.c) || !is_not_negative(back.gamma))
            return OVOID_BAD_FIELD(fault, OVOID_FIELD_BACKSTRESS, i,
                                   "backstress %d has C = %g and gamma = %g. Each must be from 0 "
                                   "to 1e20.",
                                   i + 1, back.c, back.gamma);
    }
    return OVOID_OK;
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

static OvoidStatus check_distortion(const OvoidConstants *constants, OvoidFault *fault)
{
    OVOID_TRY(
        check_count(constants->key_count, OVOID_MAX_KEYS, "keys", OVOID_FIELD_DISTORTION, fault));
    if (constants->key_count == 0)
        return OVOID_OK;
    if (!is_positive(constants->distortion.c) || !is_positive(constants->distortion.gamma))
        return OVOID_BAD_FIELD(fault, OVOID_FIELD_DISTORTION, 0,
                               "the distortion has C = %g and gamma = %g. Both must be positive, "
                               "from 1e-20 to 1e20, so that it saturates.",
                               constants->distortion.c, constants->distortion.gamma);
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

OVOID_API OvoidStatus ovoid_constants_check(const OvoidConstants *constants, OvoidFault *fault)
{
    OVOID_TRY(check_elasticity(constants, fault));
    OVOID_TRY(check_isotropic(constants, fault));
    OVOID_TRY(check_kinematic(constants, fault));
    OVOID_TRY(check_distortion(constants, fault));
    if (constants->order < 0 || constants->order > 2)
        return OVOID_BAD_FIELD(fault, OVOID_FIELD_ORDER, 0, "the order is %d. It must be 1 or 2.",
                               constants->order);
    return OVOID_OK;
}
