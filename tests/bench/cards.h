/* The materials that the benchmark times: those of tests/cases, and variations on them. */
#ifndef OVOID_BENCH_CARDS_H
#define OVOID_BENCH_CARDS_H

#include "ovoid.h"

typedef struct {
    const double *props;
    int count, state_count;
    double yield_stress, young;
} Card;

/* Makes the constants into material `number` of a family. What they borrow is good until the next
 * call. */
typedef void Variation(OvoidConstants *constants, int number);

Variation with_order_1, with_plane_stress, with_own_yield_stress, with_own_shape, with_181_angles,
    with_4_keys_of_181_angles, with_40_rows, with_2551_rows;

/* From tests/cases/NAME.yaml. `vary` may be NULL. The card lasts as long as the program. */
Card card_make(const char *name, Variation *vary, int number);

/* In seconds. */
double bench_now(void);

/* Prints the message and exits. */
_Noreturn void bench_stop(const char *message);

#endif
