/* Time, temperature and self-heating in one increment. */
#include "kernel/step/increment.h"

/* STATEV keeps the temperature of its stress, as CalculiX passes only that at the end. A zero there
 * means that none was kept, so a temperature of zero is kept as this. */
#define ZERO_TEMPERATURE 1e-30

/* How far a stress may lag behind its own heating. Without a tangent, as in Explicit, the next
 * increment catches up, so that a small one needs only one pass. */
#define LAG_WITH_TANGENT 1e-8
#define LAG_WITHOUT 0.05
#define HEATING_PASSES 12

/* A state comes from a converged increment or from the user, so no cutback can mend it. */
OVOID_API OvoidStatus ovoid_refuse_state(const Model *model, const double *state, OvoidFault *fault)
{
    for (int i = 0; i < model->state_count; i++)
        if (i != OVOID_STATE_ALPHA && !all_moderate(state + i, 1))
            return OVOID_FAULT(OVOID_BAD_STATE, fault,
                               "STATEV(%d) is %g, where a finite number below 1e30 was expected. "
                               "Check the initial conditions: zeros are the virgin state.",
                               i + 1, state[i]);
    return OVOID_FAULT(OVOID_BAD_STATE, fault,
                       "STATEV(1), the equivalent plastic strain, is %g. It cannot be negative: "
                       "check the initial conditions.",
                       state[OVOID_STATE_P]);
}

static OvoidStatus read_load(const Model *model, const Conditions *given, Load *load,
                             OvoidFault *fault)
{
    if (model->constants.rate.law != OVOID_RATE_NONE || model->heat_fraction != 0) {
        if (!all_moderate(&given->duration, 1) || given->duration < 0)
            return OVOID_FAULT(OVOID_NOT_FINITE, fault,
                               "the time increment is %g. It must be from 0 to 1e30.",
                               given->duration);
        load->duration = given->duration;
    }
    if (model->is_thermal) {
        const double *kept = given->kept;
        if (!all_moderate(&given->temperature, 1) || !all_moderate(&given->temperature_change, 1))
            return OVOID_FAULT(
                OVOID_NOT_FINITE, fault,
                "the temperature or its increment is not finite. Try a smaller increment.");
        load->old_temperature = *kept == 0                  ? given->temperature
                                : *kept == ZERO_TEMPERATURE ? 0
                                                            : *kept;
        load->temperature = given->temperature + given->temperature_change;
        if (model->density != 0) {
            load->temperature = load->old_temperature;
            load->old_temperature -= kept[1];
        }
    }
    return OVOID_OK;
}

/* A host asks for the elastic stiffness with an increment in which nothing happens. */
static int asks_for_stiffness(const Model *model, const Load *load)
{
    return is_no_strain(load->strain) && model->constants.rate.law == OVOID_RATE_NONE &&
           (load->old_temperature == load->temperature || model->density != 0);
}

/* The temperature follows the strain, and not the host. */
static void add_heating_to_derivatives(double rise, Results *results)
{
    double gain = rise / greater(1 - rise * results->ddissipated[BY_TEMPERATURE], 0.1);
    for (int j = 0; j < 6; j++) {
        double dt_dstrain = gain * results->ddissipated[j];
        for (int i = 0; i < 6; i++)
            results->tangent[i + 6 * j] += results->dstress_dt[i] * dt_dstrain;
        results->ddissipated[j] += results->ddissipated[BY_TEMPERATURE] * dt_dstrain;
    }
    memset(results->dstress_dt, 0, sizeof results->dstress_dt);
    results->ddissipated[BY_TEMPERATURE] = 0;
}

/* Solves T = T_old + heat_fraction dissipated(T) / (density specific_heat) by the secant method.
 * `lag` gets what is left of that. */
static int take_adiabatic_step(const Model *model, const Layout *layout, Load *load, Point *point,
                               Results *results, double *lag)
{
    const OvoidCurve *curve = ovoid_constants_curve(&model->constants, OVOID_SPECIFIC_HEAT, 0);
    const Load first = *load;
    const Point start = *point;
    double capacity =
        curve ? curve_at(curve, first.temperature).value : model->values.specific_heat;
    double rise = model->heat_fraction / (model->density * capacity), change = 0, last_lag = 0;
    for (int pass = 1;; pass++) {
        if (!ovoid_ladder_climb(model, layout, load, point, results))
            return 0;
        *lag = rise * results->dissipated - (load->temperature - first.temperature);
        if (fabs(*lag) <= (results->tangent ? LAG_WITH_TANGENT : LAG_WITHOUT) ||
            pass == HEATING_PASSES)
            break;
        change = *lag / (change == 0 ? 1 : greater((last_lag - *lag) / change, 0.5));
        last_lag = *lag;
        load->temperature += change;
        memcpy(load->strain, first.strain, sizeof first.strain);
        *point = start;
        if (!all_moderate(&load->temperature, 1))
            return 0;
    }
    if (results->tangent)
        add_heating_to_derivatives(rise, results);
    return 1;
}

/* By the trapezoidal rule, the work of the elastic strain is the change of its energy plus this. */
static double released_energy(const Point *point, Deviator old_stress, double old_mean_stress,
                              const Results *results)
{
    return dot(old_stress, point->stress) * (results->old_shear - results->shear) /
               (6 * results->shear * results->old_shear) +
           old_mean_stress * point->mean_stress * (results->old_bulk - results->bulk) /
               (2 * results->bulk * results->old_bulk);
}

OVOID_API OvoidStatus ovoid_general_increment(const Model *model, const Layout *layout,
                                              const Conditions *conditions, Load *load,
                                              Point *point, Results *results, double *released,
                                              OvoidFault *fault)
{
    double lag = 0, old_mean_stress = point->mean_stress;
    Deviator old_stress = point->stress;
    OVOID_TRY(read_load(model, conditions, load, fault));
    int is_still = results->tangent && asks_for_stiffness(model, load);
    if (!(model->density != 0 ? take_adiabatic_step(model, layout, load, point, results, &lag)
                              : ovoid_ladder_climb(model, layout, load, point, results)))
        return OVOID_NO_RETURN(fault);
    if (is_still && results->dissipated != 0) {
        /* The point has been returned to its surface, so the same increment is now elastic. */
        Load still = *load;
        Results elastic = *results;
        memset(still.strain, 0, sizeof still.strain);
        still.old_temperature = still.temperature;
        if (!ovoid_ladder_climb(model, layout, &still, point, &elastic))
            return OVOID_NO_RETURN(fault);
    }
    double temperature = load->temperature + lag;
    if (model->is_thermal)
        conditions->kept[0] = temperature == 0 ? ZERO_TEMPERATURE : temperature;
    if (model->density != 0)
        conditions->kept[1] = lag;
    *released =
        model->moduli_change ? released_energy(point, old_stress, old_mean_stress, results) : 0;
    return OVOID_OK;
}
