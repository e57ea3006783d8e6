/* The units that tables state, and the kinds of quantity that they measure. */
#ifndef OVOID_IO_UNITS_H
#define OVOID_IO_UNITS_H

#include "io/tables/table.h"

enum {
    TITLE_SIZE = 128
};

/* Lower case, without accents and the `dropped` characters, and with symbols spelt out. */
void simplify(char simple[TITLE_SIZE], const char *text, size_t length, const char *dropped);
void simplify_unit(char simple[TITLE_SIZE], const char *text);

typedef struct {
    double factor;    /* to a plain strain, to newtons, to degrees or to seconds; 1 for the rest */
    const char *name; /* the same for all spellings of one unit */
} Unit;

static const Unit percent_unit = {1e-2, "%"};

/* Whether `text`, with or without brackets, is a unit of this quantity. */
bool unit_read(const char *text, Quantity quantity, Unit *unit);

bool is_unit_of(const char *text, Quantity quantity); /* the same, but false for "" */
bool is_known_unit(const char *text);                 /* of anything that a test machine records */
bool looks_like_unit(const char *text);               /* known, or in a unit's brackets */

static inline bool is_strain(Quantity quantity)
{
    return quantity < QUANTITY_STRESS;
}

static inline bool is_stress(Quantity quantity)
{
    return quantity >= QUANTITY_STRESS && quantity < QUANTITY_ANGLE;
}

/* Time, temperature and the cycle, which accompany a test and do not load it. */
static inline bool is_condition(Quantity quantity)
{
    return quantity == QUANTITY_TIME || quantity == QUANTITY_TEMPERATURE ||
           quantity == QUANTITY_CYCLE;
}

static inline bool is_load(Quantity quantity)
{
    return quantity < QUANTITY_ANGLE || quantity == QUANTITY_FORCE ||
           quantity == QUANTITY_EXTENSION;
}

#endif
