#include "fit/survey.h"

#include <math.h>
#include <stddef.h>

/* Slopes are taken over this fraction of the largest stress: long against noise, and short
 * against the elastic range. */
static const double SLOPE_SPAN = 0.3;

/* Of the largest stress, in any metal. They bound the first guess, and not the result. */
static const double LEAST_ELASTIC_STRAIN = 5e-5;
static const double USUAL_ELASTIC_STRAIN = 3e-3;

double survey_scaled(const Survey *survey, double stress)
{
    return (float)(stress / survey->unit);
}

/* The steepest secant, or 0 if no row gives both a stress and its strain. Its run is the farthest
 * that the strain got, as a span may end near its start after a reversal. */
static double steepest_slope(const Survey *survey, const Curve *curve)
{
    Waypoint from = {0};
    double steepest = 0, run = 0;
    for (long r = 0; r < curve->count; r++) {
        const Waypoint *row = &curve->row[r];
        if (row->angle != from.angle) {
            from = (Waypoint){.angle = row->angle};
            run = 0;
        }
        double stress = 0, strain = 0;
        for (int i = 0; i < COMPONENT_COUNT; i++) {
            if (!row->has_stress[i] || !row->has_strain[i] || row->control[i] == CONTROL_FREE)
                continue;
            double rise =
                survey_scaled(survey, row->stress[i]) - survey_scaled(survey, from.stress[i]);
            stress = hypot(stress, rise * measure_factor(MEASURE_STRESS, i));
            strain = hypot(strain,
                           (row->strain[i] - from.strain[i]) * measure_factor(MEASURE_STRAIN, i));
        }
        run = fmax(run, strain);
        if (stress >= SLOPE_SPAN) {
            steepest = fmax(steepest, stress / fmax(run, stress * LEAST_ELASTIC_STRAIN));
            from = *row;
            run = 0;
        }
    }
    return steepest;
}

static void find_extremes(Survey *survey, const Curve *curve, bool given[COMPONENT_COUNT])
{
    double travel = 0;
    for (long r = 0; r < curve->count; r++) {
        const Waypoint *row = &curve->row[r];
        travel += curve->travel[r];
        for (int i = 0; i < COMPONENT_COUNT; i++) {
            if (row->has_stress[i])
                survey->unit = fmax(survey->unit, fabs(row->stress[i]));
            if (row->has_strain[i])
                survey->strain_reach = fmax(survey->strain_reach, fabs(row->strain[i]));
            given[i] |= row->has_strain[i];
        }
    }
    survey->travel = fmax(survey->travel, travel);
}

Status survey_curves(Survey *survey, const Curve *curve, int count, Error *error)
{
    *survey = (Survey){0};
    bool given[COMPONENT_COUNT] = {false};
    double mean_square = 0;
    for (int t = 0; t < count; t++) {
        find_extremes(survey, &curve[t], given);
        mean_square += curve_mean_square(&curve[t], MEASURE_STRESS) / count;
    }
    if (!(mean_square > 0 && isfinite(mean_square)))
        return REFUSE(error, curve[0].name, 0,
                      "the stresses are all zero, or too large to square. Check the column, and "
                      "its unit.");
    survey->stress = survey_scaled(survey, sqrt(mean_square));

    int components = 0, slopes = 0;
    for (int i = 0; i < COMPONENT_COUNT; i++)
        components += given[i];
    survey->sees_poisson = components > 1;

    double log_sum = 0;
    for (int t = 0; t < count; t++) {
        double slope = steepest_slope(survey, &curve[t]);
        if (slope > 0) {
            log_sum += log(slope);
            slopes++;
        }
    }
    survey->young = slopes > 0 ? exp(log_sum / slopes) : 1 / USUAL_ELASTIC_STRAIN;
    return STATUS_OK;
}
