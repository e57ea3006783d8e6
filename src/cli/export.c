#include "cli/commands.h"
#include "cli/material_input.h"
#include "io/materials/material_json.h"
#include "io/number.h"
#include "io/output.h"

#include <stdlib.h>

static const char *truth(bool is_true)
{
    return is_true ? "true" : "false";
}

static Status write_all(const Material *material, FILE *stream, Error *error)
{
    const OvoidConstants *constants = &material->constants;
    fputs("{\"material\": ", stream);
    TRY(material_write_json(material, stream, error));
    double *props;
    int count;
    TRY(material_props(material, &props, &count, error));
    for (int i = 0; i < count; i++)
        fprintf(stream, "%s%s", i ? ", " : ",\n \"props\": [", number_exact(props[i]).text);
    free(props);
    fprintf(stream, "],\n \"state_count\": %d, \"needs_time\": %s, \"needs_temperature\": %s}\n",
            ovoid_state_count(constants), truth(constants->rate.law != OVOID_RATE_NONE),
            truth(ovoid_constants_need_temperature(constants)));
    return STATUS_OK;
}

static Status export_to(const char *file, const Material *material, Error *error)
{
    Output output;
    TRY(output_open(&output, file, error));
    Status status = write_all(material, output.stream, error);
    if (status == STATUS_OK)
        return output_commit(&output, error);
    output_discard(&output);
    return status;
}

Status command_export(int argc, char **argv, Error *error)
{
    const char *output_file = NULL;
    MaterialChoice choice = {0};
    Options options = {.command = "export",
                       .operands = "MATERIAL",
                       .least = 1,
                       .most = 1,
                       .about = "Writes JSON for a script or a solver of your own: the fields of "
                                "the material file, PROPS, the number of state variables, and "
                                "whether the material needs time and temperature.",
                       .example = "ovoid export job.inp --material STEEL -o steel.json"};
    options_add_material(&options, &choice);
    options_add_output(&options, &output_file);
    TRY(options_parse(&options, argc, argv, error));

    Material material;
    TRY(material_input_read(&material, options.operand[0], &choice, error));
    Status status = export_to(output_file, &material, error);
    material_free(&material);
    return status;
}
