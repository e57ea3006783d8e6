#include "kernel/cache/store.h"

#include "kernel/constants/describe.h"

/* Until it is used, the arena takes address space but no memory. */
#define ARENA_BYTES ((size_t)48 << 20)
#define MOST_CELL_BYTES ((size_t)16 << 20) /* of a shape; no card is as long either */
#define LEAST_ROOM ((size_t)1 << 20)       /* that is made at a time */
#define CHAIN_BITS 13

/* In values: a yield table that is long, and what is compared at each end of it all the same. */
#define LONG_TABLE 512
#define TABLE_END 32

typedef struct OVOID_ALIGNED {
    char bytes[64];
} CacheLine;

#define ARENA_LINES (ARENA_BYTES / sizeof(CacheLine))

enum {
    CARDS,
    SHAPES
};

/* A chain names an entry by its first line, from 1. */
static CacheLine arena[ARENA_LINES];
static Shared chains[2][1 << CHAIN_BITS];

/* The free lines. Both are zero until the first entry is added. */
static size_t room_start, room_left;

static Entry *entry_at(long line)
{
    return line ? (Entry *)(void *)&arena[line - 1] : NULL;
}

static size_t lines_for(size_t bytes)
{
    return (bytes + sizeof(CacheLine) - 1) / sizeof(CacheLine);
}

/* ---- Finding ---- */

#define GOLDEN_RATIO 0x9e3779b97f4a7c15U /* 2^64 over it, which mixes bits well */

/* Each value has a factor of its own, so that no step waits for more than an addition. */
static uint64_t hash_values(uint64_t hash, const double *values, int count)
{
    uint64_t factor = GOLDEN_RATIO;
    for (int i = 0; i < count; i++, factor += 2 * GOLDEN_RATIO)
        hash += (bits_of(values + i) ^ bits_of(values + i) >> 32) * factor;
    return hash;
}

static Shared *chain_of(int kind, uint64_t hash)
{
    return &chains[kind][(hash ^ hash >> 32) * GOLDEN_RATIO >> (64 - CHAIN_BITS)];
}

static Shared *chain_of_card(const double *props, int count, int by_address)
{
    return chain_of(CARDS, by_address ? hash_values((uintptr_t)props, props, TABLE_END)
                                      : hash_values(0, props, count));
}

static Shared *chain_of_shape(const OvoidConstants *constants)
{
    uint64_t hash = 0;
    for (const OvoidKey *key = constants->key; key < constants->key + constants->key_count; key++)
        hash = hash_values(hash * GOLDEN_RATIO, key->normal, key->count);
    return chain_of(SHAPES, hash);
}

OVOID_API Entry *ovoid_store_find(const double *props, int count)
{
    for (int by_address = count > LONG_TABLE; by_address >= 0; by_address--)
        for (Entry *entry = entry_at(shared_read(chain_of_card(props, count, by_address))); entry;
             entry = entry_at(entry->next[CARDS]))
            if (entry_holds(entry, props, count))
                return entry;
    return NULL;
}

static int same_keys(const OvoidConstants *first, const OvoidConstants *second)
{
    int same = first->key_count == second->key_count;
    for (int i = 0; same && i < first->key_count; i++) {
        const OvoidKey *a = &first->key[i], *b = &second->key[i];
        same = a->alpha == b->alpha && a->count == b->count &&
               same_values(a->normal, b->normal, a->count) &&
               (a->theta && b->theta ? same_values(a->theta, b->theta, a->count)
                                     : a->theta == b->theta);
    }
    return same;
}

/* ---- Adding ---- */

/* What a new entry takes. After the entry come its PROPS, and then any cells of its own. */
typedef struct {
    Entry *shape; /* one that has its cells already, or NULL */
    size_t card_lines, cell_lines;
} Need;

static Need need_of(const OvoidConstants *given, int count)
{
    Need need = {entry_at(*chain_of_shape(given)),
                 lines_for(sizeof(Entry) + (size_t)count * sizeof(double)), 0};
    while (need.shape && !same_keys(&need.shape->model.constants, given))
        need.shape = entry_at(need.shape->next[SHAPES]);
    size_t cell_bytes = need.shape ? 0 : ovoid_cells_size(given);
    if (cell_bytes <= MOST_CELL_BYTES)
        need.cell_lines = lines_for(cell_bytes);
    return need;
}

static void copy_card(Entry *entry, const OvoidConstants *given, const double *props, int count)
{
    const OvoidTable *table = &given->yield_table;
    int table_values = table->count * table_width(table);
    entry->is_suspect = 0;
    int is_long = table_values > LONG_TABLE;
    entry->address = is_long ? props : NULL;
    entry->count = entry->gap_start = entry->gap_end = count;
    if (is_long) {
        entry->gap_start = (int)(table->rows - props) + TABLE_END;
        entry->gap_end = (int)(table->rows - props) + table_values - TABLE_END;
    }
    double *copy = (double *)(void *)(entry + 1);
    memcpy(copy, props, (size_t)entry->gap_start * sizeof *props);
    memcpy(copy + entry->gap_end, props + entry->gap_end,
           (size_t)(count - entry->gap_end) * sizeof *props);
    entry->props = copy;

    OvoidConstants *constants = &entry->model.constants;
    *constants = *given;
    for (OvoidKey *key = constants->key; key < constants->key + constants->key_count; key++) {
        key->normal = copy + (key->normal - props);
        key->theta = key->theta ? copy + (key->theta - props) : NULL;
    }
    for (int i = 0; i < constants->curve_count; i++) {
        OvoidCurve *curve = &constants->curve[i];
        curve->temperature = copy + (curve->temperature - props);
        curve->value = copy + (curve->value - props);
    }
    if (table->count && !is_long)
        constants->yield_table.rows = copy + (table->rows - props);
    if (constants->rate.ratio.count)
        constants->rate.ratio.rows = copy + (constants->rate.ratio.rows - props);
    ovoid_model_prepare(&entry->model, constants);
}

static void link_entry(Shared *chain, int kind, long line)
{
    entry_at(line)->next[kind] = *chain;
    shared_write(chain, line);
}

OVOID_API Entry *ovoid_store_add(const OvoidConstants *given, const double *props, int count)
{
    Need need = need_of(given, count);
    size_t lines = need.card_lines + need.cell_lines;
    if (room_start == 0 && room_left == 0)
        room_left = ARENA_LINES;
    if (lines > room_left)
        return NULL;
    long line = (long)room_start + 1;
    Entry *entry = entry_at(line);
    copy_card(entry, given, props, count);
    entry->bytes = lines * sizeof(CacheLine);
    entry->shape = need.shape ? need.shape : entry;
    if (need.cell_lines) {
        entry->model.bands =
            ovoid_cells_build(&entry->model.constants, &arena[room_start + need.card_lines]);
        link_entry(chain_of_shape(given), SHAPES, line);
    } else if (need.shape) {
        entry->model.bands = need.shape->model.bands;
    }
    link_entry(chain_of_card(props, count, entry->address != NULL), CARDS, line);
    room_start += lines;
    room_left -= lines;
    return entry;
}

/* ---- Making room ---- */

static int lies_in_room(const Entry *entry)
{
    const char *start = (const char *)entry;
    return start < (const char *)(arena + room_start + room_left) &&
           start + entry->bytes > (const char *)(arena + room_start);
}

/* The room is taken at random. Dropping the oldest entries instead would, for a host that takes its
 * materials in turn, always drop the one that is needed next. */
OVOID_API void ovoid_store_make_room(const OvoidConstants *given, int count)
{
    static uint64_t random;
    Need need = need_of(given, count);
    room_left = need.card_lines + need.cell_lines + lines_for(LEAST_ROOM);
    for (int tries = 0; tries == 0 || (tries < 8 && need.shape && lies_in_room(need.shape));
         tries++) {
        random = random * 6364136223846793005U + 1442695040888963407U;
        room_start = (size_t)((random >> 32) % (ARENA_LINES - room_left));
    }
    for (int kind = CARDS; kind <= SHAPES; kind++)
        for (int i = 0; i < 1 << CHAIN_BITS; i++)
            for (Shared *link = &chains[kind][i]; *link;) {
                Entry *entry = entry_at(*link);
                if (lies_in_room(entry) || lies_in_room(entry->shape))
                    *link = entry->next[kind];
                else
                    link = &entry->next[kind];
            }
}
