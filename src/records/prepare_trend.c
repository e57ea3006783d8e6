/* Between fixed strains, a sound metal changes less with each cycle. A record that does otherwise
 * lacks cycles, or is of a cracked specimen. */
#include "records/prepare_parts.h"
#include "records/turning.h"

static const double SAME_TIPS = 0.06; /* of the range of strain, for both together */

/* Of the range of stress. A tensile peak that falls by 8 % lowers the mean by CRACKED. */
static const double SUDDEN = 0.015, CRACKED = 0.02, SOUND = 0.004;

typedef struct {
    long tip, other; /* the rows at which the stress turns */
    double height, mean;
} Cycle;

/* The one after a row. It is whole unless its other tip is the last row. */
static Cycle cycle_after(const Trace *trace, long row)
{
    const double *stress = trace->stress;
    long tip = turning_point(stress, row, trace->count - 1, trace->peak / 4);
    long other = turning_point(stress, tip, trace->count - 1, trace->peak / 4);
    return (Cycle){tip, other, fabs(stress[tip] - stress[other]),
                   (stress[tip] + stress[other]) / 2};
}

static bool is_whole(const Trace *trace, Cycle cycle)
{
    return cycle.other < trace->count - 1;
}

/* How far apart their tips are. In an elastic cycle, the stresses would differ by as much. */
static double shift(const Trace *trace, Cycle one, Cycle two)
{
    const double *strain = trace->strain;
    return (fabs(strain[one.tip] - strain[two.tip]) + fabs(strain[one.other] - strain[two.other])) /
           fabs(strain[one.tip] - strain[one.other]);
}

static bool has_clock(const Job *job)
{
    const double *time = job->record->time.value;
    bool runs_on = time != NULL;
    for (long r = 1; r < job->count && runs_on; r++)
        runs_on = !(time[r] < time[r - 1]);
    return runs_on || !isnan(job->cycle_step);
}

static void doubt_sudden_change(const Job *job)
{
    const Trace *trace = &job->trace;
    Cycle first = cycle_after(trace, 0), last = first;
    double least = NAN;
    for (Cycle now; is_whole(trace, now = cycle_after(trace, last.other)); last = now) {
        double change = fabs(now.height / last.height - 1), slack = shift(trace, last, now);
        if (!(shift(trace, first, now) < SAME_TIPS)) {
            first = now;
            change = least = NAN;
        }
        if (change > least + slack + SUDDEN) {
            DOUBT(job, line_of(job, now.tip),
                  "the range of stress changes by %.1f %% in this cycle, but by no more than %.1f "
                  "%% in an earlier one. If some cycles were not logged, the hardening is wrong: "
                  "name a column of cycles with --column cycle=TITLE. If none are missing, keep "
                  "the rows above with --last-line %ld.",
                  100 * change, 100 * least, line_of(job, last.other));
            return;
        }
        least = fmin(least, change + slack);
    }
}

/* A crack opens in tension and closes in compression, so the mean stress falls below zero. One that
 * holds or heating build up has settled by the middle of the record. */
static void doubt_crack(const Job *job)
{
    const Trace *trace = &job->trace;
    Cycle middle = cycle_after(trace, cycle_after(trace, trace->count / 2).other), sound = middle;
    double fall = 0;
    for (Cycle now = middle; is_whole(trace, now = cycle_after(trace, now.other));) {
        double slack = shift(trace, middle, now);
        if (!(slack < SAME_TIPS))
            continue;
        fall = (fmin(middle.mean, 0) - now.mean) / middle.height;
        sound = fall < SOUND ? now : sound;
        fall -= slack / 2;
    }
    if (fall > CRACKED)
        DOUBT(job, line_of(job, sound.other),
              "after this cycle the peak in tension falls, and that in compression does not, as "
              "when a crack grows. The model has no damage, so end the test with --end %ld.",
              line_of(job, sound.other));
}

void prepare_doubt_trend(const Job *job)
{
    if (job->is_stable || job->trace.count < 2)
        return;
    if (!has_clock(job))
        doubt_sudden_change(job);
    if (job->trace.is_direct && !job->options->end)
        doubt_crack(job);
}
