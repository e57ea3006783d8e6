/* The consistent tangent, by the implicit function theorem. As s = s_trial - 3G dp N,
 *
 *     ds = dray - 3G d(dp N)
 *
 * The plastic strain dp N answers the ray directly, and through n0 where the contact moves. */
#include "return_map.h"

/* K 1 x 1 + 2 `shear` dev */
OVOID_INLINE void fill_isotropic(double bulk, double shear, double tangent[36])
{
    double side = bulk - 2. / 3 * shear;
    OVOID_UNROLL
    for (int j = 0; j < 6; j++) {
        OVOID_UNROLL
        for (int i = 0; i < 6; i++)
            tangent[i + 6 * j] =
                i < 3 && j < 3 ? (i == j ? side + 2 * shear : side) : (i == j ? shear : 0);
    }
}

OVOID_API void ovoid_tangent_elastic(const Model *model, double tangent[36])
{
    fill_isotropic(model->bulk, model->shear, tangent);
}

/* The change of dp N, given the response of n and of the distance at fixed dp. */
OVOID_INLINE Deviator flow_change(const Linearisation *at, Response response)
{
    double dp = -response.distance / at->by_dp.distance;
    return mix(dp, at->flow_p, at->hardening.dp * (1 - at->hardening.w),
               add_scaled(response.n, dp, at->by_dp.n));
}

/* The change of n0 with the ray: the contact slides along the surface. */
static Deviator contact_change(const Step *step, Deviator ray)
{
    const SurfacePoint *contact = &step->contact;
    double back_off = dot(contact->n, ray) / dot(contact->n, step->ray);
    Deviator slide = scale(step->reach, add_scaled(ray, -back_off, step->ray));
    Planar in_plane = into_plane(contact, slide);
    Planar turned = planar_mix(planar_dot(contact->turn_xi, in_plane), planar_turn(contact->normal),
                               -contact->tilt_xi, in_plane);
    return add_scaled(out_of_plane(contact, turned), contact->tilt_xi, slide);
}

static void add_moving_contact(const Step *step, const Linearisation *at, double tangent[36])
{
    const Hardening *hardening = &at->hardening;
    double three_g = 3 * step->model->shear;
    for (int j = 0; j < 6; j++) {
        double strain[6] = {0, 0, 0, 0, 0, 0}, column[6];
        strain[j] = 1;
        Deviator n0 =
            scale(hardening->w, contact_change(step, scale(three_g, deviator_of_strain(strain))));
        Response response =
            respond(at, scale(-hardening->stiffness, n0), scale(hardening->h_d, n0));
        Deviator flow = add_scaled(flow_change(at, response), hardening->dp, n0);
        deviator_to_stress(scale(-three_g, flow), 0, column);
        for (int i = 0; i < 6; i++)
            tangent[i + 6 * j] += column[i];
    }
}

OVOID_API void ovoid_tangent_plastic(const Step *step, const Solution *solution, double tangent[36])
{
    const Model *model = step->model;
    const Linearisation *at = &solution->last;
    const SurfacePoint *surface = &at->surface;
    double three_g = 3 * model->shear;

    /* Out of the plane the ray only tilts n, alike in every direction. In the plane, d and t each
     * add what differs from that. */
    double tilt = at->hardening.dp * (1 - at->hardening.w) * at->tilt_factor * surface->tilt_xi;
    Deviator none = zero_deviator();
    Deviator by_d =
        flow_change(at, respond_in_plane(at, surface->d, planar(1, 0), none, planar(0, 0)));
    Deviator by_t =
        flow_change(at, respond_in_plane(at, surface->t, planar(0, 1), none, planar(0, 0)));
    double d[6], t[6], stress_by_d[6], stress_by_t[6];
    deviator_to_stress(surface->d, 0, d);
    deviator_to_stress(surface->t, 0, t);
    deviator_to_stress(scale(-three_g * three_g, add_scaled(by_d, -tilt, surface->d)), 0,
                       stress_by_d);
    deviator_to_stress(scale(-three_g * three_g, add_scaled(by_t, -tilt, surface->t)), 0,
                       stress_by_t);

    fill_isotropic(model->bulk, model->shear * (1 - three_g * tilt), tangent);
    OVOID_UNROLL
    for (int j = 0; j < 6; j++) {
        OVOID_UNROLL
        for (int i = 0; i < 6; i++)
            tangent[i + 6 * j] += stress_by_d[i] * d[j] + stress_by_t[i] * t[j];
    }
    if (step->weight > 0 && step->reach > 0 && dot(step->contact.n, step->ray) > 0)
        add_moving_contact(step, at, tangent);
}
