#include "fit/curve.h"

#include "fit/passage.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A gap is this long, as a strain and as a share of the test's. */
static const double LEAST_GAP = 0.004, LEAST_GAP_SHARE = 0.05;

/* Of the stress after a gap. A row below it is taken to lie before the knee of the curve. */
static const double LEAST_GAP_STRESS = 0.4;

/* For a passage: every one of the first 20,000 cycles is run. */
static const double FINEST_STRIDE = 5e-5;

const Unlogged *curve_unlogged(const Curve *curve, long r)
{
    long low = 0, high = curve->unlogged_count;
    while (low < high) {
        long middle = (low + high) / 2;
        if (curve->unlogged[middle].row == r)
            return &curve->unlogged[middle];
        if (curve->unlogged[middle].row < r)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

bool curve_is_stable(const Curve *curve)
{
    return curve->unlogged_count > 0 && curve->unlogged->is_run_in;
}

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
        curve->travel[r] = curve_unlogged(curve, r) ? 0 : sqrt(sum);
        curve->total_travel += curve->travel[r];
    }
}

typedef double Extent(const Curve *curve, long r);

static double strain_extent(const Curve *curve, long r)
{
    return curve->travel[r];
}

static double time_extent(const Curve *curve, long r)
{
    return r > 0 && curve->row[r].has_time && !curve_unlogged(curve, r)
               ? curve->row[r].time - curve->row[r - 1].time
               : 0;
}

/* The trapezoidal rule between neighbouring measurements, so that a pre-strain without any adds
 * nothing. A measurement on its own stands for the ramp that leads to it. */
static double row_extent(const Curve *curve, long r, Extent *extent)
{
    if (!row_is_measured(&curve->row[r]))
        return 0;
    bool before = r > 0 && row_is_measured(&curve->row[r - 1]);
    bool after = r + 1 < curve->count && row_is_measured(&curve->row[r + 1]);
    if (!before && !after)
        return extent(curve, r);
    return ((before ? extent(curve, r) : 0) + (after ? extent(curve, r + 1) : 0)) / 2;
}

/* Gives `share` of the weights to the rows' extents, unless they have none. */
static bool weigh(Curve *curve, Extent *extent, double share)
{
    double sum = 0;
    for (long r = 0; r < curve->count; r++)
        sum += row_extent(curve, r, extent);
    if (!(sum > 0 && isfinite(sum)))
        return false;
    for (long r = 0; r < curve->count; r++)
        curve->weight[r] =
            (1 - share) * curve->weight[r] + share * row_extent(curve, r, extent) / sum;
    return true;
}

Status curve_init(Curve *curve, CurveSetting setting, Waypoint *row, long count, Error *error)
{
    *curve = (Curve){.name = setting.name,
                     .conditions = setting.conditions,
                     .young = setting.young,
                     .gauge = setting.gauge,
                     .unlogged = setting.unlogged,
                     .unlogged_count = setting.unlogged_count,
                     .row = row,
                     .count = count,
                     .travel = calloc((size_t)count, sizeof *curve->travel),
                     .weight = calloc((size_t)count, sizeof *curve->weight)};
    if (!curve->travel || !curve->weight) {
        curve_free(curve);
        return OUT_OF_MEMORY(error);
    }
    find_travel(curve);
    if (!weigh(curve, strain_extent, 1)) {
        curve_free(curve);
        return REFUSE(error, setting.name, 0,
                      "this test measures nothing while its strain changes. It needs a strain "
                      "and its stress, such as e11 and s11.");
    }
    weigh(curve, time_extent, 0.5);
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

bool curve_is_timed(const Curve *curve)
{
    return curve->row[0].has_time || (curve->conditions.has_rate && curve->conditions.rate > 0);
}

double curve_temperature(const Curve *curve, long r)
{
    if (curve->row[r].has_temperature)
        return curve->row[r].temperature;
    return curve->conditions.has_temperature ? curve->conditions.temperature : NAN;
}

int curve_lone_component(const Waypoint *row)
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

static bool is_gap(const Curve *curve, const Waypoint *from, const Waypoint *to, int i)
{
    if (i < 0 || i != curve_lone_component(from) || from->angle != to->angle ||
        to->control[i] != CONTROL_STRAIN || (to->strain[i] - from->strain[i]) * to->stress[i] <= 0)
        return false;
    return from->stress[i] / to->stress[i] > (curve->young > 0 ? 0 : LEAST_GAP_STRESS);
}

double curve_gap(const Curve *curve, long r, Waypoint row[GAP_ROWS])
{
    if (r == 0 || curve->travel[r] < fmax(LEAST_GAP, LEAST_GAP_SHARE * curve->total_travel))
        return 0;
    const Waypoint *from = &curve->row[r - 1], *to = from + 1;
    int i = curve_lone_component(to);
    if (!is_gap(curve, from, to, i))
        return 0;
    for (int k = 0; k < GAP_ROWS; k++) {
        double left = 1 - (k + 0.5) / GAP_ROWS;
        row[k] = *to;
        memset(row[k].has_strain, 0, sizeof row[k].has_strain);
        row[k].has_strain[i] = true;
        row[k].strain[i] -= left * (to->strain[i] - from->strain[i]);
        row[k].stress[i] -= left * (to->stress[i] - from->stress[i]);
        row[k].time -= left * (to->time - from->time);
        row[k].temperature -= left * (to->temperature - from->temperature);
    }
    return curve->travel[r] / curve->total_travel / GAP_ROWS;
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

static void take_roots(Misfit *misfit)
{
    misfit->rms = sqrt(misfit->rms);
    misfit->data_rms = sqrt(misfit->data_rms);
}

/* On a copy of the point, so that the rows themselves are replayed as if there were no gap. */
static Status cross_gap(const Curve *curve, long r, const Driver *from, Misfit *misfit,
                        Error *error)
{
    Waypoint row[GAP_ROWS];
    double weight = curve_gap(curve, r, row);
    if (weight == 0)
        return STATUS_OK;
    Driver driver = *from;
    DriverOptions options = {.place = curve->name, .conditions = curve->conditions};
    for (int k = 0; k < GAP_ROWS; k++) {
        TRY(driver_advance(&driver, &row[k], &options, error));
        gather(misfit, MEASURE_STRESS, &driver, &row[k], weight);
    }
    return STATUS_OK;
}

Status curve_replay(const Curve *curve, const OvoidConstants *constants, Misfits *misfits,
                    DriverObserver *observer, void *context, Error *error)
{
    *misfits = (Misfits){0};
    DriverModel model;
    TRY(driver_model_init(&model, constants, error));
    Driver driver;
    driver_start(&driver, &model);
    DriverOptions options = {.place = curve->name,
                             .observer = observer,
                             .context = context,
                             .conditions = curve->conditions};
    Status status = STATUS_OK;
    for (long r = 0; r < curve->count && status == STATUS_OK; r++) {
        const Unlogged *unlogged = curve_unlogged(curve, r);
        if (unlogged) {
            Passage passage = passage_of(curve, unlogged, FINEST_STRIDE);
            status = passage_run(&passage, &driver, error);
        } else {
            status = cross_gap(curve, r, &driver, &misfits->gaps, error);
        }
        if (status == STATUS_OK)
            status = driver_advance(&driver, &curve->row[r], &options, error);
        for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
            gather(&misfits->of[measure], measure, &driver, &curve->row[r], curve->weight[r]);
    }
    driver_model_free(&model);
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
        take_roots(&misfits->of[measure]);
    take_roots(&misfits->gaps);
    return status;
}
