#include "cli/fit_landmarks.h"

#include "fit/first_yield.h"
#include "fit/survey.h"
#include "io/warnings.h"

#include <math.h>
#include <stdio.h>

/* Of the model's slope of unloading, over the data's and over E. */
static const double STIFF_UNLOADING = 1.1, SOFT_UNLOADING = 0.65;

static const double LOW_YIELD = 0.7; /* of the proof stress */

bool comparison_is_shown(const Comparison *comparison)
{
    return comparison->data.component >= 0 && comparison->data.component < DIRECT_COUNT;
}

Status comparison_init(Comparison *comparison, const Curve *curve, const OvoidConstants *constants,
                       Error *error)
{
    OvoidConstants there;
    double temperature = curve_temperature(curve, 0);
    ovoid_constants_at(constants, isnan(temperature) ? 0 : temperature, &there);
    *comparison = (Comparison){.curve = curve,
                               .young = there.young,
                               .yield_stress = ovoid_constants_size(&there, 0, NULL),
                               .unloading = NAN};
    TRY(landmarks_find(&comparison->data, curve, error));
    DriverModel model;
    TRY(driver_model_init(&model, constants, error));
    comparison->proof = first_yield_of(&model, curve, &comparison->data);
    driver_model_free(&model);
    return STATUS_OK;
}

/* It unloads at about the rate at which it was loaded. */
static double unloading_slope(const Comparison *comparison, const Driver *loaded,
                              const Waypoint *row)
{
    int i = comparison->data.component;
    Waypoint rest = {.angle = row->angle,
                     .has_time = row->has_time,
                     .has_temperature = row->has_temperature,
                     .time = row->time * (1 + fabs(loaded->stress[i] / comparison->young) /
                                                  comparison->curve->total_travel),
                     .temperature = row->temperature};
    Driver driver = *loaded;
    Error ignored;
    if (driver_advance(&driver, &rest,
                       &(DriverOptions){.conditions = comparison->curve->conditions},
                       &ignored) != STATUS_OK)
        return NAN;
    return loaded->stress[i] / (loaded->strain[i] - driver.strain[i]);
}

void comparison_add(Comparison *comparison, const Driver *driver, const DriverIncrement *increment)
{
    const Landmarks *data = &comparison->data;
    long r = increment->waypoint - comparison->curve->row;
    if (comparison_is_shown(comparison) && r < data->end && r == data->turn &&
        increment->progress == 1)
        comparison->unloading = unloading_slope(comparison, driver, increment->waypoint);
}

static void print_pair(double data, double model, int digits)
{
    const double pair[] = {data, model};
    for (int i = 0; i < 2; i++)
        if (isnan(pair[i]))
            fprintf(stderr, "%9s ", "-");
        else
            fprintf(stderr, "%9.6g ", rounded(pair[i], digits));
    fprintf(stderr, " ");
}

void comparisons_print(const Comparison *comparison, int count)
{
    bool has_heading = false;
    for (const Comparison *c = comparison; c < comparison + count; c++) {
        if (!comparison_is_shown(c))
            continue;
        if (!has_heading)
            fprintf(stderr, "\n%19s  %19s  %19s\n%9s %9s  %9s %9s  %9s %9s  test\n",
                    "elastic slope", "0.2 % proof stress", "slope of unloading", "data", "model",
                    "data", "model", "data", "model");
        has_heading = true;
        print_pair(c->data.slope, c->young, 4);
        print_pair(c->data.proof, c->proof, 4);
        print_pair(c->data.unloading, c->unloading, 4);
        fputs(c->curve->name, stderr);
        if (c->data.offset < PROOF_STRAIN)
            fprintf(stderr, ": at %.2g %%, where its first flow ends", 100 * c->data.offset);
        fputs(curve_unlogged(c->curve, 0) ? ": the slope is that of unloading\n" : "\n", stderr);
    }
}

static bool has_low_yield(const Comparison *c)
{
    return c->yield_stress < LOW_YIELD * fmax(c->proof, c->data.proof);
}

static bool unloads_stiffly(const Comparison *c)
{
    return !isnan(c->data.slope) && c->unloading > STIFF_UNLOADING * c->data.unloading;
}

static bool unloads_softly(const Comparison *c)
{
    return isnan(c->data.unloading) && c->unloading < SOFT_UNLOADING * c->young;
}

static const Comparison *first_that(bool (*holds)(const Comparison *), const Comparison *comparison,
                                    int count)
{
    for (const Comparison *c = comparison; c < comparison + count; c++)
        if (comparison_is_shown(c) && holds(c))
            return c;
    return NULL;
}

void comparisons_explain(const Comparison *comparison, int count, const OvoidConstants *constants)
{
    const Comparison *c = first_that(has_low_yield, comparison, count);
    if (c)
        fprintf(
            stderr,
            "The yield stress, %.4g, is far below the proof stress. It is where the model first "
            "leaves its straight line, and %s the rest. Compare a data sheet with the proof "
            "stress.\n",
            c->yield_stress,
            constants->rate.law ? "fast hardening and the rate make up"
                                : "fast hardening makes up");
    if (first_that(unloads_stiffly, comparison, count) &&
        !ovoid_constants_terms(constants, OVOID_TAG_DROP))
        fprintf(stderr, "The tests spring back further than the model. Try --falling-modulus.\n");
    c = first_that(unloads_softly, comparison, count);
    if (c)
        warning(NULL, 0,
                "unloaded after %s, the model yields again, and springs back %.1f times as far "
                "as it would elastically. No test shows that: check it.",
                c->curve->name, c->young / c->unloading);
}
