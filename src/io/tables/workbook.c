#include <expat.h>
#include <stdlib.h>
#include <string.h>

#include "io/tables/workbook_parts.h"
#include "io/words.h"

enum {
    CHUNK = 1 << 16
};

Status workbook_refuse_damaged(const Workbook *book, const char *detail, Error *error)
{
    return REFUSE(
        error, book->name, 0,
        "is damaged, or is an archive but no .xlsx workbook (%s). Save it again as .xlsx, "
        "or the sheet as CSV.",
        excerpt(detail).text);
}

/* ---- One part ---- */

typedef struct {
    XML_Parser parser;
    PartReader *reader;
    bool in_text, in_phonetics;
    size_t text_start; /* of the present element, in the reader's text */
    Status status;
    Error *error;
} Parse;

static const char *without_prefix(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *attribute_value(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (strcmp(without_prefix(*attributes), name) == 0)
            return attributes[1];
    return "";
}

static void on_start(void *context, const char *name, const char **attributes)
{
    Parse *parse = context;
    name = without_prefix(name);
    parse->in_phonetics |= strcmp(name, "rPh") == 0;
    parse->in_text = (*name == 't' || *name == 'v') && !name[1] && !parse->in_phonetics;
    if (parse->status == STATUS_OK && parse->reader->start)
        parse->status =
            parse->reader->start(parse->reader->context, name, attributes, parse->error);
    parse->text_start = parse->reader->text.length;
}

/* _xHHHH_ stands for a character that XML cannot hold; _x005F_ is the underscore itself. Its UTF-8
 * is shorter, so it is decoded in place. */
static void decode_escapes(Buffer *text, size_t from)
{
    static const size_t ESCAPE = sizeof "_xHHHH_" - 1;
    char *to = text->data + from;
    for (const char *c = to; c < text->data + text->length;) {
        if (!starts_with(c, "_x") || strspn(c + 2, "0123456789abcdefABCDEF") != 4 || c[6] != '_') {
            *to++ = *c++;
            continue;
        }
        unsigned long code = strtoul(c + 2, NULL, 16);
        c += ESCAPE;
        if (code < ' ' || (code >= 0xd800 && code < 0xe000)) /* a control, or half a character */
            code = ' ';
        int more = (code >= 0x80) + (code >= 0x800);
        *to++ = (char)((more ? 0xff80U >> more : 0) | code >> 6 * more);
        while (more-- > 0)
            *to++ = (char)(0x80 | (code >> 6 * more & 0x3f));
    }
    *to = '\0';
    text->length = (size_t)(to - text->data);
}

static void on_end(void *context, const char *name)
{
    Parse *parse = context;
    if (parse->in_text && parse->reader->text.length > parse->text_start)
        decode_escapes(&parse->reader->text, parse->text_start);
    name = without_prefix(name);
    parse->in_phonetics &= strcmp(name, "rPh") != 0;
    parse->in_text = false;
    if (parse->status == STATUS_OK && parse->reader->end)
        parse->status = parse->reader->end(parse->reader->context, name, parse->error);
}

static void on_text(void *context, const char *text, int length)
{
    Parse *parse = context;
    if (parse->status == STATUS_OK && parse->in_text)
        parse->status = buffer_append(&parse->reader->text, text, (size_t)length, parse->error);
}

static Status feed(Workbook *book, zip_file_t *file, Parse *parse, Error *error)
{
    for (zip_int64_t total = 0, count = 1; count > 0; total += count) {
        if (total > (zip_int64_t)MAX_PART_MEBIBYTES * MEBIBYTE)
            return REFUSE(error, book->name, 0,
                          "a part of it unpacks to more than the limit of %d MiB. Save the sheet "
                          "as CSV.",
                          MAX_PART_MEBIBYTES);
        void *bytes = XML_GetBuffer(parse->parser, CHUNK);
        if (!bytes)
            return OUT_OF_MEMORY(error);
        count = zip_fread(file, bytes, CHUNK);
        if (count < 0)
            return workbook_refuse_damaged(book, zip_file_strerror(file), error);
        bool is_sound = XML_ParseBuffer(parse->parser, (int)count, count == 0) == XML_STATUS_OK;
        TRY(parse->status);
        if (!is_sound)
            return workbook_refuse_damaged(book, XML_ErrorString(XML_GetErrorCode(parse->parser)),
                                           error);
    }
    return STATUS_OK;
}

Status workbook_parse(Workbook *book, const char *part, PartReader *reader, Error *error)
{
    zip_file_t *file = zip_fopen(book->archive, part, ZIP_FL_NOCASE);
    if (!file)
        return workbook_refuse_damaged(book, "a part is missing", error);
    Parse parse = {.parser = XML_ParserCreate(NULL), .reader = reader, .error = error};
    Status status = parse.parser ? STATUS_OK : OUT_OF_MEMORY(error);
    if (status == STATUS_OK) {
        XML_SetUserData(parse.parser, &parse);
        XML_SetElementHandler(parse.parser, on_start, on_end);
        XML_SetCharacterDataHandler(parse.parser, on_text);
        status = feed(book, file, &parse, error);
        XML_ParserFree(parse.parser);
    }
    zip_fclose(file);
    buffer_free(&reader->text);
    return status;
}

/* ---- The list of sheets ---- */

static int folder_length(const char *part)
{
    const char *slash = strrchr(part, '/');
    return slash ? (int)(slash - part) + 1 : 0;
}

static Status read_sheet_entry(void *context, const char *name, const char **attributes,
                               Error *error)
{
    Workbook *book = context;
    if (strcmp(name, "sheet") != 0)
        return STATUS_OK;
    if (book->sheet_count == MAX_SHEETS)
        return REFUSE(error, book->name, 0,
                      "has more than the limit of %d sheets. Save the one with the test alone.",
                      MAX_SHEETS);
    Sheet *sheet = &book->sheet[book->sheet_count++];
    copy_printable(sheet->name, sizeof sheet->name, attribute_value(attributes, "name"));
    copy_printable(sheet->relation, sizeof sheet->relation, attribute_value(attributes, "id"));
    sheet->is_hidden = is_listed(attribute_value(attributes, "state"), "hidden veryHidden");
    return STATUS_OK;
}

/* Takes "./" and "folder/../" out of a part's name, in place. */
static void resolve_dots(char *part)
{
    char *to = part;
    for (const char *step = part; *step;) {
        size_t length = strcspn(step, "/");
        length += step[length] == '/';
        if (starts_with(step, "../")) {
            for (to -= to > part; to > part && to[-1] != '/';)
                to--;
        } else if (!starts_with(step, "./") && *step != '/') {
            memmove(to, step, length);
            to += length;
        }
        step += length;
    }
    *to = '\0';
}

/* A target is relative to the main part's folder, once that is known. */
static Status read_relation(void *context, const char *name, const char **attributes, Error *error)
{
    (void)error;
    Workbook *book = context;
    if (strcmp(name, "Relationship") != 0)
        return STATUS_OK;
    const char *type = attribute_value(attributes, "Type"),
               *target = attribute_value(attributes, "Target");
    type += folder_length(type);
    char part[sizeof book->main_part];
    snprintf(part, sizeof part, "%.*s%s", *target == '/' ? 0 : folder_length(book->main_part),
             book->main_part, target);
    resolve_dots(part);
    if (strcmp(type, "officeDocument") == 0)
        memcpy(book->main_part, part, sizeof part);
    else if (strcmp(type, "sharedStrings") == 0)
        memcpy(book->strings_part, part, sizeof part);
    else if (strcmp(type, "styles") == 0)
        memcpy(book->styles_part, part, sizeof part);
    for (Sheet *sheet = book->sheet; sheet < book->sheet + book->sheet_count; sheet++)
        if (strcmp(sheet->relation, attribute_value(attributes, "Id")) == 0)
            memcpy(sheet->part, part, sizeof part);
    return STATUS_OK;
}

/* ---- What the sheets share ---- */

typedef struct {
    Workbook *book;
    PartReader reader;
    bool in_cell_styles;
    unsigned char format[1024]; /* a Shown for each number format's id; Excel has 250 at most */
} Shared;

static Status end_string(void *context, const char *name, Error *error)
{
    Shared *shared = context;
    Workbook *book = shared->book;
    Buffer *text = &shared->reader.text;
    if (strcmp(name, "si") != 0)
        return STATUS_OK;
    TRY(buffer_append(&book->string_starts, &book->strings.length, sizeof(size_t), error));
    TRY(buffer_append(&book->strings, text->length ? text->data : "", text->length + 1, error));
    text->length = 0;
    return STATUS_OK;
}

/* What is quoted or escaped in a format is mere text, and so is a colour in square brackets. */
static Shown shown_by(const char *code)
{
    for (const char *c = code; *c; c++) {
        if (*c == '"' && strchr(c + 1, '"'))
            c = strchr(c + 1, '"');
        else if ((*c == '\\' || *c == '_') && c[1])
            c++;
        else if (*c == '%')
            return SHOWN_PERCENT;
        else if (*c == ':' && c[1] && strchr("mMsS", c[1]))
            return SHOWN_TIME;
    }
    return SHOWN_PLAIN;
}

static Status start_style(void *context, const char *name, const char **attributes, Error *error)
{
    Shared *shared = context;
    long id = strtol(attribute_value(attributes, "numFmtId"), NULL, 10);
    id = id > 0 && id < LENGTH(shared->format) ? id : 0;
    if (is_listed(name, "cellXfs cellStyleXfs dxfs"))
        shared->in_cell_styles = strcmp(name, "cellXfs") == 0;
    else if (strcmp(name, "numFmt") == 0 && id > 0 && shared->book->styles.length == 0)
        shared->format[id] = (unsigned char)shown_by(attribute_value(attributes, "formatCode"));
    else if (strcmp(name, "xf") == 0 && shared->in_cell_styles)
        return buffer_append(&shared->book->styles, &shared->format[id], 1, error);
    return STATUS_OK;
}

static Status read_shared(Workbook *book, Error *error)
{
    /* The formats that are built in. */
    Shared shared = {.book = book,
                     .format = {[9] = SHOWN_PERCENT,
                                SHOWN_PERCENT,
                                [18] = SHOWN_TIME,
                                SHOWN_TIME,
                                SHOWN_TIME,
                                SHOWN_TIME,
                                SHOWN_TIME,
                                [45] = SHOWN_TIME,
                                SHOWN_TIME,
                                SHOWN_TIME}};
    shared.reader = (PartReader){.end = end_string, .context = &shared};
    if (zip_name_locate(book->archive, book->strings_part, ZIP_FL_NOCASE) >= 0)
        TRY(workbook_parse(book, book->strings_part, &shared.reader, error));
    shared.reader = (PartReader){.start = start_style, .context = &shared};
    if (zip_name_locate(book->archive, book->styles_part, ZIP_FL_NOCASE) >= 0)
        TRY(workbook_parse(book, book->styles_part, &shared.reader, error));
    return STATUS_OK;
}

/* ---- The whole ---- */

static Status open_archive(Workbook *book, Source *source, Error *error)
{
    source->max_mebibytes = MAX_WORKBOOK_MEBIBYTES;
    Buffer *bytes = &book->bytes;
    for (size_t count = CHUNK; count == CHUNK; bytes->length += count) {
        TRY(buffer_reserve(bytes, CHUNK, error));
        TRY(source_read(source, (off_t)bytes->length, bytes->data + bytes->length, CHUNK, &count,
                        error));
    }
    zip_source_t *memory = zip_source_buffer_create(bytes->data, bytes->length, 0, NULL);
    if (!memory)
        return OUT_OF_MEMORY(error);
    book->archive = zip_open_from_source(memory, ZIP_RDONLY, NULL);
    if (book->archive)
        return STATUS_OK;
    zip_source_free(memory);
    return workbook_refuse_damaged(book, "it cannot be unpacked", error);
}

static Status read_book(Workbook *book, Source *source, Error *error)
{
    TRY(open_archive(book, source, error));
    PartReader relations = {.start = read_relation, .context = book};
    TRY(workbook_parse(book, "_rels/.rels", &relations, error));
    TRY(workbook_parse(book, book->main_part,
                       &(PartReader){.start = read_sheet_entry, .context = book}, error));
    if (book->sheet_count == 0)
        return workbook_refuse_damaged(book, "it has no sheets", error);
    char part[sizeof book->main_part + sizeof "_rels/.rels"];
    int folder = folder_length(book->main_part);
    snprintf(part, sizeof part, "%.*s_rels/%s.rels", folder, book->main_part,
             book->main_part + folder);
    TRY(workbook_parse(book, part, &relations, error));
    return read_shared(book, error);
}

Status workbook_open(Workbook **book, Source *source, Error *error)
{
    *book = NULL;
    char mark[4] = "";
    size_t count;
    TRY(source_read(source, 0, mark, sizeof mark, &count, error));
    if (memcmp(mark, "\xd0\xcf\x11\xe0", sizeof mark) == 0)
        return REFUSE(error, source->name, 0,
                      "is a workbook in the old .xls format, or one with a password. Save it as "
                      ".xlsx without a password, or the sheet as CSV.");
    if (memcmp(mark, "PK\3\4", sizeof mark) != 0)
        return STATUS_OK;
    *book = calloc(1, sizeof **book);
    if (!*book)
        return OUT_OF_MEMORY(error);
    (*book)->name = source->name;
    return read_book(*book, source, error);
}

int workbook_sheet_count(const Workbook *book)
{
    return book->sheet_count;
}

const Sheet *workbook_sheet(const Workbook *book, int index)
{
    return &book->sheet[index];
}

void workbook_close(Workbook *book)
{
    if (!book)
        return;
    if (book->archive)
        zip_discard(book->archive);
    buffer_free(&book->bytes);
    buffer_free(&book->strings);
    buffer_free(&book->string_starts);
    buffer_free(&book->styles);
    free(book);
}
