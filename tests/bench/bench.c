/* Times calls as multiples of a plastic call of j2_umat.c: see docs/performance.md.
 *
 *     bench [--rounds N] [--build FOLDER] [WORD...]
 *
 * With words, it times only the rows whose names hold one of them. "walk", "threads" and "error"
 * name the reports, and "cases" adds each of the walk's. --build takes Ovoid's libraries from
 * another build. */
#include "bench/walk.h"
#include "bench/workload.h"

#include <dlfcn.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    PASSES = 4, /* in a row's turn; the first warms the processor's caches */
    THREAD_PASSES = 300,
    PLANE_STRESS = 2 /* in host_layouts */
};

typedef struct {
    const char *name, *material;
    double aim;        /* 0 for none */
    const char *basis; /* the row that the aim is a multiple of, if not the unit */
    Variation *vary;
    int others; /* materials that take turns with the first */
    int layout;
    StepKind kind;
    double yield_strains, turn; /* of a wandering path, in place of the circle */
    double shear_step;          /* of the VUMAT's block, in place of the UMAT */
    const char *library;
} Case;

#define STEEL "steel, plastic"
#define FINE_KEYS "steel on 4 keys of 181 angles"

static const Case cases[] = {
    {"von Mises, linear hardening, plastic"},
    {STEEL, "steel", 6},
    {"steel, order 1", "steel", .vary = with_order_1},
    {"steel, ovoid_umat.c built with no flags", "steel", 1.1, STEEL,
     .library = "tests/bench/one_file_umat.so"},
    {"steel, plane stress", "steel", 22, .layout = PLANE_STRESS},
    {"steel, elastic", "steel", 3, .kind = STEP_INWARDS},
    {"steel, elastic, towards the surface", "steel", .kind = STEP_OUTWARDS},
    {"steel, a wandering path", "steel", .yield_strains = 0.5, .turn = 0.1},
    {"steel, random steps of 10 yield strains", "steel", .yield_strains = 10, .turn = 10},
    {"chaboche, plastic", "chaboche", 4},
    {"steel with a table of 40 rows", "steel", 11, .vary = with_40_rows},
    {"steel with a table of 2,551 rows", "steel", 13, .vary = with_2551_rows},
    {"hot, with a changing temperature", "hot", 16},
    {"viscous", "viscous", 20},
    {"sheet", "sheet", 30},
    {"steel on 181 angles", "steel", 1.3, STEEL, with_181_angles},
    {FINE_KEYS, "steel", .vary = with_4_keys_of_181_angles},
    {"cache: 2 such materials in turn", "steel", 2, FINE_KEYS, with_4_keys_of_181_angles, 1},
    {"cache: 8 steels in turn", "steel", 1.2, STEEL, with_own_yield_stress, 7},
    {"cache: 26 steels, each with its own shape", "steel", 2, STEEL, with_own_shape, 25},
    {"cache: 1,000 steels of one shape", "steel", 3, STEEL, with_own_yield_stress, 999},
    {"VUMAT: steel, flowing", "steel", 6, .shear_step = 1e-6},
    {"VUMAT: chaboche, flowing", "chaboche", 3.5, .shear_step = 1e-6},
    {"VUMAT: steel, unloading", "steel", 2, .shear_step = -1e-6},
    {"VUMAT shell: steel, flowing", "steel", .vary = with_plane_stress, .layout = PLANE_STRESS,
     .shear_step = 1e-6},
    {"VUMAT shell: chaboche, flowing", "chaboche", .vary = with_plane_stress,
     .layout = PLANE_STRESS, .shear_step = 1e-6},
    {"VUMAT shell: steel, unloading", "steel", .vary = with_plane_stress, .layout = PLANE_STRESS,
     .shear_step = -1e-6},
};

enum {
    CASE_COUNT = sizeof cases / sizeof *cases
};

typedef struct {
    void (*run)(void *); /* NULL for a case that is left out */
    void *argument;
    int calls;      /* or points, in a pass */
    double seconds; /* for one of them, at best */
} Row;

static struct {
    long rounds; /* in which every row takes its turn, so that all meet the same machine */
    const char *build;
    char **words;
} options = {1500, BUILD_DIR};

static int is_chosen(const char *name)
{
    for (char **word = options.words; word && *word; word++)
        if (strstr(name, *word))
            return 1;
    return !options.words || !*options.words;
}

static void *load(const char *folder, const char *library, const char *name)
{
    char file[4096];
    snprintf(file, sizeof file, "%s/%s", folder, library);
    void *handle = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    void *routine = handle ? dlsym(handle, name) : NULL;
    if (!routine)
        bench_stop(dlerror());
    return routine;
}

static UmatFunction *load_umat(const char *library)
{
    return load(options.build, library ? library : "libovoid_umat.so", "umat_");
}

static Row row_of_calls(Workload *workload)
{
    return (Row){workload_run, workload, workload->call_count, INFINITY};
}

static Row unit_row(void)
{
    static const double props[] = {200000, 0.3, 250, 2000};
    return row_of_calls(workload_record(load(BUILD_DIR, "tests/bench/libj2_umat.so", "umat_"),
                                        route_circle(), &(Card){props, 4, 1}, 1, 0, STEP_PLASTIC));
}

static Row row_of(const Case *what)
{
    Card cards[what->others + 1];
    for (int m = 0; m <= what->others; m++)
        cards[m] = card_make(what->material, what->vary, m);
    if (what->shear_step != 0) {
        FormedBlock *block = block_form(load(options.build, "libovoid_vumat.so", "vumat_"), cards,
                                        host_layouts[what->layout][1], what->shear_step);
        return (Row){block_run, block, BLOCK_POINTS, INFINITY};
    }
    double length = what->yield_strains * cards->yield_stress / cards->young;
    const Route *path = length > 0 ? route_wandering(length, what->turn) : route_circle();
    return row_of_calls(workload_record(load_umat(what->library), path, cards, what->others + 1,
                                        what->layout, what->kind));
}

static int basis_of(const Case *what)
{
    for (int i = 0; what->basis && i < CASE_COUNT; i++)
        if (!strcmp(cases[i].name, what->basis))
            return i;
    return 0;
}

static void time_rows(Row *rows)
{
    for (long round = 0; round < options.rounds; round++)
        for (Row *row = rows; row < rows + CASE_COUNT; row++)
            for (int pass = 0; row->run && pass < PASSES; pass++) {
                double start = bench_now();
                row->run(row->argument);
                row->seconds = fmin(row->seconds, (bench_now() - start) / row->calls);
            }
}

static void print_row(const Case *what, const Row *row, const Row *rows)
{
    printf("%-44s %8.1f %9.2f", what->name, 1e9 * row->seconds, row->seconds / rows->seconds);
    double ratio = row->seconds / rows[basis_of(what)].seconds;
    if (what->basis)
        printf("   %g times \"%s\": is %.2f", what->aim, what->basis, ratio);
    else if (what->aim > 0)
        printf("   %g", what->aim);
    printf("%s\n", what->aim > 0 && ratio > what->aim ? "   MISSED" : "");
}

/* Returns the unit, in seconds. */
static double report_rows(void)
{
    Row rows[CASE_COUNT] = {unit_row()};
    for (int i = 1; i < CASE_COUNT; i++)
        if (is_chosen(cases[i].name)) {
            int basis = basis_of(&cases[i]);
            if (!rows[basis].run)
                rows[basis] = row_of(&cases[basis]);
            rows[i] = row_of(&cases[i]);
        }
    time_rows(rows);
    printf("%-44s %8s %9s   %s\n", "call", "ns", "multiple", "aim");
    for (int i = 0; i < CASE_COUNT; i++)
        if (rows[i].run)
            print_row(&cases[i], &rows[i], rows);
    fflush(stdout);
    return rows->seconds;
}

static void *run_passes(void *workload)
{
    for (int pass = 0; pass < THREAD_PASSES; pass++)
        workload_run(workload);
    return NULL;
}

static void report_threads(void)
{
    const Case steel = {.material = "steel"};
    void *workloads[2] = {row_of(&steel).argument, row_of(&steel).argument};
    double best[2] = {INFINITY, INFINITY};
    for (long round = 0; round < 2 + options.rounds / 8; round++) {
        int count = 1 + (int)(round % 2);
        pthread_t threads[2];
        double start = bench_now();
        for (int t = 0; t < count; t++)
            pthread_create(&threads[t], NULL, run_passes, workloads[t]);
        for (int t = 0; t < count; t++)
            pthread_join(threads[t], NULL);
        best[count - 1] = fmin(best[count - 1], (bench_now() - start) / count);
    }
    printf("\nTwo threads make %.2f times the calls of one.\n", best[0] / best[1]);
}

/* The largest error of a stress component over the whole circle, and the best time for it. */
static double walk_circle(UmatFunction *umat, const Route *circle, const Card *card, int steps,
                          double *seconds)
{
    double error = 0, start = bench_now();
    HostPoint point = host_point(card->props, card->count, 3, 3);
    for (int row = 0; row < ROUTE_ROWS; row++) {
        double strain[6];
        for (int i = 0; i < 6; i++)
            strain[i] = circle->strain[row][i] / steps;
        for (int step = 0; step < steps; step++)
            host_call(umat, &point, strain);
        for (int i = 0; i < 6; i++)
            error = fmax(error, fabs(point.stress[i] - circle->stress[row][i]));
    }
    *seconds = fmin(*seconds, bench_now() - start);
    return error / card->yield_stress;
}

static void report_error_against_cost(double unit_seconds)
{
    static const int step_counts[] = {1, 2, 5, 10, 20, 50};
    const Card orders[2] = {card_make("steel", with_order_1, 0), card_make("steel", NULL, 0)};
    const Route *circle = route_circle();
    UmatFunction *umat = load_umat(NULL);
    printf("\nLargest stress error on the circle over the yield stress, and the multiple a row\n");
    printf("%11s %12s %8s %12s %8s\n", "steps a row", "order 1", "cost", "order 2", "cost");
    for (size_t k = 0; k < sizeof step_counts / sizeof *step_counts; k++) {
        double error[2] = {0, 0}, seconds[2] = {INFINITY, INFINITY};
        for (long round = 0; round < 2 + options.rounds / 3; round++)
            error[round % 2] =
                walk_circle(umat, circle, &orders[round % 2], step_counts[k], &seconds[round % 2]);
        printf("%11d", step_counts[k]);
        for (int order = 0; order < 2; order++)
            printf(" %12.1e %8.1f", error[order], seconds[order] / ROUTE_ROWS / unit_seconds);
        printf("\n");
    }
}

int main(int argc, char **argv)
{
    for (argv++; *argv && **argv == '-'; argv += 2)
        if (argv[1] && !strcmp(*argv, "--rounds"))
            options.rounds = strtol(argv[1], NULL, 10);
        else if (argv[1] && !strcmp(*argv, "--build"))
            options.build = argv[1];
        else
            bench_stop("use: bench [--rounds N] [--build FOLDER] [WORD...]");
    options.words = argv;
    double unit_seconds = report_rows();
    if (is_chosen("walk"))
        walk_report(load(options.build, "libovoid_vumat.so", "vumat_"), unit_row().argument,
                    options.rounds, *argv && is_chosen("cases"));
    if (is_chosen("threads"))
        report_threads();
    if (is_chosen("error"))
        report_error_against_cost(unit_seconds);
    return 0;
}
