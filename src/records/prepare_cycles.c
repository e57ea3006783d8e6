/* Finds the cycles that a record lacks: those that were not logged, and those that made a published
 * loop stable. */
#include <stdlib.h>

#include "records/loop.h"
#include "records/prepare_parts.h"

static const double LEAP = 2.5;        /* a step, over those on either side */
static const double LEAST_SKIP = 0.75; /* cycles */
static const double MOST_CYCLES = 1e9;
static const double SAME_PERIOD = 0.15, SAME_RANGE = 0.1; /* relative */
static const double PERIOD_ERROR = 0.03; /* relative, of one that is read off a single cycle */
static const double STANDSTILL = 0.25;   /* of a step */

static const double NO_STRESS = 0.05, RELAXED = 0.005, SWING = 0.1; /* of the peak */

/* The strain that a run-in travels. Hardening that has not saturated by then is no Voce term's. */
static const double RUN_IN = 100;

static double reading(const Job *job, Clock clock, long i)
{
    return clock.value ? clock.value[job->source[i]] : NAN;
}

static double advance(const Job *job, Clock clock, long i)
{
    return reading(job, clock, i) - reading(job, clock, i - 1);
}

static double cycle_step(const Job *job)
{
    double step = NAN;
    for (long r = 1; job->record->cycle.value && r < job->count; r++) {
        double rise = job->record->cycle.value[r] - job->record->cycle.value[r - 1];
        step = rise > 0 ? fmin(fmin(step, rise), 1) : step;
    }
    return step;
}

static double half_time(const Job *job, Clock clock, const Loop *loop)
{
    return fabs(reading(job, clock, loop->end) - reading(job, clock, loop->from)) / loop->halves;
}

static bool have_one_range(const Loop *one, const Loop *other)
{
    return fabs(other->range / one->range - 1) < SAME_RANGE;
}

/* ---- Gaps ---- */

/* The larger of the steps before and after the one to row i. */
static double step_beside(const Trace *trace, const double *value, long i)
{
    return fmax(i > 1 ? fabs(value[i - 1] - value[i - 2]) : 0,
                i + 1 < trace->count ? fabs(value[i + 1] - value[i]) : 0);
}

static double steps_to(const Trace *trace, const double *value, long i)
{
    return fabs(value[i] - value[i - 1]) / step_beside(trace, value, i);
}

/* In a hold the strain stands and the stress relaxes, to be back a cycle later; or the stress
 * stands at a tip while the strain creeps. A machine also pauses without load. */
static bool is_hold(const Trace *trace, long i, const Loop *after)
{
    const double *strain = trace->strain, *stress = trace->stress;
    double relaxed = fabs(stress[i - 1]) - fabs(stress[i]), later = stress[after->end];
    bool stands = i + 1 < trace->count &&
                  fabs(strain[i] - strain[i - 1]) <= STANDSTILL * fabs(strain[i + 1] - strain[i]);
    if (!stands)
        return steps_to(trace, stress, i) < STANDSTILL && after->tip[1] == i &&
               (strain[i] - strain[i - 1]) * stress[i] > 0 && steps_to(trace, strain, i) > LEAP;
    return stress[i] == stress[i - 1] || fabs(stress[i]) < NO_STRESS * trace->peak ||
           (relaxed > 0 &&
            fabs(stress[i] - later) > fabs(stress[i - 1] - later) + RELAXED * trace->peak);
}

/* A first, cheap test for a gap: the step of time to row i is long, and in as long a time before it
 * the stress has swung. */
static bool time_leaps(const Job *job, long i)
{
    const Trace *trace = &job->trace;
    Clock time = job->record->time;
    double step = advance(job, time, i);
    if (!(step > LEAP * fmax(i > 1 ? advance(job, time, i - 1) : 0,
                             i + 1 < trace->count ? advance(job, time, i + 1) : 0)))
        return false;
    for (long k = i - 1; k >= 0 && reading(job, time, i - 1) - reading(job, time, k) < 2 * step;
         k--)
        if (fabs(trace->stress[k] - trace->stress[i - 1]) > SWING * trace->peak)
            return true;
    return false;
}

/* Time leaps at holds and pauses too. A gap lies between two like cycles. */
static Status check_time_gap(Job *job, long i, Error *error)
{
    Trace *trace = &job->trace;
    Loop before = loop_beside(trace, i - 1, -1), after = loop_beside(trace, i, 1);
    Clock time = job->record->time;
    bool is_long = advance(job, time, i) > 2 * LEAST_SKIP * half_time(job, time, &before);
    bool agree = loops_agree(trace, &before, &after);
    trace->resumes[i] = is_long && !is_hold(trace, i, &after);
    if (trace->resumes[i] && !agree && fmin(before.halves, after.halves) > 1.5)
        return REFUSE(
            error, job->record->name, line_of(job, i),
            "the time leaps here, between two unlike cycles, so those that are missing "
            "cannot be counted. Name a column of cycles with --column cycle=TITLE, or "
            "keep the rows above with --last-line %ld. If none are missing, give --ignore %d.",
            line_of(job, i - 1), time.number);
    trace->resumes[i] &= agree;
    return STATUS_OK;
}

static Status refuse_other_gaps(const Job *job, double step, Error *error)
{
    const double *cycle = job->record->cycle.value;
    for (long r = 1; r < job->count && !isnan(step); r++)
        if (cycle[r] - cycle[r - 1] - step > LEAST_SKIP)
            return REFUSE(
                error, job->record->name, job->row[r].line,
                "cycles are missing here, and only those of a uniaxial test can be filled "
                "in. Keep the rows above with --last-line %ld.",
                job->row[r - 1].line);
    return STATUS_OK;
}

Status prepare_mark_gaps(Job *job, Error *error)
{
    Trace *trace = &job->trace;
    double step = job->cycle_step = cycle_step(job);
    if (trace->count == 0)
        return refuse_other_gaps(job, step, error);
    for (long i = 1; i < trace->count; i++)
        trace->resumes[i] = isnan(step) ? time_leaps(job, i)
                                        : advance(job, job->record->cycle, i) - step > LEAST_SKIP;
    for (long i = 1; i < trace->count; i++) {
        if (trace->resumes[i] && isnan(step))
            TRY(check_time_gap(job, i, error));
        job->resumes[job->source[i]] = trace->resumes[i];
    }
    return STATUS_OK;
}

/* ---- Loops ---- */

static bool has_gaps(const Trace *trace)
{
    bool any = false;
    for (long i = 1; i < trace->count; i++)
        any |= trace->resumes[i];
    return any;
}

/* The half cycles before the first row of a log with gaps, by its clock. */
static double halves_before(const Job *job, const Loop *first)
{
    if (!isnan(job->cycle_step))
        return 2 * (reading(job, job->record->cycle, 0) - 1);
    return reading(job, job->record->time, 0) / half_time(job, job->record->time, first);
}

/* One file may hold loops of several amplitudes, with a leap from each to the next. */
static void mark_further_loops(Trace *trace)
{
    for (long i = trace->count - 1; i > 0; i--) {
        if (fabs(trace->stress[i] - trace->stress[i - 1]) < RELAXED * trace->peak ||
            !(steps_to(trace, trace->strain, i) > LEAP || steps_to(trace, trace->stress, i) > LEAP))
            continue;
        Loop before = loop_beside(trace, i - 1, -1), after = loop_beside(trace, i, 1);
        trace->resumes[i] = true; /* which keeps loop_starts_at from the rows before */
        trace->resumes[i] =
            before.halves > 1.5 && !have_one_range(&before, &after) && loop_starts_at(trace, i);
    }
}

bool prepare_find_loops(Job *job)
{
    Trace *trace = &job->trace;
    Loop first = loop_beside(trace, 0, 1);
    if (job->options->has_zero || !(first.halves > 1.5))
        return false;
    if (has_gaps(trace)) {
        bool is_loaded = fabs(trace->stress[0]) > 0.3 * fabs(trace->stress[first.tip[0]]);
        if (!(halves_before(job, &first) > 1 && (is_loaded || loop_starts_at(trace, 0))))
            return false;
    } else {
        mark_further_loops(trace);
        job->is_stable = loop_starts_at(trace, 0);
        if (!job->is_stable) {
            gather(job);
            return false;
        }
    }
    trace->resumes[0] = true;
    for (long i = 0; i < trace->count; i++)
        job->resumes[job->source[i]] = trace->resumes[i];
    first = loop_beside(trace, 0, 1);
    long tip = first.tip[first.tip[1] < first.tip[0]],
         next = first.tip[first.tip[1] > first.tip[0]];
    ElasticLine line;
    if (elastic_line_find(&line, trace->strain + tip, trace->stress + tip, next - tip + 1)) {
        trace->slope = line.slope;
        trace->line = line;
    }
    return true;
}

/* ---- Counting ---- */

static bool is_upper(const Trace *trace, const Loop *loop, int tip)
{
    return trace->strain[loop->tip[tip]] > trace->strain[loop->tip[!tip]];
}

/* The cycles start towards the tip that the loop before did not come from, and end at the one that
 * the loop after does not head for. That says whether the number of tips is odd. Without a loop
 * before, they start from rest. */
static Unlogged bridge(const Job *job, const Loop *before, const Loop *after, double halves)
{
    const Trace *trace = &job->trace;
    const Loop *source = before ? before : after;
    int is_odd = is_upper(trace, source, 1) == is_upper(trace, after, 1);
    double ends = (before ? 1 - before->ahead : 0.5) + (1 - after->ahead);
    double pairs = fmax(round((halves + 1 - ends - is_odd) / 2), 0);
    Unlogged unlogged = {.row = job->source[after->from], .turns = 2 * (long)pairs + is_odd};
    unlogged.halves = (double)unlogged.turns - 1 + ends;
    for (int k = 0; k < 2; k++) {
        unlogged.from[k] = job->source[source->tip[!k]];
        unlogged.to[k] = job->source[after->tip[is_odd ? !k : k]];
    }
    unlogged.half_time = fabs(trace->time[after->end] - trace->time[after->from]) / after->halves;
    unlogged.entry_time = (1 - after->ahead) * unlogged.half_time;
    return unlogged;
}

static Status count_gap(Job *job, long i, Unlogged *unlogged, Error *error)
{
    const Trace *trace = &job->trace;
    Loop before = loop_beside(trace, i - 1, -1), after = loop_beside(trace, i, 1);
    Clock time = job->record->time;
    double step = job->cycle_step, halves = 0;
    const char *cause = NULL;
    if (isnan(step)) {
        double period = half_time(job, time, &before), next = half_time(job, time, &after);
        halves = advance(job, time, i) / (after.halves < 1.5 ? period : (period + next) / 2);
        if (after.halves > 1.5 && fabs(next / period - 1) > SAME_PERIOD)
            cause = "the period differs on either side";
    } else { /* the step from a cycle's last row to the next one's first counts too */
        halves = 2 * (advance(job, job->record->cycle, i) - step) + 0.25;
    }
    if (!(before.range > 0 && after.range > 0) || (before.halves < 1.5 && before.ahead < 1))
        cause = "no whole cycle is logged beside them";
    else if (!(halves < 2 * MOST_CYCLES))
        cause = "they are too many";
    if (!cause)
        *unlogged = bridge(job, &before, &after, halves);
    if (!cause && isnan(step) && fabs(unlogged->halves - halves) > 0.5 + PERIOD_ERROR * halves)
        cause = "the time holds no whole number of them";
    if (cause)
        return REFUSE(error, job->record->name, line_of(job, i),
                      "cycles seem to be missing here, but cannot be counted, since %s. Keep the "
                      "rows above with --last-line %ld%s. If none are missing, give --ignore %d.",
                      cause, line_of(job, i - 1),
                      isnan(step) ? ", or name a column of cycles with --column cycle=TITLE" : "",
                      (isnan(step) ? time : job->record->cycle).number);
    return STATUS_OK;
}

/* A record that ends part of the way through a cycle has no tips to drift to. */
static void judge_drift(Job *job, long i, Unlogged *unlogged, bool *has_warned)
{
    const Trace *trace = &job->trace;
    Loop before = loop_beside(trace, i - 1, -1), after = loop_beside(trace, i, 1);
    if (loops_agree(trace, &before, &after) || have_one_range(&before, &after))
        return;
    if (after.halves < 1.5 && after.range < before.range) {
        unlogged->to[0] = unlogged->from[0];
        unlogged->to[1] = unlogged->from[1];
    } else if (!*has_warned) {
        *has_warned = true;
        DOUBT(job, line_of(job, i),
              "the strain's range goes from %.3g to %.3g in cycles that were not logged, and is "
              "taken to change evenly. If it changed at once, keep the rows above with --last-line "
              "%ld.",
              before.range, after.range, line_of(job, i - 1));
    }
}

static void tell(const Job *job)
{
    double halves = 0;
    for (long k = 0; k < job->unlogged_count; k++)
        halves += job->unlogged[k].halves;
    long line = job->row[job->unlogged->row].line;
    bool by_time = isnan(job->cycle_step);
    int column = (by_time ? job->record->time : job->record->cycle).number;
    if (job->is_stable)
        TELL(job, line,
             "the record does not start from rest, but holds %ld stabilised loop%s. A fit takes E "
             "from the unloading, and compares its own stable loop; --zero 0 overrules that.",
             job->unlogged_count, plural(job->unlogged_count));
    else
        TELL(job, line,
             "the %s in column %d show that %.0f cycles were not logged, in %ld gap%s, first here. "
             "A fit runs through them, and compares the logged ones; --ignore %d overrules that.",
             by_time ? "times" : "cycles", column, halves / 2, job->unlogged_count,
             plural(job->unlogged_count), column);
}

Status prepare_count_cycles(Job *job, Error *error)
{
    const Trace *trace = &job->trace;
    size_t count = 0;
    for (long i = 0; i < trace->count; i++)
        count += trace->resumes[i];
    if (count == 0)
        return STATUS_OK;
    job->unlogged = calloc(count, sizeof *job->unlogged);
    if (!job->unlogged)
        return OUT_OF_MEMORY(error);
    bool has_warned = false;
    for (long i = 0; i < trace->count; i++) {
        if (!trace->resumes[i])
            continue;
        Unlogged *unlogged = &job->unlogged[job->unlogged_count++];
        if (i > 0 && !job->is_stable) {
            TRY(count_gap(job, i, unlogged, error));
            judge_drift(job, i, unlogged, &has_warned);
            continue;
        }
        Loop loop = loop_beside(trace, i, 1);
        double halves = job->is_stable ? RUN_IN / loop.range : halves_before(job, &loop);
        if (!(loop.range > 0))
            return REFUSE(error, job->record->name, line_of(job, i),
                          "the record starts after the test did, but not with a whole cycle. Skip "
                          "to one with --first-line.");
        *unlogged = bridge(job, NULL, &loop, fmin(halves, 2 * MOST_CYCLES));
        unlogged->is_run_in = job->is_stable;
    }
    tell(job);
    return STATUS_OK;
}
