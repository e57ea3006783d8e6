/* Two published runs of Abaqus with a law of rate, replayed through the UMAT from their own decks.
 *
 * power_law is a brick in tension, from G. Papazafeiropoulos's Abaqus2Matlab.
 * johnson_cook is adiabatic simple shear in Explicit, from O. Pantale's DynELA. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "io/materials/material_file.h"
#include "support/command.h"
#include "support/suite.h"
#include "support/umat_call.h"
#include "support/vumat_call.h"

#define DATA DATA_DIR "/abaqus/"
#define MINUS "\xe2\x88\x92"

enum {
    TENSION_STEPS = 20,
    SHEAR_ROWS = 100,
    SHEAR_STEPS = 50 /* in each row */
};

static double props[64];

static HostPoint point_of(const char *deck, int direct_count, int shear_count)
{
    Material material = {0};
    Error error;
    ck_assert_msg(material_read(&material, deck, NULL, &error) == STATUS_OK, "%s", error.message);
    int count = ovoid_props_encode(&material.constants, props, COUNT(props));
    material_free(&material);
    ck_assert_int_le(count, COUNT(props));
    return host_point(props, count, direct_count, shear_count);
}

/* The folder's note lists them, some with "five times" after them. */
static void read_lateral_rates(double rates[TENSION_STEPS])
{
    char *at = strstr(scratch_read(DATA "SOURCE.md", NULL), "lateral strain rate is");
    for (int count = 0; count < TENSION_STEPS;) {
        ck_assert_ptr_nonnull(at);
        at = strstr(at, MINUS);
        ck_assert_ptr_nonnull(at);
        double rate = -strtod(at + strlen(MINUS), &at);
        int times = strncmp(at, " five times", strlen(" five times")) == 0 ? 5 : 1;
        while (times-- && count < TENSION_STEPS)
            rates[count++] = rate;
    }
}

START_TEST(the_power_law_gives_abaqus_s_printed_digits)
{
    const double young = 200e3, poisson = 0.3, strain = 2e-4;
    double rates[TENSION_STEPS], lateral = 0, worst = 0;
    read_lateral_rates(rates);
    HostPoint point = point_of(DATA "power_law.inp", 1, 0);
    point.dtime = 1e-3;
    for (int step = 0; step < TENSION_STEPS; step++) {
        ck_assert(host_step(&point, &strain));
        double next = -poisson * point.stress[0] / young - point.state[OVOID_STATE_P] / 2;
        worst = fmax(worst, fabs((next - lateral) / point.dtime - rates[step]));
        lateral = next;
    }
    printf("power_law, lateral strain rate from Abaqus: %.2g\n", worst);
    fflush(stdout);
    ck_assert_double_le(worst, 0.5e-4);
}

typedef struct {
    double time, shear, mises, p, temperature;
} ShearRow;

static void read_shear(ShearRow rows[SHEAR_ROWS + 1])
{
    char *at = strchr(scratch_read(DATA "johnson_cook.csv", NULL), '\n');
    rows[0] = (ShearRow){.temperature = 20};
    for (ShearRow *row = rows + 1; row <= rows + SHEAR_ROWS; row++) {
        double *cells[] = {&row->time, &row->shear, &row->mises, &row->p, &row->temperature};
        for (int i = 0; i < COUNT(cells); i++)
            *cells[i] = strtod(at + 1, &at);
    }
}

/* First at Abaqus's temperatures, and then heated by the UMAT's own RPL. */
START_TEST(johnson_cook_follows_abaqus)
{
    const double heat_capacity = 7.83e-9 * 4.6e8;
    const bool is_adiabatic = _i;
    ShearRow rows[SHEAR_ROWS + 1];
    read_shear(rows);
    HostPoint point = point_of(DATA "johnson_cook.inp", 3, 1);
    point.temp = rows[0].temperature;
    double stress_error = 0, p_error = 0, heat_error = 0;
    for (const ShearRow *row = rows + 1; row <= rows + SHEAR_ROWS; row++) {
        const double strain[4] = {0, 0, 0, (row->shear - row[-1].shear) / SHEAR_STEPS};
        point.dtime = (row->time - row[-1].time) / SHEAR_STEPS;
        for (int step = 0; step < SHEAR_STEPS; step++) {
            point.dtemp = is_adiabatic ? point.rpl * point.dtime / heat_capacity
                                       : (row->temperature - row[-1].temperature) / SHEAR_STEPS;
            ck_assert(host_step(&point, strain));
            point.temp += point.dtemp;
        }
        const ShearRow *last = rows + SHEAR_ROWS;
        stress_error = fmax(stress_error, fabs(sqrt(3) * point.stress[3] / row->mises - 1));
        p_error = fmax(p_error, fabs(point.state[OVOID_STATE_P] - row->p) / last->p);
        heat_error = fmax(heat_error, fabs(point.temp - row->temperature) / last->temperature);
    }
    printf("johnson_cook, %s, from Abaqus: stress %.2g, p %.2g, temperature %.2g\n",
           is_adiabatic ? "adiabatic" : "given temperatures", stress_error, p_error, heat_error);
    fflush(stdout);
    ck_assert_double_le(stress_error, 5e-3);
    ck_assert_double_le(p_error, 5e-3);
    ck_assert_double_le(heat_error, 5e-3);
}

START_TEST(the_adopted_deck_heats_itself_in_a_cold_host)
{
    ShearRow rows[SHEAR_ROWS + 1];
    read_shear(rows);
    ASSERT_STATUS(OVOID("adopt", DATA "johnson_cook.inp", "-o", "new.inp"), 0);
    HostBlock block = host_block(props, point_of("new.inp", 3, 1).nprops, 1);
    for (int k = 0; k < BLOCK_POINTS; k++)
        block.old_temperature[k] = block.temperature[k] = 20;
    double stress_error = 0, heat_error = 0;
    for (const ShearRow *row = rows + 1; row <= rows + SHEAR_ROWS; row++) {
        host_block_strain(&block, 0, (double[6]){[3] = (row->shear - row[-1].shear) / SHEAR_STEPS});
        block.dt = (row->time - row[-1].time) / SHEAR_STEPS;
        const BlockValues *now = NULL;
        for (int step = 0; step < SHEAR_STEPS; step++)
            now = host_block_step(vumat_, &block);
        stress_error = fmax(stress_error, fabs(sqrt(3) * now->stress[3][0] / row->mises - 1));
        heat_error =
            fmax(heat_error, fabs(now->state[OVOID_STATE_BACKSTRESS][0] / row->temperature - 1));
    }
    printf("johnson_cook, adopted, VUMAT, from Abaqus: stress %.2g, temperature %.2g\n",
           stress_error, heat_error);
    fflush(stdout);
    ck_assert_double_le(stress_error, 5e-3);
    ck_assert_double_le(heat_error, 5e-3);
}

void add_tests(TCase *tests)
{
    skip_without_data("abaqus");
    tcase_add_test(tests, the_power_law_gives_abaqus_s_printed_digits);
    tcase_add_loop_test(tests, johnson_cook_follows_abaqus, 0, 2);
    tcase_add_test(tests, the_adopted_deck_heats_itself_in_a_cold_host);
}
