/* Ovoid: small-strain plasticity with a yield surface that distorts.
 *
 * A solver needs only ovoid_update, and the PROPS that `ovoid card` writes. ovoid_constants.h has
 * the statuses, and what it takes to make or read PROPS in a program.
 *
 * Every function is thread-safe, does no I/O and uses no heap. All updates of a process share one
 * static store of 48 MiB for their prepared materials, and touch only as much of it as they need.
 *
 * Tensors have the components 11 22 33 12 13 23, and strains have engineering shear. Angles are in
 * degrees. docs/theory.md gives the equations, and docs/formats.md the layout of PROPS and STATEV.
 */
#ifndef OVOID_H
#define OVOID_H

#include "ovoid_constants.h"

#define OVOID_VERSION "0.3.0"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- One increment ---- */

/* What a step that couples temperature and displacement needs: RPL, DRPLDT, DRPLDE and DDSDDT. The
 * arrays hold the layout's components. */
typedef struct {
    double heat; /* per volume and time */
    double dheat_dtemperature, dheat_dstrain[6], dstress_dtemperature[6];
} OvoidThermal;

/* The layout is Abaqus's NDI and NSHR: 3 3, 3 1, 2 1, 2 0, 1 1 or 1 0. Stress, strain and tangent
 * hold only its components. Start from all zeros, as with OvoidConstants. */
typedef struct {
    int direct_count, shear_count;
    const double *strain;   /* the increment */
    const double *rotation; /* DROT, which turns the state but not the stress; or NULL */
    double *stress;         /* in and out */
    double *state;          /* in and out */
    int state_count;
    double *tangent;       /* out: tangent[i + n j] = dstress_i / dstrain_j; or NULL */
    double *full_strain;   /* out: all six increments, the stress-free ones too; or NULL */
    double elastic_energy; /* out: per volume, at the end */
    double plastic_work;   /* out: per volume; the increment's work that is not elastic energy */
    double duration;       /* with a law of rate, a step of 0 is elastic */
    double temperature, temperature_change; /* TEMP, at the start, and DTEMP */
    OvoidThermal *thermal;                  /* out; or NULL */
} OvoidIncrement;

/* Integrates one increment. A failure leaves stress and state as they were, and a recoverable one
 * gives the elastic tangent. */
OVOID_API OvoidStatus ovoid_update(const double *props, int props_count, OvoidIncrement *increment,
                                   OvoidFault *fault);

/* ---- STATEV ---- */

/* Offsets from 0. All zeros is the virgin state. */
enum {
    OVOID_STATE_P = 0,
    OVOID_STATE_ALPHA = 1,          /* written, never read */
    OVOID_STATE_PLASTIC_STRAIN = 2, /* 6 components */
    OVOID_STATE_FRAME = 8,          /* 5 values, from ovoid_state_mark_frame */
    OVOID_STATE_BACKSTRESS = 13     /* 6 components each; the one that distorts comes first */
};

enum {
    /* suits any material */
    OVOID_MAX_STATE = OVOID_STATE_BACKSTRESS + 6 * (OVOID_MAX_BACKSTRESSES + 1) + 4 + 2
};

/* The smallest NSTATV. */
OVOID_API int ovoid_state_count(const OvoidConstants *constants);

/* Offsets of what follows the backstresses, or 0 for a material that has no such variable.
 * The axes of anisotropy are a unit quaternion; four zeros are the axes of the stress.
 * The temperature is the one at which the stress holds; at zero the host's is taken.
 * A material that heats itself has its own there, and after it the part of that which the stress
 * has not felt yet. */
OVOID_API int ovoid_state_axes(const OvoidConstants *constants);
OVOID_API int ovoid_state_temperature(const OvoidConstants *constants);

/* Turns the tensors and the axes of a state: T becomes R T R', with R in column-major order. */
OVOID_API void ovoid_state_rotate(const OvoidConstants *constants, double *state,
                                  const double rotation[9]);

/* Records that `stress` and `state` are in corotational axes, which `rotation` turns into global
 * ones. The next ovoid_update converts the state if its stress arrives in global axes, and clears
 * the record. A corotational host zeroes the five FRAME values before each update of its own. */
OVOID_API void ovoid_state_mark_frame(const OvoidConstants *constants, double *state,
                                      const double stress[6], const double rotation[9]);

/* Where a stress lies relative to the yield surface of a state. */
typedef struct {
    double ratio; /* |xi| / (K k): below 1 inside, 1 on the surface */
    double theta, alpha;
    double centre[6]; /* the sum of the backstresses */
} OvoidPosition;

OVOID_API OvoidPosition ovoid_state_locate(const OvoidConstants *constants, const double *state,
                                           const double stress[6]);

#ifdef __cplusplus
}
#endif

#endif
