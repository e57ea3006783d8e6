/* The picture of `ovoid fit`: the model over each test, and the shape with what covers it. */
#ifndef OVOID_CLI_FIT_PLOT_H
#define OVOID_CLI_FIT_PLOT_H

#include "cli/panels.h"
#include "fit/coverage.h"
#include "fit/curve.h"
#include "io/tables/prepared.h"

/* One test: a panel for each component that it loads and measures. */
typedef struct {
    const Curve *curve;
    Panel *panel[COMPONENT_COUNT];
    Trace model[COMPONENT_COUNT];
    bool has_angles;
    Panel *history; /* by time or row, as holds and ratcheting show in no curve */
    Series *history_model;
    Measure history_measure;
    int history_component;
} Drawing;

/* Draws the data, and the rows that were cut from it. */
void drawing_init(Drawing *drawing, Plot *plot, const Curve *curve, const PreparedTest *prepared);

/* Begins a curve, which drawing_add continues. It breaks where cycles were not logged. */
void drawing_start_model(Drawing *drawing, bool left_out);
void drawing_add(Drawing *drawing, const Driver *driver, const DriverIncrement *increment);

/* Does nothing for a material without keys. */
void draw_covered_shape(Plot *plot, const OvoidConstants *constants, const Coverage *coverage);

#endif
