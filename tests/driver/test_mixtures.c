/* What the reference curves leave out, and features together: the UMAT against the rate equations.
 */
#include "driver/driver.h"
#include "io/materials/material_file.h"
#include "io/tables/path.h"
#include "rate_form.h"
#include "support/command.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>

#define BY_T(cold, hot) "{temperature: [100, 600], value: [" #cold ", " #hot "]}"
#define KEYS "keys: [{alpha: 1, normal: [0, 40, 53, 70, 119, 166, 180]}]"
#define HILL "anisotropy: {ratios: [1.1, 1.2, 0.9, 0.8, 1.3, 0.95]}\n"

/* clang-format off */
#define COLD "elastic: {E: 200000, nu: 0.3}\n" \
             "yield_stress: 250\n" \
             "distortion: {C: 16000, gamma: 200, " KEYS "}\n"
#define HOT "elastic: {E: " BY_T(2e5, 1.5e5) ", nu: " BY_T(0.28, 0.34) \
            ", drop: " BY_T(0.1, 0.25) ", b: " BY_T(80, 40) "}\n" \
            "yield_stress: {table: [[300, 0, 0], [380, 0.01, 0], [370, 0.02, 0], [400, 0.03, 0], " \
            "[200, 0, 500], [260, 0.015, 500]], extrapolate: true}\n" \
            "tensile_curve: true\n" \
            "isotropic: [{Q: " BY_T(40, 10) ", b: " BY_T(30, 90) "}, {H: " BY_T(500, 100) "}, " \
            "{K: " BY_T(200, 90) ", n: " BY_T(0.3, 0.5) ", offset: " BY_T(0.002, 0.01) "}]\n" \
            "melting: {from: 200, at: 1500, m: 1.5}\n" \
            "kinematic: [{C: " BY_T(3000, 1000) ", gamma: " BY_T(50, 100) "}]\n" \
            "distortion: {C: " BY_T(12000, 8000) ", gamma: " BY_T(150, 300) ", " KEYS "}\n"
/* clang-format on */

#define TURNING                                                                                    \
    "e11,g12,g13,time,temperature\n0.012,0,0,1,20\n0.014,0.01,0.003,2,550\n0,0.015,0,3,300\n"
#define CUT                                                                                        \
    "angle,e11,s12,time,temperature\n25,0.01,20,1,20\n25,,0,2,20\n70,0.008,-30,3,400\n70,-0.002,"  \
    "0,4,150\n"

static const struct {
    const char *material, *path;
    bool is_viscous;
} MIXTURES[] = {
    {HOT, TURNING, false},
    {HOT HILL, TURNING, false},
    {HOT HILL, CUT, false},
    {COLD HILL "anneal: 700\n",
     "e11,g12,temperature\n0.01,0,20\n,,20\n,,800\n0.012,0.004,800\n,,800\n,,20\n0,0.01,20\n",
     false},
    {COLD HILL "rate: {law: johnson-cook, C: " BY_T(0.03, 0.06) ", reference: 1e-7}\n", TURNING,
     true},
    {COLD "rate: {law: ratio, table: [[1, 0], [1.2, 0.005], [1.5, 0.1]]}\n", TURNING, true},
    {HOT HILL "rate: {law: power, D: " BY_T(5, 0.5) ", n: " BY_T(5, 3) "}\n", CUT, true},
    {HOT "rate: {law: norton, K: " BY_T(200, 400) ", n: " BY_T(6, 3) "}\n", TURNING, true},
    {COLD "kinematic: [{C: 5000, gamma: 50}]\ntensile_curve: distortion\n"
          "melting: {from: 200, at: 1500, m: 1}\nrate: {law: power, D: 5, n: 4}\n",
     TURNING, true},
};

START_TEST(the_umat_converges_to_the_rate_equations)
{
    scratch_write("material.yaml", MIXTURES[_i].material);
    scratch_write("path.csv", MIXTURES[_i].path);
    Material material;
    DriverModel model;
    Waypoint *rows;
    long count;
    Error error;
    PathOptions options = {.table = {.wants_time = true, .wants_temperature = true}};
    ck_assert_msg(material_read(&material, "material.yaml", NULL, &error) == STATUS_OK, "%s",
                  error.message);
    ck_assert_msg(path_read_all("path.csv", &options, &rows, &count, &error) == STATUS_OK, "%s",
                  error.message);
    ck_assert_int_eq(driver_model_init(&model, &material.constants, &error), STATUS_OK);

    bool is_viscous = MIXTURES[_i].is_viscous;
    const int steps[] = {is_viscous ? 5000 : 1000, 0};
    const double tolerances[] = {is_viscous ? 5e-4 : 2e-5, 2e-3};
    Driver drivers[2];
    for (int i = 0; i < 2; i++)
        driver_start(&drivers[i], &model);
    RateState state = {0};
    double largest[2] = {0};
    for (long row = 0; row < count; row++) {
        rate_form_advance(&material.constants, &state, &rows[row], is_viscous ? 10 : 1000);
        for (int i = 0; i < 2; i++) {
            Status status = driver_advance(&drivers[i], &rows[row],
                                           &(DriverOptions){.steps = steps[i]}, &error);
            ck_assert_msg(status == STATUS_OK, "%s", error.message);
            for (int j = 0; j < COMPONENT_COUNT; j++) {
                double stress =
                    fabs(drivers[i].stress[j] - state.stress[j]) / material.constants.yield_stress;
                double strain = fabs(drivers[i].strain[j] - state.strain[j]) / 0.01;
                ck_assert(isfinite(stress + strain));
                largest[i] = fmax(largest[i], fmax(stress, strain));
            }
        }
    }
    printf("mixture %d: %.1e at %d steps, %.1e with own steps\n", _i, largest[0], steps[0],
           largest[1]);
    fflush(stdout);
    for (int i = 0; i < 2; i++)
        ck_assert_double_le(largest[i], tolerances[i]);
    free(rows);
    driver_model_free(&model);
    material_free(&material);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_umat_converges_to_the_rate_equations, 0, COUNT(MIXTURES));
}
