/* Small jobs on UTF-8 strings, and the wording of messages. None depends on the locale. */
#ifndef OVOID_IO_WORDS_H
#define OVOID_IO_WORDS_H

#include <stdbool.h>
#include <stdio.h>

#define LENGTH(array) ((int)(sizeof(array) / sizeof *(array)))

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

/* Decodes one character, and returns its length in bytes: 0 if the bytes are not UTF-8. */
int utf8_decode(const char *text, unsigned *code);
bool utf8_is_valid(const char *text);

/* Copies whole characters while they fit. Control characters become spaces, and bytes that are not
 * UTF-8 become question marks, so the copy is safe in a message, a comment or a YAML string. */
void copy_printable(char *copy, size_t size, const char *text);

bool starts_with(const char *text, const char *start);

/* Whether `word` is one of the words of `list`, which single spaces separate. */
bool is_listed(const char *word, const char *list);

/* Drops blanks and no-break spaces from both ends, in place. */
char *trim(char *text);

/* Turns no-break spaces, which come with text that is pasted from a page, into plain ones. */
void make_spaces_plain(char *text);

/* A user's text, made fit for a message: `excerpt(cell).text`. */
typedef struct {
    char text[72];
} Excerpt;

Excerpt excerpt(const char *text);

/* Names for a message, separated by commas; it ends in "..." once it is full. */
typedef struct {
    char text[900];
} NameList;

void name_list_add(NameList *list, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Puts `before` in front of each line. `lines` may be NULL, and else ends in a line end. */
void print_lines(FILE *stream, const char *before, const char *lines);

/* Tells the user of something that is not a failure. A NULL stream is standard error. */
void note(FILE *stream, const char *place, long line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

#endif
