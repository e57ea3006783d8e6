/* The steps of a general problem that the fast map's methods can take. Given n0, its equations (20)
 * are those of return_map.h, with the new moduli, the mean gammas, the old backstresses scaled by
 * c_i and the dynamic size. A small step can have anisotropy and a falling modulus as well. */
#include "kernel/return/fast/guess.h"
#include "kernel/return/general/problem.h"

#define ISOTROPIC_GUESSES 6      /* of dp. A step that needs more is no usual one */
#define ISOTROPIC_TOLERANCE 0.05 /* of dp: a last correction, which leaves far less */

OVOID_INLINE int is_solid_or_shell(const Problem *problem)
{
    return !problem->is_annealed && (problem->free_count == 0 ||
                                     (problem->free_count == 1 && problem->free[0].component == 2));
}

OVOID_INLINE void begin_isotropic(Problem *problem, IsotropicStep *isotropic)
{
    Step *step = &isotropic->step;
    const Step *start = &problem->start;
    isotropic->backstress[0].c = isotropic->backstress[0].gamma = 0; /* if there is none */
    for (int i = 0; i < problem->model->backstress_count; i++) {
        const BackstressLaw *law = &problem->back[i];
        isotropic->scaled.back[i] = scale(law->scale, law->old);
        isotropic->backstress[i].c = law->c;
        isotropic->backstress[i].gamma = law->gamma;
    }
    isotropic->scaled.p = start->start->p;
    step->model = problem->model;
    step->start = &isotropic->scaled;
    step->order = start->order;
    step->xi = start->xi;
    step->distortion = problem->distorts ? scale(problem->alpha_factor, isotropic->scaled.back[0])
                                         : zero_deviator();
    step->size = start->size * problem->first_three_g / problem->old_three_g; /* which keeps w */
    step->first_size.value = step->first_size.slope = 0;
    step->ray = sub(trial_xi(problem), start->xi);
    step->contact.reach = start->contact.reach; /* one copy of all would be a slow string move */
    step->contact.weight = start->contact.weight;
    step->contact.n = start->contact.n;
    step->contact.plane = start->contact.plane;
    step->contact.surface = start->contact.surface;
    step->shear = problem->first_three_g / 3;
    step->bulk = problem->bulk;
    step->backstress = isotropic->backstress;
    step->alpha_factor = problem->alpha_factor;
    step->size_law = &problem->size;
    step->rate = problem->rate.law == OVOID_RATE_NONE ? NULL : &problem->rate;
}

/* By the rate equations at the contact, but with the size as it is: one equation in dp. `start` is
 * the flow at dp = 0. Returns 0 if the step is too large or too odd for that. */
OVOID_INLINE int guess_isotropic(Problem *problem, const Step *step, const FreeStrain *free_strain,
                                 const Flow *start, Guess *guess)
{
    const Contact *contact = &step->contact;
    const SurfacePoint *surface = &contact->surface;
    if (square(step->ray) > LARGE_STEP * LARGE_STEP * surface->length * surface->length)
        return 0;
    Rates rates = rates_at_contact(step, problem->distorts, free_strain);
    double outwards = dot(contact->n, step->ray);
    double trial =
        outwards +
        (square(step->ray) - outwards * outwards) / (2 * surface->length + fabs(outwards)) +
        surface->lag.cosine * surface->length +
        planar_dot(surface->ddistance_dback,
                   into_plane(&contact->plane, sub(step->distortion, problem->start.distortion)));
    double per_size = surface->lag.cosine * surface->radius, size = start->size.value;
    double slope = start->size.base > 1e-6 ? greater(start->size.slope, 0) : 0;
    double dp = (trial - per_size * size) / (rates.stiffness + per_size * slope);

    /* In steady flow the size stays that of the start, whose rate was the same. */
    double steady = (trial - per_size * surface_gauge(surface)) / rates.stiffness;
    int is_found = !step->rate && start->size.base > 100 * dp;
    if (is_found)
        size += slope * dp;
    else if (steady > 0.01 * dp)
        dp = lesser(dp, steady);
    Flow flow;
    flow.three_g = start->three_g;
    for (int i = 0; !is_found; i++) {
        if (i == ISOTROPIC_GUESSES || dp <= LEAST_FLOW || !ovoid_general_size(problem, dp, &flow))
            return 0;
        double next = flow_next_dp(&flow, trial - rates.stiffness * dp - per_size * flow.size.value,
                                   rates.stiffness + per_size * greater(flow.size.slope, 0));
        is_found = fabs(next - dp) < ISOTROPIC_TOLERANCE * dp;
        size = flow.size.value + flow.size.slope * (next - dp);
        dp = next;
    }
    guess->dp = dp;
    guess->f = rates.df_dp * dp;
    guess->offset = size * surface->radius * surface->lag.sine;
    return dp > LEAST_FLOW;
}

static void follow_flow(Problem *problem, const Layout *layout, const FreeStrain *free_strain,
                        const IsotropicStep *isotropic)
{
    const Solution *solution = &isotropic->solution;
    Deviator flow = scale(solution->dp, solution->flow_direction);
    layout_follow_flow(layout, isotropic->step.shear, free_strain, &flow, problem->strain);
    problem_set_trial(problem);
}

OVOID_API int ovoid_general_small(GeneralStep *general, const Layout *layout)
{
    Problem *problem = &general->problem;
    Flow *flow = &general->at.flow;
    if (!is_solid_or_shell(problem) || (problem->free_count && problem->contact_stays))
        return 0;
    IsotropicStep fast;
    begin_isotropic(problem, &fast);
    fast.step.first_size.value = flow->size.value;
    fast.step.first_size.slope = flow->size.base > 1e-6 ? flow->size.slope : 0;
    Coupling coupling;
    int is_coupled = problem->free_count || problem->hill || flow->dlog_modulus_dp != 0;
    if (is_coupled) {
        coupling.free_strain =
            layout_free_strain(layout, fast.step.shear, problem->values->poisson);
        coupling.free_strain.direction = to_model(problem, coupling.free_strain.direction);
        coupling.free_strain.gain *= problem->free_count;
        coupling.is_anisotropic = problem->hill != NULL;
        coupling.anisotropy = offset_scaled(-flow->three_g, flow->three_g, problem->mu);
        coupling.dlog_modulus_dp = flow->dlog_modulus_dp;
        coupling.drop_b = problem->values->drop_b;
        coupling.trial_stress = scale(flow->three_g, problem->trial);
        coupling.origin = &problem->start;
        coupling.clearance = problem->clearance;
    }
    if (!ovoid_small_solve(&fast.step, is_coupled ? &coupling : NULL, &fast.solution))
        return 0;
    if (problem->free_count)
        follow_flow(problem, layout, &coupling.free_strain, &fast);
    general->direction = fast.solution.flow_direction;
    flow_harden(problem, fast.solution.dp, flow);
    return 1;
}

OVOID_API int ovoid_general_isotropic(GeneralStep *general, const Layout *layout, Results *results)
{
    Problem *problem = &general->problem;
    Flow *flow = &general->at.flow;
    if (!is_solid_or_shell(problem) || problem->hill || problem->values->drop != 0 ||
        (problem->model->heat_fraction != 0 && results->tangent) ||
        problem->start.contact.reach != 0)
        return 0;
    IsotropicStep fast;
    begin_isotropic(problem, &fast);
    fast.solution.dissipates = 0;
    const Solution *solution = &fast.solution;
    FreeStrain thinning;
    const FreeStrain *free_strain = problem->free_count ? &thinning : NULL;
    if (free_strain)
        thinning = layout_free_strain(layout, fast.step.shear, problem->values->poisson);
    Guess guess;
    if (!guess_isotropic(problem, &fast.step, free_strain, flow, &guess) ||
        !ovoid_newton_solve(&fast.step, free_strain, &guess, &fast.solution) ||
        !solution->dissipates || solution->is_undetermined ||
        solution->last.hardening.size.value <= 0)
        return 0;
    double thickness = problem->strain[2];
    if (free_strain)
        follow_flow(problem, layout, free_strain, &fast);
    if (free_strain && !contact_is_settled(problem)) {
        problem->strain[2] = thickness;
        problem_set_trial(problem);
        return 0;
    }
    general->direction = solution->flow_direction;
    flow_harden(problem, solution->dp, flow);
    return !results->tangent || ovoid_general_isotropic_tangent(problem, &fast, flow, results);
}
