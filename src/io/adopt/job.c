#include "io/adopt/job.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "io/decks/deck_keywords.h"
#include "io/number.h"

/* ---- Lines ---- */

bool block_is(const Block *block, const char *keywords)
{
    return is_listed(block->keyword.text, keywords);
}

const Block *job_first_block(const Job *job, const char *keywords, const char *parameter)
{
    foreach (const Block, block, job->blocks)
        if (block_is(block, keywords) && (!parameter || line_has(block->line, parameter)))
            return block;
    return NULL;
}

static int compare_named(const NamedBlock *a, const char *keyword, const char *name, int scope)
{
    int order = strcmp(a->block->keyword.text, keyword);
    order = order ? order : strcmp(a->name.text, name);
    return order ? order : (a->block->scope > scope) - (a->block->scope < scope);
}

static int order_named(const void *left, const void *right)
{
    const NamedBlock *a = left, *b = right;
    int order = compare_named(a, b->block->keyword.text, b->name.text, b->block->scope);
    return order ? order : (a->block > b->block) - (a->block < b->block);
}

void job_index_names(Job *job)
{
    foreach (const Block, block, job->blocks) {
        NamedBlock named = {job_value(job, block->line, "NAME"), block};
        if (*named.name.text)
            job_check(job, buffer_append(&job->named, &named, sizeof named, job->error));
    }
    if (job->named.data)
        qsort(job->named.data, job->named.length / sizeof(NamedBlock), sizeof(NamedBlock),
              order_named);
}

/* The first of this name from `scope` on. */
static const Block *find_named(const Job *job, const char *keyword, Word name, int scope)
{
    const NamedBlock *named = (const NamedBlock *)job->named.data;
    size_t count = job->named.length / sizeof *named, low = 0;
    for (size_t high = count; low < high;) {
        size_t middle = (low + high) / 2;
        if (compare_named(&named[middle], keyword, name.text, scope) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low < count &&
                   compare_named(&named[low], keyword, name.text, named[low].block->scope) == 0
               ? named[low].block
               : NULL;
}

const Block *job_named_block(const Job *job, const char *keyword, Word name, int scope)
{
    const Block *own = find_named(job, keyword, name, scope);
    return own && own->scope == scope ? own : find_named(job, keyword, name, MODEL_SCOPE);
}

bool line_has(const DeckLine *line, const char *parameter)
{
    Parameter found;
    return option_find_parameter(line, parameter, &found);
}

bool line_calls_routine(const DeckLine *line)
{
    Parameter parameter;
    for (const char *cursor = line->text; deck_next_parameter(&cursor, &parameter);)
        if (strcmp(parameter.name.text, "USER") == 0 ||
            (strcmp(parameter.value.text, "USER") == 0 &&
             is_listed(parameter.name.text, "TYPE DEFINITION SYSTEM HARDENING LAW CRITERION")))
            return true;
    return false;
}

Excerpt written_value(const DeckLine *line, const char *parameter)
{
    Parameter found;
    char text[2 * sizeof(Excerpt)] = "";
    if (option_find_parameter(line, parameter, &found))
        snprintf(text, sizeof text, "%.*s", found.written_length, found.written);
    return excerpt(text);
}

bool job_expand(Job *job, DeckLine *line)
{
    Error cause;
    if (!strchr(line->text, '<'))
        return true;
    if (deck_parameters_expand(&job->parameters, line, &job->expanded, &cause) != STATUS_OK)
        return false;
    line->text = job->expanded.data;
    return true;
}

/* A name that has no value stays, and is refused where a number is needed. */
static DeckLine expand(Job *job, const DeckLine *line)
{
    DeckLine result = *line;
    job_expand(job, &result);
    return result;
}

Word job_value(Job *job, const DeckLine *line, const char *parameter)
{
    DeckLine expanded = expand(job, line);
    Parameter found;
    return option_find_parameter(&expanded, parameter, &found) ? found.value : (Word){""};
}

bool job_has_value(Job *job, const DeckLine *line, const char *parameter, const char *value)
{
    Word given = job_value(job, line, parameter);
    return *given.text && starts_with(value, given.text);
}

void job_fields(Job *job, const DeckLine *line, Fields *fields)
{
    const char *text = expand(job, line).text;
    fields->count = 0;
    for (int i = 0; i < MAX_FIELDS; i++) {
        text += strspn(text, " \t");
        size_t length = strcspn(text, ",");
        size_t kept = length < sizeof fields->text[i] ? length : sizeof fields->text[i] - 1;
        memcpy(fields->text[i], text, kept);
        fields->text[i][kept] = '\0';
        if (*trim(fields->text[i]))
            fields->count = i + 1;
        text += length + (text[length] == ',');
    }
}

Word field_name(const Fields *fields, int index)
{
    return deck_name(fields->text[index], strlen(fields->text[index]));
}

bool job_numbers(Job *job, const DeckLine *line, int first, int count, double *numbers)
{
    Fields fields;
    job_fields(job, line, &fields);
    for (int i = 0; i < count; i++) {
        const char *field = fields.text[first + i];
        numbers[i] = 0;
        if (!*field || number_read_plain(field, &numbers[i]))
            continue;
        job_obstacle(job, line, "'%s' is not a number%s. Write its value.", excerpt(field).text,
                     *field == '<' ? ", nor a *PARAMETER that can be evaluated" : "");
        return false;
    }
    return true;
}

/* ---- Materials ---- */

static int compare_name(const void *name, const void *material)
{
    return strcmp(name, ((const JobMaterial *)material)->name.text);
}

JobMaterial *job_material(const Job *job, Word name)
{
    if (!job->materials.data)
        return NULL;
    return bsearch(name.text, job->materials.data, job->materials.length / sizeof(JobMaterial),
                   sizeof(JobMaterial), compare_name);
}

const DeckLine *material_option(const JobMaterial *material, const char *keyword)
{
    for (int i = 1; i < material->block->count; i++)
        if (*material->block->line[i].text == '*' &&
            strcmp(keyword_in_full(&material->block->line[i]).text, keyword) == 0)
            return &material->block->line[i];
    return NULL;
}

void material_drop_ovoid(JobMaterial *material)
{
    if (material->ovoid)
        material_free(material->ovoid);
    free(material->ovoid);
    material->ovoid = NULL;
}

bool job_read_elastic(Job *job, const JobMaterial *material, double constants[2])
{
    const DeckLine *option = material_option(material, "ELASTIC");
    if (!option || option + 1 == material->block->line + material->block->count ||
        !starts_with("ISOTROPIC", job_value(job, option, "TYPE").text))
        return false;
    Fields fields;
    job_fields(job, option + 1, &fields);
    constants[1] = 0;
    return number_read_plain(fields.text[0], &constants[0]) && constants[0] > 0 &&
           (!*fields.text[1] || number_read_plain(fields.text[1], &constants[1])) &&
           constants[1] > -1;
}

bool use_has_ovoid(const Use *use)
{
    return use->material->ovoid && use->form != FORM_BUILT_IN;
}

int job_layer_count(const Job *job, const Use *use)
{
    const Use *end = (const Use *)(job->uses.data + job->uses.length);
    int count = 1;
    while (use + count < end && use[count].section == use->section)
        count++;
    return count;
}

const Use *job_next_section(const Job *job, const Use *last)
{
    const Use *uses = (const Use *)job->uses.data;
    size_t first = last ? (size_t)(last - uses + job_layer_count(job, last)) : 0;
    for (size_t i = first; i < job->uses.length / sizeof *uses; i++) {
        if (uses[i].section != uses[first].section)
            first = i;
        if (use_has_ovoid(&uses[i]))
            return &uses[first];
    }
    return NULL;
}

/* ---- Elements ---- */

typedef struct {
    bool has_type[MAX_ELEMENT_TYPES];
    long long count;
} Tally;

static Status count_types(Run run, void *context, Error *error)
{
    (void)error;
    Tally *tally = context;
    tally->has_type[run.value] = true;
    tally->count += run.last - run.first + 1;
    return STATUS_OK;
}

Survey job_survey(Job *job, int scope, const char *label)
{
    Survey survey = {.components = ""};
    Tally tally = {0};
    job_check(job, mesh_visit(&job->mesh, scope, label, count_types, &tally, &survey.unknown,
                              job->error));
    survey.count = tally.count;
    for (int i = 0; i < job->mesh.type_count; i++) {
        const ElementType *type = &job->mesh.type[i];
        if (!tally.has_type[i])
            continue;
        bool is_first = !survey.traits;
        survey.components =
            is_first || strcmp(survey.components, type->components) == 0 ? type->components : "";
        survey.traits |= type->traits;
        size_t used = strlen(survey.types);
        snprintf(survey.types + used, sizeof survey.types - used, "%s%.16s", is_first ? "" : ", ",
                 type->name.text);
    }
    return survey;
}

typedef struct {
    Runs *covered;
    RunVisitor *visitor; /* or NULL */
    void *context;
    long long count;
} Overlap;

static Status count_covered(Run run, void *context, Error *error)
{
    Overlap *overlap = context;
    overlap->count += run.last - run.first + 1;
    return overlap->visitor ? overlap->visitor(run, overlap->context, error) : STATUS_OK;
}

static Status find_covered(Run run, void *context, Error *error)
{
    return runs_visit(((Overlap *)context)->covered, run, 1, count_covered, context, error);
}

long long job_visit_covered(Job *job, int scope, const char *label, RunVisitor *visitor,
                            void *context)
{
    Overlap overlap = {&job->covered, visitor, context, 0};
    Word unknown;
    job_check(job,
              mesh_visit(&job->mesh, scope, label, find_covered, &overlap, &unknown, job->error));
    return overlap.count;
}

/* ---- Edits ---- */

void job_check(Job *job, Status status)
{
    if (job->status == STATUS_OK)
        job->status = status;
}

Span job_span(const Job *job, const DeckLine *line)
{
    return ((const Span *)job->spans.data)[line - (const DeckLine *)job->lines.data];
}

static void add_edit(Job *job, const DeckLine *line, Edit edit)
{
    edit.span = job_span(job, line);
    job_check(job, edits_add(&job->edits, edit, job->error));
}

void job_edit(Job *job, const DeckLine *line, EditKind kind, const char *text)
{
    add_edit(job, line, (Edit){.kind = kind, .text = text ? text : ""});
}

void job_set_field(Job *job, const DeckLine *line, int index, const char *text)
{
    add_edit(job, line, (Edit){.kind = EDIT_FIELD, .text = text, .index = index});
}

void job_set_parameter(Job *job, const DeckLine *line, const char *name, const char *value)
{
    add_edit(job, line, (Edit){.kind = EDIT_PARAMETER, .text = value, .name = name});
}

/* ---- The report ---- */

void job_print(Job *job, Buffer *text, const char *format, ...)
{
    Error part;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(part.message, sizeof part.message, format, arguments);
    va_end(arguments);
    job_check(job, buffer_append_text(text, part.message, job->error));
}

static void list(Job *job, Buffer *items, const DeckLine *line, const char *format,
                 va_list arguments) __attribute__((format(printf, 4, 0)));

static void list(Job *job, Buffer *items, const DeckLine *line, const char *format,
                 va_list arguments)
{
    Error text, placed;
    vsnprintf(text.message, sizeof text.message, format, arguments);
    error_write(&placed, line ? line->file : text_name(job->deck.open[0]), line ? line->line : 0,
                "%s", text.message);
    copy_printable(text.message, sizeof text.message - 1, placed.message);
    job_print(job, items, "%s\n", text.message);
}

void job_change(Job *job, const DeckLine *line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    list(job, &job->report->changes, line, format, arguments);
    va_end(arguments);
}

void job_caution(Job *job, const DeckLine *line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    list(job, &job->report->cautions, line, format, arguments);
    va_end(arguments);
}

void job_warning(Job *job, const DeckLine *line, const char *format, ...)
{
    Buffer *cautions = &job->report->cautions;
    size_t start = cautions->length;
    va_list arguments;
    va_start(arguments, format);
    list(job, cautions, line, format, arguments);
    va_end(arguments);
    if (cautions->length > start)
        job_print(job, &job->report->warnings, "%s", cautions->data + start);
}

void job_obstacle(Job *job, const DeckLine *line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    list(job, &job->report->obstacles, line, format, arguments);
    va_end(arguments);
    job->report->obstacle_count++;
}

void job_list_obstacles(Job *job, const char *lines)
{
    for (const char *end; *lines; lines = end + (*end == '\n')) {
        lines += strspn(lines, " ");
        end = lines + strcspn(lines, "\n");
        job_print(job, &job->report->obstacles, "%.*s\n", (int)(end - lines), lines);
        job->report->obstacle_count++;
    }
}

bool job_freeze_parameters(Job *job, const DeckLine *line, const char *result)
{
    if (!strchr(line->text, '<'))
        return false;
    job_caution(job, line,
                "%s will not follow *PARAMETER, whose present values it holds. After changing "
                "them, and for each job of a study, adopt the old deck again.",
                result);
    return true;
}
