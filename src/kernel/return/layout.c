#include "kernel/return/layout.h"

#define LEAST_PIVOT 1e-14 /* of G */

/* Plane strain has no free component: its missing shear strains are zero. */
static const Layout layouts[] = {
    {3, 3, 6, {0, 1, 2, 3, 4, 5}, 0, {0}}, /* solids */
    {3, 1, 4, {0, 1, 2, 3}, 0, {0}},       /* plane strain, axisymmetry */
    {2, 1, 3, {0, 1, 3}, 3, {2, 4, 5}},    /* plane stress, shells */
    {2, 0, 2, {0, 1}, 4, {2, 3, 4, 5}},    /* axisymmetric shells */
    {1, 1, 2, {0, 3}, 4, {1, 2, 4, 5}},    /* beams in space */
    {1, 0, 1, {0}, 5, {1, 2, 3, 4, 5}},    /* trusses, plane beams */
};

OVOID_API const Layout *ovoid_layout_find(int direct_count, int shear_count)
{
    for (size_t i = 0; i < sizeof layouts / sizeof *layouts; i++)
        if (layouts[i].direct_count == direct_count && layouts[i].shear_count == shear_count)
            return &layouts[i];
    return NULL;
}

/* Each free strain in turn follows the others so that its stress stays. The pivot is the diagonal,
 * which keeps its size while the step is stable. `strains`, unless it is NULL, has the same done to
 * it: its columns are the strains that go with the tangent's. */
OVOID_INLINE int eliminate_free_strains(const Layout *layout, const Model *model,
                                        double tangent[36], double *strains)
{
    for (int k = 0; k < layout->free_count; k++) {
        int f = layout->free[k];
        Six column = six_read(tangent + 6 * f);
        if (fabs(tangent[7 * f]) < LEAST_PIVOT * model->shear)
            return 0;
        OVOID_UNROLL
        for (int j = 0; j < 6; j++) {
            if (j == f || tangent[f + 6 * j] == 0)
                continue;
            double factor = -tangent[f + 6 * j] / tangent[7 * f];
            six_write(six_add_scaled(six_read(tangent + 6 * j), factor, column), tangent + 6 * j);
            if (strains)
                six_write(
                    six_add_scaled(six_read(strains + 6 * j), factor, six_read(strains + 6 * f)),
                    strains + 6 * j);
        }
    }
    return 1;
}

OVOID_API int ovoid_layout_condense(const Layout *layout, const Model *model, double tangent[36])
{
    return eliminate_free_strains(layout, model, tangent, NULL);
}

OVOID_API int ovoid_layout_release(const Layout *layout, const Model *model, double tangent[36],
                                   const double stress[6], double change[6])
{
    double strains[36];
    for (int i = 0; i < 36; i++)
        strains[i] = i % 7 == 0;
    if (!eliminate_free_strains(layout, model, tangent, strains))
        return 0;
    Six sum = mean_of(0);
    for (int k = 0; k < layout->free_count; k++) {
        int f = layout->free[k];
        sum = six_add_scaled(sum, -stress[f] / tangent[7 * f], six_read(strains + 6 * f));
    }
    six_write(sum, change);
    return 1;
}

OVOID_API void ovoid_layout_elastic_tangent(const Layout *layout, const Model *model,
                                            double tangent[36])
{
    elastic_tangent(model->bulk, model->shear, tangent);
    ovoid_layout_condense(layout, model, tangent);
}
