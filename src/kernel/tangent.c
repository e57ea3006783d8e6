/* The consistent tangent, by the implicit function theorem. As s = s_trial - 3G dp N,
 *
 *     ds = dray - 3G d(dp N)
 *
 * The plastic strain dp N answers the ray directly, and through n0 where the contact moves. */
#include "return_map.h"

/* Column j of K 1 x 1 + 2 `shear` dev. */
OVOID_INLINE Six isotropic_column(double bulk, double shear, int j)
{
    double side = j < 3 ? bulk - 2. / 3 * shear : 0, diagonal = j < 3 ? side + 2 * shear : shear;
    Six column = {{pair_of(j == 0 ? diagonal : side, j == 1 ? diagonal : side),
                   pair_of(j == 2 ? diagonal : side, j == 3 ? diagonal : 0),
                   pair_of(j == 4 ? diagonal : 0, j == 5 ? diagonal : 0)}};
    return column;
}

OVOID_API void ovoid_tangent_elastic(const Model *model, double tangent[36])
{
    double bulk = model->bulk, shear = model->shear;
    OVOID_UNROLL
    for (int j = 0; j < 6; j++)
        six_write(isotropic_column(bulk, shear, j), tangent + 6 * j);
}

/* The change of dp N for a unit of distance from the surface: dp grows to remove it. */
OVOID_INLINE Deviator flow_by_distance(const Step *step, const Solution *solution)
{
    const Iterate *at = &solution->last;
    const Hardening *hardening = &at->hardening;
    Deviator swing = sub(step->contact.n, out_of_plane(&at->plane, at->n));
    Deviator n_p = normal_change(at, at->by_dp.turn, hardening->a_p, hardening->d_p);
    Deviator flow_p = add_scaled(solution->flow_direction, hardening->dp,
                                 mix(hardening->w_p, swing, 1 - hardening->w, n_p));
    return scale(-1 / at->by_dp.distance, flow_p);
}

/* The change of n0 with the ray: the contact slides along the surface. */
static Deviator contact_change(const Step *step, Deviator ray)
{
    const Contact *contact = &step->contact;
    const SurfacePoint *surface = &contact->surface;
    double back_off = dot(contact->n, ray) / dot(contact->n, step->ray);
    Deviator slide = scale(contact->reach, add_scaled(ray, -back_off, step->ray));
    Planar in_plane = into_plane(&contact->plane, slide);
    Planar turn =
        planar_scale(planar_dot(surface->turn_xi, in_plane), planar_turn(surface->normal));
    return add_scaled(
        out_of_plane(&contact->plane, planar_add_scaled(turn, -surface->tilt_xi, in_plane)),
        surface->tilt_xi, slide);
}

static void add_moving_contact(const Step *step, const Solution *solution, double tangent[36])
{
    const Iterate *at = &solution->last;
    const Hardening *hardening = &at->hardening;
    Deviator by_distance = flow_by_distance(step, solution);
    double three_g = 3 * step->model->shear, w = hardening->w, early = w / (1 - w);
    for (int j = 0; j < 6; j++) {
        double strain[6] = {0, 0, 0, 0, 0, 0};
        strain[j] = 1;
        Deviator n0 = contact_change(step, scale(three_g, deviator_of_strain(strain)));
        Deviator a = scale(-early * hardening->b, n0), d = scale(early * hardening->h, n0);
        Response response = respond(at, into_plane(&at->plane, a), into_plane(&at->plane, d));
        Deviator flow = mix(response.distance, by_distance, hardening->dp,
                            mix(w, n0, 1 - w, normal_change(at, response.turn, a, d)));
        double *column = tangent + 6 * j;
        six_write(six_add_scaled(six_read(column), -three_g, stress_of(flow)), column);
    }
}

/* Out of the plane the ray only tilts n, alike in every direction. This is what a ray along one of
 * the plane's axes adds to that, as a stress. */
OVOID_INLINE Six stress_by_axis(const Step *step, const Iterate *at, Deviator by_distance,
                                Planar axis)
{
    Response response = respond(at, axis, planar(0, 0));
    Planar n =
        planar_add_scaled(planar_scale(response.turn, planar_turn(at->n)), -at->tilt_a, axis);
    double factor = -9 * step->model->shear * step->model->shear;
    double late = factor * at->hardening.dp * (1 - at->hardening.w);
    return stress_of(add_scaled(out_of_plane(&at->plane, planar_scale(late, n)),
                                factor * response.distance, by_distance));
}

OVOID_API void ovoid_tangent_plastic(const Step *step, const Solution *solution, double tangent[36])
{
    const Model *model = step->model;
    const Iterate *at = &solution->last;
    double tilt = at->hardening.dp * (1 - at->hardening.w) * at->tilt_a;
    double bulk = model->bulk, shear = model->shear * (1 - 3 * model->shear * tilt);
    Deviator by_distance = flow_by_distance(step, solution);

    Six x = stress_of(at->plane.x_axis), by_x = stress_by_axis(step, at, by_distance, planar(1, 0));
    OVOID_UNROLL
    for (int j = 0; j < 6; j++)
        six_write(six_add_scaled(isotropic_column(bulk, shear, j), six_at(x, j), by_x),
                  tangent + 6 * j);
    if (at->plane.second.y > 0) {
        Six y = stress_of(at->plane.y_axis);
        Six by_y = stress_by_axis(step, at, by_distance, planar(0, 1));
        OVOID_UNROLL
        for (int j = 0; j < 6; j++)
            six_write(six_add_scaled(six_read(tangent + 6 * j), six_at(y, j), by_y),
                      tangent + 6 * j);
    }
    const Contact *contact = &step->contact;
    if (contact->weight > 0 && contact->reach > 0 && dot(contact->n, step->ray) > 0)
        add_moving_contact(step, solution, tangent);
}
