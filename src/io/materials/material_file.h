/* A material, read from YAML or from an Abaqus deck, and written as YAML. */
#ifndef OVOID_IO_MATERIAL_FILE_H
#define OVOID_IO_MATERIAL_FILE_H

#include <stdio.h>

#include "io/materials/material.h"

/* Reads and checks a material. `name` picks among those of a deck, and may be NULL. After a
 * failure there is nothing to free. */
Status material_read(Material *material, const char *file, const char *name, Error *error);

/* The same for a file that an option names, where --material cannot pick. */
Status material_read_only(Material *material, const char *file, Error *error);

/* Warns where the yield strain or the backstresses are none that a metal has, as when GPa meet MPa.
 */
void material_note_units(const OvoidConstants *constants, const char *place);

/* Writes YAML that reads back to the same bits. A failed write is left for output_commit. */
void material_write(const Material *material, FILE *stream);

#endif
