// check: -D WAIT=1 => deadlock-free=holds stuck-free=holds termination=n/a
// check: -D WAIT=2 => deadlock-free=holds stuck-free=holds termination=n/a
// check: -D WAIT=3 => deadlock-free=holds stuck-free=holds termination=n/a
// check: -D WAIT=4 => deadlock-free=holds stuck-free=holds termination=n/a
// check: -D WAIT=5 => deadlock-free=holds stuck-free=holds termination=n/a
// check: -D WAIT=6 => deadlock-free=holds stuck-free=holds termination=n/a
// check: -model tso -D WAIT=1 => deadlock-free=holds stuck-free=holds
// check: -D WAIT=1 -D WAKES=0 => deadlock-free=violated stuck-free=violated
// check: -D WAIT=2 -D EXITS=1 => deadlock-free=violated stuck-free=violated
// check: -D WAIT=1 -D EXITS=1 -D JOBS=1 => deadlock-free=holds stuck-free=holds
// check: -O -D WAIT=1 -D FLAG=int => deadlock-free=violated
// Waiting for Ctrl-C is no deadlock, as long as it would let every waiting thread go on.
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define WAKES 1
#define EXITS 0
#define JOBS (WAIT == 5)
#define FLAG volatile sig_atomic_t

FLAG stop;
sem_t job;

void handle(int number) {
    stop++;
    if (EXITS)
        exit(0);
}

void *worker(void *arg) {
    sem_wait(&job);
    return NULL;
}

int main(void) {
    pthread_t t;
    signal(SIGINT, handle);
    sem_init(&job, 0, JOBS);
    pthread_create(&t, NULL, worker, NULL);
#if WAIT == 1
    while (!stop);
#elif WAIT == 2
    pause();
#elif WAIT == 3
    while (stop < 3)
        sleep(1);
#elif WAIT == 4
    while (!stop)
        puts("working");
#elif WAIT == 5
    for (;;)
        pause();
#else
    while (!stop)
        pause();
#endif
    if (WAKES)
        sem_post(&job);
    pthread_join(t, NULL);
}
