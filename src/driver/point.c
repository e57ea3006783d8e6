#include "driver/point.h"

#include "ovoid_umat.h"

#include <math.h>
#include <string.h>

enum {
    N = COMPONENT_COUNT
};

/* Pressure does not move the yield surface, so it may loosen a tolerance only as rounding needs. */
static const double PRESSURE_WEIGHT = 1e-3;

/* The relative change of a duration in a central difference of the stress. */
static const double DURATION_STEP = 1e-4;

static const double IDENTITY[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};

void driver_assign(Driver *to, const Driver *from)
{
    to->model = from->model;
    to->angle = from->angle;
    to->time = from->time;
    to->temperature = from->temperature;
    to->flow = from->flow;
    to->begun = from->begun;
    to->heats_itself = from->heats_itself;
    memcpy(to->strain, from->strain, sizeof to->strain);
    memcpy(to->stress, from->stress, sizeof to->stress);
    memcpy(to->state, from->state, (size_t)from->model->state_count * sizeof *to->state);
}

const OvoidConstants *driver_constants(const Driver *driver, OvoidConstants *storage)
{
    return constants_at(&driver->model->constants, driver->temperature, storage);
}

double driver_yield_stress(const Driver *driver)
{
    OvoidConstants storage;
    return driver->model->needs_temperature
               ? ovoid_constants_size(driver_constants(driver, &storage), 0, NULL)
               : driver->model->constants.yield_stress;
}

double driver_stress_size(const Driver *driver)
{
    const double *stress = driver->stress;
    double mean = (stress[0] + stress[1] + stress[2]) / 3, size = PRESSURE_WEIGHT * fabs(mean);
    for (int i = 0; i < N; i++) {
        double deviator = fabs(i < DIRECT_COUNT ? stress[i] - mean : stress[i]);
        size = deviator > size ? deviator : size;
    }
    return size;
}

/* ---- The UMAT ---- */

/* Von Mises's equivalent of the loaded components' strains, with the other direct ones keeping the
 * volume: so it is |e11| in tension, and |g12| / sqrt 3 in torsion. Its square is strain . weight,
 * and its gradient is the weight over itself. */
static double equivalent_strain(const double strain[N], const bool loaded[N], double weight[N])
{
    double sum = 0, square = 0;
    int others = 0;
    for (int i = 0; i < DIRECT_COUNT; i++) {
        sum += loaded[i] ? strain[i] : 0;
        others += !loaded[i];
    }
    double base = others > 0 ? -sum / others : sum / 3;
    for (int i = 0; i < N; i++) {
        weight[i] = !loaded[i] ? 0 : i < DIRECT_COUNT ? 2 * (strain[i] - base) / 3 : strain[i] / 3;
        square += strain[i] * weight[i];
    }
    return sqrt(fmax(square, 0));
}

/* An annealed material flows while p stays zero, so its plastic strain has to tell how far. */
static double flow_between(const Driver *start, const Driver *end)
{
    if (!is_annealed(&end->model->constants, end->temperature))
        return fmax(end->state[OVOID_STATE_P] - start->state[OVOID_STATE_P], 0);
    static const bool all[N] = {true, true, true, true, true, true};
    double change[N], weight[N];
    for (int i = 0; i < N; i++)
        change[i] = end->state[OVOID_STATE_PLASTIC_STRAIN + i] -
                    start->state[OVOID_STATE_PLASTIC_STRAIN + i];
    return equivalent_strain(change, all, weight);
}

typedef struct {
    const double *strain;
    bool is_viscous;
    double duration, temperature; /* the latter at the end */
} Loading;

/* As a solid element would. */
static bool call_umat(Driver *start, Loading loading, Driver *end, double tangent[N * N])
{
    static const char name[81] = "DRIVER";
    static const int three = 3, six = N, one = 1, step[4] = {1};
    static const double zeros[3] = {0}, unit = 1;
    const DriverModel *model = start->model;
    const Props *props = &model->props[model->needs_time && !loading.is_viscous]
                                      [model->heats_itself && !start->heats_itself];
    if (start->heats_itself)
        loading.temperature = start->temperature;
    double sse = 0, spd = 0, scd = 0, rpl = 0, drpldt = 0, ddsddt[N], drplde[N], pnewdt = 1;
    double time[2] = {start->time, start->time}, heating = loading.temperature - start->temperature;
    /* The UMAT adds the change to the start, and must end on our side of the annealing point. */
    while (is_annealed(&model->constants, start->temperature + heating) !=
           is_annealed(&model->constants, loading.temperature))
        heating = nextafter(
            heating, start->temperature + heating < loading.temperature ? HUGE_VAL : -HUGE_VAL);
    driver_assign(end, start);
    start->umat_calls++;
    umat_(end->stress, end->state, tangent, &sse, &spd, &scd, &rpl, ddsddt, drplde, &drpldt,
          start->strain, loading.strain, time, &loading.duration, &start->temperature, &heating,
          zeros, zeros, name, &three, &three, &six, &model->state_count, props->values,
          &props->count, zeros, IDENTITY, &pnewdt, &unit, IDENTITY, IDENTITY, &one, &one, &one,
          &one, step, &one, sizeof name - 1);
    end->time += loading.duration;
    end->temperature = loading.temperature;
    if (start->heats_itself && pnewdt >= 1) /* the sum turns a kept 1e-30 back into 0 */
        end->temperature = (end->state[ovoid_state_temperature(&model->constants)] + 1) - 1;
    end->flow += flow_between(start, end);
    return pnewdt >= 1;
}

double driver_flow_rate(Driver *start, double duration)
{
    double no_strain[N] = {0}, tangent[N * N];
    Driver end;
    Loading hold = {no_strain, true, duration, start->temperature};
    return duration > 0 && call_umat(start, hold, &end, tangent)
               ? flow_between(start, &end) / duration
               : 0;
}

/* At a given rate a larger strain takes longer, which the UMAT's tangent does not know. That
 * matters where a stress controls a loaded component. */
static bool call_at_rate(Driver *start, const Target *target, Loading loading, Driver *end,
                         double tangent[N * N])
{
    double weight[N], unused[N * N];
    double equivalent = equivalent_strain(loading.strain, target->pace.loaded, weight);
    loading.duration = equivalent / target->pace.rate;
    if (!call_umat(start, loading, end, tangent))
        return false;
    bool matters = false;
    for (int i = 0; i < N; i++)
        matters = matters || (target->pace.loaded[i] && !target->is_strain[i]);
    if (!matters || driver_flow(start, end) == 0 || equivalent * equivalent == 0)
        return true;

    Driver ends[2];
    for (int side = 0; side < 2; side++) {
        Loading changed = loading;
        changed.duration *= 1 + (side - 0.5) * DURATION_STEP;
        if (!call_umat(start, changed, &ends[side], unused))
            return false;
    }
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++)
            tangent[i + N * j] += (ends[1].stress[i] - ends[0].stress[i]) / DURATION_STEP *
                                  (weight[j] / (equivalent * equivalent));
    return true;
}

bool driver_try_strain(Driver *start, const Target *target, const double strain[N], Driver *end,
                       double tangent[N * N])
{
    Loading loading = {strain, target->pace.is_viscous, target->pace.duration, target->temperature};
    return target->pace.rate > 0 ? call_at_rate(start, target, loading, end, tangent)
                                 : call_umat(start, loading, end, tangent);
}
