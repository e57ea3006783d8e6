/* ovoid run: the response of a material point to a path. */
#include "cli/commands.h"
#include "cli/panels.h"
#include "cli/replay.h"

#include <math.h>

enum {
    PLANE_COUNT = 2
};

/* Panels with a series for each loaded component. */
enum {
    STRESS_BY_TIME,
    STRAIN_BY_TIME,
    STRESS_BY_TEMPERATURE,
    HISTORY_COUNT
};

/* The plot shows the first of these that holds the whole path. */
static const int PLANES[PLANE_COUNT][2] = {{0, 3}, {0, 1}};

/* Which panels matter is known only at the end, so all are filled. */
typedef struct {
    Replay replay;
    bool has_angle;
    Trace curve[COMPONENT_COUNT], plane[PLANE_COUNT], alpha;
    Series *history[HISTORY_COUNT][COMPONENT_COUNT];
    Panel *history_panel[HISTORY_COUNT];
    double peak_stress[COMPONENT_COUNT];
    Driver virgin, last;
    bool temperature_changes;
} Run;

/* ---- The plot ---- */

static void start_plot(Run *run)
{
    Plot *plot = run->replay.plot;
    for (int i = 0; i < COMPONENT_COUNT; i++)
        run->curve[i] = (Trace){.panel = add_curve_panel(plot, i), .by_angle = run->has_angle};
    for (int i = 0; i < PLANE_COUNT; i++)
        run->plane[i] = (Trace){
            .panel = add_plane_panel(plot, PLANES[i], "Stress path and yield surface", NULL),
            .style.label = "path",
            .by_angle = run->has_angle};
    PanelStyle alpha = {
        .title = "Distortion", .x_label = "accumulated plastic strain p (%)", .y_label = "alpha"};
    if (run->replay.material.constants.key_count > 0)
        run->alpha = (Trace){.panel = plot_add_panel(plot, alpha), .style.colour = 1};

    static const PanelStyle histories[HISTORY_COUNT] = {
        [STRESS_BY_TIME] = {.x_label = "time", .y_label = "stress"},
        [STRAIN_BY_TIME] = {.x_label = "time", .y_label = "strain (%)"},
        [STRESS_BY_TEMPERATURE] = {.x_label = "temperature", .y_label = "stress"}};
    for (int i = 0; i < HISTORY_COUNT; i++)
        if (i == STRESS_BY_TEMPERATURE ? run->replay.model.needs_temperature
                                       : path_has_time(run->replay.path))
            run->history_panel[i] = plot_add_panel(plot, histories[i]);
    run->virgin = run->last = run->replay.driver;
}

static void add_to_histories(Run *run, const Driver *driver, int component)
{
    double stress = driver->stress[component];
    series_add(run->history[STRESS_BY_TIME][component], driver->time, stress);
    series_add(run->history[STRAIN_BY_TIME][component], driver->time,
               PERCENT * driver->strain[component]);
    series_add(run->history[STRESS_BY_TEMPERATURE][component], driver->temperature, stress);
}

/* A component joins in when it is first loaded. */
static void plot_histories(Run *run, const Driver *driver, int component)
{
    if (!is_visible(run->peak_stress[component], run->peak_stress))
        return;
    bool is_new = false;
    for (int i = 0; i < HISTORY_COUNT; i++) {
        if (!run->history_panel[i] || run->history[i][component])
            continue;
        const char *label = i == STRAIN_BY_TIME ? strain_name(component) : stress_name(component);
        run->history[i][component] = panel_add_series(
            run->history_panel[i], (SeriesStyle){.label = label, .colour = component});
        is_new = true;
    }
    if (is_new)
        add_to_histories(run, &run->last, component);
    add_to_histories(run, driver, component);
}

static void plot_increment(Run *run, const Driver *driver)
{
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        series_add(trace_at(&run->curve[i], driver->angle), PERCENT * driver->strain[i],
                   driver->stress[i]);
        run->peak_stress[i] = fmax(run->peak_stress[i], fabs(driver->stress[i]));
    }
    for (int i = 0; i < PLANE_COUNT; i++)
        plane_add_stress(trace_at(&run->plane[i], driver->angle), PLANES[i], driver->stress);
    series_add(trace_at(&run->alpha, 0), PERCENT * driver->state[OVOID_STATE_P],
               driver->state[OVOID_STATE_ALPHA]);
    for (int i = 0; i < COMPONENT_COUNT; i++)
        plot_histories(run, driver, i);
    run->temperature_changes |= driver->temperature != run->last.temperature;
    run->last = *driver;
}

static bool holds_path(const Run *run, const int plane[2])
{
    for (int i = 0; i < COMPONENT_COUNT; i++)
        if (i != plane[0] && i != plane[1] && is_visible(run->peak_stress[i], run->peak_stress))
            return false;
    return true;
}

static void draw_surface(const Run *run, int plane, const Driver *driver, SeriesStyle style)
{
    Probe probe = {{PLANES[plane][0], PLANES[plane][1]}, 0, SMOOTH_RAYS};
    YieldPoint points[SMOOTH_RAYS];
    bool found;
    Error unused;
    if (probe_surface(&probe, driver, points, &found, &unused) == STATUS_OK && found)
        plane_add_surface(panel_add_series(run->plane[plane].panel, style), &probe, points);
}

static void finish_plot(Run *run)
{
    for (int i = 0; i < COMPONENT_COUNT; i++)
        if (!is_visible(run->peak_stress[i], run->peak_stress))
            panel_hide(run->curve[i].panel);
    if (!run->temperature_changes)
        panel_hide(run->history_panel[STRESS_BY_TEMPERATURE]);

    int shown = 0;
    while (shown < PLANE_COUNT && !holds_path(run, PLANES[shown]))
        shown++;
    for (int i = 0; i < PLANE_COUNT; i++)
        if (i != shown)
            panel_hide(run->plane[i].panel);
    if (shown == PLANE_COUNT)
        return;
    draw_surface(run, shown, &run->virgin,
                 (SeriesStyle){.label = "at start", .mark = MARK_DASHES, .colour = COLOUR_GREY});
    const char *label = run->replay.has_time ? "at end, static" : "at end";
    draw_surface(run, shown, &run->replay.driver, (SeriesStyle){.label = label, .colour = 1});
    Series *end = panel_add_series(run->plane[shown].panel, (SeriesStyle){.mark = MARK_DOTS});
    plane_add_stress(end, PLANES[shown], run->replay.driver.stress);
}

/* ---- The table ---- */

static void write_header(const Run *run)
{
    FILE *stream = run->replay.output.stream;
    fputs("row", stream);
    for (int i = 0; i < COMPONENT_COUNT; i++)
        fprintf(stream, ",%s", strain_name(i));
    for (int i = 0; i < COMPONENT_COUNT; i++)
        fprintf(stream, ",%s", stress_name(i));
    fprintf(stream, ",p,alpha%s%s%s\n", run->has_angle ? ",angle" : "",
            run->replay.has_time ? ",time" : "",
            run->replay.model.needs_temperature ? ",temperature" : "");
}

static Status record_increment(const Driver *driver, const DriverIncrement *increment,
                               void *context, Error *error)
{
    (void)error;
    Run *run = context;
    FILE *stream = run->replay.output.stream;
    fprintf(stream, "%ld", increment->waypoint->row);
    for (int i = 0; i < COMPONENT_COUNT; i++)
        write_cell(stream, driver->strain[i]);
    for (int i = 0; i < COMPONENT_COUNT; i++)
        write_cell(stream, driver->stress[i]);
    write_cell(stream, driver->state[OVOID_STATE_P]);
    write_cell(stream, driver->state[OVOID_STATE_ALPHA]);
    if (run->has_angle)
        write_cell(stream, driver->angle);
    if (run->replay.has_time)
        write_cell(stream, driver->time);
    if (run->replay.model.needs_temperature)
        write_cell(stream, driver->temperature);
    fputc('\n', stream);
    if (run->replay.plot)
        plot_increment(run, driver);
    return STATUS_OK;
}

Status command_run(int argc, char **argv, Error *error)
{
    Options options = {
        .command = "run",
        .operands = "MATERIAL PATH",
        .about =
            "Drives one material point along a path, through the UMAT. Writes CSV with a line "
            "for each increment: the row that it leads to, six strains, six stresses, the "
            "accumulated plastic strain p and the distortion alpha.\n\n"
            "PATH is a table of waypoints, with any of the columns e11 e22 e33 g12 g13 g23 "
            "s11 s22 s33 s12 s13 s23 angle time temperature. A component follows its strain if "
            "that cell is "
            "filled, else its stress, else it is free of stress. Time and temperature are read, "
            "and written, only for a material that depends on them.",
        .example = "ovoid run steel.yaml tension_torsion.csv -o curve.csv --plot curve.png"};
    Run run = {0};
    Status status = replay_open(&run.replay, &options, "draw the curves, as PNG, SVG or PDF", argc,
                                argv, error);
    if (status == STATUS_OK) {
        run.has_angle = path_has_angle(run.replay.path);
        write_header(&run);
        start_plot(&run);
        status = replay_path(&run.replay, record_increment, &run, error);
        if (run.replay.plot)
            finish_plot(&run);
    }
    return replay_close(&run.replay, status, error);
}
