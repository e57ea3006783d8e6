/* A test ends where its record stops being what a uniform specimen can do. Holds, unloadings,
 * reversals and the drop at a yield point are all things that it can do. */
#include <math.h>

#include "records/noise.h"
#include "records/trace.h"

enum {
    NEIGHBOURS = 8, /* the steps on either side with which a jump is compared */
    LEAP_RATIO = 8,
    HANDLING_ROWS = 50,
    FRACTURE_ROWS = 3, /* within which a broken specimen loses its load */
    LEAST_FROZEN_ROWS = 4,
    FEWEST_MEANS = 50 /* a smoothed row is the mean of a small part of the record */
};

static const double LOADED = 0.85;      /* of the last peak: no metal flows backwards above it */
static const double UNLOADED = 0.2;     /* of a stress */
static const double LEAST_SLIP = 5e-4;  /* of strain, backwards */
static const double LEAST_JUMP = 3e-3;  /* forwards */
static const double LEAST_FLOW = 2e-3;  /* of strain, to tell flow from a hold */
static const double YIELD_POINT = 5e-3; /* the strain within which its drop is over */
static const double LONGEST_PLATEAU = 0.05; /* on which a band may cross the gauge at once */
static const double MOST_RECOVERY = 2.5;    /* elastic strains, that a metal springs back by */
static const double LONGEST_BURST = 0.02;
static const double LEAST_CHANGE = 0.005; /* of a stress */
static const double SMOOTH = 2e-4; /* of the peak: the noise that is left when a neck is sought */

static double plastic_strain(const Trace *trace, long i)
{
    return trace->strain[i] - (trace->slope > 0 ? trace->stress[i] / trace->slope : 0);
}

static double smooth_stress(const Trace *trace, long i)
{
    return noise_mean(trace->stress, trace->count, i, trace->reach);
}

static double force(const Trace *trace, long i)
{
    return smooth_stress(trace, i) * (trace->is_force ? 1 : exp(-trace->strain[i]));
}

static double true_stress(const Trace *trace, long i)
{
    return smooth_stress(trace, i) * (trace->is_force ? 1 + trace->strain[i] : 1);
}

/* Within which two strains are the same reading. */
static double strain_band(const Trace *trace)
{
    return fmax(5 * trace->line.scatter, 1e-6);
}

/* ---- The gauge ---- */

/* Whether the step to this row is long, and far longer than those of [first, last]. */
static bool is_leap(const Trace *trace, long i, long first, long last)
{
    double step = fabs(trace->strain[i] - trace->strain[i - 1]);
    if (step < LEAST_JUMP || first < 1 || fabs(plastic_strain(trace, first - 1)) < LEAST_FLOW)
        return false;
    for (long k = first; k <= last && k < trace->count; k++)
        if (k != i && LEAP_RATIO * fabs(trace->strain[k] - trace->strain[k - 1]) > step)
            return false;
    return true;
}

/* A leap that the stress takes no notice of. After a mere gap in the record the stress has risen as
 * it did before; a burst of serrated flow relieves it; and on a plateau a band may cross the gauge
 * at once. */
static bool jumps_forward(const Trace *trace, long i, double sign)
{
    const double *strain = trace->strain, *stress = trace->stress;
    double jump = sign * (strain[i] - strain[i - 1]), gain = sign * (stress[i] - stress[i - 1]);
    double least_change = LEAST_CHANGE * fabs(stress[i]);
    if (jump <= 0 || !is_leap(trace, i, i - NEIGHBOURS, i + NEIGHBOURS) ||
        (gain < -least_change && jump < LONGEST_BURST) || gain > 4 * least_change)
        return false;
    long before = i - 1;
    while (before > 0 && sign * (strain[i - 1] - strain[before]) < fmin(jump, YIELD_POINT) &&
           fabs(plastic_strain(trace, before - 1)) > LEAST_FLOW)
        before--;
    double run = sign * (strain[i - 1] - strain[before]);
    double rise = sign * (stress[i - 1] - stress[before]);
    if (run > 0 && rise > least_change)
        return gain < 0.2 * rise / run * jump;
    return fabs(strain[i]) > LONGEST_PLATEAU && gain < least_change;
}

/* A gauge that is taken off by hand swings for some rows first. */
static TraceEnd end_before_handling(const Trace *trace, EndKind kind, long last)
{
    for (long i = last > HANDLING_ROWS ? last - HANDLING_ROWS : 1; i <= last; i++)
        if (is_leap(trace, i, i - NEIGHBOURS, i))
            return (TraceEnd){END_GAUGE_JUMPS, i - 1};
    return (TraceEnd){kind, last};
}

/* Near the peak of each loading, the plastic strain may not run backwards or leap, and the stress
 * may not rise at a strain that stands still. */
static TraceEnd find_gauge_fault(const Trace *trace)
{
    double sign = 0, peak = 0, overall = 0, band = strain_band(trace);
    long farthest = -1, still = -1; /* the rows of the most plastic strain, and of the last move */
    bool has_unloaded = false;      /* since the farthest, which opens a loop */
    for (long i = trace->elastic_end; i < trace->count && trace->slope > 0; i++) {
        double size = fabs(trace->stress[i]), elastic = size / trace->slope;
        if (sign * trace->stress[i] <= -0.05 * overall || trace->resumes[i]) {
            still = -1;
            sign = copysign(1, trace->stress[i]);
            peak = 0;
            farthest = -1;
        }
        peak = fmax(peak, size);
        overall = fmax(overall, size);
        if (size < LOADED * peak || size < 0.5 * overall) {
            has_unloaded = true;
            still = -1;
            continue;
        }
        if (still < 0 || fabs(trace->strain[i] - trace->strain[still]) > band)
            still = i;
        else if (size - fabs(trace->stress[still]) >
                 3 * trace->slope * band + 4 * LEAST_CHANGE * size)
            return end_before_handling(trace, END_GAUGE_FREEZES, still);
        double slip =
            farthest < 0 ? -1 : sign * (plastic_strain(trace, farthest) - plastic_strain(trace, i));
        if (slip > fmax(2 * band,
                        has_unloaded ? YIELD_POINT + 2 * elastic : fmax(LEAST_SLIP, 0.5 * elastic)))
            return end_before_handling(trace, END_GAUGE_JUMPS, farthest);
        if (farthest >= 0 && jumps_forward(trace, i, sign))
            return (TraceEnd){END_GAUGE_JUMPS, i - 1};
        if (slip < 0) {
            farthest = i;
            has_unloaded = false;
        }
    }
    return (TraceEnd){END_CLEAN, trace->count - 1};
}

/* The last rows all show one strain while the stress changes. In a hold it only falls, and ever
 * more slowly. */
static TraceEnd find_frozen_tail(const Trace *trace, TraceEnd end)
{
    long last = end.last, first = last;
    while (first > 0 && fabs(trace->strain[first - 1] - trace->strain[last]) <= strain_band(trace))
        first--;
    if (last - first < LEAST_FROZEN_ROWS || first <= trace->elastic_end ||
        fabs(trace->stress[first]) < 0.5 * trace->peak)
        return end;
    /* Thirds, since a mean is not swayed by noise, nor by the rows that lead into a hold. */
    double mean[3] = {0, 0, 0}, rows[3] = {0, 0, 0};
    for (long i = first; i <= last; i++) {
        long third = 3 * (i - first) / (last - first + 1);
        mean[third] += (trace->stress[i] / trace->stress[first] - mean[third]) / ++rows[third];
    }
    double early = mean[0] - mean[1], late = mean[1] - mean[2];
    double elastic = trace->slope * fabs(trace->strain[last] - trace->strain[first]) /
                     fabs(trace->stress[first]);
    bool rises = -fmin(early, early + late) > LEAST_CHANGE + elastic;
    bool falls_faster = late > LEAST_CHANGE + elastic && late > 1.7 * early;
    return rises || falls_faster ? end_before_handling(trace, END_GAUGE_FREEZES, first) : end;
}

/* ---- The specimen ---- */

/* The load vanishes for good: at once and not along the elastic slope, or with a strain that goes
 * on moving afterwards. */
static TraceEnd find_fracture(const Trace *trace, TraceEnd end)
{
    const double *strain = trace->strain, *stress = trace->stress;
    long free = end.last + 1;
    while (free > 0 && fabs(stress[free - 1]) < UNLOADED * trace->peak)
        free--;
    if (free > end.last || free < 2 || trace->slope == 0)
        return end;
    long loaded = free - 1;
    while (loaded > 0 && free - loaded <= FRACTURE_ROWS &&
           fabs(stress[loaded]) < LOADED * fabs(stress[loaded - 1]))
        loaded--;
    double recovery =
        trace->slope * (strain[loaded] - strain[free]) / (stress[loaded] - stress[free]);
    bool is_sudden = free - loaded <= FRACTURE_ROWS && fabs(stress[loaded]) > 0.5 * trace->peak;
    if (is_sudden && trace->elastic_end > 0 && (recovery < 0.3 || recovery > MOST_RECOVERY))
        return (TraceEnd){END_FRACTURE, loaded};

    while (free < end.last && fabs(stress[free]) > 4 * LEAST_CHANGE * trace->peak)
        free++;
    for (long i = free + 1; i <= end.last && fabs(stress[i]) < 4 * LEAST_CHANGE * trace->peak; i++)
        if (fabs(strain[i] - strain[free]) > fmax(LEAST_JUMP, trace->peak / trace->slope))
            return (TraceEnd){END_GAUGE_JUMPS, free};
    return end;
}

long trace_highest_force(const Trace *trace, long first, long last)
{
    long highest = first;
    for (long i = first; i <= last; i++)
        if (force(trace, i) > force(trace, highest))
            highest = i;
    return highest;
}

/* The first row of [first, last] that reaches the strain, or else the last. */
static long row_reaching(const Trace *trace, long first, long last, double strain)
{
    while (first < last && trace->strain[first] < strain)
        first++;
    return first;
}

static double farthest_strain(const Trace *trace, long first, long last)
{
    double farthest = 0;
    for (long i = first; i <= last; i++)
        farthest = fmax(farthest, trace->strain[i]);
    return farthest;
}

/* A softening metal's true stress levels off, and a neck's falls ever faster. */
static bool collapses(const Trace *trace, long first, long last, double least_fall)
{
    long top = first;
    for (long i = first; i <= last; i++)
        if (true_stress(trace, i) > true_stress(trace, top))
            top = i;
    double half_way = (trace->strain[top] + trace->strain[last]) / 2;
    long middle = row_reaching(trace, top, last, half_way);
    double fall = true_stress(trace, top) - true_stress(trace, last);
    if (fall <= least_fall * true_stress(trace, top))
        return false;
    return true_stress(trace, top) - true_stress(trace, middle - (middle == last)) < 0.45 * fall;
}

/* A lower rate of strain lowers the stress too. False without times. */
static bool slows_down(const Trace *trace, long first, long peak, long last)
{
    const double *strain = trace->strain, *time = trace->time;
    long before = row_reaching(trace, first, peak, strain[peak] - LEAST_FLOW);
    long late = row_reaching(trace, peak, last, strain[last] - LEAST_FLOW);
    before -= before == peak && before > 0;
    late -= late == last;
    return (strain[last] - strain[late]) * (time[peak] - time[before]) <
           0.4 * (strain[peak] - strain[before]) * (time[last] - time[late]);
}

/* The rows up to `last`, with their stress smoothed as far as its noise asks. */
static Trace smoothed(const Trace *trace, long last)
{
    Trace smooth = *trace;
    long middle = last / 2, most = last / FEWEST_MEANS;
    long reach = noise_reach(noise_of(trace->stress + middle, last - middle), SMOOTH * trace->peak);
    smooth.count = last + 1;
    smooth.reach = reach < most ? reach : most;
    return smooth;
}

/* Only the last pull can neck, and only if it goes well beyond the cycles before it. A record that
 * a fault has cut short need not show much of the fall. */
static TraceEnd find_neck(const Trace *trace, TraceEnd end)
{
    long first = end.last;
    while (first > 0 && trace->stress[first] > -UNLOADED * trace->peak)
        first--;
    double farthest = farthest_strain(trace, first, end.last);
    if (!trace->is_direct || farthest <= 1.2 * farthest_strain(trace, 0, first))
        return end;
    long last = row_reaching(trace, first, end.last, farthest - 2 * strain_band(trace));
    Trace smooth = smoothed(trace, last);
    trace = &smooth;
    long peak = trace_highest_force(trace, first, last);
    if (plastic_strain(trace, peak) < YIELD_POINT) {
        long lower = row_reaching(trace, peak, last, trace->strain[peak] + YIELD_POINT);
        long trough = lower, next = peak;
        for (long i = lower; i <= last; i++) { /* the force rises again after a yield point */
            if (force(trace, i) < force(trace, trough) && next == peak)
                trough = i;
            if (force(trace, i) > (1 + LEAST_CHANGE) * force(trace, trough) && next == peak)
                next = trace_highest_force(trace, i, last);
        }
        peak = next;
    }
    if (peak == 0 || trace->strain[last] < trace->strain[peak] + LEAST_FLOW ||
        slows_down(trace, first, peak, last))
        return end;
    /* True stresses may come from a model, which does not neck where its force peaks. */
    bool force_tells = trace->is_force && plastic_strain(trace, peak) >= YIELD_POINT;
    bool falls = force(trace, last) < (1 - (end.kind ? 0 : LEAST_CHANGE)) * force(trace, peak);
    if (falls && (force_tells || collapses(trace, peak, last, (end.kind ? 1 : 4) * LEAST_CHANGE)))
        return (TraceEnd){END_NECKING, peak};
    return end;
}

TraceEnd trace_find_end(const Trace *trace)
{
    TraceEnd end = find_gauge_fault(trace);
    end = find_fracture(trace, end);
    end = find_frozen_tail(trace, end);
    return find_neck(trace, end);
}
