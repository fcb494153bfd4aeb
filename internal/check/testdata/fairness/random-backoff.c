// check: => progress=holds
// check: -D COIN=choose(2) => progress=violated
// A retry that only a coin delays gets through in the end.
#include <molinete.h>
#include <pthread.h>
#include <stdlib.h>
#define COIN rand() % 2
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
void *worker(void *arg) {
    for (;;) {
        noncritical();
        cs_request();
        while (COIN) {}
        pthread_mutex_lock(&m);
        cs_enter(0);
        cs_leave(0);
        pthread_mutex_unlock(&m);
    }
}
int main(void) {
    pthread_t a, b;
    pthread_create(&a, NULL, worker, NULL);
    pthread_create(&b, NULL, worker, NULL);
    pthread_join(a, NULL);
}
