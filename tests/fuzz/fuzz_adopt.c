/* What follows the first @ of the input is a second file, more.inp. */
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "fuzz/fuzz.h"
#include "io/adopt/adopt.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint8_t *mark = memchr(data, '@', size);
    size_t first = mark ? (size_t)(mark - data) : size, second = mark ? size - first - 1 : 0;
    char deck[PATH_MAX], new_deck[PATH_MAX];
    fuzz_file("more.inp", data + size - second, second);
    snprintf(deck, sizeof deck, "%s", fuzz_file("job.inp", data, first));
    snprintf(new_deck, sizeof new_deck, "%s", fuzz_file("new.inp", "", 0));
    AdoptRequest request = {.deck = deck,
                            .new_deck = new_deck,
                            .solver = size % 4 == 3 ? SOLVER_CALCULIX : SOLVER_UNSTATED};
    AdoptReport report = {0};
    Error error = {""};
    fuzz_confine(true);
    Status status = adopt(&request, &report, &error);
    fuzz_confine(false);
    bool is_written = status == STATUS_OK;
    REQUIRE(is_written ? report.obstacle_count == 0 && report.changes.data
                       : status == STATUS_BAD_INPUT && *error.message);
    adopt_report_free(&report);
    FILE *stream = fopen(new_deck, "r");
    REQUIRE(stream && (fgetc(stream) != EOF) == is_written && fclose(stream) == 0);
    return 0;
}
