/* The names by which users hold constants, and by which the report lists them. */
#include "fit/unknowns.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const struct {
    const char *symbol;
    bool numbered;
    const char *group; /* as in the material file */
} KINDS[KIND_COUNT] = {
    [KIND_YOUNG] = {"E", false, "elastic"},
    [KIND_POISSON] = {"nu", false, "elastic"},
    [KIND_YIELD_STRESS] = {"yield_stress", false, "yield_stress"},
    [KIND_Q] = {"Q", true, "isotropic"},
    [KIND_B] = {"b", true, "isotropic"},
    [KIND_H] = {"H", false, "isotropic"},
    [KIND_C] = {"C", true, "kinematic"},
    [KIND_GAMMA] = {"gamma", true, "kinematic"},
    [KIND_ALPHA] = {"alpha", true, "alpha"},
    [KIND_WAVE] = {"shape", false, "shape"},
};

static bool distorts(const Unknowns *unknowns, const Constant *constant)
{
    return (constant->kind == KIND_C || constant->kind == KIND_GAMMA) && unknowns->key_count > 0 &&
           constant->index == unknowns->backstress_count - 1;
}

void constant_name(const Unknowns *unknowns, const Constant *constant,
                   char name[CONSTANT_NAME_SIZE])
{
    const char *symbol = KINDS[constant->kind].symbol;
    if (distorts(unknowns, constant))
        snprintf(name, CONSTANT_NAME_SIZE, "%s_d", symbol);
    else if (KINDS[constant->kind].numbered)
        snprintf(name, CONSTANT_NAME_SIZE, "%s%d", symbol, constant->index + 1);
    else
        snprintf(name, CONSTANT_NAME_SIZE, "%s", symbol);
}

/* One item of the list: NAME or NAME=VALUE. */
typedef struct {
    const char *name;
    int length;
    double value; /* or NaN */
} Hold;

static bool is_word(const Hold *hold, const char *word)
{
    return strlen(word) == (size_t)hold->length &&
           strncasecmp(hold->name, word, (size_t)hold->length) == 0;
}

/* A start without keys lists every backstress as kinematic, the one that comes to distort too. */
static bool names_as_kinematic(const Unknowns *unknowns, const Constant *constant, const Hold *hold)
{
    char name[CONSTANT_NAME_SIZE];
    snprintf(name, sizeof name, "%s%d", KINDS[constant->kind].symbol, constant->index + 1);
    return unknowns->may_swap && (is_word(hold, name) || is_word(hold, "kinematic"));
}

static bool names(Unknowns *unknowns, const Constant *constant, const Hold *hold)
{
    char name[CONSTANT_NAME_SIZE];
    constant_name(unknowns, constant, name);
    if (constant->kind == KIND_WAVE)
        return false;
    if (is_word(hold, KINDS[constant->kind].symbol))
        return true;
    if (!distorts(unknowns, constant))
        return is_word(hold, name) || is_word(hold, KINDS[constant->kind].group);
    if (is_word(hold, name) || is_word(hold, "distortion")) {
        unknowns->may_swap = false;
        return true;
    }
    return names_as_kinematic(unknowns, constant, hold);
}

static Status refuse_name(const Unknowns *unknowns, const Hold *hold, Error *error)
{
    char known[512] = "", name[CONSTANT_NAME_SIZE];
    for (int j = 0; j < unknowns->count && unknowns->constant[j].kind != KIND_WAVE; j++) {
        size_t used = strlen(known);
        constant_name(unknowns, &unknowns->constant[j], name);
        snprintf(known + used, sizeof known - used, "%s, ", name);
    }
    return REFUSE(error, "--hold", 0,
                  "this fit has no constant \"%.*s\". Name one of %sor a group of them: elastic, "
                  "isotropic, kinematic, distortion, alpha.",
                  hold->length, hold->name, known);
}

static Status apply(Unknowns *unknowns, const Hold *hold, Error *error)
{
    int found = 0;
    for (int j = 0; j < unknowns->count; j++) {
        Constant *constant = &unknowns->constant[j];
        if (!names(unknowns, constant, hold))
            continue;
        if (++found > 1 && !isnan(hold->value))
            return REFUSE(error, "--hold", 0,
                          "\"%.*s\" is several constants. Give each its own value, as in C1=5000.",
                          hold->length, hold->name);
        if (!isnan(hold->value))
            constant->given = hold->value;
        if (isnan(constant->given)) {
            char name[CONSTANT_NAME_SIZE];
            constant_name(unknowns, constant, name);
            return REFUSE(error, "--hold", 0,
                          "%s has no value. Write %s=VALUE, or give a --start that has it.", name,
                          name);
        }
        constant->held = true;
    }
    for (Kind kind = 0; kind < KIND_WAVE; kind++)
        found += isnan(hold->value) && is_word(hold, KINDS[kind].group); /* it may be empty */
    return found > 0 ? STATUS_OK : refuse_name(unknowns, hold, error);
}

Status unknowns_hold(Unknowns *unknowns, const char *list, Error *error)
{
    for (const char *next = list;; next++) {
        next += strspn(next, " ");
        Hold hold = {next, (int)strcspn(next, "=, "), NAN};
        next += hold.length;
        next += strspn(next, " ");
        if (*next == '=') {
            char *end = NULL;
            hold.value = strtod(next + 1, &end);
            if (end == next + 1 || !isfinite(hold.value))
                break;
            next = end + strspn(end, " ");
        }
        if (*next != ',' && *next != '\0')
            break;
        TRY(apply(unknowns, &hold, error));
        if (*next == '\0')
            return STATUS_OK;
    }
    return REFUSE(error, "--hold", 0,
                  "cannot read \"%s\". Give names, with values if need be, as in E=200000,nu.",
                  list);
}
