// topic: hardware-and-memory
// order: 110
// machine: -cores 1
// check: => exclusion=holds
// check: -cores 2 => exclusion=violated

// With interrupts off, the scheduler cannot
// take this core away. That keeps everyone
// out only if there is no other core.
#include <pthread.h>
#include <molinete.h>

#define THREADS 2

void lock(void) {
  disable_interrupts();
}

void unlock(void) {
  enable_interrupts();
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
