/* ovoid probe, against surfaces that are known in closed form or from the shape tables. */
#include "numbers.h"
#include "support/command.h"
#include "support/suite.h"

#include <math.h>
#include <stdio.h>

#define ELASTIC "elastic: {E: 200000, nu: 0.3}\nyield_stress: 100\n"

/* Tension to 400 moves this surface to 300, clear of the origin. */
#define PRAGER ELASTIC "kinematic: [{C: 10000, gamma: 0}]\n"

static Numbers probe(const char *material, const char *path, const char *plane, const char *offset)
{
    scratch_write("material.yaml", material);
    scratch_write("path.csv", path);
    Outcome outcome = OVOID("probe", "material.yaml", "path.csv", "--plane", plane, "--offset",
                            offset, "--points", "36");
    ASSERT_STATUS(outcome, 0);
    return numbers_parse(outcome.output);
}

/* Every point is on the circle, and they go round it once. */
static void assert_circle(const Numbers *points, int first, double centre, double radius,
                          double tolerance)
{
    for (int i = 0; i < 36; i++) {
        double angle = i * M_PI / 18;
        ck_assert_double_eq_tol(numbers_at(points, first + i, "s11"), centre + radius * cos(angle),
                                tolerance);
        ck_assert_double_eq_tol(numbers_at(points, first + i, "s12"), radius * sin(angle) / sqrt(3),
                                tolerance);
    }
}

START_TEST(each_row_gives_a_whole_surface_even_clear_of_the_origin)
{
    Numbers points = probe(PRAGER, "s11\n50\n400\n", "s11,s12", "0");
    ck_assert_int_eq(strncmp(points.header, "stage,alpha,s11,s12\n", 20), 0);
    ck_assert_int_eq(points.rows, 72);
    ck_assert_double_eq(numbers_at(&points, 35, "stage"), 1);
    ck_assert_double_eq(numbers_at(&points, 36, "stage"), 2);
    assert_circle(&points, 0, 0, 100, 1e-8);
    assert_circle(&points, 36, 300, 100, 1e-7);
    numbers_free(&points);
}
END_TEST

START_TEST(the_biaxial_plane_holds_the_ellipse)
{
    Numbers points = probe(PRAGER, "s11,s22\n0,400\n", "s11,s22", _i ? "1e-3" : "0");
    double radius = _i ? 110 : 100, highest = 0;
    ck_assert_int_eq(points.rows, 36);
    for (int i = 0; i < points.rows; i++) {
        double x = numbers_at(&points, i, "s11"), y = numbers_at(&points, i, "s22") - 300;
        ck_assert_double_eq_tol(sqrt(x * x - x * y + y * y), radius, 1e-6);
        highest = fmax(highest, y);
    }
    ck_assert_double_eq_tol(highest, radius * 2 / sqrt(3), 1e-6);
    numbers_free(&points);
}
END_TEST

/* A centre at s22 = 100 lies at s11 = -50, and 50 root 3 off the plane. At 200 it is clear. */
START_TEST(a_centre_off_the_plane_gives_a_smaller_section_or_none)
{
    Numbers points = probe(PRAGER, "s22\n200\n300\n", "s11,s12", "0");
    ck_assert_int_eq(points.rows, 36);
    assert_circle(&points, 0, -50, 50, 1e-5);
    numbers_free(&points);
    ASSERT_CONTAINS(OVOID("probe", "material.yaml", "path.csv").messages, "first after row 2");

    scratch_write("path.csv", "s22\n300\n");
    ASSERT_STATUS(OVOID("probe", "material.yaml", "path.csv"), 1);
}
END_TEST

/* After shear the plane s11,s22 cuts the egg across its axis. The UMAT has to yield just beyond
 * each point, and not just before it. */
START_TEST(a_distorted_surface_is_cut_across_its_axis)
{
    Numbers points = probe(scratch_read(CASES "steel.yaml", NULL), "g12\n0.02\n", "s11,s22", "0");
    ck_assert_int_eq(points.rows, 36);
    char path[256];
    for (int i = 0; i < points.rows; i += 5) {
        double x = numbers_at(&points, i, "s11"), y = numbers_at(&points, i, "s22"), p[3];
        for (int j = 0; j < 3; j++) {
            double scale = j == 0 ? 0 : j == 1 ? 0.999 : 1.001;
            snprintf(path, sizeof path, "g12,s11,s22\n0.02,,\n,%.12g,%.12g\n", scale * x,
                     scale * y);
            scratch_write("to.csv", path);
            p[j] = last_number(OVOID("run", "material.yaml", "to.csv", "--steps", "1").output, "p");
        }
        ck_assert_double_eq(p[1], p[0]);
        ck_assert_double_gt(p[2], p[0]);
    }
    numbers_free(&points);
}
END_TEST

/* Saturated at 710, with the centre at 360 and the size 350. */
START_TEST(the_saturated_surface_matches_the_shape_table)
{
    scratch_write("path.csv", "e11\n5\n");
    Outcome outcome = OVOID("probe", CASES "steel.yaml", "path.csv", "--points", "360");
    ASSERT_STATUS(outcome, 0);
    Numbers points = numbers_parse(outcome.output);
    Numbers shape = numbers_parse(scratch_read(CASES "steel_shape.csv", NULL));
    int compared = 0;
    for (int i = 0; i < shape.rows; i++) {
        double theta = numbers_at(&shape, i, "theta");
        if (numbers_at(&shape, i, "alpha") != 1 || theta != floor(theta))
            continue;
        double x = numbers_at(&points, (int)theta, "s11") - 360;
        double y = numbers_at(&points, (int)theta, "s12") * sqrt(3);
        ck_assert_double_eq_tol(hypot(x, y), 350 * numbers_at(&shape, i, "radius"), 1e-6);
        compared++;
    }
    ck_assert_int_ge(compared, 8);
    ck_assert_double_eq_tol(numbers_at(&points, 0, "alpha"), 1, 1e-10);
    numbers_free(&points);
    numbers_free(&shape);
}
END_TEST

START_TEST(an_offset_adds_the_hardening_over_it)
{
    static const struct {
        const char *material, *offset;
        double radius, tolerance;
    } cases[] = {
        {PRAGER, "0.002", 120, 1e-6},
        {ELASTIC "isotropic: [{Q: 50, b: 500}]\n", "0.002", 100 + 50 * (1 - 1 / M_E), 1e-6},
        {ELASTIC, "0.002", 100, 1e-3}, /* flows without limit */
        {ELASTIC "isotropic: [{Q: -50, b: 500}, {H: 1000}]\n", "0.002", 100, 1e-3}, /* jumps past */
    };
    Numbers points = probe(cases[_i].material, "s11\n50\n", "s11,s12", cases[_i].offset);
    assert_circle(&points, 0, 0, cases[_i].radius, cases[_i].tolerance);
    numbers_free(&points);
}
END_TEST

START_TEST(a_small_offset_nears_the_exact_surface_and_leaves_the_path_alone)
{
    const char *steel = scratch_read(CASES "steel.yaml", NULL),
               *path = "e11,g12\n0.01,0\n0.01,0.01\n";
    Numbers exact = probe(steel, path, "s11,s12", "0"),
            offset = probe(steel, path, "s11,s12", "1e-7");
    ck_assert_int_eq(offset.rows, exact.rows);
    for (int i = 0; i < exact.rows; i++) {
        ck_assert_double_eq(numbers_at(&offset, i, "alpha"), numbers_at(&exact, i, "alpha"));
        double gap = hypot(numbers_at(&offset, i, "s11") - numbers_at(&exact, i, "s11"),
                           numbers_at(&offset, i, "s12") - numbers_at(&exact, i, "s12"));
        ck_assert_double_gt(gap, 1e-5);
        ck_assert_double_lt(gap, 0.05);
    }
    numbers_free(&exact);
    numbers_free(&offset);
}
END_TEST

START_TEST(a_bad_option_is_refused)
{
    static const char *const words[][2] = {{"--plane", "s11"},     {"--plane", "s11,s11"},
                                           {"--plane", "e11,s12"}, {"--plane", "s11,s12,s22"},
                                           {"--points", "2"},      {"--offset", "-1"},
                                           {"--offset", "2"}};
    Outcome outcome = OVOID("probe", CASES "steel.yaml", "absent.csv", words[_i][0], words[_i][1]);
    ASSERT_STATUS(outcome, 2);
    ASSERT_CONTAINS(outcome.messages, words[_i][0]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_row_gives_a_whole_surface_even_clear_of_the_origin);
    tcase_add_loop_test(tests, the_biaxial_plane_holds_the_ellipse, 0, 2);
    tcase_add_test(tests, a_centre_off_the_plane_gives_a_smaller_section_or_none);
    tcase_add_test(tests, a_distorted_surface_is_cut_across_its_axis);
    tcase_add_test(tests, the_saturated_surface_matches_the_shape_table);
    tcase_add_loop_test(tests, an_offset_adds_the_hardening_over_it, 0, 4);
    tcase_add_test(tests, a_small_offset_nears_the_exact_surface_and_leaves_the_path_alone);
    tcase_add_loop_test(tests, a_bad_option_is_refused, 0, 7);
}
