#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>

enum { WORKERS = 3, ROUNDS = 50 };

pthread_mutex_t locks[2] = { [0 ... 1] = PTHREAD_MUTEX_INITIALIZER };
sem_t ready;
int total, handed, slots[WORKERS];
atomic_int product = 1, published;
_Thread_local int own = 100;

static void *work(void *arg) {
    long id = (long)arg;
    for (int i = 0; i < ROUNDS; i++) {
        pthread_mutex_lock(&locks[1]);
        total += i;
        pthread_mutex_unlock(&locks[1]);
        slots[id] += ++own;
    }
    product *= id + 2;
    while (!published)
        ;
    sem_post(&ready);
    return (void *)(id * handed);
}

int main(void) {
    pthread_t threads[WORKERS];
    sem_init(&ready, 0, 0);
    for (long i = 0; i < WORKERS; i++)
        pthread_create(threads + i, NULL, work, (void *)i);
    handed = 7;
    published = 1;
    for (int i = 0; i < WORKERS; i++)
        sem_wait(&ready);
    printf("%d %d %d\n", total, product, own);
    for (int i = 0; i < WORKERS; i++) {
        void *result;
        pthread_join(threads[i], &result);
        printf("%ld %d\n", (long)result, slots[i]);
    }
}
