#include "cli/replay.h"

#include "cli/commands.h"
#include "cli/table_options.h"
#include "io/files.h"

#include <string.h>

enum {
    MAX_JUMP_NOTES = 10 /* a cyclic path may jump in every cycle */
};

typedef struct {
    Replay *replay;
    DriverObserver *observer;
    void *context;
    long jumps;
} Watch;

static const char *short_name(const char *file)
{
    return strcmp(file, "-") == 0 ? "standard input" : file + file_folder_length(file);
}

Status replay_open(Replay *replay, Options *options, const char *plot_help, int argc, char **argv,
                   Error *error)
{
    options->least = options->most = 2;
    options_add(options, (Option){"steps", "N",
                                  "equal increments in each row; without it they are chosen for a "
                                  "converged and smooth curve",
                                  option_count, &replay->steps});
    options_add_output(options, &replay->output_file);
    options_add_plot(options, &replay->plot_file, plot_help);
    options_add_material(options, &replay->material_name);
    options_add_path(options, &replay->path_options);
    TRY(options_parse(options, argc, argv, error));
    replay->material_file = options->operand[0];
    replay->path_file = options->operand[1];

    TRY(material_read(&replay->material, replay->material_file, replay->material_name, error));
    TRY(driver_model_init(&replay->model, &replay->material.constants, error));
    driver_start(&replay->driver, &replay->model);
    TRY(path_open(&replay->path, replay->path_file, &replay->path_options, error));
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
        command_note("%s:%ld: row %ld: the material softens under this control, so it jumps: p "
                     "rises by %.4g with the load held. 'ovoid check' tells more.",
                     watch->replay->path_file, increment->waypoint->line, increment->waypoint->row,
                     increment->jump);
    TRY(watch->observer(driver, increment, watch->context, error));
    return output_check(&watch->replay->output, error);
}

static Status follow_rows(Replay *replay, const DriverOptions *options, Error *error)
{
    for (;;) {
        Waypoint waypoint;
        bool found;
        TRY(path_next(replay->path, &waypoint, &found, error));
        if (!found)
            return STATUS_OK;
        TRY(driver_advance(&replay->driver, &waypoint, options, error));
    }
}

Status replay_path(Replay *replay, DriverObserver *observer, void *context, Error *error)
{
    Watch watch = {replay, observer, context, 0};
    DriverOptions options = {replay->steps, replay->path_file, watch_increment, &watch};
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
