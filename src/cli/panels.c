#include "cli/panels.h"

#include <math.h>
#include <stdio.h>

enum {
    LABEL_SIZE = 32
};

/* Below this fraction of the largest component, another is rounding. */
static const double NEGLIGIBLE = 1e-6;

Panel *add_curve_panel(Plot *plot, int component)
{
    char strain[LABEL_SIZE], stress[LABEL_SIZE];
    snprintf(strain, sizeof strain, "strain %s (%%)", strain_name(component));
    snprintf(stress, sizeof stress, "stress %s", stress_name(component));
    return plot_add_panel(plot, (PanelStyle){.x_label = strain, .y_label = stress});
}

Panel *add_plane_panel(Plot *plot, const int component[2], const char *title,
                       const char *shade_label)
{
    char label[2][LABEL_SIZE];
    for (int i = 0; i < 2; i++)
        snprintf(label[i], sizeof label[i], "%s%s", component[i] < DIRECT_COUNT ? "" : "\u221a3 ",
                 stress_name(component[i]));
    return plot_add_panel(plot, (PanelStyle){.title = title,
                                             .x_label = label[0],
                                             .y_label = label[1],
                                             .equal_scales = true,
                                             .shade_label = shade_label});
}

static void add_scaled(Series *series, const int component[2], double x, double y)
{
    series_add(series, component[0] < DIRECT_COUNT ? x : sqrt(3) * x,
               component[1] < DIRECT_COUNT ? y : sqrt(3) * y);
}

void plane_add_stress(Series *series, const int component[2], const double *stress)
{
    add_scaled(series, component, stress[component[0]], stress[component[1]]);
}

void plane_add_surface(Series *series, const Probe *probe, const YieldPoint *points)
{
    for (int i = 0; i <= probe->count; i++) {
        const double *stress = points[i % probe->count].stress;
        add_scaled(series, probe->component, stress[0], stress[1]);
    }
}

static Series *series_of_angle(Trace *trace, double angle)
{
    for (int i = 0; i < trace->count; i++)
        if (trace->angle[i] == angle || !trace->by_angle || i == MAX_TRACE_ANGLES - 1)
            return trace->series[i];
    SeriesStyle style = trace->style;
    char label[2 * LABEL_SIZE];
    if (trace->by_angle) {
        snprintf(label, sizeof label, "%s%sat %g\u00b0%s", style.label ? style.label : "",
                 style.label ? " " : "", angle,
                 trace->count == MAX_TRACE_ANGLES - 1 ? " and any others" : "");
        style.label = label;
        style.colour = trace->count > 0 ? trace->count + 1 : 0; /* 1 is for what is set beside it */
    }
    trace->angle[trace->count] = angle;
    return trace->series[trace->count++] = panel_add_series(trace->panel, style);
}

Series *trace_at(Trace *trace, double angle)
{
    if (trace->count == 0 || angle != trace->last_angle) {
        trace->last = series_of_angle(trace, angle);
        trace->last_angle = angle;
        series_break(trace->last);
        series_add(trace->last, 0, 0);
    }
    return trace->last;
}

bool is_visible(double peak, const double peaks[COMPONENT_COUNT])
{
    for (int i = 0; i < COMPONENT_COUNT; i++)
        if (peak <= NEGLIGIBLE * peaks[i])
            return false;
    return true;
}
