/* Keys judged by the kernel, which shares no code with the fit's own outlines. */
#ifndef OVOID_TESTS_FIT_KEYS_H
#define OVOID_TESTS_FIT_KEYS_H

#include "ovoid.h"
#include "support/suite.h"

#include <math.h>

#define ASSERT_NEAR(found, truth, fraction)                                                        \
    ck_assert_double_eq_tol(found, truth, (fraction)*fabs((double)(truth)))

/* Fails the test unless the key is valid. */
static inline OvoidConstants with_key(OvoidKey key)
{
    OvoidConstants constants = {.young = 200000,
                                .poisson = 0.3,
                                .yield_stress = 250,
                                .distortion = {40000, 200},
                                .key_count = 1,
                                .key = {key}};
    OvoidFault fault;
    ck_assert_msg(ovoid_constants_check(&constants, &fault) == OVOID_OK, "%s", fault.message);
    return constants;
}

static inline double radius_at(const OvoidConstants *constants, double theta, double alpha)
{
    return ovoid_constants_shape(constants, theta, alpha).radius;
}

/* The largest relative difference of two radii, over theta. */
static inline double radius_error(const OvoidConstants *found, double found_alpha,
                                  const OvoidConstants *truth, double true_alpha)
{
    double worst = 0;
    for (int theta = 0; theta <= 180; theta++)
        worst = fmax(
            worst,
            fabs(radius_at(found, theta, found_alpha) / radius_at(truth, theta, true_alpha) - 1));
    return worst;
}

#endif
