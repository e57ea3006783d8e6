/* A truss with linear hardening, through the installed library. */
#include <math.h>
#include <ovoid.h>
#include <stdio.h>

int main(void)
{
    OvoidConstants constants = {
        .young = 200000, .poisson = 0.3, .yield_stress = 200, .linear_modulus = 50000};
    double props[32], state[32] = {0}, stress = 0, strain = 0.006;
    int count = ovoid_props_encode(&constants, props, 32);
    OvoidIncrement increment = {
        .direct_count = 1, .strain = &strain, .stress = &stress, .state = state, .state_count = 32};
    OvoidFault fault;
    if (ovoid_update(props, count, &increment, &fault) != OVOID_OK) {
        fprintf(stderr, "%s\n", fault.message);
        return 1;
    }
    printf("stress %g\n", stress);
    return fabs(stress - 400) > 1e-9;
}
