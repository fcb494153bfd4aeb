#include <err.h>
#include <error.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The rest of the line is a format, which may use the cause. */
static void report(const char *program, const char *format, va_list list, const char *rest, const char *cause) {
    fprintf(stderr, "%s: ", program);
    vfprintf(stderr, format ? format : "", list);
    fprintf(stderr, rest, cause);
}

void warn(const char *format, ...) { report("a.out", format, __builtin_va_slots(), format ? ": %m\n" : "%m\n", NULL); }

void warnx(const char *format, ...) { report("a.out", format, __builtin_va_slots(), "\n", NULL); }

void err(int status, const char *format, ...) {
    report("a.out", format, __builtin_va_slots(), format ? ": %m\n" : "%m\n", NULL);
    exit(status);
}

void errx(int status, const char *format, ...) {
    report("a.out", format, __builtin_va_slots(), "\n", NULL);
    exit(status);
}

void error(int status, int number, const char *format, ...) {
    report("./a.out", format, __builtin_va_slots(), number ? ": %s\n" : "\n", number ? strerror(number) : NULL);
    if (status)
        exit(status);
}
