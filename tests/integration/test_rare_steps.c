/* Steps that reach the return map's guards, each of which few others need. */
#include "kernel/oracle.h"
#include "support/specimen.h"
#include "support/suite.h"

#include <math.h>
#include <stdio.h>

static void make_shape(Specimen *specimen, int order, OvoidKey key)
{
    OvoidConstants constants = {.young = 2e5, .poisson = 0.3, .yield_stress = 250, .order = order};
    constants.distortion = (OvoidBackstress){40000, 200};
    constants.key[constants.key_count++] = key;
    specimen_make(specimen, &constants);
}

/* The nose is flat, so n stays along 11 and takes up no shear: s12 = G g12 would be 231. It stops
 * near the edge of the nose, at sqrt(3) s12 = 250 tan 20 = 91, plus the little that X_d has turned.
 * 54.408 is the limit of many small steps. */
START_TEST(a_huge_first_order_step_keeps_a_flat_nose_in_place)
{
    Specimen specimen;
    make_shape(&specimen, 1, (OvoidKey){1, 3, (double[]){0, 20, 180}, (double[]){0, 0, 180}});
    HostPoint point = specimen_point(&specimen, _i % 2);
    ck_assert(host_step(&point, (double[6]){0.02, -0.01, -0.01}));
    int steps = 1 + _i / 2;
    for (int i = 0; i < steps; i++)
        ck_assert(host_step(
            &point, (double[6]){0.24 / steps, -0.12 / steps, -0.12 / steps, 0.003 / steps}));
    ck_assert_double_eq_tol(point.stress[3], 54.408, 0.5);
}

/* The shape has flat ends, and swings round within a plastic strain of 1e-4. In the second step,
 * the blend of n0 and n would make the plastic strain point against xi. */
START_TEST(a_step_whose_blend_of_normals_points_inwards_is_of_first_order)
{
    const double theta[] = {0, 40, 89, 91, 140, 180}, normal[] = {0, 0, 1, 179, 180, 180};
    Specimen specimen;
    make_shape(&specimen, 2, (OvoidKey){1, COUNT(theta), theta, normal});
    OvoidConstants constants = specimen.constants;
    constants.distortion = (OvoidBackstress){1e7, 2e4};
    specimen_make(&specimen, &constants);
    HostPoint point = specimen_point(&specimen, 0);
    ck_assert(host_step(&point, (double[6]){0.007, -0.0035, -0.0035}));
    HostPoint before = point;
    const double strain[6] = {-0.0025, 0.00125, 0.00125, 0.0086};
    ck_assert(host_step(&point, strain));
    ck_assert_ptr_null(oracle_judge(&specimen.constants, &before, strain, &point, 0));
    double work = 0;
    for (int i = 0, at = OVOID_STATE_PLASTIC_STRAIN; i < 6; i++, at++)
        work += (point.stress[i] - point.state[OVOID_STATE_BACKSTRESS + i]) *
                (point.state[at] - before.state[at]);
    ck_assert_double_gt(work, 0);
}

/* An initial X_d of 1.5 times its limit. The shape is the last key's, and does not change with it.
 */
START_TEST(beyond_saturation_the_tangent_is_still_the_derivative)
{
    Specimen steel;
    specimen_read(&steel, "steel");
    HostPoint start = specimen_point(&steel, 0);
    memcpy(start.state + OVOID_STATE_BACKSTRESS, (double[]){200, -100, -100}, 3 * sizeof(double));
    memcpy(start.stress, (double[]){380, 0, 0, 100}, 4 * sizeof(double));
    const double strain[6] = {2e-4, -1e-4, -1e-4, 1.5e-3, 2e-4}, width = 1e-8;
    HostPoint end = start;
    ck_assert(host_step(&end, strain));
    ck_assert_double_gt(end.state[OVOID_STATE_P], 1e-4);
    ck_assert_double_gt(end.state[OVOID_STATE_BACKSTRESS], 150);
    for (int j = 0; j < 6; j++) {
        HostPoint sides[2] = {start, start};
        for (int side = 0; side < 2; side++) {
            double moved[6];
            memcpy(moved, strain, sizeof moved);
            moved[j] += side ? width : -width;
            ck_assert(host_step(&sides[side], moved));
        }
        for (int i = 0; i < 6; i++)
            ck_assert_double_eq_tol(end.tangent[i + 6 * j],
                                    (sides[1].stress[i] - sides[0].stress[i]) / (2 * width), 2);
    }
}

/* All of hot.yaml's constants are level below 20 degrees, so it cannot matter how cold a step
 * starts. */
START_TEST(a_step_may_start_below_the_tables_temperatures)
{
    Specimen hot;
    specimen_read(&hot, "hot");
    HostPoint points[2];
    for (int i = 0; i < 2; i++) {
        points[i] = specimen_point(&hot, 0);
        points[i].temp = i ? -150 : 20;
        ck_assert(host_step(&points[i], (double[6]){0.01, -0.005, -0.005}));
        points[i].dtemp = 100 - points[i].temp;
        ck_assert(host_step(&points[i], (double[6]){0, 0, 0, 0.002}));
    }
    for (int i = 0; i < 6; i++)
        ck_assert_double_eq_tol(points[1].stress[i], points[0].stress[i], 1e-9);
}

/* No smaller increment can mend it, so it has to stop the job and say where. */
START_TEST(a_state_variable_out_of_range_is_a_fatal_fault)
{
    static const char *const names[] = {"steel", "sheet", "hot"};
    static const double bad[] = {1e36, NAN, -INFINITY};
    Specimen specimen;
    specimen_read(&specimen, names[_i]);
    for (int at = 0; at < ovoid_state_count(&specimen.constants); at++) {
        double stress[6] = {0}, state[OVOID_MAX_STATE] = {0};
        state[at] = bad[at % 3];
        OvoidIncrement increment = {3, 3, (double[6]){1e-4}, NULL, stress, state, COUNT(state)};
        OvoidFault fault;
        OvoidStatus status = ovoid_update(specimen.props, specimen.count, &increment, &fault);
        if (at == OVOID_STATE_ALPHA) {
            ck_assert_int_eq(status, OVOID_OK);
            continue;
        }
        char place[32];
        snprintf(place, sizeof place, "STATEV(%d) ", at + 1);
        ck_assert_int_eq(status, OVOID_BAD_STATE);
        ck_assert_ptr_nonnull(strstr(fault.message, place));
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_huge_first_order_step_keeps_a_flat_nose_in_place, 0, 8);
    tcase_add_test(tests, a_step_whose_blend_of_normals_points_inwards_is_of_first_order);
    tcase_add_test(tests, beyond_saturation_the_tangent_is_still_the_derivative);
    tcase_add_test(tests, a_step_may_start_below_the_tables_temperatures);
    tcase_add_loop_test(tests, a_state_variable_out_of_range_is_a_fatal_fault, 0, 3);
}
