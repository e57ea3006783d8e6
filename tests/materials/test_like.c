/* --like: one metal with the backstresses and the shape of another. */
#include "driver/turns.h"
#include "fit/like.h"
#include "io/materials/material_file.h"
#include "support/command.h"
#include "support/specimen.h"
#include "support/suite.h"

#include <stdlib.h>

#define ELASTIC "elastic: {E: 200000, nu: 0.3}\n"
#define ASSERT_CLOSE(found, expected)                                                              \
    ck_assert_double_eq_tol(found, expected, 1e-6 * fabs((double)(expected)))

static Outcome outcome;

static const OvoidConstants *made_like(const char *text, const char *source)
{
    static Material material;
    Error error;
    material_free(&material);
    scratch_write("metal.yaml", text);
    outcome = OVOID("card", "metal.yaml", "--like", source, "--yaml", "-o", "like.yaml");
    ASSERT_STATUS(outcome, 0);
    ck_assert_msg(material_read(&material, "like.yaml", NULL, &error) == STATUS_OK, "%s",
                  error.message);
    return &material.constants;
}

START_TEST(each_c_is_scaled_by_the_flow_stresses_in_any_unit)
{
    const double unit = _i ? 1e6 : 1;
    char text[200];
    snprintf(text, sizeof text,
             "elastic: {E: %g, nu: 0.3}\nyield_stress: {table: [[%g, 0], [%g, 0.1]]}\n", 2e5 * unit,
             400 * unit, 600 * unit);
    const OvoidConstants *like = made_like(text, "sheet-steel");
    ck_assert(like->tensile_curve && like->backstress_count == 2 && like->key_count == 2);
    ASSERT_CLOSE(like->backstress[0].c, 66500 * unit);
    ASSERT_CLOSE(like->backstress[1].c, 2950 * unit);
    ASSERT_CLOSE(like->distortion.c, 270 * unit);
    ck_assert(like->backstress[0].gamma == 434 && like->distortion.gamma == 12.4);
    ASSERT_CONTAINS(outcome.messages, "takes 2 backstresses and the distortion of sheet-steel");
    ASSERT_CONTAINS(outcome.messages, "three sheet steels");
    ck_assert_ptr_null(strstr(outcome.messages, "warning"));

    const char *built_in = scratch_read("like.yaml", NULL);
    made_like(text, CASES "sheet_steel.yaml");
    ck_assert_str_eq(scratch_read("like.yaml", NULL), built_in);
    made_like(built_in, "sheet-steel");
    ck_assert_str_eq(scratch_read("like.yaml", NULL), built_in);
}
END_TEST

/* The three saturate at 306.45 + 173.53 + 43.55 of every 1000. */
START_TEST(they_shrink_to_half_of_a_level_curve_at_every_temperature)
{
    const OvoidConstants *like = made_like(
        ELASTIC "yield_stress: {temperature: [20, 1400], value: [400, 5]}\n", "sheet-steel");
    double factor = 500 / (133000 / 434.0 + 5900 / 34.0 + 540 / 12.4);
    const OvoidCurve *curve = ovoid_constants_curve(like, OVOID_DISTORTION_C, 0);
    ck_assert(curve && curve->count == 2 && curve->temperature[1] == 1400);
    ASSERT_CLOSE(curve->value[0], 0.4 * 540 * factor);
    ASSERT_CLOSE(curve->value[1], 0.005 * 540 * factor);
    ASSERT_CONTAINS(outcome.messages, "factor of 0.955");
}
END_TEST

START_TEST(combined_hardening_gains_only_the_distortion)
{
    const OvoidConstants *like =
        made_like(ELASTIC "yield_stress: 300\nkinematic: [{C: 4000, gamma: 0}]\n", "sheet-steel");
    ck_assert(like->backstress_count == 1 && like->backstress[0].c == 4000 && like->key_count == 2);
    ASSERT_CLOSE(like->distortion.c, 270);
    ASSERT_CLOSE(ovoid_constants_tension(like, 0.2), 1100);

    made_like(ELASTIC "yield_stress: 300\nkinematic: [{C: 4000, gamma: 0}]\n",
              CASES "chaboche.yaml");
    ASSERT_CONTAINS(outcome.messages, "ovoid: warning: --like adds nothing");
}
END_TEST

START_TEST(a_modulus_far_from_steels_is_warned_of)
{
    static const struct {
        double young;
        bool warns;
    } metals[] = {{70000, true},   {7e10, true}, {1e7, true},    {114, true},
                  {16500, true},   {193, false}, {2.9e7, false}, {29000, false},
                  {2.1e11, false}, {1400, true}, {2e10, true}};
    for (int i = 0; i < COUNT(metals); i++) {
        char text[100];
        snprintf(text, sizeof text, "elastic: {E: %g, nu: 0.3}\nyield_stress: %g\n",
                 metals[i].young, metals[i].young / 500);
        made_like(text, "sheet-steel");
        ck_assert_msg((strstr(outcome.messages, "ovoid: warning:") != NULL) == metals[i].warns,
                      "E = %g: %s", metals[i].young, outcome.messages);
    }
}
END_TEST

START_TEST(a_source_that_gives_nothing_is_refused)
{
    scratch_write("plain.yaml", ELASTIC "yield_stress: 300\n");
    scratch_write("two.inp", "*Material, name=A\n*Material, name=B\n");
    static const char *const cases[][2] = {{"plain.yaml", "neither backstresses nor a shape"},
                                           {"sheet_steel", "neither a file nor sheet-steel"},
                                           {"two.inp", "Write one to a file of its own"}};
    for (int i = 0; i < COUNT(cases); i++) {
        outcome = OVOID("card", CASES "steel.yaml", "--like", cases[i][0]);
        ASSERT_STATUS(outcome, 2);
        ASSERT_CONTAINS(outcome.messages, cases[i][1]);
    }
}
END_TEST

START_TEST(every_command_takes_it)
{
    made_like(ELASTIC "name: M\nyield_stress: 300\nisotropic: [{H: 900}]\n", "sheet-steel");
    scratch_write("path.csv", "e11,s11\n0.01,300\n-0.01,-300\n");
    static const char *const commands[][2] = {{"run", "path.csv"},
                                              {"compare", "path.csv"},
                                              {"probe", "path.csv"},
                                              {"check", NULL},
                                              {"card", NULL},
                                              {"export", NULL},
                                              {"shape", EXAMPLES "calibration/points.csv"}};
    for (int i = 0; i < COUNT(commands); i++) {
        outcome = OVOID(commands[i][0], "--like", "sheet-steel", "metal.yaml", commands[i][1]);
        ASSERT_STATUS(outcome, 0);
        ck_assert_str_eq(outcome.output, OVOID(commands[i][0], "like.yaml", commands[i][1]).output);
        ASSERT_CONTAINS(OVOID(commands[i][0], "--help").output, "measurement");
    }
}
END_TEST

START_TEST(a_backstress_in_another_unit_is_warned_of)
{
    scratch_write("m.yaml",
                  "elastic: {E: 2e11, nu: 0.3}\nyield_stress: 3e8\ndistortion: {C: 12000, "
                  "gamma: 100, keys: [{alpha: 1, flatness: 0.5}]}\n");
    ASSERT_CONTAINS(OVOID("check", "m.yaml").messages, "ovoid: warning: m.yaml: the backstresses");
    scratch_write(
        "m.yaml",
        "elastic: {E: 2e11, nu: 0.3}\nyield_stress: 3e8\nkinematic: [{C: 2e10, gamma: 100}]\n"
        "distortion: {C: 12000, gamma: 100, keys: [{alpha: 1, flatness: 0.5}]}\n");
    ASSERT_CONTAINS(OVOID("card", "m.yaml").messages, "warning: m.yaml: the distorting backstress");
    scratch_write("m.yaml", ELASTIC "yield_stress: 300\nkinematic: [{C: 2e10, gamma: 100}]\n");
    ASSERT_CONTAINS(OVOID("card", "m.yaml").messages, "warning: m.yaml: the backstresses reach");
}
END_TEST

static double pulled_stress(const OvoidConstants *constants, Conditions conditions)
{
    Specimen *specimen = malloc(sizeof *specimen);
    OvoidConstants first_order = *constants; /* which is exact with anisotropy too */
    first_order.order = 1;
    specimen_make(specimen, &first_order);
    HostPoint point = specimen_point(specimen, 5);
    double strain = constants->yield_stress / constants->young;
    point.temp = conditions.temperature;
    point.dtime = strain / conditions.rate;
    for (int step = 0; step < 30; step++)
        ck_assert(host_step(&point, &strain));
    free(specimen);
    return point.stress[0];
}

START_TEST(any_metal_keeps_its_tension_under_any_source)
{
    static Specimen metal, source;
    static Likeness likeness;
    Random random = {7};
    for (int i = 0; i < 200; i++) {
        specimen_draw(&metal, &random);
        specimen_add_features(&metal, &random);
        specimen_draw(&source, &random);
        if (i % 4 == 0)
            specimen_add_features(&source, &random);
        Error error;
        ck_assert_msg(likeness_make(&likeness, &metal.constants, &source.constants, &error) ==
                          STATUS_OK,
                      "material %d: %s", i, error.message);
        if (ovoid_props_encode(&likeness.constants, NULL, 0) > SPECIMEN_PROPS)
            continue;
        Conditions conditions = {.rate = random_log_between(&random, 1e-5, 1e3),
                                 .temperature = random_between(&random, -100, 800)};
        double expected = pulled_stress(&metal.constants, conditions);
        ck_assert_msg(fabs(pulled_stress(&likeness.constants, conditions) - expected) <
                          1e-7 * (expected + metal.constants.yield_stress),
                      "material %d", i);
    }
}
END_TEST

START_TEST(a_source_in_another_unit_is_not_warned_of)
{
    scratch_write(
        "pascal.yaml",
        "elastic: {E: 7e10, nu: 0.3}\nyield_stress: 2e8\nkinematic: [{C: 5e9, gamma: 50}]\n");
    static const char *const metals[] = {"elastic: {E: 1e7, nu: 0.3}\nyield_stress: 3e4\n",
                                         "elastic: {E: 70, nu: 0.3}\nyield_stress: 0.2\n",
                                         ELASTIC "yield_stress: 300\n"};
    for (int i = 0; i < COUNT(metals); i++) {
        made_like(metals[i], "pascal.yaml");
        ck_assert_int_eq(strstr(outcome.messages, "warning") != NULL, i == 2);
    }
}
END_TEST

START_TEST(a_scale_follows_the_temperature_only_if_the_flow_stress_does)
{
    made_like(
        "elastic: {E: {temperature: [20, 600], value: [2e5, 1e5]}, nu: 0.3}\nyield_stress: 300\n",
        "sheet-steel");
    ck_assert_ptr_null(strstr(outcome.messages, "follows the temperature"));
    made_like(ELASTIC "yield_stress: {temperature: [20, 600], value: [300, 100]}\n", "sheet-steel");
    ASSERT_CONTAINS(outcome.messages, "follows the temperature");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_c_is_scaled_by_the_flow_stresses_in_any_unit, 0, 2);
    tcase_add_test(tests, they_shrink_to_half_of_a_level_curve_at_every_temperature);
    tcase_add_test(tests, combined_hardening_gains_only_the_distortion);
    tcase_add_test(tests, a_modulus_far_from_steels_is_warned_of);
    tcase_add_test(tests, a_source_that_gives_nothing_is_refused);
    tcase_add_test(tests, every_command_takes_it);
    tcase_add_test(tests, a_backstress_in_another_unit_is_warned_of);
    tcase_add_test(tests, any_metal_keeps_its_tension_under_any_source);
    tcase_add_test(tests, a_source_in_another_unit_is_not_warned_of);
    tcase_add_test(tests, a_scale_follows_the_temperature_only_if_the_flow_stress_does);
}
