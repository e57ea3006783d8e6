/* One metal with the backstresses and the shape of another, under its own tensile curve. */
#ifndef OVOID_FIT_LIKE_H
#define OVOID_FIT_LIKE_H

#include "driver/model.h"

/* Each C is scaled by the ratio of the two metals' flow stresses at this plastic strain. */
#define LIKE_STRAIN 0.05

/* A slower backstress would outgrow every curve that levels off. */
#define LIKE_LEAST_GAMMA 1.0

enum {
    LIKE_DIGITS = 7 /* of a scaled C */
};

/* Large: keep it on the heap, and do not copy it. */
typedef struct {
    OvoidConstants constants; /* checked. It borrows from both materials, and from below */
    int plain_count;          /* of the backstresses that were taken, besides one that distorts */
    bool takes_shape;         /* with its backstress */
    bool replaces_shape, raises_gamma;
    double scale;        /* the ratio of the flow stresses, at the lowest temperature */
    double room, room_p; /* the factor, up to 1, that fits them under the curve; and where */
    double temperature[OVOID_MAX_TEMPERATURES];
    double value[OVOID_MAX_BACKSTRESSES + 1][2][OVOID_MAX_TEMPERATURES]; /* each C and gamma */
} Likeness;

/* A metal that has backstresses keeps them, and takes only the distortion. A refusal has no place.
 */
Status likeness_make(Likeness *likeness, const OvoidConstants *metal, const OvoidConstants *source,
                     Error *error);

/* The static flow stress at LIKE_STRAIN. Melting is left out, since the kernel applies that. */
double like_flow_stress(const OvoidConstants *constants, double temperature);

/* The first temperature above this one at which that has a kink; HUGE_VAL after the last. */
double like_next_temperature(const OvoidConstants *constants, double from);

/* A backstress of the source, counted as in STATEV, with its C over the source's flow stress.
 * Unless the metal `is_thermal`, it is that of the source's lowest temperature. */
OvoidBackstress like_backstress(const OvoidConstants *source, int index, bool is_thermal,
                                double temperature);

/* Takes a distortion away, and leaves the tensile curve as it is. One that is not in that curve
 * becomes the last plain backstress. A refusal has no place. */
Status like_remove_distortion(OvoidConstants *constants, Error *error);

#endif
