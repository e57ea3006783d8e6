#include "fit/elasticity.h"

#include <math.h>
#include <stddef.h>

/* Specimens and gauges differ by this much, however straight each line is. */
static const double SPECIMEN_SCATTER = 0.01;

static const double LEAST_STRAIN = 1e-6; /* peak stress over E; and it is never more than 1 */

static const double ROUGHEST_POISSON = 0.03; /* its error, beyond which it is no measure */

typedef struct {
    double weight, sum, squares, variance;
    int count;
} Mean;

static void mean_add(Mean *mean, double value, double error)
{
    double weight = 1 / (pow(error / value, 2) + pow(SPECIMEN_SCATTER, 2));
    if (!(weight > 0))
        return;
    mean->weight += weight;
    mean->sum += weight * value;
    mean->squares += weight * value * value;
    mean->variance += pow(weight * error, 2);
    mean->count++;
}

/* Its error is that of the lines, or that of their disagreement if it is larger. */
static void hold_at_mean(Constant *constant, const Mean *mean)
{
    constant->held = HELD_MEASURED;
    constant->given = mean->sum / mean->weight;
    double disagreement = mean->squares / mean->weight - pow(constant->given, 2);
    constant->given_error = sqrt(fmax(mean->variance / pow(mean->weight, 2),
                                      mean->count > 1 ? disagreement / (mean->count - 1) : 0));
}

static bool is_at(const Constant *constant, const Curve *curve)
{
    return isnan(constant->at) ||
           fabs(curve_temperature(curve, 0) - constant->at) <= SAME_TEMPERATURE;
}

static void measure_poisson(Constant *poisson, const Curve *curve, const Landmarks *landmarks,
                            int count)
{
    const OvoidConstantInfo *info = ovoid_constant_info(OVOID_POISSON);
    Mean mean = {0};
    for (int t = 0; t < count; t++)
        if (is_at(poisson, &curve[t]) && landmarks[t].poisson > 0 &&
            landmarks[t].poisson < info->high && landmarks[t].poisson_error < ROUGHEST_POISSON)
            mean_add(&mean, landmarks[t].poisson, landmarks[t].poisson_error);
    if (mean.count > 0)
        hold_at_mean(poisson, &mean);
}

/* A slope that is in doubt counts only where none is sound; and one in shear only where there is no
 * other, and Poisson's ratio is held. */
static void measure_young(Constant *young, const Constant *poisson, const Curve *curve,
                          const Landmarks *landmarks, int count)
{
    double per_shear =
        1 / ovoid_elasticity(1, isnan(poisson->given) ? USUAL_POISSON : poisson->given).shear;
    Mean direct = {0}, doubted = {0}, shear = {0};
    for (int t = 0; t < count; t++) {
        const Landmarks *found = &landmarks[t];
        if (!is_at(young, &curve[t]))
            continue;
        if (found->component < DIRECT_COUNT)
            mean_add(found->doubt ? &doubted : &direct, found->slope, found->slope_error);
        else if (poisson->held)
            mean_add(&shear, per_shear * found->slope, per_shear * found->slope_error);
    }
    young->is_doubted = direct.count == 0 && doubted.count > 0;
    if (direct.count + doubted.count + shear.count > 0)
        hold_at_mean(young, direct.count > 0 ? &direct : young->is_doubted ? &doubted : &shear);
}

Status elasticity_measure(Unknowns *unknowns, const Survey *survey, const Curve *curve,
                          const Landmarks *landmarks, int count, Error *error)
{
    for (int j = unknowns->count - 1; j >= 0; j--) {
        Constant *constant = &unknowns->constant[j];
        if (constant_is(constant, OVOID_POISSON) && !constant->held)
            measure_poisson(constant, curve, landmarks, count);
        if (!constant_is(constant, OVOID_YOUNG))
            continue;
        double young = constant->given;
        if (constant->held == HELD_ASKED && young > 0 &&
            (survey->unit > young || survey->unit < LEAST_STRAIN * young))
            return REFUSE(error, "--hold", 0,
                          "E is %.3g, but the tests have a peak stress of %.3g. Give both in one "
                          "unit.",
                          young, survey->unit);
        if (!constant->held)
            measure_young(constant, unknowns_find(unknowns, OVOID_POISSON, 0), curve, landmarks,
                          count);
        const Constant *drop = unknowns_find(unknowns, OVOID_DROP, 0);
        if (!constant->held && drop && !drop->held)
            return REFUSE(error, NULL, 0,
                          "a falling modulus needs the first slope, which no test shows. Give it, "
                          "as in --hold E=200000.");
    }
    return STATUS_OK;
}
