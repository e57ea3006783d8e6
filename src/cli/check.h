/* The parts of ovoid check. */
#ifndef OVOID_CLI_CHECK_H
#define OVOID_CLI_CHECK_H

#include "driver/model.h"
#include "io/plots/plot.h"

#include <stdio.h>

typedef struct {
    const char *name;
    const OvoidConstants *material;
    const OvoidConstants *constants; /* at `temperature` */
    double temperature;
    Knots knots; /* none if the material does not depend on temperature */
    double p_limit, rate;
} Inspection;

/* In the order of the report. */
void check_write_verdict(FILE *stream, const Inspection *inspection);
Status check_show_turns(FILE *stream, Plot *plot, const Inspection *inspection, Error *error);
void check_write_report(FILE *stream, const Inspection *inspection);

void check_draw(Plot *plot, const Inspection *inspection);

/* The knots, or evenly spread temperatures if there are more than `most`. Returns how many. */
int check_temperatures(const Inspection *inspection, int most, double *temperatures);

static inline bool is_anisotropic(const OvoidConstants *constants)
{
    return ovoid_constants_terms(constants, OVOID_TAG_ANISOTROPY) > 0;
}

#endif
