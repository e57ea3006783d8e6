#include "fit/few_cycles.h"

#include "records/turning.h"

#include <stdlib.h>

enum {
    MANY_TIPS = 80
};

static const double GROWTH = 0.3;    /* the cycles that are skipped, over those so far */
static const double TURN = 0.05;     /* of the whole test's range of strain */
static const double SAME_TIP = 0.03; /* of the range between the tips */

typedef struct {
    long row;
    double age; /* in half cycles */
} Tip;

typedef struct {
    const Curve *curve;
    double *strain;
    Tip *tip;
    long tip_count;
    long *place; /* of each row among those that are kept; -1 if it is not */
} Thinner;

static void find_tips(Thinner *thinner, int component)
{
    const Curve *curve = thinner->curve;
    for (long r = 0; r < curve->count; r++)
        thinner->strain[r] = curve->row[r].strain[component];
    double band = TURN * range_of(thinner->strain, 0, curve->count - 1), age = 0;
    long gap = 0;
    for (long r = 0; r < curve->count - 1;) {
        r = turning_point(thinner->strain, r, curve->count - 1, band);
        for (; gap < curve->unlogged_count && curve->unlogged[gap].row <= r; gap++)
            age += 2 * floor(curve->unlogged[gap].halves / 2 + 0.25);
        thinner->tip[thinner->tip_count++] = (Tip){r, ++age};
    }
}

/* The tip on the same side up to which the cycles after tip k may be skipped; or k. */
static long skip_from(const Thinner *thinner, long k)
{
    const Tip *tip = thinner->tip;
    const double *strain = thinner->strain;
    double band = SAME_TIP * fabs(strain[tip[k].row] - strain[tip[k - 1].row]);
    long last = k;
    for (long j = k + 1; j + 2 < thinner->tip_count && tip[j].age <= (1 + GROWTH) * tip[k].age;
         j++) {
        if (fabs(strain[tip[j].row] - strain[tip[k - (j - k) % 2].row]) > band)
            break;
        last = (j - k) % 2 ? last : j;
    }
    return last;
}

static Unlogged skipped(const Thinner *thinner, long k, long j)
{
    const Tip *tip = thinner->tip;
    const Waypoint *row = thinner->curve->row;
    double halves = tip[j].age - tip[k].age;
    return (Unlogged){.row = tip[j].row,
                      .turns = (long)halves,
                      .halves = halves,
                      .from = {tip[k - 1].row, tip[k].row},
                      .to = {tip[j + 1].row, tip[j].row},
                      .half_time = (row[tip[j].row].time - row[tip[k].row].time) / halves};
}

static int by_row(const void *left, const void *right)
{
    const Unlogged *a = left, *b = right;
    return (a->row > b->row) - (a->row < b->row);
}

/* A gap that was there before stays, unless it is skipped with the rest. */
static long choose_cycles(Thinner *thinner, Unlogged *unlogged)
{
    const Curve *curve = thinner->curve;
    long count = 0;
    for (long k = 1; k < thinner->tip_count; k += 2) {
        long j = skip_from(thinner, k);
        if (j == k)
            continue;
        for (long r = thinner->tip[k].row + 1; r < thinner->tip[j].row; r++)
            thinner->place[r] = -1;
        unlogged[count++] = skipped(thinner, k, j);
        k = j;
    }
    for (long g = 0; g < curve->unlogged_count; g++) {
        long row = curve->unlogged[g].row;
        if (thinner->place[row] == 0 && (row == 0 || thinner->place[row - 1] == 0))
            unlogged[count++] = curve->unlogged[g];
    }
    qsort(unlogged, (size_t)count, sizeof *unlogged, by_row);
    return count;
}

/* The tips of a gap's cycles may have been skipped. They are then taken from its other side. */
static void renumber(const Thinner *thinner, Unlogged *unlogged)
{
    unlogged->row = thinner->place[unlogged->row];
    for (int k = 0; k < 2; k++) {
        long from = thinner->place[unlogged->from[k]], to = thinner->place[unlogged->to[k]];
        unlogged->from[k] = from < 0 ? to : from;
        unlogged->to[k] = to < 0 ? from : to;
    }
}

static Status thin(FewCycles *few, Thinner *thinner, Error *error)
{
    const Curve *curve = thinner->curve;
    few->unlogged =
        calloc((size_t)(thinner->tip_count + curve->unlogged_count), sizeof *few->unlogged);
    Waypoint *row = few->unlogged ? calloc((size_t)curve->count, sizeof *row) : NULL;
    if (!row)
        return OUT_OF_MEMORY(error);
    long gaps = choose_cycles(thinner, few->unlogged), count = 0;
    for (long r = 0; r < curve->count; r++)
        if (thinner->place[r] == 0)
            row[thinner->place[r] = count++] = curve->row[r];
    for (Unlogged *u = few->unlogged; u < few->unlogged + gaps; u++) {
        renumber(thinner, u);
        if (u->from[0] < 0 || u->from[1] < 0) {
            free(row);
            return STATUS_OK;
        }
    }
    CurveSetting setting = {curve->name,  curve->conditions, curve->young,
                            curve->gauge, few->unlogged,     gaps};
    return curve_init(&few->curve, setting, row, count, error);
}

/* The component whose strain controls every row, if no other is loaded; or -1. */
static int cycled_component(const Curve *curve)
{
    int i = curve_lone_component(curve->row);
    for (long r = 0; r < curve->count && i >= 0; r++)
        if (curve_lone_component(&curve->row[r]) != i || curve->row[r].control[i] != CONTROL_STRAIN)
            return -1;
    return i;
}

Status few_cycles_init(FewCycles *few, const Curve *curve, Error *error)
{
    int component = cycled_component(curve);
    if (component < 0 || !curve_is_proportional(curve))
        return STATUS_OK;
    size_t count = (size_t)curve->count;
    Thinner thinner = {curve, calloc(count, sizeof(double)), calloc(count, sizeof(Tip)), 0,
                       calloc(count, sizeof(long))};
    Status status =
        thinner.strain && thinner.tip && thinner.place ? STATUS_OK : OUT_OF_MEMORY(error);
    if (status == STATUS_OK)
        find_tips(&thinner, component);
    if (thinner.tip_count > MANY_TIPS)
        status = thin(few, &thinner, error);
    free(thinner.strain);
    free(thinner.tip);
    free(thinner.place);
    return status;
}

void few_cycles_free(FewCycles *few)
{
    curve_free(&few->curve);
    free(few->unlogged);
}
