#include "io/tables/prepared.h"

#include <stdlib.h>

#include "io/tables/side_columns.h"
#include "io/warnings.h"
#include "io/words.h"

static Status prepare(PreparedTest *test, Table *table, const PathOptions *options, Error *error)
{
    Record record = {.name = table_name(table),
                     .measures = table_measures(table),
                     .is_repeated = options->repeat > 1,
                     .is_plastic = options->table.plastic > 0,
                     .note = note,
                     .warning = warning,
                     .notes = options->table.notes};
    ColumnWord word[DIRECT_COUNT];
    for (int i = 0; i < DIRECT_COUNT; i++) {
        word[i] = table_column_word(table, (Quantity)(QUANTITY_STRAIN + i));
        record.strain_column[i] = word[i].text;
    }
    double *cycle = NULL, *time = NULL;
    Status status = STATUS_OK;
    if (!record.is_repeated)
        status = table_read_clock(table, QUANTITY_CYCLE, &cycle, &record.cycle.number, error);
    if (!record.is_repeated && status == STATUS_OK)
        status = table_read_clock(table, QUANTITY_TIME, &time, &record.time.number, error);
    record.cycle.value = cycle;
    record.time.value = time;
    if (status == STATUS_OK)
        status = record_prepare(&record, &options->prepare, test, error);
    free(cycle);
    free(time);
    return status;
}

Status prepared_test_load(PreparedTest *test, Path **path, const char *file,
                          const PathOptions *options, Error *error)
{
    *test = (PreparedTest){0};
    PathOptions raw = options ? *options : (PathOptions){0};
    if (raw.prepare.off && (raw.prepare.has_zero || raw.prepare.end || raw.prepare.modulus > 0))
        return REFUSE(error, NULL, 0,
                      "--no-prepare cannot go with --zero, --end or --modulus. Drop one.");
    raw.table.is_test = true;
    raw.table.as_recorded = !raw.prepare.off;
    TRY(path_load(path, file, &raw, &test->row, &test->count, error));
    Status status = raw.prepare.off ? STATUS_OK : prepare(test, path_table(*path), &raw, error);
    test->gauge.is_corrected = raw.prepare.modulus > 0;
    if (status == STATUS_OK && raw.table.judges_gauge)
        status = table_describe_gauge(path_table(*path), test, error);
    if (status != STATUS_OK) {
        prepared_test_free(test);
        path_close(*path);
        *path = NULL;
    }
    return status;
}

Status prepared_test_read(PreparedTest *test, const char *file, const PathOptions *options,
                          Error *error)
{
    Path *path;
    TRY(prepared_test_load(test, &path, file, options, error));
    path_close(path);
    return STATUS_OK;
}
