/* An increment of a material that needs the general return map: its time, its temperature, its axes
 * and its thermal outputs. */
#include "kernel/fault.h"
#include "kernel/return/load.h"

/* STATEV keeps the temperature of its stress, as CalculiX passes only that at the end. A zero there
 * means that none was kept, so a temperature of zero is kept as this. */
#define ZERO_TEMPERATURE 1e-30

/* How far a stress may lag behind its own heating. Without a tangent, as in Explicit, the next
 * increment catches up, so that a small one needs only one pass. */
#define LAG_WITH_TANGENT 1e-8
#define LAG_WITHOUT 0.05
#define HEATING_PASSES 12

static OvoidStatus read_load(const Model *model, const OvoidIncrement *six, const double *state,
                             Load *load, OvoidFault *fault)
{
    load->duration = load->old_temperature = load->temperature = 0;
    load->axes = NULL;
    load->solver = SOLVER_FASTEST;
    if (model->rate.law != OVOID_RATE_NONE || model->heat_fraction != 0) {
        if (!all_moderate(&six->duration, 1) || six->duration < 0)
            return OVOID_FAULT(OVOID_NOT_FINITE, fault,
                               "the time increment is %g. It must be from 0 to 1e30.",
                               six->duration);
        load->duration = six->duration;
    }
    if (model->is_thermal) {
        const double *kept = state + model->temperature_at;
        if (!all_moderate(&six->temperature, 1) || !all_moderate(&six->temperature_change, 1))
            return OVOID_FAULT(
                OVOID_NOT_FINITE, fault,
                "the temperature or its increment is not finite. Try a smaller increment.");
        if (!all_moderate(kept, 1))
            return OVOID_FAULT(OVOID_BAD_STATE, fault,
                               "STATEV(%d), the last temperature, is not finite. In initial "
                               "conditions leave it at zero.",
                               model->temperature_at + 1);
        load->old_temperature = *kept == 0                  ? six->temperature
                                : *kept == ZERO_TEMPERATURE ? 0
                                                            : *kept;
        load->temperature = six->temperature + six->temperature_change;
        if (model->density != 0) {
            load->temperature = load->old_temperature;
            load->old_temperature -= kept[1];
        }
    }
    if (model->axes_at) {
        load->axes = state + model->axes_at;
        if (!all_moderate(load->axes, 4))
            return OVOID_FAULT(
                OVOID_BAD_STATE, fault,
                "STATEV(%d) to STATEV(%d), the axes of anisotropy, are not finite. In "
                "initial conditions leave them at zero.",
                model->axes_at + 1, model->axes_at + 4);
    }
    return OVOID_OK;
}

/* A host asks for the elastic stiffness with an increment in which nothing happens. */
static int asks_for_stiffness(const Model *model, const Load *load)
{
    for (int i = 0; i < 6; i++)
        if (load->strain[i] != 0)
            return 0;
    return model->rate.law == OVOID_RATE_NONE &&
           (load->old_temperature == load->temperature || model->density != 0);
}

static void write_thermal(const Model *model, const Layout *layout, const Load *load,
                          const Results *results, OvoidThermal *thermal)
{
    double factor = load->duration > 1e-30 ? model->heat_fraction / load->duration : 0;

    thermal->heat = factor * results->dissipated;

    thermal->dheat_dtemperature = factor * results->ddissipated_dt;
    for (int i = 0; i < layout->count; i++) {
        thermal->dheat_dstrain[i] = factor * results->ddissipated_dstrain[layout->component[i]];
        thermal->dstress_dtemperature[i] = results->dstress_dt[layout->component[i]];
    }
}

OVOID_INLINE int take_step(const Model *model, const Layout *layout, Load *load, Point *point,
                           Results *results)
{
    return ovoid_general_step(model, layout, load, point, results) ||
           ovoid_split_step(model, layout, load, point, results);
}

/* The temperature follows the strain, and not the host. */
static void add_heating_to_derivatives(double rise, Results *results)
{
    double gain = rise / greater(1 - rise * results->ddissipated_dt, 0.1);
    for (int j = 0; j < 6; j++) {
        double dt_dstrain = gain * results->ddissipated_dstrain[j];
        for (int i = 0; i < 6; i++)
            results->tangent[i + 6 * j] += results->dstress_dt[i] * dt_dstrain;
        results->ddissipated_dstrain[j] += results->ddissipated_dt * dt_dstrain;
    }
    memset(results->dstress_dt, 0, sizeof results->dstress_dt);
    results->ddissipated_dt = 0;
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
        if (!take_step(model, layout, load, point, results))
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
                                              OvoidIncrement *six, const double *state,
                                              double strain[6], Point *point, Remainder *remainder,
                                              OvoidFault *fault)
{
    Load load;
    Results results;
    double unwanted[36], lag = 0, old_mean_stress = point->mean_stress;
    Deviator old_stress = point->stress;
    OVOID_TRY(read_load(model, six, state, &load, fault));
    memcpy(load.strain, strain, sizeof load.strain);
    results.tangent = six->tangent || !six->thermal ? six->tangent : unwanted; /* for DDSDDT */
    int is_still = asks_for_stiffness(model, &load);
    if (!(model->density != 0 ? take_adiabatic_step(model, layout, &load, point, &results, &lag)
                              : take_step(model, layout, &load, point, &results)))
        return OVOID_NO_RETURN(fault);
    if (is_still && results.dissipated != 0 && results.tangent) {
        /* The point has been returned to its surface, so the same increment is now elastic. */
        Load still = load;
        Results elastic = results;
        memset(still.strain, 0, sizeof still.strain);
        still.old_temperature = still.temperature;
        if (!ovoid_general_step(model, layout, &still, point, &elastic))
            return OVOID_NO_RETURN(fault);
    }
    memcpy(strain, load.strain, sizeof load.strain);
    double temperature = load.temperature + lag;
    remainder->temperature[0] = temperature == 0 ? ZERO_TEMPERATURE : temperature;
    remainder->temperature[1] = lag;
    remainder->dissipated = results.dissipated;
    if (model->moduli_change)
        remainder->released = released_energy(point, old_stress, old_mean_stress, &results);
    six->elastic_energy = point_energy(point, results.shear, results.bulk);
    if (six->thermal)
        write_thermal(model, layout, &load, &results, six->thermal);
    return OVOID_OK;
}
