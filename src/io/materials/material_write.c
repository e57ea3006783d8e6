/* Writes a material in the style of the hand-written ones. */
#include <string.h>
#include <strings.h>

#include "fit/plain_key.h"
#include "io/materials/material_file.h"
#include "io/materials/sections.h"
#include "io/number.h"
#include "io/words.h"

enum {
    LINE_WIDTH = 100
};

static bool needs_quotes(const char *name)
{
    if (!is_letter(*name) || strcasecmp(name, "null") == 0)
        return true;
    for (; *name; name++)
        if (!is_letter(*name) && !is_digit(*name) && !strchr("_-.", *name))
            return true;
    return false;
}

static void write_quoted(const char *text, size_t length, FILE *stream)
{
    fputc('"', stream);
    for (const char *c = text; c < text + length; c++)
        fprintf(stream, "%s%c", *c == '"' || *c == '\\' ? "\\" : "", *c);
    fputs("\"\n", stream);
}

static void write_name(const Material *material, FILE *stream)
{
    char name[MATERIAL_NAME_SIZE];
    copy_printable(name, sizeof name, material->name);
    if (!*name)
        return;
    if (!needs_quotes(name)) {
        fprintf(stream, "name: %s\n", name);
        return;
    }
    fputs("name: ", stream);
    write_quoted(name, strlen(name), stream);
}

/* `column` is where the list starts, and where its further lines do. */
static void write_list(const double *values, int count, int column, FILE *stream)
{
    int indent = column += fprintf(stream, "[");
    for (int i = 0; i < count; i++) {
        NumberText value = number_exact(values[i]);
        if (i > 0 && column + (int)strlen(value.text) + (int)strlen(", ]") > LINE_WIDTH) {
            fprintf(stream, ",\n%*s", indent, "");
            column = indent;
        } else if (i > 0) {
            column += fprintf(stream, ", ");
        }
        column += fprintf(stream, "%s", value.text);
    }
    fputs("]\n", stream);
}

static void write_named_list(int indent, const char *name, const double *values, int count,
                             FILE *stream)
{
    write_list(values, count, fprintf(stream, "%*s%s: ", indent, "", name), stream);
}

static void write_table(const OvoidTable *table, FILE *stream)
{
    int width = table->has_temperature ? 3 : 2;
    if (table->extrapolates)
        fputs("  extrapolate: true\n", stream);
    fputs("  table:\n", stream);
    for (int i = 0; i < table->count; i++)
        write_list(table->rows + i * width, width, fprintf(stream, "    - "), stream);
}

/* ---- Constants: on one line, or on a line each where there are curves ---- */

typedef struct {
    const OvoidConstants *constants;
    FILE *stream;
    bool is_inline;
    int indent, written;
    bool follows_dash; /* so the first needs no indent */
} Mapping;

static void start_field(Mapping *mapping, const char *name)
{
    if (mapping->is_inline)
        fputs(mapping->written > 0 ? ", " : " {", mapping->stream);
    else if (mapping->written == 0 && mapping->follows_dash)
        fputc(' ', mapping->stream);
    else
        fprintf(mapping->stream, "%s%*s", mapping->written > 0 || mapping->indent == 0 ? "" : "\n",
                mapping->indent, "");
    fprintf(mapping->stream, "%s:", name);
    mapping->written++;
}

static void write_field(Mapping *mapping, const char *name, const char *value)
{
    start_field(mapping, name);
    fprintf(mapping->stream, " %s%s", value, mapping->is_inline ? "" : "\n");
}

static void end_mapping(const Mapping *mapping)
{
    if (mapping->is_inline)
        fputs("}\n", mapping->stream);
}

static void write_term(Mapping *mapping, OvoidTag tag, int term)
{
    for (int i = 0; i < ovoid_block_info(tag)->width; i++) {
        OvoidConstant constant = constant_of_block(tag, i);
        const char *name = ovoid_constant_info(constant)->name;
        const OvoidCurve *curve = ovoid_constants_curve(mapping->constants, constant, term);
        double value = ovoid_constants_get(mapping->constants, constant, term);
        if (curve) {
            start_field(mapping, name);
            fputc('\n', mapping->stream);
            write_named_list(mapping->indent + 2, "temperature", curve->temperature, curve->count,
                             mapping->stream);
            write_named_list(mapping->indent + 2, "value", curve->value, curve->count,
                             mapping->stream);
        } else if (value != 0 || !constant_is_optional(constant)) {
            write_field(mapping, name, number_exact(value).text);
        }
    }
}

static bool has_curve(const OvoidConstants *constants, OvoidTag tag, int term)
{
    for (int i = 0; i < ovoid_block_info(tag)->width; i++)
        if (ovoid_constants_curve(constants, constant_of_block(tag, i), term))
            return true;
    return false;
}

static void write_terms(const OvoidConstants *constants, OvoidTag first, FILE *stream)
{
    fprintf(stream, "%s:\n", ovoid_block_info(first)->section);
    for (OvoidTag tag = first; tag; tag = section_next(tag))
        for (int term = 0; term < ovoid_constants_terms(constants, tag); term++) {
            Mapping item = {constants, stream, !has_curve(constants, tag, term), .indent = 4,
                            .follows_dash = true};
            fputs("  -", stream);
            write_term(&item, tag, term);
            end_mapping(&item);
        }
}

static void write_mapping(const OvoidConstants *constants, OvoidTag first, FILE *stream)
{
    bool has_table = ovoid_block_info(first)->law && constants->rate.law == OVOID_RATE_RATIO;
    Mapping mapping = {constants, stream, !has_table && first != OVOID_TAG_DISTORTION, .indent = 2};
    for (OvoidTag tag = first; tag; tag = section_next(tag))
        mapping.is_inline &= !has_curve(constants, tag, 0);
    fprintf(stream, "%s:", ovoid_block_info(first)->section);
    for (OvoidTag tag = first; tag; tag = section_next(tag)) {
        if (ovoid_constants_terms(constants, tag) == 0)
            continue;
        if (ovoid_block_info(tag)->law)
            write_field(&mapping, "law", ovoid_block_info(tag)->law);
        write_term(&mapping, tag, 0);
    }
    if (has_table && constants->logarithmic_ratio)
        write_field(&mapping, "logarithmic", "true");
    if (has_table)
        write_table(&constants->rate.ratio, stream);
    end_mapping(&mapping);
}

/* ---- Keys and anisotropy, as they were given if that still holds ---- */

static bool are_equal(const double *one, const double *other, int count)
{
    for (int i = 0; i < count; i++)
        if (one[i] != other[i])
            return false;
    return true;
}

static bool is_plain_key(const OvoidKey *key, const PlainNumbers *plain)
{
    double normals[PLAIN_KEY_ANGLES];
    Error error;
    return plain->is_known && !key->theta && key->count == PLAIN_KEY_ANGLES &&
           plain_key_normals(plain->sharpness, plain->flatness, normals, &error) == STATUS_OK &&
           are_equal(normals, key->normal, key->count);
}

static void write_keys(const Material *material, FILE *stream)
{
    fputs("  keys:\n", stream);
    for (int i = 0; i < material->constants.key_count; i++) {
        const OvoidKey *key = &material->constants.key[i];
        const PlainNumbers *plain = &material->plain[i];
        if (is_plain_key(key, plain)) {
            fprintf(stream, "    - {alpha: %s, sharpness: %s, flatness: %s}\n",
                    number_exact(key->alpha).text, number_exact(plain->sharpness).text,
                    number_exact(plain->flatness).text);
            continue;
        }
        fprintf(stream, "    - alpha: %s\n", number_exact(key->alpha).text);
        if (key->theta)
            write_named_list(6, "theta", key->theta, key->count, stream);
        write_named_list(6, "normal", key->normal, key->count, stream);
    }
}

static void write_anisotropy(const Material *material, FILE *stream)
{
    const double *r = material->r_values;
    double ratios[6] = {0};
    if (r[0] > 0)
        ovoid_ratios_of_r_values(r[0], r[1], r[2], ratios);
    if (are_equal(ratios, material->constants.ratios, LENGTH(ratios))) {
        fprintf(stream, "anisotropy: {r0: %s, r45: %s, r90: %s}\n", number_exact(r[0]).text,
                number_exact(r[1]).text, number_exact(r[2]).text);
        return;
    }
    fputs("anisotropy:\n", stream);
    write_named_list(2, "ratios", material->constants.ratios, LENGTH(ratios), stream);
}

/* ---- The whole material ---- */

static void write_section(const Material *material, OvoidTag first, FILE *stream)
{
    const OvoidConstants *constants = &material->constants;
    int terms = 0;
    for (OvoidTag tag = first; tag; tag = section_next(tag))
        terms += ovoid_constants_terms(constants, tag);
    if (first == OVOID_TAG_YIELD && constants->yield_table.count > 0) {
        fputs("yield_stress:\n", stream);
        write_table(&constants->yield_table, stream);
    } else if (first == OVOID_TAG_ORDER && constants->order != 0) {
        fprintf(stream, "order: %d\n", constants->order);
    } else if (terms == 0) {
        return;
    } else if (first == OVOID_TAG_TENSILE_CURVE) {
        fprintf(stream, "tensile_curve: %s\n", constants->tensile_curve ? "true" : "distortion");
    } else if (first == OVOID_TAG_ANISOTROPY) {
        write_anisotropy(material, stream);
    } else if (section_form(first) == SECTION_NUMBER) {
        write_term(&(Mapping){.constants = constants, .stream = stream}, first, 0);
    } else if (section_form(first) == SECTION_LIST) {
        write_terms(constants, first, stream);
    } else {
        write_mapping(constants, first, stream);
    }
    if (first == OVOID_TAG_DISTORTION)
        write_keys(material, stream);
}

static void write_carried(const char *lines, FILE *stream)
{
    fputs("deck_lines:\n", stream);
    while (*lines) {
        size_t length = strcspn(lines, "\n");
        fputs("  - ", stream);
        write_quoted(lines, length, stream);
        lines += length + (lines[length] == '\n');
    }
}

void material_write(const Material *material, FILE *stream)
{
    write_name(material, stream);
    for (OvoidTag tag = OVOID_TAG_ELASTIC; tag; tag = section_after(tag))
        write_section(material, tag, stream);
    if (material->density > 0)
        fprintf(stream, "density: %s\n", number_exact(material->density).text);
    if (material->carried)
        write_carried(material->carried, stream);
}
