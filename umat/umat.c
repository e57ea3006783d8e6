/* Abaqus/Standard's UMAT over ovoid_update. */
#include "ovoid.h"
#include "ovoid_umat.h"

#include "../src/kernel/portable.h"

#include <stdio.h>

#define CUTBACK 0.5

static void report_once(const char *name, int element, int point, const OvoidFault *fault)
{
    static long reported;
    if (!OVOID_TRY_LOCK(&reported))
        return;
    int length = 0;
    while (name && length < 80 && name[length] > ' ')
        length++;
    fprintf(stderr, "Ovoid: material %.*s, element %d, point %d: %s\n", length, name ? name : "",
            element, point, fault->message);
}

void umat_(double *stress, double *statev, double *ddsdde, double *sse, double *spd, double *scd,
           double *rpl, double *ddsddt, double *drplde, double *drpldt, const double *stran,
           const double *dstran, const double *time, const double *dtime, const double *temp,
           const double *dtemp, const double *predef, const double *dpred, const char *cmname,
           const int *ndi, const int *nshr, const int *ntens, const int *nstatv,
           const double *props, const int *nprops, const double *coords, const double *drot,
           double *pnewdt, const double *celent, const double *dfgrd0, const double *dfgrd1,
           const int *noel, const int *npt, const int *layer, const int *kspt, const int *jstep,
           const int *kinc, size_t cmname_length)
{
    (void)scd, (void)rpl, (void)ddsddt, (void)drplde, (void)drpldt, (void)stran, (void)time;
    (void)dtime, (void)temp, (void)dtemp, (void)predef, (void)dpred, (void)ntens, (void)coords;
    (void)celent, (void)dfgrd0, (void)dfgrd1, (void)layer, (void)kspt, (void)jstep, (void)kinc;
    (void)cmname_length;

    OvoidIncrement increment = {*ndi,    *nshr,  dstran, drot, stress, statev,
                                *nstatv, ddsdde, NULL,   0,    0};
    OvoidFault fault;
    OvoidStatus status = ovoid_update(props, *nprops, &increment, &fault);
    if (status == OVOID_OK) {
        *sse = increment.elastic_energy;
        *spd += increment.plastic_work;
        return;
    }
    if (!ovoid_status_is_recoverable(status))
        report_once(cmname, *noel, *npt, &fault);
    /* CalculiX passes -1, and takes any positive value as a cutback. */
    if (!(*pnewdt > 0 && *pnewdt <= CUTBACK))
        *pnewdt = CUTBACK;
}
