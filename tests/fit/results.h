/* Reads what the shape and fit commands wrote. */
#ifndef OVOID_TESTS_FIT_RESULTS_H
#define OVOID_TESTS_FIT_RESULTS_H

#include "ovoid.h"
#include "support/command.h"

/* They last until the test's process ends. */
const OvoidConstants *read_constants(const char *file);

/* The first line of `text` that holds `part`, from its start. */
const char *line_with(const char *text, const char *part);

/* Word `index` of a line, from 0, which must be a number. */
double word_at(const char *line, char separator, int index);

#endif
