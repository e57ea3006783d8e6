#include "io/adopt/mesh_reader.h"

#include <stdint.h>
#include <string.h>

#include "io/decks/deck_option.h"

enum {
    FIELDS_A_LINE = 16,
    MAX_GENERATED = 10000000 /* by one line of *ELGEN */
};

static Word value_of(const DeckLine *line, const char *name)
{
    Parameter parameter;
    return option_find_parameter(line, name, &parameter) ? parameter.value : (Word){""};
}

static Status open_set(MeshReader *reader, Word name, Error *error)
{
    if (!*name.text)
        return STATUS_OK;
    return mesh_define_set(reader->mesh, reader->scope, name, &reader->set, error);
}

void mesh_read_gap(MeshReader *reader)
{
    if (reader->set)
        mesh_doubt_set(reader->set);
}

/* Reads whole numbers, of which an empty or missing one keeps its value. */
static bool read_numbers(const char *text, int *numbers, int most)
{
    for (int i = 0; i < most && *text; i++) {
        text += strspn(text, " \t");
        if (*text != ',' && !(text = mesh_read_number(text, &numbers[i])))
            return false;
        if (*text && *text++ != ',')
            return false;
    }
    return true;
}

/* ---- Elements ---- */

static Status start_elements(MeshReader *reader, const DeckLine *line, Error *error)
{
    Mesh *mesh = reader->mesh;
    Word name = value_of(line, "TYPE");
    reader->type = 0;
    while (reader->type < mesh->type_count &&
           strcmp(mesh->type[reader->type].name.text, name.text) != 0)
        reader->type++;
    if (reader->type == MAX_ELEMENT_TYPES)
        return REFUSE_LINE(error, line,
                           "the deck has more than the limit of %d types of element. Write its "
                           "cards with `ovoid card`.",
                           MAX_ELEMENT_TYPES);
    if (reader->type == mesh->type_count)
        mesh->type[mesh->type_count++] = element_type(name);
    reader->reading = READING_ELEMENTS;
    return open_set(reader, value_of(line, "ELSET"), error);
}

/* A comma at the end of a line should mean that the element goes on. But some programs end every
 * line with one, and CalculiX needs none, so the count of nodes decides where it is known. */
static Status read_element(MeshReader *reader, const char *text, Error *error)
{
    bool is_first = reader->fields == 0;
    int commas = 0;
    const char *end = text;
    for (; *end; end++)
        commas += *end == ',';
    bool ends_in_comma = end[-1] == ',';
    int fields = commas + !ends_in_comma, nodes = reader->mesh->type[reader->type].node_count;
    reader->fields += fields;
    if (nodes > 0 ? reader->fields > nodes : !ends_in_comma || fields < FIELDS_A_LINE / 2)
        reader->fields = 0;
    if (!is_first)
        return STATUS_OK;
    int number;
    if (!mesh_read_number(text, &number)) {
        mesh_read_gap(reader);
        return STATUS_OK;
    }
    Run run = {reader->scope, number, number, reader->type};
    return mesh_add_elements(reader->mesh, run, reader->set, error);
}

static Status collect(Run run, void *runs, Error *error)
{
    return buffer_append(runs, &run, sizeof run, error);
}

/* Adds elements like those of `label`, with each of the shifts added to their numbers. */
static Status copy_elements(MeshReader *reader, const char *label, const int count[3],
                            const int shift[3], int offset, Error *error)
{
    Buffer found = {0};
    Word unknown;
    Status status =
        mesh_visit(reader->mesh, reader->scope, label, collect, &found, &unknown, error);
    double copies = (double)count[0] * count[1] * count[2];
    if (*unknown.text || found.length == 0 || copies > MAX_GENERATED) {
        mesh_read_gap(reader);
        copies = 0;
    }
    const Run *run = (const Run *)found.data;
    for (int copy = 0; copy < copies; copy++) {
        int64_t moved = offset + (int64_t)(copy % count[0]) * shift[0] +
                        (int64_t)(copy / count[0] % count[1]) * shift[1] +
                        (int64_t)(copy / count[0] / count[1]) * shift[2];
        for (size_t i = 0; status == STATUS_OK && i < found.length / sizeof *run; i++)
            if (run[i].last + moved < INT32_MAX)
                status = mesh_add_elements(reader->mesh,
                                           (Run){reader->scope, (int)(run[i].first + moved),
                                                 (int)(run[i].last + moved), run[i].value},
                                           reader->set, error);
    }
    buffer_free(&found);
    return status;
}

/* The first element, then for rows, layers and blocks a count and the steps of nodes and elements.
 * The nodes' steps may be negative, and do not matter. */
static Status generate_elements(MeshReader *reader, const char *text, Error *error)
{
    int first = 0, count[3] = {1, 1, 1}, shift[3] = {1, 0, 0};
    bool is_read = read_numbers(text, &first, 1);
    for (int field = 1; field < 10 && (text = strchr(text, ',')); field++) {
        int *row = (field - 1) % 3 == 0 ? count : shift, number = 0;
        if ((field - 1) % 3 != 1)
            is_read &= read_numbers(text + 1, &number, 1);
        if (number > 0)
            row[(field - 1) / 3] = number;
        text++;
    }
    char label[16];
    snprintf(label, sizeof label, "%d", is_read ? first : 0);
    return copy_elements(reader, label, count, shift, 0, error);
}

static Status copy_set(MeshReader *reader, const DeckLine *line, Error *error)
{
    TRY(open_set(reader, value_of(line, "NEWSET"), error));
    int offset = 0;
    if (!read_numbers(value_of(line, "ELEMENTSHIFT").text, &offset, 1))
        mesh_read_gap(reader);
    return copy_elements(reader, value_of(line, "OLDSET").text, (int[]){1, 1, 1}, (int[]){0, 0, 0},
                         offset, error);
}

/* ---- Sets ---- */

static Status start_set(MeshReader *reader, const char *keyword, const DeckLine *line, Error *error)
{
    TRY(open_set(reader, value_of(line, keyword), error));
    Parameter parameter;
    if (reader->set)
        reader->reading = option_find_parameter(line, "GENERATE", &parameter)
                              ? READING_GENERATED_MEMBERS
                              : READING_MEMBERS;
    reader->member_scope = reader->scope;
    if (option_find_parameter(line, "INSTANCE", &parameter)) {
        reader->member_scope = mesh_find_instance(reader->mesh, parameter.value);
        if (reader->member_scope == MODEL_SCOPE)
            mesh_read_gap(reader);
    }
    return STATUS_OK;
}

static Status read_members(MeshReader *reader, const char *text, Error *error)
{
    for (text += strspn(text, ", \t"); *text; text += strspn(text, ", \t")) {
        int number;
        const char *end = mesh_read_number(text, &number);
        if (end && (!*end || *end == ',')) {
            Run run = {reader->member_scope, number, number, 0};
            TRY(mesh_add_numbers(reader->mesh, reader->set, run, 1, error));
        } else {
            char label[3 * sizeof(Word)];
            end = text + strcspn(text, ",");
            snprintf(label, sizeof label, "%.*s", (int)(end - text), text);
            TRY(mesh_add_label(reader->set, reader->member_scope, trim(label), error));
        }
        text = end;
    }
    return STATUS_OK;
}

static Status generate_members(MeshReader *reader, const char *text, Error *error)
{
    int numbers[3] = {0, 0, 1};
    if (!read_numbers(text, numbers, 3) || numbers[1] < numbers[0]) {
        mesh_read_gap(reader);
        return STATUS_OK;
    }
    Run run = {reader->member_scope, numbers[0], numbers[1], 0};
    return mesh_add_numbers(reader->mesh, reader->set, run, numbers[2] ? numbers[2] : 1, error);
}

/* ---- Nodes ---- */

static Status start_nodes(MeshReader *reader, const char *keyword, const DeckLine *line,
                          Error *error)
{
    if (strcmp(keyword, "ELEMENT") == 0) {
        ElementType type = element_type(value_of(line, "TYPE"));
        reader->node_count = type.node_count;
        if ((type.traits & ELEMENT_PLANE_STRESS) && type.node_count > 0)
            reader->reading = READING_CORNERS;
    } else if (strcmp(keyword, "NODE") == 0) {
        TRY(open_set(reader, value_of(line, "NSET"), error));
        reader->reading = reader->set ? READING_NODES : READING_NOTHING;
    } else if (strcmp(keyword, "NSET") == 0 && !*value_of(line, "ELSET").text) {
        return start_set(reader, keyword, line, error);
    } else if (is_listed(keyword, "NSET NGEN NFILL NCOPY")) {
        TRY(open_set(reader, value_of(line, strcmp(keyword, "NCOPY") ? "NSET" : "NEWSET"), error));
        mesh_read_gap(reader);
    }
    return STATUS_OK;
}

static Status read_node(MeshReader *reader, const char *text, Error *error)
{
    Run run = {.part = reader->scope};
    if (!mesh_read_number(text, &run.first))
        return STATUS_OK;
    run.last = run.first;
    return mesh_add_numbers(reader->mesh, reader->set, run, 1, error);
}

static Status read_corners(MeshReader *reader, const char *text, Error *error)
{
    for (int number; (text = mesh_read_number(text, &number)); text += *text == ',') {
        if (reader->fields++ == 0) {
            reader->element = number;
            continue;
        }
        Corner corner = {reader->scope, reader->element, number};
        TRY(buffer_append(reader->corners, &corner, sizeof corner, error));
        TRY(mesh_add_elements(reader->mesh, (Run){reader->scope, number, number, 0}, NULL, error));
        if (reader->fields > reader->node_count) {
            reader->fields = 0;
            break;
        }
    }
    return STATUS_OK;
}

/* ---- Lines ---- */

Status mesh_read_keyword(MeshReader *reader, const char *keyword, const DeckLine *line,
                         Error *error)
{
    *reader =
        (MeshReader){.mesh = reader->mesh, .corners = reader->corners, .scope = reader->scope};
    if (is_listed(keyword, "PART INSTANCE")) {
        Word part = value_of(line, "PART");
        return mesh_add_scope(reader->mesh, value_of(line, "NAME"),
                              strcmp(keyword, "INSTANCE") == 0 ? &part : NULL, &reader->scope,
                              error);
    }
    if (is_listed(keyword, "ENDPART ENDINSTANCE"))
        reader->scope = MODEL_SCOPE;
    if (reader->corners)
        return start_nodes(reader, keyword, line, error);
    if (strcmp(keyword, "ELEMENT") == 0)
        return start_elements(reader, line, error);
    if (strcmp(keyword, "ELSET") == 0)
        return start_set(reader, keyword, line, error);
    if (strcmp(keyword, "ELCOPY") == 0)
        return copy_set(reader, line, error);
    if (strcmp(keyword, "ELGEN") == 0) {
        reader->reading = READING_GENERATED_ELEMENTS;
        return open_set(reader, value_of(line, "ELSET"), error);
    }
    return STATUS_OK;
}

Status mesh_read_data(MeshReader *reader, const char *text, Error *error)
{
    reader->has_data = true;
    switch (reader->reading) {
    case READING_ELEMENTS:
        return read_element(reader, text, error);
    case READING_GENERATED_ELEMENTS:
        return generate_elements(reader, text, error);
    case READING_MEMBERS:
        return read_members(reader, text, error);
    case READING_GENERATED_MEMBERS:
        return generate_members(reader, text, error);
    case READING_NODES:
        return read_node(reader, text, error);
    case READING_CORNERS:
        return read_corners(reader, text, error);
    case READING_NOTHING:
        break;
    }
    return STATUS_OK;
}
