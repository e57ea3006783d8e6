/* Seeded valid materials with jagged keys, flat sides, near corners and softening. */
#ifndef OVOID_TESTS_AWKWARD_MATERIAL_H
#define OVOID_TESTS_AWKWARD_MATERIAL_H

#include "ovoid.h"
#include "support/random.h"

#include <stdlib.h>

enum {
    AWKWARD_KEYS = 3,
    AWKWARD_ANGLES = 16
};

/* Its keys point into it, so it cannot be copied. */
typedef struct {
    OvoidConstants constants;
    double theta[AWKWARD_KEYS][AWKWARD_ANGLES], normal[AWKWARD_KEYS][AWKWARD_ANGLES];
} AwkwardMaterial;

/* From 0 to 180, in uneven steps, of which a share are nil. */
static inline void awkward_angles(Random *random, double *angles, int count, double level_share)
{
    angles[0] = 0;
    for (int i = 1; i < count; i++) {
        double step = random_log_between(random, 0.02, 1);
        angles[i] = angles[i - 1] + (i != 2 && random_unit(random) < level_share ? 0 : step);
    }
    for (int i = 1; i < count; i++)
        angles[i] = angles[i] / angles[count - 1] * 180;
}

static inline void awkward_key(Random *random, AwkwardMaterial *material, int index)
{
    double *theta = material->theta[index], *normal = material->normal[index];
    int count = 3 + random_below(random, AWKWARD_ANGLES - 2), keys = material->constants.key_count;
    awkward_angles(random, theta, count, 0);
    awkward_angles(random, normal, count, 0.25);
    double mildness = random_below(random, 2) ? random_unit(random) : 0;
    for (int i = 1; i < count - 1; i++)
        normal[i] = fmax(normal[i] + mildness * (theta[i] - normal[i]), theta[i] - 89.5);
    double alpha = index == keys - 1 ? 1 : (index + random_unit(random)) / keys;
    material->constants.key[index] = (OvoidKey){alpha, count, theta, normal};
}

static inline OvoidBackstress awkward_backstress(Random *random, double yield_stress)
{
    double gamma = random_log_between(random, 5, 1000);
    return (OvoidBackstress){gamma * yield_stress * random_log_between(random, 0.1, 2), gamma};
}

static inline void awkward_material(Random *random, AwkwardMaterial *material)
{
    OvoidConstants *constants = &material->constants;
    do {
        double stress = random_log_between(random, 0.1, 1e9);
        *constants = (OvoidConstants){.yield_stress = stress};
        constants->young = stress * random_log_between(random, 100, 3000);
        constants->poisson = random_between(random, 0, 0.49);
        if (random_below(random, 2))
            constants->linear_modulus = stress * random_log_between(random, 0.1, 20);
        constants->voce_count = random_below(random, 3);
        for (int i = 0; i < constants->voce_count; i++) {
            constants->voce[i].q = stress * random_between(random, -0.6, 1);
            constants->voce[i].b = random_log_between(random, 1, 2000);
        }
        constants->backstress_count = random_below(random, 3);
        for (int i = 0; i < constants->backstress_count; i++)
            constants->backstress[i] = random_below(random, 5) ? awkward_backstress(random, stress)
                                                               : (OvoidBackstress){5 * stress, 0};
        constants->distortion = awkward_backstress(random, stress);
        constants->key_count = random_below(random, AWKWARD_KEYS + 1);
        for (int i = 0; i < constants->key_count; i++)
            awkward_key(random, material, i);
    } while (ovoid_constants_check(constants, NULL) != OVOID_OK);
}

#endif
