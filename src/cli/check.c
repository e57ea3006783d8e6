/* ovoid check: whether a material is valid, where it saturates, and whether it softens. */
#include "cli/check.h"

#include "cli/commands.h"
#include "cli/replay.h"
#include "driver/stability.h"

static Status report(const Inspection *inspection, const char *output_file, const char *plot_file,
                     Error *error)
{
    Plot *plot;
    TRY(plot_open(&plot, plot_file, error));
    Output output;
    Status status = output_open(&output, output_file, error);
    if (status != STATUS_OK) {
        plot_free(plot);
        return status;
    }
    check_write_verdict(output.stream, inspection);
    status = check_show_turns(output.stream, plot, inspection, error);
    check_write_report(output.stream, inspection);
    if (plot)
        check_draw(plot, inspection);
    return plot_finish(plot, output_finish(&output, status, error), error);
}

Status command_check(int argc, char **argv, Error *error)
{
    Options options = {
        .command = "check",
        .operands = "MATERIAL",
        .least = 1,
        .most = 1,
        .about =
            "Validates a material, and shows what it does after a pull to 5 %: on a reversal, "
            "and on reloading at 45 and 90 degrees, beside isotropic hardening. Then it reports "
            "the saturated stresses, how yield depends on direction, rate and temperature, and "
            "a bound on softening for each kind of element. The exit status is 0 for every "
            "valid material.",
        .example = "ovoid check job.inp --like sheet-steel --plot check.png"};
    const char *output_file = NULL, *plot_file = NULL;
    MaterialChoice choice = {0};
    double p_limit = USUAL_P_LIMIT;
    options_add(&options,
                (Option){"max-p", "X", "search accumulated plastic strains from 0 to X (default 1)",
                         option_size, &p_limit});
    Conditions conditions = {0};
    options_add(&options,
                (Option){"rate", "X", "search plastic strain rates from 0 to X (default 0)",
                         option_rate, &conditions});
    options_add(&options, (Option){"temperature", "T",
                                   "report the stresses at T (default the material's lowest); the "
                                   "search always covers every temperature",
                                   option_temperature, &conditions});
    options_add_output(&options, &output_file);
    options_add_plot(
        &options, &plot_file,
        "draw those paths, the shapes, the tensile curve, and yield against direction and "
        "temperature, as PNG, SVG or PDF");
    options_add_material(&options, &choice);
    TRY(options_parse(&options, argc, argv, error));

    Material material;
    TRY(material_input_read(&material, options.operand[0], &choice, error));
    OvoidConstants storage;
    Inspection inspection = {.name = material.name,
                             .material = &material.constants,
                             .knots = knots_of(&material.constants),
                             .p_limit = p_limit,
                             .rate = conditions.rate};
    inspection.temperature =
        conditions.has_temperature ? conditions.temperature : inspection.knots.low;
    inspection.constants = constants_at(&material.constants, inspection.temperature, &storage);
    Status status = report(&inspection, output_file, plot_file, error);
    material_free(&material);
    return status;
}
