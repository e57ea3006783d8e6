/* A step that fails is taken in parts, which halve on a failure and double after successes. Time
 * and temperature are divided as the strain is. */
#include "kernel/return/load.h"
#include "kernel/step/integrate.h"

#define MOST_HALVINGS 24
#define MOST_PARTS 2000
#define MOST_FAILURES 100 /* so that a hopeless increment fails quickly */

/* The whole step's derivatives are central differences over the same parts. Their widths: */
#define STRAIN_WIDTH 1e-5      /* of the strain that goes with the stress, or of the increment */
#define TEMPERATURE_WIDTH 1e-6 /* of the temperatures */

typedef struct {
    int count;
    unsigned char halvings[MOST_PARTS]; /* of the step, that give each part */
} Partition;

/* The sums over the parts so far. */
typedef struct {
    double strain[6], dissipated;
    double shear, bulk;         /* of the last part */
    double old_shear, old_bulk; /* of the first */
} Totals;

static int take_part(const Model *model, const Layout *layout, const Load *whole, double from,
                     double to, Point *point, Totals *totals)
{
    Load part = *whole;
    double change = whole->temperature - whole->old_temperature;
    for (int i = 0; i < 6; i++)
        part.strain[i] *= to - from;
    part.duration *= to - from;
    part.old_temperature += from * change;
    part.temperature -= (1 - to) * change;
    Load again = part;
    Results results;
    results.tangent = NULL;
    results.dissipated = results.shear = results.bulk = results.old_shear = results.old_bulk = 0;
    if (model->is_general || !ovoid_advance(model, layout, part.strain, point)) {
        part = again;
        if (!ovoid_general_step(model, layout, &part, point, &results) &&
            !(model->is_general && layout->free_count &&
              ovoid_step_as_solid(model, layout, &part, point, &results)))
            return 0;
    }
    for (int i = 0; i < 6; i++)
        totals->strain[i] += part.strain[i];
    totals->dissipated += results.dissipated;
    totals->shear = results.shear;
    totals->bulk = results.bulk;
    if (from == 0) {
        totals->old_shear = results.old_shear;
        totals->old_bulk = results.old_bulk;
    }
    return 1;
}

static int find_partition(const Model *model, const Layout *layout, const Load *load, Point *point,
                          Totals *totals, Partition *partition)
{
    double done = 0;
    int halvings = 1, failures = 0, run = 0;
    partition->count = 0;
    while (done < 1) {
        while (ldexp(1, -halvings) > 1 - done)
            halvings++;
        if (halvings > MOST_HALVINGS || failures > MOST_FAILURES || partition->count == MOST_PARTS)
            return 0;
        double end = done + ldexp(1, -halvings);
        if (!take_part(model, layout, load, done, end, point, totals)) {
            failures++;
            halvings++;
            run = 0;
            continue;
        }
        partition->halvings[partition->count++] = (unsigned char)halvings;
        done = end;
        /* The more often it has failed, the longer it waits to try a larger part. */
        if (++run > failures / 4) {
            halvings--;
            run = 0;
        }
    }
    return 1;
}

/* Six stresses, then the dissipation. */
typedef struct {
    double value[7];
} Outputs;

static Outputs outputs_of(const Point *point, const Totals *totals)
{
    Outputs outputs;
    deviator_to_stress(point->stress, point->mean_stress, outputs.value);
    outputs.value[6] = totals->dissipated;
    return outputs;
}

static int repeat_parts(const Model *model, const Layout *layout, const Load *load,
                        const Partition *partition, Point point, Outputs *outputs)
{
    Totals totals = {{0, 0, 0, 0, 0, 0}, 0, 0, 0, 0, 0};
    double done = 0;
    for (int k = 0; k < partition->count; k++) {
        double end = done + ldexp(1, -partition->halvings[k]);
        if (!take_part(model, layout, load, done, end, &point, &totals))
            return 0;
        done = end;
    }
    *outputs = outputs_of(&point, &totals);
    return 1;
}

/* By `*input`, which is a part of the load. One side will do where the other fails. */
static int differentiate(const Model *model, const Layout *layout, const Load *load, double *input,
                         double width, const Partition *partition, const Point *start,
                         Outputs *outputs)
{
    Outputs side[2] = {*outputs, *outputs};
    double middle = *input, span = 0;
    for (int i = 0; i < 2; i++) {
        *input = middle + (i ? width : -width);
        if (repeat_parts(model, layout, load, partition, *start, &side[i]))
            span += fabs(*input - middle);
    }
    *input = middle;
    for (int i = 0; span > 0 && i < 7; i++)
        outputs->value[i] = (side[1].value[i] - side[0].value[i]) / span;
    return span > 0;
}

static int differentiate_all(const Model *model, const Layout *layout, Load load,
                             const Partition *partition, const Point *start, const Outputs *end,
                             Results *results)
{
    double stress = root(square(deviator_of_stress(end->value))) + root(square(start->stress));
    double width = STRAIN_WIDTH * greater(stress / (6 * model->shear),
                                          1e-2 * root(square(deviator_of_strain(load.strain))));
    memset(results->tangent, 0, 36 * sizeof *results->tangent);
    memset(results->dstress_dt, 0, sizeof results->dstress_dt);
    results->ddissipated_dt = 0;
    for (int k = 0; k < layout->count; k++) {
        int j = layout->component[k];
        Outputs slope = *end;
        if (!differentiate(model, layout, &load, &load.strain[j], width, partition, start, &slope))
            return 0;
        memcpy(results->tangent + 6 * j, slope.value, 6 * sizeof *slope.value);
        results->ddissipated_dstrain[j] = slope.value[6];
    }
    if (!model->is_thermal)
        return 1;
    Outputs slope = *end;
    width = TEMPERATURE_WIDTH * (fabs(load.old_temperature) + fabs(load.temperature) + 1);
    if (!differentiate(model, layout, &load, &load.temperature, width, partition, start, &slope))
        return 0;
    memcpy(results->dstress_dt, slope.value, sizeof results->dstress_dt);
    results->ddissipated_dt = slope.value[6];
    return 1;
}

OVOID_API int ovoid_split_step(const Model *model, const Layout *layout, Load *load, Point *point,
                               Results *results)
{
    Point start = *point;
    Partition partition;
    Totals totals = {{0, 0, 0, 0, 0, 0}, 0, 0, 0, 0, 0};
    if (!find_partition(model, layout, load, point, &totals, &partition))
        return 0;
    Outputs end = outputs_of(point, &totals);
    if (results->tangent &&
        !differentiate_all(model, layout, *load, &partition, &start, &end, results))
        return 0;
    memcpy(load->strain, totals.strain, sizeof totals.strain);
    results->dissipated = totals.dissipated;
    results->shear = totals.shear;
    results->bulk = totals.bulk;
    results->old_shear = totals.old_shear;
    results->old_bulk = totals.old_bulk;
    return 1;
}

OVOID_API int ovoid_fall_back(const Model *model, const Layout *layout, int splits,
                              double strain[6], Point *point, double *tangent)
{
    Load load;
    Results results;
    memset(&load, 0, sizeof load);
    results.tangent = tangent;
    for (int k = 0; k < layout->count; k++)
        load.strain[layout->component[k]] = strain[layout->component[k]];
    Load again = load;
    if (splits || !ovoid_general_step(model, layout, &load, point, &results)) {
        load = again;
        if (!ovoid_split_step(model, layout, &load, point, &results))
            return 0;
    }
    memcpy(strain, load.strain, sizeof load.strain);
    return 1;
}
