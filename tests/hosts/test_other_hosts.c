/* What the UMAT leaves to a host that it cannot stop. */
#include <math.h>
#include <stdio.h>

#include "hosts/reference.h"
#include "support/suite.h"
#include "support/umat_call.h"

static const double strain[6] = {4e-3, 0, 0, 1e-3, 0, 0};

static int count_lines(const char *text)
{
    int count = 0;
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

START_TEST(a_cutback_comes_with_the_elastic_tangent)
{
    Reference curve = reference_load("steel", "steel_cycles", OVOID_PLANE_UNSTATED);
    HostPoint point = host_point(curve.props, curve.props_count, 1, 1);
    ck_assert(host_step(&point, strain));
    ck_assert(!host_step(&point, ((const double[]){NAN, 0})));
    const double expected[4] = {curve.young, 0, 0, curve.young / (2 + 2 * curve.poisson)};
    for (int i = 0; i < 4; i++)
        ck_assert_double_eq_tol(point.tangent[i], expected[i], 1e-12 * curve.young);
    reference_free(&curve);
}

START_TEST(each_fault_is_told_once)
{
    Reference curve = reference_load("steel", "steel_cycles", OVOID_PLANE_UNSTATED);
    HostPoint points[2] = {host_point(curve.props, curve.props_count, 3, 3),
                           host_point(curve.props, curve.props_count, 3, 3)};
    points[0].ntens = 4;
    points[1].nstatv = 2;
    scratch_write("messages", "");
    ck_assert_ptr_nonnull(freopen("messages", "w", stderr));
    for (int call = 0; call < 10; call++)
        ck_assert(!host_step(&points[call % 2], strain));
    const char *messages = scratch_read("messages", NULL);
    ck_assert_int_eq(count_lines(messages), 2);
    ASSERT_CONTAINS(messages, "material STEEL, element 17, point 1: NTENS is 4");
    ASSERT_CONTAINS(messages, "NSTATV is 2");
    ck_assert_double_eq(points[0].stress[0], 0);
    reference_free(&curve);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_cutback_comes_with_the_elastic_tangent);
    tcase_add_test(tests, each_fault_is_told_once);
}
