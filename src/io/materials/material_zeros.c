/* Two zeros that people write, and that the kernel would divide by. Each becomes a number that is
 * too small to change a stress. */
#include <math.h>
#include <string.h>

#include "driver/model.h"
#include "io/materials/material.h"

static const double LEAST_YIELD_STRAIN = 1e-8,
                    LEAST_MODULUS = 1e-9; /* of E, and of the largest C */

/* A stride above 1 is a table's, in which only the zeros that open a curve are meant. Returns how
 * many it has changed. */
static int lift(double *values, int count, int stride, double least)
{
    int lifted = 0;
    for (int i = 0; i < count; i++) {
        double *row = values + i * stride;
        bool may_be_zero = stride == 1 || row[1] == 0 || (i > 0 && row[-stride] == least);
        if (*row == 0 && may_be_zero) {
            *row = least;
            lifted++;
        }
    }
    return lifted;
}

/* Makes `*values` a copy that may be changed. */
static double *own_copy(Material *material, const double **values, int count)
{
    double *copy = material_allocate(material, (size_t)count);
    if (copy)
        *values = memcpy(copy, *values, (size_t)count * sizeof *copy);
    return copy;
}

static bool has_size_besides(const OvoidConstants *constants)
{
    static const OvoidConstant stresses[] = {OVOID_YIELD_STRESS, OVOID_VOCE_Q, OVOID_LINEAR_MODULUS,
                                             OVOID_POWER_K, OVOID_RATE_NORTON_K};
    for (size_t i = 0; i < sizeof stresses / sizeof *stresses; i++) {
        int terms = ovoid_constants_terms(constants, ovoid_constant_info(stresses[i])->tag);
        for (int term = 0; term < terms; term++)
            if (constant_range(constants, stresses[i], term).high > 0)
                return true;
    }
    const OvoidTable *table = &constants->yield_table;
    for (int i = 0; i < table->count; i++)
        if (table->rows[i * (table->has_temperature ? 3 : 2)] > 0)
            return true;
    return false;
}

static Status lift_curve(Material *material, OvoidConstant constant, double least, int *lifted,
                         Error *error)
{
    OvoidConstants *constants = &material->constants;
    const OvoidCurve *found = ovoid_constants_curve(constants, constant, 0);
    if (!found)
        return STATUS_OK;
    OvoidCurve *curve = &constants->curve[found - constants->curve];
    double *values = own_copy(material, &curve->value, curve->count);
    if (!values)
        return OUT_OF_MEMORY(error);
    *lifted += lift(values, curve->count, 1, least);
    ovoid_constants_set(constants, constant, 0, values[0]);
    return STATUS_OK;
}

Status material_lift_zeros(Material *material, double *least_yield, Error *error)
{
    OvoidConstants *constants = &material->constants;
    int lifted = 0, unwanted = 0;
    TRY(lift_curve(material, OVOID_DISTORTION_C,
                   LEAST_MODULUS * constant_range(constants, OVOID_DISTORTION_C, 0).high, &unwanted,
                   error));
    double least = LEAST_YIELD_STRAIN * constants->young;
    if (!(least > 0 && isfinite(least)) || !has_size_besides(constants))
        return STATUS_OK;
    OvoidTable *table = &constants->yield_table;
    int width = table->has_temperature ? 3 : 2;
    if (table->count > 0) {
        double *rows = own_copy(material, &table->rows, width * table->count);
        if (!rows)
            return OUT_OF_MEMORY(error);
        lifted += lift(rows, table->count, width, least);
    }
    TRY(lift_curve(material, OVOID_YIELD_STRESS, least, &lifted, error));
    lifted += lift(&constants->yield_stress, 1, 1, least);
    if (least_yield && lifted > 0)
        *least_yield = least;
    return STATUS_OK;
}
