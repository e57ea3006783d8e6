#include "io/adopt/thickness.h"

#include <math.h>
#include <stdlib.h>

#include "io/adopt/mesh_reader.h"
#include "io/decks/deck_keywords.h"
#include "io/number.h"

static const Spread NO_SPREAD = {INFINITY, 0, 0, 0};

static void widen(Spread *spread, double value)
{
    *spread = (Spread){fmin(spread->least, value), fmax(spread->most, value), spread->sum + value,
                       spread->count + 1};
}

/* ---- Values by number ---- */

/* Instances of one part share its numbers, so a value keeps the scope that gave it. */
typedef struct {
    double value;
    int scope;
} Given;

typedef struct {
    const Given *given;
    int scope, last, last_own;
    bool scopes_differ;
} Search;

static Status keep_last(Run run, void *context, Error *error)
{
    (void)error;
    Search *search = context;
    const Given *given = search->given;
    search->scopes_differ |= search->last >= 0 &&
                             given[search->last].scope != given[run.value].scope &&
                             given[search->last].value != given[run.value].value;
    if (run.value > search->last)
        search->last = run.value;
    if (run.value > search->last_own && given[run.value].scope == search->scope)
        search->last_own = run.value;
    return STATUS_OK;
}

/* 0 where there is none, or where a part's instances each have another. */
static double value_at(Thickness *thickness, int scope, int part, int number)
{
    Search search = {(const Given *)thickness->values.data, scope, -1, -1, false};
    runs_visit(&thickness->places, (Run){part, number, number, 0}, 1, keep_last, &search, NULL);
    if (search.last_own < 0 && search.scopes_differ)
        return 0;
    int place = search.last_own < 0 ? search.last : search.last_own;
    return place < 0 ? thickness->otherwise : search.given[place].value;
}

static Status give_last_value(Run run, void *context, Error *error)
{
    Thickness *thickness = context;
    run.value = (int)(thickness->values.length / sizeof(Given)) - 1;
    return runs_add(&thickness->places, run, error);
}

/* A line has a label and a value. One with no label is a distribution's default. */
static void read_line(Job *job, Thickness *thickness, Mesh *mesh, int scope, const DeckLine *line)
{
    Fields fields;
    job_fields(job, line, &fields);
    double value;
    if (!number_read_plain(fields.text[1], &value)) {
        thickness->is_doubtful = true;
    } else if (!*fields.text[0]) {
        thickness->otherwise = value;
    } else {
        Word unknown;
        widen(&thickness->all, value);
        Given given = {value, scope};
        job_check(job, buffer_append(&thickness->values, &given, sizeof given, job->error));
        job_check(job, mesh_visit(mesh, scope, fields.text[0], give_last_value, thickness, &unknown,
                                  job->error));
        thickness->is_doubtful |= *unknown.text != '\0';
    }
}

/* ---- Nodes ---- */

static Status collect(Run run, void *runs, Error *error)
{
    return buffer_append(runs, &run, sizeof run, error);
}

/* Generated nodes wait until a line needs them, since each addition undoes the sorting. */
static void add_waiting(Thicknesses *all, Buffer *waiting)
{
    foreach (const Run, run, *waiting)
        if (all->job->status == STATUS_OK)
            job_check(all->job, runs_add(&all->nodal.places, *run, all->job->error));
    waiting->length = 0;
}

static double bound_at(Thicknesses *all, Buffer *waiting, int scope, int part, int node)
{
    if (!(value_at(&all->nodal, scope, part, node) > 0))
        add_waiting(all, waiting);
    return value_at(&all->nodal, scope, part, node);
}

/* With GENERATE, a line has two bounds, a count of intervals and the step of the nodes' numbers. */
static void generate(Thicknesses *all, int scope, const DeckLine *line, Buffer *waiting)
{
    enum {
        MOST_INTERVALS = 10000
    };
    Job *job = all->job;
    Fields fields;
    job_fields(job, line, &fields);
    int count = 0, step = 1;
    Buffer starts = {0};
    Word unknown;
    mesh_read_number(fields.text[2], &count);
    if (*fields.text[3] && !mesh_read_number(fields.text[3], &step))
        count = 0;
    job_check(job, mesh_visit(&all->nodes, scope, fields.text[0], collect, &starts, &unknown,
                              job->error));
    if (*unknown.text || count == 0 || count > MOST_INTERVALS || step > INT_MAX / 2 / count) {
        all->nodal.is_doubtful = true;
        count = 0;
    }
    foreach (const Run, run, starts)
        for (int node = run->first; count > 1 && node <= run->last; node++) {
            double first = bound_at(all, waiting, scope, run->part, node);
            double last = bound_at(all, waiting, scope, run->part, node + count * step);
            all->nodal.is_doubtful |= !(first > 0 && last > 0);
            for (int i = 1; i < count; i++) {
                Given given = {first + (last - first) * i / count, scope};
                Run added = {run->part, node + i * step, node + i * step,
                             (int)(all->nodal.values.length / sizeof given)};
                job_check(job, buffer_append(&all->nodal.values, &given, sizeof given, job->error));
                job_check(job, collect(added, waiting, job->error));
            }
        }
    buffer_free(&starts);
}

static Status read_node_lines(Thicknesses *all, DeckLines *deck, Error *error)
{
    MeshReader reader = {.mesh = &all->nodes, .corners = &all->corners};
    for (;;) {
        DeckLine line;
        TRY(deck_lines_next(deck, &line, error));
        if (!line.text)
            return STATUS_OK;
        if (*line.text != '*' && reader.reading == READING_NOTHING)
            continue;
        DeckLine expanded = line;
        if (!job_expand(all->job, &expanded))
            mesh_read_gap(&reader);
        if (*line.text != '*') {
            TRY(mesh_read_data(&reader, expanded.text, error));
            continue;
        }
        TRY(mesh_read_keyword(&reader, keyword_in_full(&line).text, &expanded, error));
        bool found = true;
        if (reader.reading != READING_NOTHING && line_has(&line, "INPUT"))
            TRY(deck_lines_follow(deck, &line, &found, error));
        if (!found)
            mesh_read_gap(&reader);
    }
}

static int compare_corners(const void *left, const void *right)
{
    const Corner *a = left, *b = right;
    if (a->part != b->part)
        return a->part < b->part ? -1 : 1;
    return (a->element > b->element) - (a->element < b->element);
}

/* Few decks need their nodes, so those are read in a pass of their own. */
static void read_nodal(Thicknesses *all)
{
    Job *job = all->job;
    DeckLines *deck = calloc(1, sizeof *deck);
    if (!deck) {
        job_check(job, OUT_OF_MEMORY(job->error));
        return;
    }
    text_rewind(job->deck.open[0]);
    deck_lines_open(deck, job->deck.open[0]);
    deck->tolerates_missing = true;
    job_check(job, read_node_lines(all, deck, job->error));
    deck_lines_close(deck);
    free(deck);
    if (all->corners.data)
        qsort(all->corners.data, all->corners.length / sizeof(Corner), sizeof(Corner),
              compare_corners);
    Buffer waiting = {0};
    foreach (const Block, block, job->blocks)
        for (int i = 1; block_is(block, "NODALTHICKNESS") && i < block->count; i++) {
            if (line_has(block->line, "GENERATE"))
                generate(all, block->scope, block->line + i, &waiting);
            else
                read_line(job, &all->nodal, &all->nodes, block->scope, block->line + i);
        }
    add_waiting(all, &waiting);
    buffer_free(&waiting);
}

/* ---- Sections ---- */

typedef struct {
    Thickness *thickness;
    int scope;
    const Buffer *corners; /* or NULL if the values are the elements' */
    Spread spread;
    bool has_gap;
} Measure;

static void measure_number(Measure *measure, int part, int number)
{
    double value = value_at(measure->thickness, measure->scope, part, number);
    measure->has_gap |= !(value > 0);
    widen(&measure->spread, value);
}

static void measure_corners(Measure *measure, Corner key)
{
    const Corner *first = (const Corner *)measure->corners->data;
    size_t count = measure->corners->length / sizeof key;
    const Corner *corner = first ? bsearch(&key, first, count, sizeof key, compare_corners) : NULL;
    measure->has_gap |= !corner;
    if (!corner)
        return;
    while (corner > first && compare_corners(corner - 1, &key) == 0)
        corner--;
    for (; corner < first + count && compare_corners(corner, &key) == 0; corner++)
        measure_number(measure, key.part, corner->node);
}

static Status measure_run(Run run, void *context, Error *error)
{
    (void)error;
    Measure *measure = context;
    for (int element = run.first; element <= run.last; element++) {
        if (measure->corners)
            measure_corners(measure, (Corner){run.part, element, 0});
        else
            measure_number(measure, run.part, element);
    }
    return STATUS_OK;
}

/* NULL if there is no such distribution. */
static Thickness *find_thickness(Thicknesses *all, const Block *section, Word name)
{
    Job *job = all->job;
    const Block *block = job_named_block(job, "DISTRIBUTION", name, section->scope);
    if (block && !all->of_block)
        all->of_block = calloc(job->blocks.length / sizeof *block, sizeof *all->of_block);
    if (block && !all->of_block)
        job_check(job, OUT_OF_MEMORY(job->error));
    if (block ? !all->of_block : *name.text != '\0')
        return NULL;
    Thickness *thickness =
        block ? &all->of_block[block - (const Block *)job->blocks.data] : &all->nodal;
    if (thickness->is_read)
        return thickness;
    *thickness = (Thickness){.is_read = true, .all = NO_SPREAD};
    if (!block)
        read_nodal(all);
    for (int i = 1; block && i < block->count; i++)
        read_line(job, thickness, &job->mesh, block->scope, block->line + i);
    if (thickness->otherwise > 0)
        widen(&thickness->all, thickness->otherwise);
    return thickness;
}

double thickness_of_section(Thicknesses *thicknesses, const Block *section, Word name)
{
    Job *job = thicknesses->job;
    Thickness *thickness = find_thickness(thicknesses, section, name);
    if (!thickness || job->status != STATUS_OK)
        return 0;
    Measure measure = {thickness, section->scope, *name.text ? NULL : &thicknesses->corners,
                       NO_SPREAD, false};
    Word unknown;
    job_check(job,
              mesh_visit(&job->mesh, section->scope, job_value(job, section->line, "ELSET").text,
                         measure_run, &measure, &unknown, job->error));
    bool is_own =
        measure.spread.count > 0 && !measure.has_gap && !thickness->is_doubtful && !*unknown.text;
    Spread spread = is_own ? measure.spread : thickness->all;
    if (spread.count == 0)
        return 0;
    double mean = spread.sum / (double)spread.count;
    if (spread.most > spread.least && is_own)
        job_caution(job, section->line,
                    "the thickness runs from %g to %g, but the transverse shear stiffness is now "
                    "the same everywhere, that of the mean, %g.",
                    spread.least, spread.most, mean);
    else if (!is_own && (spread.most > spread.least || job->missing_count > 0))
        job_warning(job, section->line,
                    "the thickness of this section's own %s could not be found. Its transverse "
                    "shear stiffness is for %g, the mean of all from %g to %g. Correct it.",
                    *name.text ? "elements" : "nodes", mean, spread.least, spread.most);
    return spread.most > spread.least ? mean : spread.most;
}

static void thickness_free(Thickness *thickness)
{
    runs_free(&thickness->places);
    buffer_free(&thickness->values);
}

void thicknesses_free(Thicknesses *thicknesses)
{
    for (size_t i = 0; thicknesses->of_block && i < thicknesses->job->blocks.length / sizeof(Block);
         i++)
        thickness_free(&thicknesses->of_block[i]);
    free(thicknesses->of_block);
    thickness_free(&thicknesses->nodal);
    mesh_free(&thicknesses->nodes);
    buffer_free(&thicknesses->corners);
}
