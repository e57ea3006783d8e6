/* A material's constants: their meaning, their checks, and PROPS. ovoid.h includes this. */
#ifndef OVOID_CONSTANTS_H
#define OVOID_CONSTANTS_H

#include <stddef.h>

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
    OVOID_FIELD_ORDER,
    OVOID_FIELD_PLANE,
    OVOID_FIELD_YIELD_TABLE,
    OVOID_FIELD_POWER,
    OVOID_FIELD_TENSILE_CURVE,
    OVOID_FIELD_MELTING,
    OVOID_FIELD_DROP,
    OVOID_FIELD_RATE,
    OVOID_FIELD_RATE_TABLE,
    OVOID_FIELD_ANISOTROPY,
    OVOID_FIELD_ANNEAL,
    OVOID_FIELD_HEAT_FRACTION,
    OVOID_FIELD_ADIABATIC
} OvoidField;

/* Filled when a function fails. Wherever one is asked for, NULL will do. */
typedef struct {
    OvoidField field;
    int index;         /* which term, backstress, key or row, from 0 */
    char message[320]; /* the cause and the cure */
} OvoidFault;

OVOID_API const char *ovoid_status_text(OvoidStatus status);
OVOID_API int ovoid_status_is_recoverable(OvoidStatus status);

/* ---- Constants ---- */

enum {
    OVOID_MAX_VOCE_TERMS = 32,
    OVOID_MAX_BACKSTRESSES = 32, /* besides the one that distorts */
    OVOID_MAX_KEYS = 128,
    OVOID_MAX_ANGLES = 4096, /* of one key */
    OVOID_MAX_POWER_TERMS = 8,
    OVOID_MAX_ROWS = 100000,      /* of a table */
    OVOID_MAX_CURVES = 96,        /* constants that depend on temperature */
    OVOID_MAX_TEMPERATURES = 1024 /* of one such constant */
};

/* Every constant that is one real number. ovoid_constant_info describes each. */
typedef enum {
    OVOID_YOUNG,
    OVOID_POISSON,
    OVOID_YIELD_STRESS,
    OVOID_VOCE_Q,
    OVOID_VOCE_B,
    OVOID_LINEAR_MODULUS,
    OVOID_BACKSTRESS_C,
    OVOID_BACKSTRESS_GAMMA,
    OVOID_DISTORTION_C,
    OVOID_DISTORTION_GAMMA,
    OVOID_POWER_K,
    OVOID_POWER_N,
    OVOID_POWER_OFFSET,
    OVOID_MELTING_FROM,
    OVOID_MELTING_AT,
    OVOID_MELTING_M,
    OVOID_DROP,
    OVOID_DROP_B,
    OVOID_RATE_POWER_D,
    OVOID_RATE_POWER_N,
    OVOID_RATE_JOHNSON_COOK_C,
    OVOID_RATE_JOHNSON_COOK_REFERENCE,
    OVOID_RATE_NORTON_K,
    OVOID_RATE_NORTON_N,
    OVOID_RATIO_11,
    OVOID_RATIO_22,
    OVOID_RATIO_33,
    OVOID_RATIO_12,
    OVOID_RATIO_13,
    OVOID_RATIO_23,
    OVOID_ANNEAL_TEMPERATURE,
    OVOID_HEAT_FRACTION,
    OVOID_DENSITY,
    OVOID_SPECIFIC_HEAT,
    OVOID_CONSTANT_COUNT
} OvoidConstant;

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

/* K ((offset + p)^n - offset^n) */
typedef struct {
    double k, n, offset;
} OvoidPowerTerm;

/* Rows of a value, its argument and perhaps a temperature, as in *PLASTIC. The rows of each
 * temperature stand together, by rising temperature, and their argument rises from 0. The value is
 * linear between rows and between temperatures. The array is borrowed. */
typedef struct {
    int count;           /* of rows; 0 for no table */
    int has_temperature; /* a row then has three numbers, else two */
    int extrapolates;    /* along the last segment; else it is constant after the last row */
    const double *rows;
} OvoidTable;

/* The size is multiplied by 1 - t^m, with t = (T - from) / (at - from) kept within 0 and 1, but by
 * no less than OVOID_MOLTEN_FRACTION. */
typedef struct {
    double from, at, m;
} OvoidMelting;

#define OVOID_MOLTEN_FRACTION 1e-3

/* What takes the place of the size k at a plastic strain rate r. */
typedef enum {
    OVOID_RATE_NONE = 0,
    OVOID_RATE_POWER,        /* k (1 + (r / D)^(1/n)) */
    OVOID_RATE_JOHNSON_COOK, /* k (1 + C ln(r / reference)) above the reference, else k */
    OVOID_RATE_RATIO,        /* k R(r) */
    OVOID_RATE_NORTON        /* k + K r^(1/n) */
} OvoidRateLaw;

typedef struct {
    OvoidRateLaw law;
    double d, c, k, n, reference; /* each law reads only its own */
    OvoidTable ratio;             /* rows of R and r, from (1, 0); R does not fall */
} OvoidRate;

/* A constant against temperature: linear between the points, and constant outside. It takes the
 * place of the constant's own field, which should hold its first value. The arrays are borrowed. */
typedef struct {
    OvoidConstant constant;
    int term; /* which Voce term, power term or backstress, from 0 */
    int count;
    const double *temperature, *value;
} OvoidCurve;

/* Start from all zeros: a field that a later version adds is off at zero. */
typedef struct { /* NOLINT(clang-analyzer-optin.performance.Padding): new fields go last */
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
    OvoidTable yield_table;    /* rows of stress and p. yield_stress should hold its first stress */
    int power_count;
    OvoidPowerTerm power[OVOID_MAX_POWER_TERMS];
    int tensile_curve;    /* the size is given with the backstresses' share of tension in it */
    OvoidMelting melting; /* off if all zero */
    double drop, drop_b;  /* E falls to E (1 - drop (1 - exp(-b p))) */
    OvoidRate rate;
    double ratios[6]; /* Hill's R11, R22, R33, R12, R13, R23; off if all zero */
    int anneals;      /* at and above anneal_temperature, p and the backstresses are zero */
    double anneal_temperature;
    double heat_fraction;
    int curve_count;
    OvoidCurve curve[OVOID_MAX_CURVES];
    double temperature;      /* for the functions that take none. ovoid_constants_at sets it */
    int distortion_in_curve; /* as tensile_curve, but for the distorting backstress alone */
    double density,
        specific_heat;     /* if given, it heats itself, and ignores the host's temperature */
    int logarithmic_ratio; /* the table of ratios is linear in ln r, from its first rate above 0 */
} OvoidConstants;

/* Checks every range, and the paper's conditions I to VI on the keys. The other functions that
 * take constants expect them to have passed. */
OVOID_API OvoidStatus ovoid_constants_check(const OvoidConstants *constants, OvoidFault *fault);

/* Whether the stress depends on the temperature. */
OVOID_API int ovoid_constants_need_temperature(const OvoidConstants *constants);

/* The constants at one temperature, with no curves. A material that needs a temperature passes
 * through here before any function below that takes constants but no temperature. */
OVOID_API void ovoid_constants_at(const OvoidConstants *constants, double temperature,
                                  OvoidConstants *result);

/* The static size k(p) of the surface; `slope` receives dk/dp, to the right of p, unless it is
 * NULL. A slope that is infinite at p = 0 comes as a very large number. */
OVOID_API double ovoid_constants_size(const OvoidConstants *constants, double p, double *slope);

/* The first p above this one at which dk/dp jumps, or HUGE_VAL. */
OVOID_API double ovoid_constants_next_kink(const OvoidConstants *constants, double p);

/* The stress of static, monotonic tension at p: the size and what the backstresses add. */
OVOID_API double ovoid_constants_tension(const OvoidConstants *constants, double p);

/* How many backstresses, counted as in STATEV, have their share of tension in the given curve. */
OVOID_API int ovoid_constants_in_curve(const OvoidConstants *constants);

/* A backstress, counted as in STATEV. If it is in the curve, its C has melted as the curve has. */
OVOID_API OvoidBackstress ovoid_constants_backstress(const OvoidConstants *constants, int index);

/* What the law of rate makes of a static size at a plastic strain rate. With backstresses in the
 * curve it acts on the curve: add their share to the size before, and take it off after. */
OVOID_API double ovoid_constants_dynamic_size(const OvoidConstants *constants, double size,
                                              double rate);

typedef struct {
    double young, poisson, shear, bulk;
} OvoidElasticity;

OVOID_API OvoidElasticity ovoid_elasticity(double young, double poisson);

/* With the modulus as it has fallen at p. */
OVOID_API OvoidElasticity ovoid_constants_elasticity(const OvoidConstants *constants, double p);

/* Hooke's law, both ways. */
OVOID_API void ovoid_elastic_stress(const OvoidElasticity *elasticity, const double strain[6],
                                    double stress[6]);
OVOID_API void ovoid_elastic_strain(const OvoidElasticity *elasticity, const double stress[6],
                                    double strain[6]);

/* In the material's axes, v = to_vector s is the five-vector in which the model is isotropic: its
 * length is Hill's stress, or von Mises's. Flow along n is the plastic strain to_vector' n dp, and
 * to_stress v is the deviator. Flow along axis i relaxes v_i by 3G stiffness[i] dp. */
typedef struct {
    double to_vector[5][6], to_stress[6][5], stiffness[5];
} OvoidAnisotropy;

OVOID_API void ovoid_constants_anisotropy(const OvoidConstants *constants,
                                          OvoidAnisotropy *anisotropy);

/* Hill's ratios from three positive r-values, with R11 = R13 = R23 = 1. */
OVOID_API void ovoid_ratios_of_r_values(double r0, double r45, double r90, double ratios[6]);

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
    OVOID_TAG_PADDING = 0,      /* stands alone, as the last constant */
    OVOID_TAG_ELASTIC = 1,      /* E, nu */
    OVOID_TAG_YIELD = 2,        /* yield stress */
    OVOID_TAG_VOCE = 3,         /* Q, b, Q, b, ... */
    OVOID_TAG_LINEAR = 4,       /* H */
    OVOID_TAG_KINEMATIC = 5,    /* C, gamma, C, gamma, ... */
    OVOID_TAG_DISTORTION = 6,   /* C, gamma */
    OVOID_TAG_KEY = 7,          /* alpha, every theta, every normal; one block a key */
    OVOID_TAG_EVEN_KEY = 8,     /* alpha, every normal at even steps of theta; one block a key */
    OVOID_TAG_ORDER = 9,        /* 1 or 2 */
    OVOID_TAG_PLANE = 10,       /* an OvoidPlane */
    OVOID_TAG_YIELD_TABLE = 11, /* numbers a row, 1 to extrapolate or 0, the rows; replaces tag 2 */
    OVOID_TAG_POWER = 12,       /* K, n, offset, K, n, offset, ... */
    OVOID_TAG_TENSILE_CURVE = 13,     /* 1 */
    OVOID_TAG_MELTING = 14,           /* from, at, m */
    OVOID_TAG_DROP = 15,              /* drop, b */
    OVOID_TAG_RATE_POWER = 16,        /* D, n */
    OVOID_TAG_RATE_JOHNSON_COOK = 17, /* C, reference */
    OVOID_TAG_RATE_RATIO = 18,        /* as tag 11 */
    OVOID_TAG_RATE_NORTON = 19,       /* K, n */
    OVOID_TAG_ANISOTROPY = 20,        /* R11, R22, R33, R12, R13, R23 */
    OVOID_TAG_ANNEAL = 21,            /* the temperature */
    OVOID_TAG_HEAT_FRACTION = 22,     /* the fraction */
    OVOID_TAG_CURVE = 23, /* a tag, a place from 1 in its block, every temperature, every value */
    OVOID_TAG_DISTORTION_IN_CURVE = 24, /* 1 */
    OVOID_TAG_ADIABATIC = 25,           /* density, specific heat */
    OVOID_TAG_LOGARITHMIC_RATIO = 26,   /* 1 */
    OVOID_TAG_COUNT
} OvoidTag;

/* Returns NPROPS, and writes PROPS if `capacity` holds it: call with 0 to learn the size. */
OVOID_API int ovoid_props_encode(const OvoidConstants *constants, double *props, int capacity);

/* Decodes and checks. The keys, tables and curves of the result point into `props`. */
OVOID_API OvoidStatus ovoid_props_decode(const double *props, int count, OvoidConstants *constants,
                                         OvoidFault *fault);

/* ---- Each constant, described once ---- */

typedef enum {
    OVOID_UNIT_NONE,
    OVOID_UNIT_STRESS,
    OVOID_UNIT_STRAIN,
    OVOID_UNIT_PER_STRAIN,
    OVOID_UNIT_PER_TIME,
    OVOID_UNIT_VISCOUS, /* stress times time^(1/n) */
    OVOID_UNIT_TEMPERATURE,
    OVOID_UNIT_DENSITY, /* which changes with the unit of stress */
    OVOID_UNIT_SPECIFIC_HEAT
} OvoidUnit;

typedef struct {
    const char *name; /* in a material file, such as "gamma" */
    OvoidTag tag;     /* its block of PROPS */
    OvoidField field;
    OvoidUnit unit;
    double low, high; /* both allowed */
    int may_vary;     /* with temperature */
    size_t offset;    /* of its first term in OvoidConstants */
} OvoidConstantInfo;

/* A block of constants holds terms, each of the `width` constants from `first` on. */
typedef struct {
    const char *name;    /* in a message or a comment, such as "backstress" */
    const char *section; /* in a material file, such as "kinematic" */
    const char *law;     /* in the section "rate", else NULL */
    OvoidConstant first;
    int width; /* 0 for a key, a table, a curve or a switch */
    int most_terms;
} OvoidBlockInfo;

OVOID_API const OvoidConstantInfo *ovoid_constant_info(OvoidConstant constant);
OVOID_API const OvoidBlockInfo *ovoid_block_info(OvoidTag tag);

/* How many terms a material has in a block of constants: 0 if the block is off. */
OVOID_API int ovoid_constants_terms(const OvoidConstants *constants, OvoidTag tag);

/* Sets the count, the switch or the law of rate that the block has. Other blocks are on once one of
 * their constants is not zero, and the distortion once there are keys. */
OVOID_API void ovoid_constants_set_terms(OvoidConstants *constants, OvoidTag tag, int terms);

OVOID_API double ovoid_constants_get(const OvoidConstants *constants, OvoidConstant constant,
                                     int term);
OVOID_API void ovoid_constants_set(OvoidConstants *constants, OvoidConstant constant, int term,
                                   double value);

/* NULL if the constant does not depend on temperature. */
OVOID_API const OvoidCurve *ovoid_constants_curve(const OvoidConstants *constants,
                                                  OvoidConstant constant, int term);

#ifdef __cplusplus
}
#endif

#endif
