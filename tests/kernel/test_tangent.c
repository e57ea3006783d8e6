/* The tangent against central differences of the stress. */
#include "support/specimen.h"
#include "support/suite.h"

static const double tolerance = 1e-6; /* of E */

static const char *const names[] = {"steel", "aluminium", "chaboche"};

static void central_difference(const HostPoint *start, const double *strain, int j, double h,
                               double slope[6], double bend[6])
{
    HostPoint at[3] = {*start, *start, *start};
    for (int k = 0; k < 3; k++) {
        double moved[6];
        memcpy(moved, strain, start->ntens * sizeof *strain);
        moved[j] += (k - 1) * h;
        ck_assert(host_step(&at[k], moved));
    }
    for (int i = 0; i < start->ntens; i++) {
        slope[i] = (at[2].stress[i] - at[0].stress[i]) / (2 * h);
        bend[i] = (at[2].stress[i] - 2 * at[1].stress[i] + at[0].stress[i]) / h;
    }
}

/* The largest error of the tangent, or -1 at a kink. There the differences are no reference: the
 * two sides disagree, or two widths do. */
static double tangent_error(const Specimen *specimen, HostPoint *point, const double *strain)
{
    double young = specimen->constants.young, error = 0;
    double h = 1e-5 * specimen->constants.yield_stress / young;
    HostPoint start = *point;
    ck_assert(host_step(point, strain));
    for (int j = 0; j < point->ntens; j++) {
        double narrow[6] = {0}, wide[6] = {0}, bend[6] = {0};
        central_difference(&start, strain, j, 2 * h, wide, bend);
        central_difference(&start, strain, j, h, narrow, bend);
        for (int i = 0; i < point->ntens; i++) {
            if (fabs(bend[i]) > 1e-3 * young || fabs(wide[i] - narrow[i]) > tolerance / 4 * young)
                return -1;
            error = fmax(error, fabs(narrow[i] - point->tangent[i + point->ntens * j]));
        }
    }
    return error / young;
}

START_TEST(matches_differences_on_random_walks)
{
    const int steps = 150;
    Specimen specimen;
    specimen_read(&specimen, names[_i / 12]);
    specimen.constants.order = 1 + _i / 6 % 2;
    specimen_make(&specimen, &specimen.constants);
    HostPoint point = specimen_point(&specimen, _i % 6);
    Random random = {_i};
    double strain[6] = {0};
    int plastic = 0;
    for (int step = 0; step < steps; step++) {
        specimen_draw_step(&specimen, &point, &random, 0.02, 30, strain);
        double p = point.state[OVOID_STATE_P], error = tangent_error(&specimen, &point, strain);
        ck_assert_msg(error < tolerance, "step %d is off by %g", step, error);
        plastic += error >= 0 && point.state[OVOID_STATE_P] > p;
    }
    ck_assert_int_gt(plastic, steps / 3);
}
END_TEST

/* First yield has X_d = 0 and theta = 0. The reversal has theta = pi, then carries X_d through 0.
 */
START_TEST(matches_differences_on_the_axis)
{
    static const double yield_strains[] = {2, 0.3, 6, -3.2, -0.2, -9, 5, 40};
    static const double direction[6] = {1, -0.2, -0.4, 0.5, 0.3, -0.1};
    Specimen specimen;
    specimen_read(&specimen, names[_i / 6]);
    HostPoint point = specimen_point(&specimen, _i % 6);
    int fronts = 0, backs = 0;
    for (int step = 0; step < COUNT(yield_strains); step++) {
        double strain[6], stress[6] = {0};
        double size =
            yield_strains[step] * specimen.constants.yield_stress / specimen.constants.young;
        for (int i = 0; i < point.ntens; i++)
            strain[i] = size * direction[host_component(&point, i)];
        double error = tangent_error(&specimen, &point, strain);
        ck_assert_msg(error >= 0 && error < tolerance, "step %d is off by %g", step, error);
        for (int i = 0; i < point.ntens; i++)
            stress[host_component(&point, i)] = point.stress[i];
        OvoidPosition position = ovoid_state_locate(&specimen.constants, point.state, stress);
        fronts += position.ratio > 1 - 1e-9 && position.theta < 1e-6;
        backs += position.ratio > 1 - 1e-9 && position.theta > 180 - 1e-6;
    }
    /* Only these layouts keep the stress proportional too. */
    if (point.ndi == 3 || point.ntens == 1)
        ck_assert(fronts > 0 && backs > 0);
}
END_TEST

START_TEST(is_hookes_law_for_a_zero_increment)
{
    Specimen specimen;
    specimen_read(&specimen, "steel");
    HostPoint point = specimen_point(&specimen, _i);
    ck_assert(host_step(&point, (double[6]){0.01, 0.002}));
    ck_assert(host_step(&point, (double[6]){0}));
    double young = 200000, nu = 0.3, shear = young / (2 * (1 + nu));
    double side = point.ndi == 3 ? 2 * shear * nu / (1 - 2 * nu) : young * nu / (1 - nu * nu);
    double direct = point.ndi == 1 ? young : side + 2 * shear;
    for (int j = 0; j < point.ntens; j++)
        for (int i = 0; i < point.ntens; i++) {
            double expected =
                i < point.ndi && j < point.ndi ? (i == j ? direct : side) : (i == j ? shear : 0);
            ck_assert_double_eq_tol(point.tangent[i + point.ntens * j], expected, 1e-12 * young);
        }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, matches_differences_on_random_walks, 0, 12 * COUNT(names));
    tcase_add_loop_test(tests, matches_differences_on_the_axis, 0, 12);
    tcase_add_loop_test(tests, is_hookes_law_for_a_zero_increment, 0, 6);
}
