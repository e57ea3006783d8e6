#include "io/materials/deck_convert.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "io/decks/deck_carried.h"
#include "io/decks/deck_keywords.h"
#include "io/materials/deck_conversion.h"

static Converter convert_density;

static const struct {
    const char *keyword, *parameters; /* parameters of NULL allow any */
    Converter *convert;
} known[OPTION_COUNT] = {
    [OPTION_ELASTIC] = {"ELASTIC", "TYPE MODULI", convert_elastic},
    [OPTION_CYCLIC] = {"CYCLICHARDENING", "PARAMETERS EXTRAPOLATION RATE", convert_cyclic},
    [OPTION_PLASTIC] = {"PLASTIC",
                        "HARDENING DATATYPE NUMBERBACKSTRESSES EXTRAPOLATION SCALESTRESS RATE",
                        convert_plastic},
    [OPTION_RATE] = {"RATEDEPENDENT", "TYPE", convert_rate},
    [OPTION_POTENTIAL] = {"POTENTIAL", "TYPE", convert_potential},
    [OPTION_ANNEAL] = {"ANNEALTEMPERATURE", "", convert_anneal},
    [OPTION_USER] = {"USERMATERIAL", "CONSTANTS UNSYMM TYPE HYBRIDFORMULATION", convert_card},
    [OPTION_HEAT] = {"INELASTICHEATFRACTION", "", convert_heat},
    [OPTION_DEPVAR] = {"DEPVAR", NULL, NULL},
    [OPTION_DENSITY] = {"DENSITY", NULL, convert_density}};

typedef struct {
    Conversion conversion;
    const DeckParameters *parameters;
    const DeckLine *written;
    DeckLine *lines; /* a copy, which owns the texts that have had a <name> replaced */
    int count;
    bool is_spoilt[OPTION_COUNT]; /* an obstacle leaves its data without a sure meaning */
    bool has_other_rates, has_other_plastic; /* which were refused */
    Buffer carried;
    Obstacles obstacles;
} Job;

DeckMaterialKind deck_material_kind(const DeckLine *lines, int count)
{
    DeckMaterialKind kind = DECK_MATERIAL_OTHER;
    for (int i = 1; i < count; i++) {
        Word keyword = keyword_in_full(&lines[i]);
        if (strcmp(keyword.text, known[OPTION_USER].keyword) == 0)
            return i + 1 < count && strtod(lines[i + 1].text, NULL) == OVOID_PROPS_MARKER
                       ? DECK_MATERIAL_OVOID
                       : DECK_MATERIAL_FOREIGN;
        if (strcmp(keyword.text, known[OPTION_PLASTIC].keyword) == 0)
            kind = DECK_MATERIAL_PLASTIC;
    }
    return kind;
}

Status deck_material_name(const DeckLine *line, const DeckParameters *parameters,
                          char name[MATERIAL_NAME_SIZE], Error *error)
{
    Buffer buffer = {0};
    DeckLine expanded = *line;
    if (deck_parameters_expand(parameters, line, &buffer, error) == STATUS_OK)
        expanded.text = buffer.data;
    Parameter parameter;
    *name = '\0';
    if (option_find_parameter(&expanded, "NAME", &parameter) && *parameter.value.text)
        snprintf(name, MATERIAL_NAME_SIZE, "%.*s", parameter.written_length, parameter.written);
    buffer_free(&buffer);
    return *name ? STATUS_OK
                 : REFUSE_LINE(error, line, "*MATERIAL has no name. Add NAME=STEEL, say.");
}

/* ---- Sorting the options ---- */

/* Replaces each <name> that has a value, and returns the first refusal. */
static Status expand(Job *job, int first, int end, Error *error)
{
    Status first_status = STATUS_OK;
    for (DeckLine *line = job->lines + first; line < job->lines + end; line++) {
        if (!strchr(line->text, '<'))
            continue;
        Buffer expanded = {0};
        Error refusal;
        Status status = deck_parameters_expand(job->parameters, line, &expanded, &refusal);
        if (status == STATUS_OK) {
            line->text = expanded.data;
            continue;
        }
        buffer_free(&expanded);
        if (first_status == STATUS_OK) {
            first_status = status;
            *error = refusal;
        }
    }
    return first_status;
}

static Status carry(Buffer *carried, const DeckOption *option, Error *error)
{
    TRY(deck_carry_text(carried, option->keyword->text, error));
    for (int i = 0; i < option->data_count; i++)
        TRY(deck_carry_text(carried, option->data[i].text, error));
    return STATUS_OK;
}

/* Any density but a plain number is the host's business. */
static bool is_plain_density(const DeckOption *density)
{
    const char *cursor = density->keyword->text;
    Parameter parameter;
    return density->data_count <= 1 && !deck_next_parameter(&cursor, &parameter) &&
           (density->data_count == 0 || !strchr(density->data->text, '<'));
}

static Status convert_density(Conversion *conversion, const DeckOption *density, Error *error)
{
    if (!is_plain_density(density))
        return STATUS_OK;
    Rows rows;
    TRY(rows_read(conversion, density, 1, "the density", &rows, error));
    conversion->material->density = *row_at(&rows, 0);
    if (conversion->material->density <= 0)
        return REFUSE_LINE(error, density->data, "*DENSITY is %g. Make it positive, or remove it.",
                           conversion->material->density);
    return STATUS_OK;
}

static Status refuse_keyword(const DeckLine *line, Word keyword, Error *error)
{
    Parameter input;
    if (strcmp(keyword.text, "INCLUDE") == 0 && deck_find_parameter(line, "INPUT", &input))
        return REFUSE_LINE(error, line,
                           "*INCLUDE names '%.*s', which is missing or encrypted, and may hold "
                           "more of this material. Supply it, or give a file with just the "
                           "material.",
                           input.written_length < 300 ? input.written_length : 300, input.written);
    if (keyword_role(keyword.text) == KEYWORD_REFUSED)
        return REFUSE_LINE(error, line,
                           "%s cannot be converted: Ovoid has no such behaviour." DECK_REMOVAL_CURE,
                           option_name(line).text);
    return REFUSE_LINE(error, line,
                       "%s is not known, and might change the stress. If it is mistyped, correct "
                       "it. If it is no part of the material, give a file with just the material.",
                       option_name(line).text);
}

/* Tables at several rates are one obstacle, however many they are. */
static Status check_is_static(Job *job, const DeckOption *option, bool *is_static, Error *error)
{
    double rate = 0;
    TRY(option_number_parameter(option, "RATE", &rate, error));
    *is_static = rate == 0;
    if (*is_static || job->has_other_rates)
        return STATUS_OK;
    job->has_other_rates = true;
    return REFUSE_LINE(error, option->keyword,
                       "%s, RATE=%g cannot be converted: Ovoid has one curve for all rates. Keep "
                       "the static one, and scale it with *RATE DEPENDENT, TYPE=YIELD RATIO.",
                       option_name(option->keyword).text, rate);
}

static Status sort_option(Job *job, int first, int end, Error *error)
{
    DeckOption option = {&job->lines[first], &job->lines[first + 1], end - first - 1};
    Word keyword = keyword_in_full(option.keyword);
    Status expansion = expand(job, first, end, error);
    if (keyword_role(keyword.text) == KEYWORD_CARRIED)
        return carry(&job->carried, &option, error);
    int kind = 0;
    while (kind < OPTION_COUNT && strcmp(keyword.text, known[kind].keyword) != 0)
        kind++;
    if (kind == OPTION_COUNT)
        return refuse_keyword(option.keyword, keyword, error);

    DeckOption *slot = &job->conversion.option[kind];
    if (expansion == STATUS_OK && (kind == OPTION_PLASTIC || kind == OPTION_CYCLIC)) {
        bool is_static = false;
        TRY(check_is_static(job, &option, &is_static, error));
        if (!is_static)
            return STATUS_OK;
    }
    Parameter hardening;
    if ((kind == OPTION_PLASTIC && option_find_parameter(option.keyword, "HARDENING", &hardening) &&
         strcmp(hardening.value.text, "USER") == 0) ||
        (kind == OPTION_CYCLIC && deck_find_parameter(option.keyword, "USER", &hardening))) {
        job->has_other_plastic = true;
        return REFUSE_LINE(error, option.keyword,
                           "%s, %sUSER cannot be converted: the hardening is in a subroutine. Give "
                           "its curve as a table, or the material as a file with --with.",
                           option_name(option.keyword).text,
                           kind == OPTION_PLASTIC ? "HARDENING=" : "");
    }
    if (slot->keyword)
        return REFUSE_LINE(error, option.keyword,
                           "%s is repeated; it is also on line %ld. Several cannot be converted, "
                           "so keep one.",
                           option_name(option.keyword).text, slot->keyword->line);
    *slot = option;
    if (!known[kind].parameters)
        return STATUS_OK;
    job->is_spoilt[kind] = !obstacles_pass(&job->obstacles, expansion, error) ||
                           !option_check_parameters(slot, known[kind].parameters, &job->obstacles);
    return STATUS_OK;
}

static void sort_options(Job *job, Error *error)
{
    int first = 1;
    while (first < job->count && *job->written[first].text != '*')
        first++;
    if (first > 1)
        obstacles_pass(&job->obstacles,
                       REFUSE_LINE(error, &job->written[1],
                                   "'%s' follows *MATERIAL, which takes no data. Start a keyword "
                                   "with * and a comment with **.",
                                   excerpt(job->written[1].text).text),
                       error);
    for (int end = first + 1; first < job->count; first = end++) {
        while (end < job->count && *job->written[end].text != '*')
            end++;
        obstacles_pass(&job->obstacles, sort_option(job, first, end, error), error);
    }
}

Status deck_check_state_variables(const DeckLine *lines, int count, Error *error)
{
    const DeckLine *depvar = NULL, *routine = NULL;
    for (const DeckLine *line = lines + 1; line < lines + count; line++) {
        Word keyword = keyword_in_full(line);
        Parameter user;
        if (strcmp(keyword.text, known[OPTION_DEPVAR].keyword) == 0)
            depvar = line;
        else if (strcmp(keyword.text, "HEATGENERATION") == 0 ||
                 (strcmp(keyword.text, "EXPANSION") == 0 &&
                  deck_find_parameter(line, "USER", &user)))
            routine = line;
    }
    if (!depvar || !routine || deck_material_kind(lines, count) == DECK_MATERIAL_OVOID)
        return STATUS_OK;
    return REFUSE_LINE(error, depvar,
                       "the subroutine of %s may keep values in these state variables, "
                       "which Ovoid needs. If it does not, remove *DEPVAR.",
                       option_name(routine).text);
}

static Status check_state_variables(Job *job, Error *error)
{
    const DeckOption *option = job->conversion.option, *depvar = &option[OPTION_DEPVAR];
    if (!option[OPTION_USER].keyword)
        return deck_check_state_variables(job->lines, job->count, error);
    if (depvar->keyword)
        option_check_parameters(depvar, "", &job->obstacles);
    return STATUS_OK;
}

static Status check_is_whole(Job *job, Error *error)
{
    const DeckOption *option = job->conversion.option;
    for (int kind = 0; option[OPTION_USER].keyword && kind < OPTION_USER; kind++)
        if (option[kind].keyword) {
            job->is_spoilt[OPTION_USER] = true;
            return REFUSE_LINE(error, option[kind].keyword,
                               "%s stands beside *USER MATERIAL. Keep one of the two.",
                               option_name(option[kind].keyword).text);
        }
    bool has_plastic =
        option[OPTION_PLASTIC].keyword || job->has_other_rates || job->has_other_plastic;
    if (option[OPTION_USER].keyword || (option[OPTION_ELASTIC].keyword && has_plastic))
        return STATUS_OK;
    return REFUSE_LINE(error, job->written,
                       "material %s has no %s. It needs *ELASTIC and *PLASTIC, or Ovoid's *USER "
                       "MATERIAL.",
                       excerpt(job->conversion.material->name).text,
                       option[OPTION_ELASTIC].keyword ? "*PLASTIC" : "*ELASTIC");
}

/* ---- Converting them ---- */

void conversion_note(const Conversion *conversion, const DeckLine *line, const char *format, ...)
{
    Error text, ignored;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text.message, sizeof text.message, format, arguments);
    va_end(arguments);
    error_write(&text, line->file, line->line, "%s\n", text.message);
    if (buffer_append_text(conversion->notes, text.message, &ignored) != STATUS_OK)
        fputs(text.message, stderr);
}

static Status convert_option(Conversion *conversion, OptionKind kind, Error *error)
{
    const DeckOption *option = &conversion->option[kind];
    conversion->table = (Rows){0};
    TRY(known[kind].convert(conversion, option, error));
    double least_yield = 0;
    TRY(material_lift_zeros(conversion->material, &least_yield, error));
    if (least_yield > 0)
        conversion_note(conversion, option->keyword, "a yield stress of 0 is taken as %g.",
                        least_yield);
    OvoidFault fault = {0};
    if (ovoid_constants_check(&conversion->material->constants, &fault) == OVOID_OK)
        return STATUS_OK;
    bool is_of_row =
        (fault.field == OVOID_FIELD_YIELD_TABLE || fault.field == OVOID_FIELD_RATE_TABLE) &&
        fault.index >= 0 && fault.index < conversion->table.count;
    const DeckLine *line = is_of_row                ? row_line(&conversion->table, fault.index)
                           : option->data_count > 0 ? option->data
                                                    : option->keyword;
    return REFUSE_LINE(error, line, "%s: %s", option_name(option->keyword).text, fault.message);
}

/* The constants are valid before each option, so a fault is that option's. One that has a fault is
 * taken back, and the others are still tried. */
static void convert_options(Job *job, Error *error)
{
    Conversion *conversion = &job->conversion;
    OvoidConstants *constants = &conversion->material->constants;
    *constants = (OvoidConstants){.young = 1e15, .yield_stress = 1};
    for (int kind = 0; kind < OPTION_COUNT; kind++) {
        if (!conversion->option[kind].keyword || job->is_spoilt[kind] || !known[kind].convert)
            continue;
        OvoidConstants before = *constants;
        if (!obstacles_pass(&job->obstacles, convert_option(conversion, (OptionKind)kind, error),
                            error))
            *constants = before;
        else if (kind == OPTION_CYCLIC)
            conversion->has_size = true;
    }
}

/* Whether a table rises anywhere between two rates above 0. */
static bool logarithm_matters(const OvoidTable *table)
{
    int width = table->has_temperature ? 3 : 2;
    for (int i = 1; i < table->count; i++) {
        const double *row = table->rows + width * i, *before = row - width;
        if (before[1] > 0 && row[1] > 0 && row[0] != before[0])
            return true;
    }
    return false;
}

/* The parameter is Explicit's, and older releases call it REGULARIZATION. So if it is there, the
 * material is for Explicit unless a step says otherwise. */
static void choose_interpolation(const Job *job)
{
    Material *material = job->conversion.material;
    if (job->conversion.option[OPTION_USER].keyword ||
        !logarithm_matters(&material->constants.rate.ratio))
        return;
    Parameter given;
    bool is_given = option_find_parameter(job->written, "STRAINRATEINTERPOLATION", &given) ||
                    option_find_parameter(job->written, "STRAINRATEREGULARIZATION", &given);
    DeckTraits *deck = &material->deck;
    deck->wants_logarithm = !is_given || !starts_with(given.value.text, "LI");
    material->constants.logarithmic_ratio =
        deck->wants_logarithm && (deck->is_explicit || (is_given && !deck->is_standard));
}

static Status convert(Job *job, Error *error)
{
    Material *material = job->conversion.material;
    char name[MATERIAL_NAME_SIZE];
    TRY(deck_material_name(job->written, job->parameters, name, error));
    material_set_name(material, name);
    sort_options(job, error);
    obstacles_pass(&job->obstacles, check_state_variables(job, error), error);
    obstacles_pass(&job->obstacles, check_is_whole(job, error), error);
    convert_options(job, error);
    TRY(obstacles_report(&job->obstacles, error));
    const DeckOption *density = &job->conversion.option[OPTION_DENSITY];
    if (density->keyword && !is_plain_density(density))
        TRY(carry(&job->carried, density, error));
    choose_interpolation(job);
    return material_set_constants(material, &material->constants, error); /* frees the rows */
}

/* Converts the material's one option of this keyword, if it has it. */
static Status convert_one(Job *job, const char *keyword, Converter *converter, Error *error)
{
    for (int first = 1, end; first < job->count; first = end) {
        for (end = first + 1; end < job->count && *job->written[end].text != '*';)
            end++;
        if (strcmp(keyword_in_full(&job->written[first]).text, keyword) != 0)
            continue;
        TRY(expand(job, first, end, error));
        DeckOption option = {&job->lines[first], &job->lines[first + 1], end - first - 1};
        return converter(&job->conversion, &option, error);
    }
    return STATUS_OK;
}

static Status add_heat(Job *job, Error *error)
{
    Material *material = job->conversion.material;
    OvoidConstants *constants = &material->constants;
    if (constants->heat_fraction == 0)
        TRY(convert_one(job, known[OPTION_HEAT].keyword, convert_heat, error));
    if (material->deck.is_adiabatic && constants->heat_fraction > 0 && constants->density == 0) {
        constants->density = material->density;
        if (constants->density == 0)
            TRY(convert_one(job, "DENSITY", convert_adiabatic_density, error));
        TRY(convert_one(job, "SPECIFICHEAT", convert_specific_heat, error));
        if (!(constants->density > 0 && constants->specific_heat > 0))
            return REFUSE_LINE(error, job->written,
                               "an adiabatic step needs a positive %s of this material. Add it.",
                               constants->density > 0 ? "*SPECIFIC HEAT" : "*DENSITY");
    }
    OvoidFault fault = {0};
    if (ovoid_constants_check(constants, &fault) != OVOID_OK)
        return REFUSE_LINE(error, job->written, "%s", fault.message);
    return material_set_constants(material, constants, error);
}

static Status run(Status (*work)(Job *, Error *), Job job, Error *error)
{
    job.lines = malloc((size_t)job.count * sizeof *job.lines);
    if (!job.lines)
        return OUT_OF_MEMORY(error);
    memcpy(job.lines, job.written, (size_t)job.count * sizeof *job.lines);
    Status status = work(&job, error);
    if (job.carried.data)
        job.conversion.material->carried = job.carried.data;
    for (int i = 0; i < job.count; i++)
        if (job.lines[i].text != job.written[i].text)
            free((char *)job.lines[i].text);
    free(job.lines);
    return status;
}

static Job job_of(Material *material, const DeckLine *lines, int count,
                  const DeckParameters *parameters, Buffer *notes)
{
    return (Job){.conversion = {.material = material, .notes = notes},
                 .parameters = parameters,
                 .written = lines,
                 .count = count};
}

Status deck_convert(Material *material, const DeckLine *lines, int count,
                    const DeckParameters *parameters, Buffer *notes, Error *error)
{
    return run(convert, job_of(material, lines, count, parameters, notes), error);
}

Status deck_add_heat(Material *material, const DeckLine *lines, int count,
                     const DeckParameters *parameters, Buffer *notes, Error *error)
{
    return run(add_heat, job_of(material, lines, count, parameters, notes), error);
}
