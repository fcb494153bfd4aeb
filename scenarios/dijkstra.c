// topic: software-locks
// order: 120
// sizes: tso THREADS=2
// sizes: pso THREADS=2 -buffer=2
// sizes: weak THREADS=2 -buffer=1
// check: => exclusion=holds progress=holds starvation-free=violated

// Dijkstra's lock of 1965. Grab the turn when
// its owner is idle, then make sure that
// nobody else thinks they have it. Someone
// always gets in, but not everyone.
#include <pthread.h>
#include <molinete.h>

#define THREADS 3

volatile int wants[THREADS];
volatile int claims[THREADS]; // had the turn
volatile int turn;

int alone(int me) {
  for (int j = 0; j < THREADS; j++)
    if (j != me && claims[j])
      return 0;
  return 1;
}

void lock(int me) {
  wants[me] = 1;
  do {
    while (turn != me) {
      claims[me] = 0;
      if (!wants[turn])
        turn = me;
    }
    claims[me] = 1;
  } while (!alone(me));
}

void unlock(int me) {
  claims[me] = 0;
  wants[me] = 0;
}

void *worker(void *arg) {
  int me = (long)arg;
  for (;;) {
    noncritical();
    cs_request();
    lock(me);
    cs_enter(0); // the critical section
    cs_leave(0);
    unlock(me);
  }
}

int main(void) {
  pthread_t t[THREADS];
  for (long i = 0; i < THREADS; i++)
    pthread_create(&t[i], NULL, worker,
                   (void *)i);
  for (int i = 0; i < THREADS; i++)
    pthread_join(t[i], NULL);
}
