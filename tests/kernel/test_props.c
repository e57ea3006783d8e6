/* PROPS and STATEV as stored formats, and the refusal of bad constants. */
#include "support/specimen.h"
#include "support/suite.h"

/* Written from docs/formats.md. Users hold such cards: this one must decode for good. */
/* clang-format off */
static const double stored_card[] = {
    731, 1, 49,
    1, 2, 200000, 0.3,
    2, 1, 250,
    3, 2, 100, 10,
    4, 1, 500,
    5, 4, 4000, 25, 300, 0,
    6, 2, 40000, 200,
    7, 7, 0.5, 0, 60, 180, 0, 55, 180,
    8, 5, 1, 0, 50, 125, 180,
    9, 1, 1,
    10, 1, 2,
};
/* clang-format on */

enum {
    STORED_COUNT = COUNT(stored_card)
};

START_TEST(version_1_decodes_and_encodes_unchanged)
{
    double again[STORED_COUNT];
    OvoidConstants c;
    ck_assert_int_eq(ovoid_props_decode(stored_card, STORED_COUNT, &c, NULL), OVOID_OK);
    ck_assert(c.young == 200000 && c.poisson == 0.3 && c.yield_stress == 250);
    ck_assert(c.voce_count == 1 && c.voce[0].q == 100 && c.voce[0].b == 10);
    ck_assert(c.linear_modulus == 500 && c.distortion.c == 40000 && c.distortion.gamma == 200);
    ck_assert(c.backstress_count == 2 && c.backstress[0].gamma == 25 && c.backstress[1].c == 300);
    ck_assert(c.key_count == 2 && c.key[0].alpha == 0.5 && c.key[0].count == 3);
    ck_assert(ovoid_key_theta(&c.key[0], 1) == 60 && c.key[0].normal[1] == 55);
    ck_assert(ovoid_key_theta(&c.key[1], 2) == 120 && c.key[1].normal[2] == 125);
    ck_assert(c.order == 1 && c.explicit_plane == OVOID_PLANE_STRESS);
    ck_assert_int_eq(ovoid_state_count(&c), 31);
    ck_assert_int_eq(ovoid_props_encode(&c, again, STORED_COUNT), STORED_COUNT);
    ck_assert_mem_eq(again, stored_card, sizeof again);
}
END_TEST

/* Uniaxial stress with linear kinematic hardening, whose state follows from Hooke's law. */
START_TEST(version_1_state_has_its_documented_places)
{
    const double props[] = {731, 1, 14, 1, 2, 200000, 0.3, 2, 1, 200, 5, 2, 50000, 0};
    HostPoint point = host_point(props, COUNT(props), 1, 0);
    point.state[19] = 42;
    ck_assert(host_step(&point, (double[]){0.006}));
    const double p = 0.004, x = 200;
    const double expected[20] = {
        [0] = p, [2] = p, -p / 2, -p / 2, [13] = 2 * x / 3, -x / 3, -x / 3, [19] = 42};
    ck_assert_double_eq_tol(point.stress[0], 400, 1e-9);
    for (int i = 0; i < COUNT(expected); i++)
        ck_assert_double_eq_tol(point.state[i], expected[i], 1e-12 * (1 + fabs(expected[i])));
}
END_TEST

START_TEST(cards_are_compact_and_never_fill_their_last_line)
{
    Specimen specimen;
    specimen_read(&specimen, "steel");
    ck_assert_int_lt(specimen.count, 80);
    Random random = {1};
    for (int i = 0; i < 200; i++) {
        specimen_draw(&specimen, &random);
        ck_assert_int_ne(specimen.count % 8, 0);
    }
    double untouched = 7;
    ck_assert_int_eq(ovoid_props_encode(&specimen.constants, &untouched, 1), specimen.count);
    ck_assert_double_eq(untouched, 7);
}
END_TEST

static const struct {
    long at; /* from 1, as the messages count */
    double value;
    OvoidField field;
    const char *says;
} spoilt[] = {
    {1, 210000, OVOID_FIELD_NONE, "not an Ovoid card, which starts with 731"},
    {2, 2, OVOID_FIELD_NONE, "version 2, and this Ovoid reads version 1"},
    {3, 50, OVOID_FIELD_NONE, "NPROPS is 49, but PROPS(3) says that the card has 50"},
    {6, NAN, OVOID_FIELD_NONE, "PROPS(6) is nan"},
    {11, 99, OVOID_FIELD_NONE, "PROPS(11) is 99, where a block's tag"},
    {11, 2.5, OVOID_FIELD_NONE, "PROPS(11) is 2.5, where a block's tag"},
    {11, 1, OVOID_FIELD_NONE, "elastic block at PROPS(11) is one too many"},
    {12, 3, OVOID_FIELD_NONE, "Voce term block at PROPS(11) has length 3"},
    {12, -2, OVOID_FIELD_NONE, "Voce term block at PROPS(11) has length -2"},
    {12, 1e20, OVOID_FIELD_NONE, "runs past the last constant"},
    {46, 3, OVOID_FIELD_NONE, "order in PROPS(46) is 3"},
    {6, 0, OVOID_FIELD_YOUNG, "E is 0"},
    {7, 0.5, OVOID_FIELD_POISSON, "nu is 0.5"},
    {10, -1, OVOID_FIELD_YIELD_STRESS, "yield stress is -1"},
    {13, -900, OVOID_FIELD_VOCE, "shrinks the yield surface to nothing"},
    {14, -1, OVOID_FIELD_VOCE, "b of Voce term 1 is -1"},
    {17, -1, OVOID_FIELD_LINEAR_MODULUS, "H is -1"},
    {23, -1, OVOID_FIELD_BACKSTRESS, "gamma of backstress 2 is -1"},
    {27, 0, OVOID_FIELD_DISTORTION, "gamma of the distortion is 0"},
    {30, 0, OVOID_FIELD_KEY_ALPHA, "key 1 has alpha 0"},
    {39, 0.4, OVOID_FIELD_KEY_ALPHA, "key 2 has alpha 0.4"},
    {39, 0.9, OVOID_FIELD_KEY_ALPHA, "last key has alpha 0.9"},
    {32, 0, OVOID_FIELD_KEY_THETA, "It must increase"},
    {33, 3.14, OVOID_FIELD_KEY_THETA, "from 0 to 180 degrees"},
    {34, 1, OVOID_FIELD_KEY_NORMAL, "To be smooth on its axis"},
    {35, 150, OVOID_FIELD_KEY_NORMAL, "differ by less than 90"},
    {42, 48, OVOID_FIELD_KEY_NORMAL, "not convex: normal falls from 50 to 48 degrees at theta 120"},
};

START_TEST(a_spoilt_card_is_refused_with_its_cause)
{
    double props[STORED_COUNT];
    memcpy(props, stored_card, sizeof props);
    props[spoilt[_i].at - 1] = spoilt[_i].value;
    OvoidConstants constants;
    OvoidFault fault;
    OvoidStatus status = ovoid_props_decode(props, STORED_COUNT, &constants, &fault);
    ck_assert_int_eq(status, spoilt[_i].field ? OVOID_BAD_CONSTANTS : OVOID_BAD_PROPS);
    ck_assert(!ovoid_status_is_recoverable(status));
    ck_assert_int_eq(fault.field, spoilt[_i].field);
    ck_assert_msg(strstr(fault.message, spoilt[_i].says), "%s", fault.message);
}
END_TEST

START_TEST(a_card_cut_anywhere_is_refused)
{
    OvoidConstants constants;
    for (int count = -1; count < STORED_COUNT; count++)
        ck_assert_int_eq(ovoid_props_decode(stored_card, count, &constants, NULL), OVOID_BAD_PROPS);
}
END_TEST

/* 30 - 40 (1 - exp(-b1 p)) + 50 (1 - exp(-b2 p)) ends at 40, but may pass through zero first. */
START_TEST(softening_is_judged_over_every_p)
{
    OvoidConstants constants = {
        .young = 7e4, .yield_stress = 30, .voce_count = 2, .voce = {{-40, 400}, {50, 100}}};
    ck_assert_int_eq(ovoid_constants_check(&constants, NULL), OVOID_OK);
    constants.voce[1].b = 1;
    ck_assert_int_eq(ovoid_constants_check(&constants, NULL), OVOID_BAD_CONSTANTS);
}
END_TEST

/* One row of the longest table dips to 30, and Q is lowest at one of the most temperatures. */
START_TEST(softening_is_judged_at_every_row_and_temperature)
{
    static double rows[OVOID_MAX_ROWS][2], grid[OVOID_MAX_TEMPERATURES], q[OVOID_MAX_TEMPERATURES];
    for (int i = 0; i < OVOID_MAX_ROWS; i++) {
        rows[i][0] = i == 61234 ? 30 : 200 + 1e-3 * i;
        rows[i][1] = 1e-5 * i;
    }
    for (int i = 0; i < OVOID_MAX_TEMPERATURES; i++) {
        grid[i] = i;
        q[i] = -29;
    }
    OvoidConstants constants = {.young = 7e4,
                                .yield_stress = 200,
                                .voce_count = 1,
                                .voce = {{-29, 400}},
                                .yield_table = {OVOID_MAX_ROWS, .rows = *rows},
                                .curve_count = 1,
                                .curve = {{.constant = OVOID_VOCE_Q,
                                           .count = OVOID_MAX_TEMPERATURES,
                                           .temperature = grid,
                                           .value = q}}};
    OvoidFault fault;
    ck_assert_int_eq(ovoid_constants_check(&constants, &fault), OVOID_OK);
    q[777] = -31;
    ck_assert_int_eq(ovoid_constants_check(&constants, &fault), OVOID_BAD_CONSTANTS);
    ck_assert_msg(strstr(fault.message, "p = 0.612 at temperature 776.5"), "%s", fault.message);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, version_1_decodes_and_encodes_unchanged);
    tcase_add_test(tests, version_1_state_has_its_documented_places);
    tcase_add_test(tests, cards_are_compact_and_never_fill_their_last_line);
    tcase_add_loop_test(tests, a_spoilt_card_is_refused_with_its_cause, 0, COUNT(spoilt));
    tcase_add_test(tests, a_card_cut_anywhere_is_refused);
    tcase_add_test(tests, softening_is_judged_over_every_p);
    tcase_add_test(tests, softening_is_judged_at_every_row_and_temperature);
}
