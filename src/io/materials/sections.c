#include "io/materials/sections.h"

#include <string.h>

static const char *section_of(int tag)
{
    return ovoid_block_info((OvoidTag)tag)->section;
}

SectionForm section_form(OvoidTag first)
{
    const OvoidBlockInfo *block = ovoid_block_info(first);
    if (block->width == 1 && strcmp(ovoid_constant_info(block->first)->name, block->section) == 0)
        return SECTION_NUMBER;
    return block->most_terms > 1 ? SECTION_LIST : SECTION_MAPPING;
}

OvoidTag section_next(OvoidTag tag)
{
    for (int next = (int)tag + 1; next < OVOID_TAG_COUNT; next++)
        if (strcmp(section_of(next), section_of((int)tag)) == 0)
            return (OvoidTag)next;
    return OVOID_TAG_PADDING;
}

OvoidTag section_after(OvoidTag first)
{
    for (int next = (int)first + 1; next < OVOID_TAG_COUNT; next++) {
        int earliest = OVOID_TAG_PADDING; /* which is in no section, like the others without one */
        while (strcmp(section_of(earliest), section_of(next)) != 0)
            earliest++;
        if (earliest == next)
            return (OvoidTag)next;
    }
    return OVOID_TAG_PADDING;
}

OvoidConstant constant_of_block(OvoidTag tag, int place)
{
    return (OvoidConstant)((int)ovoid_block_info(tag)->first + place);
}

bool constant_is_optional(OvoidConstant constant)
{
    return constant == OVOID_POWER_OFFSET || constant == OVOID_DENSITY;
}
