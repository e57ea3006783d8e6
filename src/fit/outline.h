/* A key surface under construction: Y on a grid, with ln K kept at every node, so that a search
 * can ask for many radii cheaply. Angles are in radians here, and in degrees in an OvoidKey. */
#ifndef OVOID_FIT_OUTLINE_H
#define OVOID_FIT_OUTLINE_H

#include "ovoid.h"

enum {
    OUTLINE_MAX_SEGMENTS = 180, /* one a degree */
    OUTLINE_MAX_NODES = OUTLINE_MAX_SEGMENTS + 1,
    OUTLINE_PLAIN_WAVES = 2 /* the waves of outline_bend that make an egg; the rest are detail */
};

typedef struct {
    int segments;
    double theta[OUTLINE_MAX_NODES];
    double normal[OUTLINE_MAX_NODES];
    double log_radius[OUTLINE_MAX_NODES]; /* infinite from where |Y - theta| reaches 90 degrees */
} Outline;

/* The unit disc, on an even grid. */
void outline_disc(Outline *outline, int segments);

/* Sets Y from how far it turns in each segment. Only the ratios of the turns count, and as none
 * is negative the outline is convex. */
void outline_set_turns(Outline *outline, const double *turn);

/* ln K at 180 degrees: 0 if the origin is midway along the axis. */
double outline_back(const Outline *outline);

double outline_normal(const Outline *outline, double theta);
double outline_radius(const Outline *outline, double theta);

/* Calls shape(outline, tilt, context) for various tilts until outline_back is `back`. A greater
 * tilt must move turning towards the nose, which shortens the back. */
typedef void OutlineTilt(Outline *outline, double tilt, const void *context);
void outline_balance(Outline *outline, OutlineTilt *shape, const void *context, double back);

/* `base` with the turn at theta multiplied by exp(wave[0] cos 2 theta + wave[1] cos 3 theta + ...),
 * and by the wave in cos theta that makes outline_back equal to `back`. */
void outline_bend(Outline *outline, const Outline *base, const double *wave, int count,
                  double back);

/* How large wave[index] is expected to be, before any measurement is seen. */
double outline_wave_spread(int index);

/* A key's own grid, or an even one if that has too many nodes. */
void outline_from_key(Outline *outline, const OvoidKey *key);

/* Y at the nodes, to a millionth of a degree. */
void outline_normal_degrees(const Outline *outline, double *normal);

#endif
