/* Energies, heat and self-heating, on random materials with every feature. */
#define BLOCK_STATE_SIZE OVOID_MAX_STATE

#include "support/specimen.h"
#include "support/suite.h"
#include "support/vumat_call.h"

#include <math.h>

enum {
    MATERIALS = 300,
    STEPS = 12,
    LAYOUTS = 6
};

static const double DENSITY = 2;

static void draw(Specimen *specimen, Random *random)
{
    specimen_draw(specimen, random);
    specimen_add_features(specimen, random);
}

static double yield_work(const OvoidConstants *constants)
{
    return constants->yield_stress * constants->yield_stress / constants->young;
}

/* With a heat capacity that makes each yield strain about a degree. */
static void make_adiabatic(Specimen *adiabatic, Specimen *plain, Random *random)
{
    Specimen drawn;
    do
        draw(&drawn, random);
    while (!ovoid_constants_need_temperature(&drawn.constants));
    OvoidConstants constants = drawn.constants;
    constants.heat_fraction = 0.9;
    constants.anneals = 0;
    constants.anneal_temperature = 0;
    constants.explicit_plane = OVOID_PLANE_STRAIN;
    specimen_make(plain, &constants);
    constants.density = DENSITY;
    constants.specific_heat = yield_work(&constants) / DENSITY;
    specimen_make(adiabatic, &constants);
}

START_TEST(the_energies_add_up_to_the_host_s_work)
{
    Random random = {171};
    for (int i = 0; i < 4 * MATERIALS; i++) {
        Specimen specimen;
        draw(&specimen, &random);
        HostPoint point = specimen_point(&specimen, i % LAYOUTS);
        double strain[6] = {0}, work = 0, scale = yield_work(&specimen.constants);
        for (int step = 0; step < STEPS; step++) {
            specimen_draw_step(&specimen, &point, &random, 0.1, 10, strain);
            specimen_draw_conditions(&specimen, &point, &random, strain);
            HostPoint old = point;
            if (!host_step(&point, strain))
                break;
            point.temp += point.dtemp;
            for (int j = 0; j < point.ntens; j++)
                work += (old.stress[j] + point.stress[j]) / 2 * strain[j];
            scale = fmax(scale, fmax(fabs(work), point.sse));
            ck_assert_msg(fabs(point.sse + point.spd - work) <= 1e-6 * scale,
                          "material %d, step %d: %g + %g is not %g", i, step, point.sse, point.spd,
                          work);
        }
    }
}

START_TEST(explicit_s_heat_is_standard_s)
{
    Random random = {172};
    for (int i = 0; i < MATERIALS; i++) {
        Specimen adiabatic, plain;
        make_adiabatic(&adiabatic, &plain, &random);
        HostPoint point = specimen_point(&plain, 0);
        HostBlock block = host_block(plain.props, plain.count, 3);
        block.dt = point.dtime = 0.01;
        block.old_temperature[0] = block.temperature[0] = point.temp = 100;
        double strain[6] = {0}, heat = 0;
        for (int step = 0; step < STEPS; step++) {
            specimen_draw_step(&plain, &point, &random, 0.1, 1, strain);
            ck_assert(host_step(&point, strain));
            heat += point.rpl * point.dtime;
            host_block_strain(&block, 0, strain);
            double theirs = 0.9 * block.density[0] * host_block_step(vumat_, &block)->inelastic[0];
            ck_assert_msg(fabs(theirs - heat) <= 1e-6 * (heat + yield_work(&plain.constants)),
                          "material %d, step %d: %g is not %g", i, step, theirs, heat);
        }
    }
}

/* The plain material is told the temperatures that the other finds, in a host that says nonsense.
 */
START_TEST(self_heating_is_a_coupled_step_without_conduction)
{
    Random random = {173};
    double hottest = 0;
    for (int i = 0; i < MATERIALS; i++) {
        Specimen adiabatic, plain;
        make_adiabatic(&adiabatic, &plain, &random);
        HostPoint own = specimen_point(&adiabatic, i % LAYOUTS),
                  told = specimen_point(&plain, i % LAYOUTS);
        const double *temperature = own.state + ovoid_state_temperature(&adiabatic.constants);
        own.dtime = told.dtime = 0.01;
        own.temp = told.temp = i % 2 ? 0 : 150;
        double strain[6] = {0};
        for (int step = 0; step < STEPS; step++) {
            specimen_draw_step(&plain, &told, &random, 0.5, 5, strain);
            ck_assert_msg(host_step(&own, strain), "material %d, step %d", i, step);
            told.dtemp = *temperature - told.temp;
            ck_assert(host_step(&told, strain));
            ck_assert_msg(fabs(told.dtemp - told.rpl * told.dtime / yield_work(&plain.constants)) <=
                              1e-4,
                          "material %d, step %d: it rose by %g", i, step, told.dtemp);
            for (int j = 0; j < own.ntens; j++)
                ck_assert_double_eq_tol(own.stress[j], told.stress[j],
                                        1e-5 * plain.constants.yield_stress);
            told.temp += told.dtemp;
            own.temp = own.dtemp = 777;
        }
        hottest = fmax(hottest, i % 2 ? *temperature : 0);
    }
    ck_assert_double_gt(hottest, 50);
}

static double tangent_error(const HostPoint *old, const HostPoint *now, const double strain[6],
                            const OvoidConstants *constants)
{
    double worst = 0, h = 1e-4 * constants->yield_stress / constants->young;
    for (int j = 0; j < old->ntens; j++) {
        HostPoint side[2] = {*old, *old};
        for (int k = 0; k < 2; k++) {
            double moved[6];
            memcpy(moved, strain, sizeof moved);
            moved[j] += k ? h : -h;
            ck_assert(host_step(&side[k], moved));
        }
        for (int i = 0; i < old->ntens; i++)
            worst = fmax(worst, fabs((side[1].stress[i] - side[0].stress[i]) / (2 * h) -
                                     now->tangent[i + old->ntens * j]));
    }
    return worst / constants->young;
}

/* A difference may straddle a kink, such as a table's row, so a few steps may miss. */
START_TEST(the_tangent_knows_of_the_heating)
{
    Random random = {174};
    int misses = 0;
    for (int i = 0; i < MATERIALS; i++) {
        Specimen adiabatic, plain;
        make_adiabatic(&adiabatic, &plain, &random);
        HostPoint point = specimen_point(&adiabatic, i % LAYOUTS);
        point.dtime = 0.01;
        point.temp = 150;
        double strain[6] = {0};
        for (int step = 0; step < 3; step++) {
            specimen_draw_step(&adiabatic, &point, &random, 1, 5, strain);
            HostPoint old = point;
            ck_assert(host_step(&point, strain));
            misses += tangent_error(&old, &point, strain, &adiabatic.constants) > 1e-5;
        }
    }
    ck_assert_int_le(misses, 3 * MATERIALS / 100);
}

START_TEST(explicit_heats_itself_as_standard_does)
{
    Random random = {175};
    for (int i = 0; i < MATERIALS / 3; i++) {
        Specimen adiabatic, plain;
        make_adiabatic(&adiabatic, &plain, &random);
        HostPoint point = specimen_point(&adiabatic, 0);
        HostBlock block = host_block(adiabatic.props, adiabatic.count, 3);
        block.dt = point.dtime = 0.01;
        block.old_temperature[0] = block.temperature[0] = point.temp = 100;
        double strain[6] = {0};
        specimen_draw_step(&plain, &point, &random, 0.05, 0.1, strain);
        host_block_strain(&block, 0, strain);
        const BlockValues *now = NULL;
        for (int step = 0; step < 200; step++) {
            ck_assert(host_step(&point, strain));
            now = host_block_step(vumat_, &block);
        }
        int place = ovoid_state_temperature(&adiabatic.constants);
        ck_assert_double_eq_tol(now->state[place][0], point.state[place],
                                1e-3 * (point.state[place] - 99));
        for (int j = 0; j < 6; j++)
            ck_assert_double_eq_tol(now->stress[j][0], point.stress[host_block_component(j)],
                                    1e-3 *
                                        (plain.constants.yield_stress + fabs(now->stress[j][0])));
    }
}

/* In steady flow the stress is 300 R, and R rises by 0.001 or, in the logarithm, by 0.002 a degree.
 */
START_TEST(a_table_of_ratios_has_its_derivative_by_temperature)
{
    const double rows[] = {1, 0, 0, 1, 1, 0, 1.2, 100, 0, 1, 0, 100, 1, 1, 100, 1.6, 100, 100};
    Specimen specimen;
    specimen_make(&specimen,
                  &(OvoidConstants){2e5, 0.3, 300, .logarithmic_ratio = _i,
                                    .rate = {OVOID_RATE_RATIO, .ratio = {6, 1, 0, rows}}});
    HostPoint point = specimen_point(&specimen, 5);
    point.temp = 50;
    point.dtime = 1 / (_i ? 10 : 25.75);
    for (int step = 0; step < 5; step++)
        ck_assert(host_step(&point, (double[]){1}));
    ck_assert_double_eq_tol(point.ddsddt[0], _i ? 0.6 : 0.3, 1e-3);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_table_of_ratios_has_its_derivative_by_temperature, 0, 2);
    tcase_add_test(tests, the_energies_add_up_to_the_host_s_work);
    tcase_add_test(tests, explicit_s_heat_is_standard_s);
    tcase_add_test(tests, self_heating_is_a_coupled_step_without_conduction);
    tcase_add_test(tests, the_tangent_knows_of_the_heating);
    tcase_add_test(tests, explicit_heats_itself_as_standard_does);
}
