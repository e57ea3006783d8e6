/* The rows are read as recorded, and made true only once their zero is known: the slack of the
 * grips does not thin a specimen. */
#include "records/prepare.h"

#include <math.h>
#include <stdlib.h>

#include "records/noise.h"
#include "records/prepare_parts.h"
#include "records/turning.h"

static const double OTHER_STRESS = 1e-3; /* of the largest, below which a component is unloaded */
static const double OTHER_SHEAR = 0.05;  /* the same for a shear strain */

/* ---- What kind of test it is ---- */

/* The only component with a stress, in fixed axes and at one temperature; or -1. */
static int loaded_component(const Job *job)
{
    double stress[COMPONENT_COUNT] = {0}, strain[COMPONENT_COUNT] = {0};
    for (const Waypoint *row = job->row; row < job->row + job->count; row++) {
        if (row->angle != job->row->angle)
            return -1;
        for (int i = 0; i < COMPONENT_COUNT; i++) {
            stress[i] = fmax(stress[i], fabs(row->stress[i]));
            strain[i] = fmax(strain[i], fabs(row->strain[i]));
        }
    }
    int loaded = 0;
    for (int i = 1; i < COMPONENT_COUNT; i++)
        loaded = stress[i] > stress[loaded] ? i : loaded;
    for (int i = 0; i < COMPONENT_COUNT; i++) {
        bool is_lateral = i < DIRECT_COUNT && loaded < DIRECT_COUNT;
        if (i != loaded && (stress[i] > OTHER_STRESS * stress[loaded] ||
                            (!is_lateral && strain[i] > OTHER_SHEAR * strain[loaded])))
            return -1;
    }
    return stress[loaded] > 0 ? loaded : -1;
}

static Status refuse_opposite_signs(const Job *job, Error *error)
{
    const Trace *trace = &job->trace;
    const char *name = strain_name(job->component);
    long top = 0;
    while (fabs(trace->stress[top]) < trace->peak)
        top++;
    char cure[300];
    snprintf(cure, sizeof cure,
             "If it is a transverse strain, name the axial one with --column %s=TITLE; if its sign "
             "is turned round, give --scale %s with a negative factor",
             name, name);
    for (int i = 0; i < DIRECT_COUNT; i++)
        if (i != job->component && job->row[job->source[top]].strain[i] * trace->stress[top] > 0)
            snprintf(cure, sizeof cure,
                     "If the specimen was loaded along the other strain, give --column %s=%s", name,
                     job->record->strain_column[i]);
    return REFUSE(error, job->record->name, line_of(job, top),
                  "the strain %s and the stress %s have opposite signs. %s. --no-prepare takes "
                  "them as they are.",
                  name, stress_name(job->component), cure);
}

/* A machine that is set up for compression counts it as positive. */
static void make_compression_negative(Job *job)
{
    double sum = 0;
    for (long i = 0; i < job->trace.count; i++)
        sum += job->trace.stress[i];
    if (!job->measures.are_compressive || sum <= 0)
        return;
    for (Waypoint *row = job->row; row < job->row + job->count; row++) {
        row->strain[job->component] *= -1;
        row->stress[job->component] *= -1;
    }
    TELL(job, 0, "the test is in compression, so strain and stress are made negative.");
    gather(job);
}

/* ---- Single rows ---- */

static void leave_out_spikes(Job *job)
{
    long count = 0, line = 0;
    for (long i = job->trace.count - 1; i >= 0; i--) {
        if (trace_has_spike(&job->trace, i)) {
            count += leave_out(job, job->source[i], job->source[i] + 1);
            line = line_of(job, i);
        }
    }
    if (count > 0)
        TELL(job, line,
             "leaving out %ld lone row%s, first here, where a reading leaps away and back. "
             "--no-prepare keeps all rows.",
             count, plural(count));
    gather(job);
}

/* An engineering stress cannot be made true without its strain. */
static void leave_out_gaps(Job *job)
{
    long count = 0, line = 0;
    for (long r = job->count - 1; r >= 0; r--) {
        const Waypoint *row = &job->row[r];
        if (!job->is_left_out[r] && !row->has_strain[0] &&
            (row->stress[0] != 0 || !row->has_stress[0])) {
            count += leave_out(job, r, r + 1);
            line = row->line;
        }
    }
    if (count > 0)
        TELL(job, line, "leaving out %ld row%s without a strain, first here.", count,
             plural(count));
}

/* A model would unload at every step that a noisy strain takes backwards, and a fit would make up
 * for that with too high a yield stress. So elastic rows are put on their line, and the others in
 * order. */
static void smooth_strain(Job *job)
{
    static const double HARMLESS = 0.005; /* the noise as an elastic stress, over the peak */
    static const double TURN = 10;        /* standard deviations */
    Trace *trace = &job->trace;
    double *strain = trace->strain, zero = 0;
    double noise = fmin(trace->line.scatter, 2 * noise_of(strain, trace->count));
    job->is_smoothed = noise * trace->slope > HARMLESS * trace->peak;
    if (!job->is_smoothed)
        return;
    long elastic = trace->elastic_end < trace->count ? trace->elastic_end : trace->count;
    for (long i = 0; i < elastic; i++)
        zero += (strain[i] - trace->stress[i] / trace->slope) / (double)elastic;
    for (long i = 0; i < elastic; i++)
        strain[i] = zero + trace->stress[i] / trace->slope;
    for (long first = elastic, tip; first < trace->count - 1; first = tip) {
        tip = turning_point(strain, first, trace->count - 1, TURN * noise);
        noise_make_monotonic(strain + first, tip - first + 1,
                             copysign(1, strain[tip] - strain[first]), job->scratch);
    }
    for (long i = 0; i < trace->count; i++)
        job->row[job->source[i]].strain[job->component] = strain[i];
    TELL(job, 0,
         "the strain has a noise of %.2g, so it is smoothed. --no-prepare keeps it as it is.",
         noise);
}

/* ---- The machine ---- */

/* The machine is a spring in series with the specimen. */
static Status remove_machine_stretch(Job *job, Error *error)
{
    static const double MOST_STIFFENING = 50;
    double modulus = job->options->modulus, slope = job->trace.slope;
    if (modulus == 0)
        return STATUS_OK;
    if (!(modulus > 0.9 * slope && modulus < MOST_STIFFENING * slope))
        return REFUSE(error, job->record->name, 0,
                      "--modulus is %g, but the first slope is %.4g, and a machine can only lower "
                      "it. Give it in the unit of the stresses, or drop it.",
                      modulus, slope);
    for (Waypoint *row = job->row; row < job->row + job->count; row++)
        if (is_measured(job, row))
            row->strain[job->component] -= row->stress[job->component] * (1 / slope - 1 / modulus);
    TELL(job, 0,
         "taking the machine's stretch out of the strains, which brings the first slope from %.4g "
         "to %g.",
         slope, modulus);
    return STATUS_OK;
}

/* ---- The whole ---- */

static Status choose_rows(Job *job, Error *error)
{
    job->component = job->record->is_repeated ? -1 : loaded_component(job);
    if (job->component >= 0)
        gather(job);
    if (job->trace.count < 2 || job->trace.peak == 0) {
        if (job->options->has_zero || job->options->end == END_AT_PEAK || job->options->modulus > 0)
            return REFUSE(error, job->record->name, 0,
                          "--zero, --modulus and --end peak are for one pass of a uniaxial test, "
                          "with strains "
                          "and stresses. Drop them for this file.");
        job->trace.count = 0;
        TRY(prepare_mark_gaps(job, error));
        return prepare_end(job, error);
    }
    job->trace.is_force = job->measures.stress_is_force;
    job->trace.is_direct = job->component < DIRECT_COUNT;
    make_compression_negative(job);
    leave_out_spikes(job);
    if (!job->row->has_temperature && job->row->control[job->component] == CONTROL_STRAIN &&
        trace_is_dead(&job->trace))
        return REFUSE(
            error, job->record->name, 0,
            "the strain stays at %g while the stress changes, as if no gauge was attached. "
            "Name another column with --column %s=TITLE, or the crosshead's with --column "
            "extension=TITLE --gauge L.",
            job->trace.strain[0], strain_name(job->component));
    TRY(prepare_mark_gaps(job, error));
    if (!prepare_find_loops(job)) {
        if (trace_is_opposed(&job->trace))
            return refuse_opposite_signs(job, error);
        prepare_zero(job, !job->record->is_plastic);
    }
    TRY(prepare_end(job, error));
    gather(job);
    TRY(prepare_count_cycles(job, error));
    prepare_doubt_trend(job);
    smooth_strain(job);
    return remove_machine_stretch(job, error);
}

/* Moves the rows that are left out to the test's own array. */
static Status deliver(Job *job, PreparedTest *test, Error *error)
{
    Measures measures = job->measures;
    long left_out = 0;
    for (long r = 0; r < job->count; r++)
        left_out += job->is_left_out[r];
    if (left_out == job->count)
        return REFUSE(error, job->record->name, 0,
                      "no row has a strain. Name the strain's column with --column.");
    test->left_out = malloc((size_t)(left_out + 1) * sizeof *test->left_out);
    if (!test->left_out)
        return OUT_OF_MEMORY(error);
    test->count = 0;
    for (long r = 0; r < job->count; r++) {
        Waypoint row = job->row[r];
        for (int i = 0; i < COMPONENT_COUNT; i++)
            if (!isfinite(row.strain[i]))
                return REFUSE(error, job->record->name, row.line,
                              "%s overflows when it is zeroed. Check the cells, and --zero.",
                              strain_name(i));
        if (measures.pending && row.has_strain[0] &&
            !measures_make_true(measures, &row.strain[0], &row.stress[0])) {
            if (job->is_left_out[r])
                continue;
            return refuse_no_length(job->record->name, row.line, job->row[r].strain[0], error);
        }
        if (job->is_left_out[r])
            test->left_out[test->left_out_count++] = row;
        else
            job->row[job->scratch[r] = test->count++] = row;
    }
    for (long g = 0; g < job->unlogged_count; g++) {
        Unlogged *u = &job->unlogged[g];
        long *rows[] = {&u->row, &u->from[0], &u->from[1], &u->to[0], &u->to[1]};
        for (size_t k = 0; k < sizeof rows / sizeof *rows; k++)
            *rows[k] = job->scratch[*rows[k]];
    }
    return STATUS_OK;
}

Status record_prepare(const Record *record, const PrepareOptions *options, PreparedTest *test,
                      Error *error)
{
    size_t count = (size_t)test->count;
    double *columns = malloc(3 * count * sizeof *columns);
    Job job = {.record = record,
               .options = options,
               .measures = record->measures,
               .row = test->row,
               .count = test->count,
               .source = calloc(2 * count, sizeof *job.source),
               .is_left_out = calloc(3 * count, sizeof *job.is_left_out)};
    Status status = columns && job.source && job.is_left_out ? STATUS_OK : OUT_OF_MEMORY(error);
    if (status == STATUS_OK) {
        job.scratch = job.source + count;
        job.resumes = job.is_left_out + count;
        job.trace = (Trace){.strain = columns,
                            .stress = columns + count,
                            .time = columns + 2 * count,
                            .resumes = job.resumes + count};
        status = choose_rows(&job, error);
    }
    if (status == STATUS_OK) {
        if (job.measures.pending && job.measures.engineering_stress)
            leave_out_gaps(&job);
        status = deliver(&job, test, error);
    }
    if (job.is_smoothed && options->modulus == 0)
        test->gauge.line = job.trace.line;
    test->unlogged = job.unlogged;
    test->unlogged_count = job.unlogged_count;
    test->gauge.can_be_corrected = job.trace.slope > 0 && options->modulus == 0;
    free(columns);
    free(job.source);
    free(job.is_left_out);
    return status;
}

void prepared_test_free(PreparedTest *test)
{
    free(test->row);
    free(test->left_out);
    free(test->unlogged);
    *test = (PreparedTest){0};
}
