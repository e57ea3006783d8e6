/* What makes tables valid, and the size positive at every plastic strain and temperature. */
#include "kernel/laws/size.h"
#include "kernel/props/validate.h"

#include <stdio.h>

#define LEAST_SIZE 1e-6     /* of the size at p = 0 */
#define LARGEST_P 1e6       /* beyond it, nothing is asked of the size */
#define WALK_STEPS 100000   /* besides one for each row */
#define TEMPERATURE_STEPS 4 /* between two of the constants' own temperatures */

typedef struct {
    OvoidField field;
    const char *name, *value, *argument;
} TableWords;

static OvoidStatus refuse_row(const OvoidTable *table, const TableWords *words, int i,
                              OvoidFault *fault)
{
    int width = table_width(table);
    const double *row = table->rows + width * i, *before = i ? row - width : row;
    if (!all_moderate(row, width) ||
        !in_range(row[COLUMN_VALUE], SMALLEST_CONSTANT, LARGEST_CONSTANT))
        return OVOID_BAD_FIELD(fault, words->field, i,
                               "row %d of the %s has %s %g at %s %g. The %s must be positive, and "
                               "every number finite.",
                               i + 1, words->name, words->value, row[COLUMN_VALUE], words->argument,
                               row[COLUMN_ARGUMENT], words->value);
    int is_first = i == 0 || (width == 3 && row[COLUMN_TEMPERATURE] != before[COLUMN_TEMPERATURE]);
    if (is_first && i > 0 &&
        row[COLUMN_TEMPERATURE] - before[COLUMN_TEMPERATURE] < SMALLEST_CONSTANT)
        return OVOID_BAD_FIELD(fault, words->field, i,
                               "row %d of the %s has temperature %.10g after %.10g. Keep each "
                               "temperature's rows together, from the coldest on.",
                               i + 1, words->name, row[COLUMN_TEMPERATURE],
                               before[COLUMN_TEMPERATURE]);
    if (is_first)
        return OVOID_BAD_FIELD(fault, words->field, i,
                               "row %d of the %s starts a curve at %s %g. It must start at 0.",
                               i + 1, words->name, words->argument, row[COLUMN_ARGUMENT]);
    return OVOID_BAD_FIELD(
        fault, words->field, i,
        "row %d of the %s has %s %.10g after %.10g. It must rise from row to row.", i + 1,
        words->name, words->argument, row[COLUMN_ARGUMENT], before[COLUMN_ARGUMENT]);
}

static OvoidStatus check_rows(const OvoidTable *table, const TableWords *words, OvoidFault *fault)
{
    if (table->count < 1 || table->count > OVOID_MAX_ROWS || !table->rows)
        return OVOID_BAD_FIELD(fault, words->field, 0, "the %s has %d rows. Give it from 1 to %d.",
                               words->name, table->rows ? table->count : 0, OVOID_MAX_ROWS);
    int width = table_width(table);
    for (int i = 0; i < table->count; i++) {
        const double *row = table->rows + width * i;
        if (!ovoid_row_is_sound(i ? row - width : NULL, row, width))
            return refuse_row(table, words, i, fault);
    }
    return OVOID_OK;
}

static OvoidStatus check_ratios(const OvoidTable *table, OvoidFault *fault)
{
    const TableWords words = {OVOID_FIELD_RATE_TABLE, "table of yield ratios", "ratio", "rate"};
    OVOID_TRY(check_rows(table, &words, fault));
    int width = table_width(table);
    for (int i = 0; i < table->count; i++) {
        const double *row = table->rows + width * i;
        if (row[COLUMN_ARGUMENT] == 0 ? row[COLUMN_VALUE] != 1 : row[COLUMN_VALUE] < row[-width])
            return OVOID_BAD_FIELD(
                fault, words.field, i,
                "row %d of the %s has ratio %.10g at rate %g. The ratio must be 1 "
                "at rate 0, and must not fall.",
                i + 1, words.name, row[COLUMN_VALUE], row[COLUMN_ARGUMENT]);
    }
    return OVOID_OK;
}

OVOID_API OvoidStatus ovoid_check_tables(const OvoidConstants *constants, OvoidFault *fault)
{
    const TableWords words = {OVOID_FIELD_YIELD_TABLE, "yield table", "stress", "plastic strain"};
    if (constants->yield_table.count != 0)
        OVOID_TRY(check_rows(&constants->yield_table, &words, fault));
    if (constants->rate.law == OVOID_RATE_RATIO)
        OVOID_TRY(check_ratios(&constants->rate.ratio, fault));
    return OVOID_OK;
}

/* What a yield table can lose, at any temperature. It spares a walk over its rows. */
typedef struct {
    double least;     /* of its values */
    double most_loss; /* from one row to any later one; NO_KINK if it falls without end */
} TableBounds;

static TableBounds bound_table(const OvoidTable *table)
{
    TableBounds bounds = {NO_KINK, 0};
    int width = table_width(table);
    double peak = 0;
    for (int i = 0; i < table->count; i++) {
        const double *row = table->rows + width * i;
        int is_first = row[COLUMN_ARGUMENT] == 0;
        int is_last = i + 1 == table->count || row[width + COLUMN_ARGUMENT] == 0;
        peak = is_first ? *row : greater(peak, *row);
        bounds.least = lesser(bounds.least, *row);
        bounds.most_loss = greater(bounds.most_loss, peak - *row);
        if (table->extrapolates && is_last && !is_first && *row < row[-width]) {
            TableBounds endless = {-NO_KINK, NO_KINK};
            return endless;
        }
    }
    return bounds;
}

/* How far and how fast the size can fall from the law's p on, but for its table. */
typedef struct {
    double left;  /* all that the decaying terms can still take off */
    double decay; /* their present rate of that */
    double slope; /* of the linear parts */
} Fall;

static Fall fall_from(const SizeLaw *law)
{
    Fall fall = {0, 0, law->values->linear_modulus};
    for (int j = 0; j < law->decay_count; j++) {
        Decay decay = law->decay[j];
        if (decay.b < SMALLEST_CONSTANT) {
            fall.slope += decay.slope;
        } else if (decay.slope < 0) {
            fall.left -= decay.slope / decay.b;
            fall.decay -= decay.slope;
        }
    }
    return fall;
}

/* How far p can go before a size is used up, with this much more slope. */
static double safe_step(Fall fall, double size, double least, double slope)
{
    double rate = fall.decay - fall.slope - slope;
    if (size <= least)
        return 0;
    int is_safe = (fall.slope + slope >= 0 && size - fall.left > least) || rate * LARGEST_P <= size;
    return is_safe ? NO_KINK : size / rate;
}

/* Walks along p in steps over which the size cannot reach zero: along the table's segment, or
 * beyond it with all that the table can lose. Returns where it does reach zero, or -1. */
static double find_vanishing(const SizeForm *form, const Values *values, TableBounds bounds,
                             double temperature)
{
    double p = 0, least = 0;
    for (int step = 0; step < WALK_STEPS + form->table.count && p < LARGEST_P; step++) {
        SizeLaw law;
        size_begin(&law, form, values, p, temperature);
        double size = size_at_start(&law).value;
        least = step == 0 ? LEAST_SIZE * size : least;
        if (size <= least)
            return p;
        TableValue row = {0, 0, 0, 0, NO_KINK};
        if (!law.is_plain && form->table.count)
            row = lookup_at(&law.table, p);
        Fall fall = fall_from(&law);
        double loss = greater(lesser(bounds.most_loss, row.value - bounds.least), 0);
        p = greater(lesser(p + safe_step(fall, size, least, row.slope), row.high),
                    p + safe_step(fall, size - loss, least, 0));
    }
    return p < LARGEST_P ? p : -1;
}

static int softest_voce_term(const SizeForm *form, const Values *values)
{
    int softest = -1;
    for (int j = 0; j < form->voce_count; j++)
        if (values->voce[j].q < (softest < 0 ? 0 : values->voce[softest].q))
            softest = j;
    return softest;
}

static OvoidStatus check_size_at(const OvoidConstants *constants, TableBounds bounds,
                                 double temperature, OvoidFault *fault)
{
    SizeForm form;
    Values values;
    ovoid_size_prepare(&form, &values, constants);
    form.melting.m = 0; /* it only scales the size */
    for (int i = 0; i < constants->curve_count; i++) {
        const OvoidCurve *curve = &constants->curve[i];
        *values_place(&values, ovoid_values_index(constants, curve->constant, curve->term)) =
            curve_at(curve, temperature).value;
    }
    int softest = softest_voce_term(&form, &values);
    if (softest < 0 && !form.subtracted_count && !form.table.extrapolates)
        return OVOID_OK;
    double p = find_vanishing(&form, &values, bounds, temperature);
    if (p < 0)
        return OVOID_OK;
    char where[64];
    snprintf(where, sizeof where,
             constants->curve_count || form.table.has_temperature ? "p = %.3g at temperature %g"
                                                                  : "p = %.3g",
             p, temperature);
    if (form.subtracted_count)
        return OVOID_BAD_FIELD(fault, OVOID_FIELD_TENSILE_CURVE, 0,
                               "the backstresses take up all of the tensile curve near %s, which "
                               "leaves no yield surface. Keep their sum, C/gamma each, below the "
                               "curve: lower a C or raise a gamma.",
                               where);
    if (softest < 0)
        return OVOID_BAD_FIELD(
            fault, OVOID_FIELD_YIELD_TABLE, form.table.count - 1,
            "the yield table is extrapolated along a falling segment, to nothing "
            "near %s. End it level or rising, or do not extrapolate.",
            where);
    return OVOID_BAD_FIELD(
        fault, OVOID_FIELD_VOCE, softest,
        "softening shrinks the yield surface to nothing near %s. The yield "
        "stress plus its isotropic terms must stay positive: make Q less negative.",
        where);
}

/* The lowest of the table's and the curves' temperatures that lies above this one, or NO_KINK. */
static double next_temperature(const OvoidConstants *constants, double temperature)
{
    const OvoidTable *table = &constants->yield_table;
    double next = NO_KINK;
    if (table->count && table->has_temperature) {
        const double *column = table->rows + COLUMN_TEMPERATURE;
        int below = count_up_to(column, 3, table->count, rank_of(&temperature));
        next = below < table->count ? column[3 * below] : next;
    }
    for (int i = 0; i < constants->curve_count; i++) {
        const OvoidCurve *curve = &constants->curve[i];
        int below = count_up_to(curve->temperature, 1, curve->count, rank_of(&temperature));
        next = below < curve->count ? lesser(next, curve->temperature[below]) : next;
    }
    return next;
}

/* Between its temperatures the size is only sampled. An update fails where it is not positive. */
OVOID_API OvoidStatus ovoid_check_size(const OvoidConstants *constants, OvoidFault *fault)
{
    TableBounds bounds = bound_table(&constants->yield_table);
    double low = next_temperature(constants, -NO_KINK);
    if (low == NO_KINK)
        return check_size_at(constants, bounds, 0, fault);
    while (low < NO_KINK) {
        double high = next_temperature(constants, low);
        for (int i = 0; i < (high < NO_KINK && constants->curve_count ? TEMPERATURE_STEPS : 1); i++)
            OVOID_TRY(check_size_at(constants, bounds, low + (high - low) * i / TEMPERATURE_STEPS,
                                    fault));
        low = high;
    }
    return OVOID_OK;
}
