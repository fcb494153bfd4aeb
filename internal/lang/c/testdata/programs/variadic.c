#include <stdarg.h>
#include <stdio.h>

struct pair { char tag; long a, b; };

#define LOG(format, ...) printf("[" format "]\n", ##__VA_ARGS__)
#define NAME(x) #x
#define JOIN(a, b) a##b
#define MAX(a, b) ({ __typeof__(a) _a = (a), _b = (b); _a > _b ? _a : _b; })

static double total(const char *kinds, va_list list) {
    double sum = 0;
    for (; *kinds; kinds++)
        switch (*kinds) {
        case 'i': sum += va_arg(list, int); break;
        case 'l': sum += va_arg(list, long); break;
        case 'd': sum += va_arg(list, double); break;
        case 's': sum += *va_arg(list, char *); break;
        case 'p': sum += va_arg(list, struct pair).b; break;
        }
    return sum;
}

static double twice(const char *kinds, ...) {
    va_list list, again;
    va_start(list, kinds);
    va_copy(again, list);
    double sum = total(kinds, list) + total(kinds, again);
    va_end(again);
    va_end(list);
    return sum;
}

static struct pair first(int n, ...) {
    va_list list;
    va_start(list, n);
    struct pair p = { 'f', n, va_arg(list, int) };
    va_end(list);
    return p;
}

int main(void) {
    double (*through)(const char *, ...) = twice;
    LOG("%g", twice("idlspi", (char)-1, 0.5f, 1L << 33, "A", (struct pair){ 1, 2, 3 }, 4));
    LOG("%g %g %ld", twice(""), through("i", 21), first(1, 8).b);
    LOG("plain");
    int JOIN(my, var) = MAX(3, 4);
#if defined(LOG) && !defined ABSENT && 2 * 3 > 5
    LOG("%s %d", NAME(a + "b"), myvar);
#elif 1
    LOG("wrong");
#endif
}
