#include "fuzz/fuzz.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>

#include "io/materials/card.h"
#include "io/materials/material_file.h"
#include "support/same_constants.h"

void fuzz_fail(const char *file, int line, const char *condition)
{
    fprintf(stdout, "%s:%d: %s does not hold\n", file, line, condition);
    fflush(stdout);
    abort();
}

static const char *scratch_folder(void)
{
    const char *folder = getenv("OVOID_FUZZ_SCRATCH");
    REQUIRE(folder && "run.sh sets OVOID_FUZZ_SCRATCH");
    return folder;
}

static bool is_scratch_file(const char *path)
{
    size_t length = strlen(scratch_folder());
    return strncmp(path, scratch_folder(), length) == 0 && path[length] == '/' &&
           path[length + 1] != '.' && !strchr(path + length + 1, '/');
}

/* The linker sends every call of open and stat here, libFuzzer's own too. */
static bool confined;

void fuzz_confine(bool is_confined)
{
    confined = is_confined;
}

int __real_open(const char *path, int flags, ...);
int __real_stat(const char *path, struct stat *status);

static bool is_hidden(const char *path)
{
    if (!confined || is_scratch_file(path))
        return false;
    errno = ENOENT;
    return true;
}

int __wrap_open(const char *path, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode = flags & O_CREAT ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    return is_hidden(path) ? -1 : __real_open(path, flags, mode);
}

int __wrap_stat(const char *path, struct stat *status)
{
    return is_hidden(path) ? -1 : __real_stat(path, status);
}

const char *fuzz_file(const char *name, const void *data, size_t size)
{
    static char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", scratch_folder(), name);
    remove(path); /* some file systems flush a file that is truncated and written again */
    FILE *stream = fopen(path, "w");
    REQUIRE(stream && fwrite(data, 1, size, stream) == size && fclose(stream) == 0);
    return path;
}

static Status read_confined(Material *material, const char *path)
{
    Error error = {""};
    confined = true;
    Status status = material_read(material, path, NULL, &error);
    confined = false;
    REQUIRE(status == STATUS_OK || (status == STATUS_BAD_INPUT && *error.message));
    return status;
}

static void write_and_read(const Material *material, bool as_card, Material *read)
{
    char *text;
    size_t size;
    Error error;
    FILE *stream = open_memstream(&text, &size);
    REQUIRE(stream);
    if (as_card)
        REQUIRE(card_write(material, &(CardOptions){0}, stream, &error) == STATUS_OK);
    else
        material_write(material, stream);
    fclose(stream);
    REQUIRE(read_confined(read, fuzz_file("written", text, size)) == STATUS_OK);
    free(text);
}

void fuzz_material(const char *path)
{
    Material material, read;
    if (read_confined(&material, path) != STATUS_OK)
        return;
    material.constants.explicit_plane = OVOID_PLANE_UNSTATED;
    write_and_read(&material, false, &read);
    REQUIRE(same_constants(&material, &read) && material.density == read.density);
    material_free(&read);

    write_and_read(&material, true, &read);
    REQUIRE(ovoid_state_count(&read.constants) == ovoid_state_count(&material.constants));
    REQUIRE(fabs(read.constants.young / material.constants.young - 1) < 1e-13);
    material_free(&read);
    material_free(&material);
}
