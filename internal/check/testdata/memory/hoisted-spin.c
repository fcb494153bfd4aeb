// check: -O => stuck-free=violated
#include <pthread.h>
#include <stdio.h>

int ready;

void *waiter(void *arg) {
    while (!ready) {}
    return NULL;
}

int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, waiter, NULL);
    for (;;)
        puts("working");
}
