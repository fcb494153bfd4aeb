// the same note as for an empty waiting loop: the lock is right on sc (the assertion holds).
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <assert.h>
#include <unistd.h>
#include <time.h>
int wish[2], yield_to, sum;
void *side(void *arg) {
    int me = (long)arg, you = 1 - me;
    wish[me] = 1;
    yield_to = you;
    while (wish[you] && yield_to == you) { puts("waiting"); usleep(100); }
    sum++;
    wish[me] = 0;
    return NULL;
}
int main(void) {
    pthread_t t[2];
    for (long k = 0; k < 2; k++) pthread_create(&t[k], NULL, side, (void *)k);
    for (int k = 0; k < 2; k++) pthread_join(t[k], NULL);
    assert(sum == 2);
    return 0;
}
