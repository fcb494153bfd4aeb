// check: => deadlock-free=violated stuck-free=violated
#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

atomic_int ready;
long started;

void *worker(void *arg) {
    long now = 0;
    while (!ready)
        now = time(NULL);
    started = now;
    return NULL;
}

int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, worker, NULL);
    pthread_join(t, NULL);
    ready = 1;
}
