/* The -o of the commands that write a material. */
#ifndef OVOID_CLI_MATERIAL_OUTPUT_H
#define OVOID_CLI_MATERIAL_OUTPUT_H

#include "io/output.h"

#include <stdbool.h>

/* Whether the name ends as those of materials and decks do. */
bool is_named_as_material(const char *file);

/* As output_open, but it refuses to replace a table, as `-o *.csv` would. */
Status material_output_open(Output *output, const char *file, Error *error);

#endif
