#include "cli/material_input.h"

#include "cli/commands.h"
#include "io/materials/material_file.h"
#include "io/warnings.h"
#include "io/words.h"

void options_add_like(Options *options, const char **like)
{
    options_add(options, (Option){"like", "SOURCE",
                                  "take the backstresses and the shape of " SHEET_STEEL
                                  ", or of a calibrated material's file, under the same tensile "
                                  "curve. " SHEET_STEEL_ORIGIN,
                                  option_text, like});
}

void options_add_material(Options *options, MaterialChoice *choice)
{
    options_add(options, (Option){"material", "NAME", "which material of a deck that has several",
                                  option_text, &choice->name});
    options_add_like(options, &choice->like);
}

void material_input_tell(const LikeReport *report)
{
    if (report->has_changed)
        command_note("%s", report->summary.message);
    for (int i = 0; i < report->doubt_count; i++)
        warning(NULL, 0, "%s", report->doubt[i].message);
}

Status material_input_read(Material *material, const char *file, const MaterialChoice *choice,
                           Error *error)
{
    TRY(material_read(material, file, choice->name, error));
    if (material->deck.is_adiabatic && material->constants.heat_fraction > 0 &&
        material->constants.density == 0)
        warning(NULL, 0,
                "the deck has an adiabatic step, but this material does not heat itself. Use the "
                "deck that `ovoid adopt` writes, whose material does.");
    if (!choice->like)
        return STATUS_OK;
    Material source = {0};
    LikeReport report;
    Status status = like_read(&source, choice->like, error);
    if (status == STATUS_OK)
        status =
            material_take_like(material, excerpt(material->name).text, &source, &report, error);
    material_free(&source);
    if (status == STATUS_OK)
        material_input_tell(&report);
    else
        material_free(material);
    return status;
}
