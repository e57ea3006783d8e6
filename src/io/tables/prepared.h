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

/* The line of the first row that comes after cycles which the path lacks, as a stabilised loop or a
 * fatigue log does; or 0. It says nothing, and rewinds the path. */
long path_lacks_cycles(Path *path, const PathOptions *options);

#endif
