/* Who may touch the store when. A call locks a slot of its own while it runs, and so shares no
 * written memory with other threads. One thread at a time adds a material, which disturbs no
 * reader. Only to make room does it lock every slot. */
#include "kernel/cache/cache.h"

#include "kernel/constants/lookup.h"
#include "kernel/fault.h"

#define SLOT_COUNT 256   /* more threads than that take turns */
#define OWN_SLOT_TRIES 8 /* before a thread shares another's */
#define RECENT_COUNT 13  /* a prime, which spreads aligned addresses */

typedef struct OVOID_ALIGNED {
    Shared lock;
    uint32_t audits;
    Entry *recent[RECENT_COUNT]; /* by the address of their PROPS: hints, never trusted */
} Slot;

static Slot slots[SLOT_COUNT];

/* Who last took each slot. Kept apart from the slots, as it is read often and seldom written. */
static Shared slot_users[SLOT_COUNT];

static Shared adding_lock, is_making_room;

OVOID_INLINE int try_slot(uint32_t i, long user, int takes_any)
{
    long last = shared_read(&slot_users[i]);
    if (!(last == user || last == 0 || takes_any) || !lock_try(&slots[i].lock))
        return 0;
    if (last != user)
        shared_write(&slot_users[i], user);
    return 1;
}

/* First a slot of its own near home, then any that is free, starting from home again. */
OVOID_NEVER_INLINE static Slot *search_for_slot(uint32_t home, long user)
{
    for (;; ovoid_lock_sleep())
        for (uint32_t tries = 0;
             tries < OWN_SLOT_TRIES + SLOT_COUNT && !shared_read(&is_making_room); tries++) {
            int takes_any = tries >= OWN_SLOT_TRIES;
            uint32_t i = (home + (takes_any ? tries - OWN_SLOT_TRIES : tries)) % SLOT_COUNT;
            if (try_slot(i, user, takes_any))
                return &slots[i];
        }
}

OVOID_INLINE Slot *take_slot(void)
{
    uint32_t mark = thread_mark(), home = (mark >> 16) % SLOT_COUNT;
    long user = (long)(mark >> 2) + 1;
    if (OVOID_RARELY(shared_read(&is_making_room) || !try_slot(home, user, 0)))
        return search_for_slot(home, user);
    return &slots[home];
}

static void make_room(const OvoidConstants *given, int count)
{
    shared_write(&is_making_room, 1);
    for (Slot *slot = slots; slot < slots + SLOT_COUNT; slot++)
        ovoid_lock_take(&slot->lock);
    ovoid_store_make_room(given, count);
    for (Slot *slot = slots; slot < slots + SLOT_COUNT; slot++) {
        memset(slot->recent, 0, sizeof slot->recent);
        lock_release(&slot->lock);
    }
    shared_write(&is_making_room, 0);
}

/* For the holder of the adding lock. Another thread may have added the card in the meantime. */
OVOID_NEVER_INLINE static OvoidStatus find_or_add(const double *props, int count, Entry **entry,
                                                  OvoidFault *fault)
{
    static OvoidConstants decoded;
    *entry = ovoid_store_find(props, count);
    if (*entry)
        return OVOID_OK;
    OVOID_TRY(ovoid_props_decode(props, count, &decoded, fault));
    while (!(*entry = ovoid_store_add(&decoded, props, count)))
        make_room(&decoded, count);
    return OVOID_OK;
}

OVOID_NEVER_INLINE OVOID_API OvoidStatus ovoid_cache_check_again(Entry *entry, OvoidFault *fault)
{
    OvoidConstants constants;
    OvoidStatus status = ovoid_props_decode(entry->address, entry->count, &constants, fault);
    shared_write(&entry->is_suspect, status != OVOID_OK);
    return status;
}

/* Each call looks at one more row of a table that is read in place, so that a bad one is found even
 * if no step uses it. Steps of the golden ratio reach all rows, however many materials take turns.
 */
OVOID_INLINE int next_row_is_sound(Slot *slot, const OvoidTable *table)
{
    slot->audits += 2654435769U;
    int width = table_width(table);
    int before = (int)((uint64_t)slot->audits * (uint64_t)(table->count - 1) >> 32);
    const double *row = table->rows + width * before;
    return ovoid_row_is_sound(row, row + width, width);
}

OVOID_API OvoidStatus ovoid_cache_lease(const double *props, int count, Lease *lease,
                                        OvoidFault *fault)
{
    Slot *slot = take_slot();
    Entry **recent = &slot->recent[(uintptr_t)props % RECENT_COUNT], *entry = *recent;
    if (OVOID_RARELY(!entry || !entry_holds(entry, props, count)))
        entry = *recent = ovoid_store_find(props, count);
    if (OVOID_RARELY(!entry)) {
        lock_release(&slot->lock);
        ovoid_lock_take(&adding_lock);
        OvoidStatus status = find_or_add(props, count, &entry, fault);
        if (status == OVOID_OK)
            slot = take_slot();
        lock_release(&adding_lock);
        OVOID_TRY(status);
    }
    lease->model = &entry->model;
    lease->entry = entry;
    lease->lock = &slot->lock;
    if (!entry->address ||
        (!shared_read(&entry->is_suspect) && next_row_is_sound(slot, &entry->model.size.table)))
        return OVOID_OK;
    OvoidStatus status = ovoid_cache_check_again(entry, fault);
    if (status != OVOID_OK)
        lock_release(&slot->lock);
    return status;
}
