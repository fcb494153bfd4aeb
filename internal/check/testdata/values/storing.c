// check: -D USE=0 => stuck-free=holds deadlock-free=holds
// check: -D USE=1 => stuck-free=holds deadlock-free=holds
// check: -D USE=2 => stuck-free=holds deadlock-free=holds
// check: -D USE=3 => stuck-free=holds deadlock-free=holds
// check: -D USE=4 => stuck-free=holds deadlock-free=holds
// check: -D USE=5 => stuck-free=holds deadlock-free=holds
// check: -D USE=6 => stuck-free=violated
// check: -D USE=7 => stuck-free=violated
// check: -D USE=8 => stuck-free=violated
// check: -D USE=9 => deadlock-free=violated
// Storing a new random value or count in shared memory is a change. Keeping one, or storing an old one, is not.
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

atomic_int ready;
struct { int reading, copy, meals, ticks; } shared;
void set(int *to, int value) { *to = value; }

void *waiter(void *arg) {
    int own = rand(), kept[1];
    while (!ready) {
        if (USE == 0) shared.reading = rand();
        if (USE == 1) set(arg, time(NULL));
        if (USE == 2) shared.copy = shared.reading;
        if (USE == 3) shared.reading = 0;
        if (USE == 4) shared.meals++;
        if (USE == 5) snprintf(arg, 4, "%d", rand());
        if (USE == 6) shared.reading = own, usleep(rand() % 10);
        if (USE == 7) set(kept, rand()), set(&shared.copy, 0);
        if (USE == 8) shared.copy = shared.meals;
        if (USE == 9) own = rand();
    }
    shared.reading = own + kept[0];
    shared.meals++;
    return NULL;
}

int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, waiter, malloc(4));
#if USE == 0
    for (;;) puts("working");
#elif USE == 1
    for (;;) puts("working");
#elif USE == 2
    for (;;) shared.reading = rand();
#elif USE == 3
    for (;;) shared.reading = rand();
#elif USE == 4
    for (;;) puts("working");
#elif USE == 5
    for (;;) puts("working");
#elif USE == 6
    for (;;) puts("working");
#elif USE == 7
    for (;;) puts("working");
#elif USE == 8
    for (;;) printf("%d\n", shared.ticks++);
#elif USE == 9
    pthread_join(t, NULL);
#endif
}
