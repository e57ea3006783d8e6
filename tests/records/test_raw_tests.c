/* Synthetic tensile tests of random metals, with a laboratory's flaws. The curve that each was made
 * from says where its zero and its end are. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "io/tables/prepared.h"
#include "records/elastic_line.h"
#include "support/command.h"
#include "support/random.h"
#include "support/suite.h"

enum {
    MOST_ROWS = 4000,
    TRIALS = 8 /* of each start with each end */
};

typedef enum {
    SOUND,
    OFFSET,
    PRELOAD,
    SLACK,
    TOE,
    START_COUNT
} Start;
typedef enum {
    STOPPED,
    UNLOADED,
    HELD,
    NECKED,
    BROKEN,
    REMOVED,
    SLIPPED,
    FROZEN,
    ZEROED,
    END_COUNT
} End;

typedef struct {
    double young, yield, gain, rate; /* Voce's, in engineering measures up to the highest force */
    double rounding;                 /* the plastic strain over which yield sets in; or 0 */
    double upper, plateau;           /* a yield point's excess, and the strain of its plateau */
    double strain_noise, stress_noise;
    long count, last_sound;
    double strain[MOST_ROWS], stress[MOST_ROWS]; /* as the specimen had them */
    double read_strain[MOST_ROWS], read_stress[MOST_ROWS];
} Specimen;

static double flow_stress(const Specimen *s, double plastic)
{
    double stress = s->yield + s->gain * (1 - exp(-s->rate * fmax(0, plastic - s->plateau)));
    if (s->rounding > 0)
        stress -= 0.45 * s->yield * exp(-plastic / s->rounding);
    return stress + s->upper * s->yield * exp(-plastic / 5e-4);
}

static void add(Specimen *s, double plastic, double stress)
{
    ck_assert(s->count < MOST_ROWS);
    s->strain[s->count] = plastic + stress / s->young;
    s->stress[s->count++] = stress;
}

static void choose_metal(Specimen *s, Random *random, bool is_coarse)
{
    *s = (Specimen){.young = random_between(random, 70e3, 210e3),
                    .rate = random_between(random, 5, 15)};
    s->yield = s->young * random_between(random, 1e-3, 5e-3);
    s->gain = s->yield * random_between(random, 0.3, 1.2);
    double kind = random_unit(random);
    if (kind < 0.35) {
        s->rounding = random_between(random, 3e-4, 1e-3);
    } else if (kind < 0.7) {
        s->upper = random_between(random, 0, 0.25);
        s->plateau = random_between(random, 0.005, 0.025);
    }
    if (!is_coarse && random_unit(random) < 0.7) {
        s->strain_noise = random_between(random, 1e-6, 1e-5);
        s->stress_noise = s->yield * random_between(random, 1e-4, 2e-3);
    }
}

static void pull(Specimen *s, Random *random, Start start, End end, bool is_coarse)
{
    int elastic_rows =
        (int)(is_coarse ? random_between(random, 8, 15) : random_between(random, 40, 300));
    double limit = flow_stress(s, 0),
           first = start == PRELOAD ? random_between(random, 0.05, 0.3) : 0;
    for (int i = 0; i < (start == SLACK ? 10 : 0); i++)
        add(s, 0, 0);
    for (int i = 0; i < elastic_rows; i++)
        add(s, 0, limit * (first + (1 - first) * i / elastic_rows));
    double step = is_coarse ? 2e-3 : random_between(random, 2e-4, 5e-4);
    double last = end == NECKED ? 0.15 : random_between(random, 0.04, 0.07), plastic = 0;
    while (plastic < last) {
        add(s, plastic, flow_stress(s, plastic));
        plastic += plastic < 2e-3 ? step / 8 : step;
    }
    s->last_sound = s->count - 1;
    plastic = s->strain[s->last_sound] - s->stress[s->last_sound] / s->young;
    double top = s->stress[s->last_sound];
    for (int i = 1; i <= 30 && end != STOPPED; i++) {
        double part = i / 30.0, relaxed = top * (1 - 0.1 * (1 - exp(-4 * part)));
        if (end == UNLOADED)
            add(s, plastic - 2e-4 * part * part, top * (1 - part));
        else if (end == HELD)
            add(s, plastic + (top - relaxed) / s->young, relaxed);
        else if (end == NECKED)
            add(s, plastic + 0.08 * part, i < 28 ? top * (1 - 0.25 * part * part) : 0);
        else if (end == BROKEN)
            add(s, plastic + top / s->young + step * i, 0.01 * top);
        else
            add(s, plastic + step * i,
                flow_stress(s, plastic + step * i * (end == FROZEN ? 5 : 1)));
    }
    if (end == UNLOADED || end == HELD)
        s->last_sound = s->count - 1;
}

static void record(Specimen *s, Random *random, Start start, End end)
{
    double shift = start == OFFSET
                       ? random_between(random, 3e-4, 5e-3) * (random_unit(random) < 0.5 ? 1 : -1)
                   : start == PRELOAD ? -s->strain[0]
                   : start == SOUND   ? 0
                                      : random_between(random, 5e-4, 0.01);
    for (long i = 0; i < s->count; i++) {
        double strain = s->strain[i] + shift, seated = s->stress[i] / (0.25 * flow_stress(s, 0));
        if (start == SLACK && i < 10)
            strain = shift * (double)i / 10;
        else if (start == TOE && seated < 1 && i < s->last_sound / 2)
            strain -= shift * pow(1 - seated, 2);
        if (i > s->last_sound && end == SLIPPED)
            strain -= 0.01;
        else if (i > s->last_sound && end == FROZEN)
            strain = s->strain[s->last_sound] + shift;
        else if (i > s->last_sound && end == ZEROED)
            strain = 0;
        s->read_strain[i] = strain + s->strain_noise * random_normal(random);
        s->read_stress[i] = s->stress[i] + s->stress_noise * random_normal(random);
    }
    scratch_write("t.csv", "");
    FILE *file = fopen("t.csv", "w");
    fputs("Tensile strain,Tensile stress\n", file);
    for (long i = 0; i < s->count; i++) {
        if (i <= s->last_sound || end != REMOVED)
            fprintf(file, "%.8g", s->read_strain[i]);
        fprintf(file, ",%.8g\n", s->read_stress[i]);
    }
    fclose(file);
}

START_TEST(finds_the_zero_and_the_end)
{
    Start start = (Start)(_i / END_COUNT);
    End end = (End)(_i % END_COUNT);
    Random random = {(uint64_t)_i + 1};
    static Specimen s;
    for (int trial = 0; trial < TRIALS; trial++) {
        choose_metal(&s, &random, trial % 4 == 0);
        pull(&s, &random, start, end, trial % 4 == 0);
        record(&s, &random, start, end);
        PathOptions options = {.table = {.as_is = true, .notes = fopen("notes", "w")}};
        PreparedTest test;
        Error error;
        ck_assert_msg(prepared_test_read(&test, "t.csv", &options, &error) == STATUS_OK, "%s",
                      error.message);
        fclose(options.table.notes);
        ck_assert_int_eq(test.count + test.left_out_count, s.count);

        const Waypoint *middle = &test.row[test.count / 2], *last = &test.row[test.count - 1];
        long i = middle->line - 2;
        double zero_error = middle->strain[0] - s.strain[i], elastic = s.yield / s.young;
        ck_assert_msg(fabs(zero_error) < 0.02 * elastic + 5 * s.strain_noise,
                      "zero off by %g of %g", zero_error, elastic);
        if (start == SOUND)
            ck_assert_msg(test.row[0].line == 2 &&
                              fabs(middle->strain[0] - s.read_strain[i]) < 1e-8,
                          "a sound start was changed");
        long kept = last->line - 2;
        double slack = s.stress_noise == 0 ? 0 : end == NECKED ? 0.04 : 0.002;
        if (end == STOPPED || end == UNLOADED || end == HELD)
            slack = 0;
        ck_assert_msg(fabs(s.strain[kept] - s.strain[s.last_sound]) <= slack &&
                          (slack > 0 || kept == s.last_sound),
                      "ends at row %ld, not %ld", kept, s.last_sound);
        prepared_test_free(&test);

        ElasticLine line;
        ck_assert_msg(elastic_line_find(&line, s.read_strain, s.read_stress,
                                        s.last_sound / 2 + 150 < s.last_sound
                                            ? s.last_sound / 2 + 150
                                            : s.last_sound) &&
                          fabs(line.slope / s.young - 1) < 0.03,
                      "E is %g, not %g", line.slope, s.young);
    }
}

/* Rows off a line of 200,000 by turns, each written twice, with a row interpolated between. */
START_TEST(is_not_swayed_by_interpolated_rows)
{
    double strain[40] = {0}, stress[40] = {0};
    long count = 1;
    for (int i = 1; i <= 9; i++, count += 3) {
        stress[count + 1] = stress[count + 2] = 40.0 * i;
        strain[count + 1] = strain[count + 2] = 2e-4 * i + (i % 2 ? 4e-5 : -4e-5);
        stress[count] = (stress[count - 1] + stress[count + 1]) / 2;
        strain[count] = (strain[count - 1] + strain[count + 1]) / 2;
    }
    ElasticLine line;
    ck_assert(elastic_line_find(&line, strain, stress, count));
    ck_assert_double_eq_tol(line.slope, 200e3, 10e3);
}

/* Six noisy rows lie on the line. The steepest three of them are too steep on average. */
START_TEST(few_noisy_rows_give_an_unbiased_slope)
{
    Random random = {1};
    int found = 0;
    double mean = 0, strain[100], stress[100];
    for (int trial = 0; trial < 100; trial++) {
        for (int i = 0; i < 100; i++) {
            strain[i] = 1e-4 * i + 5e-6 * random_normal(&random);
            stress[i] = fmin(20 * i, 130 + 0.2 * i);
        }
        ElasticLine line;
        if (elastic_line_find(&line, strain, stress, 100))
            mean += (line.slope - mean) / ++found;
    }
    ck_assert_int_ge(found, 90);
    ck_assert_double_eq_tol(mean, 200e3, 2e3);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, few_noisy_rows_give_an_unbiased_slope);
    tcase_add_test(tests, is_not_swayed_by_interpolated_rows);
    tcase_add_loop_test(tests, finds_the_zero_and_the_end, 0, START_COUNT * END_COUNT);
}
