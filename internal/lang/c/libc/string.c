#include <string.h>

/* Whole words are moved where they can be, so that a pointer is never in pieces. */
void *memcpy(void *to, const void *from, size_t size) {
    char *t = to;
    const char *f = from;
    if ((((size_t)t | (size_t)f) & 7) == 0)
        for (; size >= 8; size -= 8, t += 8, f += 8)
            *(long *)t = *(const long *)f;
    while (size--)
        *t++ = *f++;
    return to;
}

void *memmove(void *to, const void *from, size_t size) {
    char *t = to;
    const char *f = from;
    if (t <= f || t >= f + size)
        return memcpy(to, from, size);
    if ((((size_t)t | (size_t)f | size) & 7) == 0)
        for (; size; size -= 8)
            *(long *)(t + size - 8) = *(const long *)(f + size - 8);
    while (size--)
        t[size] = f[size];
    return to;
}

void *memset(void *to, int byte, size_t size) {
    char *t = to;
    if (((size_t)t & 3) == 0)
        for (; size >= 4; size -= 4, t += 4)
            *(unsigned *)t = (unsigned char)byte * 0x01010101u;
    while (size--)
        *t++ = byte;
    return to;
}

int memcmp(const void *a, const void *b, size_t size) {
    for (const unsigned char *x = a, *y = b; size--; x++, y++) {
        int difference = *x - *y;
        if (difference)
            return difference;
    }
    return 0;
}

size_t strlen(const char *text) {
    size_t length = 0;
    while (text[length])
        length++;
    return length;
}

char *strcpy(char *to, const char *from) {
    for (char *t = to; (*t++ = *from++);)
        ;
    return to;
}

char *strcat(char *to, const char *from) {
    strcpy(to + strlen(to), from);
    return to;
}

int strcmp(const char *a, const char *b) {
    unsigned char x, y;
    do {
        x = *a++;
        y = *b++;
    } while (x && x == y);
    return x - y;
}
