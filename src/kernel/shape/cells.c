#include "kernel/shape/cells.h"

#define WIDEST_CELL 7.5    /* degrees, over which a polynomial of degree 7 holds */
#define BUCKETS_PER_CELL 2 /* so that a search seldom steps on */
#define OUTSIDE 10.0       /* a border that is never near */

/* Radians. Two keys' nodes may differ by a rounding error, and so may theta from the cell between.
 */
#define NARROWEST_FIT 1e-13

/* K is singular where the lag reaches pi/2. A cell's polynomial suffices if the lag changes by
 * these fractions of its distance from there. Past the limits the closed form takes over. */
#define CHANGE_OVER_BAND 0.2
#define CHANGE_OVER_CELL 0.1
#define MOST_BANDS 6  /* between two keys */
#define MOST_CELLS 24 /* in one segment */

/* How the span between two keys is cut. */
typedef struct {
    int bands, cells;
} Division;

typedef struct {
    double along_theta, along_alpha;
} LagChange;

/* Over the walk's segment and between its keys, as fractions of the distance from a right angle. */
static LagChange relative_change(const SegmentWalk *walk)
{
    double span = walk->keys[1].alpha - walk->keys[0].alpha,
           width = OVOID_DEGREE * (walk->end - walk->start);
    LagChange change = {0, 0};
    double largest = 0;
    for (int corner = 0; corner < 4; corner++) {
        Lag lag = lag_along_theta(lag_along_alpha(walk->lag, corner & 1 ? span : 0),
                                  corner & 2 ? width : 0);
        largest = greater(largest, fabs(lag.x));
        change.along_theta = greater(change.along_theta, fabs(lag.slope) * width);
        change.along_alpha = greater(change.along_alpha, fabs(lag.x_alpha) * span);
    }
    change.along_theta /= OVOID_PI / 2 - largest;
    change.along_alpha /= OVOID_PI / 2 - largest;
    return change;
}

static int cells_in_segment(const SegmentWalk *walk)
{
    double cells = lesser(relative_change(walk).along_theta / CHANGE_OVER_CELL, MOST_CELLS);
    return (int)ceil(greater(cells, (walk->end - walk->start) / WIDEST_CELL));
}

static Division divide_span(const OvoidConstants *constants, int upper)
{
    SegmentWalk walk = ovoid_walk_begin(constants, upper);
    double bands = 1;
    Division division = {0, 0};
    while (ovoid_walk_next(&walk)) {
        bands = greater(bands, relative_change(&walk).along_alpha / CHANGE_OVER_BAND);
        division.cells += cells_in_segment(&walk);
    }
    division.bands = (int)ceil(lesser(bands, MOST_BANDS));
    return division;
}

/* One more than the steps, for theta = pi. */
static int bucket_count(int cells)
{
    return BUCKETS_PER_CELL * cells + 1;
}

/* The cells come first, as they need the alignment. Then the bands, then the buckets. */
typedef struct {
    size_t cells, bands, buckets;
} CellCounts;

static CellCounts count_cells(const OvoidConstants *constants)
{
    CellCounts counts = {0, 0, 0};
    for (int upper = 0; upper < constants->key_count; upper++) {
        Division division = divide_span(constants, upper);
        counts.cells += (size_t)division.bands * (size_t)division.cells;
        counts.bands += (size_t)division.bands;
        counts.buckets += (size_t)bucket_count(division.cells);
    }
    return counts;
}

OVOID_API size_t ovoid_cells_size(const OvoidConstants *constants)
{
    CellCounts counts = count_cells(constants);
    return counts.cells * sizeof(Cell) + counts.bands * sizeof(Band) + counts.buckets * sizeof(int);
}

static void lay_cells(const OvoidConstants *constants, int upper, const Band *band)
{
    SegmentWalk walk = ovoid_walk_begin(constants, upper);
    Cell *cell = band->cells;
    while (ovoid_walk_next(&walk)) {
        Lag lag = lag_along_alpha(walk.lag, band->middle - walk.keys[0].alpha);
        int count = cells_in_segment(&walk);
        double scale =
            2 / greater(sin(OVOID_DEGREE * (walk.end - walk.start) / count), NARROWEST_FIT);
        for (int i = 0; i < count; i++, cell++) {
            double offset = (walk.end - walk.start) * i / count;
            cell->anchor = angle_of(OVOID_DEGREE * (walk.start + offset));
            cell->lag = lag_along_theta(lag, OVOID_DEGREE * offset);
            cell->low =
                cell == band->cells ? -OUTSIDE : greater(pseudo_angle(cell->anchor), cell[-1].low);
            cell->scale = scale;
            cell->state = CELL_EMPTY;
            cell->lock = 0;
            if (cell != band->cells)
                cell[-1].high = cell->low;
        }
    }
    Cell *last = cell - 1;
    last->high = OUTSIDE;
    last->scale = -last->scale;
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

OVOID_API Band *ovoid_cells_build(const OvoidConstants *constants, void *memory)
{
    CellCounts counts = count_cells(constants);
    Cell *cells = (Cell *)memory;
    Band *first = (Band *)(void *)(cells + counts.cells), *band = first;
    int *buckets = (int *)(void *)(first + counts.bands);

    double low = 0;
    for (int upper = 0; upper < constants->key_count; upper++) {
        Division division = divide_span(constants, upper);
        double top = constants->key[upper].alpha;
        for (int left = division.bands; left > 0; left--, band++) {
            double high = left == 1 ? top : low + (top - low) / left;
            band->low = low == 0 ? -OUTSIDE : low;
            band->high = high == 1 ? OUTSIDE : high;
            band->middle = 0.5 * (low + high);
            band->scale = 2 / (high - low);
            band->bucket_scale = BUCKETS_PER_CELL * division.cells / 4.0;
            band->buckets = buckets;
            band->cells = cells;
            band->cell_count = division.cells;
            cells += division.cells;
            lay_cells(constants, upper, band);
            low = high;
        }
        fill_buckets(band - 1, bucket_count(division.cells));
        buckets += bucket_count(division.cells);
    }
    return first;
}

OVOID_API const Cell *ovoid_cells_find(const OvoidConstants *constants, const Band *band,
                                       double place, Shared *recent)
{
    Cell *cell = band->cells + band->buckets[(int)(place * band->bucket_scale)];
    while (place > cell->high)
        cell++;
    shared_write(recent, (long)(cell - band->cells));
    return shared_read(&cell->state) == CELL_FITTED || ovoid_cell_fit(constants, band, cell) ? cell
                                                                                             : NULL;
}

OVOID_NEVER_INLINE OVOID_API ShapePoint ovoid_shape_at(const OvoidConstants *constants,
                                                       const Band *bands, Angle theta, double alpha)
{
    return shape_at(constants, bands, theta, alpha);
}
