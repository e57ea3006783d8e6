/* The first byte picks the options, and the rest is the file. */
#include <math.h>

#include "fuzz/fuzz.h"
#include "io/tables/points.h"
#include "io/tables/prepared.h"
#include "io/warnings.h"

static const PathOptions choices[] = {
    {.repeat = 1},
    {.repeat = 2, .control = "e11"},
    {.table = {.column = {[QUANTITY_STRAIN] = "1", [QUANTITY_STRESS] = "2"}, .engineering = true}},
    {.table = {.area = 2, .gauge = 20, .missing = "NaN"}},
    {.table = {.column = {[QUANTITY_STRAIN] = "x"}, .percent = true, .short_rows = true}},
    {.table = {.delimiter = ' ', .decimal = ',', .ignored = {"2"}, .ignored_count = 1}},
    {.table = {.scale = {[QUANTITY_STRESS] = 1e9}, .first_line = 2, .last_line = 9}},
    {.table = {.column = {[QUANTITY_STRAIN] = "1"}, .encoding = "SHIFT_JIS"}},
    {.table = {.wants_time = true, .wants_temperature = true}},
    {.table = {.table = ALL_TABLES, .wants_time = true}, .repeat = 2},
    {.table = {.table = 2, .sheet = "1"}},
    {.prepare = {.has_zero = true, .zero = 0.001, .end = END_AT_PEAK}},
    {.prepare = {.end = 5}},
    {.table = {.as_is = true, .needs_pair = true, .judges_gauge = true}},
    {.table = {.plastic = 1000}},
    {.table = {.engineering = true, .wants_temperature = true}},
};

/* A path that opens gives all its rows, with finite numbers. */
static void read_path(const char *file, const PathOptions *options)
{
    Path *path;
    Error error = {""};
    Status status = path_open(&path, file, options, &error);
    REQUIRE(status == STATUS_OK || (status == STATUS_BAD_INPUT && *error.message));
    if (status != STATUS_OK)
        return;
    for (long count = 0;; count++) {
        Waypoint waypoint;
        bool found;
        REQUIRE(path_next(path, &waypoint, &found, &error) == STATUS_OK);
        REQUIRE(found == (count < path_row_count(path) * (options->repeat ? options->repeat : 1)));
        if (!found)
            break;
        REQUIRE(waypoint.row == count % path_row_count(path) + 1 && isfinite(waypoint.angle));
        REQUIRE(isfinite(waypoint.time) && isfinite(waypoint.temperature));
        for (int i = 0; i < COMPONENT_COUNT; i++)
            REQUIRE(isfinite(waypoint.strain[i]) && isfinite(waypoint.stress[i]));
    }
    path_close(path);
}

/* A prepared test keeps at least one row, and keeps them in order and finite. */
static void prepare_test(const char *file, const PathOptions *options)
{
    PreparedTest test;
    Error error = {""};
    Status status = prepared_test_read(&test, file, options, &error);
    REQUIRE(status == STATUS_OK || (status == STATUS_BAD_INPUT && *error.message));
    if (status != STATUS_OK)
        return;
    REQUIRE(test.count > 0);
    for (long r = 0; r < test.count; r++) {
        REQUIRE(r == 0 || options->repeat > 1 || test.row[r].line > test.row[r - 1].line);
        for (int i = 0; i < COMPONENT_COUNT; i++)
            REQUIRE(isfinite(test.row[r].strain[i]) && isfinite(test.row[r].stress[i]));
    }
    prepared_test_free(&test);
}

static void read_points(const char *file, const TableOptions *options)
{
    Points points;
    Error error;
    if (points_read(&points, file, options, &error) != STATUS_OK)
        return;
    for (const PointRow *row = points.row; row < points.row + points.count; row++)
        REQUIRE(isfinite(row->s11) && isfinite(row->second) && isfinite(row->stage) &&
                row->alpha >= 0 && row->alpha <= 1);
    points_free(&points);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    size_t count = sizeof choices / sizeof *choices;
    const PathOptions *options = &choices[data[0] % count];
    const char *file = fuzz_file("table.csv", data + 1, size - 1);
    if (data[0] / count % 3 == 0)
        read_path(file, options);
    else if (data[0] / count % 3 == 1)
        read_points(file, &options->table);
    else
        prepare_test(file, options);
    warnings_print();
    return 0;
}
