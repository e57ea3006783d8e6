/* The derivatives of the general return map, by the implicit function theorem and (22). Each cause
 * has a column of outputs at a fixed dp. Eliminating dp by the distance, and the free strains by
 * their stresses, leaves the tangent and the thermal outputs. */
#include "kernel/return/general/jacobian.h"

#define CAUSE_COUNT (BY_TEMPERATURE + 1)

typedef struct {
    Six stress;
    double distance, dissipated;
} Column;

OVOID_INLINE Column column_add_scaled(Column a, double factor, const Column *b)
{
    Column sum = {six_add_scaled(a.stress, factor, b->stress), a.distance + factor * b->distance,
                  a.dissipated + factor * b->dissipated};
    return sum;
}

OVOID_INLINE Six host_stress(const Problem *problem, Deviator stress, double mean)
{
    return six_add_scaled(stress_of(to_host(problem->hill, stress)), 1, mean_of(mean));
}

/* The dissipation is dp (xi + X) . N, where X is the sum of the backstresses in the curve. */
OVOID_INLINE double dissipation_change(const Problem *problem, const Linearised *at,
                                       const Partial *partial, const Change *change)
{
    const Flow *flow = &at->flow;
    Deviator driving = at->xi, direction = at->direction;
    Deviator turn = add_scaled(partial->direction, 1 - flow->w, change->n);
    double along = dot(change->xi, direction) + partial->in_curve;
    for (int i = 0; i < in_curve_count(problem); i++) {
        OvoidBackstress law = problem->step.backstress[i];
        Deviator by_dp = mix(law.c, direction, -law.gamma, problem->step.back[i]);
        driving = add(driving, backstress_at(&problem->step, flow, i, 0, direction));
        along += dot(mix(partial->dp * flow->back[i].e, by_dp, law.c * flow->back[i].spent, turn),
                     direction);
    }
    return partial->dp * dot(driving, direction) + flow->dp * (along + dot(driving, turn));
}

OVOID_INLINE Column column_of(const Problem *problem, const Linearised *at, const Partial *partial)
{
    Change change = general_respond(problem, at, partial, zero_deviator());
    Column column = {host_stress(problem, change.stress, change.mean), change.distance, 0};
    if (problem->step.model->heat_fraction != 0)
        column.dissipated = dissipation_change(problem, at, partial, &change);
    return column;
}

/* The stress changes with the moduli, at a fixed elastic strain. */
static Partial elastic_by_temperature(const Problem *problem, double p, const Stress *stress)
{
    const Values *values = problem->values, *slopes = problem->slopes;
    double dlog_young = slopes->young / values->young;
    if (slopes->drop != 0 || slopes->drop_b != 0) {
        double left = exp(-values->drop_b * p);
        dlog_young -= (slopes->drop * (1 - left) + slopes->drop_b * values->drop * p * left) /
                      (1 - values->drop * (1 - left));
    }
    Partial partial = no_partial();
    partial.stress = partial.xi =
        scale(dlog_young - slopes->poisson / (1 + values->poisson), stress->deviator);
    partial.mean = (dlog_young + 2 * slopes->poisson / (1 - 2 * values->poisson)) * stress->mean;
    return partial;
}

static Partial partial_by_temperature(Problem *problem, const Solution *solution,
                                      const Stress *stress)
{
    const Step *step = &problem->step;
    const Flow *flow = solution->flow;
    double dp = flow && !problem->is_annealed ? flow->dp : 0;
    Partial partial = elastic_by_temperature(problem, step->p + dp, stress);
    if (!flow)
        return partial;
    for (int i = 0; i < step->backstress_count; i++) {
        OvoidBackstress law = step->backstress[i], slope = problem->slopes->backstress[i];
        OvoidBackstress unmelted = problem->values->backstress[i];
        Sloped melting = problem->size.softening;
        if (i < in_curve_count(problem))
            slope.c = melting.value * slope.c + melting.slope * unmelted.c;
        double dgamma = slope.gamma / 2, dh = slope.c * flow->back[i].spent, e = flow->back[i].e;
        if (dgamma != 0)
            dh += law.c * dgamma * ovoid_saturation_by_rate(law.gamma, dp);
        Deviator back = add_scaled(mix(-e * dgamma * dp, step->back[i], dh, solution->direction),
                                   e * slope.c * problem->per_old_c[i],
                                   to_model(problem->hill, problem->start->back[i]));
        partial.xi = sub(partial.xi, back);
        if (i < in_curve_count(problem))
            partial.in_curve += dot(back, solution->direction);
        if (i == 0 && step->distorts)
            partial.back =
                mix(step->alpha_factor, back, slope.gamma / unmelted.gamma - slope.c / law.c,
                    distortion_at(step, 1, flow, solution->direction));
    }
    partial.size =
        ovoid_size_by_temperature(&problem->size, problem->slopes, dp, static_size(step, flow));
    if (step->rate)
        partial.size =
            ovoid_rate_by_temperature(step->rate, problem->slopes, partial.size, flow->dp);
    return partial;
}

/* The six components of the strain's weights in v . e_trial. */
OVOID_INLINE Six strain_weights(const Problem *problem, Deviator v)
{
    return stress_of(to_host(problem->hill, times(problem->mu, v)));
}

OVOID_INLINE void add_product(Column columns[CAUSE_COUNT], Six stress, Six weights)
{
    OVOID_UNROLL
    for (int j = 0; j < 6; j++)
        columns[j].stress = six_add_scaled(columns[j].stress, six_at(weights, j), stress);
}

/* The columns of the strains, where n0 stays and no heat is asked for. A strain then only pushes
 * xi, by u, and the plane adds to dn through x . u and y . u alone. So two responses serve for six.
 */
OVOID_INLINE void set_strain_columns(const Problem *problem, const Linearised *at,
                                     Column columns[CAUSE_COUNT])
{
    const Flow *flow = &at->flow;
    const SurfacePoint *surface = &at->surface;
    double three_g = flow->three_g, dstress_dn = -(1 - flow->w) * three_g * flow->dp;
    Deviator kept = offset_scaled(three_g, three_g * dstress_dn * surface->dn_dxi,
                                  times(problem->mu, at->diagonal));
    double bulk = flow->modulus.value * problem->step.bulk;
    OVOID_UNROLL
    for (int j = 0; j < 6; j++) {
        columns[j].stress = isotropic_column(bulk, problem->hill ? 0 : component(kept, 0) / 3, j);
        columns[j].distance = columns[j].dissipated = 0;
    }
    for (int i = 0; problem->hill && i < 5; i++) {
        Six axis = stress_of(problem->hill->to_host.column[i]);
        add_product(columns,
                    six_add_scaled(mean_of(0), component(times(kept, problem->mu), i), axis), axis);
    }

    double to_xi = three_g * (1 - at->h * surface->dn_dback),
           to_back = three_g * at->h * surface->dn_dxi;
    Deviator ddistance_dn =
        add_scaled(scale(at->h, out_of_plane(&at->plane, surface->ddistance_dback)), -1,
                   times(at->b, out_of_plane(&at->plane, surface->normal)));
    Planar ddistance =
        planar_add_scaled(planar_scale(to_xi, surface->normal), to_back, surface->ddistance_dback);
    OVOID_UNROLL
    for (int k = 0; k < 2; k++) {
        Planar axis = planar(1 - k, k);
        Deviator n = normal_by_plane(at, planar_scale(to_xi, axis), planar_scale(to_back, axis));
        Six weights = strain_weights(problem, k ? at->y : at->x);
        add_product(columns,
                    stress_of(to_host(problem->hill, scale(dstress_dn, times(problem->mu, n)))),
                    weights);
        double distance = planar_dot(ddistance, axis) + dot(ddistance_dn, n);
        OVOID_UNROLL
        for (int j = 0; j < 6; j++)
            columns[j].distance += distance * six_at(weights, j);
    }
}

static int general_tangent(const Problem *problem, const Partial *by_temperature, Results *results)
{
    const Linearised *at = &problem->at;
    Column columns[CAUSE_COUNT];
    int is_usual = !contact_moves(&problem->step) && problem->step.model->heat_fraction == 0;
    if (is_usual)
        set_strain_columns(problem, at, columns);
    for (int j = 0; !is_usual && j < 6; j++) {
        Direction direction = direction_of(problem, j);
        Partial partial = partial_by_strain(problem, &at->flow, &direction);
        columns[j] = column_of(problem, at, &partial);
    }
    const Column level = {mean_of(0), 0, 0};
    columns[BY_TEMPERATURE] = problem->slopes ? column_of(problem, at, by_temperature) : level;
    Partial partial = partial_by_dp(problem, at);
    Column by_dp = column_of(problem, at, &partial);
    if (fabs(by_dp.distance) < 1e-14 * at->flow.three_g)
        return 0;
    double per_distance = -1 / by_dp.distance;
    OVOID_UNROLL
    for (int j = 0; j < CAUSE_COUNT; j++) {
        Column column = column_add_scaled(columns[j], per_distance * columns[j].distance, &by_dp);
        six_write(column.stress, j < 6 ? results->tangent + 6 * j : results->dstress_dt);
        results->ddissipated[j] = column.dissipated;
    }
    return 1;
}

OVOID_API int ovoid_general_tangent(Problem *problem, const Iterate *fast, const Solution *solution,
                                    const Stress *stress, Results *results)
{
    const Step *step = &problem->step;
    Partial partial =
        problem->slopes ? partial_by_temperature(problem, solution, stress) : no_partial();
    if (solution->flow == &problem->at.flow)
        return general_tangent(problem, &partial, results);
    if (solution->flow) {
        Deviator by_distance = ovoid_fast_tangent(step, fast, solution, results->tangent);
        if (problem->slopes)
            partial.stress =
                add_scaled(partial.stress, -3 * step->shear,
                           flow_change(fast, by_distance, partial.xi, partial.back, partial.size));
    } else {
        elastic_tangent(step->bulk, step->shear, results->tangent);
    }
    six_write(host_stress(problem, partial.stress, partial.mean), results->dstress_dt);
    memset(results->ddissipated, 0, sizeof results->ddissipated);
    return 1;
}
