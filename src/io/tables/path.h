/* A path: a table whose rows are waypoints. */
#ifndef OVOID_IO_PATH_H
#define OVOID_IO_PATH_H

#include "driver/waypoint.h"
#include "io/tables/table.h"
#include "records/prepare.h"

/* All zeros, or a NULL pointer, is one pass in which the filled cells control. */
typedef struct {
    TableOptions table;
    const char *control; /* such as "s11,g12" */
    int repeat;          /* passes in all; 0 means 1 */
    PrepareOptions prepare;
} PathOptions;

typedef struct Path Path;

/* Checks every row, so path_next fails only if the file changes or cannot be read any more.
 * `file` is borrowed. After a failure there is nothing to close. */
Status path_open(Path **path, const char *file, const PathOptions *options, Error *error);

/* `*found` is false after the last row of the last pass. Each pass numbers its rows from 1. */
Status path_next(Path *path, Waypoint *waypoint, bool *found, Error *error);

void path_rewind(Path *path);          /* to the start of the first pass */
long path_row_count(const Path *path); /* of one pass */
long path_pass(const Path *path);      /* of the last waypoint, from 1 */
bool path_has_angle(const Path *path);
bool path_has_time(const Path *path); /* false unless the options want it */
bool path_has_temperature(const Path *path);
Table *path_table(const Path *path);
void path_close(Path *path); /* takes NULL */

/* Allocates the waypoints of every pass, which the caller frees. There is at least one. */
Status path_read_all(const char *file, const PathOptions *options, Waypoint **waypoints,
                     long *count, Error *error);

/* The same, and leaves the path open. */
Status path_load(Path **path, const char *file, const PathOptions *options, Waypoint **waypoints,
                 long *count, Error *error);

#endif
