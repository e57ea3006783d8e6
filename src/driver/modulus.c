/* With x = theta - Y, consistency of f = |xi| - K k gives
 *
 *   h = C_d (1 - alpha cos Y) + sum of (C - gamma n.X) over the other backstresses
 *       + k gamma_d K [cos x (cos Y - alpha) dlnK/dalpha - sin x sin Y / alpha] + dk/dp K cos x
 *
 * The sum is least with each X along n and as long as it can be, which is C over the least gamma of
 * any temperature. For a backstress that is in the tensile curve, dk/dp holds -C exp(-gamma p),
 * which it makes up for only while it grows. So its X, and its alpha, are kept to what a virgin
 * point can reach by p.
 *
 * h has kinks at the nodes of the keys, and jumps at their alphas. So each band between two keys
 * is searched on its own, on a grid that holds its edges and nodes, and the grid's lowest local
 * minima are then refined. */
#include "driver/modulus.h"

#include "driver/model.h"

#include <math.h>
#include <stdlib.h>

enum {
    MAX_KEPT_NODES = 512, /* two finer keys have their nodes thinned to one a degree */
    MAX_SAMPLES = 1024,   /* on an axis; theta has at most its nodes and 360 / ANGLE_STEP more */
    MAX_SMOOTH_SAMPLES = 200, /* of p */
    MAX_SEGMENTS = 128,       /* of a table; a longer one has the steepest fall of each stretch */
    MAX_P_SAMPLES = MAX_SMOOTH_SAMPLES + 2 * MAX_SEGMENTS,
    CANDIDATES = 6,     /* minima refined in each band */
    MAX_ROUNDS = 400,   /* of one refinement */
    FINEST_HALVING = 22 /* of a grid cell */
};

enum {
    THETA,
    ALPHA,
    P,
    AXIS_COUNT
};

static const double RADIAN = M_PI / 180;
static const double ANGLE_STEP = 5; /* degrees of theta or Y between samples */
static const double ALPHA_STEP = 0.1;
static const double P_RATIO = 1.25;
static const double LEAST_OFFSET = 1e-8; /* the p from which a power term without one is sampled */

/* h = fixed + per_size size + per_slope slope + kinematic. These depend on theta and alpha, */
typedef struct {
    double fixed, per_size, per_slope;
    double least_p; /* at which that alpha occurs */
} Terms;

/* and these on p. */
typedef struct {
    double size, slope, kinematic;
} Hardening;

typedef struct {
    int count;
    double value[MAX_SAMPLES];
} Axis;

typedef struct {
    const OvoidConstants *constants;
    double rate;
    /* The backstresses, as in STATEV: the one that distorts comes first. */
    int backstress_count, in_curve;
    OvoidBackstress law[OVOID_MAX_BACKSTRESSES + 1];
    double least_gamma[OVOID_MAX_BACKSTRESSES + 1];
    Axis axis[AXIS_COUNT];
    Hardening hardening[MAX_P_SAMPLES];
} Grid;

/* A place on the grid, by indices that need not be whole. */
typedef struct {
    double modulus;
    double index[AXIS_COUNT];
} Spot;

/* ---- The modulus ---- */

static void grid_start(Grid *grid, const Regime *regime)
{
    const OvoidConstants *constants = regime->constants;
    *grid = (Grid){.constants = constants,
                   .rate = regime->rate,
                   .backstress_count = backstress_total(constants),
                   .in_curve = ovoid_constants_in_curve(constants)};
    for (int i = 0; i < grid->backstress_count; i++) {
        grid->law[i] = ovoid_constants_backstress(constants, i);
        grid->least_gamma[i] = least_gamma(regime->material, i);
    }
}

/* Every law of rate is linear in the size, and acts on the backstresses' share of the curve too. */
static void add_rate(const Grid *grid, double p, Hardening *hardening)
{
    double size = hardening->size;
    hardening->size = ovoid_constants_dynamic_size(grid->constants, size, grid->rate);
    double factor =
        (ovoid_constants_dynamic_size(grid->constants, 2 * size, grid->rate) - hardening->size) /
        size;
    hardening->slope *= factor;
    for (int i = 0; i < grid->in_curve; i++) {
        OvoidBackstress law = grid->law[i];
        hardening->size += (factor - 1) * backstress_in_tension(law, p);
        hardening->slope += (factor - 1) * law.c * exp(-law.gamma * p);
    }
}

static Hardening hardening_at(const Grid *grid, double p)
{
    Hardening hardening = {0};
    hardening.size = ovoid_constants_size(grid->constants, p, &hardening.slope);
    if (grid->rate > 0)
        add_rate(grid, p, &hardening);
    for (int i = grid->constants->key_count > 0; i < grid->backstress_count; i++) {
        OvoidBackstress law = grid->law[i];
        double least = grid->least_gamma[i];
        double grown = i < grid->in_curve ? -expm1(-least * p) : 1;
        hardening.kinematic +=
            law.c * (1 - (least > 0 ? law.gamma / least * grown : law.gamma * p));
    }
    return hardening;
}

static Terms terms_at(const Grid *grid, double theta, double alpha)
{
    const OvoidConstants *constants = grid->constants;
    Terms terms = {.per_slope = 1};
    if (constants->key_count == 0)
        return terms;

    OvoidShape shape = ovoid_constants_shape(constants, theta, alpha);
    double y = shape.normal * RADIAN, x = (theta - shape.normal) * RADIAN;
    /* Near the disc x = -alpha dY/dalpha, and the quotient would be all rounding. */
    double lean =
        alpha > 1e-6 * constants->key[0].alpha ? sin(x) / alpha : -shape.normal_alpha * RADIAN;
    /* Where gamma has risen, alpha stops at 1 though the backstress is longer. */
    double excess = constants->distortion.gamma / grid->least_gamma[0];
    double length = alpha == 1 && cos(y) > 0 ? excess : alpha;
    terms.fixed = grid->law[0].c * (1 - length * cos(y));
    if (grid->in_curve > 0)
        terms.least_p =
            length < excess ? -log1p(-length / excess) / grid->least_gamma[0] : HUGE_VAL;
    terms.per_size = constants->distortion.gamma * shape.radius *
                     (cos(x) * (cos(y) - alpha) * shape.log_radius_alpha - lean * sin(y));
    terms.per_slope = shape.radius * cos(x);
    return terms;
}

static double combine(Terms terms, Hardening hardening)
{
    return terms.fixed + terms.per_size * hardening.size + terms.per_slope * hardening.slope +
           hardening.kinematic;
}

double modulus_at(const Regime *regime, double theta, double alpha, double p)
{
    Grid grid;
    grid_start(&grid, regime);
    return combine(terms_at(&grid, theta, alpha), hardening_at(&grid, p));
}

/* ---- The grid ---- */

static void axis_add(Axis *axis, double value)
{
    axis->value[axis->count++] = value;
}

static double axis_at(const Axis *axis, double index)
{
    int low = (int)index;
    if (low >= axis->count - 1)
        return axis->value[axis->count - 1];
    return axis->value[low] + (index - low) * (axis->value[low + 1] - axis->value[low]);
}

/* The inverse of the shortest p over which a smooth term changes. */
static double fastest_change(const Grid *grid)
{
    const OvoidConstants *constants = grid->constants;
    double fastest = 0;
    for (int i = 0; i < constants->voce_count; i++)
        fastest = fmax(fastest, constants->voce[i].b);
    for (int i = 0; i < constants->power_count; i++)
        fastest = fmax(fastest, 1 / fmax(constants->power[i].offset, LEAST_OFFSET));
    for (int i = 0; i < grid->in_curve; i++)
        fastest = fmax(fastest, grid->law[i].gamma);
    return fastest;
}

/* Both ends of a table's segments. */
static void lay_segments(Grid *grid, double p_limit)
{
    const OvoidConstants *constants = grid->constants;
    int count = 1;
    double kink = ovoid_constants_next_kink(constants, 0);
    for (; kink <= p_limit; count++)
        kink = ovoid_constants_next_kink(constants, kink);
    if (count == 1)
        return;

    int stretch = (count + MAX_SEGMENTS - 1) / MAX_SEGMENTS;
    double from = 0;
    for (int first = 0; first < count; first += stretch) {
        double steepest = HUGE_VAL, ends[2] = {from, from};
        for (int i = first; i < first + stretch && i < count; i++) {
            double to = ovoid_constants_next_kink(constants, from);
            Hardening hardening = hardening_at(grid, from);
            if (hardening.slope + hardening.kinematic < steepest) {
                steepest = hardening.slope + hardening.kinematic;
                ends[0] = from;
                ends[1] = fmin(nextafter(to, 0), p_limit);
            }
            from = to;
        }
        axis_add(&grid->axis[P], ends[0]);
        axis_add(&grid->axis[P], ends[1]);
    }
}

static int compare_numbers(const void *a, const void *b)
{
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

/* Zero, a geometric series from well before the fastest term has acted, and the kinks. */
static void lay_p(Grid *grid, double p_limit)
{
    double fastest = fastest_change(grid);
    double first = fastest * p_limit > P_RATIO - 1 ? (P_RATIO - 1) / fastest : p_limit;
    double span = p_limit > 0 ? log(p_limit) - log(first) : 0;
    int steps = (int)fmin(ceil(span / log(P_RATIO)), MAX_SMOOTH_SAMPLES - 2);

    Axis *axis = &grid->axis[P];
    axis_add(axis, 0);
    for (int i = 0; i < steps; i++)
        axis_add(axis, exp(log(first) + span * i / steps));
    axis_add(axis, p_limit);
    lay_segments(grid, p_limit);
    qsort(axis->value, (size_t)axis->count, sizeof *axis->value, compare_numbers);
    for (int i = 0; i < axis->count; i++)
        grid->hardening[i] = hardening_at(grid, axis->value[i]);
}

/* Y of a key at a theta no further than its node `next`. */
static double key_normal(const OvoidKey *key, int next, double theta)
{
    double low = ovoid_key_theta(key, next - 1), high = ovoid_key_theta(key, next);
    return key->normal[next] -
           (key->normal[next] - key->normal[next - 1]) * (high - theta) / (high - low);
}

/* Walks the nodes of both keys, and adds samples wherever theta or either Y moves far. Returns the
 * largest difference between the two Y. */
static double lay_theta(Axis *axis, const OvoidKey *lower, const OvoidKey *upper)
{
    double least_move = lower->count + upper->count > MAX_KEPT_NODES ? 1 : 0;
    double last_theta = 0, last_lower = 0, last_upper = 0, difference = 0;
    axis->count = 0;
    axis_add(axis, 0);
    for (int i = 1, j = 1; i < lower->count && j < upper->count;) {
        double lower_node = ovoid_key_theta(lower, i), upper_node = ovoid_key_theta(upper, j);
        double theta = fmin(lower_node, upper_node);
        double y_lower = key_normal(lower, i, theta), y_upper = key_normal(upper, j, theta);
        i += lower_node == theta;
        j += upper_node == theta;
        difference = fmax(difference, fabs(y_upper - y_lower));

        double move = fmax(theta - last_theta, fmax(y_lower - last_lower, y_upper - last_upper));
        if (move < least_move && i < lower->count && j < upper->count)
            continue;
        int parts = (int)ceil(move / ANGLE_STEP);
        for (int part = parts - 1; part > 0; part--)
            axis_add(axis, theta - (theta - last_theta) * part / parts);
        axis_add(axis, theta);
        last_theta = theta;
        last_lower = y_lower;
        last_upper = y_upper;
    }
    return difference;
}

/* Chebyshev points, which crowd at the keys, where a corner makes h change fastest. The ends lie
 * just inside the band, to take its side of the jump. */
static void lay_alpha(Axis *axis, double low, double high, double normal_difference)
{
    int parts = 3 + (int)((high - low) / ALPHA_STEP + normal_difference / ANGLE_STEP);
    axis->count = 0;
    axis_add(axis, low > 0 ? nextafter(low, high) : 0);
    for (int i = 1; i < parts; i++)
        axis_add(axis, low + (high - low) * (1 - cos(M_PI * i / parts)) / 2);
    axis_add(axis, high < 1 ? nextafter(high, low) : 1);
}

/* ---- The search ---- */

/* A p that is too small for the alpha stands for the first one that is not. */
static double reachable_p(const Grid *grid, Terms terms, double p)
{
    const Axis *axis = &grid->axis[P];
    return fmax(p, fmin(terms.least_p, axis->value[axis->count - 1]));
}

/* Moves the spot to the lowest of the samples of p, if that is lower. */
static Spot lower_over_p(const Grid *grid, Terms terms, Spot spot)
{
    double least_p = reachable_p(grid, terms, 0);
    for (int i = 0; i < grid->axis[P].count; i++) {
        bool too_small = grid->axis[P].value[i] < least_p;
        if (too_small && i > 0)
            continue;
        double h = combine(terms, too_small ? hardening_at(grid, least_p) : grid->hardening[i]);
        if (h < spot.modulus) {
            spot.modulus = h;
            spot.index[P] = i;
        }
    }
    return spot;
}

static Spot sample(const Grid *grid, int theta, int alpha)
{
    Terms terms = terms_at(grid, grid->axis[THETA].value[theta], grid->axis[ALPHA].value[alpha]);
    return lower_over_p(grid, terms, (Spot){INFINITY, {theta, alpha, 0}});
}

static WorstModulus locate(const Grid *grid, Spot spot, Terms *terms)
{
    double theta = axis_at(&grid->axis[THETA], spot.index[THETA]);
    double alpha = axis_at(&grid->axis[ALPHA], spot.index[ALPHA]);
    *terms = terms_at(grid, theta, alpha);
    double p = reachable_p(grid, *terms, axis_at(&grid->axis[P], spot.index[P]));
    return (WorstModulus){spot.modulus, theta, alpha, p, grid->constants->temperature};
}

static bool move_down(const Grid *grid, Spot *spot, int axis, double step)
{
    Spot moved = *spot;
    moved.index[axis] = fmin(fmax(spot->index[axis] + step, 0), grid->axis[axis].count - 1);
    if (moved.index[axis] == spot->index[axis])
        return false;
    Terms terms;
    double p = locate(grid, moved, &terms).p;
    moved.modulus = combine(terms, hardening_at(grid, p));
    moved = lower_over_p(grid, terms, moved);
    if (!(moved.modulus < spot->modulus - MODULUS_ROUNDING * grid->constants->young))
        return false;
    *spot = moved;
    return true;
}

/* A compass search: it moves along the axes, as the kinks run. */
static Spot refine(const Grid *grid, Spot spot)
{
    for (int round = 0, halvings = 1; round < MAX_ROUNDS && halvings <= FINEST_HALVING; round++) {
        double step = ldexp(1, -halvings);
        bool moved = false;
        for (int axis = 0; axis < AXIS_COUNT; axis++)
            if (move_down(grid, &spot, axis, step) || move_down(grid, &spot, axis, -step))
                moved = true;
        halvings += !moved;
    }
    return spot;
}

/* Keeps the list in rising order. */
static void nominate(Spot candidates[CANDIDATES], Spot spot)
{
    for (int i = 0; i < CANDIDATES; i++) {
        if (spot.modulus < candidates[i].modulus) {
            Spot displaced = candidates[i];
            candidates[i] = spot;
            spot = displaced;
        }
    }
}

enum {
    MAX_ALPHA_SAMPLES = 64 /* lay_alpha gives at most 4 + 1 / ALPHA_STEP + 180 / ANGLE_STEP */
};

/* The samples at one theta, between two that lie outside the grid and are infinitely high. */
typedef struct {
    Spot spot[MAX_ALPHA_SAMPLES + 2];
} Line;

static Line sample_line(const Grid *grid, int theta)
{
    Line line;
    bool inside = theta >= 0 && theta < grid->axis[THETA].count;
    for (int i = 0; i < MAX_ALPHA_SAMPLES + 2; i++)
        line.spot[i] = inside && i >= 1 && i <= grid->axis[ALPHA].count
                           ? sample(grid, theta, i - 1)
                           : (Spot){.modulus = INFINITY};
    return line;
}

/* Both ends of a level stretch count: h is level along a flat nose, and may dip just beyond it. */
static bool is_hollow(const Grid *grid, double before, double h, double after)
{
    double rounding = MODULUS_ROUNDING * grid->constants->young;
    return h <= fmin(before, after) + rounding && h < fmax(before, after) - rounding;
}

static void search(const Grid *grid, WorstModulus *worst)
{
    Spot candidates[CANDIDATES];
    for (int i = 0; i < CANDIDATES; i++)
        candidates[i] = (Spot){.modulus = INFINITY};

    Line before = sample_line(grid, -1), line = sample_line(grid, 0);
    for (int theta = 0; theta < grid->axis[THETA].count; theta++) {
        Line after = sample_line(grid, theta + 1);
        for (int i = 1; i <= grid->axis[ALPHA].count && i <= MAX_ALPHA_SAMPLES; i++) {
            double h = line.spot[i].modulus;
            if (is_hollow(grid, before.spot[i].modulus, h, after.spot[i].modulus) &&
                is_hollow(grid, line.spot[i - 1].modulus, h, line.spot[i + 1].modulus))
                nominate(candidates, line.spot[i]);
        }
        before = line;
        line = after;
    }
    for (int i = 0; i < CANDIDATES && candidates[i].modulus < INFINITY; i++) {
        Spot spot = refine(grid, candidates[i]);
        Terms unused;
        if (spot.modulus < worst->modulus)
            *worst = locate(grid, spot, &unused);
    }
}

static void search_at_theta(Grid *grid, double theta, WorstModulus *worst)
{
    grid->axis[THETA].count = 0;
    axis_add(&grid->axis[THETA], theta);
    search(grid, worst);
}

WorstModulus modulus_search(const Regime *regime, double p_limit, bool axial)
{
    static const double disc_normals[] = {0, 180};
    static const OvoidKey disc = {0, 2, NULL, disc_normals};
    WorstModulus worst = {.modulus = INFINITY};
    const OvoidConstants *constants = regime->constants;
    Grid grid;
    grid_start(&grid, regime);
    lay_p(&grid, p_limit);
    if (constants->key_count == 0) {
        axis_add(&grid.axis[ALPHA], 0);
        search_at_theta(&grid, 0, &worst);
    }
    for (int i = 0; i < constants->key_count; i++) {
        const OvoidKey *lower = i > 0 ? &constants->key[i - 1] : &disc, *upper = &constants->key[i];
        double difference = lay_theta(&grid.axis[THETA], lower, upper);
        lay_alpha(&grid.axis[ALPHA], lower->alpha, upper->alpha, difference);
        if (axial) {
            search_at_theta(&grid, 0, &worst);
            search_at_theta(&grid, 180, &worst);
        } else {
            search(&grid, &worst);
        }
    }
    return worst;
}
