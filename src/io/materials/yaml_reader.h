/* What the files behind material_read_yaml share. */
#ifndef OVOID_IO_YAML_READER_H
#define OVOID_IO_YAML_READER_H

#include "io/materials/material.h"
#include "io/materials/yaml_document.h"

enum {
    FAULT_FIELDS = OVOID_FIELD_ADIABATIC + 1,
    MAX_FIELDS = 24 /* of one mapping */
};

typedef struct {
    Document document;
    Material *material;
    Error *error;
    long line[FAULT_FIELDS][OVOID_MAX_KEYS]; /* by an OvoidFault's field and index */
    const Node *table[FAULT_FIELDS];         /* where the index counts rows */
} Reader;

#define REFUSE_AT(reader, line, ...)                                                               \
    REFUSE((reader)->error, (reader)->document.file, line, __VA_ARGS__)

/* Puts a line before a message that has no place. */
#define PLACE_AT(reader, line) REFUSE_AT(reader, line, "%s", (reader)->error->message)

/* ---- yaml_values.c. A field that is absent leaves its result alone. ---- */

Status read_number(Reader *reader, const Field *field, double *value);
Status read_switch(Reader *reader, const Field *field, int *value);

/* `items` names them for a message. */
Status count_items(Reader *reader, const Field *field, int limit, const char *items, int *count);

/* The material owns the result. `example` shows such a list. */
Status read_list(Reader *reader, const Field *field, int limit, const char *example,
                 const double **values, int *count);

/* A number, or one against temperature. */
Status read_constant(Reader *reader, const Field *field, OvoidConstant constant, int term);

/* `columns` names the first two for a message, and `blamed` is the field of a fault in a row. */
Status read_table(Reader *reader, const Field *rows, const Field *extrapolate, const char *columns,
                  OvoidField blamed, OvoidTable *table);

/* ---- yaml_keys.c ---- */

/* `line` is that of the distortion. */
Status read_keys(Reader *reader, const Field *keys, long line);

#endif
