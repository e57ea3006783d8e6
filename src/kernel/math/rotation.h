/* Rotations, as unit quaternions and as matrices in column-major order. */
#ifndef OVOID_KERNEL_ROTATION_H
#define OVOID_KERNEL_ROTATION_H

#include "kernel/math/scalar.h"

OVOID_INLINE double quaternion_square(const double q[4])
{
    return (q[0] * q[0] + q[1] * q[1]) + (q[2] * q[2] + q[3] * q[3]);
}

/* Of the rotation r / divisor, in column-major order; the divisor is positive. Row i of `products`
 * is a multiple of q_i q. One in which q_i is large gives q accurately. */
OVOID_INLINE void quaternion_of(const double r[9], double divisor, double q[4])
{
    double row[4] = {divisor + r[0] + r[4] + r[8], r[5] - r[7], r[6] - r[2], r[1] - r[3]};
    if (OVOID_RARELY(row[0] < 0.25 * divisor)) {
        const double products[3][4] = {
            {row[1], divisor + r[0] - r[4] - r[8], r[1] + r[3], r[6] + r[2]},
            {row[2], r[1] + r[3], divisor - r[0] + r[4] - r[8], r[5] + r[7]},
            {row[3], r[6] + r[2], r[5] + r[7], divisor - r[0] - r[4] + r[8]},
        };
        int best = r[0] >= greater(r[4], r[8]) ? 0 : r[4] >= r[8] ? 1 : 2;
        memcpy(row, products[best], sizeof row);
    }
    double factor = inverse_sqrt(quaternion_square(row));
    OVOID_UNROLL
    for (int i = 0; i < 4; i++)
        q[i] = factor * row[i];
}

/* q need not be of unit length. */
OVOID_INLINE void rotation_of(const double q[4], double r[9])
{
    double w = q[0], x = q[1], y = q[2], z = q[3], f = 2 / quaternion_square(q);
    const double columns[9] = {
        1 - f * (y * y + z * z), f * (x * y + w * z),     f * (x * z - w * y),
        f * (x * y - w * z),     1 - f * (x * x + z * z), f * (y * z + w * x),
        f * (x * z + w * y),     f * (y * z - w * x),     1 - f * (x * x + y * y),
    };
    memcpy(r, columns, sizeof columns);
}

/* T becomes R T R'. `shear` is 2 for a tensor that is stored with engineering shear, else 1. */
OVOID_INLINE void rotate_tensor(double v[6], double shear, const double r[9])
{
    static const int row[6] = {0, 1, 2, 0, 0, 1}, column[6] = {0, 1, 2, 1, 2, 2};
    double t[3][3], r_t[3][3];
    for (int k = 0; k < 6; k++)
        t[row[k]][column[k]] = t[column[k]][row[k]] = k < 3 ? v[k] : v[k] / shear;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            r_t[i][j] = r[i] * t[0][j] + r[i + 3] * t[1][j] + r[i + 6] * t[2][j];
    for (int k = 0; k < 6; k++) {
        const double *left = r_t[row[k]], *right = r + column[k];
        v[k] = (k < 3 ? 1 : shear) * (left[0] * right[0] + left[1] * right[3] + left[2] * right[6]);
    }
}

#endif
