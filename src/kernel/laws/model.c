#include "kernel/laws/model.h"

static void prepare_general(Model *model, const OvoidConstants *constants)
{
    model->axes_at = ovoid_state_axes(constants);
    model->temperature_at = ovoid_state_temperature(constants);
    model->is_thermal = ovoid_constants_need_temperature(constants);
    model->heat_fraction = constants->heat_fraction;
    model->density = constants->density;
    model->moduli_change = ovoid_constants_terms(constants, OVOID_TAG_DROP) ||
                           ovoid_constants_curve(constants, OVOID_YOUNG, 0) ||
                           ovoid_constants_curve(constants, OVOID_POISSON, 0);
    for (int i = 0; i < constants->curve_count; i++)
        model->curve_index[i] = (unsigned char)ovoid_values_index(
            constants, constants->curve[i].constant, constants->curve[i].term);
    ovoid_hill_prepare(&model->hill, constants->ratios);
    model->is_general = model->is_thermal || model->axes_at ||
                        constants->rate.law != OVOID_RATE_NONE || model->values.drop != 0 ||
                        model->heat_fraction != 0;
}

OVOID_API void ovoid_model_prepare(Model *model, const OvoidConstants *constants)
{
    if (constants != &model->constants)
        model->constants = *constants;
    const Values *values = &model->values;
    ovoid_size_prepare(&model->size, &model->values, constants);
    prepare_general(model, constants);
    OvoidElasticity elasticity = ovoid_elasticity(values->young, values->poisson);
    model->shear = elasticity.shear;
    model->bulk = elasticity.bulk;
    model->state_count = ovoid_state_count(constants);
    model->bands = NULL;
    model->backstress_count = backstresses_of(constants);
    model->alpha_scale =
        constants->key_count ? values->backstress[0].gamma / values->backstress[0].c : 0;
    model->most_terms = (int)greater(model->backstress_count,
                                     greater(constants->voce_count, constants->power_count));

    model->key_spacing = 1;
    for (int i = 0; i < constants->key_count; i++) {
        double below = i ? constants->key[i - 1].alpha : 0;
        model->key_spacing = lesser(model->key_spacing, constants->key[i].alpha - below);
    }
    model->fastest_rate = values->drop_b;
    for (int i = 0; i < model->backstress_count; i++)
        model->fastest_rate = greater(model->fastest_rate, values->backstress[i].gamma);
    for (int j = 0; j < constants->voce_count; j++)
        model->fastest_rate = greater(model->fastest_rate, values->voce[j].b);
    for (int j = 0; j < constants->curve_count; j++) {
        const OvoidCurve *curve = &constants->curve[j];
        if (ovoid_constant_info(curve->constant)->unit == OVOID_UNIT_PER_STRAIN)
            for (int i = 0; i < curve->count; i++)
                model->fastest_rate = greater(model->fastest_rate, curve->value[i]);
    }
}
