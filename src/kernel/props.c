/* The layout of PROPS: see docs/formats.md. Users store it, so a version's meaning never changes.
 */
#include "fault.h"
#include "scalar.h"

#define PROPS_HEADER 3 /* the marker, the version and the count */
#define PROPS_CURE " Write the card again with `ovoid card`."

/* ---- Encoding ---- */

typedef struct {
    double *props; /* NULL to count only */
    int count;
} PropsWriter;

static void put_value(PropsWriter *writer, double value)
{
    if (writer->props)
        writer->props[writer->count] = value;
    writer->count++;
}

static void put_pair(PropsWriter *writer, double first, double second)
{
    put_value(writer, first);
    put_value(writer, second);
}

static void put_single_block(PropsWriter *writer, OvoidTag tag, double value)
{
    put_pair(writer, tag, 1);
    put_value(writer, value);
}

static int has_even_steps(const OvoidKey *key)
{
    OvoidKey even = *key;
    even.theta = NULL;
    for (int j = 0; j < key->count; j++)
        if (ovoid_key_theta(key, j) != ovoid_key_theta(&even, j))
            return 0;
    return 1;
}

static void put_key(PropsWriter *writer, const OvoidKey *key)
{
    int thetas = has_even_steps(key) ? 0 : key->count;
    put_pair(writer, thetas ? OVOID_TAG_KEY : OVOID_TAG_EVEN_KEY, 1 + thetas + key->count);
    put_value(writer, key->alpha);
    for (int j = 0; j < thetas; j++)
        put_value(writer, ovoid_key_theta(key, j));
    for (int j = 0; j < key->count; j++)
        put_value(writer, key->normal[j]);
}

static void put_hardening(PropsWriter *writer, const OvoidConstants *constants)
{
    if (constants->voce_count)
        put_pair(writer, OVOID_TAG_VOCE, 2 * constants->voce_count);
    for (int j = 0; j < constants->voce_count; j++)
        put_pair(writer, constants->voce[j].q, constants->voce[j].b);
    if (constants->linear_modulus != 0)
        put_single_block(writer, OVOID_TAG_LINEAR, constants->linear_modulus);
    if (constants->backstress_count)
        put_pair(writer, OVOID_TAG_KINEMATIC, 2 * constants->backstress_count);
    for (int i = 0; i < constants->backstress_count; i++)
        put_pair(writer, constants->backstress[i].c, constants->backstress[i].gamma);
    if (constants->key_count) {
        put_pair(writer, OVOID_TAG_DISTORTION, 2);
        put_pair(writer, constants->distortion.c, constants->distortion.gamma);
    }
    for (int i = 0; i < constants->key_count; i++)
        put_key(writer, &constants->key[i]);
}

static int put_card(const OvoidConstants *constants, double *props, int count)
{
    PropsWriter writer = {props, 0};
    put_pair(&writer, OVOID_PROPS_MARKER, OVOID_PROPS_VERSION);
    put_value(&writer, count);
    put_pair(&writer, OVOID_TAG_ELASTIC, 2);
    put_pair(&writer, constants->young, constants->poisson);
    put_single_block(&writer, OVOID_TAG_YIELD, constants->yield_stress);
    put_hardening(&writer, constants);
    if (constants->order == 1)
        put_single_block(&writer, OVOID_TAG_ORDER, 1);
    if (constants->explicit_plane != OVOID_PLANE_UNSTATED)
        put_single_block(&writer, OVOID_TAG_PLANE, constants->explicit_plane);
    /* After a full last line of 8, CalculiX wants one more line than Abaqus does. */
    if (writer.count % 8 == 0)
        put_value(&writer, OVOID_TAG_PADDING);
    return writer.count;
}

OVOID_API int ovoid_props_encode(const OvoidConstants *constants, double *props, int capacity)
{
    int count = put_card(constants, NULL, 0);
    if (count <= capacity)
        put_card(constants, props, count);
    return count;
}

/* ---- Decoding ---- */

/* A block's length runs from `least` to `most`, in steps of `step`. */
typedef struct {
    const char *name;
    int least, most, step, repeats;
} BlockRule;

static const BlockRule block_rules[] = {
    {"padding", 0, 0, 1, 0},
    {"elastic", 2, 2, 1, 1},
    {"yield stress", 1, 1, 1, 1},
    {"Voce", 2, 2 * OVOID_MAX_VOCE_TERMS, 2, 1},
    {"linear hardening", 1, 1, 1, 1},
    {"kinematic", 2, 2 * OVOID_MAX_BACKSTRESSES, 2, 1},
    {"distortion", 2, 2, 1, 1},
    {"key", 5, 1 + 2 * OVOID_MAX_ANGLES, 2, OVOID_MAX_KEYS},
    {"even key", 3, 1 + OVOID_MAX_ANGLES, 1, OVOID_MAX_KEYS},
    {"order", 1, 1, 1, 1},
    {"plane", 1, 1, 1, 1},
};

#define LAST_TAG OVOID_TAG_PLANE

static int is_whole(double value, int low, int high)
{
    return value >= low && value <= high && value == floor(value);
}

static OvoidStatus check_header(const double *props, int count, OvoidFault *fault)
{
    if (count < PROPS_HEADER || !all_moderate(props, 1) || props[0] != OVOID_PROPS_MARKER)
        return OVOID_FAULT(OVOID_BAD_PROPS, fault,
                           "these %d constants are not an Ovoid card, which starts with %d, its "
                           "version and its count." PROPS_CURE,
                           count, OVOID_PROPS_MARKER);
    for (int i = 1; i < count; i++)
        if (!all_moderate(props + i, 1))
            return OVOID_FAULT(
                OVOID_BAD_PROPS, fault,
                "PROPS(%d) is %g, where a finite number below 1e30 was expected." PROPS_CURE, i + 1,
                props[i]);
    if (props[1] != OVOID_PROPS_VERSION)
        return OVOID_FAULT(OVOID_BAD_PROPS, fault,
                           "PROPS(2) says that the card has version %g, and this Ovoid reads "
                           "version %d. Use the Ovoid that wrote the card, or a later one.",
                           props[1], OVOID_PROPS_VERSION);
    if (props[2] != count)
        return OVOID_FAULT(OVOID_BAD_PROPS, fault,
                           "NPROPS is %d, but PROPS(3) says that the card has %.10g constants. Set "
                           "CONSTANTS=%.10g and give them all, 8 a line.",
                           count, props[2], props[2]);
    return OVOID_OK;
}

/* `seen` counts the blocks of each tag so far. */
static OvoidStatus check_block(const double *props, int count, int at, const int *seen,
                               OvoidFault *fault)
{
    if (!is_whole(props[at], 1, LAST_TAG))
        return OVOID_FAULT(
            OVOID_BAD_PROPS, fault,
            "PROPS(%d) is %g, where a block's tag from 1 to %d was expected. Use the "
            "Ovoid that wrote the card, or write it again with `ovoid card`.",
            at + 1, props[at], LAST_TAG);
    int tag = (int)props[at];
    const BlockRule *rule = &block_rules[tag];
    if (at + 1 == count || props[at + 1] > count - at - 2)
        return OVOID_FAULT(OVOID_BAD_PROPS, fault,
                           "the %s block at PROPS(%d) runs past the last constant." PROPS_CURE,
                           rule->name, at + 1);
    double length = props[at + 1];
    if (!is_whole(length, rule->least, rule->most) || ((int)length - rule->least) % rule->step)
        return OVOID_FAULT(OVOID_BAD_PROPS, fault,
                           "the %s block at PROPS(%d) has length %g, where %d to %d in steps of %d "
                           "was expected." PROPS_CURE,
                           rule->name, at + 1, length, rule->least, rule->most, rule->step);
    int is_key = tag == OVOID_TAG_KEY || tag == OVOID_TAG_EVEN_KEY;
    if ((is_key ? seen[OVOID_TAG_KEY] + seen[OVOID_TAG_EVEN_KEY] : seen[tag]) == rule->repeats)
        return OVOID_FAULT(
            OVOID_BAD_PROPS, fault,
            "the %s block at PROPS(%d) is one too many: a card holds at most %d." PROPS_CURE,
            rule->name, at + 1, rule->repeats);
    if ((tag == OVOID_TAG_ORDER || tag == OVOID_TAG_PLANE) && !is_whole(props[at + 2], 1, 2))
        return OVOID_FAULT(OVOID_BAD_PROPS, fault, "the %s in PROPS(%d) is %g. It must be 1 or 2.",
                           rule->name, at + 3, props[at + 2]);
    return OVOID_OK;
}

static OvoidKey read_key(const double *values, int length, int has_theta)
{
    OvoidKey key;
    key.alpha = values[0];
    key.count = has_theta ? (length - 1) / 2 : length - 1;
    key.theta = has_theta ? values + 1 : NULL;
    key.normal = values + length - key.count;
    return key;
}

static void read_block(int tag, const double *values, int length, OvoidConstants *constants)
{
    switch (tag) {
    case OVOID_TAG_ELASTIC:
        constants->young = values[0];
        constants->poisson = values[1];
        break;
    case OVOID_TAG_YIELD:
        constants->yield_stress = values[0];
        break;
    case OVOID_TAG_VOCE:
        constants->voce_count = length / 2;
        memcpy(constants->voce, values, (size_t)length * sizeof *values);
        break;
    case OVOID_TAG_LINEAR:
        constants->linear_modulus = values[0];
        break;
    case OVOID_TAG_KINEMATIC:
        constants->backstress_count = length / 2;
        memcpy(constants->backstress, values, (size_t)length * sizeof *values);
        break;
    case OVOID_TAG_DISTORTION:
        constants->distortion.c = values[0];
        constants->distortion.gamma = values[1];
        break;
    case OVOID_TAG_ORDER:
        constants->order = (int)values[0];
        break;
    case OVOID_TAG_PLANE:
        constants->explicit_plane = values[0] == 1 ? OVOID_PLANE_STRAIN : OVOID_PLANE_STRESS;
        break;
    default:
        constants->key[constants->key_count++] = read_key(values, length, tag == OVOID_TAG_KEY);
    }
}

OVOID_API OvoidStatus ovoid_props_decode(const double *props, int count, OvoidConstants *constants,
                                         OvoidFault *fault)
{
    OVOID_TRY(check_header(props, count, fault));
    memset(constants, 0, sizeof *constants);
    constants->order = 2;
    int seen[LAST_TAG + 1] = {0};
    int at = PROPS_HEADER;
    while (at < count && !(at == count - 1 && props[at] == OVOID_TAG_PADDING)) {
        OVOID_TRY(check_block(props, count, at, seen, fault));
        int tag = (int)props[at], length = (int)props[at + 1];
        read_block(tag, props + at + 2, length, constants);
        seen[tag]++;
        at += 2 + length;
    }
    if (!seen[OVOID_TAG_ELASTIC] || !seen[OVOID_TAG_YIELD])
        return OVOID_FAULT(OVOID_BAD_PROPS, fault,
                           "the card lacks its elastic block or its yield stress." PROPS_CURE);
    if (seen[OVOID_TAG_DISTORTION] != (constants->key_count > 0))
        return OVOID_FAULT(OVOID_BAD_PROPS, fault,
                           "the card has a distortion block or keys, but not both." PROPS_CURE);
    return ovoid_constants_check(constants, fault);
}
