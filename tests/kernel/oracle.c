#include "kernel/oracle.h"

#include "kernel/oracle_laws.h"

#include <float.h>
#include <tgmath.h>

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

/* Hill's F, G, H, and 2N, 2M, 2L, in the order of the components. */
static void hill_factors(const OvoidConstants *constants, Real factor[6])
{
    Real inverse[6];
    for (int i = 0; i < 6; i++)
        inverse[i] =
            constants->ratios[0] ? 1 / ((Real)constants->ratios[i] * constants->ratios[i]) : 1;
    for (int i = 0; i < 6; i++)
        factor[i] =
            i < 3 ? (inverse[0] + inverse[1] + inverse[2]) / 2 - inverse[i] : 3 * inverse[i];
}

static Real hill_product(const OvoidConstants *constants, Tensor a, Tensor b)
{
    Real factor[6], sum = 0;
    hill_factors(constants, factor);
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3;
        sum += factor[i] * (a.at[j] - a.at[k]) * (b.at[j] - b.at[k]) +
               factor[i + 3] * a.at[i + 3] * b.at[i + 3];
    }
    return sum;
}

/* Von Mises's, unless the material is anisotropic. */
static Real equivalent_stress(const OvoidConstants *constants, Tensor a)
{
    return sqrt(fmax(hill_product(constants, a, a), 0.0L));
}

/* The formula holds for a deviator. A nearly open surface would magnify the rounding of a trace. */
static Real equivalent_strain(const OvoidConstants *constants, Tensor e)
{
    Real f[6], sum = 0, mean = (e.at[0] + e.at[1] + e.at[2]) / 3;
    for (int i = 0; i < 3; i++)
        e.at[i] -= mean;
    hill_factors(constants, f);
    for (int i = 0; i < 3; i++)
        sum += f[i] * e.at[i] * e.at[i] / (f[0] * f[1] + f[1] * f[2] + f[2] * f[0]) +
               4 * e.at[i + 3] * e.at[i + 3] / f[i + 3];
    return sqrt(fmax(sum, 0.0L));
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

static Real end_temperature(const HostPoint *point)
{
    return point->temp + point->dtemp;
}

/* Along a nearly open surface the terms of Hill's form cancel, and the rounding of its factors is
 * left. This is that, as a fraction of the equivalent stress. */
static Real hill_rounding(const OvoidConstants *constants, Tensor a)
{
    return 4 * DBL_EPSILON * 1.5L * contract(a, a) / hill_product(constants, a, a);
}

static Real alpha_of(const OvoidConstants *constants, const HostPoint *point)
{
    if (!constants->key_count)
        return 0;
    return equivalent_stress(constants, backstress(point, 0)) *
           oracle_gamma(constants, 0, end_temperature(point)) /
           oracle_c(constants, 0, end_temperature(point));
}

static Real stored_energy(const OvoidConstants *constants, const HostPoint *point)
{
    Real energy = 0;
    for (int i = 0; i < backstress_count(constants); i++) {
        Real c = oracle_c(constants, i, end_temperature(point));
        if (c > 0)
            energy += pow(equivalent_stress(constants, backstress(point, i)), 2) / (2 * c);
    }
    return energy;
}

static Tensor effective_stress(const OvoidConstants *constants, const HostPoint *point)
{
    Tensor xi = deviatoric(stress_of(point));
    for (int i = 0; i < backstress_count(constants); i++)
        xi = plus(xi, -1, backstress(point, i));
    return xi;
}

/* |xi| / K */
static Real gauge_of(const OvoidConstants *constants, const HostPoint *point)
{
    Tensor xi = effective_stress(constants, point);
    Real alpha = alpha_of(constants, point), length = equivalent_stress(constants, xi);
    if (alpha == 0 || length == 0)
        return length;
    Tensor x = backstress(point, 0);
    Real along = hill_product(constants, xi, x) / hill_product(constants, x, x);
    Real theta = atan2(equivalent_stress(constants, plus(xi, -along, x)),
                       along * equivalent_stress(constants, x)) /
                 degree;
    return length / oracle_radius(constants, fmin(theta, 180.0L), fmin(alpha, 1.0L));
}

double oracle_ratio(const OvoidConstants *constants, const HostPoint *point)
{
    return (double)(gauge_of(constants, point) /
                    oracle_size(constants, point->state[OVOID_STATE_P], 0, end_temperature(point)));
}

/* ---- A step ---- */

static int is_finite(const OvoidConstants *constants, const HostPoint *point)
{
    int finite = isfinite(point->sse) && isfinite(point->spd) && isfinite(point->drpldt);
    for (int i = 0; i < point->ntens; i++)
        finite &= isfinite(point->ddsddt[i]) && isfinite(point->drplde[i]);
    for (int i = 0; i < point->ntens * point->ntens; i++)
        finite &= isfinite(point->tangent[i]) && isfinite(point->stress[i % point->ntens]);
    for (int i = 0; i < OVOID_STATE_BACKSTRESS + 6 * backstress_count(constants); i++)
        finite &= isfinite(point->state[i]) != 0;
    return finite;
}

static Tensor elastic_strain(const OvoidConstants *constants, const HostPoint *point,
                             Real temperature)
{
    Tensor stress = stress_of(point);
    Real young = oracle_young(constants, point->state[OVOID_STATE_P], temperature);
    Real nu = oracle_constant(constants, OVOID_POISSON, 0, constants->poisson, temperature);
    return plus(plus((Tensor){{0}}, (1 + nu) / young, stress), -nu * trace(stress) / young,
                identity);
}

/* Hooke's law, in the components whose strain the host gives. */
static int strains_add_up(const OvoidConstants *constants, const HostPoint *before,
                          const double *strain, const HostPoint *after, Tensor flow, Real rounding)
{
    Tensor elastic = elastic_strain(constants, after, end_temperature(after));
    Tensor total = plus(plus(flow, 1, elastic), -1, elastic_strain(constants, before, after->temp));
    Real scale = constants->yield_stress / constants->young +
                 equivalent_strain(constants, elastic) + equivalent_strain(constants, flow);
    for (int i = 0; i < after->ntens; i++) {
        int k = host_component(after, i);
        if (fabs((k < 3 ? 1 : 2) * total.at[k] - strain[i]) > tolerance * scale + rounding)
            return 0;
    }
    return 1;
}

/* dp is a difference of stored totals, so the size is known only between two bounds. A step that
 * would flow less than 1e-60 does not flow. */
static const char *judge_size(const OvoidConstants *constants, const HostPoint *after, Real dp,
                              int knows_rate, int ends_flowing)
{
    Real p = after->state[OVOID_STATE_P], gauge = gauge_of(constants, after), size[2];
    int is_viscous = constants->rate.law != OVOID_RATE_NONE;
    if (is_viscous && after->dtime == 0)
        return dp > 0 ? "the point flowed in no time" : NULL;
    for (int side = 0; side < 2; side++) {
        Real error = (side ? 1 : -1) * (2 * DBL_EPSILON * p + 2e-60L);
        Real rate = is_viscous && knows_rate ? fmax(dp + error, 0.0L) / after->dtime : 0;
        size[side] = oracle_size(constants, fmax(p + error, 0.0L), rate, end_temperature(after));
    }
    /* The gauge is a difference of stored stresses, which may dwarf a molten size. */
    Real sum = sqrt(contract(stress_of(after), stress_of(after)));
    for (int i = 0; i < backstress_count(constants); i++)
        sum += sqrt(contract(backstress(after, i), backstress(after, i)));
    Real length = equivalent_stress(constants, effective_stress(constants, after));
    Real rounding = 8 * DBL_EPSILON * sum * (length > 0 ? fmax(gauge / length, 1.0L) : 1);
    if ((knows_rate || !is_viscous) && gauge > fmax(size[0], size[1]) * (1 + tolerance) + rounding)
        return "the stress is outside the surface";
    if (ends_flowing && gauge < fmin(size[0], size[1]) * (1 - tolerance) - rounding)
        return "the point flowed inside the surface";
    return NULL;
}

const char *oracle_judge(const OvoidConstants *constants, const HostPoint *before,
                         const double *strain, const HostPoint *after, int in_parts)
{
    if (!is_finite(constants, after))
        return "a result is not finite";
    Real p = after->state[OVOID_STATE_P], dp = p - before->state[OVOID_STATE_P];
    Real alpha = alpha_of(constants, after);
    int is_annealed = constants->anneals && end_temperature(after) >= constants->anneal_temperature;
    int was_annealed = constants->anneals && after->temp >= constants->anneal_temperature;
    if (is_annealed ? p != 0 || stored_energy(constants, after) != 0 : dp < 0)
        return "p fell, or outlasted annealing";
    int may_pass_one = ovoid_constants_curve(constants, OVOID_DISTORTION_GAMMA, 0) != NULL;
    Real cancelled = alpha > 0 ? hill_rounding(constants, backstress(after, 0)) : 0;
    if ((alpha > 1 + 1e-13L + cancelled && !may_pass_one) || after->state[OVOID_STATE_ALPHA] > 1 ||
        fabs(fmin(alpha, 1.0L) - after->state[OVOID_STATE_ALPHA]) > 1e-12L + cancelled)
        return "alpha is above 1, or is not that of the backstress";
    const char *fault =
        judge_size(constants, after, dp, !in_parts && !is_annealed, dp > 0 && !in_parts);
    if (fault)
        return fault;

    /* The increments are differences of stored totals, and carry their rounding. */
    Tensor total = plastic_strain(after), flow = plus(total, -1, plastic_strain(before));
    Real rounding =
        16 * DBL_EPSILON * (p + sqrt(contract(total, total)) + sqrt(contract(flow, flow)));
    if (fabs(trace(flow)) > rounding + (constants->anneals ? 1e-14L : 0) ||
        (!is_annealed && !(in_parts && was_annealed) &&
         equivalent_strain(constants, flow) > dp * (1 + tolerance) + rounding))
        return "the plastic strain does not go with p";
    if (!strains_add_up(constants, before, strain, after, flow, rounding))
        return "elastic and plastic strain do not add up to the increment";

    Tensor stress = deviatoric(stress_of(after));
    Real energy = stored_energy(constants, after),
         noise = rounding * sqrt(contract(stress, stress));
    /* The inequality holds for each part of a step. The flow may turn from one part to the next,
     * and the last stress then says nothing of the first. */
    if (after->dtemp == 0 && !is_annealed && !in_parts &&
        contract(stress, flow) - (energy - stored_energy(constants, before)) <
            -(noise + 16 * DBL_EPSILON * energy))
        return "the dissipation is negative";
    /* Whatever the temperature does, each part flows outwards from its centre. */
    Tensor xi = effective_stress(constants, after);
    if (in_parts ? ovoid_constants_in_curve(constants) == 0 && after->rpl < 0
                 : contract(xi, flow) < -rounding * sqrt(contract(xi, xi)) - noise)
        return "the flow points into the surface";
    for (int i = 0; i < backstress_count(constants); i++)
        if (oracle_is_in_curve(constants, i))
            xi = plus(xi, 1, backstress(after, i));
    Real heat = constants->heat_fraction * contract(xi, flow);
    /* A stored deviator carries the rounding of the pressure. */
    noise +=
        2 * DBL_EPSILON * sqrt(contract(stress_of(after), stress_of(after)) * contract(flow, flow));
    if (!in_parts && after->dtime > 0 &&
        fabs(after->rpl * after->dtime - heat) >
            tolerance * fabs(heat) + noise + rounding * sqrt(contract(xi, xi)))
        return "the heat is not its fraction of the dissipation";
    return NULL;
}
