// check: -D USE=0 => assertions=violated
// check: -D USE=1 => assertions=violated
// check: -D USE=2 => assertions=violated
// check: -D USE=3 => assertions=violated
// check: -D USE=4 => assertions=violated
// check: -D USE=5 => assertions=violated
// check: -D USE=6 => assertions=violated
// check: -D USE=7 => assertions=violated
// check: -D USE=8 => assertions=violated
// check: -D USE=9 => assertions=violated
// check: -D USE=10 => assertions=violated
// check: -D USE=11 => assertions=violated
// check: -D USE=12 => assertions=violated
// check: -D USE=13 => assertions=violated
// check: -D USE=14 => assertions=violated
// check: -D USE=15 => assertions=violated
// check: -D USE=16 => assertions=violated
// check: -D USE=17 => assertions=violated
// check: -D USE=18 => assertions=violated
// check: -D USE=19 => assertions=violated
// check: -D USE=20 => fault-free=violated
// check: -D USE=21 => fault-free=violated
// check: -D USE=22 => fault-free=violated
// check: -D USE=23 => fault-free=violated
// check: -D USE=24 => fault-free=violated
// check: -D USE=25 => fault-free=violated
// check: -D USE=26 => fault-free=violated|unknown
// check: -D USE=27 => fault-free=violated|unknown
// check: -D USE=28 => fault-free=violated|unknown
// check: -D USE=29 => fault-free=violated|unknown
// check: -D USE=30 => assertions=violated|unknown
// check: -D USE=31 => assertions=violated|unknown
// However a random value travels, it is tried where it decides something.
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

int main(void) {
#if USE == 0
    struct item a = {1, "x", rand() % 3}, b;
    memcpy(&b, &a, sizeof a);
    assert(b.value != 2);
#elif USE == 1
    int a[2] = {rand() % 3};
    memmove(a + 1, a, sizeof *a);
    assert(a[1] != 2);
#elif USE == 2
    int *a = malloc(8);
    a[1] = rand() % 3;
    a = realloc(a, 64);
    assert(a[1] != 2);
#elif USE == 3
    struct item a = {1, "x", rand() % 3};
    int b[4];
    pipe(fd);
    write(fd[1], &a, sizeof a);
    for (int i = 0; i < 4; i++) read(fd[0], b, sizeof *b);
    assert(b[0] != 2);
#elif USE == 4
    int a = rand() % 3;
    pipe(fd);
    write(fd[1], &a, 1);
    assert(fgetc(fdopen(fd[0], "r")) != 2);
#elif USE == 5
    struct letter a = {1, 2, rand() % 3}, b;
    int id = msgget(IPC_PRIVATE, 0600);
    msgsnd(id, &a, 8, 0);
    msgrcv(id, &b, 8, 0, 0);
    assert(b.value != 2);
#elif USE == 6
    struct letter a = {1 + rand() % 3}, b;
    int id = msgget(IPC_PRIVATE, 0600);
    msgsnd(id, &a, 8, 0);
    assert(msgrcv(id, &b, 8, 1, IPC_NOWAIT) > 0);
#elif USE == 7
    assert(nth(2, 0, rand() % 3) != 2);
#elif USE == 8
    void (*put)(int *, int) = set;
    put(&queue.count, rand() % 100);
    assert(queue.count != 57);
#elif USE == 9
    pthread_t t;
    void *result;
    pthread_create(&t, NULL, echo, (void *)(long)(rand() % 3));
    pthread_join(t, &result);
    assert((long)result != 2);
#elif USE == 10
    union { long whole; char bytes[8]; } u = {0};
    u.bytes[3] = rand() % 3;
    assert(u.whole == 0);
#elif USE == 11
    int *p = queue.numbers;
    p[two + 2] = rand() % 3;
    assert(queue.count == 0);
#elif USE == 12
    struct item a = {1, "x", rand() % 3};
    struct item *whole = (struct item *)(a.name - sizeof a.id);
    assert(whole->value != 2);
#elif USE == 13
    char text[32];
    sprintf(text, "%d", rand() % 3);
    assert(atoi(text) != 2);
#elif USE == 14
    assert(printf("%d", rand() % 20) == 1);
#elif USE == 15
    int count;
    printf("%d%n", rand() % 20, &count);
    assert(count == 1);
#elif USE == 16
    const char *word = rand() % 100 > 50 ? "long" : "no";
    assert(strlen(word) == 2);
#elif USE == 17
    int large = 0;
    if (rand() % 100 > 50) large = 1, puts("large");
    assert(!large);
#elif USE == 18
    int *box[1], a = 0, low, high;
    box[0] = &a;
    low = ((int *)box)[0], high = ((int *)box)[1];
    *(int *)((long)high << 32 | (unsigned)low) = rand() % 3;
    assert(a == 0);
#elif USE == 19
    struct timespec span = {0, rand() % 2000 * 1000000L};
    assert(nanosleep(&span, NULL) == 0);
#elif USE == 20
    char text[2] = {1, 1};
    printf("%.*s\n", rand() % 4, text);
#elif USE == 21
    char text[2];
    sprintf(text, "%d", rand() % 20);
#elif USE == 22
    puts("ab" + rand() % 5);
#elif USE == 23
    char *p = malloc(4 - rand() % 3);
    p[3] = 1;
#elif USE == 24
    printf("%d\n", 6 / (2 - rand() % 3));
#elif USE == 25
    const char *word = (char *)8;
    if (rand() % 100 < 50) word = "fine";
    puts(word);
#elif USE == 26
    char text[4];
    sprintf(text, "%d", rand());
#elif USE == 27
    char text[4];
    for (int i = 0; i < 4; i++) text[i] = rand() >> 25;
    puts(text);
#elif USE == 28
    struct item it = {1, "12345678", rand()};
    puts(it.name);
#elif USE == 29
    queue.count = INT_MIN + 1 - rand() % 2;
    printf("%d\n", queue.count / (1 - two));
#elif USE == 30
    *&queue.numbers[two + 1] = rand();
    assert(queue.in == 0);
#elif USE == 31
    unsigned seed = 1;
    rand_r(&seed);
    assert(seed == 1);
#endif
}
