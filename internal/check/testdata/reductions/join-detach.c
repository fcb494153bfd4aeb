// check: => fault-free=violated
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>

pthread_t t;
sem_t done;
atomic_int go;

void *worker(void *arg) {
    sem_post(&done);
    return NULL;
}

void *reaper(void *arg) {
    while (!go) {}
    pthread_detach(t);
    return NULL;
}

int main(void) {
    pthread_t r;
    sem_init(&done, 0, 0);
    pthread_create(&t, NULL, worker, NULL);
    pthread_create(&r, NULL, reaper, NULL);
    sem_wait(&done);
    go = 1;
    pthread_join(t, NULL);
    pthread_join(r, NULL);
}
