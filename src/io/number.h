/* Numbers as people and programs write them. */
#ifndef OVOID_IO_NUMBER_H
#define OVOID_IO_NUMBER_H

#include <stdbool.h>

typedef struct {
    double value;  /* finite */
    char mark;     /* the decimal mark that was read, '.' or ','; or 0 */
    bool doubtful; /* as in 1,234, where the mark could as well group thousands */
    bool percent;  /* a % follows; the value is not divided */
} Number;

/* Reads all of `text`, which may group thousands and have a Fortran exponent. `decimal` is the
 * decimal mark, or 0 for either. */
bool number_read(const char *text, char decimal, Number *number);

/* The same for materials and decks: a decimal point, no groups and no percent. */
bool number_read_plain(const char *text, double *value);

typedef struct {
    char text[32];
} NumberText;

/* The shortest text that reads back to the same bits. */
NumberText number_exact(double value);

/* That text if it has at most `width` characters, else the closest that has. `width` is 8 or more.
 */
NumberText number_within(double value, int width);

#endif
