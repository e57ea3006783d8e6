/* ovoid fit: a material from test curves. */
#include "cli/commands.h"
#include "cli/fit_report.h"
#include "cli/fit_request.h"
#include "cli/fit_screen.h"
#include "cli/material_output.h"
#include "io/materials/material_file.h"
#include "io/output.h"
#include "io/tables/prepared.h"
#include "io/warnings.h"
#include "io/words.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    FitRequest request;
    Material start, like, fitted;
    PreparedTest *prepared; /* their rows go to the curves */
    Curve *curve;
    Calibration calibration;
    Plot *plot;
    Output output;
} Job;

/* The reader of tables does not know of fit's own options, which may be the cure. */
static Status explain_refusal(const FitRequest *request, const char *file, Error *error)
{
    if (is_named_as_material(file))
        return REFUSE(error, file, 0,
                      "fit takes tests, and this is named as a material. To start from it, write "
                      "--start before it.");
    if (request->test_count > 1)
        return REFUSE(error, NULL, 0,
                      "%s\nTable options apply to every test. For one alone, put them last, after "
                      "--test FILE.",
                      error->message);
    return STATUS_BAD_INPUT;
}

static Status read_curve(Job *job, int t, Error *error)
{
    const Form *form = &job->request.form;
    TestRequest test = job->request.test[t];
    bool has_rate = form->rate_law || (form->start && form->start->rate.law != OVOID_RATE_NONE);
    test.options.table.wants_time = has_rate;
    test.options.table.wants_temperature = true;
    test.options.table.needs_pair = test.options.table.judges_gauge = true;
    test.conditions.has_rate &= has_rate;
    PreparedTest *prepared = &job->prepared[t];
    Status status = prepared_test_read(prepared, test.file, &test.options, error);
    if (status != STATUS_OK)
        return status == STATUS_BAD_INPUT ? explain_refusal(&job->request, test.file, error)
                                          : status;
    Waypoint *row = prepared->row;
    prepared->row = NULL;
    for (long r = 0; r < prepared->count; r++)
        row[r].angle += test.angle;
    CurveSetting setting = {test.file,       test.conditions,    test.options.table.plastic,
                            prepared->gauge, prepared->unlogged, prepared->unlogged_count};
    return curve_init(&job->curve[t], setting, row, prepared->count, error);
}

static Status read_input(Job *job, Error *error)
{
    FitRequest *request = &job->request;
    material_set_name(&job->start, "fitted");
    if (request->start_file) {
        MaterialChoice unchanged = {.name = request->choice.name};
        TRY(material_input_read(&job->start, request->start_file, &unchanged, error));
        request->form.start = &job->start.constants;
    }
    if (request->choice.like) {
        TRY(like_read(&job->like, request->choice.like, error));
        request->form.like = &job->like.constants;
    }
    if (request->name)
        material_set_name(&job->start, request->name);
    job->prepared = calloc((size_t)request->test_count, sizeof *job->prepared);
    job->curve = calloc((size_t)request->test_count, sizeof *job->curve);
    if (!job->prepared || !job->curve)
        return OUT_OF_MEMORY(error);
    for (int t = 0; t < request->test_count; t++)
        TRY(read_curve(job, t, error));
    return STATUS_OK;
}

static void show_progress(int round, int rounds, int trials, double relative_error)
{
    command_note("round %d of %d, %d trial%s: error %.3g %%", round, rounds, trials,
                 trials == 1 ? "" : "s", 100 * relative_error);
}

/* Each fit starts afresh, so that nothing of the test that is left out reaches it. */
static Status leave_one_out(Job *job, FitReport *report, Error *error)
{
    int count = job->request.test_count;
    Calibration *calibration = malloc(sizeof *calibration);
    Curve *others = malloc((size_t)count * sizeof *others);
    Status status = calibration && others ? STATUS_OK : OUT_OF_MEMORY(error);
    report->has_predictions = true;
    for (int out = 0; out < count && status == STATUS_OK; out++) {
        command_note("fitting without %s", job->curve[out].name);
        for (int t = 0; t + 1 < count; t++)
            others[t] = job->curve[t + (t >= out)];
        if (calibrate(calibration, &job->request.form, others, count - 1, NULL, error) == STATUS_OK)
            fit_report_predict(report, out, &calibration->assembly.constants);
        else
            warning(job->curve[out].name, 0, "the fit without it fails: %s", error->message);
    }
    free(calibration);
    free(others);
    return status;
}

/* The fitted constants borrow from the start, so the start has to stay as it is. */
static Status write_material(Job *job, Error *error)
{
    const Assembly *assembly = &job->calibration.assembly;
    const OvoidConstants *constants = &assembly->constants;
    TRY(material_copy(&job->fitted, &job->start, error));
    TRY(material_set_constants(&job->fitted, constants, error));
    if (job->request.form.like)
        memcpy(job->fitted.plain, job->like.plain, sizeof job->fitted.plain);
    for (int i = 0; job->calibration.unknowns.shape == SHAPE_PLAIN && i < constants->key_count; i++)
        TRY(material_set_plain_key(&job->fitted, i, constants->key[i].alpha, assembly->sharpness[i],
                                   assembly->flatness[i], error));
    const double *r = job->request.form.r_values;
    if (r[0] > 0) /* so that they are written, unless a ratio was held at something else */
        memcpy(job->fitted.r_values, r, sizeof job->fitted.r_values);
    material_write(&job->fitted, job->output.stream);
    return output_commit(&job->output, error);
}

static void tell_of_like(const Job *job)
{
    const Calibration *calibration = &job->calibration;
    const char *label = "the fitted material";
    LikeReport report = {.has_changed = true};
    if (calibration->plan.adds_like) {
        like_report(&calibration->likeness, label, &job->like, &report);
    } else {
        error_write(&report.summary, NULL, 0,
                    "%s %s the distortion of %s, scaled to its flow stress.%s", label,
                    calibration->plan.shape == SHAPE_KEPT ? "holds" : "is pulled towards",
                    excerpt(job->like.name).text,
                    like_is_sheet_steel(&job->like) ? " " SHEET_STEEL_ORIGIN "." : "");
        report.doubt_count =
            like_is_doubtful(&calibration->assembly.constants, label, &job->like, report.doubt);
    }
    material_input_tell(&report);
}

static Status assess(Job *job, FitReport *report, Error *error)
{
    TRY(fit_report_replay(report, job->prepared, error));
    if (job->request.leave_one_out)
        TRY(leave_one_out(job, report, error));
    fit_report_print(report);
    if (job->request.form.like)
        tell_of_like(job);
    material_note_units(&job->calibration.assembly.constants, "the fitted material");
    return plot_write(job->plot, error);
}

static Status fit_and_report(Job *job, Error *error)
{
    const FitRequest *request = &job->request;
    TRY(plot_open(&job->plot, request->plot_file, error));
    TRY(material_output_open(&job->output, request->output_file, error));
    TRY(calibrate(&job->calibration, &request->form, job->curve, request->test_count, show_progress,
                  error));
    TRY(write_material(job, error));

    FitReport report = {.request = request,
                        .calibration = &job->calibration,
                        .curve = job->curve,
                        .count = request->test_count,
                        .plot = job->plot};
    Status status = assess(job, &report, error);
    fit_report_free(&report);
    return status;
}

/* The warnings may explain a failure too. */
static Status run(Job *job, Error *error)
{
    const FitRequest *request = &job->request;
    TRY(read_input(job, error));
    FitInput input = {job->curve, request->test_count, request->form.start, request->start_file};
    TRY(screen_refuse(&input, error));
    Status status = fit_and_report(job, error);
    screen_warn(&input);
    return status;
}

Status command_fit(int argc, char **argv, Error *error)
{
    Job *job = calloc(1, sizeof *job);
    if (!job)
        return OUT_OF_MEMORY(error);
    Status status = fit_request_parse(&job->request, argc, argv, error);
    if (status == STATUS_OK)
        status = run(job, error);
    for (int t = 0; job->curve && job->prepared && t < job->request.test_count; t++) {
        curve_free(&job->curve[t]);
        prepared_test_free(&job->prepared[t]);
    }
    output_discard(&job->output);
    plot_free(job->plot);
    material_free(&job->start);
    material_free(&job->like);
    material_free(&job->fitted);
    free(job->curve);
    free(job->prepared);
    fit_request_free(&job->request);
    free(job);
    return status;
}
