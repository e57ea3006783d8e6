/* A test's elastic slope, proof stress and unloading, beside those of the fitted material. */
#ifndef OVOID_CLI_FIT_LANDMARKS_H
#define OVOID_CLI_FIT_LANDMARKS_H

#include "fit/landmarks.h"

typedef struct {
    const Curve *curve;
    Landmarks data;
    /* Of the model. NaN if the test does not show it. */
    double young, yield_stress, proof, unloading;
} Comparison;

/* Whether the test starts in tension or compression. */
bool comparison_is_shown(const Comparison *comparison);

Status comparison_init(Comparison *comparison, const Curve *curve, const OvoidConstants *constants,
                       Error *error);

/* Call it after each increment of the test's replay. */
void comparison_add(Comparison *comparison, const Driver *driver, const DriverIncrement *increment);

/* To standard error: the table, and then what needs explaining in it. */
void comparisons_print(const Comparison *comparison, int count);
void comparisons_explain(const Comparison *comparison, int count, const OvoidConstants *constants);

#endif
