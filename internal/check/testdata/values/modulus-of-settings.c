// check: => assertions=holds
// check: -model weak => assertions=holds
// The bounds are read from shared memory after the draw, and nobody changes them in between.
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

int low, high;
void *draw(void *arg) { assert(rand() % (high - low + 1) < 3); return NULL; }

int main(void) {
    pthread_t a, b;
    low = 2, high = 4;
    pthread_create(&a, NULL, draw, NULL);
    pthread_create(&b, NULL, draw, NULL);
    pthread_join(a, NULL);
    pthread_join(b, NULL);
}
