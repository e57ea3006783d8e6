/* Random steps on random materials, with floating-point traps on, each judged by the oracle.
 *
 *     campaign [STEPS [FIRST_SEED]]
 *
 * Odd seeds draw the first model alone, and even ones add tables, rate, temperature, anisotropy and
 * a falling modulus at random. A walk depends only on its seed, so `campaign 1 SEED` repeats one
 * that is reported. The small steps of solids and shells go through the VUMAT too, which has a
 * method of its own for them. */
#define BLOCK_POINTS 1
#include "integration/twins.h"

#include "driver/stability.h"
#include "kernel/oracle.h"
#include "kernel/step/ladder.h"

#include <fenv.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    WALK_STEPS = 200, /* in each layout */
    MOST_REPORTS = 40
};

typedef struct {
    long steps, plastic, cutbacks, wrong;
} Tally;

typedef struct {
    Tally tally;
    double p, rate; /* the largest */
    int first_cutback;
} Walk;

static void report(long seed, int layout, int step, const char *what)
{
    static int reports;
    if (reports++ < MOST_REPORTS)
        printf("seed %ld, layout %d, step %d: %s\n", seed, layout, step, what);
    fflush(stdout);
}

static struct {
    long seed;
    int layout, step;
} present;

/* The trap comes from the kernel's arithmetic, never from within stdio. */
static void report_trap(int number)
{
    report(present.seed, present.layout, present.step, "a floating-point trap");
    _Exit(number);
}

/* The linker sends the ladder's calls of ovoid_split_step here. */
static long splits;
__typeof__(ovoid_split_step) __real_ovoid_split_step, __wrap_ovoid_split_step;

int __wrap_ovoid_split_step(StepMethod *method, const Model *model, const Layout *layout,
                            Load *load, Point *point, Results *results)
{
    splits++;
    return __real_ovoid_split_step(method, model, layout, load, point, results);
}

static Twins twins;
static long explicit_steps;

/* Takes the step again. A VUMAT that fails leaves the old stress, which breaks Hooke's law. */
static const char *judge_explicit(const HostPoint *before, const double *strain)
{
    const OvoidConstants *constants = &twins.specimen.constants;
    for (int i = 0; i < before->ntens; i++)
        if (fabs(strain[i]) > 0.1 * constants->yield_stress / constants->young)
            return NULL;
    explicit_steps++;
    twins.points[0] = *before;
    twins.block.dt = before->dtime;
    twins_join(&twins, 0);
    twins_load(&twins, 0, strain);
    long splits_before = splits;
    twins.block.values[twins.block.now].inelastic[0] = 0;
    host_block_step(vumat_, &twins.block);
    HostPoint after = twins_explicit_point(&twins, 0);
    after.temp = before->temp;
    after.rpl = after.dtime > 0 ? constants->heat_fraction * after.spd / after.dtime : 0;
    return oracle_judge(constants, before, strain, &after, splits > splits_before);
}

static Walk walk(const Specimen *specimen, long seed, int layout, Random *random)
{
    Tally tally = {WALK_STEPS, 0, 0, 0};
    HostPoint point = specimen_point(specimen, layout);
    double strain[6] = {0}, p = 0, rate = 0;
    int first_cutback = 0, is_explicit = layout < 3;
    if (is_explicit) {
        specimen_make(&twins.specimen, &specimen->constants);
        twins_begin(&twins, layout);
    }
    for (int step = 0; step < WALK_STEPS; step++) {
        specimen_draw_step(specimen, &point, random, 1e-6, 1000, strain);
        specimen_draw_conditions(specimen, &point, random, strain);
        present.step = step;
        HostPoint before = point;
        const char *fault = NULL;
        long splits_before = splits;
        if (host_step(&point, strain)) {
            fault =
                oracle_judge(&specimen->constants, &before, strain, &point, splits > splits_before);
            if (!fault && is_explicit)
                fault = judge_explicit(&before, strain);
            point.temp += point.dtemp;
        } else {
            first_cutback = tally.cutbacks++ ? first_cutback : step;
            if (!host_same_state(&before, &point))
                fault = "a cutback changed the state";
        }
        tally.plastic += point.state[OVOID_STATE_P] > before.state[OVOID_STATE_P];
        p = fmax(p, point.state[OVOID_STATE_P]);
        for (int i = 0; point.dtime > 0 && i < point.ntens; i++)
            rate = fmax(rate, 2 * fabs(strain[i]) / point.dtime);
        if (fault) {
            tally.wrong++;
            report(seed, layout, step, fault);
        }
    }
    return (Walk){tally, p, rate, first_cutback};
}

static void add_tally(Tally *sum, Tally part)
{
    sum->steps += part.steps;
    sum->plastic += part.plastic;
    sum->cutbacks += part.cutbacks;
    sum->wrong += part.wrong;
}

/* `ovoid check` judges by default up to p = 1. Where a walk went further, so does this. */
static long unique_cutbacks(const Specimen *specimen, long seed, int layout, const Walk *walk)
{
    if (!walk->tally.cutbacks ||
        !stability_assess(&specimen->constants, fmax(walk->p, 1), walk->rate).layout[layout].unique)
        return 0;
    report(seed, layout, walk->first_cutback, "a cutback, though the step is unique");
    return walk->tally.cutbacks;
}

int main(int argc, char **argv)
{
    long steps = argc > 1 ? strtol(argv[1], NULL, 10) : 10000000;
    long seed = argc > 2 ? strtol(argv[2], NULL, 10) : 1, unique = 0;
    Tally sum = {0};
    sigaction(SIGFPE, &(struct sigaction){.sa_handler = report_trap}, NULL);
    for (; sum.steps < steps; seed++) {
        Random random = {seed};
        Specimen specimen;
        specimen_draw(&specimen, &random);
        if (seed % 2 == 0)
            specimen_add_features(&specimen, &random);
        for (int layout = 0; layout < 6; layout++) {
            present.seed = seed;
            present.layout = layout;
            feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
            Walk result = walk(&specimen, seed, layout, &random);
            fedisableexcept(FE_ALL_EXCEPT);
            add_tally(&sum, result.tally);
            unique += unique_cutbacks(&specimen, seed, layout, &result);
        }
    }
    printf("%ld steps, %ld plastic, %ld split, %ld also in the VUMAT, %ld wrong. %ld cutbacks, %ld "
           "of them where the step is unique.\n",
           sum.steps, sum.plastic, splits, explicit_steps, sum.wrong, sum.cutbacks, unique);
    return unique || sum.wrong || !sum.plastic;
}
