/* A workload's calls as one block of the VUMAT. */
#ifndef OVOID_BENCH_BLOCK_H
#define OVOID_BENCH_BLOCK_H

#include "bench/workload.h"
#include "ovoid_vumat.h"

typedef struct {
    __typeof__(vumat_) *vumat;
    const double *props;
    int nprops;
    double strain[6][CYCLE_ROWS], gradient[9][CYCLE_ROWS], density[CYCLE_ROWS];
    double stress[2][6][CYCLE_ROWS], state[2][CYCLE_STATE][CYCLE_ROWS], energy[4][CYCLE_ROWS];
} Block;

/* The workload is of a solid, with one material. */
void block_record(Block *block, const Workload *workload);

void block_run(void *block);

#endif
