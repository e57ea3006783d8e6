/* ovoid shape: key surfaces from yield points. */
#include "cli/commands.h"
#include "cli/material_input.h"
#include "cli/material_output.h"
#include "cli/shape_report.h"
#include "cli/table_options.h"
#include "io/materials/material_file.h"
#include "io/output.h"
#include "io/tables/points.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_STAGES = 1000
};

typedef struct {
    const char *material_file, *points_file, *output_file, *plot_file;
    MaterialChoice choice;
    double direction;
    int angles, distorting;
    TableOptions table;

    Material material;
    Points points;
    Plot *plot;
    Output output;
    SurfaceAxes axes;
    SurfacePoint *point;
    Stage *stage;
    int stage_count;
    Keys *keys;
} Job;

static Status parse(Job *job, int argc, char **argv, Error *error)
{
    Options options = {
        .command = "shape",
        .operands = "MATERIAL POINTS",
        .least = 2,
        .most = 2,
        .about = "Fits key surfaces to yield points, and writes MATERIAL with those keys.\n"
                 "POINTS has s11 and s12, or s11 and s22, and alpha or stage to tell the surfaces "
                 "apart. Each needs 8 points or more, in any order, on half of it or all of it. "
                 "Without alpha, stages are evenly spaced up to alpha = 1, and stage 0 is the "
                 "initial surface.",
        .example = "ovoid shape steel.yaml points.csv -o shaped.yaml --plot shape.png"};
    options_add(&options, (Option){"direction", "DEG",
                                   "of the stress that pre-strained the specimen, from s11 towards "
                                   "sqrt(3) s12 or s22 (default 0)",
                                   option_number, &job->direction});
    options_add(&options, (Option){"angles", "N",
                                   "even angles in each key (default: 13, or up to 37 where the "
                                   "points show finer detail)",
                                   option_count, &job->angles});
    options_add(&options, (Option){"distorting", "N",
                                   "for a material without a distortion: which of its kinematic "
                                   "terms becomes that",
                                   option_count, &job->distorting});
    options_add_material(&options, &job->choice);
    options_add_output(&options, &job->output_file);
    options_add_plot(&options, &job->plot_file, "the points over the fitted surfaces");
    options_add_table(&options, &job->table, TABLE_POINTS);
    TRY(options_parse(&options, argc, argv, error));
    job->material_file = options.operand[0];
    job->points_file = options.operand[1];
    if (job->angles > 0 &&
        (job->angles <= SURFACE_MIN_SEGMENTS || job->angles > SURFACE_MAX_SEGMENTS + 1))
        return REFUSE(error, NULL, 0, "--angles is %d. Give %d to %d.", job->angles,
                      SURFACE_MIN_SEGMENTS + 1, SURFACE_MAX_SEGMENTS + 1);
    return STATUS_OK;
}

static Status choose_distortion(Job *job, Error *error)
{
    OvoidConstants *constants = &job->material.constants;
    int index = job->distorting - 1;
    if (constants->key_count > 0 && index >= 0)
        return REFUSE(error, job->material_file, 0,
                      "this material has a distortion already. Leave out --distorting.");
    if (constants->key_count > 0)
        return STATUS_OK;
    if (index < 0)
        return REFUSE(error, job->material_file, 0,
                      "this material has no distortion to supply C and gamma. Add one, or make a "
                      "kinematic term into it with --distorting N.");
    if (index >= constants->backstress_count || !(constants->backstress[index].gamma > 0) ||
        !(constants->backstress[index].c > 0))
        return REFUSE(error, job->material_file, 0,
                      "there is no kinematic term %d with C and gamma above 0. Give --distorting "
                      "the number of one.",
                      job->distorting);
    constants->distortion = constants->backstress[index];
    constants->backstress_count--;
    memmove(&constants->backstress[index], &constants->backstress[index + 1],
            (size_t)(constants->backstress_count - index) * sizeof *constants->backstress);
    for (OvoidCurve *curve = constants->curve; curve < constants->curve + constants->curve_count;
         curve++) {
        if (ovoid_constant_info(curve->constant)->tag != OVOID_TAG_KINEMATIC || curve->term < index)
            continue;
        if (curve->term == index)
            curve->constant =
                curve->constant == OVOID_BACKSTRESS_C ? OVOID_DISTORTION_C : OVOID_DISTORTION_GAMMA;
        curve->term = curve->term == index ? 0 : curve->term - 1;
    }
    return STATUS_OK;
}

static int compare(double a, double b)
{
    return (a > b) - (a < b);
}

static int by_stage(const PointRow *a, const PointRow *b)
{
    return a->alpha != b->alpha ? compare(a->alpha, b->alpha) : compare(a->stage, b->stage);
}

/* By their stresses within a stage, so that the order in the file makes no difference. */
static int by_stage_and_stress(const void *left, const void *right)
{
    const PointRow *a = left, *b = right;
    if (by_stage(a, b) != 0)
        return by_stage(a, b);
    return a->s11 != b->s11 ? compare(a->s11, b->s11) : compare(a->second, b->second);
}

static void space_evenly(Job *job)
{
    int virgin = job->points.has_stage && job->stage[0].number == 0 && job->stage_count > 1;
    for (int i = 0; i < job->stage_count; i++)
        job->stage[i].alpha = (double)(i + 1 - virgin) / (job->stage_count - virgin);
}

static Status group_points(Job *job, Error *error)
{
    long count = job->points.count;
    if (count < 1 || count > INT_MAX)
        return REFUSE(error, job->points_file, 0, "there are %ld points. Keep fewer.", count);
    PointRow *row = job->points.row;
    qsort(row, (size_t)count, sizeof *row, by_stage_and_stress);
    job->stage = calloc(MAX_STAGES, sizeof *job->stage);
    job->point = calloc((size_t)count, sizeof *job->point);
    if (!job->stage || !job->point)
        return OUT_OF_MEMORY(error);

    job->axes = surface_axes(&job->material.constants, job->points.second_component >= DIRECT_COUNT,
                             job->direction);
    for (long i = 0; i < count; i++) {
        if (i == 0 || by_stage(&row[i - 1], &row[i]) != 0) {
            if (job->stage_count == MAX_STAGES)
                return REFUSE(error, job->points_file, 0,
                              "there are more than %d stages. Keep a few, and give all points of "
                              "one the same alpha.",
                              MAX_STAGES);
            double number = job->points.has_stage ? row[i].stage : job->stage_count + 1;
            job->stage[job->stage_count++] = (Stage){
                .number = number, .alpha = row[i].alpha, .point = &job->point[i], .line = LONG_MAX};
        }
        Stage *stage = &job->stage[job->stage_count - 1];
        stage->point_count++;
        stage->line = row[i].line < stage->line ? row[i].line : stage->line;
        job->point[i] = surface_from_stress(job->axes, row[i].s11, row[i].second);
    }
    if (!job->points.has_alpha)
        space_evenly(job);
    return STATUS_OK;
}

static Status fit_keys(Job *job, Error *error)
{
    for (int i = 0; i < job->stage_count; i++) {
        Stage *stage = &job->stage[i];
        stage->former_width = shape_width(&job->material.constants, stage->alpha);
        SurfaceOptions options = {stage_is_virgin(stage), job->angles > 0 ? job->angles - 1 : 0};
        Status status =
            surface_fit(&stage->surface, stage->point, stage->point_count, options, error);
        if (status != STATUS_OK) {
            error_write(error, job->points_file, stage->line, "stage %g, at alpha %g: %s",
                        stage->number, stage->alpha, error->message);
            return status;
        }
    }
    job->keys = malloc(sizeof *job->keys);
    if (!job->keys)
        return OUT_OF_MEMORY(error);
    if (stages_make_keys(job->keys, job->stage, job->stage_count, error) != STATUS_OK)
        return REFUSE(error, job->points_file, 0, "%s", error->message);

    OvoidConstants constants = job->material.constants;
    constants.key_count = job->keys->count;
    memcpy(constants.key, job->keys->key, (size_t)job->keys->count * sizeof *constants.key);
    OvoidFault fault;
    if (ovoid_constants_check(&constants, &fault) != OVOID_OK)
        return FAIL(error, job->points_file, 0, "%s", fault.message);
    return material_set_constants(&job->material, &constants, error);
}

static Status run(Job *job, Error *error)
{
    TRY(material_input_read(&job->material, job->material_file, &job->choice, error));
    TRY(choose_distortion(job, error));
    TRY(points_read(&job->points, job->points_file, &job->table, error));
    TRY(plot_open(&job->plot, job->plot_file, error));
    TRY(group_points(job, error));
    TRY(material_output_open(&job->output, job->output_file, error));
    TRY(fit_keys(job, error));

    shape_report(job->stage, job->stage_count, job->axes, &job->material.constants);
    material_write(&job->material, job->output.stream);
    TRY(output_commit(&job->output, error));
    shape_draw(job->plot, job->stage, job->stage_count, job->axes);
    return plot_write(job->plot, error);
}

Status command_shape(int argc, char **argv, Error *error)
{
    Job job = {0};
    TRY(parse(&job, argc, argv, error));
    Status status = run(&job, error);
    output_discard(&job.output);
    plot_free(job.plot);
    points_free(&job.points);
    material_free(&job.material);
    free(job.point);
    free(job.stage);
    free(job.keys);
    return status;
}
