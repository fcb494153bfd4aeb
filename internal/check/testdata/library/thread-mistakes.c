// check: => fault-free=holds
// check: -D LOCKS=2 => fault-free=violated
// check: -D STACK=16384 => fault-free=violated
// A wait undoes one lock of a recursive mutex, and a thread's variables must fit in its stack.
#define _GNU_SOURCE
#include <pthread.h>
#include <time.h>

#define LOCKS 1
#define STACK 65536

pthread_mutex_t m = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
pthread_cond_t c = PTHREAD_COND_INITIALIZER;

void *worker(void *arg) {
    volatile char first[10000], second[10000];
    first[0] = second[0] = 1;
    for (int i = 0; i < LOCKS; i++)
        pthread_mutex_lock(&m);
    pthread_cond_timedwait(&c, &m, &(struct timespec){0});
    return NULL;
}

int main(void) {
    pthread_t t;
    pthread_attr_t a;
    pthread_attr_init(&a);
    pthread_attr_setstacksize(&a, STACK);
    pthread_create(&t, &a, worker, NULL);
    pthread_join(t, NULL);
}
