// check: -D USE=0 => assertions=holds fault-free=holds deadlock-free=holds
// check: -D USE=1 => assertions=holds fault-free=holds deadlock-free=holds
// check: -D USE=2 => assertions=holds fault-free=holds deadlock-free=holds
// check: -D USE=3 => assertions=holds fault-free=holds deadlock-free=holds
// check: -D USE=4 => assertions=holds fault-free=holds deadlock-free=holds
// check: -D USE=5 => assertions=holds fault-free=holds deadlock-free=holds
// check: -D USE=6 => assertions=holds fault-free=holds deadlock-free=holds
// check: -D USE=7 => assertions=holds fault-free=holds deadlock-free=holds
// check: -D USE=8 => assertions=holds fault-free=holds deadlock-free=holds
// check: -D USE=9 => assertions=holds fault-free=holds deadlock-free=holds
// check: -D USE=10 => assertions=holds fault-free=holds deadlock-free=holds
// check: -D USE=11 => assertions=holds fault-free=holds deadlock-free=holds
// check: -D USE=12 => assertions=holds fault-free=holds deadlock-free=holds
// check: -D USE=13 => assertions=holds fault-free=holds deadlock-free=holds
// check: -D USE=14 => assertions=holds fault-free=holds deadlock-free=holds
// check: -D USE=15 => assertions=holds fault-free=holds deadlock-free=holds
// check: -D USE=16 => assertions=holds fault-free=holds deadlock-free=holds
// check: -D USE=17 => assertions=holds fault-free=holds deadlock-free=holds
// check: -D USE=18 => assertions=holds fault-free=holds deadlock-free=holds
// A value that only decides what is printed leaves no verdict unknown, wherever it is kept.
#include <assert.h>
#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/msg.h>
#include <time.h>
#include <unistd.h>

struct item { int id; char name[8]; int value; };
struct queue { struct item items[3]; int numbers[3], in, count; } queue;
struct letter { long type; int id, value; };
void say(const char *format, ...) { va_list list; va_start(list, format); vprintf(format, list); va_end(list); }
void set(int *to, int value) { *to = value; }
int same(int value) { return value; }
int nth(int n, ...) { va_list list; va_start(list, n); while (--n) va_arg(list, int); return va_arg(list, int); }
void *echo(void *arg) { return arg; }
int two = 2, fd[2];

const char *size(int n) { if (n > 1000) return "large"; return "small"; }
int larger(int a, int b) { if (a > b) return a; return b; }

int main(void) {
#if USE == 0
    struct item *p = malloc(sizeof *p);
    p->id = 1, p->value = rand();
    strcpy(p->name, "ana");
    assert(p->id == 1);
    printf("%s %d\n", p->name, p->value);
#elif USE == 1
    queue.numbers[queue.in++] = rand(), queue.count++;
    assert(queue.count == 1 && queue.in == 1);
    printf("%d\n", queue.numbers[0]);
#elif USE == 2
    struct item *p = &queue.items[two];
    p->value = rand(), p->id = 4;
    assert(queue.items[two].id == 4 && queue.count == 0 && queue.numbers[0] == 0);
#elif USE == 3
    int *a = calloc(2, sizeof *a), *b = calloc(2, sizeof *b);
    a[two - 1] = rand(), b[two - 1] = 1;
    assert(b[1] == 1);
    printf("%d\n", a[1]);
#elif USE == 4
    struct item a = {1, "x", rand()}, b, c;
    memcpy(&b, &a, sizeof a);
    c = b;
    assert(c.id == 1);
    printf("%d\n", c.value);
#elif USE == 5
    struct item *list = NULL;
    for (int i = 0; i < 3; i++) list = realloc(list, (i + 1) * sizeof *list), list[i].id = i, list[i].value = rand();
    for (struct item *p = list; p < list + 3; p++) assert(p->id == p - list), printf("%d\n", p->value);
#elif USE == 6
    int a, b;
    set(&a, rand()), set(&b, 1);
    assert(same(b) == 1);
    say("%d %s\n", same(a), "x");
#elif USE == 7
    char text[64];
    sprintf(text, "item %d", rand());
    puts(text);
#elif USE == 8
    struct item it = {1};
    snprintf(it.name, sizeof it.name, "%ld", time(NULL));
    assert(it.id == 1 && it.value == 0);
    puts(it.name);
#elif USE == 9
    char word[9];
    for (int i = 0; i < 8; i++) word[i] = 'a' + rand() % 26;
    word[8] = 0;
    puts(word);
#elif USE == 10
    puts(rand() > RAND_MAX / 2 ? "heads" : "tails");
    printf("%s %d\n", size(rand()), larger(rand(), 5));
#elif USE == 11
    for (int i = 0; i < 3; i++) {
        int n = rand();
        if (n > 1000) printf("%d is large\n", n);
    }
#elif USE == 12
    for (;;) {
        if (drand48() < 0.5) puts("heads");
        else puts("tails");
    }
#elif USE == 13
    time_t start = time(NULL);
    if (time(NULL) - start > 5) puts("slow");
#elif USE == 14
    struct item a = {1, "x", rand()}, b;
    pipe(fd);
    write(fd[1], &a, sizeof a);
    read(fd[0], &b, sizeof b);
    assert(b.id == 1);
    printf("%d\n", b.value);
#elif USE == 15
    struct letter a = {1, 2, rand()}, b;
    int id = msgget(IPC_PRIVATE, 0600);
    msgsnd(id, &a, 8, 0);
    msgrcv(id, &b, 8, 0, 0);
    assert(b.id == 2);
    printf("%d\n", b.value);
#elif USE == 16
    printf("%d\n", (queue.count = rand()) / two);
#elif USE == 17
    sem_t s;
    struct timespec limit;
    sem_init(&s, 0, 0);
    clock_gettime(CLOCK_REALTIME, &limit);
    limit.tv_nsec += 500000000;
    if (limit.tv_nsec >= 1000000000) limit.tv_sec++, limit.tv_nsec -= 1000000000;
    assert(sem_timedwait(&s, &limit) < 0 && errno == ETIMEDOUT);
#elif USE == 18
    struct { unsigned seed; int id; } own = {time(NULL), 1};
    usleep(rand_r(&own.seed) % 1000);
    assert(own.id == 1);
#endif
}
