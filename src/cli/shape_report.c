#include "cli/shape_report.h"

#include "cli/panels.h"
#include "fit/objective.h"
#include "io/warnings.h"

#include <math.h>
#include <stdio.h>

static const double WIDE_GAP = 60;         /* degrees of theta without a point */
static const double LARGE_RESIDUAL = 0.05; /* of the size: more than any probing scatters */
static const double CLEARLY_BEHIND = 0.05; /* of the size */

/* Width over length, against the disc's or the material's own. Only a strong distortion changes it
 * as much as a stray factor of sqrt(3) does. */
static const double NARROWEST = 0.75, WIDEST = 1.4;

static const char SCALED_SHEAR[] =
    " If the column holds sqrt(3) s12, as plots do, add --scale s12=0.57735.";

enum {
    DRAWN_ANGLES = 180, /* on each half */
    MAX_LABELLED = 8
};

double shape_width(const OvoidConstants *constants, double alpha)
{
    double width = 0;
    for (int theta = 0; theta < 180; theta++)
        width = fmax(width, ovoid_constants_shape(constants, theta, alpha).radius *
                                sin(theta * M_PI / 180));
    return width;
}

static bool is_unusual(double width)
{
    return width < NARROWEST || width > WIDEST;
}

static double width_over_length(const Surface *surface)
{
    double width = 0;
    for (int i = 0; i < DRAWN_ANGLES; i++) {
        double theta = M_PI * i / DRAWN_ANGLES;
        width = fmax(width, outline_radius(&surface->outline, theta) * sin(theta));
    }
    return width;
}

static void print_stage(const Stage *stage, SurfaceAxes axes)
{
    const Surface *surface = &stage->surface;
    double s11 = 0, second = 0;
    surface_to_stress(axes, surface->centre, &s11, &second);
    fprintf(stderr, "%5g %7.4f %6d %11.5g %11.5g %11.5g %8.2f %% %6.2f %% %13.2f\n", stage->number,
            stage->alpha, stage->point_count, s11, second + 0.0, surface->size,
            100 * surface->residual, 100 * surface->peak, width_over_length(surface));
}

static void warn_of_stage(const Stage *stage, SurfaceAxes axes)
{
    const Surface *surface = &stage->surface;
    if (surface->residual > LARGE_RESIDUAL)
        warning(NULL, 0,
                "stage %g: the points are far from any convex surface about this axis. Check "
                "--direction and the columns.%s",
                stage->number, axes.shear ? SCALED_SHEAR : "");
    if (stage_is_virgin(stage))
        return;
    double width = width_over_length(surface);
    bool long_in_shear = axes.shear && (width > 1) == (fabs(axes.cosine) > fabs(axes.sine));
    if (is_unusual(width) && is_unusual(width / stage->former_width))
        warning(NULL, 0,
                "stage %g: the surface is %.2f times as wide as it is long, which only a "
                "strong distortion explains. "
                "Check the columns and their units.%s",
                stage->number, width, long_in_shear ? SCALED_SHEAR : "");
    if (surface->centre.along < -CLEARLY_BEHIND * surface->size)
        warning(NULL, 0,
                "stage %g: the surface has moved against the direction of pre-strain, so nose "
                "and back may be swapped. Check --direction.",
                stage->number);
    else if (fabs(surface->centre.across) > surface->centre.along + CLEARLY_BEHIND * surface->size)
        warning(NULL, 0,
                "stage %g: the surface has moved more across the direction of pre-strain than "
                "along it. Check --direction.",
                stage->number);
    if (surface->gap[1] - surface->gap[0] > WIDE_GAP)
        warning(NULL, 0,
                "stage %g: no point lies between theta %g and %g degrees, so the shape there "
                "is a guess.",
                stage->number, surface->gap[0], surface->gap[1]);
}

void shape_report(const Stage *stage, int count, SurfaceAxes axes, const OvoidConstants *constants)
{
    fprintf(stderr, "%5s %7s %6s %11s %11s %11s %10s %8s %13s\n", "stage", "alpha", "points",
            "centre s11", axes.shear ? "centre s12" : "centre s22", "size", "residual", "largest",
            "width/length");
    for (int i = 0; i < count; i++)
        print_stage(&stage[i], axes);
    for (int i = 0; i < count; i++)
        warn_of_stage(&stage[i], axes);
    if (objective_softness(constants) >= 1)
        warning(NULL, 0,
                "with this C and gamma the shapes soften the material so much that a strain-"
                "controlled step may not be unique. See ovoid check; ovoid fit --start finds "
                "constants that avoid it.");
}

static int second_component(SurfaceAxes axes)
{
    return axes.shear ? DIRECT_COUNT : 1;
}

static void add_stress(Series *series, SurfaceAxes axes, SurfacePoint point)
{
    double stress[COMPONENT_COUNT] = {0};
    surface_to_stress(axes, point, &stress[0], &stress[second_component(axes)]);
    plane_add_stress(series, (int[]){0, second_component(axes)}, stress);
}

static void draw_measured(Panel *panel, const Stage *stage, SurfaceAxes axes, SeriesStyle line)
{
    Series *series = panel_add_series(panel, line);
    for (int i = -DRAWN_ANGLES; i <= DRAWN_ANGLES; i++)
        add_stress(series, axes, surface_point(&stage->surface, M_PI * i / DRAWN_ANGLES));
    series = panel_add_series(panel, (SeriesStyle){.mark = MARK_RINGS, .colour = line.colour});
    for (int i = 0; i < stage->point_count; i++)
        add_stress(series, axes, stage->point[i]);
    series = panel_add_series(panel, (SeriesStyle){.mark = MARK_CROSSES, .colour = line.colour});
    add_stress(series, axes, stage->surface.centre);
}

static void draw_key(Panel *panel, const Outline *outline, SeriesStyle line)
{
    Series *series = panel_add_series(panel, line);
    for (int i = -DRAWN_ANGLES; i <= DRAWN_ANGLES; i++) {
        double theta = M_PI * i / DRAWN_ANGLES, radius = outline_radius(outline, fabs(theta));
        series_add(series, radius * cos(theta), radius * sin(theta));
    }
}

void shape_draw(Plot *plot, const Stage *stage, int count, SurfaceAxes axes)
{
    Panel *measured = add_plane_panel(plot, (int[]){0, second_component(axes)},
                                      "Points and fitted surfaces", NULL);
    Panel *keys = plot_add_panel(plot, (PanelStyle){.title = "Keys",
                                                    .x_label = "along the pre-strain",
                                                    .y_label = "across",
                                                    .equal_scales = true});
    for (int i = 0; i < count; i++) {
        char label[32];
        snprintf(label, sizeof label, "α = %.3g", stage[i].alpha);
        SeriesStyle line = {.colour = i};
        draw_measured(measured, &stage[i], axes, line);
        line.label = count <= MAX_LABELLED ? label : NULL;
        draw_key(keys, &stage[i].surface.outline, line);
    }
}
