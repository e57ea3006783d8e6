/* The unknowns are the centre, the size, and waves in the logarithm of dY/dtheta, so that every
 * trial is convex. Each wave is expected to be small, the more so the shorter it is. That counts
 * for as much as the points are noisy, and the noise is estimated with the fit (MacKay's evidence
 * method). The same evidence says whether the points call for a centre off the axis, for corners,
 * or for a finer grid. */
#include "fit/surface.h"

#include "fit/least_squares.h"

#include <math.h>
#include <stdlib.h>

static const double SQRT3 = 1.7320508075688772;

/* Noise and distances are fractions of the size. */
static const double FIRST_NOISE = 0.02;
static const double LEAST_NOISE = 1e-5;   /* keeps exact points from asking for endless waves */
static const double NOISE_SETTLED = 0.05; /* relative change */
static const double CLOSE_ENOUGH = 3e-4;  /* a residual that is not worth a longer card */
static const double OFF_AXIS_SPREAD = 0.3;
static const double SIDE_DISTANCE = 0.3; /* from the axis, for a point to count on one side */
static const double THINNEST = 0.05;     /* width over length, below which points are a line */
static const double BETTER = 2;          /* in -2 ln evidence: odds of 3 to 1 */
static const double CLEARLY_BETTER = 6;  /* odds of 20 to 1 */
static const double CORNERS = 2.5;       /* the roughness of a surface that has them */
static const double NOSE_SHARPENING = 0.4, NOSE_WIDTH = 12; /* of the egg's wave; degrees */
static const double FAR_OFF = 10;                           /* the residual of an invalid trial */
static const double DIFFERENCE = 1e-7;
static const Effort EFFORT = {60, 1e-6};
static const int GRIDS[] = {12, 18, 24, 36};

enum {
    ALONG,
    LOG_SIZE,
    ACROSS,
    FIRST_WAVE,
    EGG_WAVE, /* cos 3 theta */
    MAX_UNKNOWNS = FIRST_WAVE + SURFACE_MAX_SEGMENTS,
    NOISE_ROUNDS = 12,
    POINTS_A_SIDE = 2,
    WHOLE_DEGREES = 180
};

/* The kernel's five-vectors of the two unit stresses span the plane, and the first is along x. */
SurfaceAxes surface_axes(const OvoidConstants *constants, bool shear, double direction)
{
    OvoidAnisotropy anisotropy;
    ovoid_constants_anisotropy(constants, &anisotropy);
    double first_squared = 0, product = 0, second_squared = 0;
    for (int i = 0; i < 5; i++) {
        double first = anisotropy.to_vector[i][0], second = anisotropy.to_vector[i][shear ? 3 : 1];
        first_squared += first * first;
        product += first * second;
        second_squared += second * second;
    }
    SurfaceAxes axes = {.shear = shear, .xx = sqrt(first_squared), .cosine = 1};
    axes.xy = product / axes.xx;
    axes.yy = sqrt(second_squared - axes.xy * axes.xy);

    double angle = fmod(direction, 360) * M_PI / 180;
    SurfacePoint axis = surface_from_stress(axes, cos(angle), sin(angle) / (shear ? SQRT3 : 1));
    double length = hypot(axis.along, axis.across);
    axes.cosine = axis.along / length;
    axes.sine = axis.across / length;
    return axes;
}

SurfacePoint surface_from_stress(SurfaceAxes axes, double s11, double second)
{
    double x = axes.xx * s11 + axes.xy * second, y = axes.yy * second;
    return (SurfacePoint){x * axes.cosine + y * axes.sine, y * axes.cosine - x * axes.sine};
}

void surface_to_stress(SurfaceAxes axes, SurfacePoint point, double *s11, double *second)
{
    double x = point.along * axes.cosine - point.across * axes.sine;
    double y = point.along * axes.sine + point.across * axes.cosine;
    *second = y / axes.yy;
    *s11 = (x - axes.xy * *second) / axes.xx;
}

SurfacePoint surface_point(const Surface *surface, double theta)
{
    double radius = surface->size * outline_radius(&surface->outline, fabs(theta));
    return (SurfacePoint){surface->centre.along + radius * cos(theta),
                          surface->centre.across + radius * sin(theta)};
}

typedef struct {
    const SurfacePoint *point;
    int count;
    SurfacePoint middle; /* of the points' box */
    double scale;        /* half its longer side */
    bool off_axis;
    int segments, waves;
    double unknown[MAX_UNKNOWNS];
    double noise;
    double roughness; /* how much more detail than usual is expected */
    double surprise;  /* -2 ln evidence: lower is better */
    Surface surface;
} Trial;

static double expected_spread(const Trial *trial, int unknown)
{
    if (unknown == ACROSS)
        return OFF_AXIS_SPREAD;
    int wave = unknown - FIRST_WAVE;
    return outline_wave_spread(wave) * (wave >= OUTLINE_PLAIN_WAVES ? trial->roughness : 1);
}

/* The more of an egg a surface is, the more pointed its nose is expected to be. Points are seldom
 * close enough there to show it, and the radius everywhere is measured against the nose. */
static void point_nose(Outline *outline, int segments, double egg)
{
    double turn[SURFACE_MAX_SEGMENTS];
    for (int j = 0; j < segments; j++) {
        double theta = 180 * (j + 0.5) / segments;
        turn[j] = exp(NOSE_SHARPENING * egg * exp(-pow(theta / NOSE_WIDTH, 2)));
    }
    outline_disc(outline, segments);
    outline_set_turns(outline, turn);
}

static void build(const Trial *trial, const double *unknown, Surface *surface)
{
    Outline base;
    point_nose(&base, trial->segments, unknown[EGG_WAVE]);
    outline_bend(&surface->outline, &base, unknown + FIRST_WAVE, trial->waves, 0);
    surface->size = trial->scale * exp(unknown[LOG_SIZE]);
    surface->centre.along = trial->middle.along + trial->scale * unknown[ALONG];
    surface->centre.across =
        trial->off_axis ? trial->middle.across + trial->scale * unknown[ACROSS] : 0;
}

static double polar_angle(const Surface *surface, SurfacePoint point)
{
    return atan2(fabs(point.across - surface->centre.across), point.along - surface->centre.along);
}

static double radial_distance(const Surface *surface, SurfacePoint point)
{
    return hypot(point.along - surface->centre.along, point.across - surface->centre.across) -
           surface->size * outline_radius(&surface->outline, polar_angle(surface, point));
}

static void residuals(const double *unknown, double *residual, void *context)
{
    const Trial *trial = context;
    Surface surface;
    build(trial, unknown, &surface);
    for (int i = 0; i < trial->count; i++) {
        double distance = radial_distance(&surface, trial->point[i]) / trial->scale;
        *residual++ = isfinite(distance) ? distance : FAR_OFF;
    }
    for (int j = ACROSS; j < FIRST_WAVE + trial->waves; j++)
        *residual++ = trial->noise * unknown[j] / expected_spread(trial, j);
}

/* Updates the surprise and the noise, after a solution with this sum of squares. */
static Status weigh(Trial *trial, const LeastSquares *problem, double sum, Error *error)
{
    double variance[MAX_UNKNOWNS], log_determinant = 0;
    TRY(least_squares_spread(problem, trial->unknown, variance, NULL, &log_determinant, error));
    double noise = trial->noise, misfit = sum, freedom = trial->count - problem->unknown_count;
    trial->surprise = sum / (noise * noise) + 2 * freedom * log(noise) + log_determinant;
    for (int j = ACROSS; j < problem->unknown_count; j++) {
        double weight = pow(noise / expected_spread(trial, j), 2);
        trial->surprise += 2 * log(expected_spread(trial, j));
        misfit -= weight * trial->unknown[j] * trial->unknown[j];
        freedom += weight * variance[j];
    }
    trial->noise = fmax(sqrt(fmax(misfit, 0) / fmax(freedom, 1)), LEAST_NOISE);
    return STATUS_OK;
}

static Status solve(Trial *trial, Error *error)
{
    int unknowns = FIRST_WAVE + trial->waves;
    LeastSquares problem = {unknowns, trial->count + unknowns - ACROSS, residuals, trial,
                            DIFFERENCE};
    for (int round = 0; round < NOISE_ROUNDS; round++) {
        double sum = 0, before = trial->noise;
        TRY(least_squares_solve(&problem, EFFORT, trial->unknown, &sum, error));
        TRY(weigh(trial, &problem, sum, error));
        if (fabs(trial->noise - before) < NOISE_SETTLED * before)
            break;
    }
    Surface *surface = &trial->surface;
    build(trial, trial->unknown, surface);
    double sum = 0;
    surface->peak = 0;
    for (int i = 0; i < trial->count; i++) {
        double distance = fabs(radial_distance(surface, trial->point[i])) / surface->size;
        sum += distance * distance;
        surface->peak = fmax(surface->peak, distance);
    }
    surface->residual = sqrt(sum / trial->count);
    return STATUS_OK;
}

/* Of the n turns, one is taken by Y(pi) = pi and one by K(pi) = 1. */
static void set_grid(Trial *trial, int segments, bool round)
{
    trial->segments = segments;
    trial->waves = round ? 0 : segments - 2;
}

static Status frame_points(Trial *trial, Error *error)
{
    SurfacePoint low = trial->point[0], high = low;
    for (int i = 0; i < trial->count; i++) {
        SurfacePoint point = trial->point[i];
        low = (SurfacePoint){fmin(low.along, point.along), fmin(low.across, point.across)};
        high = (SurfacePoint){fmax(high.along, point.along), fmax(high.across, point.across)};
    }
    trial->middle = (SurfacePoint){(low.along + high.along) / 2, (low.across + high.across) / 2};
    trial->scale = fmax(high.along - low.along, high.across - low.across) / 2;

    double xx = 0, xy = 0, yy = 0;
    for (int i = 0; i < trial->count; i++) {
        double x = (trial->point[i].along - trial->point[0].along) / trial->scale;
        double y = (trial->point[i].across - trial->point[0].across) / trial->scale;
        xx += x * x;
        xy += x * y;
        yy += y * y;
    }
    if (!(xx * yy - xy * xy > pow(THINNEST * (xx + yy), 2)))
        return REFUSE(
            error, NULL, 0,
            "the points lie along one line. Give points from the nose round to the back.");
    return STATUS_OK;
}

static bool has_both_sides(const Trial *trial)
{
    int above = 0, below = 0;
    for (int i = 0; i < trial->count; i++) {
        double across = trial->point[i].across - trial->surface.centre.across;
        above += across > SIDE_DISTANCE * trial->surface.size;
        below += across < -SIDE_DISTANCE * trial->surface.size;
    }
    return above >= POINTS_A_SIDE && below >= POINTS_A_SIDE;
}

/* To a whole degree. */
static void find_gap(const Trial *trial, double gap[2])
{
    bool held[WHOLE_DEGREES + 1] = {false};
    for (int i = 0; i < trial->count; i++)
        held[lround(polar_angle(&trial->surface, trial->point[i]) * 180 / M_PI)] = true;
    held[WHOLE_DEGREES] = true;
    gap[0] = gap[1] = 0;
    for (int last = 0, degree = 1; degree <= WHOLE_DEGREES; degree++) {
        if (!held[degree])
            continue;
        if (degree - last > gap[1] - gap[0]) {
            gap[0] = last;
            gap[1] = degree;
        }
        last = degree;
    }
}

/* Solves on the present grid, with the centre on the axis through zero stress and off it. */
static Status solve_best_centre(Trial *best, Error *error)
{
    Trial shifted = *best;
    shifted.off_axis = true;
    TRY(solve(best, error));
    TRY(solve(&shifted, error));
    if (has_both_sides(&shifted) && shifted.surprise < best->surprise - CLEARLY_BETTER)
        *best = shifted;
    return STATUS_OK;
}

static Status allow_corners(Trial *best, Error *error)
{
    Trial rough = *best;
    rough.roughness = CORNERS;
    TRY(solve(&rough, error));
    if (rough.surprise < best->surprise - BETTER)
        *best = rough;
    return STATUS_OK;
}

static Status refine_grid(Trial *best, Error *error)
{
    Trial finer = *best;
    for (size_t i = 1; i < sizeof GRIDS / sizeof *GRIDS; i++) {
        if (best->surface.residual < CLOSE_ENOUGH)
            break;
        set_grid(&finer, GRIDS[i], false);
        TRY(solve(&finer, error));
        if (finer.surprise < best->surprise - CLEARLY_BETTER)
            *best = finer;
    }
    return STATUS_OK;
}

Status surface_fit(Surface *surface, const SurfacePoint *point, int count, SurfaceOptions options,
                   Error *error)
{
    if (count < SURFACE_MIN_POINTS)
        return REFUSE(error, NULL, 0, "a surface needs %d points or more, and this has %d.",
                      SURFACE_MIN_POINTS, count);
    Trial best = {.point = point, .count = count, .noise = FIRST_NOISE, .roughness = 1};
    TRY(frame_points(&best, error));
    set_grid(&best, options.segments > 0 ? options.segments : GRIDS[0], options.round);
    TRY(solve_best_centre(&best, error));
    TRY(allow_corners(&best, error));
    if (options.segments == 0 && !options.round)
        TRY(refine_grid(&best, error));
    if (!isfinite(best.surface.residual))
        return FAIL(error, NULL, 0, "no convex surface was found. Check the points' columns.");

    double *gap = best.surface.gap;
    find_gap(&best, gap);
    if ((gap[0] == 0 || gap[1] == WHOLE_DEGREES) && gap[1] - gap[0] > 90)
        return REFUSE(error, NULL, 0,
                      "no point lies on the %s half, so the centre cannot be found. Add points "
                      "there, or correct --direction.",
                      gap[0] == 0 ? "front" : "back");
    *surface = best.surface;
    return STATUS_OK;
}
