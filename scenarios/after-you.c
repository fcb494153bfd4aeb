// topic: software-locks
// order: 40
// check: => exclusion=holds progress=violated

// Give the turn away, and wait until it is
// given back. Only the other thread can do
// that, by asking for the lock itself.
#include <pthread.h>
#include <molinete.h>

volatile int turn;

void lock(int me) {
  turn = 1 - me; // after you
  while (turn != me)
    ; // wait
}

void unlock(int me) {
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
  pthread_t a, b;
  pthread_create(&a, NULL, worker, (void *)0);
  pthread_create(&b, NULL, worker, (void *)1);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
}
