/* An increment with all that the host says of it. */
#ifndef OVOID_KERNEL_LOAD_H
#define OVOID_KERNEL_LOAD_H

#include "kernel/return/layout.h"

/* The two others force a path, so that tests reach it. */
typedef enum {
    SOLVER_FASTEST,
    SOLVER_GENERAL,
    SOLVER_SURE
} Solver;

typedef struct {
    double strain[6]; /* a step fills in the free components */
    double duration;
    double old_temperature, temperature;
    const double *axes; /* of anisotropy, as in STATEV; or NULL */
    Solver solver;
} Load;

/* The derivatives are by the strain and by the temperature at the end, with the free stresses held
 * at zero. They have all six components. */
typedef struct {
    double *tangent;    /* or NULL for no derivatives */
    double dissipated;  /* the work of the stress, less the backstresses outside a tensile curve */
    double shear, bulk; /* the moduli at the end */
    double old_shear, old_bulk;
    double ddissipated_dstrain[6], ddissipated_dt, dstress_dt[6];
} Results;

/* One step by the general return map. It leaves the point alone if it fails. */
OVOID_API int ovoid_general_step(const Model *model, const Layout *layout, Load *load, Point *point,
                                 Results *response);

/* The same with no derivatives, by another way to the free strains. It spoils them if it fails. */
OVOID_API int ovoid_step_as_solid(const Model *model, const Layout *layout, Load *load,
                                  Point *point, Results *results);

/* The same in as many parts as it takes, each by the quickest map that serves the material. A
 * failure spoils the point. */
OVOID_API int ovoid_split_step(const Model *model, const Layout *layout, Load *load, Point *point,
                               Results *response);

/* What the fast return map falls back on: the general one, unless `splits`, and then parts. */
OVOID_API int ovoid_fall_back(const Model *model, const Layout *layout, int splits,
                              double strain[6], Point *point, double *tangent);

/* What such an increment leaves besides its point. */
typedef struct {
    double temperature[2]; /* for STATEV, from the model's temperature_at on */
    double released;       /* the elastic energy that a change of the moduli has set free */
    double dissipated;
} Remainder;

/* The increment of a material that needs the general map. `six` has all six components, and `state`
 * is its state in the axes of the stress. It sets the tangent, the elastic energy and, in the
 * layout's components, the thermal outputs. */
OVOID_API OvoidStatus ovoid_general_increment(const Model *model, const Layout *layout,
                                              OvoidIncrement *six, const double *state,
                                              double strain[6], Point *point, Remainder *remainder,
                                              OvoidFault *fault);

#endif
