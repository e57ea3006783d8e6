/* The model's rate equations, integrated by Runge-Kutta. It calls nothing of the kernel or of the
 * driver: the radius comes from quadrature, and the plastic modulus from differences of f. */
#ifndef OVOID_TESTS_RATE_FORM_H
#define OVOID_TESTS_RATE_FORM_H

#include "driver/waypoint.h"
#include "ovoid.h"

enum {
    RATE_BACKSTRESSES = 4 /* the first one distorts */
};

/* All zeros is virgin. Backstresses are five-vectors whose length is their von Mises value. */
typedef struct {
    double strain[6], stress[6], p;
    double backstress[RATE_BACKSTRESSES][5];
} RateState;

void rate_form_advance(const OvoidConstants *constants, RateState *state, const Waypoint *waypoint,
                       int steps);

double rate_form_alpha(const OvoidConstants *constants, const RateState *state);

#endif
