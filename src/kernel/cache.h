/* The only memory outside STATEV: prepared models, found by the values of their PROPS.
 *
 * It is a fixed number of shelves. A call has one to itself while it runs, so nothing on a shelf
 * needs a lock of its own. A model depends on its PROPS alone, so results never depend on what the
 * cache holds. */
#ifndef OVOID_KERNEL_CACHE_H
#define OVOID_KERNEL_CACHE_H

#include "model.h"

typedef struct Shelf Shelf;

OVOID_API Shelf *ovoid_shelf_take(void);
OVOID_API void ovoid_shelf_return(Shelf *shelf);

/* The model is good until the shelf is returned. */
OVOID_API OvoidStatus ovoid_shelf_find(Shelf *shelf, const double *props, int count,
                                       const Model **model, OvoidFault *fault);

#endif
