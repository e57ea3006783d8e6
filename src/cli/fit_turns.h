/* Which of the three turns of `ovoid check` a fit's tests leave open, and what would close them. */
#ifndef OVOID_CLI_FIT_TURNS_H
#define OVOID_CLI_FIT_TURNS_H

#include "fit/calibrate.h"

/* To standard error. */
void print_open_turns(const Calibration *calibration, const Curve *curve, int count);

#endif
