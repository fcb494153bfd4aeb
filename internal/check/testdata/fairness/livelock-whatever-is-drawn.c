// check: => termination=violated deadlock-free=holds
// The scheduler can keep the two colliding whichever way the coins fall, so the loop shown takes both values.
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
atomic_int want[2], side[2];
void *walker(void *arg) {
    int me = (long)arg;
    want[me] = 1;
    while (want[!me]) {
        want[me] = 0;
        if (rand() % 2) side[me] = !side[me];
        want[me] = 1;
    }
    want[me] = 0;
    return NULL;
}
int main(void) {
    pthread_t a, b;
    pthread_create(&a, NULL, walker, (void *)0);
    pthread_create(&b, NULL, walker, (void *)1);
    pthread_join(a, NULL);
    pthread_join(b, NULL);
}
