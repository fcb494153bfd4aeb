// topic: software-locks
// order: 20
// check: => exclusion=holds progress=violated

// Mutual exclusion alone is easy: let nobody
// in. A lock must also make progress.
#include <pthread.h>
#include <molinete.h>

volatile int closed = 1; // nobody opens it

void lock(int me) {
  while (closed)
    ; // wait for ever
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
