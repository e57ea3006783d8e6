#include <stdlib.h>
#include <string.h>

#include "io/tables/table_parts.h"
#include "io/warnings.h"

Status table_next_record(Table *table, bool *found, Error *error)
{
    Records *records = &table->records;
    long empty_line = 0;
    *found = false;
    if (table->row == 0)
        TRY(records_seek(records, table->columns.first_row_line, error));
    else
        TRY(records_next(records, error));
    if (table->row == 0)
        table->block = 0;
    while (records->record) {
        if (!contents_hold(&table->contents, &table->block, records->line)) {
            empty_line = 0;
        } else if (records_at_comment(records)) {
            sight(&table->survey.comment, records->line, records->record);
        } else {
            TRY(records_split(records, table->layout.delimiter, error));
            if (records_filled_count(records) > 0)
                break;
            empty_line = records->line;
        }
        TRY(records_next(records, error));
    }
    if (!records->record)
        return STATUS_OK;
    if (empty_line && table->row > 0)
        sight(&table->survey.empty_row, empty_line, "");
    *found = true;
    return STATUS_OK;
}

static Status next_row(Table *table, TableRow *row, bool *found, Error *error)
{
    TRY(table_next_record(table, found, error));
    return *found ? table_read_row(table, row, error) : STATUS_OK;
}

Status table_next(Table *table, TableRow *row, bool *found, Error *error)
{
    *found = false;
    if (table->row == table->row_count)
        return STATUS_OK;
    TRY(next_row(table, row, found, error));
    if (!*found)
        return FAIL(error, table_name(table), 0, "shrank while it was read. Run again.");
    return STATUS_OK;
}

/* 1.234 is taken at its word unless the table has decimal commas; 1,234 only if it has them. */
static Status check_decimal_marks(const Table *table, Error *error)
{
    const Survey *survey = &table->survey;
    const Sighting *doubt = NULL;
    if (survey->doubtful_point.line && survey->sure_comma.line)
        doubt = &survey->doubtful_point;
    else if (survey->doubtful_comma.line && (!survey->sure_comma.line || survey->sure_point.line))
        doubt = &survey->doubtful_comma;
    if (!doubt)
        return STATUS_OK;
    return REFUSE(error, table_name(table), doubt->line,
                  "the mark in '%s' may be a decimal one or may group thousands. Say which mark is "
                  "decimal, with --decimal comma or --decimal point.",
                  doubt->cell.text);
}

/* Under our own title, such as e11, the unit is defined, and a huge strain only gets a warning. */
static Status check_strain_unit(const Table *table, Error *error)
{
    const Survey *survey = &table->survey;
    const Column *column = survey->large_column;
    if (!column)
        return STATUS_OK;
    const char *name = quantity_name(column->quantity);
    error_write(error, table_name(table), survey->large_strain.line,
                "%s reaches %s, and has no unit. If it is in percent give --percent, and if not, "
                "--scale %s=1.",
                column_name(&table->columns, column->index).text, survey->large_strain.cell.text,
                name);
    if (strcmp(column->title.name, name) != 0)
        return STATUS_BAD_INPUT;
    warning(NULL, 0, "%s", error->message);
    return STATUS_OK;
}

static void report(const Table *table)
{
    FILE *notes = table->options.notes;
    const char *file = table_name(table);
    const Survey *survey = &table->survey;
    contents_report(&table->contents, file, notes);
    columns_report(&table->columns, &table->options);
    if (survey->comment.line && strpbrk(survey->comment.cell.text, "0123456789"))
        note(notes, file, survey->comment.line, "skipping comments, such as '%s'.",
             survey->comment.cell.text);
    if (survey->no_strain.line)
        note(notes, file, survey->no_strain.line,
             "there is no strain from here on, as when the extensometer comes off, so the table "
             "ends above this line.");
    if (survey->empty_row.line)
        note(notes, file, survey->empty_row.line,
             "skipping rows of empty cells. A row that unloads needs a stress of 0.");
    if (survey->unloading_row.line)
        note(notes, file, survey->unloading_row.line,
             "'%s' has no value in the columns that are used, so it is free of stress.",
             survey->unloading_row.cell.text);
}

static Status survey_table(Table *table, const char *file, TableKind kind, TableCheck *check,
                           void *context, Error *error)
{
    TRY(sheet_open(&table->records, &table->contents, table->name, file, &table->options, error));
    TRY(contents_choose(&table->contents, &table->records, &table->options, error));
    table->layout = table->contents.table[table->contents.chosen].layout;
    TRY(columns_read(&table->columns, &table->records, &table->layout, kind, &table->options,
                     error));
    TRY(table_weigh_areas(table, error));
    long count = 0;
    for (bool found = true; found;) {
        TableRow row;
        TRY(next_row(table, &row, &found, error));
        if (!found || table->survey.no_strain.line)
            continue;
        if (check)
            TRY(check(table, &row, context, error));
        count++;
    }
    if (table->row == 0)
        return REFUSE(error, table_name(table), table->layout.line,
                      "the header has no rows below it. Add at least one row of numbers.");
    TRY(check_decimal_marks(table, error));
    TRY(check_strain_unit(table, error));
    report(table);
    table->row_count = count;
    table_rewind(table);
    return STATUS_OK;
}

Status table_open(Table **table, const char *file, TableKind kind, const TableOptions *options,
                  TableCheck *check, void *context, Error *error)
{
    *table = NULL;
    Table *opened = calloc(1, sizeof *opened);
    if (!opened)
        return OUT_OF_MEMORY(error);
    if (options)
        opened->options = *options;
    Status status = survey_table(opened, file, kind, check, context, error);
    if (status == STATUS_OK)
        *table = opened;
    else
        table_close(opened);
    return status;
}

void table_rewind(Table *table)
{
    table->row = 0;
}

bool table_has(const Table *table, Quantity quantity)
{
    const Columns *columns = &table->columns;
    return columns_find(columns, quantity) ||
           (quantity == QUANTITY_STRAIN && columns_find(columns, QUANTITY_EXTENSION)) ||
           (quantity == QUANTITY_STRESS && columns_find(columns, QUANTITY_FORCE));
}

ColumnWord table_column_word(const Table *table, Quantity quantity)
{
    ColumnWord word = {""};
    const Column *column = columns_find(&table->columns, quantity);
    if (!column)
        return word;
    const char *title = table->columns.title[column->index];
    bool is_word = *title;
    for (const char *c = title; *c; c++)
        is_word &= is_letter(*c) || (c > title && (is_digit(*c) || *c == '_'));
    if (is_word)
        snprintf(word.text, sizeof word.text, "%s", title);
    else
        snprintf(word.text, sizeof word.text, "%d", column->index + 1);
    return word;
}

const char *table_name(const Table *table)
{
    return table->columns.file;
}

long table_row_count(const Table *table)
{
    return table->row_count;
}

void table_close(Table *table)
{
    if (!table)
        return;
    records_close(&table->records);
    contents_free(&table->contents);
    columns_free(&table->columns);
    free(table);
}
