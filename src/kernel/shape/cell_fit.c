/* The polynomial of one cell: a Chebyshev series of the closed form, multiplied out into powers. */
#include "kernel/shape/cells.h"

#define U_TERMS (2 * CELL_ROWS)
#define V_TERMS CELL_ROW_TERMS(0)
#define FIT_TOLERANCE 5e-12 /* of K, relative: well below what the return map resolves */

/* K at one v, for each of `count` values of u. */
static void sample_radii(const OvoidConstants *constants, const Band *band, const Cell *cell,
                         double v, const double *u, int count, double *radii)
{
    double anchor = shape_by_sum(constants, cell->anchor, band->middle + v / band->scale).radius;
    Lag lag = lag_along_alpha(cell->lag, v / band->scale);
    for (int i = 0; i < count; i++)
        radii[i] = anchor * exp(log_growth(lag, asin((u[i] + 1) / cell->scale)).value);
}

static void chebyshev_points(int count, double *points)
{
    for (int i = 0; i < count; i++)
        points[i] = cos(OVOID_PI * (i + 0.5) / count);
}

/* From values at the points to the coefficients of T_0, T_1, ..., in place. */
static void to_chebyshev(double *values, int count, int stride, const double *points)
{
    double sums[V_TERMS] = {0};
    for (int i = 0; i < count; i++) {
        double t = 1, before = points[i];
        for (int k = 0; k < count; k++) {
            sums[k] += values[i * stride] * t;
            double next = 2 * points[i] * t - before;
            before = t;
            t = next;
        }
    }
    for (int k = 0; k < count; k++)
        values[k * stride] = (k ? 2 : 1) * sums[k] / count;
}

/* From those coefficients to powers, by T_j = 2x T_(j-1) - T_(j-2) from the top down. */
static void to_powers(double *c, int count, int stride)
{
    for (int k = 0; k < count - 2; k++)
        for (int j = count - 1; j >= k + 2; j--) {
            c[(j - 2) * stride] -= c[j * stride];
            c[j * stride] *= 2;
        }
}

/* The error of such a fit peaks at the borders, and again in the middle. */
static int fit_holds(const OvoidConstants *constants, const Band *band, const Cell *cell)
{
    const double places[3] = {-1, 0, 1};
    for (int j = 0; j < 3; j++) {
        double exact[3];
        sample_radii(constants, band, cell, places[j], places, 3, exact);
        for (int i = 0; i < 3; i++) {
            Pair fitted = cell_radius(cell, places[i], places[j]);
            if (fabs(PAIR_FIRST(fitted) - exact[i]) > FIT_TOLERANCE * exact[i])
                return 0;
        }
    }
    return 1;
}

static void fit_polynomial(const OvoidConstants *constants, const Band *band, Cell *cell)
{
    double u[U_TERMS], v[V_TERMS], c[V_TERMS * U_TERMS]; /* c[i + U_TERMS j] goes with u^i v^j */
    chebyshev_points(U_TERMS, u);
    chebyshev_points(V_TERMS, v);
    for (int j = 0; j < V_TERMS; j++) {
        sample_radii(constants, band, cell, v[j], u, U_TERMS, c + U_TERMS * j);
        to_chebyshev(c + U_TERMS * j, U_TERMS, 1, u);
    }
    for (int i = 0; i < U_TERMS; i++) {
        to_chebyshev(c + i, V_TERMS, U_TERMS, v);
        for (int j = CELL_ROW_TERMS(i / 2); j < V_TERMS; j++)
            c[i + U_TERMS * j] = 0;
        to_powers(c + i, V_TERMS, U_TERMS);
    }
    for (int j = 0; j < V_TERMS; j++) {
        double *powers = c + U_TERMS * j;
        to_powers(powers, U_TERMS, 1);
        for (int row = 0; row < CELL_ROWS && j < CELL_ROW_TERMS(row); row++)
            cell->radius[CELL_ROW_START(row) + j] = pair_of(powers[2 * row], powers[2 * row + 1]);
    }
}

OVOID_API int ovoid_cell_fit(const OvoidConstants *constants, const Band *band, Cell *cell)
{
    if (shared_read(&cell->state) == CELL_EMPTY) {
        ovoid_lock_take(&cell->lock);
        if (shared_read(&cell->state) == CELL_EMPTY) {
            fit_polynomial(constants, band, cell);
            shared_write(&cell->state, fit_holds(constants, band, cell) ? CELL_FITTED : CELL_UNFIT);
        }
        lock_release(&cell->lock);
    }
    return shared_read(&cell->state) == CELL_FITTED;
}
