#include "fit/stages.h"

#include <stddef.h>

/* Two keys closer than this would differ only by noise, and the surface would leap between them. */
static const double SAME_ALPHA = 1e-3;

bool stage_is_virgin(const Stage *stage)
{
    return stage->alpha < SAME_ALPHA;
}

/* The mean of several Y is convex, but has to be centred again. */
static void average(Outline *mean, const Stage *stage, int count)
{
    int segments = 0;
    for (int i = 0; i < count; i++)
        if (stage[i].surface.outline.segments > segments)
            segments = stage[i].surface.outline.segments;
    Outline sum;
    outline_disc(&sum, segments);
    double turn[OUTLINE_MAX_SEGMENTS] = {0};
    for (int i = 0; i < count; i++)
        for (int j = 0; j < segments; j++)
            turn[j] += stage[i].point_count *
                       (outline_normal(&stage[i].surface.outline, sum.theta[j + 1]) -
                        outline_normal(&stage[i].surface.outline, sum.theta[j]));
    outline_set_turns(&sum, turn);
    outline_bend(mean, &sum, NULL, 0, 0);
}

static Status add_key(Keys *keys, double alpha, const Outline *outline, Error *error)
{
    if (keys->count == OVOID_MAX_KEYS)
        return REFUSE(error, NULL, 0,
                      "the stages need more than %d keys. Keep a few that are well apart in alpha.",
                      OVOID_MAX_KEYS);
    double *normal = keys->normal[keys->count];
    outline_normal_degrees(outline, normal);
    keys->key[keys->count++] = (OvoidKey){alpha, outline->segments + 1, NULL, normal};
    return STATUS_OK;
}

Status stages_make_keys(Keys *keys, const Stage *stage, int count, Error *error)
{
    keys->count = 0;
    int first = 0;
    while (first < count && stage_is_virgin(&stage[first]))
        first++;
    if (first == count)
        return REFUSE(error, NULL, 0,
                      "every stage is the initial surface, which is round. Add one that was "
                      "measured after some plastic strain.");
    Outline outline = {0};
    for (int end = first; first < count; first = end) {
        bool saturated = 1 - stage[first].alpha < SAME_ALPHA;
        while (end < count && stage[end].alpha - stage[first].alpha < SAME_ALPHA)
            end++;
        average(&outline, stage + first, end - first);
        TRY(add_key(keys, saturated ? 1 : stage[first].alpha, &outline, error));
    }
    return keys->key[keys->count - 1].alpha < 1 ? add_key(keys, 1, &outline, error) : STATUS_OK;
}
