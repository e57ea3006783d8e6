#include <math.h>

#include "cli/commands.h"
#include "cli/table_options.h"
#include "io/number.h"
#include "io/output.h"

static void write_line(const Table *table, const TableRow *row, FILE *stream)
{
    const char *separator = "";
    for (Quantity quantity = 0; quantity <= QUANTITY_ANGLE; quantity++) {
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

Status command_convert(int argc, char **argv, Error *error)
{
    const char *output_file = NULL;
    TableOptions table_options = {0};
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
    options_add_table(&options, &table_options, TABLE_PATH);
    TRY(options_parse(&options, argc, argv, error));

    Table *table;
    TRY(table_open(&table, options.operand[0], TABLE_PATH, &table_options, refuse_empty_row, NULL,
                   error));
    Output output;
    Status status = output_open(&output, output_file, error);
    if (status == STATUS_OK)
        status = output_finish(&output, write_table(table, &output, error), error);
    table_close(table);
    return status;
}
