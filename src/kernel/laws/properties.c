/* What callers outside the kernel ask of a set of constants, other than its size, rate and shape.
 */
#include "kernel/constants/lookup.h"
#include "kernel/laws/elasticity.h"

OVOID_API int ovoid_constants_need_temperature(const OvoidConstants *constants)
{
    return constants->curve_count > 0 || constants->anneals || constants->melting.m != 0 ||
           constants->density != 0 ||
           (constants->yield_table.count > 0 && constants->yield_table.has_temperature) ||
           (constants->rate.law == OVOID_RATE_RATIO && constants->rate.ratio.has_temperature);
}

OVOID_API void ovoid_constants_at(const OvoidConstants *constants, double temperature,
                                  OvoidConstants *result)
{
    if (result != constants)
        *result = *constants;
    for (int i = 0; i < result->curve_count; i++) {
        const OvoidCurve *curve = &result->curve[i];
        ovoid_constants_set(result, curve->constant, curve->term,
                            curve_at(curve, temperature).value);
    }
    result->curve_count = 0;
    result->temperature = temperature;
    if (result->yield_table.count > 0) {
        Lookup table;
        lookup_begin(&table, &result->yield_table, temperature);
        result->yield_stress = lookup_at(&table, 0).value;
    }
}

OVOID_API OvoidElasticity ovoid_elasticity(double young, double poisson)
{
    return elasticity_of(young, poisson);
}

OVOID_API OvoidElasticity ovoid_constants_elasticity(const OvoidConstants *constants, double p)
{
    return elasticity_of(constants->young *
                             modulus_fraction(constants->drop, constants->drop_b, p).value,
                         constants->poisson);
}

OVOID_API void ovoid_elastic_stress(const OvoidElasticity *elasticity, const double strain[6],
                                    double stress[6])
{
    deviator_to_stress(scale(3 * elasticity->shear, deviator_of_strain(strain)),
                       elasticity->bulk * trace_of(strain), stress);
}

OVOID_API void ovoid_elastic_strain(const OvoidElasticity *elasticity, const double stress[6],
                                    double strain[6])
{
    Six change_of_shape = strain_of(scale(1 / (3 * elasticity->shear), deviator_of_stress(stress)));
    six_write(
        six_add_scaled(change_of_shape, 1 / (9 * elasticity->bulk), mean_of(trace_of(stress))),
        strain);
}

static int state_after_backstresses(const OvoidConstants *constants)
{
    return OVOID_STATE_BACKSTRESS + 6 * backstresses_of(constants);
}

OVOID_API int ovoid_state_axes(const OvoidConstants *constants)
{
    return constants->ratios[0] != 0 ? state_after_backstresses(constants) : 0;
}

OVOID_API int ovoid_state_temperature(const OvoidConstants *constants)
{
    if (!ovoid_constants_need_temperature(constants))
        return 0;
    return state_after_backstresses(constants) + (ovoid_state_axes(constants) ? 4 : 0);
}

OVOID_API int ovoid_state_count(const OvoidConstants *constants)
{
    return state_after_backstresses(constants) + (ovoid_state_axes(constants) ? 4 : 0) +
           (ovoid_state_temperature(constants) ? 1 : 0) + (constants->density != 0);
}
