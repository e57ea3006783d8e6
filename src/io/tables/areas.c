/* Force over stress is the area that the stress was worked out with. How that changes with the
 * strain shows what both measures are, whatever their titles suggest. */
#include <math.h>

#include "io/tables/table_parts.h"
#include "io/warnings.h"

/* Of the scatter of ln(area) about each law: a law is believed if it leaves this much of another's.
 */
static const double CLEARLY_BETTER = 0.2;
static const double LEAST_CHANGE =
    1e-3; /* of the area, RMS; less may be the rounding of the cells */

typedef enum {
    AREA_FIRST, /* so the stress is an engineering one */
    AREA_OF_TRUE_STRAIN,
    AREA_OF_ENGINEERING_STRAIN,
    AREA_OF_TRUE_SHORTENING, /* compression that is counted as positive */
    AREA_OF_ENGINEERING_SHORTENING,
    AREA_LAW_COUNT
} AreaLaw;

/* At constant volume, ln(area) plus this stays the same. */
static double log_stretch(AreaLaw law, double strain)
{
    strain = law >= AREA_OF_TRUE_SHORTENING ? -strain : strain;
    if (law == AREA_OF_ENGINEERING_STRAIN || law == AREA_OF_ENGINEERING_SHORTENING)
        return log1p(strain);
    return law == AREA_FIRST ? 0 : strain;
}

/* Rows count by their squared force, since small readings are mostly rounding. A law that is
 * impossible gets NaN. */
static Status find_scatters(Table *table, const Column *strain, int force, int stress,
                            double scatter[AREA_LAW_COUNT], Error *error)
{
    double factor =
        strain->factor / (strain->quantity == QUANTITY_EXTENSION ? table->options.gauge : 1);
    double total = 0, mean[AREA_LAW_COUNT] = {0};
    for (bool found = true;; table->row++) {
        TRY(table_next_record(table, &found, error));
        if (!found)
            break;
        double weight = pow(table_peek(table, force), 2),
               e = factor * table_peek(table, strain->index);
        double area = log(table_peek(table, force) / table_peek(table, stress));
        if (!isfinite(weight + area + e))
            continue;
        total += weight;
        for (AreaLaw law = 0; law < AREA_LAW_COUNT; law++) {
            double off = area + log_stretch(law, e) - mean[law];
            mean[law] += off * weight / total;
            scatter[law] += off * off * weight * (1 - weight / total);
        }
    }
    table->row = 0;
    for (AreaLaw law = 0; law < AREA_LAW_COUNT; law++)
        scatter[law] = sqrt(scatter[law] / total);
    return STATUS_OK;
}

/* A title that states a measure, and --engineering, are followed even so. */
static void believe(Table *table, const Column *strain, int stress, bool is_true)
{
    Columns *columns = &table->columns;
    const Column *used = columns_find(columns, QUANTITY_STRESS);
    if (!used || used->title.is_own)
        return;
    bool is_stated = used->title.measure || table->options.engineering;
    if (is_stated && columns->engineering_stress == is_true) {
        warning(columns->file, 0,
                "force over stress shows that %s is %s stress, but it is read as %s one. Read the "
                "force in its place, with --column force=%d and the specimen's area.",
                column_name(columns, stress).text, is_true ? "a true" : "an engineering",
                is_true ? "an engineering" : "a true",
                columns_pick(columns, QUANTITY_FORCE, &table->options) + 1);
        return;
    }
    columns->is_weighed = true;
    columns->engineering_stress = columns->stress_is_force = !is_true;
    columns->engineering_strain |= !is_true && strain->title.measure != MEASURE_TRUE;
}

Status table_weigh_areas(Table *table, Error *error)
{
    Columns *columns = &table->columns;
    const TableOptions *options = &table->options;
    const Column *strain = columns_find(columns, QUANTITY_STRAIN);
    strain = strain ? strain : columns_find(columns, QUANTITY_EXTENSION);
    int force = columns_pick(columns, QUANTITY_FORCE, options);
    int stress = columns_pick(columns, QUANTITY_STRESS, options);
    if (!strain || force < 0 || stress < 0 || columns_load_count(columns) != 2 || options->as_is ||
        options->plastic > 0)
        return STATUS_OK;
    double scatter[AREA_LAW_COUNT] = {0};
    TRY(find_scatters(table, strain, force, stress, scatter, error));
    AreaLaw best = AREA_OF_TRUE_STRAIN;
    for (AreaLaw law = best; law < AREA_LAW_COUNT; law++)
        best = scatter[law] < scatter[best] ? law : best;
    if (scatter[best] > LEAST_CHANGE && scatter[AREA_FIRST] < CLEARLY_BETTER * scatter[best]) {
        believe(table, strain, stress, false);
    } else if (scatter[AREA_FIRST] > LEAST_CHANGE &&
               scatter[best] < CLEARLY_BETTER * scatter[AREA_FIRST]) {
        believe(table, strain, stress, true);
        bool is_true = best == AREA_OF_TRUE_STRAIN || best == AREA_OF_TRUE_SHORTENING;
        if (strain->quantity == QUANTITY_STRAIN && !strain->title.measure && !options->engineering)
            columns->engineering_strain = !is_true;
        columns->is_compressive = best >= AREA_OF_TRUE_SHORTENING;
    }
    columns->is_engineering = columns->engineering_strain || columns->engineering_stress;
    return STATUS_OK;
}
