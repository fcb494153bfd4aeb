// A semaphore of 1 protects nothing once somebody posts it without having taken it.
// check: => race-free=holds outcomes(count)=2
// check: -D EXTRA=1 => race-free=violated outcomes(count)=1,2
// check: -D EXTRA=1 -wake fifo => race-free=violated outcomes(count)=1,2
#include <pthread.h>
#include <semaphore.h>

#define EXTRA 0

sem_t lock;
int count;

void *adder(void *arg) {
    sem_wait(&lock);
    count++;
    sem_post(&lock);
    return NULL;
}

int main(void) {
    pthread_t t[2];
    sem_init(&lock, 0, 1);
    for (int i = 0; i < 2; i++)
        pthread_create(&t[i], NULL, adder, NULL);
    if (EXTRA)
        sem_post(&lock);
    for (int i = 0; i < 2; i++)
        pthread_join(t[i], NULL);
    return 0;
}
