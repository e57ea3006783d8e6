/* The derivatives of the general return map, by the implicit function theorem and (22). Each cause
 * has a column of outputs at a fixed dp. Eliminating dp by the distance, and the free strains by
 * their stresses, leaves the tangent and the thermal outputs. */
#include "kernel/return/general/jacobian.h"

enum {
    BY_TEMPERATURE = 6, /* after the six strains */
    CAUSE_COUNT
};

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
    return six_add_scaled(stress_of(to_host(problem, stress)), 1, mean_of(mean));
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
        const BackstressLaw *law = &problem->back[i];
        Deviator by_dp = mix(law->c, direction, -law->gamma * law->scale, law->old);
        driving = add(driving, backstress_at(problem, flow, i, direction));
        along += dot(mix(partial->dp * flow->back[i].e, by_dp, law->c * flow->back[i].spent, turn),
                     direction);
    }
    return partial->dp * dot(driving, direction) + flow->dp * (along + dot(driving, turn));
}

OVOID_INLINE Column column_of(const Problem *problem, const Linearised *at, const Partial *partial)
{
    Change change = general_respond(problem, at, partial, zero_deviator());
    Column column = {host_stress(problem, change.stress, change.mean), change.distance, 0};
    if (problem->model->heat_fraction != 0)
        column.dissipated = dissipation_change(problem, at, partial, &change);
    return column;
}

/* The stress changes with the moduli, at a fixed elastic strain. */
static Partial elastic_by_temperature(const Problem *problem, const Flow *flow, Deviator stress)
{
    const Values *values = problem->values, *slopes = problem->slopes;
    double dlog_young = slopes->young / values->young;
    if (slopes->drop != 0 || slopes->drop_b != 0) {
        double p = problem->is_annealed ? 0 : problem->size.p + flow->dp;
        double left = exp(-values->drop_b * p);
        dlog_young -= (slopes->drop * (1 - left) + slopes->drop_b * values->drop * p * left) *
                      problem->three_g / flow->three_g;
    }
    Partial partial = no_partial();
    partial.stress = partial.xi =
        scale(dlog_young - slopes->poisson / (1 + values->poisson), stress);
    partial.mean = (dlog_young + 2 * slopes->poisson / (1 - 2 * values->poisson)) * flow->bulk *
                   problem->volume;
    return partial;
}

static Partial partial_by_temperature(Problem *problem, const Flow *flow, Deviator stress,
                                      Deviator direction)
{
    Partial partial = elastic_by_temperature(problem, flow, stress);
    for (int i = 0; i < problem->backstress_count; i++) {
        const BackstressLaw *law = &problem->back[i];
        OvoidBackstress slope = {law->dc_dt, problem->slopes->backstress[i].gamma};
        double dgamma = slope.gamma / 2, dh = slope.c * flow->back[i].spent;
        if (dgamma != 0)
            dh += law->c * dgamma * ovoid_saturation_by_rate(law->gamma, flow->dp);
        Deviator back = mix(flow->back[i].e * (law->dscale_dt - law->scale * dgamma * flow->dp),
                            law->old, dh, direction);
        partial.xi = sub(partial.xi, back);
        if (i < in_curve_count(problem))
            partial.in_curve += dot(back, direction);
        if (i == 0 && problem->distorts) {
            double dlog_factor =
                slope.gamma / problem->values->backstress[0].gamma - slope.c / law->c;
            partial.back = mix(problem->alpha_factor, back, dlog_factor,
                               distortion_at(problem, flow, direction));
        }
    }
    Sloped size = {flow->static_size, ovoid_size_by_temperature(&problem->size, problem->slopes,
                                                                problem->is_annealed ? 0 : flow->dp,
                                                                flow->static_size)};
    partial.size = problem->rate.law == OVOID_RATE_NONE
                       ? size.slope
                       : ovoid_rate_by_temperature(&problem->rate, &flow->dynamic, problem->slopes,
                                                   size, flow->dp);
    return partial;
}

/* Eliminates the free strains, and hands over the rest. */
static int write_results(const Problem *problem, const Flow *flow, Column columns[CAUSE_COUNT],
                         Results *results)
{
    for (int k = 0; k < problem->free_count; k++) {
        int f = problem->free[k].component;
        Column free_column = columns[f];
        double pivot = six_at(free_column.stress, f);
        if (fabs(pivot) < 1e-14 * flow->three_g)
            return 0;
        for (int j = 0; j < CAUSE_COUNT; j++)
            columns[j] =
                column_add_scaled(columns[j], -six_at(columns[j].stress, f) / pivot, &free_column);
    }
    for (int j = 0; j < 6; j++) {
        six_write(columns[j].stress, results->tangent + 6 * j);
        results->ddissipated_dstrain[j] = columns[j].dissipated;
    }
    six_write(columns[BY_TEMPERATURE].stress, results->dstress_dt);
    results->ddissipated_dt = columns[BY_TEMPERATURE].dissipated;
    return 1;
}

/* That by temperature is zero. */
OVOID_INLINE void set_elastic_columns(double bulk, double three_g, Column columns[CAUSE_COUNT])
{
    OVOID_UNROLL
    for (int j = 0; j < CAUSE_COUNT; j++) {
        columns[j].stress = isotropic_column(bulk, three_g / 3, j);
        columns[j].distance = columns[j].dissipated = 0;
    }
}

OVOID_API int ovoid_general_elastic_tangent(const Problem *problem, const Flow *flow,
                                            Results *results)
{
    Column columns[CAUSE_COUNT];
    set_elastic_columns(flow->bulk, flow->three_g, columns);
    if (problem->slopes) {
        Partial partial =
            elastic_by_temperature(problem, flow, scale(flow->three_g, problem->trial));
        columns[BY_TEMPERATURE].stress = host_stress(problem, partial.stress, partial.mean);
    }
    return write_results(problem, flow, columns, results);
}

/* The six components of the strain's weights in v . e_trial. */
OVOID_INLINE Six strain_weights(const Problem *problem, Deviator v)
{
    return stress_of(to_host(problem, times(problem->mu, v)));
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
    set_elastic_columns(flow->bulk, problem->hill ? 0 : component(kept, 0), columns);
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
        add_product(columns, stress_of(to_host(problem, scale(dstress_dn, times(problem->mu, n)))),
                    weights);
        double distance = planar_dot(ddistance, axis) + dot(ddistance_dn, n);
        OVOID_UNROLL
        for (int j = 0; j < 6; j++)
            columns[j].distance += distance * six_at(weights, j);
    }
}

static void set_each_strain_column(const Problem *problem, const Linearised *at,
                                   Column columns[CAUSE_COUNT])
{
    set_elastic_columns(0, 0, columns);
    for (int j = 0; j < 6; j++) {
        Direction direction = direction_of(problem, j);
        Partial partial = partial_by_strain(problem, &at->flow, &direction);
        columns[j] = column_of(problem, at, &partial);
    }
}

OVOID_API int ovoid_general_plastic_tangent(Problem *problem, const Linearised *at,
                                            Results *results)
{
    Column columns[CAUSE_COUNT];
    if (contact_moves(problem) || problem->model->heat_fraction != 0)
        set_each_strain_column(problem, at, columns);
    else
        set_strain_columns(problem, at, columns);
    if (problem->slopes) {
        Partial partial = partial_by_temperature(problem, &at->flow, at->stress, at->direction);
        columns[BY_TEMPERATURE] = column_of(problem, at, &partial);
    }
    Partial partial = partial_by_dp(problem, at);
    Column by_dp = column_of(problem, at, &partial);
    if (fabs(by_dp.distance) < 1e-14 * at->flow.three_g)
        return 0;
    double per_distance = -1 / by_dp.distance;
    OVOID_UNROLL
    for (int j = 0; j < CAUSE_COUNT; j++)
        columns[j] = column_add_scaled(columns[j], per_distance * columns[j].distance, &by_dp);
    return write_results(problem, &at->flow, columns, results);
}

OVOID_API int ovoid_general_isotropic_tangent(Problem *problem, const IsotropicStep *isotropic,
                                              Flow *flow, Results *results)
{
    const Step *step = &isotropic->step;
    const Solution *solution = &isotropic->solution;
    ovoid_tangent_plastic(step, solution, results->tangent);
    Six by_temperature = mean_of(0);
    if (problem->slopes) {
        flow->static_size =
            step->rate ? step->rate->static_size : solution->last.hardening.size.value;
        if (step->rate)
            flow->dynamic = step->rate->dynamic;
        Deviator direction = solution->flow_direction;
        Partial partial =
            partial_by_temperature(problem, flow, stress_at(problem, flow, direction), direction);
        Deviator dflow =
            ovoid_tangent_flow_change(step, solution, partial.xi, partial.back, partial.size);
        by_temperature =
            host_stress(problem, add_scaled(partial.stress, -flow->three_g, dflow), partial.mean);
    }
    if (problem->free_count) {
        Column columns[CAUSE_COUNT];
        for (int j = 0; j < CAUSE_COUNT; j++) {
            columns[j].stress = j < 6 ? six_read(results->tangent + 6 * j) : by_temperature;
            columns[j].distance = columns[j].dissipated = 0;
        }
        return write_results(problem, flow, columns, results);
    }
    six_write(by_temperature, results->dstress_dt);
    six_write(mean_of(0), results->ddissipated_dstrain);
    results->ddissipated_dt = 0;
    return 1;
}
