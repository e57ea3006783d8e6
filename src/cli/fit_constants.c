#include "cli/fit_constants.h"

#include "fit/names.h"
#include "io/warnings.h"
#include "io/words.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double LAST_DIGIT = 1e-5; /* of a value, as it is printed */
static const double LEAST_DOUBT = 0.1; /* of a value that a warning doubts */

static bool is_hardening(const Constant *constant)
{
    return constant_role(constant) == ROLE_BACKSTRESS ||
           (constant_role(constant) == ROLE_SIZE && !constant_is(constant, OVOID_YIELD_STRESS));
}

/* Flow in one direction cannot tell isotropic hardening from a backstress. They could trade places,
 * which the uncertainty near one fit does not see. */
static bool split_is_open(const Calibration *calibration)
{
    const Unknowns *unknowns = &calibration->unknowns;
    bool isotropic = false, kinematic = false;
    for (const Constant *c = unknowns->constant; c < unknowns->constant + unknowns->count; c++) {
        bool is_free = is_hardening(c) && constant_is_stress(c) && !c->held;
        isotropic |= is_free && constant_role(c) == ROLE_SIZE;
        kinematic |= is_free && constant_role(c) == ROLE_BACKSTRESS;
    }
    return isotropic && kinematic && !calibration->survey.turns;
}

static void print_held(const Constant *constant)
{
    switch (constant->held) {
    case HELD_NOT:
        break;
    case HELD_ASKED:
    case HELD_KEPT:
        fprintf(stderr, "held%s\n", constant->is_like ? ", from --like" : "");
        break;
    case HELD_UNSEEN:
        fprintf(stderr, "held: these tests do not show it\n");
        break;
    case HELD_MEASURED:
        fprintf(stderr, "%g%s, from the elastic line%s\n",
                rounded(fmax(constant->given_error,
                             (constant->is_doubted ? LEAST_DOUBT : LAST_DIGIT) * constant->given),
                        2),
                constant->is_doubted ? " or far more" : "",
                constant->is_doubted ? ": see the warning" : "");
        break;
    }
}

/* With its temperature or rate, as in E(600). */
static ConstantName label_of(const Unknowns *unknowns, const Constant *constant)
{
    ConstantName name = constant_name(unknowns, constant);
    size_t used = strlen(name.text);
    if (!isnan(constant->at))
        snprintf(name.text + used, sizeof name.text - used, "(%g)", constant->at);
    return name;
}

/* Returns whether it is undetermined. */
static bool print_constant(const Calibration *calibration, int j, bool open)
{
    const Constant *constant = &calibration->unknowns.constant[j];
    double value = constant_value(constant, &calibration->survey);
    if (constant->kind == KIND_WAVE || (constant_is(constant, OVOID_LINEAR_MODULUS) && value == 0))
        return false;
    fprintf(stderr, "%-18s %12.6g  ", label_of(&calibration->unknowns, constant).text, value);
    bool undetermined = !constant->held &&
                        (calibration->doubts.undetermined[j] || (open && is_hardening(constant)));
    if (constant->held)
        print_held(constant);
    else if (undetermined)
        fputs(constant->is_like ? "mostly from --like\n" : "undetermined\n", stderr);
    else
        fprintf(stderr, "%g\n", rounded(calibration->doubts.deviation[j], 2));
    return undetermined && !constant->is_like;
}

static void explain_size(const Calibration *calibration, const Form *form, const Curve *curve)
{
    const OvoidTable *table = &calibration->assembly.constants.yield_table;
    if (form->table) {
        fprintf(stderr, "The tensile curve is a table of %d rows, from", table->count);
        double temperature = 0;
        for (int level = 0; survey_temperature(&calibration->survey, level, &temperature); level++)
            fprintf(stderr, "%s %s", level ? "," : "",
                    curve[calibration->table.source[level]].name);
        fprintf(stderr, ". It is level beyond a plastic strain of %.3g.\n",
                table->rows[(table->has_temperature ? 3 : 2) * (table->count - 1) + 1]);
    } else if (calibration->plan.keeps_curve) {
        fprintf(stderr, "The start's tensile curve is kept, with its E.\n");
    } else if (table->count > 0) {
        fprintf(stderr, "The start's table is kept, as the size of the yield surface.\n");
    }
    if (calibration->assembly.follows_start)
        fputs("Beyond the tests' temperatures, each new constant of stress is scaled with the "
              "start's flow stress.\n",
              stderr);
}

static void explain_split(const Calibration *calibration)
{
    if (calibration->survey.turns)
        return;
    const OvoidConstants *constants = &calibration->assembly.constants;
    fprintf(stderr, "No test reverses or turns the plastic flow, so none tells isotropic hardening "
                    "from kinematic.\n");
    if (calibration->plan.adds_like)
        fprintf(stderr, "So the constants above give the tensile curve, and --like the rest.\n");
    else if (backstress_total(constants) == 0)
        fprintf(stderr, "It is assumed to be isotropic: the material unloads elastically, and has "
                        "no Bauschinger effect.\n");
    else if (calibration->unknowns.guards_unloading)
        fprintf(stderr, "It is assumed that the material unloads elastically.\n");
    fprintf(stderr, "For springback, add a test that reverses.\n");
    if (constants->yield_table.count == 0 && !calibration->plan.keeps_curve && !constants->rate.law)
        fprintf(stderr, "To follow a tensile curve exactly, plateau and all, use --table.\n");
}

static void explain_cycles(const Calibration *calibration)
{
    if (calibration->survey.is_stable)
        fputs("Stabilised loops cannot determine first yield, cyclic hardening or softening, or "
              "ratcheting.\n"
              "This is the cycled material, and its yield stress is not the virgin one. For those, "
              "add a\n"
              "tensile test, or cycles from the first on.\n",
              stderr);
    if (calibration->weighs_proof)
        fputs("A plainer fit missed the proof stress, so that was given more weight, and Voce "
              "terms to\n"
              "follow it. --isotropic N fits N terms without that.\n",
              stderr);
}

static void explain_shape(const Calibration *calibration)
{
    double plain = 100 * calibration->plain_error, free = 100 * calibration->free_error;
    if (isnan(plain) || isnan(free))
        return;
    if (calibration->unknowns.shape == SHAPE_PLAIN)
        fprintf(stderr,
                "The shape is plain, a sharpness and a flatness: the tests support no more. Its "
                "error is %.2f %%, against %.2f %% with --shape free.\n",
                plain, free);
    else
        fprintf(stderr,
                "The shape is free, a list of normals: the tests ask for more than a sharpness and "
                "a flatness. Its error is %.2f %%, against %.2f %% with --shape plain.\n",
                free, plain);
}

static void warn_of_bounds(const Unknowns *unknowns)
{
    for (const Constant *c = unknowns->constant; c < unknowns->constant + unknowns->count; c++) {
        double bound = constant_bound(c);
        if (isnan(bound))
            continue;
        const char *cure = constant_role(c) != ROLE_SHAPE ? "Add a test that shows it, or --hold it"
                           : unknowns->plan->like
                               ? "Add a test that turns the load another way"
                               : "Add a test that turns the load another way, or "
                                 "use --like with a metal of this kind";
        warning(NULL, 0,
                "%s ends on its bound of %.3g, so the fit would go further if it could, and may be "
                "far off where no test was. %s.",
                label_of(unknowns, c).text, bound, cure);
    }
}

void print_fitted_constants(const Calibration *calibration, const Form *form, const Curve *curve)
{
    const Unknowns *unknowns = &calibration->unknowns;
    bool open = split_is_open(calibration), any_undetermined = false;
    NameList fitted_young = {""};
    fprintf(stderr, "\n%-18s %12s  %s\n", "constant", "value", "uncertainty");
    for (int j = 0; j < unknowns->count; j++) {
        any_undetermined |= print_constant(calibration, j, open);
        if (constant_is(&unknowns->constant[j], OVOID_YOUNG) && !unknowns->constant[j].held)
            name_list_add(&fitted_young, "%s", label_of(unknowns, &unknowns->constant[j]).text);
    }
    fprintf(stderr, "\n");
    if (any_undetermined)
        fprintf(stderr, "Quite other values of the undetermined constants would fit as well. Hold "
                        "them, use fewer terms, or add tests.\n");
    explain_size(calibration, form, curve);
    explain_split(calibration);
    explain_cycles(calibration);
    explain_shape(calibration);
    warn_of_bounds(unknowns);
    if (*fitted_young.text)
        warning(NULL, 0,
                "no test shows an elastic line for %s. It was fitted with the rest, and may be "
                "far off. If you know it, give it, as in --hold E=200000.",
                fitted_young.text);
}
