// topic: hardware-and-memory
// order: 90
// check: => deadlock-free=holds
// check: -O => deadlock-free=violated

// Nothing in the loop changes ready, so an
// optimising compiler loads it only once.
// Switch the optimiser on, and let the waiter
// go first.
#include <pthread.h>

int ready;

void *waiter(void *arg) {
  while (!ready)
    ; // wait
  return NULL;
}

void *setter(void *arg) {
  ready = 1;
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, waiter, NULL);
  pthread_create(&b, NULL, setter, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
}
