/* A string that grows. */
#ifndef OVOID_IO_BUFFER_H
#define OVOID_IO_BUFFER_H

#include <stddef.h>

#include "support/error.h"

/* All zeros is empty. After any append, `data` ends in a NUL. */
typedef struct {
    char *data;
    size_t length, capacity;
} Buffer;

/* Makes room for `extra` more bytes and a NUL. */
Status buffer_reserve(Buffer *buffer, size_t extra, Error *error);
Status buffer_append(Buffer *buffer, const void *bytes, size_t length, Error *error);
Status buffer_append_text(Buffer *buffer, const char *text, Error *error);
void buffer_free(Buffer *buffer);

#endif
