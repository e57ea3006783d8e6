#include "io/tables/records.h"

#include <limits.h>
#include <string.h>

#include "io/tables/titles.h"
#include "io/words.h"

enum {
    PARSER_BLOCK = 1 << 14 /* libcsv grows its buffer by this much at a time */
};

Status records_open(Records *records, Source source, const TableOptions *options, Error *error)
{
    records->first_line = options->first_line;
    records->last_line = options->last_line > 0 ? options->last_line : LONG_MAX;
    csv_init(&records->parser, 0);
    csv_set_blk_size(&records->parser, PARSER_BLOCK);
    return text_open_source(&records->text, source, options->encoding, error);
}

/* Spreadsheets write their errors with a #, and such a row is not to vanish as a comment. */
static bool is_spreadsheet_error(const char *text)
{
    size_t length = strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    if (is_letter(text[1]) && (text[1 + length] == '!' || text[1 + length] == '?'))
        return true;
    size_t hashes = strspn(text, "#"); /* a number too wide for its cell */
    return starts_with(text, "#N/A") || starts_with(text, "#NV") ||
           (hashes > 2 && text[hashes] && strchr(",;\t", text[hashes]));
}

/* The length of the mark that starts a comment, or 0. */
static size_t comment_mark(const char *text)
{
    if (*text == '#')
        return is_spreadsheet_error(text) ? 0 : strspn(text, "#");
    if (*text == '!' || starts_with(text, "//"))
        return strspn(text, "!/");
    return 0;
}

bool records_at_comment(const Records *records)
{
    return comment_mark(records->record + strspn(records->record, " ")) > 0;
}

/* Whether a quoted cell is open at the end of a line. A quote inside a cell is a mere character. */
static bool ends_in_quotes(const char *line, bool open)
{
    if (!strchr(line, '"'))
        return open;
    bool starts_cell = !open;
    for (; *line; line++) {
        if (*line == '"' && open && line[1] == '"')
            line++;
        else if (*line == '"')
            open = !open && starts_cell;
        if (*line != ' ')
            starts_cell = !open && strchr(",;\t|", *line);
    }
    return open;
}

static Status join_quoted_lines(Records *records, Error *error)
{
    Buffer *joined = &records->joined;
    joined->length = 0;
    TRY(buffer_append_text(joined, records->record, error));
    for (int count = 1; count < MAX_QUOTED_LINES; count++) {
        char *line;
        TRY(text_next(records->text, &line, error));
        if (!line)
            break;
        TRY(buffer_append_text(joined, " ", error));
        TRY(buffer_append_text(joined, line, error));
        records->record = joined->data;
        if (!ends_in_quotes(line, true))
            return STATUS_OK;
    }
    return REFUSE(error, text_name(records->text), records->line,
                  "a quote opens here and is not closed within %d lines. Close it, or remove it.",
                  MAX_QUOTED_LINES);
}

static bool holds_nothing(const char *line)
{
    if (!line[strspn(line, " \t\f")])
        return true;
    return !line[strspn(line, "-=_+|:,; \t")] && (strstr(line, "---") || strstr(line, "==="));
}

static Status next_from(Records *records, long first_line, Error *error)
{
    records->record = NULL;
    long previous = text_line(records->text);
    char *line;
    do {
        if (text_line(records->text) >= records->last_line)
            return STATUS_OK;
        TRY(text_next(records->text, &line, error));
        if (!line)
            return STATUS_OK;
    } while (text_line(records->text) < first_line || holds_nothing(line));
    records->record = line;
    records->line = text_line(records->text);
    records->after_blank = records->line > previous + 1;
    if (!records_at_comment(records) && ends_in_quotes(line, false))
        return join_quoted_lines(records, error);
    return STATUS_OK;
}

Status records_next(Records *records, Error *error)
{
    records->passed++;
    records->passed_bytes += records->record ? (long)strlen(records->record) : 0;
    return next_from(records, records->first_line, error);
}

Status records_seek(Records *records, long line, Error *error)
{
    text_rewind(records->text);
    records->passed = records->passed_bytes = 0;
    return next_from(records, line > records->first_line ? line : records->first_line, error);
}

bool records_near_top(const Records *records)
{
    return records->record && records->passed <= MAX_TITLE_LINES &&
           records->passed_bytes <= (long)MAX_TITLE_MEBIBYTES * MEBIBYTE;
}

/* records_split has made room for every cell. */
static void add_cell(void *bytes, size_t length, void *context)
{
    Records *records = context;
    if (records->count >= MAX_COLUMNS) {
        records->count = MAX_COLUMNS + 1;
        return;
    }
    char *cell = records->cells.data + records->cells.length;
    if (length > 0)
        memcpy(cell, bytes, length);
    cell[length] = '\0';
    records->cells.length += length + 1;
    records->cell[records->count++] = trim(cell);
}

static const char *end_of_word(const char *text, char delimiter)
{
    int depth = 0;
    for (; *text; text++) {
        if (delimiter != SPLIT_BLANKS)
            depth += (*text == '[' || *text == '(') - (depth > 0 && (*text == ']' || *text == ')'));
        if (!is_blank(*text) || depth > 0)
            continue;
        const char *next = text + strspn(text, " \t");
        bool unit_follows = delimiter != SPLIT_BLANKS && (*next == '[' || *next == '(');
        bool narrow = delimiter == SPLIT_GAPS && *text == ' ' && next == text + 1;
        if (!unit_follows && !narrow)
            break;
        text = next - 1;
    }
    return text;
}

/* libcsv has no notion of a run of blanks as one delimiter. */
static void split_at_blanks(Records *records, const char *text, char delimiter)
{
    for (text += strspn(text, " \t"); *text; text += strspn(text, " \t")) {
        const char *closing = *text == '"' ? strchr(text + 1, '"') : NULL;
        const char *start = closing ? text + 1 : text;
        const char *end = closing ? closing : end_of_word(text, delimiter);
        add_cell((void *)start, (size_t)(end - start), records);
        text = closing ? end + 1 : end;
    }
}

Status records_split(Records *records, char delimiter, Error *error)
{
    const char *text = records->record + strspn(records->record, " ");
    text += comment_mark(text);
    size_t length = strlen(text);
    records->count = 0;
    records->cells.length = 0;
    TRY(buffer_reserve(&records->cells, length + MAX_COLUMNS, error));
    if (delimiter == SPLIT_BLANKS || delimiter == SPLIT_WORDS || delimiter == SPLIT_GAPS) {
        split_at_blanks(records, text, delimiter);
    } else {
        csv_set_delim(&records->parser, (unsigned char)delimiter);
        if (csv_parse(&records->parser, text, length, add_cell, NULL, records) != length)
            return OUT_OF_MEMORY(error);
        csv_fini(&records->parser, add_cell, NULL, records);
    }
    /* A mark in a cell of its own, which the rows lack, would shift the titles. */
    if (records->width > 0 && records->count == records->width + 1 &&
        records->count <= MAX_COLUMNS &&
        strcmp(records->cell[0], records_at_comment(records) ? "" : "%") == 0)
        memmove(records->cell, records->cell + 1, (size_t)--records->count * sizeof *records->cell);
    return STATUS_OK;
}

const char *records_cell(const Records *records, int index)
{
    return index < records->count && index < MAX_COLUMNS ? records->cell[index] : "";
}

int records_filled_count(const Records *records)
{
    int count = records->count;
    while (count > 0 && count <= MAX_COLUMNS && !*records->cell[count - 1])
        count--;
    return count;
}

bool records_hold_only_units(const Records *records)
{
    for (int i = 0; i < records->count; i++)
        if (*records_cell(records, i) && !looks_like_unit(records_cell(records, i)))
            return false;
    return true;
}

void records_close(Records *records)
{
    text_close(records->text);
    csv_free(&records->parser);
    buffer_free(&records->joined);
    buffer_free(&records->cells);
    memset(records, 0, sizeof *records);
}
