/* What run, compare and probe share: a material, a path, and where the results go. */
#ifndef OVOID_CLI_REPLAY_H
#define OVOID_CLI_REPLAY_H

#include "cli/material_input.h"
#include "driver/driver.h"
#include "io/output.h"
#include "io/plots/plot.h"
#include "io/tables/path.h"

/* A condition that changes from row to row. */
typedef struct {
    const char *file; /* or NULL */
    double *value;
} RowCondition;

/* Start from all zeros. */
typedef struct {
    /* From the command line. */
    const char *material_file, *path_file, *output_file, *plot_file;
    MaterialChoice choice;
    int steps;
    Conditions conditions;
    RowCondition row_rates, row_temperatures;
    PathOptions path_options;

    Material material;
    DriverModel model;
    Driver driver; /* once open, it is at rest, with the first row's temperature and angle */
    bool has_time; /* the material has a law of rate, and the path is not static */
    Path *path;
    Output output;
    Plot *plot;
} Replay;

/* Adds the shared options after the command's own, parses, and opens everything. Whatever it
 * returns, end with replay_close. */
Status replay_open(Replay *replay, Options *options, const char *plot_help, int argc, char **argv,
                   Error *error);

/* Drives the point along the whole path, and tells the user of jumps. */
Status replay_path(Replay *replay, DriverObserver *observer, void *context, Error *error);

/* Delivers the results and the plot, even those of a failed computation, and frees everything. */
Status replay_close(Replay *replay, Status status, Error *error);

/* --rate and --temperature. The readers' target is the Conditions. */
void options_add_conditions(Options *options, Conditions *conditions);
OptionReader option_rate, option_temperature;

/* A comma, and a result with its 12 digits. */
void write_cell(FILE *stream, double value);

#endif
