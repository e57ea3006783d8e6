#include "io/tables/prepared.h"

#include "io/words.h"

static Status prepare(PreparedTest *test, const Table *table, const PathOptions *options,
                      Error *error)
{
    Record record = {.name = table_name(table),
                     .measures = table_measures(table),
                     .is_repeated = options->repeat > 1,
                     .is_plastic = options->table.plastic > 0,
                     .note = note,
                     .notes = options->table.notes};
    ColumnWord word[DIRECT_COUNT];
    for (int i = 0; i < DIRECT_COUNT; i++) {
        word[i] = table_column_word(table, (Quantity)(QUANTITY_STRAIN + i));
        record.strain_column[i] = word[i].text;
    }
    test->may_be_crosshead = record.measures.may_be_crosshead && options->prepare.modulus == 0;
    return options->prepare.off ? STATUS_OK
                                : record_prepare(&record, &options->prepare, test, error);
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
    Status status = prepare(test, path_table(*path), &raw, error);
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
