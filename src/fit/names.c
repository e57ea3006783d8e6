#include "fit/names.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A name is its prefix, its symbol and perhaps its number. Its group is its section of a material
 * file. */
typedef struct {
    const char *prefix, *symbol, *group;
    bool numbered;
} Parts;

static Parts kernel_parts(OvoidConstant which)
{
    const OvoidConstantInfo *info = ovoid_constant_info(which);
    const OvoidBlockInfo *block = ovoid_block_info(info->tag);
    Parts parts = {"", info->name, block->section, block->most_terms > 1};
    if (block->law)
        parts.prefix = "rate_";
    else if (info->tag == OVOID_TAG_MELTING)
        parts.prefix = "melting_";
    else if (which == OVOID_DROP_B)
        parts.prefix = "drop_";
    return parts;
}

static Parts parts_of(const Unknowns *unknowns, const Constant *constant)
{
    bool keys = unknowns->plan->frame.key_count > 1;
    switch (constant->kind) {
    case KIND_KERNEL:
        return kernel_parts(constant->which);
    case KIND_RATIO:
        return (Parts){"rate_", "R", "rate", true};
    case KIND_ALPHA:
        return (Parts){"", "alpha", "alpha", true};
    case KIND_SHARPNESS:
        return (Parts){"", "sharpness", "sharpness", keys};
    case KIND_FLATNESS:
        return (Parts){"", "flatness", "flatness", keys};
    case KIND_WAVE:
        break;
    }
    return (Parts){"", "wave", "", true};
}

static bool distorts(const Constant *constant)
{
    return constant_is(constant, OVOID_DISTORTION_C) ||
           constant_is(constant, OVOID_DISTORTION_GAMMA);
}

ConstantName constant_name(const Unknowns *unknowns, const Constant *constant)
{
    Parts parts = parts_of(unknowns, constant);
    ConstantName name;
    if (parts.numbered)
        snprintf(name.text, sizeof name.text, "%s%s%d", parts.prefix, parts.symbol,
                 constant->term + 1);
    else
        snprintf(name.text, sizeof name.text, "%s%s%s", parts.prefix, parts.symbol,
                 distorts(constant) ? "_d" : "");
    return name;
}

/* One item of a list: NAME or NAME=VALUE. */
typedef struct {
    const char *name;
    int length;
    double value; /* or NaN */
} Item;

/* Moves `*next` to the comma or the end that follows the item. */
static bool read_item(const char **next, Item *item)
{
    const char *text = *next + strspn(*next, " ");
    *item = (Item){text, (int)strcspn(text, "=, "), NAN};
    text += item->length;
    text += strspn(text, " ");
    if (*text == '=') {
        char *end = NULL;
        item->value = strtod(text + 1, &end);
        if (end == text + 1 || !isfinite(item->value))
            return false;
        text = end + strspn(end, " ");
    }
    *next = text;
    return *text == ',' || *text == '\0';
}

static bool is_word(const Item *item, const char *word)
{
    return *word && strlen(word) == (size_t)item->length &&
           strncasecmp(item->name, word, (size_t)item->length) == 0;
}

static bool list_names(const char *list, const OvoidBlockInfo *block)
{
    Item item;
    for (const char *next = list; next && read_item(&next, &item); next = *next ? next + 1 : NULL) {
        while (item.length > 0 && strchr("0123456789", item.name[item.length - 1]))
            item.length--;
        for (int i = 0; i < block->width; i++)
            if (is_word(&item, ovoid_constant_info((OvoidConstant)((int)block->first + i))->name))
                return true;
    }
    return false;
}

bool form_names(const Form *form, OvoidTag tag)
{
    bool named = list_names(form->vary, ovoid_block_info(tag));
    for (int i = 0; i < form->hold_count; i++)
        named |= list_names(form->hold[i], ovoid_block_info(tag));
    return named;
}

bool form_holds_all(const Form *form)
{
    Item item;
    for (int i = 0; i < form->hold_count; i++)
        for (const char *next = form->hold[i]; next && read_item(&next, &item);
             next = *next ? next + 1 : NULL)
            if (is_word(&item, "all"))
                return true;
    return false;
}

/* A start without keys lists every backstress as kinematic, the one that comes to distort too. */
static bool names_as_kinematic(const Unknowns *unknowns, const Constant *constant, const Item *item)
{
    ConstantName name;
    snprintf(name.text, sizeof name.text, "%s%d", kernel_parts(constant->which).symbol,
             backstress_total(&unknowns->plan->frame));
    return unknowns->may_swap && (is_word(item, name.text) || is_word(item, "kinematic"));
}

static bool names(Unknowns *unknowns, const Constant *constant, const Item *item)
{
    Parts parts = parts_of(unknowns, constant);
    if (constant->kind == KIND_WAVE)
        return false;
    if (is_word(item, "all") && isnan(item->value))
        return true;
    if (!*parts.prefix && is_word(item, parts.symbol))
        return true;
    if (is_word(item, constant_name(unknowns, constant).text) || is_word(item, parts.group)) {
        unknowns->may_swap &= !distorts(constant);
        return true;
    }
    return distorts(constant) && names_as_kinematic(unknowns, constant, item);
}

/* A group may be empty. */
static bool is_group(const Item *item)
{
    bool found = is_word(item, "alpha");
    for (int which = 0; which < OVOID_CONSTANT_COUNT; which++)
        found |= is_word(item, kernel_parts((OvoidConstant)which).group);
    return found && isnan(item->value);
}

static Status refuse_name(const Unknowns *unknowns, const char *option, const Item *item,
                          Error *error)
{
    char known[512] = "";
    for (const Constant *c = unknowns->constant; c < unknowns->constant + unknowns->count; c++)
        if (c->kind != KIND_WAVE && (c == unknowns->constant || !constants_are_same(c - 1, c)))
            snprintf(known + strlen(known), sizeof known - strlen(known), "%s, ",
                     constant_name(unknowns, c).text);
    return REFUSE(error, option, 0,
                  "this fit has no constant \"%.*s\". Name one of %sor a section of the "
                  "material, such as elastic, isotropic or kinematic.",
                  item->length, item->name, known);
}

typedef Status Action(const Unknowns *unknowns, Constant *constant, const Item *item, Error *error);

static Status hold(const Unknowns *unknowns, Constant *constant, const Item *item, Error *error)
{
    if (!isnan(item->value)) {
        constant->given = item->value;
        constant->is_like = false;
    }
    if (isnan(constant->given) && !constant->held) {
        ConstantName name = constant_name(unknowns, constant);
        return REFUSE(error, "--hold", 0,
                      "%s has no value. Write %s=VALUE, or give a --start that has it.", name.text,
                      name.text);
    }
    constant->held = HELD_ASKED;
    return STATUS_OK;
}

static Status vary(const Unknowns *unknowns, Constant *constant, const Item *item, Error *error)
{
    if (!isnan(item->value) || constant->kind != KIND_KERNEL ||
        !ovoid_constant_info(constant->which)->may_vary)
        return REFUSE(error, "--vary", 0, "%s. Name constants of elasticity, hardening or rate.",
                      isnan(item->value) ? "a shape, Hill's ratios and melting do not depend on "
                                           "temperature"
                                         : "it takes no values");
    (void)unknowns;
    constant->varies = true;
    return STATUS_OK;
}

static Status apply_item(Unknowns *unknowns, const char *option, Action *action, const Item *item,
                         Error *error)
{
    int found = 0;
    for (int j = 0; j < unknowns->count; j++) {
        if (!names(unknowns, &unknowns->constant[j], item))
            continue;
        if (++found > 1 && !isnan(item->value))
            return REFUSE(error, option, 0,
                          "\"%.*s\" is several constants, or has several temperatures. Give each "
                          "its own value, as in C1=5000, or hold it at the start's.",
                          item->length, item->name);
        TRY(action(unknowns, &unknowns->constant[j], item, error));
    }
    return found > 0 || is_group(item) ? STATUS_OK : refuse_name(unknowns, option, item, error);
}

static Status apply_list(Unknowns *unknowns, const char *option, Action *action, const char *list,
                         Error *error)
{
    for (const char *next = list; next; next = *next ? next + 1 : NULL) {
        Item item;
        if (!read_item(&next, &item))
            return REFUSE(error, option, 0,
                          "cannot read \"%s\". Give names, with values if need be, as in "
                          "E=200000,nu.",
                          list);
        TRY(apply_item(unknowns, option, action, &item, error));
    }
    return STATUS_OK;
}

Status names_apply(Unknowns *unknowns, const Form *form, Error *error)
{
    for (int i = 0; i < form->hold_count; i++)
        TRY(apply_list(unknowns, "--hold", hold, form->hold[i], error));
    return apply_list(unknowns, "--vary", vary, form->vary, error);
}
