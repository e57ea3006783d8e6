/* What every Check suite shares. suite.c holds main(). */
#ifndef OVOID_TESTS_SUITE_H
#define OVOID_TESTS_SUITE_H

#include <check.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* Each suite defines this. */
void add_tests(TCase *tests);

/* For add_tests: ends the suite as skipped, and says so, if DATA_DIR lacks this folder. */
void skip_without_data(const char *folder);

#endif
