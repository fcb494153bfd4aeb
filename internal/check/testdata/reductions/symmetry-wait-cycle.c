// check: -props deadlock-free => deadlock-free=violated
#include <pthread.h>
#include <stdio.h>

pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;

void *worker(void *arg) {
    pthread_mutex_lock(&m);
    pthread_mutex_unlock(&m);
    return NULL;
}

void *ticker(void *arg) {
    for (;;)
        puts("tick");
}

int main(void) {
    pthread_t t, a, b;
    pthread_mutex_lock(&m);
    pthread_create(&t, NULL, ticker, NULL);
    pthread_create(&a, NULL, worker, NULL);
    pthread_create(&b, NULL, worker, NULL);
    pthread_join(a, NULL);
    pthread_join(b, NULL);
    pthread_mutex_unlock(&m);
}
