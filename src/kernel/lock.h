/* Values that threads share, and a lock whose waiters sleep. It needs no threading library, which
 * Abaqus's link step lacks. */
#ifndef OVOID_KERNEL_LOCK_H
#define OVOID_KERNEL_LOCK_H

#include "kernel/portable.h"
#include "ovoid.h"

#include <stdint.h>
#ifndef __GNUC__
#include <intrin.h>
#endif

typedef long Shared;

/* A thread that reads a value also sees all that its writer did before. */
OVOID_INLINE long shared_read(const Shared *shared)
{
#ifdef __GNUC__
    return __atomic_load_n(shared, __ATOMIC_ACQUIRE);
#else
    return *(const volatile Shared *)shared;
#endif
}

OVOID_INLINE void shared_write(Shared *shared, long value)
{
#ifdef __GNUC__
    __atomic_store_n(shared, value, __ATOMIC_RELEASE);
#else
    *(volatile Shared *)shared = value;
#endif
}

/* A thread is known by where its stack lies. Unlike thread-local storage, that needs no run-time
 * library, heap or stack space. It is used only where a mix-up costs nothing but time. */
OVOID_INLINE uint32_t thread_mark(void)
{
    char on_stack;
    return (uint32_t)((uintptr_t)&on_stack >> 18) * 2654435761U;
}

/* A lock is 0 while it is free. */
OVOID_INLINE int lock_try(Shared *lock)
{
#ifdef __GNUC__
    return __atomic_exchange_n(lock, 1, __ATOMIC_ACQUIRE) == 0;
#else
    return _InterlockedExchange(lock, 1) == 0;
#endif
}

OVOID_INLINE void lock_release(Shared *lock)
{
    shared_write(lock, 0);
}

OVOID_API void ovoid_lock_take(Shared *lock);

/* Gives the processor away for a moment. */
OVOID_API void ovoid_lock_sleep(void);

#endif
