/* The strain's zero is where the elastic line of the first loading has no stress. */
#include <math.h>

#include "records/trace.h"

static const double LEAST_LOADING = 0.1; /* of the peak stress; less is the machine settling */
static const double LARGE_LOADING = 0.4;
static const double REVERSAL = 0.3;     /* the stress falls by this fraction */
static const double NEGLIGIBLE = 0.01;  /* of the elastic range */
static const double MOST_PRELOAD = 0.2; /* of it; more may be a table that starts after yield */
static const double LEAST_ELASTIC_STRAIN = 1e-4, MOST_ELASTIC_STRAIN = 0.025; /* of any metal */
static const double MOST_CROSSHEAD_STRAIN = 0.1; /* the same, with the machine's stretch */
static const double STICKING = 4; /* a start so much steeper than the line is not the metal's */
static const double MOST_STICKING = 0.15; /* of the elastic range */
static const double MOST_NOISE = 3e-5;    /* of a gauge */
static const double LEAST_SPIKE = 1e-3;
static const double LEAST_STRAIN = 1e-7; /* that a gauge resolves */

/* Both steps, to the row and from it, are this large and opposite. */
static double leap(const double *value, long i)
{
    double out = value[i] - value[i - 1], back = value[i] - value[i + 1];
    return out * back > 0 ? fmin(fabs(out), fabs(back)) : 0;
}

static double largest_step_around(const double *value, long i)
{
    return fmax(fabs(value[i + 1] - value[i - 1]),
                fmax(fabs(value[i - 1] - value[i - 2]), fabs(value[i + 2] - value[i + 1])));
}

/* At a reversal both strain and stress turn; in a spike only one does. */
bool trace_has_spike(const Trace *trace, long i)
{
    if (i < 2 || i + 2 >= trace->count)
        return false;
    const double *strain = trace->strain, *stress = trace->stress;
    double strain_step = largest_step_around(strain, i);
    if (leap(strain, i) > fmax(LEAST_SPIKE, 10 * strain_step))
        return leap(stress, i) < NEGLIGIBLE * trace->peak;
    return leap(stress, i) > fmax(0.5 * fabs(stress[i - 1]), 10 * largest_step_around(stress, i)) &&
           leap(stress, i) > LEAST_LOADING * trace->peak && leap(strain, i) <= strain_step;
}

/* The row of the highest stress before the first reversal, or before the gauge loses half of what
 * it has measured. */
static long top_of_loading(const Trace *trace, double least)
{
    long top = 0;
    for (long i = 1; i < trace->count; i++) {
        double highest = trace->stress[top];
        bool has_loaded = fabs(highest - trace->stress[0]) >= least * trace->peak;
        if (trace->resumes[i] || (has_loaded && trace->stress[i] / highest < 1 - REVERSAL))
            break;
        double sign = copysign(1, highest), reach = sign * (trace->strain[top] - trace->strain[0]);
        if (has_loaded && reach > 2 * LEAST_SPIKE &&
            sign * (trace->strain[i] - trace->strain[0]) < reach / 2)
            break;
        if (fabs(trace->stress[i]) >= fabs(highest))
            top = i;
    }
    return top;
}

bool trace_is_dead(const Trace *trace)
{
    for (long i = 1; i < trace->count; i++)
        if (fabs(trace->strain[i] - trace->strain[0]) > LEAST_STRAIN)
            return false;
    return fabs(trace->stress[0]) < MOST_PRELOAD * trace->peak;
}

bool trace_is_opposed(const Trace *trace)
{
    long top = top_of_loading(trace, LEAST_LOADING);
    double stress = trace->stress[top] - trace->stress[0], work = 0;
    for (long i = 1; i < trace->count && fabs(trace->stress[i - 1]) < trace->peak; i++)
        work +=
            (trace->stress[i] + trace->stress[i - 1]) * (trace->strain[i] - trace->strain[i - 1]);
    if (work >= 0 || stress * (trace->strain[top] - trace->strain[0]) >= 0)
        return false;
    /* A gauge that comes off early may undo all the work, but its strain rose before. */
    long with = 0, against = 0;
    for (long i = 1; i <= top; i++) {
        double strain = stress * (trace->strain[i] - trace->strain[0]);
        with += strain > 0 && fabs(trace->stress[i]) > REVERSAL * fabs(stress) && against == 0;
        against += strain < 0 && fabs(trace->stress[i]) > REVERSAL * fabs(stress);
    }
    return with == 0;
}

/* A straight stretch of hardening, in a coarse table, is not the elastic line. */
static bool is_elastic(const Trace *trace, const ElasticLine *line)
{
    double sign = copysign(1, trace->stress[line->last]);
    double top = sign * trace->stress[line->last], start = sign * trace->stress[0];
    double lost =
        line->slope * (sign * (trace->strain[0] - line->zero) - 3 * line->scatter) - start;
    if (lost > MOST_STICKING * top && !line->was_stuck) /* the rows before it are far steeper */
        return false;
    if (start <= MOST_PRELOAD * top)
        return top < MOST_CROSSHEAD_STRAIN * line->slope;
    return top < MOST_ELASTIC_STRAIN * line->slope && start < (1 - MOST_PRELOAD) * top;
}

/* As where the first rows were not recorded, and the gauge's zero is sound. */
static bool starts_part_way(const Trace *trace, const ElasticLine *line)
{
    double part = trace->strain[0] * line->slope / trace->stress[0];
    bool is_dense = fabs(trace->stress[1] - trace->stress[0]) < 0.05 * fabs(trace->stress[0]);
    return fabs(trace->stress[0]) > MOST_PRELOAD * fabs(trace->stress[line->last]) &&
           part > (is_dense ? 0.3 : NEGLIGIBLE) && part < 1.15 &&
           fabs(trace->strain[0]) > 4 * fmin(line->scatter, MOST_NOISE);
}

static TraceStart start_without_line(Trace *trace, long top)
{
    for (long i = 1; i <= top; i++) {
        double stress = trace->stress[i] - trace->stress[i - 1];
        double strain = trace->strain[i] - trace->strain[i - 1];
        if (fabs(stress) > REVERSAL * fabs(trace->stress[top]) &&
            fabs(strain) < MOST_ELASTIC_STRAIN && strain != 0)
            trace->slope = fmax(trace->slope, stress / strain);
    }
    bool is_loaded = fabs(trace->stress[0]) > NEGLIGIBLE * trace->peak;
    bool is_strained =
        is_loaded ? trace->strain[0] * trace->peak / trace->stress[0] > LEAST_ELASTIC_STRAIN
                  : fabs(trace->strain[0]) > LEAST_STRAIN;
    if (is_loaded || !is_strained)
        return (TraceStart){is_loaded && !is_strained ? START_UNKNOWN : START_CLEAN, 0, 0};
    double elastic = trace->slope > 0 ? trace->stress[0] / trace->slope : 0;
    if (trace->stress[0] != 0 && fabs(trace->strain[0] - elastic) <= fabs(elastic) + LEAST_STRAIN)
        return (TraceStart){START_CLEAN, 0, 0};
    return (TraceStart){START_OFFSET, trace->strain[0] - elastic, 0};
}

static double zero_of_row(const Trace *trace, long i)
{
    return trace->strain[i] - trace->stress[i] / trace->slope;
}

static bool find_line(const Trace *trace, ElasticLine *line, long top)
{
    return elastic_line_find(line, trace->strain, trace->stress, top + 1) &&
           is_elastic(trace, line);
}

/* Small cycles that seat the grips may come first. If they stay elastic, the first large loading
 * shows the line better. */
static bool find_first_line(const Trace *trace, ElasticLine *line)
{
    long top = top_of_loading(trace, LEAST_LOADING), later = top_of_loading(trace, LARGE_LOADING);
    bool found = find_line(trace, line, top);
    ElasticLine better;
    if (later == top || !find_line(trace, &better, later))
        return found;
    double zero = found ? line->zero : trace->strain[0] - trace->stress[0] / better.slope;
    if (fabs(better.zero - zero) > LEAST_LOADING * fabs(trace->stress[better.last]) / better.slope)
        return found;
    *line = better;
    return true;
}

static TraceStart start_of_loading(Trace *trace)
{
    ElasticLine line;
    if (!find_first_line(trace, &line))
        return start_without_line(trace, top_of_loading(trace, LEAST_LOADING));
    trace->line = line;
    trace->slope = line.slope;
    trace->elastic_end = line.last;
    if (starts_part_way(trace, &line)) {
        trace->slope = fmax(line.slope, trace->stress[0] / trace->strain[0]);
        return (TraceStart){START_CLEAN, 0, 0};
    }

    double sign = copysign(1, trace->stress[line.last]);
    double negligible = NEGLIGIBLE * fabs(trace->stress[line.last]) / line.slope;
    double tolerance = fmax(3 * negligible, 4 * line.scatter);
    double lead = sign * (line.zero - zero_of_row(trace, 0)); /* positive for a toe */
    bool sticks = line.was_stuck ||
                  fabs(trace->stress[line.first] - trace->stress[0]) >
                      STICKING * line.slope * fabs(trace->strain[line.first] - trace->strain[0]);
    TraceStart start = {START_OFFSET, line.zero, 0};
    if (lead > tolerance || (lead < -tolerance && sticks)) {
        start.kind = START_TOE;
        start.first = line.first;
        while (start.first > 0 && fabs(zero_of_row(trace, start.first - 1) - line.zero) < tolerance)
            start.first--;
    } else if (lead < -tolerance) { /* the metal bends from the start */
        start.zero = zero_of_row(trace, 0);
    }
    bool starts_at_origin = fabs(zero_of_row(trace, 0)) <= fmax(negligible, 3 * line.scatter);
    if (start.kind == START_TOE)
        return start;
    if (fabs(start.zero) <= fmax(negligible, starts_at_origin ? tolerance : line.scatter))
        return (TraceStart){START_CLEAN, 0, 0};
    if (sign * start.zero < 0 && fabs(trace->strain[0]) < 0.5 * fabs(start.zero) &&
        sign * trace->stress[0] > 0.5 * line.slope * fabs(start.zero))
        start.kind = START_PRELOAD;
    return start;
}

/* Whether the record starts under a high load, and follows its fall through zero. A written path
 * gets there in a step or two. */
static bool starts_at_tip(const Trace *trace)
{
    static const long LEAST_ROWS = 3;
    const double *stress = trace->stress;
    long i = 1;
    while (i < trace->count && stress[i] / stress[0] > 0 &&
           stress[i] / stress[0] < 1 + LEAST_LOADING)
        i++;
    return fabs(stress[0]) > LARGE_LOADING * trace->peak && i >= LEAST_ROWS && i < trace->count &&
           stress[i] / stress[0] <= 0;
}

/* The line of an unloading does not lead to the zero. */
TraceStart trace_find_start(Trace *trace)
{
    TraceStart start = start_of_loading(trace);
    return starts_at_tip(trace) && start.kind != START_UNKNOWN ? (TraceStart){START_AT_TIP, 0, 0}
                                                               : start;
}
