/* What reading and writing share: the record of inputs, and scratch files. */
#ifndef OVOID_IO_FILES_H
#define OVOID_IO_FILES_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/stat.h>

/* The process remembers each regular file that it has read, so that no output replaces one,
 * whatever name or link leads to it. */
void file_remember_input(const struct stat *file);
bool file_is_input(const struct stat *file);

bool file_is_same(const struct stat *one, const struct stat *other);

/* Fills the place of a standard stream that was closed, so that it stays unwritable and no file of
 * ours takes its number and receives what was meant for it. */
void file_reserve_standard_streams(void);

/* The length of a path's folder with its last slash; 0 if it has none. */
int file_folder_length(const char *path);

/* Opens a scratch file that has no name, so that it is gone however the process ends. It lies in
 * the folder of the path `beside`, or for NULL in TMPDIR. Returns -1 and sets errno on failure. */
int file_open_scratch(const char *beside);

/* Sets errno on failure. */
bool file_write_all(int descriptor, const char *bytes, size_t length);

#endif
