/* What follows the first @ of the input is a second file, more.inp, for *INCLUDE to find. */
#include <string.h>

#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint8_t *mark = memchr(data, '@', size);
    size_t first = mark ? (size_t)(mark - data) : size, second = mark ? size - first - 1 : 0;
    fuzz_file("more.inp", data + size - second, second);
    fuzz_file("written", "", 0);
    fuzz_material(fuzz_file("job.inp", data, first));
    return 0;
}
