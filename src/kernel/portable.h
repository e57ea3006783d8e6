/* What differs between compilers. The kernel is C99 that also builds as C++ and with MSVC. */
#ifndef OVOID_KERNEL_PORTABLE_H
#define OVOID_KERNEL_PORTABLE_H

#if defined(__GNUC__)
#define OVOID_INLINE static inline __attribute__((always_inline))
#define OVOID_UNROLL _Pragma("GCC unroll 9")
#define OVOID_RARELY(condition) __builtin_expect(!!(condition), 0)
#define OVOID_ALIGNED __attribute__((aligned(64)))
#define OVOID_PRINTF(format_at, first) __attribute__((format(printf, format_at, first)))
#elif defined(_MSC_VER)
#define OVOID_INLINE static __forceinline
#define OVOID_UNROLL
#define OVOID_RARELY(condition) (condition)
#define OVOID_ALIGNED __declspec(align(64))
#define OVOID_PRINTF(format_at, first)
#else
#error "Ovoid needs the atomic operations of GCC, Clang, Intel's compilers or MSVC."
#endif

/* A lock is a long that is 0 while free. `peek` and `poke` share a value without ordering. */
#if defined(__GNUC__)
#define OVOID_TRY_LOCK(lock) (__atomic_exchange_n(lock, 1, __ATOMIC_ACQUIRE) == 0)
#define OVOID_UNLOCK(lock) __atomic_store_n(lock, 0, __ATOMIC_RELEASE)
#define OVOID_PEEK(value) __atomic_load_n(value, __ATOMIC_RELAXED)
#define OVOID_POKE(value, to) __atomic_store_n(value, to, __ATOMIC_RELAXED)
#else
#include <intrin.h>
#define OVOID_TRY_LOCK(lock) (_InterlockedExchange(lock, 1) == 0)
#define OVOID_UNLOCK(lock) _InterlockedExchange(lock, 0)
#define OVOID_PEEK(value) (*(volatile long *)(value))
#define OVOID_POKE(value, to) (*(volatile long *)(value) = (to))
#endif

#endif
