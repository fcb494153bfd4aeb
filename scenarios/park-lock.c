// topic: locks-in-the-os
// order: 20
// check: => exclusion=holds deadlock-free=violated

// A waiter joins a queue and sleeps. It must
// free the guard first, and if it is woken
// between that and park(), the wake-up is
// lost, and the lock with it.
#include <pthread.h>
#include <molinete.h>

#define THREADS 2

volatile int guard; // for the three below
int taken;
int queue[THREADS]; // who sleeps, in order
int waiting;

void lock(void) {
  while (test_and_set(&guard))
    ; // spin, but not for long
  if (!taken) {
    taken = 1;
    guard = 0;
    return;
  }
  queue[waiting++] = thread_id();
  guard = 0;
  park(); // wake up holding the lock
}

void unlock(void) {
  while (test_and_set(&guard))
    ; // spin, but not for long
  if (waiting == 0) {
    taken = 0;
  } else {
    unpark(queue[0]); // hand the lock over
    int left = --waiting;
    for (int i = 0; i <= left; i++)
      queue[i] = i < left ? queue[i + 1] : 0;
  }
  guard = 0;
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
