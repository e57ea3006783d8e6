/* With x = theta - Y, consistency of f = |xi| - K k gives
 *
 *   h = C_d (1 - alpha cos Y) + (C of the linear backstresses)
 *       + k gamma_d K [cos x (cos Y - alpha) dlnK/dalpha - sin x sin Y / alpha] + dk/dp K cos x
 *
 * It has kinks at the nodes of the keys, and jumps at their alphas. So each band between two keys
 * is searched on its own, on a grid that holds its edges and nodes, and the grid's lowest local
 * minima are then refined. */
#include "driver/stability.h"

#include <math.h>
#include <stddef.h>

enum {
    MAX_KEPT_NODES = 512, /* two finer keys have their nodes thinned to one a degree */
    MAX_SAMPLES = 1024,   /* on an axis; theta has at most its nodes and 360 / ANGLE_STEP more */
    MAX_P_SAMPLES = 200,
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

/* h = fixed + per_size k + per_slope dk/dp */
typedef struct {
    double fixed, per_size, per_slope;
} Terms;

typedef struct {
    int count;
    double value[MAX_SAMPLES];
} Axis;

typedef struct {
    const OvoidConstants *constants;
    Axis axis[AXIS_COUNT];
    double size[MAX_P_SAMPLES], slope[MAX_P_SAMPLES];
} Grid;

/* A place on the grid, by indices that need not be whole. */
typedef struct {
    double modulus;
    double index[AXIS_COUNT];
} Spot;

/* ---- The modulus ---- */

static Terms terms_at(const OvoidConstants *constants, double theta, double alpha)
{
    Terms terms = {0, 0, 1};
    for (int i = 0; i < constants->backstress_count; i++)
        if (constants->backstress[i].gamma == 0)
            terms.fixed += constants->backstress[i].c;
    if (constants->key_count == 0)
        return terms;

    OvoidShape shape = ovoid_constants_shape(constants, theta, alpha);
    double y = shape.normal * RADIAN, x = (theta - shape.normal) * RADIAN;
    /* Near the disc x = -alpha dY/dalpha, and the quotient would be all rounding. */
    double lean =
        alpha > 1e-6 * constants->key[0].alpha ? sin(x) / alpha : -shape.normal_alpha * RADIAN;
    terms.fixed += constants->distortion.c * (1 - alpha * cos(y));
    terms.per_size = constants->distortion.gamma * shape.radius *
                     (cos(x) * (cos(y) - alpha) * shape.log_radius_alpha - lean * sin(y));
    terms.per_slope = shape.radius * cos(x);
    return terms;
}

static double combine(Terms terms, double size, double slope)
{
    return terms.fixed + terms.per_size * size + terms.per_slope * slope;
}

double stability_modulus(const OvoidConstants *constants, double theta, double alpha, double p)
{
    double slope, size = ovoid_constants_size(constants, p, &slope);
    return combine(terms_at(constants, theta, alpha), size, slope);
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

/* Zero, then a geometric series from well before the fastest Voce term has acted. */
static void lay_p(Grid *grid, double p_limit)
{
    const OvoidConstants *constants = grid->constants;
    double first = p_limit;
    for (int i = 0; i < constants->voce_count; i++)
        if (constants->voce[i].b * first > P_RATIO - 1)
            first = (P_RATIO - 1) / constants->voce[i].b;
    double span = p_limit > 0 ? log(p_limit) - log(first) : 0;
    int steps = (int)fmin(ceil(span / log(P_RATIO)), MAX_P_SAMPLES - 2);

    Axis *axis = &grid->axis[P];
    axis->count = 0;
    axis_add(axis, 0);
    for (int i = 0; i < steps; i++)
        axis_add(axis, exp(log(first) + span * i / steps));
    axis_add(axis, p_limit);
    for (int i = 0; i < axis->count; i++)
        grid->size[i] = ovoid_constants_size(constants, axis->value[i], &grid->slope[i]);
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

/* Moves the spot to the lowest of the samples of p, if that is lower. */
static Spot lower_over_p(const Grid *grid, Terms terms, Spot spot)
{
    for (int i = 0; i < grid->axis[P].count; i++) {
        double h = combine(terms, grid->size[i], grid->slope[i]);
        if (h < spot.modulus) {
            spot.modulus = h;
            spot.index[P] = i;
        }
    }
    return spot;
}

static Spot sample(const Grid *grid, int theta, int alpha)
{
    Terms terms =
        terms_at(grid->constants, grid->axis[THETA].value[theta], grid->axis[ALPHA].value[alpha]);
    return lower_over_p(grid, terms, (Spot){INFINITY, {theta, alpha, 0}});
}

static WorstModulus locate(const Grid *grid, Spot spot)
{
    return (WorstModulus){spot.modulus, axis_at(&grid->axis[THETA], spot.index[THETA]),
                          axis_at(&grid->axis[ALPHA], spot.index[ALPHA]),
                          axis_at(&grid->axis[P], spot.index[P])};
}

static bool move_down(const Grid *grid, Spot *spot, int axis, double step)
{
    Spot moved = *spot;
    moved.index[axis] = fmin(fmax(spot->index[axis] + step, 0), grid->axis[axis].count - 1);
    if (moved.index[axis] == spot->index[axis])
        return false;
    WorstModulus at = locate(grid, moved);
    Terms terms = terms_at(grid->constants, at.theta, at.alpha);
    double slope, size = ovoid_constants_size(grid->constants, at.p, &slope);
    moved.modulus = combine(terms, size, slope);
    moved = lower_over_p(grid, terms, moved);
    if (!(moved.modulus < spot->modulus - STABILITY_ROUNDING * grid->constants->young))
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
    double rounding = STABILITY_ROUNDING * grid->constants->young;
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
        if (spot.modulus < worst->modulus)
            *worst = locate(grid, spot);
    }
}

static void search_at_theta(Grid *grid, double theta, WorstModulus *worst)
{
    grid->axis[THETA].count = 0;
    axis_add(&grid->axis[THETA], theta);
    search(grid, worst);
}

static WorstModulus search_bands(const OvoidConstants *constants, double p_limit, bool axial)
{
    static const double disc_normals[] = {0, 180};
    static const OvoidKey disc = {0, 2, NULL, disc_normals};
    WorstModulus worst = {.modulus = INFINITY};
    Grid grid = {.constants = constants};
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

WorstModulus stability_worst_modulus(const OvoidConstants *constants, double p_limit)
{
    return search_bands(constants, p_limit, false);
}

WorstModulus stability_worst_axial_modulus(const OvoidConstants *constants, double p_limit)
{
    return search_bands(constants, p_limit, true);
}

/* ---- Layouts ---- */

/* With the layout's strains held, a flow dp along n relaxes the stress along n by n.D n dp, where D
 * is the layout's elasticity. Its least value over the n that the layout's stresses allow is:
 *   three direct stresses  3G, for every n
 *   two                    E / (2 (1 - nu)), in equal biaxial flow; shear gives 3G, which is more
 *   one                    E, in axial flow; again shear gives 3G */
double stability_stiffness(const OvoidConstants *constants, int direct_count, int shear_count)
{
    (void)shear_count;
    if (direct_count == 3)
        return 1.5 * constants->young / (1 + constants->poisson);
    if (direct_count == 2)
        return constants->young / (2 * (1 - constants->poisson));
    return constants->young;
}

bool stability_is_unique(const OvoidConstants *constants, double modulus, int direct_count,
                         int shear_count)
{
    return modulus + stability_stiffness(constants, direct_count, shear_count) > 0;
}
