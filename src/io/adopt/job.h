/* What adopt keeps of a deck, and what its stages share. */
#ifndef OVOID_IO_JOB_H
#define OVOID_IO_JOB_H

#include "io/adopt/adopt.h"
#include "io/adopt/edits.h"
#include "io/adopt/mesh.h"
#include "io/decks/deck_option.h"
#include "io/decks/deck_parameters.h"
#include "io/materials/deck_convert.h"

/* Steps a pointer through a Buffer of structures. */
/* NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses */
#define foreach(Type, item, buffer)                                                                \
    for (Type *item = (Type *)(buffer).data;                                                       \
         item && (const char *)item < (buffer).data + (buffer).length; item++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* These are perturbation steps, whether *STEP says so or not. */
#define PERTURBATION_STEPS                                                                         \
    "FREQUENCY BUCKLE COMPLEXFREQUENCY STEADYSTATEDYNAMICS MODALDYNAMIC RANDOMRESPONSE "           \
    "RESPONSESPECTRUM SUBSTRUCTUREGENERATE"

/* These act on the value of an output variable, which each of their lines names. */
#define WATCHERS "EXTREMEELEMENTVALUE STEADYSTATECRITERIA ELEMENTRESPONSE CO-SIMULATIONREGION"

/* A keyword line, with its data lines if they matter. A material is one block, with its options. */
typedef struct {
    Word keyword; /* in full */
    const DeckLine *line;
    int count;
    int scope;
    int step;         /* from 1; 0 before the first */
    bool is_adjacent; /* no other keyword stands between the last block and this */
} Block;

typedef struct {
    Word name;
    const Block *block;
} NamedBlock;

/* A keyword line with INPUT=. */
typedef struct {
    DeckLine line;
    Span span;
    int source; /* 0 if the file was not read */
} Inclusion;

/* A material may need several forms at once, and then the deck gets a copy for each. */
typedef enum {
    FORM_GENERAL,      /* in Explicit, all but plane stress */
    FORM_PLANE_STRESS, /* only in Explicit */
    FORM_BUILT_IN,     /* for what cannot take a user material */
    FORM_COUNT
} Form;

#define PLANE_STRESS_SUFFIX "_PLANE_STRESS" /* of that copy's name */

typedef struct {
    const Block *block;
    Word name;
    Excerpt label; /* the name as it is written, for messages */
    DeckMaterialKind kind;
    bool is_chosen, is_used;
    bool is_named;        /* by the user, so that it may not stay as it is */
    const Material *with; /* or NULL to convert its own options */
    Buffer notes;         /* of that conversion; or, if it stays, why */
    int own_backstresses; /* of those in `ovoid`, how many are the deck's. They come last */
    bool moves_variables; /* it had a card, whose state variables the new one numbers otherwise */
    unsigned traits;      /* of the elements that get Ovoid */
    bool has_form[FORM_COUNT];
    Word new_name[FORM_COUNT]; /* "" where the form keeps the name */
    Material *ovoid;           /* what takes its place, or NULL if it stays */
} JobMaterial;

/* The elements of a set. */
typedef struct {
    unsigned traits;        /* of any of them; 0 if there are none */
    const char *components; /* if all have the same, else "" */
    char types[64];         /* for messages */
    Word unknown;           /* a set that could not be read, or "" */
    long long count;
} Survey;

/* A place that names a material: a section, or one of its layers. */
typedef struct {
    JobMaterial *material;
    const Block *section;
    const DeckLine *line;
    int field; /* of a data line; -1 for MATERIAL= */
    Form form;
    unsigned traits; /* of the section's elements, or 0 if they are not known */
    bool is_empty;   /* it is known to have none */
    bool is_split;   /* some of them need FORM_PLANE_STRESS instead */
} Use;

typedef struct {
    const AdoptRequest *request;
    AdoptReport *report;
    Solver solver;

    DeckLines deck;
    DeckParameters parameters;
    Mesh mesh;
    Buffer lines, spans; /* of DeckLine and of Span, in step */
    Buffer blocks, inclusions;
    Buffer named;      /* of NamedBlock, by keyword, name and scope */
    int missing_count; /* of files */

    Buffer materials; /* of JobMaterial, by name */
    Buffer uses;      /* in the deck's order */
    Runs covered;     /* the elements that get Ovoid, each with the place of its first Use */
    Buffer edits;

    /* The functions below keep their first failure here, so that a stage need not check each. */
    Status status;
    Error *error;
    Buffer expanded;
} Job;

/* ---- The stages, in order. Each has a file of its own. ---- */

Status job_scan(Job *job, Error *error);
void job_choose_materials(Job *job);
void job_assign_replacements(Job *job);
void job_convert_materials(Job *job);
void job_find_uses(Job *job);
void job_replace_materials(Job *job);
void job_split_sections(Job *job);
void job_complete_sections(Job *job);
void job_carry_initial_state(Job *job);
void job_check_heating(Job *job);
void job_extend_output(Job *job);
void job_carry_watchers(Job *job);
void job_list_cautions(Job *job);
void job_settle_inclusions(Job *job);

/* For a material that gets its card. The first tells what --with changes in it; in replacements.c.
 * The second adds the backstresses and the shape of --like; in constants.c. */
void job_compare_replacement(Job *job, const JobMaterial *material);
void job_add_likeness(Job *job, JobMaterial *material);

/* ---- Reading ---- */

bool block_is(const Block *block, const char *keywords);

/* The first of these keywords that has the parameter, unless that is NULL. NULL if there is none.
 */
const Block *job_first_block(const Job *job, const char *keywords, const char *parameter);

/* The block with this NAME, in its own scope if there is one there. NULL if there is none. */
const Block *job_named_block(const Job *job, const char *keyword, Word name, int scope);
void job_index_names(Job *job);

bool line_has(const DeckLine *line, const char *parameter);
bool line_calls_routine(const DeckLine *line); /* it has USER, or a value of USER */

/* Whether the parameter has this value, which the deck may cut short. */
bool job_has_value(Job *job, const DeckLine *line, const char *parameter, const char *value);

/* For a message. */
Excerpt written_value(const DeckLine *line, const char *parameter);

/* Puts the values of *PARAMETER into a line, whose text then lives until the next call. Returns
 * false and leaves it alone if one has no value. */
bool job_expand(Job *job, DeckLine *line);

/* With *PARAMETER evaluated; "" if it is absent. */
Word job_value(Job *job, const DeckLine *line, const char *parameter);

enum {
    MAX_FIELDS = 16
};

/* Trimmed, and with *PARAMETER evaluated. Those from `count` on are empty. */
typedef struct {
    char text[MAX_FIELDS][2 * sizeof(Word)];
    int count;
} Fields;

void job_fields(Job *job, const DeckLine *line, Fields *fields);
Word field_name(const Fields *fields, int index);

/* An empty field is 0. Returns false, with an obstacle, for one that is no number. */
bool job_numbers(Job *job, const DeckLine *line, int first, int count, double *numbers);

/* NULL if there is none. */
JobMaterial *job_material(const Job *job, Word name);
const DeckLine *material_option(const JobMaterial *material, const char *keyword);
void material_drop_ovoid(JobMaterial *material);

/* E and nu of the first line of an isotropic *ELASTIC. */
bool job_read_elastic(Job *job, const JobMaterial *material, double constants[2]);

bool use_has_ovoid(const Use *use);

/* Steps through the sections that get Ovoid, from NULL to NULL, giving the first use of each. */
const Use *job_next_section(const Job *job, const Use *last);

/* How many uses, from this one on, belong to its section. */
int job_layer_count(const Job *job, const Use *use);

bool job_has_enhanced_control(Job *job, const DeckLine *section); /* of hourglass modes */
Survey job_survey(Job *job, int scope, const char *label);

/* Visits those of a label's elements that get Ovoid, and returns how many they are. */
long long job_visit_covered(Job *job, int scope, const char *label, RunVisitor *visitor,
                            void *context);

/* ---- Editing and reporting ---- */

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

void job_check(Job *job, Status status);
void job_print(Job *job, Buffer *text, const char *format, ...) PRINTF_LIKE(3);

/* `line` is one of a block's. */
Span job_span(const Job *job, const DeckLine *line);
void job_edit(Job *job, const DeckLine *line, EditKind kind, const char *text);
void job_set_field(Job *job, const DeckLine *line, int index, const char *text);
void job_set_parameter(Job *job, const DeckLine *line, const char *name, const char *value);

/* `line` may be NULL for the deck as a whole. */
void job_change(Job *job, const DeckLine *line, const char *format, ...) PRINTF_LIKE(3);
void job_caution(Job *job, const DeckLine *line, const char *format, ...) PRINTF_LIKE(3);
void job_warning(Job *job, const DeckLine *line, const char *format, ...) PRINTF_LIKE(3);
void job_obstacle(Job *job, const DeckLine *line, const char *format, ...) PRINTF_LIKE(3);

/* Makes an obstacle of each line of a text, which has its place already. */
void job_list_obstacles(Job *job, const char *lines);

/* For a line whose numbers go into `result`. Returns whether it has a <name>, and then cautions. */
bool job_freeze_parameters(Job *job, const DeckLine *line, const char *result);

#endif
