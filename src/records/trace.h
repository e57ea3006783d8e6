/* The strain and stress of a uniaxial test, as recorded, and where its usable part lies. */
#ifndef OVOID_RECORDS_TRACE_H
#define OVOID_RECORDS_TRACE_H

#include "records/elastic_line.h"

typedef struct {
    long count; /* at least 2 */
    double *strain, *stress;
    double *time;     /* NaN if it is not read */
    bool *resumes;    /* cycles are missing before this row */
    bool is_force;    /* the stress is a force over the first area */
    bool is_direct;   /* not shear, so it can neck */
    double peak;      /* the largest size of the stress */
    double slope;     /* the elastic one; 0 if it is not known */
    ElasticLine line; /* as it was found; zeros if none was */
    long reach;       /* the rows on either side over which a force is averaged */
    long elastic_end; /* the last row that is known to be elastic */
} Trace;

/* Whether this row alone leaps away from its neighbours, as no specimen does. */
bool trace_has_spike(const Trace *trace, long i);

/* Whether the strain stands still while the stress rises. */
bool trace_is_dead(const Trace *trace);

/* Whether the strain goes against the stress. */
bool trace_is_opposed(const Trace *trace);

typedef enum {
    START_CLEAN,
    START_OFFSET,  /* the gauge was not zeroed */
    START_PRELOAD, /* it was zeroed under load */
    START_TOE,     /* the first rows are off the elastic line */
    START_AT_TIP,  /* of a loop, or of a loading that was not recorded */
    START_UNKNOWN  /* under load at no strain, but with no elastic line to follow back */
} StartKind;

typedef struct {
    StartKind kind;
    double zero; /* the strain at no load */
    long first;  /* the first row to keep */
} TraceStart;

/* Also sets the trace's slope, line and elastic_end. */
TraceStart trace_find_start(Trace *trace);

typedef enum {
    END_CLEAN,
    END_NECKING,
    END_FRACTURE,
    END_GAUGE_JUMPS,
    END_GAUGE_FREEZES,
    END_GAUGE_STOPS /* no more strains are recorded */
} EndKind;

typedef struct {
    EndKind kind;
    long last; /* the last row to keep */
} TraceEnd;

/* For a trace that starts at its zero. */
TraceEnd trace_find_end(const Trace *trace);
long trace_highest_force(const Trace *trace, long first, long last);

#endif
