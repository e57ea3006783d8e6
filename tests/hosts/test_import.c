/* A point is formed by the VUMAT while it turns and stretches, and then handed to the UMAT. It has
 * to go on as a point that never turned does, which the UMAT alone computes. */
#include <math.h>

#include "hosts/reference.h"
#include "support/random.h"
#include "support/suite.h"
#include "support/umat_call.h"
#include "support/vumat_call.h"

enum {
    FORMING_ROWS = 25, /* of 50 */
    ROTATIONS = 12
};

typedef struct {
    double at[3][3];
} Matrix;

static const int row_of[6] = {0, 1, 2, 0, 0, 1}, column_of[6] = {0, 1, 2, 1, 2, 2};

static const struct {
    OvoidPlane plane;
    int ndi, nshr;
} elements[] = {
    {OVOID_PLANE_UNSTATED, 3, 3}, {OVOID_PLANE_STRAIN, 3, 1}, {OVOID_PLANE_STRESS, 2, 1}};

/* Rodrigues's formula. The first is a half turn, and a plane element turns about axis 3. */
static Matrix rotation_for(int number, bool in_plane)
{
    Random random = {number};
    double angle = number ? random_between(&random, 0.3, 2.8) : M_PI;
    double axis[3] = {in_plane ? 0 : random_normal(&random), in_plane ? 0 : random_normal(&random),
                      random_normal(&random)};
    double length = hypot(hypot(axis[0], axis[1]), axis[2]);
    Matrix r;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            double cross = i == j ? 0 : ((i + 1) % 3 == j ? -1 : 1) * axis[3 - i - j] / length;
            r.at[i][j] = cos(angle) * (i == j) + sin(angle) * cross +
                         (1 - cos(angle)) * axis[i] * axis[j] / (length * length);
        }
    return r;
}

/* R T R', where `shear` is 2 for engineering shear and otherwise 1. */
static void turn(const Matrix *r, const double from[6], double shear, double to[6])
{
    for (int k = 0; k < 6; k++) {
        const double *left = r->at[row_of[k]], *right = r->at[column_of[k]];
        double sum = 0;
        for (int m = 0; m < 6; m++) {
            int i = row_of[m], j = column_of[m];
            sum += m < 3 ? left[i] * right[j] * from[m]
                         : (left[i] * right[j] + left[j] * right[i]) * from[m] / shear;
        }
        to[k] = k < 3 ? sum : sum * shear;
    }
}

/* F = R U, with a stretch far from the identity, in Explicit's order. */
static void deform(HostBlock *block, const Matrix *r)
{
    static const int solid[9][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2},
                                    {2, 0}, {1, 0}, {2, 1}, {0, 2}};
    static const int plane[5][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 0}};
    const int(*order)[2] = block->nshr == 3 ? solid : plane;
    double out = block->nshr == 3 ? 0.1 : 0;
    const double u[3][3] = {{1.4, 0.2, -out}, {0.2, 0.9, 3 * out}, {-out, 3 * out, 0.8}};
    for (int i = 0; i < 3 + 2 * block->nshr; i++) {
        const double *row = r->at[order[i][0]], *column = u[order[i][1]];
        block->gradient[i][0] = row[0] * column[0] + row[1] * column[1] + row[2] * column[2];
        if (i < 3 + block->nshr)
            block->stretch[i][0] = u[order[i][0]][order[i][1]];
    }
}

static void step_with(HostPoint *point, const double strain[6])
{
    double own[6];
    for (int i = 0; i < point->ntens; i++)
        own[i] = strain[host_component(point, i)];
    ck_assert(host_step(point, own));
}

static double stress_difference(const HostPoint *imported, const HostPoint *still, const Matrix *r)
{
    double stress[6] = {0}, turned[6], worst = 0;
    for (int i = 0; i < still->ntens; i++)
        stress[host_component(still, i)] = still->stress[i];
    turn(r, stress, 1, turned);
    for (int i = 0; i < still->ntens; i++)
        worst = fmax(worst, fabs(imported->stress[i] - turned[host_component(still, i)]));
    return worst;
}

/* Copies STATEV as it is, and gives the stress in the axes that Standard is to use. */
static void import(HostPoint *point, const BlockValues *values, const Matrix *axes, bool keep_frame)
{
    double stress[6], turned[6];
    for (int i = 0; i < 6; i++)
        stress[i] = values->stress[host_block_component(i)][0];
    turn(axes, stress, 1, turned);
    for (int i = 0; i < point->ntens; i++)
        point->stress[i] = turned[host_component(point, i)];
    for (int i = 0; i < BLOCK_STATE_SIZE; i++)
        if (keep_frame || i < OVOID_STATE_FRAME || i >= OVOID_STATE_BACKSTRESS)
            point->state[i] = values->state[i][0];
}

/* The largest difference of a stress from the point that never turned. */
static double error_after_import(int kind, int number, bool global_axes, bool keep_frame)
{
    int nshr = elements[kind].nshr;
    Reference curve = reference_load("steel", "steel_six_strains", elements[kind].plane);
    HostPoint still = host_point(curve.props, curve.props_count, elements[kind].ndi, nshr);
    HostPoint imported = still;
    HostBlock block = host_block(curve.props, curve.props_count, nshr);
    Matrix rotation = rotation_for(number, nshr == 1);
    Matrix axes = global_axes ? rotation : (Matrix){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    deform(&block, &rotation);
    double worst = 0;
    for (long row = 0; row < curve.row_count; row++) {
        double strain[6], turned[6];
        for (int i = 0; i < 6; i++)
            strain[i] = reference_increment(&curve, row, i, 1);
        step_with(&still, strain);
        if (row < FORMING_ROWS) {
            host_block_strain(&block, 0, strain);
            import(&imported, host_block_step(vumat_, &block), &axes, keep_frame);
        } else {
            turn(&axes, strain, 2, turned);
            step_with(&imported, turned);
            worst = fmax(worst, stress_difference(&imported, &still, &axes));
        }
    }
    reference_free(&curve);
    return worst;
}

START_TEST(a_solid_goes_on_in_global_axes)
{
    for (int number = 0; number < ROTATIONS; number++)
        ck_assert_double_lt(error_after_import(_i, number, true, true), 1e-7);
}

START_TEST(a_shell_or_an_oriented_element_goes_on_in_its_own_axes)
{
    for (int number = 0; number < ROTATIONS; number++)
        ck_assert_double_lt(error_after_import(_i, number, false, true), 1e-7);
}

/* This shows that the tests above can fail. The half turn is left out: in a plane it changes no
 * tensor. */
START_TEST(without_the_recorded_frame_the_stress_is_wrong)
{
    for (int number = 1; number < ROTATIONS; number++)
        ck_assert_double_gt(error_after_import(_i, number, true, false), 10);
}

void add_tests(TCase *tests)
{
    int count = COUNT(elements);
    tcase_add_loop_test(tests, a_solid_goes_on_in_global_axes, 0, count);
    tcase_add_loop_test(tests, a_shell_or_an_oriented_element_goes_on_in_its_own_axes, 0, count);
    tcase_add_loop_test(tests, without_the_recorded_frame_the_stress_is_wrong, 0, count);
}
