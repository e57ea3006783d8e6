/* --like: its source, and what the user is told of taking from it. */
#ifndef OVOID_IO_MATERIAL_LIKE_H
#define OVOID_IO_MATERIAL_LIKE_H

#include "fit/like.h"
#include "io/materials/material.h"

#define SHEET_STEEL "sheet-steel"

/* To be said wherever it is offered or used. */
#define SHEET_STEEL_ORIGIN                                                                         \
    SHEET_STEEL " comes from three sheet steels, and is no measurement of your metal"

/* `name` is SHEET_STEEL, or a material's file. After a failure there is nothing to free. */
Status like_read(Material *source, const char *name, Error *error);

enum {
    MAX_LIKE_DOUBTS = 2
};

typedef struct {
    bool has_changed;
    Error summary; /* what was added */
    Error doubt[MAX_LIKE_DOUBTS];
    int doubt_count;
} LikeReport;

/* Gives the material the source's backstresses and shape. `label` names it in the report. */
Status material_take_like(Material *material, const char *label, const Material *source,
                          LikeReport *report, Error *error);

/* What there is to say of a likeness that was made elsewhere. */
void like_report(const Likeness *likeness, const char *label, const Material *source,
                 LikeReport *report);

/* Whether the two moduli say that the metals are of different kinds. If so, it words the doubt. */
bool like_is_doubtful(const OvoidConstants *metal, const char *label, const Material *source,
                      Error *doubt);

bool like_is_sheet_steel(const Material *source);

#endif
