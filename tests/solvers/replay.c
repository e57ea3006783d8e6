/* The least host, in C that mingw builds too. It reads NPROPS, the increments a row, PROPS, and
 * then rows of six total strains. It prints six stresses a row, by the UMAT or by the VUMAT. */
#include <stdio.h>

#include "../support/umat_call.h"
#include "../support/vumat_call.h"

#ifdef REPLAY_VUMAT
static void step(HostPoint *point, const double strain[6])
{
    static HostBlock block;
    if (!block.props)
        block = host_block(point->props, point->nprops, 3);
    host_block_strain(&block, 1, strain);
    const BlockValues *values = host_block_step(vumat_, &block);
    for (int i = 0; i < 6; i++)
        point->stress[i] = values->stress[host_block_component(i)][1];
}
#else
static void step(HostPoint *point, const double strain[6])
{
    host_step(point, strain);
}
#endif

static int read_values(double *values, int count)
{
    for (int i = 0; i < count; i++)
        if (scanf("%lf", &values[i]) != 1)
            return 0;
    return 1;
}

int main(void)
{
    double counts[2], props[99], row[6], strain[6] = {0};
    if (!read_values(counts, 2) || counts[0] > 99 || !read_values(props, (int)counts[0]))
        return 2;
    HostPoint point = host_point(props, (int)counts[0], 3, 3);
    while (read_values(row, 6)) {
        double increment[6];
        for (int i = 0; i < 6; i++) {
            increment[i] = (row[i] - strain[i]) / counts[1];
            strain[i] = row[i];
        }
        for (int i = 0; i < (int)counts[1]; i++)
            step(&point, increment);
        for (int i = 0; i < 6; i++)
            printf("%.17g%c", point.stress[i], i < 5 ? ' ' : '\n');
    }
    return 0;
}
