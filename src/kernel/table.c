#include "table.h"

#define WIDEST_CELL 7.5     /* degrees: the range of small_arcsine */
#define MOST_BANDS 8        /* between two keys; cells that would need more use the closed form */
#define BUCKETS_PER_CELL 2  /* so that a search seldom steps on */
#define FIT_TOLERANCE 1e-12 /* of K, relative: far below what the return map resolves */
#define OUTSIDE 10.0        /* a border that is never near */

/* How the span between two keys is cut. */
typedef struct {
    int bands, cells;
} Division;

static int cells_in_segment(const SegmentWalk *walk)
{
    return (int)ceil((walk->end - walk->start) / WIDEST_CELL);
}

/* K is singular where the lag reaches pi/2. CELL_TERMS suffice if, over a band, the lag changes by
 * a fifth of its distance from there. */
static Division divide_span(const OvoidConstants *constants, int upper)
{
    SegmentWalk walk = ovoid_walk_begin(constants, upper);
    double span = walk.keys[1].alpha - walk.keys[0].alpha, bands = 1;
    Division division = {0, 0};
    while (ovoid_walk_next(&walk)) {
        double change = walk.lag.x_alpha * span;
        double distance = OVOID_PI / 2 - greater(fabs(walk.lag.x), fabs(walk.lag.x + change));
        bands = greater(bands, 5 * fabs(change) / distance);
        division.cells += cells_in_segment(&walk);
    }
    division.bands = (int)ceil(lesser(bands, MOST_BANDS));
    return division;
}

/* Two more than the steps: one for theta = pi, one to keep what follows aligned. */
static int bucket_count(int cells)
{
    return BUCKETS_PER_CELL * cells + 2;
}

OVOID_API size_t ovoid_table_size(const OvoidConstants *constants)
{
    size_t size = 0;
    for (int upper = 0; upper < constants->key_count; upper++) {
        Division division = divide_span(constants, upper);
        size += (size_t)division.bands * (sizeof(Band) + (size_t)division.cells * sizeof(Cell)) +
                (size_t)bucket_count(division.cells) * sizeof(int);
    }
    return size;
}

static void lay_cells(const OvoidConstants *constants, int upper, const Band *band)
{
    SegmentWalk walk = ovoid_walk_begin(constants, upper);
    Cell *cell = band->cells;
    while (ovoid_walk_next(&walk)) {
        Lag lag = lag_along_alpha(walk.lag, band->middle - walk.keys[0].alpha);
        int count = cells_in_segment(&walk);
        for (int i = 0; i < count; i++, cell++) {
            double offset = (walk.end - walk.start) * i / count;
            cell->anchor = angle_of(OVOID_DEGREE * (walk.start + offset));
            cell->lag = lag_along_theta(lag, OVOID_DEGREE * offset);
            cell->low = cell == band->cells ? -OUTSIDE : pseudo_angle(cell->anchor);
            cell->state = CELL_EMPTY;
            if (cell != band->cells)
                cell[-1].high = cell->low;
        }
    }
    Cell *last = cell - 1;
    last->high = OUTSIDE;
    last->anchor.cosine = -1;
    last->anchor.sine = 0;
    last->lag.x = last->lag.x_alpha = 0;
}

static void fill_buckets(const Band *band, int count)
{
    int cell = 0;
    for (int bucket = 0; bucket < count; bucket++) {
        while (band->cells[cell].high * band->bucket_scale < bucket)
            cell++;
        band->buckets[bucket] = cell;
    }
}

OVOID_API Band *ovoid_table_build(const OvoidConstants *constants, void *memory)
{
    Band *first = (Band *)memory, *band = first;
    int band_count = 0;
    for (int upper = 0; upper < constants->key_count; upper++)
        band_count += divide_span(constants, upper).bands;
    void *next = first + band_count;

    double low = 0;
    for (int upper = 0; upper < constants->key_count; upper++) {
        Division division = divide_span(constants, upper);
        double top = constants->key[upper].alpha;
        int *buckets = (int *)next;
        next = buckets + bucket_count(division.cells);
        for (int left = division.bands; left > 0; left--, band++) {
            double high = left == 1 ? top : low + (top - low) / left;
            band->low = low == 0 ? -OUTSIDE : low;
            band->high = high == 1 ? OUTSIDE : high;
            band->middle = 0.5 * (low + high);
            band->scale = 2 / (high - low);
            band->bucket_scale = BUCKETS_PER_CELL * division.cells / 4.0;
            band->buckets = buckets;
            band->cells = (Cell *)next;
            next = band->cells + division.cells;
            lay_cells(constants, upper, band);
            low = high;
        }
        fill_buckets(band - 1, bucket_count(division.cells));
    }
    return first;
}

static double anchor_radius(const OvoidConstants *constants, const Band *band, const Cell *cell,
                            double a)
{
    return shape_by_sum(constants, cell->anchor, band->middle + a / band->scale).radius;
}

/* Interpolates at the Chebyshev points: divided differences, then multiplied out into powers. */
static void interpolate_radius(const OvoidConstants *constants, const Band *band, Cell *cell)
{
    double a[CELL_TERMS], *c = cell->radius;
    for (int i = 0; i < CELL_TERMS; i++) {
        a[i] = cos(OVOID_PI * (i + 0.5) / CELL_TERMS);
        c[i] = anchor_radius(constants, band, cell, a[i]);
    }
    for (int k = 1; k < CELL_TERMS; k++)
        for (int i = CELL_TERMS - 1; i >= k; i--)
            c[i] = (c[i] - c[i - 1]) / (a[i] - a[i - k]);
    for (int k = CELL_TERMS - 2; k >= 0; k--)
        for (int i = k; i < CELL_TERMS - 1; i++)
            c[i] -= a[k] * c[i + 1];
}

/* The error of such a fit peaks at both ends of the band, and again in its middle. */
OVOID_API void ovoid_table_fit_cell(const OvoidConstants *constants, const Band *band, Cell *cell)
{
    interpolate_radius(constants, band, cell);
    cell->state = CELL_FITTED;
    for (int a = -1; a <= 1; a++) {
        double fitted = 0, exact = anchor_radius(constants, band, cell, a);
        for (int i = CELL_TERMS - 1; i >= 0; i--)
            fitted = fitted * a + cell->radius[i];
        if (fabs(fitted - exact) > FIT_TOLERANCE * exact)
            cell->state = CELL_UNFIT;
    }
}
