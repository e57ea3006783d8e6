/* The VUMAT's own solver for tiny steps, and every feature of a material, against the UMAT. */
#define BLOCK_POINTS 11 /* a whole group and a part of one */
#include "integration/twins.h"

#include "support/suite.h"

static Twins twins;

static double largest_stress(const HostPoint *point)
{
    double largest = twins.specimen.constants.yield_stress;
    for (int i = 0; i < point->ntens; i++)
        largest = fmax(largest, fabs(point->stress[i]));
    return largest;
}

/* Each point takes a large step and then tiny ones, from one state in both routines. The bound is
 * the UMAT's own tolerance for a stress on the surface. */
START_TEST(one_step_is_the_umats_on_random_materials)
{
    for (int seed = _i; seed < 90; seed += 3) {
        Random random = {seed};
        specimen_draw(&twins.specimen, &random);
        if (seed % 2)
            specimen_add_features(&twins.specimen, &random);
        twins_begin(&twins, _i);
        double strain[BLOCK_POINTS][6] = {{0}};
        for (int step = 0; step < 20; step++) {
            int done[BLOCK_POINTS], is_large = step % 4 == 0;
            for (int k = 0; k < BLOCK_POINTS; k++) {
                twins_join(&twins, k);
                HostPoint *point = &twins.points[k];
                specimen_draw_step(&twins.specimen, point, &random, 1, 1, strain[k]);
                double size = is_large ? random_log_between(&random, 0.3, 10)
                                       : random_log_between(&random, 1e-5, 2e-2);
                for (int i = 0; i < 6; i++)
                    strain[k][i] *= size;
                point->dtemp = random_between(&random, -1, 2) * (is_large ? 50 : 0.01);
                done[k] = twins_load(&twins, k, strain[k]);
            }
            host_block_step(vumat_, &twins.block);
            for (int k = 0; k < BLOCK_POINTS; k++) {
                double error = twins_difference(&twins, k) / largest_stress(&twins.points[k]);
                if (done[k] && !(error < 1e-10))
                    ck_abort_msg("seed %d, step %d, point %d: %g", seed, step, k, error);
            }
        }
    }
}

/* After one pull, each point takes tiny steps of its own size, from one state in both routines.
 * They are smaller still near alpha = 0.5. */
static void assert_tiny_steps_agree(double pull, const double direction[6], int steps)
{
    twins_begin(&twins, 0);
    for (int k = 0; k < BLOCK_POINTS; k++)
        ck_assert(twins_load(&twins, k, (double[6]){pull, -pull / 2, -pull / 2}));
    double worst = 0;
    for (int step = 0; step < steps; step++) {
        for (int k = 0; k < BLOCK_POINTS; k++) {
            double strain[6], from_key = fabs(twins.points[k].state[OVOID_STATE_ALPHA] - 0.5);
            for (int i = 0; i < 6; i++)
                strain[i] = (2 + 0.3 * k) * (from_key < 1e-3 ? 2e-8 : 1e-6) * direction[i];
            twins_join(&twins, k);
            twins_load(&twins, k, strain);
        }
        host_block_step(vumat_, &twins.block);
        for (int k = 0; k < BLOCK_POINTS; k++)
            worst = fmax(worst, twins_difference(&twins, k));
    }
    ck_assert_double_lt(worst, 1e-10 * 250);
}

/* The contact's Jacobian does not hold beyond a key. Here alpha falls through 0.5, below which the
 * surface is the disc. */
START_TEST(tiny_steps_cross_a_key)
{
    specimen_read(&twins.specimen, "steel");
    OvoidConstants constants = twins.specimen.constants;
    constants.key[0] = (OvoidKey){0.5, 2, NULL, (const double[]){0, 180}};
    specimen_make(&twins.specimen, &constants);
    assert_tiny_steps_agree(0.006, (double[6]){-0.6, 0.3, 0.3, 1}, 3000);
    ck_assert_double_lt(twins.points[0].state[OVOID_STATE_ALPHA], 0.5);
}

/* The table falls at 0.6 times 3G, where the guess no longer trusts the stiffness. */
START_TEST(tiny_steps_follow_steep_softening)
{
    const double rows[] = {250, 0, 110, 1e-3};
    specimen_make(&twins.specimen,
                  &(OvoidConstants){2e5, 0.3, 250, .yield_table = {2, .rows = rows}});
    assert_tiny_steps_agree(1.1e-3, (double[6]){0.1, -0.05, -0.05}, 100);
}

/* The table's slope changes a little at every row. The guess lies on one side of many a row, and
 * the answer on the other. */
START_TEST(tiny_steps_cross_a_table_s_kinks)
{
    static double rows[600][2];
    for (int i = 0; i < COUNT(rows); i++) {
        rows[i][1] = 5e-8 * i;
        rows[i][0] = 250 + (i % 2 ? 2e-3 : 0);
    }
    specimen_make(&twins.specimen,
                  &(OvoidConstants){2e5, 0.3, 250, .yield_table = {COUNT(rows), .rows = *rows}});
    assert_tiny_steps_agree(250 * 2.6 / 6e5, (double[6]){0.02, -0.01, -0.01, _i}, 300);
}

/* Pulls just past yield, and then takes one tiny step. Returns the p at its end. */
static double step_to_kink(double kink)
{
    const double rows[] = {250, 0, 250, kink, 250 + 2e5, kink + 1};
    specimen_make(&twins.specimen,
                  &(OvoidConstants){2e5, 0.3, 250, .voce_count = 1, .voce = {{100, 200}},
                                    .yield_table = {3, .rows = rows}});
    assert_tiny_steps_agree(1.2e-3, (double[6]){1, -0.5, -0.5}, 1);
    return twins.points[0].state[OVOID_STATE_P];
}

/* Voce's term makes the guess fall a little short. The kink lies in that gap. */
START_TEST(a_last_correction_does_not_cross_a_kink)
{
    step_to_kink(step_to_kink(1) - 2e-12 * (1 << _i));
}

/* The size is the ratio times the curve. Both are linear in dp, but their product is not. */
START_TEST(tiny_steps_harden_under_a_table_of_ratios)
{
    const double ratios[] = {1, 0, 1.1, 100};
    specimen_make(&twins.specimen,
                  &(OvoidConstants){2e5, 0.3, 250, 2e4,
                                    .rate = {OVOID_RATE_RATIO, .ratio = {2, .rows = ratios}}});
    assert_tiny_steps_agree(2.5e-3, (double[6]){1, -0.5, -0.5}, 100);
}

/* Round a circle of strain, at a rate and with a warming that differ from point to point. */
START_TEST(every_feature_follows_the_umat)
{
    static const char *const names[] = {"tabular", "viscous", "creeping", "hot", "sheet"};
    specimen_read(&twins.specimen, names[_i / 3]);
    twins_begin(&twins, _i % 3);
    twins.block.dt = 1e-3;
    for (int step = 0; step < 150; step++) {
        for (int k = 0; k < BLOCK_POINTS; k++) {
            double size = 2e-5 * (k + 1), angle = 0.03 * step;
            twins.points[k].dtemp = 0.3 * k;
            ck_assert(twins_load(&twins, k,
                                 (double[6]){size * cos(angle), -size * cos(angle),
                                             size * sin(angle), size * sin(angle), 0.3 * size}));
        }
        host_block_step(vumat_, &twins.block);
    }
    for (int k = 0; k < BLOCK_POINTS; k++) {
        HostPoint point = twins_explicit_point(&twins, k);
        ck_assert_double_lt(twins_difference(&twins, k), 1e-7);
        ck_assert_double_eq_tol(point.state[OVOID_STATE_P], twins.points[k].state[OVOID_STATE_P],
                                1e-12);
        ck_assert_double_eq_tol(point.spd, twins.points[k].spd, 1e-9);
    }
    ck_assert_double_gt(twins.points[BLOCK_POINTS - 1].state[OVOID_STATE_P], 0.01);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, one_step_is_the_umats_on_random_materials, 0, 3);
    tcase_add_test(tests, tiny_steps_cross_a_key);
    tcase_add_loop_test(tests, tiny_steps_cross_a_table_s_kinks, 0, 2);
    tcase_add_loop_test(tests, a_last_correction_does_not_cross_a_kink, 0, 5);
    tcase_add_test(tests, tiny_steps_harden_under_a_table_of_ratios);
    tcase_add_test(tests, tiny_steps_follow_steep_softening);
    tcase_add_loop_test(tests, every_feature_follows_the_umat, 0, 5 * 3);
}
