/* From the surfaces of several hardening stages to the keys of a material. */
#ifndef OVOID_FIT_STAGES_H
#define OVOID_FIT_STAGES_H

#include "fit/surface.h"

typedef struct {
    double number, alpha;
    const SurfacePoint *point; /* borrowed */
    int point_count;
    long line;           /* of its first point */
    double former_width; /* over length, of the material's own shape at this alpha */
    Surface surface;
} Stage;

/* Whether the stage is the initial, round surface. */
bool stage_is_virgin(const Stage *stage);

/* Large: keep it on the heap, and do not copy it. */
typedef struct {
    int count;
    OvoidKey key[OVOID_MAX_KEYS];
    double normal[OVOID_MAX_KEYS][OUTLINE_MAX_NODES];
} Keys;

/* The stages are fitted, and in rising order of alpha. Those at nearly one alpha share a key, and
 * the last shape is repeated at alpha = 1 if need be. A refusal's message has no place. */
Status stages_make_keys(Keys *keys, const Stage *stage, int count, Error *error);

#endif
