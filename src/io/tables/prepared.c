#include "io/tables/prepared.h"

#include <stdlib.h>

#include "io/tables/side_columns.h"
#include "io/warnings.h"
#include "io/words.h"

enum {
    ROWS_FOR_CYCLES = 200000 /* in which compare looks, so that its memory stays small */
};

static Record record_of(const Table *table, const PathOptions *options)
{
    return (Record){.name = table_name(table),
                    .measures = table_measures(table),
                    .is_repeated = options->repeat > 1,
                    .is_plastic = options->table.plastic > 0,
                    .note = note,
                    .warning = warning,
                    .notes = options->table.notes};
}

static Status prepare(PreparedTest *test, Table *table, Record record,
                      const PrepareOptions *options, Error *error)
{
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
        status = record_prepare(&record, options, test, error);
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
    Status status = raw.prepare.off
                        ? STATUS_OK
                        : prepare(test, path_table(*path), record_of(path_table(*path), &raw),
                                  &raw.prepare, error);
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

static void note_nothing(FILE *stream, const char *place, long line, const char *format, ...)
{
    (void)stream;
    (void)place;
    (void)line;
    (void)format;
}

static void warn_of_nothing(const char *place, long line, const char *format, ...)
{
    (void)place;
    (void)line;
    (void)format;
}

long path_lacks_cycles(Path *path, const PathOptions *options)
{
    long count = path_row_count(path) < ROWS_FOR_CYCLES ? path_row_count(path) : ROWS_FOR_CYCLES;
    PreparedTest test = {.row = calloc((size_t)count, sizeof *test.row)};
    Error ignored;
    bool found = test.row != NULL;
    while (found && test.count < count &&
           path_next(path, &test.row[test.count], &found, &ignored) == STATUS_OK)
        test.count += found;
    Record record = record_of(path_table(path), options);
    record.note = note_nothing;
    record.warning = warn_of_nothing;
    bool lacks = test.count == count &&
                 prepare(&test, path_table(path), record, &(PrepareOptions){.end = END_AT_LAST_ROW},
                         &ignored) == STATUS_OK &&
                 test.unlogged_count > 0;
    long line = lacks ? test.row[test.unlogged->row].line : 0;
    prepared_test_free(&test);
    path_rewind(path);
    return line;
}
