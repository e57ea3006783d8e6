#include "cli/fit_misses.h"

#include "io/warnings.h"

#include <math.h>

static const double LARGE_ERROR = 0.1, NOTABLE_ERROR = 0.03;     /* relative */
static const double MOST_OF_IT = 0.6;                            /* of the squared error */
static const double LEAST_SLIP = 2e-3, LONGEST_SPRINGBACK = 2.5; /* a strain, and elastic strains */

enum {
    MANY_ROWS = 10 * FEW_ROWS
};

/* Plastic strain follows the stress. It goes back only once the stress has reversed, or by a little
 * as a metal unloads. */
static long find_senseless(const Comparison *comparison)
{
    const Curve *curve = comparison->curve;
    const Landmarks *data = &comparison->data;
    int i = data->component;
    const Waypoint *farthest = curve->row;
    for (long r = 0; r < curve->count && data->slope > 0; r++) {
        const Waypoint *row = &curve->row[r];
        if (curve_lone_component(row) != i || row->angle != curve->row->angle)
            return 0;
        double sign = copysign(1, farthest->stress[i]);
        double back = sign * (farthest->strain[i] - row->strain[i]);
        if (back <= 0 || sign * row->stress[i] < -0.1 * fabs(farthest->stress[i]) ||
            curve_unlogged(curve, r))
            farthest = row;
        else if (back > LEAST_SLIP + LONGEST_SPRINGBACK *
                                         fmax(data->proof, fabs(farthest->stress[i])) / data->slope)
            return r;
    }
    return 0;
}

void misses_start(Misses *misses, const Comparison *comparison, bool turns)
{
    const Curve *curve = comparison->curve;
    *misses = (Misses){
        .comparison = comparison, .count = curve->count, .senseless = find_senseless(comparison)};
    if (!turns && !misses->senseless && !isnan(comparison->data.unloading) &&
        fabs(curve->row[curve->count - 1].stress[comparison->data.component]) <
            0.5 * comparison->data.proof)
        misses->count = comparison->data.turn + 1;
}

void misses_add(Misses *misses, const Driver *driver, const DriverIncrement *increment)
{
    const Curve *curve = misses->comparison->curve;
    const Waypoint *row = increment->waypoint;
    Miss miss = {row - curve->row, 0};
    if (increment->progress < 1 || miss.row >= misses->count)
        return;
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        if (!cell_is_measured(row, MEASURE_STRESS, i))
            continue;
        double weight = curve->weight[miss.row] * pow(measure_factor(MEASURE_STRESS, i), 2);
        miss.square += weight * pow(cell_difference(driver, row, MEASURE_STRESS, i), 2);
        misses->data_squares += weight * pow(row->stress[i], 2);
    }
    misses->squares += miss.square;
    for (Miss *worst = misses->worst; worst < misses->worst + FEW_ROWS; worst++)
        if (miss.square > worst->square) {
            Miss lesser = *worst;
            *worst = miss;
            miss = lesser;
        }
}

/* The first of the few rows that carry the error; or 0. */
static long first_of_few(const Misses *misses)
{
    double sum = 0;
    long first = misses->count;
    for (int k = 0; k < FEW_ROWS && misses->worst[k].square > misses->worst->square / 10; k++) {
        sum += misses->worst[k].square;
        first = misses->worst[k].row < first ? misses->worst[k].row : first;
    }
    return misses->count >= MANY_ROWS && sum > MOST_OF_IT * misses->squares ? first : 0;
}

bool misses_warn(const Misses *misses, const TestRequest *test)
{
    const Curve *curve = misses->comparison->curve;
    double error = sqrt(misses->squares / misses->data_squares);
    long blamed = misses->senseless ? misses->senseless : first_of_few(misses);
    if (!(error > (blamed ? NOTABLE_ERROR : LARGE_ERROR)))
        return false;
    if (!blamed) {
        warning(
            curve->name, 0,
            "it is fitted poorly, with an error of %.0f %%. Look at a plot of the fit, and check "
            "its columns, signs and units.",
            100 * error);
        return false;
    }
    char cure[200] = "Correct the rows, or delete them.";
    const PrepareOptions *prepare = &test->options.prepare;
    bool has_end = prepare->off || prepare->end;
    if (curve_is_stable(curve))
        snprintf(cure, sizeof cure,
                 "Put each loop's rows in the order of time, which is clockwise.");
    else if (!has_end || !test->options.table.last_line)
        snprintf(cure, sizeof cure,
                 "If the gauge slipped or the specimen broke, end the test with %s %ld.",
                 has_end ? "--last-line" : "--end", curve->row[blamed - 1].line);
    warning(curve->name, curve->row[blamed].line, "the error is %.0f %%, and %s. %s", 100 * error,
            misses->senseless ? "from here on the strain does not make sense with the force"
                              : "most of it comes from a few rows, first here",
            cure);
    return misses->senseless;
}
