/* What ovoid check shows first: a reversal and two reloadings, beside isotropic hardening. */
#include "cli/check.h"
#include "cli/panels.h"
#include "driver/turns.h"

static const double NO_FALL = 1e-4; /* of the stress: the error of the steps */

enum {
    STEPS = 1000 /* the driver's own would round off a peak */
};

typedef struct {
    TurnReading reading;
    Series *series;
} Track;

static void follow_point(TurnPoint point, void *context)
{
    Track *track = context;
    turn_reading_add(point, &track->reading);
    series_add(track->series, PERCENT * point.strain, point.stress);
}

static double fall_of(const TurnReading *reading)
{
    return reading->fall > NO_FALL * fabs(reading->peak) ? reading->fall : 0;
}

static void write_reading(FILE *stream, const TurnReading *reading)
{
    if (isnan(reading->yield_stress))
        fprintf(stream, "%12s", "-");
    else
        fprintf(stream, "%12.4g", reading->yield_stress);
    fprintf(stream, "%10.3g", fall_of(reading));
}

/* Returns whether the stress falls. */
static bool show_turn(FILE *stream, Plot *plot, const Inspection *inspection,
                      const DriverModel *model, Turn turn)
{
    char title[64];
    snprintf(title, sizeof title, "After a pull to %g %%: %s", PERCENT * TURN_STRAIN,
             turn_name(turn));
    Panel *panel = plot_add_panel(
        plot, (PanelStyle){.title = title, .x_label = "strain (%)", .y_label = "stress"});
    SeriesStyle dashes = {.label = "isotropic", .mark = MARK_DASHES, .colour = COLOUR_GREY};
    Track isotropic = {turn_reading_start(turn), panel_add_series(panel, dashes)};
    Track own = {turn_reading_start(turn),
                 panel_add_series(panel, (SeriesStyle){.label = "this material"})};
    turn_follow_isotropic(inspection->material, inspection->temperature, turn, follow_point,
                          &isotropic);
    Error error;
    fprintf(stream, "  %-30s", turn_name(turn));
    if (turn_follow(model, inspection->temperature, turn, STEPS, follow_point, &own, &error) !=
        STATUS_OK) {
        fputs("the material cannot follow this path\n", stream);
        return false;
    }
    write_reading(stream, &own.reading);
    write_reading(stream, &isotropic.reading);
    fputc('\n', stream);
    return fall_of(&own.reading) > 0;
}

Status check_show_turns(FILE *stream, Plot *plot, const Inspection *inspection, Error *error)
{
    DriverModel model;
    TRY(driver_model_init(&model, inspection->material, error));
    fprintf(stream, "\nAfter a static pull to %g %%:     %22s%22s\n%32s%12s%10s%12s%10s\n",
            PERCENT * TURN_STRAIN, "this material", "isotropic hardening", "", "yields at",
            "falls by", "yields at", "falls by");
    bool falls = false;
    for (Turn turn = TURN_REVERSAL; turn < TURN_COUNT; turn++)
        falls |= show_turn(stream, plot, inspection, &model, turn);
    driver_model_free(&model);
    fprintf(stream, "Yield is at 0.2 %% of plastic strain, and each path goes on for %g %%.\n%s\n",
            PERCENT * TURN_STRAIN,
            falls ? "Where the stress falls, a test under stress control jumps."
                  : "The stress never falls, so none of these jumps under stress control.");
    return STATUS_OK;
}
