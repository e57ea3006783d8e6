/* Where searches begin. Everything is taken from the magnitudes in the tests. */
#ifndef OVOID_FIT_GUESS_H
#define OVOID_FIT_GUESS_H

#include "fit/unknowns.h"
#include "support/random.h"

/* Sets every free constant, and what is expected of it, to its given value or else to a middling
 * one. Holds Poisson's ratio if the tests cannot see it. */
void guess_first(Unknowns *unknowns, const Survey *survey);

/* Scatters the free hardening constants over their plausible ranges. */
void guess_hardening(Unknowns *unknowns, const Survey *survey, Random *random);

/* Makes each key more of an egg, by a random amount. */
void guess_shape(Unknowns *unknowns, Random *random);

#endif
