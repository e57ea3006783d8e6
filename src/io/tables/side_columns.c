#include "io/tables/side_columns.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/tables/table_parts.h"
#include "records/elastic_line.h"

enum {
    MOST_TRIED = 32 /* columns, as each is one more reading of the file */
};

static const double LEAST_AREA = 0.01;                /* in mm2; a smaller number is in m2 */
static const double SAME_SLOPE = 1.1, UNRELATED = 30; /* factors */
static const double STEEPER = 1.2;
static const double SAME_FLOW = 0.25;  /* relative */
static const double EARLY_FLOW = 0.02; /* a strain at which an extensometer is still on */

/* Of the first `count` rows. */
static Status read_column(Table *table, int index, double factor, double *value, long count,
                          Error *error)
{
    bool found = true;
    for (table->row = 0; table->row < count; table->row++) {
        TRY(table_next_record(table, &found, error));
        value[table->row] = found ? factor * table_peek(table, index) : NAN;
    }
    table_rewind(table);
    return STATUS_OK;
}

Status table_read_clock(Table *table, Quantity quantity, double **value, int *number, Error *error)
{
    int index = columns_pick(&table->columns, quantity, &table->options);
    if (index < 0 || columns_ignore(&table->columns, index, &table->options))
        return STATUS_OK;
    const Title *title = &table->columns.meaning[index];
    Unit unit;
    unit_read(title->any_unit, quantity, &unit);
    bool counts_halves = strstr(title->name, "segment") || starts_with(title->name, "half");
    *number = index + 1;
    *value = calloc((size_t)table->row_count, sizeof **value);
    if (!*value)
        return OUT_OF_MEMORY(error);
    return read_column(table, index, counts_halves ? 0.5 : unit.factor, *value, table->row_count,
                       error);
}

static double megapascals(const Table *table)
{
    static const struct {
        const char *unit;
        double size;
    } sizes[] = {{"Pa", 1e-6},         {"kPa", 1e-3},     {"MPa", 1},          {"GPa", 1e3},
                 {"psi", 6.894757e-3}, {"ksi", 6.894757}, {"kgf/mm²", 9.80665}};
    const Column *stress = columns_find(&table->columns, QUANTITY_STRESS);
    const Column *force = columns_find(&table->columns, QUANTITY_FORCE);
    for (int i = 0; stress && i < LENGTH(sizes); i++)
        if (strcmp(stress->unit.name, sizes[i].unit) == 0)
            return sizes[i].size;
    return force && is_listed(force->unit.name, "N daN kN kgf") && table->options.area > LEAST_AREA;
}

/* ---- Other strains ---- */

typedef struct {
    Table *table;
    const PreparedTest *test;
    const Column *used;
    long count;                      /* the test's rows, up to a little flow */
    double *value, *strain, *stress; /* the first for each row of the table */
    double slope, flow;              /* by the column that is used */
} Search;

/* False if the strains show no elastic line. */
static bool read_line(const Search *search, double *slope, double *flow)
{
    ElasticLine line;
    long last = search->count - 1;
    if (!elastic_line_find(&line, search->strain, search->stress, search->count))
        return false;
    *slope = line.slope;
    *flow = search->strain[last] - line.zero - search->stress[last] / line.slope;
    return isfinite(*flow);
}

static Status try_column(Search *search, int index, Gauge *gauge, NameList *rivals, Error *error)
{
    const Columns *columns = &search->table->columns;
    const TableOptions *options = &search->table->options;
    const char *text = columns->meaning[index].any_unit;
    Quantity kind = is_unit_of(text, QUANTITY_STRAIN)      ? QUANTITY_STRAIN
                    : is_unit_of(text, QUANTITY_EXTENSION) ? QUANTITY_EXTENSION
                    : columns->meaning[index].quantity == QUANTITY_COUNT
                        ? search->used->quantity
                        : columns->meaning[index].quantity;
    Unit unit;
    if (!unit_read(text, kind, &unit))
        return STATUS_OK;
    bool has_scale = kind == QUANTITY_STRAIN || options->gauge > 0;
    double factor = kind == QUANTITY_EXTENSION && has_scale ? 1 / options->gauge : unit.factor;
    const Waypoint *row = search->test->row;
    TRY(read_column(search->table, index, factor, search->value, row[search->count - 1].row,
                    error));
    for (long r = 0; r < search->count; r++)
        search->strain[r] = search->value[row[r].row - 1] * (columns->is_compressive ? -1 : 1);
    double slope, flow;
    if (!read_line(search, &slope, &flow))
        return STATUS_OK;
    double ratio = slope / search->slope, distance = fabs(log(ratio));
    if (has_scale &&
        (distance < log(SAME_SLOPE) || distance > log(UNRELATED) || !gauge_allows(gauge, slope)))
        return STATUS_OK;
    char outcome[40] = " --gauge L";
    if (has_scale)
        snprintf(outcome, sizeof outcome, ", for a slope of %.0f", slope);
    name_list_add(rivals, "%s (--column %s=%d%s)", column_name(columns, index).text,
                  quantity_name(kind), index + 1, outcome);
    gauge->has_better_rival |=
        has_scale && ratio > STEEPER && fabs(flow / search->flow - 1) < SAME_FLOW;
    return STATUS_OK;
}

static bool could_be_strain(const Table *table, int index)
{
    const Title *title = &table->columns.meaning[index];
    return !columns_at(&table->columns, index) &&
           !columns_ignore(&table->columns, index, &table->options) &&
           title->sensor != SENSOR_CROSSHEAD && !title->plastic &&
           (title->quantity == QUANTITY_COUNT || title->quantity == QUANTITY_STRAIN ||
            title->quantity == QUANTITY_EXTENSION);
}

static Status find_rivals(Search *search, Gauge *gauge, Error *error)
{
    const Waypoint *row = search->test->row;
    double peak = 0, top = 0;
    for (long r = 0; r < search->test->count; r++)
        peak = fmax(peak, fabs(row[r].stress[0]));
    for (long r = 0; r < search->test->count; r++) {
        top = fmax(top, fabs(row[r].stress[0]));
        if (top > 0.3 * peak && fabs(row[r].stress[0]) < 0.7 * top)
            break;
        search->strain[r] = row[r].strain[0];
        search->stress[r] = row[r].stress[0];
        search->count++;
    }
    if (!read_line(search, &search->slope, &search->flow))
        return STATUS_OK;
    while (fabs(search->strain[search->count - 1] -
                search->stress[search->count - 1] / search->slope) > EARLY_FLOW &&
           search->count > 1)
        search->count--;
    if (!read_line(search, &search->slope, &search->flow))
        return STATUS_OK;
    NameList rivals = {""};
    for (int i = 0, tried = 0; i < search->table->columns.count && tried < MOST_TRIED; i++) {
        if (!could_be_strain(search->table, i))
            continue;
        tried++;
        TRY(try_column(search, i, gauge, &rivals, error));
    }
    copy_printable(gauge->rivals, sizeof gauge->rivals, rivals.text);
    return STATUS_OK;
}

Status table_describe_gauge(Table *table, PreparedTest *test, Error *error)
{
    const Columns *columns = &table->columns;
    const TableOptions *options = &table->options;
    Measures measures = table_measures(table);
    Gauge *gauge = &test->gauge;
    gauge->is_crosshead = measures.is_crosshead;
    gauge->may_be_crosshead = measures.may_be_crosshead;
    if (options->scale[QUANTITY_STRESS] == 0 && options->scale[QUANTITY_FORCE] == 0)
        gauge->megapascals = megapascals(table);
    Search search = {.table = table, .test = test, .used = columns_find(columns, QUANTITY_STRAIN)};
    search.used = search.used ? search.used : columns_find(columns, QUANTITY_EXTENSION);
    if (!search.used || columns->count == columns->used_count || test->count > table->row_count)
        return STATUS_OK;
    size_t count = (size_t)table->row_count;
    search.value = calloc(3 * count, sizeof *search.value);
    if (!search.value)
        return OUT_OF_MEMORY(error);
    search.strain = search.value + count;
    search.stress = search.strain + count;
    Status status = find_rivals(&search, gauge, error);
    free(search.value);
    return status;
}
