#include "cli/table_options.h"

#include <string.h>
#include <strings.h>

#include "io/number.h"
#include "io/words.h"

/* Parts NAME=VALUE. */
static Status split_assignment(const Option *option, const char *text, Quantity *quantity,
                               const char **value, Error *error)
{
    size_t length = strcspn(text, "=");
    *quantity = quantity_named(text, length);
    *value = text + length + (text[length] == '=');
    if (*quantity != QUANTITY_COUNT && **value)
        return STATUS_OK;
    NameList names = {""};
    for (Quantity each = 0; each < QUANTITY_COUNT; each++)
        name_list_add(&names, "%s", quantity_name(each));
    return REFUSE(error, NULL, 0, "--%s takes %s, not '%s'. NAME is one of %s.", option->name,
                  option->value, excerpt(text).text, names.text);
}

static Status read_column(const Option *option, const char *text, Error *error)
{
    TableOptions *table = option->target;
    Quantity quantity;
    const char *title;
    TRY(split_assignment(option, text, &quantity, &title, error));
    table->column[quantity] = title;
    return STATUS_OK;
}

static Status read_scale(const Option *option, const char *text, Error *error)
{
    TableOptions *table = option->target;
    Quantity quantity;
    const char *factor;
    TRY(split_assignment(option, text, &quantity, &factor, error));
    if (!number_read_plain(factor, &table->scale[quantity]) || table->scale[quantity] == 0)
        return REFUSE(error, NULL, 0,
                      "--scale needs a factor other than 0, not '%s'. Write it as %s=1e-3.",
                      excerpt(factor).text, quantity_name(quantity));
    return STATUS_OK;
}

static Status read_ignored(const Option *option, const char *text, Error *error)
{
    TableOptions *table = option->target;
    if (table->ignored_count == TABLE_MAX_IGNORED)
        return REFUSE(error, NULL, 0,
                      "--ignore is given more than the limit of %d times. It is needed only for a "
                      "column that would be used.",
                      TABLE_MAX_IGNORED);
    table->ignored[table->ignored_count++] = text;
    return STATUS_OK;
}

/* A character, as itself or by its name. `allowed` holds those that the option takes. */
static Status read_character(const Option *option, const char *text, const char *allowed,
                             Error *error)
{
    static const struct {
        char character;
        const char *name;
    } characters[] = {{'.', "point"}, {',', "comma"}, {';', "semicolon"},
                      {'\t', "tab"},  {' ', "space"}, {'|', "bar"}};
    NameList names = {""};
    if (strcmp(text, "\\t") == 0)
        text = "tab";
    for (int i = 0; i < LENGTH(characters); i++) {
        if (!strchr(allowed, characters[i].character))
            continue;
        if (strcasecmp(text, characters[i].name) == 0 ||
            (text[0] == characters[i].character && !text[1])) {
            *(char *)option->target = characters[i].character;
            return STATUS_OK;
        }
        name_list_add(&names, "%s", characters[i].name);
    }
    return REFUSE(error, NULL, 0, "--%s does not take '%s'. Give one of: %s.", option->name,
                  excerpt(text).text, names.text);
}

static Status read_delimiter(const Option *option, const char *text, Error *error)
{
    return read_character(option, text, ",;\t |", error);
}

static Status read_decimal(const Option *option, const char *text, Error *error)
{
    return read_character(option, text, ".,", error);
}

static Status read_table(const Option *option, const char *text, Error *error)
{
    if (strcasecmp(text, "all") == 0)
        *(int *)option->target = ALL_TABLES;
    else if (option_count(option, text, error) != STATUS_OK)
        return REFUSE(error, NULL, 0, "--table-number takes a number from 1, or all, not '%s'.",
                      excerpt(text).text);
    return STATUS_OK;
}

static void add_all(Options *options, const Option *list, int count)
{
    for (int i = 0; i < count; i++)
        options_add(options, list[i]);
}

void options_add_table(Options *options, TableOptions *table, TableKind kind)
{
    const Option columns[] = {
        {"column", "NAME=COLUMN",
         kind == TABLE_PATH
             ? "read e11 ... s23, angle, time, temperature, cycle, force or extension from the "
               "column with this title or number; once for each"
             : "read s11, s22, s12, alpha or stage from the column with this title or number; once "
               "for each",
         read_column, table},
        {"ignore", "COLUMN", "do not use this column", read_ignored, table},
        {"scale", "NAME=FACTOR", "the whole factor of a column, in place of what its unit implies",
         read_scale, table}};
    const Option measures[] = {
        {"percent", NULL, "strains are in percent", option_flag, &table->percent},
        {"engineering", NULL, "e11 and s11 are engineering measures: make them true", option_flag,
         &table->engineering},
        {"area", "A", "the first cross-section, to make s11 of the force; kN count as 1000 N",
         option_positive, &table->area},
        {"gauge", "L", "the gauge length, to make e11 of the extension; in the column's unit",
         option_positive, &table->gauge},
        {"plastic", "E", "e11 is a plastic strain: add s11 over this Young's modulus",
         option_positive, &table->plastic},
        {"as-is", NULL, "do not make engineering measures true", option_flag, &table->as_is}};
    const Option format[] = {
        {"sheet", "NAME", "the sheet of an .xlsx workbook, by name or number", option_text,
         &table->sheet},
        {"table-number", "N",
         "which of several tables in the file; all joins those with one header", read_table,
         &table->table},
        {"delimiter", "WORD", "comma, semicolon, tab, space or bar", read_delimiter,
         &table->delimiter},
        {"decimal", "WORD", "the decimal mark: point or comma", read_decimal, &table->decimal},
        {"missing", "TEXT", "stands for an empty cell, such as NaN", option_text, &table->missing},
        {"short-rows", NULL, "cells that a row lacks at its end are empty", option_flag,
         &table->short_rows},
        {"first-line", "N", "skip the lines of the file above this one", option_count,
         &table->first_line},
        {"last-line", "N", "skip the lines below this one", option_count, &table->last_line},
        {"encoding", "NAME", "the code page of the titles, such as CP1251", option_text,
         &table->encoding}};

    options_add_heading(options, "Reading tables");
    add_all(options, columns, LENGTH(columns));
    if (kind == TABLE_PATH)
        add_all(options, measures, LENGTH(measures));
    add_all(options, format, LENGTH(format));
}

static Status read_zero(const Option *option, const char *text, Error *error)
{
    PrepareOptions *prepare = option->target;
    Number number;
    if (!number_read(text, '.', &number))
        return REFUSE(error, NULL, 0,
                      "--zero takes a strain, such as 0, 0.0006 or 0.06%%, not '%s'.",
                      excerpt(text).text);
    prepare->has_zero = true;
    prepare->zero = number.percent ? number.value / 100 : number.value;
    return STATUS_OK;
}

static Status read_end(const Option *option, const char *text, Error *error)
{
    PrepareOptions *prepare = option->target;
    Option line = {.name = option->name, .target = &prepare->end};
    if (strcasecmp(text, "last") == 0)
        prepare->end = END_AT_LAST_ROW;
    else if (strcasecmp(text, "peak") == 0)
        prepare->end = END_AT_PEAK;
    else if (option_count(&line, text, error) != STATUS_OK)
        return REFUSE(error, NULL, 0, "--end takes a line's number, peak or last, not '%s'.",
                      excerpt(text).text);
    return STATUS_OK;
}

static void add_preparation(Options *options, PrepareOptions *prepare, Option toggle)
{
    const Option list[] = {
        {"zero", "STRAIN",
         "what the gauge shows at no load; 0 trusts it, and takes no record for a stabilised loop "
         "(default: found from the "
         "elastic line)",
         read_zero, prepare},
        {"end", "LINE",
         "the last line to use; or peak, the highest force; or last (default: before "
         "necking, fracture or a failing gauge)",
         read_end, prepare},
        {"modulus", "E",
         "the specimen's Young's modulus, to take the machine's stretch out of a crosshead's "
         "strain",
         option_positive, &prepare->modulus},
    };
    options_add_heading(options, "Preparing a raw test");
    options_add(options, toggle);
    add_all(options, list, LENGTH(list));
}

void options_add_preparation(Options *options, PrepareOptions *prepare)
{
    add_preparation(
        options, prepare,
        (Option){"no-prepare", NULL, "take every row as it is", option_flag, &prepare->off});
}

void options_add_optional_preparation(Options *options, PrepareOptions *prepare, bool *asked)
{
    add_preparation(
        options, prepare,
        (Option){"prepare", NULL,
                 "find the strain's zero and the test's end, as fit does; the next three imply it",
                 option_flag, asked});
}

void options_add_path(Options *options, PathOptions *path)
{
    options_add_heading(options, "Following the path");
    options_add(options, (Option){"control", "COLUMNS",
                                  "the columns that control, such as s11,g12; other components are "
                                  "free of stress",
                                  option_text, &path->control});
    options_add(options, (Option){"repeat", "N", "passes over the path in all", option_count,
                                  &path->repeat});
    options_add_table(options, &path->table, TABLE_PATH);
}
