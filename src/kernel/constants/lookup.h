/* The value of an OvoidTable at one temperature. A long table is read where the host keeps it, and
 * may have changed since it was checked. So a search only compares bits, which no value can trap,
 * and the rows that it finds are checked again. */
#ifndef OVOID_KERNEL_LOOKUP_H
#define OVOID_KERNEL_LOOKUP_H

#include "kernel/constants/describe.h"
#include "kernel/math/scalar.h"

#define NO_KINK 1e100

enum {
    COLUMN_VALUE,
    COLUMN_ARGUMENT,
    COLUMN_TEMPERATURE
};

/* The rows of one temperature, and the segment that was last used. */
typedef struct {
    const double *rows;
    int count, next; /* the row that ends the segment */
    double low, high, value, slope;
} Segment;

typedef struct {
    int width, extrapolates, blends, damaged;
    Segment segment[2]; /* of the temperatures below and above */
    double low_temperature, high_temperature;
    double share, dshare_dt; /* of the second */
} Lookup;

typedef struct {
    double value, slope, dvalue_dt;
    double low, high; /* the kinks on either side */
} TableValue;

/* Rises with the value. */
OVOID_INLINE int64_t rank_of(const double *value)
{
    int64_t bits = (int64_t)bits_of(value), size = bits & INT64_MAX;
    return bits < 0 ? -size : size;
}

/* How many of a column's values, which rise, have at most this rank. */
OVOID_INLINE int count_up_to(const double *column, int width, int count, int64_t rank)
{
    int below = 0;
    for (; count > 1; count -= count / 2)
        below += rank_of(column + width * (below + count / 2 - 1)) <= rank ? count / 2 : 0;
    return below + (count > 0 && rank_of(column + width * below) <= rank);
}

OVOID_INLINE void segment_begin(Segment *segment, const double *rows, int count)
{
    segment->rows = rows;
    segment->count = count;
    segment->next = 0;
    segment->low = segment->high = segment->value = segment->slope = 0;
}

OVOID_API void ovoid_lookup_blend(Lookup *lookup, const OvoidTable *table, double temperature);

OVOID_INLINE void lookup_begin(Lookup *lookup, const OvoidTable *table, double temperature)
{
    lookup->width = table_width(table);
    lookup->extrapolates = table->extrapolates;
    lookup->blends = lookup->damaged = 0;
    segment_begin(&lookup->segment[0], table->rows, table->count);
    if (table->has_temperature)
        ovoid_lookup_blend(lookup, table, temperature);
}

/* Begins where another lookup of the table stands, if that serves at this temperature too. */
OVOID_INLINE int lookup_move(Lookup *lookup, const Lookup *other, double temperature)
{
    if (other->width == 3 && !(other->blends && temperature >= other->low_temperature &&
                               temperature < other->high_temperature))
        return 0;
    *lookup = *other;
    if (lookup->blends)
        lookup->share = (temperature - lookup->low_temperature) * lookup->dshare_dt;
    return 1;
}

/* Moves to the segment that holds x >= 0. A damaged one is flagged, and is given harmless values.
 */
OVOID_API void ovoid_lookup_seek(Lookup *lookup, Segment *segment, double x);

OVOID_INLINE TableValue segment_at(Lookup *lookup, Segment *segment, double x)
{
    if (x < segment->low || x >= segment->high)
        ovoid_lookup_seek(lookup, segment, x);
    TableValue at = {segment->value + segment->slope * (x - segment->low), segment->slope, 0,
                     segment->low, segment->high};
    return at;
}

OVOID_INLINE TableValue lookup_at(Lookup *lookup, double x)
{
    TableValue at = segment_at(lookup, &lookup->segment[0], x);
    if (lookup->blends) {
        TableValue above = segment_at(lookup, &lookup->segment[1], x);
        at.dvalue_dt = lookup->dshare_dt * (above.value - at.value);
        at.value += lookup->share * (above.value - at.value);
        at.slope += lookup->share * (above.slope - at.slope);
        at.low = greater(at.low, above.low);
        at.high = lesser(at.high, above.high);
    }
    return at;
}

/* Whether a row can follow the one before it, which is NULL for the first. Both may hold anything.
 */
OVOID_API int ovoid_row_is_sound(const double *before, const double *row, int width);

#endif
