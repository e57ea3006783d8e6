/* Which state variables stand for a built-in material's output variables. */
#ifndef OVOID_IO_VARIABLES_H
#define OVOID_IO_VARIABLES_H

#include "io/adopt/job.h"

/* The materials of the elements that a request is for. */
typedef struct {
    bool has_ovoid, has_others;
    int most_backstresses;
    bool has_temperature_at[OVOID_MAX_STATE];
    int temperature_places; /* how many of those; a material that does not heat itself counts too */
    bool heats_itself, moves_variables;
} Audience;

/* By ELSET=, or the whole model. */
Audience audience_of(Job *job, const DeckLine *request);

typedef struct {
    bool wanted[OVOID_MAX_STATE];
    bool is_gone;  /* the variable is no longer Abaqus's to give */
    bool is_exact; /* the state variables hold its very values */
} Counterpart;

Counterpart counterpart_of(const Audience *audience, const char *variable);

/* n for SDVn; 0 for any other variable. */
int state_variable_number(const char *variable);

/* Whether the requests below an *OUTPUT steer the job, as a sensor or through a filter that halts.
 */
bool output_steers(Job *job, const Block *output);

#endif
