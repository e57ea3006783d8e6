/* Writing PROPS: see docs/formats.md. Users store it, so a version's meaning never changes. */
#include "kernel/constants/describe.h"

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

static void put_values(PropsWriter *writer, const double *values, int count)
{
    for (int i = 0; i < count; i++)
        put_value(writer, values[i]);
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
    put_values(writer, key->normal, key->count);
}

/* A constant that has a curve is written as the curve's first value. */
static void put_constants(PropsWriter *writer, const OvoidConstants *constants, OvoidTag tag)
{
    const OvoidBlockInfo *block = ovoid_block_info(tag);
    int terms = ovoid_constants_terms(constants, tag);
    if (terms > 0)
        put_pair(writer, tag, terms * block->width);
    for (int term = 0; term < terms; term++)
        for (int i = 0; i < block->width; i++) {
            OvoidConstant constant = block_constant(block, i);
            const OvoidCurve *curve = ovoid_constants_curve(constants, constant, term);
            put_value(writer,
                      curve ? curve->value[0] : ovoid_constants_get(constants, constant, term));
        }
}

static void put_table(PropsWriter *writer, OvoidTag tag, const OvoidTable *table)
{
    put_pair(writer, tag, 2 + table_width(table) * table->count);
    put_pair(writer, table_width(table), table->extrapolates != 0);
    put_values(writer, table->rows, table_width(table) * table->count);
}

static void put_curve(PropsWriter *writer, const OvoidCurve *curve)
{
    OvoidTag tag = ovoid_constant_info(curve->constant)->tag;
    const OvoidBlockInfo *block = ovoid_block_info(tag);
    put_pair(writer, OVOID_TAG_CURVE, 2 + 2 * curve->count);
    put_pair(writer, tag,
             curve->term * block->width + ((int)curve->constant - (int)block->first) + 1);
    put_values(writer, curve->temperature, curve->count);
    put_values(writer, curve->value, curve->count);
}

/* The blocks that hold something else than constants. */
static void put_other(PropsWriter *writer, const OvoidConstants *constants, OvoidTag tag)
{
    for (int i = 0; tag == OVOID_TAG_KEY && i < constants->key_count; i++)
        put_key(writer, &constants->key[i]);
    if (tag == OVOID_TAG_ORDER && constants->order == 1)
        put_single_block(writer, tag, 1);
    if (tag == OVOID_TAG_PLANE && constants->explicit_plane != OVOID_PLANE_UNSTATED)
        put_single_block(writer, tag, constants->explicit_plane);
    if (tag == OVOID_TAG_RATE_RATIO && constants->rate.law == OVOID_RATE_RATIO)
        put_table(writer, tag, &constants->rate.ratio);
    /* A switch that another overrules, or that has nothing to act on, is left out. */
    if ((tag == OVOID_TAG_TENSILE_CURVE && constants->tensile_curve) ||
        (tag == OVOID_TAG_DISTORTION_IN_CURVE && !constants->tensile_curve &&
         ovoid_constants_in_curve(constants)) ||
        (tag == OVOID_TAG_LOGARITHMIC_RATIO && constants->logarithmic_ratio &&
         constants->rate.law == OVOID_RATE_RATIO))
        put_single_block(writer, tag, 1);
    for (int i = 0; tag == OVOID_TAG_CURVE && i < constants->curve_count; i++)
        put_curve(writer, &constants->curve[i]);
}

static int put_card(const OvoidConstants *constants, double *props, int count)
{
    PropsWriter writer = {props, 0};
    put_pair(&writer, OVOID_PROPS_MARKER, OVOID_PROPS_VERSION);
    put_value(&writer, count);
    for (int tag = 0; tag < OVOID_TAG_COUNT; tag++) {
        if (ovoid_block_info((OvoidTag)tag)->width > 0)
            put_constants(&writer, constants, (OvoidTag)tag);
        else
            put_other(&writer, constants, (OvoidTag)tag);
    }
    /* Last, so that a reader of the card finds the other constants above its many rows. */
    if (constants->yield_table.count > 0)
        put_table(&writer, OVOID_TAG_YIELD_TABLE, &constants->yield_table);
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
