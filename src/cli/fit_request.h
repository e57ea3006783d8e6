/* The command line of `ovoid fit`. */
#ifndef OVOID_CLI_FIT_REQUEST_H
#define OVOID_CLI_FIT_REQUEST_H

#include "cli/material_input.h"
#include "fit/form.h"
#include "io/tables/path.h"

typedef struct {
    const char *file;
    PathOptions options;
    Conditions conditions;
    double angle; /* added to that of every row */
} TestRequest;

/* Start from all zeros. */
typedef struct {
    const char *start_file, *name, *output_file, *plot_file;
    MaterialChoice choice;
    Form form; /* but for its start */
    bool leave_one_out;
    const char **hold;
    TestRequest *test;
    int test_count;
    TestRequest general, latest; /* the options before the first --test, and those being read */
} FitRequest;

/* After a failure it still has to be freed. */
Status fit_request_parse(FitRequest *request, int argc, char **argv, Error *error);
void fit_request_free(FitRequest *request);

#endif
