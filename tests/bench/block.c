#include "bench/block.h"

void block_record(Block *block, const Workload *workload)
{
    static const int column[6] = {0, 1, 2, 3, 5, 4};
    memset(block, 0, sizeof *block);
    block->vumat = routine_load("libovoid_vumat.so", "vumat_");
    block->props = workload->calls[0].props;
    block->nprops = workload->point.nprops;
    for (int k = 0; k < CYCLE_ROWS; k++) {
        const Call *call = &workload->calls[k];
        block->density[k] = 1;
        for (int i = 0; i < 6; i++) {
            block->strain[column[i]][k] = i < 3 ? call->strain[i] : call->strain[i] / 2;
            block->stress[0][column[i]][k] = call->stress[i];
            block->gradient[i][k] = i < 3;
        }
        for (int i = 0; i < CYCLE_STATE; i++)
            block->state[0][i][k] = call->state[i];
    }
}

void block_run(void *argument)
{
    static const int count = CYCLE_ROWS, three = 3, nstatev = CYCLE_STATE, none = 0;
    static const double time = 1;
    Block *b = argument;
    const double *unit = b->gradient[0], *unused = b->density; /* F = U = 1 */
    b->vumat(&count, &three, &three, &nstatev, &none, &b->nprops, &none, &time, &time, &time,
             "STEEL", unused, unused, b->props, b->density, b->strain[0], unused, unused, unit,
             unit, unused, b->stress[0][0], b->state[0][0], b->energy[0], b->energy[1], unused,
             unit, unit, unused, b->stress[1][0], b->state[1][0], b->energy[2], b->energy[3], 80);
}
