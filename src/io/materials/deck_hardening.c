/* *PLASTIC and *CYCLIC HARDENING. */
#include <math.h>
#include <string.h>

#include "io/decks/deck_keywords.h"
#include "io/materials/backstress_fit.h"
#include "io/materials/deck_conversion.h"
#include "io/number.h"

static const char STRESS_AND_STRAIN[] = "a stress and a plastic strain";

/* ---- The size ---- */

static Status check_strains(const Rows *rows, Error *error)
{
    for (int i = 0; i < rows->count; i++) {
        const double *row = row_at(rows, i), *before = row_at(rows, i > 0 ? i - 1 : 0);
        bool is_first = i == 0 || row[2] != before[2];
        if (is_first && row[1] != 0)
            return REFUSE_LINE(error, row_line(rows, i),
                               "the plastic strains of %s must start at 0 for each temperature, "
                               "but this curve starts at %g. Give the stress and then the plastic "
                               "strain, not the total one, with decimal points.",
                               option_name(rows->option->keyword).text, row[1]);
        if (!is_first && row[1] <= before[1])
            return REFUSE_LINE(error, row_line(rows, i),
                               "the plastic strains of %s must rise, but %.10g follows %.10g. "
                               "Remove one of the rows, or give more digits. A new curve needs its "
                               "temperature as the third number.",
                               option_name(rows->option->keyword).text, row[1], before[1]);
    }
    return STATUS_OK;
}

static Status read_curves(Conversion *conversion, const DeckOption *option, Rows *rows,
                          Error *error)
{
    TRY(rows_read(conversion, option, 2, STRESS_AND_STRAIN, rows, error));
    return check_strains(rows, error);
}

/* Whether two rows are better written with H. Rising ones are only if they go on without end. */
static bool is_linear(const Rows *rows, bool extrapolates)
{
    if (rows->count != 2 || row_temperature(rows, 0) != row_temperature(rows, 1))
        return false;
    double first = *row_at(rows, 0), last = *row_at(rows, 1);
    return last == first || (extrapolates && last > first);
}

static Status convert_size_table(Conversion *conversion, const DeckOption *option, Error *error)
{
    OvoidConstants *constants = &conversion->material->constants;
    Word extrapolation;
    double scale = 1;
    Rows rows;
    TRY(option_choose(option, "EXTRAPOLATION", "CONSTANT LINEAR", &extrapolation, error));
    TRY(option_number_parameter(option, "SCALESTRESS", &scale, error));
    TRY(read_curves(conversion, option, &rows, error));
    for (int i = 0; i < rows.count; i++)
        *row_at(&rows, i) *= scale;
    if (column_is(&rows, 1, 0))
        return column_to_constant(conversion, &rows, 0, OVOID_YIELD_STRESS, 0, error);
    bool extrapolates = strcmp(extrapolation.text, "LINEAR") == 0;
    const double *first = row_at(&rows, 0), *second = row_at(&rows, 1);
    constants->yield_stress = first[0];
    if (is_linear(&rows, extrapolates)) {
        constants->linear_modulus = (second[0] - first[0]) / second[1];
        return STATUS_OK;
    }
    TRY(rows_to_table(conversion, &rows, &constants->yield_table, error));
    constants->yield_table.extrapolates = extrapolates;
    return STATUS_OK;
}

Status convert_cyclic(Conversion *conversion, const DeckOption *cyclic, Error *error)
{
    Parameter parameter;
    if (!option_find_parameter(cyclic->keyword, "PARAMETERS", &parameter))
        return convert_size_table(conversion, cyclic, error);
    Rows rows;
    TRY(rows_read(conversion, cyclic, 3, "the yield stress, Q and b", &rows, error));
    TRY(column_to_constant(conversion, &rows, 0, OVOID_YIELD_STRESS, 0, error));
    if (column_is(&rows, 1, 0) || column_is(&rows, 2, 0))
        return STATUS_OK;
    conversion->material->constants.voce_count = 1;
    TRY(column_to_constant(conversion, &rows, 1, OVOID_VOCE_Q, 0, error));
    return column_to_constant(conversion, &rows, 2, OVOID_VOCE_B, 0, error);
}

static Status convert_johnson_cook(Conversion *conversion, const DeckOption *plastic, Error *error)
{
    OvoidConstants *constants = &conversion->material->constants;
    DataLine line = {0};
    if (plastic->data_count > 0)
        TRY(option_read_line(plastic, 0, &line, error));
    const double *row = line.value;
    if (plastic->data_count != 1 || row[6] != 0 || row[7] != 0)
        return REFUSE_LINE(
            error, plastic->keyword,
            "Johnson-Cook hardening takes one line of A, B, n, m and the melting and "
            "transition temperatures. Give C and its rate under *RATE DEPENDENT, "
            "TYPE=JOHNSON COOK.");
    if (row[1] < 0 || (row[1] > 0 && row[2] <= 0))
        return REFUSE_LINE(error, plastic->data,
                           "Johnson-Cook's B is %g and n is %g. Make both positive, or B zero for "
                           "no hardening.",
                           row[1], row[2]);
    constants->yield_stress = row[0];
    if (row[1] != 0)
        constants->power[constants->power_count++] = (OvoidPowerTerm){.k = row[1], .n = row[2]};
    if (row[4] == 0 && row[5] == 0) /* the usual way to leave temperature out */
        return STATUS_OK;
    if (row[3] <= 0 || row[4] <= row[5])
        return REFUSE_LINE(error, plastic->data,
                           "Johnson-Cook's m is %g, its melting temperature %g and its transition "
                           "temperature %g. Give them in that order, with a positive m and the "
                           "melting above the transition. To leave temperature out, make both 0.",
                           row[3], row[4], row[5]);
    constants->melting = (OvoidMelting){.from = row[5], .at = row[4], .m = row[3]};
    constants->anneals = 1;
    constants->anneal_temperature = row[4];
    return STATUS_OK;
}

/* ---- Backstresses: each form becomes rows of the size, C, gamma, C, gamma, ... ---- */

static Status read_linear_kinematic(Conversion *conversion, const DeckOption *plastic, Rows *rows,
                                    Error *error)
{
    Rows curves;
    TRY(read_curves(conversion, plastic, &curves, error));
    TRY(rows_derive(conversion, &curves, 3, rows, error));
    for (int i = 0, end; i < curves.count; i = end) {
        end = rows_group_end(&curves, i, 2);
        if (end - i > 2)
            return REFUSE_LINE(error, row_line(&curves, i + 2),
                               "HARDENING=KINEMATIC is linear, and takes two points. Keep two, or "
                               "write HARDENING=COMBINED to have backstresses fitted to them all.");
        const double *first = row_at(&curves, i), *last = row_at(&curves, end - 1);
        double *row = rows_add(rows, &curves, i);
        row[0] = first[0];
        row[1] = last == first ? 0 : (last[0] - first[0]) / last[1];
    }
    return STATUS_OK;
}

/* People break the constants of a single temperature into lines as they like. */
static Status read_loose_constants(Conversion *conversion, const DeckOption *plastic, int needed,
                                   Rows *rows, Error *error)
{
    double values[1 + 2 * OVOID_MAX_BACKSTRESSES + NUMBERS_A_LINE] = {0};
    int found = 0;
    bool lines_are_full = true;
    *rows = (Rows){0};
    for (int i = 0; i < plastic->data_count; i++) {
        DataLine line;
        TRY(option_read_line(plastic, i, &line, error));
        if (found + line.count > needed + 1 && i > needed / NUMBERS_A_LINE)
            return STATUS_OK; /* there are several temperatures */
        lines_are_full = found == i * NUMBERS_A_LINE;
        memcpy(values + found, line.value, (size_t)line.count * sizeof *values);
        found += line.count;
    }
    /* The last gamma may be left out, and a temperature may follow it. */
    int slack = lines_are_full ? 1 : 0;
    if (found < needed - slack || found > needed + slack)
        return REFUSE_LINE(error, plastic->keyword,
                           "*PLASTIC has %d number%s, but NUMBER BACKSTRESSES=%d takes %d, at 8 a "
                           "line: the yield stress, then each C and gamma. Correct one or the "
                           "other.",
                           found, found == 1 ? "" : "s", needed / 2, needed);
    if (!lines_are_full)
        conversion_note(
            conversion, plastic->keyword,
            "these short lines are read as one list: the yield stress, then each C and gamma. If "
            "each is for a temperature, correct NUMBER BACKSTRESSES.");
    if (found < needed)
        conversion_note(conversion, plastic->keyword,
                        "*PLASTIC ends with C = %g and no gamma, so that backstress is linear.",
                        values[found - 1]);
    if (found > needed)
        conversion_note(
            conversion, plastic->keyword,
            "taking %g as the temperature of *PLASTIC; the constants hold at every temperature.",
            values[needed]);
    TRY(rows_derive(conversion, &(Rows){.option = plastic, .count = 1}, needed, rows, error));
    memcpy(row_at(rows, rows->count++), values, (size_t)needed * sizeof *values);
    return STATUS_OK;
}

static Status read_constants(Conversion *conversion, const DeckOption *plastic, int count,
                             Rows *rows, Error *error)
{
    TRY(read_loose_constants(conversion, plastic, 1 + 2 * count, rows, error));
    if (rows->count > 0)
        return STATUS_OK;
    char names[80];
    snprintf(names, sizeof names, "the yield stress, then C and gamma for NUMBER BACKSTRESSES=%d",
             count);
    return rows_read(conversion, plastic, 1 + 2 * count, names, rows, error);
}

/* Fits the rows from `first` to `end` of test data, and adds `weight` times the result to `row`. */
static Status fit_test(Conversion *conversion, const Rows *test, int first, int end, int count,
                       double weight, double *row, Error *error)
{
    bool is_stabilized = test->width == 4;
    int points = end - first;
    double *strain = material_allocate(conversion->material, 2 * (size_t)points);
    if (!strain)
        return OUT_OF_MEMORY(error);
    double *backstress = strain + points;
    const double *start = row_at(test, first);
    double size = is_stabilized ? (*start + *row_at(test, end - 1)) / 2 : *start;
    bool size_is_given = !is_stabilized && conversion->has_size;
    OvoidConstants cyclic;
    if (size_is_given)
        ovoid_constants_at(&conversion->material->constants, row_temperature(test, first), &cyclic);
    for (int i = 0; i < points; i++) {
        const double *point = row_at(test, first + i);
        strain[i] = point[1] - start[1];
        backstress[i] =
            point[0] - (size_is_given ? ovoid_constants_size(&cyclic, point[1], NULL) : size);
        if (!(strain[i] >= 0 && isfinite(strain[i]) && isfinite(backstress[i])))
            return REFUSE_LINE(error, row_line(test, first + i),
                               "this point of *PLASTIC lies before the first, or is too large. "
                               "List the points from the reversal on, with rising strain.");
    }
    BackstressFit fit = {.count = count};
    TRY(backstress_fit(&fit, strain, backstress, points, is_stabilized, error));
    NameList terms = {""};
    row[0] += weight * size;
    for (int i = 0; i < fit.count; i++) {
        row[1 + 2 * i] += weight * fit.term[i].c;
        row[2 + 2 * i] += weight * fit.term[i].gamma;
        name_list_add(&terms, "{C: %.5g, gamma: %.4g}", fit.term[i].c, fit.term[i].gamma);
    }
    const DeckLine *line = row_line(test, first);
    conversion_note(
        conversion, line,
        "fitted %s to %d point%s of a %s cycle. The stress is off by %.3g (root mean square) "
        "and by %.3g at most; Abaqus's own fit may differ.%s",
        fit.count > 0 ? terms.text : "no backstress", points, points == 1 ? "" : "s",
        is_stabilized ? "stabilized" : "half", fit.mean_error, fit.largest_error,
        points == 2 || fit.count == 0 ? " In CalculiX, HARDENING=COMBINED means something else."
                                      : "");
    return STATUS_OK;
}

/* Stabilized cycles have a strain range before the temperature. The fits to several are averaged.
 */
static Status fit_tests(Conversion *conversion, const DeckOption *plastic, bool is_stabilized,
                        int count, Rows *rows, Error *error)
{
    Rows tests;
    if (is_stabilized)
        TRY(rows_read(conversion, plastic, 3, "a stress, a plastic strain and the strain range",
                      &tests, error));
    else
        TRY(read_curves(conversion, plastic, &tests, error));
    TRY(rows_derive(conversion, &tests, 1 + 2 * count, rows, error));
    for (int first = 0, end; first < tests.count; first = end) {
        end = rows_group_end(&tests, first, tests.width - 1);
        int ranges = 0;
        for (int i = first; i < end; i = rows_group_end(&tests, i, 2))
            ranges++;
        double *row = rows_add(rows, &tests, first);
        for (int i = first; i < end; i = rows_group_end(&tests, i, 2))
            TRY(fit_test(conversion, &tests, i, rows_group_end(&tests, i, 2), count, 1.0 / ranges,
                         row, error));
    }
    return STATUS_OK;
}

/* Tells of the first temperature at which *CYCLIC HARDENING starts from another size. */
static void note_overruled_size(const Conversion *conversion, const Rows *rows)
{
    const DeckLine *line = conversion->option[OPTION_CYCLIC].data;
    for (int i = 0; i < rows->count; i++) {
        OvoidConstants cyclic;
        ovoid_constants_at(&conversion->material->constants, row_temperature(rows, i), &cyclic);
        double size = ovoid_constants_size(&cyclic, 0, NULL), own = *row_at(rows, i);
        if (fabs(size - own) <= 1e-6 * size)
            continue;
        char place[64] = "";
        if (rows->count > 1)
            snprintf(place, sizeof place, " at the temperature %s",
                     number_exact(row_temperature(rows, i)).text);
        conversion_note(
            conversion, line,
            "*CYCLIC HARDENING starts from %.6g, which overrules the %.6g of *PLASTIC%s.", size,
            own, place);
        return;
    }
}

/* A term without a modulus does nothing. */
static Status set_backstresses(Conversion *conversion, const Rows *rows, Error *error)
{
    for (int column = 1; column + 2 < rows->width; column += 2) {
        if (column_is(rows, column, 0))
            continue;
        int term = conversion->material->constants.backstress_count++;
        TRY(column_to_constant(conversion, rows, column, OVOID_BACKSTRESS_C, term, error));
        TRY(column_to_constant(conversion, rows, column + 1, OVOID_BACKSTRESS_GAMMA, term, error));
    }
    if (!conversion->has_size)
        return column_to_constant(conversion, rows, 0, OVOID_YIELD_STRESS, 0, error);
    note_overruled_size(conversion, rows);
    return STATUS_OK;
}

static Status convert_combined(Conversion *conversion, const DeckOption *plastic, Error *error)
{
    Word type;
    int count = 1;
    Rows rows;
    TRY(option_choose(plastic, "DATA TYPE", "HALFCYCLE PARAMETERS STABILIZED", &type, error));
    bool is_fitted = strcmp(type.text, "PARAMETERS") != 0;
    TRY(option_count_parameter(plastic, "NUMBER BACKSTRESSES",
                               is_fitted ? MAX_FITTED_BACKSTRESSES : OVOID_MAX_BACKSTRESSES, &count,
                               error));
    if (is_fitted)
        TRY(fit_tests(conversion, plastic, strcmp(type.text, "STABILIZED") == 0, count, &rows,
                      error));
    else
        TRY(read_constants(conversion, plastic, count, &rows, error));
    return set_backstresses(conversion, &rows, error);
}

/* Refuses a parameter that this kind of hardening would ignore. */
static Status check_unused(const DeckOption *plastic, const char *name, const char *kind,
                           Error *error)
{
    Parameter parameter;
    if (!option_find_parameter(plastic->keyword, name, &parameter))
        return STATUS_OK;
    return REFUSE_LINE(error, plastic->keyword,
                       "*PLASTIC has %s, which only HARDENING=%s takes. Check which is meant.",
                       name, kind);
}

Status convert_plastic(Conversion *conversion, const DeckOption *plastic, Error *error)
{
    Parameter given;
    if (option_find_parameter(plastic->keyword, "HARDENING", &given) &&
        *word_complete(given.value.text, "MULTILINEARKINEMATIC").text)
        return REFUSE_LINE(error, plastic->keyword,
                           "*PLASTIC, HARDENING=MULTILINEAR KINEMATIC cannot be converted. With "
                           "HARDENING=COMBINED, NUMBER BACKSTRESSES=3 backstresses are fitted to "
                           "the same table, and the hardening stays kinematic.");
    Word kind;
    TRY(option_choose(plastic, "HARDENING", "ISOTROPIC KINEMATIC COMBINED JOHNSONCOOK", &kind,
                      error));
    if (strcmp(kind.text, "ISOTROPIC") != 0)
        TRY(check_unused(plastic, "SCALESTRESS", "ISOTROPIC", error));
    if (strcmp(kind.text, "COMBINED") == 0)
        return convert_combined(conversion, plastic, error);
    TRY(check_unused(plastic, "DATA TYPE", "COMBINED", error));
    TRY(check_unused(plastic, "NUMBER BACKSTRESSES", "COMBINED", error));
    const DeckLine *cyclic = conversion->option[OPTION_CYCLIC].keyword;
    if (cyclic)
        return REFUSE_LINE(error, cyclic,
                           "*CYCLIC HARDENING belongs to *PLASTIC, HARDENING=COMBINED, which this "
                           "material does not have. Check which is meant.");
    if (strcmp(kind.text, "JOHNSONCOOK") == 0)
        return convert_johnson_cook(conversion, plastic, error);
    if (strcmp(kind.text, "ISOTROPIC") == 0)
        return convert_size_table(conversion, plastic, error);
    Rows rows;
    TRY(read_linear_kinematic(conversion, plastic, &rows, error));
    return set_backstresses(conversion, &rows, error);
}
