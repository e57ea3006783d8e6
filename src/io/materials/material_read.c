#include <string.h>
#include <strings.h>

#include "driver/model.h"
#include "io/input_limits.h"
#include "io/materials/deck_pick.h"
#include "io/materials/material_file.h"
#include "io/materials/material_yaml.h"
#include "io/warnings.h"
#include "io/words.h"

/* A deck starts with a keyword or a comment, and YAML cannot start with an asterisk. So a pipe, or
 * a file with any ending, is recognised too. */
static Status is_deck(Text *text, bool *deck, Error *error)
{
    const char *ending = strrchr(text_name(text), '.');
    *deck = ending && strcasecmp(ending, ".inp") == 0;
    char *line = NULL;
    for (int count = 0; !*deck && count < MAX_TITLE_LINES; count++) {
        TRY(text_next(text, &line, error));
        if (!line || *(line = trim(line)))
            break;
    }
    *deck |= line && *line == '*';
    text_rewind(text);
    return STATUS_OK;
}

static void name_after_file(Material *material, const char *file)
{
    char stem[MATERIAL_NAME_SIZE];
    snprintf(stem, sizeof stem, "%s", file + system_folder_length(file));
    char *ending = strrchr(stem, '.');
    if (ending && ending > stem)
        *ending = '\0';
    material_set_name(material, strcmp(file, "-") == 0 ? "material" : stem);
}

static Status read_either(Material *material, Text *text, const char *file, const char *name,
                          Error *error)
{
    bool deck;
    TRY(is_deck(text, &deck, error));
    if (deck)
        return deck_read(material, text, name, error);
    Source *source = text_source(text);
    source->max_mebibytes = MAX_MATERIAL_MEBIBYTES;
    TRY(source_check_size(source, source->identity.st_size, error));
    TRY(material_read_yaml(material, text, error));
    if (!*material->name)
        name_after_file(material, file);
    if (name && strcasecmp(name, material->name) != 0)
        return REFUSE(error, text_name(text), 0,
                      "holds only the material '%s', not '%s'. Drop --material, which picks among "
                      "those of a deck.",
                      excerpt(material->name).text, excerpt(name).text);
    return STATUS_OK;
}

/* `most` is the largest elastic strain of a metal. */
static void note_backstress_units(const OvoidConstants *constants, double most, const char *place)
{
    const double least_share = 0.003, least_distorting_share = 1e-5, p = 0.05;
    double flow = ovoid_constants_tension(constants, p);
    double sum = flow - ovoid_constants_size(constants, p, NULL);
    double distorting = backstress_in_tension(constants->distortion, p);
    const char *cure = "Check that each C is in the unit of the yield stress.";
    if (sum > most * constants->young)
        warning(place, 0, "the backstresses reach %.2g times E, which no metal's do. %s",
                sum / constants->young, cure);
    else if (constants->key_count > 0 && sum < least_share * flow)
        warning(place, 0, "the backstresses make up only %.2g of the flow stress. %s", sum / flow,
                cure);
    else if (constants->key_count > 0 && distorting < least_distorting_share * flow)
        warning(place, 0, "the distorting backstress is only %.2g of the flow stress. %s",
                distorting / flow, cure);
}

void material_note_units(const OvoidConstants *constants, const char *place)
{
    const double least = 1e-5, most = 0.04; /* annealed lead, and metallic glass, with a margin */
    double strain = constants->yield_stress / constants->young;
    bool starts_from_nothing = strain < 2e-8; /* see material_lift_zeros */
    double later =
        ovoid_constants_dynamic_size(constants, ovoid_constants_tension(constants, 0.05), 1);
    if (strain > most || (starts_from_nothing ? later / constants->young : strain) < least)
        warning(
            place, 0,
            "the yield stress over E is %.3g, where metals have about 0.001. Check that both are "
            "in one unit, and that no strain was in percent.",
            strain);
    else
        note_backstress_units(constants, most, place);
}

Status material_read(Material *material, const char *file, const char *name, Error *error)
{
    memset(material, 0, sizeof *material);
    Text *text;
    TRY(text_open(&text, file, NULL, MAX_DECK_MEBIBYTES, error));
    Status status = read_either(material, text, file, name, error);
    if (status == STATUS_OK)
        material_note_units(&material->constants, text_name(text));
    text_close(text);
    if (status != STATUS_OK)
        material_free(material);
    return status;
}

Status material_read_only(Material *material, const char *file, Error *error)
{
    Status status = material_read(material, file, NULL, error);
    char *cure = status == STATUS_BAD_INPUT ? strstr(error->message, DECK_PICK_CURE) : NULL;
    if (cure) {
        *cure = '\0';
        error_write(error, NULL, 0,
                    "%sWrite one to a file of its own, with `ovoid card DECK --material NAME "
                    "--yaml`.",
                    error->message);
    }
    return status;
}
