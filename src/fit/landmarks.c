#include "fit/landmarks.h"

#include "records/elastic_line.h"
#include "records/noise.h"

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

static const double SMALL_CYCLE = 0.02;  /* a strain after which the modulus has hardly fallen */
static const double LEAST_OFFSET = 2e-4; /* less plastic strain may be the error of the line */
static const double SMOOTH = 0.01;       /* of the proof strain: the noise that is left on it */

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
    long first, last;        /* the rows of the first loading */
    double *strain, *stress; /* room for every row */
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

static bool is_uniaxial(const Reader *reader, long r)
{
    return shows_slope(reader, r) && acts_alone(&reader->curve->row[r], reader->found->component,
                                                COMPONENT_COUNT, reader->peak);
}

static void find_end(const Reader *reader)
{
    Landmarks *found = reader->found;
    found->end = reader->first;
    while (found->end < reader->curve->count && is_uniaxial(reader, found->end) &&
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

static void find_line(const Reader *reader, bool is_from_rest)
{
    Landmarks *found = reader->found;
    long count = reader->last - reader->first + 1;
    double *strain = reader->strain, *stress = reader->stress;
    for (long k = 0; k < count; k++) {
        strain[k] = strain_at(reader, reader->first + k);
        stress[k] = stress_at(reader, reader->first + k);
    }
    ElasticLine line;
    if (elastic_line_find(&line, strain, stress, count) &&
        line.slope_error < ROUGHEST_SLOPE * line.slope &&
        (!is_from_rest ||
         line.slope * (strain[line.last] - fmin(strain[0], 0)) > FLATTEST * stress[line.last])) {
        found->bend = line.bend;
        found->slope = line.slope;
        /* A few rows may be in line by chance. */
        found->slope_error = fmax(line.slope_error, line.slope * SLOPES_AGREE /
                                                        pow((double)(line.last - line.first), 2));
        found->zero = found->sign * line.zero;
        found->strain_noise = line.scatter;
        found->line_end = reader->first + line.last;
        find_poisson(reader, reader->first + line.first, reader->first + line.last);
    }
    const ElasticLine *raw = &reader->curve->gauge.line;
    if (raw->slope > 0) {
        found->slope = is_from_rest && !isnan(found->slope) ? found->slope : raw->slope;
        found->slope_error = raw->slope_error;
        found->bend = raw->bend;
    }
}

/* Of coarse rows, the first is elastic if the second, or the first of unloading, has its slope. A
 * chord from one tip of a loop to the other has it too, and tells nothing. */
static void find_secant(const Reader *reader)
{
    Landmarks *found = reader->found;
    long r = reader->first + (stress_at(reader, reader->first) <= 0), turn = reader->last;
    double secant = stress_at(reader, r) / strain_at(reader, r), other[] = {NAN, NAN};
    if (r < turn)
        other[0] = stress_at(reader, r + 1) / strain_at(reader, r + 1);
    if (turn + 1 < reader->curve->count && shows_slope(reader, turn + 1) &&
        stress_at(reader, turn + 1) > -CLEAR_CHANGE * stress_at(reader, turn))
        other[1] = (stress_at(reader, turn) - stress_at(reader, turn + 1)) /
                   (strain_at(reader, turn) - strain_at(reader, turn + 1));
    double miss = fmin(fabs(other[0] - secant), fabs(other[1] - secant));
    if (miss < SLOPES_AGREE * secant) {
        found->slope = secant;
        found->slope_error = miss;
    }
}

/* Where the plastic strain first reaches the proof strain, in either direction; or else where it is
 * largest before it reverses. A noisy record is smoothed first. */
static void find_proof(const Reader *reader)
{
    Landmarks *found = reader->found;
    double *plastic = reader->strain, *stress = reader->stress;
    long count = 0;
    for (long r = reader->first;
         r < reader->curve->count && is_uniaxial(reader, r) && !curve_unlogged(reader->curve, r);
         r++) {
        stress[count] = stress_at(reader, r);
        plastic[count] =
            strain_at(reader, r) - found->sign * found->zero - stress[count] / found->slope;
        count++;
    }
    long reach =
        noise_reach(fmin(found->strain_noise, noise_of(plastic, count)), SMOOTH * PROOF_STRAIN);
    double least = fmax(LEAST_OFFSET, 5 * found->strain_noise), before = 0, farthest = 0;
    for (long k = 1; k < count && !(found->offset >= PROOF_STRAIN); k++) {
        long near = reach < k / 20 ? reach : k / 20;
        double sign = copysign(1, stress[k]), offset = sign * noise_mean(plastic, count, k, near);
        if (farthest > least && sign * stress[found->proof_row - reader->first] < 0)
            break;
        if (offset > fmax(farthest, least) &&
            fabs(stress[k]) > CLEAR_CHANGE * fmax(found->proof, 0)) {
            double beyond = fmax(offset - PROOF_STRAIN, 0) / (offset - before);
            double proof = sign * ((1 - beyond) * noise_mean(stress, count, k, near) +
                                   beyond * noise_mean(stress, count, k - 1, near));
            if (offset < PROOF_STRAIN && proof < SOFTENED * found->proof &&
                k > reader->last - reader->first)
                continue; /* it is unloading, on a curved line */
            farthest = offset;
            found->proof = proof;
            found->offset = fmin(offset, PROOF_STRAIN);
            found->proof_row = reader->first + k;
        }
        before = offset;
    }
}

/* A first loading of few rows may show no line, while the unloading of a small cycle does. */
static void borrow_unloading(const Reader *reader)
{
    Landmarks *found = reader->found, back = *found;
    Reader turned = *reader;
    back.sign = -found->sign;
    turned.found = &back;
    turned.first = turned.last = found->turn;
    for (long r = found->turn;
         r < reader->curve->count && is_uniaxial(reader, r) &&
         stress_at(&turned, r) > stress_at(&turned, turned.last) - CLEAR_CHANGE * reader->peak;
         r++)
        turned.last = stress_at(&turned, r) > stress_at(&turned, turned.last) ? r : turned.last;
    if (strain_at(reader, found->turn) > SMALL_CYCLE ||
        stress_at(&turned, turned.last) < CLEAR_CHANGE * reader->peak)
        return;
    find_line(&turned, false);
    found->slope = back.slope;
    found->slope_error = back.slope_error;
    found->bend = back.bend;
}

static void read_first_loading(Reader *reader)
{
    Landmarks *found = reader->found;
    find_end(reader);
    find_unloading(reader);
    if (reader->curve->young > 0)
        found->slope = reader->curve->young;
    else
        find_line(reader, true);
    if (isnan(found->slope))
        find_secant(reader);
    if (isnan(found->slope))
        borrow_unloading(reader);
    if (!isnan(found->slope))
        find_proof(reader);
}

/* A loop shows the elastic line only where it unloads, from one tip towards the other. */
static void read_loop(Reader *reader)
{
    const Curve *curve = reader->curve;
    const long *tip = curve->unlogged->to;
    Landmarks *found = reader->found;
    reader->first = tip[tip[1] < tip[0]];
    reader->last = tip[tip[1] > tip[0]];
    largest_stress(&curve->row[reader->first], &found->component);
    found->sign = -copysign(1, curve->row[reader->first].stress[found->component]);
    find_line(reader, false);
}

/* The uncertainty of a slope covers what speaks against it. */
static void judge_slope(Landmarks *found, const Curve *curve)
{
    if (found->component >= DIRECT_COUNT || isnan(found->slope) || curve->young > 0)
        return;
    found->doubt =
        gauge_doubt(&curve->gauge, (Slopes){found->slope, found->slope_error, found->bend,
                                            found->proof, found->unloading});
    found->slope_error = fmax(found->slope_error, found->bend);
    if (found->doubt == SLOPE_UNLIKE_UNLOADING)
        found->slope_error = fmax(found->slope_error, fabs(found->unloading - found->slope));
}

Status landmarks_find(Landmarks *landmarks, const Curve *curve, Error *error)
{
    *landmarks =
        (Landmarks){.slope = NAN, .poisson = NAN, .proof = NAN, .offset = NAN, .unloading = NAN};
    Reader reader = {.curve = curve,
                     .found = landmarks,
                     .strain = calloc(2 * (size_t)curve->count, sizeof(double))};
    if (!reader.strain)
        return OUT_OF_MEMORY(error);
    reader.stress = reader.strain + curve->count;
    if (curve_unlogged(curve, 0))
        read_loop(&reader);
    else if (find_loading(&reader))
        read_first_loading(&reader);
    else
        landmarks->component = -1;
    judge_slope(landmarks, curve);
    free(reader.strain);
    return STATUS_OK;
}
