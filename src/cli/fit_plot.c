#include "cli/fit_plot.h"

#include <math.h>
#include <stdio.h>

enum {
    COLOUR_FIT = 0,
    COLOUR_LEFT_OUT = 1,
    COLOUR_CUT = 3
};

static bool is_drawable(const Waypoint *row, int component)
{
    return row->has_strain[component] && row->has_stress[component];
}

/* Stress-free components, and those that stay at zero, would make empty pictures. */
static bool is_loaded(const Curve *curve, int component)
{
    for (long r = 0; r < curve->count; r++) {
        const Waypoint *row = &curve->row[r];
        if (is_drawable(row, component) && row->control[component] != CONTROL_FREE &&
            row->stress[component] != 0)
            return true;
    }
    return false;
}

static void draw_rows(Panel *panel, SeriesStyle style, const Waypoint *row, long count, int i)
{
    Series *series = count > 0 ? panel_add_series(panel, style) : NULL;
    for (long r = 0; r < count; r++)
        if (is_drawable(&row[r], i))
            series_add(series, PERCENT * row[r].strain[i], row[r].stress[i]);
}

static const SeriesStyle DATA = {.label = "data", .mark = MARK_DOTS, .colour = COLOUR_GREY};

static bool is_stress_controlled(const Curve *curve, int component)
{
    return curve->row[curve->count - 1].control[component] == CONTROL_STRESS;
}

static void draw_history(Drawing *drawing, Plot *plot, PanelStyle style, const Curve *curve, int i)
{
    bool strain = is_stress_controlled(curve, i), has_time = curve->row[0].has_time;
    style.y_label = strain ? style.x_label : style.y_label;
    style.x_label = has_time ? "time" : "row";
    drawing->history = plot_add_panel(plot, style);
    drawing->history_measure = strain ? MEASURE_STRAIN : MEASURE_STRESS;
    drawing->history_component = i;
    Series *data = panel_add_series(drawing->history, DATA);
    for (const Waypoint *row = curve->row; row < curve->row + curve->count; row++)
        if (is_drawable(row, i))
            series_add(data, has_time ? row->time : (double)(row - curve->row),
                       strain ? PERCENT * row->strain[i] : row->stress[i]);
}

void drawing_init(Drawing *drawing, Plot *plot, const Curve *curve, const PreparedTest *prepared)
{
    *drawing = (Drawing){.curve = curve};
    for (long r = 1; r < curve->count; r++)
        drawing->has_angles |= curve->row[r].angle != curve->row[0].angle;
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        if (!is_loaded(curve, i))
            continue;
        char strain[32], stress[32];
        snprintf(strain, sizeof strain, "strain %s (%%)", strain_name(i));
        snprintf(stress, sizeof stress, "stress %s", stress_name(i));
        PanelStyle style = {.title = curve->name + system_folder_length(curve->name),
                            .x_label = strain,
                            .y_label = stress};
        drawing->panel[i] = plot_add_panel(plot, style);
        draw_rows(drawing->panel[i], DATA, curve->row, curve->count, i);
        draw_rows(drawing->panel[i],
                  (SeriesStyle){.label = "not used", .mark = MARK_CROSSES, .colour = COLOUR_CUT},
                  prepared->left_out, prepared->left_out_count, i);
        if ((curve->row[0].has_time || is_stress_controlled(curve, i)) && !drawing->history)
            draw_history(drawing, plot, style, curve, i);
    }
}

void drawing_start_model(Drawing *drawing, bool left_out)
{
    SeriesStyle style = {.label = "fit", .colour = COLOUR_FIT};
    if (left_out)
        style = (SeriesStyle){.label = "left out", .mark = MARK_DASHES, .colour = COLOUR_LEFT_OUT};
    for (int i = 0; i < COMPONENT_COUNT; i++)
        drawing->model[i] = (Trace){.panel = drawing->panel[i],
                                    .style = style,
                                    .by_angle = drawing->has_angles && !left_out};
    drawing->history_model = panel_add_series(drawing->history, style);
}

void drawing_add(Drawing *drawing, const Driver *driver, const DriverIncrement *increment)
{
    long row = increment->waypoint - drawing->curve->row;
    bool resumes = curve_unlogged(drawing->curve, row);
    if (resumes && increment->progress < 1)
        return;
    if (resumes)
        series_break(drawing->history_model);
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        Series *series = trace_at(&drawing->model[i], driver->angle);
        if (resumes)
            series_break(series);
        series_add(series, PERCENT * driver->strain[i], driver->stress[i]);
    }
    int i = drawing->history_component;
    series_add(drawing->history_model,
               drawing->curve->row[0].has_time ? driver->time
                                               : (double)row - 1 + increment->progress,
               drawing->history_measure == MEASURE_STRAIN ? PERCENT * driver->strain[i]
                                                          : driver->stress[i]);
}

/* All of it, or only the angles that a coverage has reached. */
static void draw_shape(Series *series, const OvoidConstants *constants, double alpha,
                       const Coverage *only)
{
    for (int theta = -180; theta <= 180; theta++) {
        double radius = ovoid_constants_shape(constants, theta, alpha).radius;
        if (!only || only->reached[lround(fabs((double)theta) / COVERAGE_STEP)])
            series_add(series, radius * cos(theta * M_PI / 180), radius * sin(theta * M_PI / 180));
        else
            series_break(series);
    }
}

void draw_covered_shape(Plot *plot, const OvoidConstants *constants, const Coverage *coverage)
{
    if (constants->key_count == 0)
        return;
    char title[64];
    snprintf(title, sizeof title, "Shape at α = %.2f, the largest reached", coverage->alpha);
    Panel *panel = plot_add_panel(plot, (PanelStyle){.title = title,
                                                     .x_label = "along the distortion",
                                                     .y_label = "across",
                                                     .equal_scales = true});
    SeriesStyle beyond = {
        .label = "α = 1, extrapolated", .mark = MARK_DASHES, .colour = COLOUR_LEFT_OUT};
    SeriesStyle missed = {.label = "not covered", .mark = MARK_DASHES, .colour = COLOUR_GREY};
    SeriesStyle covered = {.label = "covered", .colour = COLOUR_FIT};
    if (!coverage_is_saturated(coverage))
        draw_shape(panel_add_series(panel, beyond), constants, 1, NULL);
    draw_shape(panel_add_series(panel, missed), constants, coverage->alpha, NULL);
    draw_shape(panel_add_series(panel, covered), constants, coverage->alpha, coverage);
}
