#include "rate_form.h"

#include <math.h>

static const double DEGREE = M_PI / 180;

typedef struct {
    const OvoidConstants *constants;
    const Waypoint *waypoint;
    RateState elastic; /* the change over the whole row, were it elastic */
} Row;

/* state + factor * rate */
static RateState moved(RateState state, double factor, const RateState *rate)
{
    for (int i = 0; i < 6; i++) {
        state.strain[i] += factor * rate->strain[i];
        state.stress[i] += factor * rate->stress[i];
    }
    for (int j = 0; j < RATE_BACKSTRESSES; j++)
        for (int i = 0; i < 5; i++)
            state.backstress[j][i] += factor * rate->backstress[j][i];
    state.p += factor * rate->p;
    return state;
}

static double dot(const double a[5], const double b[5])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4];
}

/* ---- Shape ---- */

static double node(const OvoidKey *key, int i)
{
    return (key->theta ? key->theta[i] : 180.0 * i / (key->count - 1)) * DEGREE;
}

/* Y of one key, where key -1 is the disc. It lowers `segment_end` to the next node. */
static double key_normal(const OvoidConstants *constants, int index, double theta,
                         double *segment_end)
{
    if (index < 0)
        return theta;
    const OvoidKey *key = &constants->key[index];
    int i = 1;
    while (i < key->count - 1 && node(key, i) <= theta)
        i++;
    *segment_end = fmin(*segment_end, i < key->count - 1 ? node(key, i) : INFINITY);
    double share = (theta - node(key, i - 1)) / (node(key, i) - node(key, i - 1));
    return (key->normal[i - 1] + share * (key->normal[i] - key->normal[i - 1])) * DEGREE;
}

static double normal_angle(const OvoidConstants *constants, double theta, double alpha,
                           double *segment_end)
{
    if (constants->key_count == 0)
        return theta;
    int upper = 0;
    while (upper < constants->key_count - 1 && constants->key[upper].alpha < alpha)
        upper++;
    double low = upper > 0 ? constants->key[upper - 1].alpha : 0;
    double share = (alpha - low) / (constants->key[upper].alpha - low);
    return (1 - share) * key_normal(constants, upper - 1, theta, segment_end) +
           share * key_normal(constants, upper, theta, segment_end);
}

/* ln K is the integral of tan(theta - Y), here by five Gauss points on each segment. */
static double radius(const OvoidConstants *constants, double theta, double alpha)
{
    static const double place[] = {0.046910077030668, 0.230765344947158, 0.5, 0.769234655052842,
                                   0.953089922969332};
    static const double weight[] = {0.118463442528095, 0.239314335249683, 0.284444444444444,
                                    0.239314335249683, 0.118463442528095};
    double sum = 0, start = 0, unused = 0;
    while (start < theta) {
        double end = theta;
        double lean = start - normal_angle(constants, start, alpha, &end);
        double change = end - normal_angle(constants, end, alpha, &unused) - lean;
        for (int i = 0; i < 5; i++)
            sum += (end - start) * weight[i] * tan(lean + place[i] * change);
        start = end;
    }
    return exp(sum);
}

/* ---- The model ---- */

double rate_form_alpha(const OvoidConstants *constants, const RateState *state)
{
    if (constants->key_count == 0)
        return 0;
    const double *x = state->backstress[0];
    return sqrt(dot(x, x)) * constants->distortion.gamma / constants->distortion.c;
}

/* f over the yield stress. Fills the normal too. */
static double yield(const OvoidConstants *constants, const RateState *state, double n[5])
{
    const double *s = state->stress, *x = state->backstress[0], root3 = sqrt(3);
    double xi[5] = {s[0] - (s[1] + s[2]) / 2, root3 / 2 * (s[1] - s[2]), root3 * s[3], root3 * s[4],
                    root3 * s[5]};
    for (int j = 0; j < RATE_BACKSTRESSES; j++)
        for (int i = 0; i < 5; i++)
            xi[i] -= state->backstress[j][i];

    double alpha = rate_form_alpha(constants, state), d[5], t[5], unused = 0;
    const double *axis = alpha > 0 ? x : xi;
    double length = sqrt(dot(axis, axis));
    for (int i = 0; i < 5; i++)
        d[i] = length > 0 ? axis[i] / length : 0;
    for (int i = 0; i < 5; i++)
        t[i] = xi[i] - dot(xi, d) * d[i];
    double across = sqrt(dot(t, t)), theta = atan2(across, dot(xi, d));
    double y = normal_angle(constants, theta, alpha, &unused);
    for (int i = 0; i < 5; i++)
        n[i] = cos(y) * d[i] + (across > 0 ? sin(y) * t[i] / across : 0);

    double size = constants->yield_stress + constants->linear_modulus * state->p;
    for (int i = 0; i < constants->voce_count; i++)
        size += constants->voce[i].q * (1 - exp(-constants->voce[i].b * state->p));
    return (sqrt(dot(xi, xi)) - radius(constants, theta, alpha) * size) / constants->yield_stress;
}

static double yield_after(const Row *row, const RateState *state, double factor,
                          const RateState *rate)
{
    RateState later = moved(*state, factor, rate);
    double n[5];
    return yield(row->constants, &later, n);
}

/* By one-sided differences, since f has kinks behind the state. */
static double yield_slope(const Row *row, const RateState *state, double f, const RateState *rate,
                          double step)
{
    return (4 * yield_after(row, state, step, rate) - yield_after(row, state, 2 * step, rate) -
            3 * f) /
           (2 * step);
}

/* Completes a rate that holds only its controlled components, from Hooke's law:
 * strain - plastic = compliance stress. */
static void complete(const Row *row, const double plastic[6], RateState *rate)
{
    double young = row->constants->young, nu = row->constants->poisson, sum = 0, divisor = 1;
    bool is_strain[6];
    for (int i = 0; i < 6; i++) {
        is_strain[i] = row->waypoint->control[i] == CONTROL_STRAIN;
        if (is_strain[i])
            rate->stress[i] = (rate->strain[i] - plastic[i]) * young / (1 + nu) / (i < 3 ? 1 : 2);
        if (i < 3) {
            sum += rate->stress[i];
            divisor -= is_strain[i] ? nu / (1 + nu) : 0;
        }
    }
    double trace = sum / divisor;
    for (int i = 0; i < 6; i++) {
        if (is_strain[i])
            rate->stress[i] += i < 3 ? nu / (1 + nu) * trace : 0;
        else if (i < 3)
            rate->strain[i] = plastic[i] + ((1 + nu) * rate->stress[i] - nu * trace) / young;
        else
            rate->strain[i] = plastic[i] + 2 * (1 + nu) * rate->stress[i] / young;
    }
}

/* The change per unit of p, with the control held. Returns f. */
static double flow(const Row *row, const RateState *state, RateState *rate)
{
    const OvoidConstants *constants = row->constants;
    double n[5], f = yield(constants, state, n), root3 = sqrt(3);
    double plastic[6] = {n[0],
                         (root3 * n[1] - n[0]) / 2,
                         -(root3 * n[1] + n[0]) / 2,
                         root3 * n[2],
                         root3 * n[3],
                         root3 * n[4]};
    *rate = (RateState){.p = 1};
    complete(row, plastic, rate);
    for (int j = constants->key_count > 0 ? 0 : 1; j <= constants->backstress_count; j++) {
        OvoidBackstress law = j == 0 ? constants->distortion : constants->backstress[j - 1];
        for (int i = 0; i < 5; i++)
            rate->backstress[j][i] = law.c * n[i] - law.gamma * state->backstress[j][i];
    }
    return f;
}

static double flow_slope(const Row *row, const RateState *state, double f, const RateState *per_p)
{
    return yield_slope(row, state, f, per_p,
                       1e-5 * row->constants->yield_stress / row->constants->young);
}

/* The rate that keeps f constant. */
static RateState plastic_rate(const Row *row, const RateState *state)
{
    RateState per_p;
    double f = flow(row, state, &per_p);
    double loading = yield_slope(row, state, f, &row->elastic, 1e-5);
    return moved(row->elastic, fmax(0, -loading / flow_slope(row, state, f, &per_p)), &per_p);
}

/* ---- Integration ---- */

static void plastic_step(const Row *row, RateState *state, double step)
{
    static const double lead[] = {0, 0.5, 0.5, 1}, weight[] = {1, 2, 2, 1};
    RateState start = *state, rate = {0};
    for (int i = 0; i < 4; i++) {
        RateState stage = moved(start, lead[i] * step, &rate);
        rate = plastic_rate(row, &stage);
        *state = moved(*state, weight[i] * step / 6, &rate);
    }
    /* The modulus jumps at a key, which leaves a drift from the surface. */
    RateState per_p;
    double f = flow(row, state, &per_p);
    *state = moved(*state, -f / flow_slope(row, state, f, &per_p), &per_p);
}

/* How much of a step stays within the surface. */
static double elastic_part(const Row *row, const RateState *state, double step)
{
    if (yield_after(row, state, step, &row->elastic) <= 0)
        return step;
    double low = 1e-6 * step, high = step;
    if (yield_after(row, state, low, &row->elastic) > 0)
        return 0;
    while (high - low > 1e-9 * step) {
        double middle = (low + high) / 2;
        *(yield_after(row, state, middle, &row->elastic) > 0 ? &high : &low) = middle;
    }
    return high;
}

void rate_form_advance(const OvoidConstants *constants, RateState *state, const Waypoint *waypoint,
                       int steps)
{
    Row row = {.constants = constants, .waypoint = waypoint};
    for (int i = 0; i < 6; i++) {
        double stress = waypoint->control[i] == CONTROL_STRESS ? waypoint->stress[i] : 0;
        if (waypoint->control[i] == CONTROL_STRAIN)
            row.elastic.strain[i] = waypoint->strain[i] - state->strain[i];
        else
            row.elastic.stress[i] = stress - state->stress[i];
    }
    complete(&row, (double[6]){0}, &row.elastic);
    for (int i = 0; i < steps; i++) {
        double step = 1.0 / steps, elastic = elastic_part(&row, state, step);
        *state = moved(*state, elastic, &row.elastic);
        if (elastic < step)
            plastic_step(&row, state, step - elastic);
    }
}
