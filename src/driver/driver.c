/* A row of a path, cut into increments. */
#include "driver/driver.h"

#include "driver/increment.h"
#include "driver/jump.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* An automatic step is taken whole, and as two halves, which are kept. Both limits are fractions
 * of the yield stress, or of the strain that the row has travelled. */
static const double STEP_ERROR = 2e-5; /* between the two ends: keeps the curve converged */
static const double STEP_BEND = 4e-3;  /* of the middle from the chord: keeps it smooth */

/* The rate of flow at the start of a step is measured over this fraction of it. */
static const double FIRST_INSTANT = 1e-3;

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
    Target from, to; /* the pace of `to` is that of the whole row */
    double start_strain[COMPONENT_COUNT];
    double start_time;
    double progress;
    double flow_limit; /* beyond it, a stress is out of reach */
    double jump;       /* since the last report */
    bool unreported;   /* the point has moved since then */
} Ramp;

void driver_start(Driver *driver, const DriverModel *model)
{
    *driver = (Driver){.model = model};
}

/* ---- The ramp ---- */

static bool is_unloaded(const Driver *driver, double stress)
{
    return fabs(stress) <= ZERO_STRESS * driver->model->constants.yield_stress;
}

static double row_temperature(const Driver *driver, const Waypoint *waypoint,
                              const Conditions *conditions)
{
    if (driver->heats_itself)
        return driver->temperature;
    if (driver->model->needs_temperature && waypoint->has_temperature)
        return waypoint->temperature;
    if (driver->model->needs_temperature && conditions->has_temperature)
        return conditions->temperature;
    return driver->temperature;
}

static Pace row_pace(const Ramp *ramp)
{
    const Driver *driver = ramp->driver;
    if (!driver->model->needs_time)
        return (Pace){.is_viscous = false};
    if (ramp->waypoint->has_time)
        return (Pace){.is_viscous = true, .duration = ramp->waypoint->time - driver->time};
    double rate = ramp->options->conditions.rate;
    Pace pace = {.is_viscous = rate > 0, .rate = rate};
    for (int i = 0; i < COMPONENT_COUNT; i++)
        pace.loaded[i] = ramp->to.is_strain[i] || !is_unloaded(driver, ramp->from.value[i]) ||
                         !is_unloaded(driver, ramp->to.value[i]);
    return pace;
}

static void ramp_start(Ramp *ramp)
{
    const Waypoint *waypoint = ramp->waypoint;
    const Driver *driver = ramp->driver;
    ramp->flow_limit = driver->flow + MAX_FLOW;
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        bool is_strain = waypoint->control[i] == CONTROL_STRAIN;
        double stress = waypoint->control[i] == CONTROL_STRESS ? waypoint->stress[i] : 0;
        ramp->from.is_strain[i] = ramp->to.is_strain[i] = is_strain;
        ramp->from.value[i] = is_strain ? driver->strain[i] : driver->stress[i];
        ramp->to.value[i] = is_strain ? waypoint->strain[i] : stress;
        ramp->start_strain[i] = driver->strain[i];
        if (is_strain) /* an imposed strain causes about its own size of flow */
            ramp->flow_limit += MAX_FLOW * fabs(ramp->to.value[i] - ramp->from.value[i]);
    }
    ramp->start_time = driver->time;
    ramp->from.temperature = driver->temperature;
    ramp->to.temperature = row_temperature(driver, waypoint, &ramp->options->conditions);
    ramp->to.pace = row_pace(ramp);
}

/* Of the step from one progress to another. */
static Target ramp_target(const Ramp *ramp, double before, double progress)
{
    const Target *from = &ramp->from;
    Target target = ramp->to;
    target.pace.duration *= progress - before;
    if (progress == 1)
        return target;
    for (int i = 0; i < COMPONENT_COUNT; i++)
        target.value[i] = from->value[i] + progress * (target.value[i] - from->value[i]);
    target.temperature = from->temperature + progress * (target.temperature - from->temperature);
    return target;
}

static bool takes_time(const Pace *pace)
{
    return pace->duration > 0 || pace->rate > 0;
}

/* Whether the material can change along the row without any change of load. */
static bool ramp_ages(const Ramp *ramp)
{
    return takes_time(&ramp->to.pace) || ramp->to.temperature != ramp->from.temperature;
}

static double ramp_shortest_step(const Ramp *ramp)
{
    if (ramp->to.pace.duration > 0) /* a long hold may begin with a very quick relaxation */
        return SHORTEST_PROGRESS * fmax(ramp->progress, SHORTEST_PROGRESS);
    double size =
        increment_elastic_size(ramp->driver, &ramp->to) / driver_yield_stress(ramp->driver);
    double least_size = ramp->to.temperature != ramp->from.temperature ? 1 : SHORTEST_STEP;
    return fmax(SHORTEST_PROGRESS, (1 - ramp->progress) * SHORTEST_STEP / fmax(size, least_size));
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
    if (ramp->to.pace.duration > 0) /* free of the rounding that a sum of steps gathers */
        ramp->driver->time = progress < 1 ? ramp->start_time + progress * ramp->to.pace.duration
                                          : ramp->waypoint->time;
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
    char time[48] = "", temperature[48] = "";
    if (ramp->to.pace.duration > 0)
        snprintf(time, sizeof time, " by time %.6g", ramp->driver->time);
    if (ramp->driver->model->needs_temperature)
        snprintf(temperature, sizeof temperature, " at temperature %.6g",
                 ramp->driver->temperature);
    if (ramp->driver->overloaded)
        return FAIL(error, ramp->options->place, waypoint->line,
                    "row %ld: the material cannot carry %s%s. It reached %s%s%s. "
                    "Check the units, lower the stress, or control the strain.",
                    waypoint->row, wanted, time[0] ? " for so long" : "", reached, time,
                    temperature);
    return FAIL(error, ramp->options->place, waypoint->line,
                "row %ld: no increment converges after %.3g %% of the row%s%s. Check the size and "
                "units of its values, and see what 'ovoid check' says of the material.",
                waypoint->row, 100 * ramp->progress, reached[0] ? ", at " : "", reached);
}

/* ---- Steps ---- */

/* What errors of stress are fractions of. */
static double stress_level(const Driver *point)
{
    return fmax(driver_yield_stress(point), driver_stress_size(point) / MAX_HARDENING);
}

/* The largest component of `point` - (`a` + `b`) / 2, in stresses, backstresses and strains. */
static double distance_from_mean(const Ramp *ramp, const Driver *point, const Driver *a,
                                 const Driver *b)
{
    const OvoidConstants *constants = &point->model->constants;
    double stress = 0, strain = 0, travel = 0;
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        stress = fmax(stress, fabs(point->stress[i] - (a->stress[i] + b->stress[i]) / 2));
        strain = fmax(strain, fabs(point->strain[i] - (a->strain[i] + b->strain[i]) / 2));
        travel = fmax(travel, fabs(point->strain[i] - ramp->start_strain[i]));
    }
    for (int i = OVOID_STATE_BACKSTRESS;
         i < OVOID_STATE_BACKSTRESS + 6 * backstress_total(constants); i++)
        stress = fmax(stress, fabs(point->state[i] - (a->state[i] + b->state[i]) / 2));

    double level = stress_level(point);
    if (point->heats_itself) /* as the strain whose work would make that heat */
        strain = fmax(strain, fabs(point->temperature - (a->temperature + b->temperature) / 2) *
                                  constants->density * constants->specific_heat / level);
    return fmax(stress / level, strain / (level / constants->young + travel));
}

/* A viscous step flows at the rate of its end. If the flow dies away early, as in unloading, then
 * the whole step and its halves all miss it and still agree. This bounds the stress so missed. */
static double missed_relaxation(Driver *start, const Driver *middle, double duration)
{
    double early = duration * driver_flow_rate(start, FIRST_INSTANT * duration);
    double missed = early - 2 * driver_flow(start, middle);
    return fmax(missed, 0) * start->model->constants.young / stress_level(start);
}

/* Each of the next two takes the step to `progress` if it is good. `factor` receives what the
 * step's length should be multiplied by, for the next step or the next try. */

static Status try_plain_step(Ramp *ramp, double progress, double *factor, Error *error)
{
    Driver end;
    Target target = ramp_target(ramp, ramp->progress, progress);
    bool solved = increment_solve(ramp->driver, &target, &end) == INCREMENT_SOLVED;
    *factor = solved ? 2 : 0.5;
    return solved ? accept(ramp, &end, progress, error) : STATUS_OK;
}

static Status try_checked_step(Ramp *ramp, double progress, double *factor, Error *error)
{
    Driver *start = ramp->driver, whole, middle, end;
    double halfway = (ramp->progress + progress) / 2;
    Target target = ramp_target(ramp, ramp->progress, progress);
    Target first_half = ramp_target(ramp, ramp->progress, halfway);
    Target second_half = ramp_target(ramp, halfway, progress);
    *factor = 0.5;
    if (increment_solve(start, &target, &whole) != INCREMENT_SOLVED)
        return STATUS_OK;
    if (driver_flow(start, &whole) == 0 && !ramp_ages(ramp)) { /* elastic, so exact and straight */
        *factor = MAX_GROWTH;
        return accept(ramp, &whole, progress, error);
    }
    if (increment_solve(start, &first_half, &middle) != INCREMENT_SOLVED)
        return STATUS_OK;
    middle.umat_calls = 0;
    bool solved = increment_solve(&middle, &second_half, &end) == INCREMENT_SOLVED;
    start->umat_calls += middle.umat_calls;
    if (!solved)
        return STATUS_OK;

    /* The bend grows as the square of the step, and the error as its cube, or with a law of rate or
     * self-heating as its square too. */
    double gap = distance_from_mean(ramp, &end, &whole, &whole), excess = cbrt(gap / STEP_ERROR);
    if (target.pace.is_viscous) {
        double duration =
            target.pace.rate > 0 ? middle.time - start->time : first_half.pace.duration;
        excess = sqrt(fmax(gap, missed_relaxation(start, &middle, duration)) / STEP_ERROR);
    }
    if (start->heats_itself)
        excess = fmax(excess, sqrt(gap / STEP_ERROR));
    excess = fmax(excess, sqrt(distance_from_mean(ramp, &middle, start, &end) / STEP_BEND));
    *factor = fmax(MAX_SHRINKING, STEP_SAFETY / fmax(excess, STEP_SAFETY / MAX_GROWTH));
    if (excess > 1)
        return STATUS_OK;
    TRY(accept(ramp, &middle, halfway, error));
    return accept(ramp, &end, progress, error);
}

/* Even the shortest step was not good. So the load is at a peak, or else the material anneals or
 * relaxes in an instant, which is no news. */
static Status jump(Ramp *ramp, double progress, Error *error)
{
    Driver end;
    Target target = ramp_target(ramp, ramp->progress, progress);
    bool is_sudden = takes_time(&target.pace) ||
                     is_annealed(&ramp->driver->model->constants, target.temperature);
    if (is_sudden && increment_solve(ramp->driver, &target, &end) == INCREMENT_SOLVED)
        return accept(ramp, &end, progress, error);
    JumpResult result = jump_to(ramp->driver, &target, &end);
    if (result ==
        JUMP_DIVERGED) { /* an overload of rounding's size cannot be followed, but the row's can */
        target = ramp_target(ramp, ramp->progress, 1);
        bool is_unbounded = jump_to(ramp->driver, &target, &end) == JUMP_UNBOUNDED;
        result = is_unbounded ? JUMP_UNBOUNDED : result;
    }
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
        if (ramp->driver->flow > ramp->flow_limit)
            return give_up(ramp, JUMP_UNBOUNDED, error);
        /* A remainder below two steps is shared, so that no sliver is left. */
        double before = ramp->progress, left = goal - before, factor;
        step = step >= left ? left : fmin(step, left / 2);
        double progress = step == left ? goal : before + step;
        TRY(ramp->options->steps > 0 ? try_plain_step(ramp, progress, &factor, error)
                                     : try_checked_step(ramp, progress, &factor, error));
        if ((ramp->progress == before && shortest == 0) || ramp->to.pace.duration > 0)
            shortest = ramp_shortest_step(ramp);
        if (ramp->progress == before && step <= shortest)
            TRY(jump(ramp, progress, error));
        step = fmax(step * factor, shortest);
    }
    return STATUS_OK;
}

/* The driver's own steps stop at each knot, so that none passes over a dip in strength. */
static Status march_through_knots(Ramp *ramp, Error *error)
{
    const OvoidConstants *constants = &ramp->driver->model->constants;
    double from = ramp->from.temperature, to = ramp->to.temperature;
    double knot = next_knot(constants, from, to);
    while (knot != to) {
        double goal = (knot - from) / (to - from);
        if (goal < 1)
            TRY(march(ramp, goal, error));
        knot = next_knot(constants, knot, to);
    }
    return march(ramp, 1, error);
}

/* ---- A row ---- */

/* A specimen cut at another angle: the same state, seen from its axes, with new strain gauges. */
static Status turn_axes(Driver *driver, const Waypoint *waypoint, const char *place, Error *error)
{
    for (int i = 0; i < COMPONENT_COUNT; i++)
        if (!is_unloaded(driver, driver->stress[i]))
            return REFUSE(error, place, waypoint->line,
                          "row %ld: the angle changes from %g to %g while %s is %g. "
                          "Add a row that unloads to zero stress before it.",
                          waypoint->row, driver->angle, waypoint->angle, stress_name(i),
                          driver->stress[i]);

    /* Turning the axes one way turns the tensors the other. */
    double turn = (fmod(waypoint->angle, 360) - fmod(driver->angle, 360)) * (M_PI / 180);
    double rotation[9] = {cos(turn), -sin(turn), 0, sin(turn), cos(turn), 0, 0, 0, 1};
    memset(driver->stress, 0, sizeof driver->stress);
    ovoid_state_rotate(&driver->model->constants, driver->state, rotation);
    memset(driver->strain, 0, sizeof driver->strain);
    driver->angle = waypoint->angle;
    return STATUS_OK;
}

static bool lacks_time(const Driver *driver, const Waypoint *waypoint, const DriverOptions *options)
{
    return driver->model->needs_time && !waypoint->has_time && !options->conditions.has_rate;
}

static Status check_time(const Driver *driver, const Waypoint *waypoint,
                         const DriverOptions *options, Error *error)
{
    if (lacks_time(driver, waypoint, options))
        return REFUSE(error, options->place, 0,
                      "the material has a law of rate, but no column is read as the time. Add one "
                      "named time, or give a strain rate with --rate, such as --rate 0.001. "
                      "--rate 0 is static.");
    if (driver->model->needs_time && waypoint->has_time && !(waypoint->time >= driver->time))
        return REFUSE(error, options->place, waypoint->line,
                      "row %ld: the time goes back from %g to %g. Count it from the start of the "
                      "test, not of each stage.",
                      waypoint->row, driver->time, waypoint->time);
    return STATUS_OK;
}

Status driver_begin(Driver *driver, const Waypoint *first, const DriverOptions *options,
                    Error *error)
{
    if (!driver->begun && driver->model->needs_temperature) {
        if (!first->has_temperature && !options->conditions.has_temperature)
            return REFUSE(error, options->place, 0,
                          "the material depends on temperature, but no column is read as that. Add "
                          "one named temperature, or give a constant one with --temperature, such "
                          "as --temperature 20.%s",
                          lacks_time(driver, first, options)
                              ? " It needs a column of time, or --rate, too."
                              : "");
        driver->temperature = row_temperature(driver, first, &options->conditions);
        driver->heats_itself = driver->model->heats_itself && !options->conditions.is_isothermal;
    }
    TRY(check_time(driver, first, options, error));
    driver->begun = true;
    return first->angle != driver->angle ? turn_axes(driver, first, options->place, error)
                                         : STATUS_OK;
}

Status driver_advance(Driver *driver, const Waypoint *waypoint, const DriverOptions *options,
                      Error *error)
{
    driver->overloaded = false;
    TRY(driver_begin(driver, waypoint, options, error));
    Ramp ramp = {.driver = driver, .waypoint = waypoint, .options = options};
    ramp_start(&ramp);
    if (options->steps <= 0)
        return march_through_knots(&ramp, error);
    for (int step = 0; step < options->steps; step++) {
        TRY(march(&ramp, (step + 1.0) / options->steps, error));
        TRY(report(&ramp, error));
    }
    return STATUS_OK;
}
