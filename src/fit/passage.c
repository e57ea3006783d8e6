/* A cycle takes two steps, as one is exact from tip to tip. Even so, a search could not afford
 * thousands of cycles. But the older a test is, the more slowly it changes, so the state is
 * extrapolated over ever more cycles. Which cycles does not depend on the material, and that keeps
 * the result smooth in its constants. */
#include "fit/passage.h"

#include <math.h>

enum {
    TIMED_STEPS = 20, /* from tip to tip, where a rate or a temperature makes one step inexact */
    PROBES = 3        /* cycles before a stride: one settles, and two show the trend */
};

Passage passage_of(const Curve *curve, const Unlogged *unlogged, double stride)
{
    const Waypoint *row = curve->row;
    Passage passage = {curve,
                       unlogged,
                       {row[unlogged->from[0]], row[unlogged->from[1]], row[unlogged->to[0]],
                        row[unlogged->to[1]]},
                       0,
                       stride};
    for (const Unlogged *earlier = curve->unlogged; earlier < unlogged && !unlogged->is_run_in;
         earlier++)
        passage.age += earlier->halves / 2;
    return passage;
}

static Status reach_tip(const Passage *passage, long turn, Driver *driver, Error *error)
{
    Waypoint tip = passage->tip[turn % 2];
    const Waypoint *last = &passage->tip[2 + turn % 2];
    double share = ((double)turn + 1) / ((double)passage->unlogged->turns + 1);
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        tip.strain[i] += share * (last->strain[i] - tip.strain[i]);
        tip.stress[i] += share * (last->stress[i] - tip.stress[i]);
    }
    tip.temperature += share * (last->temperature - tip.temperature);
    tip.time = driver->time + passage->unlogged->half_time;
    bool is_exact = !driver->model->needs_time &&
                    !(driver->model->needs_temperature &&
                      fabs(passage->tip[0].temperature - passage->tip[1].temperature) > 1);
    DriverOptions options = {.steps = is_exact ? 1 : TIMED_STEPS,
                             .place = passage->curve->name,
                             .conditions = passage->curve->conditions};
    return driver_advance(driver, &tip, &options, error);
}

/* A value that settles does so by a like factor r each cycle, so that n more add its last change
 * times r + r^2 + ... + r^n. */
static double settled(double first, double second, double last, double cycles)
{
    double change = last - second, r = fmin(change / (second - first), 1);
    if (!(r > 0) || change == 0)
        return last;
    return last + change * (r < 1 ? r * -expm1(cycles * log(r)) / (1 - r) : cycles);
}

/* Strains and p go on at their last pace. Stresses and backstresses settle. */
static void stride_over(Driver *now, const Driver *first, const Driver *second, double cycles)
{
    now->flow += cycles * (now->flow - second->flow);
    now->state[OVOID_STATE_P] +=
        cycles * (now->state[OVOID_STATE_P] - second->state[OVOID_STATE_P]);
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        int plastic = OVOID_STATE_PLASTIC_STRAIN + i;
        now->strain[i] += cycles * (now->strain[i] - second->strain[i]);
        now->state[plastic] += cycles * (now->state[plastic] - second->state[plastic]);
        now->stress[i] = settled(first->stress[i], second->stress[i], now->stress[i], cycles);
    }
    int end = OVOID_STATE_BACKSTRESS + COMPONENT_COUNT * backstress_total(&now->model->constants);
    for (int i = OVOID_STATE_BACKSTRESS; i < end; i++)
        now->state[i] = settled(first->state[i], second->state[i], now->state[i], cycles);
}

Status passage_run(const Passage *passage, Driver *driver, Error *error)
{
    const Unlogged *unlogged = passage->unlogged;
    Driver probe[PROBES];
    for (long turn = 0, run = 0; turn < unlogged->turns;) {
        TRY(reach_tip(passage, turn++, driver, error));
        if (turn % 2)
            continue;
        long left = (unlogged->turns - turn) / 2 - PROBES;
        long cycles = (long)fmin(passage->stride * (passage->age + (double)turn / 2), (double)left);
        if (cycles < 1)
            continue;
        probe[run++] = *driver;
        if (run == PROBES) {
            stride_over(driver, &probe[0], &probe[1], (double)cycles);
            turn += 2 * cycles;
            run = 0;
        }
    }
    const Waypoint *next = &passage->curve->row[unlogged->row];
    if (driver->model->needs_time && next->has_time)
        driver->time = next->time - unlogged->entry_time;
    return STATUS_OK;
}
