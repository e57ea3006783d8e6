/* A million steps of Explicit's size stay on the surface, and with the UMAT. */
#define BLOCK_POINTS 1
#include "integration/twins.h"
#include "kernel/oracle.h"
#include "support/suite.h"

#include <stdio.h>

static Twins twins;

/* The direction of strain keeps turning, once in 1.3 % of strain, so that no error is forgotten by
 * settling down. The point flows in nearly every step. */
START_TEST(a_million_tiny_steps_do_not_drift)
{
    const char *name = _i / 2 ? "chaboche" : "steel";
    specimen_read(&twins.specimen, name);
    twins_begin(&twins, 2 * (_i % 2));
    double from_umat = 0, off_surface = 0;
    int failures = 0;
    for (int step = 1; step <= 1000000; step++) {
        double along = 1e-6 * cos(5e-4 * step), across = 1e-6 * sin(5e-4 * step);
        failures += !twins_load(&twins, 0, (double[6]){along, -along, 2 * across, 0, across, 2e-7});
        host_block_step(vumat_, &twins.block);
        if (step > 2000 && step % 997 == 0) {
            HostPoint point = twins_explicit_point(&twins, 0);
            from_umat = fmax(from_umat, twins_difference(&twins, 0) / 250);
            off_surface =
                fmax(off_surface, fabs(oracle_ratio(&twins.specimen.constants, &point) - 1));
        }
    }
    double p = twins.points[0].state[OVOID_STATE_P];
    printf("%s, %s: p %.2f, %.1e of the yield stress from the UMAT, %.1e off the surface\n", name,
           _i % 2 ? "shell" : "solid", p, from_umat, off_surface);
    ck_assert_int_eq(failures, 0);
    ck_assert_double_gt(p, 0.3);
    ck_assert_double_lt(from_umat, 1e-9);
    ck_assert_double_lt(off_surface, 1e-10);
    ck_assert_double_eq_tol(twins_explicit_point(&twins, 0).state[OVOID_STATE_P], p, 1e-9);
}

/* The materials of Explicit's users, at steps of up to 1e-5 that ring, while they warm. */
START_TEST(a_million_ringing_steps_stay_with_the_umat)
{
    static const char *const names[] = {"crash", "forming", "forming", "crash", "impact"};
    specimen_read(&twins.specimen, names[_i / 2]);
    OvoidConstants constants = twins.specimen.constants;
    if (_i / 2 == 0)
        constants.rate = (OvoidRate){.law = OVOID_RATE_NONE};
    if (_i / 2 == 1)
        memset(constants.ratios, 0, sizeof constants.ratios);
    Specimen plain;
    specimen_make(&plain, &constants);
    specimen_make(&twins.specimen, &plain.constants);
    twins_begin(&twins, 2 * (_i % 2));
    twins.block.dt = 2e-8;
    twins.points[0].dtemp = 2e-4;
    double from_umat = 0;
    int failures = 0;
    for (int step = 1; step <= 1000000; step++) {
        double size = (step / 20000 % 5 ? 1e-6 : 3e-6) * (1 + 2 * sin(0.5 * step));
        double along = size * cos(5e-4 * step), across = size * sin(5e-4 * step);
        failures +=
            !twins_load(&twins, 0, (double[6]){along, -along / 3, 2 * across, 0, across, 2e-7});
        host_block_step(vumat_, &twins.block);
        if (step % 997 == 0)
            from_umat = fmax(from_umat, twins_difference(&twins, 0) / constants.yield_stress);
    }
    double p = twins.points[0].state[OVOID_STATE_P];
    printf("%s, %s: p %.2f, %.1e of the yield stress from the UMAT\n", names[_i / 2],
           _i % 2 ? "shell" : "solid", p, from_umat);
    ck_assert_int_eq(failures, 0);
    ck_assert_double_gt(p, 0.2);
    ck_assert_double_lt(from_umat, 1e-8);
    ck_assert_double_eq_tol(twins_explicit_point(&twins, 0).state[OVOID_STATE_P], p, 1e-7);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_million_ringing_steps_stay_with_the_umat, 0, 10);
    tcase_add_loop_test(tests, a_million_tiny_steps_do_not_drift, 0, 4);
}
