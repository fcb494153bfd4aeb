// The less usual corners of the usual headers.
#define _GNU_SOURCE
#include <byteswap.h>
#include <libgen.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

static int key(void) {
    struct termios old = {0}, raw;
    tcgetattr(0, &old);
    raw = old;
    raw.c_lflag &= ~(ICANON | ECHO);
    tcsetattr(0, TCSANOW, &raw);
    int c = getchar_unlocked();
    tcsetattr(0, TCSANOW, &old);
    return c;
}

int main(int argc, char **argv, char **environment) {
    printf("%c\n", key());
    while (*environment)
        environment++;
    printf("%d %d %d %d\n", __builtin_popcount(-1), __builtin_clz(5), __builtin_ctzll(1LL << 40), __builtin_clzl(1));
    printf("%x %lx\n", bswap_32(0x11223344), bswap_64(0x1122334455667788));

    char paths[][12] = {"/usr/lib", "/usr/", "usr", "/", "a//b//", ""};
    for (int i = 0; i < 6; i++)
        puts(dirname(paths[i]));
    printf("%s %s\n", index("a,b,c", ','), rindex("a,b,c", ','));
    putenv("COLOUR=red");
    puts(getenv("COLOUR"));

    struct drand48_data generator;
    double fraction;
    long whole;
    srand48_r(123456789, &generator);
    drand48_r(&generator, &fraction);
    lrand48_r(&generator, &whole);
    printf("%f %ld %d\n", fraction, whole, arc4random_uniform(5) < 5);
    printf("%zd\n", getrandom(&whole, sizeof whole, 0));

    pthread_attr_t attributes;
    void *stack = malloc(1 << 16), *base;
    size_t size;
    pthread_attr_init(&attributes);
    pthread_attr_setstack(&attributes, stack, 1 << 16);
    pthread_attr_getstack(&attributes, &base, &size);
    printf("%d %zu\n", base == stack, size);

    int ends[2], status;
    struct winsize window;
    struct rusage used;
    pipe(ends);
    printf("%d %d\n", ioctl(ends[0], TIOCGWINSZ, &window), tcflush(ends[0], TCIFLUSH));
    if (fork() == 0)
        _exit(3);
    wait3(&status, 0, &used);
    printf("%d\n", WEXITSTATUS(status));
    psignal(SIGINT, "got");
}
