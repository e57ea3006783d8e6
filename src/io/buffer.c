#include "io/buffer.h"

#include <stdlib.h>
#include <string.h>

Status buffer_reserve(Buffer *buffer, size_t extra, Error *error)
{
    size_t needed = buffer->length + extra + 1;
    if (buffer->data && needed <= buffer->capacity)
        return STATUS_OK;
    char *data = realloc(buffer->data, 2 * needed);
    if (!data)
        return OUT_OF_MEMORY(error);
    buffer->data = data;
    buffer->capacity = 2 * needed;
    return STATUS_OK;
}

Status buffer_append(Buffer *buffer, const void *bytes, size_t length, Error *error)
{
    TRY(buffer_reserve(buffer, length, error));
    if (length > 0)
        memcpy(buffer->data + buffer->length, bytes, length);
    buffer->length += length;
    buffer->data[buffer->length] = '\0';
    return STATUS_OK;
}

Status buffer_append_text(Buffer *buffer, const char *text, Error *error)
{
    return buffer_append(buffer, text, strlen(text), error);
}

void buffer_free(Buffer *buffer)
{
    free(buffer->data);
    *buffer = (Buffer){0};
}
