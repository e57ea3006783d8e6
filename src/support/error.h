/* Failures outside the kernel. The values of Status are the command's exit statuses. */
#ifndef OVOID_SUPPORT_ERROR_H
#define OVOID_SUPPORT_ERROR_H

typedef enum {
    STATUS_OK = 0,
    STATUS_FAILED = 1,   /* the computation or the writing failed, or a tolerance was missed */
    STATUS_BAD_INPUT = 2 /* a file or the command line has to change */
} Status;

typedef struct {
    char message[2048];
} Error;

/* Writes "PLACE:LINE: text". A NULL place and a line of 0 are left out. The text gives the cause
 * and the cure. */
void error_write(Error *error, const char *place, long line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* `return REFUSE(error, file, line, "...")`. Macros, so that analysers see the status. */
#define REFUSE(...) (error_write(__VA_ARGS__), STATUS_BAD_INPUT)
#define FAIL(...) (error_write(__VA_ARGS__), STATUS_FAILED)
#define OUT_OF_MEMORY(error) FAIL(error, NULL, 0, "out of memory. Free some, or use less input.")

#define TRY(call)                                                                                  \
    do {                                                                                           \
        Status try_status = (call);                                                                \
        if (try_status != STATUS_OK)                                                               \
            return try_status;                                                                     \
    } while (0)

#endif
