// check: => stuck-free=violated|unknown
// Whether this thread prints, and so does more than wait, is up to one random number.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

atomic_int ready;
void report(int n) { if (n < 1000) puts("still here"); }

void *waiter(void *arg) {
    for (int n = rand(); !ready;) report(n);
    return NULL;
}

int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, waiter, NULL);
    for (;;) puts("working");
}
