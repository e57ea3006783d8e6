#include "generator.h"

#include <math.h>
#include <stdio.h>

#include "support/command.h"
#include "support/random.h"
#include "support/suite.h"

enum {
    MOST_ROWS = 3000,
    AREA = 20,
    GAUGE = 25
};

/* ---- The metal ---- */

static double size_at(const Metal *metal, double p)
{
    double size = metal->yield;
    for (int k = 0; k < 2; k++)
        size -= metal->q[k] * expm1(-metal->b[k] * fmax(p - metal->plateau, 0));
    return size;
}

static double back_after(const Metal *metal, int k, double sign, double flow)
{
    double limit = metal->c[k] > 0 ? sign * metal->c[k] / metal->gamma[k] : 0;
    return limit + (metal->back[k] - limit) * exp(-metal->gamma[k] * flow);
}

static double stress_after(const Metal *metal, double sign, double flow)
{
    return back_after(metal, 0, sign, flow) + back_after(metal, 1, sign, flow) +
           sign * size_at(metal, metal->p + flow);
}

double metal_strain(Metal *metal, double strain)
{
    double trial = metal->young * (strain - metal->plastic);
    double sign = copysign(1, trial - metal->back[0] - metal->back[1]);
    double low = 0, high = sign * (trial - stress_after(metal, sign, 0)) / metal->young;
    if (high <= 0)
        return trial;
    high *= 2; /* it may soften */
    for (int i = 0; i < 50; i++) {
        double flow = (low + high) / 2;
        *(sign * (trial - stress_after(metal, sign, flow)) > metal->young * flow ? &low : &high) =
            flow;
    }
    for (int k = 0; k < 2; k++)
        metal->back[k] = back_after(metal, k, sign, low);
    metal->p += low;
    metal->plastic += sign * low;
    return metal->young * (strain - metal->plastic);
}

double metal_flow_stress(const Metal *metal, double p)
{
    Metal virgin = *metal;
    virgin.p = virgin.back[0] = virgin.back[1] = 0;
    return stress_after(&virgin, 1, p);
}

/* Illustrative ranges: steels with and without a plateau, aluminium, titanium and copper. */
static Metal choose_metal(Random *random, bool cycles)
{
    static const struct {
        double young, weakest, strongest, rounding, plateau;
    } families[] = {{205e3, 250, 450, 0, 0.02}, {200e3, 300, 1000, 0.3, 0},
                    {195e3, 220, 350, 0.45, 0}, {70e3, 100, 450, 0.2, 0},
                    {112e3, 500, 900, 0.15, 0}, {118e3, 80, 300, 0.4, 0}};
    int f = random_below(random, COUNT(families));
    double strength = random_between(random, families[f].weakest, families[f].strongest);
    double rounding = families[f].rounding * random_between(random, 0.3, 1) * strength;
    Metal metal = {.young = families[f].young * random_between(random, 0.96, 1.04),
                   .yield = strength - rounding};
    metal.b[0] = random_between(random, 6, 20);
    metal.q[0] = strength * random_between(random, 0.4, 1);
    metal.b[1] = random_log_between(random, 600, 2500);
    metal.q[1] = rounding;
    metal.plateau = families[f].plateau * random_between(random, 0.3, 1);
    if (!cycles)
        return metal;
    /* A yield point is followed by a smaller elastic range. */
    metal.q[0] = strength * random_between(random, -0.1, 0.4);
    metal.yield = metal.plateau > 0 ? strength : 0.65 * strength;
    metal.q[1] = metal.plateau > 0 ? -0.4 * strength : 0;
    metal.plateau = 0;
    metal.gamma[0] = random_log_between(random, 300, 900);
    metal.b[1] = 0.8 * metal.gamma[0];
    metal.c[0] = metal.gamma[0] * strength * random_between(random, 0.35, 0.5);
    metal.gamma[1] = random_log_between(random, 15, 60);
    metal.c[1] = metal.gamma[1] * strength * random_between(random, 0.2, 0.5);
    return metal;
}

static FILE *start_file(const char *name, const char *titles)
{
    scratch_write(name, "");
    FILE *file = fopen(name, "w");
    ck_assert_ptr_nonnull(file);
    fprintf(file, "%s\n", titles);
    return file;
}

/* ---- Cycles ---- */

static double fatigue_strain(const Fatigue *fatigue, long row)
{
    double wave = sin(2 * M_PI * (double)(row % fatigue->rows) / fatigue->rows);
    wave = fatigue->is_sine ? wave : asin(wave) / M_PI_2;
    double mean = (fatigue->high + fatigue->low) / 2,
           amplitude = (fatigue->high - fatigue->low) / 2;
    return 4 * row < fatigue->rows ? wave * fatigue->high : mean + wave * amplitude;
}

void write_fatigue(const char *name, Metal metal, Fatigue fatigue)
{
    char titles[100];
    snprintf(titles, sizeof titles, "%s%sTrue strain,True stress (MPa)",
             fatigue.has_time ? "Time (s)," : "", fatigue.has_cycle ? "Cycle," : "");
    FILE *file = start_file(name, titles), *truth = start_file("truth.csv", "e11,s11");
    Random random = {(uint64_t)metal.young};
    long logged = fatigue.first_cycle;
    for (long row = 0; row < fatigue.cycles * fatigue.rows + fatigue.first_row; row++) {
        long cycle = (row < fatigue.first_row ? 0 : row - fatigue.first_row) / fatigue.rows + 1;
        if (cycle > logged)
            logged = (long)fmin(fmax((double)cycle, fatigue.spacing * (double)logged),
                                (double)fatigue.cycles);
        if (cycle != logged && row % (fatigue.rows / 4))
            continue;
        double strain = fatigue_strain(&fatigue, row), stress = metal_strain(&metal, strain);
        fprintf(truth, cycle == logged ? "%.9g,%.9g\n" : "%.9g,\n", strain, stress);
        if (cycle != logged)
            continue;
        if (fatigue.has_time)
            fprintf(file, "%.10g,", fatigue.period * (double)row / fatigue.rows);
        if (fatigue.has_cycle)
            fprintf(file, "%ld,", cycle);
        fprintf(file, "%.7g,", strain + fatigue.strain_noise * random_normal(&random));
        fprintf(file, "%.7g\n", stress + fatigue.stress_noise * random_normal(&random));
    }
    fclose(file);
    fclose(truth);
}

static Truth generate_cycles(Random *random)
{
    static const char *const kinds[] = {"cycles from rest", "stabilised loop", "log by cycle",
                                        "log by time"};
    int kind = random_below(random, COUNT(kinds));
    Metal metal = choose_metal(random, true);
    double proof = metal_flow_stress(&metal, 0.002);
    double amplitude = proof / metal.young + random_log_between(random, 0.002, 0.012);
    double mean = random_unit(random) < 0.3 ? amplitude * random_unit(random) : 0;
    Fatigue fatigue = {.low = mean - amplitude, .high = mean + amplitude, .first_cycle = 1};
    fatigue.period = random_log_between(random, 1, 20);
    fatigue.is_sine = random_unit(random) < 0.4;
    fatigue.rows = 4 * (20 + random_below(random, 50));
    fatigue.strain_noise = random_log_between(random, 1e-6, 1e-5);
    fatigue.stress_noise = proof * random_log_between(random, 2e-4, 2e-3);
    fatigue.first_row = random_below(random, fatigue.rows);
    fatigue.cycles = kind == 0   ? 3 + random_below(random, 6)
                     : kind == 1 ? 200
                                 : 50 + random_below(random, 950);
    fatigue.first_cycle = kind == 1 ? fatigue.cycles : 1;
    fatigue.spacing = kind < 2 ? 1 : random_between(random, 2, 4);
    fatigue.has_cycle = kind == 2;
    fatigue.has_time = kind != 1;
    write_fatigue("record.csv", metal, fatigue);
    return (Truth){kinds[kind], NULL, metal.young, kind == 1 ? NAN : proof};
}

/* ---- Tension ---- */

typedef enum {
    OFFSET,
    TOE,
    STICKING,
    BOWED,
    CROSSHEAD,
    CROSSHEAD_AND_CLIP,
    NOISY,
    GAUGE_OFF,
    GAUGE_JUMPS,
    LAST_ROW,
    SPIKE,
    PLAIN_TITLES,
    TRUE_BESIDE_FORCE,
    FLAW_COUNT
} Flaw;

static const char *const FLAWS[FLAW_COUNT] = {
    "offset",    "toe",         "sticking", "bowed", "crosshead",    "crosshead and clip", "noisy",
    "gauge off", "gauge jumps", "last row", "spike", "plain titles", "true beside force"};

/* In engineering measures. */
typedef struct {
    long count;
    double strain[MOST_ROWS], stress[MOST_ROWS];
    double sound; /* the plastic strain up to which the truth is asked for */
} Pull;

static void add_row(Pull *pull, const Metal *metal, double p, double stress)
{
    ck_assert(pull->count < MOST_ROWS);
    pull->strain[pull->count] = expm1(p + stress / metal->young);
    pull->stress[pull->count] = stress / (1 + pull->strain[pull->count]);
    pull->count++;
}

static void pull_metal(Pull *pull, const Metal *metal, Random *random, bool necks)
{
    int elastic_rows = (int)random_log_between(random, 20, 300);
    for (int i = 0; i < elastic_rows; i++)
        add_row(pull, metal, 0, metal->yield * i / elastic_rows);
    double step = random_log_between(random, 2e-4, 1e-3), last = random_between(random, 0.03, 0.08),
           p = 0;
    while (necks ? p < 0.03 || pull->stress[pull->count - 1] > pull->stress[pull->count - 2]
                 : p < last) {
        add_row(pull, metal, p, metal_flow_stress(metal, p));
        p += fmin(step, metal->yield / metal->young / elastic_rows + p / 10);
    }
    pull->sound = 0.9 * p;
    long top = pull->count - 1;
    for (int i = 1; i <= 60 && necks; i++, pull->count++) {
        pull->strain[pull->count] = pull->strain[top] + 0.08 * i / 60;
        pull->stress[pull->count] = pull->stress[top] * (1 - 0.2 * pow(i / 60.0, 2));
    }
}

/* What the gauge shows in row i. `size` is in (0, 1), and a fault begins in the row `from`. */
static double reading(const Pull *pull, const Metal *metal, Flaw flaw, double size, long from,
                      long i)
{
    double strain = pull->strain[i], elastic = metal->yield / metal->young;
    double load = strain > elastic ? 1 : pull->stress[i] / metal->yield;
    switch (flaw) {
    case OFFSET:
        return strain + 0.01 * (size - 0.5);
    case TOE:
        return strain + 0.004 * size * (1 - pow(fmax(1 - 4 * load, 0), 2));
    case STICKING:
        return strain - elastic * fmin(load, 0.05 + 0.15 * size);
    case BOWED:
        return strain + elastic * (0.05 + 0.25 * size) * load * load;
    case CROSSHEAD:
    case CROSSHEAD_AND_CLIP:
        return strain + pull->stress[i] * (1e-5 + 4e-5 * size);
    case GAUGE_OFF:
        return i < from ? strain : 0.01 * (size - 0.7);
    case GAUGE_JUMPS:
        return i < from ? strain : strain + copysign(0.005, size - 0.5) + 0.02 * (size - 0.5);
    case LAST_ROW:
        return i < pull->count - 1 ? strain : strain * (1.2 * size - 0.3);
    case SPIKE:
        return i == from ? strain + 0.05 * size : strain;
    default:
        return strain;
    }
}

static Truth generate_pull(Random *random)
{
    static Pull pull;
    Flaw flaw = random_unit(random) < 0.25 ? FLAW_COUNT : (Flaw)random_below(random, FLAW_COUNT);
    Metal metal = choose_metal(random, false);
    pull.count = 0;
    pull_metal(&pull, &metal, random,
               flaw == PLAIN_TITLES || (flaw != LAST_ROW && random_unit(random) < 0.5));
    double size = random_unit(random), fault = pull.sound * random_between(random, 0.5, 1);
    long from = 0;
    while (pull.strain[from] < fault)
        from++;
    if (flaw == GAUGE_OFF || flaw == GAUGE_JUMPS)
        pull.sound = 0.7 * fault;
    double strain_noise = flaw == NOISY ? random_log_between(random, 3e-5, 3e-4)
                                        : random_log_between(random, 5e-7, 1e-5);
    double stress_noise = metal.yield * random_log_between(random, 1e-4, 2e-3);
    FILE *file = start_file("record.csv",
                            flaw == PLAIN_TITLES         ? "Strain,Stress"
                            : flaw == TRUE_BESIDE_FORCE  ? "Strain,Stress (MPa),Force (N)"
                            : flaw == CROSSHEAD          ? "Extension (mm),Load (N)"
                            : flaw == CROSSHEAD_AND_CLIP ? "Extension (mm),Load (N),Channel 3 (mm)"
                                                         : "Extensometer (mm),Load (N)");
    for (long i = 0; i < pull.count; i++) {
        double strain =
            reading(&pull, &metal, flaw, size, from, i) + strain_noise * random_normal(random);
        double stress = (flaw == LAST_ROW && i == pull.count - 1 ? 0 : pull.stress[i]) +
                        stress_noise * random_normal(random);
        if (flaw == PLAIN_TITLES)
            fprintf(file, "%.7g,%.7g", strain, stress);
        else if (flaw == TRUE_BESIDE_FORCE)
            fprintf(file, "%.7g,%.7g,%.7g", log1p(strain), stress * (1 + strain), AREA * stress);
        else
            fprintf(file, "%.7g,%.7g", GAUGE * strain, AREA * stress);
        fprintf(file, flaw == CROSSHEAD_AND_CLIP ? ",%.7g\n" : "\n", GAUGE * pull.strain[i]);
    }
    fclose(file);
    file = start_file("truth.csv", "e11,s11");
    for (int i = 0; i <= 40; i++) {
        double p = 0.002 + (pull.sound - 0.002) * i / 40, stress = metal_flow_stress(&metal, p);
        fprintf(file, "%.9g,%.9g\n", p + stress / metal.young, stress);
    }
    fclose(file);
    return (Truth){"tension", flaw == FLAW_COUNT ? NULL : FLAWS[flaw], metal.young,
                   metal_flow_stress(&metal, 0.002)};
}

Truth generate_record(uint64_t seed)
{
    Random random = {seed};
    return random_unit(&random) < 0.3 ? generate_cycles(&random) : generate_pull(&random);
}
