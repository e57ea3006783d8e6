#include "io/files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "io/input_limits.h"

static struct {
    dev_t device;
    ino_t inode;
} inputs[2 * MAX_INCLUDES]; /* a deck at its limit, and as many tables */
static size_t input_count;

void file_remember_input(const struct stat *file)
{
    if (!S_ISREG(file->st_mode) || file_is_input(file) ||
        input_count == sizeof inputs / sizeof *inputs)
        return;
    inputs[input_count].device = file->st_dev;
    inputs[input_count++].inode = file->st_ino;
}

bool file_is_input(const struct stat *file)
{
    for (size_t i = 0; i < input_count; i++)
        if (inputs[i].device == file->st_dev && inputs[i].inode == file->st_ino)
            return true;
    return false;
}

bool file_is_same(const struct stat *one, const struct stat *other)
{
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

void file_reserve_standard_streams(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0 && open("/dev/null", O_RDONLY) < 0)
            return;
}

int file_folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

int file_open_scratch(const char *beside)
{
    const char *folder = getenv("TMPDIR");
    char name[PATH_MAX];
    if (beside)
        snprintf(name, sizeof name, "%.*s.ovoid-XXXXXX", file_folder_length(beside), beside);
    else
        snprintf(name, sizeof name, "%s/ovoid-XXXXXX", folder && *folder ? folder : "/tmp");
    int descriptor = mkostemp(name, O_CLOEXEC);
    if (descriptor >= 0)
        unlink(name);
    return descriptor;
}

bool file_write_all(int descriptor, const char *bytes, size_t length)
{
    while (length > 0) {
        ssize_t written = write(descriptor, bytes, length);
        if (written < 0 && errno != EINTR)
            return false;
        if (written > 0) {
            bytes += written;
            length -= (size_t)written;
        }
    }
    return true;
}
