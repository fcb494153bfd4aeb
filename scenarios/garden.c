// topic: races
// order: 10
// scene: garden count
// sizes: tso,pso,weak VISITORS=3
// check: => race-free=violated outcomes(count)=2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31,32,33,34,35,36,37,38,39,40
// check: -D ASSERT=1 => assertions=violated

// Visitors enter a garden by two turnstiles,
// and each adds them to one count. But
// count++ is a load, an add and a store, and
// the other thread can run in between.
#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <molinete.h>

#define VISITORS 20
#define ASSERT 0

int count;

void *turnstile(void *arg) {
  for (int i = 0; i < VISITORS; i++) {
    show("visitor", 0); // one walks in
    count++;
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
  if (ASSERT)
    assert(count == 2 * VISITORS);
}
