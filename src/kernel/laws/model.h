/* A material as an update uses it: its constants, and what follows from them alone. */
#ifndef OVOID_KERNEL_MODEL_H
#define OVOID_KERNEL_MODEL_H

#include "kernel/laws/elasticity.h"
#include "kernel/laws/hill.h"
#include "kernel/laws/rate.h"
#include "kernel/shape/cells.h"

typedef struct {
    double shear, bulk;  /* G and K */
    double alpha_scale;  /* gamma_d / C_d, or 0 without distortion */
    double key_spacing;  /* the least, in alpha */
    double fastest_rate; /* the largest gamma or b, at any temperature */
    const Band *bands;   /* the shape's cells, or NULL */
    int state_count;
    int backstress_count; /* with the one that distorts */
    SizeForm size;

    /* Only a general material needs these. */
    int is_general, is_thermal, moduli_change;
    int axes_at, temperature_at; /* in STATEV, or 0 */
    double heat_fraction, density;
    int most_terms; /* of any kind: backstresses, Voce terms or powers */
    unsigned char curve_index[OVOID_MAX_CURVES]; /* in Values */
    Hill hill;

    Values values; /* a curve's first */
    OvoidConstants constants;
} Model;

/* Leaves it without cells. It borrows the constants' arrays and curves. */
OVOID_API void ovoid_model_prepare(Model *model, const OvoidConstants *constants);

#endif
