/* The static size of the yield surface, with its slope and its kinks:
 *
 *     k(p, T) = [ k0(p, T) + sum Q (1 - exp(-b p)) + H p + sum K ((offset + p)^n - offset^n)
 *                 - sum (C / gamma) (1 - exp(-gamma p)) ] (1 - t^m)
 *
 * k0 is a number or a table. The last sum, times 1 - t^m, is the share of the backstresses that
 * are in the curve. A step needs k at several p near its start, so the exponentials are taken once,
 * there. */
#ifndef OVOID_KERNEL_SIZE_H
#define OVOID_KERNEL_SIZE_H

#include "kernel/constants/lookup.h"
#include "kernel/constants/values.h"

/* A power term's slope may be infinite at zero. Below this, it is that of here. */
#define LEAST_POWER_BASE 1e-70

/* How the size is made up. Its constants are in Values. */
typedef struct {
    int voce_count, power_count;
    int subtracted_count;  /* backstresses whose share of tension is taken off, from the first */
    int powers_vary;       /* with temperature. If not, */
    double powers_at_zero; /* this is the sum of K offset^n */
    OvoidTable table;
    OvoidMelting melting;
} SizeForm;

/* Sets both from the constants, with each curve's first value. */
OVOID_API void ovoid_size_prepare(SizeForm *form, Values *values, const OvoidConstants *constants);

/* From the start on, it adds slope (1 - exp(-b dp)) / b. */
typedef struct {
    double slope, b;
} Decay;

typedef struct {
    const SizeForm *form;
    const Values *values;
    double p, temperature;
    double value, slope; /* at p, of all but the table and the powers of offset + p */
    double linear;       /* H */
    double share;        /* at p, before melting */
    int is_plain;        /* there are neither, and no melting */
    int decay_count;
    Sloped softening; /* 1 - t^m, against temperature */
    Lookup table;
    struct {
        double base, value;
    } power[OVOID_MAX_POWER_TERMS]; /* where pow was last called */
    Decay decay[OVOID_MAX_VOCE_TERMS + MOST_BACKSTRESSES];
} SizeLaw;

/* The part of a size's slope that grows as a power a of dp, and that part times 1 - a. */
typedef struct {
    double slope, bend;
} Steepness;

typedef struct {
    double value, slope;
    double low, high; /* the kinks on either side, in dp */
    double base;      /* the least offset + p: a power term's slope changes on that scale */
    Steepness steep;
} Size;

/* (1 - exp(-b p)) / b */
OVOID_INLINE double saturation(double b, double p)
{
    return p * exp_quotient(-b * p);
}

OVOID_API double ovoid_saturation_by_rate(double b, double p);

OVOID_API Sloped ovoid_melting_at(const OvoidMelting *melting, double temperature);

OVOID_INLINE void size_add_decay(SizeLaw *law, double first_slope, double b, double gain,
                                 double left)
{
    Decay decay = {first_slope * left, b};
    law->decay[law->decay_count++] = decay;
    law->value += gain;
    law->slope += decay.slope;
}

/* The sum of K offset^n. */
OVOID_INLINE double powers_at_zero(const SizeForm *form, const Values *values)
{
    double sum = 0;
    for (int j = 0; j < form->power_count; j++)
        if (values->power[j].offset > LEAST_POWER_BASE)
            sum += values->power[j].k * pow(values->power[j].offset, values->power[j].n);
    return sum;
}

/* `other` is NULL, or the same law at another temperature, whose place in the table may serve. */
OVOID_INLINE void size_begin_like(SizeLaw *law, const SizeForm *form, const Values *values,
                                  double p, double temperature, const SizeLaw *other)
{
    law->form = form;
    law->values = values;
    law->p = p;
    law->temperature = temperature;
    law->value = values->yield_stress + values->linear_modulus * p;
    law->slope = law->linear = values->linear_modulus;
    law->share = 0;
    law->decay_count = law->table.damaged = 0;
    for (int j = 0; j < form->voce_count; j++) {
        OvoidVoceTerm term = values->voce[j];
        double left = exp(-term.b * p);
        size_add_decay(law, term.q * term.b, term.b, term.q * (1 - left), left);
    }
    for (int i = 0; i < form->subtracted_count; i++) {
        OvoidBackstress back = values->backstress[i];
        double x = back.gamma * p, left = x < 40 ? exp(-x) : 0;
        double spent = x > 0.01 ? (1 - left) / back.gamma : saturation(back.gamma, p);
        size_add_decay(law, -back.c, back.gamma, -back.c * spent, left);
        law->share += back.c * spent;
    }
    law->softening.value = 1;
    law->softening.slope = 0;
    law->is_plain = !(form->table.count | form->power_count) && form->melting.m == 0;
    if (law->is_plain)
        return;
    law->value -= form->powers_vary ? powers_at_zero(form, values) : form->powers_at_zero;
    for (int j = 0; j < form->power_count; j++)
        law->power[j].base = law->power[j].value = 0;
    if (form->table.count && !(other && lookup_move(&law->table, &other->table, temperature)))
        lookup_begin(&law->table, &form->table, temperature);
    if (form->melting.m != 0)
        law->softening = ovoid_melting_at(&form->melting, temperature);
}

OVOID_INLINE void size_begin(SizeLaw *law, const SizeForm *form, const Values *values, double p,
                             double temperature)
{
    size_begin_like(law, form, values, p, temperature, NULL);
}

/* The factor of melting at another temperature. Near the law's own, a series gives it. */
OVOID_INLINE double melting_before(const SizeLaw *law, double temperature)
{
    const OvoidMelting *melting = &law->form->melting;
    double change = temperature - law->temperature, span = law->temperature - melting->from;
    if (melting->m == 0 || change == 0)
        return law->softening.value;
    double x = law->softening.slope != 0 ? change / span : 1, m = melting->m;
    if (fabs(x) * (1 + m) > 1e-4 || law->softening.value < 2 * OVOID_MOLTEN_FRACTION)
        return ovoid_melting_at(melting, temperature).value;
    return law->softening.value +
           law->softening.slope * change * (1 + (m - 1) / 2 * x * (1 + (m - 2) / 3 * x));
}

OVOID_API void ovoid_size_add_powers(SizeLaw *law, double dp, Size *size);

/* Completes a size with the table, the power terms and melting. */
OVOID_INLINE Size size_complete(SizeLaw *law, double dp, double value, double slope)
{
    Size size = {value, slope, -NO_KINK, NO_KINK, NO_KINK, {0, 0}};
    if (law->is_plain)
        return size;
    if (law->form->table.count) {
        TableValue row = lookup_at(&law->table, law->p + dp);
        size.value += row.value;
        size.slope += row.slope;
        size.low = row.low - law->p;
        size.high = row.high - law->p;
    }
    if (law->form->power_count)
        ovoid_size_add_powers(law, dp, &size);
    size.value *= law->softening.value;
    size.slope *= law->softening.value;
    return size;
}

OVOID_INLINE Size size_at_start(SizeLaw *law)
{
    return size_complete(law, 0, law->value, law->slope);
}

/* From here on the size stays as it is at the start. */
OVOID_INLINE void size_hold(SizeLaw *law)
{
    law->value = size_at_start(law).value;
    law->slope = law->linear = law->decay_count = 0;
    law->is_plain = 1;
}

OVOID_INLINE Size size_at(SizeLaw *law, double dp)
{
    double value = law->value + law->linear * dp, slope = law->slope;
    for (int j = 0; j < law->decay_count; j++) {
        double gain = law->decay[j].slope * saturation(law->decay[j].b, dp);
        value += gain;
        slope -= law->decay[j].b * gain;
    }
    return size_complete(law, dp, value, slope);
}

/* Whether k + slope `change` is the size after that change of dp: to rounding across a kink, and
 * else to `tolerance` squared. `strain` is a plastic strain whose rounding cannot be avoided. It is
 * 0 with a law of rate, whose kinks may lie closer together than that. */
OVOID_INLINE int size_is_linear_over(const Size *size, double dp, double change, double tolerance,
                                     double strain)
{
    return (dp + change >= size->low && dp + change <= size->high &&
            fabs(change) <= tolerance * size->base) ||
           fabs(change) <= 1e-14 * lesser(strain, 1e5 * size->base);
}

/* The backstresses' share of the curve, and its slope in p. */
OVOID_INLINE Sloped size_share(const SizeLaw *law, double dp)
{
    Sloped share = {law->share, 0};
    for (int j = law->form->voce_count; j < law->decay_count; j++) {
        double gain = -law->decay[j].slope * saturation(law->decay[j].b, dp);
        share.value += gain;
        share.slope -= law->decay[j].slope + law->decay[j].b * gain;
    }
    share.value *= law->softening.value;
    share.slope *= law->softening.value;
    return share;
}

/* dk/dT at a fixed p, where `slopes` holds those of the constants and k is `size`. */
OVOID_API double ovoid_size_by_temperature(SizeLaw *law, const Values *slopes, double dp,
                                           double size);
OVOID_API double ovoid_share_by_temperature(const SizeLaw *law, const Values *slopes, double dp);

#endif
