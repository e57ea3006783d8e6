/* The bytes of an input, which can be read again even if they come from a pipe. */
#ifndef OVOID_IO_SOURCE_H
#define OVOID_IO_SOURCE_H

#include <stdbool.h>
#include <sys/stat.h>
#include <sys/types.h>

#include "support/error.h"

typedef struct {
    const char *name; /* for messages */
    struct stat identity;
    int descriptor;
    int max_mebibytes;
    int copy;     /* a scratch file with what a pipe has given so far; -1 for a regular file */
    off_t copied; /* its length */
    bool ended;   /* the pipe has no more */
} Source;

/* `file` is borrowed, and "-" is standard input. After a failure there is nothing to close. */
Status source_open(Source *source, const char *file, int max_mebibytes, Error *error);

/* Fills `bytes` unless the input ends first. `offset` is never beyond what has been read. */
Status source_read(Source *source, off_t offset, char *bytes, size_t size, size_t *count,
                   Error *error);

/* Refuses an input that has turned out, or is known, to be `size` bytes long, if that is too much.
 */
Status source_check_size(const Source *source, off_t size, Error *error);

void source_close(Source *source);

/* How messages call an input. */
const char *source_name(const char *file);

#endif
