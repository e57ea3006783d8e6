#include "io/tables/path.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/input_limits.h"

struct Path {
    Table *table;
    bool control_is_named;
    Control control[COMPONENT_COUNT]; /* from --control */
    long passes, pass;
    long max_rows;             /* of all passes; 0 for no limit */
    double angle, temperature; /* of the last row, for one that leaves them empty */
    double duration;           /* of one pass */
};

static Status name_control(Path *path, const char *name, size_t length, Error *error)
{
    Quantity quantity = quantity_named(name, length);
    if (quantity >= QUANTITY_ANGLE)
        return REFUSE(error, NULL, 0,
                      "--control names '%.*s', which is no strain or stress. Use e11 e22 e33 g12 "
                      "g13 g23 or s11 s22 s33 s12 s13 s23, as in --control s11,g12.",
                      (int)length, name);
    int component = (int)quantity % COMPONENT_COUNT;
    if (path->control[component] != CONTROL_FREE)
        return REFUSE(error, NULL, 0,
                      "--control names one component twice. Give either %s or %s, once.",
                      strain_name(component), stress_name(component));
    path->control[component] = quantity < QUANTITY_STRESS ? CONTROL_STRAIN : CONTROL_STRESS;
    path->control_is_named = true;
    return STATUS_OK;
}

static Status read_control(Path *path, const char *list, Error *error)
{
    static const char separators[] = ", ";
    for (list += strspn(list, separators); *list; list += strspn(list, separators)) {
        size_t length = strcspn(list, separators);
        TRY(name_control(path, list, length, error));
        list += length;
    }
    if (!path->control_is_named)
        return REFUSE(error, NULL, 0, "--control names no column. Write it as --control s11,g12.");
    return STATUS_OK;
}

static Status check_conditions(Path *path, const Table *table, const TableRow *row, Error *error)
{
    if (row->row == 1 && table_has(table, QUANTITY_TEMPERATURE) &&
        isnan(row->value[QUANTITY_TEMPERATURE]))
        return REFUSE(error, table_name(table), row->line,
                      "the first row has no temperature. Fill it in: the test starts at it.");
    if (!table_has(table, QUANTITY_TIME))
        return STATUS_OK;
    double time = row->value[QUANTITY_TIME];
    if (isnan(time))
        return REFUSE(error, table_name(table), row->line, "the row has no time. Fill it in.");
    if (time < path->duration)
        return REFUSE(error, table_name(table), row->line,
                      "the time falls from %.9g to %.9g. It has to count from 0 through the whole "
                      "test: correct it, or name another column with --column time=TITLE.",
                      path->duration, time);
    path->duration = time;
    if (!isfinite(time * (double)path->passes))
        return REFUSE(error, table_name(table), row->line,
                      "the time overflows when the path is repeated. Check the cell.");
    return STATUS_OK;
}

static Status check_row(const Table *table, const TableRow *row, void *context, Error *error)
{
    Path *path = context;
    TRY(check_conditions(path, table, row, error));
    if (path->max_rows && row->row > path->max_rows / path->passes)
        return REFUSE(error, table_name(table), row->line,
                      "this command holds a path in memory, and takes at most %ld rows, repeats "
                      "included. Thin the rows out.",
                      path->max_rows);
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        if (path->control[i] == CONTROL_FREE)
            continue;
        Quantity quantity = (Quantity)(i + (path->control[i] == CONTROL_STRAIN ? QUANTITY_STRAIN
                                                                               : QUANTITY_STRESS));
        const char *name = quantity_name(quantity);
        if (!table_has(table, quantity))
            return REFUSE(error, table_name(table), 0,
                          "--control names %s, but no column is read as that. Add one, or name it "
                          "with --column %s=TITLE.",
                          name, name);
        if (isnan(row->value[quantity]))
            return REFUSE(error, table_name(table), row->line,
                          "%s is empty, but --control makes it control every row. Fill it in, or "
                          "drop --control.",
                          name);
    }
    return STATUS_OK;
}

static Status open_limited(Path **path, const char *file, const PathOptions *options, long max_rows,
                           Error *error)
{
    static const PathOptions defaults;
    if (!options)
        options = &defaults;
    *path = NULL;
    Path opened = {
        .passes = options->repeat > 0 ? options->repeat : 1, .pass = 1, .max_rows = max_rows};
    if (options->control)
        TRY(read_control(&opened, options->control, error));
    TRY(table_open(&opened.table, file, TABLE_PATH, &options->table, check_row, &opened, error));
    *path = malloc(sizeof **path);
    if (!*path) {
        table_close(opened.table);
        return OUT_OF_MEMORY(error);
    }
    **path = opened;
    return STATUS_OK;
}

Status path_open(Path **path, const char *file, const PathOptions *options, Error *error)
{
    return open_limited(path, file, options, 0, error);
}

static Waypoint make_waypoint(const Path *path, const TableRow *row)
{
    Waypoint waypoint = {.angle = path->angle, .row = row->row, .line = row->line};
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        double strain = row->value[QUANTITY_STRAIN + i], stress = row->value[QUANTITY_STRESS + i];
        waypoint.has_strain[i] = !isnan(strain);
        waypoint.has_stress[i] = !isnan(stress);
        waypoint.strain[i] = waypoint.has_strain[i] ? strain : 0;
        waypoint.stress[i] = waypoint.has_stress[i] ? stress : 0;
        if (path->control_is_named)
            waypoint.control[i] = path->control[i];
        else if (waypoint.has_strain[i])
            waypoint.control[i] = CONTROL_STRAIN;
        else if (waypoint.has_stress[i])
            waypoint.control[i] = CONTROL_STRESS;
    }
    waypoint.has_time = path_has_time(path);
    if (waypoint.has_time)
        waypoint.time = (double)(path->pass - 1) * path->duration + row->value[QUANTITY_TIME];
    waypoint.has_temperature = path_has_temperature(path);
    waypoint.temperature = path->temperature;
    return waypoint;
}

Status path_next(Path *path, Waypoint *waypoint, bool *found, Error *error)
{
    TableRow row;
    TRY(table_next(path->table, &row, found, error));
    if (!*found && path->pass < path->passes) {
        path->pass++;
        table_rewind(path->table);
        TRY(table_next(path->table, &row, found, error));
    }
    if (!*found)
        return STATUS_OK;
    if (!isnan(row.value[QUANTITY_ANGLE]))
        path->angle = row.value[QUANTITY_ANGLE];
    else if (row.row == 1)
        path->angle = 0;
    if (!isnan(row.value[QUANTITY_TEMPERATURE]))
        path->temperature = row.value[QUANTITY_TEMPERATURE];
    *waypoint = make_waypoint(path, &row);
    return STATUS_OK;
}

void path_rewind(Path *path)
{
    path->pass = 1;
    table_rewind(path->table);
}

long path_row_count(const Path *path)
{
    return table_row_count(path->table);
}

long path_pass(const Path *path)
{
    return path->pass;
}

bool path_has_angle(const Path *path)
{
    return table_has(path->table, QUANTITY_ANGLE);
}

bool path_has_time(const Path *path)
{
    return table_has(path->table, QUANTITY_TIME);
}

bool path_has_temperature(const Path *path)
{
    return table_has(path->table, QUANTITY_TEMPERATURE);
}

Table *path_table(const Path *path)
{
    return path->table;
}

void path_close(Path *path)
{
    if (path)
        table_close(path->table);
    free(path);
}

Status path_load(Path **path, const char *file, const PathOptions *options, Waypoint **waypoints,
                 long *count, Error *error)
{
    *waypoints = NULL;
    *count = 0;
    TRY(open_limited(path, file, options, MAX_LOADED_ROWS, error));
    long total = path_row_count(*path) * (*path)->passes;
    Waypoint *all = calloc((size_t)total, sizeof *all);
    Status status = all ? STATUS_OK : OUT_OF_MEMORY(error);
    bool found;
    for (long i = 0; status == STATUS_OK && i < total; i++)
        status = path_next(*path, &all[i], &found, error);
    if (status != STATUS_OK) {
        free(all);
        path_close(*path);
        *path = NULL;
        return status;
    }
    *waypoints = all;
    *count = total;
    return STATUS_OK;
}

Status path_read_all(const char *file, const PathOptions *options, Waypoint **waypoints,
                     long *count, Error *error)
{
    Path *path;
    TRY(path_load(&path, file, options, waypoints, count, error));
    path_close(path);
    return STATUS_OK;
}
