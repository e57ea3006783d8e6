/* ovoid compare: how far a material is from the measurements of a curve. */
#include "cli/commands.h"
#include "cli/panels.h"
#include "cli/replay.h"
#include "io/tables/prepared.h"
#include "io/warnings.h"

#include <math.h>

typedef enum {
    STRESS,
    STRAIN,
    KIND_COUNT
} Kind;

static const char *const KIND_NAMES[KIND_COUNT] = {"stress", "strain"};

typedef struct {
    long count;
    double length; /* the root of the sum of squares */
    double peak;   /* of the measurements */
    double largest;
    const char *column; /* this and the next two: where the largest is */
    long row, line;
} Tally;

typedef struct {
    Trace model;
    Series *measured;
} Overlay;

typedef struct {
    Replay replay;
    double tolerance; /* negative for none */
    Tally column[KIND_COUNT][COMPONENT_COUNT], total[KIND_COUNT];
    double model_peak[KIND_COUNT][COMPONENT_COUNT];
    Overlay curve[COMPONENT_COUNT];
    /* Against time, or the row. They show what a curve of stress against strain does not: the
     * strain of a component that carries no stress, and what happens with time or temperature. */
    Overlay history[KIND_COUNT][COMPONENT_COUNT];
    long rows_done;
} Comparison;

static const char *column_name(Kind kind, int component)
{
    return kind == STRESS ? stress_name(component) : strain_name(component);
}

/* ---- The plot ---- */

static Overlay start_overlay(Panel *panel, bool by_angle)
{
    Overlay overlay = {
        .model = {.panel = panel, .style = {.label = "model"}, .by_angle = by_angle}};
    overlay.measured =
        panel_add_series(panel, (SeriesStyle){.label = "given", .mark = MARK_RINGS, .colour = 1});
    return overlay;
}

static void start_plot(Comparison *comparison)
{
    Plot *plot = comparison->replay.plot;
    for (int i = 0; i < COMPONENT_COUNT; i++)
        comparison->curve[i] =
            start_overlay(add_curve_panel(plot, i), path_has_angle(comparison->replay.path));
    const char *x_label = path_has_time(comparison->replay.path) ? "time" : "row";
    for (Kind kind = STRESS; kind < KIND_COUNT; kind++) {
        for (int i = 0; i < COMPONENT_COUNT; i++) {
            char label[32];
            snprintf(label, sizeof label, "%s %s%s", KIND_NAMES[kind], column_name(kind, i),
                     kind == STRAIN ? " (%)" : "");
            comparison->history[kind][i] = start_overlay(
                plot_add_panel(plot, (PanelStyle){.x_label = x_label, .y_label = label}), false);
        }
    }
}

static void plot_increment(Comparison *comparison, const Driver *driver,
                           const DriverIncrement *increment)
{
    const Waypoint *waypoint = increment->waypoint;
    double x = path_has_time(comparison->replay.path)
                   ? driver->time
                   : (double)comparison->rows_done + increment->progress;
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        Overlay *curve = &comparison->curve[i];
        Overlay *stresses = &comparison->history[STRESS][i];
        Overlay *strains = &comparison->history[STRAIN][i];
        series_add(trace_at(&curve->model, driver->angle), PERCENT * driver->strain[i],
                   driver->stress[i]);
        series_add(trace_at(&stresses->model, 0), x, driver->stress[i]);
        series_add(trace_at(&strains->model, 0), x, PERCENT * driver->strain[i]);
        if (increment->progress < 1)
            continue;
        double strain = waypoint->has_strain[i] ? waypoint->strain[i] : driver->strain[i];
        double stress = waypoint->has_stress[i] ? waypoint->stress[i] : driver->stress[i];
        if (waypoint_measures_strain(waypoint, i) || waypoint_measures_stress(waypoint, i))
            series_add(curve->measured, PERCENT * strain, stress);
        if (waypoint_measures_stress(waypoint, i))
            series_add(stresses->measured, x, stress);
        if (waypoint_measures_strain(waypoint, i))
            series_add(strains->measured, x, PERCENT * strain);
    }
}

static bool shows(const Comparison *comparison, Kind kind, int component)
{
    const double *peaks = comparison->model_peak[kind];
    return is_visible(fmax(peaks[component], comparison->column[kind][component].peak), peaks);
}

static void finish_plot(Comparison *comparison)
{
    const Path *path = comparison->replay.path;
    bool ages = path_has_time(path) || path_has_temperature(path);
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        bool loaded = shows(comparison, STRESS, i);
        if (!loaded)
            panel_hide(comparison->curve[i].model.panel);
        for (Kind kind = STRESS; kind < KIND_COUNT; kind++)
            if ((loaded && !ages) || comparison->column[kind][i].count == 0 ||
                !shows(comparison, kind, i))
                panel_hide(comparison->history[kind][i].model.panel);
    }
}

/* ---- Differences ---- */

static void count_difference(Comparison *comparison, const Waypoint *waypoint, Kind kind,
                             int component, double measured, double computed)
{
    double difference = fabs(computed - measured);
    Tally *tallies[] = {&comparison->column[kind][component], &comparison->total[kind]};
    for (int i = 0; i < 2; i++) {
        Tally *tally = tallies[i];
        if (tally->count++ == 0 || difference > tally->largest) {
            tally->largest = difference;
            tally->column = column_name(kind, component);
            tally->row = waypoint->row;
            tally->line = waypoint->line;
        }
        tally->length = hypot(tally->length, difference);
        tally->peak = fmax(tally->peak, fabs(measured));
    }
}

static Status record_increment(const Driver *driver, const DriverIncrement *increment,
                               void *context, Error *error)
{
    (void)error;
    Comparison *comparison = context;
    const Waypoint *waypoint = increment->waypoint;
    if (comparison->replay.plot)
        plot_increment(comparison, driver, increment);
    if (increment->progress < 1)
        return STATUS_OK;
    comparison->rows_done++;
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        double *stress_peak = &comparison->model_peak[STRESS][i];
        double *strain_peak = &comparison->model_peak[STRAIN][i];
        *stress_peak = fmax(*stress_peak, fabs(driver->stress[i]));
        *strain_peak = fmax(*strain_peak, fabs(driver->strain[i]));
        if (waypoint_measures_stress(waypoint, i))
            count_difference(comparison, waypoint, STRESS, i, waypoint->stress[i],
                             driver->stress[i]);
        if (waypoint_measures_strain(waypoint, i))
            count_difference(comparison, waypoint, STRAIN, i, waypoint->strain[i],
                             driver->strain[i]);
    }
    return STATUS_OK;
}

/* Over the peak measurement of that kind. Measurements that are all rounding, such as the stresses
 * of free components, are no scale, and the model's peak stands in. */
static double relative_difference(const Comparison *comparison, Kind kind, const Tally *tally)
{
    double scale = comparison->total[kind].peak;
    if (!is_visible(scale, comparison->model_peak[kind]))
        for (int i = 0; i < COMPONENT_COUNT; i++)
            scale = fmax(scale, comparison->model_peak[kind][i]);
    return tally->largest > 0 ? tally->largest / scale : 0;
}

static void write_tally(const Comparison *comparison, Kind kind, const char *name,
                        const Tally *tally)
{
    if (tally->count > 0)
        fprintf(comparison->replay.output.stream, "%s,%ld,%.6g,%.6g,%.6g,%.6g,%ld\n", name,
                tally->count, tally->largest, tally->length / sqrt((double)tally->count),
                tally->peak, relative_difference(comparison, kind, tally), tally->row);
}

static void write_table(const Comparison *comparison)
{
    fputs("quantity,count,largest,rms,peak,relative,row\n", comparison->replay.output.stream);
    for (Kind kind = STRESS; kind < KIND_COUNT; kind++)
        write_tally(comparison, kind, KIND_NAMES[kind], &comparison->total[kind]);
    for (Kind kind = STRESS; kind < KIND_COUNT; kind++)
        for (int i = 0; i < COMPONENT_COUNT; i++)
            write_tally(comparison, kind, column_name(kind, i), &comparison->column[kind][i]);
}

static Status judge(const Comparison *comparison, Error *error)
{
    double stress = relative_difference(comparison, STRESS, &comparison->total[STRESS]);
    double strain = relative_difference(comparison, STRAIN, &comparison->total[STRAIN]);
    if (comparison->tolerance < 0 || fmax(stress, strain) <= comparison->tolerance)
        return STATUS_OK;
    Kind kind = stress >= strain ? STRESS : STRAIN;
    const Tally *worst = &comparison->total[kind];
    return FAIL(error, comparison->replay.path_file, worst->line,
                "row %ld: %s differs by %.6g, which is %.3g of the peak %s. The tolerance is %g.",
                worst->row, worst->column, worst->largest, fmax(stress, strain), KIND_NAMES[kind],
                comparison->tolerance);
}

static Status require_measurement(Replay *replay, Error *error)
{
    for (long row = 0; row < path_row_count(replay->path); row++) {
        Waypoint waypoint;
        bool found;
        TRY(path_next(replay->path, &waypoint, &found, error));
        for (int i = 0; found && i < COMPONENT_COUNT; i++) {
            if (waypoint_measures_strain(&waypoint, i) || waypoint_measures_stress(&waypoint, i)) {
                path_rewind(replay->path);
                return STATUS_OK;
            }
        }
    }
    return REFUSE(error, replay->path_file, 0,
                  "every filled cell controls, so there is nothing to compare. Add a measured "
                  "column, such as s11 beside e11, or name the controlling ones with --control.");
}

static Status compare(Comparison *comparison, Error *error)
{
    TRY(require_measurement(&comparison->replay, error));
    long line = path_lacks_cycles(comparison->replay.path, &comparison->replay.path_options);
    if (line)
        warning(comparison->replay.path_file, line,
                "before this row the specimen went through cycles that the file lacks. They are "
                "not run here, so the differences mislead. To run them, use 'ovoid fit' with this "
                "material as --start, and --hold all.");
    start_plot(comparison);
    Status status = replay_path(&comparison->replay, record_increment, comparison, error);
    if (status == STATUS_BAD_INPUT)
        return status;
    write_table(comparison);
    finish_plot(comparison);
    return status == STATUS_OK ? judge(comparison, error) : status;
}

Status command_compare(int argc, char **argv, Error *error)
{
    Options options = {
        .command = "compare",
        .operands = "MATERIAL CURVE",
        .about = "Replays a curve, and compares the model with its measurements: the filled cells "
                 "that do not control. Writes CSV with the largest and the RMS difference, for all "
                 "stresses, for all strains, and for each column.",
        .example = "ovoid compare steel.yaml reference.csv --control e11,g12 --tol 1e-3"};
    Comparison comparison = {.tolerance = -1};
    options_add(&options, (Option){"tol", "X",
                                   "fail if the largest difference, over the peak measured stress "
                                   "(or strain), exceeds X",
                                   option_size, &comparison.tolerance});
    Status status =
        replay_open(&comparison.replay, &options,
                    "draw the model over the measurements, as PNG, SVG or PDF", argc, argv, error);
    if (status == STATUS_OK)
        status = compare(&comparison, error);
    return replay_close(&comparison.replay, status, error);
}
