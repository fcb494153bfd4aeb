// check: => stuck-free=holds deadlock-free=holds
// check: -O => stuck-free=holds deadlock-free=holds
// A loop that waits for nothing strands nobody, even after a hoisted loop that has ended.
#include <pthread.h>
#include <stdio.h>

int rounds = 3, unused;

void *idler(void *arg) {
    for (int i = 0; i < rounds; i++) {}
    for (int turn = 0;; turn = (turn + 1) % 3)
        if (turn > 3) unused = 1;
}

int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, idler, NULL);
    for (;;) puts("working");
}
