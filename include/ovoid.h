/* Ovoid: small-strain plasticity with a yield surface that distorts.
 *
 * Every function here is thread-safe, does no I/O and uses no heap. Angles are in degrees.
 * Tensors have the components 11 22 33 12 13 23, and strains have engineering shear.
 * docs/theory.md gives the equations, and docs/formats.md the layout of PROPS and STATEV. */
#ifndef OVOID_H
#define OVOID_H

#define OVOID_VERSION "0.1.0"

/* The one-file sources define this as `static`, so that they export only their entry point. */
#ifndef OVOID_API
#define OVOID_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Failures ---- */

typedef enum {
    OVOID_OK = 0,
    /* Recoverable: a smaller increment may succeed. */
    OVOID_NOT_FINITE = 1,
    OVOID_NOT_CONVERGED = 2,
    /* Fatal: the input has to change. */
    OVOID_BAD_CONSTANTS = 10,
    OVOID_BAD_PROPS = 11,
    OVOID_BAD_STATE = 12,
    OVOID_BAD_LAYOUT = 13
} OvoidStatus;

/* The constant that a fault is about, so that a file reader can point at its line. */
typedef enum {
    OVOID_FIELD_NONE = 0,
    OVOID_FIELD_YOUNG,
    OVOID_FIELD_POISSON,
    OVOID_FIELD_YIELD_STRESS,
    OVOID_FIELD_VOCE,
    OVOID_FIELD_LINEAR_MODULUS,
    OVOID_FIELD_BACKSTRESS,
    OVOID_FIELD_DISTORTION,
    OVOID_FIELD_KEY_ALPHA,
    OVOID_FIELD_KEY_THETA,
    OVOID_FIELD_KEY_NORMAL,
    OVOID_FIELD_ORDER
} OvoidField;

/* Filled when a function fails. Wherever one is asked for, NULL will do. */
typedef struct {
    OvoidField field;
    int index;         /* which Voce term, backstress or key, from 0 */
    char message[320]; /* the cause and the cure */
} OvoidFault;

OVOID_API const char *ovoid_status_text(OvoidStatus status);
OVOID_API int ovoid_status_is_recoverable(OvoidStatus status);

/* ---- Constants ---- */

enum {
    OVOID_MAX_VOCE_TERMS = 32,
    OVOID_MAX_BACKSTRESSES = 32, /* besides the one that distorts */
    OVOID_MAX_KEYS = 128,
    OVOID_MAX_ANGLES = 4096 /* of one key */
};

/* Q (1 - exp(-b p)) */
typedef struct {
    double q, b;
} OvoidVoceTerm;

/* dX = (C n - gamma X) dp */
typedef struct {
    double c, gamma;
} OvoidBackstress;

/* A key surface: the angle of the outward normal at each polar angle. The arrays are borrowed. */
typedef struct {
    double alpha;
    int count;
    const double *theta; /* NULL for even steps from 0 to 180; read it with ovoid_key_theta */
    const double *normal;
} OvoidKey;

/* Abaqus/Explicit passes plane stress and plane strain alike, so the card has to tell them apart.
 */
typedef enum {
    OVOID_PLANE_UNSTATED = 0,
    OVOID_PLANE_STRAIN = 1, /* or axisymmetric */
    OVOID_PLANE_STRESS = 2
} OvoidPlane;

/* Start from all zeros: a field that a later version adds is off at zero. */
typedef struct {
    double young, poisson;
    double yield_stress;
    double linear_modulus; /* H */
    int voce_count;
    OvoidVoceTerm voce[OVOID_MAX_VOCE_TERMS];
    int backstress_count;
    OvoidBackstress backstress[OVOID_MAX_BACKSTRESSES];
    int key_count;              /* 0 for no distortion; the disc at alpha = 0 is implied */
    OvoidBackstress distortion; /* read only if there are keys */
    OvoidKey key[OVOID_MAX_KEYS];
    int order;                 /* of the integrator, 1 or 2; 0 means 2 */
    OvoidPlane explicit_plane; /* read only by the VUMAT */
} OvoidConstants;

/* Checks every range, and the paper's conditions I to VI on the keys. The other functions that
 * take constants expect them to have passed. */
OVOID_API OvoidStatus ovoid_constants_check(const OvoidConstants *constants, OvoidFault *fault);

/* The size k(p) of the surface; `slope` receives dk/dp unless it is NULL. */
OVOID_API double ovoid_constants_size(const OvoidConstants *constants, double p, double *slope);

OVOID_API double ovoid_key_theta(const OvoidKey *key, int index);

/* ---- Shape ---- */

typedef struct {
    double radius;           /* K, 1 at theta = 0 */
    double normal;           /* Y, degrees */
    double normal_theta;     /* dY/dtheta */
    double normal_alpha;     /* dY/dalpha, degrees */
    double log_radius_alpha; /* d ln K/dalpha */
} OvoidShape;

/* The closed form, at any theta (K is even in it, Y odd) and alpha in [0, 1]. */
OVOID_API OvoidShape ovoid_constants_shape(const OvoidConstants *constants, double theta,
                                           double alpha);

/* ---- PROPS ---- */

enum {
    OVOID_PROPS_MARKER = 731,
    OVOID_PROPS_VERSION = 1
};

/* After the marker, the version and the total count come blocks: a tag, a length, the values. */
typedef enum {
    OVOID_TAG_PADDING = 0,    /* stands alone, as the last constant */
    OVOID_TAG_ELASTIC = 1,    /* E, nu */
    OVOID_TAG_YIELD = 2,      /* yield stress */
    OVOID_TAG_VOCE = 3,       /* Q, b, Q, b, ... */
    OVOID_TAG_LINEAR = 4,     /* H */
    OVOID_TAG_KINEMATIC = 5,  /* C, gamma, C, gamma, ... */
    OVOID_TAG_DISTORTION = 6, /* C, gamma */
    OVOID_TAG_KEY = 7,        /* alpha, every theta, every normal; one block a key */
    OVOID_TAG_EVEN_KEY = 8,   /* alpha, every normal at even steps of theta; one block a key */
    OVOID_TAG_ORDER = 9,      /* 1 or 2 */
    OVOID_TAG_PLANE = 10      /* an OvoidPlane */
} OvoidTag;

/* Returns NPROPS, and writes PROPS if `capacity` holds it: call with 0 to learn the size. */
OVOID_API int ovoid_props_encode(const OvoidConstants *constants, double *props, int capacity);

/* Decodes and checks. The keys of the result point into `props`. */
OVOID_API OvoidStatus ovoid_props_decode(const double *props, int count, OvoidConstants *constants,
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
    OVOID_MAX_STATE =
        OVOID_STATE_BACKSTRESS + 6 * (OVOID_MAX_BACKSTRESSES + 1) /* suits any material */
};

/* The smallest NSTATV. */
OVOID_API int ovoid_state_count(const OvoidConstants *constants);

/* Turns the tensors of a state: T becomes R T R', with R in column-major order. */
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

/* ---- One increment ---- */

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
    double plastic_work;   /* out: per volume, in this increment */
} OvoidIncrement;

/* Integrates one increment. A failure leaves stress and state as they were, and a recoverable one
 * gives the elastic tangent. */
OVOID_API OvoidStatus ovoid_update(const double *props, int props_count, OvoidIncrement *increment,
                                   OvoidFault *fault);

#ifdef __cplusplus
}
#endif

#endif
