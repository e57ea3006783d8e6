/* Random steps on random materials, with floating-point traps on, each judged by the oracle.
 *
 *     campaign [STEPS [FIRST_SEED]]
 *
 * A walk depends only on its seed, so `campaign 1 SEED` repeats one that is reported. */
#include "driver/stability.h"
#include "kernel/oracle.h"
#include "support/specimen.h"

#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    WALK_STEPS = 200, /* in each layout */
    MOST_REPORTS = 20
};

typedef struct {
    long steps, plastic, cutbacks, wrong;
} Tally;

typedef struct {
    Tally tally;
    double p;
} Walk;

static void report(long seed, int layout, int step, const char *what)
{
    static int reports;
    if (reports++ < MOST_REPORTS)
        printf("seed %ld, layout %d, step %d: %s\n", seed, layout, step, what);
}

static Walk walk(const Specimen *specimen, long seed, int layout, Random *random)
{
    Tally tally = {WALK_STEPS, 0, 0, 0};
    HostPoint point = specimen_point(specimen, layout);
    double strain[6] = {0};
    for (int step = 0; step < WALK_STEPS; step++) {
        specimen_draw_step(specimen, &point, random, 1e-6, 1000, strain);
        HostPoint before = point;
        const char *fault = NULL;
        if (host_step(&point, strain)) {
            fault = oracle_judge(&specimen->constants, &before, strain, &point);
        } else {
            tally.cutbacks++;
            if (!host_same_state(&before, &point))
                fault = "a cutback changed the state";
        }
        tally.plastic += point.state[OVOID_STATE_P] > before.state[OVOID_STATE_P];
        if (fault) {
            tally.wrong++;
            report(seed, layout, step, fault);
        }
    }
    return (Walk){tally, point.state[OVOID_STATE_P]};
}

static void add_tally(Tally *sum, Tally part)
{
    sum->steps += part.steps;
    sum->plastic += part.plastic;
    sum->cutbacks += part.cutbacks;
    sum->wrong += part.wrong;
}

static void print_tally(const char *name, Tally tally)
{
    printf("%-11s %10ld %10ld %10ld %10ld\n", name, tally.steps, tally.plastic, tally.cutbacks,
           tally.wrong);
}

int main(int argc, char **argv)
{
    long steps = argc > 1 ? strtol(argv[1], NULL, 10) : 10000000;
    long seed = argc > 2 ? strtol(argv[2], NULL, 10) : 1;
    Tally unique = {0}, others = {0};
    for (; unique.steps + others.steps < steps; seed++) {
        Random random = {seed};
        Specimen specimen;
        specimen_draw(&specimen, &random);
        Walk walks[6];
        double p = 0;
        feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
        for (int layout = 0; layout < 6; layout++) {
            walks[layout] = walk(&specimen, seed, layout, &random);
            p = fmax(p, walks[layout].p);
        }
        fedisableexcept(FE_ALL_EXCEPT);

        /* `ovoid check` judges by default up to p = 1. Where a walk went further, so does this. */
        double modulus = stability_worst_modulus(&specimen.constants, fmax(p, 1)).modulus;
        for (int layout = 0; layout < 6; layout++) {
            int is_unique = stability_is_unique(&specimen.constants, modulus,
                                                host_layouts[layout][0], host_layouts[layout][1]);
            add_tally(is_unique ? &unique : &others, walks[layout].tally);
            if (is_unique && walks[layout].tally.cutbacks)
                report(seed, layout, WALK_STEPS, "cutbacks, though the step is unique");
        }
    }
    printf("%-11s %10s %10s %10s %10s\n", "materials", "steps", "plastic", "cutbacks", "wrong");
    print_tally("unique", unique);
    print_tally("not unique", others);
    return unique.cutbacks || unique.wrong || others.wrong || !unique.plastic;
}
