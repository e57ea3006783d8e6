#include <math.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/table_options.h"
#include "io/number.h"
#include "io/output.h"
#include "io/tables/prepared.h"
#include "io/warnings.h"
#include "io/words.h"

static void write_line(const Table *table, const TableRow *row, FILE *stream)
{
    const char *separator = "";
    for (Quantity quantity = 0; quantity <= QUANTITY_TEMPERATURE; quantity++) {
        if (!table_has(table, quantity))
            continue;
        fputs(separator, stream);
        separator = ",";
        if (!row)
            fputs(quantity_name(quantity), stream);
        else if (!isnan(row->value[quantity]))
            fputs(number_exact(row->value[quantity]).text, stream);
    }
    fputc('\n', stream);
}

/* A row of empty cells would be skipped when the result is read. */
static Status refuse_empty_row(const Table *table, const TableRow *row, void *context, Error *error)
{
    (void)context;
    for (Quantity quantity = 0; quantity <= QUANTITY_ANGLE; quantity++)
        if (!isnan(row->value[quantity]))
            return STATUS_OK;
    return REFUSE(error, table_name(table), row->line,
                  "the row has no value in the columns that are used, so it would vanish. Delete "
                  "it, or give it a stress of 0.");
}

static Status write_table(Table *table, const Output *output, Error *error)
{
    write_line(table, NULL, output->stream);
    for (;;) {
        TableRow row;
        bool found;
        TRY(table_next(table, &row, &found, error));
        if (!found)
            return STATUS_OK;
        write_line(table, &row, output->stream);
        TRY(output_check(output, error));
    }
}

static Status write_plain(const char *file, const TableOptions *options, const char *output_file,
                          Error *error)
{
    Table *table;
    TRY(table_open(&table, file, TABLE_PATH, options, refuse_empty_row, NULL, error));
    Output output;
    Status status = output_open(&output, output_file, error);
    if (status == STATUS_OK)
        status = output_finish(&output, write_table(table, &output, error), error);
    table_close(table);
    return status;
}

static Status write_waypoints(const Table *table, const PreparedTest *test, const Output *output,
                              Error *error)
{
    write_line(table, NULL, output->stream);
    for (const Waypoint *point = test->row; point < test->row + test->count; point++) {
        TableRow row = {.line = point->line};
        bool is_filled = false;
        for (int i = 0; i < COMPONENT_COUNT; i++) {
            row.value[QUANTITY_STRAIN + i] = point->has_strain[i] ? point->strain[i] : NAN;
            row.value[QUANTITY_STRESS + i] = point->has_stress[i] ? point->stress[i] : NAN;
            is_filled |= point->has_strain[i] || point->has_stress[i];
        }
        row.value[QUANTITY_ANGLE] = is_filled || point->angle != 0 ? point->angle : NAN;
        row.value[QUANTITY_TIME] = point->time;
        row.value[QUANTITY_TEMPERATURE] = point->temperature;
        TRY(refuse_empty_row(table, &row, NULL, error));
        write_line(table, &row, output->stream);
        TRY(output_check(output, error));
    }
    return STATUS_OK;
}

static Status write_prepared(const char *file, const PathOptions *options, const char *output_file,
                             Error *error)
{
    PreparedTest test;
    Path *path;
    TRY(prepared_test_load(&test, &path, file, options, error));
    if (test.unlogged_count > 0 && !test.unlogged->is_run_in)
        warning(file, 0,
                "the result joins the logged cycles as if none lay between them. Give fit the file "
                "itself.");
    Output output;
    Status status = output_open(&output, output_file, error);
    if (status == STATUS_OK)
        status =
            output_finish(&output, write_waypoints(path_table(path), &test, &output, error), error);
    path_close(path);
    prepared_test_free(&test);
    return status;
}

static Status read_kept(const Option *option, const char *text, Error *error)
{
    TableOptions *table = option->target;
    for (const char *name = text; name; name = strchr(name, ',')) {
        name += *name == ',';
        Quantity quantity = quantity_named(name, strcspn(name, ","));
        if (quantity != QUANTITY_TIME && quantity != QUANTITY_TEMPERATURE)
            return REFUSE(error, NULL, 0,
                          "--keep takes time, temperature or time,temperature, not '%s'.",
                          excerpt(text).text);
        *(quantity == QUANTITY_TIME ? &table->wants_time : &table->wants_temperature) = true;
    }
    return STATUS_OK;
}

Status command_convert(int argc, char **argv, Error *error)
{
    const char *output_file = NULL;
    PathOptions path = {.table.is_test = true};
    bool prepares = false;
    Options options = {
        .command = "convert",
        .operands = "TABLE",
        .least = 1,
        .most = 1,
        .about = "Writes a test machine's export as a plain path, with true strains and stresses. "
                 "It shows what the other commands read from a file with the same options.",
        .example = "ovoid convert export.txt --column force=Load --area 12.5 --column "
                   "extension=3 --gauge 25 -o test.csv"};
    options_add_output(&options, &output_file);
    options_add(&options, (Option){"keep", "LIST",
                                   "also write time, temperature or both; so does their --column",
                                   read_kept, &path.table});
    options_add_optional_preparation(&options, &path.prepare, &prepares);
    options_add_table(&options, &path.table, TABLE_PATH);
    TRY(options_parse(&options, argc, argv, error));
    path.table.wants_time |= path.table.column[QUANTITY_TIME] != NULL;
    path.table.wants_temperature |= path.table.column[QUANTITY_TEMPERATURE] != NULL;
    path.table.judges_gauge = path.prepare.modulus > 0;
    if (prepares || path.prepare.has_zero || path.prepare.end || path.prepare.modulus > 0)
        return write_prepared(options.operand[0], &path, output_file, error);
    return write_plain(options.operand[0], &path.table, output_file, error);
}
