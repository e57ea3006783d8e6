#include "bench/walk.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    LARGE_STEPS = 20, /* of which the last few have turned already */
    TURNED_STEPS = 5,
    TIMED_STEPS = 60,
    UNIT_PASSES = 3
};

static const double LARGE_STEP = 1e-3, STRAIN_RATE = 50;
static const double steps[] = {1e-6, 3e-6, 1e-5};
static const double ringings[] = {0, 2}; /* as a multiple of the drift, so that it unloads too */

enum {
    STEP_COUNT = sizeof steps / sizeof *steps,
    CASE_COUNT = 4 * STEP_COUNT /* solids and shells, with and without ringing */
};

static void without_rate(OvoidConstants *constants, int number)
{
    constants->rate = (OvoidRate){.law = OVOID_RATE_NONE};
}

static void without_anisotropy(OvoidConstants *constants, int number)
{
    memset(constants->ratios, 0, sizeof constants->ratios);
}

static void with_self_heating(OvoidConstants *constants, int number)
{
    constants->heat_fraction = 0.9;
    constants->density = 7.8e-9;
    constants->specific_heat = 4.6e8;
}

static const struct {
    const char *name, *material;
    Variation *vary;
    double aim;
} materials[] = {{"crash, without its law of rate", "crash", without_rate, 5},
                 {"forming, without anisotropy", "forming", without_anisotropy, 9},
                 {"forming", "forming", NULL, 14},
                 {"crash", "crash", NULL, 10},
                 {"impact", "impact", NULL, 10},
                 {"impact, heating itself", "impact", with_self_heating, 0}};

enum {
    MATERIAL_COUNT = sizeof materials / sizeof *materials
};

typedef struct {
    HostBlock formed;
    double step, ringing;
    double best[TIMED_STEPS]; /* seconds */
} Walk;

/* Each point has a direction and a phase of its own. */
static void set_strains(HostBlock *block, double step, double ringing, int time)
{
    for (int k = 0; k < BLOCK_POINTS; k++) {
        double angle = 0.4 + 0.01 * k + (time > 0 ? 0.5 : 0);
        double drift = step * (1 + ringing * sin(0.5 * time + k)), along = drift * cos(angle);
        double across = -0.4 * along + 0.2 * ringing * step * cos(0.7 * time + k);
        double out = block->nshr == 3 ? drift : 0;
        host_block_strain(block, k,
                          (double[6]){along, across, -along - across, 1.6 * drift * sin(angle),
                                      -0.1 * out, 0.2 * out});
    }
    block->dt = step / STRAIN_RATE;
}

static Variation *own_variation;

static void for_shells(OvoidConstants *constants, int number)
{
    if (own_variation)
        own_variation(constants, number);
    with_plane_stress(constants, number);
}

static void begin_walk(Walk *walk, VumatFunction *vumat, int material, int index)
{
    int is_shell = index / (2 * STEP_COUNT);
    own_variation = materials[material].vary;
    Card card = card_make(materials[material].material, is_shell ? for_shells : own_variation, 0);
    HostBlock *block = &walk->formed;
    *block = host_block(card.props, card.count, is_shell ? 1 : 3);
    block->nstatev = card.state_count;
    const double c = cos(0.3), s = sin(0.3);
    for (int k = 0; k < BLOCK_POINTS; k++) {
        host_block_deform(block, k, (const double[3][3]){{c, -s, 0}, {s, c, 0}, {0, 0, 1}},
                          (const double[3][3]){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
        block->old_temperature[k] = 150 + k;
        block->temperature[k] = 150.001 + k;
    }
    for (int i = 0; i < LARGE_STEPS; i++) {
        set_strains(block, LARGE_STEP, 0, i + 1 - (LARGE_STEPS - TURNED_STEPS));
        host_block_step(vumat, block);
    }
    walk->step = steps[index % STEP_COUNT];
    walk->ringing = ringings[index / STEP_COUNT % 2];
    for (int i = 0; i < TIMED_STEPS; i++)
        walk->best[i] = INFINITY;
}

/* Returns the seconds for a point, with each step at its best so far. */
static double take_walk(Walk *walk, VumatFunction *vumat)
{
    static HostBlock block;
    block = walk->formed;
    double sum = 0;
    for (int i = 0; i < TIMED_STEPS; i++) {
        set_strains(&block, walk->step, walk->ringing, TURNED_STEPS + 1 + i);
        double start = bench_now();
        host_block_step(vumat, &block);
        sum += walk->best[i] = fmin(walk->best[i], bench_now() - start);
    }
    return sum / (TIMED_STEPS * BLOCK_POINTS);
}

static void print_material(int m, const double seconds[CASE_COUNT], double unit, int shows_cases)
{
    double least = INFINITY, most = 0;
    for (int i = 0; i < CASE_COUNT; i++) {
        least = fmin(least, seconds[i] / unit);
        most = fmax(most, seconds[i] / unit);
    }
    printf("%-44s %8.1f %9.1f", materials[m].name, least, most);
    if (materials[m].aim > 0)
        printf("   %g%s", materials[m].aim, most > materials[m].aim ? "   MISSED" : "");
    for (int i = 0; shows_cases && i < CASE_COUNT; i++)
        printf("%s%5.1f", i == 0 ? "\n    " : i % STEP_COUNT ? "" : "  |", seconds[i] / unit);
    printf("\n");
}

/* Every case and the unit take their turn in each round, so that all meet the same machine. */
void walk_report(VumatFunction *vumat, Workload *unit_calls, long rounds, int shows_cases)
{
    static Walk walks[MATERIAL_COUNT][CASE_COUNT];
    double seconds[MATERIAL_COUNT][CASE_COUNT] = {{0}}, unit = INFINITY;
    for (long round = 0; round < 2 + rounds / 50; round++)
        for (int m = 0; m < MATERIAL_COUNT; m++)
            for (int i = 0; i < CASE_COUNT; i++) {
                if (round == 0)
                    begin_walk(&walks[m][i], vumat, m, i);
                seconds[m][i] = take_walk(&walks[m][i], vumat);
                for (int pass = 0; pass < UNIT_PASSES; pass++) {
                    double start = bench_now();
                    workload_run(unit_calls);
                    unit = fmin(unit, (bench_now() - start) / unit_calls->call_count);
                }
            }
    printf("\n%-44s %8s %9s   %s\n", "VUMAT on a walk", "cheapest", "dearest", "aim");
    for (int m = 0; m < MATERIAL_COUNT; m++)
        print_material(m, seconds[m], unit, shows_cases);
}
