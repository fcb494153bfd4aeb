// check: => deadlock-free=holds race-free=holds fault-free=holds
// Random items and times that are only printed or slept on leave an endless program finite.
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>
int buffer[3];
sem_t empty, full;
void rest(void) {
    struct timespec span = {0, rand() % 1000 * 1000000};
    nanosleep(&span, NULL);
}
void *produce(void *unused) {
    for (int in = 0;; in = (in + 1) % 3) {
        int item = rand();
        rest();
        sem_wait(&empty);
        buffer[in] = item;
        sem_post(&full);
    }
}
int main(void) {
    pthread_t thread;
    struct timeval start, now;
    gettimeofday(&start, NULL);
    sem_init(&empty, 0, 3);
    sem_init(&full, 0, 0);
    pthread_create(&thread, NULL, produce, NULL);
    for (int out = 0;; out = (out + 1) % 3) {
        sem_wait(&full);
        int item = buffer[out];
        sem_post(&empty);
        gettimeofday(&now, NULL);
        printf("%d after %f at %s", item, now.tv_sec - start.tv_sec + (now.tv_usec - start.tv_usec) / 1e6, ctime(&now.tv_sec));
    }
}
