#include "kernel/laws/size.h"

OVOID_API void ovoid_size_prepare(SizeForm *form, Values *values, const OvoidConstants *constants)
{
    memset(values, 0, offsetof(Values, voce));
    for (int tag = 0; tag < OVOID_TAG_COUNT; tag++) {
        const OvoidBlockInfo *block = ovoid_block_info((OvoidTag)tag);
        int terms = ovoid_constants_terms(constants, (OvoidTag)tag);
        for (int i = 0; i < terms * block->width; i++) {
            OvoidConstant constant = block_constant(block, i % block->width);
            int term = i / block->width;
            if (!ovoid_constant_info(constant)->may_vary)
                continue;
            const OvoidCurve *curve = ovoid_constants_curve(constants, constant, term);
            *values_place(values, ovoid_values_index(constants, constant, term)) =
                curve ? curve->value[0] : ovoid_constants_get(constants, constant, term);
        }
    }
    form->voce_count = constants->voce_count;
    form->power_count = constants->power_count;
    form->subtracted_count = ovoid_constants_in_curve(constants);
    form->table = constants->yield_table;
    form->melting = constants->melting;
    form->powers_at_zero = powers_at_zero(form, values);
    form->powers_vary = 0;
    for (int i = 0; i < constants->curve_count; i++)
        form->powers_vary |=
            ovoid_constant_info(constants->curve[i].constant)->tag == OVOID_TAG_POWER;
}

/* K base^n. Successive iterates differ little, and five terms of the binomial series carry the
 * last power over to rounding. */
OVOID_INLINE double size_power(SizeLaw *law, int j, double base)
{
    double n = law->values->power[j].n, last = law->power[j].base;
    if (fabs(base - last) * (1 + n) >= 2e-3 * last) {
        law->power[j].base = base;
        return law->power[j].value = law->values->power[j].k * pow(base, n);
    }
    double x = (base - last) / last, second = n * (n - 1) / 2, third = second * (n - 2) * (1. / 3);
    return law->power[j].value * (1 + x * cubic(x, n, second, third, third * (n - 3) / 4));
}

OVOID_API void ovoid_size_add_powers(SizeLaw *law, double dp, Size *size)
{
    for (int j = 0; j < law->form->power_count; j++) {
        OvoidPowerTerm term = law->values->power[j];
        double base = greater(term.offset + (law->p + dp), LEAST_POWER_BASE),
               power = size_power(law, j, base);
        size->value += base > LEAST_POWER_BASE ? power : 0;
        size->slope += term.n * power / base;
        if (base < 100 * dp && term.n < 1) { /* near its origin it is much like a power of dp */
            double steep = law->softening.value * term.n * power / base;
            size->steep.slope += steep;
            size->steep.bend += (1 - term.n) * (dp / base) * steep;
        }
        size->base = lesser(size->base, base);
    }
}

OVOID_API Sloped ovoid_melting_at(const OvoidMelting *melting, double temperature)
{
    Sloped factor = {1, 0};
    double span = melting->at - melting->from, t = (temperature - melting->from) / span;
    if (t <= SMALLEST_CONSTANT)
        return factor;
    double power = pow(lesser(t, 1), melting->m);
    factor.value = greater(1 - power, OVOID_MOLTEN_FRACTION);
    factor.slope = 1 - power > OVOID_MOLTEN_FRACTION ? -melting->m * power / (t * span) : 0;
    return factor;
}

/* d/db of (1 - exp(-b p)) / b */
OVOID_API double ovoid_saturation_by_rate(double b, double p)
{
    double x = b * p, quotient = exp_quotient(-x);
    if (x < 1e-3)
        return p * p * cubic(x, -1. / 2, 1. / 3, -1. / 8, 1. / 30);
    return p * p * (1 - (1 + x) * quotient) / x;
}

/* d/dT of K base^n, where the base changes as the offset does. */
static double power_by_temperature(OvoidPowerTerm term, OvoidPowerTerm slope, double base)
{
    if (base <= LEAST_POWER_BASE || (slope.k == 0 && slope.n == 0 && slope.offset == 0))
        return 0;
    return pow(base, term.n) *
           (slope.k + term.k * (slope.n * log(base) + term.n * slope.offset / base));
}

static double unmelted_share_by_temperature(const SizeLaw *law, const Values *slopes, double p)
{
    double sum = 0;
    for (int i = 0; i < law->form->subtracted_count; i++) {
        OvoidBackstress back = law->values->backstress[i], slope = slopes->backstress[i];
        sum += slope.c * saturation(back.gamma, p) +
               slope.gamma * back.c * ovoid_saturation_by_rate(back.gamma, p);
    }
    return sum;
}

OVOID_API double ovoid_share_by_temperature(const SizeLaw *law, const Values *slopes, double dp)
{
    return law->softening.value * unmelted_share_by_temperature(law, slopes, law->p + dp) +
           law->softening.slope * size_share(law, dp).value / law->softening.value;
}

OVOID_API double ovoid_size_by_temperature(SizeLaw *law, const Values *slopes, double dp,
                                           double size)
{
    const SizeForm *form = law->form;
    const Values *values = law->values;
    double p = law->p + dp, sum = slopes->yield_stress + slopes->linear_modulus * p;
    for (int j = 0; j < form->voce_count; j++) {
        OvoidVoceTerm term = values->voce[j], slope = slopes->voce[j];
        double left = exp(-term.b * p);
        sum += slope.q * (1 - left) + slope.b * term.q * p * left;
    }
    sum -= unmelted_share_by_temperature(law, slopes, p);
    for (int j = 0; j < form->power_count; j++) {
        OvoidPowerTerm term = values->power[j];
        sum += power_by_temperature(term, slopes->power[j], term.offset + p) -
               power_by_temperature(term, slopes->power[j], term.offset);
    }
    if (form->table.count)
        sum += lookup_at(&law->table, p).dvalue_dt;
    return law->softening.value * sum + law->softening.slope * size / law->softening.value;
}

/* ---- For callers outside the kernel ---- */

static Size size_of_constants(const OvoidConstants *constants, double p)
{
    SizeForm form;
    Values values;
    SizeLaw law;
    ovoid_size_prepare(&form, &values, constants);
    size_begin(&law, &form, &values, p, constants->temperature);
    return size_at_start(&law);
}

OVOID_API double ovoid_constants_size(const OvoidConstants *constants, double p, double *slope)
{
    Size size = size_of_constants(constants, p);
    if (slope)
        *slope = size.slope;
    return size.value;
}

OVOID_API double ovoid_constants_next_kink(const OvoidConstants *constants, double p)
{
    if (constants->yield_table.count == 0)
        return HUGE_VAL;
    Lookup table;
    lookup_begin(&table, &constants->yield_table, constants->temperature);
    double kink = lookup_at(&table, p).high;
    return kink < NO_KINK ? kink : HUGE_VAL;
}

OVOID_API int ovoid_constants_in_curve(const OvoidConstants *constants)
{
    int distorting = constants->key_count > 0;
    return constants->tensile_curve ? distorting + constants->backstress_count
                                    : distorting && constants->distortion_in_curve;
}

OVOID_API OvoidBackstress ovoid_constants_backstress(const OvoidConstants *constants, int index)
{
    int term = index - (constants->key_count > 0);
    OvoidBackstress back = term < 0 ? constants->distortion : constants->backstress[term];
    if (index < ovoid_constants_in_curve(constants) && constants->melting.m != 0)
        back.c *= ovoid_melting_at(&constants->melting, constants->temperature).value;
    return back;
}

OVOID_API double ovoid_constants_tension(const OvoidConstants *constants, double p)
{
    double stress = ovoid_constants_size(constants, p, NULL);
    for (int i = 0; i < backstresses_of(constants); i++) {
        OvoidBackstress back = ovoid_constants_backstress(constants, i);
        stress += back.c * saturation(back.gamma, p);
    }
    return stress;
}
