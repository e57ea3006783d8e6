/* The data lines of an option as rows by temperature, and rows as constants and tables. */
#include <string.h>

#include "io/materials/deck_conversion.h"

double *row_at(const Rows *rows, int index)
{
    return rows->value + (size_t)index * (size_t)(rows->width + 1);
}

double row_temperature(const Rows *rows, int index)
{
    return row_at(rows, index)[rows->width - 1];
}

const DeckLine *row_line(const Rows *rows, int index)
{
    return &rows->option->data[(int)row_at(rows, index)[rows->width]];
}

static Status allocate(Conversion *conversion, const DeckOption *option, int count, int capacity,
                       Rows *rows, Error *error)
{
    *rows = (Rows){.option = option, .width = count + 1};
    rows->value = material_allocate(conversion->material, (size_t)capacity * (size_t)(count + 2));
    return rows->value ? STATUS_OK : OUT_OF_MEMORY(error);
}

Status rows_derive(Conversion *conversion, const Rows *source, int count, Rows *rows, Error *error)
{
    return allocate(conversion, source->option, count, source->count, rows, error);
}

double *rows_add(Rows *rows, const Rows *source, int index)
{
    double *row = row_at(rows, rows->count++);
    row[rows->width - 1] = row_temperature(source, index);
    row[rows->width] = row_at(source, index)[source->width];
    return row;
}

static bool are_equal(const double *one, const double *other, int count)
{
    for (int i = 0; i < count; i++)
        if (one[i] != other[i])
            return false;
    return true;
}

/* Puts a line into its row, from the place `start` on. */
static Status read_part(const Rows *rows, int index, int start, const char *names, Error *error)
{
    const DeckOption *option = rows->option;
    DataLine line;
    TRY(option_read_line(option, index, &line, error));
    for (int i = 0; i < line.count; i++) {
        if (start + i < rows->width)
            row_at(rows, rows->count)[start + i] = line.value[i];
        else if (line.value[i] != 0)
            return REFUSE_LINE(error, &option->data[index],
                               "%s has %d numbers, but takes %s, and perhaps a temperature. Use "
                               "decimal points, and no field variables.",
                               option_name(option->keyword).text, start + line.count, names);
    }
    return STATUS_OK;
}

/* As a spreadsheet writes below its last row. */
static bool is_empty(const DeckLine *line)
{
    return !line->text[strspn(line->text, ", \t")];
}

static Status refuse_order(const Rows *rows, Error *error)
{
    double before = row_temperature(rows, rows->count - 1),
           now = row_temperature(rows, rows->count);
    return REFUSE_LINE(error, row_line(rows, rows->count),
                       "the temperature of %s falls from %g to %g. %s",
                       option_name(rows->option->keyword).text, before, now,
                       now == 0 ? "One that is left out is 0: give it in every row."
                                : "List all rows of the lowest temperature first, and so on up, "
                                  "with decimal points.");
}

Status rows_read(Conversion *conversion, const DeckOption *option, int count, const char *names,
                 Rows *rows, Error *error)
{
    Excerpt name = option_name(option->keyword);
    int lines = count / NUMBERS_A_LINE + 1; /* of one row */
    if (option->data_count == 0)
        return REFUSE_LINE(error, option->keyword, "%s has no data. Add a line with %s.", name.text,
                           names);
    if (option->data_count % lines != 0)
        return REFUSE_LINE(error, option->keyword,
                           "%s has %d lines, but takes %d for each temperature: %s, at 8 a line. "
                           "Correct one or the other.",
                           name.text, option->data_count, lines, names);
    TRY(allocate(conversion, option, count, option->data_count / lines, rows, error));
    for (int first = 0; first < option->data_count; first += lines) {
        if (lines == 1 && first > 0 && is_empty(&option->data[first]))
            continue;
        double *row = row_at(rows, rows->count);
        memset(row, 0, (size_t)rows->width * sizeof *row);
        row[rows->width] = first;
        for (int i = 0; i < lines; i++)
            TRY(read_part(rows, first + i, i * NUMBERS_A_LINE, names, error));
        if (rows->count > 0 && row[count] < row_temperature(rows, rows->count - 1))
            return refuse_order(rows, error);
        if (rows->count == 0 || !are_equal(row, row_at(rows, rows->count - 1), rows->width))
            rows->count++;
    }
    if (rows->count == 1 && row_temperature(rows, 0) != 0)
        conversion_note(
            conversion, option->data,
            "taking %g as the temperature of %s; the constants hold at every temperature.",
            row_temperature(rows, 0), name.text);
    return STATUS_OK;
}

int rows_group_end(const Rows *rows, int index, int column)
{
    int end = index + 1;
    while (end < rows->count && are_equal(row_at(rows, index) + column, row_at(rows, end) + column,
                                          rows->width - column))
        end++;
    return end;
}

bool column_is(const Rows *rows, int column, double value)
{
    for (int i = 0; i < rows->count; i++)
        if (row_at(rows, i)[column] != value)
            return false;
    return true;
}

Status column_to_constant(Conversion *conversion, const Rows *rows, int column,
                          OvoidConstant constant, int term, Error *error)
{
    Material *material = conversion->material;
    Excerpt name = option_name(rows->option->keyword);
    for (int i = 1; i < rows->count; i++)
        if (row_temperature(rows, i) == row_temperature(rows, i - 1))
            return REFUSE_LINE(error, row_line(rows, i),
                               "%s goes on at the same temperature, %g. Give it once for each "
                               "temperature, with the temperature as its number %d.",
                               name.text, row_temperature(rows, i), rows->width);
    double first = row_at(rows, 0)[column];
    ovoid_constants_set(&material->constants, constant, term, first);
    if (column_is(rows, column, first))
        return STATUS_OK;
    if (!ovoid_constant_info(constant)->may_vary)
        return REFUSE_LINE(error, row_line(rows, 1),
                           "%s changes with temperature, which Ovoid does not allow it. Keep the "
                           "line of one temperature.",
                           name.text);
    double *points = material_allocate(material, 2 * (size_t)rows->count);
    if (!points)
        return OUT_OF_MEMORY(error);
    for (int i = 0; i < rows->count; i++) {
        points[i] = row_temperature(rows, i);
        points[rows->count + i] = row_at(rows, i)[column];
    }
    OvoidCurve curve = {constant, term, rows->count, points, points + rows->count};
    if (material_add_curve(material, &curve, error) != STATUS_OK)
        return REFUSE_LINE(error, rows->option->keyword, "%s", error->message);
    return STATUS_OK;
}

Status rows_to_table(Conversion *conversion, const Rows *rows, OvoidTable *table, Error *error)
{
    bool has_temperature = rows_group_end(rows, 0, rows->width - 1) < rows->count;
    size_t width = has_temperature ? 3 : 2;
    double *numbers = material_allocate(conversion->material, width * (size_t)rows->count);
    if (!numbers)
        return OUT_OF_MEMORY(error);
    for (int i = 0; i < rows->count; i++)
        memcpy(numbers + width * (size_t)i, row_at(rows, i), width * sizeof *numbers);
    *table =
        (OvoidTable){.count = rows->count, .has_temperature = has_temperature, .rows = numbers};
    conversion->table = *rows;
    return STATUS_OK;
}
