/* A row of a path, cut into increments. */
#include "driver/driver.h"

#include "driver/increment.h"
#include "driver/jump.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* An automatic step is taken whole, and as two halves, which are kept. Both limits are fractions
 * of the yield stress, or of the strain that the row has travelled. */
static const double STEP_ERROR = 2e-5; /* between the two ends: keeps the curve converged */
static const double STEP_BEND = 4e-3;  /* of the middle from the chord: keeps it smooth */

/* Beyond this many yield stresses, the limits grow with the stress. */
static const double MAX_HARDENING = 10;

/* From one step to the next. */
static const double STEP_SAFETY = 0.8, MAX_GROWTH = 3, MAX_SHRINKING = 0.2;

/* The shortest step locates a peak to this fraction of the yield stress, unless the row is so long
 * that its progress would not resolve that. */
static const double SHORTEST_STEP = 1e-6, SHORTEST_PROGRESS = 1e-13;

/* A stress below this fraction of the yield stress counts as none when the angle changes. */
static const double ZERO_STRESS = 1e-6;

/* Ends a step that crawls, after some seconds. Ordinary rows need a thousandth of this. */
static const long MAX_CALLS = 5000000;

typedef struct {
    Driver *driver;
    const Waypoint *waypoint;
    const DriverOptions *options;
    Target from, to;
    double start_strain[COMPONENT_COUNT];
    double progress;
    double p_limit;  /* beyond it, a stress is out of reach */
    double jump;     /* since the last report */
    bool unreported; /* the point has moved since then */
} Ramp;

/* ---- The model ---- */

static double fastest_rate(const OvoidConstants *constants)
{
    double rate = constants->key_count > 0 ? fmax(1, constants->distortion.gamma) : 1;
    for (int i = 0; i < constants->voce_count; i++)
        rate = fmax(rate, constants->voce[i].b);
    for (int i = 0; i < constants->backstress_count; i++)
        rate = fmax(rate, constants->backstress[i].gamma);
    return rate;
}

Status driver_model_init(DriverModel *model, const OvoidConstants *constants, Error *error)
{
    *model = (DriverModel){0};
    OvoidFault fault;
    if (ovoid_constants_check(constants, &fault) != OVOID_OK)
        return REFUSE(error, NULL, 0, "%s", fault.message);
    int count = ovoid_props_encode(constants, NULL, 0);
    double *props = malloc((size_t)count * sizeof *props);
    if (!props)
        return OUT_OF_MEMORY(error);
    ovoid_props_encode(constants, props, count);
    *model = (DriverModel){.props = props,
                           .props_count = count,
                           .state_count = ovoid_state_count(constants),
                           .young = constants->young,
                           .poisson = constants->poisson,
                           .yield_stress = constants->yield_stress,
                           .fastest_rate = fastest_rate(constants)};
    return STATUS_OK;
}

void driver_model_free(DriverModel *model)
{
    free(model->props);
    *model = (DriverModel){0};
}

void driver_start(Driver *driver, const DriverModel *model)
{
    *driver = (Driver){.model = model};
}

/* ---- The ramp ---- */

static void ramp_start(Ramp *ramp)
{
    const Waypoint *waypoint = ramp->waypoint;
    ramp->p_limit = ramp->driver->state[OVOID_STATE_P] + MAX_FLOW;
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        bool is_strain = waypoint->control[i] == CONTROL_STRAIN;
        double stress = waypoint->control[i] == CONTROL_STRESS ? waypoint->stress[i] : 0;
        ramp->from.is_strain[i] = ramp->to.is_strain[i] = is_strain;
        ramp->from.value[i] = is_strain ? ramp->driver->strain[i] : ramp->driver->stress[i];
        ramp->to.value[i] = is_strain ? waypoint->strain[i] : stress;
        ramp->start_strain[i] = ramp->driver->strain[i];
        if (is_strain) /* an imposed strain causes about its own size of flow */
            ramp->p_limit += MAX_FLOW * fabs(ramp->to.value[i] - ramp->from.value[i]);
    }
}

static Target ramp_target(const Ramp *ramp, double progress)
{
    Target target = ramp->to;
    for (int i = 0; i < COMPONENT_COUNT && progress < 1; i++)
        target.value[i] = ramp->from.value[i] + progress * (target.value[i] - ramp->from.value[i]);
    return target;
}

static double ramp_shortest_step(const Ramp *ramp)
{
    double size =
        increment_elastic_size(ramp->driver, &ramp->to) / ramp->driver->model->yield_stress;
    return fmax(SHORTEST_PROGRESS,
                (1 - ramp->progress) * SHORTEST_STEP / fmax(size, SHORTEST_STEP));
}

static Status report(Ramp *ramp, Error *error)
{
    DriverIncrement increment = {ramp->waypoint, ramp->progress, ramp->jump};
    ramp->jump = 0;
    ramp->unreported = false;
    const DriverOptions *options = ramp->options;
    return options->observer ? options->observer(ramp->driver, &increment, options->context, error)
                             : STATUS_OK;
}

/* With equal steps, the cuts that one of them needs are not reported. */
static Status accept(Ramp *ramp, const Driver *end, double progress, Error *error)
{
    driver_assign(ramp->driver, end);
    ramp->progress = progress;
    ramp->unreported = true;
    return ramp->options->steps > 0 ? STATUS_OK : report(ramp, error);
}

/* ---- Failures ---- */

/* "s11 = 300, s12 = 80": the controlled stresses that are not zero all along the row. */
static void list_stresses(const Ramp *ramp, const double *values, char *text, size_t size)
{
    text[0] = '\0';
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        size_t used = strlen(text);
        if (!ramp->to.is_strain[i] && (ramp->from.value[i] != 0 || ramp->to.value[i] != 0))
            snprintf(text + used, size - used, "%s%s = %.6g", used ? ", " : "", stress_name(i),
                     values[i]);
    }
}

static Status give_up(Ramp *ramp, JumpResult cause, Error *error)
{
    if (ramp->unreported)
        TRY(report(ramp, error));
    char wanted[256], reached[256];
    list_stresses(ramp, ramp->to.value, wanted, sizeof wanted);
    list_stresses(ramp, ramp->driver->stress, reached, sizeof reached);
    const Waypoint *waypoint = ramp->waypoint;
    ramp->driver->overloaded = cause == JUMP_UNBOUNDED && wanted[0];
    if (ramp->driver->overloaded)
        return FAIL(error, ramp->options->place, waypoint->line,
                    "row %ld: the material cannot carry %s. It reached %s. "
                    "Check the units, lower the stress, or control the strain.",
                    waypoint->row, wanted, reached);
    return FAIL(error, ramp->options->place, waypoint->line,
                "row %ld: no increment converges after %.3g %% of the row%s%s. Check the size and "
                "units of its values, and see what 'ovoid check' says of the material.",
                waypoint->row, 100 * ramp->progress, reached[0] ? ", at " : "", reached);
}

/* ---- Steps ---- */

/* The largest component of `point` - (`a` + `b`) / 2, in stresses, backstresses and strains. */
static double distance_from_mean(const Ramp *ramp, const Driver *point, const Driver *a,
                                 const Driver *b)
{
    const DriverModel *model = point->model;
    double stress = 0, strain = 0, travel = 0;
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        stress = fmax(stress, fabs(point->stress[i] - (a->stress[i] + b->stress[i]) / 2));
        strain = fmax(strain, fabs(point->strain[i] - (a->strain[i] + b->strain[i]) / 2));
        travel = fmax(travel, fabs(point->strain[i] - ramp->start_strain[i]));
    }
    for (int i = OVOID_STATE_BACKSTRESS; i < model->state_count; i++)
        stress = fmax(stress, fabs(point->state[i] - (a->state[i] + b->state[i]) / 2));

    double level = fmax(model->yield_stress, driver_stress_size(point) / MAX_HARDENING);
    return fmax(stress / level, strain / (level / model->young + travel));
}

/* Each of the next two takes the step to `progress` if it is good. `factor` receives what the
 * step's length should be multiplied by, for the next step or the next try. */

static Status try_plain_step(Ramp *ramp, double progress, double *factor, Error *error)
{
    Driver end;
    Target target = ramp_target(ramp, progress);
    bool solved = increment_solve(ramp->driver, &target, &end) == INCREMENT_SOLVED;
    *factor = solved ? 2 : 0.5;
    return solved ? accept(ramp, &end, progress, error) : STATUS_OK;
}

static Status try_checked_step(Ramp *ramp, double progress, double *factor, Error *error)
{
    Driver *start = ramp->driver, whole, middle, end;
    double halfway = (ramp->progress + progress) / 2;
    Target target = ramp_target(ramp, progress), half_target = ramp_target(ramp, halfway);
    *factor = 0.5;
    if (increment_solve(start, &target, &whole) != INCREMENT_SOLVED)
        return STATUS_OK;
    if (driver_flow(start, &whole) == 0) { /* elastic, so exact and straight */
        *factor = MAX_GROWTH;
        return accept(ramp, &whole, progress, error);
    }
    if (increment_solve(start, &half_target, &middle) != INCREMENT_SOLVED)
        return STATUS_OK;
    middle.umat_calls = 0;
    bool solved = increment_solve(&middle, &target, &end) == INCREMENT_SOLVED;
    start->umat_calls += middle.umat_calls;
    if (!solved)
        return STATUS_OK;

    /* The error grows as the cube of the step, and the bend as its square. */
    double excess = fmax(cbrt(distance_from_mean(ramp, &end, &whole, &whole) / STEP_ERROR),
                         sqrt(distance_from_mean(ramp, &middle, start, &end) / STEP_BEND));
    *factor = fmax(MAX_SHRINKING, STEP_SAFETY / fmax(excess, STEP_SAFETY / MAX_GROWTH));
    if (excess > 1)
        return STATUS_OK;
    TRY(accept(ramp, &middle, halfway, error));
    return accept(ramp, &end, progress, error);
}

/* Even the shortest step was not good, so the load is at a peak. */
static Status jump(Ramp *ramp, double progress, Error *error)
{
    Driver end;
    Target target = ramp_target(ramp, progress);
    JumpResult result = jump_to(ramp->driver, &target, &end);
    if (result == JUMP_UNBOUNDED || result == JUMP_DIVERGED)
        return give_up(ramp, result, error);
    if (result == JUMP_LANDED)
        ramp->jump += driver_flow(ramp->driver, &end);
    return accept(ramp, &end, progress, error);
}

static Status march(Ramp *ramp, double goal, Error *error)
{
    double step = goal - ramp->progress, shortest = 0;
    long first_call = ramp->driver->umat_calls;
    while (ramp->progress < goal) {
        if (ramp->driver->umat_calls - first_call > MAX_CALLS)
            return give_up(ramp, JUMP_DIVERGED, error);
        if (ramp->driver->state[OVOID_STATE_P] > ramp->p_limit)
            return give_up(ramp, JUMP_UNBOUNDED, error);
        /* A remainder below two steps is shared, so that no sliver is left. */
        double before = ramp->progress, left = goal - before, factor;
        step = step >= left ? left : fmin(step, left / 2);
        double progress = step == left ? goal : before + step;
        TRY(ramp->options->steps > 0 ? try_plain_step(ramp, progress, &factor, error)
                                     : try_checked_step(ramp, progress, &factor, error));
        if (ramp->progress == before && shortest == 0)
            shortest = ramp_shortest_step(ramp);
        if (ramp->progress == before && step <= shortest)
            TRY(jump(ramp, progress, error));
        step = fmax(step * factor, shortest);
    }
    return STATUS_OK;
}

/* ---- A row ---- */

/* A specimen cut at another angle: the same state, seen from its axes, with new strain gauges. */
static Status turn_axes(Driver *driver, const Waypoint *waypoint, const char *place, Error *error)
{
    for (int i = 0; i < COMPONENT_COUNT; i++)
        if (fabs(driver->stress[i]) > ZERO_STRESS * driver->model->yield_stress)
            return REFUSE(error, place, waypoint->line,
                          "row %ld: the angle changes from %g to %g while %s is %g. "
                          "Add a row that unloads to zero stress before it.",
                          waypoint->row, driver->angle, waypoint->angle, stress_name(i),
                          driver->stress[i]);

    /* Turning the axes one way turns the tensors the other. */
    double turn = (fmod(waypoint->angle, 360) - fmod(driver->angle, 360)) * (M_PI / 180);
    double rotation[9] = {cos(turn), -sin(turn), 0, sin(turn), cos(turn), 0, 0, 0, 1};
    memset(driver->stress, 0, sizeof driver->stress);
    if (!increment_rotate(driver, rotation))
        return FAIL(error, place, waypoint->line,
                    "row %ld: the UMAT could not turn the state by %g.", waypoint->row,
                    waypoint->angle - driver->angle);
    memset(driver->strain, 0, sizeof driver->strain);
    driver->angle = waypoint->angle;
    return STATUS_OK;
}

Status driver_advance(Driver *driver, const Waypoint *waypoint, const DriverOptions *options,
                      Error *error)
{
    driver->overloaded = false;
    if (waypoint->angle != driver->angle)
        TRY(turn_axes(driver, waypoint, options->place, error));
    Ramp ramp = {.driver = driver, .waypoint = waypoint, .options = options};
    ramp_start(&ramp);
    if (options->steps <= 0)
        return march(&ramp, 1, error);
    for (int step = 0; step < options->steps; step++) {
        TRY(march(&ramp, (step + 1.0) / options->steps, error));
        TRY(report(&ramp, error));
    }
    return STATUS_OK;
}
