/* Newton's method on the strains of the stress-controlled components, with the UMAT's tangent. */
#include "driver/increment.h"

#include "ovoid_umat.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

enum {
    N = COMPONENT_COUNT,
    MAX_ITERATIONS = 30,  /* a cut increment is cheaper than more */
    BOLD_ITERATIONS = 10, /* in which a small residual may rise */
    MAX_HALVINGS = 8,     /* of one Newton step */
    MAX_SAMPLES = 60      /* of the way through a long increment */
};

/* Residuals, as fractions of the stress. Newton aims for the first, which lets a fit take
 * differences, and settles for the second where rounding stops its progress. */
static const double TOLERANCE = 1e-11;
static const double ROUNDING_TOLERANCE = 1e-8;

/* Near a limit load a good Newton step is long, and leaves the stress turned a little: the residual
 * rises, and the next step removes it. So at first any residual below this is accepted. */
static const double SMALL_RESIDUAL = 0.02;

/* The largest Newton step of a strain, where the tangent is all but singular. */
static const double MAX_CORRECTION = 1;

/* The modulus changes little over this much of p, in units of 1 / the fastest rate. */
static const double FIRST_SAMPLE = 0.05;
static const double SAMPLE_RATIO = 1.2;

/* Pressure does not move the yield surface, so it may loosen a tolerance only as rounding needs. */
static const double PRESSURE_WEIGHT = 1e-3;

static const double IDENTITY[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};

typedef struct {
    Driver *start;
    const Target *target;
    double damping;
    double scale; /* of the stresses */
} Problem;

/* The UMAT's answer to one strain increment. Its stress and state are in a Driver. */
typedef struct {
    double strain[N];
    double tangent[N * N];
    double residual[N]; /* 0 where the strain is controlled */
    double norm;        /* of the residual, over the scale */
} Iterate;

/* The tangent between the unknown strains, factorised. */
typedef struct {
    lapack_int count, pivot[N];
    int component[N];
    double matrix[N * N];
} Factors;

void driver_assign(Driver *to, const Driver *from)
{
    to->model = from->model;
    to->angle = from->angle;
    memcpy(to->strain, from->strain, sizeof to->strain);
    memcpy(to->stress, from->stress, sizeof to->stress);
    memcpy(to->state, from->state, (size_t)from->model->state_count * sizeof *to->state);
}

double driver_stress_size(const Driver *driver)
{
    const double *stress = driver->stress;
    double mean = (stress[0] + stress[1] + stress[2]) / 3, size = PRESSURE_WEIGHT * fabs(mean);
    for (int i = 0; i < N; i++) {
        double deviator = fabs(i < DIRECT_COUNT ? stress[i] - mean : stress[i]);
        size = deviator > size ? deviator : size;
    }
    return size;
}

/* Updates the stress and the state, as a solid element would. False if the UMAT cuts back. */
static bool call_umat(Driver *driver, const double strain[N], const double rotation[9],
                      double tangent[N * N])
{
    static const char name[81] = "DRIVER";
    static const int three = 3, six = N, one = 1, step[4] = {1};
    static const double zeros[3] = {0}, unit = 1;
    const DriverModel *model = driver->model;
    double sse = 0, spd = 0, scd = 0, rpl = 0, drpldt = 0, ddsddt[N], drplde[N], pnewdt = 1;
    umat_(driver->stress, driver->state, tangent, &sse, &spd, &scd, &rpl, ddsddt, drplde, &drpldt,
          driver->strain, strain, zeros, &unit, zeros, zeros, zeros, zeros, name, &three, &three,
          &six, &model->state_count, model->props, &model->props_count, zeros, rotation, &pnewdt,
          &unit, IDENTITY, IDENTITY, &one, &one, &one, &one, step, &one, sizeof name - 1);
    return pnewdt >= 1;
}

bool increment_rotate(Driver *driver, const double rotation[9])
{
    double no_strain[N] = {0}, tangent[N * N];
    driver->umat_calls++;
    return call_umat(driver, no_strain, rotation, tangent);
}

/* ---- Elasticity ---- */

/* 2G for a direct component, and G for an engineering shear. */
static double shear_stiffness(const DriverModel *model, int component)
{
    return model->young / (1 + model->poisson) * (component < DIRECT_COUNT ? 1 : 0.5);
}

static double lame_modulus(const DriverModel *model)
{
    return shear_stiffness(model, 0) * model->poisson / (1 - 2 * model->poisson);
}

/* The increment that would reach the target elastically. Starting there, Newton cannot mistake an
 * unloading for the plastic solution that a softening material also has.
 * Each controlled direct stress obeys dstress = lambda trace + 2G (1 + damping) dstrain. */
static void predict(const Driver *start, const Target *target, double damping, double strain[N])
{
    const DriverModel *model = start->model;
    double coupling = lame_modulus(model) / ((1 + damping) * shear_stiffness(model, 0));
    double sum = 0, divisor = 1;
    for (int i = 0; i < N; i++) {
        strain[i] = target->is_strain[i] ? target->value[i] - start->strain[i]
                                         : (target->value[i] - start->stress[i]) /
                                               ((1 + damping) * shear_stiffness(model, i));
        if (i < DIRECT_COUNT) {
            sum += strain[i];
            divisor += target->is_strain[i] ? 0 : coupling;
        }
    }
    for (int i = 0; i < DIRECT_COUNT; i++)
        if (!target->is_strain[i])
            strain[i] -= coupling * sum / divisor;
}

double increment_elastic_size(const Driver *start, const Target *target)
{
    double strain[N], size = 0;
    predict(start, target, 0, strain);
    double pressure = lame_modulus(start->model) * (strain[0] + strain[1] + strain[2]);
    for (int i = 0; i < N; i++)
        size = fmax(size, fabs(shear_stiffness(start->model, i) * strain[i] +
                               (i < DIRECT_COUNT ? pressure : 0)));
    return size;
}

/* ---- Newton ---- */

static Problem pose(Driver *start, const Target *target, double damping)
{
    return (Problem){start, target, damping,
                     fmax(start->model->yield_stress, driver_stress_size(start))};
}

static bool evaluate(const Problem *problem, Iterate *iterate, Driver *end)
{
    driver_assign(end, problem->start);
    problem->start->umat_calls++;
    if (!call_umat(end, iterate->strain, IDENTITY, iterate->tangent))
        return false;
    double squares = 0;
    for (int i = 0; i < N; i++) {
        double dashpot = problem->damping * shear_stiffness(end->model, i) * iterate->strain[i];
        double residual = problem->target->value[i] - end->stress[i] - dashpot;
        iterate->residual[i] = problem->target->is_strain[i] ? 0 : residual;
        double relative = iterate->residual[i] / problem->scale;
        squares += relative * relative;
    }
    iterate->norm = sqrt(squares);
    return isfinite(squares);
}

/* A shear that is in balance and coupled to nothing stays as it is. Most tests have two or three.
 */
static bool is_idle(const Iterate *iterate, int component)
{
    for (int j = 0; j < N; j++)
        if (j != component && iterate->tangent[component + N * j] != 0)
            return false;
    return iterate->residual[component] == 0;
}

/* False if the determinant is not positive: it has the sign of the plastic modulus plus the
 * stiffness that the controlled strains oppose to the flow. */
static bool factorise(const Problem *problem, const Iterate *iterate, Factors *factors)
{
    int count = 0;
    for (int i = 0; i < N; i++)
        if (!problem->target->is_strain[i] && !is_idle(iterate, i))
            factors->component[count++] = i;
    factors->count = count;
    if (count == 0)
        return true;

    for (int j = 0; j < count; j++) {
        int column = factors->component[j];
        for (int i = 0; i < count; i++)
            factors->matrix[i + N * j] = iterate->tangent[factors->component[i] + N * column];
        factors->matrix[j + N * j] +=
            problem->damping * shear_stiffness(problem->start->model, column);
    }
    /* The unblocked routine, since for so small a matrix dgetrf spends its time choosing. */
    if (LAPACKE_dgetf2_work(LAPACK_COL_MAJOR, count, count, factors->matrix, N, factors->pivot))
        return false;
    bool positive = true;
    for (int i = 0; i < count; i++)
        if ((factors->matrix[i + N * i] < 0) != (factors->pivot[i] != i + 1))
            positive = !positive;
    return positive;
}

/* Moves along the Newton step, as far as brings the residual below `ceiling`. */
static bool improve(const Problem *problem, const Factors *factors, double ceiling,
                    Iterate *iterate, Driver *end)
{
    double step[N], largest = MAX_CORRECTION;
    for (int i = 0; i < factors->count; i++)
        step[i] = iterate->residual[factors->component[i]];
    LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', factors->count, 1, factors->matrix, N,
                        factors->pivot, step, N);
    for (int i = 0; i < factors->count; i++)
        if (fabs(step[i]) > largest)
            largest = fabs(step[i]);

    double length = MAX_CORRECTION / largest;
    int halvings = iterate->norm <= ROUNDING_TOLERANCE ? 0 : MAX_HALVINGS;
    for (; halvings >= 0; halvings--) {
        Iterate trial;
        memcpy(trial.strain, iterate->strain, sizeof trial.strain);
        for (int i = 0; i < factors->count; i++)
            trial.strain[factors->component[i]] += length * step[i];
        if (evaluate(problem, &trial, end) && trial.norm < ceiling) {
            *iterate = trial;
            return true;
        }
        length /= 2;
    }
    return false;
}

static IncrementResult iterate_to_balance(const Problem *problem, Iterate *iterate, Driver *end)
{
    predict(problem->start, problem->target, problem->damping, iterate->strain);
    if (!evaluate(problem, iterate, end))
        return INCREMENT_DIVERGED;
    for (int count = 0; iterate->norm > TOLERANCE; count++) {
        Factors factors;
        if (!factorise(problem, iterate, &factors))
            return INCREMENT_UNSTABLE;
        bool bold = count < BOLD_ITERATIONS && (count == 0 || iterate->norm > ROUNDING_TOLERANCE);
        double ceiling = bold ? fmax(iterate->norm, SMALL_RESIDUAL) : iterate->norm;
        if (count == MAX_ITERATIONS || !improve(problem, &factors, ceiling, iterate, end))
            return iterate->norm <= ROUNDING_TOLERANCE && evaluate(problem, iterate, end)
                       ? INCREMENT_SOLVED
                       : INCREMENT_DIVERGED;
    }
    return INCREMENT_SOLVED;
}

/* Newton can leap over a dip in the curve, and a jump would go unreported. So where the flow is
 * long, and driven by stress rather than by strain, the tangent is sampled along the way. */
static bool is_stable_throughout(const Problem *problem, const Iterate *solution, double flow)
{
    double imposed = 0;
    for (int i = 0; i < N; i++)
        if (problem->target->is_strain[i])
            imposed += fabs(solution->strain[i]);
    double first = FIRST_SAMPLE / (problem->start->model->fastest_rate * flow);
    if (flow <= 2 * imposed || first >= 1)
        return true;

    double ratio = fmax(SAMPLE_RATIO, pow(first, -1.0 / MAX_SAMPLES));
    int count = (int)ceil(-log(first) / log(ratio));
    for (int sample = 1; sample <= count; sample++) {
        Iterate part;
        Driver end;
        Factors factors;
        for (int i = 0; i < N; i++)
            part.strain[i] = solution->strain[i] * pow(ratio, -sample);
        if (!evaluate(problem, &part, &end) || !factorise(problem, &part, &factors))
            return false;
    }
    return true;
}

static void finish(const Target *target, const Iterate *solution, bool balanced, Driver *end)
{
    for (int i = 0; i < N; i++) {
        if (target->is_strain[i]) {
            end->strain[i] = target->value[i];
            continue;
        }
        end->strain[i] += solution->strain[i];
        if (balanced) /* drops the residual, so that a free stress reads 0 */
            end->stress[i] = target->value[i];
    }
}

IncrementResult increment_solve(Driver *start, const Target *target, Driver *end)
{
    Problem problem = pose(start, target, 0);
    Iterate solution;
    IncrementResult result = iterate_to_balance(&problem, &solution, end);
    if (result != INCREMENT_SOLVED)
        return result;
    double flow = driver_flow(start, end);
    if (flow > 0 && !is_stable_throughout(&problem, &solution, flow))
        return INCREMENT_UNSTABLE;
    finish(target, &solution, true, end);
    return INCREMENT_SOLVED;
}

IncrementResult increment_solve_damped(Driver *start, const Target *target, Dashpot *dashpot,
                                       Driver *end)
{
    Problem problem = pose(start, target, dashpot->damping);
    Iterate solution;
    IncrementResult result = iterate_to_balance(&problem, &solution, end);
    if (result != INCREMENT_SOLVED && dashpot->damping >= RIGID_DAMPING) {
        /* Where the UMAT's answer jumps there may be no balance. The strains are all but held. */
        predict(start, target, dashpot->damping, solution.strain);
        result = evaluate(&problem, &solution, end) ? INCREMENT_SOLVED : INCREMENT_DIVERGED;
    }
    if (result != INCREMENT_SOLVED)
        return result;

    Factors factors;
    problem.damping = 0;
    dashpot->softening = !factorise(&problem, &solution, &factors);
    dashpot->settled = true;
    for (int i = 0; i < N; i++)
        if (!target->is_strain[i] &&
            fabs(target->value[i] - end->stress[i]) > ROUNDING_TOLERANCE * problem.scale)
            dashpot->settled = false;
    finish(target, &solution, dashpot->settled, end);
    return INCREMENT_SOLVED;
}
