#define _GNU_SOURCE
#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static void say(const char *format, ...) {
    char text[16];
    va_list list, again;
    va_start(list, format);
    va_copy(again, list);
    printf("%d %s|", vsnprintf(text, sizeof text, format, list), text);
    vprintf(format, again);
}

static int by_tens(const void *a, const void *b) { return *(int *)a / 10 - *(int *)b / 10; }

static void strings(void) {
    char line[] = ",a,,bb;c", copy[8] = "zzzzzzz", *rest = strdup("x::y"), *made;
    for (char *token = strtok(line, ",;"); token; token = strtok(NULL, ",;"))
        printf("[%s]", token);
    for (char *token; (token = strsep(&rest, ":"));)
        printf("<%s>", token);
    strncpy(copy, "ab", 4);
    printf("%d %d ", copy[3], copy[4]);
    puts(strncat(copy, "cdefg", 3));
    printf("%s %s %s %s\n", strchr("a.b.c", '.'), strrchr("a.b.c", '.'), strstr("banana", "nan"), strpbrk("hello", "ol"));
    printf("%d %d %zu %zu\n", strcasecmp("Ab", "aB"), strncmp("abc", "abd", 2), strspn("aab", "a"), strcspn("ab\n", "\n"));
    printf("%d %d %s\n", !strstr("ab", "abc"), !*strchr("ab", 0), strndup("abcdef", 2));
    asprintf(&made, "%05d-%s", 42, "x");
    memset(copy, '-', 7);
    printf("%s %s %s\n", made, copy, strerror(ENOENT));
    for (int c = -1; c < 128; c += 7)
        printf("%d%d%d%d%d%d", !isalnum(c), !isspace(c), !ispunct(c), !isxdigit(c), !iscntrl(c), toupper(c));
    puts("");
}

static void numbers(void) {
    const char *texts[] = {" 42x", "-0x1F", "017", "0x", "99999999999999999999", "-9223372036854775808", "abc", "1e3", "-.5e", "0x1.8p1", "inf"};
    for (int i = 0; i < 11; i++) {
        char *end, *float_end;
        errno = 0;
        long whole = strtol(texts[i], &end, 0);
        double real = strtod(texts[i], &float_end);
        printf("%ld [%s] %d %g [%s] %lu\n", whole, end, errno, real, float_end, strtoul(texts[i], NULL, 10));
    }
    int items[] = {31, 12, 35, 10, 22, 5, 30}, key = 20;
    qsort(items, 7, sizeof *items, by_tens);
    for (int i = 0; i < 7; i++)
        printf("%d ", items[i]);
    printf("%d %d %d\n", *(int *)bsearch(&key, items, 7, sizeof key, by_tens), abs(-3), div(7, -2).rem);
    int power;
    double fraction = frexp(48, &power);
    printf("%.10f %.10f %.10f %f %f %d\n", sqrt(2), pow(2, 0.5), exp(1), log10(1000), fraction, power);
    printf("%g %g %g %ld %g %d %.6f\n", floor(-1.5), round(2.5), fmod(7, 3), lround(-2.5), fmax(1, NAN), !!isnan(NAN), sinf(1));
}

static void chance(void) {
    printf("%d ", rand());
    unsigned seeds[] = {0, 42, 4000000000u};
    for (int i = 0; i < 3; i++) {
        srand(seeds[i]);
        srand48(seeds[i]);
        printf("%d ", rand());
        printf("%ld ", random() % 10);
        printf("%d ", rand_r(&seeds[i]));
        printf("%.12f ", drand48());
        printf("%ld ", lrand48());
        unsigned short own[3] = {1, 2, i};
        printf("%ld ", nrand48(own));
        printf("%.12f ", erand48(own));
        printf("%ld\n", mrand48());
    }
}

static void dates(void) {
    time_t moment = 1709210096;
    char text[128];
    struct tm date = *gmtime(&moment);
    strftime(text, sizeof text, "%a %b %e %F %T %j %U %W %V %u %I%p %y %%", &date);
    date.tm_mday += 40;
    time_t later = mktime(&date);
    printf("%s %ld %d %s", text, later, date.tm_mon, ctime(&moment));
}

static void options(int argc, char **argv) {
    struct option known[] = {{"name", required_argument, NULL, 'n'}, {0}};
    for (int option; (option = getopt_long(argc, argv, "ab:c:", known, NULL)) != -1;)
        printf("%c=%s ", option, optarg ? optarg : "");
    while (optind < argc)
        puts(argv[optind++]);
}

int main(int argc, char **argv) {
    int written;
    say("%d %s %.2f and more than fits\n", -1, "two", 3.0);
    printf("%-6x|%+.3e|%#o|%5.2s|%hhd%n\n", 255, 12345.678, 8, "abc", 300, &written);
    printf("%d\n", written);
    strings();
    numbers();
    chance();
    dates();
    options(argc, argv);
    return 3;
}
