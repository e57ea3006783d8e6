#include "kernel/lock.h"

#ifdef _WIN32

/* <windows.h> would flood the one-file source with macros. */
#ifdef __cplusplus
extern "C" {
#endif
__declspec(dllimport) void __stdcall Sleep(unsigned long milliseconds);
#ifdef __cplusplus
}
#endif

OVOID_API void ovoid_lock_sleep(void)
{
    Sleep(1);
}

#else

#include <sys/select.h>

/* Unlike nanosleep, select is declared under a strict -std=c99 too. */
OVOID_API void ovoid_lock_sleep(void)
{
    struct timeval pause = {0, 20};
    select(0, NULL, NULL, NULL, &pause);
}

#endif

OVOID_API void ovoid_lock_take(Shared *lock)
{
    while (!lock_try(lock))
        ovoid_lock_sleep();
}
