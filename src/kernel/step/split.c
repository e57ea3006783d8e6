/* A step that fails is taken in parts, which halve on a failure and double after successes. Time
 * and temperature are divided as the strain is. */
#include "kernel/step/ladder.h"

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

/* What is split. */
typedef struct {
    StepMethod *method;
    const Model *model;
    const Layout *layout;
    Load load;
} Whole;

/* The sums over the parts so far. */
typedef struct {
    double strain[6];
    Results results; /* with the first part's old moduli, and the last one's new ones */
} Totals;

static int take_part(const Whole *whole, double from, double to, Point *point, Totals *totals)
{
    Load part = whole->load;
    double change = part.temperature - part.old_temperature;
    for (int i = 0; i < 6; i++)
        part.strain[i] *= to - from;
    part.duration *= to - from;
    part.old_temperature += from * change;
    part.temperature -= (1 - to) * change;
    if (from == 0)
        memset(totals, 0, sizeof *totals);
    Results before = totals->results, results = before;
    results.dissipated = 0;
    if (!whole->method(whole->model, whole->layout, &part, point, &results))
        return 0;
    for (int i = 0; i < 6; i++)
        totals->strain[i] += part.strain[i];
    totals->results = from == 0 ? results : before;
    totals->results.dissipated = before.dissipated + results.dissipated;
    totals->results.shear = results.shear;
    totals->results.bulk = results.bulk;
    return 1;
}

static int find_partition(const Whole *whole, Point *point, Totals *totals, Partition *partition)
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
        if (!take_part(whole, done, end, point, totals)) {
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
    outputs.value[6] = totals->results.dissipated;
    return outputs;
}

static int repeat_parts(const Whole *whole, const Partition *partition, Point point,
                        Outputs *outputs)
{
    Totals totals;
    memset(&totals, 0, sizeof totals);
    double done = 0;
    for (int k = 0; k < partition->count; k++) {
        double end = done + ldexp(1, -partition->halvings[k]);
        if (!take_part(whole, done, end, &point, &totals))
            return 0;
        done = end;
    }
    *outputs = outputs_of(&point, &totals);
    return 1;
}

/* By `*input`, which is a part of the load. One side will do where the other fails. */
static int differentiate(const Whole *whole, double *input, double width,
                         const Partition *partition, const Point *start, Outputs *outputs)
{
    Outputs side[2] = {*outputs, *outputs};
    double middle = *input, span = 0;
    for (int i = 0; i < 2; i++) {
        *input = middle + (i ? width : -width);
        if (repeat_parts(whole, partition, *start, &side[i]))
            span += fabs(*input - middle);
    }
    *input = middle;
    for (int i = 0; span > 0 && i < 7; i++)
        outputs->value[i] = (side[1].value[i] - side[0].value[i]) / span;
    return span > 0;
}

static int differentiate_all(Whole *whole, const Partition *partition, const Point *start,
                             const Outputs *end, Results *results)
{
    const Model *model = whole->model;
    const Layout *layout = whole->layout;
    Load *load = &whole->load;
    double stress = sqrt(square(deviator_of_stress(end->value))) + sqrt(square(start->stress));
    double width = STRAIN_WIDTH * greater(stress / (6 * model->shear),
                                          1e-2 * sqrt(square(deviator_of_strain(load->strain))));
    memset(results->tangent, 0, 36 * sizeof *results->tangent);
    for (int k = 0; k < layout->count; k++) {
        int j = layout->component[k];
        Outputs slope = *end;
        if (!differentiate(whole, &load->strain[j], width, partition, start, &slope))
            return 0;
        memcpy(results->tangent + 6 * j, slope.value, 6 * sizeof *slope.value);
        results->ddissipated[j] = slope.value[6];
    }
    if (!model->is_thermal)
        return 1;
    Outputs slope = *end;
    width = TEMPERATURE_WIDTH * (fabs(load->old_temperature) + fabs(load->temperature) + 1);
    if (!differentiate(whole, &load->temperature, width, partition, start, &slope))
        return 0;
    memcpy(results->dstress_dt, slope.value, sizeof results->dstress_dt);
    results->ddissipated[BY_TEMPERATURE] = slope.value[6];
    return 1;
}

OVOID_API int ovoid_split_step(StepMethod *method, const Model *model, const Layout *layout,
                               Load *load, Point *point, Results *results)
{
    Whole whole = {method, model, layout, *load};
    Point start = *point;
    Partition partition;
    Totals totals;
    totals.results.dissipated = 0;
    if (!find_partition(&whole, point, &totals, &partition))
        return 0;
    Outputs end = outputs_of(point, &totals);
    totals.results.tangent = results->tangent;
    *results = totals.results;
    memcpy(load->strain, totals.strain, sizeof totals.strain);
    return !results->tangent || differentiate_all(&whole, &partition, &start, &end, results);
}
