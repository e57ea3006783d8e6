/* Past a peak there is no equilibrium nearby, so a dashpot carries the load that the material
 * cannot, until the material has caught up. The model has no rate, so the dashpot's viscosity
 * changes nothing but the size of each step, and is chosen to keep the steps short. */
#include "driver/jump.h"

#include <math.h>

enum {
    MAX_TRIES = 20000 /* flowing to MAX_FLOW takes a few thousand */
};

/* A step's flow, as a fraction of 1 / the fastest rate plus the flow so far. */
static const double STEP_FRACTION = 0.01;

JumpResult jump_to(Driver *start, const Target *target, Driver *end)
{
    Dashpot dashpot = {.damping = 1};
    Driver point = {.umat_calls = 0};
    driver_assign(&point, start);
    JumpResult result = JUMP_DIVERGED;
    bool softened = false;

    for (int tries = 0; tries < MAX_TRIES && result == JUMP_DIVERGED; tries++) {
        double allowed =
            STEP_FRACTION * (1 / start->model->fastest_rate + driver_flow(start, &point));
        bool solved = increment_solve_damped(&point, target, &dashpot, end) == INCREMENT_SOLVED;
        bool rigid = dashpot.damping >= RIGID_DAMPING;
        if (!solved && rigid)
            break;
        double flow = driver_flow(&point, end);
        if (!solved || (flow > allowed && !rigid)) {
            dashpot.damping *= 3;
            continue;
        }
        driver_assign(&point, end);
        softened = softened || dashpot.softening || flow > allowed;
        if (dashpot.settled)
            result = softened ? JUMP_LANDED : JUMP_NONE;
        else if (driver_flow(start, &point) > MAX_FLOW)
            result = JUMP_UNBOUNDED;
        else if (flow < allowed / 2)
            dashpot.damping /= 2;
    }
    start->umat_calls += point.umat_calls;
    return result;
}
