/* What the files that prepare a test share. */
#ifndef OVOID_RECORDS_PREPARE_PARTS_H
#define OVOID_RECORDS_PREPARE_PARTS_H

#include <math.h>

#include "records/prepare.h"
#include "records/trace.h"

typedef struct {
    const Record *record;
    const PrepareOptions *options;
    Measures measures;
    Waypoint *row;
    bool *is_left_out;
    bool *resumes; /* cycles are missing before this row */
    long count;
    int component; /* the loaded one */
    Trace trace;
    double cycle_step; /* by which the column of cycles goes up; NaN if it does not */
    bool is_smoothed;
    bool is_stable;     /* the rows are stabilised loops */
    Unlogged *unlogged; /* with rows of the job */
    long unlogged_count;
    long *scratch; /* one for each row */
    long *source;  /* the row of each of the trace's */
} Job;

/* TELL(job, line, format, ...) says what was done to the record. */
#define TELL(job, ...) (job)->record->note((job)->record->notes, (job)->record->name, __VA_ARGS__)
#define DOUBT(job, ...) (job)->record->warning((job)->record->name, __VA_ARGS__)

static inline bool is_measured(const Job *job, const Waypoint *row)
{
    return row->has_strain[job->component] && row->has_stress[job->component];
}

static inline long line_of(const Job *job, long i)
{
    return job->row[job->source[i]].line;
}

/* Leaves out the rows of [first, end), and tells how many were still in. */
static inline long leave_out(Job *job, long first, long end)
{
    long count = 0;
    for (long r = first; r < end; r++) {
        count += !job->is_left_out[r];
        job->is_left_out[r] = true;
    }
    return count;
}

static inline const char *plural(long count)
{
    return count == 1 ? "" : "s";
}

/* Takes the measured rows that are still in. */
static inline void gather(Job *job)
{
    Trace *trace = &job->trace;
    trace->count = 0;
    trace->peak = 0;
    for (long r = 0; r < job->count; r++) {
        const Waypoint *row = &job->row[r];
        if (job->is_left_out[r] || !is_measured(job, row))
            continue;
        job->source[trace->count] = r;
        trace->strain[trace->count] = row->strain[job->component];
        trace->stress[trace->count] = row->stress[job->component];
        trace->resumes[trace->count] = job->resumes[r];
        trace->time[trace->count++] = row->has_time ? row->time : NAN;
        trace->peak = fmax(trace->peak, fabs(row->stress[job->component]));
    }
}

/* In the order of their use. Each tells what it did. */
Status prepare_mark_gaps(Job *job, Error *error);
bool prepare_find_loops(Job *job); /* whether the record starts on one, and not from rest */
void prepare_zero(Job *job, bool may_search);
Status prepare_end(Job *job, Error *error);
Status prepare_count_cycles(Job *job, Error *error);
void prepare_doubt_trend(const Job *job);

#endif
