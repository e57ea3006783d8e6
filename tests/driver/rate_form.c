#include "rate_form.h"

#include <math.h>
#include <string.h>

static const double DEGREE = M_PI / 180;

/* Of the plastic strain in one viscous step. */
static const double STEP_ERROR = 1e-12;

typedef struct {
    const OvoidConstants *constants;
    const Waypoint *waypoint;
    RateState start;
    double hill[6][5]; /* the five-vector of each unit stress, in the row's axes */
} Row;

/* The material at one instant of a row. */
typedef struct {
    double strain[6], stress[6], temperature, alpha;
    double size, needed_size; /* k, and |xi| / K */
    double share;             /* of the backstresses, in a tensile curve */
    double f;                 /* over the first yield stress */
    Internal per_p;
} Instant;

/* state + factor * rate */
static Internal moved(Internal state, double factor, const Internal *rate)
{
    for (int i = 0; i < 6; i++)
        state.plastic[i] += factor * rate->plastic[i];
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

/* ---- Constants ---- */

static double interpolate(const double *x, const double *y, int stride, int count, double at,
                          bool extrapolates)
{
    int last = (count - 1) * stride, i = stride;
    if (count == 1 || at <= x[0])
        return y[0];
    if (at >= x[last] && !extrapolates)
        return y[last];
    while (i < last && x[i] <= at)
        i += stride;
    return y[i] + (at - x[i]) * (y[i] - y[i - stride]) / (x[i] - x[i - stride]);
}

/* `plain` is the constant's value unless it has a curve. */
static double value(const Row *row, double temperature, OvoidConstant name, int term, double plain)
{
    for (int i = 0; i < row->constants->curve_count; i++) {
        const OvoidCurve *curve = &row->constants->curve[i];
        if (curve->constant == name && curve->term == term)
            return interpolate(curve->temperature, curve->value, 1, curve->count, temperature,
                               false);
    }
    return plain;
}

static double table_value(const OvoidTable *table, double p, double temperature)
{
    const double *rows = table->rows;
    if (!table->has_temperature)
        return interpolate(rows + 1, rows, 2, table->count, p, table->extrapolates);
    double temperatures[8] = {0}, values[8] = {0};
    int curves = 0;
    for (int first = 0, end = 1; end <= table->count && curves < 8; end++) {
        if (end < table->count && rows[3 * end + 2] == rows[3 * first + 2])
            continue;
        temperatures[curves] = rows[3 * first + 2];
        values[curves++] = interpolate(rows + 3 * first + 1, rows + 3 * first, 3, end - first, p,
                                       table->extrapolates);
        first = end;
    }
    return interpolate(temperatures, values, 1, curves, temperature, false);
}

static double melting_factor(const OvoidConstants *c, double t)
{
    if (c->melting.m == 0 || t <= c->melting.from)
        return 1;
    return fmax(1 - pow((t - c->melting.from) / (c->melting.at - c->melting.from), c->melting.m),
                OVOID_MOLTEN_FRACTION);
}

static bool is_in_curve(const OvoidConstants *c, int j)
{
    return c->tensile_curve || (j == 0 && c->distortion_in_curve);
}

static OvoidBackstress backstress_law(const Row *row, double t, int j)
{
    const OvoidConstants *c = row->constants;
    if (j > c->backstress_count || (j == 0 && c->key_count == 0))
        return (OvoidBackstress){0, 0};
    double factor = is_in_curve(c, j) ? melting_factor(c, t) : 1;
    if (j == 0)
        return (OvoidBackstress){factor * value(row, t, OVOID_DISTORTION_C, 0, c->distortion.c),
                                 value(row, t, OVOID_DISTORTION_GAMMA, 0, c->distortion.gamma)};
    OvoidBackstress law = c->backstress[j - 1];
    return (OvoidBackstress){factor * value(row, t, OVOID_BACKSTRESS_C, j - 1, law.c),
                             value(row, t, OVOID_BACKSTRESS_GAMMA, j - 1, law.gamma)};
}

static double share_of_curve(const Row *row, double t, double p)
{
    double share = 0;
    for (int j = 0; j < RATE_BACKSTRESSES; j++) {
        OvoidBackstress law = backstress_law(row, t, j);
        if (is_in_curve(row->constants, j))
            share += law.gamma > 0 ? law.c / law.gamma * (1 - exp(-law.gamma * p)) : law.c * p;
    }
    return share;
}

static double static_size(const Row *row, double t, double p)
{
    const OvoidConstants *c = row->constants;
    double size = c->yield_table.count > 0 ? table_value(&c->yield_table, p, t)
                                           : value(row, t, OVOID_YIELD_STRESS, 0, c->yield_stress);
    size += value(row, t, OVOID_LINEAR_MODULUS, 0, c->linear_modulus) * p;
    for (int i = 0; i < c->voce_count; i++)
        size += value(row, t, OVOID_VOCE_Q, i, c->voce[i].q) *
                (1 - exp(-value(row, t, OVOID_VOCE_B, i, c->voce[i].b) * p));
    for (int i = 0; i < c->power_count; i++) {
        double n = value(row, t, OVOID_POWER_N, i, c->power[i].n);
        double offset = value(row, t, OVOID_POWER_OFFSET, i, c->power[i].offset);
        size +=
            value(row, t, OVOID_POWER_K, i, c->power[i].k) * (pow(offset + p, n) - pow(offset, n));
    }
    return size * melting_factor(c, t) - share_of_curve(row, t, p);
}

/* The inverse of the law of rate. */
static double viscous_rate(const Row *row, const Instant *now)
{
    const OvoidRate *rate = &row->constants->rate;
    double t = now->temperature, ratio = (now->needed_size + now->share) / (now->size + now->share);
    if (ratio <= 1)
        return 0;
    switch (rate->law) {
    case OVOID_RATE_POWER:
        return value(row, t, OVOID_RATE_POWER_D, 0, rate->d) *
               pow(ratio - 1, value(row, t, OVOID_RATE_POWER_N, 0, rate->n));
    case OVOID_RATE_JOHNSON_COOK:
        return value(row, t, OVOID_RATE_JOHNSON_COOK_REFERENCE, 0, rate->reference) *
               exp((ratio - 1) / value(row, t, OVOID_RATE_JOHNSON_COOK_C, 0, rate->c));
    case OVOID_RATE_RATIO:
        return interpolate(rate->ratio.rows, rate->ratio.rows + 1, 2, rate->ratio.count, ratio,
                           true);
    case OVOID_RATE_NORTON:
        return pow((now->needed_size - now->size) / value(row, t, OVOID_RATE_NORTON_K, 0, rate->k),
                   value(row, t, OVOID_RATE_NORTON_N, 0, rate->n));
    case OVOID_RATE_NONE:
        break;
    }
    return 0;
}

/* Hill's form F (s22 - s33)^2 + G (s33 - s11)^2 + H (s11 - s22)^2 + ..., with its square completed.
 * The stress is in axes at `angle` from the material's. */
static void hill_vector(const double given[6], double angle, const double s[6], double vector[5])
{
    static const double ones[6] = {1, 1, 1, 1, 1, 1};
    const double *r = given[0] > 0 ? given : ones;
    double a = 1 / (r[0] * r[0]), b = 1 / (r[1] * r[1]), h = (a + b - 1 / (r[2] * r[2])) / 2;
    double co = cos(angle * DEGREE), si = sin(angle * DEGREE);
    double first = co * co * s[0] + si * si * s[1] - 2 * co * si * s[3] - s[2];
    double second = si * si * s[0] + co * co * s[1] + 2 * co * si * s[3] - s[2];
    vector[0] = sqrt(a) * (first - h / a * second);
    vector[1] = sqrt(b - h * h / a) * second;
    vector[2] = sqrt(3) * (co * si * (s[0] - s[1]) + (co * co - si * si) * s[3]) / r[3];
    vector[3] = sqrt(3) * (co * s[4] - si * s[5]) / r[4];
    vector[4] = sqrt(3) * (si * s[4] + co * s[5]) / r[5];
}

/* ---- The model ---- */

/* The controlled components, and the others from strain - plastic = compliance stress. */
static void load(const Row *row, double progress, const Internal *state, Instant *now)
{
    const OvoidConstants *c = row->constants;
    const Waypoint *to = row->waypoint;
    const RateState *from = &row->start;
    double t = now->temperature =
        from->temperature + progress * (to->temperature - from->temperature);
    double fallen = value(row, t, OVOID_DROP, 0, c->drop) *
                    (1 - exp(-value(row, t, OVOID_DROP_B, 0, c->drop_b) * state->p));
    double young = value(row, t, OVOID_YOUNG, 0, c->young) * (1 - fallen);
    double nu = value(row, t, OVOID_POISSON, 0, c->poisson), sum = 0, divisor = 1;
    for (int i = 0; i < 6; i++) {
        double stress = to->control[i] == CONTROL_STRESS ? to->stress[i] : 0;
        now->stress[i] = from->stress[i] + progress * (stress - from->stress[i]);
        now->strain[i] = from->strain[i] + progress * (to->strain[i] - from->strain[i]);
        if (to->control[i] == CONTROL_STRAIN)
            now->stress[i] =
                (now->strain[i] - state->plastic[i]) * young / (1 + nu) / (i < 3 ? 1 : 2);
        if (i < 3) {
            sum += now->stress[i];
            divisor -= to->control[i] == CONTROL_STRAIN ? nu / (1 + nu) : 0;
        }
    }
    double trace = sum / divisor;
    for (int i = 0; i < 6; i++) {
        if (to->control[i] == CONTROL_STRAIN)
            now->stress[i] += i < 3 ? nu / (1 + nu) * trace : 0;
        else if (i < 3)
            now->strain[i] = state->plastic[i] + ((1 + nu) * now->stress[i] - nu * trace) / young;
        else
            now->strain[i] = state->plastic[i] + 2 * (1 + nu) * now->stress[i] / young;
    }
}

/* Returns |xi| / K. */
static double locate(const OvoidConstants *constants, const double xi[5], const double x[5],
                     double alpha, double n[5])
{
    const double *axis = alpha > 0 ? x : xi;
    double length = sqrt(dot(axis, axis)), d[5], t[5], unused = 0;
    for (int i = 0; i < 5; i++)
        d[i] = length > 0 ? axis[i] / length : 0;
    for (int i = 0; i < 5; i++)
        t[i] = xi[i] - dot(xi, d) * d[i];
    double across = sqrt(dot(t, t)), theta = atan2(across, dot(xi, d));
    double y = normal_angle(constants, theta, alpha, &unused);
    for (int i = 0; i < 5; i++)
        n[i] = cos(y) * d[i] + (across > 0 ? sin(y) * t[i] / across : 0);
    return sqrt(dot(xi, xi)) / radius(constants, theta, alpha);
}

static bool anneals(const Row *row, double temperature)
{
    return row->constants->anneals && temperature >= row->constants->anneal_temperature;
}

static Instant instant(const Row *row, double progress, const Internal *state)
{
    Instant now = {0};
    load(row, progress, state, &now);
    OvoidBackstress law[RATE_BACKSTRESSES];
    double xi[5] = {0}, n[5];
    for (int j = 0; j < RATE_BACKSTRESSES; j++)
        law[j] = backstress_law(row, now.temperature, j);
    for (int i = 0; i < 5; i++) {
        for (int j = 0; j < 6; j++)
            xi[i] += row->hill[j][i] * now.stress[j];
        for (int j = 0; j < RATE_BACKSTRESSES; j++)
            xi[i] -= law[j].c * state->backstress[j][i];
    }
    const double *x = state->backstress[0];
    now.alpha = fmin(sqrt(dot(x, x)) * law[0].gamma, 1);
    now.needed_size = locate(row->constants, xi, x, now.alpha, n);
    now.size = static_size(row, now.temperature, state->p);
    now.share = share_of_curve(row, now.temperature, state->p);
    now.f = (now.needed_size - now.size) / row->constants->yield_stress;

    for (int j = 0; j < 6; j++)
        now.per_p.plastic[j] = dot(row->hill[j], n);
    if (anneals(row, now.temperature))
        return now;
    now.per_p.p = 1;
    for (int j = 0; j < RATE_BACKSTRESSES; j++)
        for (int i = 0; i < 5; i++)
            now.per_p.backstress[j][i] = n[i] - law[j].gamma * state->backstress[j][i];
    return now;
}

/* df along the row, or along the flow. One-sided, since f has kinks behind the state. */
static double yield_slope(const Row *row, double progress, const Internal *state,
                          const Instant *now, bool along_flow)
{
    double step = 1e-5 * (along_flow ? row->constants->yield_stress / row->constants->young : 1);
    double f[3] = {now->f};
    for (int i = 1; i < 3; i++) {
        Internal later = moved(*state, along_flow ? i * step : 0, &now->per_p);
        f[i] = instant(row, along_flow ? progress : progress + i * step, &later).f;
    }
    return (4 * f[1] - f[2] - 3 * f[0]) / (2 * step);
}

/* ---- Integration ---- */

/* Without a law of rate, the flow is that which keeps f constant. */
static Internal runge_kutta(const Row *row, Internal start, double progress, double step)
{
    static const double lead[] = {0, 0.5, 0.5, 1}, weight[] = {1, 2, 2, 1};
    Internal state = start, per_p = {0};
    double rate = 0;
    for (int i = 0; i < 4; i++) {
        Internal stage = moved(start, lead[i] * step * rate, &per_p);
        double at = progress + lead[i] * step;
        Instant now = instant(row, at, &stage);
        if (row->constants->rate.law != OVOID_RATE_NONE)
            rate = viscous_rate(row, &now) * (row->waypoint->time - row->start.time);
        else
            rate = fmax(0, -yield_slope(row, at, &stage, &now, false) /
                               yield_slope(row, at, &stage, &now, true));
        per_p = now.per_p;
        state = moved(state, weight[i] * step * rate / 6, &per_p);
    }
    return state;
}

static Internal viscous_step(const Row *row, Internal state, double progress, double end)
{
    double step = end - progress;
    while (progress < end) {
        step = fmin(step, end - progress);
        Internal whole = runge_kutta(row, state, progress, step);
        Internal half = runge_kutta(row, state, progress, step / 2);
        Internal halves = runge_kutta(row, half, progress + step / 2, step / 2);
        double gap = 0;
        for (int i = 0; i < 6; i++)
            gap += fabs(whole.plastic[i] - halves.plastic[i]);
        if (gap <= STEP_ERROR || step < 1e-12) {
            state = halves;
            progress += step;
        }
        step *= fmin(fmax(0.8 * pow(STEP_ERROR / (gap + 1e-300), 0.2), 0.2), 2);
    }
    return state;
}

/* Where a step leaves the surface. */
static double elastic_end(const Row *row, const Internal *state, double progress, double end)
{
    double step = end - progress, low = progress + 1e-6 * step, high = end;
    if (instant(row, end, state).f <= 0)
        return end;
    if (instant(row, low, state).f > 0)
        return progress;
    while (high - low > 1e-9 * step) {
        double middle = (low + high) / 2;
        *(instant(row, middle, state).f > 0 ? &high : &low) = middle;
    }
    return high;
}

static Internal static_step(const Row *row, Internal state, double progress, double end)
{
    progress = elastic_end(row, &state, progress, end);
    if (progress == end)
        return state;
    state = runge_kutta(row, state, progress, end - progress);
    /* The modulus jumps at a key or a kink, which leaves a drift from the surface. */
    for (int i = 0; i < 5; i++) {
        Instant now = instant(row, end, &state);
        if (fabs(now.f) < 1e-11)
            break;
        state = moved(state, -now.f / yield_slope(row, end, &state, &now, true), &now.per_p);
    }
    return state;
}

void rate_form_advance(const OvoidConstants *constants, RateState *state, const Waypoint *waypoint,
                       int steps)
{
    Internal *internal = &state->internal;
    if (!state->begun)
        state->temperature = waypoint->temperature;
    state->begun = true;
    for (int i = 0; i < 6 && waypoint->angle != state->angle; i++)
        state->strain[i] = internal->plastic[i] = 0;
    Row row = {.constants = constants, .waypoint = waypoint, .start = *state};
    for (int j = 0; j < 6; j++) {
        double unit[6] = {0};
        unit[j] = 1;
        hill_vector(constants->ratios, waypoint->angle, unit, row.hill[j]);
    }

    Instant now = {0};
    for (int i = 0; i < steps; i++) {
        double progress = (double)i / steps, end = (i + 1.0) / steps;
        *internal = constants->rate.law != OVOID_RATE_NONE
                        ? viscous_step(&row, *internal, progress, end)
                        : static_step(&row, *internal, progress, end);
        load(&row, end, internal, &now);
        if (anneals(&row, now.temperature)) {
            internal->p = 0;
            memset(internal->backstress, 0, sizeof internal->backstress);
        }
    }
    now = instant(&row, 1, internal);
    memcpy(state->strain, now.strain, sizeof state->strain);
    memcpy(state->stress, now.stress, sizeof state->stress);
    state->alpha = now.alpha;
    state->time = waypoint->time;
    state->temperature = waypoint->temperature;
    state->angle = waypoint->angle;
}
