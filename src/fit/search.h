/* The cost has several valleys, so many trials start from scattered guesses on thinned tests. After
 * each round the better ones go on. The winner is then finished on nearly all the rows. */
#ifndef OVOID_FIT_SEARCH_H
#define OVOID_FIT_SEARCH_H

#include "fit/objective.h"

/* Told the best RMS relative error after each round. */
typedef void SearchProgress(int round, int rounds, int trials, double relative_error);

typedef struct {
    const Curve *curve;
    int count;
    const Survey *survey;
    SearchProgress *progress; /* or NULL */
    Objective coarse, fine;
    double relative_error; /* RMS, of the last result; its uncertainty is in `fine` */
} Search;

/* After a failure it still has to be freed. */
Status search_init(Search *search, const Curve *curve, const Landmarks *landmarks, int count,
                   const Survey *survey, bool skips_unloading, Error *error);
void search_free(Search *search);

/* From the first guess to the winner of the race. */
Status search_race(Search *search, Unknowns *unknowns, Error *error);

Status search_finish(Search *search, Unknowns *unknowns, Error *error);

#endif
