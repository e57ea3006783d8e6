#include "fit/like.h"

#include "fit/survey.h"

#include <math.h>
#include <string.h>

/* Of the size, for what is added. With more, a point would yield again while it unloads. */
static const double MOST_SHARE = 0.5;

/* Where that is checked, besides at a table's rows. The kernel asks for a size up to LAST_P. */
static const double FIRST_P = 1e-7, LAST_P = 1e6, P_FACTOR = 1.05;

static OvoidConstants unmelted_at(const OvoidConstants *constants, double temperature)
{
    OvoidConstants at;
    ovoid_constants_at(constants, temperature, &at);
    at.melting = (OvoidMelting){0};
    return at;
}

double like_flow_stress(const OvoidConstants *constants, double temperature)
{
    OvoidConstants at = unmelted_at(constants, temperature);
    return ovoid_constants_tension(&at, LIKE_STRAIN);
}

double like_next_temperature(const OvoidConstants *constants, double from)
{
    OvoidConstants curve = *constants;
    curve.melting = (OvoidMelting){0};
    curve.rate.ratio.count = curve.anneals = 0;
    return next_knot(&curve, from, HUGE_VAL);
}

OvoidBackstress like_backstress(const OvoidConstants *source, int index, bool is_thermal,
                                double temperature)
{
    OvoidConstants at = unmelted_at(source, is_thermal ? temperature : knots_of(source).low);
    OvoidBackstress law = ovoid_constants_backstress(&at, index);
    return (OvoidBackstress){law.c / ovoid_constants_tension(&at, LIKE_STRAIN),
                             fmax(law.gamma, LIKE_LEAST_GAMMA)};
}

/* ---- What the metal keeps ---- */

static void remove_curves(OvoidConstants *constants, OvoidTag tag)
{
    for (int i = constants->curve_count - 1; i >= 0; i--)
        if (ovoid_constant_info(constants->curve[i].constant)->tag == tag)
            constants->curve[i] = constants->curve[--constants->curve_count];
}

Status like_remove_distortion(OvoidConstants *constants, Error *error)
{
    if (constants->key_count > 0 && ovoid_constants_in_curve(constants) == 0) {
        if (constants->backstress_count == OVOID_MAX_BACKSTRESSES)
            return REFUSE(error, NULL, 0, "it has no room for one more backstress. Remove one.");
        int term = constants->backstress_count++;
        constants->backstress[term] = constants->distortion;
        for (OvoidCurve *curve = constants->curve;
             curve < constants->curve + constants->curve_count; curve++) {
            if (ovoid_constant_info(curve->constant)->tag != OVOID_TAG_DISTORTION)
                continue;
            curve->constant =
                curve->constant == OVOID_DISTORTION_C ? OVOID_BACKSTRESS_C : OVOID_BACKSTRESS_GAMMA;
            curve->term = term;
        }
    }
    remove_curves(constants, OVOID_TAG_DISTORTION);
    constants->key_count = constants->distortion_in_curve = 0;
    return STATUS_OK;
}

static bool has_backstress(const OvoidConstants *constants)
{
    bool has = constants->key_count > 0;
    for (int i = 0; i < constants->backstress_count; i++)
        has |= constant_range(constants, OVOID_BACKSTRESS_C, i).high > 0;
    return has;
}

/* ---- What it takes ---- */

/* The laws that are taken, at each temperature at which a flow stress has a kink. */
typedef struct {
    const OvoidConstants *metal, *source;
    int count, law_count; /* the laws are the source's first, as in STATEV */
    double *temperature;
    double (*value)[2][OVOID_MAX_TEMPERATURES];
} Samples;

static double next_temperature(const Samples *samples, double from)
{
    return fmin(like_next_temperature(samples->metal, from),
                like_next_temperature(samples->source, from));
}

static Status list_temperatures(Samples *samples, Error *error)
{
    double next = ovoid_constants_need_temperature(samples->metal)
                      ? next_temperature(samples, -HUGE_VAL)
                      : HUGE_VAL;
    while (next < HUGE_VAL) {
        if (samples->count == OVOID_MAX_TEMPERATURES)
            return REFUSE(error, NULL, 0,
                          "a backstress can follow at most %d temperatures, and the two materials "
                          "have more. Use fewer.",
                          OVOID_MAX_TEMPERATURES);
        samples->temperature[samples->count++] = next;
        next = next_temperature(samples, next);
    }
    samples->count += samples->count == 0;
    return STATUS_OK;
}

static void scale_laws(const Samples *samples)
{
    bool is_thermal = ovoid_constants_need_temperature(samples->metal);
    for (int k = 0; k < samples->count; k++) {
        double temperature = samples->temperature[k];
        double stress = like_flow_stress(samples->metal, temperature);
        for (int i = 0; i < samples->law_count; i++) {
            OvoidBackstress law = like_backstress(samples->source, i, is_thermal, temperature);
            samples->value[i][0][k] = stress * law.c;
            samples->value[i][1][k] = law.gamma;
        }
    }
}

static void find_room(Likeness *likeness, const Samples *samples, int k)
{
    OvoidConstants metal = unmelted_at(samples->metal, samples->temperature[k]);
    for (double p = FIRST_P; p < LAST_P;) {
        double share = 0, size = ovoid_constants_size(&metal, p, NULL);
        for (int i = 0; i < samples->law_count; i++)
            share += backstress_in_tension(
                (OvoidBackstress){samples->value[i][0][k], samples->value[i][1][k]}, p);
        if (likeness->room * share > MOST_SHARE * size) {
            likeness->room = MOST_SHARE * size / share;
            likeness->room_p = p;
        }
        p = fmin(P_FACTOR * p, ovoid_constants_next_kink(&metal, p));
    }
}

/* As a curve, unless it is the same at every temperature. */
static Status put_row(OvoidConstants *constants, const Samples *samples, OvoidConstant constant,
                      int term, const double *row, Error *error)
{
    ovoid_constants_set(constants, constant, term, row[0]);
    bool varies = false;
    for (int k = 1; k < samples->count; k++)
        varies |= row[k] != row[0];
    if (!varies)
        return STATUS_OK;
    if (constants->curve_count == OVOID_MAX_CURVES)
        return REFUSE(error, NULL, 0,
                      "more than %d constants would depend on temperature. Use fewer terms.",
                      OVOID_MAX_CURVES);
    constants->curve[constants->curve_count++] =
        (OvoidCurve){constant, term, samples->count, samples->temperature, row};
    return STATUS_OK;
}

static Status put_laws(Likeness *likeness, const Samples *samples, Error *error)
{
    OvoidConstants *constants = &likeness->constants;
    for (int i = 0; i < samples->law_count; i++) {
        double *c = samples->value[i][0];
        for (int k = 0; k < samples->count; k++)
            c[k] = rounded(likeness->room * c[k], LIKE_DIGITS);
        int term = i - likeness->takes_shape;
        OvoidConstant first = term < 0 ? OVOID_DISTORTION_C : OVOID_BACKSTRESS_C;
        for (int part = 0; part < 2; part++)
            TRY(put_row(constants, samples, (OvoidConstant)((int)first + part), term < 0 ? 0 : term,
                        samples->value[i][part], error));
        likeness->raises_gamma |= least_gamma(samples->source, i) < LIKE_LEAST_GAMMA;
    }
    return STATUS_OK;
}

static Status take_laws(Likeness *likeness, const OvoidConstants *source, Error *error)
{
    OvoidConstants metal = likeness->constants;
    Samples samples = {&metal,
                       source,
                       0,
                       likeness->takes_shape + likeness->plain_count,
                       likeness->temperature,
                       likeness->value};
    TRY(list_temperatures(&samples, error));
    scale_laws(&samples);
    for (int k = 0; k < samples.count; k++)
        find_room(likeness, &samples, k);
    likeness->scale = like_flow_stress(&metal, samples.temperature[0]) /
                      like_flow_stress(source, knots_of(source).low);
    return put_laws(likeness, &samples, error);
}

Status likeness_make(Likeness *likeness, const OvoidConstants *metal, const OvoidConstants *source,
                     Error *error)
{
    memset(likeness, 0, sizeof *likeness);
    likeness->constants = *metal;
    likeness->room = 1;
    likeness->takes_shape = source->key_count > 0;
    likeness->replaces_shape = likeness->takes_shape && metal->key_count > 0;
    OvoidConstants *constants = &likeness->constants;
    if (likeness->takes_shape)
        TRY(like_remove_distortion(constants, error));
    bool is_isotropic = !has_backstress(constants);
    if (is_isotropic) {
        remove_curves(constants, OVOID_TAG_KINEMATIC);
        constants->backstress_count = 0;
        likeness->plain_count = source->backstress_count;
    } else if (!likeness->takes_shape) {
        return STATUS_OK;
    }
    TRY(take_laws(likeness, source, error));

    constants->backstress_count += likeness->plain_count;
    constants->key_count = source->key_count;
    for (int i = 0; i < source->key_count; i++)
        constants->key[i] = source->key[i];
    constants->tensile_curve |= is_isotropic;
    constants->distortion_in_curve = !constants->tensile_curve;
    OvoidFault fault;
    if (ovoid_constants_check(constants, &fault) != OVOID_OK)
        return REFUSE(error, NULL, 0, "%s", fault.message);
    return STATUS_OK;
}
