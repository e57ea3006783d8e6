/* The straight, elastic part at the start of one loading or unloading. */
#ifndef OVOID_RECORDS_ELASTIC_LINE_H
#define OVOID_RECORDS_ELASTIC_LINE_H

#include <stdbool.h>

typedef struct {
    double slope;       /* of stress against strain; positive */
    double zero;        /* the strain at which the line has no stress */
    double slope_error; /* its standard error */
    double bend;    /* by how much the slope at the start differs, if the line is clearly curved */
    double scatter; /* the standard deviation of the strains about it */
    bool was_stuck; /* the gauge, while the first load came on */
    long first, last; /* the rows that it was fitted to, as indices */
    double proof;     /* the stress 0.2 % of strain off the line; NaN if the rows end before that */
} ElasticLine;

/* The rows start where the branch starts, at rest or at a reversal, and end where it ends. A toe,
 * a gauge that sticks at first, and the bend into yield
 * are left out. False if fewer than three rows show a line. */
bool elastic_line_find(ElasticLine *line, const double *strain, const double *stress, long count);

#endif
