/* Materials from Abaqus decks. */
#include <sys/stat.h>

#include "io/materials/material_file.h"
#include "support/command.h"
#include "support/same_constants.h"
#include "support/suite.h"

#define ELASTIC "*Material, name=Steel\n*Elastic\n200000., 0.3\n" /* 3 lines */
#define COMBINED "*Plastic, hardening=combined, datatype=parameters"
#define STEEL ELASTIC COMBINED "\n250., 3000., 30.\n" /* 5 lines */
#define STEEL_YAML "kinematic: {C: 3000, gamma: 30}\n"
#define CARD "*Material, name=Steel\n*User Material, constants=10\n"

static Material material;
static Error error;

/* E, nu and the yield stress are the usual ones unless `hardening` gives them. */
static void assert_deck_is(const char *file, const char *name, const char *hardening)
{
    char yaml[500];
    snprintf(yaml, sizeof yaml, "%s%s%s",
             strstr(hardening, "elastic:") ? "" : "elastic: {E: 200000, nu: 0.3}\n",
             strstr(hardening, "yield_stress:") ? "" : "yield_stress: 250\n", hardening);
    scratch_write("m.yaml", yaml);
    Material expected;
    ck_assert_int_eq(material_read(&expected, "m.yaml", NULL, &error), STATUS_OK);
    ck_assert_msg(material_read(&material, file, name, &error) == STATUS_OK, "%s", error.message);
    ck_assert(same_constants(&material, &expected));
    ck_assert_str_eq(material.name, "Steel");
    material_free(&material);
    material_free(&expected);
}

static const char *const equivalents[][2] = {
    {STEEL, STEEL_YAML},
    {STEEL "*Depvar, delete=1\n1\n", STEEL_YAML},
    {STEEL "*Step\n*Visco\n*Creep Strain Rate Control\n", STEEL_YAML},
    {STEEL "*Cyclic Hardening, parameters\n250., -20., 5.\n",
     STEEL_YAML "isotropic: {Q: -20, b: 5}"},
    {STEEL "*Cyclic Hardening, parameters\n250., 0., 0.\n", STEEL_YAML},
    {STEEL "*Cyclic Hardening\n250., 0.\n450., 2.\n",
     STEEL_YAML "yield_stress: {table: [[250, 0], [450, 2]]}"},
    {"** f\xfcr Bleche\r*NODE\r1, 0, 0\r *MATERIAL,NAME = \"Steel\"\r\r*ELASTIC, TYPE=ISO,\r"
     "2.D5, .3, 20.\r** a comment\r*PLAS TIC, HARDENING = COMBINED,\r DATA TYPE=PARAMETERS\r"
     "250,3000,30,\r*Solid Section, material=Steel\r*Damage Initiation\r",
     STEEL_YAML},
    {ELASTIC COMBINED ", number backstresses=4\n250, 1, 2, 3, , 5, 6, 7\n8\n",
     "kinematic: [{C: 1, gamma: 2}, {C: 3, gamma: 0}, {C: 5, gamma: 6}, {C: 7, gamma: 8}]"},
    {ELASTIC COMBINED "\n250, 3000\n", "kinematic: {C: 3000, gamma: 0}"},
    {ELASTIC "*Plastic\n250.,\n", ""},
    {ELASTIC "*Plastic\n250., 0\n250., 0.1\n", ""},
    {ELASTIC "*Plastic\n250., 0\n750., 1\n", "yield_stress: {table: [[250, 0], [750, 1]]}"},
    {ELASTIC "*Plastic, extrapolation=linear\n250., 0\n375., 0.25\n", "isotropic: {H: 500}"},
    {ELASTIC "*Plastic, hardening=kinematic\n250., 0\n375., 0.25\n",
     "kinematic: {C: 500, gamma: 0}"},
    {CARD "731, 1, 10, 1, 2, 200000, 0.3, 2\n1, 250\n*Depvar\n13\n", ""},

    /* Tables */
    {ELASTIC "*Plastic\n250.,\n300., 0.1\n300., 0.1\n290., 0.2, 0, 0\n",
     "yield_stress: {table: [[250, 0], [300, 0.1], [290, 0.2]]}"},
    {ELASTIC ",,\n*Plastic\n250, 0,\n300, 0.1,\n,,\n , \n",
     "yield_stress: {table: [[250, 0], [300, 0.1]]}"},
    {ELASTIC "*Plastic\n250, 0, 20\n300, 0.1, 20\n",
     "yield_stress: {table: [[250, 0], [300, 0.1]]}"},
    {ELASTIC "*Plastic\n250, 0\n200, 2\n", "yield_stress: {table: [[250, 0], [200, 2]]}"},
    {ELASTIC "*Plastic, scalestress=2, rate=0., extrapolation=LINEAR\n125, 0\n150, 1\n160, 2\n",
     "yield_stress: {table: [[250, 0], [300, 1], [320, 2]], extrapolate: true}"},
    {STEEL "*Cyclic Hardening\n200, 0\n260, 0.5\n",
     STEEL_YAML "yield_stress: {table: [[200, 0], [260, 0.5]]}"},
    {STEEL "*Cyclic Hardening, parameters\n260, 1, 2\n",
     STEEL_YAML "yield_stress: 260\nisotropic: {Q: 1, b: 2}"},

    /* Temperature */
    {ELASTIC "180000., 0.3, 300\n*Plastic\n250, 0, -20\n200, 0, 300\n",
     "elastic: {E: {temperature: [0, 300], value: [200000, 180000]}, nu: 0.3}\n"
     "yield_stress: {temperature: [-20, 300], value: [250, 200]}"},
    {ELASTIC "*Plastic\n250, 0, 20\n300, 0.1, 20\n100, 0, 600\n*Anneal Temperature\n900.,\n",
     "yield_stress: {table: [[250, 0, 20], [300, 0.1, 20], [100, 0, 600]]}\nanneal: 900"},
    {ELASTIC "*Plastic, hardening=kinematic\n250, 0, 20\n375, 0.25, 20\n250, 0, 400\n",
     "kinematic: {C: {temperature: [20, 400], value: [500, 0]}, gamma: 0}"},
    {ELASTIC COMBINED "\n250, 3000, 30, 20\n9, 2000, 30, 400\n"
                      "*Cyclic Hardening, parameters\n250, 10, 5, 0\n250, 10, 7, 500\n",
     "kinematic: {C: {temperature: [20, 400], value: [3000, 2000]}, gamma: 30}\n"
     "isotropic: {Q: 10, b: {temperature: [0, 500], value: [5, 7]}}"},
    {ELASTIC COMBINED
     ", number backstresses=4\n250, 1, 2, 0, 0, 0, 0, 7\n8, 20\n250, 1, 2, 0, 0, 0, 0, 7\n9, 90\n",
     "kinematic: [{C: 1, gamma: 2}, {C: 7, gamma: {temperature: [20, 90], value: [8, 9]}}]"},
    {ELASTIC
     "*Inelastic Heat Fraction\n*Plastic, hardening=JOHNSON COOK\n250, 600, 0.2, 1.1, 1500, 20\n",
     "isotropic: {K: 600, n: 0.2}\nmelting: {from: 20, at: 1500, m: 1.1}\nanneal: "
     "1500\nheat_fraction: 0.9"},
    {ELASTIC "*Plastic, hardening=JOHNSON COOK\n250, 600, 0.2, 0., 0., 0.\n*Inelastic Heat "
             "Fraction\n0.8,\n",
     "isotropic: {K: 600, n: 0.2}\nheat_fraction: 0.8"},

    /* Rate and anisotropy */
    {STEEL "*Rate Dependent\n40, 5, 20\n10, 5, 90\n",
     STEEL_YAML "rate: {law: power, D: {temperature: [20, 90], value: [40, 10]}, n: 5}"},
    {STEEL "*Rate Dependent, type=Johnson Cook\n0.02, 0.001\n",
     STEEL_YAML "rate: {law: johnson-cook, C: 0.02, reference: 0.001}"},
    {STEEL "*Rate Dependent, type=Yield Ratio\n1, 0.001\n1.2, 10\n",
     STEEL_YAML "rate: {law: ratio, table: [[1, 0], [1, 0.001], [1.2, 10]]}"},
    {STEEL "*Potential\n1, 1.1, 0.9, 1.2, 0.95, 1.05\n",
     STEEL_YAML "anisotropy: {ratios: [1, 1.1, 0.9, 1.2, 0.95, 1.05]}"},

    /* Abbreviations, any order, and options that change nothing */
    {"*MATER, NAM=Steel\n*CYCLIC HARD, PARAM\n250, 1, 2\n*RATE DEP, TY=POWER\n40, 5\n*PLAS, "
     "HARD=COMB, "
     "DATA=PARAM, NUMBER=1\n250, 3000, 30\n*ELAS, TYP=ISOT\n200000, 0.3\n*SOLID SEC\n*BOUND\n",
     STEEL_YAML "isotropic: {Q: 1, b: 2}\nrate: {law: power, D: 40, n: 5}"},
    {STEEL "*Potential, dependencies=0\n1., 1., 1., 1., 1., 1.\n*Rate Dependent, type=johnson "
           "cook\n0, 1\n*Depvar\n3\n",
     STEEL_YAML},
    {"*Material, name=Steel, rtol=0.03\n*Elastic, type=engineering constants, moduli=long "
     "term\n2e5, 2e5, "
     "2e5, .3, .3, .3, 76923, 76923\n76923\n*Plastic\n250\n",
     ""},
    {"*Include, input=mesh.inp\n" STEEL "*Step\n*Include, input=loads.inp, password=x\n",
     STEEL_YAML},
};

START_TEST(converts_equivalent_forms)
{
    scratch_write("job.txt", equivalents[_i][0]);
    assert_deck_is("job.txt", NULL, equivalents[_i][1]);
}

static const char *const refusals[][2] = {
    {"*Heading\n", "has no *MATERIAL"},
    {"*Material\n", "job.inp:1: *MATERIAL has no name"},
    {ELASTIC, "job.inp:1: material Steel has no *PLASTIC"},
    {STEEL "*Rate Dependent\n40, 0\n", "job.inp:7: *RATE DEPENDENT: "},
    {STEEL "*Rate Dependent, type=yield ratio\n1, 0\n1.2, 1\n1.1, 2\n", "job.inp:9: *RATE DEP"},
    {STEEL "*Potential, type=barlat\n1, 1, 1, 1, 1, 1\n", "job.inp:6: *POTENTIAL, TYPE=barlat"},
    {STEEL "*Potential\n1, 1.1, 1, 1\n", "job.inp:7: ratio 5 of *POTENTIAL"},
    {STEEL "*Potential\n1, 1, 0.4, 1, 1, 1\n", "no closed yield surface"},
    {STEEL "*Potential\n1, 1, 1, 1, 1, 1, 20\n1, 1.1, 1, 1, 1, 1, 90\n",
     "job.inp:8: *POTENTIAL ch"},
    {STEEL "*Density\n1\n*Damage Initiation, criterion=ductile\n", "job.inp:8: *DAMAGE INITIATION"},
    {STEEL "*Cyclic Hardning, parameters\n", "job.inp:6: *CYCLIC HARDNING is not known"},
    {STEEL "*Jointed Material\n", "job.inp:6: *JOINTED MATERIAL cannot"},
    {STEEL "*Kinematic Hardening\n", "job.inp:6: *KINEMATIC HARDENING is not known"},
    {STEEL "*Boundary\n*Cyclic Hardening, parameters\n",
     "job.inp:7: *CYCLIC HARDENING belongs to no"},
    {CARD "731, 1, 10, 1, 2, 200000, 0.3, 2\n1, 250\n*Depvar, delete=1\n13\n",
     "job.inp:5: *DEPVAR, delete=1 cannot"},
    {STEEL "*Depvar\n1\n*Heat Generation\n", "job.inp:6: the subroutine of *HEAT GENERATION"},
    {STEEL "*Depvar\n1\n*Expansion, user\n", "job.inp:6: the subroutine of *EXPANSION"},
    {STEEL "*Elastic\n1, 0\n", "job.inp:6: *ELASTIC is repeated"},
    {STEEL "*Density\n-1\n", "job.inp:7: *DENSITY is -1"},
    {STEEL "200., 2000., 20.\n", "job.inp:6: *PLASTIC goes on"},
    {STEEL "*Cyclic Hardening, parameters\n250, -300, 1\n", "job.inp:7: *CYCLIC HARDENING: "},
    {ELASTIC "*Plastic\n250\n*Cyclic Hardening\n250\n", "job.inp:6: *CYCLIC HARDENING belongs to"},
    {STEEL "*Cyclic Hardening, user\n", "job.inp:6: *CYCLIC HARDENING, USER cannot"},
    {ELASTIC "190000., 0.3\n*Plastic\n250\n", "job.inp:4: *ELASTIC goes on at the same temp"},
    {ELASTIC "*Plastic\n250, 0\n300, 0.1\n320, 0.1\n", "job.inp:7: the plastic strains"},
    {ELASTIC "*Plastic\n250, 0\n250, 0\n300, 0.1\n-1, 0.2\n", "job.inp:8: *PLASTIC: "},
    {ELASTIC "*Plastic\n250, 0, 300\n200, 0, 20\n", "job.inp:6: the temperature of *PLASTIC falls"},
    {ELASTIC "*Plastic\n250, 0, 20\n300, 0.1\n", "falls from 20 to 0. One that is left out"},
    {ELASTIC "*Plastic\n250, 0\n300, 0.1\n200, 0\n", "but 0 follows 0.1"},
    {ELASTIC "*Plastic\n,\n", "job.inp:5: *PLASTIC: "},
    {ELASTIC "*Plastic, hardening=johnson cook\n250, 500, 0\n", "B is 500 and n is 0"},
    {ELASTIC "*Plastic, hardening=johnson cook\n250, 500, 0.3, 0, 1500, 20\n", "make both 0"},
    {ELASTIC "*Plastic, hardening=johnson cook\n250, 500, 0.3, 1, 20, 1500\n", "in that order"},
    {ELASTIC "*Plastic\n250,5, 0,01\n", "job.inp:5: *PLASTIC has 4 numbers"},
    {"*Material, name=a\n*Elastic, type=engineering constants\n2, 2, 2, 0, 0, 0, 1, 1\n0.9\n",
     "job.inp:3: *ELASTIC is not isotropic"},
    {ELASTIC "*Plastic\n250, 0.002\n", "job.inp:5: the plastic strains"},
    {ELASTIC "*Plastic, rate=10\n250\n", "job.inp:4: *PLASTIC, RATE=10 cannot"},
    {ELASTIC "*Plastic, hardening=multilinear kinematic\n250\n", "hardening stays kinematic"},
    {ELASTIC "*Plastic, hardening=user\n", "job.inp:4: *PLASTIC, HARDENING=USER cannot"},
    {ELASTIC "*Plastic, hardening=johnson cook\n250, 500, 0.3, 0.014, 1.1, 1500, 25\n",
     "Give C and its rate under"},
    {ELASTIC "*Plastic, datatype=parameters\n250, 0\n", "only HARDENING=COMBINED takes"},
    {ELASTIC "*Plastic, d=0\n250, 0\n", "job.inp:4: *PLASTIC, d=0 cannot"},
    {ELASTIC "*Plastic, hardening=kinematic\n250, 0\n260, 1\n265, 2\n", "HARDENING=COMBINED to"},
    {ELASTIC COMBINED ", dependencies=1\n250, 1, 1\n", "field variables"},
    {ELASTIC COMBINED ", hardening=user\n250, 1, 1\n", "has HARDENING twice"},
    {ELASTIC COMBINED "\n250, 1, 1, 2, 2\n", "job.inp:4: *PLASTIC has 5 numbers"},
    {ELASTIC COMBINED ", number backstresses=99\n", "limit of 32"},
    {ELASTIC COMBINED "\n<yield>, 1, 1\n", "job.inp:5: <yield> has no value"},
    {ELASTIC COMBINED "\n250 1 1\n", "job.inp:5: '250 1 1'"},
    {"*Material, name=a\n*Elastic\n200000, 0,3\n*Plastic\n1\n", "decimal comma"},
    {"*Material, name=a\n*Elastic\n200000, 0.6\n*Plastic\n1\n", "job.inp:3: *ELASTIC: "},
    {"*Material, name=a\n*Elastic, type=lamina\n*Plastic\n1\n", "job.inp:2: *ELASTIC, TYPE=lamina"},
    {CARD "210000, 0.3\n", "job.inp:2: this *USER MATERIAL belongs to another"},
    {CARD "731, 1, 10, 1, 2, 200000, 0.3, 2\n1\n", "CONSTANTS=10, but 9 follow"},
    {CARD "731, 1, 10, 1, 2\n200000, 0.3, 2, 1, 250\n",
     "job.inp:3: this line of *USER MATERIAL is short"},
    {CARD "731, 1, 10, 1, 2, 200000, 0.3, 2, 1, 250\n",
     "job.inp:3: this line of *USER MATERIAL is too long"},
    {CARD "731, 1, 10, 1, 2, 200000, 0.3, 99\n1, 250\n", "job.inp:2: *USER MATERIAL: PROPS(8)"},
    {CARD "*Elastic\n1, 0\n", "job.inp:3: *ELASTIC stands beside"},
    {STEEL "*Include, input=absent.inp\n", "job.inp:6: *INCLUDE names 'absent.inp'"},
    {STEEL "*Include, input=./job.inp\n", "includes itself"},
    {STEEL "*Include, input=.\n", "no ordinary file"},
};

START_TEST(refuses_by_name_and_line)
{
    scratch_write("job.inp", refusals[_i][0]);
    ck_assert_int_eq(material_read(&material, "job.inp", NULL, &error), STATUS_BAD_INPUT);
    ASSERT_CONTAINS(error.message, refusals[_i][1]);
}

START_TEST(a_refusal_lists_every_obstacle)
{
    scratch_write("job.inp",
                  "*Material, name=a\n*Elastic\n200000, 0.7\n*Creep\n1, 2, 0\n*Plastic\n250\n"
                  "*Plastic, rate=1\n260\n*Plastic, rate=10\n270\n*Damage Initiation\n"
                  "*Potential, dependencies=1, power=8\n*Rate Dependent\n<D>, 5\n*Density\n0\n");
    ck_assert_int_eq(material_read(&material, "job.inp", NULL, &error), STATUS_BAD_INPUT);
    static const char *const obstacles[] = {
        ":3: *ELASTIC: ", ":4: *CREEP", ":8: *PLASTIC, RATE=1 ", ":12: *DAMAGE", "dependencies=1",
        "power=8",        ":15: <D>",   ":17: *DENSITY"};
    for (int i = 0; i < COUNT(obstacles); i++)
        ASSERT_CONTAINS(error.message, obstacles[i]);
    ck_assert_ptr_null(strstr(error.message, "RATE=10"));

    FILE *stream = fopen("job.inp", "a");
    for (int i = 0; i < 100; i++)
        fputs("*Swelling\n", stream);
    fclose(stream);
    ck_assert_int_eq(material_read(&material, "job.inp", NULL, &error), STATUS_BAD_INPUT);
    ASSERT_CONTAINS(error.message, " more.");
}

START_TEST(a_missing_include_elsewhere_is_a_note)
{
    scratch_write("job.inp", "*Include, input=mesh.inp\n" STEEL);
    Outcome outcome = OVOID("card", "job.inp");
    ASSERT_STATUS(outcome, 0);
    ASSERT_CONTAINS(outcome.messages, "mesh.inp");
}

static const char *const notes[][2] = {
    {ELASTIC COMBINED "\n250, 3000, 30, 20\n150, 2000, 30, 400\n"
                      "*Cyclic Hardening, parameters\n250, 10, 5\n",
     "starts from 250, which overrules the 150 of *PLASTIC at the temperature 400."},
    {ELASTIC COMBINED ", number backstresses=3\n250, 3000, 30, 20\n150, 2000, 30\n",
     "job.inp:4: these short lines are read as one list"}};

START_TEST(a_reading_that_may_surprise_is_told)
{
    scratch_write("job.inp", notes[_i][0]);
    Outcome outcome = OVOID("card", "job.inp");
    ASSERT_STATUS(outcome, 0);
    ASSERT_CONTAINS(outcome.messages, notes[_i][1]);
}

START_TEST(picks_among_materials)
{
    scratch_write("job.inp", "*Material, name=Rubber\n*Hyperelastic\n" STEEL
                             "*Material, name=Tool\n*Creep\n*Material, name=TOOL\n");
    assert_deck_is("job.inp", "STEEL", STEEL_YAML);
    const char *const wrong[][2] = {{NULL, "Rubber (line 1), Steel (line 3), Tool (line 8)"},
                                    {"Iron", "no material 'Iron'"},
                                    {"tool", "job.inp:10: material TOOL is defined again"}};
    for (int i = 0; i < COUNT(wrong); i++) {
        ck_assert_int_eq(material_read(&material, "job.inp", wrong[i][0], &error), 2);
        ASSERT_CONTAINS(error.message, wrong[i][1]);
    }
    ck_assert_int_eq(material_read(&material, CASES "steel.yaml", "Iron", &error), 2);
}

START_TEST(follows_includes)
{
    scratch_write("m.yaml", "");
    ck_assert(mkdir("job", 0700) == 0 && mkdir("job/My, Parts", 0700) == 0);
    scratch_write("job/job.inp", "*INCLUDE, INPUT=\"My, Parts\\Steel.inp\",\n*Include,\ninput=end");
    scratch_write("job/My, Parts/Steel.inp", ELASTIC COMBINED "\n*include, input=data");
    scratch_write("job/My, Parts/data", "250., 3000., 30.\n");
    scratch_write("job/end", "*Cyclic Hardening, parameters\n250, 20, 5\n");
    assert_deck_is("job/job.inp", NULL, STEEL_YAML "isotropic: {Q: 20, b: 5}");

    scratch_write("job/end", "\n*Creep\n");
    ck_assert_int_eq(material_read(&material, "job/job.inp", NULL, &error), STATUS_BAD_INPUT);
    ASSERT_CONTAINS(error.message, "job/end:2: *CREEP");
    scratch_write("job/data", "1, 1, 1\n");
    ck_assert_int_eq(material_read(&material, "job/job.inp", NULL, &error), STATUS_BAD_INPUT);
    ASSERT_CONTAINS(error.message, "could mean job/data or job/My, Parts/data");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, converts_equivalent_forms, 0, COUNT(equivalents));
    tcase_add_loop_test(tests, refuses_by_name_and_line, 0, COUNT(refusals));
    tcase_add_test(tests, a_refusal_lists_every_obstacle);
    tcase_add_test(tests, a_missing_include_elsewhere_is_a_note);
    tcase_add_loop_test(tests, a_reading_that_may_surprise_is_told, 0, COUNT(notes));
    tcase_add_test(tests, picks_among_materials);
    tcase_add_test(tests, follows_includes);
}
