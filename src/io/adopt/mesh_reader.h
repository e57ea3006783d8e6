/* Fills a mesh from the lines of a deck as they pass. */
#ifndef OVOID_IO_MESH_READER_H
#define OVOID_IO_MESH_READER_H

#include "io/adopt/mesh.h"

/* A node of a shell. */
typedef struct {
    int part, element, node;
} Corner;

/* Start from all zeros but the mesh and the corners. */
typedef struct {
    Mesh *mesh;
    Buffer *corners; /* of Corner. With it, the mesh gets the shells' nodes and the sets of nodes */
    int scope;
    enum {
        READING_NOTHING,
        READING_ELEMENTS,
        READING_GENERATED_ELEMENTS,
        READING_MEMBERS,
        READING_GENERATED_MEMBERS,
        READING_NODES,
        READING_CORNERS
    } reading;
    Named *set;              /* or NULL */
    int member_scope;        /* where the set's members are */
    int type;                /* of the elements */
    int fields;              /* so far, of an element that goes on in the next line */
    int element, node_count; /* of that one, for its corners */
    bool has_data;
} MeshReader;

/* Each takes every line of its kind, with its parameters' values put in. */
Status mesh_read_keyword(MeshReader *reader, const char *keyword, const DeckLine *line,
                         Error *error);
Status mesh_read_data(MeshReader *reader, const char *text, Error *error);

/* For data that the last keyword has, but which cannot be read. */
void mesh_read_gap(MeshReader *reader);

#endif
