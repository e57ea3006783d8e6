#include "records/loop.h"

#include <math.h>

#include "records/turning.h"

enum {
    LEAST_ROWS = 12 /* fewer are the corners of a written path */
};

/* Of the ranges of strain and of stress. */
static const double TURN = 0.1, STRESS_TURN = 0.3;
static const double SAME_STRAIN = 0.05, SAME_STRESS = 0.01;
static const double CLOSED = 0.02, NEARLY_CLOSED = 0.06;
static const double LEAST_WIDTH = 0.1;
static const double LOADED = 0.15, REVERSED = 0.1;

static long end_of_run(const Trace *trace, long from, long step)
{
    while (from + step >= 0 && from + step < trace->count && !trace->resumes[from + (step > 0)])
        from += step;
    return from;
}

/* The range of strain until the stress has turned twice. That of all the rows may be far larger, as
 * after a pre-strain or where the metal ratchets. */
static double range_nearby(const Trace *trace, long from, long last)
{
    double band = STRESS_TURN * range_of(trace->stress, from, last);
    long first = turning_point(trace->stress, from, last, band);
    return range_of(trace->strain, from, turning_point(trace->stress, first, last, band));
}

Loop loop_beside(const Trace *trace, long from, long step)
{
    const double *strain = trace->strain;
    long last = end_of_run(trace, from, step);
    double band = TURN * range_nearby(trace, from, last);
    long first = turning_point(strain, from, last, band);
    long second = turning_point(strain, first, last, band);
    double sign = copysign(1, strain[first] - strain[from]);
    Loop loop = {.from = from, .back = first, .end = second};
    long behind = from; /* the row, or a tip so near to it that it was passed over */
    for (long i = from; i != first; i += step)
        behind = sign * (strain[i] - strain[behind]) < 0 ? i : behind;
    loop.tip[behind != from] = first;
    loop.tip[behind == from] = sign * (strain[behind] - strain[second]) <= 0 ? behind : second;
    while (behind == from && loop.end != last && sign * (strain[from] - strain[loop.end]) > 0)
        loop.end += step;
    while (behind != from && loop.end != first &&
           sign * (strain[from] - strain[loop.end - step]) >= 0)
        loop.end -= step;
    loop.range = fabs(strain[loop.tip[0]] - strain[loop.tip[1]]);
    loop.ahead = fabs(strain[loop.tip[0]] - strain[from]) / loop.range;
    const long corner[] = {from, behind, first, behind == from ? second : first, loop.end};
    for (int k = 1; k < 5; k++)
        loop.halves += fabs(strain[corner[k]] - strain[corner[k - 1]]) / loop.range;
    return loop;
}

static bool have_same_tips(const double *value, const Loop *one, const Loop *other,
                           double tolerance)
{
    double a = value[one->tip[0]], b = value[one->tip[1]];
    double c = value[other->tip[0]], d = value[other->tip[1]];
    return fmax(fabs(fmax(a, b) - fmax(c, d)), fabs(fmin(a, b) - fmin(c, d))) <
           tolerance * fabs(a - b);
}

bool loops_agree(const Trace *trace, const Loop *one, const Loop *other)
{
    return have_same_tips(trace->strain, one, other, SAME_STRAIN) ||
           have_same_tips(trace->stress, one, other, SAME_STRESS);
}

static double stress_range(const Trace *trace, const Loop *loop)
{
    return fabs(trace->stress[loop->tip[0]] - trace->stress[loop->tip[1]]);
}

/* From the loop's first row to its way back, in its ranges. That may stop two steps short. */
static double opening(const Trace *trace, const Loop *loop)
{
    const double *strain = trace->strain, *stress = trace->stress;
    double height = stress_range(trace, loop), least = HUGE_VAL;
    for (long i = loop->back + 1; i <= loop->end; i++) {
        double x = (strain[loop->from] - strain[i - 1]) / loop->range;
        double y = (stress[loop->from] - stress[i - 1]) / height;
        double dx = (strain[i] - strain[i - 1]) / loop->range,
               dy = (stress[i] - stress[i - 1]) / height;
        double along =
            fmax(0, fmin((x * dx + y * dy) / (dx * dx + dy * dy), i == loop->end ? 3 : 1));
        least = fmin(least, hypot(x - along * dx, y - along * dy));
    }
    return least;
}

/* The work of a cycle, over the product of its ranges. */
static double width(const Trace *trace, const Loop *loop)
{
    double work = 0;
    for (long i = loop->from + 1; i <= loop->end; i++)
        work += (trace->stress[i] + trace->stress[i - 1]) / 2 *
                (trace->strain[i] - trace->strain[i - 1]);
    return work / (loop->range * stress_range(trace, loop));
}

/* A test from rest may pass its start again by chance, or because it hardly flows. So a loop that
 * starts without load has to be wide, and well closed. */
bool loop_starts_at(const Trace *trace, long first)
{
    Loop loop = loop_beside(trace, first, 1);
    double height = stress_range(trace, &loop);
    double one = trace->stress[loop.tip[0]], other = trace->stress[loop.tip[1]];
    if (loop.end - first < LEAST_ROWS || !(loop.halves > 1.5) || one * other > 0 ||
        fmin(fabs(one), fabs(other)) < REVERSED * height)
        return false;
    bool is_loaded = fabs(trace->stress[first]) > LOADED * height;
    double tolerance = is_loaded ? NEARLY_CLOSED : CLOSED;
    Loop last = loop_beside(trace, end_of_run(trace, first, 1), -1);
    return opening(trace, &loop) < tolerance &&
           fabs(stress_range(trace, &last) / height - 1) < tolerance &&
           (is_loaded || width(trace, &loop) > LEAST_WIDTH);
}
