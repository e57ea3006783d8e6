/* A file with one number for each row of a path, such as its temperature. */
#ifndef OVOID_IO_ROW_VALUES_H
#define OVOID_IO_ROW_VALUES_H

#include "support/error.h"

/* Reads exactly `count` numbers of at least `least`, one a line. `*values` is for the caller to
 * free, also after a failure. */
Status row_values_read(double **values, const char *file, long count, double least, Error *error);

#endif
