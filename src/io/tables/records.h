/* The lines of a table that hold something, and their cells. */
#ifndef OVOID_IO_RECORDS_H
#define OVOID_IO_RECORDS_H

#include <csv.h>

#include "io/buffer.h"
#include "io/input_limits.h"
#include "io/tables/table.h"
#include "io/text.h"

/* Besides a character, these can separate cells. */
enum {
    SPLIT_BLANKS = ' ',
    SPLIT_WORDS = 'w', /* blanks, but a unit in brackets stays with its title */
    SPLIT_GAPS = 'g'   /* a tab or two spaces, so that a title can have several words */
};

typedef struct {
    Text *text;
    long first_line, last_line;
    const char *record; /* a line, or several if a quoted cell has line breaks; NULL at the end */
    long line;          /* where it starts */
    bool after_blank;   /* a blank line or a rule comes before it */
    long passed, passed_bytes; /* the records before it, since the last seek */
    int width;                 /* the cells of a row of data, once that is known */
    int count;                 /* of its cells, from records_split; above MAX_COLUMNS if too many */
    char *cell[MAX_COLUMNS];   /* trimmed, and without their quotes */

    struct csv_parser parser;
    Buffer joined, cells;
} Records;

/* Takes all zeros, and takes over the source. Close it even after a failure. */
Status records_open(Records *records, Source source, const TableOptions *options, Error *error);

/* Skips blank lines, and rules such as "-----". */
Status records_next(Records *records, Error *error);

/* Goes to the first record that starts at or after a line. */
Status records_seek(Records *records, long line, Error *error);

/* Splits the record, without the mark that makes it a comment. */
Status records_split(Records *records, char delimiter, Error *error);

/* Whether there is a record, and it is near enough to the last seek to be a table's first row. */
bool records_near_top(const Records *records);

bool records_at_comment(const Records *records);

/* The number of cells up to the last that is filled. */
int records_filled_count(const Records *records);

/* "" for a cell that the record lacks. */
const char *records_cell(const Records *records, int index);

/* Whether every filled cell looks like a unit. */
bool records_hold_only_units(const Records *records);

void records_close(Records *records);

#endif
