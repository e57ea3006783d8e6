/* Random tables, laws of rate, temperatures, anisotropy and falling moduli for a specimen. */
#include "support/specimen.h"

#include <math.h>

/* Where the drawn arrays live until they are encoded. */
typedef struct {
    double values[SPECIMEN_PROPS];
    int used;
} Pool;

static double *take(Pool *pool, int count)
{
    pool->used += count;
    return pool->values + pool->used - count;
}

static int happens(Random *random, double probability)
{
    return random_unit(random) < probability;
}

/* With plateaus, falling stretches and, now and then, a nearly vertical one. */
static OvoidTable draw_table(Random *random, Pool *pool, double yield, int is_thermal)
{
    OvoidTable table = {0, is_thermal && happens(random, 0.6), happens(random, 0.2), take(pool, 0)};
    int curves = table.has_temperature ? 1 + random_below(random, 3) : 1;
    for (int curve = 0; curve < curves; curve++) {
        double stress = yield * random_between(random, 0.5, 1), p = 0;
        int rows = 1 + random_below(random, happens(random, 0.3) ? 100 / curves : 6);
        for (int i = 0; i < rows; i++, table.count++) {
            double *row = take(pool, 2 + table.has_temperature);
            row[0] = stress;
            row[1] = p;
            if (table.has_temperature)
                row[2] = 300 * curve;
            double step = random_log_between(random, happens(random, 0.1) ? 1e-8 : 1e-4, 0.3);
            double kind = random_unit(random),
                   change = yield * fmin(300 * step, 0.3) * random_unit(random);
            p += step;
            stress += kind < 0.15   ? 0
                      : kind < 0.3  ? -0.1 * change
                      : kind < 0.33 ? 0.1 * yield
                                    : change;
        }
    }
    return table;
}

static void draw_rate(Random *random, Pool *pool, OvoidConstants *constants)
{
    OvoidRate *rate = &constants->rate;
    rate->law = (OvoidRateLaw)(1 + random_below(random, 4));
    rate->n = happens(random, 0.1) ? 1 : random_log_between(random, 1, 100);
    rate->d = random_log_between(random, 1e-3, 1e4);
    rate->c = random_log_between(random, 1e-3, 0.2);
    rate->reference = random_log_between(random, 1e-5, 10);
    rate->k = constants->yield_stress * random_log_between(random, 0.03, 10);
    rate->ratio = (OvoidTable){1 + random_below(random, 8), 0, 0, take(pool, 0)};
    constants->logarithmic_ratio = rate->law == OVOID_RATE_RATIO && rate->d > 3;
    double ratio = 1, at = 0;
    for (int i = 0; i < rate->ratio.count; i++) {
        double *row = take(pool, 2);
        row[0] = ratio;
        row[1] = at;
        ratio += happens(random, 0.2) ? 0 : random_between(random, 0, 0.2);
        at = (at + 1e-6) * random_log_between(random, 1.5, 1000);
    }
}

static void draw_curve(Random *random, Pool *pool, OvoidConstants *constants,
                       OvoidConstant constant, int term)
{
    const OvoidConstantInfo *info = ovoid_constant_info(constant);
    int count = 2 + random_below(random, 2);
    double *temperature = take(pool, count), *value = take(pool, count);
    for (int i = 0; i < count; i++) {
        temperature[i] = (i ? temperature[i - 1] : -100) + random_between(random, 50, 400);
        value[i] = ovoid_constants_get(constants, constant, term) *
                   (constant == OVOID_POISSON ? random_between(random, 0.7, 1)
                                              : random_log_between(random, 0.4, 1.3));
        if (constant == OVOID_BACKSTRESS_C && happens(random, 0.1))
            value[i] = 0;
        value[i] = fmin(fmax(value[i], info->low), info->high);
    }
    constants->curve[constants->curve_count++] =
        (OvoidCurve){constant, term, count, temperature, value};
}

static void draw_temperatures(Random *random, Pool *pool, OvoidConstants *constants)
{
    if (happens(random, 0.4))
        constants->melting =
            (OvoidMelting){20, random_between(random, 600, 1500), random_between(random, 0.5, 2)};
    constants->anneals = happens(random, 0.25);
    constants->anneal_temperature = constants->anneals ? 700 : 0;
    for (int i = 0; i < OVOID_CONSTANT_COUNT; i++) {
        const OvoidConstantInfo *info = ovoid_constant_info((OvoidConstant)i);
        for (int term = 0; info->may_vary && term < ovoid_constants_terms(constants, info->tag);
             term++)
            if (happens(random, 0.4) && constants->curve_count < 24)
                draw_curve(random, pool, constants, (OvoidConstant)i, term);
    }
}

static void draw_features(Random *random, Pool *pool, OvoidConstants *constants)
{
    double yield = constants->yield_stress;
    int is_thermal = happens(random, 0.4);
    if (happens(random, 0.4))
        constants->yield_table = draw_table(random, pool, yield, is_thermal);
    constants->power_count = happens(random, 0.4) ? 1 + random_below(random, 2) : 0;
    for (int j = 0; j < constants->power_count; j++)
        constants->power[j] = (OvoidPowerTerm){
            yield * random_log_between(random, 0.1, 5), random_log_between(random, 0.03, 1.2),
            happens(random, 0.5) ? 0 : random_log_between(random, 1e-5, 0.05)};
    double in_curve = random_unit(random);
    constants->tensile_curve = in_curve < 0.4;
    constants->distortion_in_curve = in_curve > 0.85;
    if (happens(random, 0.4))
        draw_rate(random, pool, constants);
    if (happens(random, 0.3)) {
        constants->drop = random_between(random, 0, 0.3);
        constants->drop_b = random_log_between(random, 5, 300);
    }
    for (int i = 0, is_on = happens(random, 0.4); is_on && i < 6; i++)
        constants->ratios[i] = random_log_between(random, 0.65, 1.5);
    if (happens(random, 0.2))
        constants->heat_fraction = 0.9;
    if (is_thermal)
        draw_temperatures(random, pool, constants);
}

void specimen_add_features(Specimen *specimen, Random *random)
{
    for (;;) {
        Pool pool = {.used = 0};
        OvoidConstants constants = specimen->constants;
        draw_features(random, &pool, &constants);
        if (ovoid_constants_check(&constants, NULL) == OVOID_OK) {
            specimen_make(specimen, &constants);
            return;
        }
    }
}

void specimen_draw_conditions(const Specimen *specimen, HostPoint *point, Random *random,
                              double strain[6])
{
    const OvoidConstants *constants = &specimen->constants;
    int is_thermal = ovoid_constants_need_temperature(constants);
    if (!is_thermal && constants->rate.law == OVOID_RATE_NONE)
        return;
    double kind = random_unit(random);
    point->dtime = kind < 0.03  ? 0
                   : kind < 0.5 ? random_log_between(random, 1e-9, 1e9)
                                : random_log_between(random, 1e-3, 10);
    double change = random_normal(random) * random_log_between(random, 0.1, 500);
    point->dtemp = !is_thermal || happens(random, 0.3)
                       ? 0
                       : fmin(fmax(change, -150 - point->temp), 900 - point->temp);
    if (happens(random, 0.1))
        memset(strain, 0, 6 * sizeof *strain);
}
