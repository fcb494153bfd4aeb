#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>

void __set_errno(int);
double __strtod(const char *, int *);

static int digit_of(int c) { return isdigit(c) ? c - '0' : isalpha(c) ? (c | 32) - 'a' + 10 : 36; }

/* Reads a number whose size may be at most limit, or one more if it is negative and the limit is a long's. */
static unsigned long read_number(const char *text, char **end, int base, unsigned long limit) {
    const char *p = text;
    while (isspace(*p))
        p++;
    int negative = *p == '-', overflows = 0;
    p += negative || *p == '+';
    if (base % 16 == 0 && p[0] == '0' && (p[1] | 32) == 'x' && isxdigit(p[2]))
        base = 16, p += 2;
    else if (base == 0)
        base = *p == '0' ? 8 : 10;
    limit += negative && limit == LONG_MAX;
    unsigned long value = 0;
    for (int digit; (digit = digit_of(*p)) < base; text = ++p) {
        overflows |= value > (limit - digit) / base;
        value = value * base + digit;
    }
    if (end)
        *end = (char *)text;
    if (overflows)
        __set_errno(ERANGE);
    return overflows ? limit : negative ? -value : value;
}

long strtol(const char *text, char **end, int base) { return read_number(text, end, base, LONG_MAX); }
long long strtoll(const char *text, char **end, int base) { return strtol(text, end, base); }
unsigned long strtoul(const char *text, char **end, int base) { return read_number(text, end, base, ULONG_MAX); }
unsigned long long strtoull(const char *text, char **end, int base) { return strtoul(text, end, base); }
int atoi(const char *text) { return strtol(text, NULL, 10); }
long atol(const char *text) { return strtol(text, NULL, 10); }
long long atoll(const char *text) { return strtol(text, NULL, 10); }

double strtod(const char *text, char **end) {
    int length = 0;
    double value = __strtod(text, &length);
    if (end)
        *end = (char *)text + length;
    return value;
}

float strtof(const char *text, char **end) { return strtod(text, end); }
long double strtold(const char *text, char **end) { return strtod(text, end); }
double atof(const char *text) { return strtod(text, NULL); }

/* These have no branch, so that a search can tell when their argument decides nothing. */
int abs(int n) { return (n ^ n >> 31) - (n >> 31); }
long labs(long n) { return (n ^ n >> 63) - (n >> 63); }
long long llabs(long long n) { return labs(n); }

div_t div(int a, int b) { return (div_t){a / b, a % b}; }
ldiv_t ldiv(long a, long b) { return (ldiv_t){a / b, a % b}; }
lldiv_t lldiv(long long a, long long b) { return (lldiv_t){a / b, a % b}; }
