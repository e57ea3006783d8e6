/* What --like is worth on other people's measurements of DP780, from its tensile curve alone. */
#include "support/command.h"
#include "support/suite.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define DP780 DATA_DIR "/dp780/"

/* The law that the source of the data gives for this sheet. */
static void write_tensile_curve(void)
{
    static char text[20000] = "elastic: {E: 200000, nu: 0.3}\nyield_stress:\n  table:\n";
    for (int i = 0; i <= 200; i++) {
        double p = pow(i / 200.0, 4);
        snprintf(text + strlen(text), sizeof text - strlen(text), "  - [%.8g, %.8g]\n",
                 1125.757 - 807.85 * exp(-4.9711 * pow(p, 0.45262)), p);
    }
    scratch_write("curve.yaml", text);
}

static double rms_error(Outcome outcome)
{
    ASSERT_STATUS(outcome, 0);
    const char *cell = strstr(outcome.output, "\nstress,");
    for (int i = 0; i < 3; i++)
        cell = strchr(cell + 1, ',');
    return strtod(cell + 1, NULL);
}

START_TEST(the_error_falls_on_every_test)
{
    static const char *const tests[] = {DP780 "reversal_small.csv", DP780 "reversal_large.csv",
                                        DP780 "reload_45.csv", DP780 "reload_90.csv"};
    write_tensile_curve();
    for (int t = 0; t < COUNT(tests); t++) {
        double isotropic = rms_error(OVOID("compare", "curve.yaml", tests[t]));
        double like = rms_error(OVOID("compare", "curve.yaml", tests[t], "--like", "sheet-steel"));
        printf("%s: isotropic %.0f, with --like %.0f\n", tests[t], isotropic, like);
        ck_assert_double_le(like, 0.7 * isotropic);
    }
    fflush(stdout);
}
END_TEST

void add_tests(TCase *tests)
{
    skip_without_data("dp780");
    tcase_add_test(tests, the_error_falls_on_every_test);
}
