#include "io/materials/card.h"
#include "cli/commands.h"
#include "cli/material_input.h"
#include "cli/material_output.h"
#include "driver/stability.h"
#include "io/decks/deck_keywords.h"
#include "io/materials/material_file.h"
#include "io/warnings.h"
#include "io/words.h"

#include <sys/stat.h>

/* Keywords are ASCII, so without its zeros and high bytes any encoding reads alike. A Text would
 * make the file an input, which no output may replace. */
static bool holds_job(const char *file)
{
    struct stat status;
    if (!file || stat(file, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    FILE *stream = fopen(file, "r");
    if (!stream)
        return false;
    bool is_job = false;
    char line[80];
    size_t used = 0;
    for (int c = 0; !is_job && c != EOF;) {
        c = getc(stream);
        if (c == '\n' || c == '\r' || c == EOF) {
            line[used] = '\0';
            used = 0;
            is_job = is_listed(keyword_in_full(&(DeckLine){.text = line}).text,
                               "NODE ELEMENT STEP HEADING INCLUDE");
        } else if (c > ' ' && c < 0x80 && used + 1 < sizeof line) {
            line[used++] = (char)c;
        }
    }
    fclose(stream);
    return is_job;
}

static Status write_to(const char *file, const Material *material, const CardOptions *card,
                       Error *error)
{
    if (holds_job(file)) /* `-o job.inp` is a likely slip */
        return REFUSE(error, file, 0,
                      "holds a mesh, a step or an *INCLUDE, which would be lost. Write to a file "
                      "of its own, or let `ovoid adopt` make a new deck.");
    Output output;
    TRY(card ? output_open(&output, file, error) : material_output_open(&output, file, error));
    Status status = STATUS_OK;
    if (card)
        status = card_write(material, card, output.stream, error);
    else
        material_write(material, output.stream);
    if (status == STATUS_OK)
        return output_commit(&output, error);
    output_discard(&output);
    return status;
}

static void question_options(const Material *material, const CardOptions *card)
{
    OvoidPlane source = material->constants.explicit_plane;
    if (source == OVOID_PLANE_STRESS && card->is_explicit && !card->plane_stress)
        command_note("the source card is for plane stress, and this one is not. Add --plane-stress "
                     "to keep that.");
    else if (card->is_explicit && !card->plane_stress && material->deck.has_plane_stress)
        warning(NULL, 0,
                "the deck has shell, membrane or plane-stress elements, in which this card "
                "gives WRONG stresses. For those add --plane-stress, or use `ovoid adopt`.");
    else if (card->is_explicit && card->plane_stress && material->deck.has_plane_strain)
        warning(NULL, 0,
                "the deck has plane-strain or axisymmetric elements, in which this card gives "
                "WRONG stresses. For those drop --plane-stress, or use `ovoid adopt`.");
    if (card->plane_stress && !card->is_explicit)
        command_note("this card is for Abaqus/Standard, which needs no --plane-stress. For "
                     "Abaqus/Explicit, add --explicit.");
    else if (material->deck.is_explicit && !card->is_explicit)
        command_note("the deck is for Abaqus/Explicit, but this card is for Abaqus/Standard. Add "
                     "--explicit, and --plane-stress for shells, or use `ovoid adopt`.");
}

Status command_card(int argc, char **argv, Error *error)
{
    const char *output_file = NULL;
    MaterialChoice choice = {0};
    CardOptions card = {0};
    bool as_yaml = false;
    Options options = {
        .command = "card",
        .operands = "MATERIAL",
        .least = 1,
        .most = 1,
        .about = "Writes the *MATERIAL block for an Abaqus or CalculiX deck. MATERIAL is a YAML "
                 "file, or a deck with built-in plasticity or an earlier card.",
        .example = "ovoid card job.inp --material STEEL -o steel_card.inp"};
    options_add(&options,
                (Option){"name", "NAME", "the name on the card; for CalculiX it starts with ABAQUS",
                         option_text, &card.name});
    options_add(&options, (Option){"explicit", NULL,
                                   "for Abaqus/Explicit, with solid, plane-strain or axisymmetric "
                                   "elements; needs a density",
                                   option_flag, &card.is_explicit});
    options_add(&options, (Option){"plane-stress", NULL,
                                   "in Abaqus/Explicit, for shell, membrane or plane-stress "
                                   "elements instead",
                                   option_flag, &card.plane_stress});
    options_add(&options, (Option){"yaml", NULL,
                                   "write a material file instead, to edit or to add a shape to",
                                   option_flag, &as_yaml});
    options_add_material(&options, &choice);
    options_add_output(&options, &output_file);
    TRY(options_parse(&options, argc, argv, error));
    if (as_yaml && (card.is_explicit || card.plane_stress))
        return REFUSE(error, NULL, 0,
                      "a material file serves every solver. Drop --yaml, or --explicit and "
                      "--plane-stress.");

    Material material;
    TRY(material_input_read(&material, options.operand[0], &choice, error));
    material.constants.logarithmic_ratio |= card.is_explicit && material.deck.wants_logarithm;
    if (!as_yaml)
        question_options(&material, &card);
    else if (card.name)
        material_set_name(&material, card.name);
    unsigned layouts = !card.is_explicit   ? LAYOUTS_ALL
                       : card.plane_stress ? LAYOUTS_PLANE_STRESS
                                           : LAYOUTS_SOLID;
    Error doubt;
    if (stability_is_doubtful(&material.constants, excerpt(material.name).text, layouts, &doubt))
        warning(NULL, 0, "%s", doubt.message);
    Status status = write_to(output_file, &material, as_yaml ? NULL : &card, error);
    material_free(&material);
    return status;
}
