/* A material from an Abaqus deck; docs/material.md says what can be converted. */
#ifndef OVOID_IO_DECK_PICK_H
#define OVOID_IO_DECK_PICK_H

#include "io/materials/material.h"
#include "io/text.h"

#define DECK_PICK_CURE "Pick one with --material."

/* Fills an empty material and checks it. `name` may be NULL if the deck has only one. The caller
 * frees the material, also after a failure. */
Status deck_read(Material *material, Text *text, const char *name, Error *error);

#endif
