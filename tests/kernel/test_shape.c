/* The closed form against quadrature and the paper's properties, and the tables against it. */
#include "kernel/oracle.h"
#include "kernel/shape/cells.h"
#include "support/specimen.h"
#include "support/suite.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    RANDOM_MATERIALS = 60
};

static void draw_distorting(Specimen *specimen, Random *random)
{
    do
        specimen_draw(specimen, random);
    while (!specimen->constants.key_count);
}

static const char *const table_names[] = {"steel", "aluminium"};

START_TEST(matches_the_quadrature_tables)
{
    Specimen specimen;
    specimen_read(&specimen, table_names[_i]);
    char name[4096], line[256];
    snprintf(name, sizeof name, "%s/tests/cases/%s_shape.csv", SOURCE_DIR, table_names[_i]);
    FILE *file = fopen(name, "r");
    ck_assert(file && fgets(line, sizeof line, file));
    int rows = 0;
    for (; fgets(line, sizeof line, file); rows++) {
        double alpha, theta, normal, radius;
        ck_assert_int_eq(sscanf(line, "%lf,%lf,%lf,%lf", &alpha, &theta, &normal, &radius), 4);
        OvoidShape shape = ovoid_constants_shape(&specimen.constants, theta, alpha);
        ck_assert_double_eq_tol(shape.normal, normal, 1e-10);
        ck_assert_double_eq_tol(shape.radius, radius, 1e-10);
        ck_assert_ldouble_eq_tol(oracle_radius(&specimen.constants, theta, alpha), radius, 1e-10);
    }
    fclose(file);
    ck_assert_int_eq(rows, 63);
}
END_TEST

/* (i) to (v). The chords are tested as geometry, from the radius alone. */
static void assert_convex_and_smooth(const OvoidConstants *constants, double alpha)
{
    const double step = 0.5, hair = 1e-9;
    ck_assert_double_eq(ovoid_constants_shape(constants, 0, alpha).radius, 1);
    for (int i = 0; i <= 360; i++) {
        double theta = i * step, r[3];
        for (int k = 0; k < 3; k++)
            r[k] = ovoid_constants_shape(constants, theta + (k - 1) * step, alpha).radius;
        ck_assert_double_gt(r[1], 0);
        double chord = 2 * cos(step * OVOID_DEGREE) / (1 / r[0] + 1 / r[2]);
        ck_assert_double_ge(r[1], chord * (1 - 1e-12));
        ck_assert_double_eq_tol(ovoid_constants_shape(constants, theta - hair, alpha).normal,
                                ovoid_constants_shape(constants, theta + hair, alpha).normal, 1e-3);
    }
    for (int end = 0; end <= 180; end += 180) {
        const double near = 1e-7;
        double change = ovoid_constants_shape(constants, fabs(end - near), alpha).radius /
                        ovoid_constants_shape(constants, end, alpha).radius;
        ck_assert_double_eq_tol((change - 1) / (near * OVOID_DEGREE), 0, 1e-4);
    }
}

START_TEST(random_keys_have_the_papers_properties)
{
    Random random = {_i};
    Specimen specimen;
    draw_distorting(&specimen, &random);
    const OvoidConstants *constants = &specimen.constants;
    assert_convex_and_smooth(constants, random_unit(&random));
    assert_convex_and_smooth(constants, 1);

    /* (vi): at its alpha the surface is the key, whatever the other keys are. */
    for (int i = 0; i < constants->key_count; i++) {
        OvoidConstants alone = {.key_count = 1, .key = {constants->key[i]}};
        alone.key[0].alpha = 1;
        for (int j = 0; j < alone.key[0].count; j++) {
            double theta = ovoid_key_theta(alone.key, j);
            OvoidShape shape = ovoid_constants_shape(constants, theta, constants->key[i].alpha);
            ck_assert_double_eq_tol(shape.normal, alone.key[0].normal[j], 1e-9);
            ck_assert_ldouble_eq_tol(shape.radius / oracle_radius(&alone, theta, 1), 1, 1e-10);
        }
    }
}
END_TEST

START_TEST(derivatives_match_differences)
{
    Random random = {_i};
    Specimen specimen;
    draw_distorting(&specimen, &random);
    const OvoidConstants *c = &specimen.constants;
    const long double h = 1e-6L;
    double theta = random_between(&random, 0, 180), alpha = random_unit(&random);
    OvoidShape shape = ovoid_constants_shape(c, theta, alpha);
    long double by_theta = oracle_normal(c, theta + h, alpha) - oracle_normal(c, theta - h, alpha);
    long double by_alpha = oracle_normal(c, theta, alpha + h) - oracle_normal(c, theta, alpha - h);
    long double ratio = oracle_radius(c, theta, alpha + h) / oracle_radius(c, theta, alpha - h);
    ck_assert_ldouble_eq_tol(shape.normal_theta, by_theta / (2 * h), 1e-7);
    ck_assert_ldouble_eq_tol(shape.normal_alpha, by_alpha / (2 * h), 1e-7);
    ck_assert_ldouble_eq_tol(shape.log_radius_alpha, logl(ratio) / (2 * h), 1e-6);
}
END_TEST

/* From 30 to 90 degrees the lag is 20 degrees plus a slope k, so ln K grows by nearly tan(20). */
START_TEST(k_at_and_near_zero_does_not_cancel)
{
    static const double slopes[] = {0, 1e-15, -1e-12, 1e-9, -1e-7};
    double k = slopes[_i], width = 60 * OVOID_DEGREE, lag = 20 * OVOID_DEGREE;
    const double theta[] = {0, 30, 90, 180}, normal[] = {0, 10, 70 - 60 * k, 180};
    OvoidConstants constants = {.key_count = 1, .key = {{1, 4, theta, normal}}};
    double growth = log(ovoid_constants_shape(&constants, 90, 1).radius /
                        ovoid_constants_shape(&constants, 30, 1).radius);
    ck_assert_double_eq_tol(growth, width * tan(lag + k * width / 2), 1e-14);

    /* As alpha vanishes, d ln K/d alpha tends to the area under the key's lag. */
    OvoidShape start = ovoid_constants_shape(&constants, 30, fabs(k) * 1e-3);
    ck_assert_double_eq_tol(start.log_radius_alpha, 30 * OVOID_DEGREE * lag / 2, 1e-14);
}
END_TEST

START_TEST(radius_is_even_and_normal_is_odd)
{
    Specimen specimen;
    specimen_read(&specimen, "aluminium");
    OvoidShape upper = ovoid_constants_shape(&specimen.constants, 70, 0.8);
    OvoidShape lower = ovoid_constants_shape(&specimen.constants, -70, 0.8);
    OvoidShape round = ovoid_constants_shape(&specimen.constants, 290, 0.8);
    ck_assert_double_eq(lower.radius, upper.radius);
    ck_assert_double_eq(lower.normal, -upper.normal);
    ck_assert_double_eq_tol(round.normal, 360 - upper.normal, 1e-12);
}
END_TEST

START_TEST(table_matches_the_papers_formula)
{
    Random random = {_i};
    Specimen specimen;
    draw_distorting(&specimen, &random);
    const OvoidConstants *constants = &specimen.constants;
    void *memory = malloc(ovoid_cells_size(constants));
    Band *bands = ovoid_cells_build(constants, memory);
    for (int i = 0; i < 400; i++) {
        double theta = i < 2 ? 180 * i : random_between(&random, 0, 180);
        double alpha = i % 50 ? random_unit(&random) : 1;
        Angle angle = {cos(theta * OVOID_DEGREE), sin(theta * OVOID_DEGREE)};
        ShapePoint point = shape_at(constants, bands, angle, alpha);
        ck_assert_ldouble_eq_tol(point.radius / oracle_radius(constants, theta, alpha), 1, 1e-11);
        ck_assert_ldouble_eq_tol(theta - point.lag.x / OVOID_DEGREE,
                                 oracle_normal(constants, theta, alpha), 1e-8);
        double rate = ovoid_constants_shape(constants, theta, alpha).log_radius_alpha;
        ck_assert_double_eq_tol(point.log_radius_alpha, rate, 1e-7 * (1 + fabs(rate)));
    }
    free(memory);
}
END_TEST

START_TEST(nodes_a_rounding_error_apart_do_no_harm)
{
    for (int degrees = 1; degrees < 180; degrees++) {
        double node = degrees + 0.1, normal[] = {0, node + 0.5 * sin(node * OVOID_DEGREE), 180};
        const double lower[] = {0, node, 180}, upper[] = {0, nextafter(node, 180), 180};
        OvoidConstants constants = {.key_count = 2,
                                    .key = {{0.5, 3, lower, normal}, {1, 3, upper, normal}}};
        void *memory = malloc(ovoid_cells_size(&constants));
        Band *bands = ovoid_cells_build(&constants, memory);
        long double radius = oracle_radius(&constants, node, 0.7);
        for (int i = -8; i <= 8; i++) {
            double theta = node * OVOID_DEGREE + i * 1e-16;
            ShapePoint point = shape_at(&constants, bands, (Angle){cos(theta), sin(theta)}, 0.7);
            ck_assert_ldouble_eq_tol(point.radius, radius, 1e-11);
        }
        free(memory);
    }
}
END_TEST

START_TEST(series_match_libm)
{
    for (int i = -1500; i <= 1500; i += 2) {
        double x = (i + 0.5) / 1000, fraction = x / 1.6;
        ck_assert_ldouble_eq_tol(exp_quotient(x), expm1l(x) / x, 1e-15);
        ck_assert_ldouble_eq_tol(angle_of(x).cosine, cosl(x), 1e-15);
        ck_assert_ldouble_eq_tol(angle_of(x).sine, sinl(x), 1e-15);
        ck_assert_ldouble_eq_tol((x + x * x * x * tan_remainder(x)) / tanl(x), 1, 1e-15);
        ck_assert_ldouble_eq_tol(
            (fraction + pow(fraction, 3) * atanh_remainder(fraction)) / atanhl(fraction), 1, 1e-15);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, matches_the_quadrature_tables, 0, COUNT(table_names));
    tcase_add_loop_test(tests, random_keys_have_the_papers_properties, 0, RANDOM_MATERIALS);
    tcase_add_loop_test(tests, derivatives_match_differences, 0, RANDOM_MATERIALS);
    tcase_add_loop_test(tests, k_at_and_near_zero_does_not_cancel, 0, 5);
    tcase_add_test(tests, radius_is_even_and_normal_is_odd);
    tcase_add_loop_test(tests, table_matches_the_papers_formula, 0, RANDOM_MATERIALS);
    tcase_add_test(tests, nodes_a_rounding_error_apart_do_no_harm);
    tcase_add_test(tests, series_match_libm);
}
