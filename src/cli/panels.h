/* The panels that the plots of run, compare and probe share. */
#ifndef OVOID_CLI_PANELS_H
#define OVOID_CLI_PANELS_H

#include "driver/probe.h"
#include "io/plot.h"

enum {
    PERCENT = 100,
    SMOOTH_RAYS = 180 /* draw a surface with no visible corners */
};

/* A component's stress against its strain in percent. */
Panel *add_curve_panel(Plot *plot, int component);

/* A plane of two stresses, with a shear times the root of 3, so that von Mises is a circle. */
Panel *add_plane_panel(Plot *plot, const int component[2], const char *title,
                       const char *shade_label);
void plane_add_stress(Series *series, const int component[2], const double *stress);
void plane_add_surface(Series *series, const Probe *probe, const YieldPoint *points);

/* Whether a quantity whose peak is `peak` shows beside the largest of its kind. */
bool is_visible(double peak, const double peaks[COMPONENT_COUNT]);

#endif
