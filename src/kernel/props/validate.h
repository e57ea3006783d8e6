/* The parts of ovoid_constants_check. Each expects those before it to have passed. */
#ifndef OVOID_KERNEL_VALIDATE_H
#define OVOID_KERNEL_VALIDATE_H

#include "kernel/fault.h"
#include "kernel/math/scalar.h"

OVOID_INLINE int in_range(double value, double low, double high)
{
    return all_moderate(&value, 1) && value >= low && value <= high;
}

OVOID_API OvoidStatus ovoid_check_keys(const OvoidConstants *constants, OvoidFault *fault);
OVOID_API OvoidStatus ovoid_check_tables(const OvoidConstants *constants, OvoidFault *fault);
OVOID_API OvoidStatus ovoid_check_size(const OvoidConstants *constants, OvoidFault *fault);

#endif
