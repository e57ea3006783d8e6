/* One step by the general return map: from a point to the problem of problem.h, and back. */
#include "kernel/return/general/problem.h"

#define GENERAL_ADMISSIBLE 1e-10 /* of k */
#define SHORTEST_DURATION 1e-30  /* a shorter step takes no time */

/* The constants at both temperatures, and their slopes at the second. One loop fills all three, as
 * separate ones would each become a call of memcpy. */
static void interpolate_values(const Model *model, const Load *load, GeneralStep *storage)
{
    const size_t head = offsetof(Values, backstress) + sizeof(OvoidBackstress);
    const OvoidBackstress level_back = {0, 0};
    const OvoidVoceTerm level_voce = {0, 0};
    const OvoidPowerTerm level_power = {0, 0, 0};
    const Values *first = &model->values;
    memcpy(&storage->old, first, head);
    memcpy(&storage->values, first, head);
    memset(&storage->slopes, 0, head);
    for (int i = 0; i < model->most_terms; i++) {
        if (i < model->backstress_count) {
            storage->old.backstress[i] = storage->values.backstress[i] = first->backstress[i];
            storage->slopes.backstress[i] = level_back;
        }
        if (i < model->size.voce_count) {
            storage->old.voce[i] = storage->values.voce[i] = first->voce[i];
            storage->slopes.voce[i] = level_voce;
        }
        if (i < model->size.power_count) {
            storage->old.power[i] = storage->values.power[i] = first->power[i];
            storage->slopes.power[i] = level_power;
        }
    }
    for (int i = 0; i < model->curve_count; i++) {
        int index = model->curve_index[i];
        CurvePiece piece = curve_piece(&model->curves[i], load->temperature);
        *values_place(&storage->values, index) = piece_at(&piece, load->temperature);
        *values_place(&storage->slopes, index) = piece.slope;
        if (OVOID_RARELY(load->old_temperature < piece.low || load->old_temperature >= piece.high))
            piece = curve_piece(&model->curves[i], load->old_temperature);
        *values_place(&storage->old, index) = piece_at(&piece, load->old_temperature);
    }
}

static double alpha_factor_of(const Model *model, OvoidBackstress law)
{
    return model->is_thermal ? law.gamma / (law.c * model->alpha_scale) : 1;
}

/* X_i grows with C_i, and is gone once that has been zero. A C that is in the tensile curve melts
 * with it. */
static void set_backstresses(Problem *problem, const Values *old, double old_temperature,
                             const Point *point)
{
    const Model *model = problem->model;
    Step *start = &problem->start;
    Sloped melting = problem->size.softening;
    double old_melting = melting.value;
    if (model->size.subtracted_count)
        old_melting = melting_before(&problem->size, old_temperature);
    start->distortion = zero_deviator();
    problem->alpha_factor = 1;
    for (int i = 0; i < model->backstress_count; i++) {
        OvoidBackstress before = old->backstress[i], after = problem->values->backstress[i];
        BackstressLaw *law = &problem->back[i];
        law->dc_dt = problem->slopes ? problem->slopes->backstress[i].c : 0;
        if (i < model->size.subtracted_count) {
            law->dc_dt = melting.value * law->dc_dt + melting.slope * after.c;
            before.c *= old_melting;
            after.c *= melting.value;
        }
        double per_c = model->is_thermal && before.c >= SMALLEST_CONSTANT ? 1 / before.c : 0;
        law->old = to_model(problem, point->back[i]);
        law->c = after.c;
        law->gamma = 0.5 * (before.gamma + after.gamma);
        law->scale = after.c == before.c ? 1 : after.c * per_c;
        law->dscale_dt = law->dc_dt * per_c;
        start->xi = sub(start->xi, law->old);
        if (i == 0 && model->alpha_scale != 0) {
            start->distortion = scale(alpha_factor_of(model, before), law->old);
            problem->alpha_factor = alpha_factor_of(model, after);
        }
    }
    problem->backstress_count = problem->is_annealed ? 0 : model->backstress_count;
    problem->distorts = model->alpha_scale != 0 && !problem->is_annealed;
}

static void set_elasticity(Problem *problem, const Values *old, const Point *point, double p)
{
    const Values *values = problem->values;
    OvoidElasticity now = elasticity_of(values->young, values->poisson), before = now;
    problem->three_g = 3 * now.shear;
    problem->bulk = now.bulk;
    problem->drop_left = values->drop == 0 ? 0 : values->drop * exp(-values->drop_b * p);
    double fraction = 1 - values->drop + problem->drop_left;
    if (old != values || p != point->p) {
        before = elasticity_of(old->young, old->poisson);
        fraction = modulus_fraction(old->drop, old->drop_b, point->p).value;
    }
    problem->old_three_g = 3 * before.shear * fraction;
    problem->start.xi = to_model(problem, point->stress);
    problem->old_elastic = scale(1 / problem->old_three_g, problem->start.xi);
    problem->old_bulk = before.bulk * fraction;
    problem->old_volume = point->mean_stress / problem->old_bulk;
}

/* Whether the point is symmetric about the plane of a shell, so that it shears only in that. */
static int is_symmetric(const Model *model, const Load *load, const Point *point)
{
    double across = load->axes ? fabs(load->axes[1]) + fabs(load->axes[2]) : 0;
    for (int i = 0; i < model->backstress_count; i++)
        across += fabs(component(point->back[i], 3)) + fabs(component(point->back[i], 4));
    return across + fabs(component(point->stress, 3)) + fabs(component(point->stress, 4)) == 0;
}

/* The free strains of an elastic step, which keep the elastic strain free of those stresses. */
static void set_strains(Problem *problem, const Layout *layout, const Load *load,
                        const Point *point)
{
    double *strain = problem->strain;
    memcpy(strain, load->strain, sizeof problem->strain);
    problem->free_count = 0;
    if (layout->free_count) {
        double elastic[6], nu = problem->values->poisson;
        int symmetric = is_symmetric(problem->model, load, point);
        six_write(six_add_scaled(mean_of(problem->old_volume / 3), 1 / problem->old_three_g,
                                 strain_of(point->stress)),
                  elastic);
        double along = elastic[0] + strain[0], area = along + elastic[1] + strain[1];
        double across = layout->direct_count == 2 ? -nu / (1 - nu) * area : -nu * along;
        for (int k = 0; k < layout->free_count; k++) {
            int f = layout->free[k];
            strain[f] = (f < 3 ? across : 0) - elastic[f];
            if (f < 4 || !symmetric)
                problem->free[problem->free_count++] = direction_of(problem, f);
        }
    }
    problem_set_trial(problem);
}

/* Returns the constants at the start. */
static const Values *set_problem(const Model *model, const Load *load, const Point *point,
                                 int has_tangent, GeneralStep *storage)
{
    Problem *problem = &storage->problem;
    const Values *old = problem->values = &model->values;
    problem->model = model;
    problem->slopes = NULL;
    problem->takes_sure_path = load->first == METHOD_BRACKET;
    if (model->is_thermal && (model->curve_count || has_tangent)) {
        interpolate_values(model, load, storage);
        problem->values = &storage->values;
        problem->slopes = &storage->slopes;
        old = load->old_temperature == load->temperature ? problem->values : &storage->old;
    }
    problem->hill = model->axes_at ? &model->hill.unturned : NULL;
    if (axes_are_turned(load->axes)) {
        ovoid_hill_maps(&model->hill, load->axes, &storage->hill);
        problem->hill = &storage->hill;
    }
    problem->mu = model->hill.stiffness;
    problem->is_annealed = model->anneals && load->temperature >= model->anneal_temperature;
    problem->rate.per_duration = load->duration > SHORTEST_DURATION ? 1 / load->duration : 0;

    double p = problem->is_annealed ? 0 : point->p;
    set_elasticity(problem, old, point, p);
    size_begin(&problem->size, &model->size, problem->values, p, load->temperature);
    set_backstresses(problem, old, load->old_temperature, point);
    rate_begin(&problem->rate, &model->rate, problem->values, load->temperature);
    if (model->size.subtracted_count && !problem->is_annealed)
        problem->rate.shared = &problem->size;
    return old;
}

/* The size at the start, with the constants there. It is not positive if a table is damaged. */
static double old_size(const Problem *problem, const Values *old, const Load *load, double p,
                       double new_size)
{
    const SizeForm *form = &problem->model->size;
    if (!problem->is_annealed && load->old_temperature == load->temperature)
        return new_size;
    if (!problem->is_annealed && !problem->model->curve_count && !form->table.has_temperature)
        return new_size * melting_before(&problem->size, load->old_temperature) /
               problem->size.softening.value;
    SizeLaw law;
    size_begin_like(&law, form, old, p, load->old_temperature, &problem->size);
    double size = size_at_start(&law).value;
    return law.table.damaged ? 0 : size;
}

/* Whether the trial stress is outside the new surface. If it is, this sets the contact.
 * Most plastic steps start on a surface of the same shape, and its convexity then tells. */
static int trial_yields(Problem *problem, const Values *old, const Flow *flow)
{
    const Step *start = &problem->start;
    const SurfacePoint *contact = &start->contact.surface;
    Deviator xi = trial_xi(problem);
    double admissible = flow->size.value * (1 + GENERAL_ADMISSIBLE);
    int flows = problem->rate.law == OVOID_RATE_NONE || problem->rate.per_duration > 0;
    int same_shape =
        !problem->is_annealed && old->backstress[0].gamma == problem->values->backstress[0].gamma;
    int contact_first = flows && start->start->p > 0 && dot(start->xi, start->ray) > 0;
    if (contact_first) {
        ovoid_general_contact(problem);
        if ((same_shape || problem->model->alpha_scale == 0) &&
            dot(start->contact.n, xi) > admissible * contact->radius * contact->lag.cosine)
            return 1;
    }
    Deviator back = distortion_at(problem, flow, zero_deviator());
    double alpha;
    if (surface_gauge_at(problem->model, xi, back, &alpha) <= admissible || !flows)
        return 0;
    if (!contact_first)
        ovoid_general_contact(problem);
    return 1;
}

OVOID_API int ovoid_general_elastic(GeneralStep *step, Results *results)
{
    Flow *flow = &step->at.flow;
    if (flow->dp != 0)
        flow_begin(&step->problem, flow);
    step->direction = zero_deviator();
    return !results->tangent || ovoid_general_elastic_tangent(&step->problem, flow, results);
}

static void write_point(const Problem *problem, const Flow *flow, Deviator direction, Point *point)
{
    const Model *model = problem->model;
    point->stress = to_host(problem, stress_at(problem, flow, direction));
    point->mean_stress = flow->bulk * problem->volume;
    if (flow->dp == 0 && !model->is_thermal)
        return;
    for (int i = 0; i < model->backstress_count; i++)
        point->back[i] = problem->is_annealed
                             ? zero_deviator()
                             : to_host(problem, backstress_at(problem, flow, i, direction));
    if (problem->hill)
        direction = map_apply_transposed(&problem->hill->to_model, direction);
    point->flow = add_scaled(point->flow, flow->dp, direction);
    point->p = problem->is_annealed ? 0 : point->p + flow->dp;
    point->has_flowed = 1;
}

OVOID_API int ovoid_general_begin(const Model *model, const Layout *layout, const Load *load,
                                  const Point *point, int has_tangent, GeneralStep *step)
{
    Problem *problem = &step->problem;
    Flow *flow = &step->at.flow;
    const Values *old = set_problem(model, load, point, has_tangent, step);
    set_strains(problem, layout, load, point);
    flow_begin(problem, flow);
    problem->first_three_g = flow->three_g;
    problem->first_centre = flow->faded;
    problem->clearance = flow->w = 0;
    flow->size = size_at_start(&problem->size);
    Step *start = &problem->start;
    start->model = model;
    start->start = point;
    start->order = model->constants.order == 1 ? 1 : 2;
    start->size = old_size(problem, old, load, point->p, flow->size.value);
    if (flow->size.value <= 0 || start->size <= 0)
        return 0;
    step->yields = trial_yields(problem, old, flow);
    return 1;
}

OVOID_API int ovoid_general_end(const GeneralStep *step, Load *load, Point *point, Results *results)
{
    const Problem *problem = &step->problem;
    const Model *model = problem->model;
    const Flow *flow = &step->at.flow;
    Deviator direction = step->direction;
    if (problem->size.table.damaged)
        return 0;
    Deviator driving =
        add_scaled(sub(stress_at(problem, flow, direction), flow->faded), -flow->h_sum, direction);
    for (int i = 0; model->heat_fraction != 0 && i < in_curve_count(problem); i++)
        driving = add(driving, backstress_at(problem, flow, i, direction));
    results->dissipated = flow->dp * dot(driving, direction);
    results->old_shear = problem->old_three_g / 3;
    results->old_bulk = problem->old_bulk;
    results->shear = flow->three_g / 3;
    results->bulk = flow->bulk;
    point->alpha =
        lesser(model->alpha_scale * root(square(distortion_at(problem, flow, direction))), 1);
    write_point(problem, flow, direction, point);
    memcpy(load->strain, problem->strain, sizeof problem->strain);
    return 1;
}
