/* Fits generated records as a user would, and counts those that are right, warned of, and silently
 * wrong. The thresholds were set on even seeds. RECORD_SEEDS="FIRST COUNT" takes every second seed
 * from FIRST on; docs/verification.md has the result for odd ones. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "fit/results.h"
#include "generator.h"
#include "io/materials/material_file.h"
#include "support/suite.h"

/* A result is right within these, of E, of the proof stress, and RMS of the whole curve. */
static const double YOUNG_ERROR = 0.05, PROOF_ERROR = 0.05, CURVE_ERROR = 0.03;

typedef struct {
    int count, right, needless, warned, silent; /* a needless warning is of a right result */
} Tally;

static void judge(long seed, Tally tally[2])
{
    Truth truth = generate_record((uint64_t)seed);
    Outcome fit = strstr(scratch_read("record.csv", NULL), "Load")
                      ? OVOID("fit", "record.csv", "--area=20", "--gauge=25")
                      : OVOID("fit", "record.csv");
    double young = NAN, proof = NAN, curve = NAN;
    if (fit.status == 0) {
        scratch_write("fit.yaml", fit.output);
        static Material fitted;
        Error error;
        ck_assert_int_eq(material_read(&fitted, "fit.yaml", NULL, &error), STATUS_OK);
        young = fitted.constants.young / truth.young - 1;
        const char *line = line_with(OVOID("compare", "fit.yaml", "truth.csv").output, "stress,");
        curve = word_at(line, ',', 3) / word_at(line, ',', 4);
        proof = isnan(truth.proof)
                    ? 0
                    : ovoid_constants_tension(&fitted.constants, 0.002) / truth.proof - 1;
        material_free(&fitted);
    }
    bool is_right = fabs(young) < YOUNG_ERROR && fabs(proof) < PROOF_ERROR && curve < CURVE_ERROR;
    const char *warning = fit.status ? fit.messages : strstr(fit.messages, "ovoid: warning:");
    tally += truth.flaw != NULL;
    tally->count++;
    ++*(is_right ? (warning ? &tally->needless : &tally->right)
                 : (warning ? &tally->warned : &tally->silent));
    if (!is_right || warning)
        printf("%ld %s, %s: %s, E %+.1f %%, proof %+.1f %%, curve %.1f %%. %.90s\n", seed,
               truth.kind, truth.flaw ? truth.flaw : "clean", is_right ? "right" : "wrong",
               100 * young, 100 * proof, 100 * curve, warning ? warning : "");
    fflush(stdout);
}

START_TEST(none_is_silently_wrong_and_few_clean_ones_are_warned_of)
{
    char *asked = getenv("RECORD_SEEDS");
    long first = asked ? strtol(asked, &asked, 10) : 0,
         count = asked ? strtol(asked, NULL, 10) : 40;
    Tally tally[2] = {0};
    for (long k = 0; k < count; k++)
        judge(first + 2 * k, tally);
    for (int i = 0; i < 2; i++)
        printf(
            "%d %s: %d right, %d right but warned of, %d wrong and warned of, %d silently wrong\n",
            tally[i].count, i ? "flawed" : "clean", tally[i].right, tally[i].needless,
            tally[i].warned, tally[i].silent);
    fflush(stdout);
    ck_assert_int_eq(tally[0].silent + tally[1].silent, 0);
    ck_assert_double_lt(tally[0].needless + tally[0].warned, 0.05 * tally[0].count);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, none_is_silently_wrong_and_few_clean_ones_are_warned_of);
}
