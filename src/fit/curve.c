#include "fit/curve.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Of the peak stress. Noise and serrated flow stay above it. */
static const double NECKED = 0.9;

/* Of the test's largest stress. A lower peak is noise about zero, or the rebound of a fracture. */
static const double LEAST_PEAK = 0.5;

/* Past the peak. Less is the scatter of a strain that is held while the stress relaxes. */
static const double LEAST_NECKING_STRAIN = 1e-3;

double measure_factor(Measure measure, int component)
{
    if (component < DIRECT_COUNT)
        return 1;
    return measure == MEASURE_STRESS ? sqrt(3) : 1 / sqrt(3);
}

bool cell_is_filled(const Waypoint *row, Measure measure, int component)
{
    return (measure == MEASURE_STRESS ? row->has_stress : row->has_strain)[component];
}

double cell_value(const Waypoint *row, Measure measure, int component)
{
    return (measure == MEASURE_STRESS ? row->stress : row->strain)[component];
}

bool cell_is_measured(const Waypoint *row, Measure measure, int component)
{
    if (measure == MEASURE_STRAIN)
        return waypoint_measures_strain(row, component);
    return row->has_stress[component] && row->control[component] == CONTROL_STRAIN;
}

double cell_difference(const Driver *driver, const Waypoint *row, Measure measure, int component)
{
    return (measure == MEASURE_STRESS ? driver->stress : driver->strain)[component] -
           cell_value(row, measure, component);
}

bool row_is_measured(const Waypoint *row)
{
    for (int i = 0; i < COMPONENT_COUNT; i++)
        if (cell_is_measured(row, MEASURE_STRESS, i) || cell_is_measured(row, MEASURE_STRAIN, i))
            return true;
    return false;
}

static void find_travel(Curve *curve)
{
    double last[COMPONENT_COUNT] = {0};
    for (long r = 0; r < curve->count; r++) {
        const Waypoint *row = &curve->row[r];
        if (r > 0 && row->angle != row[-1].angle)
            memset(last, 0, sizeof last);
        double sum = 0;
        for (int i = 0; i < COMPONENT_COUNT; i++) {
            if (!row->has_strain[i])
                continue;
            sum += pow((row->strain[i] - last[i]) * measure_factor(MEASURE_STRAIN, i), 2);
            last[i] = row->strain[i];
        }
        curve->travel[r] = sqrt(sum);
    }
}

/* The trapezoidal rule between neighbouring measurements, so that a pre-strain without any adds
 * nothing. A measurement on its own stands for the ramp that leads to it. Returns the sum. */
static double find_weights(Curve *curve)
{
    double sum = 0;
    for (long r = 0; r < curve->count; r++) {
        if (!row_is_measured(&curve->row[r]))
            continue;
        bool before = r > 0 && row_is_measured(&curve->row[r - 1]);
        bool after = r + 1 < curve->count && row_is_measured(&curve->row[r + 1]);
        if (before || after)
            curve->weight[r] =
                ((before ? curve->travel[r] : 0) + (after ? curve->travel[r + 1] : 0)) / 2;
        else
            curve->weight[r] = curve->travel[r];
        sum += curve->weight[r];
    }
    return sum;
}

Status curve_init(Curve *curve, const char *name, Waypoint *row, long count, Error *error)
{
    *curve = (Curve){name, row, count, calloc((size_t)count, sizeof *curve->travel),
                     calloc((size_t)count, sizeof *curve->weight)};
    if (!curve->travel || !curve->weight) {
        curve_free(curve);
        return OUT_OF_MEMORY(error);
    }
    find_travel(curve);
    double sum = find_weights(curve);
    if (!(sum > 0 && isfinite(sum))) {
        curve_free(curve);
        return REFUSE(error, name, 0,
                      "this test measures nothing while its strain changes. It needs a strain "
                      "and its stress, such as e11 and s11.");
    }
    for (long r = 0; r < count; r++)
        curve->weight[r] /= sum;
    return STATUS_OK;
}

void curve_free(Curve *curve)
{
    free(curve->row);
    free(curve->travel);
    free(curve->weight);
    *curve = (Curve){0};
}

double curve_mean_square(const Curve *curve, Measure measure)
{
    double sum = 0;
    for (long r = 0; r < curve->count; r++)
        for (int i = 0; i < COMPONENT_COUNT; i++)
            if (cell_is_filled(&curve->row[r], measure, i))
                sum += curve->weight[r] *
                       pow(cell_value(&curve->row[r], measure, i) * measure_factor(measure, i), 2);
    return sum;
}

bool curve_is_proportional(const Curve *curve)
{
    int loaded = -1;
    for (long r = 0; r < curve->count; r++) {
        const Waypoint *row = &curve->row[r];
        if (row->angle != curve->row[0].angle)
            return false;
        for (int i = 0; i < COMPONENT_COUNT; i++) {
            if (row->control[i] == CONTROL_FREE)
                continue;
            if (loaded >= 0 && loaded != i)
                return false;
            loaded = i;
        }
    }
    return true;
}

/* The only component that the row loads, if it gives both its stress and its strain. Else -1. */
static int lone_component(const Waypoint *row)
{
    int lone = -1;
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        if (row->control[i] == CONTROL_FREE ||
            (row->control[i] == CONTROL_STRESS && row->stress[i] == 0))
            continue;
        if (lone >= 0 || !row->has_stress[i] || !row->has_strain[i])
            return -1;
        lone = i;
    }
    return lone;
}

static const Waypoint *last_peak(const Curve *curve)
{
    const Waypoint *peak = NULL;
    double largest = 0;
    for (const Waypoint *row = curve->row; row < curve->row + curve->count; row++) {
        int i = lone_component(row);
        if (i < 0 || fabs(row->stress[i]) <= LEAST_PEAK * largest)
            continue;
        largest = fmax(largest, fabs(row->stress[i]));
        bool same_loading = peak && peak->angle == row->angle && lone_component(peak) == i &&
                            peak->stress[i] * row->stress[i] > 0;
        if (!same_loading || fabs(row->stress[i]) >= fabs(peak->stress[i]))
            peak = row;
    }
    return peak;
}

const Waypoint *curve_neck(const Curve *curve)
{
    const Waypoint *peak = last_peak(curve);
    int i = peak ? lone_component(peak) : -1;
    if (i < 0)
        return NULL;
    double sign = copysign(1, peak->stress[i]);
    double farthest = sign * peak->strain[i] + LEAST_NECKING_STRAIN;
    for (const Waypoint *row = peak + 1; row < curve->row + curve->count; row++) {
        if (row->angle != peak->angle || lone_component(row) != i)
            break;
        if (sign * row->strain[i] > farthest && row->stress[i] / peak->stress[i] < NECKED)
            return peak;
        farthest = fmax(farthest, sign * row->strain[i]);
    }
    return NULL;
}

/* The two RMS fields gather squares. */
static void gather(Misfit *misfit, Measure measure, const Driver *driver, const Waypoint *row,
                   double weight)
{
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        if (!cell_is_measured(row, measure, i))
            continue;
        double difference = cell_difference(driver, row, measure, i);
        double factor = measure_factor(measure, i);
        misfit->measured = true;
        misfit->rms += weight * pow(difference * factor, 2);
        misfit->data_rms += weight * pow(cell_value(row, measure, i) * factor, 2);
        misfit->largest = fmax(misfit->largest, fabs(difference));
    }
}

Status curve_replay(const Curve *curve, const OvoidConstants *constants,
                    Misfit misfit[MEASURE_COUNT], DriverObserver *observer, void *context,
                    Error *error)
{
    memset(misfit, 0, MEASURE_COUNT * sizeof *misfit);
    DriverModel model;
    TRY(driver_model_init(&model, constants, error));
    Driver driver;
    driver_start(&driver, &model);
    DriverOptions options = {.place = curve->name, .observer = observer, .context = context};
    Status status = STATUS_OK;
    for (long r = 0; r < curve->count && status == STATUS_OK; r++) {
        status = driver_advance(&driver, &curve->row[r], &options, error);
        for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
            gather(&misfit[measure], measure, &driver, &curve->row[r], curve->weight[r]);
    }
    driver_model_free(&model);
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++) {
        misfit[measure].rms = sqrt(misfit[measure].rms);
        misfit[measure].data_rms = sqrt(misfit[measure].data_rms);
    }
    return status;
}
