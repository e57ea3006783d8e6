/* The one reader of tables, as people and test machines save them (docs/tables.md).
 *
 * Opening reads the whole file once, so a bad row anywhere is refused before the first is used.
 * Rows are then streamed: memory does not grow with their number, even from a pipe. */
#ifndef OVOID_IO_TABLE_H
#define OVOID_IO_TABLE_H

#include <stdbool.h>
#include <stdio.h>

#include "records/measures.h"

/* What a column can hold. Strains and stresses are in the order 11 22 33 12 13 23. */
typedef enum {
    QUANTITY_STRAIN = 0,
    QUANTITY_STRESS = 6,
    QUANTITY_ANGLE = 12,
    QUANTITY_TIME, /* in seconds */
    QUANTITY_TEMPERATURE,
    QUANTITY_ALPHA,
    QUANTITY_STAGE,
    QUANTITY_FORCE,     /* delivered as s11 */
    QUANTITY_EXTENSION, /* delivered as e11 */
    QUANTITY_CYCLE,     /* never delivered: see side_columns.h */
    QUANTITY_COUNT
} Quantity;

typedef enum {
    TABLE_PATH,  /* strains, stresses, angle, time and temperature */
    TABLE_POINTS /* stresses, alpha and stage */
} TableKind;

enum {
    TABLE_MAX_IGNORED = 64,
    ALL_TABLES = -1
};

/* All zeros detects everything, and so does a NULL pointer. The strings are borrowed.
 * cli/table_options.h fills this from the command line. */
typedef struct {
    const char *column[QUANTITY_COUNT];     /* its title, or its number from 1 */
    double scale[QUANTITY_COUNT];           /* a factor in place of the one its unit implies */
    const char *ignored[TABLE_MAX_IGNORED]; /* titles or numbers */
    int ignored_count;
    bool percent;        /* strains are in percent */
    bool engineering;    /* e11 and s11 are engineering measures */
    bool as_is;          /* engineering measures are not turned into true ones */
    double plastic;      /* Young's modulus, if e11 is a plastic strain */
    double area, gauge;  /* for force and extension */
    char delimiter;      /* ' ' is any run of blanks */
    char decimal;        /* '.' or ',' */
    const char *missing; /* a text that stands for an empty cell */
    bool short_rows;     /* cells that a row lacks at its end are empty */
    int first_line, last_line;
    const char *encoding; /* as iconv names it */
    FILE *notes;          /* told what was converted or left unused; NULL is standard error */
    bool wants_time, wants_temperature; /* otherwise such columns are not read */
    int table;                          /* which of a file's tables, from 1; or ALL_TABLES */
    const char *sheet;                  /* of a workbook: its name, or its number from 1 */
    bool is_test;                       /* so that even e11 and s11 are said to be true measures */
    bool needs_pair;                    /* of a strain and a stress, as a fit does */
    bool judges_gauge;                  /* the caller does, so a crosshead gets no warning here */
    bool as_recorded;                   /* for prepared.h, which makes the measures true itself */
} TableOptions;

typedef struct {
    double value[QUANTITY_COUNT]; /* converted; NaN where the cell is empty or absent */
    long row;                     /* from 1, counting only rows of data */
    long line;
} TableRow;

typedef struct Table Table;

/* Looks at each row while the table is opened, and may refuse it. */
typedef Status TableCheck(const Table *table, const TableRow *row, void *context, Error *error);

/* `file` is borrowed, and "-" is standard input. `check` may be NULL. A table has at least one row.
 * After a failure there is nothing to close. */
Status table_open(Table **table, const char *file, TableKind kind, const TableOptions *options,
                  TableCheck *check, void *context, Error *error);

/* `*found` is false after the last row. */
Status table_next(Table *table, TableRow *row, bool *found, Error *error);

void table_rewind(Table *table);
bool table_has(const Table *table, Quantity quantity);
const char *table_name(const Table *table); /* for messages */
long table_row_count(const Table *table);
void table_close(Table *table); /* takes NULL */

Measures table_measures(const Table *table);

typedef struct {
    char text[128];
} ColumnWord;

/* What --column takes for the column that is read as this quantity; "" if none is. */
ColumnWord table_column_word(const Table *table, Quantity quantity);

/* "e11", "angle" and so on. quantity_named ignores case, and gives QUANTITY_COUNT for no match. */
const char *quantity_name(Quantity quantity);
Quantity quantity_named(const char *name, size_t length);

#endif
