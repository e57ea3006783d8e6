#include "kernel/oracle.h"

#include <float.h>
#include <tgmath.h>

typedef long double Real;

static const Real degree = 3.14159265358979323846264338327950288L / 180;
static const Real tolerance = 1e-8L;

/* ---- The shape ---- */

static Real node_theta(const OvoidKey *key, int j)
{
    return key->theta ? key->theta[j] : 180.0 * j / (key->count - 1);
}

/* The first node past theta, or the last one. */
static int node_after(const OvoidKey *key, Real theta)
{
    int j = 1;
    while (j < key->count - 1 && node_theta(key, j) <= theta)
        j++;
    return j;
}

static Real key_normal(const OvoidKey *key, Real theta)
{
    int j = node_after(key, theta);
    Real share = (theta - node_theta(key, j - 1)) / (node_theta(key, j) - node_theta(key, j - 1));
    return (1 - share) * key->normal[j - 1] + share * key->normal[j];
}

static void keys_around(const OvoidConstants *constants, Real alpha, OvoidKey pair[2])
{
    static const double disc[] = {0, 180};
    pair[0] = (OvoidKey){0, 2, disc, disc};
    pair[1] = (OvoidKey){1, 2, disc, disc};
    for (int i = 0; i < constants->key_count; i++) {
        pair[1] = constants->key[i];
        if (alpha <= pair[1].alpha || i == constants->key_count - 1)
            break;
        pair[0] = pair[1];
    }
}

long double oracle_normal(const OvoidConstants *constants, Real theta, Real alpha)
{
    OvoidKey pair[2];
    keys_around(constants, alpha, pair);
    Real share = (alpha - pair[0].alpha) / ((Real)pair[1].alpha - pair[0].alpha);
    return (1 - share) * key_normal(&pair[0], theta) + share * key_normal(&pair[1], theta);
}

long double oracle_radius(const OvoidConstants *constants, Real theta, Real alpha)
{
    OvoidKey pair[2];
    keys_around(constants, alpha, pair);
    Real log_radius = 0, from = 0, x_from = 0;
    while (from < theta) {
        Real to = fmin(theta, fmin(node_theta(&pair[0], node_after(&pair[0], from)),
                                   node_theta(&pair[1], node_after(&pair[1], from))));
        Real x_to = degree * (to - oracle_normal(constants, to, alpha));
        Real mean = fabs(x_to - x_from) < 1e-7L ? tan((x_from + x_to) / 2)
                                                : log(cos(x_from) / cos(x_to)) / (x_to - x_from);
        log_radius += degree * (to - from) * mean;
        from = to;
        x_from = x_to;
    }
    return exp(log_radius);
}

/* ---- Tensors, as 11 22 33 12 13 23 with tensor shear ---- */

typedef struct {
    Real at[6];
} Tensor;

static Real contract(Tensor a, Tensor b)
{
    Real sum = 0;
    for (int i = 0; i < 6; i++)
        sum += (i < 3 ? 1 : 2) * a.at[i] * b.at[i];
    return sum;
}

static Real mises(Tensor a)
{
    return sqrt(1.5L * contract(a, a));
}

static Tensor plus(Tensor a, Real factor, Tensor b)
{
    for (int i = 0; i < 6; i++)
        a.at[i] += factor * b.at[i];
    return a;
}

static Real trace(Tensor a)
{
    return a.at[0] + a.at[1] + a.at[2];
}

static const Tensor identity = {{1, 1, 1, 0, 0, 0}};

static Tensor deviatoric(Tensor a)
{
    return plus(a, -trace(a) / 3, identity);
}

static Tensor stress_of(const HostPoint *point)
{
    Tensor stress = {{0}};
    for (int i = 0; i < point->ntens; i++)
        stress.at[host_component(point, i)] = point->stress[i];
    return stress;
}

static Tensor stored(const HostPoint *point, int offset, Real shear_factor)
{
    Tensor tensor;
    for (int i = 0; i < 6; i++)
        tensor.at[i] = (i < 3 ? 1 : shear_factor) * point->state[offset + i];
    return tensor;
}

static Tensor backstress(const HostPoint *point, int i)
{
    return stored(point, OVOID_STATE_BACKSTRESS + 6 * i, 1);
}

static Tensor plastic_strain(const HostPoint *point)
{
    return stored(point, OVOID_STATE_PLASTIC_STRAIN, 0.5L);
}

/* ---- The state ---- */

static int backstress_count(const OvoidConstants *constants)
{
    return constants->backstress_count + (constants->key_count > 0);
}

static Real alpha_of(const OvoidConstants *constants, const HostPoint *point)
{
    if (!constants->key_count)
        return 0;
    return mises(backstress(point, 0)) * constants->distortion.gamma / constants->distortion.c;
}

static Real stored_energy(const OvoidConstants *constants, const HostPoint *point)
{
    Real energy = 0;
    for (int i = 0, first = constants->key_count > 0; i < backstress_count(constants); i++) {
        Real c = i < first ? constants->distortion.c : constants->backstress[i - first].c;
        if (c > 0)
            energy += pow(mises(backstress(point, i)), 2) / (2 * c);
    }
    return energy;
}

double oracle_ratio(const OvoidConstants *constants, const HostPoint *point)
{
    Real p = point->state[OVOID_STATE_P];
    Real size = constants->yield_stress + constants->linear_modulus * p;
    for (int j = 0; j < constants->voce_count; j++)
        size += constants->voce[j].q * (1 - exp(-constants->voce[j].b * p));
    Tensor xi = deviatoric(stress_of(point));
    for (int i = 0; i < backstress_count(constants); i++)
        xi = plus(xi, -1, backstress(point, i));
    Real alpha = alpha_of(constants, point), radius = 1;
    if (alpha > 0 && mises(xi) > 0) {
        Tensor x = backstress(point, 0);
        Real along = contract(xi, x) / contract(x, x);
        Real theta = atan2(mises(plus(xi, -along, x)), along * mises(x)) / degree;
        radius = oracle_radius(constants, fmin(theta, 180.0L), fmin(alpha, 1.0L));
    }
    return (double)(mises(xi) / (radius * size));
}

/* ---- A step ---- */

static int is_finite(const OvoidConstants *constants, const HostPoint *point)
{
    int finite = isfinite(point->sse) && isfinite(point->spd);
    for (int i = 0; i < point->ntens * point->ntens; i++)
        finite &= isfinite(point->tangent[i]) && isfinite(point->stress[i % point->ntens]);
    for (int i = 0; i < OVOID_STATE_BACKSTRESS + 6 * backstress_count(constants); i++)
        finite &= isfinite(point->state[i]) != 0;
    return finite;
}

/* Hooke's law, in the components whose strain the host gives. */
static int strains_add_up(const OvoidConstants *constants, const HostPoint *before,
                          const double *strain, const HostPoint *after, Tensor flow, Real allowed)
{
    Tensor change = plus(stress_of(after), -1, stress_of(before));
    Real nu = constants->poisson, young = constants->young;
    Tensor total =
        plus(plus(flow, (1 + nu) / young, change), -nu * trace(change) / young, identity);
    for (int i = 0; i < after->ntens; i++) {
        int k = host_component(after, i);
        if (fabs((k < 3 ? 1 : 2) * total.at[k] - strain[i]) > allowed)
            return 0;
    }
    return 1;
}

const char *oracle_judge(const OvoidConstants *constants, const HostPoint *before,
                         const double *strain, const HostPoint *after)
{
    if (!is_finite(constants, after))
        return "a result is not finite";
    Real p = after->state[OVOID_STATE_P], dp = p - before->state[OVOID_STATE_P];
    Real ratio = oracle_ratio(constants, after), alpha = alpha_of(constants, after);
    if (dp < 0)
        return "p fell";
    if (ratio > 1 + tolerance)
        return "the stress is outside the surface";
    if (alpha > 1 + 1e-13L || after->state[OVOID_STATE_ALPHA] > 1 ||
        fabs(alpha - after->state[OVOID_STATE_ALPHA]) > 1e-12L)
        return "alpha is above 1, or is not that of the backstress";
    if (dp > 0 && ratio < 1 - tolerance)
        return "the point flowed inside the surface";

    /* The increments are differences of stored totals, and carry their rounding. */
    Tensor flow = plus(plastic_strain(after), -1, plastic_strain(before));
    Tensor stress = deviatoric(stress_of(after));
    Real rounding = 8 * DBL_EPSILON * p, length = mises(flow) / 1.5L;
    if (length > dp * (1 + tolerance) + rounding || fabs(trace(flow)) > rounding)
        return "the plastic strain does not go with p";
    Real elastic = (constants->yield_stress + mises(stress)) / constants->young;
    if (!strains_add_up(constants, before, strain, after, flow,
                        tolerance * (elastic + length) + rounding))
        return "elastic and plastic strain do not add up to the increment";

    Real energy = stored_energy(constants, after);
    Real dissipation = contract(stress, flow) - (energy - stored_energy(constants, before));
    if (dissipation < -(rounding * mises(stress) + 8 * DBL_EPSILON * energy))
        return "the dissipation is negative";
    return NULL;
}
