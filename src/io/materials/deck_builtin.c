/* Abaqus's own options, but for those of hardening. */
#include <math.h>
#include <string.h>

#include "io/materials/deck_conversion.h"
#include "io/materials/sections.h"

/* Sheet is often written with E1, E2, E3, nu12, nu13, nu23, G12, G13 and G23, all isotropic. */
static Status read_engineering_constants(Conversion *conversion, const DeckOption *elastic,
                                         Rows *rows, Error *error)
{
    const double rounding = 1e-3; /* of a G that was typed in */
    Rows all;
    TRY(rows_read(conversion, elastic, 9, "three of each of E, nu and G", &all, error));
    TRY(rows_derive(conversion, &all, 2, rows, error));
    for (int i = 0; i < all.count; i++) {
        const double *given = row_at(&all, i);
        double shear = ovoid_elasticity(given[0], given[3]).shear;
        for (int j = 0; j < 3; j++)
            if (given[j] != given[0] || given[3 + j] != given[3] ||
                !(fabs(given[6 + j] - shear) <= rounding * shear))
                return REFUSE_LINE(error, row_line(&all, i),
                                   "*ELASTIC is not isotropic, and Ovoid's elasticity is. Give one "
                                   "E and one nu, if the job can do with those.");
        double *row = rows_add(rows, &all, i);
        row[0] = given[0];
        row[1] = given[3];
    }
    return STATUS_OK;
}

static Status refuse_elastic_type(const DeckOption *elastic, Error *error)
{
    Parameter type;
    option_find_parameter(elastic->keyword, "TYPE", &type);
    return REFUSE_LINE(error, elastic->keyword,
                       "*ELASTIC, TYPE=%.*s cannot be converted: Ovoid's elasticity is isotropic. "
                       "Give one E and one nu, if the job can do with those.",
                       type.written_length < 40 ? type.written_length : 40, type.written);
}

Status convert_elastic(Conversion *conversion, const DeckOption *elastic, Error *error)
{
    Word type;
    Rows rows;
    if (option_choose(elastic, "TYPE", "ISOTROPIC ENGINEERINGCONSTANTS", &type, error) != STATUS_OK)
        return refuse_elastic_type(elastic, error);
    if (strcmp(type.text, "ISOTROPIC") != 0) {
        TRY(read_engineering_constants(conversion, elastic, &rows, error));
    } else {
        TRY(rows_read(conversion, elastic, 2, "E and nu", &rows, error));
        DataLine first;
        TRY(option_read_line(elastic, 0, &first, error));
        if (rows.count == 1 && first.value[1] == 0 && first.value[2] != 0)
            return REFUSE_LINE(error, elastic->data,
                               "*ELASTIC reads as nu = 0 at the temperature %g, which looks like a "
                               "decimal comma. Use a point, or drop the temperature.",
                               first.value[2]);
        if (first.count == 1)
            conversion_note(conversion, elastic->data, "*ELASTIC has no nu, so it is 0.");
    }
    TRY(column_to_constant(conversion, &rows, 0, OVOID_YOUNG, 0, error));
    return column_to_constant(conversion, &rows, 1, OVOID_POISSON, 0, error);
}

/* The columns are the constants of a block, in their order. */
static Status rows_to_block(Conversion *conversion, const Rows *rows, OvoidTag tag, Error *error)
{
    ovoid_constants_set_terms(&conversion->material->constants, tag, 1);
    for (int i = 0; i < ovoid_block_info(tag)->width; i++)
        TRY(column_to_constant(conversion, rows, i, constant_of_block(tag, i), 0, error));
    return STATUS_OK;
}

static Status convert_yield_ratio(Conversion *conversion, const DeckOption *option, Error *error)
{
    OvoidRate *rate = &conversion->material->constants.rate;
    Rows given, rows;
    TRY(rows_read(conversion, option, 2, "a ratio and a rate", &given, error));
    if (column_is(&given, 0, 1))
        return STATUS_OK;
    /* Below its first rate a table is constant, so a start at (1, r) implies one at (1, 0). */
    Rows twice = given;
    twice.count *= 2;
    TRY(rows_derive(conversion, &twice, 2, &rows, error));
    for (int i = 0; i < given.count; i++) {
        const double *row = row_at(&given, i);
        bool is_first = i == 0 || row[2] != row_temperature(&given, i - 1);
        if (is_first && row[0] == 1 && row[1] > 0)
            *rows_add(&rows, &given, i) = 1;
        memcpy(rows_add(&rows, &given, i), row, 2 * sizeof *row);
    }
    rate->law = OVOID_RATE_RATIO;
    return rows_to_table(conversion, &rows, &rate->ratio, error);
}

Status convert_rate(Conversion *conversion, const DeckOption *rate, Error *error)
{
    Word type;
    Rows rows;
    TRY(option_choose(rate, "TYPE", "POWERLAW JOHNSONCOOK YIELDRATIO", &type, error));
    if (strcmp(type.text, "YIELDRATIO") == 0)
        return convert_yield_ratio(conversion, rate, error);
    if (strcmp(type.text, "POWERLAW") == 0) {
        TRY(rows_read(conversion, rate, 2, "D and n", &rows, error));
        return rows_to_block(conversion, &rows, OVOID_TAG_RATE_POWER, error);
    }
    TRY(rows_read(conversion, rate, 2, "C and the reference rate", &rows, error));
    if (column_is(&rows, 0, 0))
        return STATUS_OK;
    return rows_to_block(conversion, &rows, OVOID_TAG_RATE_JOHNSON_COOK, error);
}

Status convert_potential(Conversion *conversion, const DeckOption *potential, Error *error)
{
    Word type;
    Rows rows;
    TRY(option_choose(potential, "TYPE", "HILL", &type, error));
    TRY(rows_read(conversion, potential, 6, "six ratios", &rows, error));
    bool is_isotropic = true;
    for (int i = 0; i < 6; i++) {
        is_isotropic &= column_is(&rows, i, 1);
        if (column_is(&rows, i, 0))
            return REFUSE_LINE(error, potential->data,
                               "ratio %d of *POTENTIAL is 0 or missing. Give R11, R22, R33, R12, "
                               "R13 and R23, with 1 for any that does not matter.",
                               i + 1);
    }
    return is_isotropic ? STATUS_OK : rows_to_block(conversion, &rows, OVOID_TAG_ANISOTROPY, error);
}

Status convert_anneal(Conversion *conversion, const DeckOption *anneal, Error *error)
{
    Rows rows;
    TRY(rows_read(conversion, anneal, 1, "the temperature", &rows, error));
    const OvoidConstants *constants = &conversion->material->constants;
    if (constants->anneals && constants->anneal_temperature < *row_at(&rows, 0))
        return STATUS_OK; /* it melts before */
    return rows_to_block(conversion, &rows, OVOID_TAG_ANNEAL, error);
}

Status convert_heat(Conversion *conversion, const DeckOption *heat, Error *error)
{
    const double abaqus_default = 0.9;
    DataLine first = {0};
    if (heat->data_count > 0)
        TRY(option_read_line(heat, 0, &first, error));
    if (first.count == 0) {
        conversion->material->constants.heat_fraction = abaqus_default;
        return STATUS_OK;
    }
    Rows rows;
    TRY(rows_read(conversion, heat, 1, "the fraction", &rows, error));
    return rows_to_block(conversion, &rows, OVOID_TAG_HEAT_FRACTION, error);
}

Status convert_adiabatic_density(Conversion *conversion, const DeckOption *density, Error *error)
{
    Rows rows;
    TRY(rows_read(conversion, density, 1, "the density", &rows, error));
    return column_to_constant(conversion, &rows, 0, OVOID_DENSITY, 0, error);
}

Status convert_specific_heat(Conversion *conversion, const DeckOption *heat, Error *error)
{
    Rows rows;
    TRY(rows_read(conversion, heat, 1, "the specific heat", &rows, error));
    return column_to_constant(conversion, &rows, 0, OVOID_SPECIFIC_HEAT, 0, error);
}
