/* Which column of a table holds which quantity, and how its values are converted. */
#ifndef OVOID_IO_COLUMNS_H
#define OVOID_IO_COLUMNS_H

#include "io/tables/layout.h"
#include "io/tables/titles.h"

typedef struct {
    Quantity quantity;
    int index; /* from 0 */
    Title title;
    Unit unit;     /* that of its title, or of the row of units */
    double factor; /* with --scale and --percent */
} Column;

typedef struct {
    const char *file;
    TableKind kind;
    int count; /* of all columns, used or not */
    bool has_header;
    long header_line;
    char (*title)[TITLE_SIZE]; /* of each */
    Title *meaning;            /* of each title */
    bool filled[MAX_COLUMNS];  /* set by the reader of rows, for columns without a title */
    int used_count;
    Column used[QUANTITY_COUNT];
    bool engineering_strain, engineering_stress; /* e11 and s11, or extension and force */
    bool is_engineering, stress_is_force;        /* even with --as-is */
    bool is_weighed, is_compressive;             /* as force over stress shows */
    long first_row_line;                         /* below the header and the units */
} Columns;

/* Reads the header and any rows of units. Free the columns even after a failure. */
Status columns_read(Columns *columns, Records *records, const Layout *layout, TableKind kind,
                    const TableOptions *options, Error *error);

/* NULL if no column holds the quantity. */
const Column *columns_find(const Columns *columns, Quantity quantity);

int columns_load_count(const Columns *columns); /* of strains and stresses, raw or not */

const Column *columns_at(const Columns *columns, int index); /* NULL if it is not used */
bool columns_ignore(const Columns *columns, int index, const TableOptions *options);
bool columns_have_crosshead(const Columns *columns);

/* The best column with a usual title for the quantity, used or not; or -1. */
int columns_find_titled(const Columns *columns, Quantity quantity, bool plastic);

/* False for time and temperature, unless the caller asks for them. */
bool quantity_is_wanted(Quantity quantity, const TableOptions *options);

/* A column for a message: "'Load [kN]'", or "column 3" if it has no title. */
typedef struct {
    char text[96];
} ColumnName;

ColumnName column_name(const Columns *columns, int index);

/* Tells the user what is converted, and which columns are not used; in column_report.c. */
void columns_report(const Columns *columns, const TableOptions *options);

void columns_free(Columns *columns);

/* Refuses a --scale, such as -1 or 2, that was evidently meant on top of the column's unit. */
Status column_check_scale(const Columns *columns, const Column *column, Unit unit, long line,
                          const TableOptions *options, Error *error);

/* The column that --column names, or else the best with a usual title that is not ignored; or -1.
 */
int columns_pick(const Columns *columns, Quantity quantity, const TableOptions *options);

/* The part of columns_read that fills `used`; in column_choice.c. One refusal names all that is
 * missing or in doubt. */
Status columns_choose(Columns *columns, const TableOptions *options, Error *error);

/* The part of columns_read that follows once the columns are chosen; in column_units.c. */
Status columns_read_units(Columns *columns, Records *records, const Layout *layout,
                          const TableOptions *options, Error *error);

#endif
