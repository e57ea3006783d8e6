/* The only memory outside STATEV: prepared models, found by the values of their PROPS.
 *
 * All threads share one store, and materials with equal keys share the cells of their shape. A
 * model depends on its PROPS alone, so results never depend on what the cache holds. */
#ifndef OVOID_KERNEL_CACHE_H
#define OVOID_KERNEL_CACHE_H

#include "kernel/cache/store.h"

/* A model that is in use, and so stays in the cache. */
typedef struct {
    const Model *model;
    Entry *entry;
    Shared *lock;
} Lease;

/* On success the lease has to be ended. A thread holds only one at a time. */
OVOID_API OvoidStatus ovoid_cache_lease(const double *props, int count, Lease *lease,
                                        OvoidFault *fault);

/* The fault of a long table that has been spoilt since the card was added, if it has. */
OVOID_API OvoidStatus ovoid_cache_check_again(Entry *entry, OvoidFault *fault);

/* Returns the status of the work that was done with the model, or the cause behind a failure. */
OVOID_INLINE OvoidStatus lease_end(const Lease *lease, OvoidStatus status, OvoidFault *fault)
{
    OvoidStatus cause = OVOID_OK;
    if (OVOID_RARELY(status == OVOID_NOT_CONVERGED && lease->entry->address))
        cause = ovoid_cache_check_again(lease->entry, fault);
    lock_release(lease->lock);
    return cause == OVOID_OK ? status : cause;
}

#endif
