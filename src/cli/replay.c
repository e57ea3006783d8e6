#include "cli/replay.h"

#include "cli/commands.h"
#include "cli/table_options.h"
#include "io/decks/deck_carried.h"
#include "io/tables/row_values.h"
#include "io/warnings.h"
#include "support/system.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_JUMP_NOTES = 10 /* a cyclic path may jump in every cycle */
};

static const double NOTED_OVERSTRESS = 1e-6; /* of the size */

typedef struct {
    Replay *replay;
    DriverObserver *observer;
    void *context;
    long jumps;
} Watch;

static const char *short_name(const char *file)
{
    return strcmp(file, "-") == 0 ? "standard input" : file + system_folder_length(file);
}

Status option_rate(const Option *option, const char *text, Error *error)
{
    Conditions *conditions = option->target;
    Option number = *option;
    number.target = &conditions->rate;
    conditions->has_rate = true;
    return option_size(&number, text, error);
}

Status option_temperature(const Option *option, const char *text, Error *error)
{
    Conditions *conditions = option->target;
    Option number = *option;
    number.target = &conditions->temperature;
    conditions->has_temperature = true;
    return option_number(&number, text, error);
}

void options_add_conditions(Options *options, Conditions *conditions)
{
    options_add(options, (Option){"rate", "X",
                                  "the equivalent strain rate of a path with no column of time; 0 "
                                  "is static",
                                  option_rate, conditions});
    options_add(options,
                (Option){"temperature", "T", "the temperature of a path with no such column",
                         option_temperature, conditions});
    options_add(options, (Option){"isothermal", NULL,
                                  "keep an adiabatic material at the given temperatures, as in a "
                                  "slow test",
                                  option_flag, &conditions->is_isothermal});
}

/* An option without effect may be a mistake about the material or the path. */
static void note_unused(const Replay *replay, const char *option, const char *column, bool needed,
                        bool has_column)
{
    if (!needed)
        command_note("--%s has no effect, since %s does not depend on it.", option,
                     replay->material.name);
    else if (has_column)
        command_note("--%s has no effect, since %s has a column of %s. To leave that out, add "
                     "--ignore with its title.",
                     option, replay->path_file, column);
}

/* It stands in for the option `name`, which gets the largest value. */
static Status read_row_condition(const Replay *replay, RowCondition *rows, const char *name,
                                 double least, bool *is_given, double *largest, Error *error)
{
    if (!rows->file)
        return STATUS_OK;
    if (*is_given)
        return REFUSE(error, NULL, 0, "--row-%ss cannot go with --%s. Drop one.", name, name);
    long count = path_row_count(replay->path);
    TRY(row_values_read(&rows->value, rows->file, count, least, error));
    *is_given = true;
    *largest = least;
    for (long r = 0; r < count; r++)
        *largest = fmax(*largest, rows->value[r]);
    return STATUS_OK;
}

static Conditions conditions_of_row(const Replay *replay, long row)
{
    Conditions conditions = replay->conditions;
    if (replay->row_rates.value)
        conditions.rate = replay->row_rates.value[row - 1];
    if (replay->row_temperatures.value)
        conditions.temperature = replay->row_temperatures.value[row - 1];
    return conditions;
}

static Status open_path(Replay *replay, Error *error)
{
    const DriverModel *model = &replay->model;
    Conditions *conditions = &replay->conditions;
    replay->path_options.table.wants_time = model->needs_time;
    replay->path_options.table.wants_temperature = model->needs_temperature;
    TRY(path_open(&replay->path, replay->path_file, &replay->path_options, error));
    TRY(read_row_condition(replay, &replay->row_rates, "rate", 0, &conditions->has_rate,
                           &conditions->rate, error));
    TRY(read_row_condition(replay, &replay->row_temperatures, "temperature", -HUGE_VAL,
                           &conditions->has_temperature, &conditions->temperature, error));
    replay->has_time = model->needs_time && (path_has_time(replay->path) || conditions->rate > 0);
    if (conditions->has_rate && (model->needs_time || conditions->rate > 0))
        note_unused(replay, "rate", "time", model->needs_time, path_has_time(replay->path));
    if (conditions->has_temperature)
        note_unused(replay, "temperature", "temperature", model->needs_temperature,
                    path_has_temperature(replay->path));

    if (model->heats_itself && !conditions->is_isothermal &&
        (path_has_temperature(replay->path) || replay->row_temperatures.file))
        command_note("%s heats itself, so only the first temperature of %s counts. To follow them "
                     "all, add --isothermal.",
                     replay->material.name, replay->path_file);

    Waypoint first;
    bool found;
    TRY(path_next(replay->path, &first, &found, error));
    path_rewind(replay->path);
    driver_start(&replay->driver, model);
    DriverOptions options = {.place = replay->path_file,
                             .conditions = conditions_of_row(replay, 1)};
    return found ? driver_begin(&replay->driver, &first, &options, error) : STATUS_OK;
}

Status replay_open(Replay *replay, Options *options, const char *plot_help, int argc, char **argv,
                   Error *error)
{
    options->least = options->most = 2;
    options_add(options, (Option){"steps", "N",
                                  "equal increments in each row; without it they are chosen for a "
                                  "converged and smooth curve",
                                  option_count, &replay->steps});
    options_add_conditions(options, &replay->conditions);
    options_add(options, (Option){"row-rates", "FILE",
                                  "as --rate, but with one line for each row of the path",
                                  option_text, &replay->row_rates.file});
    options_add(options, (Option){"row-temperatures", "FILE",
                                  "the same for --temperature. Each is reached at its row's end",
                                  option_text, &replay->row_temperatures.file});
    options_add_output(options, &replay->output_file);
    options_add_plot(options, &replay->plot_file, plot_help);
    options_add_material(options, &replay->choice);
    options_add_path(options, &replay->path_options);
    TRY(options_parse(options, argc, argv, error));
    replay->material_file = options->operand[0];
    replay->path_file = options->operand[1];

    TRY(material_input_read(&replay->material, replay->material_file, &replay->choice, error));
    TRY(driver_model_init(&replay->model, &replay->material.constants, error));
    TRY(open_path(replay, error));
    TRY(plot_open(&replay->plot, replay->plot_file, error));

    char title[2 * MATERIAL_NAME_SIZE];
    snprintf(title, sizeof title, "%s along %.200s", replay->material.name,
             short_name(replay->path_file));
    plot_set_title(replay->plot, title);
    return output_open(&replay->output, replay->output_file, error);
}

static Status watch_increment(const Driver *driver, const DriverIncrement *increment, void *context,
                              Error *error)
{
    Watch *watch = context;
    if (increment->jump > 0 && ++watch->jumps <= MAX_JUMP_NOTES)
        command_note("%s:%ld: row %ld: the material softens or levels off under this control, so "
                     "it jumps: p rises by %.4g with the load held. 'ovoid check' tells more.",
                     watch->replay->path_file, increment->waypoint->line, increment->waypoint->row,
                     increment->jump);
    TRY(watch->observer(driver, increment, watch->context, error));
    return output_check(&watch->replay->output, error);
}

/* 1 on or inside the static yield surface. */
static double overstress_ratio(const Driver *driver)
{
    OvoidConstants storage;
    return fmax(
        1, ovoid_state_locate(driver_constants(driver, &storage), driver->state, driver->stress)
               .ratio);
}

static bool controls_direct_strain(const Waypoint *waypoint)
{
    for (int i = 0; i < DIRECT_COUNT; i++)
        if (waypoint->control[i] == CONTROL_STRAIN)
            return true;
    return false;
}

static Status follow_rows(Replay *replay, DriverOptions *options, Error *error)
{
    Driver *driver = &replay->driver;
    bool watches_time = replay->has_time;
    bool watches_expansion = deck_carries(replay->material.carried, "EXPANSION");
    for (;;) {
        Waypoint waypoint;
        bool found;
        TRY(path_next(replay->path, &waypoint, &found, error));
        if (!found)
            return STATUS_OK;
        double time = driver->time, ratio = watches_time ? overstress_ratio(driver) : 1;
        double temperature = driver->temperature;
        options->conditions = conditions_of_row(replay, waypoint.row);
        TRY(driver_advance(driver, &waypoint, options, error));
        if (watches_expansion && driver->temperature != temperature && !driver->heats_itself &&
            controls_direct_strain(&waypoint)) {
            warning(
                replay->path_file, waypoint.line,
                "the temperature changes, and the strains are mechanical: they leave out the "
                "material's *EXPANSION. For a bar that is held, give minus its thermal strain.");
            watches_expansion = false;
        }
        /* A sudden load may be meant, but may also come from a clock with too few digits. */
        if (watches_time && driver->time == time &&
            overstress_ratio(driver) > ratio + NOTED_OVERSTRESS) {
            warning(replay->path_file, waypoint.line,
                    "row %ld takes no time, so it is elastic though it goes past yield. "
                    "If that is not meant, give each such row a later time than the one before.",
                    waypoint.row);
            watches_time = false;
        }
    }
}

Status replay_path(Replay *replay, DriverObserver *observer, void *context, Error *error)
{
    Watch watch = {replay, observer, context, 0};
    DriverOptions options = {replay->steps, replay->path_file, watch_increment, &watch,
                             replay->conditions};
    Status status = follow_rows(replay, &options, error);
    if (watch.jumps > MAX_JUMP_NOTES)
        command_note("the material jumped %ld times in all.", watch.jumps);
    if (status != STATUS_OK && replay->path_options.repeat > 1)
        error_write(error, NULL, 0, "%s (This was in pass %ld.)", error->message,
                    path_pass(replay->path));
    return status;
}

Status replay_close(Replay *replay, Status status, Error *error)
{
    if (replay->output.stream)
        status = plot_finish(replay->plot, output_finish(&replay->output, status, error), error);
    else
        plot_free(replay->plot);
    free(replay->row_rates.value);
    free(replay->row_temperatures.value);
    path_close(replay->path);
    driver_model_free(&replay->model);
    material_free(&replay->material);
    return status;
}

void write_cell(FILE *stream, double value)
{
    if (value == 0) /* most cells are, and -0 would only puzzle */
        fputs(",0", stream);
    else
        fprintf(stream, ",%.12g", value);
}
