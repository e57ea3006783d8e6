#include "cli/material_output.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

static bool ends_in(const char *file, const char *ending)
{
    const char *dot = strrchr(file, '.');
    return dot && strcasecmp(dot, ending) == 0;
}

bool is_named_as_material(const char *file)
{
    return ends_in(file, ".yaml") || ends_in(file, ".yml") || ends_in(file, ".inp");
}

Status material_output_open(Output *output, const char *file, Error *error)
{
    if (file && (ends_in(file, ".csv") || ends_in(file, ".txt")) && access(file, F_OK) == 0)
        return REFUSE(error, file, 0,
                      "-o would replace this table with a material. Give it a name such as "
                      "fitted.yaml.");
    return output_open(output, file, error);
}
