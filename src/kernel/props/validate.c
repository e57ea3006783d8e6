/* What makes a set of constants valid. The ranges are those of describe.c. */
#include "kernel/props/validate.h"

#include "kernel/constants/describe.h"
#include "kernel/laws/hill.h"

#include <stdio.h>

#define LEAST_HILL_STIFFNESS 1e-4 /* of the largest */

static OvoidStatus check_count(int count, int most, const char *what, OvoidField field,
                               OvoidFault *fault)
{
    if (count < 0 || count > most)
        return OVOID_BAD_FIELD(fault, field, 0, "there are %d %s. Use at most %d.", count, what,
                               most);
    return OVOID_OK;
}

/* As in "E", "gamma of backstress 2" or "C of the distortion". */
typedef struct {
    char text[64];
} Subject;

static Subject subject_of(OvoidConstant constant, int term)
{
    const OvoidConstantInfo *info = ovoid_constant_info(constant);
    const OvoidBlockInfo *block = ovoid_block_info(info->tag);
    Subject subject;
    if (block->most_terms > 1)
        snprintf(subject.text, sizeof subject.text, "%s of %s %d", info->name, block->name,
                 term + 1);
    else if (info->tag == OVOID_TAG_YIELD)
        snprintf(subject.text, sizeof subject.text, "the %s", block->name);
    else if (block->width == 1 || info->tag == OVOID_TAG_ELASTIC)
        snprintf(subject.text, sizeof subject.text, "%s", info->name);
    else
        snprintf(subject.text, sizeof subject.text, "%s of the %s", info->name, block->name);
    return subject;
}

/* `temperature` is that of a curve's point, or NULL. */
static OvoidStatus check_value(OvoidConstant constant, int term, double value,
                               const double *temperature, OvoidFault *fault)
{
    const OvoidConstantInfo *info = ovoid_constant_info(constant);
    if (in_range(value, info->low, info->high))
        return OVOID_OK;
    char where[48] = "";
    if (temperature)
        snprintf(where, sizeof where, " at temperature %g", *temperature);
    return OVOID_BAD_FIELD(
        fault, info->field, term, "%s is %g%s. It must %s %g %s %g%s.",
        subject_of(constant, term).text, value, where,
        constant == OVOID_POISSON        ? "lie above"
        : info->low == SMALLEST_CONSTANT ? "be positive, from"
                                         : "be from",
        info->low, constant == OVOID_POISSON ? "and below" : "to", info->high,
        constant == OVOID_LINEAR_MODULUS ? ": for softening, use a term with a negative Q" : "");
}

static OvoidStatus check_curve(const OvoidConstants *constants, const OvoidCurve *curve,
                               OvoidFault *fault)
{
    if ((unsigned)curve->constant >= (unsigned)OVOID_CONSTANT_COUNT)
        return OVOID_BAD_FIELD(fault, OVOID_FIELD_NONE, 0,
                               "a temperature curve names no constant. Give it an OvoidConstant.");
    const OvoidConstantInfo *info = ovoid_constant_info(curve->constant);
    if (curve->term < 0 || curve->term >= ovoid_constants_terms(constants, info->tag))
        return OVOID_BAD_FIELD(fault, info->field, 0,
                               "a temperature curve is for %s of a %s that the material does not "
                               "have. Remove the curve.",
                               info->name, ovoid_block_info(info->tag)->name);
    Subject subject = subject_of(curve->constant, curve->term);
    if (!info->may_vary || ovoid_constants_curve(constants, curve->constant, curve->term) != curve)
        return OVOID_BAD_FIELD(fault, info->field, curve->term,
                               info->may_vary
                                   ? "%s has two temperature curves. Keep one."
                                   : "%s cannot depend on temperature. Give it as one number.",
                               subject.text);
    if (curve->count < 1 || curve->count > OVOID_MAX_TEMPERATURES || !curve->temperature ||
        !curve->value)
        return OVOID_BAD_FIELD(fault, info->field, curve->term,
                               "%s is given at %d temperatures. Give it at 1 to %d.", subject.text,
                               curve->count, OVOID_MAX_TEMPERATURES);
    for (int i = 0; i < curve->count; i++) {
        const double *at = curve->temperature + i;
        if (!in_range(*at, -LARGEST_CONSTANT, LARGEST_CONSTANT) ||
            (i > 0 && *at - at[-1] < SMALLEST_CONSTANT))
            return OVOID_BAD_FIELD(
                fault, info->field, curve->term,
                "%s has temperature %.10g as its point %d. The temperatures must "
                "be finite, and rise.",
                subject.text, *at, i + 1);
        OVOID_TRY(check_value(curve->constant, curve->term, curve->value[i], at, fault));
    }
    return OVOID_OK;
}

static OvoidStatus check_block_values(const OvoidConstants *constants, OvoidTag tag,
                                      OvoidFault *fault)
{
    const OvoidBlockInfo *block = ovoid_block_info(tag);
    int terms = ovoid_constants_terms(constants, tag);
    if (terms < 0 || terms > block->most_terms)
        return OVOID_BAD_FIELD(fault, ovoid_constant_info(block->first)->field, 0,
                               "there are %d entries of the kind '%s'. Use at most %d.", terms,
                               block->name, block->most_terms);
    for (int term = 0; term < terms; term++)
        for (int i = 0; i < block->width; i++) {
            OvoidConstant constant = block_constant(block, i);
            if (!ovoid_constants_curve(constants, constant, term))
                OVOID_TRY(check_value(constant, term,
                                      ovoid_constants_get(constants, constant, term), NULL, fault));
        }
    return OVOID_OK;
}

static OvoidStatus check_anisotropy(const double ratios[6], OvoidFault *fault)
{
    Hill hill;
    ovoid_hill_prepare(&hill, ratios);
    double first = component(hill.stiffness, 0), second = component(hill.stiffness, 1);
    if (lesser(first, second) < LEAST_HILL_STIFFNESS * greater(first, second))
        return OVOID_BAD_FIELD(fault, OVOID_FIELD_ANISOTROPY, 0,
                               "R11 = %g, R22 = %g and R33 = %g give no closed yield surface: some "
                               "stress would never yield. Each of 1/R11, 1/R22 and 1/R33 must be "
                               "less than the sum of the other two.",
                               ratios[0], ratios[1], ratios[2]);
    return OVOID_OK;
}

static OvoidStatus check_switches(const OvoidConstants *constants, OvoidFault *fault)
{
    if (constants->order < 0 || constants->order > 2)
        return OVOID_BAD_FIELD(fault, OVOID_FIELD_ORDER, 0, "the order is %d. It must be 1 or 2.",
                               constants->order);
    if ((unsigned)constants->explicit_plane > (unsigned)OVOID_PLANE_STRESS)
        return OVOID_BAD_FIELD(fault, OVOID_FIELD_PLANE, 0,
                               "explicit_plane is %d. It must be 0, 1 for plane strain or 2 for "
                               "plane stress.",
                               (int)constants->explicit_plane);
    if ((unsigned)constants->rate.law > (unsigned)OVOID_RATE_NORTON)
        return OVOID_BAD_FIELD(fault, OVOID_FIELD_RATE, 0,
                               "the law of rate is %d. It must be an OvoidRateLaw.",
                               (int)constants->rate.law);
    return OVOID_OK;
}

OVOID_API OvoidStatus ovoid_constants_check(const OvoidConstants *constants, OvoidFault *fault)
{
    OVOID_TRY(check_switches(constants, fault));
    OVOID_TRY(check_count(constants->curve_count, OVOID_MAX_CURVES,
                          "constants that depend on temperature", OVOID_FIELD_NONE, fault));
    OVOID_TRY(
        check_count(constants->key_count, OVOID_MAX_KEYS, "keys", OVOID_FIELD_DISTORTION, fault));
    for (int tag = 0; tag < OVOID_TAG_COUNT; tag++)
        if (ovoid_block_info((OvoidTag)tag)->width > 0)
            OVOID_TRY(check_block_values(constants, (OvoidTag)tag, fault));
    for (int i = 0; i < constants->curve_count; i++)
        OVOID_TRY(check_curve(constants, &constants->curve[i], fault));
    const OvoidMelting *melting = &constants->melting;
    if (melting->m != 0 && melting->at - melting->from < SMALLEST_CONSTANT)
        return OVOID_BAD_FIELD(fault, OVOID_FIELD_MELTING, 0,
                               "the material melts at %g, and softens from %g. It must melt at the "
                               "higher temperature.",
                               melting->at, melting->from);
    if (constants->density != 0 && constants->heat_fraction == 0)
        return OVOID_BAD_FIELD(fault, OVOID_FIELD_ADIABATIC, 0,
                               "the material is adiabatic, but none of its work becomes heat. Give "
                               "it a heat_fraction, such as 0.9.");
    OVOID_TRY(check_anisotropy(constants->ratios, fault));
    OVOID_TRY(ovoid_check_keys(constants, fault));
    OVOID_TRY(ovoid_check_tables(constants, fault));
    return ovoid_check_size(constants, fault);
}
