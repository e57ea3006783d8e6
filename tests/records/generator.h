/* Synthetic laboratory records of random metals, with noise and flaws. The metal is integrated
 * here, in one dimension, so the truth owes nothing to the code that is tested. */
#ifndef OVOID_TESTS_RECORDS_GENERATOR_H
#define OVOID_TESTS_RECORDS_GENERATOR_H

#include <stdbool.h>
#include <stdint.h>

/* The size is yield + sum Q (1 - exp(-b (p - plateau))), with Armstrong-Frederick backstresses. */
typedef struct {
    double young, yield, plateau;
    double q[2], b[2], c[2], gamma[2];
    double plastic, p, back[2]; /* its state */
} Metal;

/* Takes it to a total strain, and gives the stress. */
double metal_strain(Metal *metal, double strain);

/* In monotonic tension from rest. */
double metal_flow_stress(const Metal *metal, double p);

typedef struct {
    const char *kind, *flaw; /* the flaw is NULL for a clean record */
    double young, proof;     /* NaN if the record cannot show it */
} Truth;

/* Writes record.csv, for a specimen of area 20 and gauge length 25; and truth.csv, a path with what
 * the metal really does. */
Truth generate_record(uint64_t seed);

/* Strain cycles between two tips, of which some are logged. */
typedef struct {
    double low, high;
    double period; /* a triangular wave's, or with `is_sine` a sine's */
    bool is_sine;
    int rows;      /* of one cycle; a multiple of 4 */
    int first_row; /* of a logged cycle, counted from the mean strain on the way up */
    long cycles;
    double spacing; /* each logged cycle's number is this many times the last one's, or the next */
    long first_cycle; /* that is logged */
    bool has_time, has_cycle;
    double strain_noise, stress_noise;
} Fatigue;

void write_fatigue(const char *file, Metal metal, Fatigue fatigue);

#endif
