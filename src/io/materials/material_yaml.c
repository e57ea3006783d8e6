/* The sections of a material file and their fields are those of the kernel's descriptors. */
#include "io/materials/material_yaml.h"

#include <string.h>

#include "io/decks/deck_carried.h"
#include "io/decks/deck_lines.h"
#include "io/input_limits.h"
#include "io/materials/sections.h"
#include "io/materials/yaml_reader.h"
#include "io/words.h"

/* ---- Blocks of constants ---- */

/* Appends a field for each constant of a block, and returns the new count. */
static int add_fields(Field *fields, int count, OvoidTag tag)
{
    for (int i = 0; i < ovoid_block_info(tag)->width; i++)
        fields[count++] = (Field){.name = ovoid_constant_info(constant_of_block(tag, i))->name};
    return count;
}

static bool any_is_given(const Field *fields, int count)
{
    for (int i = 0; i < count; i++)
        if (fields[i].line)
            return true;
    return false;
}

/* `fields` are the block's, filled from `node`, which `what` names. */
static Status read_term(Reader *reader, const Node *node, const char *what, OvoidTag tag,
                        const Field *fields, int term)
{
    ovoid_constants_set_terms(&reader->material->constants, tag, term + 1);
    for (int i = 0; i < ovoid_block_info(tag)->width; i++) {
        OvoidConstant constant = constant_of_block(tag, i);
        if (!fields[i].line && !constant_is_optional(constant))
            return REFUSE_AT(reader, node_line(node), "%s lacks the field '%s'. Add it.", what,
                             fields[i].name);
        TRY(read_constant(reader, &fields[i], constant, term));
    }
    return STATUS_OK;
}

/* Fills the fields of all the blocks of a section. */
static Status find_fields(Reader *reader, const Node *node, const char *what, OvoidTag first,
                          Field fields[MAX_FIELDS])
{
    int count = 0;
    for (OvoidTag tag = first; tag; tag = section_next(tag))
        count = add_fields(fields, count, tag);
    return node_fields(&reader->document, node, what, fields, count, reader->error);
}

/* Its first block is required, and the others are optional. */
static Status read_mapping(Reader *reader, const Field *section, OvoidTag first)
{
    Field fields[MAX_FIELDS], *own = fields;
    TRY(find_fields(reader, section->value, section->name, first, fields));
    for (OvoidTag tag = first; tag; own += ovoid_block_info(tag)->width, tag = section_next(tag))
        if (tag == first || any_is_given(own, ovoid_block_info(tag)->width))
            TRY(read_term(reader, section->value, section->name, tag, own, 0));
    return STATUS_OK;
}

/* Several items of {H} add up. */
static Status add_linear_modulus(Reader *reader, const Field *field)
{
    OvoidConstants *constants = &reader->material->constants;
    if (ovoid_constants_curve(constants, OVOID_LINEAR_MODULUS, 0) ||
        (field->value && field->value->type == YAML_MAPPING_NODE))
        return REFUSE_AT(reader, field->line,
                         "there are two terms {H}, and one depends on temperature. Add them up.");
    double modulus = 0;
    TRY(read_number(reader, field, &modulus));
    constants->linear_modulus += modulus;
    reader->line[OVOID_FIELD_LINEAR_MODULUS][0] = field->line;
    return STATUS_OK;
}

/* An item of a list is a term of the one block whose fields it has. */
static Status read_item(Reader *reader, const Node *node, OvoidTag first)
{
    bool is_isotropic = first == OVOID_TAG_VOCE;
    const char *what = is_isotropic ? "an isotropic term" : "a backstress";
    Field fields[MAX_FIELDS], *own = fields, *chosen_fields = fields;
    TRY(find_fields(reader, node, what, first, fields));
    OvoidTag chosen = first;
    int kinds = 0;
    for (OvoidTag tag = first; tag; own += ovoid_block_info(tag)->width, tag = section_next(tag))
        if (any_is_given(own, ovoid_block_info(tag)->width)) {
            chosen = tag;
            chosen_fields = own;
            kinds++;
        }
    if (is_isotropic && kinds != 1)
        return REFUSE_AT(reader, node_line(node),
                         "an isotropic term is either {Q, b}, {H} or {K, n, offset}. Write each as "
                         "its own item, as in `- {Q: 100, b: 10}` and `- {H: 500}`.");
    const OvoidBlockInfo *block = ovoid_block_info(chosen);
    int term = ovoid_constants_terms(&reader->material->constants, chosen);
    if (chosen == OVOID_TAG_LINEAR && term > 0)
        return add_linear_modulus(reader, chosen_fields);
    if (term == block->most_terms)
        return REFUSE_AT(reader, node_line(node),
                         "there are more than the limit of %d %ss. Use fewer.", term, block->name);
    return read_term(reader, node, what, chosen, chosen_fields, term);
}

static Status read_terms(Reader *reader, const Field *section, OvoidTag first)
{
    int count = 0;
    if (first == OVOID_TAG_KINEMATIC)
        TRY(count_items(reader, section, OVOID_MAX_BACKSTRESSES, "backstresses", &count));
    for (long i = 0; i < node_item_count(section->value); i++)
        TRY(read_item(reader, node_item(&reader->document, section->value, i), first));
    return STATUS_OK;
}

/* ---- Sections that hold more than constants ---- */

static Status read_yield_stress(Reader *reader, const Field *section)
{
    OvoidConstants *constants = &reader->material->constants;
    if (section->value->type == YAML_SEQUENCE_NODE)
        return REFUSE_AT(reader, section->line,
                         "yield_stress is a list. Give one number, or `{table: [[250, 0], [300, "
                         "0.1]]}`.");
    bool is_curve = node_field(&reader->document, section->value, "temperature") ||
                    node_field(&reader->document, section->value, "value");
    if (section->value->type != YAML_MAPPING_NODE || is_curve)
        return read_constant(reader, section, OVOID_YIELD_STRESS, 0);
    Field fields[] = {{.name = "table", .required = true}, {.name = "extrapolate"}};
    TRY(node_fields(&reader->document, section->value, section->name, fields, LENGTH(fields),
                    reader->error));
    TRY(read_table(reader, &fields[0], &fields[1], "stress, plastic strain",
                   OVOID_FIELD_YIELD_TABLE, &constants->yield_table));
    constants->yield_stress = constants->yield_table.rows[0];
    reader->line[OVOID_FIELD_YIELD_STRESS][0] = section->line;
    return STATUS_OK;
}

static Status read_distortion(Reader *reader, const Field *section)
{
    Field fields[MAX_FIELDS];
    int count = add_fields(fields, 0, OVOID_TAG_DISTORTION);
    const Field *keys = &fields[count];
    fields[count++] = (Field){.name = "keys"};
    const Node *misplaced = node_field(&reader->document, section->value, "sharpness");
    if (misplaced || (misplaced = node_field(&reader->document, section->value, "flatness")))
        return REFUSE_AT(reader, node_line(misplaced),
                         "sharpness and flatness belong to a key. Write them as `keys: [{alpha: 1, "
                         "sharpness: 0.5, flatness: 0.5}]`.");
    TRY(node_fields(&reader->document, section->value, section->name, fields, count,
                    reader->error));
    TRY(read_term(reader, section->value, section->name, OVOID_TAG_DISTORTION, fields, 0));
    return read_keys(reader, keys, section->line);
}

/* In any letter case, and with or without a hyphen. */
static Word letters_of(const char *text)
{
    Word word = deck_word(text, strlen(text));
    char *to = word.text;
    for (const char *from = word.text; *from; from++)
        if (*from != '-' && *from != '_')
            *to++ = *from;
    *to = '\0';
    return word;
}

static Status find_law(Reader *reader, const Field *section, OvoidTag *law)
{
    const Node *node = node_field(&reader->document, section->value, "law");
    const char *given = node && node_text(node) ? node_text(node) : "";
    NameList laws = {""};
    for (*law = OVOID_TAG_RATE_POWER; *law; *law = section_next(*law)) {
        const char *name = ovoid_block_info(*law)->law;
        if (strcmp(letters_of(given).text, letters_of(name).text) == 0)
            return STATUS_OK;
        name_list_add(&laws, "%s", name);
    }
    return REFUSE_AT(reader, node ? node_line(node) : section->line,
                     "rate has no known law. Give it one of %s, as in `{law: power, D: 40, n: 5}`.",
                     laws.text);
}

static Status read_rate(Reader *reader, const Field *section)
{
    OvoidTag law;
    TRY(find_law(reader, section, &law));
    Field fields[MAX_FIELDS] = {{.name = "law"},
                                {.name = "table", .required = true},
                                {.name = "extrapolate"},
                                {.name = "logarithmic"}};
    int count = law == OVOID_TAG_RATE_RATIO ? 4 : add_fields(fields, 1, law);
    TRY(node_fields(&reader->document, section->value, section->name, fields, count,
                    reader->error));
    TRY(read_term(reader, section->value, section->name, law, fields + 1, 0));
    if (law != OVOID_TAG_RATE_RATIO)
        return STATUS_OK;
    TRY(read_switch(reader, &fields[3], &reader->material->constants.logarithmic_ratio));
    return read_table(reader, &fields[1], &fields[2], "ratio, plastic strain rate",
                      OVOID_FIELD_RATE_TABLE, &reader->material->constants.rate.ratio);
}

static Status read_anisotropy(Reader *reader, const Field *section)
{
    Field fields[] = {{.name = "r0"}, {.name = "r45"}, {.name = "r90"}, {.name = "ratios"}};
    const Field *ratios = &fields[3];
    TRY(node_fields(&reader->document, section->value, section->name, fields, LENGTH(fields),
                    reader->error));
    if (ratios->line ? any_is_given(fields, 3)
                     : !fields[0].line || !fields[1].line || !fields[2].line)
        return REFUSE_AT(reader, section->line,
                         "anisotropy is given either by ratios, or by all of r0, r45 and r90. Use "
                         "one of the two forms.");
    reader->line[OVOID_FIELD_ANISOTROPY][0] = ratios->line ? ratios->line : section->line;
    if (!ratios->line) {
        double r[3] = {0};
        for (int i = 0; i < 3; i++) {
            TRY(read_number(reader, &fields[i], &r[i]));
            if (r[i] <= 0)
                return REFUSE_AT(reader, fields[i].line, "%s is %g. Make it positive.",
                                 fields[i].name, r[i]);
        }
        material_set_r_values(reader->material, r[0], r[1], r[2]);
        return STATUS_OK;
    }
    static const char example[] = "[R11, R22, R33, R12, R13, R23]";
    OvoidConstants *constants = &reader->material->constants;
    const double *values;
    int count;
    TRY(read_list(reader, ratios, OVOID_MAX_ANGLES, example, &values, &count));
    if (count != LENGTH(constants->ratios) || values[0] == 0)
        return REFUSE_AT(reader, ratios->line,
                         "ratios is not six positive numbers. Give %s, with decimal points.",
                         example);
    memcpy(constants->ratios, values, sizeof constants->ratios);
    return STATUS_OK;
}

static Status read_order(Reader *reader, const Field *field)
{
    double order = 0;
    TRY(read_number(reader, field, &order));
    if (field->line && order != 1 && order != 2)
        return REFUSE_AT(reader, field->line, "order is %g. Make it 1 or 2.", order);
    reader->material->constants.order = (int)order;
    return STATUS_OK;
}

static Status read_tensile_curve(Reader *reader, const Field *field)
{
    OvoidConstants *constants = &reader->material->constants;
    const char *text = field->value && node_text(field->value) ? node_text(field->value) : "";
    reader->line[OVOID_FIELD_TENSILE_CURVE][0] = field->line;
    constants->distortion_in_curve = strcmp(letters_of(text).text, "DISTORTION") == 0;
    if (constants->distortion_in_curve ||
        read_switch(reader, field, &constants->tensile_curve) == STATUS_OK)
        return STATUS_OK;
    return REFUSE_AT(reader, field->line,
                     "tensile_curve is '%s'. Make it true or false, or `distortion` if the curve "
                     "holds only that backstress.",
                     excerpt(text).text);
}

static Status read_section(Reader *reader, const Field *section, OvoidTag first)
{
    if (first == OVOID_TAG_YIELD)
        return read_yield_stress(reader, section);
    if (first == OVOID_TAG_ORDER)
        return read_order(reader, section);
    if (first == OVOID_TAG_TENSILE_CURVE)
        return read_tensile_curve(reader, section);
    if (section_form(first) == SECTION_NUMBER)
        return section->line ? read_term(reader, reader->document.root, "", first, section, 0)
                             : STATUS_OK;
    if (!section->value)
        return STATUS_OK;
    if (first == OVOID_TAG_DISTORTION)
        return read_distortion(reader, section);
    if (first == OVOID_TAG_ANISOTROPY)
        return read_anisotropy(reader, section);
    if (ovoid_block_info(first)->law)
        return read_rate(reader, section);
    return section_form(first) == SECTION_LIST ? read_terms(reader, section, first)
                                               : read_mapping(reader, section, first);
}

/* ---- The whole material ---- */

static Status read_name(Reader *reader, const Field *field)
{
    if (field->value && !node_text(field->value))
        return REFUSE_AT(reader, field->line, "the name is not a text. Put it in quotes.");
    if (field->value)
        material_set_name(reader->material, node_text(field->value));
    return STATUS_OK;
}

static Status read_density(Reader *reader, const Field *field)
{
    TRY(read_number(reader, field, &reader->material->density));
    if (field->line && reader->material->density <= 0)
        return REFUSE_AT(reader, field->line, "density is %g. Make it positive, or delete it.",
                         reader->material->density);
    OvoidConstants *constants = &reader->material->constants;
    if (ovoid_constants_terms(constants, OVOID_TAG_ADIABATIC) == 0)
        return STATUS_OK;
    if (constants->density == 0)
        constants->density = reader->material->density;
    if (constants->density == 0 || (field->line && constants->density != reader->material->density))
        return REFUSE_AT(reader, field->line ? field->line : reader->line[OVOID_FIELD_ADIABATIC][0],
                         "an adiabatic material needs one density. Give it as `density:`, once.");
    return STATUS_OK;
}

static Status read_deck_lines(Reader *reader, const Field *field, Buffer *carried)
{
    if (field->value && field->value->type != YAML_SEQUENCE_NODE)
        return REFUSE_AT(reader, field->line,
                         "deck_lines is not a list. Write it as [\"*Expansion\", \"1.2e-5\"].");
    int count;
    TRY(count_items(reader, field, MAX_MATERIAL_LINES, "lines", &count));
    for (int i = 0; i < count; i++) {
        const Node *node = node_item(&reader->document, field->value, i);
        if (!node_text(node))
            return REFUSE_AT(reader, node_line(node), "this is not a text. Put it in quotes.");
        TRY(deck_carry_line(carried, node_text(node), reader->document.file, node_line(node),
                            reader->error));
    }
    return STATUS_OK;
}

static Status check_constants(Reader *reader)
{
    OvoidFault fault = {0};
    if (ovoid_constants_check(&reader->material->constants, &fault) == OVOID_OK)
        return STATUS_OK;
    long line = 0;
    if ((int)fault.field < FAULT_FIELDS && fault.index >= 0) {
        const Node *table = reader->table[fault.field];
        if (table && fault.index < node_item_count(table))
            line = node_line(node_item(&reader->document, table, fault.index));
        else if (fault.index < OVOID_MAX_KEYS)
            line = reader->line[fault.field][fault.index];
    }
    return REFUSE_AT(reader, line ? line : node_line(reader->document.root), "%s", fault.message);
}

static Status read_root(Reader *reader, Buffer *carried)
{
    const Node *root = reader->document.root;
    if (!root || root->type != YAML_MAPPING_NODE)
        return REFUSE_AT(reader, root ? node_line(root) : 0,
                         "this is not a material. Give an Abaqus deck, or YAML with at least "
                         "`elastic: {E: 200000, nu: 0.3}` and `yield_stress: 250`.");
    Field fields[OVOID_TAG_COUNT + 3] = {{.name = "name"}};
    int count = 1;
    for (OvoidTag tag = OVOID_TAG_ELASTIC; tag; tag = section_after(tag))
        fields[count++] = (Field){.name = ovoid_block_info(tag)->section,
                                  .required = tag == OVOID_TAG_ELASTIC || tag == OVOID_TAG_YIELD};
    fields[count++] = (Field){.name = "density"};
    fields[count++] = (Field){.name = "deck_lines"};
    TRY(node_fields(&reader->document, root, "the material", fields, count, reader->error));

    const Field *field = fields;
    TRY(read_name(reader, field++));
    for (OvoidTag tag = OVOID_TAG_ELASTIC; tag; tag = section_after(tag))
        TRY(read_section(reader, field++, tag));
    TRY(read_density(reader, field++));
    TRY(read_deck_lines(reader, field, carried));
    TRY(material_lift_zeros(reader->material, NULL, reader->error));
    TRY(check_constants(reader));
    return material_set_constants(reader->material, &reader->material->constants, reader->error);
}

Status material_read_yaml(Material *material, Text *text, Error *error)
{
    Reader reader = {.material = material, .error = error};
    Buffer carried = {0};
    TRY(document_read(&reader.document, text, error));
    Status status = read_root(&reader, &carried);
    material->carried = carried.data;
    document_free(&reader.document);
    return status;
}
