#define _GNU_SOURCE
#include <arpa/inet.h>
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysinfo.h>
#include <unistd.h>

static int by_distance(const void *a, const void *b, void *from) { return abs(*(int *)a - *(int *)from) - abs(*(int *)b - *(int *)from); }

static void text(void) {
    char line[] = "to be or not to be", copy[32] = "";
    printf("%s|%s|%p\n", memrchr(line, 't', 12), memmem(line, 18, "or", 2), memmem(line, 3, "be", 2));
    printf("%td %td\n", (char *)mempcpy(copy, line, 5) - copy, strchrnul(line, 'z') - line);
    printf("%td %p\n", (char *)memccpy(copy, line, 'r', 18) - copy, memccpy(copy, line, 'z', 4));
    for (int number = 0; number < 41; number++)
        puts(strerror_r(number, copy, sizeof copy));
    int items[] = {9, 1, 6, 4, 20}, centre = 5;
    qsort_r(items, 5, sizeof *items, by_distance, &centre);
    printf("%d %d %d %d %d\n", items[0], items[1], items[2], items[3], items[4]);
    printf("%lld %lld %d %x %x\n", lldiv(-7, 2).quot, lldiv(-7, 2).rem, toascii(200), htonl(0x1234), ntohs(0x1234));
}

static void generators(void) {
    static char buffer[300];
    for (int size = 4; size <= 256; size *= 2) {
        struct random_data g = {0};
        int value, sum = 0;
        if (initstate_r(size + 3, buffer, size, &g)) {
            printf("%d refused\n", size);
            continue;
        }
        for (int i = 0; i < 100; i++)
            random_r(&g, &value), sum ^= value;
        srandom_r(-5, &g);
        random_r(&g, &value);
        printf("%d %d %d\n", size, sum, value);
    }
}

static void devices(void) {
    long first, second;
    int fd = open("/dev/urandom", O_RDONLY);
    FILE *file = fopen("/dev/random", "rb");
    printf("%zd %zu\n", read(fd, &first, sizeof first), fread(&second, sizeof second, 1, file));
    printf("%d %d\n", first != second, getentropy(&first, sizeof first));
    dprintf(open("/dev/stdout", O_WRONLY), "through an alias\n");
}

static void files(void) {
    char one[] = "scratchXXXXXX", other[] = "scratchXXXXXX", bad[] = "scratchXX";
    struct stat facts;
    int fd = mkstemp(one);
    printf("%d\n", mkstemp(other) > fd);
    printf("%d\n", strcmp(one, other) != 0);
    printf("%d\n", mkstemp(bad) == -1 && errno == EINVAL);
    printf("%d\n", truncate(one, 7));
    fstat(fd, &facts);
    umask(027);
    printf("%ld %o\n", facts.st_size, umask(0));
    struct sysinfo machine;
    printf("%d\n", sysinfo(&machine) == 0 && machine.totalram >= machine.freeram && machine.uptime > 0);
}

int main(void) { text(), generators(), devices(), files(); }
