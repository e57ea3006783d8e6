/* Where the user leaves the form open, the simplest one is fitted first. A richer one replaces it
 * only if the tests clearly ask for that. */
#include "fit/calibrate.h"

#include "fit/elasticity.h"
#include "fit/guess.h"

#include <math.h>
#include <stdlib.h>

/* Each further constant has to lower the squared error by this many squared uncertainties, about
 * as in the Bayesian information criterion. */
static const double PRICE_OF_A_CONSTANT = 4;
static const double CLOSE_ENOUGH = 1e-3; /* an error that is not worth any */

/* A proof stress that is missed by the first is worth another term, if that leaves no more than the
 * second of the miss, and raises the whole error by no more than a factor, or than a little. */
static const double PROOF_MISSED = 0.03, PROOF_MENDED = 0.7;
static const double DEAREST_PROOF = 1.2, CHEAP_PROOF = 0.005;

static const double LIKE_SETTLED = 1e-3; /* a relative change of the distortion's C */

static const double ROUNDING = 0.9; /* what remains of a shape after each try */

enum {
    MOST_VOCE_TERMS = 3,
    MAX_ROUNDINGS = 60,
    MAX_LIKE_PASSES = 5
};

typedef struct {
    Calibration *result;
    Search search;
    Landmarks *landmarks;
    /* The simpler fit, while a richer one is tried. */
    Plan plan;
    Unknowns unknowns;
    double relative_error, uncertainty;
} Fitter;

static Status make_table(Fitter *fitter, Error *error)
{
    Calibration *result = fitter->result;
    if (!unknowns_find(&result->unknowns, OVOID_YOUNG, 0)->held)
        return REFUSE(error, NULL, 0,
                      "--table needs E, and no test shows an elastic slope. Give it, as in --hold "
                      "E=200000.");
    TRY(assemble(&result->assembly, &result->unknowns, &result->survey, constant_value, error));
    TRY(tabulate(&result->table, &result->assembly.constants, &result->survey, fitter->search.curve,
                 fitter->landmarks, fitter->search.count, error));
    result->plan.frame.yield_table = result->table.table;
    result->plan.frame.yield_stress = result->table.rows[0];
    return STATUS_OK;
}

/* Scales the distortion of the plan's `like` to the present flow stress. Returns whether that has
 * changed it. */
static bool follow_like(Calibration *result)
{
    Unknowns *unknowns = &result->unknowns;
    const OvoidConstants *constants = &result->assembly.constants;
    Error ignored;
    if (!result->plan.like ||
        assemble(&result->assembly, unknowns, &result->survey, constant_value, &ignored))
        return false;
    bool has_changed = false;
    for (Constant *c = unknowns->constant; c < unknowns->constant + unknowns->count; c++) {
        if (!c->is_like || c->kind != KIND_KERNEL)
            continue;
        double temperature = isnan(c->at) ? 0 : c->at, old = c->given;
        OvoidBackstress law = like_backstress(result->plan.like, 0, !isnan(c->at), temperature);
        double value =
            constant_is_stress(c) ? law.c * like_flow_stress(constants, temperature) : law.gamma;
        if (!(value > 0))
            continue;
        c->given = rounded(value, LIKE_DIGITS);
        double expected = constant_x(c, constant_scale(c, c->given, &result->survey));
        c->x += expected - c->expected;
        c->expected = expected;
        has_changed |= fabs(c->given - old) > LIKE_SETTLED * old;
    }
    return has_changed;
}

static Status fit_form(Fitter *fitter, const Form *form, Error *error)
{
    Calibration *result = fitter->result;
    Unknowns *unknowns = &result->unknowns;
    Search *search = &fitter->search;
    TRY(form_plan(&result->plan, form, &result->survey, error));
    TRY(unknowns_init(unknowns, &result->plan, form, &result->survey, error));
    TRY(elasticity_measure(unknowns, &result->survey, search->curve, fitter->landmarks,
                           search->count, error));
    unknowns->guards_hardening = result->plan.assumes_isotropic && !result->plan.keeps_curve;
    for (int t = 0; t < search->count; t++)
        unknowns->guards_hardening &= !fitter->landmarks[t].softens;
    guess_first(unknowns, &result->survey);
    if (form->table)
        TRY(make_table(fitter, error));
    if (unknowns_get(unknowns, NULL) == 0)
        search->progress = NULL;
    follow_like(result);
    TRY(search_race(search, unknowns, error));
    follow_like(result);
    TRY(search_finish(search, unknowns, error));
    search->progress = NULL;
    for (int pass = 0; follow_like(result) && pass < MAX_LIKE_PASSES; pass++)
        TRY(search_finish(search, unknowns, error));
    return STATUS_OK;
}

static void remember(Fitter *fitter)
{
    fitter->plan = fitter->result->plan;
    fitter->unknowns = fitter->result->unknowns;
    fitter->relative_error = fitter->search.relative_error;
    fitter->uncertainty = fitter->search.fine.uncertainty;
}

static void go_back(Fitter *fitter)
{
    fitter->result->plan = fitter->plan;
    fitter->result->unknowns = fitter->unknowns;
    fitter->search.relative_error = fitter->relative_error;
    fitter->search.fine.uncertainty = fitter->uncertainty;
}

/* Goes back to what was remembered, unless the last search was worth its constants. */
static bool keep_richer(Fitter *fitter, Status status)
{
    Search *search = &fitter->search;
    int more =
        unknowns_get(&fitter->result->unknowns, NULL) - unknowns_get(&fitter->unknowns, NULL);
    double gain = pow(fitter->relative_error, 2) - pow(search->relative_error, 2);
    if (status == STATUS_OK && fitter->relative_error > CLOSE_ENOUGH &&
        gain > PRICE_OF_A_CONSTANT * more * pow(search->fine.uncertainty, 2))
        return true;
    go_back(fitter);
    return false;
}

static bool voce_terms_are_open(const Plan *plan, const Form *form)
{
    return !form->start && form->voce_count == COUNT_UNSTATED && plan->frame.voce_count > 0 &&
           !form_names(form, OVOID_TAG_VOCE);
}

static void choose_voce_terms(Fitter *fitter, Form form)
{
    const Plan *plan = &fitter->result->plan;
    if (!plan->assumes_isotropic || !voce_terms_are_open(plan, &form))
        return;
    for (form.voce_count = plan->frame.voce_count + 1;
         form.voce_count <= MOST_VOCE_TERMS && fitter->search.relative_error > CLOSE_ENOUGH;
         form.voce_count++) {
        Error ignored;
        remember(fitter);
        if (!keep_richer(fitter, fit_form(fitter, &form, &ignored)))
            return;
    }
}

static void weigh_proof(Search *search, bool weighs)
{
    search->coarse.weighs_proof = search->fine.weighs_proof = weighs;
}

/* First yield is a small part of a test's strain, so a fit may give it up. It is then made to
 * count, and gets another Voce term: a fast one that softens, as after a yield point, or one that
 * delays hardening, as on a plateau. */
static void choose_first_yield(Fitter *fitter, Form form)
{
    Calibration *result = fitter->result;
    Search *search = &fitter->search;
    if (!voce_terms_are_open(&result->plan, &form))
        return;
    double miss = objective_proof_error(&search->fine, &result->unknowns);
    double allowed =
        fmax(DEAREST_PROOF * search->relative_error, search->relative_error + CHEAP_PROOF);
    form.voce_count = result->plan.frame.voce_count;
    while (miss > PROOF_MISSED) {
        Error ignored;
        form.voce_count += form.voce_count < MOST_VOCE_TERMS;
        remember(fitter);
        weigh_proof(search, true);
        Status status = fit_form(fitter, &form, &ignored);
        double next = objective_proof_error(&search->fine, &result->unknowns);
        if (status != STATUS_OK || next > PROOF_MENDED * miss || search->relative_error > allowed) {
            go_back(fitter);
            weigh_proof(search, result->weighs_proof);
            return;
        }
        result->weighs_proof = true;
        miss = next;
        if (form.voce_count == MOST_VOCE_TERMS)
            return;
    }
}

static void choose_shape(Fitter *fitter)
{
    Calibration *result = fitter->result;
    result->plain_error = result->free_error = NAN;
    for (int j = 0; j < result->unknowns.count; j++) {
        const Constant *constant = &result->unknowns.constant[j];
        if (constant->held && (constant->kind == KIND_SHARPNESS || constant->kind == KIND_FLATNESS))
            return;
    }
    if (result->plan.shape != SHAPE_CHOSEN)
        return;
    remember(fitter);
    unknowns_free_shape(&result->unknowns, &result->survey);
    Error ignored;
    Status status = search_finish(&fitter->search, &result->unknowns, &ignored);
    result->plain_error = fitter->relative_error;
    result->free_error = status == STATUS_OK ? fitter->search.relative_error : NAN;
    keep_richer(fitter, status);
}

/* The wall against softening gives way a little. Should that ever matter, round off the shape. */
static Status make_unique(Calibration *result, Error *error)
{
    Unknowns *unknowns = &result->unknowns;
    for (int rounding = 0;; rounding++) {
        TRY(assemble_result(&result->assembly, unknowns, &result->survey, error));
        result->softness = objective_softness(&result->assembly.constants);
        if (result->softness < 1 || unknowns->shape == SHAPE_KEPT || rounding == MAX_ROUNDINGS)
            return STATUS_OK;
        for (int j = 0; j < unknowns->count; j++) {
            Constant *constant = &unknowns->constant[j];
            if (constant_role(constant) == ROLE_SHAPE && constant->kind != KIND_ALPHA)
                constant->x *= ROUNDING;
        }
    }
}

static Status add_like(Calibration *result, const OvoidConstants *like, Error *error)
{
    if (likeness_make(&result->likeness, &result->assembly.constants, like, error) != STATUS_OK)
        return REFUSE(error, "--like", 0, "%s", error->message);
    result->assembly.constants = result->likeness.constants;
    result->softness = objective_softness(&result->assembly.constants);
    return STATUS_OK;
}

static Status run(Fitter *fitter, const Form *form, Error *error)
{
    Calibration *result = fitter->result;
    if (!fitter->landmarks)
        return OUT_OF_MEMORY(error);
    for (int t = 0; t < fitter->search.count; t++)
        TRY(landmarks_find(&fitter->landmarks[t], &fitter->search.curve[t], error));
    TRY(fit_form(fitter, form, error));
    choose_voce_terms(fitter, *form);
    choose_first_yield(fitter, *form);
    choose_shape(fitter);
    unknowns_sort(&result->unknowns, &result->survey);
    TRY(make_unique(result, error));
    TRY(doubts_find(&result->doubts, &fitter->search.fine, &result->unknowns, error));
    return result->plan.adds_like ? add_like(result, form->like, error) : STATUS_OK;
}

Status calibrate(Calibration *result, const Form *form, const Curve *curve, int count,
                 SearchProgress *progress, Error *error)
{
    TRY(survey_curves(&result->survey, curve, count, error));
    TRY(form_plan(&result->plan, form, &result->survey, error));
    bool skips_unloading = !result->survey.turns && backstress_total(&result->plan.frame) == 0 &&
                           !form->falling_modulus;
    Fitter *fitter = calloc(1, sizeof *fitter);
    if (!fitter)
        return OUT_OF_MEMORY(error);
    fitter->result = result;
    result->weighs_proof = false;
    fitter->landmarks = calloc((size_t)count, sizeof *fitter->landmarks);
    Status status = search_init(&fitter->search, curve, fitter->landmarks, count, &result->survey,
                                skips_unloading, error);
    fitter->search.progress = progress;
    if (status == STATUS_OK)
        status = run(fitter, form, error);
    search_free(&fitter->search);
    free(fitter->landmarks);
    free(fitter);
    return status;
}
