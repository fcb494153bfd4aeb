// topic: hardware-and-memory
// order: 130
// check: => exclusion=holds progress=holds starvation-free=violated

// exchange swaps a value with memory in one
// step, as xchg does on x86. There is only
// one 0, and whoever holds it has the lock.
#include <pthread.h>
#include <molinete.h>

#define THREADS 2

volatile int taken;

void lock(void) {
  int key = 1;
  while (key != 0)
    key = exchange(&taken, key);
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
