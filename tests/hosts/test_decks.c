/* abaqus_inputs is still what the command writes and computes. tests/solvers runs the decks. */
#include <glob.h>

#include "support/command.h"
#include "support/suite.h"

#define DECKS SOURCE_DIR "/abaqus_inputs/"

static void assert_wrote(Outcome outcome, const char *file)
{
    ASSERT_STATUS(outcome, 0);
    const char *kept = scratch_read(file, NULL);
    ck_assert_msg(kept && strcmp(outcome.output, kept) == 0,
                  "%s is out of date: write it again as the README beside it says", file);
}

static glob_t find(const char *pattern, size_t count)
{
    glob_t found;
    ck_assert_int_eq(glob(pattern, 0, NULL, &found), 0);
    ck_assert_uint_eq(found.gl_pathc, count);
    return found;
}

START_TEST(the_cards_are_what_the_command_writes)
{
    const char *material = EXAMPLES "steel.yaml";
    assert_wrote(OVOID("card", material, "--name", "ABAQUS_STEEL"), DECKS "steel_card.inp");
    assert_wrote(OVOID("card", material, "--name", "ABAQUS_STEEL", "--explicit", "--plane-stress"),
                 DECKS "steel_explicit_shell_card.inp");
}

START_TEST(every_deck_holds_a_valid_material)
{
    glob_t decks = find(DECKS "*.inp", 15);
    for (size_t i = 0; i < decks.gl_pathc; i++)
        ASSERT_STATUS(OVOID("card", decks.gl_pathv[i]), 0);
    globfree(&decks);
}

/* The files of the single elements and of the explicit strip. They have six digits. */
START_TEST(the_expected_stresses_are_the_drivers)
{
    const char *card = DECKS "steel_card.inp";
    glob_t files = find(DECKS "expected/e*.csv", 10);
    for (size_t i = 0; i < files.gl_pathc; i++)
        ASSERT_STATUS(OVOID("compare", card, files.gl_pathv[i], "--steps", "20", "--tol", "1e-5"),
                      0);
    globfree(&files);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_cards_are_what_the_command_writes);
    tcase_add_test(tests, every_deck_holds_a_valid_material);
    tcase_add_test(tests, the_expected_stresses_are_the_drivers);
}
