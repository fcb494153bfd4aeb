// topic: hardware-and-memory
// order: 160
// check: => exclusion=holds progress=holds starvation-free=violated

// Every test_and_set is a write, so spinners
// keep taking the cache line from each other.
// Readers can share it. Set THREADS to 4, and
// compare the bus with plain test-and-set.
#include <pthread.h>
#include <molinete.h>

#define THREADS 2

volatile int taken;

void lock(void) {
  do {
    while (taken)
      ; // spin in my own cache
  } while (test_and_set(&taken));
}

void unlock(void) {
  taken = 0;
}

void *worker(void *arg) {
  for (;;) {
    noncritical();
    cs_request();
    lock();
    cs_enter(0); // the critical section
    cs_leave(0);
    unlock();
  }
}

int main(void) {
  pthread_t t[THREADS];
  for (int i = 0; i < THREADS; i++)
    pthread_create(&t[i], NULL, worker, NULL);
  for (int i = 0; i < THREADS; i++)
    pthread_join(t[i], NULL);
}
