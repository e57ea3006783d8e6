/* Backstresses that are in the tensile curve leave monotonic tension as it is without them. */
#include "support/specimen.h"
#include "support/suite.h"

#include <math.h>
#include <stdbool.h>

enum {
    TRUSS = 5,
    STEPS = 40
};

static bool is_of_backstress(const OvoidCurve *curve, bool with_plain_ones)
{
    OvoidTag tag = ovoid_constant_info(curve->constant)->tag;
    return tag == OVOID_TAG_DISTORTION || (with_plain_ones && tag == OVOID_TAG_KINEMATIC);
}

static OvoidConstants without_those_in_curve(const OvoidConstants *constants)
{
    OvoidConstants plain = *constants;
    plain.key_count = plain.curve_count = plain.tensile_curve = plain.distortion_in_curve = 0;
    if (constants->tensile_curve)
        plain.backstress_count = 0;
    for (int i = 0; i < constants->curve_count; i++)
        if (!is_of_backstress(&constants->curve[i], constants->tensile_curve))
            plain.curve[plain.curve_count++] = constants->curve[i];
    return plain;
}

/* A backstress then remembers the temperatures that it has been through. */
static bool has_memory(const OvoidConstants *constants)
{
    for (int i = 0; i < constants->curve_count; i++) {
        const OvoidCurve *curve = &constants->curve[i];
        bool vanishes = false;
        for (int j = 0; j < curve->count; j++)
            vanishes |= curve->value[j] == 0;
        if (is_of_backstress(curve, true) &&
            (vanishes || ovoid_constant_info(curve->constant)->unit != OVOID_UNIT_STRESS))
            return true;
    }
    return false;
}

static void draw_with_curve(Specimen *specimen, Random *random)
{
    do {
        specimen_draw(specimen, random);
        specimen_add_features(specimen, random);
    } while (ovoid_constants_in_curve(&specimen->constants) == 0);
}

START_TEST(tension_is_the_same_at_any_rate_and_temperature)
{
    Random random = {15};
    int rate_and_melting = 0;
    for (int i = 0; i < 600; i++) {
        Specimen with, without;
        draw_with_curve(&with, &random);
        OvoidConstants constants = with.constants;
        /* With Hill, the first step of second order depends a little on the size. */
        constants.order = constants.ratios[0] != 0 ? 1 : constants.order;
        Specimen ordered;
        specimen_make(&ordered, &constants);
        OvoidConstants plain = without_those_in_curve(&constants);
        specimen_make(&without, &plain);
        rate_and_melting += constants.rate.law && constants.melting.m != 0;

        HostPoint points[2] = {specimen_point(&ordered, TRUSS), specimen_point(&without, TRUSS)};
        double start = random_between(&random, -100, 650),
               duration = random_log_between(&random, 1e-7, 100);
        double warming = has_memory(&constants) ? 0 : random_between(&random, 0, 5);
        double strain =
            constants.yield_stress / constants.young * random_log_between(&random, 0.1, 3);
        for (int step = 0; step < STEPS; step++) {
            for (int k = 0; k < 2; k++) {
                points[k].temp = start + warming * step;
                points[k].dtemp = warming;
                points[k].dtime = duration;
                ck_assert(host_step(&points[k], &strain));
            }
            ck_assert_msg(fabs(points[0].stress[0] - points[1].stress[0]) <
                              1e-7 * (constants.yield_stress + points[1].stress[0]),
                          "material %d, step %d: %.10g, and %.10g without the backstresses", i,
                          step, points[0].stress[0], points[1].stress[0]);
        }
    }
    ck_assert_int_ge(rate_and_melting, 20);
}
END_TEST

/* The curve is 600 from p = 0 on, and the backstress takes 200 of that. */
static double steady_stress(OvoidConstants constants, double rate, double temperature)
{
    constants.young = 2e5;
    constants.yield_stress = 600;
    constants.tensile_curve = constants.backstress_count = 1;
    constants.backstress[0] = (OvoidBackstress){20000, 100};
    Specimen specimen;
    specimen_make(&specimen, &constants);
    HostPoint point = specimen_point(&specimen, TRUSS);
    point.temp = temperature;
    point.dtime = 0.001 / rate;
    for (int step = 0; step < 100; step++)
        ck_assert(host_step(&point, (double[]){0.001}));
    return point.stress[0];
}

START_TEST(rate_and_melting_scale_the_whole_curve)
{
    OvoidRate power = {OVOID_RATE_POWER, .d = 1600, .n = 4};
    OvoidMelting melting = {0, 1000, 1};
    ck_assert_double_eq_tol(steady_stress((OvoidConstants){.rate = power}, 100, 0), 900, 1e-6);
    ck_assert_double_eq_tol(steady_stress((OvoidConstants){.melting = melting}, 1, 750), 150, 1e-6);
    ck_assert_double_eq_tol(
        steady_stress((OvoidConstants){.rate = power, .melting = melting}, 100, 750), 225, 1e-6);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, tension_is_the_same_at_any_rate_and_temperature);
    tcase_add_test(tests, rate_and_melting_scale_the_whole_curve);
}
