/* Moves a test to its zero and cuts it at its end, as found or as asked. */
#include "records/prepare_parts.h"

/* ---- The zero ---- */

/* Lateral strains were zeroed with the axial one, and are in proportion to it while elastic. */
static double lateral_zero(const Job *job, int component, const TraceStart *start)
{
    const Waypoint *low = &job->row[job->source[start->first]];
    const Waypoint *high = &job->row[job->source[job->trace.elastic_end]];
    double rise = high->stress[job->component] - low->stress[job->component];
    if (high <= low || rise == 0 || !low->has_strain[component] || !high->has_strain[component])
        return low->stress[job->component] == 0 ? low->strain[component] : 0;
    return low->strain[component] -
           (high->strain[component] - low->strain[component]) * low->stress[job->component] / rise;
}

static void tell_start(const Job *job, const TraceStart *start, long left_out)
{
    char cause[200] = "";
    switch (start->kind) {
    case START_CLEAN:
        return;
    case START_UNKNOWN:
        DOUBT(job, line_of(job, 0),
              "the test starts under load at no strain, and shows no elastic line to follow back. "
              "Give --zero with the strain at no load, or --plastic if these are plastic strains. "
              "If it starts in a later cycle, number the cycles in a column.");
        return;
    case START_AT_TIP:
        if (job->record->cycle.value && job->record->cycle.value[job->source[0]] <= 1)
            return;
        DOUBT(job, line_of(job, 0),
              "the test starts under load and unloads, but does not come back to its first point. "
              "So the model is loaded from rest to that point. If that is right, give --zero 0. "
              "If this is part of a stabilised loop, add the rest of the loop.");
        return;
    case START_OFFSET:
        snprintf(cause, sizeof cause, "the gauge was not zeroed");
        break;
    case START_PRELOAD:
        snprintf(cause, sizeof cause, "the gauge was zeroed under a preload, of about %.3g",
                 -start->zero * job->trace.slope);
        break;
    case START_TOE:
        snprintf(cause, sizeof cause,
                 "leaving out the %ld row%s above, off the elastic line, as with slack in the "
                 "grips or a gauge that sticks",
                 left_out, plural(left_out));
        break;
    }
    TELL(job, line_of(job, start->first),
         "%s. Strains are counted from %.3g, the reading at no load; --zero overrules that.", cause,
         start->zero);
}

void prepare_zero(Job *job, bool may_search)
{
    TraceStart start = trace_find_start(&job->trace);
    for (long r = 0; r < job->source[0]; r++) /* a prescribed history comes before the record */
        may_search &= !job->row[r].has_strain[job->component];
    if (job->options->has_zero || !may_search)
        start = (TraceStart){START_CLEAN, job->options->zero, 0};
    tell_start(job, &start, start.first > 0 ? leave_out(job, 0, job->source[start.first]) : 0);
    if (job->options->has_zero && start.zero != 0)
        TELL(job, 0, "strains are counted from %g.", start.zero);

    double zero[COMPONENT_COUNT] = {0};
    for (int i = 0; i < DIRECT_COUNT && start.zero != 0; i++)
        zero[i] = lateral_zero(job, i, &start);
    zero[job->component] = start.zero;
    for (Waypoint *row = job->row; row < job->row + job->count; row++)
        for (int i = 0; i < COMPONENT_COUNT; i++)
            row->strain[i] -= row->has_strain[i] ? zero[i] : 0;
    job->trace.elastic_end -= start.first;
    gather(job);
}

/* ---- The end ---- */

/* Heating changes the stress at a fixed strain, which would pass for a fault of the gauge. */
static bool is_isothermal(const Job *job)
{
    static const double DRIFT = 20; /* degrees, of a furnace */
    long last = job->source[trace_highest_force(&job->trace, 0, job->trace.count - 1)];
    last = job->trace.is_force ? last : job->count - 1;
    for (const Waypoint *row = job->row; row <= job->row + last; row++) {
        double warming = row->temperature - job->row->temperature;
        if (warming < -DRIFT || warming > DRIFT + waypoint_self_heating(row))
            return false;
    }
    return true;
}

static const char *end_cause(EndKind kind)
{
    switch (kind) {
    case END_CLEAN:
        break;
    case END_NECKING:
        return "at the highest force, after which the specimen necks";
    case END_FRACTURE:
        return "before the specimen breaks";
    case END_GAUGE_JUMPS:
        return "before the strain jumps, as when the extensometer slips or comes off";
    case END_GAUGE_FREEZES:
        return "where the strain freezes, as when the extensometer is off or out of range";
    case END_GAUGE_STOPS:
        return "at the last strain, as when the extensometer comes off";
    }
    return "as --end asks";
}

/* Rows of stress alone may be meant to unload; but not if the stress stays up. */
static bool gauge_stops(const Job *job)
{
    long last = job->source[job->trace.count - 1];
    const Waypoint *next = &job->row[last + 1];
    for (long r = last + 1; r < job->count; r++)
        if (job->row[r].has_strain[job->component])
            return false;
    return last + 1 < job->count &&
           next->stress[job->component] / job->row[last].stress[job->component] > 0.9;
}

/* A specimen necks at its highest force, so no true curve is measured far beyond that. An
 * engineering one that stops short of its neck does seem to be. */
static void doubt_measures(const Job *job, TraceEnd end)
{
    static const double LARGE_STRAIN = 0.05, CLEAR_FALL = 0.02;
    const Trace *trace = &job->trace;
    long top = trace_highest_force(trace, 0, end.last), last = top;
    for (long i = top; i <= end.last; i++)
        last = trace->strain[i] > trace->strain[last] ? i : last;
    double kept =
        trace->stress[last] / trace->stress[top] * exp(trace->strain[top] - trace->strain[last]);
    if (trace->strain[last] > LARGE_STRAIN && (end.kind != END_CLEAN || kept < 1 - CLEAR_FALL))
        DOUBT(job, 0,
              "no title says whether the measures are true ones, and they are taken to be. But %s. "
              "If "
              "they are engineering ones, the stresses are up to %.0f %% too low: give "
              "--engineering. "
              "If not, give --as-is.",
              end.kind != END_CLEAN ? "the gauge fails, as in a machine's own record"
                                    : "as such they go on beyond the highest force",
              100 * trace->strain[last] / (1 + trace->strain[last]));
}

/* A record that runs on into a neck or a fracture is a machine's own, and a machine's plain
 * "stress" is a force over the first area. */
static TraceEnd find_end(Job *job)
{
    TraceEnd end = trace_find_end(&job->trace);
    if (!job->measures.are_assumed || job->component != 0)
        return end;
    if (end.kind != END_NECKING && end.kind != END_FRACTURE) {
        doubt_measures(job, end);
        return end;
    }
    TELL(job, 0,
         "but the record runs on into %s, as a machine's does. So its measures are taken as "
         "engineering ones after all, and made true; --as-is overrules that.",
         end.kind == END_NECKING ? "a neck" : "fracture");
    job->measures.engineering_strain = job->measures.engineering_stress = true;
    job->measures.pending = job->trace.is_force = true;
    return trace_find_end(&job->trace);
}

Status prepare_end(Job *job, Error *error)
{
    const Trace *trace = &job->trace;
    int wanted = job->options->end;
    TraceEnd end = {END_CLEAN, trace->count - 1};
    long kept = job->count;
    if (wanted > 0) {
        while (kept > 0 && job->row[kept - 1].line > wanted)
            kept--;
        if (kept == 0 || (trace->count > 0 && kept <= job->source[0]))
            return REFUSE(error, job->record->name, wanted,
                          "--end leaves no row of the test. Give a later line of the file.");
    } else if (wanted == END_AT_PEAK) {
        kept = job->source[trace_highest_force(trace, 0, end.last)] + 1;
    } else if (wanted != END_AT_LAST_ROW && trace->count > 1 && !job->is_stable &&
               is_isothermal(job)) {
        end = find_end(job);
        if (end.kind == END_CLEAN && gauge_stops(job))
            end.kind = END_GAUGE_STOPS;
        if (end.kind != END_CLEAN)
            kept = job->source[end.last] + 1;
    }
    long count = leave_out(job, kept, job->count);
    if (count > 0)
        TELL(job, job->row[kept - 1].line,
             "the test ends here, %s; leaving out the %ld row%s below.%s", end_cause(end.kind),
             count, plural(count), wanted ? "" : " --end overrules that.");
    return STATUS_OK;
}
