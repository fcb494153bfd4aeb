// check: => stuck-free=violated
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

atomic_int ready, pending;
int total, meals;

void *waiter(void *arg) {
    for (;;) {
        while (!ready)
            total += pending;
        puts("go");
    }
}

int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, waiter, NULL);
    for (;;)
        printf("%d\n", meals++);
}
