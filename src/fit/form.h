/* What the user asks of a fit, and the material without values that follows from it. */
#ifndef OVOID_FIT_FORM_H
#define OVOID_FIT_FORM_H

#include "fit/survey.h"

typedef enum {
    SHAPE_KEPT = 0, /* the start's keys, or none */
    SHAPE_CHOSEN,   /* plain, unless the tests clearly ask for a free one */
    SHAPE_PLAIN,    /* each key is a sharpness and a flatness */
    SHAPE_FREE      /* each key is bent by waves, as in outline_bend */
} ShapeForm;

enum {
    COUNT_UNSTATED = -1
};

/* Start from DEFAULT_FORM. What it points to has to outlive the fit's result. */
typedef struct {
    const OvoidConstants *start; /* or NULL */
    const OvoidConstants *like;  /* whose distortion is held, or with a shape pulled on; or NULL */
    int voce_count, power_count;
    int backstress_count; /* with the one that distorts */
    ShapeForm shape;
    int key_count;     /* for a shape without a start; 0 means 1 */
    OvoidTag rate_law; /* the block to fit; or 0 */
    bool falling_modulus, anisotropy;
    double r_values[3]; /* at 0, 45 and 90 degrees; or zeros */
    bool keep_curve;    /* the start's tensile curve */
    bool table;         /* take the tensile curve from the tests, as a table */
    /* Lists such as "E=200000,nu,gamma2=0,isotropic". */
    const char *const *hold;
    int hold_count;
    const char *vary; /* the constants that depend on temperature; NULL for every stress */
} Form;

#define DEFAULT_FORM                                                                               \
    ((Form){.voce_count = COUNT_UNSTATED,                                                          \
            .power_count = COUNT_UNSTATED,                                                         \
            .backstress_count = COUNT_UNSTATED})

typedef struct {
    OvoidConstants origin;       /* the values that are given, in as many terms as have them */
    OvoidConstants frame;        /* the result's counts, switches, tables and unbent keys */
    const OvoidConstants *start; /* the form's, unless its tensile curve is replaced */
    ShapeForm shape;
    bool keeps_curve;           /* the size is a tensile curve that does not change */
    bool assumes_isotropic;     /* since no test could show a backstress */
    bool adds_like;             /* so the form's `like` gives them, after the fit */
    const OvoidConstants *like; /* the form's, if the frame has its distortion */
} Plan;

/* The table that form->table asks for is left for the caller to put in the frame. */
Status form_plan(Plan *plan, const Form *form, const Survey *survey, Error *error);

/* Whether a list to hold or to vary names a constant of this block. */
bool form_names(const Form *form, OvoidTag tag);

/* Whether a list to hold has the word "all". */
bool form_holds_all(const Form *form);

#endif
