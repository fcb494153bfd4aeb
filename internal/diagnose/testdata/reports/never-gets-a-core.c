// say that A keeps losing the mutex m to B, which only -wake any allows. That is no error.
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <assert.h>
#include <unistd.h>
#include <time.h>
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
int finished;
void *setter(void *arg) { pthread_mutex_lock(&m); finished = 1; pthread_mutex_unlock(&m); return NULL; }
void *poller(void *arg) {
    for (;;) { pthread_mutex_lock(&m); int f = finished; pthread_mutex_unlock(&m); if (f) return NULL; }
}
int main(void) {
    pthread_t a, b;
    pthread_create(&a, NULL, setter, NULL); pthread_create(&b, NULL, poller, NULL);
    pthread_join(a, NULL); pthread_join(b, NULL);
}
