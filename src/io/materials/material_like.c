#include "io/materials/material_like.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "io/materials/material_file.h"
#include "io/words.h"

static const double LITTLE_ROOM =
    0.25;                         /* a factor on the backstresses that leaves little of them */
static const double ALIKE = 1.25; /* the factor within which two moduli are */

/* Fitted to reversals, and to reloadings at 45 and 90 degrees, of DP780, TR1180 and EDDQ, which
 * were measured at POSTECH. The two plain backstresses were also fitted to cycles of AA6022. */
static const double EARLY_NORMALS[] = {0,    12.6,  25.5,  38.2,  50.5,  63.4, 79,
                                       99.8, 125.1, 147.2, 161.5, 171.3, 180};
static const double LATE_NORMALS[] = {0,    9.3,   19.4,  28.9,  37.5, 47.6, 63.9,
                                      92.8, 132.1, 163.7, 177.3, 180,  180};

static void make_sheet_steel(Material *source)
{
    *source = (Material){.name = SHEET_STEEL,
                         .constants = {.young = 200000,
                                       .poisson = 0.3,
                                       .yield_stress = 1000,
                                       .tensile_curve = 1,
                                       .backstress_count = 2,
                                       .backstress = {{133000, 434}, {5900, 34}},
                                       .distortion = {540, 12.4},
                                       .key_count = 2,
                                       .key = {{0.25, LENGTH(EARLY_NORMALS), NULL, EARLY_NORMALS},
                                               {1, LENGTH(LATE_NORMALS), NULL, LATE_NORMALS}}}};
}

bool like_is_sheet_steel(const Material *source)
{
    return strcmp(source->name, SHEET_STEEL) == 0;
}

Status like_read(Material *source, const char *name, Error *error)
{
    if (strcasecmp(name, SHEET_STEEL) == 0) {
        make_sheet_steel(source);
        return STATUS_OK;
    }
    if (strcmp(name, "-") != 0 && access(name, F_OK) != 0)
        return REFUSE(error, NULL, 0,
                      "--like is '%s', which is neither a file nor " SHEET_STEEL
                      ". Give one of those.",
                      excerpt(name).text);
    TRY(material_read_only(source, name, error));
    if (backstress_total(&source->constants) > 0)
        return STATUS_OK;
    material_free(source);
    return REFUSE(error, name, 0,
                  "this material has neither backstresses nor a shape for --like to take. Give one "
                  "that was fitted to a reversal, or " SHEET_STEEL ".");
}

/* The two may be in different units, and the source's must make it a metal. */
static bool are_alike(double young, double source_young)
{
    static const double megapascal[] = {1, 1e3, 1e6, 1e7, 1e-3, 1e-5, 1e-6, 145.04, 0.14504};
    const double softest = 3e4, stiffest = 5e5; /* below magnesium, and above tungsten */
    bool alike = fabs(log(young / source_young)) < log(ALIKE);
    for (int i = 0; i < LENGTH(megapascal); i++) {
        double source = source_young / megapascal[i];
        for (int j = 0; source > softest && source < stiffest && j < LENGTH(megapascal); j++)
            alike |= fabs(log(young / megapascal[j] / source)) < log(ALIKE);
    }
    return alike;
}

bool like_is_doubtful(const OvoidConstants *metal, const char *label, const Material *source,
                      Error *doubt)
{
    double young = constant_range(metal, OVOID_YOUNG, 0).high;
    double other = constant_range(&source->constants, OVOID_YOUNG, 0).high;
    if (are_alike(young, other))
        return false;
    if (like_is_sheet_steel(source))
        error_write(doubt, NULL, 0,
                    "%s has E = %g, far from steel's modulus in any usual unit. " SHEET_STEEL
                    " may not suit it: fit a reversal of this metal, or give --like a material "
                    "of its kind.",
                    label, young);
    else
        error_write(doubt, NULL, 0,
                    "%s has E = %g, far from the modulus of %s, %g, in any usual unit. The two may "
                    "be different metals: give --like a material of the same kind.",
                    label, young, excerpt(source->name).text, other);
    return true;
}

static void append(Error *text, const char *more)
{
    error_write(text, NULL, 0, "%s %s", text->message, more);
}

static void summarise(const Likeness *likeness, const char *label, const Material *source,
                      Error *summary)
{
    const OvoidConstants *metal = &likeness->constants;
    char taken[64] = "the distortion";
    if (likeness->plain_count > 0)
        snprintf(taken, sizeof taken, "%d backstress%s%s", likeness->plain_count,
                 likeness->plain_count > 1 ? "es" : "",
                 likeness->takes_shape ? " and the distortion" : "");
    bool is_thermal =
        metal->melting.m > 0 ||
        ovoid_constants_curve(metal,
                              likeness->takes_shape ? OVOID_DISTORTION_C : OVOID_BACKSTRESS_C, 0);
    bool keeps_own = likeness->constants.backstress_count > likeness->plain_count;
    error_write(summary, NULL, 0,
                "%s takes %s of %s%s, scaled by %.4g to its flow stress%s. It keeps its own %s"
                "tensile curve.",
                label, taken, excerpt(source->name).text,
                likeness->replaces_shape ? " in place of its own shape" : "", likeness->scale,
                is_thermal ? ", which follows the temperature" : "",
                keeps_own ? "backstresses and " : "");
    if (likeness->room < 1)
        error_write(summary, NULL, 0,
                    "%s What it takes had to shrink by a further factor of %.3g, to stay within "
                    "half of its %s.",
                    summary->message, likeness->room, keeps_own ? "yield surface" : "curve");
    if (likeness->raises_gamma)
        append(summary, "A gamma below 1 was raised to 1, or it would outgrow the curve.");
    if (ovoid_constants_need_temperature(&source->constants))
        append(summary, ovoid_constants_need_temperature(metal)
                            ? "The source is read at the same temperatures, so both need one scale."
                            : "The source is read at its lowest temperature.");
    if (like_is_sheet_steel(source))
        append(summary, SHEET_STEEL_ORIGIN ".");
}

void like_report(const Likeness *likeness, const char *label, const Material *source,
                 LikeReport *report)
{
    *report = (LikeReport){.has_changed = likeness->takes_shape || likeness->plain_count > 0};
    if (!report->has_changed) {
        error_write(&report->doubt[report->doubt_count++], NULL, 0,
                    "--like adds nothing to %s, which keeps its own backstresses, since %s has no "
                    "shape. Give a material that distorts.",
                    label, excerpt(source->name).text);
        return;
    }
    summarise(likeness, label, source, &report->summary);
    if (like_is_doubtful(&likeness->constants, label, source, &report->doubt[report->doubt_count]))
        report->doubt_count++;
    if (likeness->room < LITTLE_ROOM)
        error_write(&report->doubt[report->doubt_count++], NULL, 0,
                    "the curve of %s is so low near p = %.2g that little of --like is left. If "
                    "that part of the curve is not meant, correct it.",
                    label, likeness->room_p);
}

Status material_take_like(Material *material, const char *label, const Material *source,
                          LikeReport *report, Error *error)
{
    Likeness *likeness = malloc(sizeof *likeness);
    if (!likeness)
        return OUT_OF_MEMORY(error);
    Status status = likeness_make(likeness, &material->constants, &source->constants, error);
    if (status == STATUS_OK) {
        like_report(likeness, label, source, report);
        status = material_set_constants(material, &likeness->constants, error);
    } else {
        error_write(error, NULL, 0, "%s cannot take --like: %s", label, error->message);
    }
    if (status == STATUS_OK && likeness->takes_shape)
        memcpy(material->plain, source->plain, sizeof material->plain);
    free(likeness);
    return status;
}
