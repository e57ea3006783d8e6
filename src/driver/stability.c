#include "driver/stability.h"

#include "driver/model.h"

#include <lapacke.h>
#include <limits.h>
#include <math.h>

enum {
    DEVIATORS = 5,
    LEAST_TEMPERATURES = 8, /* where the knots are fewer, others are put between them */
    MOST_FOR_WARNING = 16 /* of more knots it takes only some, as each costs a walk over all rows */
};

static const int LAYOUTS[LAYOUT_COUNT][2] = {{3, 3}, {3, 1}, {2, 1}, {2, 0}, {1, 1}, {1, 0}};

const char *layout_name(int layout)
{
    static const char *const names[LAYOUT_COUNT] = {"solids",
                                                    "plane strain, axisymmetric",
                                                    "plane stress, shells, membranes",
                                                    "axisymmetric shells",
                                                    "beams in space",
                                                    "trusses, plane beams"};
    return names[layout];
}

/* With the layout's strains held, a flow dp along n relaxes the stress along n by n.(A D A')n dp,
 * where A turns the layout's stresses into five-vectors and D is its elasticity. So the least
 * stiffness is the least eigenvalue of A D A' that belongs to an n within the layout. For von
 * Mises: three direct stresses  3G, for every n two                    E / (2 (1 - nu)), in equal
 * biaxial flow one                    E, in axial flow */
double stability_layout_stiffness(const OvoidConstants *constants, double p, int direct_count,
                                  int shear_count)
{
    OvoidElasticity elasticity = ovoid_constants_elasticity(constants, p);
    OvoidAnisotropy anisotropy;
    ovoid_constants_anisotropy(constants, &anisotropy);
    int count = direct_count + shear_count, component[6];
    for (int i = 0; i < count; i++)
        component[i] = i < direct_count ? i : 3 + i - direct_count;

    double compliance[6][6], solution[DEVIATORS][6];
    for (int j = 0; j < count; j++) {
        double stress[6] = {0}, strain[6];
        stress[component[j]] = elasticity.young; /* so that the matrices have no unit */
        ovoid_elastic_strain(&elasticity, stress, strain);
        for (int i = 0; i < count; i++)
            compliance[j][i] = strain[component[i]];
        for (int i = 0; i < DEVIATORS; i++)
            solution[i][j] = anisotropy.to_vector[i][component[j]];
    }
    if (LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'U', count, DEVIATORS, *compliance, 6, *solution, 6))
        return 0;

    double product[DEVIATORS][DEVIATORS] = {{0}}, rising[DEVIATORS], work[3 * DEVIATORS];
    for (int i = 0; i < DEVIATORS; i++)
        for (int j = 0; j < DEVIATORS; j++)
            for (int k = 0; k < count; k++)
                product[i][j] += anisotropy.to_vector[i][component[k]] * solution[j][k];
    if (LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'N', 'U', DEVIATORS, *product, DEVIATORS, rising, work,
                           3 * DEVIATORS))
        return 0;
    int rank = direct_count == 3 ? count - 1 : count; /* pressure makes no flow */
    return elasticity.young * rising[DEVIATORS - rank];
}

/* While E falls, held strains relax by a further -(dE/dp) / E n.stress dp. That softens where the
 * backstresses oppose n. Each is within C (1 - exp(-gamma p)) / gamma, and the product of that with
 * b exp(-b p) is within both C b / (b + gamma) and C / e. */
static double softening_by_drop(const Regime *regime)
{
    const OvoidConstants *constants = regime->constants;
    if (constants->drop <= 0 || constants->drop_b <= 0)
        return 0;
    double sum = 0, b = constants->drop_b;
    for (int i = 0; i < backstress_total(constants); i++)
        sum += ovoid_constants_backstress(constants, i).c *
               fmin(b / (b + least_gamma(regime->material, i)), exp(-1));
    return sum * constants->drop / (1 - constants->drop);
}

static void assess_regime(const Regime *regime, double p_limit, Stability *stability)
{
    WorstModulus any = modulus_search(regime, p_limit, false);
    WorstModulus axial =
        regime->constants->key_count > 0 ? modulus_search(regime, p_limit, true) : any;
    stability->any = any.modulus < stability->any.modulus ? any : stability->any;
    stability->axial = axial.modulus < stability->axial.modulus ? axial : stability->axial;

    double by_drop = softening_by_drop(regime);
    for (int i = 0; i < LAYOUT_COUNT; i++) {
        int direct = LAYOUTS[i][0], shear = LAYOUTS[i][1];
        double stiffness = stability_layout_stiffness(regime->constants, p_limit, direct, shear);
        double modulus = direct + shear == 1 ? axial.modulus : any.modulus;
        double softness = stiffness > 0 ? (by_drop - modulus) / stiffness : HUGE_VAL;
        if (softness > stability->layout[i].softness)
            stability->layout[i] = (Verdict){
                direct, shear, softness < 1, by_drop - stiffness, softness, any.temperature};
        stability->softness = fmax(stability->softness, softness);
    }
}

/* h is linear in the dynamic size, so the two ends of the range of rate will do. */
static void assess_temperature(const OvoidConstants *material, double temperature, double p_limit,
                               double rate, Stability *stability)
{
    OvoidConstants storage;
    Regime regime = {constants_at(material, temperature, &storage), material, 0};
    assess_regime(&regime, p_limit, stability);
    regime.rate = rate;
    if (rate > 0 && material->rate.law != OVOID_RATE_NONE)
        assess_regime(&regime, p_limit, stability);
}

static Stability assess(const OvoidConstants *constants, double p_limit, double rate,
                        int most_knots)
{
    Stability stability = {
        .any.modulus = HUGE_VAL, .axial.modulus = HUGE_VAL, .softness = -HUGE_VAL};
    for (int i = 0; i < LAYOUT_COUNT; i++)
        stability.layout[i] = (Verdict){LAYOUTS[i][0], LAYOUTS[i][1], .softness = -HUGE_VAL};
    const OvoidTable *ratio = &constants->rate.ratio;
    for (int i = 0; constants->rate.law == OVOID_RATE_RATIO && i < ratio->count; i++)
        rate = fmax(rate, ratio->rows[i * (ratio->has_temperature ? 3 : 2) + 1]);

    Knots knots = knots_of(constants);
    int parts = knots.count > 1 ? (LEAST_TEMPERATURES + knots.count - 2) / (knots.count - 1) : 1;
    int stride = 1 + (knots.count - 1) / most_knots;
    double low = knots.low;
    for (int i = 1; i < knots.count; i++) {
        double high = next_knot(constants, low, knots.high);
        for (int part = 0; part < parts && (i - 1) % stride == 0; part++)
            assess_temperature(constants, low + (high - low) * part / parts, p_limit, rate,
                               &stability);
        low = high;
    }
    assess_temperature(constants, low, p_limit, rate, &stability);
    return stability;
}

Stability stability_assess(const OvoidConstants *constants, double p_limit, double rate)
{
    return assess(constants, p_limit, rate, INT_MAX);
}

/* The one of these layouts that is farthest from unique up to p, or -1 if all are unique. */
static int softest_layout(const OvoidConstants *constants, unsigned layouts, double p)
{
    Stability stability = assess(constants, p, 0, MOST_FOR_WARNING);
    int softest = -1;
    for (int i = 0; i < LAYOUT_COUNT; i++)
        if ((layouts >> i & 1) && !stability.layout[i].unique &&
            (softest < 0 || stability.layout[i].softness > stability.layout[softest].softness))
            softest = i;
    return softest;
}

bool stability_is_doubtful(const OvoidConstants *constants, const char *label, unsigned layouts,
                           Error *doubt)
{
    const double least_p = 1e-5, resolution = 1.002;
    int layout = softest_layout(constants, layouts, USUAL_P_LIMIT);
    if (layout < 0)
        return false;
    double low = least_p, high = USUAL_P_LIMIT;
    while (high > resolution * low) {
        double middle = sqrt(low * high);
        int softest = softest_layout(constants, layouts, middle);
        *(softest < 0 ? &low : &high) = middle;
        layout = softest < 0 ? layout : softest;
    }
    error_write(doubt, NULL, 0,
                "from a plastic strain of %.3g on, the steps of %s are not unique in %s. A job "
                "that gets there may cut back or stop. `ovoid check` tells more.",
                low > least_p ? high : 0, label, layout_name(layout));
    return true;
}
