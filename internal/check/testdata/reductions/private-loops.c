// A loop that makes no request is a wait, and a counter that is only printed is no part of the state.
// check: => deadlock-free=violated stuck-free=holds termination=violated
// check: -D PRINTS=1 => deadlock-free=holds stuck-free=holds termination=n/a
#include <pthread.h>
#include <stdio.h>

#define PRINTS 0

void *looper(void *arg) {
    for (int i = 0;; i++)
        if (PRINTS)
            printf("%d\n", i);
}

int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, looper, NULL);
    pthread_join(t, NULL);
    return 0;
}
