#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#define TYPE(x) _Generic((x), int: "int", unsigned: "unsigned", long: "long", unsigned long: "ulong", \
    long long: "llong", unsigned long long: "ullong", float: "float", double: "double", char: "char", \
    char *: "text", const char *: "const text", default: "other")

int main(void) {
    signed char c = -128;
    unsigned char u = 255;
    short s = -300;
    unsigned short us = 65535;
    unsigned w = 4000000000u;
    long l = -5000000000;
    uint64_t big = UINT64_MAX;
    printf("%d %d %d %d\n", -c, u + 1, s >> 2, us * 2);
    c--, u++, s *= 1000, us += 2;
    printf("%d %d %d %d\n", c, u, s, us);
    printf("%u %ld %lu %d %d\n", w + w, l / 7, big / 3, -1 < w, -1L < w);
    printf("%d %d %d %d\n", -7 / 2, -7 % 2, 7 / -2, 7 % -2);
    printf("%ld %u %lu %d\n", l >> 3, w >> 31, 1UL << 63, 1 << 4L);
    printf("%d %d %d %d\n", ~5, !5, !!l, 5 & 3 | 8 ^ 1);
    printf("%d %ld %d %d\n", INT_MIN, LONG_MAX, 017, 0b101);
    printf("%d %d %d %d %d\n", 'a', '\n', '\377', '\x41', L'ñ');
    bool b = 256;
    b += 2;
    printf("%d %d %d\n", b, (bool)0.5, (bool)&b);
    b--;
    printf("%d %zu %zu %zu\n", b, sizeof 'a', sizeof(c + c), sizeof(long double));
    printf("%s %s %s %s %s\n", TYPE(2147483648), TYPE(0x80000000), TYPE(1u + 1L), TYPE(1LL + 1UL), TYPE(1ULL));
    printf("%s %s %s %s %s\n", TYPE(1.f + 1L), TYPE(c << 1L), TYPE("a"), TYPE((const char *)"a"), TYPE(1 ? 1 : 2.0));
    printf("%s %s %s\n", TYPE(1LL + 1L), TYPE((char)1), TYPE(+(char)1));
    int i = 5, j = i++ + 1, k = --i * 2;
    i <<= 2, i |= 1, i ^= 6, i &= 29, i %= 7, i -= 10, i /= 2, i >>= 1;
    printf("%d %d %d %d\n", i, j, k, i ?: 9);
    printf("%d %d\n", (i = 3, i + 1), i > 2 && j < 2 || k >= 10);
    return (unsigned char)(w >> 3) % 100;
}
