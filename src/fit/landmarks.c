#include "fit/landmarks.h"

#include "records/elastic_line.h"

#include <math.h>
#include <stdlib.h>

/* Of the peak stress. Less may be the settling of the grips, noise, or a yield drop. */
static const double CLEAR_CHANGE = 0.3;
static const double NO_STRESS = 0.05; /* likewise */

static const double SOFTENED = 0.97, NEARLY_UNLOADED = 0.15; /* of the stress before */

static const double ROUGHEST_SLOPE = 0.05; /* its relative error, beyond which it is no measure */
static const double SLOPES_AGREE = 0.03;

/* Of the secant to the end of a line. A line that is flatter lies beyond the yield point. */
static const double FLATTEST = 0.75;

static bool is_filled(const Waypoint *row, int i)
{
    return row->has_strain[i] && row->has_stress[i] && row->control[i] != CONTROL_FREE;
}

static double largest_stress(const Waypoint *row, int *component)
{
    double largest = 0;
    for (int i = 0; i < COMPONENT_COUNT; i++)
        if (row->has_stress[i] && fabs(row->stress[i]) > largest) {
            largest = fabs(row->stress[i]);
            *component = i;
        }
    return largest;
}

/* Whether none of the first `count` components but `i` carries a stress, as far as is known. */
static bool acts_alone(const Waypoint *row, int i, int count, double peak)
{
    for (int j = 0; j < count; j++) {
        bool unknown = !row->has_stress[j] && row->strain[j] != 0;
        if (j != i && row->control[j] != CONTROL_FREE &&
            (row->has_stress[j] ? fabs(row->stress[j]) > NO_STRESS * peak
                                : unknown || j < DIRECT_COUNT))
            return false;
    }
    return true;
}

typedef struct {
    const Curve *curve;
    Landmarks *found;
    double peak;
    long first, last; /* the rows of the first loading */
} Reader;

static double stress_at(const Reader *reader, long r)
{
    return reader->found->sign * reader->curve->row[r].stress[reader->found->component];
}

static double strain_at(const Reader *reader, long r)
{
    return reader->found->sign * reader->curve->row[r].strain[reader->found->component];
}

/* A shear stress changes no direct strain, so it may act beside a direct one. */
static bool shows_slope(const Reader *reader, long r)
{
    const Waypoint *row = &reader->curve->row[r];
    int i = reader->found->component;
    return is_filled(row, i) && row->angle == reader->curve->row[0].angle &&
           acts_alone(row, i, i < DIRECT_COUNT ? DIRECT_COUNT : 0, reader->peak);
}

static bool find_loading(Reader *reader)
{
    const Curve *curve = reader->curve;
    Landmarks *found = reader->found;
    int i = 0;
    for (long r = 0; r < curve->count; r++)
        reader->peak = fmax(reader->peak, largest_stress(&curve->row[r], &i));
    long loaded = 0;
    while (largest_stress(&curve->row[loaded], &i) < CLEAR_CHANGE * reader->peak)
        loaded++;
    found->component = i;
    found->sign = copysign(1, curve->row[loaded].stress[i]);
    for (long r = 0; r <= loaded; r++) {
        if (!shows_slope(reader, r))
            return false;
        if (stress_at(reader, r) <= 0)
            reader->first = r;
    }
    double highest = 0;
    for (long r = loaded; r < curve->count && shows_slope(reader, r); r++) {
        highest = fmax(highest, stress_at(reader, r));
        if (stress_at(reader, r) < (1 - CLEAR_CHANGE) * highest)
            break;
        if (r == loaded || strain_at(reader, r) >= strain_at(reader, reader->last))
            reader->last = r;
    }
    found->softens = stress_at(reader, reader->last) < SOFTENED * highest;
    return reader->peak > 0;
}

static void find_end(const Reader *reader)
{
    Landmarks *found = reader->found;
    found->end = reader->first;
    while (found->end < reader->curve->count && shows_slope(reader, found->end) &&
           acts_alone(&reader->curve->row[found->end], found->component, COMPONENT_COUNT,
                      reader->peak) &&
           stress_at(reader, found->end) > -CLEAR_CHANGE * reader->peak)
        found->end++;
}

/* The chord ends at the row that is nearest to zero stress, if one is near. */
static void find_unloading(const Reader *reader)
{
    Landmarks *found = reader->found;
    long rest = found->turn = reader->last;
    for (long r = rest + 1; r < found->end; r++) {
        bool is_nearer = fabs(stress_at(reader, r)) < fabs(stress_at(reader, rest));
        if (stress_at(reader, r - 1) < NO_STRESS * reader->peak && !is_nearer)
            break;
        if (strain_at(reader, r) >= strain_at(reader, found->turn))
            rest = found->turn = r;
        else if (is_nearer)
            rest = r;
    }
    double from = stress_at(reader, found->turn), to = stress_at(reader, rest);
    if (fabs(to) < NEARLY_UNLOADED * from)
        found->unloading = (from - to) / (strain_at(reader, found->turn) - strain_at(reader, rest));
}

/* The least-squares slope of a measured transverse strain against the axial one. */
static void find_poisson(const Reader *reader, long first, long last)
{
    Landmarks *found = reader->found;
    double n = 0, x = 0, y = 0, xx = 0, xy = 0, yy = 0;
    int j = 0;
    while (j < DIRECT_COUNT &&
           (j == found->component || !waypoint_measures_strain(&reader->curve->row[last], j)))
        j++;
    for (long r = first; r <= last && j < DIRECT_COUNT; r++) {
        const Waypoint *row = &reader->curve->row[r];
        if (!row->has_strain[j])
            continue;
        double axial = row->strain[found->component], across = row->strain[j];
        n++;
        x += axial;
        y += across;
        xx += axial * axial;
        xy += axial * across;
        yy += across * across;
    }
    if (n < 3 || found->component >= DIRECT_COUNT)
        return;
    xx -= x * x / n;
    xy -= x * y / n;
    yy -= y * y / n;
    found->poisson = -xy / xx;
    found->poisson_error = sqrt(fmax(yy - xy * xy / xx, 0) / (n - 2) / xx);
}

static Status find_line(const Reader *reader, Error *error)
{
    Landmarks *found = reader->found;
    long count = reader->last - reader->first + 1;
    double *strain = calloc(2 * (size_t)count, sizeof *strain), *stress = strain + count;
    if (!strain)
        return OUT_OF_MEMORY(error);
    for (long k = 0; k < count; k++) {
        strain[k] = strain_at(reader, reader->first + k);
        stress[k] = stress_at(reader, reader->first + k);
    }
    ElasticLine line;
    if (elastic_line_find(&line, strain, stress, count) &&
        line.slope_error < ROUGHEST_SLOPE * line.slope &&
        line.slope * (strain[line.last] - fmin(strain[0], 0)) > FLATTEST * stress[line.last]) {
        found->slope = line.slope;
        /* A few rows may be in line by chance. */
        found->slope_error = fmax(line.slope_error, line.slope * SLOPES_AGREE /
                                                        pow((double)(line.last - line.first), 2));
        found->zero = found->sign * line.zero;
        found->strain_noise = line.scatter;
        found->line_end = reader->first + line.last;
        find_poisson(reader, reader->first + line.first, reader->first + line.last);
    }
    free(strain);
    return STATUS_OK;
}

/* Of coarse rows, the first is elastic if the second, or the first of unloading, has its slope. */
static void find_secant(const Reader *reader)
{
    Landmarks *found = reader->found;
    long r = reader->first + (stress_at(reader, reader->first) <= 0), turn = reader->last;
    double secant = stress_at(reader, r) / strain_at(reader, r), other[] = {NAN, NAN};
    if (r < turn)
        other[0] = stress_at(reader, r + 1) / strain_at(reader, r + 1);
    if (turn + 1 < reader->curve->count && shows_slope(reader, turn + 1))
        other[1] = (stress_at(reader, turn) - stress_at(reader, turn + 1)) /
                   (strain_at(reader, turn) - strain_at(reader, turn + 1));
    double miss = fmin(fabs(other[0] - secant), fabs(other[1] - secant));
    if (miss < SLOPES_AGREE * secant) {
        found->slope = secant;
        found->slope_error = miss;
    }
}

static void find_proof(const Reader *reader)
{
    Landmarks *found = reader->found;
    double before = 0;
    for (long r = reader->first; r < found->end; r++) {
        double offset =
            strain_at(reader, r) - found->sign * found->zero - stress_at(reader, r) / found->slope;
        if (offset >= PROOF_STRAIN && r > reader->first) {
            double fraction = (offset - PROOF_STRAIN) / (offset - before);
            found->proof =
                stress_at(reader, r) * (1 - fraction) + stress_at(reader, r - 1) * fraction;
            return;
        }
        before = offset;
    }
}

Status landmarks_find(Landmarks *landmarks, const Curve *curve, Error *error)
{
    *landmarks = (Landmarks){.slope = NAN, .poisson = NAN, .proof = NAN, .unloading = NAN};
    Reader reader = {.curve = curve, .found = landmarks};
    if (!find_loading(&reader)) {
        landmarks->component = -1;
        return STATUS_OK;
    }
    find_end(&reader);
    find_unloading(&reader);
    if (curve->young > 0)
        landmarks->slope = curve->young;
    else
        TRY(find_line(&reader, error));
    if (isnan(landmarks->slope))
        find_secant(&reader);
    find_proof(&reader);
    return STATUS_OK;
}
