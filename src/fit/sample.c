#include "fit/sample.h"

#include "fit/least_squares.h"

#include <math.h>
#include <stdlib.h>

/* The relative error charged for a row that is not reached: worse than any curve that is. */
static const double UNREACHED = 30;

/* Of the stress. A smooth curve through a few rows leaves their chords by about this much. */
static const double GAP_SLACK = 0.03;

/* A change of temperature that counts like a change of stress by its RMS. */
static const double LARGE_WARMING = 200;

/* The axes of a path: its six controls, and these. */
enum {
    AXIS_TIME = COMPONENT_COUNT,
    AXIS_TEMPERATURE,
    AXIS_COUNT
};

enum {
    ROWS_A_CORNER = 6, /* so that each branch of a long cyclic test keeps its knee */
    MAX_STEPS = 200
};

typedef struct {
    const Curve *curve;
    const Survey *survey;
    Thinning thinning;
    bool *kept;
} Thinner;

static void scale_stresses(const Thinner *thinner, Waypoint *row)
{
    for (int i = 0; i < COMPONENT_COUNT; i++)
        row->stress[i] = survey_scaled(thinner->survey, row->stress[i]);
}

static Waypoint scaled_row(const Thinner *thinner, long r)
{
    const Curve *curve = thinner->curve;
    Waypoint row = curve->row[r];
    bool must_unload = r + 1 < curve->count && curve->row[r + 1].angle != row.angle;
    bool follows = thinner->thinning.follow_strain && !must_unload;
    scale_stresses(thinner, &row);
    for (int i = 0; i < COMPONENT_COUNT; i++)
        if (follows && row.control[i] == CONTROL_STRESS && row.has_strain[i])
            row.control[i] = CONTROL_STRAIN;
    return row;
}

static double in_elastic_strains(const Thinner *thinner, double strain)
{
    return strain * thinner->survey->young / thinner->survey->stress;
}

/* From one row to another, in what controls them. A test is as long in time as in strain. */
static void control_change(const Thinner *thinner, long from, long to, double *change)
{
    Waypoint a = scaled_row(thinner, from), b = scaled_row(thinner, to);
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        change[i] = 0;
        if (b.control[i] == CONTROL_STRAIN)
            change[i] = (b.strain[i] - a.strain[i]) * thinner->survey->young;
        else if (b.control[i] == CONTROL_STRESS)
            change[i] = b.stress[i] - a.stress[i];
        change[i] /= thinner->survey->stress;
    }
    const Curve *curve = thinner->curve;
    double duration = b.has_time ? curve->row[curve->count - 1].time : 0;
    change[AXIS_TIME] = 0;
    if (duration > 0)
        change[AXIS_TIME] =
            in_elastic_strains(thinner, curve->total_travel) * (b.time - a.time) / duration;
    change[AXIS_TEMPERATURE] = 0;
    if (thinner->survey->temperature_changes && b.has_temperature)
        change[AXIS_TEMPERATURE] = (b.temperature - a.temperature) / LARGE_WARMING;
}

static double dot(const double *a, const double *b)
{
    double sum = 0;
    for (int i = 0; i < AXIS_COUNT; i++)
        sum += a[i] * b[i];
    return sum;
}

/* The row between two that strays most from a straight ramp, sideways or by turning back; or
 * `to` if none strays too far. */
static long worst_stray(const Thinner *thinner, long from, long to)
{
    double chord[AXIS_COUNT], offset[AXIS_COUNT];
    control_change(thinner, from, to, chord);
    double length = sqrt(dot(chord, chord)), farthest = 0, worst = thinner->thinning.straying;
    long farthest_row = from, worst_row = to;
    for (long r = from + 1; r <= to; r++) {
        control_change(thinner, from, r, offset);
        double along = length > 0 ? dot(offset, chord) / length : 0;
        double sideways = sqrt(fmax(dot(offset, offset) - along * along, 0));
        if (along > farthest) {
            farthest = along;
            farthest_row = r;
        }
        if (sideways > worst && r < to) {
            worst = sideways;
            worst_row = r;
        }
        if (farthest - along > worst) {
            worst = farthest - along;
            worst_row = farthest_row > from ? farthest_row : r;
        }
    }
    return worst_row;
}

/* Keeps what rows the path needs between those already kept, and returns how many that adds. */
static long keep_corners(Thinner *thinner)
{
    long added = 0;
    for (long from = 0, to = 1; to < thinner->curve->count; to++) {
        if (!thinner->kept[to])
            continue;
        for (long stray = worst_stray(thinner, from, to); stray != to;
             stray = worst_stray(thinner, from, to)) {
            to = stray;
            thinner->kept[to] = true;
            added++;
        }
        from = to;
    }
    return added;
}

static bool same_kind(const Waypoint *a, const Waypoint *b)
{
    for (int i = 0; i < COMPONENT_COUNT; i++)
        if (a->control[i] != b->control[i] || a->has_strain[i] != b->has_strain[i] ||
            a->has_stress[i] != b->has_stress[i])
            return false;
    return a->angle == b->angle;
}

static double stress_travel(const Thinner *thinner, long r)
{
    Waypoint a = scaled_row(thinner, r - 1), b = scaled_row(thinner, r);
    double sum = 0;
    for (int i = 0; i < COMPONENT_COUNT; i++)
        if (a.has_stress[i] && b.has_stress[i])
            sum += pow(b.stress[i] - a.stress[i], 2);
    return sqrt(sum);
}

/* Spaces rows half by strain and half by stress, so that both plateaus and knees get some. Keeps
 * the ends too, and both sides of every change of control and of unlogged cycles. */
static void keep_evenly(Thinner *thinner, long wanted)
{
    const Curve *curve = thinner->curve;
    double total = 0, progress = 0;
    for (long r = 1; r < curve->count; r++)
        total += stress_travel(thinner, r);
    thinner->kept[0] = true;
    for (long r = 1; r < curve->count; r++) {
        const Waypoint *row = &curve->row[r];
        double share = curve->weight[r] + (total > 0 ? stress_travel(thinner, r) / total : 0);
        progress += (double)wanted * share / 2;
        thinner->kept[r] = progress >= 1 || wanted >= curve->count || r + 1 == curve->count ||
                           !same_kind(row - 1, row) || !same_kind(row, row + 1) ||
                           curve_unlogged(curve, r) || curve_unlogged(curve, r + 1);
        progress = fmod(progress, 1);
    }
}

static void choose_rows(Thinner *thinner)
{
    keep_evenly(thinner, thinner->thinning.rows);
    long wanted = ROWS_A_CORNER * keep_corners(thinner);
    if (wanted > thinner->thinning.rows) {
        keep_evenly(thinner, wanted);
        keep_corners(thinner);
    }
}

static int step_count(const Thinner *thinner, long from, long to)
{
    double change[AXIS_COUNT], travel = 0;
    control_change(thinner, from, to, change);
    for (long r = from + 1; r <= to; r++)
        travel += thinner->curve->travel[r];
    double length = in_elastic_strains(thinner, travel);
    change[AXIS_TIME] = 0;
    if (same_kind(&thinner->curve->row[from], &thinner->curve->row[to]))
        length = fmax(length, sqrt(dot(change, change)));
    return (int)fmax(1, fmin(ceil(length / thinner->thinning.step), MAX_STEPS));
}

/* Shares out the weights of the rows between two kept ones, by nearness in strain. */
static void share_weights(const Curve *curve, long from, long to, SampleRow *before, SampleRow *row)
{
    double total = 0, passed = 0;
    for (long r = from + 1; r <= to; r++)
        total += curve->travel[r];
    for (long r = from + 1; r < to && total > 0; r++) {
        passed += curve->travel[r];
        before->weight += curve->weight[r] * (1 - passed / total);
        row->weight += curve->weight[r] * passed / total;
    }
}

/* Returns how many rows it adds; `row` may be NULL. */
static int copy_gap(const Thinner *thinner, long r, SampleRow *row)
{
    Waypoint between[GAP_ROWS];
    double weight = curve_gap(thinner->curve, r, between);
    for (int k = 0; k < GAP_ROWS && weight > 0 && row; k++) {
        row[k] = (SampleRow){between[k], 1, weight, GAP_SLACK, NULL};
        scale_stresses(thinner, &row[k].waypoint);
    }
    return weight > 0 ? GAP_ROWS : 0;
}

static const Passage *copy_passage(Sample *sample, const Thinner *thinner, long r)
{
    const Unlogged *unlogged = curve_unlogged(thinner->curve, r);
    if (!unlogged)
        return NULL;
    Passage *passage = &sample->passage[unlogged - thinner->curve->unlogged];
    *passage = passage_of(thinner->curve, unlogged, thinner->thinning.stride);
    for (int k = 0; k < 2; k++) {
        passage->tip[k] = scaled_row(thinner, unlogged->from[k]);
        passage->tip[2 + k] = scaled_row(thinner, unlogged->to[k]);
    }
    return passage;
}

/* Without a rate, one step is exact in proportional loading at one temperature. So it is in the
 * first row, which starts from rest. */
static void copy_rows(Sample *sample, const Thinner *thinner)
{
    const Curve *curve = thinner->curve;
    bool exact = curve_is_proportional(curve) && !thinner->survey->temperature_changes;
    double least = curve_is_timed(curve) ? thinner->thinning.timed_steps : 1;
    least = ceil(least / (double)sample->count);
    SampleRow *row = sample->row, *before = row;
    for (long from = 0, r = 0; r < curve->count; r++) {
        if (!thinner->kept[r])
            continue;
        row += copy_gap(thinner, r, row);
        int steps = r == 0 || exact ? 1 : step_count(thinner, from, r);
        *row = (SampleRow){scaled_row(thinner, r), (int)fmax(steps, least), curve->weight[r], 0,
                           copy_passage(sample, thinner, r)};
        share_weights(curve, from, r, before, row);
        before = row++;
        from = r;
    }
}

static void skip_unloading(Sample *sample, const Survey *survey)
{
    static const double CLEAR_FALL = 0.03; /* of the stress */
    const Waypoint *farthest = NULL;
    for (SampleRow *row = sample->row; row < sample->row + sample->count; row++) {
        const Waypoint *here = &row->waypoint;
        int i = curve_lone_component(here);
        if (i < 0)
            continue;
        if (!farthest || fabs(here->strain[i]) >= fabs(farthest->strain[i]))
            farthest = here;
        double fall = fabs(farthest->stress[i]) - fabs(here->stress[i]);
        double retreat = fabs(farthest->strain[i]) - fabs(here->strain[i]);
        if (fall > CLEAR_FALL * fabs(farthest->stress[i]) && retreat * survey->young > fall / 2)
            row->weight = 0;
    }
}

/* Stresses are judged on the scale of all tests, and strains on that of their own. A test that
 * measures both gives each half its weight. */
static void set_scales(Sample *sample, const Curve *curve, const Survey *survey)
{
    bool used[MEASURE_COUNT] = {false};
    for (long r = 0; r < sample->count; r++)
        for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
            for (int i = 0; i < COMPONENT_COUNT; i++)
                if (cell_is_measured(&sample->row[r].waypoint, measure, i)) {
                    used[measure] = true;
                    sample->residual_count++;
                }
    double kinds = used[MEASURE_STRESS] && used[MEASURE_STRAIN] ? 2 : 1;
    double strain = sqrt(curve_mean_square(curve, MEASURE_STRAIN));
    sample->scale[MEASURE_STRESS] = 1 / (sqrt(kinds) * survey->stress);
    sample->scale[MEASURE_STRAIN] = strain > 0 ? 1 / (sqrt(kinds) * strain) : 0;
}

Status sample_init(Sample *sample, const Curve *curve, const Survey *survey, Thinning thinning,
                   Error *error)
{
    *sample = (Sample){.count = 1};
    TRY(few_cycles_init(&sample->few, curve, error));
    sample->curve = curve = sample->few.curve.row ? &sample->few.curve : curve;
    sample->passage = calloc((size_t)curve->unlogged_count + 1, sizeof *sample->passage);
    if (!sample->passage)
        return OUT_OF_MEMORY(error);
    Thinner thinner = {curve, survey, thinning, calloc((size_t)curve->count, sizeof(bool))};
    if (!thinner.kept)
        return OUT_OF_MEMORY(error);
    choose_rows(&thinner);
    for (long r = 1; r < curve->count; r++)
        sample->count += thinner.kept[r] ? 1 + copy_gap(&thinner, r, NULL) : 0;
    sample->row = calloc((size_t)sample->count, sizeof *sample->row);
    if (sample->row) {
        copy_rows(sample, &thinner);
        set_scales(sample, curve, survey);
        if (thinning.skips_unloading)
            skip_unloading(sample, survey);
    }
    free(thinner.kept);
    return sample->row ? STATUS_OK : OUT_OF_MEMORY(error);
}

void sample_free(Sample *sample)
{
    few_cycles_free(&sample->few);
    free(sample->passage);
    free(sample->row);
    *sample = (Sample){0};
}

Status sample_residuals(const Sample *sample, const DriverModel *model, double *residual,
                        Error *error)
{
    Driver driver;
    driver_start(&driver, model);
    Status status = STATUS_OK;
    for (long r = 0; r < sample->count; r++) {
        const SampleRow *row = &sample->row[r];
        DriverOptions options = {.steps = row->steps,
                                 .place = sample->curve->name,
                                 .conditions = sample->curve->conditions};
        if (status == STATUS_OK && row->passage)
            status = passage_run(row->passage, &driver, error);
        if (status == STATUS_OK)
            status = driver_advance(&driver, &row->waypoint, &options, error);
        for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
            for (int i = 0; i < COMPONENT_COUNT; i++) {
                if (!cell_is_measured(&row->waypoint, measure, i))
                    continue;
                double difference = cell_difference(&driver, &row->waypoint, measure, i);
                double slack = row->slack * fabs(cell_value(&row->waypoint, measure, i));
                difference -= fmax(-slack, fmin(difference, slack));
                double relative = difference * measure_factor(measure, i) * sample->scale[measure];
                if (status != STATUS_OK || !(fabs(relative) < UNREACHED))
                    relative = UNREACHED;
                *residual++ = sqrt(row->weight) * relative;
            }
    }
    return status;
}

/* Each stretch in which the model stays on one side of the data counts as one independent error. */
double sample_uncertainty(const Sample *sample, const double *residual)
{
    double stretch[MEASURE_COUNT][COMPONENT_COUNT] = {{0}}, variance = 0;
    for (long r = 0; r < sample->count; r++)
        for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
            for (int i = 0; i < COMPONENT_COUNT; i++) {
                if (!cell_is_measured(&sample->row[r].waypoint, measure, i))
                    continue;
                double share = sqrt(sample->row[r].weight) * *residual++;
                if (share * stretch[measure][i] < 0) {
                    variance += pow(stretch[measure][i], 2);
                    stretch[measure][i] = 0;
                }
                stretch[measure][i] += share;
            }
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
        variance += sum_of_squares(stretch[measure], COMPONENT_COUNT);
    return variance;
}
