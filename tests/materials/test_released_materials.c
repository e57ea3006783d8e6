/* What users stored with earlier versions. The first wrote the cards in released/, and two of the
 * sources with `shape` and `fit`; the second wrote released/second/. Never write them again. */
#include <stdlib.h>

#include "io/materials/material_file.h"
#include "support/command.h"
#include "support/suite.h"
#include "support/umat_call.h"

#define RELEASED SOURCE_DIR "/tests/materials/released/"

static const struct {
    const char *source, *card;
    bool is_explicit;
} stored[] = {{RELEASED "shaped.yaml", RELEASED "shaped_card.inp", false},
              {RELEASED "shaped.yaml", RELEASED "explicit_card.inp", true},
              {RELEASED "fitted.yaml", RELEASED "fitted_card.inp", false},
              {RELEASED "two_numbers.yaml", RELEASED "two_numbers_card.inp", false},
              {RELEASED "combined.inp", RELEASED "combined_card.inp", false},
              /* linear.inp itself is now the table that it is in Abaqus. */
              {RELEASED "linear_card.inp", RELEASED "linear_card.inp", false},
              {RELEASED "second/hot_sheet.yaml", RELEASED "second/hot_sheet_card.inp", false},
              {RELEASED "second/hot_sheet.yaml", RELEASED "second/explicit_card.inp", true},
              {RELEASED "second/ratios.yaml", RELEASED "second/ratios_card.inp", false}};

static void assert_gives_card(const char *file, int index)
{
    Outcome outcome = stored[index].is_explicit
                          ? OVOID("card", file, "--explicit", "--plane-stress")
                          : OVOID("card", file);
    ASSERT_STATUS(outcome, 0);
    const char *card = scratch_read(stored[index].card, NULL);
    ck_assert_int_eq(strncmp(outcome.output, card, strcspn(card, "\n") + 1), 0);
    ck_assert_str_eq(strstr(outcome.output, "\n*USER MATERIAL"), strstr(card, "\n*USER MATERIAL"));
}

START_TEST(a_source_and_its_card_give_the_same_card)
{
    assert_gives_card(stored[_i].source, _i);
    assert_gives_card(stored[_i].card, _i);
    ASSERT_STATUS(OVOID("card", stored[_i].card, "--yaml", "-o", "m.yaml"), 0);
    assert_gives_card("m.yaml", _i);
}

START_TEST(two_rows_open_as_their_table)
{
    ASSERT_CONTAINS(OVOID("card", RELEASED "linear.inp", "--yaml").output, "[620, 1]");
}

static const char *const restarts[][2] = {
    {RELEASED "shaped_card.inp", RELEASED "shaped_restart.txt"},
    {RELEASED "second/hot_sheet_card.inp", RELEASED "second/hot_sheet_restart.txt"}};

START_TEST(a_restart_goes_on_as_it_did)
{
    static const double strain[6] = {-5e-4, 1e-3, -5e-4, 1e-3, 5e-4, 0};
    Material material;
    Error error;
    double *props;
    int count;
    ck_assert_int_eq(material_read(&material, restarts[_i][0], NULL, &error), STATUS_OK);
    ck_assert_int_eq(material_props(&material, &props, &count, &error), STATUS_OK);
    HostPoint point = host_point(props, count, 3, 3);
    point.temp = 300;
    char *at = strchr(scratch_read(restarts[_i][1], NULL), '\n');
    for (int i = 0; i < 6 + ovoid_state_count(&material.constants); i++)
        *(i < 6 ? &point.stress[i] : &point.state[i - 6]) = strtod(at, &at);
    for (int step = 0; step < 10; step++)
        ck_assert(host_step(&point, strain));
    for (int i = 0; i < 6; i++)
        ck_assert_double_eq_tol(point.stress[i], strtod(at, &at), 1e-5);
    free(props);
    material_free(&material);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_restart_goes_on_as_it_did, 0, COUNT(restarts));
    tcase_add_test(tests, two_rows_open_as_their_table);
    tcase_add_loop_test(tests, a_source_and_its_card_give_the_same_card, 0, COUNT(stored));
}
