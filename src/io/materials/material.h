/* A material in memory: its constants, and the arrays that they borrow. */
#ifndef OVOID_IO_MATERIAL_H
#define OVOID_IO_MATERIAL_H

#include <stdbool.h>

#include "ovoid.h"
#include "support/error.h"

enum {
    MATERIAL_NAME_SIZE = 256
};

typedef struct Storage Storage;

/* The two numbers behind a key. They are written in its place for as long as they still give it. */
typedef struct {
    bool is_known;
    double sharpness, flatness;
} PlainNumbers;

/* What the deck around a material says of the card that it needs. */
typedef struct {
    bool is_explicit, is_standard, is_adiabatic; /* by its steps */
    bool wants_logarithm; /* it has yield ratios that Explicit would interpolate so */
    bool has_plane_stress, has_plane_strain; /* elements, of any material; axisymmetry is strain */
} DeckTraits;

/* All zeros is an empty material. It owns memory, so copy one with material_copy. */
typedef struct {
    char name[MATERIAL_NAME_SIZE]; /* UTF-8, on one line; the file's stem if it gives none */
    OvoidConstants constants;      /* its keys, tables and curves point into `storage` */
    double density;                /* 0 if none is given */
    char *carried;                 /* deck lines for a card to repeat, or NULL */
    Storage *storage;
    PlainNumbers plain[OVOID_MAX_KEYS];
    double r_values[3]; /* r0, r45 and r90, written while they still give the ratios; or zeros */
    DeckTraits deck;
} Material;

/* Zeros that live until material_set_constants or material_free; NULL if memory runs out. */
double *material_allocate(Material *material, size_t count);

/* Copies a key and its arrays into place `index`, and raises key_count to hold it. */
Status material_set_key(Material *material, int index, const OvoidKey *key, Error *error);

/* The same for the key that two numbers give. A refusal has no place. */
Status material_set_plain_key(Material *material, int index, double alpha, double sharpness,
                              double flatness, Error *error);

/* Sets Hill's ratios from three positive r-values. */
void material_set_r_values(Material *material, double r0, double r45, double r90);

/* Makes a constant depend on temperature. The arrays are borrowed. A refusal has no place. */
Status material_add_curve(Material *material, const OvoidCurve *curve, Error *error);

/* Replaces the constants, copying their keys, tables and curves, which may be the material's own.
 */
Status material_set_constants(Material *material, const OvoidConstants *constants, Error *error);

/* Takes a yield stress of 0, if something else gives the surface a size, and a distorting C that is
 * 0 at some temperatures. The constants need not be checked yet. If a yield stress has changed and
 * `least_yield` is not NULL, that gets its new value. */
Status material_lift_zeros(Material *material, double *least_yield, Error *error);

/* Cuts a long name between characters, and turns control characters into spaces. */
void material_set_name(Material *material, const char *name);

/* Fills an empty material. After a failure there is nothing to free. */
Status material_copy(Material *copy, const Material *material, Error *error);

/* Allocates the material's PROPS, which the caller frees. */
Status material_props(const Material *material, double **props, int *count, Error *error);

/* Leaves the material empty. */
void material_free(Material *material);

#endif
