/* n0 of the general return map. The ray and the surface are those of the constants at the start. */
#include "kernel/return/general/problem.h"

#define CLEAR (1 + 2e-6) /* times k: beyond what ovoid_contact_find takes for the surface */

static int may_relax(const Model *model)
{
    return model->is_thermal || model->rate.law != OVOID_RATE_NONE;
}

static double place_contact(Problem *problem, double reach)
{
    Step *start = &problem->start;
    Contact *contact = &start->contact;
    contact->reach = reach;
    contact->weight = start->order == 1 ? 0 : 0.5;
    contact->n = surface_normal_at(problem->model, problem->model->alpha_scale != 0,
                                   add_scaled(start->xi, reach, start->ray), start->distortion,
                                   &contact->plane, &contact->surface);
    return surface_gauge(&contact->surface);
}

static void find_contact(Problem *problem)
{
    Step *start = &problem->start;
    problem->contact_stays = 0;
    double gauge = place_contact(problem, 0);
    int starts_on = gauge >= start->size * (1 - ON_SURFACE);
    problem->starts_outside = gauge > start->size * (1 + 2 * ON_SURFACE);
    /* The surface is convex, so a ray that points inwards by less than this cannot meet it. */
    problem->clearance =
        may_relax(problem->model)
            ? greater(surface_distance(&start->contact.surface, start->size * CLEAR), 0)
            : 0;
    if (starts_on && dot(start->contact.n, start->ray) >= -problem->clearance)
        return;
    int leaves = ovoid_contact_find(start);
    if (leaves && start->contact.weight > 0)
        return;
    /* Without rate or temperature, a ray that passes the surface by gives a first-order step. */
    if (leaves && !may_relax(problem->model))
        return;
    /* The point relaxes, or its surface shrinks onto it. */
    problem->contact_stays = !starts_on;
    place_contact(problem, starts_on ? 0 : 1);
}

OVOID_API void ovoid_general_contact(Problem *problem)
{
    Contact *contact = &problem->start.contact;
    find_contact(problem);
    /* A large step can carry the stress round to the far side, where n0 is no guide. */
    if ((contact->reach == 0 || problem->contact_stays) && dot(contact->n, trial_xi(problem)) < 0)
        contact->weight = 0;
}
