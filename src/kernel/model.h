/* A material as an update uses it: its constants, and what follows from them alone. */
#ifndef OVOID_KERNEL_MODEL_H
#define OVOID_KERNEL_MODEL_H

#include "hill.h"
#include "table.h"
#include "values.h"

/* How the size is made up. Its constants are in Values. */
typedef struct {
    int voce_count, power_count;
    int subtracted_count;  /* backstresses whose share of tension is taken off, from the first */
    int powers_vary;       /* with temperature. If not, */
    double powers_at_zero; /* this is the sum of K offset^n */
    OvoidTable table;
    OvoidMelting melting;
} SizeForm;

typedef struct {
    OvoidRateLaw law;
    OvoidTable ratio;
    int is_logarithmic;
} RateForm;

OVOID_INLINE RateForm rate_form_of(const OvoidConstants *constants)
{
    RateForm form = {constants->rate.law, constants->rate.ratio, constants->logarithmic_ratio};
    return form;
}

typedef struct {
    double shear, bulk;  /* G and K */
    double alpha_scale;  /* gamma_d / C_d, or 0 without distortion */
    double key_spacing;  /* the least, in alpha */
    double fastest_rate; /* the largest gamma or b */
    const Band *bands;   /* the table of the shape, or NULL */
    int state_count;
    int backstress_count; /* with the one that distorts */
    SizeForm size;

    /* Only the general return map reads these. */
    int is_general, is_thermal, anneals, moduli_change;
    int axes_at, temperature_at; /* in STATEV, or 0 */
    RateForm rate;
    double anneal_temperature, heat_fraction, density;
    int most_terms; /* of any kind: backstresses, Voce terms or powers */
    int curve_count;
    const OvoidCurve *curves;
    unsigned char curve_index[OVOID_MAX_CURVES]; /* in Values */
    Hill hill;

    Values values; /* a curve's first */
    OvoidConstants constants;
} Model;

/* Leaves it without a table. It borrows the constants' arrays and curves. */
OVOID_API void ovoid_model_prepare(Model *model, const OvoidConstants *constants);

/* All that the size needs of that. */
OVOID_API void ovoid_size_prepare(SizeForm *form, Values *values, const OvoidConstants *constants);

#endif
