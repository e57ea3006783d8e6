/* Ovoid's own card, read back. */
#include <stdlib.h>

#include "io/input_limits.h"
#include "io/materials/deck_conversion.h"

static Status read_props(const DeckOption *user, double *props, int count, Error *error)
{
    int found = 0;
    for (int i = 0; i < user->data_count; i++) {
        DataLine line;
        TRY(option_read_line(user, i, &line, error));
        if (found < count && found != i * NUMBERS_A_LINE)
            return REFUSE_LINE(error, &user->data[i - 1],
                               "this line of *USER MATERIAL is short, and Abaqus would fill it "
                               "with zeros. Put 8 constants on every line but the last.");
        for (int j = 0; j < line.count; j++, found++)
            if (found < count)
                props[found] = line.value[j];
        if (i == 0 && props[0] != OVOID_PROPS_MARKER)
            return REFUSE_LINE(error, user->keyword,
                               "this *USER MATERIAL belongs to another subroutine: Ovoid's "
                               "constants start with %d, not %g. Write the material as YAML.",
                               OVOID_PROPS_MARKER, props[0]);
    }
    if (found != count)
        return REFUSE_LINE(error, user->keyword,
                           "*USER MATERIAL says CONSTANTS=%d, but %d follow. Correct it, or write "
                           "the card again with `ovoid card`.",
                           count, found);
    return STATUS_OK;
}

/* Only a note, since `ovoid card` on this very deck is the cure. */
static void check_depvar(const Conversion *conversion)
{
    const DeckOption *depvar = &conversion->option[OPTION_DEPVAR];
    const DeckLine *place =
        depvar->keyword ? depvar->keyword : conversion->option[OPTION_USER].keyword;
    int needed = ovoid_state_count(&conversion->material->constants);
    if (depvar->data_count == 0 || strtod(depvar->data->text, NULL) < needed)
        conversion_note(
            conversion, place,
            "a job would stop, since this material needs *DEPVAR of at least %d. `ovoid card` "
            "writes it.",
            needed);
}

Status convert_card(Conversion *conversion, const DeckOption *user, Error *error)
{
    Word choice;
    TRY(option_choose(user, "TYPE", "MECHANICAL", &choice, error));
    TRY(option_choose(user, "HYBRID FORMULATION", "INCREMENTAL", &choice, error));
    int count = 0;
    TRY(option_count_parameter(user, "CONSTANTS", MAX_MATERIAL_VALUES, &count, error));
    if (count == 0)
        return REFUSE_LINE(
            error, user->keyword,
            "*USER MATERIAL does not say how many constants it has. Add CONSTANTS=.");
    double *props = material_allocate(conversion->material, (size_t)count);
    if (!props)
        return OUT_OF_MEMORY(error);
    TRY(read_props(user, props, count, error));
    OvoidFault fault = {0};
    if (ovoid_props_decode(props, count, &conversion->material->constants, &fault) != OVOID_OK)
        return REFUSE_LINE(error, user->keyword, "*USER MATERIAL: %s", fault.message);
    check_depvar(conversion);
    return STATUS_OK;
}
