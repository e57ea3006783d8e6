/* A stand-in for Abaqus's header, which we do not have. It spells Fortran names as Abaqus does on
 * Linux, and takes the short names that the real header is known to take, to catch a clash. */
#ifndef OVOID_STAND_IN_OMI_FOR_C_H
#define OVOID_STAND_IN_OMI_FOR_C_H

#define FOR_NAME(lower, upper) lower##_
#define CALL_NAME(lower, upper) lower##_

typedef struct StandInName Address, Char, Character, Double, Int, Integer, Length, Real, Single;
#define LEN(...) is taken
#define PTR(...) is taken

#endif
