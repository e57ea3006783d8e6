#include "fit/assembly.h"

#include "fit/like.h"
#include "fit/plain_key.h"

#include <math.h>
#include <stddef.h>

static Status add_curve(Assembly *assembly, const Constant *constant, int first, Error *error)
{
    OvoidConstants *constants = &assembly->constants;
    if (constants->curve_count == OVOID_MAX_CURVES)
        return REFUSE(error, NULL, 0,
                      "more than %d constants depend on temperature. Name fewer with --vary.",
                      OVOID_MAX_CURVES);
    constants->curve[constants->curve_count++] = (OvoidCurve){
        constant->which, constant->term, 1, &assembly->temperature[first], &assembly->value[first]};
    return STATUS_OK;
}

/* The j-th of the list. */
static Status put_kernel_constant(Assembly *assembly, const Constant *constant, int j, Error *error)
{
    OvoidConstants *constants = &assembly->constants;
    if (j > 0 && constants_are_same(constant - 1, constant)) {
        constants->curve[constants->curve_count - 1].count++;
        return STATUS_OK;
    }
    ovoid_constants_set(constants, constant->which, constant->term, assembly->value[j]);
    return isnan(constant->at) ? STATUS_OK : add_curve(assembly, constant, j, error);
}

/* ---- Temperatures that the start has, and no test ---- */

/* A backstress that kept its cold value under a hot curve would make unloading plastic. */
static bool follows_flow_stress(const Constant *constant)
{
    Role role = constant_role(constant);
    return (role == ROLE_SIZE || role == ROLE_BACKSTRESS) && constant_is_stress(constant) &&
           isnan(constant->given) && !constant->is_like;
}

static Status add_point(Assembly *assembly, double temperature, double value, Error *error)
{
    if (assembly->count == MAX_CONSTANTS)
        return REFUSE(error, NULL, 0, "the start has too many temperatures. Use fewer.");
    assembly->temperature[assembly->count] = temperature;
    assembly->value[assembly->count++] = value;
    return STATUS_OK;
}

/* At the start's temperatures strictly between two, in proportion to its flow stress. */
static Status add_scaled_points(Assembly *assembly, const OvoidConstants *start, double from,
                                double to, double value, Error *error)
{
    double tested = like_flow_stress(start, isfinite(from) ? from : to);
    for (double at = like_next_temperature(start, from); at < to && tested > 0;
         at = like_next_temperature(start, at)) {
        double ratio = like_flow_stress(start, at) / tested;
        TRY(add_point(assembly, at, ratio * value, error));
        assembly->follows_start |= ratio != 1;
    }
    return STATUS_OK;
}

/* Gives the j-th of the list a curve that goes on beyond the temperatures of the tests. */
static Status extend_curve(Assembly *assembly, const OvoidConstants *start,
                           const Constant *constant, int j, const Levels *tested, Error *error)
{
    OvoidConstants *constants = &assembly->constants;
    const OvoidCurve *fitted = ovoid_constants_curve(constants, constant->which, constant->term);
    int first = assembly->count, step = fitted ? 1 : 0, last = tested->count - 1;
    const double *value = &assembly->value[j];
    TRY(add_scaled_points(assembly, start, -HUGE_VAL, tested->value[0], value[0], error));
    for (int k = 0; k <= last; k++)
        TRY(add_point(assembly, tested->value[k], value[step * k], error));
    TRY(add_scaled_points(assembly, start, tested->value[last], HUGE_VAL, value[step * last],
                          error));
    if (!assembly->follows_start)
        return STATUS_OK;
    if (!fitted)
        TRY(add_curve(assembly, constant, first, error));
    constants->curve[fitted ? fitted - constants->curve : constants->curve_count - 1] =
        (OvoidCurve){constant->which, constant->term, assembly->count - first,
                     &assembly->temperature[first], &assembly->value[first]};
    ovoid_constants_set(constants, constant->which, constant->term, assembly->value[first]);
    return STATUS_OK;
}

static Status follow_start(Assembly *assembly, const Unknowns *unknowns, const Levels *tested,
                           Error *error)
{
    const OvoidConstants *start = unknowns->plan->start;
    assembly->count = unknowns->count;
    assembly->follows_start = false;
    for (int j = 0; start && tested->count > 0 && j < unknowns->count; j++) {
        const Constant *constant = &unknowns->constant[j];
        if (follows_flow_stress(constant) && !(j > 0 && constants_are_same(constant - 1, constant)))
            TRY(extend_curve(assembly, start, constant, j, tested, error));
    }
    return STATUS_OK;
}

/* ---- The rest ---- */

static void put_ratio(Assembly *assembly, const Constant *constant, double value)
{
    double(*row)[2] = assembly->ratio;
    row[0][0] = 1;
    row[0][1] = 0;
    row[constant->term + 1][0] = fmax(value, row[constant->term][0]);
    row[constant->term + 1][1] = constant->at;
    assembly->constants.rate.ratio = (OvoidTable){.count = constant->term + 2, .rows = row[0]};
}

/* The radius at the back stays, so that a centred key stays centred. */
static void bend_key(OvoidKey *key, const double *wave, double *normal)
{
    Outline base, bent;
    outline_from_key(&base, key);
    outline_bend(&bent, &base, wave, KEY_WAVES, outline_back(&base));
    outline_normal_degrees(&bent, normal);
    if (key->count != bent.segments + 1)
        key->theta = NULL;
    key->count = bent.segments + 1;
    key->normal = normal;
}

static Status put(Assembly *assembly, const Constant *constant, int j, Error *error)
{
    int i = constant->kind == KIND_WAVE ? constant->term / KEY_WAVES : constant->term;
    OvoidKey *key = &assembly->constants.key[i];
    switch (constant->kind) {
    case KIND_KERNEL:
        return put_kernel_constant(assembly, constant, j, error);
    case KIND_RATIO:
        put_ratio(assembly, constant, assembly->value[j]);
        break;
    case KIND_ALPHA:
        key->alpha = assembly->value[j];
        break;
    case KIND_SHARPNESS:
        assembly->sharpness[i] = assembly->value[j];
        break;
    case KIND_FLATNESS: /* after every sharpness */
        assembly->flatness[i] = assembly->value[j];
        *key = (OvoidKey){key->alpha, PLAIN_KEY_ANGLES, NULL, assembly->normal[i]};
        return plain_key_normals(assembly->sharpness[i], assembly->flatness[i], assembly->normal[i],
                                 error);
    case KIND_WAVE:
        if (constant->term % KEY_WAVES == KEY_WAVES - 1)
            bend_key(key, &assembly->value[j + 1 - KEY_WAVES], assembly->normal[i]);
        break;
    }
    return STATUS_OK;
}

Status assemble(Assembly *assembly, const Unknowns *unknowns, const Survey *survey,
                ConstantValue *value, Error *error)
{
    assembly->constants = unknowns->plan->frame;
    for (int j = 0; j < unknowns->count; j++) {
        assembly->temperature[j] = unknowns->constant[j].at;
        assembly->value[j] = value(&unknowns->constant[j], survey);
        TRY(put(assembly, &unknowns->constant[j], j, error));
    }
    return follow_start(assembly, unknowns, &survey->temperatures, error);
}

/* Only a held value can make the constants invalid: a search never moves to such. */
Status assemble_result(Assembly *assembly, const Unknowns *unknowns, const Survey *survey,
                       Error *error)
{
    OvoidFault fault;
    if (assemble(assembly, unknowns, survey, constant_value, error) != STATUS_OK)
        return REFUSE(error, "--hold", 0, "%s", error->message);
    for (int j = unknowns->count; j < assembly->count; j++)
        assembly->value[j] = rounded(assembly->value[j], LIKE_DIGITS);
    if (ovoid_constants_check(&assembly->constants, &fault) != OVOID_OK)
        return REFUSE(error, "--hold", 0, "%s", fault.message);
    return STATUS_OK;
}
