/* Plain CSV of numbers, as the commands write it and as the reference curves are stored. */
#ifndef OVOID_TESTS_NUMBERS_H
#define OVOID_TESTS_NUMBERS_H

typedef struct {
    int rows, columns;
    const char *header; /* borrowed */
    double *cells;
} Numbers;

Numbers numbers_parse(const char *text);
void numbers_free(Numbers *numbers);

/* A negative row counts from the end. */
double numbers_at(const Numbers *numbers, int row, const char *column);

/* The cell of a text's last line. */
double last_number(const char *text, const char *column);

#endif
