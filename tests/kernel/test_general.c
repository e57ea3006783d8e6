/* The general return map: against the fast one, its own sure path, differences, and rotation. */
#include "kernel/step/ladder.h"
#include "support/specimen.h"
#include "support/suite.h"

static const char *const plain[] = {"steel", "chaboche", "tabular"};
static const char *const featured[] = {"sheet", "hot", "viscous", "creeping"};

/* The step that the UMAT would take from `host`, by the general map whatever the material. */
static HostPoint step_generally(const Specimen *specimen, HostPoint host, const double *strain,
                                Method method)
{
    static Model model;
    ovoid_model_prepare(&model, &specimen->constants);
    Load load = {.duration = host.dtime,
                 .old_temperature = host.temp,
                 .temperature = host.temp + host.dtemp,
                 .first = method};
    double stress[6] = {0}, tangent[36];
    for (int i = 0; i < host.ntens; i++) {
        stress[host_component(&host, i)] = host.stress[i];
        load.strain[host_component(&host, i)] = strain[i];
    }
    Point point;
    Results results = {.tangent = tangent};
    point_read(&model, stress, host.state, &point);
    ck_assert(ovoid_ladder_climb(&model, ovoid_layout_find(host.ndi, host.nshr), &load, &point,
                                 &results));
    deviator_to_stress(point.stress, point.mean_stress, stress);
    host.state[OVOID_STATE_P] = point.p;
    for (int j = 0; j < host.ntens; j++) {
        host.stress[j] = stress[host_component(&host, j)];
        for (int i = 0; i < host.ntens; i++)
            host.tangent[i + host.ntens * j] =
                tangent[host_component(&host, i) + 6 * host_component(&host, j)];
    }
    return host;
}

static void assert_same_step(const Specimen *specimen, const HostPoint *a, const HostPoint *b)
{
    const OvoidConstants *constants = &specimen->constants;
    for (int i = 0; i < a->ntens; i++)
        ck_assert_double_eq_tol(a->stress[i], b->stress[i], 1e-8 * constants->yield_stress);
    ck_assert_double_eq_tol(a->state[OVOID_STATE_P], b->state[OVOID_STATE_P], 1e-10);
    for (int i = 0; i < a->ntens * a->ntens; i++)
        ck_assert_double_eq_tol(a->tangent[i], b->tangent[i], 2e-6 * constants->young);
}

static void compare_on_a_walk(const char *name, int seed, Method method)
{
    Specimen specimen;
    specimen_read(&specimen, name);
    HostPoint host = specimen_point(&specimen, seed % 6);
    Random random = {seed};
    double strain[6] = {0};
    for (int step = 0; step < (method == METHOD_BRACKET ? 40 : 200); step++) {
        specimen_draw_step(&specimen, &host, &random, 1e-3, 100, strain);
        specimen_draw_conditions(&specimen, &host, &random, strain);
        HostPoint general = step_generally(&specimen, host, strain, method);
        ck_assert(host_step(&host, strain));
        assert_same_step(&specimen, &host, &general);
        host.temp += host.dtemp;
    }
    ck_assert_double_gt(host.state[OVOID_STATE_P], 0.005);
}

START_TEST(it_is_a_second_opinion_on_the_fast_map)
{
    compare_on_a_walk(_i < 6 * COUNT(plain) ? plain[_i / 6] : featured[_i / 6 - COUNT(plain) + 1],
                      _i, METHOD_GENERAL);
}
END_TEST

/* In a shell the thickness strain follows the flow, and may turn a ray that loads into one that
 * does not. That takes a step from near pure shear, and very nearly along the surface. */
START_TEST(a_shell_agrees_for_steps_along_its_surface)
{
    Specimen specimen;
    specimen_read(&specimen, "hot");
    HostPoint start = specimen_point(&specimen, 2);
    start.temp = 100;
    ck_assert(host_step(&start, (double[]){-2e-4, -2e-4, 0.005}));
    start.dtemp = 20;
    for (int i = 0; i < 2000; i++) {
        double strain[3] = {6e-4, 6e-4, 2e-7 * i};
        HostPoint general = step_generally(&specimen, start, strain, METHOD_GENERAL), host = start;
        ck_assert(host_step(&host, strain));
        assert_same_step(&specimen, &host, &general);
    }
}
END_TEST

START_TEST(its_sure_path_finds_newtons_root)
{
    compare_on_a_walk(featured[_i / 6], _i, METHOD_BRACKET);
}
END_TEST

static void add_neutral_feature(OvoidConstants *constants, int which)
{
    static const double grid[] = {-200, 1000}, young[] = {200000, 200000}, c[] = {40000, 40000};
    static const double table[] = {250, 0, 250, 0.01, 250, 0.5}, ratio[] = {1, 0, 1, 10};
    const OvoidRate rates[] = {{.law = OVOID_RATE_JOHNSON_COOK, .c = 0, .reference = 1},
                               {.law = OVOID_RATE_NORTON, .k = 0, .n = 5},
                               {.law = OVOID_RATE_RATIO, .ratio = {2, 0, 0, ratio}}};
    for (int i = 0; which == 0 && i < 6; i++)
        constants->ratios[i] = 1;
    if (which == 1)
        constants->yield_table = (OvoidTable){3, 0, 0, table};
    if (which == 2)
        constants->power[constants->power_count++] = (OvoidPowerTerm){0, 0.3, 0};
    if (which == 3) {
        constants->curve[constants->curve_count++] = (OvoidCurve){OVOID_YOUNG, 0, 2, grid, young};
        constants->curve[constants->curve_count++] =
            (OvoidCurve){OVOID_DISTORTION_C, 0, 2, grid, c};
    }
    if (which == 4)
        constants->melting = (OvoidMelting){1000, 1500, 1};
    constants->drop = which == 5 ? 0.2 : 0;
    constants->anneals = which == 6;
    constants->anneal_temperature = 1000;
    constants->heat_fraction = which == 7 ? 0.9 : 0;
    if (which >= 8)
        constants->rate = rates[which - 8];
}

START_TEST(a_neutral_feature_changes_nothing)
{
    Specimen steel, neutral;
    specimen_read(&steel, "steel");
    OvoidConstants constants = steel.constants;
    add_neutral_feature(&constants, _i / 6);
    specimen_make(&neutral, &constants);
    ck_assert_int_gt(neutral.count, steel.count);
    HostPoint old = specimen_point(&steel, _i % 6), point = specimen_point(&neutral, _i % 6);
    Random random = {_i};
    double strain[6] = {0};
    for (int step = 0; step < 40; step++) {
        specimen_draw_step(&steel, &old, &random, 0.05, 20, strain);
        point.dtemp = 10;
        ck_assert(host_step(&old, strain) && host_step(&point, strain));
        assert_same_step(&steel, &old, &point);
        point.temp += point.dtemp;
    }
}
END_TEST

/* R T R' of six components, where `shear` is 2 for engineering shear. */
static void turn(const double r[9], double shear, double v[6])
{
    static const int at[3][3] = {{0, 3, 4}, {3, 1, 5}, {4, 5, 2}};
    double turned[6] = {0};
    for (int i = 0; i < 3; i++)
        for (int j = i; j < 3; j++)
            for (int k = 0; k < 9; k++)
                turned[at[i][j]] += r[i + 3 * (k / 3)] * r[j + 3 * (k % 3)] * v[at[k / 3][k % 3]] *
                                    (k / 3 == k % 3 ? 1 : 1 / shear) * (i == j ? 1 : shear);
    memcpy(v, turned, sizeof turned);
}

/* One point turns by the same DROT in every step, and is given the other's strains in its axes. */
START_TEST(hills_axes_follow_a_rigid_rotation)
{
    const double general[9] = {0.36, -0.8, 0.48, 0.48, 0.6, 0.64, -0.8, 0, 0.6};
    const double planar[9] = {0.8, 0.6, 0, -0.6, 0.8, 0, 0, 0, 1};
    Specimen specimen;
    specimen_read(&specimen, "creeping");
    HostPoint still = specimen_point(&specimen, _i), turning = still;
    memcpy(turning.drot, _i ? planar : general, sizeof turning.drot);
    Random random = {_i};
    double strain[6] = {0};
    for (int step = 1; step <= 12; step++) {
        specimen_draw_step(&specimen, &still, &random, 1, 10, strain);
        ck_assert(host_step(&still, strain));
        double moved[6] = {0}, expected[6] = {0}, stress[6] = {0};
        for (int i = 0; i < still.ntens; i++) {
            moved[host_component(&still, i)] = strain[i];
            expected[host_component(&still, i)] = still.stress[i];
            stress[host_component(&still, i)] = turning.stress[i];
        }
        turn(turning.drot, 1, stress);
        for (int k = 0; k < step; k++) {
            turn(turning.drot, 2, moved);
            turn(turning.drot, 1, expected);
        }
        for (int i = 0; i < still.ntens; i++) {
            moved[i] = moved[host_component(&still, i)];
            turning.stress[i] = stress[host_component(&still, i)];
        }
        ck_assert(host_step(&turning, moved));
        for (int i = 0; i < still.ntens; i++)
            ck_assert_double_eq_tol(turning.stress[i], expected[host_component(&still, i)], 1e-7);
    }
    ck_assert_double_gt(turning.state[OVOID_STATE_P], 0.005);
}
END_TEST

/* Axes and a backstress that lean out of a shell's plane make it shear across that plane. */
START_TEST(a_layout_is_a_solid_with_free_components)
{
    Specimen specimen;
    specimen_read(&specimen, "creeping");
    /* A viscous step that only just misses the surface may fall back to first order. */
    specimen.constants.rate.k = 0;
    specimen.constants.curve_count = 1;
    specimen_make(&specimen, &specimen.constants);
    HostPoint solid = specimen_point(&specimen, 0), part = specimen_point(&specimen, 2 + _i % 4);
    const double leaning[2][6] = {{0.8, 0.2, -0.4, 0.4}, {30, -50, 20, 25, -15, 10}};
    int at = _i < 4 ? ovoid_state_axes(&specimen.constants) : OVOID_STATE_BACKSTRESS;
    memcpy(solid.state + at, leaning[_i / 4], (_i < 4 ? 4 : 6) * sizeof(double));
    memcpy(part.state, solid.state, sizeof part.state);
    Random random = {_i};
    double strain[6] = {0}, full[6];
    for (int step = 0; step < 40; step++) {
        specimen_draw_step(&specimen, &part, &random, 0.1, 5, strain);
        solid.dtemp = 10;
        solid.temp = 400 + 10 * step;
        OvoidIncrement increment = {part.ndi,
                                    part.nshr,
                                    strain,
                                    NULL,
                                    part.stress,
                                    part.state,
                                    part.nstatv,
                                    .full_strain = full,
                                    .duration = 1,
                                    .temperature = solid.temp,
                                    .temperature_change = 10};
        ck_assert_int_eq(ovoid_update(part.props, part.nprops, &increment, NULL), OVOID_OK);
        ck_assert(host_step(&solid, full));
        double expected[6] = {0};
        for (int i = 0; i < part.ntens; i++)
            expected[host_component(&part, i)] = part.stress[i];
        for (int i = 0; i < 6; i++)
            ck_assert_double_eq_tol(solid.stress[i], expected[i], 1e-6);
    }
}
END_TEST

/* Splitting halves the time and the change of temperature too, and sums the free strains. */
START_TEST(a_split_step_is_two_halves)
{
    static Model model;
    Specimen specimen;
    specimen_read(&specimen, "creeping");
    specimen.constants.heat_fraction = 1;
    specimen_make(&specimen, &specimen.constants);
    ovoid_model_prepare(&model, &specimen.constants);
    HostPoint host = specimen_point(&specimen, 2);
    Load load = {{0.004, -0.001, 0, 0.003}, 8, 500, 700, NULL, METHOD_SPLIT};
    Point point;
    double tangent[36], stress[6] = {0};
    Results results = {.tangent = tangent};
    point_read(&model, stress, host.state, &point);
    ck_assert(ovoid_ladder_climb(&model, ovoid_layout_find(2, 1), &load, &point, &results));

    double end[3], thickness = 0, heat = 0, h = 1e-3;
    for (int run = 0; run < 3; run++) {
        HostPoint half = host;
        double change = 100 + (run - 1) * h / 2, full[6];
        for (int part = 0; part < 2; part++) {
            OvoidThermal thermal;
            OvoidIncrement increment = {2,
                                        1,
                                        (double[]){0.002, -0.0005, 0.0015},
                                        NULL,
                                        half.stress,
                                        half.state,
                                        half.nstatv,
                                        .full_strain = full,
                                        .duration = 4,
                                        500 + part * change,
                                        change,
                                        &thermal};
            ck_assert_int_eq(ovoid_update(host.props, host.nprops, &increment, NULL), OVOID_OK);
            thickness += run == 1 ? full[2] : 0;
            heat += run == 1 ? 4 * thermal.heat : 0;
        }
        end[run] = half.stress[0];
    }
    deviator_to_stress(point.stress, point.mean_stress, stress);
    ck_assert_double_eq_tol(stress[0], end[1], 1e-7);
    ck_assert_double_eq_tol(load.strain[2], thickness, 1e-12);
    ck_assert_double_eq_tol(results.dissipated, heat, 1e-9);
    ck_assert_double_eq_tol(results.dstress_dt[0], (end[2] - end[0]) / (2 * h), 1e-5);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_is_a_second_opinion_on_the_fast_map, 0,
                        6 * (COUNT(plain) + COUNT(featured) - 1));
    tcase_add_test(tests, a_shell_agrees_for_steps_along_its_surface);
    tcase_add_loop_test(tests, its_sure_path_finds_newtons_root, 0, 6 * COUNT(featured));
    tcase_add_loop_test(tests, a_neutral_feature_changes_nothing, 0, 6 * 11);
    tcase_add_loop_test(tests, hills_axes_follow_a_rigid_rotation, 0, 3);
    tcase_add_loop_test(tests, a_layout_is_a_solid_with_free_components, 0, 8);
    tcase_add_test(tests, a_split_step_is_two_halves);
}
