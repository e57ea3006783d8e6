/* One row of a path. Components are 11 22 33 12 13 23, with engineering shear strains. */
#ifndef OVOID_DRIVER_WAYPOINT_H
#define OVOID_DRIVER_WAYPOINT_H

#include <math.h>
#include <stdbool.h>

enum {
    COMPONENT_COUNT = 6,
    DIRECT_COUNT = 3 /* the shear components follow these */
};

typedef enum {
    CONTROL_FREE = 0, /* goes to zero stress */
    CONTROL_STRAIN,
    CONTROL_STRESS
} Control;

/* All zeros is a row that unloads. A filled cell that does not control is a measurement. */
typedef struct {
    Control control[COMPONENT_COUNT];
    bool has_strain[COMPONENT_COUNT], has_stress[COMPONENT_COUNT]; /* which cells are filled */
    bool has_time, has_temperature;
    double strain[COMPONENT_COUNT], stress[COMPONENT_COUNT];
    double angle; /* of the row's axes: degrees, counter-clockwise about axis 3 */
    long row;     /* from 1 */
    long line;    /* in the source file, or 0 */
    /* Both are reached linearly, and ignored by a material that does not depend on them. */
    double time, temperature;
} Waypoint;

/* For the rows that have no time or no temperature. All zeros gives neither. */
typedef struct {
    bool has_rate, has_temperature;
    double rate; /* of equivalent strain; 0 is static */
    double temperature;
    bool is_isothermal; /* a material that heats itself takes the given temperatures instead */
} Conditions;

static inline bool waypoint_measures_strain(const Waypoint *waypoint, int component)
{
    return waypoint->has_strain[component] && waypoint->control[component] != CONTROL_STRAIN;
}

static inline bool waypoint_measures_stress(const Waypoint *waypoint, int component)
{
    return waypoint->has_stress[component] && waypoint->control[component] != CONTROL_STRESS;
}

/* The most degrees by which a metal warms itself on its way to this strain. */
static inline double waypoint_self_heating(const Waypoint *waypoint)
{
    const double per_strain = 500; /* a strong steel or titanium, if no heat escapes */
    double strain = 0;
    for (int i = 0; i < COMPONENT_COUNT; i++)
        strain = fmax(strain, fabs(waypoint->strain[i]));
    return per_strain * strain;
}

static inline const char *strain_name(int component)
{
    static const char *const names[] = {"e11", "e22", "e33", "g12", "g13", "g23"};
    return names[component];
}

static inline const char *stress_name(int component)
{
    static const char *const names[] = {"s11", "s22", "s33", "s12", "s13", "s23"};
    return names[component];
}

#endif
