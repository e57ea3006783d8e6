/* Each constant and each block of PROPS, described once. Checking, PROPS, material files, a card's
 * comments and the fit all follow from these two tables. */
#include "kernel/constants/describe.h"

#include "kernel/constants/values.h"
#include "kernel/math/scalar.h"

typedef struct {
    OvoidConstantInfo info;
    size_t in_values;
} ConstantEntry;

#define OF(tag, field, unit) OVOID_TAG_##tag, OVOID_FIELD_##field, OVOID_UNIT_##unit
#define VARIES(member) 1, offsetof(OvoidConstants, member)
#define FIXED(member) 0, offsetof(OvoidConstants, member)
#define IN_VALUES(member) offsetof(Values, member)
#define POSITIVE SMALLEST_CONSTANT, LARGEST_CONSTANT
#define NOT_NEGATIVE 0, LARGEST_CONSTANT
#define ANY_SIGN (-LARGEST_CONSTANT), LARGEST_CONSTANT
#define RATE_EXPONENT 0.1, 1000
#define HILL_RATIO 0.01, 100

/* In the order of OvoidConstant. */
static const ConstantEntry constant_entries[] = {
    {{"E", OF(ELASTIC, YOUNG, STRESS), POSITIVE, VARIES(young)}, IN_VALUES(young)},
    {{"nu", OF(ELASTIC, POISSON, NONE), -1 + 1e-9, 0.5 - 1e-9, VARIES(poisson)},
     IN_VALUES(poisson)},
    {{"yield_stress", OF(YIELD, YIELD_STRESS, STRESS), POSITIVE, VARIES(yield_stress)},
     IN_VALUES(yield_stress)},
    {{"Q", OF(VOCE, VOCE, STRESS), ANY_SIGN, VARIES(voce[0].q)}, IN_VALUES(voce[0].q)},
    {{"b", OF(VOCE, VOCE, PER_STRAIN), NOT_NEGATIVE, VARIES(voce[0].b)}, IN_VALUES(voce[0].b)},
    {{"H", OF(LINEAR, LINEAR_MODULUS, STRESS), NOT_NEGATIVE, VARIES(linear_modulus)},
     IN_VALUES(linear_modulus)},
    {{"C", OF(KINEMATIC, BACKSTRESS, STRESS), NOT_NEGATIVE, VARIES(backstress[0].c)},
     IN_VALUES(backstress[0].c)},
    {{"gamma", OF(KINEMATIC, BACKSTRESS, PER_STRAIN), NOT_NEGATIVE, VARIES(backstress[0].gamma)},
     IN_VALUES(backstress[0].gamma)},
    {{"C", OF(DISTORTION, DISTORTION, STRESS), POSITIVE, VARIES(distortion.c)},
     IN_VALUES(backstress[0].c)},
    {{"gamma", OF(DISTORTION, DISTORTION, PER_STRAIN), POSITIVE, VARIES(distortion.gamma)},
     IN_VALUES(backstress[0].gamma)},
    {{"K", OF(POWER, POWER, STRESS), NOT_NEGATIVE, VARIES(power[0].k)}, IN_VALUES(power[0].k)},
    {{"n", OF(POWER, POWER, NONE), 0.001, 4, VARIES(power[0].n)}, IN_VALUES(power[0].n)},
    {{"offset", OF(POWER, POWER, STRAIN), 0, 100, VARIES(power[0].offset)},
     IN_VALUES(power[0].offset)},
    {{"from", OF(MELTING, MELTING, TEMPERATURE), ANY_SIGN, FIXED(melting.from)}, 0},
    {{"at", OF(MELTING, MELTING, TEMPERATURE), ANY_SIGN, FIXED(melting.at)}, 0},
    {{"m", OF(MELTING, MELTING, NONE), 0.01, 100, FIXED(melting.m)}, 0},
    {{"drop", OF(DROP, DROP, NONE), 0, 0.9, VARIES(drop)}, IN_VALUES(drop)},
    {{"b", OF(DROP, DROP, PER_STRAIN), NOT_NEGATIVE, VARIES(drop_b)}, IN_VALUES(drop_b)},
    {{"D", OF(RATE_POWER, RATE, PER_TIME), POSITIVE, VARIES(rate.d)}, IN_VALUES(rate[0])},
    {{"n", OF(RATE_POWER, RATE, NONE), RATE_EXPONENT, VARIES(rate.n)}, IN_VALUES(rate[1])},
    {{"C", OF(RATE_JOHNSON_COOK, RATE, NONE), 0, 1000, VARIES(rate.c)}, IN_VALUES(rate[0])},
    {{"reference", OF(RATE_JOHNSON_COOK, RATE, PER_TIME), POSITIVE, VARIES(rate.reference)},
     IN_VALUES(rate[1])},
    {{"K", OF(RATE_NORTON, RATE, VISCOUS), NOT_NEGATIVE, VARIES(rate.k)}, IN_VALUES(rate[0])},
    {{"n", OF(RATE_NORTON, RATE, NONE), RATE_EXPONENT, VARIES(rate.n)}, IN_VALUES(rate[1])},
    {{"R11", OF(ANISOTROPY, ANISOTROPY, NONE), HILL_RATIO, FIXED(ratios[0])}, 0},
    {{"R22", OF(ANISOTROPY, ANISOTROPY, NONE), HILL_RATIO, FIXED(ratios[1])}, 0},
    {{"R33", OF(ANISOTROPY, ANISOTROPY, NONE), HILL_RATIO, FIXED(ratios[2])}, 0},
    {{"R12", OF(ANISOTROPY, ANISOTROPY, NONE), HILL_RATIO, FIXED(ratios[3])}, 0},
    {{"R13", OF(ANISOTROPY, ANISOTROPY, NONE), HILL_RATIO, FIXED(ratios[4])}, 0},
    {{"R23", OF(ANISOTROPY, ANISOTROPY, NONE), HILL_RATIO, FIXED(ratios[5])}, 0},
    {{"anneal", OF(ANNEAL, ANNEAL, TEMPERATURE), ANY_SIGN, FIXED(anneal_temperature)}, 0},
    {{"heat_fraction", OF(HEAT_FRACTION, HEAT_FRACTION, NONE), 0, 1, FIXED(heat_fraction)}, 0},
    {{"density", OF(ADIABATIC, ADIABATIC, DENSITY), POSITIVE, FIXED(density)}, 0},
    {{"specific_heat", OF(ADIABATIC, ADIABATIC, SPECIFIC_HEAT), POSITIVE, VARIES(specific_heat)},
     IN_VALUES(specific_heat)},
};

/* What says how many terms of a block a material has. */
typedef enum {
    PRESENT_ALWAYS,
    PRESENT_UNLESS_TABLE,
    PRESENT_WITH_KEYS,
    PRESENT_IF_NOT_ZERO,
    PRESENT_BY_COUNT,  /* `detail` is the offset of the count */
    PRESENT_BY_SWITCH, /* or of the switch */
    PRESENT_BY_LAW,    /* or is the law */
    PRESENT_OTHERWISE  /* it holds no constants */
} Presence;

typedef struct {
    OvoidBlockInfo info;
    Presence presence;
    size_t detail;
} BlockEntry;

#define COUNTED(member) PRESENT_BY_COUNT, offsetof(OvoidConstants, member)
#define SWITCHED(member) PRESENT_BY_SWITCH, offsetof(OvoidConstants, member)
#define NO_CONSTANTS(most) OVOID_CONSTANT_COUNT, 0, most

/* In the order of OvoidTag. */
static const BlockEntry block_entries[] = {
    {{"padding", "", NULL, NO_CONSTANTS(1)}, PRESENT_OTHERWISE, 0},
    {{"elastic", "elastic", NULL, OVOID_YOUNG, 2, 1}, PRESENT_ALWAYS, 0},
    {{"yield stress", "yield_stress", NULL, OVOID_YIELD_STRESS, 1, 1}, PRESENT_UNLESS_TABLE, 0},
    {{"Voce term", "isotropic", NULL, OVOID_VOCE_Q, 2, OVOID_MAX_VOCE_TERMS}, COUNTED(voce_count)},
    {{"linear hardening", "isotropic", NULL, OVOID_LINEAR_MODULUS, 1, 1}, PRESENT_IF_NOT_ZERO, 0},
    {{"backstress", "kinematic", NULL, OVOID_BACKSTRESS_C, 2, OVOID_MAX_BACKSTRESSES},
     COUNTED(backstress_count)},
    {{"distortion", "distortion", NULL, OVOID_DISTORTION_C, 2, 1}, PRESENT_WITH_KEYS, 0},
    {{"key", "distortion", NULL, NO_CONSTANTS(OVOID_MAX_KEYS)}, PRESENT_OTHERWISE, 0},
    {{"even key", "distortion", NULL, NO_CONSTANTS(OVOID_MAX_KEYS)}, PRESENT_OTHERWISE, 0},
    {{"order", "order", NULL, NO_CONSTANTS(1)}, PRESENT_OTHERWISE, 0},
    {{"plane", "", NULL, NO_CONSTANTS(1)}, PRESENT_OTHERWISE, 0},
    {{"yield table", "yield_stress", NULL, NO_CONSTANTS(1)}, PRESENT_OTHERWISE, 0},
    {{"power term", "isotropic", NULL, OVOID_POWER_K, 3, OVOID_MAX_POWER_TERMS},
     COUNTED(power_count)},
    {{"tensile curve", "tensile_curve", NULL, NO_CONSTANTS(1)}, SWITCHED(tensile_curve)},
    {{"melting", "melting", NULL, OVOID_MELTING_FROM, 3, 1}, PRESENT_IF_NOT_ZERO, 0},
    {{"falling modulus", "elastic", NULL, OVOID_DROP, 2, 1}, PRESENT_IF_NOT_ZERO, 0},
    {{"power law of rate", "rate", "power", OVOID_RATE_POWER_D, 2, 1},
     PRESENT_BY_LAW,
     OVOID_RATE_POWER},
    {{"Johnson-Cook law of rate", "rate", "johnson-cook", OVOID_RATE_JOHNSON_COOK_C, 2, 1},
     PRESENT_BY_LAW,
     OVOID_RATE_JOHNSON_COOK},
    {{"table of yield ratios", "rate", "ratio", NO_CONSTANTS(1)}, PRESENT_BY_LAW, OVOID_RATE_RATIO},
    {{"Norton law of rate", "rate", "norton", OVOID_RATE_NORTON_K, 2, 1},
     PRESENT_BY_LAW,
     OVOID_RATE_NORTON},
    {{"anisotropy", "anisotropy", NULL, OVOID_RATIO_11, 6, 1}, PRESENT_IF_NOT_ZERO, 0},
    {{"annealing", "anneal", NULL, OVOID_ANNEAL_TEMPERATURE, 1, 1}, SWITCHED(anneals)},
    {{"heat fraction", "heat_fraction", NULL, OVOID_HEAT_FRACTION, 1, 1}, PRESENT_IF_NOT_ZERO, 0},
    {{"temperature curve", "", NULL, NO_CONSTANTS(OVOID_MAX_CURVES)}, PRESENT_OTHERWISE, 0},
    {{"distortion in the tensile curve", "tensile_curve", NULL, NO_CONSTANTS(1)},
     SWITCHED(distortion_in_curve)},
    {{"adiabatic heating", "adiabatic", NULL, OVOID_DENSITY, 2, 1}, PRESENT_IF_NOT_ZERO, 0},
    {{"logarithmic ratios", "", NULL, NO_CONSTANTS(1)}, SWITCHED(logarithmic_ratio)},
};

/* A constant or a tag without its entry does not compile. */
typedef char EveryConstantIsDescribed
    [sizeof constant_entries == OVOID_CONSTANT_COUNT * sizeof(ConstantEntry) ? 1 : -1];
typedef char
    EveryTagIsDescribed[sizeof block_entries == OVOID_TAG_COUNT * sizeof(BlockEntry) ? 1 : -1];

OVOID_API const OvoidConstantInfo *ovoid_constant_info(OvoidConstant constant)
{
    return &constant_entries[constant].info;
}

OVOID_API const OvoidBlockInfo *ovoid_block_info(OvoidTag tag)
{
    return &block_entries[tag].info;
}

/* The terms of a block follow one another, in OvoidConstants as in Values. */
static size_t term_offset(OvoidConstant constant, int term)
{
    return (size_t)(term * ovoid_block_info(ovoid_constant_info(constant)->tag)->width) *
           sizeof(double);
}

OVOID_API double ovoid_constants_get(const OvoidConstants *constants, OvoidConstant constant,
                                     int term)
{
    double value;
    size_t offset = ovoid_constant_info(constant)->offset + term_offset(constant, term);
    memcpy(&value, (const char *)constants + offset, sizeof value);
    return value;
}

OVOID_API void ovoid_constants_set(OvoidConstants *constants, OvoidConstant constant, int term,
                                   double value)
{
    size_t offset = ovoid_constant_info(constant)->offset + term_offset(constant, term);
    memcpy((char *)constants + offset, &value, sizeof value);
}

OVOID_API int ovoid_values_index(const OvoidConstants *constants, OvoidConstant constant, int term)
{
    term += ovoid_constant_info(constant)->tag == OVOID_TAG_KINEMATIC && constants->key_count > 0;
    return (int)((constant_entries[constant].in_values + term_offset(constant, term)) /
                 sizeof(double));
}

OVOID_API const OvoidCurve *ovoid_constants_curve(const OvoidConstants *constants,
                                                  OvoidConstant constant, int term)
{
    for (int i = 0; i < constants->curve_count; i++)
        if (constants->curve[i].constant == constant && constants->curve[i].term == term)
            return &constants->curve[i];
    return NULL;
}

/* By the bits, as the constants may not have been checked yet. */
static int block_is_not_zero(const OvoidConstants *constants, const OvoidBlockInfo *block)
{
    for (int i = 0; i < block->width; i++) {
        double value = ovoid_constants_get(constants, block_constant(block, i), 0);
        if (bits_of(&value) << 1 || ovoid_constants_curve(constants, block_constant(block, i), 0))
            return 1;
    }
    return 0;
}

OVOID_API int ovoid_constants_terms(const OvoidConstants *constants, OvoidTag tag)
{
    const BlockEntry *entry = &block_entries[tag];
    int stored = 0;
    switch (entry->presence) {
    case PRESENT_ALWAYS:
        return 1;
    case PRESENT_UNLESS_TABLE:
        return constants->yield_table.count == 0;
    case PRESENT_WITH_KEYS:
        return constants->key_count > 0;
    case PRESENT_IF_NOT_ZERO:
        return block_is_not_zero(constants, &entry->info);
    case PRESENT_BY_COUNT:
    case PRESENT_BY_SWITCH:
        memcpy(&stored, (const char *)constants + entry->detail, sizeof stored);
        return entry->presence == PRESENT_BY_COUNT ? stored : stored != 0;
    case PRESENT_BY_LAW:
        return constants->rate.law == (OvoidRateLaw)entry->detail;
    case PRESENT_OTHERWISE:
        break;
    }
    return 0;
}

OVOID_API void ovoid_constants_set_terms(OvoidConstants *constants, OvoidTag tag, int terms)
{
    const BlockEntry *entry = &block_entries[tag];
    if (entry->presence == PRESENT_BY_COUNT || entry->presence == PRESENT_BY_SWITCH)
        memcpy((char *)constants + entry->detail, &terms, sizeof terms);
    else if (entry->presence == PRESENT_BY_LAW && terms > 0)
        constants->rate.law = (OvoidRateLaw)entry->detail;
    else if (entry->presence == PRESENT_BY_LAW && ovoid_constants_terms(constants, tag))
        constants->rate.law = OVOID_RATE_NONE;
}
