/* Runs build/ovoid as a user would. Link the CMake target test_command.
 *
 * Each test gets its own empty scratch folder, which the first call here makes the working folder,
 * and which is removed when the test's process ends. Returned texts live as long. */
#ifndef OVOID_TESTS_COMMAND_H
#define OVOID_TESTS_COMMAND_H

#include <check.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#define CASES SOURCE_DIR "/tests/cases/"
#define EXAMPLES SOURCE_DIR "/docs/examples/"

typedef struct {
    int status;           /* the exit status, or 128 plus the signal that ended it */
    const char *output;   /* standard output */
    const char *messages; /* standard error */
    long peak_kilobytes;  /* resident memory */
} Outcome;

/* All zeros is a plain run. */
typedef struct {
    const char *program;     /* another than build/ovoid; looked for in PATH */
    const char *input;       /* a file for standard input, which is otherwise empty */
    const char *output;      /* a file for standard output, such as /dev/full */
    bool closed_pipe;        /* standard output is a pipe that nobody reads */
    const char *search_path; /* replaces PATH */
    size_t memory_limit;     /* bytes of address space; sanitizers cannot start under one */
    size_t file_size_limit;  /* bytes; a longer write fails as on a full disk */
} Setting;

/* The arguments end with NULL. No shell sees them. */
Outcome command_execute(Setting setting, const char *const *arguments);
Outcome command_execute_each(Setting setting, ...);

/* OVOID("run", CASES "steel.yaml", "path.csv") */
#define OVOID(...) OVOID_WITH((Setting){0}, __VA_ARGS__)
#define OVOID_WITH(setting, ...) command_execute_each(setting, __VA_ARGS__, (const char *)NULL)

void scratch_write(const char *name, const char *text);
void scratch_write_bytes(const char *name, const void *bytes, size_t size);

/* Any file's bytes with a zero after them, or NULL if there is none. `size` may be NULL. */
const char *scratch_read(const char *name, size_t *size);

/* How many entries the scratch folder has. */
int scratch_count(void);

#define ASSERT_CONTAINS(text, part)                                                                \
    ck_assert_msg(strstr(text, part) != NULL, "\"%s\" is not in: %.1500s", part, text)

#define ASSERT_STATUS(outcome, expected)                                                           \
    do {                                                                                           \
        Outcome asserted = (outcome);                                                              \
        ck_assert_msg(asserted.status == (expected), "exit status %d, not %d: %.1500s",            \
                      asserted.status, expected, asserted.messages);                               \
    } while (0)

#endif
