/* A VUMAT's cost on a history like an Explicit job's: a drift that turns, with ringing on top. */
#ifndef OVOID_BENCH_WALK_H
#define OVOID_BENCH_WALK_H

#include "bench/block.h"
#include "bench/workload.h"

/* Prints each material's dearest and cheapest case, in multiples of one of `unit_calls`. The cases
 * are solids, solids that ring, shells and shells that ring, each at three sizes of step. */
void walk_report(VumatFunction *vumat, Workload *unit_calls, long rounds, int shows_cases);

#endif
