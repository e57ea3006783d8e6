/* Results depend on the arguments alone: not on threads, nor on what the cache holds. */
#include "support/specimen.h"
#include "support/suite.h"

#include <limits.h>
#include <pthread.h>
#include <stdlib.h>

enum {
    MATERIALS = 80,
    ROUNDS = 12,
#ifdef __SANITIZE_ADDRESS__ /* which pads the kernel's frames to up to four times their size */
    SMALL_STACK = 4 * 32 * 1024
#else
    SMALL_STACK = 32 * 1024
#endif
};

static Specimen *specimens;

static void set_up(void)
{
    specimens = malloc(MATERIALS * sizeof *specimens);
    Random random = {5};
    for (int m = 0; m < MATERIALS; m++)
        specimen_draw(&specimens[m], &random);
}

static void tear_down(void)
{
    free(specimens);
}

typedef struct {
    int first, count; /* of the materials, which wrap round */
    HostPoint points[MATERIALS];
    Random randoms[MATERIALS];
    double strains[MATERIALS][6];
} Job;

/* Each material has its own walk. A job takes them in turn, a step at a time. */
static void *run_job(void *argument)
{
    Job *job = argument;
    for (int round = 0; round < ROUNDS; round++)
        for (int i = 0; i < job->count; i++) {
            int m = (job->first + i) % MATERIALS;
            HostPoint *point = &job->points[m];
            if (round == 0) {
                *point = specimen_point(&specimens[m], m % 6);
                job->randoms[m] = (Random){m};
            }
            specimen_draw_step(&specimens[m], point, &job->randoms[m], 0.1, 100, job->strains[m]);
            host_step(point, job->strains[m]);
        }
    return NULL;
}

static void assert_threads_equal_serial(int thread_count, int materials, size_t stack)
{
    Job *serial = calloc(1, sizeof *serial), *jobs = calloc(thread_count, sizeof *jobs);
    pthread_t *threads = malloc(thread_count * sizeof *threads);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    if (stack)
        ck_assert_int_eq(pthread_attr_setstacksize(&attributes, stack), 0);
    for (int t = 0; t < thread_count; t++) {
        jobs[t].first = 7 * t;
        jobs[t].count = materials;
        ck_assert_int_eq(pthread_create(&threads[t], &attributes, run_job, &jobs[t]), 0);
    }
    for (int t = 0; t < thread_count; t++)
        pthread_join(threads[t], NULL);
    pthread_attr_destroy(&attributes);

    /* One material after another. */
    for (serial->count = 1; serial->first < MATERIALS; serial->first++)
        run_job(serial);
    for (int t = 0; t < thread_count; t++)
        for (int i = 0; i < materials; i++) {
            int m = (jobs[t].first + i) % MATERIALS;
            const HostPoint *point = &jobs[t].points[m], *expected = &serial->points[m];
            ck_assert_double_gt(expected->state[OVOID_STATE_P], 0);
            ck_assert(host_same_state(point, expected));
            ck_assert_mem_eq(point->tangent, expected->tangent, sizeof point->tangent);
        }
    free(threads);
    free(jobs);
    free(serial);
}

START_TEST(interleaved_materials_equal_a_serial_run)
{
    assert_threads_equal_serial(4, MATERIALS, 0);
}
END_TEST

START_TEST(more_threads_than_slots_do_too)
{
    assert_threads_equal_serial(300, 2, 0);
}
END_TEST

START_TEST(a_small_stack_is_enough)
{
    assert_threads_equal_serial(2, MATERIALS,
                                SMALL_STACK > PTHREAD_STACK_MIN ? SMALL_STACK : PTHREAD_STACK_MIN);
}
END_TEST

/* Every constant in turn is changed in place. The stress must move, onto the new surface. */
START_TEST(changed_props_never_meet_a_stale_model)
{
    const double strain[2][6] = {{0.02, -0.01, -0.01}, {-0.004, 0, 0, 0.003}};
    Specimen *steel = &specimens[0];
    specimen_read(steel, "steel");
    int moved = 0;
    double plain = 0;
    for (int at = -1; at < steel->count; at++) {
        double kept = at < 0 ? 0 : steel->props[at];
        if (at >= 0)
            steel->props[at] *= 1 - 1e-3;
        OvoidConstants changed;
        if (ovoid_props_decode(steel->props, steel->count, &changed, NULL) == OVOID_OK) {
            HostPoint point = specimen_point(steel, 0);
            ck_assert(host_step(&point, strain[0]) && host_step(&point, strain[1]));
            /* This uses no cache. */
            ck_assert_double_eq_tol(ovoid_state_locate(&changed, point.state, point.stress).ratio,
                                    1, 1e-10);
            plain = at < 0 ? point.stress[3] : plain;
            moved += point.stress[3] != plain;
        }
        if (at >= 0)
            steel->props[at] = kept;
    }
    ck_assert_int_ge(moved, 9 + 10); /* the nine constants, and the normals up to the point */
}
END_TEST

START_TEST(props_spoilt_in_place_are_refused)
{
    Specimen *specimen = &specimens[0];
    double stress[6] = {0}, state[OVOID_MAX_STATE] = {0}, strain[6] = {1e-5};
    OvoidIncrement increment = {.direct_count = 3,
                                .shear_count = 3,
                                .strain = strain,
                                .stress = stress,
                                .state = state,
                                .state_count = OVOID_MAX_STATE};
    for (int at = 0; at < specimen->count; at++) {
        ck_assert_int_eq(ovoid_update(specimen->props, specimen->count, &increment, NULL),
                         OVOID_OK);
        double kept = specimen->props[at];
        specimen->props[at] = NAN;
        ck_assert_int_eq(ovoid_update(specimen->props, specimen->count, &increment, NULL),
                         OVOID_BAD_PROPS);
        specimen->props[at] = kept;
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, interleaved_materials_equal_a_serial_run);
    tcase_add_test(tests, more_threads_than_slots_do_too);
    tcase_add_test(tests, a_small_stack_is_enough);
    tcase_add_test(tests, changed_props_never_meet_a_stale_model);
    tcase_add_test(tests, props_spoilt_in_place_are_refused);
}
