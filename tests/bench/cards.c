#include "bench/cards.h"
#include "io/materials/material_file.h"

#include "io/materials/material.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

enum {
    MOST_KEYS = 4,
    FINE_ANGLES = 181,
    LONGEST_TABLE = 2551
};

double bench_now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void bench_stop(const char *message)
{
    fprintf(stderr, "bench: %s\n", message);
    exit(EXIT_FAILURE);
}

void with_order_1(OvoidConstants *constants, int number)
{
    constants->order = 1;
}

void with_plane_stress(OvoidConstants *constants, int number)
{
    constants->explicit_plane = OVOID_PLANE_STRESS;
}

void with_own_yield_stress(OvoidConstants *constants, int number)
{
    constants->yield_stress += 0.01 * number;
}

/* The same shape on other keys, a little milder for each material. */
static void resample_keys(OvoidConstants *constants, int keys, int angles, int number)
{
    static double normal[MOST_KEYS][FINE_ANGLES];
    OvoidConstants given = *constants;
    constants->key_count = keys;
    for (int i = 0; i < keys; i++) {
        OvoidKey *key = &constants->key[i];
        *key = (OvoidKey){(i + 1.0) / keys, angles, NULL, normal[i]};
        for (int j = 0; j < angles; j++) {
            double theta = ovoid_key_theta(key, j);
            double lag = theta - ovoid_constants_shape(&given, theta, key->alpha).normal;
            normal[i][j] = theta - (1 - 1e-3 * number) * lag;
        }
    }
}

void with_own_shape(OvoidConstants *constants, int number)
{
    resample_keys(constants, constants->key_count, constants->key[0].count, number);
}

void with_181_angles(OvoidConstants *constants, int number)
{
    resample_keys(constants, constants->key_count, FINE_ANGLES, number);
}

void with_4_keys_of_181_angles(OvoidConstants *constants, int number)
{
    resample_keys(constants, MOST_KEYS, FINE_ANGLES, number);
}

/* The size up to p = 0.5, at even steps, in place of its terms. */
static void tabulate(OvoidConstants *constants, int count)
{
    static double rows[LONGEST_TABLE][2];
    for (int i = 0; i < count; i++) {
        rows[i][1] = 0.5 * i / (count - 1);
        rows[i][0] = ovoid_constants_size(constants, rows[i][1], NULL);
    }
    constants->voce_count = 0;
    constants->yield_table = (OvoidTable){.count = count, .rows = *rows};
}

void with_40_rows(OvoidConstants *constants, int number)
{
    tabulate(constants, 40);
}

void with_2551_rows(OvoidConstants *constants, int number)
{
    tabulate(constants, LONGEST_TABLE);
}

Card card_make(const char *name, Variation *vary, int number)
{
    char file[4096];
    snprintf(file, sizeof file, "%s/tests/cases/%s.yaml", SOURCE_DIR, name);
    Material material;
    Error error;
    if (material_read(&material, file, NULL, &error))
        bench_stop(error.message);
    OvoidConstants constants = material.constants;
    if (vary)
        vary(&constants, number);
    int count = ovoid_props_encode(&constants, NULL, 0);
    double *props = malloc((size_t)count * sizeof *props);
    if (!props)
        bench_stop("out of memory.");
    ovoid_props_encode(&constants, props, count);
    Card card = {props, count, ovoid_state_count(&constants), constants.yield_stress,
                 constants.young};
    material_free(&material);
    return card;
}
