#include "kernel/fault.h"

#include <stdarg.h>
#include <stdio.h>

OVOID_API const char *ovoid_status_text(OvoidStatus status)
{
    switch (status) {
    case OVOID_OK:
        return "success";
    case OVOID_NOT_FINITE:
        return "a strain, stress or state variable is not finite";
    case OVOID_NOT_CONVERGED:
        return "the return to the yield surface did not converge";
    case OVOID_BAD_CONSTANTS:
        return "a constant is out of range";
    case OVOID_BAD_PROPS:
        return "PROPS is not a card that Ovoid can read";
    case OVOID_BAD_STATE:
        return "STATEV does not suit the material";
    case OVOID_BAD_LAYOUT:
        return "the element is not one that Ovoid serves";
    }
    return "unknown status";
}

OVOID_API int ovoid_status_is_recoverable(OvoidStatus status)
{
    return status == OVOID_NOT_FINITE || status == OVOID_NOT_CONVERGED;
}

static int is_decimal_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

/* The caller's locale may write 0.3 as 0,3. Our own commas are followed by a space. */
static void restore_decimal_points(char *message)
{
    for (char *at = message; at[0] && at[1]; at++)
        if (is_decimal_digit(at[0]) && at[1] == ',' && is_decimal_digit(at[2]))
            at[1] = '.';
}

OVOID_API void ovoid_fault_write(OvoidFault *fault, OvoidField field, int index, const char *format,
                                 ...)
{
    if (!fault)
        return;
    fault->field = field;
    fault->index = index;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault->message, sizeof fault->message, format, arguments);
    va_end(arguments);
    restore_decimal_points(fault->message);
}
