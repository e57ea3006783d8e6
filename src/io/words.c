#include "io/words.h"

#include <stdarg.h>
#include <string.h>

#include "support/error.h"

static const char no_break_space[] = "\xc2\xa0";

int utf8_decode(const char *text, unsigned *code)
{
    static const unsigned smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned lead = (unsigned char)text[0];
    *code = lead;
    if (lead < 0x80)
        return 1;
    if (lead < 0xc0 || lead >= 0xf8)
        return 0;
    int length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    *code = lead & (0x7fU >> length);
    for (int i = 1; i < length; i++) {
        unsigned next = (unsigned char)text[i];
        if ((next & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (next & 0x3f);
    }
    bool surrogate = *code >= 0xd800 && *code < 0xe000;
    return *code < smallest[length] || *code > 0x10ffff || surrogate ? 0 : length;
}

bool utf8_is_valid(const char *text)
{
    unsigned code;
    for (int length; *text; text += length) {
        length = (unsigned char)*text < 0x80 ? 1 : utf8_decode(text, &code);
        if (length == 0)
            return false;
    }
    return true;
}

static bool is_printable(unsigned code)
{
    bool control = code < 0x20 || (code >= 0x7f && code <= 0xa0);
    bool line_break = code == 0x2028 || code == 0x2029;
    return !control && !line_break && code != 0xfeff && code != 0xfffe && code != 0xffff;
}

void copy_printable(char *copy, size_t size, const char *text)
{
    size_t used = 0;
    while (*text) {
        unsigned code;
        size_t length = (size_t)utf8_decode(text, &code);
        const char *stand_in = length == 0 ? "?" : is_printable(code) ? NULL : " ";
        size_t written = stand_in ? 1 : length;
        if (used + written >= size)
            break;
        memcpy(copy + used, stand_in ? stand_in : text, written);
        used += written;
        text += length ? length : 1;
    }
    copy[used] = '\0';
}

bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

bool is_listed(const char *word, const char *list)
{
    size_t wanted = strlen(word);
    while (*list) {
        size_t length = strcspn(list, " ");
        if (length == wanted && memcmp(list, word, length) == 0)
            return true;
        list += length + (list[length] == ' ');
    }
    return false;
}

char *trim(char *text)
{
    while (is_blank(*text) || (*text == *no_break_space && text[1] == no_break_space[1]))
        text += is_blank(*text) ? 1 : 2;
    char *end = text + strlen(text);
    for (;;) {
        if (end > text && is_blank(end[-1]))
            end--;
        else if (end - text >= 2 && memcmp(end - 2, no_break_space, 2) == 0)
            end -= 2;
        else
            break;
    }
    *end = '\0';
    return text;
}

void make_spaces_plain(char *text)
{
    char *from = strstr(text, no_break_space), *to = from;
    if (!from)
        return;
    for (; *from; from++, to++) {
        *to = *from;
        if (starts_with(from, no_break_space)) {
            *to = ' ';
            from++;
        }
    }
    *to = '\0';
}

Excerpt excerpt(const char *text)
{
    Excerpt result;
    size_t room = sizeof result.text - strlen("...");
    copy_printable(result.text, room, text);
    if (strnlen(text, room) == room)
        memcpy(result.text + strlen(result.text), "...", sizeof "...");
    return result;
}

void name_list_add(NameList *list, const char *format, ...)
{
    char name[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);

    size_t used = strlen(list->text), room = sizeof list->text - used;
    if (used >= 5 && strcmp(list->text + used - 5, ", ...") == 0)
        return;
    bool fits = strlen(name) + sizeof ", , ..." <= room;
    snprintf(list->text + used, room, "%s%s", used ? ", " : "", fits ? name : "...");
}

void print_lines(FILE *stream, const char *before, const char *lines)
{
    for (const char *end; lines && *lines; lines = end + (*end == '\n')) {
        end = lines + strcspn(lines, "\n");
        fprintf(stream, "%s%.*s\n", before, (int)(end - lines), lines);
    }
}

void note(FILE *stream, const char *place, long line, const char *format, ...)
{
    Error text;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text.message, sizeof text.message, format, arguments);
    va_end(arguments);
    error_write(&text, place, line, "%s", text.message);
    fprintf(stream ? stream : stderr, "ovoid: %s\n", text.message);
}
