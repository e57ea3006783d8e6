/* Filling in an OvoidFault, which may be NULL. */
#ifndef OVOID_KERNEL_FAULT_H
#define OVOID_KERNEL_FAULT_H

#include "kernel/portable.h"
#include "ovoid.h"

OVOID_API void ovoid_fault_write(OvoidFault *fault, OvoidField field, int index, const char *format,
                                 ...) OVOID_PRINTF(4, 5);

/* `return OVOID_FAULT(status, fault, "...")`, and the same for one of the constants. */
#define OVOID_FAULT(status, fault, ...)                                                            \
    (ovoid_fault_write(fault, OVOID_FIELD_NONE, 0, __VA_ARGS__), status)
#define OVOID_BAD_FIELD(...) (ovoid_fault_write(__VA_ARGS__), OVOID_BAD_CONSTANTS)

#define OVOID_NO_RETURN(fault)                                                                     \
    OVOID_FAULT(OVOID_NOT_CONVERGED, fault,                                                        \
                "the stress could not be returned to the yield surface. Try a smaller "            \
                "increment, and see whether `ovoid check` calls this element unique.")

#define OVOID_TRY(call)                                                                            \
    do {                                                                                           \
        OvoidStatus tried = (call);                                                                \
        if (tried != OVOID_OK)                                                                     \
            return tried;                                                                          \
    } while (0)

#endif
