/* Strain is regressed on stress, the less noisy of the two, over windows of stress below the proof
 * stress. The longest window that is straight and steep is elastic: a toe, a gauge that sticks and
 * the onset of yield all bend it. The proof stress in turn depends on the line, so the search is
 * repeated. */
#include "records/elastic_line.h"

#include <math.h>

#include "records/noise.h"

enum {
    STEP_COUNT = 20, /* windows start and end at these even steps of the rise to the proof stress */
    LEAST_STEPS = 4,
    LAST_STEP = 17,
    FIRST_TRUSTED = 2, /* the steps before this one lie where gauges stick */
    LEAST_ROWS = 3,
    MOST_ROUNDS = 6
};

static const double PROOF_STRAIN = 0.002;
static const double STANDING = 2e-5; /* a strain */
static const double AT_REST = 0.02;  /* of a window; rows below it may be taking up slack */
static const double LEAST_BEND =
    0.002; /* RMS, of the window's strain; less hardly moves the slope */
static const double LEAST_SLOPE = 0.6; /* of the steepest; a flatter window is plastic or a toe */
static const double MOST_ERROR = 0.08, MOST_ERROR_OF_THREE = 0.02; /* of the slope, relative */
static const double MOST_SCATTER = 2;                              /* of the noise */
static const double MOST_NOISE = 0.03; /* of the window's strain; more may be serrated flow */
static const double MOST_BEND = 0.2;   /* its share of the residual variance, besides chance */
static const double PARABOLA = 1.2;    /* the scatter about one that fits, over the line's */

typedef struct {
    const double *strain, *stress;
    long count;
    double sign;                       /* of the change of stress */
    double strain_noise, stress_noise; /* standard deviations; 0 if they are not known */
} Branch;

static double rise(const Branch *branch, long i)
{
    return branch->sign * (branch->stress[i] - branch->stress[0]);
}

static double off_line(const Branch *branch, const ElasticLine *line, long i)
{
    return branch->sign * (branch->strain[i] - line->zero - branch->stress[i] / line->slope);
}

/* The slope is 0 if the rows do not rise. */
static ElasticLine regress(const Branch *branch, long first, long last)
{
    ElasticLine line = {.first = first, .last = last, .proof = NAN};
    double count = (double)(last - first + 1), strain = 0, stress = 0;
    if (count < LEAST_ROWS)
        return line;
    for (long i = first; i <= last; i++) {
        strain += branch->strain[i] / count;
        stress += branch->stress[i] / count;
    }
    double variance = 0, covariance = 0, squares = 0;
    for (long i = first; i <= last; i++) {
        variance += (branch->stress[i] - stress) * (branch->stress[i] - stress);
        covariance += (branch->stress[i] - stress) * (branch->strain[i] - strain);
    }
    if (!(covariance > 0 && isfinite(variance / covariance) && variance / covariance > 0))
        return line;
    line.slope = variance / covariance;
    line.zero = strain - stress / line.slope;
    for (long i = first; i <= last; i++)
        squares += off_line(branch, &line, i) * off_line(branch, &line, i);
    line.scatter = sqrt(squares / (count - 2));
    line.slope_error = line.slope * line.slope * line.scatter / sqrt(variance);
    return line;
}

/* Over the last rows that rise from `low` before any passes `high`, or a few more. */
static ElasticLine regress_window(const Branch *branch, double low, double high)
{
    long end = 0;
    while (end < branch->count && rise(branch, end) <= high)
        end++;
    long first = end;
    while (first > 0 && rise(branch, first - 1) >= fmax(low, AT_REST * high))
        first--;
    if (low == 0 && first > 0 && end - first < LEAST_ROWS)
        first--;
    if (end < first + LEAST_ROWS)
        end = first + LEAST_ROWS < branch->count ? first + LEAST_ROWS : branch->count;
    return regress(branch, first, end - 1);
}

/* Rows that repeat a stress count once. */
static int distinct_rows(const Branch *branch, const ElasticLine *line)
{
    int count = 1;
    for (long i = line->first + 1; i <= line->last; i++)
        count +=
            fabs(rise(branch, i) - rise(branch, i - 1)) > 1e-9 * fabs(rise(branch, line->last));
    return count;
}

/* Whether the residuals are scatter, or follow a cubic. */
static bool is_straight(const Branch *branch, const ElasticLine *line)
{
    double low = rise(branch, line->first), span = rise(branch, line->last) - low;
    double moment[7] = {0}, residual[4] = {0}, squares = 0;
    for (long i = line->first; i <= line->last && span > 0; i++) {
        double x = 2 * (rise(branch, i) - low) / span - 1, off = off_line(branch, line, i),
               power = 1;
        for (int p = 0; p < 7; p++, power *= x) {
            moment[p] += power;
            if (p < 4)
                residual[p] += power * off;
        }
        squares += off * off;
    }
    /* Gaussian elimination of the normal equations leaves what each power explains. */
    double normal[4][4], bend = 0;
    for (int p = 0; p < 16; p++)
        normal[p / 4][p % 4] = moment[p / 4 + p % 4];
    for (int p = 0; p < 4 && normal[p][p] > 1e-9; p++) {
        bend += residual[p] * residual[p] / normal[p][p];
        for (int q = p + 1; q < 4; q++) {
            double factor = normal[q][p] / normal[p][p];
            residual[q] -= factor * residual[p];
            for (int r = p; r < 4; r++)
                normal[q][r] -= factor * normal[p][r];
        }
    }
    int distinct = distinct_rows(branch, line);
    if (distinct < LEAST_ROWS)
        return false;
    /* Too few rows to tell a bend from scatter: the noise of the rest of the test has to. */
    double noise = hypot(branch->strain_noise, branch->stress_noise / line->slope);
    if (distinct < 3 * LEAST_ROWS &&
        line->scatter < fmin(MOST_SCATTER * noise, MOST_NOISE * span / line->slope))
        return true;
    return sqrt(bend / moment[0]) < LEAST_BEND * span / line->slope ||
           (distinct >= 3 * LEAST_ROWS && bend < (MOST_BEND + 3.0 / distinct) * squares);
}

/* Drops the rows at either end that bend away. */
static ElasticLine trim_ends(const Branch *branch, ElasticLine line)
{
    for (int round = 0; round < MOST_ROUNDS && line.slope > 0; round++) {
        long first = line.first, last = line.last;
        double limit = 2.5 * line.scatter;
        while (last - first >= LEAST_ROWS && off_line(branch, &line, last) > limit)
            last--;
        while (last - first >= LEAST_ROWS && fabs(off_line(branch, &line, first)) > limit)
            first++;
        if (first == line.first && last == line.last)
            break;
        line = regress(branch, first, last);
    }
    return line;
}

/* Rows after a gauge has slipped may give any slope, but not a well-defined one. */
static bool is_steeper(const ElasticLine *line, const ElasticLine *other)
{
    bool is_defined = line->slope > 0 && line->slope_error < 2 * MOST_ERROR * line->slope;
    bool other_is_defined = other->slope > 0 && other->slope_error < 2 * MOST_ERROR * other->slope;
    return is_defined == other_is_defined ? line->slope > other->slope : is_defined;
}

static ElasticLine line_below(const Branch *branch, double range)
{
    double step = range / STEP_COUNT;
    ElasticLine steepest = {0};
    for (int k = FIRST_TRUSTED; k + 2 * LEAST_STEPS <= STEP_COUNT; k++) {
        ElasticLine line = regress_window(branch, k * step, (k + 2 * LEAST_STEPS) * step);
        steepest = is_steeper(&line, &steepest) ? line : steepest;
    }
    double least_slope = LEAST_SLOPE * steepest.slope;
    for (int steps = LAST_STEP; steps >= LEAST_STEPS; steps--) {
        ElasticLine best = {0};
        for (int k = 0; k + steps <= LAST_STEP; k++) {
            ElasticLine line = regress_window(branch, k * step, (k + steps) * step);
            if (line.slope > least_slope && line.slope_error < MOST_ERROR * line.slope &&
                line.slope > best.slope &&
                2 * (rise(branch, line.last) - rise(branch, line.first)) > steps * step &&
                is_straight(branch, &line))
                best = line;
            if (steps == LEAST_STEPS && is_steeper(&line, &steepest) &&
                (k >= FIRST_TRUSTED || line.slope < steepest.slope / LEAST_SLOPE))
                steepest = line;
        }
        if (best.slope > 0)
            return trim_ends(branch, best);
    }
    /* Where rows are few and scattered, the steepest of them is mere chance. */
    ElasticLine wide = regress_window(branch, FIRST_TRUSTED * step, (LAST_STEP - 2) * step);
    bool is_chance = distinct_rows(branch, &steepest) < 2 * LEAST_ROWS &&
                     distinct_rows(branch, &wide) >= 2 * LEAST_ROWS;
    return is_chance && wide.slope > least_slope ? wide : steepest;
}

static double proof_stress(const Branch *branch, const ElasticLine *line)
{
    for (long i = line->last + 1; i < branch->count; i++) {
        double before = off_line(branch, line, i - 1), after = off_line(branch, line, i);
        if (before < PROOF_STRAIN && after >= PROOF_STRAIN)
            return branch->stress[i - 1] + (PROOF_STRAIN - before) / (after - before) *
                                               (branch->stress[i] - branch->stress[i - 1]);
    }
    return NAN;
}

/* Whether the rows before the line are far steeper, though the gauge moves: then it is hardening.
 */
static bool follows_yield(const Branch *branch, const ElasticLine *line)
{
    double travel = branch->sign * (branch->strain[line->first] - branch->strain[0]);
    return off_line(branch, line, 0) > fmax(PROOF_STRAIN / 4, 5 * line->scatter) &&
           travel > PROOF_STRAIN / 20;
}

typedef struct {
    /* By what share the slope at the start of the branch exceeds that in the middle of the rows; 0
     * if that is within chance, by about Student's t. */
    double share;
    double slope;   /* in the middle */
    double scatter; /* of the strains about the bow */
} Bow;

/* The strain is regressed on x and x^2, with x the stress from its mean. */
static Bow bow_of(const Branch *branch, long first, long last)
{
    ElasticLine line = regress(branch, first, last);
    double count = (double)(last - first + 1), mean = 0, second = 0, third = 0, norm = 0, share = 0;
    if (!(line.slope > 0) || count <= LEAST_ROWS + 1)
        return (Bow){0};
    for (long i = first; i <= last; i++)
        mean += rise(branch, i) / count;
    for (long i = first; i <= last; i++) {
        second += pow(rise(branch, i) - mean, 2) / count;
        third += pow(rise(branch, i) - mean, 3) / count;
    }
    for (long i = first; i <= last; i++) {
        double x = rise(branch, i) - mean, square = x * x - x * third / second - second;
        norm += square * square;
        share += square * off_line(branch, &line, i);
    }
    double left = fmax((count - 2) * pow(line.scatter, 2) - share * share / norm, 0) / (count - 3);
    double bow = 2 * mean * line.slope * share / norm;
    double chance = 2 * mean * line.slope * sqrt(left / norm) * (2.5 + 4 / (count - 3));
    return (Bow){fabs(bow) > chance ? bow : 0, line.slope, sqrt(left)};
}

/* A bow leaves only a short stretch that looks straight, with too few rows to show the bow. So the
 * rows up to half the proof stress count too, if a parabola follows them. None follows the onset of
 * yield. Gives by what share the slope at the start then exceeds the line's. */
static double bow_beyond(const Branch *branch, const ElasticLine *line, long low)
{
    double half = branch->sign * (line->proof - branch->stress[0]) / 2;
    long high = line->last;
    while (high + 1 < branch->count && rise(branch, high + 1) < half)
        high++;
    Bow bow = bow_of(branch, low, high);
    if (high == line->last || bow.share <= 0 || bow.scatter > PARABOLA * line->scatter)
        return 0;
    return (1 + bow.share) * bow.slope / line->slope - 1;
}

/* Rows below the line count too if they are steeper. Softer ones are a toe, and no fault of it. A
 * bow makes the lower half steeper by about half as much. The onset of yield, at the top, does not.
 */
static double bend_of(const Branch *branch, const ElasticLine *line)
{
    long low = line->first;
    while (low > 0 && rise(branch, low - 1) > 0.1 * rise(branch, line->last))
        low--;
    double own = bow_of(branch, line->first, line->last).share;
    ElasticLine half = regress(branch, low, (low + line->last) / 2);
    double lower = (half.slope + half.slope_error) / line->slope - 1;
    double bow = fmin(fmax(own, bow_of(branch, low, line->last).share), 2.2 * lower);
    return line->slope * fmax(fmax(bow, -own), fmax(bow_beyond(branch, line, low), 0));
}

static double largest_change(const double *value, long count)
{
    double change = 0;
    for (long i = 1; i < count; i++)
        if (fabs(value[i] - value[0]) > fabs(change))
            change = value[i] - value[0];
    return change;
}

/* A gauge sticks if the stress rises far more steeply while it stands than just afterwards: no
 * metal yields at so small a strain. It takes about as much stress again to come free. */
static long stuck_rows(const double *strain, const double *stress, long count)
{
    double band = fmax(STANDING, 3 * noise_of(strain, count)),
           range = fabs(largest_change(stress, count));
    long moves = 1;
    while (moves < count && fabs(strain[moves] - strain[0]) < band)
        moves++;
    long last = moves - 1, later = last, free = last;
    while (later + 1 < count && fabs(strain[later] - strain[last]) < 5 * band)
        later++;
    double held = fabs(stress[last] - stress[0]);
    while (free < count && fabs(stress[free] - stress[0]) < 2 * held)
        free++;
    bool sticks =
        last >= LEAST_ROWS && held > AT_REST * range && 4 * held < range &&
        held / band > 3 * fabs((stress[later] - stress[last]) / (strain[later] - strain[last]));
    return sticks ? free : 0;
}

static bool find_free_line(ElasticLine *line, const double *strain, const double *stress,
                           long count)
{
    double change = largest_change(stress, count);
    Branch branch = {strain,
                     stress,
                     count,
                     copysign(1, change),
                     noise_of(strain, count),
                     noise_of(stress, count)};
    double range = fabs(change);
    int cuts = 0;
    bool was_cut = false; /* in the last round, and for the first time */
    for (int round = 0; round < MOST_ROUNDS; round++) {
        *line = line_below(&branch, range);
        if (!(line->slope > 0))
            return false;
        line->proof = proof_stress(&branch, line);
        if (follows_yield(&branch, line)) {
            range = rise(&branch, line->first);
            line->slope = 0;
            was_cut = ++cuts == 1;
            continue;
        }
        double to_proof = branch.sign * (line->proof - stress[0]);
        bool is_short = was_cut && to_proof > 1.2 * range; /* the cut took elastic rows too */
        if (!(to_proof > 0 && to_proof < 0.95 * range) && !is_short)
            break;
        was_cut = false;
        range = to_proof;
    }
    line->bend = line->slope > 0 ? bend_of(&branch, line) : 0;
    bool is_three = line->last - line->first + 1 == LEAST_ROWS;
    return line->slope > 0 &&
           line->slope_error <= (is_three ? MOST_ERROR_OF_THREE : MOST_ERROR) * line->slope;
}

bool elastic_line_find(ElasticLine *line, const double *strain, const double *stress, long count)
{
    long stuck = stuck_rows(strain, stress, count);
    bool is_found = find_free_line(line, strain + stuck, stress + stuck, count - stuck);
    line->first += stuck;
    line->last += stuck;
    line->was_stuck = stuck > 0;
    return is_found;
}
