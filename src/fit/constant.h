/* One number of a material as a search sees it: held, or free on a scale on which any value is
 * plausible. Its range, and so its scale, is the kernel's. */
#ifndef OVOID_FIT_CONSTANT_H
#define OVOID_FIT_CONSTANT_H

#include "fit/survey.h"

typedef enum {
    KIND_KERNEL, /* an OvoidConstant, or one point of its curve */
    KIND_RATIO,  /* a row of the table of yield ratios */
    KIND_ALPHA,
    KIND_SHARPNESS,
    KIND_FLATNESS,
    KIND_WAVE /* bends a key, as in outline_bend */
} Kind;

typedef enum {
    HELD_NOT = 0,
    HELD_ASKED,   /* by name, or by a value that has no place on its scale, such as gamma = 0 */
    HELD_KEPT,    /* it is the start's, and the fit was not asked for it */
    HELD_UNSEEN,  /* the tests do not show it */
    HELD_MEASURED /* read off the elastic parts of the tests */
} Held;

#define USUAL_POISSON 0.3

enum {
    KEY_WAVES = 5 /* test curves resolve no finer detail */
};

typedef struct {
    Kind kind;
    OvoidConstant which; /* of KIND_KERNEL */
    int term;            /* or the key; for a wave, KEY_WAVES times the key, plus its own number */
    double at;           /* the temperature of a point, or the rate of a ratio; else NaN */
    bool varies;         /* it is to become a curve */
    bool is_like;        /* it is held at that of the plan's `like`, or pulled towards it */
    bool is_doubted;     /* it is measured, and every measurement is in doubt */
    Held held;
    double given, given_error; /* in the user's units; NaN if it is not given */
    double x;                  /* where the search stands, if it is free */
    double expected;           /* the x that decides where the tests do not */
} Constant;

typedef enum {
    ROLE_ELASTIC,
    ROLE_SIZE,
    ROLE_BACKSTRESS,
    ROLE_ON_REQUEST, /* fitted only if the form asks for its block */
    ROLE_FIXED,      /* never fitted */
    ROLE_SHAPE
} Role;

Role constant_role(const Constant *constant);
bool constant_is(const Constant *constant, OvoidConstant which);
bool constant_is_stress(const Constant *constant);

/* Whether two are one constant, at whatever temperatures. */
bool constants_are_same(const Constant *a, const Constant *b);

/* How far its x is expected to lie from the expected one. */
double constant_spread(const Constant *constant);

/* The end of its range at which a free constant stands, or NaN. Most constants only tend to 0 or
 * grow without limit, which is no such end. */
double constant_bound(const Constant *constant);

/* The x nearest to its own at which a step of this size either way changes its value. */
double constant_inside(const Constant *constant, double step);

/* The x of a value in the survey's unit. */
double constant_x(const Constant *constant, double value);

/* A value in the user's units, in the survey's. */
double constant_scale(const Constant *constant, double value, const Survey *survey);

typedef double ConstantValue(const Constant *constant, const Survey *survey);

ConstantValue constant_scaled_value; /* in the survey's unit */
ConstantValue constant_value;        /* in the user's: as given if it is held, or to six digits */

#endif
