// The end of a thread is a fence even when an exit brings it, so a race-free program has the same outcomes everywhere.
// The exit can still come before a store.
// check: => race-free=holds outcomes(second)=0,1
// check: -model pso => race-free=holds outcomes(second)=0,1
// check: -model weak => race-free=holds outcomes(second)=0,1
#include <pthread.h>
#include <stdatomic.h>

atomic_int started;
int second;

void *writer(void *arg) {
    started = 1;
    second = 1;
    return NULL;
}

int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, writer, NULL);
    while (!started) {}
    return 0;
}
