#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

static void say(const char *format, ...) {
    va_list list;
    va_start(list, format);
    vprintf(format, list);
    va_end(list);
}

int main(void) {
    printf("%2$d %1$s %2$*3$d|%4$.*3$f\n", "one", 2, 4, 0.5);
    say("%3$s %1$ld %2$c %1$lx\n", 255L, 'b', "third");
    printf("%ls|%6ls|%-6.2ls|%S|%C|%lc|%'d\n", L"wide", L"ab", L"xyz", L"old", L'c', L'd', 1234567);
    printf("%b|%#b|%#010B|%.4b|%#b\n", 5, 5, 6, 1, 0);
    printf("%.3s|%.6s|%s|\n", (char *)0, (char *)0, (char *)0);

    int a = 0, b = 0, taken = 0;
    char *word, *rest, set[8];
    wchar_t wide[8];
    printf("%d\n", sscanf("1 2", "%2$d %1$d", &a, &b));
    printf("%d %d\n", a, b);
    printf("%d\n", sscanf("left 34 ri ght;", "%ms %'d %m[^;]%n", &word, &a, &rest, &taken));
    printf("%s %d %s %d\n", word, a, rest, taken);
    free(word), free(rest);
    printf("%d\n", sscanf("abc ]-x", "%ls %[]-]", wide, set));
    printf("%ls %s\n", wide, set);
    long most, least;
    unsigned long widest;
    sscanf("99999999999999999999 -99999999999999999999 -99999999999999999999", "%ld %li %lu", &most, &least, &widest);
    printf("%ld %ld %lu\n", most, least, widest);
    printf("%d\n", scanf("%*d %ms", &word));
    puts(word);
}
