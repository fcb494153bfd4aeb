/* What GNU and BSD add to <string.h>. */
#include <string.h>

void *memrchr(const void *memory, int byte, size_t size) {
    for (const unsigned char *p = memory; size--;)
        if (p[size] == (unsigned char)byte)
            return (void *)(p + size);
    return NULL;
}

void *memmem(const void *memory, size_t size, const void *part, size_t part_size) {
    for (size_t at = 0; part_size <= size && at <= size - part_size; at++)
        if (memcmp((const char *)memory + at, part, part_size) == 0)
            return (char *)memory + at;
    return NULL;
}

void *mempcpy(void *to, const void *from, size_t size) { return (char *)memcpy(to, from, size) + size; }

void *memccpy(void *to, const void *from, int last, size_t size) {
    unsigned char *p = to;
    for (const unsigned char *q = from; size--;)
        if ((*p++ = *q++) == (unsigned char)last)
            return p;
    return NULL;
}

void explicit_bzero(void *to, size_t size) { memset(to, 0, size); }

size_t strlcpy(char *to, const char *from, size_t room) {
    size_t length = strlen(from);
    if (room > 0)
        *(char *)mempcpy(to, from, length < room ? length : room - 1) = 0;
    return length;
}

size_t strlcat(char *to, const char *from, size_t room) {
    size_t had = strnlen(to, room);
    return had + strlcpy(to + had, from, room - had);
}

char *strchrnul(const char *text, int c) {
    while (*text && *text != (char)c)
        text++;
    return (char *)text;
}

/* As with glibc, the text need not be in the buffer. */
char *__gnu_strerror_r(int number, char *buffer, size_t size) { return strerror(number); }
