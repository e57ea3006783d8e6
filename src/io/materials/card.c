#include "io/materials/card.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "driver/waypoint.h"
#include "io/decks/deck_carried.h"
#include "io/decks/deck_option.h"
#include "io/materials/card_comments.h"
#include "io/number.h"

/* ---- The name ---- */

typedef struct {
    char text[CARD_NAME_LENGTH + 1];
} CardName;

static bool suits_name(char c)
{
    return is_letter(c) || is_digit(c) || c == '_' || c == '-' || c == ' ';
}

/* Latin letters with accents, punctuation and signs are not. */
static bool is_of_another_script(unsigned code)
{
    return code >= 0x370 && (code < 0x2000 || code >= 0x2c00);
}

/* FNV-1a */
static uint32_t hash_of(const char *text)
{
    uint32_t hash = 2166136261U;
    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * 16777619U;
    return hash;
}

/* A name starts with a letter, and Abaqus keeps those that start with ABQ_ for itself. A character
 * of another script is spelt by its code, so that such names stay distinct; if that is too long, a
 * hash of the whole name ends it. */
static CardName fit_name(const char *name)
{
    char spelt[4 * MATERIAL_NAME_SIZE] = "";
    size_t used = 0;
    bool has_codes = false;
    if (!is_letter(*name) || strncasecmp(name, "ABQ_", strlen("ABQ_")) == 0)
        used = (size_t)(stpcpy(spelt, "M_") - spelt);
    for (const char *c = name; *c && used + sizeof "U10FFFF" < sizeof spelt;) {
        unsigned code;
        int length = utf8_decode(c, &code);
        if (suits_name(*c)) {
            spelt[used++] = *c;
        } else if (length > 0 && is_of_another_script(code)) {
            used += (size_t)snprintf(spelt + used, sizeof spelt - used, "U%04X", code);
            has_codes = true;
        } else if (spelt[used - 1] != '_') {
            spelt[used++] = '_';
        }
        c += length > 0 ? length : 1;
    }
    if (has_codes && used > CARD_NAME_LENGTH)
        snprintf(spelt + CARD_NAME_LENGTH - strlen("_01234567"), sizeof "_01234567", "_%08X",
                 (unsigned)hash_of(name));
    CardName fitted;
    snprintf(fitted.text, sizeof fitted.text, "%.*s", CARD_NAME_LENGTH, spelt);
    trim(fitted.text);
    return fitted;
}

static Status choose_name(const Material *material, const CardOptions *options, CardName *name,
                          Error *error)
{
    const char *wanted = options->name ? options->name : material->name;
    *name = fit_name(wanted);
    if (strcmp(name->text, wanted) == 0)
        return STATUS_OK;
    if (options->name)
        return REFUSE(error, NULL, 0,
                      "--name '%s' does not suit a deck. Start with a letter, and use at most %d "
                      "letters, digits, - and _, as in '%s'.",
                      excerpt(wanted).text, CARD_NAME_LENGTH, name->text);
    note(NULL, NULL, 0,
         "the name '%s' does not suit a deck, so the card says %s. Use that in the deck's sections "
         "too, or set another with --name.",
         excerpt(wanted).text, name->text);
    return STATUS_OK;
}

/* ---- Keywords ---- */

static void describe_use(const OvoidConstants *constants, const CardOptions *options, FILE *stream)
{
    if (options->is_explicit) {
        fputs("** Ovoid " OVOID_VERSION ", for Abaqus/Explicit: user=ovoid_vumat.c double=both\n",
              stream);
        return;
    }
    if (options->is_calculix) {
        fputs("** Ovoid " OVOID_VERSION ", for a CalculiX that is built with ovoid_umat.c\n",
              stream);
        return;
    }
    fputs("** Ovoid " OVOID_VERSION ", for Abaqus/Standard: user=ovoid_umat.c\n", stream);
    if (options->only_behaviour)
        return;
    fprintf(stream,
            "** In CalculiX the material's name has to start with ABAQUS.\n"
            "** A shell of thickness t needs *TRANSVERSE SHEAR STIFFNESS of 5/6 G t = %.6g t.\n",
            5.0 / 6.0 * ovoid_elasticity(constants->young, constants->poisson).shear);
}

/* The tangent is symmetric only for backward Euler steps on a disc whose centre does not recover,
 * with a modulus that does not fall, and without self-heating. */
static bool has_symmetric_tangent(const OvoidConstants *constants)
{
    for (int i = 0; i < constants->backstress_count; i++)
        if (constants->backstress[i].gamma != 0 ||
            ovoid_constants_curve(constants, OVOID_BACKSTRESS_GAMMA, i))
            return false;
    return constants->key_count == 0 && constants->order == 1 && constants->density == 0 &&
           ovoid_constants_terms(constants, OVOID_TAG_DROP) == 0;
}

static void write_props(const double *props, int count, FILE *stream)
{
    for (int i = 0; i < count; i++) {
        bool ends_line = (i + 1) % NUMBERS_A_LINE == 0 || i + 1 == count;
        fprintf(stream, "%s%s", number_within(props[i], DECK_FIELD_WIDTH).text,
                ends_line ? "\n" : ", ");
    }
}

static void name_tensor(int offset, const char *name, FILE *stream)
{
    for (int i = 0; i < COMPONENT_COUNT; i++)
        fprintf(stream, "%d, %s%s\n", offset + i + 1, name, stress_name(i) + 1);
}

static void name_state(const OvoidConstants *constants, FILE *stream)
{
    fprintf(stream, "%d, PEEQ\n%d, ALPHA\n", OVOID_STATE_P + 1, OVOID_STATE_ALPHA + 1);
    name_tensor(OVOID_STATE_PLASTIC_STRAIN, "PE", stream);
    for (int offset = OVOID_STATE_FRAME; offset < OVOID_STATE_BACKSTRESS; offset++)
        fprintf(stream, "%d, FRAME%d\n", offset + 1, offset - OVOID_STATE_FRAME + 1);
    int offset = OVOID_STATE_BACKSTRESS;
    int number = constants->key_count > 0 ? 0 : 1; /* the one that distorts comes first */
    for (; number <= constants->backstress_count; offset += COMPONENT_COUNT, number++) {
        char name[16] = "XD_";
        if (number > 0)
            snprintf(name, sizeof name, "X%d_", number);
        name_tensor(offset, name, stream);
    }
    for (int i = 1; ovoid_state_axes(constants) && i <= 4; i++)
        fprintf(stream, "%d, AXES%d\n", ovoid_state_axes(constants) + i, i);
    if (ovoid_state_temperature(constants))
        fprintf(stream, "%d, TEMP\n", ovoid_state_temperature(constants) + 1);
    if (constants->density > 0)
        fprintf(stream, "%d, LAG\n", ovoid_state_temperature(constants) + 2);
}

static void write_behaviour(const OvoidConstants *constants, const CardOptions *options,
                            const double *props, int count, FILE *stream)
{
    describe_use(constants, options, stream);
    card_describe_props(props, count, stream);
    bool unsymmetric =
        !options->is_explicit && !options->is_calculix && !has_symmetric_tangent(constants);
    fprintf(stream, "*USER MATERIAL, CONSTANTS=%d%s\n", count, unsymmetric ? ", UNSYMM" : "");
    write_props(props, count, stream);
    fprintf(stream, "*DEPVAR\n%d\n", ovoid_state_count(constants));
    if (!options->is_calculix)
        name_state(constants, stream);
}

static double card_density(const Material *material)
{
    return material->density > 0 || deck_carries(material->carried, "DENSITY")
               ? material->density
               : material->constants.density;
}

/* Abaqus/Explicit makes the heat itself, from the VUMAT's inelastic energy. */
static void write_host_options(const Material *material, const CardOptions *options, FILE *stream)
{
    if (card_density(material) > 0)
        fprintf(stream, "*DENSITY\n%s\n",
                number_within(card_density(material), DECK_FIELD_WIDTH).text);
    if (options->is_explicit && material->constants.heat_fraction > 0)
        fprintf(stream, "*INELASTIC HEAT FRACTION\n%s\n",
                number_within(material->constants.heat_fraction, DECK_FIELD_WIDTH).text);
    if (material->carried)
        fputs(material->carried, stream);
}

Status card_write(const Material *material, const CardOptions *options, FILE *stream, Error *error)
{
    CardName name = {""};
    bool is_whole = !options->only_behaviour;
    if (is_whole)
        TRY(choose_name(material, options, &name, error));
    bool has_density = card_density(material) > 0 || deck_carries(material->carried, "DENSITY");
    if (is_whole && options->is_explicit && !has_density)
        return REFUSE(error, NULL, 0,
                      "Abaqus/Explicit needs a density, and material %s has none. Add `density:` "
                      "to its file or *DENSITY to its deck, such as 7.85e-9 for steel in t/mm3.",
                      name.text);
    Material marked = *material; /* borrows its memory */
    marked.constants.explicit_plane = options->plane_stress  ? OVOID_PLANE_STRESS
                                      : options->is_explicit ? OVOID_PLANE_STRAIN
                                                             : OVOID_PLANE_UNSTATED;
    double *props;
    int count;
    TRY(material_props(&marked, &props, &count, error));
    const char *quote = strchr(name.text, ' ') ? "\"" : "";
    if (is_whole)
        fprintf(stream, "*MATERIAL, NAME=%s%s%s\n", quote, name.text, quote);
    write_behaviour(&material->constants, options, props, count, stream);
    if (is_whole)
        write_host_options(material, options, stream);
    free(props);
    return STATUS_OK;
}
