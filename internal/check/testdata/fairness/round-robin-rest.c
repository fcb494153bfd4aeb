// check: -cores 1 -sched rr -quantum 3 => progress=holds
#include <pthread.h>
#include <molinete.h>

pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;

void *worker(void *arg) {
    for (;;) {
        noncritical();
        cs_request();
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
