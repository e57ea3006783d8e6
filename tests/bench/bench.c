/* Times UMAT calls as multiples of a plastic call of j2_umat.c: see docs/performance.md. */
#include "bench/workload.h"
#include "kernel/oracle.h"

#define BLOCK_POINTS CYCLE_ROWS
#include "support/vumat_call.h"

#include <pthread.h>
#include <stdio.h>
#include <time.h>

enum {
    ROUNDS = 1500, /* in which every row takes its turn, so that all meet the same machine */
    PASSES = 4,    /* in a turn; the first warms the processor's caches */
    THREAD_PASSES = 300,
    THREAD_ROUNDS = 100,
    FINE_ANGLES = 181
};

typedef struct {
    const char *name;
    void (*run)(void *);
    void *argument;
    int relative_to; /* the row that the aim is a multiple of */
    double aim;      /* 0 for none */
    double seconds;  /* for one pass, at best */
} Row;

static Circle circle;
static UmatFunction *ovoid;
static VumatFunction *ovoid_explicit;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void time_rows(Row *rows, int count)
{
    for (int round = 0; round < ROUNDS; round++)
        for (Row *row = rows; row < rows + count; row++)
            for (int pass = 0; pass < PASSES; pass++) {
                double start = now();
                row->run(row->argument);
                double seconds = now() - start;
                row->seconds = row->seconds > 0 ? fmin(row->seconds, seconds) : seconds;
            }
}

static void print_rows(const Row *rows, int count)
{
    printf("%-44s %8s %9s   %s\n", "call", "ns", "multiple", "aim");
    for (const Row *row = rows; row < rows + count; row++) {
        printf("%-44s %8.1f %9.2f", row->name, 1e9 * row->seconds / CYCLE_ROWS,
               row->seconds / rows->seconds);
        double ratio = row->seconds / rows[row->relative_to].seconds;
        if (row->aim > 0 && row->relative_to)
            printf("   %g times steel's: is %.2f", row->aim, ratio);
        else if (row->aim > 0)
            printf("   %g", row->aim);
        printf("%s\n", row->aim > 0 && ratio > row->aim ? "   MISSED" : "");
    }
}

static Workload *record_on(const Circle *path, UmatFunction *umat, const Specimen *specimens,
                           int count, int layout, int elastic)
{
    static Workload workloads[16];
    static int used;
    const double *props[MOST_MATERIALS];
    for (int m = 0; m < count; m++)
        props[m] = specimens[m].props;
    Workload *workload = &workloads[used++];
    workload_record(workload, umat, path, specimen_point(specimens, layout), props, count, elastic);
    return workload;
}

static Workload *record(UmatFunction *umat, const Specimen *specimens, int count, int layout,
                        int elastic)
{
    return record_on(&circle, umat, specimens, count, layout, elastic);
}

/* Steps of one length, each turned at random from the one before. */
static Workload *record_wander(const Specimen *steel, double yield_strains, double turn)
{
    static Circle path;
    Random random = {1};
    double direction[6] = {1, -0.5, -0.5};
    for (int row = 0; row < CIRCLE_ROWS; row++) {
        double length = 0;
        for (int i = 0; i < 6; i++)
            length = hypot(length, direction[i] += turn * random_normal(&random));
        for (int i = 0; i < 6; i++)
            path.strain[row][i] = (direction[i] /= length) * yield_strains *
                                  steel->constants.yield_stress / steel->constants.young;
    }
    return record_on(&path, ovoid, steel, 1, 0, 0);
}

/* The calls of a workload, as one block of the VUMAT. */
static HostBlock *record_block(const Workload *workload)
{
    static HostBlock block;
    block = host_block(workload->calls[0].props, workload->point.nprops, 3);
    block.nstatev = CYCLE_STATE;
    for (int k = 0; k < CYCLE_ROWS; k++) {
        const Call *call = &workload->calls[k];
        host_block_strain(&block, k, call->strain);
        for (int i = 0; i < 6; i++)
            block.values[0].stress[i][k] = call->stress[host_block_component(i)];
        for (int i = 0; i < CYCLE_STATE; i++)
            block.values[0].state[i][k] = call->state[i];
    }
    return &block;
}

static void run_block(void *argument)
{
    HostBlock *block = argument;
    block->now = 0;
    host_block_step(ovoid_explicit, block);
}

static void refine(Specimen *fine, const Specimen *coarse)
{
    static double normal[2][FINE_ANGLES];
    OvoidConstants constants = coarse->constants;
    for (int i = 0; i < 2; i++) {
        double alpha = constants.key[i].alpha;
        constants.key[i] = (OvoidKey){alpha, FINE_ANGLES, NULL, normal[i]};
        for (int j = 0; j < FINE_ANGLES; j++)
            normal[i][j] = (double)oracle_normal(&coarse->constants, j, alpha);
    }
    specimen_make(fine, &constants);
}

static void *run_passes(void *workload)
{
    for (int pass = 0; pass < THREAD_PASSES; pass++)
        workload_run(workload);
    return NULL;
}

static void report_threads(const Specimen *steel)
{
    Workload *workloads[2] = {record(ovoid, steel, 1, 0, 0), record(ovoid, steel, 1, 0, 0)};
    double best[2] = {INFINITY, INFINITY};
    for (int round = 0; round < 2 * THREAD_ROUNDS; round++) {
        int count = 1 + round % 2;
        pthread_t threads[2];
        double start = now();
        for (int t = 0; t < count; t++)
            pthread_create(&threads[t], NULL, run_passes, workloads[t]);
        for (int t = 0; t < count; t++)
            pthread_join(threads[t], NULL);
        best[count - 1] = fmin(best[count - 1], (now() - start) / count);
    }
    printf("\nTwo threads make %.2f times the calls of one.\n", best[0] / best[1]);
}

/* The largest error of a stress component over the whole circle, and the best time for it. */
static double walk_circle(const Specimen *specimen, int steps, double *seconds)
{
    double error = 0, start = now();
    HostPoint point = specimen_point(specimen, 0);
    for (int row = 0; row < CIRCLE_ROWS; row++) {
        double strain[6];
        for (int i = 0; i < 6; i++)
            strain[i] = circle.strain[row][i] / steps;
        for (int step = 0; step < steps; step++)
            host_call(ovoid, &point, strain);
        for (int i = 0; i < 6; i++)
            error = fmax(error, fabs(point.stress[i] - circle.stress[row][i]));
    }
    *seconds = fmin(*seconds, now() - start);
    return error / specimen->constants.yield_stress;
}

static void report_error_against_cost(const Specimen *const orders[2], double unit_seconds)
{
    enum {
        LINES = 6
    };
    static const int step_counts[LINES] = {1, 2, 5, 10, 20, 50};
    double error[LINES][2], seconds[LINES][2];
    for (int round = 0; round < ROUNDS / 5; round++)
        for (int k = 0; k < 2 * LINES; k++) {
            double *best = &seconds[k / 2][k % 2];
            *best = round ? *best : INFINITY;
            error[k / 2][k % 2] = walk_circle(orders[k % 2], step_counts[k / 2], best);
        }
    printf("\nLargest stress error on the circle over the yield stress, and the multiple a row\n");
    printf("%11s %12s %8s %12s %8s\n", "steps a row", "order 1", "cost", "order 2", "cost");
    for (int k = 0; k < LINES; k++) {
        printf("%11d", step_counts[k]);
        for (int order = 0; order < 2; order++)
            printf(" %12.1e %8.1f", error[k][order],
                   seconds[k][order] / CIRCLE_ROWS / unit_seconds);
        printf("\n");
    }
}

int main(void)
{
    static Specimen j2 = {{200000, 0.3, 250, 2000}, 4}, steels[MOST_MATERIALS], chaboche, fine,
                    first;

    circle_read(&circle);
    ovoid = routine_load("libovoid_umat.so", "umat_");
    ovoid_explicit = routine_load("libovoid_vumat.so", "vumat_");
    UmatFunction *baseline = routine_load("tests/bench/libj2_umat.so", "umat_");
    UmatFunction *one_file = routine_load("tests/bench/one_file_umat.so", "umat_");

    specimen_read(&chaboche, "chaboche");
    specimen_read(steels, "steel");
    refine(&fine, steels);
    OvoidConstants constants = steels->constants;
    for (int m = 1; m < MOST_MATERIALS; m++) {
        constants.yield_stress += 1;
        specimen_make(&steels[m], &constants);
    }
    constants = steels->constants;
    constants.order = 1;
    specimen_make(&first, &constants);
    Workload *steel = record(ovoid, steels, 1, 0, 0);

    Workload *reloading = record(ovoid, steels, 1, 0, 1);
    workload_turn_outwards(reloading);

    Row rows[] = {
        {"von Mises, linear hardening, plastic", workload_run, record(baseline, &j2, 1, 0, 0)},
        {"steel, plastic", workload_run, steel, 0, 11},
        {"steel, plastic, order 1", workload_run, record(ovoid, &first, 1, 0, 0)},
        {"chaboche, plastic", workload_run, record(ovoid, &chaboche, 1, 0, 0), 0, 6},
        {"steel, elastic", workload_run, record(ovoid, steels, 1, 0, 1), 0, 3},
        {"steel, plastic, plane stress", workload_run, record(ovoid, steels, 1, 2, 0), 0, 22},
        {"steel on 181 angles", workload_run, record(ovoid, &fine, 1, 0, 0), 1, 1.3},
        {"eight steels interleaved", workload_run, record(ovoid, steels, 8, 0, 0), 1, 1.2},
        {"steel, ovoid_umat.c built with no flags", workload_run, record(one_file, steels, 1, 0, 0),
         0, 11},
        {"steel, VUMAT, a point of a block of 100", run_block, record_block(steel)},
        {"steel, elastic, towards the surface", workload_run, reloading},
        {"steel, a wandering path", workload_run, record_wander(steels, 0.5, 0.1)},
        {"steel, random steps of 10 yield strains", workload_run, record_wander(steels, 10, 10)},
    };
    const int count = sizeof rows / sizeof *rows;
    time_rows(rows, count);
    print_rows(rows, count);
    fflush(stdout);
    report_threads(steels);
    report_error_against_cost((const Specimen *[]){&first, steels}, rows->seconds / CYCLE_ROWS);
    return 0;
}
