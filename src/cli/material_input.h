/* The material of a command: which one of a deck, and what it is made like. */
#ifndef OVOID_CLI_MATERIAL_INPUT_H
#define OVOID_CLI_MATERIAL_INPUT_H

#include "cli/options.h"
#include "io/materials/material_like.h"

/* All zeros is a file's only material, as it is. */
typedef struct {
    const char *name, *like;
} MaterialChoice;

void options_add_like(Options *options, const char **like);
void options_add_material(Options *options, MaterialChoice *choice); /* --material and --like */

/* Tells the user what --like has added. After a failure there is nothing to free. */
Status material_input_read(Material *material, const char *file, const MaterialChoice *choice,
                           Error *error);

void material_input_tell(const LikeReport *report);

#endif
