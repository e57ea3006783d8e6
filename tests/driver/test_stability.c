/* The plastic modulus against the UMAT, its search against sampling, and the verdicts against the
 * driver. */
#include "driver/driver.h"
#include "driver/stability.h"
#include "support/specimen.h"
#include "support/suite.h"

static const char *const NAMES[] = {"steel", "aluminium"};

static double modulus_of(const OvoidConstants *constants, double theta, double alpha, double p)
{
    return modulus_at(&(Regime){constants, constants, 0}, theta, alpha, p);
}

static WorstModulus worst_modulus(const OvoidConstants *constants)
{
    return stability_assess(constants, 1, 0).any;
}

/* Adds a deviator of this von Mises length, at this angle in the plane of tension and torsion. */
static void add_deviator(double *tensor, double length, double angle)
{
    tensor[0] += length * cos(angle) * 2 / 3;
    tensor[1] -= length * cos(angle) / 3;
    tensor[2] -= length * cos(angle) / 3;
    tensor[3] += length * sin(angle) / sqrt(3);
}

/* The stress along the normal, over p, in a short step from a stress on the surface. The other
 * backstresses are `share` of saturated, at `turn` from the normal. */
static double measured_modulus(const Specimen *specimen, double theta, double alpha, double p,
                               double share, double turn)
{
    const OvoidConstants *constants = &specimen->constants;
    OvoidShape shape = ovoid_constants_shape(constants, theta, alpha);
    double y = shape.normal * M_PI / 180, step = 1e-8;
    HostPoint point = specimen_point(specimen, 0);
    point.state[OVOID_STATE_P] = p;
    add_deviator(point.stress, shape.radius * ovoid_constants_size(constants, p, NULL),
                 theta * M_PI / 180);
    for (int i = 0; i <= constants->backstress_count; i++) {
        OvoidBackstress law = i == 0 ? constants->distortion : constants->backstress[i - 1];
        double length = law.gamma > 0 ? (i == 0 ? alpha : share) * law.c / law.gamma : 7;
        add_deviator(point.state + OVOID_STATE_BACKSTRESS + 6 * i, length, i == 0 ? 0 : y + turn);
        add_deviator(point.stress, length, i == 0 ? 0 : y + turn);
    }

    double n[6] = {cos(y), -cos(y) / 2, -cos(y) / 2, sqrt(3) * sin(y)}, strain[6], change = 0;
    for (int i = 0; i < 6; i++) {
        strain[i] = step * n[i];
        change -= n[i] * point.stress[i];
    }
    ck_assert(host_step(&point, strain));
    for (int i = 0; i < 6; i++)
        change += n[i] * point.stress[i];
    return change / (point.state[OVOID_STATE_P] - p);
}

START_TEST(the_formula_is_the_modulus_of_the_umat_and_its_least)
{
    Specimen specimen;
    specimen_read(&specimen, NAMES[_i]);
    const OvoidConstants *constants = &specimen.constants;
    Random random = {1};
    double tolerance = 1e-3 * constants->distortion.c;
    for (int i = 0; i < 500; i++) {
        double theta = random_between(&random, 0, 180), p = random_log_between(&random, 1e-4, 0.1);
        double alpha = i % 5 ? random_unit(&random) : random_log_between(&random, 5e-3, 0.1);
        double h = modulus_of(constants, theta, alpha, p);
        ck_assert_double_eq_tol(measured_modulus(&specimen, theta, alpha, p, 1, 0), h, tolerance);
        double share = random_unit(&random), turn = random_between(&random, -M_PI, M_PI);
        ck_assert_double_gt(measured_modulus(&specimen, theta, alpha, p, share, turn),
                            h - tolerance);
    }
    for (int theta = 0; theta <= 180; theta += 20)
        ck_assert_double_eq_tol(modulus_of(constants, theta, 0, 0),
                                modulus_of(constants, theta, 1e-5, 0), tolerance);
}
END_TEST

/* Half the gradient of Hill's form. */
static void hill_flow(const double ratios[6], const double stress[6], double n[6])
{
    double inverse[6];
    for (int i = 0; i < 6; i++)
        inverse[i] = 1 / (ratios[i] * ratios[i]);
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3;
        n[i] = (inverse[i] + inverse[j] - inverse[k]) / 2 * (stress[i] - stress[j]) +
               (inverse[i] + inverse[k] - inverse[j]) / 2 * (stress[i] - stress[k]);
        n[3 + i] = 3 * inverse[3 + i] * stress[3 + i];
    }
}

/* n.D n, from the UMAT's own elastic tangent, for random stresses of the layout. */
START_TEST(each_bound_is_the_least_stiffness_of_its_layout)
{
    Specimen specimen;
    specimen_read(&specimen, NAMES[0]);
    HostPoint point = specimen_point(&specimen, _i % LAYOUT_COUNT);
    static const double ratios[][6] = {
        {1, 1, 1, 1, 1, 1}, {1, 1.2, 1.4, 0.9, 1.1, 1}, {0.9, 1.1, 0.8, 1.5, 1.7, 1}};
    OvoidConstants constants = specimen.constants;
    memcpy(constants.ratios, ratios[_i / LAYOUT_COUNT], sizeof constants.ratios);
    ck_assert(host_step(&point, (double[6]){0}));
    Random random = {2};
    double least = INFINITY, softest[6] = {0};
    for (int sample = 0; sample < 5000; sample++) {
        double stress[6] = {0}, n[6], squares = 0, stiffness = 0;
        for (int i = 0; i < point.ntens; i++)
            stress[host_component(&point, i)] = random_normal(&random);
        for (int i = 0; i < 6 && sample > 0; i++) /* closes in on the softest so far */
            stress[i] = softest[i] + stress[i] * pow(0.999, sample);
        hill_flow(constants.ratios, stress, n);
        for (int i = 0; i < 6; i++)
            squares += n[i] * stress[i];
        for (int i = 0; i < point.ntens; i++)
            for (int j = 0; j < point.ntens; j++)
                stiffness += n[host_component(&point, i)] * point.tangent[i + point.ntens * j] *
                             n[host_component(&point, j)];
        for (int i = 0; i < 6 && stiffness / squares < least; i++)
            softest[i] = stress[i] / sqrt(squares);
        least = fmin(least, stiffness / squares);
    }
    double ratio = least / stability_layout_stiffness(&constants, 0, point.ndi, point.nshr);
    ck_assert_double_gt(ratio, 1 - 1e-9);
    ck_assert_double_lt(ratio, 1 + 1e-3);
}
END_TEST

static double near(Random *random, double value, double span)
{
    double distance = span * random_log_between(random, 1e-9, 0.05);
    return fmin(fmax(value + (random_below(random, 3) - 1) * distance, 0), span);
}

/* Half of the samples crowd at the nodes and at the keys, where h has its kinks and jumps. */
static double sample_modulus(Random *random, const Regime *regime)
{
    const OvoidConstants *constants = regime->constants;
    double theta = random_between(random, 0, 180), alpha = random_unit(random);
    double p =
        random_below(random, 3) ? random_log_between(random, 1e-5, 1) : random_below(random, 2);
    if (constants->key_count > 0 && random_below(random, 2)) {
        const OvoidKey *key = &constants->key[random_below(random, constants->key_count)];
        theta = near(random, ovoid_key_theta(key, random_below(random, key->count)), 180);
    }
    if (random_below(random, 2)) {
        int index = random_below(random, constants->key_count + 1);
        alpha = near(random, index > 0 ? constants->key[index - 1].alpha : 0, 1);
    }
    double kink = ovoid_constants_next_kink(constants, p);
    if (kink < 1 && random_below(random, 2))
        p = near(random, kink, 1);
    if (ovoid_constants_in_curve(constants))
        alpha = fmin(alpha, -expm1(-constants->distortion.gamma * p));
    return modulus_at(regime, theta, alpha, p);
}

START_TEST(no_sample_is_below_the_worst_modulus)
{
    Random random = {3};
    for (int i = 0; i < 300; i++) {
        Specimen specimen;
        specimen_draw(&specimen, &random);
        if (i % 2)
            specimen_add_features(&specimen, &random);
        OvoidConstants storage;
        const OvoidConstants *constants =
            constants_at(&specimen.constants, random_between(&random, 0, 800), &storage);
        Regime regime = {constants, &specimen.constants, 0};
        WorstModulus worst = modulus_search(&regime, 1, false);
        double least = modulus_search(&regime, 1, true).modulus;
        for (int sample = 0; sample < 5000; sample++)
            least = fmin(least, sample_modulus(&random, &regime));
        double tolerance = 1e-5 * fabs(least) + 1e-9 * constants->young;
        ck_assert_msg(worst.modulus < least + tolerance, "material %d: %g is above %g", i,
                      worst.modulus, least);
        ck_assert_double_eq_tol(modulus_at(&regime, worst.theta, worst.alpha, worst.p),
                                worst.modulus, tolerance);
    }
}
END_TEST

/* Y stays 0 up to the first node. Just beyond it, h dips below 0 over a tenth of a degree. */
START_TEST(a_dip_beside_a_flat_nose_is_found)
{
    static const double theta[] = {0, 1, 7, 180}, normal[] = {0, 0, 80, 180};
    OvoidConstants constants = {.young = 2e5,
                                .poisson = 0.3,
                                .yield_stress = 250,
                                .key_count = 1,
                                .distortion = {1e5, 200},
                                .key = {{1, 4, theta, normal}}};
    double dip = modulus_of(&constants, 1.02, 1, 0);
    ck_assert_double_lt(dip, 0);
    ck_assert_double_le(worst_modulus(&constants).modulus, dip);
}
END_TEST

START_TEST(keys_with_thousands_of_angles_are_searched)
{
    static double normal[OVOID_MAX_ANGLES];
    Specimen specimen;
    specimen_read(&specimen, NAMES[0]);
    OvoidConstants fine = specimen.constants;
    int count = 12 * 300 + 1;
    for (int i = 0; i < count; i++)
        normal[i] = ovoid_constants_shape(&fine, 180.0 * i / (count - 1), 1).normal;
    double coarse = worst_modulus(&fine).modulus;
    fine.key[1] = (OvoidKey){1, count, NULL, normal};
    ck_assert_double_eq_tol(worst_modulus(&fine).modulus, coarse, 1e-4 * fabs(coarse));
}
END_TEST

static Status count_jumps(const Driver *driver, const DriverIncrement *increment, void *context,
                          Error *error)
{
    (void)driver;
    (void)error;
    *(int *)context += increment->jump > 0;
    return STATUS_OK;
}

static Waypoint random_row(Random *random, const Driver *driver, bool has_time)
{
    double stress = driver->model->constants.yield_stress;
    double strain = random_log_between(random, 0.5, 50) * stress / driver->model->constants.young;
    Waypoint waypoint = {.has_time = has_time, .has_temperature = true};
    waypoint.time = driver->time + random_log_between(random, 1e-3, 1e4);
    waypoint.temperature =
        random_below(random, 2) ? driver->temperature : random_between(random, 0, 800);
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        waypoint.control[i] = (Control)random_below(random, 3);
        waypoint.strain[i] = driver->strain[i] + strain * random_normal(random);
        waypoint.stress[i] = 0.5 * stress * random_normal(random);
    }
    return waypoint;
}

/* Under any control, a material that is unique in a solid gets to each row or is overloaded, and
 * only one with a negative modulus, or a plateau, jumps. */
START_TEST(the_driver_bears_out_the_verdicts)
{
    int all_jumps = 0;
    for (int i = 0; i < 160; i++) {
        Random random = {i};
        Specimen specimen;
        specimen_draw(&specimen, &random);
        if (i % 4 == 0)
            specimen_add_features(&specimen, &random);
        Stability stability = stability_assess(&specimen.constants, 10, 1);
        if (!stability.layout[0].unique)
            continue;
        DriverModel model;
        Driver driver;
        Error error;
        ck_assert_int_eq(driver_model_init(&model, &specimen.constants, &error), STATUS_OK);
        driver_start(&driver, &model);
        int jumps = 0;
        DriverOptions options = {.steps = _i, .observer = count_jumps, .context = &jumps};
        options.conditions = (Conditions){.has_rate = i % 3 > 0, .rate = i % 3 > 1 ? 0.01 : 0};
        for (int row = 0; row < 6 && !driver.overloaded; row++) {
            Waypoint waypoint = random_row(&random, &driver, !options.conditions.has_rate);
            Status status = driver_advance(&driver, &waypoint, &options, &error);
            ck_assert_msg(status == STATUS_OK || driver.overloaded, "material %d: %s", i,
                          error.message);
            OvoidConstants storage;
            double ratio =
                ovoid_state_locate(driver_constants(&driver, &storage), driver.state, driver.stress)
                    .ratio;
            ck_assert(model.needs_time || ratio < 1 + 1e-6);
        }
        ck_assert_msg(jumps == 0 ||
                          stability.any.modulus < (model.constants.yield_table.count > 0
                                                       ? MODULUS_ROUNDING * model.constants.young
                                                       : 0),
                      "material %d jumps", i);
        all_jumps += jumps;
        driver_model_free(&model);
    }
    ck_assert_int_gt(all_jumps, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_formula_is_the_modulus_of_the_umat_and_its_least, 0,
                        COUNT(NAMES));
    tcase_add_loop_test(tests, each_bound_is_the_least_stiffness_of_its_layout, 0,
                        3 * LAYOUT_COUNT);
    tcase_add_test(tests, no_sample_is_below_the_worst_modulus);
    tcase_add_test(tests, a_dip_beside_a_flat_nose_is_found);
    tcase_add_test(tests, keys_with_thousands_of_angles_are_searched);
    tcase_add_loop_test(tests, the_driver_bears_out_the_verdicts, 0, 2);
}
