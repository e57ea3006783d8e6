/* The cells of one row, as true measures in plain units. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/number.h"
#include "io/tables/table_parts.h"

/* No metal's strain gets here within a small-strain model, but nearly every test in percent does.
 */
static const double implausible_strain = 1;

/* A smaller strain may have either sign, from noise. */
static const double least_compression = 2e-4;

static Status refuse_cell(const Table *table, const Column *column, const char *cell, Error *error)
{
    char cure[200] = "Correct it. If it marks a gap, name it with --missing; if the table ends "
                     "above it, give --last-line.";
    Number number;
    if (table->options.decimal && number_read(cell, 0, &number))
        snprintf(cure, sizeof cure, "It does not fit --decimal '%c'.", table->options.decimal);
    else if (table->row == 0 && !strpbrk(cell, "0123456789"))
        snprintf(cure, sizeof cure,
                 "Correct it. If it marks a gap, name it with --missing; if it is a unit, give its "
                 "factor with --scale %s=FACTOR.",
                 quantity_name(column->quantity));
    return REFUSE(error, table_name(table), table->records.line,
                  "'%s' under %s is not a finite number. %s", excerpt(cell).text,
                  column_name(&table->columns, column->index).text, cure);
}

static void survey_number(Table *table, const Column *column, const char *cell, Number number)
{
    Survey *survey = &table->survey;
    long line = table->records.line;
    if (number.mark == '.')
        sight(number.doubtful ? &survey->doubtful_point : &survey->sure_point, line, cell);
    else if (number.mark == ',')
        sight(number.doubtful ? &survey->doubtful_comma : &survey->sure_comma, line, cell);

    bool unit_unknown =
        !number.percent && !*column->unit.name && table->options.scale[column->quantity] == 0;
    if (is_strain(column->quantity) && unit_unknown && fabs(number.value) > implausible_strain &&
        !survey->large_column) {
        sight(&survey->large_strain, line, cell);
        survey->large_column = column;
    }
}

/* Dividing by 100 gives the double nearest to 0.35 % more often than multiplying by 0.01. */
static double scaled(double value, double factor)
{
    double divisor = round(1 / factor);
    return divisor > 1 && 1 / divisor == factor ? value / divisor : value * factor;
}

/* Hours, minutes and seconds, as in 1:02:03.5, or the last two. */
static bool read_clock(const char *cell, double *seconds)
{
    double minutes = 0;
    int parts = 0;
    for (size_t digits; (digits = strspn(cell, "0123456789")) > 0 && cell[digits] == ':'; parts++) {
        minutes = 60 * minutes + strtod(cell, NULL);
        cell += digits + 1;
    }
    Number number;
    if (parts < 1 || parts > 2 || !is_digit(*cell) || !number_read(cell, 0, &number))
        return false;
    *seconds = 60 * minutes + number.value;
    return true;
}

double table_peek(const Table *table, int index)
{
    const char *cell = records_cell(&table->records, index);
    Number number;
    if (number_read(cell, table->options.decimal, &number))
        return number.value;
    return read_clock(cell, &number.value) ? number.value : NAN;
}

/* What machines write for a gauge that is off. */
static bool marks_no_reading(const char *cell)
{
    return strcasecmp(cell, "NaN") == 0 || (cell[1] && !cell[strspn(cell, "-")]);
}

static Status read_cell(Table *table, const Column *column, double *value, Error *error)
{
    const char *cell = records_cell(&table->records, column->index);
    const TableOptions *options = &table->options;
    if (!*cell || (options->missing && strcmp(cell, options->missing) == 0) ||
        (table_measures(table).pending && marks_no_reading(cell)))
        return STATUS_OK;
    if (column->quantity == QUANTITY_TIME && read_clock(cell, value))
        return STATUS_OK;
    Number number;
    if (!number_read(cell, options->decimal, &number))
        return refuse_cell(table, column, cell, error);
    bool takes_percent = is_strain(column->quantity) || column->quantity == QUANTITY_ALPHA;
    if (number.percent && !takes_percent)
        return refuse_cell(table, column, cell, error);
    survey_number(table, column, cell, number);

    /* A percent sign is the cell's own unit; --scale replaces that too. */
    bool own_unit = number.percent && options->scale[column->quantity] == 0;
    if (number.percent && !own_unit)
        TRY(column_check_scale(&table->columns, column, percent_unit, table->records.line, options,
                               error));
    *value = scaled(number.value, own_unit ? 1e-2 : column->factor);
    return STATUS_OK;
}

static Status check_cell_count(const Table *table, Error *error)
{
    const Records *records = &table->records;
    const Columns *columns = &table->columns;
    const char *model = columns->has_header ? "header" : "first row";
    bool blanks = table->layout.delimiter == SPLIT_BLANKS;
    int filled = records_filled_count(records);
    if (filled > columns->count && *records_cell(records, columns->count) != '#')
        return REFUSE(error, table_name(table), records->line,
                      "the row has more cells than the %d of the %s on line %ld. %s",
                      columns->count, model, columns->header_line,
                      table->layout.delimiter == ','
                          ? "If it has decimal commas, save it with semicolons between the cells; "
                            "else give each column a title."
                          : "Give each column a title, or set --delimiter.");
    bool lacking = blanks && records->count < columns->count;
    for (int i = 0; i < columns->used_count; i++)
        lacking |= columns->used[i].index >= records->count;
    if (lacking && !table->options.short_rows)
        return REFUSE(error, table_name(table), records->line,
                      "'%s' has %d of the %d cells of the %s on line %ld. Give --short-rows if "
                      "the last ones are meant to be empty, or --last-line if the table ends "
                      "above it.",
                      excerpt(records->record).text, records->count, columns->count, model,
                      columns->header_line);
    return STATUS_OK;
}

/* A number without a title, in a row that lacks one, has probably slipped out of its column. */
static Status check_untitled_cells(Table *table, bool has_gap, Error *error)
{
    Columns *columns = &table->columns;
    for (int i = 0; i < columns->count; i++) {
        const char *cell = records_cell(&table->records, i);
        if (*columns->title[i] || !*cell)
            continue;
        columns->filled[i] = true;
        bool used = false;
        for (int j = 0; j < columns->used_count; j++)
            used |= columns->used[j].index == i;
        Number number;
        if (columns->has_header && i > 0 && has_gap && !used && number_read(cell, 0, &number))
            return REFUSE(error, table_name(table), table->records.line,
                          "'%s' stands in column %d, which has no title, while another cell is "
                          "empty. Move it, or give the column a title.",
                          excerpt(cell).text, i + 1);
    }
    return STATUS_OK;
}

Measures table_measures(const Table *table)
{
    const Columns *columns = &table->columns;
    bool converts = columns->engineering_strain || columns->engineering_stress;
    bool pending = converts && table->options.as_recorded && !(table->options.plastic > 0);
    Measures measures = {.engineering_strain = columns->engineering_strain,
                         .engineering_stress = columns->engineering_stress,
                         .pending = pending,
                         .stress_is_force = columns->stress_is_force && (pending || !converts),
                         .are_compressive = columns->is_compressive,
                         .are_assumed = !columns->is_engineering && !columns->is_weighed &&
                                        !table->options.as_is && !(table->options.plastic > 0) &&
                                        columns_load_count(columns) == 2};
    for (int i = 0; i < columns->used_count; i++) {
        const Title *title = &columns->used[i].title;
        Quantity quantity = columns->used[i].quantity;
        if (is_condition(quantity) || quantity == QUANTITY_ANGLE)
            continue;
        measures.are_assumed &= !title->measure && !title->is_own;
        measures.are_compressive |= title->is_compressive && table->options.scale[quantity] == 0;
        measures.is_crosshead |= title->sensor == SENSOR_CROSSHEAD;
        measures.may_be_crosshead |=
            title->sensor == SENSOR_CROSSHEAD ||
            (title->quantity == QUANTITY_EXTENSION && !title->sensor && !title->is_length &&
             !columns_have_crosshead(&table->columns));
    }
    return measures;
}

static Status refuse_no_strain(const Table *table, Error *error)
{
    return REFUSE(error, table_name(table), table->survey.no_strain.line,
                  "the stress cannot be made true, since this row has no strain. Fill it in, or "
                  "give --as-is if strains are small.");
}

/* A gauge that is yet to be zeroed may read anything, but it cannot travel so far. */
static Status check_extension(Table *table, const TableRow *row, Error *error)
{
    double extension = row->value[QUANTITY_EXTENSION], gauge = table->options.gauge;
    if (table->row == 0 && table->options.as_recorded && !isnan(extension))
        table->first_extension = extension;
    extension -= table->first_extension;
    if (!(fabs(extension) > implausible_strain * gauge) ||
        table->options.scale[QUANTITY_EXTENSION] != 0)
        return STATUS_OK;
    return REFUSE(error, table_name(table), row->line,
                  "the extension is %.3g times the gauge length. Give --gauge in the unit of its "
                  "column, or --scale extension=1 if it is.",
                  extension / gauge);
}

static Status convert_measures(Table *table, TableRow *row, Error *error)
{
    double *strain = &row->value[QUANTITY_STRAIN], *stress = &row->value[QUANTITY_STRESS];
    TRY(check_extension(table, row, error));
    if (!isnan(row->value[QUANTITY_EXTENSION]))
        *strain = row->value[QUANTITY_EXTENSION] / table->options.gauge;
    if (!isnan(row->value[QUANTITY_FORCE]))
        *stress = row->value[QUANTITY_FORCE] / table->options.area;

    Measures measures = table_measures(table);
    if (!measures.pending && (measures.engineering_strain || measures.engineering_stress)) {
        Survey *survey = &table->survey;
        bool surveys = table->row_count == 0;
        if (surveys && measures.engineering_stress && isnan(*strain) && fabs(*stress) > 0)
            sight(&survey->no_strain, row->line, "");
        if (surveys && survey->no_strain.line && (!isnan(*strain) || table->row == 0))
            return refuse_no_strain(table, error);
        if (measures.are_compressive && *strain > least_compression && *stress > 0)
            return REFUSE(error, table_name(table), row->line,
                          "the test is in compression, but the values are positive, and would be "
                          "made true as if in tension. Use 'ovoid convert --prepare', or turn both "
                          "round with a negative --scale.");
        if (!measures_make_true(measures, strain, stress))
            return refuse_no_length(table_name(table), row->line, *strain, error);
    }
    if (table->options.plastic > 0 && !isnan(*strain)) {
        if (isnan(*stress))
            return REFUSE(
                error, table_name(table), row->line,
                "the elastic strain cannot be added, since this row has no stress. Fill it in.");
        *strain += *stress / table->options.plastic;
    }
    return STATUS_OK;
}

Status table_read_row(Table *table, TableRow *row, Error *error)
{
    const Columns *columns = &table->columns;
    row->line = table->records.line;
    for (int quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        row->value[quantity] = NAN;
    TRY(check_cell_count(table, error));
    int filled = 0;
    for (const Column *column = columns->used; column < columns->used + columns->used_count;
         column++) {
        TRY(read_cell(table, column, &row->value[column->quantity], error));
        filled += !isnan(row->value[column->quantity]);
    }
    TRY(check_untitled_cells(table, filled < columns->used_count, error));
    if (filled == 0)
        sight(&table->survey.unloading_row, row->line, table->records.record);
    TRY(convert_measures(table, row, error));
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        if (isinf(row->value[quantity]))
            return REFUSE(error, table_name(table), row->line,
                          "%s overflows when it is converted. Check the cell, --scale, --area and "
                          "--gauge.",
                          quantity_name(quantity));
    row->row = ++table->row;
    return STATUS_OK;
}
