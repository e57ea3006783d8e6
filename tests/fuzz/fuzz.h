/* What the libFuzzer targets share. The readers see only a scratch folder: any other path, such as
 * one that a fuzzed *INCLUDE makes up, does not exist for them. */
#ifndef OVOID_TESTS_FUZZ_H
#define OVOID_TESTS_FUZZ_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "io/materials/material.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Ends the run as a crash, so that libFuzzer keeps the input. */
#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition))
_Noreturn void fuzz_fail(const char *file, int line, const char *condition);

/* Writes a scratch file. Its path lives until the next call. */
const char *fuzz_file(const char *name, const void *data, size_t size);

/* Whether the code under test is running, and so sees only the scratch folder. */
void fuzz_confine(bool is_confined);

/* Reads a material. One that is accepted has to come back from its YAML and from its card. */
void fuzz_material(const char *path);

#endif
