/* A sheet becomes text, so that one reader judges headers, units and cells wherever they are from.
 * The reader counts on the empty cells at the end of a row, which a sheet does not store. So a
 * first pass finds the width, and a second writes the lines. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "io/number.h"
#include "io/tables/workbook_parts.h"
#include "io/words.h"

enum {
    MAX_SHEET_ROWS = 1 << 20, /* Excel's */
    SECONDS_A_DAY = 86400
};

typedef struct {
    Workbook *book;
    PartReader reader;
    const char *place;
    FILE *stream;           /* NULL in the first pass */
    size_t size;            /* of the text so far */
    long row, written_rows; /* the present one, from 1; and the lines that are complete */
    int column, tabs;       /* the present one, from 1; and the tabs in its line so far */
    int width;
    char type[16];
    Shown shown;
    bool has_formula;
} Cells;

/* "AB12" is in column 28. */
static int column_of(const char *reference)
{
    int column = 0;
    for (; *reference >= 'A' && *reference <= 'Z' && column <= MAX_COLUMNS; reference++)
        column = 26 * column + (*reference - 'A' + 1);
    return column;
}

/* The numbers of rows and columns may be left out where they follow on. */
static Status start_element(void *context, const char *name, const char **attributes, Error *error)
{
    Cells *cells = context;
    const char *reference = attribute_value(attributes, "r");
    if (strcmp(name, "row") == 0) {
        long row = *reference ? strtol(reference, NULL, 10) : cells->row + 1;
        if (row <= cells->row || row > MAX_SHEET_ROWS)
            return workbook_refuse_damaged(cells->book, "its rows are out of order", error);
        cells->row = row;
        cells->column = 0;
    } else if (strcmp(name, "c") == 0) {
        int column = *reference ? column_of(reference) : cells->column + 1;
        if (column <= cells->column && column <= MAX_COLUMNS)
            return workbook_refuse_damaged(cells->book, "its cells are out of order", error);
        cells->column = column <= MAX_COLUMNS ? column : MAX_COLUMNS + 1;
        copy_printable(cells->type, sizeof cells->type, attribute_value(attributes, "t"));
        const Buffer *styles = &cells->book->styles;
        unsigned long style = strtoul(attribute_value(attributes, "s"), NULL, 10);
        cells->shown = style < styles->length ? (Shown)styles->data[style] : SHOWN_PLAIN;
        cells->has_formula = false;
        cells->reader.text.length = 0;
    } else if (strcmp(name, "f") == 0) {
        cells->has_formula = true;
    }
    return STATUS_OK;
}

/* NULL for a shared string that does not exist. */
static const char *cell_text(const Cells *cells, char number[64])
{
    const Workbook *book = cells->book;
    const char *text = cells->reader.text.length ? cells->reader.text.data : "";
    if (!*text)
        return cells->has_formula && strcmp(cells->type, "str") != 0
                   ? "a formula with no saved value"
                   : "";
    if (strcmp(cells->type, "s") == 0) {
        size_t index = strtoul(text, NULL, 10), start;
        if (index >= book->string_starts.length / sizeof start)
            return NULL;
        memcpy(&start, book->string_starts.data + index * sizeof start, sizeof start);
        return book->strings.data + start;
    }
    if (strcmp(cells->type, "b") == 0)
        return *text == '0' ? "FALSE" : "TRUE";
    double value;
    bool is_number = !*cells->type || strcmp(cells->type, "n") == 0;
    if (!is_number || cells->shown == SHOWN_PLAIN || !number_read_plain(text, &value))
        return text;
    if (cells->shown == SHOWN_PERCENT)
        snprintf(number, 64, "%.15g%%", 100 * value);
    else
        snprintf(number, 64, "0:%.15g", SECONDS_A_DAY * value);
    return number;
}

static void move_to_column(Cells *cells, int column)
{
    for (; cells->tabs < column - 1; cells->tabs++)
        fputc('\t', cells->stream);
}

static void end_line(Cells *cells)
{
    move_to_column(cells, cells->width);
    fputc('\n', cells->stream);
    cells->tabs = 0;
    cells->written_rows++;
}

/* On one line, and with no quote that could open a cell. */
static void write_cell(Cells *cells, const char *text)
{
    if (cells->size > 0 && cells->written_rows < cells->row - 1)
        end_line(cells);
    for (; cells->written_rows < cells->row - 1; cells->written_rows++)
        fputc('\n', cells->stream);
    move_to_column(cells, cells->column);
    for (; *text; text++)
        fputc(strchr("\t\n\r", *text) ? ' ' : *text == '"' ? '\'' : *text, cells->stream);
}

static Status end_element(void *context, const char *name, Error *error)
{
    Cells *cells = context;
    if (strcmp(name, "c") != 0)
        return STATUS_OK;
    char number[64];
    const char *text = cell_text(cells, number);
    if (!text)
        return workbook_refuse_damaged(cells->book, "a cell's text is missing", error);
    if (!*text)
        return STATUS_OK;
    if (cells->column > MAX_COLUMNS)
        return REFUSE(error, cells->place, cells->row,
                      "there are more than the limit of %d columns. Export fewer, with one point "
                      "a row, or name another --sheet.",
                      MAX_COLUMNS);
    if (cells->size > (size_t)MAX_PART_MEBIBYTES * MEBIBYTE)
        return REFUSE(
            error, cells->place, 0,
            "the sheet holds more than the limit of %d MiB of text. Save the test's columns alone.",
            MAX_PART_MEBIBYTES);
    cells->width = cells->column > cells->width ? cells->column : cells->width;
    if (cells->stream)
        write_cell(cells, text);
    cells->size += strlen(text);
    return STATUS_OK;
}

static Status write_sheet(Workbook *book, int index, const char *place, FILE *stream, int *width,
                          Error *error)
{
    for (int pass = 0; pass < 2; pass++) {
        Cells cells = {
            .book = book, .place = place, .stream = pass ? stream : NULL, .width = *width};
        cells.reader = (PartReader){.start = start_element, .end = end_element, .context = &cells};
        TRY(workbook_parse(book, book->sheet[index].part, &cells.reader, error));
        if (cells.stream && cells.size > 0)
            end_line(&cells);
        *width = cells.width;
    }
    if (fflush(stream) != 0 || ferror(stream))
        return FAIL(
            error, book->name, 0,
            "cannot keep a scratch copy of the sheet: %s. Set TMPDIR to a folder with room.",
            strerror(errno));
    return STATUS_OK;
}

Status workbook_read_sheet(Workbook *book, int index, const char *place, Source *source, int *width,
                           Error *error)
{
    *width = 0;
    system_survive_failed_writes();
    FILE *stream = system_scratch_stream();
    int descriptor = stream ? system_duplicate(fileno(stream)) : -1;
    Status status = STATUS_OK;
    if (descriptor < 0)
        status = FAIL(error, book->name, 0,
                      "cannot open a scratch file: %s. Set TMPDIR to a folder that may be written.",
                      strerror(errno));
    if (status == STATUS_OK)
        status = write_sheet(book, index, place, stream, width, error);
    if (stream)
        fclose(stream);
    if (status != STATUS_OK && descriptor >= 0)
        close(descriptor);
    *source = (Source){
        .name = place, .descriptor = descriptor, .max_mebibytes = MAX_TABLE_MEBIBYTES, .copy = -1};
    return status;
}
