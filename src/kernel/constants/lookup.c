#include "kernel/constants/lookup.h"

#define NEAR_ROWS 8

OVOID_INLINE int row_is_in_range(const double *row, int width)
{
    const double least = SMALLEST_CONSTANT, most = LARGEST_CONSTANT; /* whose bits rise too */
    return bits_of(row + COLUMN_VALUE) - bits_of(&least) <= bits_of(&most) - bits_of(&least) &&
           all_moderate(row + COLUMN_ARGUMENT, 1) && (width == 2 || all_moderate(row + 2, 1));
}

OVOID_API int ovoid_row_is_sound(const double *before, const double *row, int width)
{
    if (!row_is_in_range(row, width) || (before && !all_moderate(before, width)))
        return 0;
    if (!before)
        return row[COLUMN_ARGUMENT] == 0;
    if (width == 3 && row[COLUMN_TEMPERATURE] != before[COLUMN_TEMPERATURE])
        return row[COLUMN_ARGUMENT] == 0 &&
               row[COLUMN_TEMPERATURE] - before[COLUMN_TEMPERATURE] >= SMALLEST_CONSTANT;
    return row[COLUMN_ARGUMENT] - before[COLUMN_ARGUMENT] >= SMALLEST_CONSTANT;
}

OVOID_API void ovoid_lookup_blend(Lookup *lookup, const OvoidTable *table, double temperature)
{
    const double *column = table->rows + COLUMN_TEMPERATURE;
    int split = count_up_to(column, 3, table->count, rank_of(&temperature));
    int first = split, end = split;
    if (split > 0)
        first = count_up_to(column, 3, split - 1, rank_of(column + 3 * (split - 1)) - 1);
    if (split < table->count)
        end += 1 + count_up_to(column + 3 * (split + 1), 3, table->count - split - 1,
                               rank_of(column + 3 * split));
    lookup->blends = first < split && split < end;
    segment_begin(&lookup->segment[0], table->rows + 3 * first,
                  (lookup->blends ? split : end) - first);
    if (!lookup->blends)
        return;
    const double *above = table->rows + 3 * split, *below = above - 3;
    segment_begin(&lookup->segment[1], above, end - split);
    if (!ovoid_row_is_sound(below, above, 3) ||
        below[COLUMN_TEMPERATURE] == above[COLUMN_TEMPERATURE]) {
        lookup->damaged = 1;
        lookup->blends = 0;
        return;
    }
    lookup->low_temperature = below[COLUMN_TEMPERATURE];
    lookup->high_temperature = above[COLUMN_TEMPERATURE];
    lookup->dshare_dt = 1 / (above[COLUMN_TEMPERATURE] - below[COLUMN_TEMPERATURE]);
    lookup->share = (temperature - below[COLUMN_TEMPERATURE]) * lookup->dshare_dt;
}

/* The first row whose argument lies above x, or `count`. An argument is never negative, so its bits
 * rise with it. A step seldom leaves the last row that was found by more than a few, and otherwise
 * the search halves the table. */
OVOID_INLINE int find_row_above(const Segment *segment, size_t width, double x)
{
    const double *first = segment->rows + COLUMN_ARGUMENT;
    int64_t x_bits = (int64_t)(bits_of(&x) & INT64_MAX);
    size_t count = (size_t)segment->count, below = 0,
           nearby = (size_t)segment->next - NEAR_ROWS / 2;
    if (segment->next > NEAR_ROWS / 2 && nearby + NEAR_ROWS < count &&
        (int64_t)bits_of(first + width * nearby) <= x_bits &&
        (int64_t)bits_of(first + width * (nearby + NEAR_ROWS)) > x_bits) {
        below = nearby;
        count = NEAR_ROWS;
    }
    for (size_t half; (half = count / 2) != 0; count -= half)
        below = (int64_t)bits_of(first + width * (below + half)) <= x_bits ? below + half : below;
    return (int)below + ((int64_t)bits_of(first + width * below) <= x_bits);
}

OVOID_API void ovoid_lookup_seek(Lookup *lookup, Segment *segment, double x)
{
    int width = lookup->width, count = segment->count;
    int next = width == 2 ? find_row_above(segment, 2, x) : find_row_above(segment, 3, x);
    int is_past = next == count, extrapolates = lookup->extrapolates && count > 1;
    if (extrapolates && is_past)
        next--;
    const double *row = segment->rows + width * (next > 0 ? next - 1 : 0), *after = row + width;
    segment->next = next;
    segment->low = segment->slope = 0;
    segment->high = NO_KINK;
    segment->value = 1;
    if (OVOID_RARELY(next == 0 || !row_is_in_range(row, width) || row[COLUMN_ARGUMENT] < 0 ||
                     (next < count &&
                      (!row_is_in_range(after, width) ||
                       after[COLUMN_ARGUMENT] - row[COLUMN_ARGUMENT] < SMALLEST_CONSTANT)))) {
        lookup->damaged = 1;
        return;
    }
    segment->low = row[COLUMN_ARGUMENT];
    segment->value = row[COLUMN_VALUE];
    if (next == count)
        return;
    segment->slope =
        (after[COLUMN_VALUE] - segment->value) / (after[COLUMN_ARGUMENT] - segment->low);
    if (!extrapolates || next < count - 1)
        segment->high = after[COLUMN_ARGUMENT];
}
