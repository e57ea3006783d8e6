/* Which column holds which quantity. */
#include <stdarg.h>
#include <string.h>

#include "driver/waypoint.h"
#include "io/tables/columns.h"
#include "io/words.h"

/* All that stands in the way, a line each, so that one more run will do. */
typedef struct {
    Error *error;
    bool any, lacks_column;
    bool is_open[QUANTITY_COUNT]; /* it has been named in one of them */
} Refusals;

static void refuse(Refusals *refusals, const Columns *columns, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

static void refuse(Refusals *refusals, const Columns *columns, const char *format, ...)
{
    char text[600], *message = refusals->error->message;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (refusals->any)
        snprintf(message + strlen(message), sizeof(Error) - strlen(message), "\nAlso, %s", text);
    else
        error_write(refusals->error, columns->file, columns->header_line, "%s", text);
    refusals->any = true;
}

static NameList list_titles(const Columns *columns)
{
    NameList list = {""};
    for (int i = 0; i < columns->count; i++)
        if (*columns->title[i])
            name_list_add(&list, "%d %s", i + 1, column_name(columns, i).text);
    if (!*list.text)
        name_list_add(&list, "1 to %d, without a header", columns->count);
    return list;
}

static bool is_column(const Columns *columns, int index, const char *wanted)
{
    int number = column_numbered(wanted);
    return number >= 0 && number < columns->count ? number == index
                                                  : title_is(columns->title[index], wanted);
}

bool columns_ignore(const Columns *columns, int index, const TableOptions *options)
{
    for (int i = 0; i < options->ignored_count; i++)
        if (is_column(columns, index, options->ignored[i]))
            return true;
    return false;
}

static bool belongs_to(TableKind kind, Quantity quantity)
{
    bool of_points = quantity == QUANTITY_ALPHA || quantity == QUANTITY_STAGE;
    return quantity != QUANTITY_COUNT &&
           (is_stress(quantity) || of_points == (kind == TABLE_POINTS));
}

static void use(Columns *columns, Quantity quantity, int index)
{
    columns->used[columns->used_count++] =
        (Column){.quantity = quantity, .index = index, .title = columns->meaning[index]};
}

static void use_named(Columns *columns, Quantity quantity, const TableOptions *options,
                      Refusals *refusals)
{
    const char *name = quantity_name(quantity), *wanted = options->column[quantity];
    int found = columns_pick(columns, quantity, options), other = found + 1;
    while (other < columns->count && !is_column(columns, other, wanted))
        other++;
    refusals->is_open[quantity] = true;
    refusals->lacks_column |= found < 0;
    if (found < 0)
        refuse(refusals, columns,
               "there is no column '%s' for %s. Give --column one of those below.",
               excerpt(wanted).text, name);
    else if (other < columns->count)
        refuse(
            refusals, columns,
            "columns %d and %d are both called '%s'. Pick one by its number, as in --column %s=%d.",
            found + 1, other + 1, excerpt(wanted).text, name, found + 1);
    else if (columns_at(columns, found))
        refuse(refusals, columns, "%s is given for both %s and %s. Give each its own --column.",
               column_name(columns, found).text,
               quantity_name(columns_at(columns, found)->quantity), name);
    else if (quantity_is_wanted(quantity, options))
        use(columns, quantity, found);
}

static bool is_candidate(const Columns *columns, int index, Quantity quantity,
                         const TableOptions *options)
{
    const Title *title = &columns->meaning[index];
    return title->quantity == quantity && (!title->plastic || options->plastic > 0) &&
           !columns_at(columns, index) && !columns_ignore(columns, index, options);
}

/* Positive if the first title is to be preferred. Our own, such as e11, yields to none. */
static int compare_titles(const Title *one, const Title *other)
{
    if (one->plastic != other->plastic)
        return 0;
    if (one->is_own == other->is_own)
        return one->rank - other->rank;
    const Title *foreign = one->is_own ? other : one;
    if (!foreign->measure && !foreign->sensor && one->rank == other->rank)
        return 0;
    return one->is_own ? 1 : -1;
}

/* The column with the best usual title, or -1; and another as good, or -1. */
static int best_candidate(const Columns *columns, Quantity quantity, const TableOptions *options,
                          int *rival)
{
    int best = -1;
    *rival = -1;
    for (int i = 0; i < columns->count; i++) {
        if (!is_candidate(columns, i, quantity, options))
            continue;
        int order = best < 0 ? 1 : compare_titles(&columns->meaning[i], &columns->meaning[best]);
        if (order > 0) {
            best = i;
            *rival = -1;
        } else if (order == 0 && *rival < 0) {
            *rival = i;
        }
    }
    return best;
}

int columns_pick(const Columns *columns, Quantity quantity, const TableOptions *options)
{
    int rival;
    const Column *used = columns_find(columns, quantity);
    if (used || !options->column[quantity])
        return used ? used->index : best_candidate(columns, quantity, options, &rival);
    for (int i = 0; i < columns->count; i++)
        if (is_column(columns, i, options->column[quantity]))
            return i;
    return -1;
}

bool columns_have_crosshead(const Columns *columns)
{
    for (int i = 0; i < columns->count; i++)
        if (columns->meaning[i].sensor == SENSOR_CROSSHEAD)
            return true;
    return false;
}

/* Force takes the place of s11 once there is an area, and extension that of e11; but not if the
 * table lacks it, nor if a strain is from a better sensor. */
static bool prefers_raw(const Columns *columns, Quantity raw, Quantity derived, double size,
                        const TableOptions *options)
{
    if (options->column[raw] || options->column[derived] || !(size > 0))
        return options->column[raw] != NULL;
    int rival, recorded = best_candidate(columns, raw, options, &rival);
    int direct = best_candidate(columns, derived, options, &rival);
    if (direct < 0 || columns->meaning[direct].is_own || options->scale[raw] != 0)
        return true;
    if (recorded < 0)
        return !columns->meaning[direct].has_unit && !columns->meaning[direct].sensor;
    Sensor ours = columns->meaning[recorded].sensor, theirs = columns->meaning[direct].sensor;
    if (raw == QUANTITY_EXTENSION && options->as_recorded && !ours &&
        !columns_have_crosshead(columns))
        ours = SENSOR_CROSSHEAD; /* every machine records it, and many call it the extension */
    return !(theirs == SENSOR_GAUGE && ours != SENSOR_GAUGE) &&
           !(ours == SENSOR_CROSSHEAD && theirs != SENSOR_CROSSHEAD);
}

static void use_usual(Columns *columns, Quantity quantity, const TableOptions *options,
                      Refusals *refusals)
{
    const char *name = quantity_name(quantity);
    int rival, index = best_candidate(columns, quantity, options, &rival);
    if (index < 0)
        return;
    refusals->is_open[quantity] = true;
    if (rival >= 0)
        refuse(refusals, columns,
               "%s and %s could both be %s. Pick one with --column %s=%d or --column %s=%d.",
               column_name(columns, index).text, column_name(columns, rival).text, name, name,
               index + 1, name, rival + 1);
    else if (columns->meaning[index].unclear_shear)
        refuse(refusals, columns,
               "%s may be an engineering or a tensor shear strain. Give --column %s=%d, and "
               "for a tensor strain also --scale %s=2 (0.02 if it is in percent).",
               column_name(columns, index).text, name, index + 1, name);
    else
        use(columns, quantity, index);
}

static void use_all_usual(Columns *columns, const TableOptions *options, Refusals *refusals)
{
    bool force = prefers_raw(columns, QUANTITY_FORCE, QUANTITY_STRESS, options->area, options);
    bool extension =
        prefers_raw(columns, QUANTITY_EXTENSION, QUANTITY_STRAIN, options->gauge, options);
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++) {
        bool is_replaced = quantity == (force ? QUANTITY_STRESS : QUANTITY_FORCE) ||
                           quantity == (extension ? QUANTITY_STRAIN : QUANTITY_EXTENSION);
        if (!is_replaced && !options->column[quantity] && belongs_to(columns->kind, quantity) &&
            quantity_is_wanted(quantity, options))
            use_usual(columns, quantity, options, refusals);
    }
}

/* A stress is read as such, or made of a force and an area; and likewise a strain. */
typedef struct {
    Quantity raw, derived;
    double size;
    const char *option, *value, *kind;
} Side;

static bool has_side(const Refusals *refusals, Side side)
{
    bool has_any = refusals->is_open[side.raw];
    for (int i = 0; i < COMPONENT_COUNT; i++)
        has_any |= refusals->is_open[(int)side.derived + i];
    return has_any;
}

static void check_side(const Columns *columns, Side side, bool is_needed,
                       const TableOptions *options, Refusals *refusals)
{
    const char *raw = quantity_name(side.raw), *derived = quantity_name(side.derived);
    bool has_raw = refusals->is_open[side.raw], has_derived = refusals->is_open[side.derived];
    bool is_missing = is_needed && !has_side(refusals, side);
    int titled = columns_pick(columns, side.raw, options);
    if (has_raw && has_derived) {
        refuse(refusals, columns, "both %s and %s would give %s. Drop the --column of one.", raw,
               derived, derived);
    } else if (has_raw && !(side.size > 0)) {
        refuse(refusals, columns,
               "the %s cannot be turned into %s without the specimen's size. Give %s.", raw,
               derived, side.option);
    } else if (!has_raw && !has_derived && side.size > 0) {
        refuse(refusals, columns,
               "%s is given, but no column is known to be the %s. Name one with --column %s=TITLE "
               "or its number.",
               side.option, raw, raw);
        refusals->lacks_column = true;
    } else if (is_missing && titled >= 0) {
        refuse(
            refusals, columns, "there is %s, %s, but no %s. Give the specimen's size with %s %s.",
            side.raw == QUANTITY_FORCE ? "a force" : "an extension",
            column_name(columns, titled).text,
            columns_load_count(columns) ? side.kind : "strain or stress", side.option, side.value);
        refusals->lacks_column = true;
    } else if (is_missing) {
        refuse(refusals, columns,
               "no column is known to be a %s. Name one by title or number, as in --column %s=%d, "
               "or --column %s=TITLE %s %s.",
               side.kind, derived, side.raw == QUANTITY_FORCE ? 2 : 1, raw, side.option,
               side.value);
        refusals->lacks_column = true;
    }
}

int columns_find_titled(const Columns *columns, Quantity quantity, bool plastic)
{
    int best = -1;
    for (int i = 0; i < columns->count; i++) {
        const Title *title = &columns->meaning[i];
        if (title->quantity == quantity && title->plastic == plastic &&
            (best < 0 || title->rank > columns->meaning[best].rank))
            best = i;
    }
    return best;
}

static Status check_lengths(const Columns *columns, const TableOptions *options, Error *error)
{
    if (columns->kind != TABLE_PATH || columns_find(columns, QUANTITY_STRAIN) ||
        columns_find(columns, QUANTITY_EXTENSION))
        return STATUS_OK;
    for (int i = 0; i < columns->count; i++)
        if (columns->meaning[i].is_length && !columns_ignore(columns, i, options) &&
            !columns_at(columns, i))
            return REFUSE(
                error, columns->file, columns->header_line,
                "%s is in a length, which is not a known unit of strain. Give --gauge with "
                "the gauge length, or --ignore %d.",
                column_name(columns, i).text, i + 1);
    return STATUS_OK;
}

static Status check_plastic(const Columns *columns, const TableOptions *options, Error *error)
{
    if (options->plastic > 0 &&
        !(columns_find(columns, QUANTITY_STRAIN) && columns_find(columns, QUANTITY_STRESS) &&
          columns_load_count(columns) == 2))
        return REFUSE(error, columns->file, columns->header_line,
                      "--plastic is for a uniaxial curve: e11 and s11, and no other component. "
                      "Name them with --column e11=... --column s11=..., from %s.",
                      list_titles(columns).text);
    return STATUS_OK;
}

/* A path may do with strains or with stresses alone. */
static void check_path(const Columns *columns, const TableOptions *options, Refusals *refusals)
{
    Side stress = {QUANTITY_FORCE, QUANTITY_STRESS, options->area, "--area", "A", "stress"};
    Side strain = {QUANTITY_EXTENSION, QUANTITY_STRAIN, options->gauge, "--gauge", "L", "strain"};
    bool needs_both = (options->needs_pair && columns->used_count < columns->count) ||
                      (!has_side(refusals, stress) && !has_side(refusals, strain));
    check_side(columns, stress, needs_both, options, refusals);
    check_side(columns, strain, needs_both, options, refusals);
}

Status columns_choose(Columns *columns, const TableOptions *options, Error *error)
{
    Refusals refusals = {.error = error};
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++) {
        if (!options->column[quantity])
            continue;
        if (!belongs_to(columns->kind, quantity))
            return REFUSE(error, columns->file, 0, "%s has no use for %s. Drop that --column.",
                          columns->kind == TABLE_POINTS ? "a table of yield points" : "a path",
                          quantity_name(quantity));
        if (quantity_is_wanted(quantity, options) || options->needs_pair)
            use_named(columns, quantity, options, &refusals);
    }
    use_all_usual(columns, options, &refusals);
    if (columns->kind == TABLE_PATH) {
        check_path(columns, options, &refusals);
    } else if (!refusals.any && columns->used_count == 0) {
        refuse(&refusals, columns,
               "no column is known to be a stress. Name them by title or number, as in --column "
               "s11=1 --column s12=2.");
        refusals.lacks_column = true;
    }
    if (refusals.lacks_column) {
        size_t used = strlen(error->message);
        snprintf(error->message + used, sizeof(Error) - used, "\nThe columns are %s.",
                 list_titles(columns).text);
    }
    if (refusals.any)
        return STATUS_BAD_INPUT;
    TRY(check_lengths(columns, options, error));
    return check_plastic(columns, options, error);
}
