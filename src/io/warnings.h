/* A warning says that a result may be wrong. It waits for the command's end, where it is seen. */
#ifndef OVOID_IO_WARNINGS_H
#define OVOID_IO_WARNINGS_H

/* A NULL place and a line of 0 are left out. */
void warning(const char *place, long line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* To standard error, each after "ovoid: warning: ". */
void warnings_print(void);

#endif
