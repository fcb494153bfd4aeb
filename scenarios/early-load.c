// topic: hardware-and-memory
// order: 20
// machine: -model tso
// scene: order
// check: -model sc => assertions=holds
// check: => assertions=violated

// A processor does not stand idle during a
// slow division: a later load that does not
// need the result goes ahead. Here the store
// spends that time in the store buffer. Its
// own thread cannot tell, but another can.
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

volatile int x, y;
int seen_x, seen_y;

void *divide(void *arg) {
  int n = (long)arg;
  x = 84 / n; // slow, and first in the code,
  seen_y = y; // yet memory may see this first
  return NULL;
}

void *watch(void *arg) {
  y = 1;
  mfence(); // this thread keeps its order
  seen_x = x;
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, divide, (void *)2);
  pthread_create(&b, NULL, watch, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
  assert(seen_x == 42 || seen_y == 1);
}
