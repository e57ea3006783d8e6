/* Where results go: standard output, or a file that is replaced only once they are complete.
 *
 *     Output output;
 *     TRY(output_open(&output, file, error));
 *     Status status = write_results(output.stream, error);
 *     return output_finish(&output, status, error);
 */
#ifndef OVOID_IO_OUTPUT_H
#define OVOID_IO_OUTPUT_H

#include <stdio.h>

#include "support/error.h"

typedef struct {
    FILE *stream;     /* write here */
    const char *name; /* for messages */
    char *target;     /* the regular file to replace, or NULL if `stream` is the destination */
} Output;

/* `file` is borrowed; NULL or "-" is standard output. A file that has been read as input is
 * refused. After a failure there is nothing to discard. */
Status output_open(Output *output, const char *file, Error *error);

/* Fails once a write has failed. It is cheap: call it right after each row, to stop early. */
Status output_check(const Output *output, Error *error);

/* Each of the next three ends the output, whatever it returns. */

/* Delivers what was written. If that fails, as on a full disk, an existing file is left alone. */
Status output_commit(Output *output, Error *error);

/* Leaves an existing file alone. Does nothing to an output that has ended, or is all zeros. */
void output_discard(Output *output);

/* Discards after STATUS_BAD_INPUT, else commits: a failed computation keeps its results so far.
 * Returns `status` with its message, unless the writing failed, which is then reported too. */
Status output_finish(Output *output, Status status, Error *error);

#endif
