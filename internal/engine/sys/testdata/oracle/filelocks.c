#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/wait.h>
#include <unistd.h>

#define SHOW(call) (errno = 0, result = (call), printf("%s: %d %d\n", #call, result, result < 0 ? errno : 0))
#define IN_CHILD(work) (fork() ? wait(NULL) : ((work), exit(0), 0))

static int result, fd;

static int range(int command, int type, long start, long length) {
    return fcntl(fd, command, &(struct flock){.l_type = type, .l_start = start, .l_len = length});
}

static void survey(void) {
    for (int at = 0; at < 40; at += 5) {
        struct flock l = {.l_type = F_WRLCK, .l_start = at, .l_len = 1};
        fcntl(fd, F_GETLK, &l);
        printf("%d:%ld+%ld,%d ", l.l_type, l.l_start, l.l_len, l.l_pid == getppid());
    }
    puts("");
}

static void whole(void) {
    int other = open("data", O_RDONLY), copy = dup(fd);
    SHOW(flock(fd, LOCK_SH));
    SHOW(flock(other, LOCK_SH | LOCK_NB));
    SHOW(flock(other, LOCK_EX | LOCK_NB));
    SHOW(flock(copy, LOCK_EX | LOCK_NB));
    SHOW(close(copy));
    SHOW(flock(other, LOCK_SH | LOCK_NB));
    IN_CHILD(SHOW(range(F_SETLK, F_WRLCK, 0, 0)));
    IN_CHILD(SHOW(flock(fd, LOCK_UN)));
    SHOW(flock(other, LOCK_EX));
    SHOW(close(other));
    SHOW(flock(fd, LOCK_EX | LOCK_NB));
    SHOW(flock(fd, LOCK_UN));
    SHOW(flock(fd, LOCK_EX | LOCK_SH));
    SHOW(flock(99, LOCK_EX));
}

static void ranges(void) {
    range(F_SETLK, F_WRLCK, 0, 10), range(F_SETLK, F_WRLCK, 20, -10), range(F_SETLK, F_RDLCK, 30, 0);
    IN_CHILD(survey());
    range(F_SETLK, F_UNLCK, 4, 3), range(F_SETLK, F_RDLCK, 15, 10);
    IN_CHILD(survey());
    IN_CHILD((SHOW(range(F_SETLK, F_RDLCK, 15, 0)), SHOW(range(F_SETLK, F_RDLCK, 0, 1)), SHOW(lockf(fd, F_TEST, 2))));
    SHOW(range(F_SETLK, 9, 0, 1));
    SHOW(range(F_SETLK, F_RDLCK, -1, 1));
    close(open("data", O_RDONLY));
    IN_CHILD(survey());
}

/* Whichever process closes the ring is told so, and then lets the other through. */
static void ring(void) {
    int ready[2], status;
    char byte;
    pipe(ready);
    range(F_SETLK, F_WRLCK, 0, 1);
    int child = fork() == 0;
    if (child)
        range(F_SETLK, F_WRLCK, 1, 1), write(ready[1], "", 1);
    else
        read(ready[0], &byte, 1);
    int told = range(F_SETLKW, F_WRLCK, !child, 1) && errno == EDEADLK;
    range(F_SETLK, F_UNLCK, 0, 0);
    if (child)
        exit(told);
    wait(&status);
    printf("told %d\n", told + WEXITSTATUS(status));
}

static void add(int with_flock) {
    int own = open("data", O_RDWR), count = 0;
    with_flock ? flock(own, LOCK_EX) : lockf(own, F_LOCK, 0);
    pread(own, &count, sizeof count, 0);
    usleep(1000);
    count++;
    pwrite(own, &count, sizeof count, 0);
    exit(0);
}

int main(void) {
    fd = open("data", O_RDWR | O_CREAT, 0600);
    whole(), ranges(), ring();
    for (int with_flock = 0; with_flock < 2; with_flock++) {
        for (int i = 0; i < 3; i++)
            if (fork() == 0)
                add(with_flock);
        while (wait(NULL) > 0)
            ;
    }
    pread(fd, &result, sizeof result, 0);
    printf("count %d\n", result);
}
