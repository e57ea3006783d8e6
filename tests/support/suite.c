#include "support/suite.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    SKIPPED = 77,      /* CTest's SKIP_RETURN_CODE */
    HANG_SECONDS = 900 /* only a guard against hangs: no test judges speed */
};

void skip_without_data(const char *folder)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", DATA_DIR, folder);
    if (access(path, R_OK) != 0) {
        printf("Skipped: %s is absent.\n", path);
        exit(SKIPPED);
    }
}

int main(int argc, char **argv)
{
    (void)argc;
    Suite *suite = suite_create(argv[0]);
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, HANG_SECONDS);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    add_tests(tests);
    srunner_run_all(runner, CK_ENV);
    int passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
