/* The calls on files that are made from others. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void __set_errno(int);

static int fail(int number) {
    __set_errno(number);
    return -1;
}

int lockf(int fd, int command, off_t length) {
    struct flock range = {.l_type = command == F_ULOCK ? F_UNLCK : F_WRLCK, .l_whence = SEEK_CUR, .l_len = length};
    switch (command) {
    case F_LOCK: return fcntl(fd, F_SETLKW, &range);
    case F_TLOCK:
    case F_ULOCK: return fcntl(fd, F_SETLK, &range);
    case F_TEST:
        range.l_type = F_RDLCK;
        return fcntl(fd, F_GETLK, &range) ? -1 : range.l_type == F_UNLCK ? 0 : fail(EACCES);
    }
    return fail(EINVAL);
}

/* It takes the first name that is free, so that a search has no random value to follow. */
int mkstemp(char *name) {
    enum { MARKS = 6, TRIES = 4096 };
    size_t length = strlen(name);
    if (length < MARKS || strcmp(name + length - MARKS, "XXXXXX"))
        return fail(EINVAL);
    for (int attempt = 0; attempt < TRIES; attempt++) {
        for (int i = 1, rest = attempt; i <= MARKS; i++, rest /= 26)
            name[length - i] = 'a' + rest % 26;
        int fd = open(name, O_RDWR | O_CREAT | O_EXCL, 0600);
        if (fd >= 0)
            return fd;
    }
    return -1;
}

int truncate(const char *path, off_t size) {
    int fd = open(path, O_WRONLY | O_NONBLOCK);
    if (fd < 0)
        return -1;
    int result = ftruncate(fd, size);
    close(fd);
    return result;
}

void sync(void) {}

static mode_t creation_mask = 022;

mode_t umask(mode_t mask) { return __atomic_exchange_n(&creation_mask, mask & 0777, __ATOMIC_SEQ_CST); }
