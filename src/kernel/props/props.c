/* Reading PROPS: see docs/formats.md. Users store it, so a version's meaning never changes. */
#include "kernel/constants/describe.h"
#include "kernel/fault.h"
#include "kernel/math/scalar.h"

#define PROPS_HEADER 3 /* the marker, the version and the count */
#define PROPS_CURE " Write the card again with `ovoid card`."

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

/* One block of a card. */
typedef struct {
    OvoidTag tag;
    const char *name;
    int at; /* of its tag, from 1 */
    const double *values;
    int length;
} CardBlock;

static OvoidStatus check_length(const CardBlock *block, int least, int most, int step,
                                OvoidFault *fault)
{
    if (block->length < least || block->length > most || (block->length - least) % step)
        return OVOID_FAULT(OVOID_BAD_PROPS, fault,
                           "the %s block at PROPS(%d) has length %d, where %d to %d in steps of %d "
                           "was expected." PROPS_CURE,
                           block->name, block->at, block->length, least, most, step);
    return OVOID_OK;
}

static OvoidStatus read_whole(const CardBlock *block, int i, int low, int high, int *value,
                              OvoidFault *fault)
{
    if (!is_whole(block->values[i], low, high))
        return OVOID_FAULT(OVOID_BAD_PROPS, fault,
                           "the %s in PROPS(%d) is %g, where a whole number from %d to %d was "
                           "expected." PROPS_CURE,
                           block->name, block->at + 2 + i, block->values[i], low, high);
    *value = (int)block->values[i];
    return OVOID_OK;
}

static OvoidStatus read_switch(const CardBlock *block, int high, int *value, OvoidFault *fault)
{
    OVOID_TRY(check_length(block, 1, 1, 1, fault));
    return read_whole(block, 0, 1, high, value, fault);
}

static OvoidStatus read_constants(const CardBlock *block, OvoidConstants *constants,
                                  OvoidFault *fault)
{
    const OvoidBlockInfo *info = ovoid_block_info(block->tag);
    int width = info->width;
    OVOID_TRY(check_length(block, width, width * info->most_terms, width, fault));
    ovoid_constants_set_terms(constants, block->tag, block->length / width);
    for (int i = 0; i < block->length; i++)
        ovoid_constants_set(constants, block_constant(info, i % width), i / width,
                            block->values[i]);
    return OVOID_OK;
}

static OvoidStatus read_key(const CardBlock *block, OvoidKey *key, OvoidFault *fault)
{
    int columns = block->tag == OVOID_TAG_KEY ? 2 : 1;
    OVOID_TRY(check_length(block, 1 + 2 * columns, 1 + columns * OVOID_MAX_ANGLES, columns, fault));
    key->alpha = block->values[0];
    key->count = (block->length - 1) / columns;
    key->theta = columns == 2 ? block->values + 1 : NULL;
    key->normal = block->values + block->length - key->count;
    return OVOID_OK;
}

static OvoidStatus read_table(const CardBlock *block, OvoidTable *table, OvoidFault *fault)
{
    int width = 2;
    OVOID_TRY(check_length(block, 4, 2 + 3 * OVOID_MAX_ROWS, 1, fault));
    OVOID_TRY(read_whole(block, 0, 2, 3, &width, fault));
    OVOID_TRY(read_whole(block, 1, 0, 1, &table->extrapolates, fault));
    OVOID_TRY(check_length(block, 2 + width, 2 + width * OVOID_MAX_ROWS, width, fault));
    table->has_temperature = width == 3;
    table->count = (block->length - 2) / width;
    table->rows = block->values + 2;
    return OVOID_OK;
}

static OvoidStatus read_curve(const CardBlock *block, OvoidCurve *curve, OvoidFault *fault)
{
    int tag = 0, place = 0;
    OVOID_TRY(check_length(block, 4, 2 + 2 * OVOID_MAX_TEMPERATURES, 2, fault));
    OVOID_TRY(read_whole(block, 0, 1, OVOID_TAG_COUNT - 1, &tag, fault));
    const OvoidBlockInfo *info = ovoid_block_info((OvoidTag)tag);
    if (info->width == 0)
        return OVOID_FAULT(
            OVOID_BAD_PROPS, fault,
            "the %s at PROPS(%d) is for the %s block, which has no constants." PROPS_CURE,
            block->name, block->at, info->name);
    OVOID_TRY(read_whole(block, 1, 1, info->width * info->most_terms, &place, fault));
    curve->constant = block_constant(info, (place - 1) % info->width);
    curve->term = (place - 1) / info->width;
    curve->count = (block->length - 2) / 2;
    curve->temperature = block->values + 2;
    curve->value = curve->temperature + curve->count;
    return OVOID_OK;
}

static OvoidStatus read_block(const CardBlock *block, OvoidConstants *constants, OvoidFault *fault)
{
    int choice = 0;
    switch (block->tag) {
    case OVOID_TAG_KEY:
    case OVOID_TAG_EVEN_KEY:
        return read_key(block, &constants->key[constants->key_count++], fault);
    case OVOID_TAG_ORDER:
        return read_switch(block, 2, &constants->order, fault);
    case OVOID_TAG_PLANE:
        OVOID_TRY(read_switch(block, OVOID_PLANE_STRESS, &choice, fault));
        constants->explicit_plane = (OvoidPlane)choice;
        return OVOID_OK;
    case OVOID_TAG_TENSILE_CURVE:
    case OVOID_TAG_DISTORTION_IN_CURVE:
    case OVOID_TAG_LOGARITHMIC_RATIO:
        ovoid_constants_set_terms(constants, block->tag, 1);
        return read_switch(block, 1, &choice, fault);
    case OVOID_TAG_YIELD_TABLE:
        OVOID_TRY(read_table(block, &constants->yield_table, fault));
        constants->yield_stress = constants->yield_table.rows[0];
        return OVOID_OK;
    case OVOID_TAG_RATE_RATIO:
        constants->rate.law = OVOID_RATE_RATIO;
        return read_table(block, &constants->rate.ratio, fault);
    case OVOID_TAG_CURVE:
        return read_curve(block, &constants->curve[constants->curve_count++], fault);
    default:
        return read_constants(block, constants, fault);
    }
}

/* Blocks that count as one kind: a card has at most one law of rate, and one yield stress. */
static OvoidTag kind_of(OvoidTag tag)
{
    if (ovoid_block_info(tag)->law)
        return OVOID_TAG_RATE_POWER;
    return tag == OVOID_TAG_EVEN_KEY      ? OVOID_TAG_KEY
           : tag == OVOID_TAG_YIELD_TABLE ? OVOID_TAG_YIELD
                                          : tag;
}

/* `seen` counts the blocks of each kind so far. */
static OvoidStatus find_block(const double *props, int count, int at, int *seen, CardBlock *block,
                              OvoidFault *fault)
{
    if (!is_whole(props[at], 1, OVOID_TAG_COUNT - 1))
        return OVOID_FAULT(
            OVOID_BAD_PROPS, fault,
            "PROPS(%d) is %g, where a block's tag from 1 to %d was expected. Use the "
            "Ovoid that wrote the card, or write it again with `ovoid card`.",
            at + 1, props[at], OVOID_TAG_COUNT - 1);
    block->tag = (OvoidTag)(int)props[at];
    const OvoidBlockInfo *info = ovoid_block_info(block->tag);
    block->name = info->name;
    block->at = at + 1;
    if (at + 1 == count || props[at + 1] > count - at - 2)
        return OVOID_FAULT(OVOID_BAD_PROPS, fault,
                           "the %s block at PROPS(%d) runs past the last constant." PROPS_CURE,
                           block->name, block->at);
    if (!is_whole(props[at + 1], 0, count))
        return OVOID_FAULT(OVOID_BAD_PROPS, fault,
                           "the %s block at PROPS(%d) has length %g, which is no count." PROPS_CURE,
                           block->name, block->at, props[at + 1]);
    block->length = (int)props[at + 1];
    block->values = props + at + 2;
    int most = info->width > 0 ? 1 : info->most_terms;
    if (seen[kind_of(block->tag)]++ == most)
        return OVOID_FAULT(OVOID_BAD_PROPS, fault,
                           "the %s block at PROPS(%d) is one too many: a card holds at most %d of "
                           "its kind." PROPS_CURE,
                           block->name, block->at, most);
    return OVOID_OK;
}

/* A number that is changed by hand in its block, but not in its curve, would have no effect. */
static OvoidStatus check_first_values(const double *props, const OvoidConstants *constants,
                                      OvoidFault *fault)
{
    for (int i = 0; i < constants->curve_count; i++) {
        const OvoidCurve *curve = &constants->curve[i];
        double own = ovoid_constants_get(constants, curve->constant, curve->term);
        if (own != curve->value[0])
            return OVOID_FAULT(OVOID_BAD_PROPS, fault,
                               "%s is %.10g in its block, but its temperature curve starts with "
                               "%.10g in PROPS(%d). They must be equal." PROPS_CURE,
                               ovoid_constant_info(curve->constant)->name, own, curve->value[0],
                               (int)(curve->value - props) + 1);
    }
    return OVOID_OK;
}

OVOID_API OvoidStatus ovoid_props_decode(const double *props, int count, OvoidConstants *constants,
                                         OvoidFault *fault)
{
    OVOID_TRY(check_header(props, count, fault));
    memset(constants, 0, sizeof *constants);
    constants->order = 2;
    int seen[OVOID_TAG_COUNT] = {0};
    int at = PROPS_HEADER;
    while (at < count && !(at == count - 1 && props[at] == OVOID_TAG_PADDING)) {
        CardBlock block;
        OVOID_TRY(find_block(props, count, at, seen, &block, fault));
        OVOID_TRY(read_block(&block, constants, fault));
        at += 2 + block.length;
    }
    if (!seen[OVOID_TAG_ELASTIC] || !seen[OVOID_TAG_YIELD])
        return OVOID_FAULT(OVOID_BAD_PROPS, fault,
                           "the card lacks its elastic block or its yield stress." PROPS_CURE);
    if (seen[OVOID_TAG_DISTORTION] != (constants->key_count > 0))
        return OVOID_FAULT(OVOID_BAD_PROPS, fault,
                           "the card has a distortion block or keys, but not both." PROPS_CURE);
    OVOID_TRY(ovoid_constants_check(constants, fault));
    return check_first_values(props, constants, fault);
}
