#include "support/command.h"

#include <dirent.h>
#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MAX_ARGUMENTS = 64,
    MAX_OPEN_FOLDERS = 16,
    NOT_STARTED = 127,
    SIGNALLED = 128
};

/* The texts that were handed out, so that a test need not free them. */
typedef struct Text {
    struct Text *next;
    char bytes[];
} Text;

static Text *texts;
static char folder[4096];

static int remove_entry(const char *name, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    (void)kind;
    (void)walk;
    return remove(name);
}

static void leave_scratch(void)
{
    nftw(folder, remove_entry, MAX_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    while (texts) {
        Text *next = texts->next;
        free(texts);
        texts = next;
    }
}

static void enter_scratch(void)
{
    if (folder[0])
        return;
    snprintf(folder, sizeof folder, "%s/scratch-XXXXXX", BUILD_DIR "/tests");
    ck_assert_ptr_nonnull(mkdtemp(folder));
    ck_assert_int_eq(chdir(folder), 0);
    atexit(leave_scratch);
}

/* Reads and closes the stream. */
static const char *take_text(FILE *stream, size_t *size)
{
    ck_assert_int_eq(fseek(stream, 0, SEEK_END), 0);
    size_t length = (size_t)ftell(stream);
    rewind(stream);
    Text *text = calloc(1, sizeof *text + length + 1);
    ck_assert_ptr_nonnull(text);
    text->next = texts;
    texts = text;
    ck_assert_uint_eq(fread(text->bytes, 1, length, stream), length);
    fclose(stream);
    if (size)
        *size = length;
    return text->bytes;
}

static void set_limit(int resource, size_t limit)
{
    if (limit && setrlimit(resource, &(struct rlimit){limit, limit}) != 0)
        _exit(NOT_STARTED);
}

static void redirect(int descriptor, int to)
{
    if (to < 0 || dup2(to, descriptor) < 0)
        _exit(NOT_STARTED);
}

static void become_command(const Setting *setting, char **words, int output, int messages)
{
    int ends[2];
    if (setting->output)
        output = open(setting->output, O_WRONLY | O_CREAT | O_TRUNC, 0666);
    if (setting->closed_pipe)
        output = pipe(ends) == 0 && close(ends[0]) == 0 ? ends[1] : -1;
    redirect(STDIN_FILENO, open(setting->input ? setting->input : "/dev/null", O_RDONLY));
    redirect(STDOUT_FILENO, output);
    redirect(STDERR_FILENO, messages);
    signal(SIGPIPE, SIG_DFL);
    if (setting->search_path)
        setenv("PATH", setting->search_path, 1);
    set_limit(RLIMIT_AS, setting->memory_limit);
    set_limit(RLIMIT_FSIZE, setting->file_size_limit);
    execvp(words[0], words);
    _exit(NOT_STARTED);
}

Outcome command_execute(Setting setting, const char *const *arguments)
{
    enter_scratch();
    char *words[MAX_ARGUMENTS + 2] = {setting.program ? (char *)setting.program : OVOID_PROGRAM};
    for (int i = 0; arguments[i]; i++) {
        ck_assert_int_lt(i, MAX_ARGUMENTS);
        words[i + 1] = (char *)arguments[i];
    }
    FILE *output = tmpfile(), *messages = tmpfile();
    ck_assert(output && messages);

    pid_t child = fork();
    ck_assert_int_ge(child, 0);
    if (child == 0)
        become_command(&setting, words, fileno(output), fileno(messages));
    int ending;
    struct rusage usage;
    ck_assert_int_eq(wait4(child, &ending, 0, &usage), child);

    Outcome outcome = {.peak_kilobytes = usage.ru_maxrss};
    outcome.status = WIFEXITED(ending) ? WEXITSTATUS(ending) : SIGNALLED + WTERMSIG(ending);
    outcome.output = take_text(output, NULL);
    outcome.messages = take_text(messages, NULL);
    /* A sanitizer's exit status of 1 would pass for a failed computation. */
    ck_assert_msg(!strstr(outcome.messages, "Sanitizer") &&
                      !strstr(outcome.messages, "runtime error:"),
                  "%.3000s", outcome.messages);
    return outcome;
}

Outcome command_execute_each(Setting setting, ...)
{
    const char *arguments[MAX_ARGUMENTS + 1] = {NULL};
    va_list list;
    va_start(list, setting);
    for (int i = 0; (arguments[i] = va_arg(list, const char *)); i++)
        ck_assert_int_lt(i, MAX_ARGUMENTS);
    va_end(list);
    return command_execute(setting, arguments);
}

void scratch_write_bytes(const char *name, const void *bytes, size_t size)
{
    enter_scratch();
    FILE *stream = fopen(name, "wb");
    ck_assert_ptr_nonnull(stream);
    ck_assert_uint_eq(fwrite(bytes, 1, size, stream), size);
    ck_assert_int_eq(fclose(stream), 0);
}

void scratch_write(const char *name, const char *text)
{
    scratch_write_bytes(name, text, strlen(text));
}

const char *scratch_read(const char *name, size_t *size)
{
    enter_scratch();
    FILE *stream = fopen(name, "rb");
    return stream ? take_text(stream, size) : NULL;
}

int scratch_count(void)
{
    enter_scratch();
    DIR *entries = opendir(folder);
    ck_assert_ptr_nonnull(entries);
    int count = 0;
    while (readdir(entries))
        count++;
    closedir(entries);
    return count - 2; /* "." and ".." */
}
