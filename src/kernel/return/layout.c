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

/* Each free strain in turn follows the other strains and the temperature, so that its stress stays.
 * The pivot is the diagonal, which keeps its size while the step is stable. */
OVOID_API int ovoid_layout_condense(const Layout *layout, const Model *model, Results *results)
{
    double *tangent = results->tangent, *heat = results->ddissipated;
    for (int k = 0; k < layout->free_count; k++) {
        int f = layout->free[k];
        Six free_column = six_read(tangent + 6 * f);
        if (fabs(tangent[7 * f]) < LEAST_PIVOT * model->shear)
            return 0;
        OVOID_UNROLL
        for (int j = 0; j <= BY_TEMPERATURE; j++) {
            double *column = j < BY_TEMPERATURE ? tangent + 6 * j : results->dstress_dt;
            if (j == f || (j == BY_TEMPERATURE && !model->is_general) || column[f] == 0)
                continue;
            double factor = -column[f] / tangent[7 * f];
            six_write(six_add_scaled(six_read(column), factor, free_column), column);
            if (model->is_general)
                heat[j] += factor * heat[f];
        }
    }
    return 1;
}

OVOID_API void ovoid_layout_elastic_tangent(const Layout *layout, const Model *model,
                                            double tangent[36])
{
    Results results = {tangent, 0, 0, 0, 0, 0, {0}, {0}};
    elastic_tangent(model->bulk, model->shear, tangent);
    ovoid_layout_condense(layout, model, &results);
}
