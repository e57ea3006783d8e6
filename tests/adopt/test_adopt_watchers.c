/* What steers a job by a plastic variable, and jobs in which little or nothing changes. */
#include "adopt/adopted.h"

#define FILTERS                                                                                    \
    "*Filter, name=Stop, operator=max, limit=0.2, halt\n*Filter, name=Peak, operator=max\n"        \
    "*Filter, name=Second, operator=max, limit=0.2, halt, invariant=second\n"
#define SOFT_TOO                                                                                   \
    "*Element, type=C3D8, elset=F\n" BRICK("2") "*Solid Section, elset=F, material=Soft\n"         \
                                                "*Elset, elset=Both\nE, F\n" RUBBER
#define JOB                                                                                        \
    SOLID SOFT_TOO STEEL FILTERS "*Step\n*Dynamic, Explicit\n, 1.\n%s*Output, history\n*End "      \
                                 "Step\n"
#define EXTREME "*Extreme Value, halt=YES\n*Extreme Element Value, max, elset="
#define SENSOR "*Output, history, sensor, name=A\n*Element Output, elset="
#define HALTING "*Output, field, filter=Stop\n*Element Output\n"

static const struct {
    const char *old, *now;
} carried[] = {
    {HALTING "PEEQ\n", HALTING "PEEQ\nSDV1\n"},
    {HALTING "S\n", HALTING "S\n"},
    {HALTING "PE\n", HALTING "PE\nSDV3, SDV4, SDV5, SDV6, SDV7, SDV8\n"},
    {"*Output, history, filter=STOP\n*Element Output, elset=E\nPE12, S11\n",
     "*Output, history, filter=STOP\n*Element Output, elset=E\nPE12, S11\nSDV6\n"},
    {"*Output, field, filter=Stop, variable=preselect\n",
     "*Output, field, filter=Stop, variable=preselect\n*ELEMENT OUTPUT\nSDV1\n*ELEMENT "
     "OUTPUT\nSDV3, "
     "SDV4, SDV5, SDV6, SDV7, SDV8\n"},
    {"*Output, field, filter=Peak\n*Element Output\nPEEQ\n",
     "*Output, field, filter=Peak\n*Element Output\nPEEQ\nSDV\n"},
    {EXTREME "E\nPEEQ, 0.2\nMISES, 900\n", EXTREME "E\nSDV1, 0.2\nMISES, 900\n"},
    {EXTREME "Both\nPEEQ, 0.2\n", EXTREME "Both\nPEEQ, 0.2\nSDV1, 0.2\n"},
    {EXTREME "F\nPEEQ, 0.2\n", EXTREME "F\nPEEQ, 0.2\n"},
    {"*Extreme Elem, elset=E, abs\npe22, .1\n", "*Extreme Elem, elset=E, abs\nSDV4, .1\n"},
    {SENSOR "E\nPEEQ\n", SENSOR "E\nSDV1\n"},
    {"*Steady State Criteria\nSSSPRD, .01\n", "*Steady State Criteria\nSSSPRD, .01\n"},
};

START_TEST(a_watcher_gets_just_the_variables_that_stand_for_its_own)
{
    char deck[2048], expected[512];
    snprintf(deck, sizeof deck, JOB, carried[_i].old);
    snprintf(expected, sizeof expected, ", 1.\n%s*Output, history\n*End", carried[_i].now);
    ASSERT_CONTAINS(ADOPT(deck).deck, expected);
}

static const struct {
    const char *lines, *cause;
} refused[] = {
    {HALTING "PEMAG\n", "steers the job by PEMAG"},
    {HALTING "ALPHA\n", "steers the job by ALPHA"},
    {HALTING "S, SDV\n", "by all state variables"},
    {"*Output, field, filter=Stop, variable=all\n", "by all state variables"},
    {"*Output, field, filter=Second\n*Element Output\nPE\n", "steers the job by PE,"},
    {EXTREME "E\nPEP3, 0.1\n", "steers the job by PEP3"},
    {SENSOR "Both\nPEEQ\n", "only where Ovoid acts"},
    {"*Steady State Criteria\nSSPEEQ, .001\n", "*STEADY STATE CRITERIA steers the job by SSPEEQ"},
    {"*Element Response, elset=E\nS, PEEQ\n", "steers the job by PEEQ"},
};

START_TEST(other_watchers_are_refused)
{
    char deck[2048];
    snprintf(deck, sizeof deck, JOB, refused[_i].lines);
    ASSERT_CONTAINS(REFUSAL(deck), refused[_i].cause);
}

#define DAMAGED                                                                                    \
    "*Material, name=Soft\n" STEEL_OPTIONS "*Damage Initiation, criterion=ductile\n1, 0, 0\n"
#define TWO                                                                                        \
    SOLID "*Element, type=C3D8, elset=F\n" BRICK("2") "*Solid Section, elset=F, material=Soft\n"

START_TEST(a_metal_that_cannot_be_taken_stays_built_in)
{
    Adopted new = ADOPT(TWO STEEL DAMAGED STATIC_STEP);
    ASSERT_CONTAINS(new.deck, DAMAGED);
    ck_assert_int_eq(occurrences(new.deck, "*USER MATERIAL"), 1);
    ASSERT_CONTAINS(new.warnings, "Soft stays built in, without Ovoid");
    ASSERT_CONTAINS(new.warnings, "*DAMAGE INITIATION");
    ASSERT_LACKS(new.warnings, "Remove");
    ASSERT_CONTAINS(REFUSAL(TWO STEEL DAMAGED STATIC_STEP, "--material", "Soft"), "*DAMAGE INIT");
    ASSERT_CONTAINS(REFUSAL(SOLID "*Material, name=Steel\n*Elastic\n2e5, .3\n"
                                  "*Plastic, hardening=user, properties=2\n1, 2\n" STATIC_STEP),
                    "HARDENING=USER");
}

START_TEST(a_job_in_which_no_element_changes_is_told_of)
{
    ASSERT_LACKS(ADOPT(SOLID STEEL STATIC_STEP).warnings, "no element");
    ASSERT_CONTAINS(ADOPT(SOFT_TOO STEEL STATIC_STEP).warnings, "no element gets Ovoid");
    ASSERT_CONTAINS(
        ADOPT(SOFT_TOO
              "*Elset, elset=None\n*Solid Section, elset=None, material=Steel\n" STEEL STATIC_STEP)
            .warnings,
        "no element gets Ovoid");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_watcher_gets_just_the_variables_that_stand_for_its_own, 0,
                        COUNT(carried));
    tcase_add_loop_test(tests, other_watchers_are_refused, 0, COUNT(refused));
    tcase_add_test(tests, a_metal_that_cannot_be_taken_stays_built_in);
    tcase_add_test(tests, a_job_in_which_no_element_changes_is_told_of);
}
