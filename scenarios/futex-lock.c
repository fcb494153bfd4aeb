// topic: locks-in-the-os
// order: 40
// check: => exclusion=holds deadlock-free=holds progress=holds
// check: -D THREADS=3 => exclusion=holds deadlock-free=holds

// A free lock costs one instruction, and no
// call to the kernel. futex_wait sleeps only
// if the word still has the value given, so a
// wake-up cannot be lost.
#include <pthread.h>
#include <molinete.h>

#define THREADS 2

#define FREE 0
#define HELD 1
#define WANTED 2 // and someone may be asleep

volatile int state;

void lock(void) {
  if (compare_and_swap(&state, FREE, HELD) ==
      FREE)
    return; // the fast path
  while (exchange(&state, WANTED) != FREE)
    futex_wait(&state, WANTED);
}

void unlock(void) {
  if (exchange(&state, FREE) == WANTED)
    futex_wake(&state);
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
