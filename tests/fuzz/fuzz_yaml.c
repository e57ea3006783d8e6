#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_material(fuzz_file("material.yaml", data, size));
    return 0;
}
