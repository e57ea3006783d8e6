/* Picks one material's lines out of a deck. What is wrong with the others does not matter. */
#include "io/materials/deck_pick.h"

#include <stdlib.h>
#include <string.h>

#include "io/decks/deck_keywords.h"
#include "io/decks/deck_option.h"
#include "io/materials/deck_convert.h"
#include "io/words.h"

typedef struct {
    DeckLines deck;
    const char *wanted; /* or NULL */
    NameList names;
    long material_count;
    enum {
        ELSEWHERE,
        IN_MATERIAL,
        AFTER_MATERIAL /* until the next one starts */
    } place;
    DeckParameters parameters;
    bool in_parameters; /* the last keyword was *PARAMETER, which may stand anywhere */
    bool lacks_include;
    DeckTraits traits;
    DeckLine ending; /* the keyword that ended the material; without its text */

    DeckLine *kept; /* from *MATERIAL on; they own their texts */
    int kept_count, kept_capacity;
    size_t kept_size;
} Picker;

static Status keep(Picker *picker, const DeckLine *line, Error *error)
{
    picker->kept_size += strlen(line->text);
    if (picker->kept_count == MAX_MATERIAL_LINES ||
        picker->kept_size > (size_t)MAX_MATERIAL_MEBIBYTES * MEBIBYTE)
        return REFUSE_LINE(error, line,
                           "the material is longer than the limit of %d lines or %d MiB. Shorten "
                           "it.",
                           MAX_MATERIAL_LINES, MAX_MATERIAL_MEBIBYTES);
    if (picker->kept_count == picker->kept_capacity) {
        int capacity = 2 * picker->kept_capacity + 16;
        DeckLine *grown = realloc(picker->kept, (size_t)capacity * sizeof *grown);
        if (!grown)
            return OUT_OF_MEMORY(error);
        picker->kept = grown;
        picker->kept_capacity = capacity;
    }
    char *text = strdup(line->text);
    if (!text)
        return OUT_OF_MEMORY(error);
    picker->kept[picker->kept_count++] = (DeckLine){text, line->file, line->line};
    return STATUS_OK;
}

static Status start_material(Picker *picker, const DeckLine *line, Error *error)
{
    char written[MATERIAL_NAME_SIZE];
    TRY(deck_material_name(line, &picker->parameters, written, error));
    name_list_add(&picker->names, "%s (line %ld)", excerpt(written).text, line->line);
    picker->material_count++;

    const char *wanted = picker->wanted;
    bool chosen = wanted ? strcmp(deck_word(wanted, strlen(wanted)).text,
                                  deck_word(written, strlen(written)).text) == 0
                         : picker->material_count == 1;
    picker->place = chosen ? IN_MATERIAL : ELSEWHERE;
    if (!chosen)
        return STATUS_OK;
    if (picker->kept_count > 0)
        return REFUSE_LINE(error, line,
                           "material %s is defined again; it is also at %.400s:%ld. Keep one.",
                           excerpt(written).text, picker->kept->file, picker->kept->line);
    return keep(picker, line, error);
}

static void notice_traits(DeckTraits *traits, const char *keyword, const DeckLine *line)
{
    Parameter parameter;
    if (starts_with(keyword, "DYNAMIC") && option_find_parameter(line, "EXPLICIT", &parameter))
        traits->is_explicit = true;
    else if (is_listed(keyword, "STATIC DYNAMIC VISCO COUPLEDTEMPERATURE-DISPLACEMENT"))
        traits->is_standard = true;
    if (is_listed(keyword, "STATIC DYNAMIC"))
        traits->is_adiabatic |= option_find_parameter(line, "ADIABATIC", &parameter);
    traits->has_plane_stress |= is_listed(keyword, "SHELLSECTION MEMBRANESECTION");
    if (strcmp(keyword, "ELEMENT") != 0 || !option_find_parameter(line, "TYPE", &parameter))
        return;
    const char *type = parameter.value.text;
    traits->has_plane_stress |= starts_with(type, "CPS");
    traits->has_plane_strain |= starts_with(type, "CPE") || starts_with(type, "CAX");
}

static Status take_line(Picker *picker, const DeckLine *line, Error *error)
{
    if (*line->text != '*') {
        if (picker->in_parameters)
            return deck_parameters_define(&picker->parameters, line, error);
        return picker->place == IN_MATERIAL ? keep(picker, line, error) : STATUS_OK;
    }
    Word keyword = keyword_in_full(line);
    picker->in_parameters = strcmp(keyword.text, "PARAMETER") == 0;
    if (picker->in_parameters)
        return STATUS_OK;
    if (strcmp(keyword.text, "INCLUDE") == 0 && picker->place != IN_MATERIAL) {
        deck_lines_note_missing(&picker->deck, line);
        picker->lacks_include = true;
        return STATUS_OK;
    }
    notice_traits(&picker->traits, keyword.text, line);
    if (strcmp(keyword.text, "MATERIAL") == 0)
        return start_material(picker, line, error);
    if (picker->place == IN_MATERIAL && keyword_role(keyword.text) == KEYWORD_OUTSIDE) {
        picker->place = AFTER_MATERIAL;
        picker->ending = (DeckLine){NULL, line->file, line->line};
    }
    if (picker->place == IN_MATERIAL)
        return keep(picker, line, error);
    if (picker->place != AFTER_MATERIAL)
        return STATUS_OK;
    /* These have options of their own that are named like a material's. */
    if (is_listed(keyword.text, "STEP GASKETBEHAVIOR FLUIDBEHAVIOR"))
        picker->place = ELSEWHERE;
    else if (keyword_needs_material(keyword.text))
        return REFUSE_LINE(error, line,
                           "%s belongs to no material, since the last one ended at %.400s:%ld. "
                           "Move it up to its *MATERIAL.",
                           option_name(line).text, picker->ending.file, picker->ending.line);
    return STATUS_OK;
}

static Status pick(Picker *picker, const char *file, Material *material, Error *error)
{
    for (;;) {
        DeckLine line;
        TRY(deck_lines_next(&picker->deck, &line, error));
        if (!line.text)
            break;
        TRY(take_line(picker, &line, error));
    }
    if (picker->material_count == 0)
        return REFUSE(error, file, 0,
                      "the deck has no *MATERIAL. Give the file that has one, or %s.",
                      picker->lacks_include ? "supply the missing *INCLUDE" : "add the line");
    if (!picker->wanted && picker->material_count > 1)
        return REFUSE(error, file, 0, "the deck has %ld materials: %s. " DECK_PICK_CURE,
                      picker->material_count, picker->names.text);
    if (picker->kept_count == 0)
        return REFUSE(error, file, 0,
                      "there is no material '%s'. Give --material one of these: %s.",
                      excerpt(picker->wanted ? picker->wanted : "").text, picker->names.text);
    material->deck = picker->traits;
    Buffer notes = {0};
    Status status = deck_convert(material, picker->kept, picker->kept_count, &picker->parameters,
                                 &notes, error);
    print_lines(stderr, "ovoid: ", notes.data);
    buffer_free(&notes);
    return status;
}

Status deck_read(Material *material, Text *text, const char *name, Error *error)
{
    Picker *picker = calloc(1, sizeof *picker);
    if (!picker)
        return OUT_OF_MEMORY(error);
    picker->wanted = name;
    deck_lines_open(&picker->deck, text);
    picker->deck.tolerates_missing = true;
    Status status = pick(picker, text_name(text), material, error);
    for (int i = 0; i < picker->kept_count; i++)
        free((char *)picker->kept[i].text);
    free(picker->kept);
    deck_parameters_free(&picker->parameters);
    deck_lines_close(&picker->deck);
    free(picker);
    return status;
}
