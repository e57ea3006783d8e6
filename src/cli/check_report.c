/* The report of ovoid check. */
#include "cli/check.h"
#include "driver/direction.h"
#include "driver/stability.h"

#include <math.h>

enum {
    LISTED_TEMPERATURES = 24,
    DIRECTION_STEP = 15 /* degrees */
};

static const double SATURATING_P = 1e100;

/* A tensile curve rises if it gains more than this fraction of its stress. */
static const double LEAST_RISE = 1e-12;

static const double TENSION[6] = {1}, SHEAR[6] = {[3] = 1}, BIAXIAL[6] = {1, 1};

static void write_value(FILE *stream, const char *name, double value)
{
    fprintf(stream, "  %-40s%12.6g\n", name, value);
}

static void write_if_any(FILE *stream, const char *name, double value)
{
    if (value != 0)
        write_value(stream, name, value);
}

/* ---- Stresses ---- */

void check_write_verdict(FILE *stream, const Inspection *inspection)
{
    fprintf(stream, "%s is valid.", inspection->name);
    if (inspection->knots.count > 0)
        fprintf(stream, " Values are at temperature %g, unless another is given.",
                inspection->temperature);
    fputc('\n', stream);
}

static void write_summary(FILE *stream, const Inspection *inspection)
{
    const OvoidConstants *constants = inspection->constants;
    fputs("\nConstants:\n", stream);
    write_value(stream, "Young's modulus", constants->young);
    if (constants->drop > 0)
        write_value(stream, "Young's modulus once it has fallen",
                    ovoid_constants_elasticity(constants, SATURATING_P).young);
    write_value(stream, "Poisson's ratio", constants->poisson);
    write_value(stream, "initial yield stress", ovoid_constants_size(constants, 0, NULL));
    write_if_any(stream, "rows of the yield table", inspection->material->yield_table.count);
    write_value(stream, "Voce terms", constants->voce_count);
    write_if_any(stream, "power terms", constants->power_count);
    write_value(stream, "backstresses, with any that distorts", backstress_total(constants));
    write_value(stream, "key surfaces, besides the disc", constants->key_count);
    write_value(stream, "order of the integrator", constants->order == 1 ? 1 : 2);
}

static void write_flow(FILE *stream, const OvoidConstants *constants, double p)
{
    double size = ovoid_constants_size(constants, p, NULL);
    double flow = ovoid_constants_tension(constants, p), centre = flow - size;
    double alpha = constants->key_count > 0 ? -expm1(-constants->distortion.gamma * p) : 0;
    double back = ovoid_constants_shape(constants, 180, alpha).radius;
    double ratio = direction_ratio(constants, TENSION);
    write_value(stream, "size of the surface", size);
    write_value(stream, "sum of the backstresses", centre);
    write_value(stream, "flow in tension", ratio * flow);
    write_value(stream, "flow in shear", direction_ratio(constants, SHEAR) * flow);
    write_value(stream, "yield on reversal from that tension", ratio * (centre - back * size));
}

static void write_saturation(FILE *stream, const Inspection *inspection)
{
    OvoidConstants bounded = *inspection->constants;
    double slope = bounded.linear_modulus;
    bounded.linear_modulus = 0;
    bool is_linear = slope != 0;
    for (int i = 0; i < bounded.backstress_count; i++) {
        OvoidBackstress *backstress = &bounded.backstress[i];
        if (backstress->gamma == 0 && backstress->c != 0) {
            slope += backstress->c;
            backstress->c = 0;
            is_linear = true;
        }
    }
    bool is_thermal = inspection->knots.count > 0;
    if (bounded.power_count > 0 || bounded.yield_table.extrapolates ||
        (is_linear && (bounded.tensile_curve || is_thermal))) {
        fprintf(stream, "\nThe stress has no limit. At p = %g:\n", inspection->p_limit);
        write_flow(stream, inspection->constants, inspection->p_limit);
        return;
    }
    fprintf(stream, "\nSaturated stresses%s:\n", is_linear ? ", without the linear hardening" : "");
    write_flow(stream, &bounded, SATURATING_P);
    if (is_linear)
        fprintf(stream, "  The stress has no limit: linear hardening adds %.6g p in tension.\n",
                direction_ratio(&bounded, TENSION) * slope);
}

static void write_directions(FILE *stream, const OvoidConstants *constants)
{
    fprintf(stream, "\n%-42s%12s%12s\n", "Tension in the plane 1, 2:", "yield", "r-value");
    for (int angle = 0; angle <= 90; angle += DIRECTION_STEP) {
        Direction direction = direction_at(constants, angle);
        fprintf(stream, "  %2d %-37s%12.6g%12.6g\n", angle, "degrees from axis 1",
                direction.yield_stress, direction.r_value);
    }
    write_value(stream, "equal biaxial",
                direction_ratio(constants, BIAXIAL) * ovoid_constants_size(constants, 0, NULL));
}

static void write_rates(FILE *stream, const OvoidConstants *constants)
{
    fputs("\nThe other stresses here are static. Initial yield in tension at a plastic strain "
          "rate:\n",
          stream);
    double size = ovoid_constants_size(constants, 0, NULL);
    for (int power = -6; power <= 4; power += 2) {
        double rate = pow(10, power);
        fprintf(stream, "  %-40g%12.6g\n", rate,
                direction_ratio(constants, TENSION) *
                    ovoid_constants_dynamic_size(constants, size, rate));
    }
}

int check_temperatures(const Inspection *inspection, int most, double *temperatures)
{
    Knots knots = inspection->knots;
    int count = knots.count < most ? knots.count : most;
    for (int i = 0; i < count; i++)
        temperatures[i] = i == 0 ? knots.low
                          : count == knots.count
                              ? next_knot(inspection->material, temperatures[i - 1], knots.high)
                              : knots.low + (knots.high - knots.low) * i / (count - 1);
    return count;
}

static void write_temperatures(FILE *stream, const Inspection *inspection)
{
    double temperatures[LISTED_TEMPERATURES];
    int count = check_temperatures(inspection, LISTED_TEMPERATURES, temperatures);
    fprintf(stream,
            "\nTension against temperature. Nothing changes outside this range.\n"
            "  %12s%14s%12s%12s  flow at p = %g\n",
            "temperature", "E", "nu", "yield", inspection->p_limit);
    for (int i = 0; i < count; i++) {
        OvoidConstants storage;
        const OvoidConstants *at = constants_at(inspection->material, temperatures[i], &storage);
        bool annealed = is_annealed(inspection->material, temperatures[i]);
        double ratio = direction_ratio(at, TENSION);
        fprintf(stream, "  %12.6g%14.6g%12.6g%12.6g%15.6g%s\n", temperatures[i], at->young,
                at->poisson, ratio * ovoid_constants_tension(at, 0),
                ratio * ovoid_constants_tension(at, annealed ? 0 : inspection->p_limit),
                annealed ? "  annealed" : "");
    }
}

/* ---- Softening ---- */

/* The first stretch of a table on which the tensile curve does not rise, though it does later. */
static bool find_plateau(const OvoidConstants *constants, double p_limit, double ends[2])
{
    bool found = false;
    double from = 0;
    while (from < p_limit) {
        double to = fmin(ovoid_constants_next_kink(constants, from), p_limit);
        bool rises = ovoid_constants_tension(constants, to) >
                     (1 + LEAST_RISE) * ovoid_constants_tension(constants, from);
        if (rises && found)
            return true;
        if (!rises) {
            ends[0] = found ? ends[0] : from;
            ends[1] = to;
            found = true;
        }
        from = to;
    }
    return false;
}

/* Returns whether there is one at any temperature. */
static bool find_first_plateau(const Inspection *inspection, char *text, size_t size)
{
    double temperatures[LISTED_TEMPERATURES] = {0}, ends[2] = {0};
    int count = check_temperatures(inspection, LISTED_TEMPERATURES, temperatures);
    for (int i = 0; i == 0 || i < count; i++) {
        OvoidConstants storage;
        if (!find_plateau(constants_at(inspection->material, temperatures[i], &storage),
                          inspection->p_limit, ends))
            continue;
        char where[48] = "";
        if (count > 0)
            snprintf(where, sizeof where, ", at temperature %g", temperatures[i]);
        snprintf(text, size, "\nThe tensile curve is level or falls from p = %g to %g%s.\n",
                 ends[0], ends[1], where);
        return true;
    }
    return false;
}

/* A saturated material has h = 0, which rounding may put on either side. */
static double without_rounding(const Inspection *inspection, double modulus)
{
    return fabs(modulus) < MODULUS_ROUNDING * inspection->material->young ? 0 : modulus;
}

static void write_worst(FILE *stream, const Inspection *inspection, const char *name,
                        WorstModulus worst)
{
    fprintf(stream, "  %-40s%12.6g  at ", name, without_rounding(inspection, worst.modulus));
    if (inspection->material->key_count > 0)
        fprintf(stream, "theta %.1f, alpha %.3f, ", worst.theta, worst.alpha);
    fprintf(stream, "p %.3g", worst.p);
    if (inspection->knots.count > 0)
        fprintf(stream, ", temperature %g", worst.temperature);
    fputc('\n', stream);
}

static const char *stress_verdict(double modulus, bool has_plateau)
{
    return modulus < 0 || (modulus == 0 && has_plateau) ? "may jump"
           : modulus == 0                               ? "no jumps, up to a limit load"
                                                        : "no jumps";
}

static void write_layouts(FILE *stream, const Inspection *inspection, const Stability *stability)
{
    fputs("\nStrain control, by NDI, NSHR:\n", stream);
    for (int i = 0; i < LAYOUT_COUNT; i++) {
        const Verdict *verdict = &stability->layout[i];
        fprintf(stream, "  %d, %d  %-34s%12.6g  %s", verdict->direct_count, verdict->shear_count,
                layout_name(i), verdict->bound, verdict->unique ? "unique" : "NOT UNIQUE");
        if (inspection->knots.count > 0)
            fprintf(stream, " (softest at temperature %g)", verdict->temperature);
        fputc('\n', stream);
    }
}

static void write_stability(FILE *stream, const Inspection *inspection)
{
    const OvoidConstants *material = inspection->material;
    Stability stability = stability_assess(material, inspection->p_limit, inspection->rate);
    double any = without_rounding(inspection, stability.any.modulus);
    double axial = without_rounding(inspection, stability.axial.modulus);
    char plateau[160] = "";
    bool has_plateau = find_first_plateau(inspection, plateau, sizeof plateau);

    fprintf(stream, "\nWorst plastic modulus h for p from 0 to %g, ", inspection->p_limit);
    if (material->rate.law != OVOID_RATE_NONE && inspection->rate > 0)
        fprintf(stream, "rates to %g, ", inspection->rate);
    fprintf(stream, "%s%s:\n", inspection->knots.count > 0 ? "every temperature, " : "",
            material->tensile_curve ? "from a virgin state" : "other backstresses saturated");
    write_worst(stream, inspection, "on any path", stability.any);
    write_worst(stream, inspection, "in tension and compression alone", stability.axial);

    fprintf(stream, "\n%-42s%12s\n", "Stress control:", "needs h >");
    fprintf(stream, "  %-40s%12d  %s\n", "any path", 0, stress_verdict(any, has_plateau));
    fprintf(stream, "  %-40s%12d  %s\n", "tension and compression alone", 0,
            stress_verdict(axial, has_plateau));
    write_layouts(stream, inspection, &stability);

    fputs(plateau, stream);
    if (any < 0)
        fputs("\nThis h is a bound for the worst state and the worst path, which may never occur.\n"
              "Where h < 0 the material softens for a while. A test under stress control then\n"
              "jumps to a larger strain, and in a mesh the strain may localise.\n",
              stream);
    if (any < 0 && material->rate.law != OVOID_RATE_NONE)
        fputs("The law of rate turns such a jump into a spell of faster flow.\n", stream);
    if (stability.softness >= 1)
        fprintf(stream,
                "\nWhere a layout is marked, one strain increment can have several answers, and a "
                "job\nmay cut back or stop. Use milder keys, a lower gamma for the distortion, or "
                "slower\nisotropic softening%s.\n",
                material->yield_table.count > 0 ? ", and smooth any steep fall in the table" : "");
}

void check_write_report(FILE *stream, const Inspection *inspection)
{
    write_summary(stream, inspection);
    write_saturation(stream, inspection);
    if (is_anisotropic(inspection->material))
        write_directions(stream, inspection->constants);
    if (inspection->material->rate.law != OVOID_RATE_NONE)
        write_rates(stream, inspection->constants);
    if (inspection->knots.count > 0)
        write_temperatures(stream, inspection);
    write_stability(stream, inspection);
}
