/* What table.c, which walks through a table, shares with table_row.c, which reads one row. */
#ifndef OVOID_IO_TABLE_PARTS_H
#define OVOID_IO_TABLE_PARTS_H

#include "io/tables/columns.h"
#include "io/tables/sheets.h"

/* The first cell or row of some kind. */
typedef struct {
    long line; /* 0 for none */
    Excerpt cell;
} Sighting;

/* What can be judged only once the whole table has been seen. */
typedef struct {
    Sighting sure_point, sure_comma, doubtful_point, doubtful_comma;
    Sighting large_strain, empty_row, unloading_row, comment;
    Sighting no_strain; /* where an engineering stress has none; such rows may only end a table */
    const Column *large_column;
} Survey;

struct Table {
    TableOptions options;
    Records records;
    Contents contents;
    Layout layout;
    long block; /* of the contents; the one that is being read */
    char name[SHEET_PLACE_SIZE];
    Columns columns;
    Survey survey;
    long row, row_count;
    double first_extension;
};

static inline void sight(Sighting *sighting, long line, const char *cell)
{
    if (!sighting->line)
        *sighting = (Sighting){line, excerpt(cell)};
}

/* Splits the record of the row after `table->row`, which it does not count. */
Status table_next_record(Table *table, bool *found, Error *error);

/* The number, or the time, in any cell of that record, as it is written; else NaN. */
double table_peek(const Table *table, int index);

/* Where force and stress are both given, lets their ratio say what the measures are; in areas.c. */
Status table_weigh_areas(Table *table, Error *error);

/* From the record, which has been split. */
Status table_read_row(Table *table, TableRow *row, Error *error);

#endif
