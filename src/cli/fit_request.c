#include "cli/fit_request.h"

#include "cli/replay.h"
#include "cli/table_options.h"
#include "io/words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static Status read_hold(const Option *option, const char *text, Error *error)
{
    (void)error;
    FitRequest *request = option->target;
    request->hold[request->form.hold_count++] = text;
    return STATUS_OK;
}

/* Hands the options that have been read to the last --test, or to all tests. */
static void settle_test(FitRequest *request)
{
    if (request->test_count > 0)
        request->test[request->test_count - 1] = request->latest;
    else
        request->general = request->latest;
    request->latest = request->general;
}

static Status read_test(const Option *option, const char *text, Error *error)
{
    (void)error;
    FitRequest *request = option->target;
    settle_test(request);
    request->latest.file = text;
    request->test_count++;
    return STATUS_OK;
}

static Status read_distortion(const Option *option, const char *text, Error *error)
{
    ShapeForm *shape = option->target;
    if (!text)
        *shape = *shape == SHAPE_KEPT ? SHAPE_CHOSEN : *shape;
    else if (strcasecmp(text, "plain") == 0)
        *shape = SHAPE_PLAIN;
    else if (strcasecmp(text, "free") == 0)
        *shape = SHAPE_FREE;
    else
        return REFUSE(error, NULL, 0, "--shape is '%s'. Give plain or free.", excerpt(text).text);
    return STATUS_OK;
}

static Status read_rate_law(const Option *option, const char *text, Error *error)
{
    NameList laws = {""};
    for (int tag = 0; tag < OVOID_TAG_COUNT; tag++) {
        const char *law = ovoid_block_info((OvoidTag)tag)->law;
        if (law && strcasecmp(text, law) == 0) {
            *(OvoidTag *)option->target = (OvoidTag)tag;
            return STATUS_OK;
        }
        if (law)
            name_list_add(&laws, "%s", law);
    }
    return REFUSE(error, NULL, 0, "--rate-law is '%s'. Give one of %s.", excerpt(text).text,
                  laws.text);
}

static Status read_r_values(const Option *option, const char *text, Error *error)
{
    double *r = option->target;
    const char *next = text;
    for (int i = 0; i < 3; i++) {
        char *end = NULL;
        r[i] = strtod(next, &end);
        if (!(r[i] > 0 && isfinite(r[i])) || *end != (i < 2 ? ',' : '\0'))
            return REFUSE(error, NULL, 0,
                          "--r-values is '%s'. Give three positive numbers, for 0, 45 and 90 "
                          "degrees, as in 1.9,1.2,2.3.",
                          excerpt(text).text);
        next = end + 1;
    }
    return STATUS_OK;
}

static void add_general_options(Options *options, FitRequest *request)
{
    options_add(options, (Option){"start", "MATERIAL",
                                  "a first guess, and the source of held values. What the fit is "
                                  "not asked for stays: a table, a law of rate, the keys' shapes",
                                  option_text, &request->start_file});
    options_add(
        options,
        (Option){"hold", "LIST",
                 "constants to keep, such as E=200000,nu,gamma1=0, or sections "
                 "such as elastic, isotropic and kinematic; or all, to judge the start as it is",
                 read_hold, request});
    options_add(options, (Option){"leave-one-out", NULL,
                                  "fit again without each test, and report the error on that test",
                                  option_flag, &request->leave_one_out});
    options_add(options,
                (Option){"name", "NAME", "of the fitted material", option_text, &request->name});
    options_add_material(options, &request->choice);
    options->option[options->option_count - 1].help =
        "hold the distortion of " SHEET_STEEL ", or of a calibrated material's file, and fit the "
        "rest. With --distortion, start there and move only what the tests determine. If no test "
        "reverses, take its backstresses too. " SHEET_STEEL_ORIGIN;
    options_add_output(options, &request->output_file);
    options_add_plot(options, &request->plot_file, "the model over the data");
}

static void add_form_options(Options *options, Form *form)
{
    const Option each[] = {
        {"backstresses", "N",
         "how many, with the one that distorts (default: the start's; or 2, but 0 if no test "
         "reverses)",
         option_whole, &form->backstress_count},
        {"isotropic", "N",
         "Voce terms (default: the start's; or 1, up to 3 if the tests or their first yield need "
         "them, and 0 for stabilised loops)",
         option_whole, &form->voce_count},
        {"power", "N", "power terms, as of Swift or Ludwik, in place of the default's Voce terms",
         option_whole, &form->power_count},
        {"table", NULL, "take the tensile curve from the tests as a table, as in *PLASTIC",
         option_flag, &form->table},
        {"keep-curve", NULL, "keep the start's tensile curve, and fit backstresses under it",
         option_flag, &form->keep_curve},
        {"distortion", NULL, "fit the shape of the yield surface too", read_distortion,
         &form->shape},
        {"shape", "FORM",
         "as --distortion, which chooses between the forms: plain, a sharpness and a flatness, or "
         "free",
         read_distortion, &form->shape},
        {"keys", "N", "how many keys --distortion fits, at even steps of alpha (default 1)",
         option_count, &form->key_count},
        {"falling-modulus", NULL, "fit the fall of E with plastic strain", option_flag,
         &form->falling_modulus},
        {"rate-law", "NAME", "fit a law of rate too: power, johnson-cook, norton or ratio",
         read_rate_law, &form->rate_law},
        {"r-values", "R0,R45,R90", "take Hill's ratios from these", read_r_values, form->r_values},
        {"anisotropy", NULL, "fit Hill's ratios to tests at several angles", option_flag,
         &form->anisotropy},
        {"vary", "LIST",
         "the constants that differ between the tests' temperatures (default: E and the other "
         "stresses)",
         option_text, &form->vary}};
    options_add_heading(options, "What to fit");
    for (int i = 0; i < LENGTH(each); i++)
        options_add(options, each[i]);
}

static void add_test_options(Options *options, FitRequest *request)
{
    TestRequest *test = &request->latest;
    options_add_heading(options, "The tests");
    options_add(options,
                (Option){"test", "FILE",
                         "one more test. The options below, up to the next --test, are its "
                         "alone",
                         read_test, request});
    options_add(options, (Option){"angle", "DEG", "of the specimen, from the rolling direction",
                                  option_number, &test->angle});
    options_add_conditions(options, &test->conditions);
    options_add_preparation(options, &test->options.prepare);
    options_add_path(options, &test->options);
}

Status fit_request_parse(FitRequest *request, int argc, char **argv, Error *error)
{
    request->form = DEFAULT_FORM;
    request->form.hold = request->hold = calloc((size_t)argc, sizeof *request->hold);
    request->test = calloc((size_t)argc, sizeof *request->test);
    if (!request->hold || !request->test)
        return OUT_OF_MEMORY(error);
    Options options = {
        .command = "fit",
        .operands = "TEST...",
        .most = ANY_NUMBER,
        .about = "Fits a material to tests: a machine's exports, or paths that hold measurements. "
                 "It needs no first guess. Tests count equally, and rows by the strain that they "
                 "travel.",
        .example = "ovoid fit cycles.csv square.csv --distortion -o steel.yaml --plot fit.png"};
    add_general_options(&options, request);
    add_form_options(&options, &request->form);
    add_test_options(&options, request);
    TRY(options_parse(&options, argc, argv, error));
    settle_test(request);

    int operands = options.operand_count;
    for (int t = request->test_count - 1; t >= 0; t--)
        request->test[t + operands] = request->test[t];
    for (int t = 0; t < operands; t++) {
        request->test[t] = request->general;
        request->test[t].file = options.operand[t];
    }
    request->test_count += operands;
    if (request->test_count == 0)
        return REFUSE(error, NULL, 0, "fit needs a TEST. See ovoid fit --help.");
    if (request->leave_one_out && request->test_count == 1)
        return REFUSE(error, NULL, 0, "--leave-one-out needs two tests or more. Add one.");
    if (request->choice.name && !request->start_file)
        return REFUSE(error, NULL, 0,
                      "--material picks from the deck of --start. To name the result, use --name.");
    return STATUS_OK;
}

void fit_request_free(FitRequest *request)
{
    free(request->test);
    free(request->hold);
}
