/* A deck does not mark where a material ends. So a keyword ends it only if we know that it is no
 * material option: a mistyped or a new one is refused, and never taken for the end. */
#include "io/decks/deck_keywords.h"

#include <string.h>

#include "io/words.h"

#define CONVERTED                                                                                  \
    "ELASTIC PLASTIC CYCLICHARDENING RATEDEPENDENT POTENTIAL ANNEALTEMPERATURE "                   \
    "INELASTICHEATFRACTION USERMATERIAL DEPVAR DENSITY"

#define CARRIED                                                                                    \
    "EXPANSION DAMPING CONDUCTIVITY SPECIFICHEAT LATENTHEAT HEATGENERATION "                       \
    "ELECTRICALCONDUCTIVITY ELECTRICALRESISTIVITY JOULEHEATFRACTION MAGNETICPERMEABILITY "         \
    "DIFFUSIVITY SOLUBILITY KAPPA USEROUTPUTVARIABLES TRANSVERSESHEAR REGULARIZE"

/* A word of the next two lists also stands for every keyword that starts with it. */

#define REFUSED                                                                                    \
    "CREEP VISCO VISCOUS SWELLING RATIOS ORNL CYCLEDPLASTIC DAMAGE SHEARFAILURE TENSILEFAILURE "   \
    "FAIL POROUS VOIDNUCLEATION HYPER HYPO ANISOTROPIC LOWDENSITYFOAM MULLINS HYSTERESIS "         \
    "DEFORMATIONPLASTICITY DRUCKER MOHR CAP CLAY CONCRETE BRITTLE CASTIRON CRUSHABLE SOFTROCK "    \
    "SUPERELASTIC EOS TRS FABRIC USERDEFINEDFIELD MOISTURE PIEZOELECTRIC EIGENSTRAIN "             \
    "NONLINEARVISCO TENSIONCUTOFF PLASTICITYCORRECTION GAPFLOW NOCOMPRESSION NOTENSION JOINTED"

#define OUTSIDE                                                                                    \
    "MATERIAL STEP END ENDSTEP ENDPART ENDINSTANCE ENDASSEMBLY PART ASSEMBLY INSTANCE HEADING "    \
    "PREPRINT PARAMETER NODE NODAL NSET NGEN NFILL NCOPY NMAP ELEMENT ELEMENTOUTPUT ELSET ELGEN "  \
    "ELCOPY ELPRINT ELFILE SYSTEM TRANSFORM ORIENTATION DISTRIBUTI NORMAL SOLIDSECTION SHELL "     \
    "SHELLSECTION SHELLGENERALSECTION MEMBRANESECTION BEAM BEAMSECTION BEAMGENERALSECTION "        \
    "COHESIVESECTION GASKETSECTION GASKETBEHAVIOR EULERIAN FRAMESECTION DISCRETESECTION SECTION "  \
    "SECTIONCONTROLS TRANSVERSESHEARSTIFFNESS HOURGLASS HOURGLASSSTIFFNESS REBAR BOUNDARY "        \
    "INITIALCONDITIONS INITIALSTRAIN AMPLITUDE TIMEPOINTS FILTER RESTART IMPORT IMPERFECTION "     \
    "MAPSOLUTION SUBMODEL SUBSTRUCTURE SYMMETRIC CYCLICSYMMETRY PHYSICALCONSTANTS SURFACE "        \
    "CONTACT FRICTION GAP CLEARANCE ADJUST TIE MPC EQUATION COUPLING KINEMATICCOUPLING "           \
    "KINEMATICCONSTRAINT RIGID EMBEDDED FASTENER CONNECTOR CONSTRAINT PRE-TENSION RELEASE SPRING " \
    "DASHPOT MASS NONSTRUCTURALMASS ROTARYINERTIA HEATCAP FOUNDATION FILM FLUIDBEHAVIOR "          \
    "FLUIDCAVITY FLUIDEXCHANGE FLUIDSECTION ADAPTIVEMESH INTEGRATEDOUTPUT ENRICHMENT USERELEMENT " \
    "UELPROPERTY MATRIX DISPLAYBODY EVENTSERIES TABLECOLLECTION PROPERTYTABLETYPE UNITSYSTEM "     \
    "FILEFORMAT STATIC DYNAMIC DYNAMICTEMPERATURE-DISPLACEMENT SPECTRUM PSD-DEFINITION "           \
    "MODELCHANGE WEARSURFACE ACOUSTICWAVE OUTPUT DESIGN SLIDELINE ASYMMETRIC JOINT ITS DRAGCHAIN"

static const char *after_word(const char *list)
{
    list += strcspn(list, " ");
    return list + (*list == ' ');
}

/* The first word of the list, from `from` on, that begins with `start`; or NULL. */
static const char *find_word(const char *list, const char *from, const char *start)
{
    while ((from = strstr(from, start)) && from > list && from[-1] != ' ')
        from++;
    return from;
}

Word word_complete(const char *start, const char *list)
{
    size_t length = 0;
    const char *first = *start ? find_word(list, list, start) : NULL, *shortest = NULL;
    for (const char *word = first; word; word = find_word(list, word + 1, start))
        if (!shortest || strcspn(word, " ") < length) {
            shortest = word;
            length = strcspn(word, " ");
        }
    if (!shortest)
        return (Word){""};
    for (const char *word = first; word; word = find_word(list, word + 1, start))
        if (strncmp(word, shortest, length) != 0)
            return (Word){""};
    return deck_word(shortest, length);
}

static Word complete_keyword(const char *keyword)
{
    Word full = word_complete(keyword, CONVERTED " " CARRIED " " REFUSED " " OUTSIDE);
    return *full.text ? full : deck_word(keyword, strlen(keyword));
}

Word keyword_in_full(const DeckLine *line)
{
    Word keyword = deck_keyword(line);
    return *keyword.text ? complete_keyword(keyword.text) : keyword;
}

static bool begins_with_any(const char *keyword, const char *list)
{
    for (; *list; list = after_word(list))
        if (strncmp(keyword, list, strcspn(list, " ")) == 0)
            return true;
    return false;
}

KeywordRole keyword_role(const char *keyword)
{
    Word full = complete_keyword(keyword);
    if (is_listed(full.text, CONVERTED))
        return KEYWORD_CONVERTED;
    if (is_listed(full.text, CARRIED))
        return KEYWORD_CARRIED;
    if (begins_with_any(full.text, REFUSED))
        return KEYWORD_REFUSED;
    return begins_with_any(full.text, OUTSIDE) ? KEYWORD_OUTSIDE : KEYWORD_UNKNOWN;
}

bool keyword_needs_material(const char *keyword)
{
    Word full = complete_keyword(keyword);
    KeywordRole role = keyword_role(full.text);
    return (role == KEYWORD_CONVERTED || role == KEYWORD_REFUSED ||
            strcmp(full.text, "EXPANSION") == 0) &&
           !starts_with(full.text, "DAMAGE") && !starts_with(full.text, "CAPACITY") &&
           !is_listed(full.text, "DEPVAR USERDEFINEDFIELD");
}
