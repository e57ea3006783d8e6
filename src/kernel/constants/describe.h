/* What the kernel adds to the public descriptions of the constants. */
#ifndef OVOID_KERNEL_DESCRIBE_H
#define OVOID_KERNEL_DESCRIBE_H

#include "kernel/portable.h"
#include "ovoid.h"

/* Beyond these, products of constants underflow or overflow. */
#define SMALLEST_CONSTANT 1e-20
#define LARGEST_CONSTANT 1e20

OVOID_INLINE OvoidConstant block_constant(const OvoidBlockInfo *block, int place)
{
    return (OvoidConstant)((int)block->first + place);
}

/* With the one that distorts. */
OVOID_INLINE int backstresses_of(const OvoidConstants *constants)
{
    return constants->backstress_count + (constants->key_count > 0);
}

OVOID_INLINE int table_width(const OvoidTable *table)
{
    return table->has_temperature ? 3 : 2;
}

#endif
