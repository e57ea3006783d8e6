#include "io/tables/columns.h"

#include <stdlib.h>
#include <string.h>

#include "io/number.h"
#include "io/words.h"

const Column *columns_find(const Columns *columns, Quantity quantity)
{
    for (int i = 0; i < columns->used_count; i++)
        if (columns->used[i].quantity == quantity)
            return &columns->used[i];
    return NULL;
}

int columns_load_count(const Columns *columns)
{
    int count = 0;
    for (int i = 0; i < columns->used_count; i++)
        count += is_load(columns->used[i].quantity);
    return count;
}

bool quantity_is_wanted(Quantity quantity, const TableOptions *options)
{
    return quantity != QUANTITY_CYCLE && (quantity != QUANTITY_TIME || options->wants_time) &&
           (quantity != QUANTITY_TEMPERATURE || options->wants_temperature);
}

const Column *columns_at(const Columns *columns, int index)
{
    for (int i = 0; i < columns->used_count; i++)
        if (columns->used[i].index == index)
            return &columns->used[i];
    return NULL;
}

ColumnName column_name(const Columns *columns, int index)
{
    ColumnName name;
    if (*columns->title[index])
        snprintf(name.text, sizeof name.text, "'%s'", excerpt(columns->title[index]).text);
    else
        snprintf(name.text, sizeof name.text, "column %d", index + 1);
    return name;
}

static Status find_width(Records *records, const Layout *layout, Error *error)
{
    TRY(records_seek(records, layout->line + 1, error));
    while (records_near_top(records) && !records->width) {
        TRY(records_split(records, layout->delimiter, error));
        Number number;
        if (!records_at_comment(records) && number_read(records_cell(records, 0), 0, &number))
            records->width = records->count;
        TRY(records_next(records, error));
    }
    return STATUS_OK;
}

static Status read_titles(Columns *columns, Records *records, const Layout *layout, Error *error)
{
    TRY(find_width(records, layout, error));
    TRY(records_seek(records, layout->line, error));
    if (!records->record)
        return FAIL(error, columns->file, 0, "changed while it was read. Try again.");
    TRY(records_split(records, layout->title_delimiter, error));
    if (records->count > MAX_COLUMNS)
        return REFUSE(error, columns->file, layout->line,
                      "there are more than the limit of %d columns. Export fewer, with one point "
                      "a row.",
                      MAX_COLUMNS);
    columns->count = records->count;
    columns->title = calloc((size_t)columns->count + 1, sizeof *columns->title);
    columns->meaning = calloc((size_t)columns->count + 1, sizeof *columns->meaning);
    if (!columns->title || !columns->meaning)
        return OUT_OF_MEMORY(error);
    for (int i = 0; layout->has_header && i < columns->count; i++)
        copy_printable(columns->title[i], TITLE_SIZE, records->cell[i]);

    /* Only cells that are units count, in case the next row is one of data. */
    TRY(records_next(records, error));
    if (records->record)
        TRY(records_split(records, layout->delimiter, error));
    for (int i = 0; i < columns->count; i++) {
        const char *unit = records->record ? records_cell(records, i) : "";
        columns->meaning[i] = title_read(columns->title[i], is_listed(unit, "1 -") ? "" : unit);
    }
    return records_seek(records, layout->line, error);
}

Status columns_read(Columns *columns, Records *records, const Layout *layout, TableKind kind,
                    const TableOptions *options, Error *error)
{
    *columns = (Columns){.file = text_name(records->text),
                         .kind = kind,
                         .has_header = layout->has_header,
                         .header_line = layout->line};
    TRY(read_titles(columns, records, layout, error));
    TRY(columns_choose(columns, options, error));
    return columns_read_units(columns, records, layout, options, error);
}

void columns_free(Columns *columns)
{
    free(columns->title);
    free(columns->meaning);
    columns->title = NULL;
    columns->meaning = NULL;
}
