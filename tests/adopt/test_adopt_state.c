/* State variables: their initial values, and their output. */
#include "adopted.h"

#define ALU_AND_STEEL                                                                              \
    SOLID "*Element, type=C3D8, elset=F\n" BRICK(                                                  \
        "2") "*Solid Section, elset=F, material=Alu\n"                                             \
             "*Elset, elset=Both\n1, 2\n*Material, name=Alu\n" STEEL_OPTIONS STEEL
#define CHABOCHE                                                                                   \
    "*Material, name=Steel\n*Elastic\n2e5, 0.3\n*Plastic, hardening=combined, "                    \
    "datatype=parameters, number backstresses=2\n300, 5e4, 500, 2e3, 10\n"
#define HARDENING "*Initial Conditions, type=HARDENING"
#define SOLUTION "*INITIAL CONDITIONS, TYPE=SOLUTION\n"
#define ZEROS ", 0, 0, 0, 0, 0, 0\n0, 0, 0, 0, 0, 0" /* the rest of 13 */

START_TEST(initial_plastic_strain_is_carried_over)
{
    ASSERT_CONTAINS(ADOPT("*Part, name=P\n" SOLID "*End Part\n*Instance, name=P-1, part=P\n"
                          "*End Instance\n" STEEL HARDENING
                          "\nP-1.E, 0.05\n P-1.1, 0.07\n" STATIC_STEP)
                        .deck,
                    "FRAME5\n" SOLUTION "P-1.E, 0.05" ZEROS "\n P-1.1, 0.07" ZEROS "\n*Step");
    scratch_write("strains.txt", "1, 0.05\n");
    ASSERT_CONTAINS(ADOPT(SOLID STEEL HARDENING ", input=strains.txt\n" STATIC_STEP).deck,
                    "FRAME5\n" SOLUTION "1, 0.05" ZEROS "\n*Step");
}
END_TEST

START_TEST(a_prestrain_without_its_backstress_is_told_of)
{
    const char *deck = SOLID STEEL HARDENING "\nE, 0.1\n" STATIC_STEP;
    ASSERT_CONTAINS(ADOPT(deck, "--with", EXAMPLES "distorting.yaml").report, "yield BELOW");
    ASSERT_LACKS(ADOPT(deck).report, "yield BELOW");
}
END_TEST

START_TEST(other_materials_keep_their_hardening)
{
    ASSERT_CONTAINS(ADOPT(ALU_AND_STEEL HARDENING "\nF, 0.1\nE, 0.2\n2, 0.3\n" STATIC_STEP,
                          "--material", "Steel")
                        .deck,
                    HARDENING "\nF, 0.1\n" SOLUTION "E, 0.2" ZEROS
                              "\n*INITIAL CONDITIONS, TYPE=HARDENING, "
                              "NUMBER BACKSTRESSES=1\n2, 0.3\n");
    ASSERT_CONTAINS(
        REFUSAL(ALU_AND_STEEL HARDENING "\nBoth, 0.1\n" STATIC_STEP, "--material", "Steel"),
        "only a part of 'Both'");
    ASSERT_CONTAINS(ADOPT(ALU_AND_STEEL HARDENING "\nBoth, 0.1\n" STATIC_STEP).deck,
                    "Both, 0.1" ZEROS);
}
END_TEST

START_TEST(backstresses_become_deviators_in_their_places)
{
    ASSERT_CONTAINS(
        ADOPT("*Element, type=CPS4, elset=E\n" QUAD(
                  "1") "*Solid Section, elset=E, material=Steel\n" CHABOCHE HARDENING
                       ", number backstresses=2\nE, 0.1, 90, 0, 7\n30, 30, 5\n" STATIC_STEP)
            .deck,
        SOLUTION "E, 0.1, 0, 0, 0, 0, 0, 0\n0, 0, 0, 0, 0, 0, 60, -30\n-30, 7, 0, 0, 10, 10, -20, "
                 "5\n0, 0\n*Step");
}
END_TEST

static const struct {
    const char *lines, *cause;
} refusals[] = {
    {HARDENING ", user\n", "only from data lines"},
    {HARDENING ", section points\nE, 1, 0.1\n", "SECTION POINTS"},
    {HARDENING "\nNowhere, 0.1\n", "the elements of 'Nowhere' are not known"},
    {HARDENING "\nE, 0.1, 50\n", "do not pair off"},
    {HARDENING "\nE, <p>\n", "'<p>' is not a number"},
    {HARDENING ", number backstresses=2\nE, 0.1, 50\n", "groups of NUMBER BACKSTRESSES"},
    {"*Depvar\n9\n*Initial Conditions, type=SOLUTION\nE, 0.\n1., 0.\n", "25 for each element"},
    {"*Initial Conditions, type=SOLUTION, user\n", "25 for each element"},
    {"*Initial Conditions, type=SOLUTION\nE, 1.\n", "25 for each element"},
};

START_TEST(other_initial_states_are_refused)
{
    char deck[1024];
    snprintf(deck, sizeof deck, SOLID CHABOCHE "%s" STATIC_STEP, refusals[_i].lines);
    ASSERT_CONTAINS(REFUSAL(deck), refusals[_i].cause);
}
END_TEST

START_TEST(leftovers_that_do_nothing_go)
{
    const char *deck =
        ADOPT(SOLID STEEL "*Depvar, delete=2\n9\n*Initial Conditions, type=SOLUTION\n"
                          "1, 0., 0., , 0, 0, 0, 0\n0., 0.\nE, 0\n0\n" STATIC_STEP)
            .deck;
    ASSERT_CONTAINS(deck, "13, FRAME5\n*Step");
    ASSERT_LACKS(deck, "delete");
}
END_TEST

START_TEST(the_report_names_the_variables_that_the_card_has)
{
#define PLOTS "*Step\n*Static\n*Output, field, variable=PRESELECT\n*End Step\n"
    ASSERT_LACKS(ADOPT(SOLID STEEL PLOTS).report, "SDV14");
    ASSERT_CONTAINS(ADOPT(SOLID CHABOCHE PLOTS).report, "its backstresses in SDV14 to SDV25.");
    ASSERT_CONTAINS(ADOPT(SOLID STEEL PLOTS, "--like", "sheet-steel").report,
                    "in SDV14 to SDV31, and its degree of distortion in SDV_ALPHA (SDV2)");
}
END_TEST

static const struct {
    const char *request, *added;
} requests[] = {
    {"*Output, field, variable=PRESELECT\n", "*ELEMENT OUTPUT\nSDV\n"},
    {"*Output, field\n*Element Output, directions=YES\nLE, PEEQ, \n", "SDV\n"},
    {"*Output, field\n*Element Output\nS\n", "SDV\n"},
    {"*Output, field\n*Element Output\nPEEQ, SDV\n", ""},
    {"*Output, field\n*Element Output, elset=F\nPEEQ\n", ""},
    {"*Output, field, variable=ALL\n", ""},
    {"*Output, history\n*Element Output, elset=E\nS11, PEEQ, PE12\n", "SDV1, SDV6\n"},
    {"*Output, history\n*Element Output, elset=E\nS11, PENER\n", ""},
    {"*Output, history\n*El Print\nPE, ALPHA11\n",
     "SDV1\nSDV3, SDV4, SDV5, SDV6, SDV7, SDV8\nSDV14, SDV20\n"},
    {"*Output, history\n*El File\nPEEQ\n", "SDV\n"},
    {"", "*OUTPUT, FIELD, VARIABLE=PRESELECT\n*ELEMENT OUTPUT\nSDV\n*OUTPUT, HISTORY, "
         "VARIABLE=PRESELECT\n"},
};

START_TEST(output_gets_the_state_variables)
{
    char deck[1024], expected[512];
    snprintf(deck, sizeof deck,
             SOLID "*Element, type=C3D8, elset=F\n" BRICK("2") CHABOCHE
             "*Step\n*Static\n%s*End Step\n",
             requests[_i].request);
    snprintf(expected, sizeof expected, "*Static\n%s%s*End Step\n", requests[_i].request,
             requests[_i].added);
    ASSERT_CONTAINS(ADOPT(deck).deck, expected);
}
END_TEST

START_TEST(a_subroutine_keeps_its_state_variables_from_a_replacement)
{
    scratch_write("steel.yaml", "elastic: {E: 208000, nu: 0.3}\nyield_stress: 300\n");
    ASSERT_CONTAINS(
        REFUSAL(SOLID STEEL "*Depvar\n2\n*Heat Generation\n" STATIC_STEP, "--with", "steel.yaml"),
        "the subroutine of *HEAT GENERATION may keep values");
    ASSERT_CONTAINS(ADOPT(SOLID STEEL "*Heat Generation\n" STATIC_STEP).report,
                    "*HEAT GENERATION calls a subroutine");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, initial_plastic_strain_is_carried_over);
    tcase_add_test(tests, a_prestrain_without_its_backstress_is_told_of);
    tcase_add_test(tests, other_materials_keep_their_hardening);
    tcase_add_test(tests, backstresses_become_deviators_in_their_places);
    tcase_add_loop_test(tests, other_initial_states_are_refused, 0, COUNT(refusals));
    tcase_add_test(tests, leftovers_that_do_nothing_go);
    tcase_add_test(tests, the_report_names_the_variables_that_the_card_has);
    tcase_add_loop_test(tests, output_gets_the_state_variables, 0, COUNT(requests));
    tcase_add_test(tests, a_subroutine_keeps_its_state_variables_from_a_replacement);
}
