#include "io/materials/card_comments.h"

#include "io/materials/sections.h"

/* Where a whole block reads better than the name of one term. */
static const char *const titles[OVOID_TAG_COUNT] = {[OVOID_TAG_ELASTIC] = "elasticity",
                                                    [OVOID_TAG_VOCE] = "Voce hardening",
                                                    [OVOID_TAG_KINEMATIC] = "backstresses",
                                                    [OVOID_TAG_DISTORTION] =
                                                        "distorting backstress",
                                                    [OVOID_TAG_POWER] = "power hardening"};

static const char *title_of(OvoidTag tag)
{
    return titles[tag] ? titles[tag] : ovoid_block_info(tag)->name;
}

static void describe_constants(OvoidTag tag, const double *values, int length, FILE *stream)
{
    int width = ovoid_block_info(tag)->width;
    if (section_form(tag) == SECTION_NUMBER) {
        fprintf(stream, "%s = %.10g", title_of(tag), values[0]);
        return;
    }
    fprintf(stream, "%s: ", title_of(tag));
    for (int i = 0; i < length; i++)
        fprintf(stream, "%s%s = %.10g",
                i == 0          ? ""
                : i % width > 0 ? ", "
                                : "\n**                ",
                ovoid_constant_info(constant_of_block(tag, i % width))->name, values[i]);
}

static void describe_table(OvoidTag tag, const double *values, int length, FILE *stream)
{
    int width = (int)values[0];
    fprintf(stream, "%s: the numbers in a row, %s, then %d rows of %s%s", title_of(tag),
            values[1] != 0 ? "1 to extrapolate" : "0 not to extrapolate", (length - 2) / width,
            tag == OVOID_TAG_YIELD_TABLE ? "stress, plastic strain" : "ratio, rate",
            width == 3 ? ", temperature" : "");
}

static void describe_curve(const double *values, int length, FILE *stream)
{
    OvoidTag tag = (OvoidTag)values[0];
    const OvoidBlockInfo *block = ovoid_block_info(tag);
    int place = (int)values[1] - 1;
    fprintf(stream, "%s (%s",
            ovoid_constant_info(constant_of_block(tag, place % block->width))->name, block->name);
    if (block->most_terms > 1)
        fprintf(stream, " %d", place / block->width + 1);
    fprintf(stream, ") against temperature: its tag and place, %d temperatures, the values",
            (length - 2) / 2);
}

static void describe_block(OvoidTag tag, const double *values, int length, FILE *stream)
{
    if (ovoid_block_info(tag)->width > 0)
        describe_constants(tag, values, length, stream);
    else if (tag == OVOID_TAG_YIELD_TABLE || tag == OVOID_TAG_RATE_RATIO)
        describe_table(tag, values, length, stream);
    else if (tag == OVOID_TAG_CURVE)
        describe_curve(values, length, stream);
    else if (tag == OVOID_TAG_KEY)
        fprintf(stream, "key surface at alpha = %.10g: %d polar angles, then their normals",
                values[0], length / 2);
    else if (tag == OVOID_TAG_EVEN_KEY)
        fprintf(stream, "key surface at alpha = %.10g: normals at every %.10g degrees", values[0],
                180.0 / (length - 2));
    else if (tag == OVOID_TAG_ORDER)
        fprintf(stream, "order of the integrator = %g", values[0]);
    else if (tag == OVOID_TAG_PLANE)
        fprintf(stream, "in Abaqus/Explicit, four components mean %s",
                values[0] == OVOID_PLANE_STRESS ? "plane stress" : "plane strain or axisymmetry");
    else if (tag == OVOID_TAG_TENSILE_CURVE)
        fputs("the hardening is the tensile curve, with the backstresses' share in it", stream);
    else if (tag == OVOID_TAG_LOGARITHMIC_RATIO)
        fputs("the yield ratios are linear in the logarithm of the rate", stream);
    else if (tag == OVOID_TAG_DISTORTION_IN_CURVE)
        fputs("the hardening has the distorting backstress's share of tension in it", stream);
    else
        fputs(title_of(tag), stream);
}

void card_describe_props(const double *props, int count, FILE *stream)
{
    enum {
        HEAD = 3 /* the marker, the version and the count */
    };
    fputs("** Constants. After the first three, each group starts with its tag and length.\n"
          "**    1 - 3     Ovoid's marker, the format's version, the number of constants\n",
          stream);
    for (int at = HEAD; at < count;) {
        OvoidTag tag = (OvoidTag)props[at];
        if (tag == OVOID_TAG_PADDING) {
            fprintf(stream, "** %4d         padding, since CalculiX misreads a full last line\n",
                    at + 1);
            break;
        }
        int length = (int)props[at + 1];
        fprintf(stream, "** %4d - %-5d ", at + 1, at + 2 + length);
        describe_block(tag, props + at + 2, length, stream);
        fputc('\n', stream);
        at += 2 + length;
    }
}
