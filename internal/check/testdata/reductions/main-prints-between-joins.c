// check: => deadlock-free=violated
// Symmetry holds main back, so the trace must let it join the one thread that ends, and print, before it waits.
#include <pthread.h>
#include <stdio.h>
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
void *worker(void *arg) { pthread_mutex_lock(&m); return NULL; }
int main(void) {
    pthread_t t[2];
    for (int i = 0; i < 2; i++) pthread_create(&t[i], NULL, worker, NULL);
    for (int i = 0; i < 2; i++) { pthread_join(t[i], NULL); puts("joined"); }
}
