// topic: hardware-and-memory
// order: 120
// check: => exclusion=holds progress=holds starvation-free=violated

// test_and_set writes 1 and returns what was
// there, in one indivisible step. Whoever
// gets 0 has the lock. Someone always gets
// in, but it may never be you.
#include <pthread.h>
#include <molinete.h>

#define THREADS 2

volatile int taken;

void lock(void) {
  while (test_and_set(&taken))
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
