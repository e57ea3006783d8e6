#include "driver/model.h"

#include <math.h>
#include <stdlib.h>

/* ---- Temperature ---- */

const OvoidConstants *constants_at(const OvoidConstants *constants, double temperature,
                                   OvoidConstants *storage)
{
    if (!ovoid_constants_need_temperature(constants))
        return constants;
    ovoid_constants_at(constants, temperature, storage);
    return storage;
}

Interval constant_range(const OvoidConstants *constants, OvoidConstant constant, int term)
{
    const OvoidCurve *curve = ovoid_constants_curve(constants, constant, term);
    double first = curve ? curve->value[0] : ovoid_constants_get(constants, constant, term);
    Interval range = {first, first};
    for (int i = 1; curve && i < curve->count; i++)
        range = (Interval){fmin(range.low, curve->value[i]), fmax(range.high, curve->value[i])};
    return range;
}

double least_gamma(const OvoidConstants *constants, int index)
{
    int term = index - (constants->key_count > 0);
    return term < 0 ? constant_range(constants, OVOID_DISTORTION_GAMMA, 0).low
                    : constant_range(constants, OVOID_BACKSTRESS_GAMMA, term).low;
}

double backstress_in_tension(OvoidBackstress law, double p)
{
    return law.c * (law.gamma > 0 ? -expm1(-law.gamma * p) / law.gamma : p);
}

static double nearer_knot(double knot, double from, double to)
{
    return (from < knot && knot < to) || (to < knot && knot < from) ? knot : to;
}

/* The same for `count` knots in rising order, `stride` apart. */
static double nearest_knot(const double *knots, int count, int stride, double from, double to)
{
    int low = 0, high = count; /* they meet where the knots pass `from` */
    while (low < high) {
        int middle = (low + high) / 2;
        if (to > from ? knots[middle * stride] <= from : knots[middle * stride] < from)
            low = middle + 1;
        else
            high = middle;
    }
    int next = to > from ? low : low - 1;
    return next >= 0 && next < count ? nearer_knot(knots[next * stride], from, to) : to;
}

double next_knot(const OvoidConstants *constants, double from, double to)
{
    for (int i = 0; i < constants->curve_count; i++)
        to = nearest_knot(constants->curve[i].temperature, constants->curve[i].count, 1, from, to);
    const OvoidTable *tables[] = {&constants->yield_table, &constants->rate.ratio};
    for (int i = 0; i < 2; i++)
        if (tables[i]->count > 0 && tables[i]->has_temperature)
            to = nearest_knot(tables[i]->rows + 2, tables[i]->count, 3, from, to);
    if (ovoid_constants_terms(constants, OVOID_TAG_MELTING) > 0) {
        to = nearer_knot(constants->melting.from, from, to);
        to = nearer_knot(constants->melting.at, from, to);
    }
    return constants->anneals ? nearer_knot(constants->anneal_temperature, from, to) : to;
}

Knots knots_of(const OvoidConstants *constants)
{
    Knots knots = {0};
    double knot = next_knot(constants, -HUGE_VAL, HUGE_VAL);
    while (knot < HUGE_VAL) {
        knots = (Knots){knots.count + 1, knots.count > 0 ? knots.low : knot, knot};
        knot = next_knot(constants, knot, HUGE_VAL);
    }
    return knots;
}

/* ---- The model ---- */

static double fastest_rate(const OvoidConstants *constants)
{
    static const OvoidConstant rates[] = {OVOID_VOCE_B, OVOID_BACKSTRESS_GAMMA,
                                          OVOID_DISTORTION_GAMMA};
    double fastest = 1;
    for (size_t i = 0; i < sizeof rates / sizeof *rates; i++) {
        int terms = ovoid_constants_terms(constants, ovoid_constant_info(rates[i])->tag);
        for (int term = 0; term < terms; term++)
            fastest = fmax(fastest, constant_range(constants, rates[i], term).high);
    }
    return fastest;
}

static bool encode(const OvoidConstants *constants, Props *props)
{
    props->count = ovoid_props_encode(constants, NULL, 0);
    props->values = malloc((size_t)props->count * sizeof *props->values);
    if (props->values)
        ovoid_props_encode(constants, props->values, props->count);
    return props->values != NULL;
}

static bool encode_without(const OvoidConstants *constants, bool rate, bool heating, Props *props)
{
    OvoidConstants plain = *constants;
    if (rate)
        plain.rate = (OvoidRate){.law = OVOID_RATE_NONE};
    if (heating)
        plain.density = plain.specific_heat = 0;
    plain.curve_count = 0;
    for (int i = 0; i < constants->curve_count; i++) {
        OvoidTag tag = ovoid_constant_info(constants->curve[i].constant)->tag;
        if (!(rate && ovoid_block_info(tag)->law) && !(heating && tag == OVOID_TAG_ADIABATIC))
            plain.curve[plain.curve_count++] = constants->curve[i];
    }
    return encode(&plain, props);
}

static Status fill(DriverModel *model, const OvoidConstants *constants, Error *error)
{
    OvoidFault fault;
    if (ovoid_constants_check(constants, &fault) != OVOID_OK)
        return REFUSE(error, NULL, 0, "%s", fault.message);
    model->state_count = ovoid_state_count(constants);
    model->needs_time = constants->rate.law != OVOID_RATE_NONE;
    model->needs_temperature = ovoid_constants_need_temperature(constants);
    model->heats_itself = constants->density > 0;
    model->fastest_rate = fastest_rate(constants);
    for (int rate = 0; rate <= model->needs_time; rate++)
        for (int heating = 0; heating <= model->heats_itself; heating++)
            if (!encode_without(constants, rate, heating, &model->props[rate][heating]))
                return OUT_OF_MEMORY(error);
    const Props *whole = &model->props[0][0];
    if (ovoid_props_decode(whole->values, whole->count, &model->constants, &fault) != OVOID_OK)
        return REFUSE(error, NULL, 0, "%s", fault.message);
    return STATUS_OK;
}

Status driver_model_init(DriverModel *model, const OvoidConstants *constants, Error *error)
{
    *model = (DriverModel){0};
    Status status = fill(model, constants, error);
    if (status != STATUS_OK)
        driver_model_free(model);
    return status;
}

void driver_model_free(DriverModel *model)
{
    for (int i = 0; i < 4; i++)
        free(model->props[i / 2][i % 2].values);
    *model = (DriverModel){0};
}
