// topic: races
// order: 30
// scene: garden count
// sizes: tso,pso,weak VISITORS=3
// check: => assertions=holds race-free=holds outcomes(count)=40

// The garden, mended without a lock. A
// compare-and-swap stores the sum only if
// count is still what this thread read. If
// not, it puts the new count in seen.
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <molinete.h>

#define VISITORS 20

atomic_int count;

void *turnstile(void *arg) {
  for (int i = 0; i < VISITORS; i++) {
    show("visitor", 0); // one walks in
    int seen = count;
    while (!atomic_compare_exchange_strong(
        &count, &seen, seen + 1))
      ; // the other came first: try again
  }
  return NULL;
}

int main(void) {
  pthread_t west, east;
  pthread_create(&west, 0, turnstile, 0);
  pthread_create(&east, 0, turnstile, 0);
  pthread_join(west, NULL);
  pthread_join(east, NULL);
  printf("count = %d\n", count);
  assert(count == 2 * VISITORS);
}
