/* The rest of <string.h> and <strings.h>, apart so that the commonest functions compile alone. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

void *memchr(const void *memory, int byte, size_t size) {
    for (const unsigned char *p = memory; size--; p++)
        if (*p == (unsigned char)byte)
            return (void *)p;
    return NULL;
}

size_t strnlen(const char *text, size_t most) {
    size_t length = 0;
    while (length < most && text[length])
        length++;
    return length;
}

char *stpcpy(char *to, const char *from) {
    while ((*to = *from++))
        to++;
    return to;
}

char *strncpy(char *to, const char *from, size_t size) {
    size_t i = 0;
    for (char c; i < size && (c = from[i]); i++)
        to[i] = c;
    memset(to + i, 0, size - i);
    return to;
}

char *strncat(char *to, const char *from, size_t most) {
    char *end = to + strlen(to);
    for (char c; most-- && (c = *from++);)
        *end++ = c;
    *end = 0;
    return to;
}

int strncmp(const char *a, const char *b, size_t most) {
    while (most--) {
        unsigned char x = *a++, y = *b++;
        if (x != y || !x)
            return x - y;
    }
    return 0;
}

int strncasecmp(const char *a, const char *b, size_t most) {
    while (most--) {
        int x = tolower((unsigned char)*a++), y = tolower((unsigned char)*b++);
        if (x != y || !x)
            return x - y;
    }
    return 0;
}

int strcasecmp(const char *a, const char *b) { return strncasecmp(a, b, (size_t)-1); }

int strcoll(const char *a, const char *b) { return strcmp(a, b); }

char *strndup(const char *text, size_t most) {
    size_t length = strnlen(text, most);
    return memcpy(malloc(length + 1), text, length);
}

char *strdup(const char *text) { return strndup(text, (size_t)-1); }

char *strchr(const char *text, int wanted) {
    for (char c; (c = *text) != (char)wanted; text++)
        if (!c)
            return NULL;
    return (char *)text;
}

char *strrchr(const char *text, int wanted) {
    for (size_t i = strlen(text) + 1; i--;)
        if (text[i] == (char)wanted)
            return (char *)text + i;
    return NULL;
}

char *strstr(const char *text, const char *part) {
    for (size_t length = strlen(part); strncmp(text, part, length) != 0; text++)
        if (!*text)
            return NULL;
    return (char *)text;
}

char *strcasestr(const char *text, const char *part) {
    for (size_t length = strlen(part); strncasecmp(text, part, length) != 0; text++)
        if (!*text)
            return NULL;
    return (char *)text;
}

char *basename(char *path) {
    char *slash;
    while ((slash = strrchr(path, '/')) && !slash[1] && slash > path)
        *slash = 0;
    return slash && slash[1] ? slash + 1 : *path ? path : ".";
}

size_t strspn(const char *text, const char *set) {
    size_t length = 0;
    for (char c; (c = text[length]) && strchr(set, c);)
        length++;
    return length;
}

size_t strcspn(const char *text, const char *set) {
    size_t length = 0;
    while (!strchr(set, text[length]))
        length++;
    return length;
}

char *strpbrk(const char *text, const char *set) {
    text += strcspn(text, set);
    return *text ? (char *)text : NULL;
}

char *strsep(char **rest, const char *separators) {
    char *token = *rest, *end = token ? strpbrk(token, separators) : NULL;
    if (end)
        *end++ = 0;
    *rest = end;
    return token;
}

char *strtok_r(char *text, const char *separators, char **rest) {
    if (!text && !(text = *rest))
        return NULL;
    text += strspn(text, separators);
    *rest = *text ? text : NULL;
    return strsep(rest, separators);
}

/* Threads share this, as they do on Linux. */
static char *strtok_rest;

char *strtok(char *text, const char *separators) { return strtok_r(text, separators, &strtok_rest); }

int strerror_r(int number, char *to, size_t size) {
    char *text = strerror(number);
    *to = 0;
    strncat(to, text, size - 1);
    free(text);
    return 0;
}

void bzero(void *to, size_t size) { memset(to, 0, size); }

void bcopy(const void *from, void *to, size_t size) { memmove(to, from, size); }

int bcmp(const void *a, const void *b, size_t size) { return memcmp(a, b, size); }

int ffs(int word) {
    for (int bit = 0; bit < 32; bit++)
        if (word >> bit & 1)
            return bit + 1;
    return 0;
}
