#include <pthread.h>
#include <stdarg.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>

char *__get_row(int, FILE *);

ssize_t getdelim(char **line, size_t *room, int delimiter, FILE *file) {
    char *row = __get_row(delimiter, file);
    if (row == NULL)
        return -1;
    size_t size = __object_size(row);
    if (*line == NULL || *room < size) {
        *room = size < 120 ? 120 : size;
        *line = realloc(*line, *room);
    }
    memcpy(*line, row, size);
    free(row);
    return size - 1;
}

ssize_t getline(char **line, size_t *room, FILE *file) { return getdelim(line, room, '\n', file); }

int vasprintf(char **text, const char *format, va_list list) {
    *text = malloc(vsnprintf(NULL, 0, format, list) + 1);
    return vsprintf(*text, format, list);
}

int asprintf(char **text, const char *format, ...) { return vasprintf(text, format, __builtin_va_slots()); }

int putchar_unlocked(int c) { return putchar(c); }
int putc_unlocked(int c, FILE *file) { return putc(c, file); }
int getchar_unlocked(void) { return getchar(); }
int getc_unlocked(FILE *file) { return getc(file); }
int fseeko(FILE *file, off_t offset, int whence) { return fseek(file, offset, whence); }
off_t ftello(FILE *file) { return ftell(file); }

void rewind(FILE *file) {
    fseek(file, 0, SEEK_SET);
    clearerr(file);
}

int fgetpos(FILE *file, fpos_t *position) { return (*position = ftell(file)) < 0 ? -1 : 0; }
int fsetpos(FILE *file, const fpos_t *position) { return fseek(file, *position, SEEK_SET); }
void setbuf(FILE *file, char *buffer) { setvbuf(file, buffer, buffer ? _IOFBF : _IONBF, BUFSIZ); }
void setlinebuf(FILE *file) { setvbuf(file, NULL, _IOLBF, 0); }

/* Input is never read ahead, so there is none to drop. */
void __fpurge(FILE *file) {}

/* One lock serves every file, and keeps out only the threads that ask for it. */
static pthread_mutex_t file_lock = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;

void flockfile(FILE *file) { pthread_mutex_lock(&file_lock); }
int ftrylockfile(FILE *file) { return pthread_mutex_trylock(&file_lock); }
void funlockfile(FILE *file) { pthread_mutex_unlock(&file_lock); }
