/* A material as an update uses it: its constants, and what follows from them alone. */
#ifndef OVOID_KERNEL_MODEL_H
#define OVOID_KERNEL_MODEL_H

#include "table.h"

#define MOST_BACKSTRESSES (OVOID_MAX_BACKSTRESSES + 1)

typedef struct {
    double shear, bulk;  /* G and K */
    double alpha_scale;  /* gamma_d / C_d, or 0 without distortion */
    double key_spacing;  /* the least, in alpha */
    double fastest_rate; /* the largest gamma or b */
    Band *bands;         /* the table of the shape, or NULL */
    int state_count;
    int backstress_count;                          /* with the one that distorts, */
    OvoidBackstress backstress[MOST_BACKSTRESSES]; /* which comes first */
    OvoidConstants constants;
} Model;

/* Leaves it without a table. */
OVOID_API void ovoid_model_prepare(Model *model, const OvoidConstants *constants);

#endif
