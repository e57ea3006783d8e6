#include "driver/turns.h"

#include "driver/direction.h"

#include <stddef.h>

static const double PROOF_STRAIN = 0.002;

enum {
    BISECTIONS = 60,
    ISOTROPIC_POINTS = 1000
};

static const struct {
    const char *name;
    double angle, sign;
} TURNS[TURN_COUNT] = {
    {"reversal", 0, -1}, {"reload at 45 degrees", 45, 1}, {"reload at 90 degrees", 90, 1}};

const char *turn_name(Turn turn)
{
    return TURNS[turn].name;
}

/* ---- The material ---- */

typedef struct {
    TurnObserver *observer;
    void *context;
    double first_plastic_strain;
} Relay;

static Status relay_point(const Driver *driver, const DriverIncrement *increment, void *context,
                          Error *error)
{
    (void)increment, (void)error;
    const Relay *relay = context;
    double plastic_strain = driver->state[OVOID_STATE_PLASTIC_STRAIN] - relay->first_plastic_strain;
    relay->observer((TurnPoint){driver->strain[0], driver->stress[0], plastic_strain},
                    relay->context);
    return STATUS_OK;
}

Status turn_follow(const DriverModel *model, double temperature, Turn turn, int steps,
                   TurnObserver *observer, void *context, Error *error)
{
    Waypoint pull = {.control = {CONTROL_STRAIN}, .strain = {TURN_STRAIN}, .row = 1}, last = pull;
    DriverOptions options = {.steps = steps, .conditions = {true, true, 0, temperature, true}};
    Driver driver;
    driver_start(&driver, model);
    TRY(driver_advance(&driver, &pull, &options, error));
    last.row = 3;
    last.angle = TURNS[turn].angle;
    if (turn == TURN_REVERSAL)
        last.strain[0] = 0;
    else
        TRY(driver_advance(&driver, &(Waypoint){.row = 2}, &options, error));
    TRY(driver_begin(&driver, &last, &options, error));

    Relay relay = {observer, context, driver.state[OVOID_STATE_PLASTIC_STRAIN]};
    options.observer = relay_point;
    options.context = &relay;
    TRY(relay_point(&driver, NULL, &relay, error));
    return driver_advance(&driver, &last, &options, error);
}

/* ---- Isotropic hardening ---- */

/* A specimen whose yield stress is `ratio` times the size flows by dp / ratio. */
typedef struct {
    const OvoidConstants *constants;
    bool is_annealed;
    double ratio, first_p;
} Specimen;

static Specimen specimen_at(const OvoidConstants *constants, bool annealed, double angle, double p)
{
    double ratio =
        direction_at(constants, angle).yield_stress / ovoid_constants_size(constants, 0, NULL);
    return (Specimen){constants, annealed, ratio, p};
}

static TurnPoint flow_to(const Specimen *specimen, double plastic_strain)
{
    double p = specimen->is_annealed ? 0 : specimen->first_p + specimen->ratio * plastic_strain;
    double stress = specimen->ratio * ovoid_constants_tension(specimen->constants, p);
    double young = ovoid_constants_elasticity(specimen->constants, p).young;
    return (TurnPoint){plastic_strain + stress / young, stress, plastic_strain};
}

static double plastic_strain_at(const Specimen *specimen, double strain)
{
    double low = 0, high = strain;
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (low + high) / 2;
        *(flow_to(specimen, middle).strain < strain ? &low : &high) = middle;
    }
    return low;
}

void turn_follow_isotropic(const OvoidConstants *material, double temperature, Turn turn,
                           TurnObserver *observer, void *context)
{
    OvoidConstants storage;
    const OvoidConstants *constants = constants_at(material, temperature, &storage);
    bool annealed = is_annealed(material, temperature);
    Specimen first = specimen_at(constants, annealed, 0, 0);
    TurnPoint pulled = flow_to(&first, plastic_strain_at(&first, TURN_STRAIN));
    Specimen second =
        specimen_at(constants, annealed, TURNS[turn].angle, first.ratio * pulled.plastic_strain);

    /* A reversal starts under load, and is free of stress at the plastic strain of the pull. */
    double sign = TURNS[turn].sign, origin = sign < 0 ? pulled.plastic_strain : 0;
    observer(sign < 0 ? (TurnPoint){pulled.strain, pulled.stress, 0} : (TurnPoint){0}, context);
    double end = plastic_strain_at(&second, sign < 0 ? origin : TURN_STRAIN);
    for (int i = 0; i <= ISOTROPIC_POINTS; i++) {
        TurnPoint point = flow_to(&second, end * i / ISOTROPIC_POINTS);
        observer((TurnPoint){origin + sign * point.strain, sign * point.stress,
                             sign * point.plastic_strain},
                 context);
    }
}

/* ---- Reading a curve ---- */

TurnReading turn_reading_start(Turn turn)
{
    return (TurnReading){.yield_stress = NAN, .sign = TURNS[turn].sign, .peak = -HUGE_VAL};
}

void turn_reading_add(TurnPoint point, void *context)
{
    TurnReading *reading = context;
    double before = reading->sign * reading->last.plastic_strain;
    double after = reading->sign * point.plastic_strain;
    if (isnan(reading->yield_stress) && after >= PROOF_STRAIN)
        reading->yield_stress = point.stress + (reading->last.stress - point.stress) *
                                                   (after - PROOF_STRAIN) / (after - before);
    reading->peak = fmax(reading->peak, reading->sign * point.stress);
    reading->fall = fmax(reading->fall, reading->peak - reading->sign * point.stress);
    reading->last = point;
}
