// topic: locks-in-the-os
// order: 10
// check: => exclusion=holds progress=holds starvation-free=violated

// A thread that finds the lock taken offers
// its core to another. That saves cycles, but
// it may still lose every time.
#include <pthread.h>
#include <sched.h>
#include <molinete.h>

#define THREADS 2

volatile int taken;

void lock(void) {
  while (test_and_set(&taken))
    sched_yield();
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
