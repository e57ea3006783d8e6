/* Turns the lines of one material of a deck into a Material. */
#ifndef OVOID_IO_DECK_CONVERT_H
#define OVOID_IO_DECK_CONVERT_H

#include "io/decks/deck_option.h"
#include "io/decks/deck_parameters.h"
#include "io/materials/material.h"

#define DECK_REMOVAL_CURE " Remove it if the job can do without."

/* In all of these, `lines` starts with *MATERIAL, and holds no *PARAMETER. */

typedef enum {
    DECK_MATERIAL_OTHER,   /* such as an elastic one */
    DECK_MATERIAL_PLASTIC, /* it has *PLASTIC */
    DECK_MATERIAL_OVOID,   /* a card of ours */
    DECK_MATERIAL_FOREIGN  /* another subroutine's *USER MATERIAL */
} DeckMaterialKind;

DeckMaterialKind deck_material_kind(const DeckLine *lines, int count);

/* Refuses a *DEPVAR that is not Ovoid's if a subroutine of one of the options could use it. */
Status deck_check_state_variables(const DeckLine *lines, int count, Error *error);

/* The name on a *MATERIAL line. A <name> that has no value stays as it is. */
Status deck_material_name(const DeckLine *line, const DeckParameters *parameters,
                          char name[MATERIAL_NAME_SIZE], Error *error);

/* Fills a material that has only its deck's traits, and checks it. A refusal lists every obstacle,
 * one on a line. `notes` gets a line for each thing that had to be interpreted. The caller frees
 * both, also after a failure. */
Status deck_convert(Material *material, const DeckLine *lines, int count,
                    const DeckParameters *parameters, Buffer *notes, Error *error);

/* Gives a material that has no heat fraction that of these lines. If its deck is adiabatic, it then
 * heats itself, by their specific heat and, if it has none, their density. */
Status deck_add_heat(Material *material, const DeckLine *lines, int count,
                     const DeckParameters *parameters, Buffer *notes, Error *error);

#endif
