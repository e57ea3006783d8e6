#include "model.h"

OVOID_API void ovoid_model_prepare(Model *model, const OvoidConstants *constants)
{
    if (constants != &model->constants)
        model->constants = *constants;
    model->shear = constants->young / (2 * (1 + constants->poisson));
    model->bulk = constants->young / (3 * (1 - 2 * constants->poisson));
    model->state_count = ovoid_state_count(constants);
    model->bands = NULL;
    model->alpha_scale = 0;
    model->backstress_count = 0;
    if (constants->key_count) {
        model->alpha_scale = constants->distortion.gamma / constants->distortion.c;
        model->backstress[model->backstress_count++] = constants->distortion;
    }
    for (int i = 0; i < constants->backstress_count; i++)
        model->backstress[model->backstress_count++] = constants->backstress[i];

    model->key_spacing = 1;
    for (int i = 0; i < constants->key_count; i++) {
        double below = i ? constants->key[i - 1].alpha : 0;
        model->key_spacing = lesser(model->key_spacing, constants->key[i].alpha - below);
    }
    model->fastest_rate = 0;
    for (int i = 0; i < model->backstress_count; i++)
        model->fastest_rate = greater(model->fastest_rate, model->backstress[i].gamma);
    for (int j = 0; j < constants->voce_count; j++)
        model->fastest_rate = greater(model->fastest_rate, constants->voce[j].b);
}
