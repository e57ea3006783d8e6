#include "records/measures.h"

#include <math.h>

/* For a bar at constant volume: strain = ln(1 + e), stress = s (1 + e). */
bool measures_make_true(Measures measures, double *strain, double *stress)
{
    double stretch = measures.engineering_strain ? 1 + *strain : exp(*strain);
    if (stretch <= 0 || isinf(stretch) || isinf(*stress * stretch))
        return false;
    if (measures.engineering_strain)
        *strain = log1p(*strain);
    if (measures.engineering_stress && *stress != 0)
        *stress *= stretch;
    return true;
}

Status refuse_no_length(const char *file, long line, double strain, Error *error)
{
    return REFUSE(error, file, line,
                  "a strain of %g leaves no length, or no area. Check its unit (--percent, "
                  "--scale) and --gauge.",
                  strain);
}
