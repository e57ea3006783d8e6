/* What the files behind deck_convert share. */
#ifndef OVOID_IO_DECK_CONVERSION_H
#define OVOID_IO_DECK_CONVERSION_H

#include "io/decks/deck_option.h"
#include "io/materials/material.h"

/* In the order of their conversion. */
typedef enum {
    OPTION_ELASTIC,
    OPTION_CYCLIC,
    OPTION_PLASTIC,
    OPTION_RATE,
    OPTION_POTENTIAL,
    OPTION_ANNEAL,
    OPTION_USER,
    OPTION_HEAT,
    OPTION_DEPVAR,
    OPTION_DENSITY,
    OPTION_COUNT
} OptionKind;

/* The data of an option. The material owns the numbers. */
typedef struct {
    const DeckOption *option;
    int count;
    int width;     /* the last of a row's numbers is its temperature */
    double *value; /* after each row, the index of its first line */
} Rows;

typedef struct {
    Material *material;
    DeckOption option[OPTION_COUNT];
    bool has_size; /* *CYCLIC HARDENING has given it */
    Rows table;    /* those behind the last table, so that a fault finds its line */
    Buffer *notes;
} Conversion;

void conversion_note(const Conversion *conversion, const DeckLine *line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Each puts what an option says into the material's constants, which the caller checks. */
typedef Status Converter(Conversion *conversion, const DeckOption *option, Error *error);

Converter convert_card; /* deck_card.c */

/* deck_builtin.c */
Converter convert_elastic, convert_rate, convert_potential, convert_anneal;
Converter convert_heat, convert_adiabatic_density, convert_specific_heat;

/* deck_hardening.c */
Converter convert_cyclic, convert_plastic;

/* ---- deck_rows.c ---- */

/* Reads one or more rows of `count` numbers, which `names` lists for messages, and a temperature.
 * A row that repeats the one before it is left out. */
Status rows_read(Conversion *conversion, const DeckOption *option, int count, const char *names,
                 Rows *rows, Error *error);

/* Room for results by temperature, at most one for each row of `source`. */
Status rows_derive(Conversion *conversion, const Rows *source, int count, Rows *rows, Error *error);

/* Adds a row of zeros with the temperature and the line of a row of `source`. */
double *rows_add(Rows *rows, const Rows *source, int index);

double *row_at(const Rows *rows, int index);
double row_temperature(const Rows *rows, int index);
const DeckLine *row_line(const Rows *rows, int index);

/* The first row after `index` in which a column, from `column` to the temperature, changes. */
int rows_group_end(const Rows *rows, int index, int column);

bool column_is(const Rows *rows, int column, double value);

/* A column gives a constant: against temperature, unless it is the same in all rows. */
Status column_to_constant(Conversion *conversion, const Rows *rows, int column,
                          OvoidConstant constant, int term, Error *error);

/* For rows of a value and its argument. */
Status rows_to_table(Conversion *conversion, const Rows *rows, OvoidTable *table, Error *error);

#endif
