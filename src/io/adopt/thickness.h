/* The thickness of a section's own elements, from a *DISTRIBUTION or from *NODAL THICKNESS. */
#ifndef OVOID_IO_THICKNESS_H
#define OVOID_IO_THICKNESS_H

#include "io/adopt/job.h"

typedef struct {
    double least, most, sum;
    long long count;
} Spread;

/* The values that some data lines give to elements or nodes. */
typedef struct {
    bool is_read, is_doubtful;
    Runs places; /* in `values`; of several for one number, the last counts */
    Buffer values;
    double otherwise; /* or 0 */
    Spread all;
} Thickness;

/* What has been read so far. Start from all zeros but the job. */
typedef struct {
    Job *job;
    Thickness *of_block; /* the distributions, in step with the job's blocks */
    Thickness nodal;
    Mesh nodes;
    Buffer corners;
} Thicknesses;

/* The mean over a section's elements, or 0 if it is not known. `name` is a distribution's, or ""
 * for the nodes' thickness. It tells the user if the thickness varies. */
double thickness_of_section(Thicknesses *thicknesses, const Block *section, Word name);

void thicknesses_free(Thicknesses *thicknesses);

#endif
