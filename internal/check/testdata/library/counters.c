// check: => deadlock-free=holds race-free=holds fault-free=holds
// Numbers that grow for ever, and are only printed.
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
int buffer[2], total;
_Atomic long taken;
sem_t empty, full;
int next(void) {
    static int last;
    return ++last;
}
void *produce(void *unused) {
    for (int in = 0;; in = 1 - in) {
        sem_wait(&empty);
        buffer[in] = next();
        sem_post(&full);
    }
}
int main(void) {
    pthread_t thread;
    sem_init(&empty, 0, 2);
    sem_init(&full, 0, 0);
    pthread_create(&thread, NULL, produce, NULL);
    for (int out = 0;; out = 1 - out) {
        sem_wait(&full);
        total += buffer[out];
        sem_post(&empty);
        printf("%ld: %d\n", ++taken, total);
    }
}
