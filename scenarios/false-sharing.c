// topic: hardware-and-memory
// order: 80
// sizes: tso,pso,weak ROUNDS=5
// check: => assertions=holds race-free=holds
// check: -D PADDED=1 => assertions=holds race-free=holds

// Each thread has a counter of its own, so
// there is no race. But both counters lie in
// one 64-byte cache line, which the cores
// keep taking from each other. Watch the bus,
// then set PADDED to 1 and compare.
#include <assert.h>
#include <pthread.h>

#define ROUNDS 100
#define PADDED 0

struct {
  volatile long left;
#if PADDED
  char gap[64]; // right gets its own line
#endif
  volatile long right;
} count;

void *count_left(void *arg) {
  for (int i = 0; i < ROUNDS; i++)
    count.left++;
  return NULL;
}

void *count_right(void *arg) {
  for (int i = 0; i < ROUNDS; i++)
    count.right++;
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, count_left, NULL);
  pthread_create(&b, NULL, count_right, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
  assert(count.left == ROUNDS);
  assert(count.right == ROUNDS);
}
