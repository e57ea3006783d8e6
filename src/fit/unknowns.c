#include "fit/unknowns.h"

#include "fit/plain_key.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    DEFAULT_VOCE_TERMS = 1,
    DEFAULT_BACKSTRESSES = 2,
    DIGITS = 6
};

/* Q may have either sign, so it is not on a logarithmic scale. This much of the largest stress is
 * a large change in it. */
static const double Q_SCALE = 0.25;

static const double DISC_NORMALS[PLAIN_KEY_ANGLES] = {0,   15,  30,  45,  60,  75, 90,
                                                      105, 120, 135, 150, 165, 180};

static OvoidKey base_key(const Unknowns *unknowns, int index)
{
    if (unknowns->key)
        return unknowns->key[index];
    return (OvoidKey){(index + 1.0) / unknowns->key_count, PLAIN_KEY_ANGLES, NULL, DISC_NORMALS};
}

static bool is_stress(Kind kind)
{
    return kind == KIND_YOUNG || kind == KIND_YIELD_STRESS || kind == KIND_Q || kind == KIND_H ||
           kind == KIND_C;
}

double constant_x(Kind kind, double value)
{
    switch (kind) {
    case KIND_POISSON:
        return log(0.5 - value);
    case KIND_Q:
        return value / Q_SCALE;
    case KIND_ALPHA:
        return log(value / (1 - value));
    case KIND_WAVE:
        return value;
    default:
        return log(value);
    }
}

double constant_scale(Kind kind, double value, const Survey *survey)
{
    return is_stress(kind) ? survey_scaled(survey, value) : value;
}

double constant_scaled_value(const Constant *constant, const Survey *survey)
{
    if (constant->held)
        return constant_scale(constant->kind, constant->given, survey);
    switch (constant->kind) {
    case KIND_POISSON:
        return 0.5 - exp(constant->x);
    case KIND_Q:
        return constant->x * Q_SCALE;
    case KIND_ALPHA:
        return 1 / (1 + exp(-constant->x));
    case KIND_WAVE:
        return constant->x;
    default:
        return exp(constant->x);
    }
}

double constant_value(const Constant *constant, const Survey *survey)
{
    if (constant->held)
        return constant->given;
    double unit = is_stress(constant->kind) ? survey->unit : 1;
    char digits[32];
    snprintf(digits, sizeof digits, "%.*g", DIGITS, constant_scaled_value(constant, survey) * unit);
    return strtod(digits, NULL);
}

/* A value that has no place on its scale, such as gamma = 0, is a choice of model, and is held. */
static void add(Unknowns *unknowns, Kind kind, int index, double given)
{
    bool held = !isnan(given) && !isfinite(constant_x(kind, given));
    unknowns->constant[unknowns->count++] = (Constant){kind, index, held, given, 0, 0};
}

static void add_backstresses(Unknowns *unknowns, const OvoidConstants *start)
{
    for (int i = 0; i < unknowns->backstress_count; i++) {
        OvoidBackstress given = {NAN, NAN};
        if (start && start->key_count > 0 && i == unknowns->backstress_count - 1)
            given = start->distortion;
        else if (start && i < start->backstress_count)
            given = start->backstress[i];
        add(unknowns, KIND_C, i, given.c);
        add(unknowns, KIND_GAMMA, i, given.gamma);
    }
}

static void add_constants(Unknowns *unknowns, const OvoidConstants *start)
{
    add(unknowns, KIND_YOUNG, 0, start ? start->young : NAN);
    add(unknowns, KIND_POISSON, 0, start ? start->poisson : NAN);
    add(unknowns, KIND_YIELD_STRESS, 0, start ? start->yield_stress : NAN);
    for (int i = 0; i < unknowns->voce_count; i++) {
        bool given = start && i < start->voce_count;
        add(unknowns, KIND_Q, i, given ? start->voce[i].q : NAN);
        add(unknowns, KIND_B, i, given ? start->voce[i].b : NAN);
    }
    add(unknowns, KIND_H, 0, start ? start->linear_modulus : 0);
    add_backstresses(unknowns, start);
    for (int i = 0; unknowns->key && i + 1 < unknowns->key_count; i++)
        add(unknowns, KIND_ALPHA, i, unknowns->key[i].alpha);
    for (int i = 0; unknowns->fits_shape && i < KEY_WAVES * unknowns->key_count; i++)
        add(unknowns, KIND_WAVE, i, 0);
}

static Status check_counts(const Unknowns *unknowns, const Form *form, Error *error)
{
    int distorting = unknowns->key_count > 0;
    if (form->key_count > 0 && (unknowns->key || !form->distortion))
        return REFUSE(error, NULL, 0,
                      "--keys needs --distortion, and no keys in a --start. Leave it out.");
    if (form->key_count > OVOID_MAX_KEYS)
        return REFUSE(error, NULL, 0, "--keys is %d. Give %d at most.", form->key_count,
                      OVOID_MAX_KEYS);
    if (unknowns->voce_count > OVOID_MAX_VOCE_TERMS)
        return REFUSE(error, NULL, 0, "--isotropic is %d. Give %d at most.", unknowns->voce_count,
                      OVOID_MAX_VOCE_TERMS);
    if (unknowns->backstress_count > OVOID_MAX_BACKSTRESSES + distorting)
        return REFUSE(error, NULL, 0, "--backstresses is %d. Give %d at most.",
                      unknowns->backstress_count, OVOID_MAX_BACKSTRESSES + distorting);
    if (unknowns->backstress_count < distorting)
        return REFUSE(error, NULL, 0,
                      "--backstresses is 0, but it counts the one that distorts. Give 1 or more.");
    return STATUS_OK;
}

Status unknowns_init(Unknowns *unknowns, const Form *form, Error *error)
{
    const OvoidConstants *start = form->start;
    *unknowns = (Unknowns){.voce_count = start ? start->voce_count : DEFAULT_VOCE_TERMS,
                           .backstress_count = DEFAULT_BACKSTRESSES,
                           .fits_shape = form->distortion};
    if (start && start->key_count > 0) {
        unknowns->key_count = start->key_count;
        unknowns->key = start->key;
    } else if (form->distortion) {
        unknowns->key_count = form->key_count > 0 ? form->key_count : 1;
        unknowns->may_swap = true;
    }
    int distorting = unknowns->key_count > 0;
    if (start)
        unknowns->backstress_count =
            (int)fmax(start->backstress_count + (start->key_count > 0), distorting);
    if (form->voce_count != COUNT_UNSTATED)
        unknowns->voce_count = form->voce_count;
    if (form->backstress_count != COUNT_UNSTATED)
        unknowns->backstress_count = form->backstress_count;

    TRY(check_counts(unknowns, form, error));
    add_constants(unknowns, start);
    return STATUS_OK;
}

/* A term is two constants in a row: Q and b, or C and gamma. */
static void swap_terms(Constant *a, Constant *b)
{
    for (int i = 0; i < 2; i++) {
        Constant kept = a[i];
        a[i] = b[i];
        a[i].index = kept.index;
        kept.index = b[i].index;
        b[i] = kept;
    }
}

static Constant *first_of(Unknowns *unknowns, Kind kind)
{
    int j = 0;
    while (j < unknowns->count && unknowns->constant[j].kind != kind)
        j++;
    return &unknowns->constant[j];
}

static bool saturates(const Constant *term)
{
    return !(term[0].held && term[0].given <= 0) && !(term[1].held && term[1].given <= 0);
}

void unknowns_choose_distortion(Unknowns *unknowns, int turn)
{
    Constant *term = first_of(unknowns, KIND_C);
    int count = unknowns->backstress_count;
    for (int tried = 0; unknowns->may_swap && tried < count; tried++) {
        Constant *chosen = term + 2 * (count - 1 - (turn + tried) % count);
        if (saturates(chosen)) {
            swap_terms(chosen, term + 2 * (count - 1));
            return;
        }
    }
}

static bool is_anonymous(const Constant *term)
{
    return isnan(term[0].given) && isnan(term[1].given);
}

static void sort_terms(Constant *term, int count)
{
    for (Constant *a = term; a < term + 2 * count; a += 2)
        for (Constant *b = a + 2; b < term + 2 * count; b += 2)
            if (is_anonymous(a) && is_anonymous(b) && b[1].x < a[1].x)
                swap_terms(a, b);
}

void unknowns_sort(Unknowns *unknowns)
{
    sort_terms(first_of(unknowns, KIND_Q), unknowns->voce_count);
    sort_terms(first_of(unknowns, KIND_C), unknowns->backstress_count - (unknowns->key_count > 0));
}

int unknowns_get(const Unknowns *unknowns, double *x)
{
    int count = 0;
    for (int j = 0; j < unknowns->count; j++)
        if (!unknowns->constant[j].held)
            x[count++] = unknowns->constant[j].x;
    return count;
}

void unknowns_set(Unknowns *unknowns, const double *x)
{
    for (int j = 0; j < unknowns->count; j++)
        if (!unknowns->constant[j].held)
            unknowns->constant[j].x = *x++;
}

static double *place_of(const Constant *constant, OvoidConstants *constants, double *wave)
{
    int i = constant->index;
    OvoidBackstress *backstress =
        i < constants->backstress_count ? &constants->backstress[i] : &constants->distortion;
    switch (constant->kind) {
    case KIND_YOUNG:
        return &constants->young;
    case KIND_POISSON:
        return &constants->poisson;
    case KIND_YIELD_STRESS:
        return &constants->yield_stress;
    case KIND_Q:
        return &constants->voce[i].q;
    case KIND_B:
        return &constants->voce[i].b;
    case KIND_H:
        return &constants->linear_modulus;
    case KIND_C:
        return &backstress->c;
    case KIND_GAMMA:
        return &backstress->gamma;
    case KIND_ALPHA:
        return &constants->key[i].alpha;
    default:
        return &wave[i];
    }
}

/* The radius at the back stays, so that a centred key stays centred. */
static void bend_key(OvoidKey *key, const double *wave, double *normal)
{
    Outline base, bent;
    outline_from_key(&base, key);
    outline_bend(&bent, &base, wave, KEY_WAVES, outline_back(&base));
    outline_normal_degrees(&bent, normal);
    if (key->count != bent.segments + 1)
        key->theta = NULL;
    key->count = bent.segments + 1;
    key->normal = normal;
}

void unknowns_assemble(const Unknowns *unknowns, const Survey *survey, ConstantValue *value,
                       Assembly *assembly)
{
    OvoidConstants *constants = &assembly->constants;
    *constants = (OvoidConstants){
        .voce_count = unknowns->voce_count,
        .backstress_count = unknowns->backstress_count - (unknowns->key_count > 0),
        .key_count = unknowns->key_count,
    };
    for (int i = 0; i < unknowns->key_count; i++)
        constants->key[i] = base_key(unknowns, i);
    double wave[KEY_WAVES * OVOID_MAX_KEYS] = {0};
    for (int j = 0; j < unknowns->count; j++)
        *place_of(&unknowns->constant[j], constants, wave) = value(&unknowns->constant[j], survey);
    for (int i = 0; unknowns->fits_shape && i < unknowns->key_count; i++)
        bend_key(&constants->key[i], wave + KEY_WAVES * i, assembly->normal[i]);
}
