/* One step by the general return map: from a point to the problem of problem.h, and back. */
#include "kernel/return/general/problem.h"

#define GENERAL_ADMISSIBLE 1e-10 /* of k */
#define SHORTEST_DURATION 1e-30  /* a shorter step takes no time */

/* The constants at both temperatures, and their slopes at the second. One loop fills all three, as
 * separate ones would each become a call of memcpy. */
static void interpolate_values(const Model *model, const Load *load, Problem *problem)
{
    const size_t head = offsetof(Values, backstress) + sizeof(OvoidBackstress);
    const Values *first = &model->values;
    Values *old = &problem->old, *now = &problem->now, *slopes = &problem->by_temperature;
    memcpy(old, first, head);
    memcpy(now, first, head);
    memset(slopes, 0, head);
    for (int i = 0; i < model->most_terms; i++) {
        if (i < model->backstress_count) {
            old->backstress[i] = now->backstress[i] = first->backstress[i];
            memset(&slopes->backstress[i], 0, sizeof slopes->backstress[i]);
        }
        if (i < model->size.voce_count) {
            old->voce[i] = now->voce[i] = first->voce[i];
            memset(&slopes->voce[i], 0, sizeof slopes->voce[i]);
        }
        if (i < model->size.power_count) {
            old->power[i] = now->power[i] = first->power[i];
            memset(&slopes->power[i], 0, sizeof slopes->power[i]);
        }
    }
    for (int i = 0; i < model->constants.curve_count; i++) {
        int index = model->curve_index[i];
        CurvePiece piece = curve_piece(&model->constants.curve[i], load->temperature);
        *values_place(now, index) = piece_at(&piece, load->temperature);
        *values_place(slopes, index) = piece.slope;
        if (OVOID_RARELY(load->old_temperature < piece.low || load->old_temperature >= piece.high))
            piece = curve_piece(&model->constants.curve[i], load->old_temperature);
        *values_place(old, index) = piece_at(&piece, load->old_temperature);
    }
}

/* Returns the constants at the start. */
static const Values *set_values(const Model *model, const Load *load, int has_tangent,
                                Problem *problem)
{
    problem->values = &model->values;
    problem->slopes = NULL;
    if (!model->is_thermal || !(model->constants.curve_count || has_tangent))
        return problem->values;
    interpolate_values(model, load, problem);
    problem->values = &problem->now;
    problem->slopes = &problem->by_temperature;
    return load->old_temperature == load->temperature ? problem->values : &problem->old;
}

/* Returns the point in the terms of hill.h. */
static const Point *set_hill(const Model *model, const double *axes, const Point *point,
                             Problem *problem)
{
    problem->hill = model->axes_at ? &model->hill.unturned : NULL;
    problem->is_tilted = axes && fabs(axes[1]) + fabs(axes[2]) != 0;
    if (!problem->hill)
        return point;
    if (axes_are_turned(axes)) {
        ovoid_hill_maps(&model->hill, axes, &problem->turned);
        problem->hill = &problem->turned;
    }
    problem->mapped.p = point->p;
    problem->mapped.stress = map_apply(&problem->hill->to_model, point->stress);
    for (int i = 0; i < model->backstress_count; i++)
        problem->mapped.back[i] = map_apply(&problem->hill->to_model, point->back[i]);
    return &problem->mapped;
}

/* The old stress becomes an elastic strain by the old moduli, and a stress again by the new. */
static void change_moduli(Problem *problem, const Values *old)
{
    Step *step = &problem->step;
    const Values *values = problem->values;
    Sloped fraction = modulus_fraction(values->drop, values->drop_b, step->p);
    OvoidElasticity now = elasticity_of(values->young * fraction.value, values->poisson);
    OvoidElasticity before = now;
    if (old != values || problem->is_annealed) {
        double old_fraction = modulus_fraction(old->drop, old->drop_b, problem->start->p).value;
        before = elasticity_of(old->young * old_fraction, old->poisson);
        problem->carried = scale(now.shear / before.shear, problem->carried);
        problem->carried_mean *= now.bulk / before.bulk;
    }
    step->shear = now.shear;
    step->bulk = now.bulk;
    step->old_shear = before.shear;
    problem->old_bulk = before.bulk;
    step->dmodulus_dp = problem->is_annealed ? 0 : fraction.slope / fraction.value;
    step->drop_b = values->drop_b;
}

/* X_i grows with C_i, and is gone once that has been zero. A C that is in the tensile curve melts
 * with it, from `old_melting`. */
static void change_backstresses(Problem *problem, const Values *old, double old_melting)
{
    Step *step = &problem->step;
    const Model *model = step->model;
    problem->centre = zero_deviator();
    for (int i = 0; i < model->backstress_count; i++) {
        OvoidBackstress before = old->backstress[i], after = problem->values->backstress[i];
        if (i < model->size.subtracted_count) {
            before.c *= old_melting;
            after.c *= problem->size.softening.value;
        }
        double per_c = problem->per_old_c[i] = before.c >= SMALLEST_CONSTANT ? 1 / before.c : 0;
        double growth = problem->is_annealed ? 0 : after.c == before.c ? 1 : after.c * per_c;
        problem->mapped.back[i] = scale(growth, step->back[i]);
        problem->centre = add(problem->centre, problem->mapped.back[i]);
        problem->backstress[i].c = after.c;
        problem->backstress[i].gamma = 0.5 * (before.gamma + after.gamma);
        if (i == 0 && step->distorts) {
            step->alpha_factor = after.gamma / (after.c * model->alpha_scale);
            step->old_distortion =
                scale(before.gamma / (before.c * model->alpha_scale), step->distortion);
            step->distortion = scale(step->alpha_factor, problem->mapped.back[0]);
        }
    }
    step->back = problem->mapped.back;
    step->backstress = problem->backstress;
}

/* All else that differs from the start. The old size is 0 if a table is damaged. */
static void change_temperature(Problem *problem, const Values *old, const Load *load)
{
    Step *step = &problem->step;
    const SizeForm *form = &step->model->size;
    double old_melting = melting_before(&problem->size, load->old_temperature);
    change_backstresses(problem, old, old_melting);
    if (problem->is_annealed ||
        (load->old_temperature != load->temperature &&
         (step->model->constants.curve_count || form->table.has_temperature))) {
        SizeLaw law;
        size_begin_like(&law, form, old, problem->start->p, load->old_temperature, &problem->size);
        double size = size_at_start(&law).value;
        step->size = law.table.damaged ? 0 : size;
    } else {
        step->size *= old_melting / problem->size.softening.value;
    }
    if (problem->is_annealed) {
        size_hold(&problem->size);
        step->first_size.slope = step->backstress_count = step->distorts = 0;
    }
}

/* The free strains of an elastic step. A change of nu leaves the old stress a free part. */
static void set_strains(Problem *problem, const Load *load, int moduli_change)
{
    const Step *step = &problem->step;
    const Layout *layout = step->layout;
    memcpy(problem->strain, load->strain, sizeof problem->strain);
    if (layout->free_count)
        layout_guess(layout, problem->values->poisson, problem->strain);
    int count = 3 - layout->direct_count;
    for (int i = 3 - count; moduli_change && i < 3; i++)
        problem->strain[i] -= (problem->carried_mean -
                               problem->start->mean_stress * (step->shear / step->old_shear)) /
                              (count * step->bulk + (2 - 2. / 3 * count) * step->shear);
    problem_set_trial(problem);
}

/* Whether the trial stress is outside the new surface. If it is, this sets the contact.
 * Most plastic steps start on a surface of the same shape, and its convexity then tells. */
static int trial_yields(Problem *problem, const Values *old)
{
    Step *step = &problem->step;
    const SurfacePoint *contact = &step->contact.surface;
    double admissible = step->first_size.value * (1 + GENERAL_ADMISSIBLE), alpha;
    if (step->rate && step->rate->per_duration == 0)
        return 0;
    int contact_first = step->p > 0 && dot(step->xi, step->ray) > 0;
    if (contact_first) {
        ovoid_contact_place(step);
        if ((!step->distorts || old->backstress[0].gamma == problem->values->backstress[0].gamma) &&
            dot(step->contact.n, step->trial_xi) >
                admissible * contact->radius * contact->lag.cosine)
            return 1;
    }
    if (surface_gauge_at(step->model, step->trial_xi, step->distortion, &alpha) <= admissible)
        return 0;
    if (!contact_first)
        ovoid_contact_place(step);
    return 1;
}

OVOID_API int ovoid_general_begin(const Model *model, const Layout *layout, const Load *load,
                                  const Point *point, int has_tangent, Problem *problem)
{
    Step *step = &problem->step;
    const Values *old = set_values(model, load, has_tangent, problem);
    const Point *mapped = set_hill(model, load->axes, point, problem);
    step_begin(model, layout, mapped, &problem->size, step);
    problem->start = point;
    problem->carried = mapped->stress;
    problem->carried_mean = point->mean_stress;
    problem->centre = sub(mapped->stress, step->xi);
    problem->old_bulk = model->bulk;
    problem->is_annealed =
        model->constants.anneals && load->temperature >= model->constants.anneal_temperature;
    if (problem->is_annealed)
        step->p = 0;
    size_begin(&problem->size, &model->size, problem->values, step->p, load->temperature);
    step_begin_size(step);
    if (model->moduli_change)
        change_moduli(problem, old);
    if (model->is_thermal)
        change_temperature(problem, old, load);
    if (model->constants.rate.law != OVOID_RATE_NONE) {
        step->rate = &problem->rate;
        rate_begin(step->rate, &model->constants, problem->values, load->temperature);
        step->rate->per_duration = load->duration > SHORTEST_DURATION ? 1 / load->duration : 0;
        step->rate->shared = in_curve_count(problem) ? &problem->size : NULL;
    }
    set_strains(problem, load, model->moduli_change);
    if (step->first_size.value <= 0 || step->size <= 0)
        return 0;
    problem->yields = trial_yields(problem, old);
    step_couple(step, problem->hill, problem->values->poisson);
    int is_odd = problem->is_annealed || (layout->free_count && problem->is_tilted) ||
                 (has_tangent && model->heat_fraction != 0) || !model->is_general;
    problem->first = is_odd && load->first < METHOD_GENERAL ? METHOD_GENERAL : load->first;
    return 1;
}

OVOID_API int ovoid_general_flow(const Step *step, double dp, Flow *flow)
{
    flow_evaluate(step, dp, flow);
    flow->modulus = modulus_after(step, dp);
    flow->three_g = 3 * step->shear * flow->modulus.value;
    return static_size(step, flow) > 0;
}

OVOID_API int ovoid_general_end(Problem *problem, const Iterate *fast, const Solution *solution,
                                Load *load, Point *point, Results *results)
{
    const Step *step = &problem->step;
    const Model *model = step->model;
    Stress stress = solution_stress(step, solution, problem->strain);
    if (problem->size.table.damaged ||
        (results->tangent && !(ovoid_general_tangent(problem, fast, solution, &stress, results) &&
                               ovoid_layout_condense(step->layout, model, results))))
        return 0;
    memcpy(load->strain, problem->strain, sizeof problem->strain);
    results->old_shear = step->old_shear;
    results->old_bulk = problem->old_bulk;
    results->shear = step->shear * stress.modulus;
    results->bulk = step->bulk * stress.modulus;
    results->dissipated = 0;
    point->stress = to_host(problem->hill, stress.deviator);
    point->mean_stress = stress.mean;
    const Deviator *back = solution->flow ? point->back : step->back;
    if (solution->flow) {
        solution_harden(step, solution, point);
        Deviator plastic = scale(solution->dp, solution->direction), driving = stress.deviator;
        for (int i = in_curve_count(problem); i < step->backstress_count; i++)
            driving = sub(driving, back[i]);
        results->dissipated = dot(driving, plastic);
        point->plastic =
            add(point->plastic,
                problem->hill ? map_apply_transposed(&problem->hill->to_model, plastic) : plastic);
    } else {
        point->alpha = lesser(model->alpha_scale * sqrt(square(step->distortion)), 1);
    }
    if (!solution->flow && !model->is_thermal)
        return 1;
    for (int i = 0; i < model->backstress_count; i++)
        point->back[i] = problem->is_annealed ? zero_deviator() : to_host(problem->hill, back[i]);
    point->p = problem->is_annealed ? 0 : point->p;
    point->has_flowed = 1;
    return 1;
}
