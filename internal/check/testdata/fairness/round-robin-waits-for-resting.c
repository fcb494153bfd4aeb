// check: -cores 1 -sched rr -quantum 2 => progress=violated termination=holds deadlock-free=holds
// A resting thread gives up its core, but may still rest for ever while the other waits for its turn.
#include <molinete.h>
#include <pthread.h>
volatile int turn;
void *worker(void *arg) {
    int me = (long)arg;
    noncritical();
    cs_request();
    while (turn != me) {}
    cs_enter(0);
    cs_leave(0);
    turn = 1 - me;
    return NULL;
}
int main(void) {
    pthread_t a, b;
    pthread_create(&a, NULL, worker, (void *)0);
    pthread_create(&b, NULL, worker, (void *)1);
    pthread_join(a, NULL);
    pthread_join(b, NULL);
}
