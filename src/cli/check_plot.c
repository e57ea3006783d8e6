/* The plot of ovoid check. */
#include "cli/check.h"
#include "cli/panels.h"
#include "driver/direction.h"

#include <math.h>

enum {
    DRAWN_ALPHAS = 10, /* steps from 0 to 1 */
    DRAWN_ANGLES = 360,
    DRAWN_POINTS = 400, /* of a curve */
    DRAWN_TEMPERATURES = 12
};

/* The tensile curve is drawn a little beyond its table, and at least this far. */
static const double DRAWN_P = 0.1, BEYOND_TABLE = 1.25;

/* Figure 6 of the paper. */
static void draw_shapes(Plot *plot, const OvoidConstants *constants)
{
    Panel *normals = plot_add_panel(plot, (PanelStyle){.title = "Angle of the normal",
                                                       .x_label = "theta (degrees)",
                                                       .y_label = "Y (degrees)",
                                                       .tick = 30});
    Panel *surfaces = plot_add_panel(plot, (PanelStyle){.title = "Yield surface, over its size",
                                                        .x_label = "along the distortion",
                                                        .y_label = "across it",
                                                        .equal_scales = true,
                                                        .shade_label = "alpha"});
    int last = constants->key_count > 0 ? DRAWN_ALPHAS : 0;
    for (int step = 0; step <= last; step++) {
        SeriesStyle style = {.colour = COLOUR_SHADED, .shade = (double)step / DRAWN_ALPHAS};
        style.mark = step == 0 || step == last ? MARK_LINE : MARK_THIN_LINE;
        Series *normal = panel_add_series(normals, style);
        Series *surface = panel_add_series(surfaces, style);
        for (int i = -DRAWN_ANGLES; i <= DRAWN_ANGLES; i++) {
            double theta = 180.0 * i / DRAWN_ANGLES, radians = M_PI * i / DRAWN_ANGLES;
            OvoidShape shape = ovoid_constants_shape(constants, theta, style.shade);
            if (i >= 0)
                series_add(normal, theta, shape.normal);
            series_add(surface, shape.radius * cos(radians), shape.radius * sin(radians));
        }
    }
}

static double tensile_stress(const OvoidConstants *constants, double p)
{
    return direction_ratio(constants, (double[6]){1}) * ovoid_constants_tension(constants, p);
}

static double drawn_p_limit(const Inspection *inspection)
{
    const OvoidTable *table = &inspection->material->yield_table;
    double limit = DRAWN_P;
    for (int i = 0; i < table->count; i++)
        limit = fmax(limit, BEYOND_TABLE * table->rows[i * (table->has_temperature ? 3 : 2) + 1]);
    return fmin(limit, inspection->p_limit);
}

/* The points crowd at the start, where a curve bends most, and include every kink. */
static void add_tensile_curve(Series *series, const OvoidConstants *constants, double limit,
                              bool size_alone)
{
    double p = 0, ratio = direction_ratio(constants, (double[6]){1});
    for (int i = 1; p <= limit && i <= DRAWN_POINTS + 1;) {
        series_add(series, PERCENT * p,
                   size_alone ? ratio * ovoid_constants_size(constants, p, NULL)
                              : tensile_stress(constants, p));
        double next = limit * pow((double)i / DRAWN_POINTS, 3);
        p = fmin(next, ovoid_constants_next_kink(constants, p));
        i += p == next;
    }
}

static void draw_tension(Plot *plot, const Inspection *inspection)
{
    double temperatures[DRAWN_TEMPERATURES], limit = drawn_p_limit(inspection);
    int count = check_temperatures(inspection, DRAWN_TEMPERATURES, temperatures);
    Panel *panel = plot_add_panel(
        plot, (PanelStyle){.title = "Static tension",
                           .x_label = "accumulated plastic strain p (%)",
                           .y_label = "stress s11",
                           .shade_label = count > 1 ? "temperature" : NULL,
                           .shade_range = {inspection->knots.low, inspection->knots.high}});
    const OvoidConstants *constants = inspection->constants;
    for (int i = 0; count > 1 && i < count; i++) {
        OvoidConstants storage;
        SeriesStyle style = {.colour = COLOUR_SHADED, .shade = temperatures[i]};
        const OvoidConstants *at = constants_at(inspection->material, temperatures[i], &storage);
        Series *series = panel_add_series(panel, style);
        if (is_annealed(inspection->material, temperatures[i])) {
            series_add(series, 0, tensile_stress(at, 0));
            series_add(series, PERCENT * limit, tensile_stress(at, 0));
        } else {
            add_tensile_curve(series, at, limit, false);
        }
    }
    if (count > 1)
        return;
    add_tensile_curve(panel_add_series(panel, (SeriesStyle){.label = "flow stress"}), constants,
                      limit, false);
    SeriesStyle size = {.label = "size of the surface", .mark = MARK_DASHES, .colour = 1};
    if (backstress_total(constants) > 0)
        add_tensile_curve(panel_add_series(panel, size), constants, limit, true);
}

static void draw_against_temperature(Plot *plot, const Inspection *inspection)
{
    Panel *panel = plot_add_panel(
        plot,
        (PanelStyle){.title = "Initial yield", .x_label = "temperature", .y_label = "stress s11"});
    Series *series = panel_add_series(panel, (SeriesStyle){0});
    Knots knots = inspection->knots;
    for (int i = 0; i <= DRAWN_POINTS; i++) {
        OvoidConstants storage;
        double temperature = knots.low + (knots.high - knots.low) * i / DRAWN_POINTS;
        series_add(series, temperature,
                   tensile_stress(constants_at(inspection->material, temperature, &storage), 0));
    }
}

static void draw_against_direction(Plot *plot, const OvoidConstants *constants)
{
    PanelStyle style = {.title = "Yield stress by direction",
                        .x_label = "angle from axis 1 (degrees)",
                        .y_label = "initial yield stress"};
    Series *stress = panel_add_series(plot_add_panel(plot, style), (SeriesStyle){0});
    style.title = "r-value by direction";
    style.y_label = "r";
    Series *r_value = panel_add_series(plot_add_panel(plot, style), (SeriesStyle){.colour = 1});
    for (int angle = 0; angle <= 90; angle++) {
        Direction direction = direction_at(constants, angle);
        series_add(stress, angle, direction.yield_stress);
        series_add(r_value, angle, direction.r_value);
    }
}

void check_draw(Plot *plot, const Inspection *inspection)
{
    char title[512];
    snprintf(title, sizeof title, "%s", inspection->name);
    if (inspection->knots.count > 1 && is_anisotropic(inspection->material))
        snprintf(title, sizeof title, "%s (directions at temperature %g)", inspection->name,
                 inspection->temperature);
    plot_set_title(plot, title);
    draw_shapes(plot, inspection->constants);
    draw_tension(plot, inspection);
    if (is_anisotropic(inspection->material))
        draw_against_direction(plot, inspection->constants);
    if (inspection->knots.count > 1)
        draw_against_temperature(plot, inspection);
}
