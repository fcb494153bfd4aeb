// topic: races
// order: 20
// scene: garden count
// sizes: tso,pso,weak VISITORS=3
// check: => assertions=holds race-free=holds outcomes(count)=40

// The garden, mended. A turnstile holds the
// mutex from its load to its store, so the
// other cannot come in between.
#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <molinete.h>

#define VISITORS 20

int count;
pthread_mutex_t lock =
    PTHREAD_MUTEX_INITIALIZER;

void *turnstile(void *arg) {
  for (int i = 0; i < VISITORS; i++) {
    show("visitor", 0); // one walks in
    pthread_mutex_lock(&lock);
    count++;
    pthread_mutex_unlock(&lock);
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
