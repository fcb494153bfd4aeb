// check: -props stuck-free => stuck-free=violated
// check: -props stuck-free -D SLOT=0 => stuck-free=holds
// Storing 0 changes nothing in an element that nobody counts in, though its neighbour is a counter.
#include <pthread.h>
#include <stdio.h>
#define SLOT 1
int meals[2];
volatile int go;
void *eat(void *arg) {
    for (;;) printf("%d\n", meals[(long)arg]++);
}
void *await(void *arg) {
    while (!go) meals[(long)arg] = 0;
    return NULL;
}
int main(void) {
    pthread_t a, b;
    pthread_create(&a, NULL, eat, (void *)0);
    pthread_create(&b, NULL, await, (void *)SLOT);
    pthread_join(a, NULL);
}
