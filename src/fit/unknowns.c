#include "fit/unknowns.h"

#include "fit/like.h"
#include "fit/names.h"
#include "fit/plain_key.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Of an even share. A flat stretch of a key has no logarithm, so waves only come near it. */
static const double LEAST_TURN = 0.2;

typedef struct {
    Unknowns *unknowns;
    const Form *form;
    const Survey *survey;
    bool overflows;
} Lister;

static void add(Lister *lister, Constant constant)
{
    Unknowns *unknowns = lister->unknowns;
    constant.is_like |= unknowns->plan->like && constant_role(&constant) == ROLE_SHAPE;
    if (constant.is_like && unknowns->shape == SHAPE_KEPT)
        constant.held = HELD_KEPT;
    if (!constant.held && !isnan(constant.given) &&
        !isfinite(constant_x(&constant, constant.given)))
        constant.held = HELD_ASKED;
    lister->overflows |= unknowns->count == MAX_CONSTANTS;
    if (!lister->overflows)
        unknowns->constant[unknowns->count++] = constant;
}

static bool is_requested(const Form *form, OvoidTag tag)
{
    return tag == form->rate_law || (tag == OVOID_TAG_DROP && form->falling_modulus) ||
           (tag == OVOID_TAG_ANISOTROPY && form->anisotropy);
}

static bool is_seen(const Constant *constant, const Survey *survey)
{
    if (constant_is(constant, OVOID_POISSON))
        return survey->sees_poisson;
    if (constant_is(constant, OVOID_MELTING_M))
        return survey->temperatures.count > 1;
    if (constant_is(constant, OVOID_RATIO_13) || constant_is(constant, OVOID_RATIO_23))
        return survey->has_strain[constant->which - OVOID_RATIO_11];
    return true;
}

static Held first_hold(const Lister *lister, const Constant *constant)
{
    const Form *form = lister->form;
    Role role = constant_role(constant);
    bool in_curve = role == ROLE_SIZE || (role == ROLE_ELASTIC && !form->table);
    if (role == ROLE_FIXED ||
        (role == ROLE_ON_REQUEST &&
         !is_requested(form, ovoid_constant_info(constant->which)->tag)) ||
        (in_curve && lister->unknowns->plan->keeps_curve && !isnan(constant->given)))
        return HELD_KEPT;
    return is_seen(constant, lister->survey) ? HELD_NOT : HELD_UNSEEN;
}

/* Whether a test lies where this point of a curve has a say. */
static bool is_tested(const OvoidCurve *curve, int i, const Survey *survey)
{
    const Levels *levels = &survey->temperatures;
    double below = i > 0 ? curve->temperature[i - 1] + SAME_TEMPERATURE : -INFINITY;
    double above = i + 1 < curve->count ? curve->temperature[i + 1] - SAME_TEMPERATURE : INFINITY;
    for (int k = 0; k < levels->count; k++) {
        double reach = levels->value[survey->temperature_changes ? levels->count - 1 : k];
        if ((reach > below && levels->value[k] < above) ||
            levels->value[k] == curve->temperature[i])
            return true;
    }
    return false;
}

/* The first temperature above this one at which the flow stress may have a kink. */
static double next_temperature(const Lister *lister, double from)
{
    const Levels *levels = &lister->survey->temperatures;
    double next = like_next_temperature(&lister->unknowns->plan->origin, from);
    for (int k = 0; levels->count > 1 && k < levels->count; k++)
        if (levels->value[k] > from)
            next = fmin(next, levels->value[k]);
    return next;
}

/* The distortion of the plan's `like` follows the flow stress through the temperatures. */
static void add_like_constant(Lister *lister, Constant constant)
{
    constant.is_like = true;
    double first = next_temperature(lister, -HUGE_VAL);
    if (first == HUGE_VAL ||
        !(constant_is_stress(&constant) ||
          ovoid_constants_curve(lister->unknowns->plan->like, constant.which, 0)))
        add(lister, constant);
    else
        for (constant.at = first; constant.at < HUGE_VAL;
             constant.at = next_temperature(lister, constant.at))
            add(lister, constant);
}

/* In a start without keys, the backstress after the result's plain ones comes to distort. */
static void add_kernel_constant(Lister *lister, OvoidConstant which, int term)
{
    const Plan *plan = lister->unknowns->plan;
    Constant constant = {
        .kind = KIND_KERNEL, .which = which, .term = term, .at = NAN, .given = NAN};
    if (ovoid_constant_info(which)->tag == OVOID_TAG_DISTORTION && plan->origin.key_count == 0) {
        which = which == OVOID_DISTORTION_C ? OVOID_BACKSTRESS_C : OVOID_BACKSTRESS_GAMMA;
        term = plan->frame.backstress_count;
    }
    const OvoidCurve *curve = NULL;
    if (term < ovoid_constants_terms(&plan->origin, ovoid_constant_info(which)->tag) ||
        which == OVOID_LINEAR_MODULUS) {
        constant.given = ovoid_constants_get(&plan->origin, which, term);
        curve = ovoid_constants_curve(&plan->origin, which, term);
    }
    constant.held = first_hold(lister, &constant);
    if (plan->like && ovoid_constant_info(which)->tag == OVOID_TAG_DISTORTION)
        add_like_constant(lister, constant);
    else if (!curve)
        add(lister, constant);
    for (int i = 0; curve && i < curve->count; i++) {
        Constant point = constant;
        point.at = curve->temperature[i];
        point.given = curve->value[i];
        if (!point.held && !is_tested(curve, i, lister->survey))
            point.held = HELD_UNSEEN;
        add(lister, point);
    }
}

/* H is always listed, so that it can be given a value. */
static void add_block(Lister *lister, OvoidTag tag)
{
    const OvoidBlockInfo *block = ovoid_block_info(tag);
    int terms = ovoid_constants_terms(&lister->unknowns->plan->frame, tag);
    if (tag == OVOID_TAG_LINEAR || is_requested(lister->form, tag))
        terms = 1;
    for (int term = 0; term < terms; term++)
        for (int i = 0; i < block->width; i++)
            add_kernel_constant(lister, (OvoidConstant)((int)block->first + i), term);
}

/* The slowest test is the static one, unless that curve is given. */
static void add_ratios(Lister *lister)
{
    const Levels *rates = &lister->survey->rates;
    for (int i = 0; lister->form->rate_law == OVOID_TAG_RATE_RATIO && i < rates->count; i++) {
        bool is_static = i == 0 && !lister->unknowns->plan->keeps_curve;
        add(lister, (Constant){.kind = KIND_RATIO,
                               .term = i,
                               .at = rates->value[i],
                               .given = is_static ? 1 : NAN});
    }
}

static void add_each(Lister *lister, Kind kind, int count)
{
    const OvoidKey *key = lister->unknowns->plan->frame.key;
    for (int i = 0; i < count; i++)
        add(lister, (Constant){.kind = kind,
                               .term = i,
                               .at = NAN,
                               .given = kind == KIND_ALPHA ? key[i].alpha : NAN});
}

static void add_shape(Lister *lister)
{
    int keys = lister->unknowns->plan->frame.key_count;
    if (lister->unknowns->shape == SHAPE_FREE)
        add_each(lister, KIND_WAVE, KEY_WAVES * keys);
    if (lister->unknowns->shape == SHAPE_PLAIN) {
        add_each(lister, KIND_SHARPNESS, keys);
        add_each(lister, KIND_FLATNESS, keys);
    }
}

static int by_place(const void *left, const void *right)
{
    const Constant *a = left, *b = right;
    double order[][2] = {{a->kind, b->kind},
                         {ovoid_constant_info(a->which)->tag, ovoid_constant_info(b->which)->tag},
                         {a->term, b->term},
                         {a->which, b->which},
                         {a->at, b->at}};
    for (size_t i = 0; i < sizeof order / sizeof *order; i++)
        if (order[i][0] != order[i][1])
            return order[i][0] < order[i][1] ? -1 : 1;
    return 0;
}

static void restore_order(Unknowns *unknowns)
{
    qsort(unknowns->constant, (size_t)unknowns->count, sizeof *unknowns->constant, by_place);
}

/* A size that melts depends on temperature already. */
static bool varies_unasked(const Unknowns *unknowns, const Constant *constant)
{
    return constant_is_stress(constant) &&
           !(constant_role(constant) == ROLE_SIZE &&
             ovoid_constants_terms(&unknowns->plan->frame, OVOID_TAG_MELTING));
}

static void spread_over_temperatures(Lister *lister)
{
    Unknowns *unknowns = lister->unknowns;
    const Levels *levels = &lister->survey->temperatures;
    for (int j = unknowns->count - 1; j >= 0 && levels->count > 1; j--) {
        Constant *constant = &unknowns->constant[j];
        if (constant->held || !isnan(constant->at) ||
            !(lister->form->vary ? constant->varies : varies_unasked(unknowns, constant)))
            continue;
        for (int k = levels->count - 1; k >= 0; k--) {
            constant->at = levels->value[k];
            if (k > 0)
                add(lister, *constant);
        }
    }
    restore_order(unknowns);
}

static bool backstresses_are_open(const Unknowns *unknowns)
{
    const OvoidConstants *frame = &unknowns->plan->frame;
    for (int j = 0; j < unknowns->count; j++) {
        const Constant *constant = &unknowns->constant[j];
        if (constant_role(constant) == ROLE_BACKSTRESS && constant_is_stress(constant) &&
            !isnan(constant->given) && !constant->is_like)
            return false;
    }
    return frame->tensile_curve || frame->voce_count + frame->power_count > 0;
}

Status unknowns_init(Unknowns *unknowns, const Plan *plan, const Form *form, const Survey *survey,
                     Error *error)
{
    memset(unknowns, 0, sizeof *unknowns);
    unknowns->plan = plan;
    unknowns->shape = plan->shape == SHAPE_CHOSEN ? SHAPE_PLAIN : plan->shape;
    unknowns->may_swap = plan->frame.key_count > plan->origin.key_count;
    Lister lister = {unknowns, form, survey, false};
    for (int tag = 0; tag < OVOID_TAG_COUNT; tag++)
        add_block(&lister, (OvoidTag)tag);
    add_ratios(&lister);
    add_each(&lister, KIND_ALPHA, plan->origin.key_count - 1);
    add_shape(&lister);
    TRY(names_apply(unknowns, form, error));
    spread_over_temperatures(&lister);
    unknowns->guards_unloading = !survey->turns && backstresses_are_open(unknowns);
    if (lister.overflows || unknowns->count > MAX_CONSTANTS - KEY_WAVES * plan->frame.key_count)
        return REFUSE(error, NULL, 0,
                      "this material has too many numbers for a fit, which takes %d. Use fewer "
                      "temperatures, terms or keys.",
                      MAX_CONSTANTS);
    return STATUS_OK;
}

const Constant *unknowns_find(const Unknowns *unknowns, OvoidConstant which, int term)
{
    for (int j = 0; j < unknowns->count; j++)
        if (constant_is(&unknowns->constant[j], which) && unknowns->constant[j].term == term)
            return &unknowns->constant[j];
    return NULL;
}

/* Two constants of a block: Q and b, or C and gamma. */
typedef struct {
    OvoidConstant first;
    int number;
} Term;

static const Constant *part_of(const Unknowns *unknowns, Term term, int part)
{
    return unknowns_find(unknowns, (OvoidConstant)((int)term.first + part), term.number);
}

static bool move_term(Constant *constant, Term from, Term to)
{
    int part = (int)constant->which - (int)from.first;
    if (constant->kind != KIND_KERNEL || constant->term != from.number || part < 0 || part > 1)
        return false;
    constant->which = (OvoidConstant)((int)to.first + part);
    constant->term = to.number;
    return true;
}

static void swap_terms(Unknowns *unknowns, Term a, Term b)
{
    for (int j = 0; j < unknowns->count; j++)
        if (!move_term(&unknowns->constant[j], a, b))
            move_term(&unknowns->constant[j], b, a);
    restore_order(unknowns);
}

static bool is_held_at_zero(const Constant *constant)
{
    return constant->held && constant->given <= 0;
}

void unknowns_choose_distortion(Unknowns *unknowns, int turn)
{
    const Term distortion = {OVOID_DISTORTION_C, 0};
    int count = backstress_total(&unknowns->plan->frame);
    for (int tried = 0; unknowns->may_swap && tried < count; tried++) {
        int back = (turn + tried) % count;
        Term chosen = back == 0 ? distortion : (Term){OVOID_BACKSTRESS_C, count - 1 - back};
        if (!is_held_at_zero(part_of(unknowns, chosen, 0)) &&
            !is_held_at_zero(part_of(unknowns, chosen, 1))) {
            swap_terms(unknowns, chosen, distortion);
            return;
        }
    }
}

/* NaN, which is in order with everything, if the user has given the term. */
static double sorting_rate(const Unknowns *unknowns, Term term, const Survey *survey)
{
    const Constant *rate = part_of(unknowns, term, 1);
    bool is_given = !isnan(part_of(unknowns, term, 0)->given) || !isnan(rate->given);
    return is_given ? NAN : constant_scaled_value(rate, survey);
}

static void sort_terms(Unknowns *unknowns, OvoidConstant first, int count, const Survey *survey)
{
    for (Term a = {first, 0}; a.number < count; a.number++)
        for (Term b = {first, a.number + 1}; b.number < count; b.number++)
            if (sorting_rate(unknowns, b, survey) < sorting_rate(unknowns, a, survey))
                swap_terms(unknowns, a, b);
}

void unknowns_sort(Unknowns *unknowns, const Survey *survey)
{
    sort_terms(unknowns, OVOID_VOCE_Q, unknowns->plan->frame.voce_count, survey);
    sort_terms(unknowns, OVOID_BACKSTRESS_C, unknowns->plan->frame.backstress_count, survey);
}

/* The cosine series of the logarithm of the turns. */
static double wave_of(const double normal[PLAIN_KEY_ANGLES], int wave)
{
    const int segments = PLAIN_KEY_ANGLES - 1;
    double sum = 0;
    for (int j = 0; j < segments; j++)
        sum += log(fmax((normal[j + 1] - normal[j]) * segments / 180, LEAST_TURN)) *
               cos((wave + 2) * M_PI * (j + 0.5) / segments);
    return 2 * sum / segments;
}

void unknowns_free_shape(Unknowns *unknowns, const Survey *survey)
{
    int keys = unknowns->plan->frame.key_count;
    double normal[OVOID_MAX_KEYS][PLAIN_KEY_ANGLES] = {{0}};
    unknowns->count -= 2 * keys;
    const Constant *sharpness = &unknowns->constant[unknowns->count], *flatness = sharpness + keys;
    Error ignored; /* the scales keep both within their ranges */
    for (int i = 0; i < keys; i++)
        plain_key_normals(constant_scaled_value(&sharpness[i], survey),
                          constant_scaled_value(&flatness[i], survey), normal[i], &ignored);
    unknowns->shape = SHAPE_FREE;
    Constant *wave = &unknowns->constant[unknowns->count];
    add_shape(&(Lister){.unknowns = unknowns});
    for (int i = 0; i < KEY_WAVES * keys; i++)
        wave[i].x = wave_of(normal[i / KEY_WAVES], i % KEY_WAVES);
}

int unknowns_get(const Unknowns *unknowns, double *x)
{
    int count = 0;
    for (int j = 0; j < unknowns->count; j++) {
        if (x && !unknowns->constant[j].held)
            x[count] = unknowns->constant[j].x;
        count += !unknowns->constant[j].held;
    }
    return count;
}

void unknowns_set(Unknowns *unknowns, const double *x)
{
    for (int j = 0; j < unknowns->count; j++)
        if (!unknowns->constant[j].held)
            unknowns->constant[j].x = *x++;
}
