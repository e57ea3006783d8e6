/* What the cache keeps, what it shares, and that none of it shows in a result. */
#include "kernel/cache/cache.h"
#include "support/specimen.h"
#include "support/suite.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <time.h>

enum {
    LONG_ROWS = 1000,
    MORE_THAN_FIT = 6000 /* materials */
};

static const double pull[6] = {0.02, -0.01, -0.01}, turn[6] = {-0.004, 0, 0, 0.003};

typedef struct {
    OvoidStatus status;
    OvoidFault fault;
    double stress[6], state[OVOID_MAX_STATE];
} Result;

static void take_step(const double *props, int count, const double strain[6], Result *result)
{
    OvoidIncrement increment = {3,
                                3,
                                strain,
                                NULL,
                                result->stress,
                                result->state,
                                OVOID_MAX_STATE,
                                .duration = 0.01,
                                .temperature = 350};
    result->status = ovoid_update(props, count, &increment, &result->fault);
}

static Result pull_and_turn(const double *props, int count)
{
    Result result = {0};
    take_step(props, count, pull, &result);
    take_step(props, count, turn, &result);
    return result;
}

static const Model *model_of(const Specimen *specimen)
{
    Lease lease;
    ck_assert_int_eq(ovoid_cache_lease(specimen->props, specimen->count, &lease, NULL), OVOID_OK);
    lease_end(&lease, OVOID_OK, NULL);
    return lease.model;
}

/* One of a family of steels, of which each `shape` has slightly other keys. */
static void make_steel(Specimen *member, const Specimen *steel, int number, int shape)
{
    double normal[13];
    OvoidConstants constants = steel->constants;
    memcpy(normal, constants.key[1].normal, sizeof normal);
    normal[1] += 1e-4 * shape;
    constants.key[1].normal = normal;
    constants.yield_stress += 0.01 * number;
    specimen_make(member, &constants);
}

/* The card is added by a zero step, which fits no cell. Then the host reuses that memory. */
START_TEST(a_model_keeps_nothing_of_the_hosts_props)
{
    static const char *const names[] = {"steel", "tabular", "hot", "viscous"};
    static const double ratios[] = {1, 0, 1.2, 0.5, 1.3, 100};
    Specimen specimen, twin;
    specimen_read(&specimen, names[_i]);
    OvoidConstants constants = specimen.constants;
    if (constants.rate.law)
        constants.rate = (OvoidRate){OVOID_RATE_RATIO, .ratio = {3, .rows = ratios}};
    specimen_make(&specimen, &constants);

    /* The twin differs only in a block that the update ignores. */
    constants = specimen.constants;
    constants.explicit_plane = OVOID_PLANE_STRAIN;
    specimen_make(&twin, &constants);
    model_of(&specimen);
    Specimen moved = specimen;
    memset(specimen.props, 0, sizeof specimen.props);
    Result result = pull_and_turn(moved.props, moved.count);
    Result expected = pull_and_turn(twin.props, twin.count);
    ck_assert_int_eq(result.status, OVOID_OK);
    ck_assert_mem_eq(result.stress, expected.stress, sizeof result.stress);
    ck_assert_double_gt(result.stress[3], 50);
}

START_TEST(a_thousand_materials_stay_and_share_their_shapes)
{
    enum {
        THOUSAND = 1000
    };
    static const Model *models[THOUSAND];
    Specimen steel, member;
    specimen_read(&steel, "steel");
    for (int round = 0; round < 2; round++)
        for (int m = 0; m < THOUSAND; m++) {
            make_steel(&member, &steel, m, m % 30);
            const Model *model = model_of(&member);
            ck_assert(round == 0 || model == models[m]);
            ck_assert(model->values.yield_stress == member.constants.yield_stress);
            models[m] = model;
        }
    for (int m = 1; m < THOUSAND; m++)
        ck_assert((models[m]->bands == models[0]->bands) == (m % 30 == 0));
}

/* The same normals, at another alpha or at other angles. */
START_TEST(keys_that_differ_in_anything_share_no_table)
{
    const double normal[] = {0, 100, 180}, theta[2][3] = {{0, 80, 180}, {0, 70, 180}};
    const OvoidKey first_keys[] = {{0.5, 3, theta[0], normal},
                                   {0.4, 3, theta[0], normal},
                                   {0.5, 3, theta[1], normal},
                                   {0.5, 3, NULL, normal}};
    const Band *tables[COUNT(first_keys)];
    Specimen specimen;
    specimen_read(&specimen, "steel");
    OvoidConstants constants = specimen.constants;
    constants.key[1] = (OvoidKey){1, 3, theta[0], normal};
    for (int i = 0; i < COUNT(first_keys); i++) {
        constants.key[0] = first_keys[i];
        specimen_make(&specimen, &constants);
        tables[i] = model_of(&specimen)->bands;
        for (int j = 0; j < i; j++)
            ck_assert_ptr_ne(tables[i], tables[j]);
    }
}

/* A model that stayed is found where it was. Wiping the cache, or dropping the oldest, keeps none.
 */
START_TEST(an_overfull_cache_keeps_a_good_share)
{
    static const Model *models[MORE_THAN_FIT];
    Specimen steel, member;
    specimen_read(&steel, "steel");
    int kept = 0;
    for (int round = 0; round < 2; round++)
        for (int m = 0; m < MORE_THAN_FIT; m++) {
            make_steel(&member, &steel, m, 0);
            const Model *model = model_of(&member);
            kept += model == models[m];
            models[m] = model;
        }
    ck_assert_int_gt(kept, MORE_THAN_FIT / 5);
    ck_assert_int_lt(kept, MORE_THAN_FIT);
}

/* Each shape's table lies far from most materials that borrow it, so room is often made in one and
 * not in the other. What a lease finds by its hint must still be in the store. */
START_TEST(making_room_leaves_nothing_stale)
{
    enum {
        BORROWERS = 3000,
        SHAPES = 1000
    };
    static Specimen members[2];
    static double expected[BORROWERS];
    Specimen steel;
    specimen_read(&steel, "steel");
    int wrong = 0;
    for (int m = 0; m < 2 * BORROWERS; m++) {
        make_steel(&members[0], &steel, m % BORROWERS, m % SHAPES);
        double stress = pull_and_turn(members[0].props, members[0].count).stress[3];
        wrong += m >= BORROWERS && stress != expected[m % BORROWERS];
        expected[m % BORROWERS] = stress;
        if (m % 500 == 0)
            members[1] = members[0];
        Lease lease;
        if (ovoid_cache_lease(members[1].props, members[1].count, &lease, NULL) != OVOID_OK)
            ck_abort();
        wrong += lease.entry != ovoid_store_find(members[1].props, members[1].count);
        lease_end(&lease, OVOID_OK, NULL);
    }
    ck_assert_int_eq(wrong, 0);
}

/* ---- Threads ---- */

static Shared is_flooding;

/* Adds several times what the cache holds. */
static void *flood(void *steel)
{
    Specimen *member = malloc(sizeof *member);
    for (int m = 0; m < MORE_THAN_FIT; m++) {
        make_steel(member, steel, m, m / 2);
        Result result = {0};
        take_step(member->props, member->count, (double[6]){0}, &result);
    }
    free(member);
    shared_write(&is_flooding, 0);
    return NULL;
}

/* The second material borrows the first one's table. */
START_TEST(making_room_disturbs_no_other_thread)
{
    Specimen steels[2];
    specimen_read(&steels[0], "steel");
    make_steel(&steels[1], &steels[0], -1, 0);
    Result expected[2];
    for (int m = 0; m < 2; m++)
        expected[m] = pull_and_turn(steels[m].props, steels[m].count);
    pthread_t thread;
    is_flooding = 1;
    ck_assert_int_eq(pthread_create(&thread, NULL, flood, steels), 0);
    int wrong = 0;
    for (int call = 0; shared_read(&is_flooding); call++) {
        int m = call > 0;
        Result result = pull_and_turn(steels[m].props, steels[m].count);
        wrong += !same_bytes(result.stress, expected[m].stress, sizeof result.stress);
    }
    pthread_join(thread, NULL);
    ck_assert_int_eq(wrong, 0);
}

static double thread_seconds(pthread_t thread)
{
    clockid_t clock;
    struct timespec time;
    ck_assert(!pthread_getcpuclockid(thread, &clock) && !clock_gettime(clock, &time));
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* The flood has to make room, which waits for the lease. A thread that spun would use all the time
 * that it got, and a busy machine only gives it less. */
START_TEST(a_lease_holds_its_model_and_the_waiter_sleeps)
{
    Specimen steel;
    specimen_read(&steel, "steel");
    Lease lease;
    ck_assert_int_eq(ovoid_cache_lease(steel.props, steel.count, &lease, NULL), OVOID_OK);
    pthread_t thread;
    is_flooding = 1;
    ck_assert_int_eq(pthread_create(&thread, NULL, flood, &steel), 0);
    const struct timespec pause = {0, 100000000};
    double used = 0, share = 1;
    for (int i = 0; i < 300 && (i < 5 || share > 0.5); i++) {
        nanosleep(&pause, NULL);
        share = (thread_seconds(thread) - used) / 0.1;
        used = thread_seconds(thread);
    }
    ck_assert_double_le(share, 0.5);
    ck_assert(shared_read(&is_flooding) && lease.model->values.yield_stress == 250);
    lease_end(&lease, OVOID_OK, NULL);
    pthread_join(thread, NULL);
}

/* ---- Tables that the host changes ---- */

typedef struct {
    double props[2 * LONG_ROWS + 20];
    int count;
    double *rows;
} TableCard;

/* Von Mises, with k = 200 + 1000 p in rows 1e-4 apart. */
static void make_table(TableCard *card, int rows)
{
    double values[LONG_ROWS][2];
    for (int i = 0; i < rows; i++) {
        values[i][1] = 1e-4 * i;
        values[i][0] = 200 + 1000 * values[i][1];
    }
    OvoidConstants constants = {2e5, 0.25, 200, .yield_table = {rows, .rows = *values}};
    card->count = ovoid_props_encode(&constants, card->props, COUNT(card->props));
    ck_assert_int_eq(ovoid_props_decode(card->props, card->count, &constants, NULL), OVOID_OK);
    card->rows = card->props + (constants.yield_table.rows - card->props);
}

/* Pulls to where the stress would be k(p), and returns the von Mises stress. */
static double pull_to(const TableCard *card, double p, double stress, Result *result)
{
    double strain = p + stress / 2.4e5;
    *result = (Result){0};
    take_step(card->props, card->count, (double[6]){strain, -strain / 2, -strain / 2}, result);
    return result->stress[0] - result->stress[1];
}

START_TEST(a_changed_table_takes_effect)
{
    static TableCard cards[14];
    TableCard *card = cards, *other = cards + 13; /* whose addresses give the same hint */
    const int rows = _i ? LONG_ROWS : 60, row = rows / 2;
    const double p = 1e-4 * row, stress = 200 + 1000 * p;
    Result result;
    make_table(card, rows);
    make_table(other, rows);
    ck_assert_double_eq_tol(pull_to(card, p, stress, &result), stress, 1e-9);
    card->rows[2 * row] += 0.05;
    ck_assert_double_eq_tol(pull_to(card, p, stress + 0.05, &result), stress + 0.05, 1e-9);
    ck_assert_double_eq_tol(pull_to(other, p, stress, &result), stress, 1e-9);
    card->props[5] *= 2; /* E */
    ck_assert_double_eq_tol(pull_to(card, 0, 50, &result), 100, 1e-9);
}

/* A long table is checked in full at a new address, where it is used, and row by row elsewhere. */
START_TEST(a_spoilt_table_is_refused_until_it_is_mended)
{
    static TableCard card, other;
    const double bad[] = {NAN, -1, 1e36};
    Result result;
    make_table(&card, LONG_ROWS);
    pull_to(&card, 0.05, 250, &result);
    for (int row = 500; row <= 800; row += 300) {
        double *value = &card.rows[2 * row + _i % 2], kept = *value;
        *value = bad[_i / 2];
        int calls = 0;
        do
            pull_to(&card, 0.05005, 250, &result);
        while (result.status == OVOID_OK && ++calls < (row == 500 ? 1 : 3 * LONG_ROWS));
        for (int again = 0; again < 3; again++) {
            ck_assert(result.status == OVOID_BAD_PROPS || result.status == OVOID_BAD_CONSTANTS);
            pull_to(&card, 0.001, 201, &result);
        }
        other = card;
        pull_to(&other, 0.001, 201, &result);
        ck_assert(row == 800 || result.status != OVOID_OK);
        *value = kept;
        ck_assert_double_eq_tol(pull_to(&card, 0.05, 250, &result), 250, 1e-9);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_model_keeps_nothing_of_the_hosts_props, 0, 4);
    tcase_add_test(tests, a_thousand_materials_stay_and_share_their_shapes);
    tcase_add_test(tests, keys_that_differ_in_anything_share_no_table);
    tcase_add_test(tests, an_overfull_cache_keeps_a_good_share);
    tcase_add_test(tests, making_room_leaves_nothing_stale);
    tcase_add_test(tests, making_room_disturbs_no_other_thread);
    tcase_add_test(tests, a_lease_holds_its_model_and_the_waiter_sleeps);
    tcase_add_loop_test(tests, a_changed_table_takes_effect, 0, 2);
    tcase_add_loop_test(tests, a_spoilt_table_is_refused_until_it_is_mended, 0, 6);
}
