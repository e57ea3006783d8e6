/* The last resort for an element with free components. Where the flow is mostly in those, sweeps
 * gain little and Newton's method can cycle at a corner. A solid's step is surer, so this searches
 * for the free strains round that, by Newton's method with a change halved where it fails. */
#include "kernel/step/ladder.h"

#define SOLID_ITERATIONS 60
#define SOLID_TOLERANCE 2e-10 /* of xi, for a free stress */

/* The free stresses' length. */
static double free_error(const Layout *layout, const Point *point, double stress[6])
{
    double sum = 0;
    deviator_to_stress(point->stress, point->mean_stress, stress);
    for (int k = 0; k < layout->free_count; k++)
        sum += stress[layout->free[k]] * stress[layout->free[k]];
    return sqrt(sum);
}

/* The change of the free strains that takes their stresses to zero, by Gauss and Jordan. */
static int release(const Layout *layout, double least_pivot, double tangent[36], double stress[6],
                   double change[6])
{
    const int *end = layout->free + layout->free_count;
    for (const int *f = layout->free; f < end; f++) {
        if (fabs(tangent[7 * *f]) < least_pivot)
            return 0;
        for (int i = 0; i < 6; i++) {
            double factor = i == *f ? 0 : tangent[i + 6 * *f] / tangent[7 * *f];
            stress[i] -= factor * stress[*f];
            for (int j = 0; j < 36; j += 6)
                tangent[i + j] -= factor * tangent[*f + j];
        }
    }
    for (const int *f = layout->free; f < end; f++)
        change[*f] = -stress[*f] / tangent[7 * *f];
    return 1;
}

OVOID_API int ovoid_step_as_solid(StepMethod *method, const Model *model, const Layout *layout,
                                  Load *load, Point *point, Results *results)
{
    double best = -1, change[6] = {0, 0, 0, 0, 0, 0}, stress[6], tangent[36];
    Results solid = *results;
    solid.tangent = tangent;
    layout_guess(layout, model->values.poisson, load->strain);
    for (int i = 0; i < SOLID_ITERATIONS && all_moderate(load->strain, 6); i++) {
        Point end = *point;
        int solved = method(model, ovoid_layout_find(3, 3), load, &end, &solid);
        double error = solved ? free_error(layout, &end, stress) : 0, factor = 1;
        if (solved &&
            error <= SOLID_TOLERANCE * sqrt(square(sub(end.stress, point_centre(model, &end))))) {
            *point = end;
            *results = solid;
            results->tangent = NULL;
            return 1;
        }
        if (solved && (best < 0 || error < best)) {
            best = error;
            if (!release(layout, 1e-14 * model->shear, tangent, stress, change))
                return 0;
        } else if (best >= 0) {
            factor = -1;
            for (int j = 0; j < 6; j++)
                change[j] *= 0.5;
        } else {
            return 0;
        }
        for (int j = 0; j < 6; j++)
            load->strain[j] += factor * change[j];
    }
    return 0;
}
