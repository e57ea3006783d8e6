#include "fit/survey.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Slopes are taken over this fraction of the largest stress: long against noise, and short
 * against the elastic range. */
static const double SLOPE_SPAN = 0.3;

/* Of the largest stress, in any metal. They bound the first guess, and not the result. */
static const double LEAST_ELASTIC_STRAIN = 5e-5;
static const double USUAL_ELASTIC_STRAIN = 3e-3;

/* Of a test's peak stress: by then it has its direction, and below the other it has none. */
static const double LOADED = 0.6, UNLOADED = 0.2;
static const double SAME_DIRECTION = 0.85; /* a cosine */
static const double REVERSED_STRAIN = 3;   /* elastic strains of the peak stress */

static const double THERMAL_CYCLE = 60; /* the least range of its temperature */
static const double RATES_APART = 2.5;  /* a factor */

enum {
    RATE_WINDOWS = 8 /* a test's rate is taken over this many equal stretches of strain */
};

double rounded(double value, int digits)
{
    char text[32];
    snprintf(text, sizeof text, "%.*g", digits, value);
    return strtod(text, NULL);
}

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
        if (row->angle != from.angle || curve_unlogged(curve, r)) {
            from = curve_unlogged(curve, r) ? *row : (Waypoint){.angle = row->angle};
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

static void find_extremes(Survey *survey, const Curve *curve)
{
    for (long r = 0; r < curve->count; r++) {
        const Waypoint *row = &curve->row[r];
        for (int i = 0; i < COMPONENT_COUNT; i++) {
            if (row->has_stress[i])
                survey->unit = fmax(survey->unit, fabs(row->stress[i]));
            if (row->has_strain[i])
                survey->strain_reach = fmax(survey->strain_reach, fabs(row->strain[i]));
            survey->has_strain[i] |= row->has_strain[i];
        }
    }
    double travel = curve->total_travel;
    for (long g = 0; g < curve->unlogged_count; g++) {
        const Unlogged *u = &curve->unlogged[g];
        for (int i = 0; i < COMPONENT_COUNT && !u->is_run_in; i++)
            travel +=
                u->halves * fabs(curve->row[u->to[0]].strain[i] - curve->row[u->to[1]].strain[i]);
    }
    survey->travel = fmax(survey->travel, travel);
}

static double stress_product(const Waypoint *a, const Waypoint *b)
{
    double sum = 0;
    for (int i = 0; i < COMPONENT_COUNT; i++)
        if (a->has_stress[i] && b->has_stress[i])
            sum += a->stress[i] * b->stress[i] * pow(measure_factor(MEASURE_STRESS, i), 2);
    return sum;
}

static double stress_size(const Waypoint *row)
{
    return sqrt(stress_product(row, row));
}

static bool stress_turns(const Curve *curve)
{
    double peak = 0;
    for (long r = 0; r < curve->count; r++)
        peak = fmax(peak, stress_size(&curve->row[r]));
    const Waypoint *first = NULL;
    for (const Waypoint *row = curve->row; row < curve->row + curve->count; row++) {
        double size = stress_size(row);
        if (row->angle != curve->row[0].angle)
            return true;
        if (!first && size >= LOADED * peak)
            first = row;
        if (first && size > UNLOADED * peak &&
            stress_product(first, row) < SAME_DIRECTION * size * stress_size(first))
            return true;
    }
    return false;
}

/* For reversals whose stress was not recorded. */
static bool strain_reverses(const Survey *survey, const Curve *curve)
{
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        double farthest = 0;
        for (const Waypoint *row = curve->row; row < curve->row + curve->count; row++) {
            if (!row->has_strain[i] || row->control[i] != CONTROL_STRAIN)
                continue;
            double strain = row->strain[i] * measure_factor(MEASURE_STRAIN, i);
            if (!row->has_stress[i] &&
                fmin(fabs(farthest), copysign(1, farthest) * (farthest - strain)) >
                    REVERSED_STRAIN / survey->young)
                return true;
            farthest = fabs(strain) > fabs(farthest) ? strain : farthest;
        }
    }
    return false;
}

/* Unless one lies within `below` and `above`. */
static void add_level(Levels *levels, double value, double below, double above)
{
    for (int i = 0; i < levels->count; i++)
        if (levels->value[i] > below && levels->value[i] < above)
            return;
    if (levels->count == MAX_LEVELS || !isfinite(value))
        return;
    int i = levels->count++;
    for (; i > 0 && levels->value[i - 1] > value; i--)
        levels->value[i] = levels->value[i - 1];
    levels->value[i] = value;
}

static void add_temperature(Survey *survey, double temperature)
{
    add_level(&survey->temperatures, temperature, temperature - SAME_TEMPERATURE,
              temperature + SAME_TEMPERATURE);
}

static void find_temperatures(Survey *survey, const Curve *curve)
{
    double first = curve_temperature(curve, 0), low = first, high = first;
    double heated = first; /* the highest that the specimen's own work does not explain */
    for (long r = 1; r < curve->count; r++) {
        low = fmin(low, curve_temperature(curve, r));
        high = fmax(high, curve_temperature(curve, r));
        heated = fmax(heated, curve_temperature(curve, r) - waypoint_self_heating(&curve->row[r]));
    }
    if (heated - low >= THERMAL_CYCLE) {
        survey->temperature_changes = true;
        add_temperature(survey, low);
        add_temperature(survey, high);
    } else {
        add_temperature(survey, low == high ? first : round(first));
    }
}

static void add_rate(Survey *survey, double rate)
{
    if (rate > 0)
        add_level(&survey->rates, rounded(rate, 2), rate / RATES_APART, rate * RATES_APART);
}

static void find_rates(Survey *survey, const Curve *curve)
{
    if (!curve->row[0].has_time) {
        add_rate(survey, curve_is_timed(curve) ? curve->conditions.rate : 0);
        return;
    }
    double travel = 0, since = curve->row[0].time;
    for (long r = 1; r < curve->count; r++) {
        travel += curve->travel[r];
        since += curve_unlogged(curve, r) ? curve->row[r].time - curve->row[r - 1].time : 0;
        if (travel >= curve->total_travel / RATE_WINDOWS && curve->row[r].time > since) {
            add_rate(survey, travel / (curve->row[r].time - since));
            travel = 0;
            since = curve->row[r].time;
        }
    }
}

bool survey_temperature(const Survey *survey, int level, double *temperature)
{
    *temperature = level < survey->temperatures.count ? survey->temperatures.value[level] : 0;
    return level == 0 || level < survey->temperatures.count;
}

Status survey_curves(Survey *survey, const Curve *curve, int count, Error *error)
{
    *survey = (Survey){.is_stable = true};
    double mean_square = 0;
    for (int t = 0; t < count; t++) {
        find_extremes(survey, &curve[t]);
        mean_square += curve_mean_square(&curve[t], MEASURE_STRESS) / count;
    }
    if (!(mean_square > 0 && isfinite(mean_square)))
        return REFUSE(error, curve[0].name, 0,
                      "the stresses are all zero, or too large to square. Check the column, and "
                      "its unit.");
    survey->stress = survey_scaled(survey, sqrt(mean_square));

    int components = 0, slopes = 0;
    for (int i = 0; i < COMPONENT_COUNT; i++)
        components += survey->has_strain[i];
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
    for (int t = 0; t < count; t++) {
        survey->turns |= stress_turns(&curve[t]) || strain_reverses(survey, &curve[t]);
        survey->is_stable &= curve_is_stable(&curve[t]);
        find_temperatures(survey, &curve[t]);
        find_rates(survey, &curve[t]);
    }
    return STATUS_OK;
}
