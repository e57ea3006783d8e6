/* The usual step of an isotropic material with rate or temperature, by the fast return map.
 *
 * If the step starts on or outside the surface and loads it, n0 is known. The general equations are
 * then those of return_map.h, with the new moduli, the mean gammas, the old backstresses scaled by
 * c_i and the dynamic size. */
#include "kernel/return/fast/guess.h"
#include "kernel/return/general/problem.h"

#define ISOTROPIC_GUESSES 6      /* of dp. A step that needs more is no usual one */
#define ISOTROPIC_TOLERANCE 0.05 /* of dp: a last correction, which leaves far less */

OVOID_INLINE int is_usual(const Problem *problem)
{
    const Model *model = problem->model;
    int is_shell = problem->free_count == 1 && problem->free[0].component == 2;
    return !problem->hill && !problem->is_annealed && problem->values->drop == 0 &&
           model->heat_fraction == 0 && problem->start.contact.reach == 0 &&
           (problem->free_count == 0 || is_shell);
}

OVOID_INLINE void begin_isotropic(Problem *problem, IsotropicStep *isotropic)
{
    Step *step = &isotropic->step;
    const Step *start = &problem->start;
    for (int i = 0; i < problem->backstress_count; i++) {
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
    step->size = start->size * problem->three_g / problem->old_three_g; /* which keeps w */
    step->size_slope = 0;
    step->ray = sub(trial_xi(problem), start->xi);
    step->contact = start->contact;
    step->shear = problem->three_g / 3;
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
        double next =
            ovoid_general_next_dp(&flow, trial - rates.stiffness * dp - per_size * flow.size.value,
                                  rates.stiffness + per_size * greater(flow.size.slope, 0));
        is_found = fabs(next - dp) < ISOTROPIC_TOLERANCE * dp;
        size = flow.size.value + flow.size.slope * (next - dp);
        dp = next;
    }
    *guess = guess_of(dp, rates.df_dp * dp, size * surface->radius * surface->lag.sine);
    return dp > LEAST_FLOW;
}

/* Adds the thickness strain that goes with the flow, unless n0 would move with it. */
static int follow_flow(Problem *problem, const Layout *layout, const FreeStrain *free_strain,
                       const IsotropicStep *isotropic)
{
    const Solution *solution = &isotropic->solution;
    double thickness = problem->strain[2];
    Deviator flow = scale(solution->dp, solution->flow_direction);
    ovoid_layout_follow_flow(layout, isotropic->step.shear, free_strain, &flow, problem->strain);
    problem_set_trial(problem);
    if (contact_is_settled(problem))
        return 1;
    problem->strain[2] = thickness;
    problem_set_trial(problem);
    return 0;
}

OVOID_API int ovoid_general_isotropic(Problem *problem, const Layout *layout, const Flow *flow,
                                      IsotropicStep *isotropic)
{
    if (!is_usual(problem))
        return 0;
    begin_isotropic(problem, isotropic);
    const Step *step = &isotropic->step;
    Solution *solution = &isotropic->solution;
    FreeStrain thinning;
    const FreeStrain *free_strain = problem->free_count ? &thinning : NULL;
    if (free_strain)
        thinning = ovoid_layout_free_strain(layout, step->shear, problem->values->poisson);
    Guess guess;
    return guess_isotropic(problem, step, free_strain, flow, &guess) &&
           ovoid_newton_solve(step, free_strain, &guess, solution) && solution->dissipates &&
           !solution->is_undetermined && solution->last.hardening.size.value > 0 &&
           (!free_strain || follow_flow(problem, layout, free_strain, isotropic));
}
