/* What the UMAT and the VUMAT need to know of the program that calls them: how it spells a Fortran
 * name, and how to tell its user of a fault. */
#ifndef OVOID_HOST_H
#define OVOID_HOST_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

/* OVOID_ABAQUS is 1 when Abaqus compiles this file. Its header shows that, and so do the macros on
 * its command lines. Define it as 0 or 1 to overrule them. */
#if !defined(OVOID_ABAQUS) || OVOID_ABAQUS
#if defined(__has_include)
#if __has_include(<omi_for_c.h>)
#include <omi_for_c.h>
#elif __has_include(<aba_for_c.h>)
#include <aba_for_c.h>
#endif
#endif
#endif

#ifndef OVOID_ABAQUS
#if defined(FOR_NAME) || defined(ABQ_LINUX) || defined(ABQ_LNX86_64) || defined(ABQ_WIN86_64)
#define OVOID_ABAQUS 1
#else
#define OVOID_ABAQUS 0
#endif
#endif

#ifndef FOR_NAME
#if OVOID_ABAQUS && defined(_WIN32)
#define FOR_NAME(lower, upper) lower
#else
#define FOR_NAME(lower, upper) lower##_
#endif
#endif

/* A Fortran routine's name where it is not being defined. FOR_NAME may add a calling convention. */
#ifdef CALL_NAME
#define HOST_NAME CALL_NAME
#else
#define HOST_NAME FOR_NAME
#endif

/* With OVOID_WRAPPED the entry point takes another name, for the Fortran wrapper to call. */
#ifdef __cplusplus
#define HOST_WRAPPED extern "C"
#else
#define HOST_WRAPPED
#endif

/* A ready-made object may be linked into Abaqus too. Where symbols can be weak, it looks for
 * Abaqus's routines when it is loaded. */
#if OVOID_ABAQUS
#define HOST_ROUTINE extern
#define HOST_FIND(lower, upper) HOST_NAME(lower, upper)
#elif defined(__ELF__)
#define HOST_ROUTINE extern __attribute__((weak))
#define HOST_FIND(lower, upper) HOST_NAME(lower, upper)
#else
#define HOST_ROUTINE extern
#define HOST_FIND(lower, upper) NULL
#endif

#ifdef _MSC_VER
#include <intrin.h>
#define HOST_RARELY __declspec(noinline)
#define HOST_CLAIM(slot, value) _InterlockedCompareExchange(slot, value, 0)
#else
#define HOST_RARELY __attribute__((noinline, cold))
#define HOST_CLAIM(slot, value) __sync_val_compare_and_swap(slot, 0, value)
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* STDB_ABQERR or XPLB_ABQERR. Fortran passes the lengths of the two strings last. */
typedef void HostMessage(const int *severity, const char *text, const int *integers,
                         const double *reals, const char *words, size_t text_length,
                         size_t word_length);

/* XIT or XPLB_EXIT. */
typedef void HostExit(void);

#ifdef __cplusplus
}
#endif

enum {
    HOST_NAME_LENGTH = 80,     /* of CMNAME, padded with blanks */
    HOST_MESSAGE_LENGTH = 500, /* the most that Abaqus prints */
    HOST_MESSAGE_COUNT = 32    /* different messages that another host's user is shown */
};

/* Without its padding. A host written in C may end the name with a zero instead. */
static void host_copy_name(const char *padded, char name[HOST_NAME_LENGTH + 1])
{
    int length = 0;
    for (; padded && length < HOST_NAME_LENGTH && padded[length] != '\0'; length++)
        name[length] = padded[length];
    while (length > 0 && name[length - 1] == ' ')
        length--;
    name[length] = '\0';
}

/* FNV-1a. */
static uint32_t host_hash(uint32_t hash, const char *text)
{
    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * 16777619U;
    return hash;
}

/* True once for each fault of each material, whichever threads ask. */
static int host_is_news(const char *material, const char *cause)
{
    static volatile long seen[HOST_MESSAGE_COUNT];
    long mark = (long)(host_hash(host_hash(2166136261U, material), cause) >> 1) | 1;
    for (int i = 0; i < HOST_MESSAGE_COUNT; i++) {
        long before = HOST_CLAIM(&seen[i], mark);
        if (before == 0 || before == mark)
            return before == 0;
    }
    return 0;
}

/* Stops an Abaqus job with the message. Any other host has neither routine: its user is told once,
 * on standard error, and its process is left to run. `place` follows the material's name. */
HOST_RARELY static void host_report(HostMessage *message, HostExit *stop, const char *padded_name,
                                    const char *place, const char *cause)
{
    char material[HOST_NAME_LENGTH + 1], text[HOST_MESSAGE_LENGTH + 1];
    host_copy_name(padded_name, material);
    snprintf(text, sizeof text, "Ovoid: material %s%.48s: %.320s", material, place, cause);
    if (!message) {
        if (host_is_news(material, cause)) {
            fprintf(stderr, "%s\n", text);
            fflush(stderr);
        }
        return;
    }
    /* Abaqus would put a value in the place of %I, %R or %S. */
    for (char *percent = strchr(text, '%'); percent; percent = strchr(percent, '%'))
        *percent = '_';
    const int fatal = -3, no_integer = 0;
    const double no_real = 0;
    const char no_word[] = "        ";
    message(&fatal, text, &no_integer, &no_real, no_word, strlen(text), strlen(no_word));
    if (stop)
        stop();
}

#endif
