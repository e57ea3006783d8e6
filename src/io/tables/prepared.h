/* Reads a laboratory's file, and has its rows prepared. */
#ifndef OVOID_IO_PREPARED_H
#define OVOID_IO_PREPARED_H

#include "io/tables/path.h"

/* As path_read_all, under options->prepare. What was done is told to options->table.notes. After a
 * failure there is nothing to free. */
Status prepared_test_read(PreparedTest *test, const char *file, const PathOptions *options,
                          Error *error);

/* The same, and leaves the path open, to be asked about its columns. */
Status prepared_test_load(PreparedTest *test, Path **path, const char *file,
                          const PathOptions *options, Error *error);

#endif
