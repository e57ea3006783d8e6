#include "kernel/oracle_laws.h"

#include <tgmath.h>

#define AT(constant, term, field)                                                                  \
    oracle_constant(constants, constant, term, constants->field, temperature)

Real oracle_constant(const OvoidConstants *constants, OvoidConstant constant, int term,
                     double plain, Real temperature)
{
    for (int i = 0; i < constants->curve_count; i++) {
        const OvoidCurve *curve = &constants->curve[i];
        if (curve->constant != constant || curve->term != term)
            continue;
        Real value = curve->value[0];
        for (int j = 1; j < curve->count; j++) {
            Real from = curve->temperature[j - 1];
            Real share = (temperature - from) / (curve->temperature[j] - from);
            value += fmin(fmax(share, 0.0L), 1.0L) * ((Real)curve->value[j] - curve->value[j - 1]);
        }
        return value;
    }
    return plain;
}

static Real melting_factor(const OvoidConstants *constants, Real temperature)
{
    const OvoidMelting *melting = &constants->melting;
    if (melting->m == 0 || temperature <= melting->from)
        return 1;
    return fmax(1 - pow(fmin((temperature - melting->from) / (melting->at - melting->from), 1.0L),
                        (Real)melting->m),
                1e-3L);
}

int oracle_is_in_curve(const OvoidConstants *constants, int i)
{
    return constants->tensile_curve ||
           (i == 0 && constants->key_count > 0 && constants->distortion_in_curve);
}

Real oracle_c(const OvoidConstants *constants, int i, Real temperature)
{
    Real factor = oracle_is_in_curve(constants, i) ? melting_factor(constants, temperature) : 1;
    i -= constants->key_count > 0;
    return factor * (i < 0 ? AT(OVOID_DISTORTION_C, 0, distortion.c)
                           : AT(OVOID_BACKSTRESS_C, i, backstress[i].c));
}

Real oracle_gamma(const OvoidConstants *constants, int i, Real temperature)
{
    i -= constants->key_count > 0;
    return i < 0 ? AT(OVOID_DISTORTION_GAMMA, 0, distortion.gamma)
                 : AT(OVOID_BACKSTRESS_GAMMA, i, backstress[i].gamma);
}

Real oracle_young(const OvoidConstants *constants, Real p, Real temperature)
{
    return AT(OVOID_YOUNG, 0, young) *
           (1 + AT(OVOID_DROP, 0, drop) * expm1(-AT(OVOID_DROP_B, 0, drop_b) * p));
}

/* Walks the rows, and blends each temperature's curve into those before it. */
static Real table_at(const OvoidTable *table, Real x, Real temperature, int is_logarithmic)
{
    int width = 2 + table->has_temperature;
    Real result = 0, last_temperature = 0;
    for (int first = 0, end; first < table->count; first = end) {
        const double *row = table->rows + width * first;
        Real value = row[0], own = width == 3 ? row[2] : 0;
        for (end = first + 1; end < table->count && row[width + 1] > 0; end++, row += width) {
            int is_last = end + 1 == table->count || row[2 * width + 1] == 0;
            Real share = fmax((x - row[1]) / ((Real)row[width + 1] - row[1]), 0.0L);
            if (is_logarithmic && row[1] > 0 && x > row[1])
                share = log(x / row[1]) / log((Real)row[width + 1] / row[1]);
            value += (is_last && table->extrapolates ? share : fmin(share, 1.0L)) *
                     ((Real)row[width] - row[0]);
        }
        if (first == 0 || temperature >= own)
            result = value;
        else if (temperature > last_temperature)
            result +=
                (temperature - last_temperature) / (own - last_temperature) * (value - result);
        last_temperature = own;
    }
    return result;
}

static Real static_curve(const OvoidConstants *constants, Real p, Real temperature)
{
    Real size = constants->yield_table.count ? table_at(&constants->yield_table, p, temperature, 0)
                                             : AT(OVOID_YIELD_STRESS, 0, yield_stress);
    size += AT(OVOID_LINEAR_MODULUS, 0, linear_modulus) * p;
    for (int j = 0; j < constants->voce_count; j++)
        size -= AT(OVOID_VOCE_Q, j, voce[j].q) * expm1(-AT(OVOID_VOCE_B, j, voce[j].b) * p);
    for (int j = 0; j < constants->power_count; j++) {
        Real n = AT(OVOID_POWER_N, j, power[j].n),
             offset = AT(OVOID_POWER_OFFSET, j, power[j].offset);
        size += AT(OVOID_POWER_K, j, power[j].k) * (pow(offset + p, n) - pow(offset, n));
    }
    return size * melting_factor(constants, temperature);
}

static Real dynamic_curve(const OvoidConstants *constants, Real p, Real rate, Real temperature)
{
    Real size = static_curve(constants, p, temperature);
    switch (constants->rate.law) {
    case OVOID_RATE_NONE:
        break;
    case OVOID_RATE_POWER:
        return size * (1 + pow(rate / AT(OVOID_RATE_POWER_D, 0, rate.d),
                               1 / AT(OVOID_RATE_POWER_N, 0, rate.n)));
    case OVOID_RATE_JOHNSON_COOK:
        return size *
               (1 + AT(OVOID_RATE_JOHNSON_COOK_C, 0, rate.c) *
                        log(fmax(rate / AT(OVOID_RATE_JOHNSON_COOK_REFERENCE, 0, rate.reference),
                                 1.0L)));
    case OVOID_RATE_RATIO:
        return size *
               table_at(&constants->rate.ratio, rate, temperature, constants->logarithmic_ratio);
    case OVOID_RATE_NORTON:
        return size + AT(OVOID_RATE_NORTON_K, 0, rate.k) *
                          pow(rate, 1 / AT(OVOID_RATE_NORTON_N, 0, rate.n));
    }
    return size;
}

Real oracle_size(const OvoidConstants *constants, Real p, Real rate, Real temperature)
{
    Real size = dynamic_curve(constants, p, rate, temperature);
    for (int i = 0; i < constants->backstress_count + (constants->key_count > 0); i++) {
        Real gamma = oracle_gamma(constants, i, temperature);
        if (oracle_is_in_curve(constants, i))
            size -=
                oracle_c(constants, i, temperature) * (gamma > 0 ? -expm1(-gamma * p) / gamma : p);
    }
    return size;
}
