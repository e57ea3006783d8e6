/* The cache's memory: a hash table of models in an arena of fixed size. cache.c does the locking.
 *
 * A long yield table would take longer to compare than to use. Its model reads it where the host
 * keeps it, and serves only PROPS at that address. lookup.h checks the rows that it uses. */
#ifndef OVOID_KERNEL_STORE_H
#define OVOID_KERNEL_STORE_H

#include "kernel/laws/model.h"

typedef struct Entry Entry;

struct OVOID_ALIGNED Entry {
    const double *props;   /* our copy */
    const double *address; /* the host's, if a table is read there; else NULL */
    int count;
    int gap_start, gap_end; /* the PROPS that are not compared. Both are `count` for none */
    Shared next[2];         /* in its chain of cards, and in that of shapes */
    Entry *shape;           /* the entry that holds its shape's cells: perhaps itself */
    Shared is_suspect; /* a row of that table was found bad, so each use checks the card again */
    size_t bytes;
    Model model;
};

OVOID_INLINE int same_values(const double *a, const double *b, int count)
{
    return !memcmp(a, b, (size_t)count * sizeof *a);
}

OVOID_INLINE int entry_holds(const Entry *entry, const double *props, int count)
{
    int end = entry->gap_end;
    return entry->count == count && same_values(entry->props, props, entry->gap_start) &&
           (!entry->address ||
            (entry->address == props && same_values(entry->props + end, props + end, count - end)));
}

/* NULL if the card is not there. Any number of threads may look, also while one adds. */
OVOID_API Entry *ovoid_store_find(const double *props, int count);

/* Makes a model of constants that point into `props`. Returns NULL if there is no room. */
OVOID_API Entry *ovoid_store_add(const OvoidConstants *given, const double *props, int count);

/* Drops entries, while no other thread looks at any. */
OVOID_API void ovoid_store_make_room(const OvoidConstants *given, int count);

#endif
