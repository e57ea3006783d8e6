/* abaqus_inputs is still what the command writes and computes. tests/solvers runs the decks. */
#include <glob.h>
#include <stdio.h>

#include "support/command.h"
#include "support/suite.h"

#define DECKS SOURCE_DIR "/abaqus_inputs/"

static glob_t find(const char *pattern, size_t count)
{
    glob_t found;
    ck_assert_int_eq(glob(pattern, GLOB_BRACE, NULL, &found), 0);
    ck_assert_uint_eq(found.gl_pathc, count);
    return found;
}

/* But for their comments. */
START_TEST(the_cards_are_what_the_command_writes)
{
    ASSERT_STATUS(OVOID_WITH((Setting){.program = SOURCE_DIR "/tests/hosts/write_cards.sh"},
                             BUILD_DIR "/ovoid", "."),
                  0);
    glob_t cards = find("{,twins/}*_card.inp", 17);
    for (size_t i = 0; i < cards.gl_pathc; i++) {
        char kept[4096];
        snprintf(kept, sizeof kept, DECKS "%s", cards.gl_pathv[i]);
        Outcome outcome =
            OVOID_WITH((Setting){.program = "diff"}, "-I", "^\\*\\*", kept, cards.gl_pathv[i]);
        ck_assert_msg(outcome.status == 0, "%s is out of date: run tests/hosts/write_cards.sh",
                      kept);
        remove(cards.gl_pathv[i]);
    }
    remove("twins");
    globfree(&cards);
}

START_TEST(every_deck_holds_a_valid_material)
{
    glob_t decks = find(DECKS "{,twins/}*.inp", 54);
    for (size_t i = 0; i < decks.gl_pathc; i++)
        ASSERT_STATUS(OVOID("card", decks.gl_pathv[i]), 0);
    globfree(&decks);
}

static void assert_is_the_drivers(const char *card, const char *expected)
{
    ASSERT_STATUS(OVOID("compare", card, expected, "--steps", "20", "--tol", "1e-5"), 0);
}

/* The files have six digits. */
START_TEST(the_expected_stresses_are_the_drivers)
{
    glob_t files = find(DECKS "expected/e*.csv", 11);
    for (size_t i = 0; i < files.gl_pathc; i++)
        assert_is_the_drivers(DECKS "steel_card.inp", files.gl_pathv[i]);
    globfree(&files);
    assert_is_the_drivers(DECKS "hot_card.inp", DECKS "expected/thermal_cycle.csv");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_cards_are_what_the_command_writes);
    tcase_add_test(tests, every_deck_holds_a_valid_material);
    tcase_add_test(tests, the_expected_stresses_are_the_drivers);
}
