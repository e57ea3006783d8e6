/* Each shell section gets 5/6 G t for its own thickness. */
#include <stdlib.h>

#include "adopt/adopted.h"

#define THIN "*Element, type=S4, elset=Thin\n1, 1, 2, 3, 4\n"
#define THICK "*Element, type=S4R, elset=Thick\n2, 5, 6,\n7, 8\n"
#define SECTION(set, how) "*Shell Section, elset=" set ", material=Steel, " how "\n100., 5\n"
#define NODAL SECTION("Thin", "nodal thickness") SECTION("Thick", "nodal thickness")
#define DISTRIBUTED SECTION("Thin", "shell thickness=D") SECTION("Thick", "shell thickness=D")

static const struct {
    const char *mesh;
    double thin, thick;
} meshes[] = {
    {THIN THICK "*Nodal Thickness\n1, 1\n2, 1\n3, 1\n4, 1\n5, 19\n6, 19\n7, 19\n8, 19\n" NODAL, 1,
     19},
    {"*Node, nset=All\n1\n2\n3\n4\n5\n6\n7\n8\n" THIN THICK "*Nset, nset=A, generate\n5, 8\n"
     "*Nset, nset=B\nA\n*Nodal Thickness\nAll, 2\nB, 6\n8, 10\n" NODAL,
     2, 7},
    {THIN THICK "*Nodal Thickness\n1, 1\n8, 8\n*Nodal Thickness, generate\n1, 8, 7, 1\n" NODAL, 2.5,
     6.5},
    {"*Parameter\nt = 3\n*Element, type=S4, elset=Thin, input=more.inp\n" THICK
     "*Nset, nset=A\n1, 2, 3, 4\n*Nset, nset=B\n5, 6, 7, 8\n*Nodal Thickness\nA, <t>\nB, 4\n" NODAL,
     3, 4},
    {"*Part, name=P\n" THIN "*Nset, nset=A, generate\n1, 4\n*Nodal Thickness\nA, 1\n" SECTION(
         "Thin", "nodal thickness") "*End Part\n*Part, name=Q\n*Element, type=S4, elset=Thick\n1, "
                                    "1, 2, 3, 4\n*Nset, nset=A, generate\n1, 4\n"
                                    "*Nodal Thickness\nA, 5\n" SECTION(
                                        "Thick", "nodal thickness") "*End Part\n",
     1, 5},
    {THIN THICK "*Distribution, name=D, table=T\n, 2.\nThick, 12.\n" DISTRIBUTED, 2, 12},
};

static double thickness_after(const char **cursor)
{
    static const char keyword[] = "*TRANSVERSE SHEAR STIFFNESS\n";
    *cursor = strstr(*cursor, keyword);
    ck_assert_ptr_nonnull(*cursor);
    *cursor += strlen(keyword);
    return strtod(*cursor, NULL) / (5.0 / 6 * 80000);
}

START_TEST(each_section_has_its_own_thickness)
{
    char deck[2048];
    scratch_write("more.inp", "1, 1, 2, 3, 4\n");
    snprintf(deck, sizeof deck, "%s" STEEL STATIC_STEP, meshes[_i].mesh);
    Adopted new = ADOPT(deck);
    ASSERT_LACKS(new.warnings, "thickness");
    ck_assert_double_eq_tol(thickness_after(&new.deck), meshes[_i].thin, 1e-5);
    ck_assert_double_eq_tol(thickness_after(&new.deck), meshes[_i].thick, 1e-5);
}

START_TEST(nodes_that_are_not_known_are_told_of)
{
    Adopted new = ADOPT(THIN THICK "*Nset, nset=A, elset=Thin\n*Nset, nset=B, elset=Thick\n"
                                   "*Nodal Thickness\nA, 1\nB, 19\n" NODAL STEEL STATIC_STEP);
    ASSERT_CONTAINS(new.warnings, "for 10, the mean of all from 1 to 19");
}

START_TEST(instances_of_one_part_have_their_own)
{
#define INSTANCE(name, t)                                                                          \
    "*Instance, name=" name ", part=P\n*Nodal Thickness\nN, " t                                    \
    "\n*Shell Section, elset=E, material=Steel, nodal thickness\n*End Instance\n"
    Adopted new = ADOPT("*Part, name=P\n*Element, type=S4, elset=E\n" QUAD(
        "1") "*Nset, nset=N, generate\n1, 4\n*End Part\n*Assembly, name=A\n" INSTANCE("Thin", "0.3")
                            INSTANCE("Thick", "3") "*End Assembly\n" STEEL STATIC_STEP);
    ASSERT_CONTAINS(new.deck, "20000, 20000, 0\n*End Instance\n*Instance, name=Thick");
    ASSERT_CONTAINS(new.deck, "200000, 200000, 0\n*End Instance\n*End Assembly");
}
END_TEST

START_TEST(a_section_of_the_part_cannot_suit_both_instances)
{
    Adopted new = ADOPT("*Part, name=P\n*Element, type=S4, elset=E\n" QUAD(
        "1") "*Nset, nset=N, generate\n1, 4\n"
             "*Shell Section, elset=E, material=Steel, nodal thickness\n*End Part\n*Assembly, "
             "name=A\n"
             "*Instance, name=Thin, part=P\n*Nodal Thickness\nN, 1\n*End Instance\n"
             "*Instance, name=Thick, part=P\n*Nodal Thickness\nN, 3\n*End Instance\n"
             "*End Assembly\n" STEEL STATIC_STEP);
    ASSERT_CONTAINS(new.warnings, "for 2, the mean of all from 1 to 3");
}
END_TEST

/* Nodes 1 to 9 get 1 to 9, and the second line starts from the generated node 5. */
START_TEST(a_generated_node_may_bound_the_next_line)
{
    Adopted new =
        ADOPT("*Element, type=S4, elset=E\n1, 2, 3, 4, 15\n"
              "*Element, type=S4, elset=Bounds\n2, 1, 5, 9, 25\n"
              "*Nodal Thickness\n1, 1\n9, 9\n25, 9\n"
              "*Nodal Thickness, generate\n1, 9, 8, 1\n5, 25, 2, 10\n"
              "*Shell Section, elset=E, material=Steel, nodal thickness\n" STEEL STATIC_STEP);
    ck_assert_double_eq_tol(thickness_after(&new.deck), (2 + 3 + 4 + 7) / 4.0, 1e-5);
}
END_TEST

START_TEST(a_thickness_that_may_be_in_a_missing_file_is_warned_of)
{
    ASSERT_CONTAINS(
        ADOPT(
            "*Element, type=S4, elset=E\n" QUAD(
                "1") "*Nodal Thickness\n9, 1.\n*Nodal Thickness, input=gone.inp\n"
                     "*Shell Section, elset=E, material=Steel, nodal thickness\n" STEEL STATIC_STEP)
            .warnings,
        "own nodes could not be found");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_section_has_its_own_thickness, 0, COUNT(meshes));
    tcase_add_test(tests, nodes_that_are_not_known_are_told_of);
    tcase_add_test(tests, instances_of_one_part_have_their_own);
    tcase_add_test(tests, a_section_of_the_part_cannot_suit_both_instances);
    tcase_add_test(tests, a_generated_node_may_bound_the_next_line);
    tcase_add_test(tests, a_thickness_that_may_be_in_a_missing_file_is_warned_of);
}
