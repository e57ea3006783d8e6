#include "fit/form.h"

#include "fit/like.h"
#include "fit/plain_key.h"

#include <math.h>
#include <string.h>

enum {
    DEFAULT_VOCE_TERMS = 1,
    DEFAULT_BACKSTRESSES = 2
};

static const double DISC_NORMALS[PLAIN_KEY_ANGLES] = {0,   15,  30,  45,  60,  75, 90,
                                                      105, 120, 135, 150, 165, 180};

/* The same tensile curve, with the backstresses' share of it written into the size. */
static Status absorb_backstresses(OvoidConstants *origin, Error *error)
{
    if (origin->tensile_curve || backstress_total(origin) == 0)
        return STATUS_OK;
    if (ovoid_constants_need_temperature(origin) ||
        origin->voce_count + backstress_total(origin) > OVOID_MAX_VOCE_TERMS)
        return REFUSE(error, "--keep-curve", 0,
                      "the start's tensile curve rests on backstresses that are too many, or "
                      "depend on temperature. Start from an isotropic material, or use --table.");
    for (int i = 0; i < backstress_total(origin) - ovoid_constants_in_curve(origin); i++) {
        OvoidBackstress term =
            i < origin->backstress_count ? origin->backstress[i] : origin->distortion;
        if (term.gamma > 0)
            origin->voce[origin->voce_count++] = (OvoidVoceTerm){term.c / term.gamma, term.gamma};
        else
            origin->linear_modulus += term.c;
    }
    return STATUS_OK;
}

static void replace_size(OvoidConstants *origin)
{
    static const double ANY_ROW[] = {1, 0};
    origin->yield_table = (OvoidTable){.count = 1, .rows = ANY_ROW};
    origin->voce_count = origin->power_count = 0;
    origin->linear_modulus = 0;
    origin->melting = (OvoidMelting){0};
    for (int i = origin->curve_count - 1; i >= 0; i--)
        if (origin->curve[i].constant == OVOID_LINEAR_MODULUS)
            origin->curve[i] = origin->curve[--origin->curve_count];
}

static Status check_requests(const Form *form, const Survey *survey, Error *error)
{
    if (form->keep_curve && (!form->start || form->table))
        return REFUSE(error, NULL, 0,
                      "--keep-curve keeps that of a --start, and --table takes the tests' own. "
                      "Give --start with the first, or only the second.");
    if (form->table && (form->rate_law || (form->start && form->start->rate.law)))
        return REFUSE(error, NULL, 0,
                      "--table needs a static curve. Make it from the slowest test alone, and then "
                      "give the result as the --start of --rate-law.");
    if (form->rate_law && survey->rates.count == 0)
        return REFUSE(error, NULL, 0,
                      "--rate-law needs the tests' times. Give each a column of time, or its "
                      "strain rate, as in --test FILE --rate 0.001.");
    if (form->like && (form->shape == SHAPE_PLAIN || form->key_count > 0))
        return REFUSE(
            error, NULL, 0,
            "--like gives the keys, so --keys and --shape plain cannot choose them. To let "
            "the tests move them, add --distortion.");
    if (form->anisotropy && form->r_values[0] > 0)
        return REFUSE(error, NULL, 0,
                      "--r-values gives Hill's ratios, and --anisotropy fits them. Choose one.");
    return STATUS_OK;
}

static Status find_origin(Plan *plan, const Form *form, Error *error)
{
    OvoidConstants *origin = &plan->origin;
    *origin = form->start ? *form->start
                          : (OvoidConstants){.young = NAN, .poisson = NAN, .yield_stress = NAN};
    plan->keeps_curve = form->keep_curve || form->table || origin->tensile_curve ||
                        (origin->yield_table.count > 0 && backstress_total(origin) == 0);
    plan->start = form->table ? NULL : form->start;
    if (form->table)
        replace_size(origin);
    else if (form->keep_curve)
        TRY(absorb_backstresses(origin, error));
    if (form->r_values[0] > 0)
        ovoid_ratios_of_r_values(form->r_values[0], form->r_values[1], form->r_values[2],
                                 origin->ratios);
    return STATUS_OK;
}

/* Where no test could show a backstress, all of them are taken, and else only the distortion. */
static Status plan_like(Plan *plan, const Form *form, const Survey *survey, Error *error)
{
    OvoidConstants *origin = &plan->origin;
    const OvoidConstants *like = form->like;
    plan->adds_like = !survey->turns && backstress_total(origin) == 0 &&
                      form->backstress_count == COUNT_UNSTATED &&
                      !form_names(form, OVOID_TAG_KINEMATIC);
    if (plan->adds_like)
        return STATUS_OK;
    if (like->key_count == 0)
        return REFUSE(error, "--like", 0,
                      "this material has no distortion to hold. To start from its backstresses, "
                      "give it with --start.");
    if (like_remove_distortion(origin, error) != STATUS_OK)
        return REFUSE(error, "--start", 0, "%s", error->message);
    plan->like = like;
    origin->key_count = like->key_count;
    memcpy(origin->key, like->key, sizeof origin->key);
    origin->distortion = like_backstress(like, 0, false, 0);
    origin->distortion.c *= survey->unit; /* until there is a flow stress */
    return STATUS_OK;
}

static Status plan_size(Plan *plan, const Form *form, const Survey *survey, Error *error)
{
    OvoidConstants *frame = &plan->frame;
    if (form->power_count != COUNT_UNSTATED)
        frame->power_count = form->power_count;
    if (form->voce_count != COUNT_UNSTATED)
        frame->voce_count = form->voce_count;
    else if (!form->start && !form->table && frame->power_count == 0 && !survey->is_stable)
        frame->voce_count = DEFAULT_VOCE_TERMS;
    if (frame->voce_count > OVOID_MAX_VOCE_TERMS)
        return REFUSE(error, NULL, 0, "--isotropic is %d. Give %d at most.", frame->voce_count,
                      OVOID_MAX_VOCE_TERMS);
    if (frame->power_count > OVOID_MAX_POWER_TERMS)
        return REFUSE(error, NULL, 0, "--power is %d. Give %d at most.", frame->power_count,
                      OVOID_MAX_POWER_TERMS);
    if ((form->keep_curve || form->table) && (frame->voce_count != plan->origin.voce_count ||
                                              frame->power_count != plan->origin.power_count))
        return REFUSE(error, NULL, 0,
                      "--isotropic and --power would change the curve that %s keeps. Leave them "
                      "out.",
                      form->table ? "--table" : "--keep-curve");
    return STATUS_OK;
}

static Status plan_keys(Plan *plan, const Form *form, Error *error)
{
    OvoidConstants *frame = &plan->frame;
    if (plan->adds_like)
        return STATUS_OK;
    plan->shape = frame->key_count > 0 && form->shape == SHAPE_CHOSEN ? SHAPE_FREE : form->shape;
    if (form->key_count > 0 && (frame->key_count > 0 || form->shape == SHAPE_KEPT))
        return REFUSE(error, NULL, 0,
                      "--keys needs --distortion, and no keys in a --start. Leave it out.");
    if (form->key_count > OVOID_MAX_KEYS)
        return REFUSE(error, NULL, 0, "--keys is %d. Give %d at most.", form->key_count,
                      OVOID_MAX_KEYS);
    if (frame->key_count > 0 || form->shape == SHAPE_KEPT)
        return STATUS_OK;
    frame->key_count = form->key_count > 0 ? form->key_count : 1;
    for (int i = 0; i < frame->key_count; i++)
        frame->key[i] =
            (OvoidKey){(i + 1.0) / frame->key_count, PLAIN_KEY_ANGLES, NULL, DISC_NORMALS};
    return STATUS_OK;
}

/* A backstress that no test shows would decide the springback by chance. */
static int default_backstresses(Plan *plan, const Form *form, const Survey *survey)
{
    int given = backstress_total(&plan->origin), distorting = plan->frame.key_count > 0;
    if (plan->like && given == 1)
        return 1 + DEFAULT_BACKSTRESSES;
    if (given > 0 || (form->start && (!plan->keeps_curve || form_holds_all(form))))
        return given > distorting ? given : distorting;
    bool hardens = plan->keeps_curve || plan->frame.voce_count + plan->frame.power_count > 0;
    plan->assumes_isotropic = plan->adds_like || (hardens && !survey->turns && !distorting &&
                                                  !form_names(form, OVOID_TAG_KINEMATIC));
    return plan->assumes_isotropic ? 0 : DEFAULT_BACKSTRESSES;
}

static Status plan_backstresses(Plan *plan, const Form *form, const Survey *survey, Error *error)
{
    int distorting = plan->frame.key_count > 0, total = form->backstress_count;
    if (total == COUNT_UNSTATED)
        total = default_backstresses(plan, form, survey);
    if (total > OVOID_MAX_BACKSTRESSES + distorting)
        return REFUSE(error, NULL, 0, "--backstresses is %d. Give %d at most.", total,
                      OVOID_MAX_BACKSTRESSES + distorting);
    if (total < distorting)
        return REFUSE(error, NULL, 0,
                      "--backstresses is 0, but it counts the one that distorts. Give 1 or more.");
    plan->frame.backstress_count = total - distorting;
    plan->frame.tensile_curve |= plan->keeps_curve && total > 0;
    return STATUS_OK;
}

Status form_plan(Plan *plan, const Form *form, const Survey *survey, Error *error)
{
    *plan = (Plan){0};
    TRY(check_requests(form, survey, error));
    TRY(find_origin(plan, form, error));
    if (form->like)
        TRY(plan_like(plan, form, survey, error));
    plan->frame = plan->origin;
    plan->frame.curve_count = 0;
    if (form->rate_law)
        ovoid_constants_set_terms(&plan->frame, form->rate_law, 1);
    TRY(plan_size(plan, form, survey, error));
    TRY(plan_keys(plan, form, error));
    return plan_backstresses(plan, form, survey, error);
}
