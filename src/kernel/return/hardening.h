/* What a step starts from, and all that depends on its plastic increment dp alone. */
#ifndef OVOID_KERNEL_HARDENING_H
#define OVOID_KERNEL_HARDENING_H

#include "kernel/laws/point.h"
#include "kernel/laws/rate.h"
#include "kernel/laws/size.h"
#include "kernel/laws/surface.h"

#define ON_SURFACE 1e-9 /* of k, by which a point may lie inside the surface and count as on it */

/* Where the elastic ray leaves the surface; the trial point, if it never meets it. */
typedef struct {
    double reach;  /* the fraction of the ray up to there */
    double weight; /* w at dp = 0: a half, or 0 for a first-order step */
    Deviator n;    /* n0 */
    Plane plane;
    SurfacePoint surface;
} Contact;

typedef struct {
    const Model *model;
    const Point *start;
    int order;
    Deviator xi, distortion; /* xi and X_d at the start */
    double size;             /* k at the start */
    Sloped first_size;       /* k and dk/dp at dp = 0, with the constants at the end */
    Deviator ray;            /* s_trial - s_old */
    Contact contact;

    /* The laws over the step. They are the model's, unless they depend on temperature or rate. */
    double shear, bulk;
    const OvoidBackstress *backstress;
    double alpha_factor; /* times X_d gives `distortion`, with alpha in the model's units */
    SizeLaw *size_law;   /* it keeps its place in a table */
    RateLaw *rate;       /* or NULL */
} Step;

OVOID_INLINE void step_begin(const Model *model, const Point *start, SizeLaw *size_law, Step *step)
{
    step->model = model;
    step->start = start;
    step->order = model->constants.order;
    step->xi = sub(start->stress, point_centre(model, start));
    step->distortion = point_distortion(model, start);
    step->shear = model->shear;
    step->bulk = model->bulk;
    step->backstress = model->values.backstress;
    step->alpha_factor = 1;
    step->size_law = size_law;
    step->rate = NULL;
    size_begin(size_law, &model->size, &model->values, start->p, 0);
    Size size = size_at_start(size_law);
    step->size = step->first_size.value = size.value;
    step->first_size.slope = size.slope;
}

/* With B = 3G dp + sum h_i, the end of the step has
 *
 *     xi  = A - b n         A = s_trial - sum e_i X_i_old - w B n0       b = (1 - w) B
 *     X_d = D + h n         D = e_d X_d_old + w h_d n0                   h = (1 - w) h_d
 *
 * These are equations (6) and (7) of docs/theory.md. */
typedef struct {
    double dp;
    double w, dw_dp;
    Size size;
    double b, db_dp, h, dh_dp;
    Deviator a, da_dp, d, dd_dp;
    struct {
        double e, h;
    } back[MOST_BACKSTRESSES];
} Hardening;

typedef enum {
    VALUES_ONLY,
    WITH_DERIVATIVES
} Extent;

/* Without `distorts`, D and h are zero. */
OVOID_INLINE void hardening_evaluate(const Step *step, int distorts, Extent extent, double dp,
                                     Hardening *at)
{
    const Model *model = step->model;
    double three_g = 3 * step->shear, per_sum = 1 / (3 * step->size + three_g * dp);
    double w = 3 * step->contact.weight * step->size * per_sum, dw_dp = -w * three_g * per_sum;
    double total = three_g * dp, dtotal_dp = three_g; /* B */
    Deviator a = add(step->xi, step->ray), da_dp = zero_deviator();
    for (int i = 0; i < model->backstress_count; i++) {
        OvoidBackstress law = step->backstress[i];
        double h_over_c = saturation(law.gamma, dp), recovery = law.gamma * h_over_c;
        double e = at->back[i].e = 1 - recovery;
        total += at->back[i].h = law.c * h_over_c;
        dtotal_dp += law.c * e;
        a = add_scaled(a, recovery, step->start->back[i]);
        da_dp = add_scaled(da_dp, law.gamma * e, step->start->back[i]);
    }
    Deviator n0 = step->contact.n;
    const OvoidBackstress none = {0, 0}, law = distorts ? step->backstress[0] : none;
    double e = distorts ? at->back[0].e : 0, h = distorts ? step->alpha_factor * at->back[0].h : 0;
    at->dp = dp;
    at->w = w;
    at->size = size_at(step->size_law, dp);
    if (OVOID_RARELY(step->rate))
        ovoid_rate_apply(step->rate, dp, &at->size);
    at->a = add_scaled(a, -w * total, n0);
    at->b = (1 - w) * total;
    at->d = distorts ? mix(e, step->distortion, w * h, n0) : zero_deviator();
    at->h = (1 - w) * h;
    if (extent == VALUES_ONLY)
        return;

    /* Of w B and w h_d, the factors of n0. */
    double dh_dp = step->alpha_factor * law.c * e;
    double dwb_dp = dw_dp * total + w * dtotal_dp, dwh_dp = dw_dp * h + w * dh_dp;
    at->dw_dp = dw_dp;
    at->da_dp = add_scaled(da_dp, -dwb_dp, n0);
    at->db_dp = dtotal_dp - dwb_dp;
    at->dd_dp = distorts ? mix(-law.gamma * e, step->distortion, dwh_dp, n0) : zero_deviator();
    at->dh_dp = distorts ? dh_dp - dwh_dp : 0;
}

#endif
