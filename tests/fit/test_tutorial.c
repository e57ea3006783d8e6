/* Runs the `sh` blocks of docs/calibration.md in a stand-in for the top of the checkout. */
#include "keys.h"
#include "results.h"

#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static void write_script(const char *name)
{
    static const char opening[] = "```sh\n";
    const char *page = scratch_read(SOURCE_DIR "/docs/calibration.md", NULL);
    FILE *script = fopen(name, "w");
    ck_assert_ptr_nonnull(script);
    while ((page = strstr(page, opening))) {
        page += strlen(opening);
        fwrite(page, 1, (size_t)(strstr(page, "```") - page), script);
    }
    fclose(script);
}

START_TEST(the_tutorial_leads_back_to_its_material)
{
    write_script("tutorial.sh");
    ck_assert_int_eq(mkdir("build", S_IRWXU), 0);
    ck_assert_int_eq(symlink(BUILD_DIR "/ovoid", "build/ovoid"), 0);
    ck_assert_int_eq(symlink(SOURCE_DIR "/docs", "docs"), 0);
    ASSERT_STATUS(OVOID_WITH((Setting){.program = "sh"}, "-e", "tutorial.sh"), 0);

    const OvoidConstants *truth = read_constants(EXAMPLES "steel.yaml");
    static const char *const fitted[] = {"build/calibration/curves.yaml",
                                         "build/calibration/steel.yaml"};
    for (int i = 0; i < COUNT(fitted); i++) {
        const OvoidConstants *found = read_constants(fitted[i]);
        ASSERT_NEAR(found->yield_stress, truth->yield_stress, 0.01);
        ASSERT_NEAR(found->distortion.gamma, truth->distortion.gamma, 0.03);
        ck_assert_double_le(radius_error(found, 1, truth, 1), 0.03);
    }
    ASSERT_CONTAINS(scratch_read("build/calibration/steel.inp", NULL), "*USER MATERIAL");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_tutorial_leads_back_to_its_material);
}
