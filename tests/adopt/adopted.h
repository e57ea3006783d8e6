/* What the suites of `ovoid adopt` share. */
#ifndef OVOID_TESTS_ADOPTED_H
#define OVOID_TESTS_ADOPTED_H

#include <stdio.h>

#include "ovoid.h"
#include "support/command.h"
#include "support/suite.h"

/* G is 80000. */
#define STEEL_OPTIONS "*Elastic\n208000., 0.3\n*Plastic\n300., 0.\n400., 0.1\n450., 0.3\n"
#define STEEL "*Material, name=Steel\n*Density\n7.8e-9,\n" STEEL_OPTIONS
#define RUBBER "*Material, name=Soft\n*Density\n1e-9,\n*Elastic\n2600., 0.3\n"

#define STATIC_STEP "*Step\n*Static\n*Output, history\n*End Step\n"
#define EXPLICIT_STEP "*Step\n*Dynamic, Explicit\n, 0.01\n*Output, history\n*End Step\n"

#define BRICK(number) number ", 1, 2, 3, 4, 5, 6, 7, 8\n"
#define QUAD(number) number ", 1, 2, 3, 4\n"
#define SOLID                                                                                      \
    "*Element, type=C3D8, elset=E\n" BRICK("1") "*Solid Section, elset=E, material=Steel\n"

typedef struct {
    const char *deck, *report, *warnings;
} Adopted;

/* Writes old.inp, and adopts it as new.inp. The options end with NULL. */
Adopted adopt_each(const char *deck, ...);
#define ADOPT(...) adopt_each(__VA_ARGS__, (const char *)NULL)

/* The same for a deck that must be refused, leaving an existing new.inp alone. Returns the message.
 */
const char *refuse_each(const char *deck, ...);
#define REFUSAL(...) refuse_each(__VA_ARGS__, (const char *)NULL)

/* Of a card in new.inp, without what its arrays hold. */
OvoidConstants card_of(const char *name);

int occurrences(const char *text, const char *part);

#define ASSERT_LACKS(text, part)                                                                   \
    ck_assert_msg(strstr(text, part) == NULL, "\"%s\" is in: %.1500s", part, text)

#endif
