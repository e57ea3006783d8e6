/* The solver's rare paths, and the layouts against one another. */
#include "kernel/oracle.h"
#include "kernel/step/ladder.h"
#include "support/specimen.h"
#include "support/suite.h"

#include <stdlib.h>

static const char *const names[] = {"steel", "chaboche"};

/* The step that the UMAT would take from `host`, by another method and without a table. */
static Point integrate_by(Method method, const Specimen *specimen, const HostPoint *host,
                          const double *increment, double tangent[36])
{
    static Model model;
    ovoid_model_prepare(&model, &specimen->constants);
    double stress[6] = {0};
    Load load = {.first = method};
    for (int i = 0; i < host->ntens; i++) {
        stress[host_component(host, i)] = host->stress[i];
        load.strain[host_component(host, i)] = increment[i];
    }
    Point point;
    point_read(&model, stress, host->state, &point);
    ck_assert(ovoid_ladder_climb(&model, ovoid_layout_find(host->ndi, host->nshr), &load, &point,
                                 &(Results){.tangent = tangent}));
    return point;
}

static void assert_same_stress(const Point *point, const HostPoint *host, double tolerance)
{
    double stress[6];
    deviator_to_stress(point->stress, point->mean_stress, stress);
    for (int i = 0; i < host->ntens; i++)
        ck_assert_double_eq_tol(stress[host_component(host, i)], host->stress[i], tolerance);
}

START_TEST(the_bracket_finds_newtons_root)
{
    Specimen specimen;
    specimen_read(&specimen, names[_i / 6]);
    HostPoint host = specimen_point(&specimen, _i % 6);
    Random random = {_i};
    double strain[6] = {0}, tangent[36];
    for (int step = 0; step < 300; step++) {
        specimen_draw_step(&specimen, &host, &random, 1e-4, 1000, strain);
        Point point = integrate_by(METHOD_BRACKET, &specimen, &host, strain, tangent);
        ck_assert(host_step(&host, strain));
        assert_same_stress(&point, &host, 1e-8 * specimen.constants.yield_stress);
        ck_assert_double_eq_tol(point.p, host.state[OVOID_STATE_P], 1e-11);
    }
}
END_TEST

START_TEST(a_split_step_is_two_halves)
{
    Specimen specimen;
    specimen_read(&specimen, "steel");
    HostPoint host = specimen_point(&specimen, _i);
    ck_assert(host_step(&host, (double[6]){0.004, -0.003, 0.001, 0.002}));
    HostPoint start = host;
    double whole[6] = {-0.002, -0.004, 0.003, 0.006, 0.001}, half[6], tangent[36];
    Point point = integrate_by(METHOD_SPLIT, &specimen, &host, whole, tangent);
    for (int i = 0; i < 6; i++)
        half[i] = whole[i] / 2;
    ck_assert(host_step(&host, half) && host_step(&host, half));
    assert_same_stress(&point, &host, 1e-7);

    /* The tangent is that of both halves together, not the second one's. */
    double moved[2], h = 1e-8;
    for (int side = 0; side < 2; side++) {
        HostPoint again = start;
        half[0] = (whole[0] + (side ? h : -h)) / 2;
        ck_assert(host_step(&again, half) && host_step(&again, half));
        moved[side] = again.stress[0];
    }
    ck_assert_double_eq_tol(tangent[0], (moved[1] - moved[0]) / (2 * h), 1);
}
END_TEST

/* The strains that a layout finds for itself must leave a solid free of stress there too. The odd
 * cases start from a backstress with no symmetry, as an initial condition could. */
START_TEST(a_layout_is_a_solid_with_free_components)
{
    Specimen specimen;
    specimen_read(&specimen, "steel");
    int ndi = host_layouts[_i / 2][0], nshr = host_layouts[_i / 2][1];
    HostPoint solid = specimen_point(&specimen, 0), part = specimen_point(&specimen, _i / 2);
    if (_i % 2 && ndi < 3) {
        const double back[6] = {30, -50, 20, 25, -15, 10};
        memcpy(solid.state + OVOID_STATE_BACKSTRESS, back, sizeof back);
        memcpy(part.state + OVOID_STATE_BACKSTRESS, back, sizeof back);
    }
    Random random = {_i};
    double strain[6] = {0}, full[6];
    for (int step = 0; step < 100; step++) {
        specimen_draw_step(&specimen, &part, &random, 0.01, 5, strain);
        OvoidIncrement increment = {.direct_count = ndi,
                                    .shear_count = nshr,
                                    .strain = strain,
                                    .stress = part.stress,
                                    .state = part.state,
                                    .state_count = part.nstatv,
                                    .full_strain = full};
        ck_assert_int_eq(ovoid_update(part.props, part.nprops, &increment, NULL), OVOID_OK);
        ck_assert(host_step(&solid, full));
        double expected[6] = {0};
        for (int i = 0; i < part.ntens; i++)
            expected[host_component(&part, i)] = part.stress[i];
        for (int i = 0; i < 6; i++)
            ck_assert_double_eq_tol(solid.stress[i], expected[i], 1e-6);
    }
    ck_assert_double_gt(part.state[OVOID_STATE_P], 0.01);
}
END_TEST

/* Steel's keys on finer grids: with a table, with none, and too large to be kept at all. */
START_TEST(any_number_of_keys_and_angles_gives_the_same_stress)
{
    static const int key_counts[] = {2, 2, OVOID_MAX_KEYS}, angle_counts[] = {181, 3601, 721};
    Specimen steel;
    specimen_read(&steel, "steel");
    OvoidConstants fine = steel.constants;
    int angles = angle_counts[_i];
    fine.key_count = key_counts[_i];
    double *normals = malloc(sizeof *normals * fine.key_count * angles);
    for (int i = 0; i < fine.key_count; i++) {
        double *normal = normals + i * angles;
        fine.key[i] = (OvoidKey){(i + 1.0) / fine.key_count, angles, NULL, normal};
        for (int j = 0; j < angles; j++)
            normal[j] = (double)oracle_normal(&steel.constants, ovoid_key_theta(&fine.key[i], j),
                                              fine.key[i].alpha);
    }
    int count = ovoid_props_encode(&fine, NULL, 0);
    double *props = malloc(count * sizeof *props);
    ovoid_props_encode(&fine, props, count);

    HostPoint coarse = specimen_point(&steel, 0), point = host_point(props, count, 3, 3);
    Random random = {_i};
    double strain[6] = {0};
    for (int step = 0; step < 30; step++) {
        specimen_draw_step(&steel, &point, &random, 0.5, 10, strain);
        ck_assert(host_step(&coarse, strain) && host_step(&point, strain));
        for (int i = 0; i < 6; i++)
            ck_assert_double_eq_tol(point.stress[i], coarse.stress[i], 1e-6);
    }
    free(props);
    free(normals);
}
END_TEST

static void make_flat_nose(Specimen *specimen)
{
    const double theta[] = {0, 20, 180}, normal[] = {0, 0, 180};
    OvoidConstants constants = {.young = 2e5, .poisson = 0.3, .yield_stress = 250, .order = 1};
    constants.distortion = (OvoidBackstress){40000, 200};
    constants.key[constants.key_count++] = (OvoidKey){1, 3, theta, normal};
    specimen_make(specimen, &constants);
}

/* Once saturated, a flat nose gives n no stiffness against turning. */
START_TEST(a_flat_nose_takes_a_huge_step)
{
    Specimen specimen;
    make_flat_nose(&specimen);
    HostPoint point = specimen_point(&specimen, 5);
    ck_assert(host_step(&point, (double[]){1}));
    ck_assert_double_eq_tol(point.stress[0], 250 + 200, 1e-8);
}
END_TEST

/* X_d then lies along n, whatever n is, and the plane of the return map has no second axis. */
START_TEST(a_flat_nose_stays_on_its_surface_in_every_layout)
{
    Specimen specimen;
    make_flat_nose(&specimen);
    HostPoint point = specimen_point(&specimen, _i);
    Random random = {_i};
    double strain[6] = {0};
    int accepted = 0;
    for (int step = 0; step < 300; step++) {
        specimen_draw_step(&specimen, &point, &random, 10, 1000, strain);
        accepted += host_step(&point, strain);
        ck_assert_double_le(oracle_ratio(&specimen.constants, &point), 1 + 1e-8);
    }
    ck_assert_int_gt(accepted, 290);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_bracket_finds_newtons_root, 0, 6 * COUNT(names));
    tcase_add_loop_test(tests, a_split_step_is_two_halves, 0, 6);
    tcase_add_loop_test(tests, a_layout_is_a_solid_with_free_components, 2, 12);
    tcase_add_loop_test(tests, any_number_of_keys_and_angles_gives_the_same_stress, 0, 3);
    tcase_add_test(tests, a_flat_nose_takes_a_huge_step);
    tcase_add_loop_test(tests, a_flat_nose_stays_on_its_surface_in_every_layout, 0, 6);
}
