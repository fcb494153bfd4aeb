// topic: hardware-and-memory
// order: 140
// check: => exclusion=holds progress=holds starvation-free=violated

// compare_and_swap stores 1 only if it finds
// 0, and returns what it found. The test and
// the store are one step.
#include <pthread.h>
#include <molinete.h>

#define THREADS 2

volatile int taken;

void lock(void) {
  while (compare_and_swap(&taken, 0, 1) != 0)
    ; // spin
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
