#include "kernel/laws/hill.h"

#include "kernel/math/rotation.h"

OVOID_API void ovoid_hill_prepare(Hill *hill, const double ratios[6])
{
    double inverse[6];
    for (int i = 0; i < 6; i++)
        inverse[i] = ratios[0] == 0 ? 1 : 1 / (ratios[i] * ratios[i]);
    /* With Hill's F, G and H: P11 = G + H, P12 = (G - H) / sqrt(3), P22 = (4F + G + H) / 3 */
    double p11 = inverse[0], p12 = (inverse[2] - inverse[1]) / OVOID_ROOT_3;
    double p22 = (2 * (inverse[1] + inverse[2]) - inverse[0]) / 3;
    double angle = p12 == 0 ? 0 : 0.5 * atan2(2 * p12, p11 - p22), c = cos(angle), s = sin(angle);
    double first = c * c * p11 + 2 * c * s * p12 + s * s * p22, second = p11 + p22 - first;
    hill->turn.cosine = c;
    hill->turn.sine = s;
    hill->stiffness = deviator_of_pairs(pair_of(first, second), pair_of(1, inverse[3]),
                                        pair_of(inverse[4], inverse[5]));
    hill->stretch = deviator_of(sqrt(greater(first, 1e-60)), sqrt(greater(second, 1e-60)),
                                sqrt(inverse[3]), sqrt(inverse[4]), sqrt(inverse[5]));
    ovoid_hill_maps(hill, NULL, &hill->unturned);
}

OVOID_API void ovoid_hill_maps(const Hill *hill, const double *axes, HillMaps *maps)
{
    /* The columns of Q, in the host's axes */
    double c = hill->turn.cosine, s = hill->turn.sine;
    Deviator axis[5] = {deviator_of(c, s, 0, 0, 0), deviator_of(-s, c, 0, 0, 0),
                        deviator_of(0, 0, 1, 0, 0), deviator_of(0, 0, 0, 1, 0),
                        deviator_of(0, 0, 0, 0, 1)};
    maps->to_host.is_turned = maps->to_model.is_turned = axes_are_turned(axes);
    if (axes_are_turned(axes)) {
        double r[9], tensor[6];
        rotation_of(axes, r);
        for (int i = 0; i < 5; i++) {
            deviator_to_stress(axis[i], 0, tensor);
            rotate_tensor(tensor, 1, r);
            axis[i] = deviator_of_stress(tensor);
        }
    }
    OVOID_UNROLL
    for (int i = 0; i < 5; i++) {
        maps->to_host.column[i] = scale(1 / component(hill->stretch, i), axis[i]);
        axis[i] = scale(component(hill->stretch, i), axis[i]);
    }
    OVOID_UNROLL
    for (int j = 0; j < 5; j++)
        maps->to_model.column[j] =
            deviator_of(component(axis[0], j), component(axis[1], j), component(axis[2], j),
                        component(axis[3], j), component(axis[4], j));
}

OVOID_API void ovoid_constants_anisotropy(const OvoidConstants *constants,
                                          OvoidAnisotropy *anisotropy)
{
    Hill hill;
    ovoid_hill_prepare(&hill, constants->ratios);
    for (int i = 0; i < 5; i++) {
        anisotropy->stiffness[i] = component(hill.stiffness, i);
        for (int j = 0; j < 6; j++) {
            double stress[6] = {0, 0, 0, 0, 0, 0};
            stress[j] = 1;
            anisotropy->to_vector[i][j] =
                component(map_apply(&hill.unturned.to_model, deviator_of_stress(stress)), i);
            anisotropy->to_stress[j][i] = six_at(stress_of(hill.unturned.to_host.column[i]), j);
        }
    }
}

OVOID_API void ovoid_ratios_of_r_values(double r0, double r45, double r90, double ratios[6])
{
    double common = r90 * (r0 + 1);
    ratios[0] = ratios[4] = ratios[5] = 1;
    ratios[1] = sqrt(common / (r0 * (r90 + 1)));
    ratios[2] = sqrt(common / (r0 + r90));
    ratios[3] = sqrt(3 * common / ((2 * r45 + 1) * (r0 + r90)));
}
