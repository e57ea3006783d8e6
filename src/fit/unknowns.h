/* The constants of a material as a search sees them: a flat list, each held or free, and each free
 * one on a scale (mostly logarithmic) on which any value is plausible. */
#ifndef OVOID_FIT_UNKNOWNS_H
#define OVOID_FIT_UNKNOWNS_H

#include "fit/outline.h"
#include "fit/survey.h"

typedef enum {
    KIND_YOUNG,
    KIND_POISSON,
    KIND_YIELD_STRESS,
    KIND_Q,
    KIND_B,
    KIND_H,
    KIND_C,
    KIND_GAMMA,
    KIND_ALPHA,
    KIND_WAVE, /* bends a key, as in outline_bend */
    KIND_COUNT
} Kind;

enum {
    KEY_WAVES = 5, /* test curves resolve no finer detail */
    MAX_CONSTANTS = 4 + 2 * OVOID_MAX_VOCE_TERMS + 2 * (OVOID_MAX_BACKSTRESSES + 1) +
                    (1 + KEY_WAVES) * OVOID_MAX_KEYS,
    CONSTANT_NAME_SIZE = 24,
    COUNT_UNSTATED = -1
};

typedef struct {
    Kind kind;
    int index; /* of the term, backstress or key; KEY_WAVES times the key's, plus its own, for a
                  wave */
    bool held;
    double given;    /* by the user, in their units; or NaN */
    double x;        /* where the search stands, if it is free */
    double expected; /* the x that decides where the tests do not */
} Constant;

/* Copy it by assignment. With keys, the last backstress is the one that distorts. */
typedef struct {
    int voce_count, backstress_count, key_count;
    const OvoidKey *key; /* the start's; or NULL for discs at even steps of alpha */
    bool fits_shape;
    bool may_swap; /* nothing says which backstress distorts */
    int count;
    Constant constant[MAX_CONSTANTS];
} Unknowns;

typedef struct {
    const OvoidConstants *start;      /* or NULL; it has to outlive the unknowns */
    int voce_count, backstress_count; /* COUNT_UNSTATED for the start's, or the default */
    bool distortion;                  /* fit the shape */
    int key_count;                    /* for a shape without a start; 0 means 1 */
} Form;

Status unknowns_init(Unknowns *unknowns, const Form *form, Error *error);

/* `list` is such as "E=200000,nu,gamma2=0,isotropic". */
Status unknowns_hold(Unknowns *unknowns, const char *list, Error *error);

/* Where they may swap, the backstresses that saturate take turns at distorting, from the last. */
void unknowns_choose_distortion(Unknowns *unknowns, int turn);

/* Puts the terms that the user did not give in rising order of b, and of gamma. */
void unknowns_sort(Unknowns *unknowns);

/* Such as "E", "gamma2" or "C_d". */
void constant_name(const Unknowns *unknowns, const Constant *constant,
                   char name[CONSTANT_NAME_SIZE]);

/* Between x and the value in the survey's unit. */
double constant_x(Kind kind, double value);
double constant_scaled_value(const Constant *constant, const Survey *survey);

/* A value in the user's units, in the survey's. */
double constant_scale(Kind kind, double value, const Survey *survey);

/* In the user's units: as given if it is held, or else to six digits. */
double constant_value(const Constant *constant, const Survey *survey);

/* The free constants' x, in their order. Returns how many there are. */
int unknowns_get(const Unknowns *unknowns, double *x);
void unknowns_set(Unknowns *unknowns, const double *x);

/* Constants, with room for the keys that they point to. */
typedef struct {
    OvoidConstants constants;
    double normal[OVOID_MAX_KEYS][OUTLINE_MAX_NODES];
} Assembly;

typedef double ConstantValue(const Constant *constant, const Survey *survey);

/* `value` is constant_value or constant_scaled_value. The result is not checked. */
void unknowns_assemble(const Unknowns *unknowns, const Survey *survey, ConstantValue *value,
                       Assembly *assembly);

#endif
