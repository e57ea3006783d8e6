/* Columns that are not part of a path, but tell how to take it. None is ever refused. */
#ifndef OVOID_IO_SIDE_COLUMNS_H
#define OVOID_IO_SIDE_COLUMNS_H

#include "io/tables/table.h"
#include "records/prepare.h"

/* The column of cycles or of time, for each row. `*value` is for the caller to free, and is NULL if
 * there is no such column. */
Status table_read_clock(Table *table, Quantity quantity, double **value, int *number, Error *error);

/* Fills in the test's gauge from the titles, the units, and the columns that are not used. */
Status table_describe_gauge(Table *table, PreparedTest *test, Error *error);

#endif
