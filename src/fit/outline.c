#include "fit/outline.h"

#include <math.h>
#include <stdbool.h>

/* A tilt of e^32 between nose and back is past any outline that doubles can tell from a polygon. */
static const double LARGEST_TILT = 16;
static const double BACK_TOLERANCE = 1e-13;
static const double STEPS_IN_A_DEGREE = 1e6;

enum {
    MAX_BALANCE_ITERATIONS = 200
};

/* The integral of tan x over a width in which x runs linearly from `from` to `to`. */
static double tangent_integral(double from, double to, double width)
{
    if (fabs(to) >= M_PI_2)
        return copysign(INFINITY, to);
    double change = to - from, half_sine = sin(change / 2);
    if (change == 0)
        return width * tan(from);
    return -width / change * log1p(-2 * half_sine * half_sine - tan(from) * sin(change));
}

/* d ln K = tan(theta - Y) dtheta */
static void integrate(Outline *outline)
{
    const double *theta = outline->theta, *normal = outline->normal;
    outline->log_radius[0] = 0;
    for (int j = 0; j < outline->segments; j++) {
        double sum = outline->log_radius[j];
        if (isfinite(sum))
            sum += tangent_integral(theta[j] - normal[j], theta[j + 1] - normal[j + 1],
                                    theta[j + 1] - theta[j]);
        outline->log_radius[j + 1] = sum;
    }
}

void outline_disc(Outline *outline, int segments)
{
    outline->segments = segments;
    for (int j = 0; j <= segments; j++) {
        outline->theta[j] = outline->normal[j] = M_PI * j / segments;
        outline->log_radius[j] = 0;
    }
}

void outline_set_turns(Outline *outline, const double *turn)
{
    outline->normal[0] = 0;
    for (int j = 0; j < outline->segments; j++)
        outline->normal[j + 1] = outline->normal[j] + turn[j];
    double total = outline->normal[outline->segments];
    for (int j = 1; j <= outline->segments; j++)
        outline->normal[j] = M_PI * (outline->normal[j] / total);
    integrate(outline);
}

double outline_back(const Outline *outline)
{
    return outline->log_radius[outline->segments];
}

static int segment_of(const Outline *outline, double theta)
{
    int j = 0;
    while (j + 1 < outline->segments && outline->theta[j + 1] <= theta)
        j++;
    return j;
}

static double normal_in(const Outline *outline, int j, double theta)
{
    double fraction = (theta - outline->theta[j]) / (outline->theta[j + 1] - outline->theta[j]);
    return outline->normal[j] + fraction * (outline->normal[j + 1] - outline->normal[j]);
}

double outline_normal(const Outline *outline, double theta)
{
    return normal_in(outline, segment_of(outline, theta), theta);
}

double outline_radius(const Outline *outline, double theta)
{
    int j = segment_of(outline, theta);
    return exp(outline->log_radius[j] + tangent_integral(outline->theta[j] - outline->normal[j],
                                                         theta - normal_in(outline, j, theta),
                                                         theta - outline->theta[j]));
}

/* Secant steps, and bisection whenever one leaves the bracket. */
void outline_balance(Outline *outline, OutlineTilt *shape, const void *context, double back)
{
    double low = -LARGEST_TILT, high = LARGEST_TILT;
    double tilt = 0, slope = -1, last_tilt = 0, last_excess = 0;
    for (int iteration = 0; iteration < MAX_BALANCE_ITERATIONS; iteration++) {
        shape(outline, tilt, context);
        double excess = outline_back(outline) - back;
        if (fabs(excess) < BACK_TOLERANCE || high - low < BACK_TOLERANCE)
            return;
        if (excess > 0)
            low = tilt;
        else
            high = tilt;
        if (iteration > 0)
            slope = (excess - last_excess) / (tilt - last_tilt);
        last_tilt = tilt;
        last_excess = excess;
        tilt -= excess / slope;
        if (!(tilt > low && tilt < high))
            tilt = (low + high) / 2;
    }
}

typedef struct {
    double turn[OUTLINE_MAX_SEGMENTS];
    double cosine[OUTLINE_MAX_SEGMENTS]; /* of the middle of the segment */
} Bend;

static void tilt_bend(Outline *outline, double tilt, const void *context)
{
    const Bend *bend = context;
    double turn[OUTLINE_MAX_SEGMENTS] = {0};
    for (int j = 0; j < outline->segments; j++)
        turn[j] = bend->turn[j] * exp(tilt * bend->cosine[j]);
    outline_set_turns(outline, turn);
}

void outline_bend(Outline *outline, const Outline *base, const double *wave, int count, double back)
{
    Bend bend = {0};
    for (int j = 0; j < base->segments; j++) {
        double cosine = cos((base->theta[j] + base->theta[j + 1]) / 2);
        double before = 1, current = cosine, sum = 0;
        for (int m = 0; m < count; m++) {
            double next = 2 * cosine * current - before; /* cos (m + 2) theta */
            before = current;
            current = next;
            sum += wave[m] * current;
        }
        bend.cosine[j] = cosine;
        bend.turn[j] = (base->normal[j + 1] - base->normal[j]) * exp(sum);
    }
    *outline = *base;
    outline_balance(outline, tilt_bend, &bend, back);
}

/* cos 2 theta makes a surface wider or narrower, and cos 3 theta makes it an egg. Shorter waves
 * are detail. */
double outline_wave_spread(int index)
{
    static const double plain[OUTLINE_PLAIN_WAVES] = {0.5, 1.5};
    return index < OUTLINE_PLAIN_WAVES ? plain[index] : 0.25 * pow(4.0 / (index + 2), 1.5);
}

void outline_from_key(Outline *outline, const OvoidKey *key)
{
    OvoidConstants alone = {.key_count = 1, .key = {{1, key->count, key->theta, key->normal}}};
    bool fits = key->count <= OUTLINE_MAX_NODES;
    outline->segments = fits ? key->count - 1 : OUTLINE_MAX_SEGMENTS;
    for (int j = 0; j <= outline->segments; j++) {
        double theta = fits ? ovoid_key_theta(key, j) : 180.0 * j / OUTLINE_MAX_SEGMENTS;
        double normal = fits ? key->normal[j] : ovoid_constants_shape(&alone, theta, 1).normal;
        outline->theta[j] = theta * M_PI / 180;
        outline->normal[j] = normal * M_PI / 180;
    }
    integrate(outline);
}

void outline_normal_degrees(const Outline *outline, double *normal)
{
    for (int j = 0; j <= outline->segments; j++)
        normal[j] = round(outline->normal[j] * 180 / M_PI * STEPS_IN_A_DEGREE) / STEPS_IN_A_DEGREE;
}
