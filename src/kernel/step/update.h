/* ovoid_update, for a caller that has found the model and the layout. */
#ifndef OVOID_KERNEL_UPDATE_H
#define OVOID_KERNEL_UPDATE_H

#include "kernel/return/layout.h"

/* Unless it is NULL, `dissipated` gets the work of which a material's heat_fraction is heat. */
OVOID_API OvoidStatus ovoid_update_model(const Model *model, const Layout *layout,
                                         OvoidIncrement *increment, double *dissipated,
                                         OvoidFault *fault);

#endif
