/* The step that every return map solves, and all that depends on its plastic increment dp alone:
 *
 *     s   = m (s_trial + dp L(N))        N = w n0 + (1 - w) n
 *     X_i = e_i c_i X_i_old + h_i N      e_i = exp(-gamma_i dp),  h_i = (C_i/gamma_i)(1 - e_i)
 *     |s - sum X_i| = K k(p_old + dp)    w = 1.5 / (3 + 3G dp / k_old)
 *
 * n is the normal at the end, and n0 the one where the elastic ray leaves the surface. m is the
 * fall of the modulus, and c_i = C_i / C_i_old. Deviators are in the terms of hill.h. Numbers in
 * brackets are equations of docs/theory.md, where these are (3) to (5), and (20). */
#ifndef OVOID_KERNEL_STEP_H
#define OVOID_KERNEL_STEP_H

#include "kernel/laws/point.h"
#include "kernel/laws/surface.h"
#include "kernel/return/layout.h"

#define ON_SURFACE 1e-9 /* of k, by which a point may lie inside the surface and count as on it */

/* Where the elastic ray leaves the surface; the trial point, if it never meets it. */
typedef struct {
    double reach;  /* the fraction of the ray up to there */
    double weight; /* w at dp = 0: a half, or 0 for a first-order step */
    int stays;     /* at the ray's end, where the surface has shrunk onto the point */
    Deviator n;    /* n0 */
    Plane plane;
    SurfacePoint surface;
} Contact;

typedef struct {
    const Model *model;
    const Layout *layout;
    int order;
    double p;

    /* With the constants at the start. So n0 and w do not move with the new temperature. */
    Deviator xi, old_distortion, ray;
    double size, old_shear;
    double clearance; /* how far the ray may point inwards, and n0 stay at the start */
    Contact contact;

    /* With the constants at the end, at dp = 0. */
    Deviator trial, trial_xi;
    double mean, shear, bulk;
    double dmodulus_dp, drop_b; /* of m */
    int distorts, backstress_count;
    const Deviator *back;              /* c_i X_i_old */
    const OvoidBackstress *backstress; /* with the mean of the two gammas */
    Deviator distortion;               /* X_d as the surface takes it, which is times: */
    double alpha_factor;
    Sloped first_size;
    SizeLaw *size_law; /* it keeps its place in a table */
    RateLaw *rate;     /* or NULL */

    int is_coupled; /* L is more than -3G N, or the modulus falls. Only then are these set: */
    FreeStrain free_strain;
    Deviator relief; /* -3G mu */
} Step;

/* As for a material whose constants stay. The size and the strain are set next. */
OVOID_INLINE void step_begin(const Model *model, const Layout *layout, const Point *start,
                             SizeLaw *size_law, Step *step)
{
    step->model = model;
    step->layout = layout;
    step->order = model->constants.order;
    step->p = start->p;
    step->xi = sub(start->stress, point_centre(model, start));
    step->distortion = step->old_distortion = point_distortion(model, start);
    step->shear = step->old_shear = model->shear;
    step->bulk = model->bulk;
    step->clearance = step->dmodulus_dp = 0;
    step->distorts = model->constants.key_count;
    step->backstress_count = model->backstress_count;
    step->back = start->back;
    step->backstress = model->values.backstress;
    step->alpha_factor = 1;
    step->size_law = size_law;
    step->rate = NULL;
    step->is_coupled = step->contact.stays = 0;
}

/* The slope of a power term at its origin is no guide to a step. */
OVOID_INLINE void step_begin_size(Step *step)
{
    Size size = size_at_start(step->size_law);
    step->size = step->first_size.value = size.value;
    step->first_size.slope = size.base > 1e-6 ? size.slope : 0;
}

/* `hill` is NULL for an isotropic material. */
OVOID_INLINE void step_couple(Step *step, const HillMaps *hill, double poisson)
{
    step->is_coupled = step->layout->free_count || hill || step->dmodulus_dp != 0;
    if (!step->is_coupled)
        return;
    step->free_strain = layout_free_strain(step->layout, step->shear, poisson);
    step->free_strain.direction = to_model(hill, step->free_strain.direction);
    step->relief = scale(-3 * step->shear, step->model->hill.stiffness);
}

/* f / dp of (16): how much of q the free strain adds to the trial stress. q has no shear, except
 * with turned axes of anisotropy in a beam or a tilted shell. The general map takes those. */
OVOID_INLINE double free_gain(const Step *step, Deviator direction)
{
    Pair along = pair_multiply(step->free_strain.direction.direct, direction.direct);
    return step->free_strain.gain * (PAIR_FIRST(along) + PAIR_SECOND(along));
}

/* L(N) = gain (q . N) q - 3G mu N: what a unit of flow does to the stress. */
OVOID_INLINE Deviator relaxation(const Step *step, int coupled, Deviator direction)
{
    if (!coupled)
        return scale(-3 * step->shear, direction);
    Deviator sum = times(step->relief, direction);
    sum.direct = pair_add(
        sum.direct, pair_scale(free_gain(step, direction), step->free_strain.direction.direct));
    return sum;
}

/* m, and its slope. */
OVOID_INLINE Sloped modulus_after(const Step *step, double dp)
{
    Sloped modulus = {1, step->dmodulus_dp};
    if (OVOID_RARELY(modulus.slope != 0)) {
        double fall = modulus.slope * saturation(step->drop_b, dp);
        modulus.value += fall;
        modulus.slope -= step->drop_b * fall;
    }
    return modulus;
}

/* All that depends on dp alone. */
typedef struct {
    double dp, w, dw_dp;
    double h_sum, dh_sum_dp;
    Deviator faded, dfaded_dp; /* sum e_i c_i X_i_old */
    Size size;                 /* the dynamic one */
    Sloped modulus;            /* m, and 3G m. Only the general map sets these */
    double three_g;
    struct {
        double e, spent; /* h_i / C_i */
    } back[MOST_BACKSTRESSES];
} Flow;

/* All but the size. */
OVOID_INLINE void flow_harden(const Step *step, double dp, Flow *flow)
{
    double h_sum = 0, dh_sum_dp = 0, share = 1 / (step->size + step->old_shear * dp);
    Deviator faded = zero_deviator(), dfaded_dp = faded;
    for (int i = 0; i < step->backstress_count; i++) {
        OvoidBackstress law = step->backstress[i];
        double spent = flow->back[i].spent = saturation(law.gamma, dp);
        double e = flow->back[i].e = 1 - law.gamma * spent;
        Deviator left = scale(e, step->back[i]);
        h_sum += law.c * spent;
        dh_sum_dp += law.c * e;
        faded = add(faded, left);
        dfaded_dp = add_scaled(dfaded_dp, -law.gamma, left);
    }
    flow->dp = dp;
    flow->w = step->contact.weight * step->size * share;
    flow->dw_dp = -flow->w * step->old_shear * share;
    flow->h_sum = h_sum;
    flow->dh_sum_dp = dh_sum_dp;
    flow->faded = faded;
    flow->dfaded_dp = dfaded_dp;
}

/* With a law of rate, dp is positive. */
OVOID_INLINE void flow_evaluate(const Step *step, double dp, Flow *flow)
{
    flow->size = size_at(step->size_law, dp);
    if (OVOID_RARELY(step->rate))
        ovoid_rate_apply(step->rate, dp, &flow->size);
    flow_harden(step, dp, flow);
}

/* Of the flow that was evaluated last. */
OVOID_INLINE double static_size(const Step *step, const Flow *flow)
{
    return step->rate ? step->rate->static_size : flow->size.value;
}

/* N, as that is for this n. */
OVOID_INLINE Deviator flow_direction(const Step *step, const Flow *flow, Deviator n)
{
    return mix(flow->w, step->contact.n, 1 - flow->w, n);
}

OVOID_INLINE Deviator xi_of(const Flow *flow, Deviator stress, Deviator direction)
{
    return add_scaled(sub(stress, flow->faded), -flow->h_sum, direction);
}

/* X_i, with e_i and h_i carried over a last `change` of dp. */
OVOID_INLINE Deviator backstress_at(const Step *step, const Flow *flow, int i, double change,
                                    Deviator direction)
{
    OvoidBackstress law = step->backstress[i];
    double e = flow->back[i].e;
    return mix(e - law.gamma * e * change, step->back[i],
               law.c * (flow->back[i].spent + e * change), direction);
}

/* X_d as the surface takes it, and its changes with N and dp. All are zero unless it `distorts`. */
OVOID_INLINE double distortion_gain(const Step *step, int distorts, const Flow *flow)
{
    return distorts ? step->alpha_factor * step->backstress[0].c * flow->back[0].spent : 0;
}

OVOID_INLINE Deviator distortion_at(const Step *step, int distorts, const Flow *flow,
                                    Deviator direction)
{
    return distorts
               ? mix(flow->back[0].e, step->distortion, distortion_gain(step, 1, flow), direction)
               : zero_deviator();
}

OVOID_INLINE Deviator distortion_by_dp(const Step *step, int distorts, const Flow *flow,
                                       Deviator direction)
{
    const OvoidBackstress *law = step->backstress;
    return distorts ? mix(flow->back[0].e * step->alpha_factor * law->c, direction,
                          -flow->back[0].e * law->gamma, step->distortion)
                    : zero_deviator();
}

#endif
