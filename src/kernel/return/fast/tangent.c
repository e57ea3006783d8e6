/* The consistent tangent, by the implicit function theorem. As s = s_trial - 3G dp N,
 *
 *     ds = dray - 3G d(dp N)
 *
 * The plastic strain dp N answers the ray directly, and through n0 where the contact moves.
 * Numbers in brackets are equations of docs/theory.md. */
#include "kernel/return/fast/fast.h"

/* The change of dp N for a unit of distance from the surface, which dp grows to remove (18). */
OVOID_INLINE Deviator flow_by_distance(const Step *step, const Iterate *at,
                                       const Solution *solution)
{
    const Hardening *hardening = &at->hardening;
    Deviator ddirection_dw = sub(step->contact.n, out_of_plane(&at->plane, at->n));
    Deviator dn_dp = normal_change(at, at->by_dp.psi, hardening->da_dp, hardening->dd_dp);
    Deviator dflow_dp = add_scaled(solution->direction, at->flow.dp,
                                   mix(at->flow.dw_dp, ddirection_dw, 1 - at->flow.w, dn_dp));
    return scale(-1 / at->by_dp.distance, dflow_dp);
}

/* The part of (17) that is due to dn0. */
static void add_moving_contact(const Step *step, const Iterate *at, Deviator dflow_ddistance,
                               double tangent[36])
{
    const Hardening *hardening = &at->hardening;
    double three_g = 3 * step->shear, w = at->flow.w;
    double da_dn0 = -w / (1 - w) * hardening->b, dd_dn0 = w / (1 - w) * hardening->h;
    for (int j = 0; j < 6; j++) {
        Deviator dn0 = contact_change(step, unit_strain(j));
        Deviator dflow =
            flow_change(at, dflow_ddistance, scale(da_dn0, dn0), scale(dd_dn0, dn0), 0);
        dflow = add_scaled(dflow, at->flow.dp * w, dn0);
        double *column = tangent + 6 * j;
        six_write(six_add_scaled(six_read(column), -three_g, stress_of(dflow)), column);
    }
}

/* A change of the ray across the plane moves only n, alike in every direction (15). This is what
 * one along an axis of the plane adds to that in (17), as a stress for a unit of strain. */
OVOID_INLINE Six stress_by_axis(const Step *step, const Iterate *at, Deviator dflow_ddistance,
                                Planar axis)
{
    Sensitivity change = sensitivity_to(at, axis, planar(0, 0));
    Planar dn = planar_add_scaled(planar_scale(change.psi, planar_turn(at->n)), -at->dn_da, axis);
    double factor = -9 * step->shear * step->shear;
    double dflow_dn = at->flow.dp * (1 - at->flow.w);
    return stress_of(add_scaled(out_of_plane(&at->plane, planar_scale(factor * dflow_dn, dn)),
                                factor * change.distance, dflow_ddistance));
}

OVOID_API Deviator ovoid_fast_tangent(const Step *step, const Iterate *at, const Solution *solution,
                                      double tangent[36])
{
    double dflow_da = at->flow.dp * (1 - at->flow.w) * at->dn_da; /* across the plane */
    double bulk = step->bulk, shear = step->shear * (1 - 3 * step->shear * dflow_da);
    Deviator dflow_ddistance = flow_by_distance(step, at, solution);

    Six x = stress_of(at->plane.x_axis);
    Six by_x = stress_by_axis(step, at, dflow_ddistance, planar(1, 0));
    OVOID_UNROLL
    for (int j = 0; j < 6; j++)
        six_write(six_add_scaled(isotropic_column(bulk, shear, j), six_at(x, j), by_x),
                  tangent + 6 * j);
    if (at->plane.second.y > 0) {
        Six y = stress_of(at->plane.y_axis);
        Six by_y = stress_by_axis(step, at, dflow_ddistance, planar(0, 1));
        OVOID_UNROLL
        for (int j = 0; j < 6; j++)
            six_write(six_add_scaled(six_read(tangent + 6 * j), six_at(y, j), by_y),
                      tangent + 6 * j);
    }
    if (contact_moves(step))
        add_moving_contact(step, at, dflow_ddistance, tangent);
    return dflow_ddistance;
}
