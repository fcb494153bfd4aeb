// topic: hardware-and-memory
// order: 100
// check: => deadlock-free=holds
// check: -O => deadlock-free=holds race-free=violated

// volatile makes the compiler load ready each
// time round, even when it optimises. That is
// all: it makes nothing atomic, and orders
// nothing between cores.
#include <pthread.h>

volatile int ready;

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
