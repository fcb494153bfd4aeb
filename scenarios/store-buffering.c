// topic: hardware-and-memory
// order: 10
// machine: -model tso
// check: -model sc => assertions=holds
// check: => assertions=violated
// check: -model pso => assertions=violated
// check: -model weak => assertions=violated

// Each thread sets its flag, then reads the
// other's. In any interleaving someone reads
// 1, unless stores can wait in a buffer.
#include <assert.h>
#include <pthread.h>

volatile int x, y; // the two flags
int seen_x, seen_y;

void *left(void *arg) {
  x = 1;
  seen_y = y;
  return NULL;
}

void *right(void *arg) {
  y = 1;
  seen_x = x;
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, left, NULL);
  pthread_create(&b, NULL, right, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
  assert(seen_x == 1 || seen_y == 1);
}
