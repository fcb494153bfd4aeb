// Loops that allocate and free, or create and join, come back to equal states.
// check: => fault-free=holds race-free=holds deadlock-free=holds termination=n/a
// check: -model tso => fault-free=holds race-free=holds deadlock-free=holds
#include <pthread.h>
#include <stdlib.h>

int last;

void *worker(void *arg) {
    last = *(int *)arg;
    free(arg);
    return NULL;
}

int main(void) {
    for (int turn = 0;; turn = 1 - turn) {
        pthread_t t;
        int *box = malloc(sizeof(int));
        *box = turn;
        pthread_create(&t, NULL, worker, box);
        pthread_join(t, NULL);
    }
}
